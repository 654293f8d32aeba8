"""A workbook to fill in with a routine's options and tables, which the importer reads back."""

from pandem.catalog import Entry
from pandem.forms import Data
from pandem.workflows.template.rehearsal import rehearse
from pandem.workflows.template.workbook import write_workbook


def template(entry: Entry, data: Data) -> bytes:
    """It has whatever `data` has, and the rows that its options call for."""
    return write_workbook(entry, data, rehearse(entry.load(), data))
