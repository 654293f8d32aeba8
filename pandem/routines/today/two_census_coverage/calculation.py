"""The data that the four methods cannot take, and their result."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Figure, Finding, check_cells, refuse
from pandem.language import _, as_typed
from pandem.methods import two_census_coverage as method
from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array, Mask
from pandem.methods.corrected_rates import CorrectedTable
from pandem.methods.two_census_coverage import METHODS, Coverage
from pandem.routines.censuses.two_populations import FIRST, SECOND
from pandem.routines.checks import (
    deaths_exceed_population,
    empty_groups,
    few_deaths,
    no_deaths_in_open_group,
)
from pandem.routines.mortality.registered_deaths.fields import check_ages
from pandem.routines.options import FIT_AGES
from pandem.routines.today.census_pair import CENSUS_DATES, check_timing, has_dates, interval
from pandem.routines.today.two_census_coverage import fields
from pandem.routines.today.two_census_coverage.fields import (
    AGE,
    DEATHS,
    FIRST_AGE,
    FIT,
    LAST_AGE,
    MIGRANTS,
    OPEN_AGE,
    PERIOD,
    YEARLY,
    is_by_year,
    years_needed,
)

FEWEST_POINTS = 5


class Result(NamedTuple):
    """`completeness` and `table` are by the chosen method. Each `q` is 45q15."""

    found: Coverage
    completeness: Array
    table: CorrectedTable
    q_by_method: Array
    q_reported: Array
    q_low: Array
    q_high: Array


def ages_used(data: Data) -> Array:
    ages = data[AGE]
    return np.compress((ages % 5 == 0) & (ages <= max(data[OPEN_AGE], OPEN_AGE.least)), ages)


def chosen_method(data: Data) -> int:
    return METHODS.index(data[fields.METHOD])


def death_columns(data: Data) -> dict[Figure, float]:
    """Each with the part of it that counts."""
    if not is_by_year(data):
        return {DEATHS: 1}
    return {YEARLY[year]: part for year, part in years_needed(data).items()}


def registered_deaths(data: Data) -> Array:
    """By group, in the `years_of_deaths`."""
    columns = death_columns(data) or {DEATHS: 1}
    total = np.sum([part * data[column] for column, part in columns.items()], axis=0)
    return _grouped(data, total)


def years_of_deaths(data: Data) -> float:
    return interval(data) if is_by_year(data) else data[PERIOD]


def _grouped(data: Data, counts: Array) -> Array:
    return regroup(counts, data[AGE], ages_used(data))


def check(data: Data) -> Iterator[Finding]:
    yield from check_timing(data)
    ages = ages_used(data)
    message = _("Debe ser un múltiplo de 5 en que empiece un grupo de la tabla.")
    yield refuse(data[OPEN_AGE] not in ages, "out-of-range", message, at=OPEN_AGE)
    for census in FIRST, SECOND:
        yield from check_cells(data, census)
        yield empty_groups(_grouped(data, data[census]), census, ages)
    if data.has(MIGRANTS):
        yield from check_cells(data, MIGRANTS)
    yield from _check_deaths(data, ages)
    yield from _check_points(data, ages[1:-1])


def _check_deaths(data: Data, ages: Array) -> Iterator[Finding]:
    if is_by_year(data):
        message = _("Sobra esta columna: las defunciones van en una sola, o en una por año.")
        yield refuse(data.has(DEATHS), "extra-column", message, at=DEATHS)
        message = _("Sobra este dato: las defunciones vienen por año.")
        yield refuse(data.has(PERIOD), "extra-option", message, at=PERIOD)
        message = _(
            "Las defunciones por año necesitan las dos fechas, entre {first} y {last}.",
            first=fields.FIRST_YEAR,
            last=fields.LAST_YEAR,
        )
        lacking = not years_needed(data) and (has_dates(data) or not data.has(CENSUS_DATES))
        yield refuse(lacking, "missing-option", message, at=CENSUS_DATES)
    columns = list(death_columns(data))
    for column in columns:
        yield from check_cells(data, column)
    if not columns:
        return
    deaths = registered_deaths(data)
    yield no_deaths_in_open_group(deaths, columns[0], ages)
    population = _grouped(data, np.maximum(data[FIRST], data[SECOND]))
    yield deaths_exceed_population(deaths / years_of_deaths(data), population, columns[0], ages)
    yield few_deaths(deaths)


def _check_points(data: Data, points: Array) -> Iterator[Finding]:
    too_few = _("Este ajuste necesita al menos {fewest} edades.", fewest=FEWEST_POINTS)
    if data.has(FIT_AGES):
        yield check_ages(data, FIT_AGES, points)
        yield refuse(len({*data[FIT_AGES]}) < FEWEST_POINTS, "too-few-points", too_few, at=FIT_AGES)
        return
    for end, other in (FIRST_AGE, LAST_AGE), (LAST_AGE, FIRST_AGE):
        message = _("Falta este dato: las dos edades van juntas, o no va ninguna.")
        yield refuse(data.has(other) and not data.has(end), "missing-option", message, at=end)
        message = _("Debe ser un múltiplo de 5, de 5 a {last}.", last=as_typed(points[-1]))
        yield refuse(data.has(end) and data[end] not in points, "out-of-range", message, at=end)
    short = data[LAST_AGE] - data[FIRST_AGE] < 5 * (FEWEST_POINTS - 1)
    yield refuse(short, "too-few-points", too_few, at=LAST_AGE)


def _points_asked_for(data: Data, ages: Array) -> Mask | None:
    if data.has(FIT_AGES):
        return np.isin(ages, data[FIT_AGES])
    ends = np.array([data[FIRST_AGE], data[LAST_AGE]])
    return method.within(ages, ends) if data.has(FIRST_AGE) else None


def is_automatic(data: Data) -> bool:
    return not (data.has(FIT_AGES) or data.has(FIRST_AGE))


def compute(data: Data) -> Result:
    ages, years = ages_used(data), interval(data)
    first, second = _grouped(data, data[FIRST]), _grouped(data, data[SECOND])
    migrants = _grouped(data, data[MIGRANTS]) if data.has(MIGRANTS) else np.zeros_like(first)
    deaths = registered_deaths(data) / years_of_deaths(data)
    balance = method.balance(ages, first, second, deaths, migrants / years, years)
    fitted = _points_asked_for(data, ages)
    fitted = method.automatic_range(balance, data[FIT]) if fitted is None else fitted
    found = method.coverage(balance, years, fitted, data[FIT], data[fields.OPEN_EXPECTANCY])
    completeness = found.completeness[..., chosen_method(data)]
    others = np.stack([np.ones_like(completeness), found.high, found.low], axis=-1)
    return Result(
        found,
        completeness,
        method.life_table(balance, completeness),
        method.adult_mortality(balance, found.completeness),
        *np.moveaxis(method.adult_mortality(balance, others), -1, 0),
    )
