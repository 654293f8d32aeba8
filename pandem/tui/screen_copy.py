"""The screen on paper or on drive B, as Shift-PrtSc had it."""

from contextlib import suppress
from itertools import count

from pandem.drive.names import files_by_name
from pandem.language import _
from pandem.tui.page import Page
from pandem.tui.printing import send_to_printer
from pandem.tui.questions import Menu, choose
from pandem.tui.saving import save
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting

_MENU = Menu(
    _("Ingrese Para"),
    {"0": _("volver"), "1": _("imprimir la pantalla"), "2": _("grabar la pantalla en disco")},
)
_EXTENSION = "TXT"


async def copy_screen(sitting: Sitting, screen: str) -> None:
    taken = files_by_name(sitting.drive, [_EXTENSION])
    name = next(name for n in count(1) if (name := f"PANT{n:04}") not in taken)
    with suppress(Back):
        way = await choose(sitting.screens, Page(), _MENU)
        while way == "1" and not await send_to_printer(sitting, screen + "\n", name):
            way = await choose(sitting.screens, Page(), _MENU)
        if way == "2":
            await save(sitting, name, [_EXTENSION], screen + "\n")
