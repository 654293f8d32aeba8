"""One object a line, for each file or area."""

import json
from collections.abc import Iterator, Sequence

from pandem.forms.findings import Area
from pandem.language import Progress, _
from pandem.report.formats import Style
from pandem.report.outcome import ROWS_AT_A_TIME, Outcome
from pandem.report.record import area_record, column_cells, keyed_columns
from pandem.report.run import Run
from pandem.report.steps import Explain, Explanation

_encoded = json.JSONEncoder(allow_nan=False).encode


def write(runs: Sequence[Run], style: Style) -> str:
    return "".join(pieces(runs, style))


def pieces(runs: Sequence[Run], style: Style) -> Iterator[str]:
    for run in runs:
        for area in style.areas(run, run.areas):
            is_long = not run.refused[area] and run.place(area)[0].longest_table() > ROWS_AT_A_TIME
            record = area_record(run, area, tables=style.detail and not is_long)
            if style.explain and "tables" in record:
                record["steps"] = _steps(*run.place(area), style.explain)
            line = _encoded(record) + "\n"
            if style.detail and is_long:
                # Within a text, the quotes would have been escaped.
                before, key, after = line.partition('"tables": {')
                yield before + key
                yield from _tables(*run.place(area), style.progress)
                line = after
            yield line


def _tables(outcome: Outcome, area: Area, progress: Progress) -> Iterator[str]:
    tables = keyed_columns(outcome)
    every = (part for columns in tables.values() for parts in columns.values() for part in parts)
    done, cells = 0, sum(rows for _column, rows in every)
    for n, (table, columns) in enumerate(tables.items()):
        yield ", " * (n > 0) + _encoded(table) + ": {"
        for m, (key, parts) in enumerate(columns.items()):
            yield ", " * (m > 0) + _encoded(key) + ": ["
            for k, some in enumerate(column_cells(outcome, parts, area)):
                progress(_("Escribiendo las tablas"), done / cells)
                done += len(some)
                yield ", " * (k > 0) + _encoded(some)[1:-1]
            yield "]"
        yield "}"


def _steps(outcome: Outcome, area: Area, explain: Explain) -> list[dict[str, str]]:
    explanations = filter(None, (Explanation.of(listing, area) for listing in outcome.listings()))
    return [
        step._asdict() for one in explanations for step in one.worked(one.row_named(explain.row))
    ]
