"""Preston and Coale's method: the stable population that the registered deaths imply.

`ages` are those of five-year groups, the last one open. Reference: Manual X, chapter V, B.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, Mask, following, per_row, ratio, sum_from
from pandem.methods.averages import half_means
from pandem.methods.roots import bisect
from pandem.methods.tables import lookup

GROWTH_RANGE = (-0.02, 0.06)
OLDEST_OPEN_AGE = 85
# By e(10): how much more the ratios of ages 20-39 gain than those of 40-59, for each unit of r.
_SLOPE_DIVISORS = {45: 12.7, 55: 14.5, 65: 18.4}
_GRID, _ZOOMS = 16, 7


@dataclass(frozen=True)
class Reconstruction:
    """The population that the deaths give. What is by group is NaN in the open one."""

    growth_rate: Array
    deaths_from_45: Array
    deaths_from_10: Array
    deaths_ratio: Array
    coefficients: Array
    z: Array
    at_age: Array
    estimated: Array
    ratio: Array
    estimated_to_open: Array
    reported_to_open: Array
    cumulated_ratio: Array


def reconstruct(
    ages: Array, population: Array, deaths: Array, family: str, growth_rate: ArrayLike
) -> Reconstruction:
    """`deaths` are those of a year, and the open age is from 45 to 85."""
    rate = np.broadcast_to(np.asarray(growth_rate, dtype=float), deaths.shape[:-1])
    from_45, from_10 = deaths[..., ages >= 45].sum(-1), deaths[..., ages >= 10].sum(-1)
    deaths_ratio = ratio(from_45, from_10)
    keys = {"family": family, "open_age": f"{ages[-1]:g}"}
    a, b, c = coefficients = lookup("preston-coale-open-interval", "a b c", **keys)[:, 0]
    z = a + b * rate + c * np.exp(deaths_ratio)

    is_open = ages == ages[-1]
    age_at_death = ages + np.where(is_open, per_row(z), 2.5)
    at_age = sum_from(deaths * np.exp(per_row(rate) * age_at_death)) / np.exp(per_row(rate) * ages)
    estimated = 2.5 * (at_age + following(at_age))
    estimated_to_open, reported_to_open = (
        np.where(is_open, np.nan, sum_from(np.where(is_open, 0, persons)))
        for persons in (estimated, population)
    )
    return Reconstruction(
        growth_rate=rate,
        deaths_from_45=from_45,
        deaths_from_10=from_10,
        deaths_ratio=deaths_ratio,
        coefficients=coefficients,
        z=z,
        at_age=at_age,
        estimated=estimated,
        ratio=ratio(estimated, population),
        estimated_to_open=estimated_to_open,
        reported_to_open=reported_to_open,
        cumulated_ratio=ratio(estimated_to_open, reported_to_open),
    )


def deviations(ratios: Array) -> Array:
    """The sum of their distances from their mean."""
    return np.asarray(np.abs(ratios - per_row(ratios.mean(-1))).sum(-1))


def level_growth_rate(ratios_at: Callable[[Array], Array], criterion: str) -> Array:
    """The rate that makes the ratios level, by equal `halves` or by the least `deviations`.

    NaN if it is not inside GROWTH_RANGE.
    """
    if criterion == "halves":
        return bisect(lambda rate: np.subtract(*half_means(ratios_at(rate))), *GROWTH_RANGE)
    return _lowest(lambda rate: deviations(ratios_at(rate)), *GROWTH_RANGE)


def _lowest(function: Callable[[Array], Array], least: float, most: float) -> Array:
    """By ever finer grids, since a sum of absolute values has corners, and may have two dips."""
    best, reach = np.asarray((least + most) / 2), (most - least) / 2
    for _zoom in range(_ZOOMS):
        offsets = np.linspace(-reach, reach, _GRID + 1)
        heights = np.array([function(np.clip(best + each, least, most)) for each in offsets])
        best = np.clip(best + offsets[heights.argmin(0)], least, most)
        reach *= 2 / _GRID
    return np.where((best > least + reach) & (best < most - reach), best, np.nan)


@dataclass(frozen=True)
class Revision:
    """The mean ratios of ages 20-39 and 40-59, and the growth rate that their gap points to."""

    younger: Array
    older: Array
    divisor: Array
    growth_rate: Array


def revise_growth_rate(ages: Array, found: Reconstruction, e10: Array) -> Revision:
    """The book's rule of thumb, for an open age of 60 or more."""
    younger, older = half_means(found.ratio[..., (ages >= 20) & (ages < 60)])
    divisor = np.asarray(np.interp(e10, list(_SLOPE_DIVISORS), list(_SLOPE_DIVISORS.values())))
    return Revision(younger, older, divisor, found.growth_rate + (older - younger) / divisor)


def completeness(found: Reconstruction, averaged: Mask, average: str) -> Array:
    """The `median` or the `mean` of the cumulated ratios of some closed groups."""
    ratios = found.cumulated_ratio[..., averaged]
    return np.asarray(np.median(ratios, axis=-1) if average == "median" else ratios.mean(-1))
