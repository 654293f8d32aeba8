"""One object a line, for each file or area."""

import json
from collections.abc import Sequence

from pandem.report.formats import Style
from pandem.report.record import area_record
from pandem.report.run import Run


def write(runs: Sequence[Run], style: Style) -> str:
    lines = []
    for run in runs:
        for area in style.areas(run, run.areas):
            record = area_record(run, area)
            if not style.detail and "tables" in record:
                record["tables"] = {}
            lines.append(json.dumps(record, allow_nan=False) + "\n")
    return "".join(lines)
