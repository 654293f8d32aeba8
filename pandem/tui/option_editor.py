"""Options that the 1986 conversation does not ask for."""

from collections.abc import Sequence

from pandem.forms import Choice, Data, Number, Numbers, Option
from pandem.language import Problem, _
from pandem.tui.page import Page
from pandem.tui.questions import Menu, ask_text, choose
from pandem.tui.screens import Screens


async def pick_option(
    screens: Screens, page: Page, data: Data, options: Sequence[Option]
) -> Option | None:
    entries = {str(n): described(option, data) for n, option in enumerate(options, 1)}
    menu = Menu(_("Ingrese Para cambiar"), {"0": _("nada más"), **entries})
    key = await choose(screens, page, menu)
    return options[int(key) - 1] if key != "0" else None


def described(option: Option, data: Data) -> str:
    return f"{option.label}: {_shown(option, data)}"


def _shown(option: Option, data: Data) -> str:
    if option.default is None and not data.has(option):
        return str(_("sin indicar"))
    return option.show(data[option])  # type: ignore[arg-type]


async def edit_option(screens: Screens, page: Page, data: Data, option: Option) -> None:
    with screens.about(option.key):
        await _edit(screens, page, data, option)


async def _edit(screens: Screens, page: Page, data: Data, option: Option) -> None:
    if isinstance(option, Choice):
        values = {str(n): value for n, value in enumerate(option.values, 1)}
        menu = Menu(option.label, {key: option.values[value] for key, value in values.items()})
        offered = next(key for key, value in values.items() if value == data[option])
        data.set(option, values[await choose(screens, page, menu, offered=offered)])
        return

    field: Number | Numbers = option

    def parse(text: str) -> object:
        if not text.strip():
            return None
        value = field.parse(text)
        if fault := field.fault(value):  # type: ignore[arg-type]
            raise Problem("out-of-range", fault)
        return value

    legend = [_("Si queda vacío, vale lo habitual.")]
    if isinstance(option, Numbers):
        legend.insert(0, _("Separe las cifras con espacios."))
    offered = _shown(option, data) if data.has(option) else ""
    width = 50 if isinstance(option, Numbers) else 14
    value = await ask_text(
        screens, page, option.label, parse, offered=offered, width=width, legend=legend
    )
    data.set(option, value)
