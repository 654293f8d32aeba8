"""Coale and McNeil's schedule of first marriages. Reference: Manual X, chapter I, section D."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, per_row, ratio

STANDARD_MEAN = 11.37
GROUP_AGES = np.arange(10.0, 55.0, 5.0)
EXACT_AGES = np.arange(10.0, 51.0)


@dataclass(frozen=True)
class Nuptiality:
    """`ever_married` is at `EXACT_AGES`, and `standard` the same before it is scaled by theta.

    `at_mid_years` has shape (..., groups, 5), and `by_group` is its mean in each of `GROUP_AGES`.
    """

    earliest: float
    scale: Array
    ever_marrying: Array
    mean_age: Array
    median_age: Array
    standard_years: Array
    standard: Array
    ever_married: Array
    at_mid_years: Array
    by_group: Array


def scale_for(mean_age: ArrayLike, earliest: float) -> Array:
    return ratio(np.subtract(mean_age, earliest), STANDARD_MEAN)


@cache
def _standard() -> tuple[Array, Array]:
    """The density's integral, which has no closed form, to within 2e-7. It ends at 0.999."""
    years, step = np.linspace(0, 120, 24_001, retstep=True)
    density = 0.1946 * np.exp(-0.174 * (years - 6.06) - np.exp(-0.288 * (years - 6.06)))
    return years, np.append(0, np.cumsum(density[1:] + density[:-1]) * step / 2)


def schedule(earliest: float, scale: ArrayLike, ever_marrying: ArrayLike) -> Nuptiality:
    """The model with those a0, gamma and theta. It is NaN unless the scale is positive."""
    scale, ever_marrying = np.asarray(scale, dtype=float), np.asarray(ever_marrying, dtype=float)
    years, married = _standard()

    def at(ages: Array) -> tuple[Array, Array, Array]:
        standard_years = ratio(ages - earliest, per_row(scale))
        standard = np.interp(standard_years, years, married)
        return standard_years, standard, per_row(ever_marrying) * standard

    mid_years = at(np.arange(10.5, 55))[-1]
    mid_years = mid_years.reshape(*mid_years.shape[:-1], len(GROUP_AGES), 5)
    return Nuptiality(
        earliest,
        scale,
        ever_marrying,
        earliest + STANDARD_MEAN * scale,
        earliest + np.interp(married[-1] / 2, married, years) * scale,
        *at(EXACT_AGES),
        mid_years,
        mid_years.mean(-1),
    )
