"""Which method: the routines that someone's data allow."""

from collections.abc import Sequence
from contextlib import suppress

from pandem.forms.origins import ORIGINS, Origin
from pandem.language import Label, _
from pandem.tui.checklist import Checklist
from pandem.tui.routine_picker import RoutinePicker
from pandem.tui.screens import Back, Screens
from pandem.workflows.finding import allowed_by

_ORIGINS = list(ORIGINS)


async def find_method(screens: Screens) -> None:
    screens.progress(_("Buscando"), 1)
    data = Checklist(_("¿Qué datos tiene? Marque todos."), list(ORIGINS.values()), [0], _count)
    while True:
        entries = allowed_by(_had(await data.ask(screens, _("ver las rutinas"))))
        with suppress(Back):
            await RoutinePicker(_("Sus datos permiten estas rutinas:"), entries).open(screens)


def _had(marked: Sequence[int]) -> Origin:
    had = Origin(0)
    for number in marked:
        had |= _ORIGINS[number]
    return had


def _count(marked: Sequence[int]) -> Label:
    return _("Rutinas que permiten: {n}", n=len(allowed_by(_had(marked))))
