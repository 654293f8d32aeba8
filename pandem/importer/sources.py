"""From a file, known by its content and not by its name, or from columns, to sheets of cells."""

import datetime
import math
from collections.abc import Iterable
from itertools import pairwise
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from pandem.importer.delimited import read_text
from pandem.importer.sheet import Cell, Sheet, SheetBuilder
from pandem.language import Problem, Progress, _, no_progress, quoted
from pandem.system.reading import read_bytes

LARGEST_MB = 500
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_file(path: Path, progress: Progress = no_progress) -> list[Sheet]:
    content = read_bytes(path, LARGEST_MB)
    if content.startswith(_WORKBOOK_MARKS):
        try:
            from pandem.importer.workbook import read_workbook
        except ImportError:
            message = _("El lector de libros no funciona en este equipo; grabe la hoja como CSV.")
            raise Problem("bad-workbook", message) from None

        return read_workbook(content, progress)
    return _by_table(read_text(content, progress))


def _by_table(sheet: Sheet) -> list[Sheet]:
    """A CSV of our own results has a line `table,KEY` above each table; the first is of options."""
    if len(sheet.codes) < 2 or sheet.texts(0)[:2] != ["table", "options"]:
        return [sheet]
    starts = np.flatnonzero(sheet.codes[:, 0] == sheet.codes[0, 0]).tolist()
    return [
        Sheet(sheet.text(start, 1), sheet.codes[start + 1 : end], sheet.cells, sheet.commas)
        for start, end in pairwise([*starts, len(sheet.codes)])
        if start and end > start + 1
    ]


def from_columns(columns: Iterable[tuple[Any, Iterable[Any]]]) -> Sheet:
    """As a sheet would have them: the names in row 1, and the cells from row 2."""
    cells = {str(name): [*map(_cell, values)] for name, values in columns}
    lengths = {name: len(column) for name, column in cells.items()}
    if len(set(lengths.values())) > 1:
        sizes = ", ".join(f"{quoted(name)} {length}" for name, length in lengths.items())
        raise Problem("column-length", _("Las columnas difieren de largo: {sizes}.", sizes=sizes))
    builder = SheetBuilder()
    builder.add_rows([list(cells), *zip(*cells.values(), strict=True)])
    return builder.sheet("")


def _cell(value: object) -> Cell:
    if isinstance(value, Real):
        return "" if math.isnan(value) else float(value)
    text = str(value)
    if text in ("None", "<NA>", "NaT"):
        return ""
    return value if isinstance(value, datetime.date) else text
