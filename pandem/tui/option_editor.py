"""Options that the 1986 conversation does not ask for."""

from collections.abc import Sequence
from contextlib import suppress

from pandem.forms import Choice, Data, Number, Numbers, Option
from pandem.language import Label, Problem, _
from pandem.report import Outcome
from pandem.routines import Routine
from pandem.tui.page import Page
from pandem.tui.questions import Menu, ask_text, choose
from pandem.tui.screens import Screens, Took

_IDLE = _("{label}: no se usa con estas opciones")


async def pick_option(
    screens: Screens, page: Page, data: Data, options: Sequence[Option]
) -> Option | None:
    entries = {
        str(n): described(option, data) if option.applies(data) else _IDLE.fill(label=option.label)
        for n, option in enumerate(options, 1)
    }
    menu = Menu(_("Ingrese Para cambiar"), {"0": _("nada más"), **entries})
    key = await choose(screens, page, menu)
    return options[int(key) - 1] if key != "0" else None


def described(option: Option, data: Data) -> str:
    return f"{option.label}: {_shown(option, data)}"


def _shown(option: Option, data: Data) -> str:
    if (option.default is None or not option.optional) and not data.has(option):
        return str(_("sin indicar"))
    return option.show(data[option])  # type: ignore[arg-type]


async def edit_option(
    screens: Screens, page: Page, data: Data, option: Option, legend: Sequence[Label] = ()
) -> None:
    """A `legend` takes the place of the usual one, under a figure that is typed."""
    with screens.about(option.key), screens.open_to_offers(data, option), suppress(Took):
        await _edit(screens, page, data, option, legend)


async def edit_and_run(
    screens: Screens, page: Page, routine: Routine, data: Data, option: Option
) -> Outcome:
    """An option may call for another, which is then asked for too."""
    asked = []
    while True:
        await edit_option(screens, page, data, option)
        asked.append(option.key)
        outcome = routine.run(data)
        refusal = next(iter(outcome.refusals()), None)
        if not refusal or refusal.code != "missing-option" or refusal.column in asked:
            return outcome
        lacking = [each for each in data.form.options if each.key == refusal.column]
        if not lacking:
            return outcome
        (option,) = lacking


async def _edit(
    screens: Screens, page: Page, data: Data, option: Option, own: Sequence[Label]
) -> None:
    if isinstance(option, Choice):
        values = {str(n): value for n, value in enumerate(option.values, 1)}
        menu = Menu(option.label, {key: option.values[value] for key, value in values.items()})
        offered = next(key for key, value in values.items() if value == data[option])
        offered = offered if option.optional or data.has(option) else ""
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
        screens, page, option.label, parse, offered=offered, width=width, legend=own or legend
    )
    data.set(option, value)
