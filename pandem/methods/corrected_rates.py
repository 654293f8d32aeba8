"""The adult life table of registered death rates, once a factor has made up for omission."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.abridged import survivors_from
from pandem.methods.arrays import Array, following, per_row, ratio, sum_from
from pandem.methods.interpolation import interpolate_within
from pandem.methods.life_table import probability_from_rate

FIRST_AGE = 10


@dataclass(frozen=True)
class CorrectedTable:
    """By five-year group from a first age, where l(x) is 1. The last row is open."""

    ages: Array
    population: Array
    deaths: Array
    factor: Array
    reported_rate: Array
    adjusted_rate: Array
    qx: Array
    lx: Array
    Lx: Array
    Tx: Array
    ex: Array

    def survival(self, start: float, end: float) -> Array:
        """l(`end`)/l(`start`); NaN past the open age."""
        lx = interpolate_within(np.array([start, end]), self.ages, self.lx)
        return ratio(lx[..., 1], lx[..., 0])


def corrected_table(
    ages: Array, population: Array, deaths: Array, factor: Array, first_age: float = FIRST_AGE
) -> CorrectedTable:
    """`deaths` are those of a year. Reference: Manual X, chapter V, B.3, step 5."""
    adult = ages >= first_age
    ages, population, deaths = ages[adult], population[..., adult], deaths[..., adult]
    reported = ratio(deaths, population)
    adjusted = reported * per_row(factor)
    is_open = ages == ages[-1]
    qx = np.where(is_open, 1, np.minimum(probability_from_rate(adjusted, 5, 2.5), 1))
    lx = survivors_from(qx)
    Lx = np.where(is_open, ratio(lx, adjusted), 2.5 * (lx + following(lx)))
    Tx = sum_from(Lx)
    return CorrectedTable(
        ages, population, deaths, factor, reported, adjusted, qx, lx, Lx, Tx, ratio(Tx, lx)
    )


def at_deaths_date(completeness: Array, growth_rate: Array, years_after_census: float) -> Array:
    """Against the population that there was when the deaths took place."""
    return np.asarray(completeness * np.exp(-growth_rate * years_after_census))
