"""The population's table, what it cannot hold, and each sex's structure."""

from collections.abc import Callable, Iterator

import numpy as np

from pandem.forms import Count, Data, Finding, OpenAges, Table, check_cells, refuse, warn
from pandem.language import _
from pandem.methods.age_structure import Structure, describe, five_year_ages, is_single_years
from pandem.methods.arrays import Array

FEWEST_ROWS = 3
SUM_TOLERANCE = 0.001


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
BOTH = Count("both", _("Ambos sexos"), optional=True)
MALE = Count("male", _("Hombres"), optional=True)
FEMALE = Count("female", _("Mujeres"), optional=True)
SEXES = (BOTH, MALE, FEMALE)
POPULATION = Table("population", [AGE], SEXES)

# The first is the widest: both sexes, or the only one.
Structures = dict[Count, Structure]

NO_POPULATION = _("Hace falta al menos una población: ambos sexos, hombres o mujeres.")


def check(data: Data) -> Iterator[Finding]:
    given = [sex for sex in SEXES if data.has(sex)]
    yield refuse(not given, "missing-column", NO_POPULATION, at=BOTH)
    for sex in given:
        yield from check_cells(data, sex)
        yield refuse(data[sex].sum(-1) == 0, "no-people", _("La población suma cero."), at=sex)
    if len(given) < 2 or BOTH not in given:
        return
    for sex in MALE, FEMALE:
        message = _("La cifra es mayor que la de ambos sexos.")
        yield refuse(data[sex] > data[BOTH], "sex-exceeds-both", message, at=sex)
    apart = np.abs(data[MALE] + data[FEMALE] - data[BOTH]) > SUM_TOLERANCE * data[BOTH]
    message = _("Hombres y mujeres no suman esta cifra; cada columna se usa como se entregó.")
    yield warn(apart, "sexes-do-not-add-up", message, at=BOTH)


def populations(data: Data) -> dict[Count, Array]:
    """Each sex that is given, or that follows from the other two."""
    derived: dict[Count, Callable[[], Array]] = {
        BOTH: lambda: data[MALE] + data[FEMALE],
        MALE: lambda: data[BOTH] - data[FEMALE],
        FEMALE: lambda: data[BOTH] - data[MALE],
    }
    all_known = sum(map(data.has, SEXES)) >= 2
    return {
        sex: data[sex] if data.has(sex) else derived[sex]()
        for sex in SEXES
        if all_known or data.has(sex)
    }


def compute(data: Data) -> Structures:
    return {sex: describe(persons, data[AGE]) for sex, persons in populations(data).items()}
