"""One object a line, for each file or area."""

import json
from collections.abc import Sequence

from pandem.forms.findings import Area
from pandem.report.formats import Style
from pandem.report.outcome import Outcome
from pandem.report.record import area_record
from pandem.report.run import Run
from pandem.report.steps import Explain, Explanation


def write(runs: Sequence[Run], style: Style) -> str:
    lines = []
    for run in runs:
        for area in style.areas(run, run.areas):
            record = area_record(run, area)
            if not style.detail and "tables" in record:
                record["tables"] = {}
            if style.explain and "tables" in record:
                record["steps"] = _steps(*run.place(area), style.explain)
            lines.append(json.dumps(record, allow_nan=False) + "\n")
    return "".join(lines)


def _steps(outcome: Outcome, area: Area, explain: Explain) -> list[dict[str, str]]:
    explanations = filter(None, (Explanation.of(listing, area) for listing in outcome.listings()))
    return [
        step._asdict() for one in explanations for step in one.worked(one.row_named(explain.row))
    ]
