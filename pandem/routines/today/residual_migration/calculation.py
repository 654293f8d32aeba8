"""The data that give no residual, and the residual of the others."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Figure, Finding, check_cells, few_cases, refuse, warn
from pandem.language import _, as_typed
from pandem.methods import migration
from pandem.methods.age_structure import has_bounds
from pandem.methods.arrays import Array, ratio
from pandem.methods.intercensal import Cohorts
from pandem.methods.migration import Residual
from pandem.routines.censuses.two_populations import (
    FEWEST_PERSONS,
    FIRST,
    LONGEST_INTERVAL,
    SECOND,
    groups_split,
    too_few_groups,
)
from pandem.routines.today.census_pair import check_timing, interval
from pandem.routines.today.residual_migration.fields import (
    AGE,
    LIFE_TABLE,
    METHOD,
    NATIONAL,
    OPEN_AGE,
    PERSON_YEARS,
    TABLE_AGE,
    WHOLE_INTERVAL,
    open_age,
    uses_life_table,
)

FEWEST_COHORTS = 3
# Sums of equal L(x) differ in their last bits.
_ABOVE_ONE = 1 + 1e-9


class Result(NamedTuple):
    """Survival is `later` over `earlier`. `migrants` and both rates are by the chosen method."""

    found: Residual
    earlier: Array
    later: Array
    migrants: Array
    rate: Array
    total_rate: Array


def whole_years(data: Data) -> int:
    """Held within its range, which `check` refuses to leave."""
    return int(np.fmin(np.fmax(data[WHOLE_INTERVAL], 1), LONGEST_INTERVAL))


def starts(data: Data) -> Array:
    return migration.cohort_starts(open_age(data), whole_years(data))


def check(data: Data) -> Iterator[Finding]:
    yield from check_timing(data)
    years, cohorts = whole_years(data), starts(data)
    message = _("Debe quedar a menos de un año del intervalo entre los censos.")
    apart = abs(data[WHOLE_INTERVAL] - interval(data)) >= 1
    yield refuse(apart, "out-of-range", message, at=WHOLE_INTERVAL)
    for census in [FIRST, SECOND] if uses_life_table(data) else [FIRST, SECOND, *NATIONAL]:
        yield from check_cells(data, census)
        yield refuse(
            data[census].sum(-1) == 0, "no-people", _("La población suma cero."), at=census
        )
    yield few_cases(data[FIRST].sum(-1), _("personas"), FEWEST_PERSONS)
    too_few = len(cohorts) < FEWEST_COHORTS
    yield too_few_groups(too_few, years, OPEN_AGE if data.has(OPEN_AGE) else AGE)
    if too_few:
        return
    yield groups_split(not has_bounds(data[AGE], *(cohorts + years)), years)
    if uses_life_table(data):
        yield from _check_life_table(data, cohorts, years)
        return
    for own, whole in zip((FIRST, SECOND), NATIONAL, strict=True):
        message = _("La cifra del área es mayor que la de todo el país.")
        yield refuse(data[own] > data[whole], "area-exceeds-country", message, at=own)


def _check_life_table(data: Data, cohorts: Array, years: int) -> Iterator[Finding]:
    if not data.has(LIFE_TABLE):
        message = _("Falta la tabla «{key}».", key=LIFE_TABLE.key)
        yield refuse(True, "missing-table", message, at=LIFE_TABLE)
        return
    ages = data[TABLE_AGE]
    message = _(
        "La tabla de mortalidad debe llegar hasta {needed} y más. Alárguela, o dé a la opción "
        "«{option}» el valor {age}.",
        needed=as_typed(cohorts[-1] + years),
        option=OPEN_AGE.label,
        age=as_typed(ages[-1]),
    )
    is_short = ages[-1] < cohorts[-1] + years
    yield refuse(is_short, "life-table-too-short", message, at=TABLE_AGE)
    message = _(
        "Los grupos de la tabla de mortalidad se repartieron por igual entre sus edades, lo que "
        "falsea la supervivencia de los mayores. Es mejor una tabla por edades simples."
    )
    is_cut = not is_short and not has_bounds(ages, *(cohorts + years))
    yield warn(is_cut, "life-table-split", message, at=PERSON_YEARS)


def check_survival(data: Data, survival: Array) -> Iterator[Finding]:
    at: Figure = PERSON_YEARS if uses_life_table(data) else NATIONAL[1]
    cohorts = starts(data)
    message = _("La cohorte que empieza a esta edad no da una relación de supervivencia positiva.")
    yield refuse(~(survival > 0) | np.isinf(survival), "no-survivors", message, at=at, ages=cohorts)
    if uses_life_table(data):
        message = _("Los años vividos crecen después de esta edad, lo que es imposible.")
        yield refuse(survival > _ABOVE_ONE, "survival-above-one", message, at=at, ages=cohorts)


def compute(data: Data) -> Result:
    cohorts, years = starts(data), whole_years(data)

    def followed(first: Figure, second: Figure) -> Cohorts:
        counts = data[first], data[second]
        return migration.followed(data[AGE], *counts, cohorts, interval(data), years)

    if uses_life_table(data):
        earlier, later = migration.person_years(data[TABLE_AGE], data[PERSON_YEARS], cohorts, years)
    else:
        country = followed(*NATIONAL)
        earlier, later = country.first, country.survivors
    found = migration.residual(followed(FIRST, SECOND), ratio(later, earlier), years)
    migrants = found.migrants[data[METHOD]]
    rate = migration.per_thousand(migrants, found.person_years)
    total_rate = migration.per_thousand(migrants.sum(-1), found.person_years.sum(-1))
    return Result(found, earlier, later, migrants, rate, total_rate)
