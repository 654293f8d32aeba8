"""The population's table, what it cannot hold, and each sex's structure."""

import numpy as np

from pandem.forms import Count, Data, OpenAges, Table
from pandem.language import _
from pandem.methods.age_structure import Structure, describe, five_year_ages, is_single_years
from pandem.methods.arrays import Array
from pandem.routines.population.by_sex import SEXES, populations

FEWEST_ROWS = 3


def population_ages(single_years: bool, first_age: float, open_age: float) -> Array:
    ages = np.arange(first_age, open_age + 1, dtype=float)
    return ages if single_years else five_year_ages(ages)


def group_labels(ages: Array) -> list[str]:
    return AGE.labels(ages, between=str(_(" a ")))


def _is_regular(ages: Array) -> bool:
    regular = population_ages(is_single_years(ages), ages[0], ages[-1])
    return len(ages) >= FEWEST_ROWS and np.array_equal(ages, regular)


AGE = OpenAges(
    _is_regular,
    _("Deben ser tres o más edades simples o grupos quinquenales, en orden y sin saltos."),
)
POPULATION = Table("population", [AGE], SEXES)

# The first is the widest: both sexes, or the only one.
Structures = dict[Count, Structure]


def compute(data: Data) -> Structures:
    return {sex: describe(persons, data[AGE]) for sex, persons in populations(data).items()}
