"""XLSX, XLS and ODS workbooks, through calamine."""

import datetime
import io
from collections.abc import Iterator
from itertools import islice
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from pandem.importer.sheet import Sheet, SheetBuilder
from pandem.importer.workbook_scan import PaddedCodes, scan
from pandem.language import Problem, Progress, _


def read_workbook(content: bytes, progress: Progress) -> list[Sheet]:
    """Its sheets of cells; the hidden ones only if it has no other."""
    progress(_("Abriendo el libro"), 0)
    try:
        padded = scan(content) if content.startswith(b"PK") else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        visible = [sheet for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        return [
            _read_sheet(book.get_sheet_by_name(sheet.name), padded.get(sheet.name, {}), progress)
            for sheet in visible or sheets
        ]
    except PasswordError:
        message = _("El libro tiene contraseña; grabe una copia sin ella.")
        raise Problem("bad-workbook", message) from None
    except (Problem, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a damaged file can make calamine panic, and that is no Exception
        message = _("El libro está dañado, o no es XLSX, XLS ni ODS. Ábralo y grábelo como XLSX.")
        raise Problem("bad-workbook", message) from None


def _read_sheet(source: Any, padded: PaddedCodes, progress: Progress) -> Sheet:
    builder = SheetBuilder()
    if source.end is None:
        return builder.sheet(source.name)
    rows: list[list[Any]] = source.to_python(skip_empty_area=False)
    for (row, column), text in padded.items():
        rows[row][column] = text
    remaining: Iterator[list[Any]] = iter(rows)
    done = 0
    while piece := list(islice(remaining, 5000)):
        builder.add_rows(piece)
        done += len(piece)
        progress(_("Leyendo la tabla"), done / len(rows))
    sheet = builder.sheet(source.name)
    known = str | float | int | datetime.date
    sheet.cells = [cell if isinstance(cell, known) else str(cell) for cell in sheet.cells]
    return sheet
