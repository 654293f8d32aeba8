"""Birth rates from the children of a census, taken back to their births.

`ages` are those of five-year groups from 0. Reference: Manual X, chapter VIII, B.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.averages import known_mean, known_median
from pandem.methods.coale_demeny import (
    ABRIDGED_AGES,
    Level,
    abridged,
    at_level,
    find_level,
    survivors,
)


@dataclass(frozen=True)
class Births:
    """Yearly `births`, and the `population` at the middle of each group's five years."""

    births: Array
    population: Array

    @property
    def rate(self) -> Array:
        return ratio(self.births, self.population)

    def __add__(self, other: "Births") -> "Births":
        return Births(self.births + other.births, self.population + other.population)


@dataclass(frozen=True)
class Overlap:
    """`rates` has the shape (..., censuses, periods). `dates` are the middles of the periods."""

    dates: Array
    rates: Array
    mean: Array
    median: Array

    @property
    def count(self) -> Array:
        return np.asarray(np.isfinite(self.rates).sum(-2), dtype=float)

    @property
    def spread(self) -> Array:
        """The highest estimate of a period over the lowest, less 1."""
        return ratio(np.fmax.reduce(self.rates, -2), np.fmin.reduce(self.rates, -2)) - 1


def level_of_l2(l2: float, family: str) -> Level:
    return find_level(np.array([l2]), survivors(family, "both", [2]))


def years_lived(family: str, sex: str, level: ArrayLike, ages: Array) -> Array:
    """The model's 5Lx on a radix of 1."""
    by_level = regroup(abridged(family, sex)[1], ABRIDGED_AGES, np.append(ages, ages[-1] + 5))
    return at_level(by_level[:, :-1], level)


def reverse(ages: Array, children: Array, Lx: Array, total: ArrayLike, growth: ArrayLike) -> Births:
    return Births(ratio(children, Lx), per_row(total) * np.exp(-per_row(growth) * (ages + 2.5)))


def periods_after(date: float, others: Array) -> Array:
    """How many five-year periods later each of the other censuses is, to the nearest."""
    return np.floor((others - date) / 5 + 0.5)


def overlap(date: float, own: Array, other_dates: Array, others: Array) -> Overlap:
    """Lines up the rates by group of one census, and of `others`, shape (..., censuses, groups)."""
    series = [own, *np.moveaxis(others, -2, 0)]
    shifts = [0, *periods_after(date, other_dates)]
    places = [np.arange(one.shape[-1]) - shift for one, shift in zip(series, shifts, strict=True)]
    periods = np.unique(np.concatenate(places))
    rates = np.full((*own.shape[:-1], len(series), len(periods)), np.nan)
    for census, (one, place) in enumerate(zip(series, places, strict=True)):
        rates[..., census, np.searchsorted(periods, place)] = one
    by_period = np.swapaxes(rates, -1, -2)
    return Overlap(date - 2.5 - 5 * periods, rates, known_mean(by_period), known_median(by_period))
