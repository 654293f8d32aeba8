"""How far apart the series are, in the years that two of them cover."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.forms.tables import Array
from pandem.language import Text, _
from pandem.report.blocks import Measure
from pandem.workflows.comparison.series import Series

# An estimate for one date is held against another series this many years to either side.
REACH = 2.5


class Rule(NamedTuple):
    measure: Measure
    limit: float
    agree: Text
    differ: Text
    source: Text


_RULES = [
    Rule(
        "level",
        2,
        _(
            "En los mismos años, las series de mortalidad distan en promedio {gap:.1f} niveles o "
            "menos."
        ),
        _(
            "En los mismos años, {high} da en promedio {gap:.1f} niveles más que {low}. Si son de "
            "la misma población, alguna tiene errores o el modelo no es el adecuado."
        ),
        _("Manual X, caps. III y IV"),
    ),
    Rule(
        "total_fertility",
        0.5,
        _(
            "En los mismos años, las series de fecundidad distan en promedio {gap:.2f} hijos o "
            "menos."
        ),
        _(
            "En los mismos años, {high} da en promedio {gap:.2f} hijos por mujer más que {low}. Si "
            "son de la misma población, alguna tiene errores o la fecundidad está cambiando."
        ),
        _("Manual X, cap. II"),
    ),
]


def agreement(every: Sequence[Series]) -> Iterator[Finding]:
    for rule in _RULES:
        points = [
            (s.letter, *_trusted(s, rule.measure))
            for s in every
            if rule.measure in s.measures and s.subject != "projections"
        ]
        gaps = [
            (abs(gap), *((one[0], other[0]) if gap > 0 else (other[0], one[0])))
            for one, other in combinations(points, 2)
            if not np.isnan(gap := _mean_gap(*one[1:], *other[1:]))
        ]
        if gaps:
            gap, high, low = max(gaps)
            code, text = ("agree", rule.agree) if gap < rule.limit else ("differ", rule.differ)
            message = text.fill(gap=gap, high=high, low=low)
            yield diagnose(True, f"{rule.measure.replace('_', '-')}-{code}s", message, rule.source)


def _trusted(series: Series, measure: Measure) -> tuple[Array, Array]:
    values = series.measures[measure]
    kept = np.flatnonzero(~series.is_biased & np.isfinite(series.dates + values))
    kept = kept[np.argsort(series.dates[kept])]
    return series.dates[kept], values[kept]


def _mean_gap(dates: Array, values: Array, other_dates: Array, other_values: Array) -> float:
    """At each one's dates that the other covers; NaN if there are none."""
    if not dates.size or not other_dates.size:
        return np.nan
    at = np.concatenate([dates, other_dates])
    at = at[(at >= max(dates[0], other_dates[0]) - REACH)]
    at = at[(at <= min(dates[-1], other_dates[-1]) + REACH)]
    gaps = np.interp(at, dates, values) - np.interp(at, other_dates, other_values)
    return float(gaps.mean()) if at.size else np.nan
