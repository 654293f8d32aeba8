"""A result as the object that `--format json` prints."""

import math
from typing import Any

from pandem.forms import Notice
from pandem.forms.findings import Area
from pandem.report.blocks import Results
from pandem.report.outcome import Outcome
from pandem.report.run import Run
from pandem.version import VERSION

Record = dict[str, Any]


def record(routine: str, outcome: Outcome, area: Area = (), name: str | None = None) -> Record:
    if refusals := outcome.refusals(area):
        return _refused(routine, name, refusals[0])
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
    return {
        "routine": routine,
        "area": name,
        "values": values,
        "tables": tables,
        "warnings": notice_records(outcome.warnings(area)),
        "notes": notice_records(outcome.notes(area)),
        "diagnosis": notice_records(outcome.diagnosis(area)),
        "options": {
            option.key: list(value) if isinstance(value, tuple) else value
            for option, value in outcome.data.options_in_force().items()
        },
        "version": VERSION,
    }


def area_record(run: Run, area: int) -> Record:
    if run.refused[area]:
        return _refused(run.routine, run.name(area), run.refusals(area)[0])
    return record(run.routine or "", *run.place(area), run.name(area))


def notice_records(notices: list[Notice]) -> list[Record]:
    """One for each row that a notice is about."""
    return [_notice(one) for notice in notices for one in notice.row_by_row()]


def _refused(routine: str | None, name: str | None, refusal: Notice) -> Record:
    return {"routine": routine, "area": name, "error": _notice(refusal.row_by_row()[0])}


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
