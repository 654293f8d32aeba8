"""The data of the P/F method between two censuses, their checks and their result."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    ANY_BIRTHS,
    Choice,
    Count,
    Data,
    Figure,
    Finding,
    FixedAges,
    Table,
    check_cells,
    few_cases,
    note,
    refuse,
    twice,
)
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.cohorts import Chain
from pandem.methods.fertility import (
    FERTILE_AGES,
    Adjustment,
    Comparison,
    adjust_rates,
    compare_rates,
    interpolation,
)
from pandem.routines.fertility import factor, two_censuses
from pandem.routines.fertility.current_fertility import SOURCE, impossible_births
from pandem.routines.fertility.two_censuses import COLUMNS, WOMEN

EQUATION = Choice(
    "equation",
    _("Interpolación de F(i)"),
    {"B.4": _("ecuación B.4, ajustada a modelos"), "B.2": _("ecuación B.2, una parábola")},
    extra=True,
)
AVERAGED = factor.groups_option("average_ages", _("Edades que se promedian"), (20, 25))
AGE = FixedAges(FERTILE_AGES)
BIRTHS = twice(Count("births", _("Nacimientos"), optional=True, origin=ANY_BIRTHS))
RATE = Figure(
    "fertility_rate",
    _("Tasa del período"),
    optional=True,
    origin=ANY_BIRTHS,
    heads=r"\b(tasas?|taxas?)\b.*\bfecundidade?\b|\bfertility rates?\b|^asfr$",
)
FERTILITY = Table("fertility", [AGE], [*COLUMNS, *BIRTHS, RATE])


class Intersurvey(NamedTuple):
    """`end_rates` are those of each census's births, and NaN without them."""

    chain: Chain
    end_rates: tuple[Array, Array]
    comparison: Comparison
    factor: factor.Factor
    adjustment: Adjustment


def has_births(data: Data) -> bool:
    return all(map(data.has, BIRTHS))


def check(data: Data) -> Iterator[Finding]:
    yield from two_censuses.check_parities(data)
    yield from _check_rates(data) if data.has(RATE) else _check_births(data)
    yield from factor.check_groups(data, AVERAGED, FERTILE_AGES)
    yield from two_censuses.check_populations(data)
    yield (few_women := two_censuses.few_women(data))
    if not data.has(RATE):
        births = data[BIRTHS[0]].sum(-1) + data[BIRTHS[1]].sum(-1)
        yield few_cases(np.where(few_women.mask, np.inf, births), _("nacimientos"))


def _check_births(data: Data) -> Iterator[Finding]:
    for births, women in zip(BIRTHS, WOMEN, strict=True):
        yield from check_cells(data, births)
        yield from impossible_births(data, births, women)


def _check_rates(data: Data) -> Iterator[Finding]:
    yield from check_cells(data, RATE)
    message = _("La tasa no puede pasar de 1: es por mujer y por año, no por mil.")
    yield refuse(data[RATE] > 1, "rate-above-one", message, at=RATE)
    yield refuse(data[RATE].sum(-1) == 0, "no-births", _("No hay ningún nacimiento."), at=RATE)
    for births in filter(data.has, BIRTHS):
        yield from check_cells(data, births, may_be_empty=True)
    message = _("Se usan las tasas del período, y no los nacimientos de cada censo.")
    yield note(any(map(data.has, BIRTHS)), "births-not-used", message)


def compute(data: Data) -> Intersurvey:
    chain = two_censuses.cohort_parities(data)
    first, second = (ratio(data[b], data[w]) for b, w in zip(BIRTHS, WOMEN, strict=True))
    rate = data[RATE] if data.has(RATE) else (first + second) / 2
    comparison = compare_rates(chain.cohort, rate, interpolation(data[SOURCE], data[EQUATION]))
    chosen = factor.choose(data, AVERAGED, FERTILE_AGES, comparison.ratio)
    women, population = two_censuses.mid_period(data)
    adjustment = adjust_rates(women, rate, chosen.value, chosen.weights, data[SOURCE], population)
    return Intersurvey(chain, (first, second), comparison, chosen, adjustment)
