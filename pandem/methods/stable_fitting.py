"""The model stable population that has a reported proportion under some age.

Reference: Manual X, chapter VII.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array, per_row, previous, ratio
from pandem.methods.coale_demeny import ABRIDGED_AGES, Level
from pandem.methods.model_tables import Model
from pandem.methods.roots import bisect
from pandem.methods.stable import StablePopulation, model_fertility, stable_population, stable_with

SEARCHED_RATES, SEARCHED_LEVELS = (-0.02, 0.06), (1, 25)
OLDEST_BOUND = 80
# The fitted birth rate is that of the 15 years before the census.
YEARS_BACK = 7.5
USUAL_MEAN_AGE = 29


@dataclass(frozen=True)
class Fit:
    """All NaN where no stable population in the searched range has the proportion."""

    level: Array
    table: Abridged
    population: StablePopulation


@dataclass(frozen=True)
class Reproduction:
    """From the women's own stable population. `death_rate` is theirs at ages 25 to 34."""

    women: Fit
    at_usual_age: Array
    death_rate: Array
    gross: Array
    total: Array


def bounds(ages: Array) -> Array:
    """The multiples of 5 at which a group begins, as far as the models have them."""
    return np.compress((ages >= 5) & (ages <= OLDEST_BOUND), ages)


def proportions_under(persons: Array, ages: Array) -> Array:
    """C(x) at the `bounds`."""
    younger = previous(np.cumsum(persons, axis=-1), 0)[..., np.isin(ages, bounds(ages))]
    return ratio(younger, per_row(persons.sum(-1)))


def level_of_l5(model: Model, l5: ArrayLike) -> Level:
    return model.level_of_survival(per_row(l5), 0, np.array([5.0]))


def by_level(model: Model, level: ArrayLike, age: ArrayLike, proportion: Array) -> Fit:
    """Solves for the growth rate. With several ages, they are the last axis of `proportion`."""
    table, is_under = model.table_without_childhood(level), per_row(age) > ABRIDGED_AGES
    population = stable_with(
        lambda own: (own.proportion * is_under).sum(-1),
        proportion,
        table.ages,
        table.lx,
        table.Lx,
        SEARCHED_RATES,
    )
    return Fit(np.asarray(level, dtype=float), table, population)


def by_growth(model: Model, growth_rate: float, age: float, proportion: Array) -> Fit:
    """Solves for the level."""

    def at(level: Array) -> Fit:
        table = model.table_without_childhood(level)
        return Fit(level, table, stable_population(table.ages, table.lx, table.Lx, growth_rate))

    return at(bisect(lambda level: at(level).population.under(age) - proportion, *SEARCHED_LEVELS))


def adjusted_birth_rate(population: StablePopulation, observed_growth: float) -> Array:
    return population.birth_rate * np.exp(YEARS_BACK * (observed_growth - population.growth_rate))


def birth_rates_by_sex(
    birth_rate: Array, women_share: Array, sex_ratio: float
) -> tuple[Array, Array]:
    """The men's and the women's."""
    of_girls = birth_rate / (1 + sex_ratio)
    return ratio(sex_ratio * of_girls, 1 - women_share), ratio(of_girls, women_share)


def reproduction(
    family: str, l5: Array, female_birth_rate: Array, sex_ratio: float, mean_age: float
) -> Reproduction:
    """`l5` is of both sexes."""
    level = level_of_l5(Model(family, "both", sex_ratio), l5).value[..., 0]
    table = Model(family, "female").table_without_childhood(level)
    women = stable_with(
        lambda own: own.birth_rate,
        female_birth_rate,
        table.ages,
        table.lx,
        table.Lx,
        SEARCHED_RATES,
    )
    usual = women.gross_reproduction(model_fertility(USUAL_MEAN_AGE))
    death_rate = table.mx[..., np.isin(table.ages, [25, 30])].mean(-1)
    gross = usual * np.exp((mean_age - USUAL_MEAN_AGE) * (women.growth_rate + death_rate))
    return Reproduction(Fit(level, table, women), usual, death_rate, gross, gross * (1 + sex_ratio))
