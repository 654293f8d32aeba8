"""A chart in one area, with its scales: all that the terminal and the SVG have in common."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pandem.forms.findings import Area
from pandem.language import as_typed
from pandem.report.blocks import Chart, Charts, Trace
from pandem.report.figures import Figures
from pandem.report.outcome import Outcome

_MOST_TICKS, _MOST_TICKS_IN_A_PANEL = 7, 4


class Point(NamedTuple):
    """`place` is its index in the trace, where those that cannot be drawn count too."""

    x: float
    y: float
    doubtful: bool
    place: int


class Axis(NamedTuple):
    low: float
    high: float
    ticks: list[float]
    log: bool = False

    def share(self, value: float) -> float:
        """From 0 at the low end to 1 at the high one."""
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def text(self, tick: float) -> str:
        return as_typed(float(f"{tick:.8g}"))


class Plot(NamedTuple):
    """`points` are by trace, and `readout` the chart's single figures as one line."""

    chart: Chart
    points: list[list[Point]]
    x: Axis
    y: Axis
    readout: str

    @property
    def has_legend(self) -> bool:
        traces = self.chart.traces
        return self.chart.layout == "together" and (len(traces) > 1 or bool(traces[0].letter))


def plots_of(outcome: Outcome, area: Area = ()) -> list[Plot]:
    """A chart with nothing to draw is left out."""
    with np.errstate(all="ignore"):
        charts = [c for item in outcome.items if isinstance(item, Charts) for c in item.charts()]
    plots = (_plot(chart, outcome, area) for chart in charts)
    return [plot for plot in plots if plot]


def _plot(chart: Chart, outcome: Outcome, area: Area) -> Plot | None:
    points = [_points(trace, chart.log_y, outcome, area) for trace in chart.traces]
    xs, ys = ([point[n] for own in points for point in own] for n in (0, 1))
    if not xs:
        return None
    if chart.same_range:
        xs = ys = [0, *xs, *ys]
    elif chart.level is not None:
        ys.append(chart.level)
    elif chart.layout == "pyramid" or any(trace.style == "bars" for trace in chart.traces):
        ys.append(0)
    if (lacking := chart.least_span - (max(ys) - min(ys))) > 0:
        ys = [min(ys) - lacking / 2, max(ys) + lacking / 2]
    x = _axis(xs, _MOST_TICKS_IN_A_PANEL if chart.layout == "panels" else _MOST_TICKS + 4, pad=0.04)
    y = _log_axis(ys) if chart.log_y else _axis(ys, _MOST_TICKS)
    figures = Figures(outcome, area, classic=False)
    readout = "   ".join(f"{value.label} {figures.value(value)}" for value in chart.values)
    return Plot(chart, points, x, y, readout)


def _points(trace: Trace, positive: bool, outcome: Outcome, area: Area) -> list[Point]:
    size = np.shape(trace.y)[-1]
    rows = zip(
        *(outcome.cells(each, size, area) for each in (trace.x, trace.y, trace.doubtful)),
        strict=True,
    )
    return [
        Point(x, y, bool(doubtful), place)
        for place, (x, y, doubtful) in enumerate(rows)
        if math.isfinite(x) and math.isfinite(y) and (y > 0 or not positive)
    ]


def _axis(values: Sequence[float], most_ticks: int, pad: float = 0) -> Axis:
    """It ends at round ticks or, with `pad`, a little beyond the values."""
    low, high = min(values), max(values)
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-9):
        low, high = low - (abs(low) / 100 or 1), high + (abs(high) / 100 or 1)
    power = 10.0 ** math.floor(math.log10((high - low) / most_ticks))
    step = next(
        power * n for n in (1, 2, 5, 10, 20) if (high - low) / (power * n) <= most_ticks - 1
    )
    if pad:
        low, high = low - pad * (high - low), high + pad * (high - low)
        ticks = range(math.ceil(low / step), math.floor(high / step) + 1)
        return Axis(low, high, [tick * step for tick in ticks])
    ticks = range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)
    return Axis(ticks[0] * step, ticks[-1] * step, [tick * step for tick in ticks])


def _log_axis(values: Sequence[float]) -> Axis:
    low = math.floor(math.log10(min(values)))
    high = max(low + 1, math.ceil(math.log10(max(values))))
    ticks = [10.0**power for power in range(low, high + 1)]
    return Axis(ticks[0], ticks[-1], ticks, log=True)
