"""The data of the P/G method, their checks and their result."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    ANY_BIRTHS,
    Count,
    Data,
    Finding,
    FixedAges,
    Groups,
    Table,
    few_cases,
    refuse,
    warn,
)
from pandem.language import _
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.fertility import FERTILE_AGES, Adjustment, Comparison, adjust_rates
from pandem.methods.marital_fertility import compare_by_duration
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility import factor
from pandem.routines.fertility.current_fertility import SOURCE
from pandem.routines.fertility.durations import AVERAGED, POPULATION, women_and_children

DURATION = Groups(np.arange(0.0, 50.0, 5.0), fewest=3, usual=25, more=True, duration=True)
WOMEN, CHILDREN = women_and_children()
BIRTHS = Count("births", _("Nacimientos"), origin=ANY_BIRTHS)
DURATIONS = Table("durations", [DURATION], [WOMEN, CHILDREN, BIRTHS])

AGE = FixedAges(FERTILE_AGES)
ALL_WOMEN = Count("women", _("Mujeres"))
ALL_BIRTHS = Count("births", _("Hijos nacidos"), origin=ANY_BIRTHS)
AGES = Table("ages", [AGE], [ALL_WOMEN, ALL_BIRTHS], optional=True)

# The table by age lacks a few mothers, and has those who never married besides.
_BIRTHS_BY_AGE_OVER_BY_DURATION = (0.95, 2)


class ByAge(NamedTuple):
    rate: Array
    adjustment: Adjustment


class PG(NamedTuple):
    comparison: Comparison
    factor: factor.Factor
    adjusted: Array
    births: Array
    birth_rate: Array
    by_age: ByAge | None


def check(data: Data) -> Iterator[Finding]:
    yield current.no_women(data, WOMEN)
    yield from current.impossible_births(data, BIRTHS, WOMEN)
    yield current.impossible_parity(ratio(data[CHILDREN], data[WOMEN]), CHILDREN)
    yield from factor.check_groups(data, AVERAGED, data[DURATION])
    message = _("Es menor que el número de mujeres unidas.")
    too_small = data[POPULATION] < data[WOMEN].sum(-1)
    yield refuse(too_small, "population-too-small", message, at=POPULATION)
    yield few_cases(data[BIRTHS].sum(-1), _("nacimientos"))
    if data.has(AGES):
        yield from _check_ages(data)


def _check_ages(data: Data) -> Iterator[Finding]:
    yield current.no_women(data, ALL_WOMEN)
    yield from current.impossible_births(data, ALL_BIRTHS, ALL_WOMEN)
    yield current.population_too_small(data, POPULATION, data[ALL_WOMEN])
    by_age, by_duration = data[ALL_BIRTHS].sum(-1), data[BIRTHS].sum(-1)
    message = _(
        "Hay {by_age:.0f} nacimientos por edad y {by_duration:.0f} por duración. El factor solo "
        "vale para ambos si vienen de la misma fuente y del mismo año."
    )
    least, most = _BIRTHS_BY_AGE_OVER_BY_DURATION
    disagree = (by_age < least * by_duration) | (by_age > most * by_duration)
    yield warn(disagree, "births-disagree", message, by_age=by_age, by_duration=by_duration)


def compute(data: Data) -> PG:
    comparison = compare_by_duration(data[WOMEN], data[CHILDREN], data[BIRTHS], data[SOURCE])
    chosen = factor.choose(data, AVERAGED, data[DURATION], comparison.ratio)
    births = chosen.value * data[BIRTHS].sum(-1)
    return PG(
        comparison,
        chosen,
        per_row(chosen.value) * comparison.rate,
        births,
        ratio(births, data[POPULATION]),
        _by_age(data, chosen) if data.has(AGES) else None,
    )


def _by_age(data: Data, chosen: factor.Factor) -> ByAge:
    women, source = data[ALL_WOMEN], data[SOURCE]
    rate = ratio(data[ALL_BIRTHS], women)
    return ByAge(
        rate, adjust_rates(women, rate, chosen.value, chosen.weights, source, data[POPULATION])
    )
