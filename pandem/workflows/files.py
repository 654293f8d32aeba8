"""From a data file to its routine and data."""

from pathlib import Path
from typing import NamedTuple

from pandem.catalog import BY_ID, Entry
from pandem.drive.data_files import read_document
from pandem.forms import Data
from pandem.forms.document import from_document
from pandem.language import Problem, _, quoted


class DataFile(NamedTuple):
    entry: Entry
    data: Data


def open_data_file(path: Path) -> DataFile:
    document = read_document(path)
    entry = BY_ID.get(document["routine"])
    if entry is None:
        message = _("routine: Esta versión no tiene la rutina {name}; «pandem list» da las suyas.")
        raise Problem("unknown-routine", message.fill(name=quoted(document["routine"])))
    return DataFile(entry, from_document(document, entry.load().form))
