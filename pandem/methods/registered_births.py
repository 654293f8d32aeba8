"""Registered births, added up by cohort and set against parities. Manual X, chapter II, B.5, B.6.

Yearly figures have the shape (..., years, groups), and the groups begin at 15-19.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, Mask, per_row, previous, ratio
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.growth import growth_rate
from pandem.methods.interpolation import interpolate_known
from pandem.methods.tables import lookup

TABULATED_RATIOS = np.arange(1, 8) / 10


@dataclass(frozen=True)
class MidYear:
    """Each year's `women` grew from those `counted` in a census, `elapsed` years before."""

    counted: Array
    growth_rate: Array
    elapsed: Array
    women: Array


@dataclass(frozen=True)
class Split:
    """`share` of each rate goes to the younger of its two cohorts.

    `own` and `from_below` have the shape (..., periods, cohorts), the latest period first: what a
    cohort had in the group in which it ended the period, and in the one below.
    """

    ratio: Array
    share: Array
    own: Array
    from_below: Array

    @property
    def cumulated(self) -> Array:
        return np.asarray((self.own + self.from_below).sum(-2))


@dataclass(frozen=True)
class Completeness:
    by_cohort: Array
    mean: Array
    factor: Array


def window(survey_date: float, years: int) -> Array:
    """The calendar years up to the new year's eve that is nearest the date."""
    return np.asarray(np.floor(survey_date - 0.5) + np.arange(1.0 - years, 1))


def mid_year_women(years: Array, dates: Array, counted: Array) -> MidYear:
    """From censuses of shape (..., dates, groups). The end intervals' growth goes on past them."""
    middles = years + 0.5
    pair = np.clip(np.searchsorted(dates, middles) - 1, 0, len(dates) - 2)
    first, elapsed = counted[..., pair, :], per_row(middles - dates[pair])
    rate = growth_rate(first, counted[..., pair + 1, :], per_row(np.diff(dates)[pair]))
    return MidYear(first, rate, elapsed, first * np.exp(rate * elapsed))


def fill_years(wanted: Array, years: Array, rates: Array) -> Array:
    """Linear between the years that have a rate; the first stands for all those before it."""
    return interpolate_known(wanted, years, rates.swapaxes(-2, -1), hold_last=False).swapaxes(
        -2, -1
    )


def separation_factors(early_ratio: Array, groups: int) -> Array:
    """Cuadro 20, at each year's f(15-19)/f(20-24). With no births at 20-24, at its highest."""
    table = lookup("cohort-separation-factors", "factor").reshape(-1, 5, len(TABULATED_RATIOS))
    by_year = table[np.minimum(np.arange(groups), len(table) - 1)]
    by_year = by_year[:, np.arange(early_ratio.shape[-1]) % 5]
    held = np.nan_to_num(early_ratio, nan=TABULATED_RATIOS[-1])
    units = np.eye(len(TABULATED_RATIOS))
    weights = np.stack([np.interp(held, TABULATED_RATIOS, unit) for unit in units], axis=-1)
    return np.asarray(np.einsum("...yr,gyr->...yg", weights, by_year))


def older(by_group: Array, steps: int, cohorts: int) -> Array:
    """Each group's figure in the place of the cohort that is `steps` groups older; else 0."""
    for _step in range(steps):
        by_group = previous(by_group, 0)
    return by_group[..., :cohorts]


def split(rates: Array, cohorts: int) -> Split:
    """`rates` cover whole five-year periods, the oldest year first."""
    early_ratio = ratio(rates[..., 0], rates[..., 1])
    share = separation_factors(early_ratio, rates.shape[-1])

    def by_period(parts: Array, steps: int) -> Array:
        sums = parts.reshape(*parts.shape[:-2], -1, 5, parts.shape[-1]).sum(-2)
        periods = range(sums.shape[-2])
        return np.stack([older(sums[..., -1 - k, :], k + steps, cohorts) for k in periods], -2)

    own, from_below = by_period(share * rates, 0), by_period((1 - share) * rates, 1)
    return Split(early_ratio, share, own, from_below)


def completeness(registered: Array, reported: Array, averaged: Mask) -> Completeness:
    """Children per woman by cohort, as they were `registered` and as censuses `reported` them."""
    by_cohort = registered / np.where(reported == 0, np.nan, reported)
    mean = by_cohort[..., averaged].mean(-1)
    return Completeness(by_cohort, mean, ratio(1, mean))


def total_fertility(rates: Array) -> Array:
    """NaN unless all seven groups are there."""
    return np.asarray(rates.sum(-1) * (5 if rates.shape[-1] == len(FERTILE_AGES) else np.nan))
