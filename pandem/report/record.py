"""A result as the object that `--format json` prints."""

import math
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pandem.forms import Notice
from pandem.forms.findings import Area
from pandem.forms.options import LARGEST
from pandem.report.blocks import Column, Results
from pandem.report.outcome import Outcome
from pandem.report.run import Run
from pandem.version import VERSION

Record = dict[str, Any]
# A column in each of the tables that share a key, with that table's number of rows.
Parts = list[tuple[Column, int]]
_FEW_CELLS = 200


def record(
    routine: str, outcome: Outcome, area: Area = (), name: str | None = None, tables: bool = True
) -> Record:
    if refusals := outcome.refusals(area):
        return _refused(routine, name, refusals[0])
    values = {
        value.key: _plain(outcome.cell(value.value, area), value.decimals)
        for value in outcome.values()
        if value.key
    }
    cells = {
        table: {key: [*chain(*column_cells(outcome, own, area))] for key, own in columns.items()}
        for table, columns in (keyed_columns(outcome) if tables else {}).items()
    }
    return {
        "routine": routine,
        "area": name,
        "values": values,
        "tables": cells,
        "warnings": notice_records(outcome.warnings(area)),
        "notes": notice_records(outcome.notes(area)),
        "diagnosis": notice_records(outcome.diagnosis(area)),
        "options": {
            option.key: list(value) if isinstance(value, tuple) else value
            for option, value in outcome.data.options_in_force().items()
        },
        "version": VERSION,
    }


def keyed_columns(outcome: Outcome) -> dict[str, dict[str, Parts]]:
    tables: dict[str, dict[str, Parts]] = {}
    for block in outcome.items:
        if isinstance(block, Results) and block.key:
            for column in block.columns:
                if column.key:
                    parts = tables.setdefault(block.key, {}).setdefault(column.key, [])
                    parts.append((column, len(block.labels)))
    return tables


def column_cells(outcome: Outcome, parts: Parts, area: Area) -> Iterator[list[Any]]:
    for column, rows in parts:
        for cells in outcome.slices(column.values, rows, area):
            yield _all_plain(cells, column.decimals)


def area_record(run: Run, area: int, tables: bool = True) -> Record:
    if run.refused[area]:
        return _refused(run.routine, run.name(area), run.refusals(area)[0])
    return record(run.routine or "", *run.place(area), run.name(area), tables)


def notice_records(notices: list[Notice]) -> list[Record]:
    """One for each row that a notice is about."""
    return [_notice(one) for notice in notices for one in notice.row_by_row()]


def _refused(routine: str | None, name: str | None, refusal: Notice) -> Record:
    return {"routine": routine, "area": name, "error": _notice(refusal.row_by_row()[0])}


def _all_plain(cells: NDArray[Any], decimals: int) -> list[Any]:
    if len(cells) > _FEW_CELLS and cells.dtype == float and (np.abs(cells) < LARGEST).all():
        mixed, is_whole = cells.astype(object), (cells == np.floor(cells)) & (decimals == 0)
        mixed[is_whole] = cells[is_whole].astype(np.int64)
        return list(mixed.tolist())
    return [_plain(cell, decimals) for cell in cells.tolist()]


def _plain(cell: float | str, decimals: int) -> float | str | None:
    if isinstance(cell, str):
        return cell or None
    if not math.isfinite(cell):
        return None
    return int(cell) if decimals == 0 and cell % 1 == 0 else cell


def _notice(notice: Notice) -> Record:
    row = notice.rows[0].number if notice.rows else None
    place = {"table": notice.table, "column": notice.column, "row": row}
    return {"code": notice.code, "message": str(notice), **place}
