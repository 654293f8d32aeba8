"""Stable populations. Reference: Manual X, chapter I, C.

A life table is `ages` (0, 1, 5... with the last row open) and its `lx` and `Lx`, of shape
(..., ages) and in any radix. Rates have the shape (...).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, following, per_row, previous, ratio
from pandem.methods.coale_demeny import at_level
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.roots import bisect
from pandem.methods.tables import lookup

GROWTH_RATES = (-0.05, 0.07)
MEAN_AGES_OF_FERTILITY = (27, 29, 31, 33)
# Coale and Demeny put the open group's mean age at x + 0.92 + 0.6 e(x).
OPEN_GROUP_YEARS, OPEN_GROUP_SHARE = 0.92, 0.6


@dataclass(frozen=True)
class StablePopulation:
    """`Lx` is on a radix of 1, and `weights` are the persons of each group for each birth."""

    ages: Array
    Lx: Array
    mx: Array
    middles: Array
    weights: Array
    proportion: Array
    growth_rate: Array
    birth_rate: Array

    @property
    def death_rate(self) -> Array:
        return self.birth_rate - self.growth_rate

    @property
    def proportion_under(self) -> Array:
        """C(x): below the age at which each row begins."""
        return previous(np.cumsum(self.proportion, axis=-1), 0)

    @property
    def mean_age(self) -> Array:
        return np.asarray((self.proportion * self.middles).sum(-1))

    def under(self, age: float) -> Array:
        """C(x) at the beginning of a group."""
        return np.asarray(self.proportion[..., self.ages < age].sum(-1))

    def deaths_from(self, age: float) -> Array:
        """At that age and over, for each person of the whole population."""
        return np.asarray((self.proportion * self.mx)[..., self.ages >= age].sum(-1))

    def death_rate_from(self, age: float) -> Array:
        return ratio(self.deaths_from(age), 1 - self.under(age))

    def gross_reproduction(self, shares: Array) -> Array:
        """Of a female population whose fertility has those `shares` at FERTILE_AGES."""
        return ratio(5, (shares * self._fertile(self.weights)).sum(-1))

    def survival_to_childbearing(self, shares: Array) -> Array:
        return np.asarray((shares * self._fertile(self.Lx)).sum(-1) / 5)

    def net_reproduction(self, shares: Array) -> Array:
        return self.gross_reproduction(shares) * self.survival_to_childbearing(shares)

    def replacement_fertility(self, shares: Array, sex_ratio: float) -> Array:
        return (1 + sex_ratio) / self.survival_to_childbearing(shares)

    def _fertile(self, by_age: Array) -> Array:
        return by_age[..., np.isin(self.ages, FERTILE_AGES)]


def stable_population(
    ages: Array, lx: Array, Lx: Array, growth_rate: ArrayLike
) -> StablePopulation:
    radix = lx[..., :1]
    lx, Lx = ratio(lx, radix), ratio(Lx, radix)
    in_open_group = OPEN_GROUP_YEARS + OPEN_GROUP_SHARE * ratio(Lx[..., -1:], lx[..., -1:])
    middles = np.where(ages < ages[-1], (ages + following(ages)) / 2, ages + in_open_group)
    weights = Lx * np.exp(-per_row(growth_rate) * middles)
    birth_rate = ratio(1, weights.sum(-1))
    return StablePopulation(
        ages=ages,
        Lx=Lx,
        mx=ratio(lx - following(lx, 0), Lx),
        middles=middles,
        weights=weights,
        proportion=per_row(birth_rate) * weights,
        growth_rate=np.broadcast_to(np.asarray(growth_rate, dtype=float), birth_rate.shape),
        birth_rate=birth_rate,
    )


def stable_with(
    index: Callable[[StablePopulation], Array],
    wanted: Array | float,
    ages: Array,
    lx: Array,
    Lx: Array,
    growth_rates: tuple[float, float] = GROWTH_RATES,
) -> StablePopulation:
    """The one of that life table whose `index` is the wanted one; NaN if no rate in range gives it.

    The index may be the birth rate, the gross reproduction rate, or the proportion under an age.
    """
    rate = bisect(lambda r: index(stable_population(ages, lx, Lx, r)) - wanted, *growth_rates)
    return stable_population(ages, lx, Lx, rate)


def model_fertility(mean_age: ArrayLike) -> Array:
    """Coale and Demeny's shares of total fertility, shape (..., FERTILE_AGES).

    Linear between their four patterns, and NaN outside them.
    """
    patterns = lookup("coale-demeny-fertility", "share").reshape(-1, len(FERTILE_AGES))
    first, second, *_others = MEAN_AGES_OF_FERTILITY
    return at_level(patterns, 1 + np.subtract(mean_age, first) / (second - first))


def children_against_stable(population: Array, growth_rate: Array) -> Array:
    """The first two five-year groups over the next two, grown ten years; above 1 if stable."""
    younger, older = (population[..., rows].sum(-1) for rows in (slice(2), slice(2, 4)))
    return np.asarray(ratio(younger, older) * np.exp(-10 * growth_rate))
