"""Cohorts followed from one census to the next, `years` later, and the same in a model table.

`ages` are those of five-year groups from 0, the last one open. Reference: Manual X, chapter IX, B.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, following, per_row, ratio, sum_from
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.growth import growth_rate
from pandem.methods.interpolation import interpolate_within
from pandem.methods.tables import lookup


@dataclass(frozen=True)
class Cohorts:
    """By `ages` at the first census; the last cohort is open.

    `first` is that census as `counted`, times the `adjustment` that moves it to a whole number of
    years before the second. All but `ages` and `survival` are NaN if only the ratios are known.
    """

    ages: Array
    counted: Array
    first: Array
    survivors: Array
    survival: Array
    total_1: Array
    total_2: Array
    growth_rate: Array
    adjustment: Array


def cohort_ages(ages: Array, years: int) -> Array:
    """Those that are in closed groups at the second census, and then all the rest as one."""
    return np.compress(ages + years <= ages[-1], ages)


def survivors_of(second: Array, ages: Array, years: int) -> Array:
    """The second census by `cohort_ages`. A group that two cohorts share is split evenly."""
    return shared_evenly(second, ages, cohort_ages(ages, years) + years)


def shared_evenly(counts: Array, ages: Array, starts: Array) -> Array:
    """In groups that begin at `starts`, the last one open, splitting any row that they cut."""
    above = interpolate_within(starts, ages, sum_from(counts))
    return above - following(above, 0)


def from_single_years(second: Array, ages: Array, years: int) -> tuple[Array, Array]:
    """The cohorts among `ages`, and their survivors in a census by single years from 0."""
    own = np.compress(ages + years < second.shape[-1], ages)
    return own, np.add.reduceat(second, own.astype(int) + years, axis=-1)


def follow(
    ages: Array, counted: Array, survivors: Array, total_2: ArrayLike, interval: float, years: int
) -> Cohorts:
    """`counted` and `survivors` are by cohort. `total_2` may be NaN if `interval` is `years`."""
    total_1 = counted.sum(-1)
    rate = growth_rate(total_1, total_2, interval)
    adjustment = np.ones_like(rate) if interval == years else np.exp(rate * (interval - years))
    first = counted * per_row(adjustment)
    total = np.broadcast_to(np.asarray(total_2, dtype=float), np.shape(total_1))
    survival = ratio(survivors, first)
    return Cohorts(ages, counted, first, survivors, survival, total_1, total, rate, adjustment)


def from_ratios(ages: Array, survival: Array) -> Cohorts:
    by_row, once = survival * np.nan, survival[..., 0] * np.nan
    return Cohorts(ages, by_row, by_row, by_row, survival, once, once, once, once)


def model_survival(lx: Array, Lx: Array, ages: Array, years: int) -> Array:
    """The cohorts' ratios in tables of shape (..., ABRIDGED_AGES); NaN for those that pass 80."""
    start, end = _model_groups(lx, Lx, ages[:-1], 0), _model_groups(lx, Lx, ages[:-1], years)
    above = interpolate_within(ages[-1] + np.array([0, years]), ABRIDGED_AGES, sum_from(Lx))
    return np.concatenate([ratio(end, start), ratio(above[..., 1:], above[..., :1])], axis=-1)


def _model_groups(lx: Array, Lx: Array, ages: Array, years: int) -> Array:
    """5L(x + years). One that straddles two groups comes from a parabola through three l(x)."""
    shift = years % 5
    start = ages + years - shift
    if not shift:
        Tx = sum_from(Lx)
        at_start, at_end = (interpolate_within(start + n, ABRIDGED_AGES, Tx) for n in (0, 5))
        return at_start - at_end
    weights = lookup("intercensal-shifted-groups", "a b c")[:, shift]
    parts = [
        w * interpolate_within(start + 5 * n, ABRIDGED_AGES, lx) for n, w in enumerate(weights)
    ]
    return np.asarray(np.sum(parts, axis=0))
