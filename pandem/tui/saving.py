"""Saving from the screens, with a way out when the drive fails."""

from collections.abc import Sequence
from pathlib import Path

from pandem.drive.location import as_folder
from pandem.drive.storing import Stored, store
from pandem.language import Problem, Text, _, plain
from pandem.tui.page import Page
from pandem.tui.questions import Menu, ask_text, choose
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting

_WAYS_OUT = Menu(
    _("Ingrese Para"),
    {"1": _("intentarlo otra vez"), "2": _("grabar en otra carpeta"), "9": _("seguir sin grabar")},
)
FOLDER_WIDTH = 64


def parse_folder(text: str) -> Path:
    folder = as_folder(text)
    if not folder.is_absolute():
        raise Problem("bad-folder", _("Escriba la ruta completa de la carpeta."))
    return folder


async def save(sitting: Sitting, name: str, extensions: Sequence[str], text: str | bytes) -> bool:
    """False if the user chose to go on without it."""
    screens, folder = sitting.screens, sitting.drive
    while True:
        try:
            stored = store(folder, name, extensions, text)
        except Problem as problem:
            screens.refuse(_("{problem} Sus datos siguen aquí.", problem=problem))
        else:
            screens.tell(report_stored(stored, on_drive=folder == sitting.drive))
            return True
        if (next_folder := await _another_try(sitting, folder)) is None:
            return False
        folder = next_folder


async def _another_try(sitting: Sitting, folder: Path) -> Path | None:
    while True:
        page = Page()
        try:
            way = await choose(sitting.screens, page, _WAYS_OUT)
            if way != "2":
                return folder if way == "1" else None
            folder = await ask_text(
                sitting.screens,
                page,
                _("Carpeta"),
                parse_folder,
                offered=sitting.elsewhere,
                width=FOLDER_WIDTH,
            )
        except Back:
            sitting.screens.tell(_("El archivo todavía no está grabado."), "warning")
        else:
            sitting.elsewhere = str(folder)
            return folder


def report_stored(stored: Stored, on_drive: bool) -> Text:
    file = f"B:{stored.path.name}" if on_drive else plain(stored.path)
    if stored.kept is None:
        return _("Se grabó {file}.", file=file)
    kept = plain(stored.kept.relative_to(stored.path.parent))
    return _("Se grabó {file}; el anterior quedó en {kept}.", file=file, kept=kept)
