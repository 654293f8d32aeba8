"""A chart as SVG. Traces differ in shape as well as in colour, for printing in black."""

import html
from collections.abc import Iterator

from pandem.language import plain
from pandem.report.plot import Plot, Point

_WIDTH, _HEIGHT = 680, 340
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 670, 30, 292
_COLOURS = ["#24508f", "#c8551b", "#2b7a4b", "#7a3f99", "#b3212f", "#6b5a1e", "#16808c"]
_DASHES = ["none", "6 3", "2 3", "8 3 2 3"]
_SHAPES = [
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
    "m-3.5-3.5h7v7h-7z",
    "m0-5l4.5 8h-9z",
    "m0-5l5 5-5 5-5-5z",
]
_MOST_MARKS = 40
_LETTER_WIDTH, _LINE_HEIGHT = 8, 17


def svg_of(plot: Plot) -> str:
    parts = _pyramid(plot) if plot.chart.layout == "pyramid" else _axes_and_traces(plot)
    legend, above = _legend(plot)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 {-above} {_WIDTH} {_HEIGHT + above}" '
        f'role="img" font-size="12" fill="currentColor"><title>{_escape(plot.chart.title)}</title>'
        f"{''.join([*parts, *legend])}</svg>"
    )


def colour_of(trace: int) -> str:
    return _COLOURS[trace % len(_COLOURS)]


def _escape(text: object) -> str:
    return html.escape(plain(text))


def _text(x: float, y: float, text: object, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{_escape(text)}</text>'


def _rule(x1: float, y1: float, x2: float, y2: float, colour: str = "#8884") -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"/>'


def _box(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}H{x2:.1f}V{y2:.1f}H{x1:.1f}z" fill="{colour}"/>'


def _mark(x: float, y: float, trace: int, hollow: bool = False) -> str:
    colour = colour_of(trace)
    look = f'fill="{"#fff" if hollow else colour}" stroke="{colour}" stroke-width="1.5"'
    return f'<path d="M{x:.1f} {y:.1f}{_SHAPES[trace % 4]}" {look}/>'


def _height(plot: Plot, y: float) -> float:
    return _BOTTOM - plot.y.share(y) * (_BOTTOM - _TOP)


def _axes_and_traces(plot: Plot) -> Iterator[str]:
    chart, in_panels = plot.chart, plot.chart.layout == "panels"
    for tick in plot.y.ticks:
        yield _text(_LEFT - 6, _height(plot, tick) + 4, plot.y.text(tick), "end")
    yield _text(-(_TOP + _BOTTOM) / 2, 12, chart.y_label, more=' transform="rotate(-90)"')
    yield _text((_LEFT + _RIGHT) / 2, _HEIGHT - 10, chart.x_label)
    count = len(chart.traces) if in_panels else 1
    room = (_RIGHT - _LEFT + 14) / count
    for panel in range(count):
        left, width = _LEFT + panel * room, room - 14
        yield from _frame(plot, left, width)
        for n in [panel] if in_panels else reversed(range(len(chart.traces))):
            yield from _trace(plot, n, left, width)
        if in_panels:
            yield _text(left + width / 2, _TOP - 10, chart.traces[panel].label)


def _legend(plot: Plot) -> tuple[list[str], int]:
    """Its parts, and how much room its further lines take above the picture."""
    places, x, row = [], _LEFT, 0
    for trace in plot.chart.traces if plot.has_legend else ():
        label = f"{trace.letter} {trace.label}".strip()
        width = max(120, 40 + _LETTER_WIDTH * len(label))
        if x > _LEFT and x + width > _WIDTH:
            x, row = _LEFT, row + 1
        places.append((x, row, label, trace.style))
        x += width
    parts = []
    for n, (x, own_row, label, style) in enumerate(places):
        y = 12 - _LINE_HEIGHT * (row - own_row)
        parts += [_rule(x, y, x + 20, y, colour_of(n)), _text(x + 26, y + 4, label, "start")]
        parts += [_mark(x + 10, y, n)] * (style in ("points", "linked"))
    return parts, _LINE_HEIGHT * row


def _frame(plot: Plot, left: float, width: float) -> Iterator[str]:
    for tick in plot.y.ticks:
        yield _rule(left, _height(plot, tick), left + width, _height(plot, tick))
    for tick in plot.x.ticks:
        x = left + plot.x.share(tick) * width
        yield _rule(x, _BOTTOM, x, _BOTTOM + 4, "#888") + _text(x, _BOTTOM + 18, plot.x.text(tick))
    yield _rule(left, _TOP, left, _BOTTOM, "#888") + _rule(
        left, _BOTTOM, left + width, _BOTTOM, "#888"
    )
    if (level := plot.chart.level) is not None:
        yield _rule(left, _height(plot, level), left + width, _height(plot, level), "#555")


def _trace(plot: Plot, n: int, left: float, width: float) -> Iterator[str]:
    def at(point: Point) -> tuple[float, float]:
        return left + plot.x.share(point.x) * width, _height(plot, point.y)

    style, points, colour = plot.chart.traces[n].style, plot.points[n], colour_of(n)
    if style in ("line", "linked"):
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in map(at, points))
        dashes = _DASHES[0 if plot.chart.layout == "panels" else n % 4]
        look = f'fill="none" stroke="{colour}" stroke-width="1.5" stroke-dasharray="{dashes}"'
        yield f'<polyline points="{path}" {look}/>'
    for point in points:
        x, y = at(point)
        if style == "bars":
            half = 0.33 * width / len(points)
            yield _box(x - half, _height(plot, plot.chart.level or 0), x + half, y, colour)
        elif style == "points" or (style == "linked" and len(points) <= _MOST_MARKS):
            yield _mark(x, y, n, point.doubtful)
    if points and (letter := plot.chart.traces[n].letter):
        x, y = at(min(points))
        yield _text(x - 12, y + 4, letter, more=f' fill="{colour}" font-weight="bold"')


def _pyramid(plot: Plot) -> Iterator[str]:
    chart, ages = plot.chart, sorted({point.x for own in plot.points for point in own})
    middle, half, thickness = _WIDTH / 2, _WIDTH / 2 - 40, (_BOTTOM - _TOP) / len(ages)
    yield _text(middle, _TOP - 10, chart.x_label) + _text(middle, _HEIGHT - 10, chart.y_label)
    for n, age in list(enumerate(ages))[:: 1 + (thickness < 13)]:
        yield _text(middle, _BOTTOM - (n + 0.5) * thickness + 4, f"{age:g}")
    for side, (trace, points) in enumerate(zip(chart.traces, plot.points, strict=True)):
        way = -1 if side == 0 and len(chart.traces) > 1 else 1
        start = middle + 18 * way
        yield _text(start + way * half / 2, _TOP - 10, trace.label)
        for tick in plot.y.ticks:
            x = start + way * half * plot.y.share(tick)
            yield _rule(x, _TOP, x, _BOTTOM) + _text(x, _BOTTOM + 18, plot.y.text(tick))
        for point in points:
            y = _BOTTOM - ages.index(point.x) * thickness
            end = start + way * half * plot.y.share(point.y)
            yield _box(start, y, end, y - thickness + 1, _COLOURS[side])
