"""From a data file to its routine and data."""

from pathlib import Path
from typing import NamedTuple

from pandem.catalog import BY_ID, ENTRIES, Entry
from pandem.drive.data_files import read_document, title_of
from pandem.forms import Data
from pandem.forms.document import from_document
from pandem.language import Problem, _, quoted
from pandem.system.os_errors import explained


class DataFile(NamedTuple):
    entry: Entry
    data: Data


def open_data_file(path: Path) -> DataFile:
    document = read_document(path)
    entry = entry_of(document["routine"])
    return DataFile(entry, from_document(document, entry.load().form))


def entry_of(routine: str) -> Entry:
    if routine not in BY_ID:
        message = _("routine: Esta versión no tiene la rutina {name}; «pandem list» da las suyas.")
        raise Problem("unknown-routine", message.fill(name=quoted(routine)))
    return BY_ID[routine]


def data_files_in(folder: Path) -> list[Path]:
    """Those with a routine's extension, and any other that is ours. Not those in its folders."""
    extensions = {f".{extension}" for entry in ENTRIES for extension in entry.data_extensions}
    with explained(_("No se puede leer")):
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    return [
        path
        for path in paths
        if path.is_file() and (path.suffix.upper() in extensions or title_of(path) is not None)
    ]
