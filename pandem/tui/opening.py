"""Opening an old file from the screens, or looking at one that cannot be opened."""

from pathlib import Path

from pandem.catalog import Entry
from pandem.drive.data_files import title_of
from pandem.forms import Data
from pandem.language import Label, Problem, _, plain
from pandem.system.reading import decode, read_head
from pandem.tui.page import Page
from pandem.tui.pager import Pager
from pandem.tui.questions import Menu, choose
from pandem.tui.screens import Back, Screens
from pandem.workflows.files import open_data_file

_VIEWED_BYTES = 1_000_000
_WAYS: dict[str, Label] = {"0": _("volver"), "1": _("ver el archivo como texto")}


class OldFigures(Exception):
    """The user wants new data, with figures taken from a file that cannot be read."""


def describe(path: Path) -> Label:
    title = title_of(path)
    return _("(no es de este programa, o está dañado)") if title is None else title


async def open_or_explain(screens: Screens, entry: Entry, path: Path) -> Data:
    """Raises Back once the user has seen why the file cannot be used."""
    try:
        found = open_data_file(path)
    except Problem as problem:
        screens.refuse(f"{path.name}: {problem}")
        can_be_viewed = problem.code not in ("too-large", "file-error", "empty-file")
        ways = dict(_WAYS)
        if problem.code == "not-ours" and not screens.classic:
            ways["2"] = _("ingresar datos nuevos con las cifras que tenga")
        way = await choose(screens, Page(), Menu(_("Ingrese Para"), ways)) if can_be_viewed else ""
        if way == "2":
            raise OldFigures from None
        if way == "1":
            await view(screens, path, "cp437" if problem.code == "not-ours" else "cp1252")
        raise Back from None
    if found.entry != entry:
        message = _("{file} tiene datos de otra rutina: {title}; su extensión es {extension}.")
        title, extension = found.entry.title, found.entry.data_extensions[0]
        screens.refuse(message.fill(file=path.name, title=title, extension=extension))
        raise Back
    return found.data


async def view(screens: Screens, path: Path, code_page: str) -> None:
    try:
        content, is_cut = read_head(path, _VIEWED_BYTES)
    except Problem as problem:
        screens.refuse(f"{path.name}: {problem}")
        return
    if is_cut:
        screens.tell(_("Se muestra solo el comienzo del archivo."))
    text = decode(content, code_page).replace("\f", "\n").expandtabs()
    lines = [(plain(each), "text") for each in text.rstrip().split("\n")]
    await Pager(lines).read(screens)
