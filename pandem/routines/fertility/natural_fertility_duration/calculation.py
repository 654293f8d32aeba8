"""The data of the P/P* method, their checks and their result."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Choice,
    Count,
    Data,
    Figure,
    Finding,
    Groups,
    Number,
    Origin,
    Proportion,
    SomeAges,
    Table,
    check_cells,
    few_cases,
    refuse,
    unused,
    warn,
)
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.marital_fertility import (
    NATURAL_DURATIONS,
    OLDEST_MEAN_AGE,
    YOUNGEST_MEAN_AGE,
    NaturalParities,
    NaturalRates,
    natural_parities,
    natural_rates,
)
from pandem.methods.nuptiality import FirstMarriage, hajnal
from pandem.routines.annexes.hajnal import ages_needed, check_counts, single_at_50_option
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility import factor
from pandem.routines.fertility.durations import AVERAGED, POPULATION, women_and_children

EARLIEST = Choice(
    "earliest_marriage_age",
    _("Edad a la que empiezan las uniones"),
    {age: _("{age} años", age=age) for age in range(12, 16)},
    required=True,
)
MEAN_AGE = Number(
    "mean_age_at_marriage",
    _("Edad media a la primera unión"),
    least=YOUNGEST_MEAN_AGE,
    most=OLDEST_MEAN_AGE,
    optional=True,
)
SINGLE_AT_50 = single_at_50_option(extra=False, applies=lambda data: not data.has(MEAN_AGE))

DURATION = SomeAges(NATURAL_DURATIONS, duration=True)
WOMEN, CHILDREN = women_and_children(optional=True)
DURATIONS = Table("durations", [DURATION], [WOMEN, CHILDREN])

_STATUS = Origin.MARITAL_STATUS
_IN_UNION = r"\b(casadas|unidas|en union|(?<!ever )married|in union)\b"
AGE = Groups(np.arange(10.0, 55.0, 5.0), start_by=15, reach=45, usual=45, more=True)
ALL_WOMEN = Count("women", _("Mujeres"), optional=True)
SINGLE = Count(
    "single",
    _("Solteras"),
    optional=True,
    origin=_STATUS,
    heads=r"(?<!no )(?<!nao )\bsoltei?ras\b|\bsingle\b|never married",
)
MARRIED = Count(
    "married",
    _("Actualmente unidas"),
    optional=True,
    origin=_STATUS,
    heads=rf"^(?!.*\b(vez|nunca|hij|child)).*{_IN_UNION}",
)
PROPORTION_MARRIED = Proportion(
    "proportion_married",
    _("Proporción unida"),
    optional=True,
    origin=_STATUS,
    heads=rf"^(?!.*\b(vez|nunca))propor.*{_IN_UNION}",
)
AGES = Table("ages", [AGE], [ALL_WOMEN, SINGLE, MARRIED, PROPORTION_MARRIED])

# What rounding a proportion to two places can add.
_ROUNDING = 0.005


class Natural(NamedTuple):
    """`marriage` is None when the mean age was given. `married` is a share of the women."""

    marriage: FirstMarriage | None
    mean_age: Array
    parities: NaturalParities
    factor: factor.Factor
    married: Array
    rates: NaturalRates


def fertile_ages(data: Data) -> Array:
    return ages_needed(data[AGE], "45-49")


def single_ages(data: Data) -> Array:
    return ages_needed(data[AGE], data[SINGLE_AT_50])


def needs_row_50(data: Data) -> bool:
    return not data.has(MEAN_AGE) and data[SINGLE_AT_50] == "average"


def married_column(data: Data) -> Figure:
    return PROPORTION_MARRIED if data.has(PROPORTION_MARRIED) else MARRIED


def _parity(data: Data) -> Array:
    return ratio(data.at(CHILDREN, NATURAL_DURATIONS), data.at(WOMEN, NATURAL_DURATIONS))


def _share_married(data: Data) -> Array:
    ages = fertile_ages(data)
    if data.has(PROPORTION_MARRIED):
        return data.at(PROPORTION_MARRIED, ages)
    return ratio(data.at(MARRIED, ages), data.at(ALL_WOMEN, ages))


def check(data: Data) -> Iterator[Finding]:
    for column in WOMEN, CHILDREN:
        yield from check_cells(data, column, NATURAL_DURATIONS)
    yield current.no_women(data, WOMEN, NATURAL_DURATIONS)
    yield current.impossible_parity(_parity(data), CHILDREN, NATURAL_DURATIONS)
    yield from factor.check_groups(data, AVERAGED, NATURAL_DURATIONS)
    yield few_cases(data.at(WOMEN, NATURAL_DURATIONS).sum(-1), _("mujeres unidas"))
    ages = fertile_ages(data)
    yield current.no_women(data, ALL_WOMEN, ages)
    if data.has(MEAN_AGE):
        yield from check_cells(data, ALL_WOMEN, ages)
        yield from unused(data, SINGLE_AT_50)
    else:
        message = _("El promedio necesita el grupo 50-54: añádalo, o elija la del grupo 45-49.")
        lacking = needs_row_50(data) and data.has(AGE) and 50 not in data[AGE]
        yield refuse(lacking, "no-row-50", message, at=SINGLE_AT_50)
        yield from check_counts(data, SINGLE, ALL_WOMEN, single_ages(data))
    yield from _check_married(data, ages)
    yield current.population_too_small(data, POPULATION, data.at(ALL_WOMEN, ages[ages >= 15]))


def _check_married(data: Data, ages: Array) -> Iterator[Finding]:
    column, married = married_column(data), _share_married(data)
    yield from check_cells(data, column, ages)
    message = _("Hay más mujeres unidas que mujeres.")
    yield refuse(married > 1, "married-exceed-women", message, at=column, ages=ages)
    yield refuse(
        married.sum(-1) == 0, "nobody-in-union", _("No hay ninguna mujer unida."), at=column
    )
    single = ratio(data.at(SINGLE, ages), data.at(ALL_WOMEN, ages))
    message = _("Las unidas y las solteras suman más que el total de mujeres.")
    yield warn(
        married + single > 1 + _ROUNDING, "statuses-exceed-women", message, at=column, ages=ages
    )


def compute(data: Data) -> Natural:
    marriage, mean_age = None, np.full(data.areas, data[MEAN_AGE], dtype=float)
    if not data.has(MEAN_AGE):
        ages = single_ages(data)
        single = ratio(data.at(SINGLE, ages), data.at(ALL_WOMEN, ages))
        marriage = hajnal(single, ages[0], data[SINGLE_AT_50])
        mean_age = marriage.mean_age
    parities = natural_parities(_parity(data), data[EARLIEST], mean_age)
    chosen = factor.choose(data, AVERAGED, NATURAL_DURATIONS, parities.ratio)
    ages, married = fertile_ages(data), _share_married(data)
    rates = natural_rates(chosen.value, ages, data.at(ALL_WOMEN, ages), married)
    return Natural(marriage, mean_age, parities, chosen, married, rates)
