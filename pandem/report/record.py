"""A result as the object that `--format json` prints."""

import math
from typing import Any

from pandem.forms import Notice
from pandem.forms.findings import Area
from pandem.language import Problem
from pandem.report.blocks import Results
from pandem.report.outcome import Outcome

Record = dict[str, Any]


def record(routine: str, outcome: Outcome, area: Area = (), name: str | None = None) -> Record:
    if refusals := outcome.refusals(area):
        return {"routine": routine, "area": name, "error": _notice(refusals[0].row_by_row()[0])}
    values = {
        value.key: _plain(outcome.figure(value.value, area), value.decimals)
        for value in outcome.values()
        if value.key
    }
    tables: dict[str, dict[str, list[Any]]] = {}
    for block in outcome.items:
        if isinstance(block, Results) and block.key:
            for column in block.columns:
                if column.key:
                    cells = outcome.cells(column.values, len(block.labels), area)
                    so_far = tables.setdefault(block.key, {}).setdefault(column.key, [])
                    so_far += [_plain(cell, column.decimals) for cell in cells]
    warnings = [_notice(one) for warning in outcome.warnings(area) for one in warning.row_by_row()]
    return {
        "routine": routine,
        "area": name,
        "values": values,
        "tables": tables,
        "warnings": warnings,
    }


def unread_record(problem: Problem) -> Record:
    """For a file that could not be read at all."""
    error = _message(problem.code, str(problem), problem.table, problem.column, None)
    return {"routine": None, "area": None, "error": error}


def _plain(cell: float | str, decimals: int) -> float | str | None:
    if isinstance(cell, str):
        return cell or None
    if not math.isfinite(cell):
        return None
    return int(cell) if decimals == 0 and cell % 1 == 0 else cell


def _notice(notice: Notice) -> Record:
    row = notice.rows[0].number if notice.rows else None
    return _message(notice.code, str(notice), notice.table, notice.column, row)


def _message(
    code: str, text: str, table: str | None, column: str | None, row: int | None
) -> Record:
    return {"code": code, "message": text, "table": table, "column": column, "row": row}
