"""Urban proportions by sex and age, carried forward to meet the proportions of all ages.

Persons and proportions have the shape (..., year, sex, age), and totals (..., year, sex).
Reference: PRODEM manual, chapter VII, which does not define the step from one year to the next.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, Mask, per_row, ratio
from pandem.methods.roots import bisect

_WIDEST_LOG_FACTOR = 40


def overall(persons: Array, proportions: Array, by_sex: Mask) -> Array:
    """The proportion of all ages of each sex or, where not `by_sex`, that of both, twice."""
    urban, everyone = (persons * proportions).sum(-1), persons.sum(-1)
    together = per_row(ratio(urban.sum(-1), everyone.sum(-1)))
    return np.where(by_sex[..., None], ratio(urban, everyone), together)


def with_odds_times(proportions: Array, factor: Array) -> Array:
    raised = proportions * per_row(factor)
    return raised / (1 - proportions + raised)


def odds_factor(persons: Array, proportions: Array, wanted: Array, by_sex: Mask) -> Array:
    """For one year. NaN if the groups that stay at 0 or 1 put the total out of reach."""

    def excess(log_factor: Array) -> Array:
        return overall(persons, with_odds_times(proportions, np.exp(log_factor)), by_sex) - wanted

    least, most = (
        overall(persons, own.astype(float), by_sex) for own in (proportions == 1, proportions > 0)
    )
    factor = np.exp(bisect(excess, -_WIDEST_LOG_FACTOR, _WIDEST_LOG_FACTOR))
    is_met = np.abs(overall(persons, proportions, by_sex) - wanted) < 1e-12
    return np.where(is_met, 1, np.where((least < wanted) & (wanted < most), factor, np.nan))


def on_a_line(start: Array, target: Array, share: Array) -> Array:
    """From two totals by sex, to those that lie at each `share` of the way."""
    return np.asarray(start[..., None, :] + (target - start)[..., None, :] * share[:, None])


@dataclass(frozen=True)
class UrbanRural:
    """`factor` multiplied the year before's odds to give the `wanted` total; both are NaN in the
    years whose proportions were given."""

    persons: Array
    wanted: Array
    by_sex: Mask
    factor: Array
    proportions: Array

    @property
    def urban(self) -> Array:
        return self.persons * self.proportions

    @property
    def rural(self) -> Array:
        return self.persons - self.urban

    @property
    def proportion(self) -> Array:
        return ratio(self.urban.sum((-2, -1)), self.persons.sum((-2, -1)))

    @property
    def proportion_by_sex(self) -> Array:
        return ratio(self.urban.sum(-1), self.persons.sum(-1))


def split(persons: Array, given: Array, wanted: Array, by_sex: Mask) -> UrbanRural:
    """`given` has the first years alone. `wanted` and `by_sex` have all, and serve for the rest."""
    known = given.shape[-3]
    proportions, factor = np.empty(persons.shape), np.full(wanted.shape, np.nan)
    proportions[..., :known, :, :] = given
    for year in range(known, persons.shape[-3]):
        before = proportions[..., year - 1, :, :]
        factor[..., year, :] = odds_factor(
            persons[..., year, :, :], before, wanted[..., year, :], by_sex[..., year]
        )
        proportions[..., year, :, :] = with_odds_times(before, factor[..., year, :])
    is_given = np.arange(persons.shape[-3])[:, None] < known
    return UrbanRural(persons, np.where(is_given, np.nan, wanted), by_sex, factor, proportions)
