"""Whether the point or the comma of a table's figures is the decimal mark."""

from collections.abc import Callable, Sequence

import numpy as np

from pandem.forms import Count, Figure
from pandem.importer.crosstab import Crosstab, Series
from pandem.importer.numbers import COMMA, POINT, mark_of_counts, marks_shown_by
from pandem.importer.remarks import Remarks
from pandem.language import _

_MARKS = {
    POINT: _("Las cifras se leyeron con punto decimal; la coma separa los miles."),
    COMMA: _("Las cifras se leyeron con coma decimal; el punto separa los miles."),
}


def decimal_mark(
    crosstab: Crosstab,
    picks: Sequence[tuple[Figure, Series]],
    totals_agreeing: Callable[[str], int],
    remarks: Remarks,
) -> str | None:
    """From the figures, their totals, their look as counts, or the table's other figures."""
    readings = crosstab.readings
    if not readings.ambiguous.any():
        return None
    # Of every row, so that one area reads the same alone as among the others.
    every_row = np.arange(len(crosstab.rows))
    columns = [crosstab.codes_of(series._replace(rows=every_row)) for _figure, series in picks]
    if not any(readings.ambiguous[codes].any() for codes in columns):
        return None
    shown = marks_shown_by(readings, columns)
    mark = shown.pop() if len(shown) == 1 else _by_totals(totals_agreeing)
    if mark is None and not shown:
        if all(isinstance(figure, Count) for figure, _series in picks):
            mark = mark_of_counts(readings, columns)
        others = marks_shown_by(readings, list(map(crosstab.codes_of, crosstab.series)))
        mark = mark or (others.pop() if len(others) == 1 else None)
    if mark:
        remarks.note("decimal-mark", _MARKS[mark])
    return mark


def _by_totals(agreeing: Callable[[str], int]) -> str | None:
    point, comma = agreeing(POINT), agreeing(COMMA)
    return None if point == comma else POINT if point > comma else COMMA
