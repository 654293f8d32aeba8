"""The relational Gompertz model, fitted to last year's births and to parities at once.

Rows are the groups 15-19 to 45-49; each but the last gives a point with the next one. Reference:
Moultrie and others (2013), with Booth's standard as Zaba (1981) changed it.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, Mask, following, per_row, ratio
from pandem.methods.averages import mean_among
from pandem.methods.lines import Line, least_squares_among
from pandem.methods.tables import lookup


@dataclass(frozen=True)
class Points:
    """Of cumulated rates (F) or of parities (P). The last group has no point.

    `offset` is what the standard adds to the gompit of an `observed` ratio to give its `y`.
    """

    observed: Array
    standard: Array
    step: Array
    x: Array
    offset: Array
    y: Array
    used: Mask
    curvature: float


@dataclass(frozen=True)
class Gompertz:
    """`share` is the part of all fertility that is reached at 15, 20... 50."""

    line: Line
    curvature: float
    alpha: Array
    beta: Array
    rmse: Array
    births_level: Array
    parity_level: Array
    level: Array
    share: Array
    rates: Array
    total: Array


def gompit(share: Array) -> Array:
    """NaN unless the share is strictly between 0 and 1."""
    return np.asarray(-np.log(-np.log(np.where((share > 0) & (share < 1), share, np.nan))))


def from_gompit(value: Array) -> Array:
    return np.asarray(np.exp(-np.exp(-value)))


def standard(column: str) -> Array:
    """From the group 10-14 on."""
    return np.asarray(lookup("gompertz-zaba-standard", column)[0])


def births_points(rates: Array, source: str, chosen: Mask) -> Points:
    gompits = standard("gompit_shifted" if source == "census" else "gompit_end")
    return _points(5 * rates.cumsum(-1), gompits[1:], chosen)


def parity_points(parity: Array, chosen: Mask) -> Points:
    return _points(parity, gompit(standard("parity")[1:]), chosen)


def _points(observed: Array, gompits: Array, chosen: Mask) -> Points:
    step, shares = following(gompits) - gompits, from_gompit(gompits)
    x = gompits - step / np.expm1(step)
    offset = x - gompit(shares / following(shares))
    y = gompit(ratio(observed, following(observed))) + offset
    curvature = float((step**2 * np.exp(step) / np.expm1(step) ** 2)[:3].mean())
    return Points(observed, gompits, step, x, offset, y, chosen & ~np.isnan(y), curvature)


def fit(births: Points, parities: Points, *, with_parities: bool) -> Gompertz:
    """Without the parities, the births set their own level."""
    series = [births, parities] if with_parities else [births]
    x = np.concatenate([own.x for own in series])
    y = np.concatenate([own.y for own in series], axis=-1)
    used = np.concatenate([own.used for own in series], axis=-1)
    line = least_squares_among(x, y, used)
    curvature = float(np.mean([own.curvature for own in series]))
    beta, alpha = line.slope, line.intercept - curvature * (line.slope - 1) ** 2 / 2

    def reached(gompits: Array) -> Array:
        return from_gompit(per_row(alpha) + per_row(beta) * gompits)

    levels = [ratio(own.observed, reached(own.standard)) for own in (births, parities)]
    level = mean_among(levels[len(series) - 1], series[-1].used)
    share = reached(standard("gompit_end"))
    rates = per_row(level) * np.diff(share) / 5
    residual = y - per_row(line.intercept) - per_row(beta) * x
    return Gompertz(
        line=line,
        curvature=curvature,
        alpha=alpha,
        beta=beta,
        rmse=np.sqrt(mean_among(residual**2, used)),
        births_level=levels[0],
        parity_level=levels[1],
        level=level,
        share=share,
        rates=rates,
        total=5 * rates.sum(-1),
    )
