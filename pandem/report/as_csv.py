"""The summary as one table; or else the tables of each file, with a blank line between them."""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice

from pandem.language import _, plain
from pandem.report import flat
from pandem.report.flat import Cell, Flat
from pandem.report.formats import Style
from pandem.report.outcome import ROWS_AT_A_TIME
from pandem.report.run import Run
from pandem.report.summary import summaries

# A spreadsheet that parts cells at another mark than ours would begin one after that mark too.
# The last four signs are the full-width forms, which some spreadsheets also obey.
_BEFORE_A_FORMULA = re.compile(r'(^\s*|[;,]"?)(?=[-=+@\uff1d\uff0b\uff0d\uff20])')


def write(runs: Sequence[Run], style: Style) -> bytes:
    return b"".join(pieces(runs, style))


def pieces(runs: Sequence[Run], style: Style) -> Iterator[bytes]:
    """Each ends with a whole row."""
    output = io.StringIO()
    writer = csv.writer(output, delimiter=";" if style.spanish_csv else ",")
    mark = "," if style.spanish_csv else "."

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            return _harmless(cell)
        return repr(cell).removesuffix(".0").replace(".", mark) if math.isfinite(cell) else ""

    # Without the mark, Excel takes UTF-8 for the system's code page.
    yield codecs.BOM_UTF8 * style.spanish_csv
    for number, table in enumerate(_tables(runs, style)):
        if number:
            writer.writerow([])
        if style.detail:
            writer.writerow(["table", table.key])
        writer.writerow(_harmless(head.key) for head in table.heads)
        rows, written = iter(table.rows), 0
        while output.tell():
            yield output.getvalue().encode()
            output.seek(0)
            output.truncate()
            if table.length > ROWS_AT_A_TIME:
                stage = _("Escribiendo la tabla {name}", name=table.key)
                style.progress(stage, min(1, written / table.length))
            writer.writerows(map(text, row) for row in islice(rows, ROWS_AT_A_TIME))
            written += ROWS_AT_A_TIME


def _tables(runs: Sequence[Run], style: Style) -> Iterator[Flat]:
    if style.summary:
        yield from (summary.for_programs() for summary in summaries(runs))
    for run in runs if style.detail else ():
        tables = [flat.about(run), flat.values(run), *flat.results(run), flat.notices(run)]
        for done, table in enumerate(tables):
            style.progress(_("Escribiendo las tablas"), done / len(tables))
            yield table


@lru_cache(maxsize=64)
def _harmless(text: str) -> str:
    """What follows an apostrophe is text to a spreadsheet."""
    return _BEFORE_A_FORMULA.sub(lambda start: start[0] + "'", plain(text))
