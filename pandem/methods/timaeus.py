"""Adult mortality from orphanhood by Timæus's regressions, in a one-parameter logit model.

Reference: Timæus (1992); Moultrie and others (2013), Tools for Demographic Estimation.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.abridged import Abridged
from pandem.methods.adult_mortality import GESTATION, Survival, TimeLocation, tabulated
from pandem.methods.arrays import Array, following, per_row, positive, previous, ratio
from pandem.methods.logits import custom_standard, logit_table
from pandem.methods.tables import lookup

RESPONDENT_AGES = np.arange(5.0, 50.0, 5.0)
ESTIMATED_AGES = {"mother": RESPONDENT_AGES, "father": RESPONDENT_AGES[1:-2]}
STANDARD_AGES = np.arange(15.0, 80.0, 5.0)
SEXES = {"mother": "female", "father": "male"}
BASE_AGES = {"mother": 25, "father": 35}
LIMIT_AGE = 80


@dataclass(frozen=True)
class Orphanhood:
    """`survival.estimate` is NaN unless it is strictly between 0 and 1; `regression` is as it came.

    `odds_ratio` is that of dying before any age, to the standard's.
    """

    survival: Survival
    next_alive: Array
    regression: Array
    standard: Array
    odds_ratio: Array

    def standard_odds(self, ages: ArrayLike) -> Array:
        return _odds(self.standard, np.asarray(ages))

    @property
    def alpha(self) -> Array:
        return np.log(self.odds_ratio) / 2

    def surviving(self, start: float, end: float) -> Array:
        """l(`end`)/l(`start`) in each group's table."""
        first, last = (self.odds_ratio * self.standard_odds([age]) for age in (start, end))
        return (1 + first) / (1 + last)

    @property
    def q15_60(self) -> Array:
        return 1 - self.surviving(15, 60)

    def tables(self) -> Abridged:
        """Of one population, by group. Past age 75 the standard follows Brass's general one."""
        return logit_table(self.alpha, 1, custom_standard(STANDARD_AGES, self.standard))


def timaeus(
    parent: str, groups: Array, proportion_alive: Array, mean_age: ArrayLike, standard: Array
) -> Orphanhood:
    """A row for each of `groups` that has coefficients.

    Args:
        proportion_alive: at RESPONDENT_AGES, with NaN where it is not known.
        standard: l(x) at STANDARD_AGES.
    """
    table = lookup("orphanhood-timaeus", "n a b c d", parent=parent)
    table, ends = table[:, np.isin(table[0], groups + 5)], RESPONDENT_AGES + 5
    alive, (n, a, b, c, d) = tabulated(ends, proportion_alive, table)
    next_alive = tabulated(ends, following(proportion_alive), table)[0]
    base, age = BASE_AGES[parent], per_row(mean_age)
    regression = a + b * age + c * alive
    if parent == "mother":
        time = _time_location(n - 2.5, alive, age)
    else:
        regression = regression + d * next_alive
        time = _time_location(n + GESTATION, np.sqrt(alive * next_alive), age - GESTATION)
    p = np.where((regression > 0) & (regression < 1), regression, np.nan)
    odds_ratio = ratio(1 - p, p * _odds(standard, base + n) - _odds(standard, np.array([base])))
    survival = Survival(SEXES[parent], n - 5, n, base, base + n, alive, p, (a, b, c, d), time)
    return Orphanhood(survival, next_alive, regression, standard, odds_ratio)


def _odds(standard: Array, ages: Array) -> Array:
    lx = standard[..., np.searchsorted(STANDARD_AGES, ages)]
    return ratio(1 - lx, lx)


def _time_location(exposure: Array, alive: Array, starting_age: Array) -> TimeLocation:
    """At the oldest ages the formula turns back, and those groups are left without a date."""
    ageing = -np.log(positive(1 - exposure / (LIMIT_AGE - starting_age))) / 3
    correction = np.log(positive(alive)) / 3 + ageing
    years = exposure / 2 * (1 - correction)
    furthest = np.fmax.accumulate(previous(years, first=0), axis=-1)
    in_order = np.where(years > furthest, years, np.nan)
    return TimeLocation(exposure, alive, starting_age, ageing, correction, in_order)
