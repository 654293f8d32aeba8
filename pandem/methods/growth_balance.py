"""Brass's growth balance: how complete the registered deaths of a stable population are."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods import lines
from pandem.methods.arrays import Array, Mask, per_row, previous, ratio, sum_from

# From childhood or past the ages of most migration, up to where ages are misstated or to the end.
SPANS = [(first, last) for first in (5, 15, 30) for last in (55, 65, np.inf)]


@dataclass(frozen=True)
class GrowthBalance:
    """`factor`, `completeness` and `growth_rate` are NaN unless the line rises."""

    population: Array
    deaths: Array
    population_over: Array
    deaths_over: Array
    population_at: Array
    birth_rate: Array
    death_rate: Array
    partial_growth_rate: Array
    line: lines.Line
    factor: Array
    completeness: Array
    growth_rate: Array


def prorate(known: Array, unknown: ArrayLike) -> Array:
    """Spreads those of unknown age over the groups, in proportion."""
    return known * per_row(1 + ratio(unknown, known.sum(-1)))


def growth_balance(population: Array, deaths: Array, fitted: Mask, fit: str) -> GrowthBalance:
    """The points of b(x+) = r + K d(x+), and their line.

    Args:
        population: by five-year group from age 0 or 5, the last one open; shape (..., groups).
        deaths: in one year, by the same groups.
        fitted: the groups whose points the line goes through.
        fit: a key of `lines.FITS`.

    Reference: Manual X, chapter V.
    """
    population_over, deaths_over = sum_from(population), sum_from(deaths)
    population_at = (previous(population) + population) / 10
    birth_rate = ratio(population_at, population_over)
    death_rate = np.where(np.isnan(birth_rate), np.nan, ratio(deaths_over, population_over))
    line = lines.FITS[fit](death_rate[..., fitted], birth_rate[..., fitted])
    rises = line.slope > 0
    return GrowthBalance(
        population=population,
        deaths=deaths,
        population_over=population_over,
        deaths_over=deaths_over,
        population_at=population_at,
        birth_rate=birth_rate,
        death_rate=death_rate,
        partial_growth_rate=birth_rate - death_rate,
        line=line,
        factor=np.where(rises, line.slope, np.nan),
        completeness=ratio(1, line.slope),
        growth_rate=np.where(rises, line.intercept, np.nan),
    )


def completeness_range(result: GrowthBalance, ages: Array) -> tuple[Array, Array]:
    """The least and the most completeness over every fit, and every span of `SPANS`.

    A span is cut to the groups that have a point, and needs four. NaN if no line rises.
    """
    has_point = (ages > ages[0]) & (ages < ages[-1])
    spans = {tuple(has_point & (ages >= first) & (ages <= last)) for first, last in SPANS}
    slopes = [
        fit(result.death_rate[..., list(span)], result.birth_rate[..., list(span)]).slope
        for span in spans
        if sum(span) >= 4
        for fit in lines.FITS.values()
    ]
    found = np.array([result.completeness, *(ratio(1, slope) for slope in slopes)])
    return np.fmin.reduce(found), np.fmax.reduce(found)
