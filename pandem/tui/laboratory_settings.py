"""The laboratory's settings in one list, each explained under the cursor."""

from contextlib import suppress

from pandem import help
from pandem.forms import Choice, Data, Form, Number, Option
from pandem.language import Label, _, as_typed
from pandem.tui.frame import Hint
from pandem.tui.help_screens import page_lines
from pandem.tui.lines import Line, Panel, line
from pandem.tui.option_editor import edit_option
from pandem.tui.page import Page
from pandem.tui.picker import Picker
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, Back, Screens
from pandem.workflows.experiments import OF_1986, SEED, Setup
from pandem.workflows.experiments.setup import SETTINGS, shown, value_of
from pandem.workflows.laboratory import refusals

_EXPLANATION_LINES = 4
_EVERY, _OF_1986 = "all", "1986"
_METHODS = Choice(
    "methods", _("Métodos que se prueban"), {_EVERY: _("todos"), _OF_1986: _("de 1986")}
)
_HINTS: list[Hint] = [("↑↓", _("elegir")), (_("letras"), _("buscar")), (ENTER, _("cambiar")), BACK]


class SettingList:
    """Remembers where its cursor was."""

    def __init__(self, screens: Screens) -> None:
        self._screens = screens
        self._at = 0

    async def change(self, setup: Setup, prompt: Label, to_keep: bool = True) -> Setup:
        """A copy with one setting answered anew. Nothing impossible is let through.

        A change `to_keep` may also be of the seed, or of which methods are tried.
        """
        others: dict[Option, object] = {SEED: setup.seed} if setup.has_chance else {}
        others[_METHODS] = _EVERY if setup.only is None else _OF_1986
        current = {own: value_of(setup.settings, own) for own in SETTINGS}
        current |= others if to_keep else {}
        options = list(current)
        while True:
            values = Data(Form(options, []))
            for option, value in current.items():
                values.set(option, value)
            option = await self._pick(prompt, options, values)
            with suppress(Back):
                page = Page()
                page.add([*_explanation(option, 72), *_limits(option)])
                await edit_option(self._screens, page, values, option)
                if option is _METHODS:
                    return setup._replace(only=None if values[_METHODS] == _EVERY else OF_1986)
                if option is SEED:
                    return setup._replace(seed=int(values[SEED])) if values.has(SEED) else setup
                settings = setup.settings.with_option(option, values.options.get(option.key))
                if not (found := refusals(settings)):
                    return setup._replace(settings=settings)
                self._screens.refuse(_("No se cambió. {cause}", cause=found[0]))

    async def _pick(self, prompt: Label, options: list[Option], values: Data) -> Option:
        entries = [f"{own.label!s:41} {shown(values, own):>10} {own.key}" for own in options]
        picker = Picker(len(entries), entries.__getitem__, self._at)

        def draw(width: int, height: int) -> Panel:
            heading = line(f"{prompt} ", "label") + line(picker.typed, "heading")
            said = _explanation(options[picker.at], width - 1)
            return Panel([heading, *picker.above(_EXPLANATION_LINES, width, height), *said])

        while True:
            with self._screens.about(options[picker.at].key):
                key = await self._screens.key(draw, _HINTS, picker)
            if key.name == "escape":
                raise Back
            if key.name == "enter":
                self._at = picker.at
                self._screens.witness.answered(options[picker.at].label)
                return options[picker.at]
            if not picker.move(key) and not picker.seek(key):
                self._screens.ignore(key)


def _explanation(option: Option, width: int) -> list[Line]:
    entry = help.page(help.LABORATORY).entry(option.key)
    return [line(text, "note") for text, _style in page_lines(entry.text, width)] if entry else []


def _limits(option: Option) -> list[Line]:
    if not isinstance(option, Number):
        return []
    least, most = as_typed(option.least), as_typed(option.most)
    return [line(_("Debe estar entre {least} y {most}.", least=least, most=most), "note")]
