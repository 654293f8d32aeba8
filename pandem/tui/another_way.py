"""The same data with another option, and both results side by side."""

from collections.abc import Awaitable, Callable

from pandem.forms import Data, Option
from pandem.language import _
from pandem.report import Outcome
from pandem.report.comparison import compared
from pandem.routines import Routine
from pandem.tui.option_editor import described, edit_and_run
from pandem.tui.page import Page
from pandem.tui.pager import Pager
from pandem.tui.picker import pick
from pandem.tui.questions import Menu, choose
from pandem.tui.screens import Screens

_WHICH = Menu(_("Ingrese Para seguir con"), {"0": _("el de antes (A)"), "1": _("el nuevo (B)")})


class AnotherWay:
    def __init__(self, screens: Screens, routine: Routine, outcome: Outcome) -> None:
        self._screens = screens
        self._routine = routine
        self._outcome = outcome

    async def ask(self, keep: Callable[[Data], Awaitable[None]] | None) -> Outcome:
        """The result to go on with. With `keep`, storing the options in force is offered too."""
        data, at = self._outcome.data, 0
        options = [option for option in data.form.options if option.applies(data)]
        entries: list[object] = [described(option, data) for option in options]
        entries += [_("(grabar estas opciones en el archivo de datos)")] if keep else []
        while True:
            at = await pick(self._screens, _("¿Qué opción quiere probar?"), entries, at)
            if keep and at == len(options):
                await keep(data)
                return self._outcome
            if other := await self._tried(options[at]):
                await Pager(list(compared(self._outcome, other))).read(self._screens)
                return (
                    other if await choose(self._screens, Page(), _WHICH) == "1" else self._outcome
                )

    async def _tried(self, option: Option) -> Outcome | None:
        data, page = self._outcome.data.copy(), Page()
        other = await edit_and_run(self._screens, page, self._routine, data, option)
        if refusals := other.refusals():
            self._screens.refuse(refusals[0])
            return None
        if data.options_in_force() == self._outcome.data.options_in_force():
            self._screens.tell(_("Esa opción ya estaba así."))
            return None
        return other
