"""A chart of points and lines as a workbook's own, beside the figures that it draws."""

import re
from typing import Any

from pandem.language import Label, _, plain
from pandem.report.chart_svg import colour_of
from pandem.report.plot import Axis, Plot

_SHAPES = ["circle", "square", "triangle", "diamond"]
_ROWS_TAKEN, _FIRST_FREE_COLUMN = 22, 4
_DOUBTFUL = _("dudoso")  # LibreOffice draws no point hollow


def cell_text(text: Label) -> str:
    """XlsxWriter would take one that begins with <r> for rich text, and copy it unescaped."""
    return re.sub(r"^(?=<r>)", " ", plain(text))


def add_chart(workbook: Any, sheet: Any, top: int, plot: Plot) -> int:
    """Gives the first row below it. Users' text is named by its cell, so it is never a formula."""
    chart, row = workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"}), top
    for column, text in enumerate([plot.chart.title, plot.chart.x_label, plot.chart.y_label]):
        sheet.write_string(row, column, cell_text(text))
    for n, (trace, points) in enumerate(zip(plot.chart.traces, plot.points, strict=True)):
        if not points:
            continue
        first, colour = row + 1, colour_of(n)
        sheet.write_string(first, 0, cell_text(f"{trace.letter} {trace.label}".strip()))
        for row, point in enumerate(points, first):
            sheet.write_row(row, 1, [point.x, point.y, str(_DOUBTFUL) * point.doubtful])
        edge = {"border": {"color": colour}}
        solid, hollow = ({"fill": {"color": fill}, **edge} for fill in (colour, "#FFFFFF"))
        series = {
            "name": [sheet.name, first, 0],
            "categories": [sheet.name, first, 1, row, 1],
            "values": [sheet.name, first, 2, row, 2],
            "line": {"color": colour, "width": 1},
            "marker": {"type": _SHAPES[n % 4], "size": 7, **solid},
            "points": [hollow if point.doubtful else None for point in points],
        }
        if trace.style == "line":
            series["marker"] = {"type": "none"}
        elif trace.style == "points":
            series["line"] = {"none": True}
        chart.add_series(series)
    chart.set_title({"name": str(plot.chart.title), "name_font": {"size": 12}})
    chart.set_x_axis(_axis(plot.chart.x_label, plot.x))
    chart.set_y_axis(_axis(plot.chart.y_label, plot.y))
    chart.set_size({"width": 760, "height": 400})
    sheet.insert_chart(top, _FIRST_FREE_COLUMN, chart)
    return max(row + 2, top + _ROWS_TAKEN)


def _axis(label: Label, axis: Axis) -> dict[str, object]:
    step = axis.ticks[1] - axis.ticks[0] if len(axis.ticks) > 1 else 1
    low, high = axis.ticks[0], axis.ticks[-1]
    ends = {"min": low - step * (axis.low < low), "max": high + step * (axis.high > high)}
    return {"name": str(label), "major_unit": step, **ends}
