"""A chart in characters that a Windows console and a printer have, and that need no colour.

The plotting libraries for terminals draw no pyramid, and do not tell where a point fell.
"""

import textwrap
from collections.abc import Callable, Iterable
from itertools import groupby, pairwise

from pandem.report.plot import Axis, Plot, Point

Line = list[tuple[str, str]]

_MARKS = ["●○", "■□", "▲∆", "♦◊"]
_FEWEST_ROWS = 4


class _Paper:
    """Cells of a style and a character. What falls outside it is dropped."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._cells = [[("text", " ")] * width for _row in range(height)]

    def put(self, row: int, column: int, text: str, style: str) -> None:
        for place, character in enumerate(text, column):
            if 0 <= row < self.height and 0 <= place < self.width:
                self._cells[row][place] = style, character

    def label(self, row: int, middle: int, text: str, style: str = "label") -> None:
        """Centred there, unless it would touch another."""
        left = max(0, min(middle - len(text) // 2, self.width - len(text)))
        if all(
            cell == " "
            for _style, cell in self._cells[row][max(0, left - 1) : left + len(text) + 1]
        ):
            self.put(row, left, text, style)

    def lines(self) -> list[Line]:
        return [
            [
                (style, "".join(cell for _style, cell in run))
                for style, run in groupby(row, lambda c: c[0])
            ]
            for row in self._cells
        ]


def text_of(plot: Plot, width: int, height: int, selected: int | None = None) -> list[Line]:
    """`selected` is the place of a point of the first trace."""
    chart = plot.chart
    unit = [("label", f"   ↔ {chart.y_label}")] if chart.layout == "pyramid" else []
    top: list[Line] = [[("heading", str(chart.title)[:width]), *unit]]
    top += [[("key", plot.readout[:width])]] if plot.readout else []
    foot: list[Line] = [[("note", text)] for text in textwrap.wrap(str(chart.caption), width)]
    foot = foot[: max(0, height - len(top) - 3 * _FEWEST_ROWS)]
    paper = _Paper(width, max(height - len(top) - len(foot), _FEWEST_ROWS + 3))
    if chart.layout == "pyramid":
        _pyramid(paper, plot)
    else:
        _axes_and_traces(paper, plot, selected)
    return [*top, *paper.lines(), *foot]


def _axes_and_traces(paper: _Paper, plot: Plot, selected: int | None) -> None:
    chart, in_panels = plot.chart, plot.chart.layout == "panels"
    margin = max(len(plot.y.text(tick)) for tick in plot.y.ticks) + 1
    legend = _legend(plot, paper.width)[: max(1, paper.height // 4)]
    first = len(legend) + in_panels
    rows = paper.height - first - 2
    # So that the ticks are evenly spaced on the screen too.
    steps = len(plot.y.ticks) - 1
    rows -= (rows - 1) % steps if rows > 2 * steps else 0
    first, bottom = paper.height - 2 - rows, paper.height - 3

    def row_of(y: float) -> int:
        return bottom - round(plot.y.share(y) * (rows - 1))

    for row, entries in enumerate(legend, first - len(legend) - in_panels):
        column = 0
        for style, text in entries:
            paper.put(row, column, text, style)
            column += len(text)
    count = len(chart.traces) if in_panels else 1
    room = max(4, (paper.width - margin) // count)
    for panel in range(count):
        left = margin + panel * room
        place = _Place(paper, plot.x, left + 1, room - 2, row_of)
        for row in range(first, bottom + 1):
            paper.put(row, left, "│", "frame")
        for tick in plot.y.ticks:
            paper.put(row_of(tick), 0, plot.y.text(tick).rjust(margin - 1), "label")
            paper.put(row_of(tick), left, "┤", "frame")
        paper.put(bottom + 1, left, "└" + "─" * (room - 2), "frame")
        for tick in plot.x.ticks:
            paper.put(bottom + 1, place.column(tick), "┬", "frame")
            paper.label(bottom + 2, place.column(tick), plot.x.text(tick))
        if chart.level is not None:
            paper.put(row_of(chart.level), left + 1, "-" * (room - 2), "idle")
        if in_panels:
            paper.label(
                first - 1, left + room // 2, str(chart.traces[panel].label), f"trace{panel % 4}"
            )
        _draw_traces(place, plot, [panel] if in_panels else range(len(chart.traces)), selected)


class _Place:
    def __init__(
        self, paper: _Paper, x: Axis, left: int, width: int, row_of: Callable[[float], int]
    ) -> None:
        self.paper = paper
        self.row = row_of
        self._x, self._left, self._width = x, left, width

    def column(self, x: float) -> int:
        return self._left + round(self._x.share(x) * (self._width - 1))

    def link(self, one: Point, other: Point, style: str) -> None:
        (r1, c1), (r2, c2) = ((self.row(point.y), self.column(point.x)) for point in (one, other))
        steps = max(abs(r2 - r1), abs(c2 - c1), 1)
        for n in range(steps + 1):
            self.paper.put(
                round(r1 + (r2 - r1) * n / steps), round(c1 + (c2 - c1) * n / steps), "·", style
            )


def _draw_traces(place: _Place, plot: Plot, which: Iterable[int], selected: int | None) -> None:
    """Lines first, so that none hides a point."""
    traces = [(n, plot.chart.traces[n].style, plot.points[n]) for n in which]
    for n, style, points in traces:
        for one, other in pairwise(points) if style in ("line", "linked") else ():
            place.link(one, other, f"trace{n % 4}")
        for point in points if style == "bars" else ():
            base = place.row(plot.chart.level or 0)
            low, high = sorted((base, place.row(point.y)))
            bar = "███" if len(points) <= 12 else "█"
            for row in range(low, high + 1):
                text = bar if row != base else "▬" * len(bar)
                place.paper.put(row, place.column(point.x) - len(bar) // 2, text, f"trace{n % 4}")
    for n, style, points in reversed(traces):
        marks = _marks(plot, n)
        for point in (
            sorted(points, key=lambda p: p.place == selected)
            if style in ("points", "linked")
            else ()
        ):
            row, column = place.row(point.y), place.column(point.x)
            if n == 0 and point.place == selected:
                place.paper.put(row, column - 1, f"[{marks[point.doubtful]}]", "cursor")
            else:
                place.paper.put(row, column, marks[point.doubtful], f"trace{n % 4}")


def _marks(plot: Plot, trace: int) -> str:
    """That of a point, and that of a doubtful one."""
    if letter := plot.chart.traces[trace].letter:
        return letter + letter.lower()
    return _MARKS[0 if plot.chart.layout == "panels" else trace % 4]


def _legend(plot: Plot, width: int) -> list[Line]:
    chart = plot.chart
    lines: list[Line] = [[("label", f"↑ {chart.y_label}   → {chart.x_label} ")]]
    for n, trace in enumerate(chart.traces if plot.has_legend else ()):
        sign = {"line": "·", "bars": "█"}.get(trace.style, _marks(plot, n)[0])
        entry = f"  {sign} {trace.label}"
        if sum(len(text) for _style, text in lines[-1]) + len(entry) > width:
            lines.append([])
        lines[-1].append((f"trace{n % 4}", entry))
    return lines


def _pyramid(paper: _Paper, plot: Plot) -> None:
    """Two age groups share a line, in half blocks, if there is no room for a line each."""
    chart, ages = plot.chart, sorted({point.x for own in plot.points for point in own})
    room, bottom = paper.height - 3, paper.height - 3
    per_row = -(-len(ages) // room)
    half = (paper.width - 9) // 2
    middle = half + 4
    top = bottom - (len(ages) - 1) // per_row - 1
    paper.label(top, middle, str(chart.x_label))
    for n, age in list(enumerate(ages))[::per_row]:
        paper.label(bottom - n // per_row, middle, f"{age:3g}")
    for side, (trace, points) in enumerate(zip(chart.traces, plot.points, strict=True)):
        way = -1 if side == 0 and len(chart.traces) > 1 else 1
        start = middle + 3 * way
        paper.label(top, middle + way * half // 2, str(trace.label), f"trace{side}")
        lengths = {ages.index(point.x): round(plot.y.share(point.y) * half) for point in points}
        for n in range(0, len(ages), per_row):
            lower, upper = lengths.get(n, 0), lengths.get(n + per_row - 1, 0)
            for step in range(max(lower, upper)):
                block = "█" if step < min(lower, upper) else "▄" if step < lower else "▀"
                paper.put(bottom - n // per_row, start + way * step, block, f"trace{side}")
        for step in range(half + 1):
            paper.put(bottom + 1, start + way * step, "─", "frame")
        for tick in plot.y.ticks:
            column = start + way * round(plot.y.share(tick) * half)
            paper.put(bottom + 1, column, "┬", "frame")
            paper.label(bottom + 2, column, plot.y.text(tick))
