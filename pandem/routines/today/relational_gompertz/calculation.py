"""Women, their children and last year's births; the points to fit; and the fit."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Finding,
    FixedAges,
    Number,
    Option,
    Origin,
    Table,
    check_cells,
    few_cases,
    refuse,
    unused,
)
from pandem.language import Label, _
from pandem.methods import relational_gompertz as method
from pandem.methods.arrays import Array, Mask, ratio
from pandem.methods.fertility import FERTILE_AGES, compare, ratio_rise
from pandem.methods.relational_gompertz import Gompertz, Points
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility.current_fertility import BIRTHS, SOURCE, WOMEN
from pandem.routines.population_feeds import population_feeds
from pandem.routines.timeline import DATE_TO_COMPARE

LEVEL_SOURCE = Choice(
    "level_source",
    _("El nivel sale de"),
    {"parities": _("los hijos tenidos"), "births": _("los nacimientos, que solo se suavizan")},
)


def uses_parities(data: Data) -> bool:
    return data[LEVEL_SOURCE] == "parities"


def _end(key: str, label: Label, default: float) -> Number:
    return Number(
        key,
        label,
        default=default,
        least=15,
        most=40,
        extra=True,
        applies=lambda data: key.startswith("f_") or uses_parities(data),
    )


F_AGES = (
    _end("f_first_age", _("Primer punto F, de los nacimientos"), 15),
    _end("f_last_age", _("Último punto F"), 35),
)
P_AGES = (
    _end("p_first_age", _("Primer punto P, de los hijos tenidos"), 20),
    _end("p_last_age", _("Último punto P"), 25),
)
OPTIONS: list[Option] = [SOURCE, LEVEL_SOURCE, *F_AGES, *P_AGES, DATE_TO_COMPARE]

AGE = FixedAges(FERTILE_AGES)
CHILDREN = Count(
    "children_ever_born", _("Hijos tenidos"), optional=True, origin=Origin.CHILDREN_BORN
)
TABLE = Table("fertility", [AGE], [WOMEN, CHILDREN, BIRTHS])
FEEDS = population_feeds(AGE, WOMEN, sex="female")


class Result(NamedTuple):
    """`tilt` is how much the P/F ratios rise with age, and NaN without parities."""

    rates: Array
    births: Points
    parities: Points
    fit: Gompertz
    tilt: Array

    @property
    def reported_total(self) -> Array:
        return self.births.observed[..., -1]

    @property
    def factor(self) -> Array:
        return ratio(self.fit.total, self.reported_total)


async def converse(ask: Ask) -> None:
    await ask_options(ask, SOURCE, LEVEL_SOURCE)
    if not uses_parities(ask.data):
        ask.forget(*P_AGES)
    columns = [WOMEN, CHILDREN, BIRTHS] if uses_parities(ask.data) else [WOMEN, BIRTHS]
    await ask_table(ask, TABLE, columns)


def chosen(data: Data, ends: tuple[Number, Number]) -> Mask:
    first, last = data[ends[0]], data[ends[1]]
    return np.asarray((first <= FERTILE_AGES) & (last >= FERTILE_AGES) & ends[0].applies(data))


def check(data: Data) -> Iterator[Finding]:
    yield current.no_women(data, WOMEN)
    yield from current.impossible_births(data, BIRTHS, WOMEN)
    yield few_cases(data[BIRTHS].sum(-1), _("nacimientos"))
    if uses_parities(data):
        yield from check_cells(data, CHILDREN)
        yield current.impossible_parity(ratio(data[CHILDREN], data[WOMEN]), CHILDREN)
    else:
        yield from unused(data, *P_AGES)
    for first, last in [F_AGES, P_AGES] if uses_parities(data) else [F_AGES]:
        for end in first, last:
            yield refuse(data[end] % 5 > 0, "out-of-range", _("Debe ser un múltiplo de 5."), at=end)
        message = _("Debe ser posterior al primero: hacen falta dos puntos.")
        yield refuse(data[last] <= data[first], "too-few-points", message, at=last)


def compute(data: Data) -> Result:
    rates = ratio(data[BIRTHS], data[WOMEN])
    parity = ratio(data[CHILDREN], data[WOMEN]) if uses_parities(data) else rates * np.nan
    births = method.births_points(rates, data[SOURCE], chosen(data, F_AGES))
    parities = method.parity_points(parity, chosen(data, P_AGES))
    fit = method.fit(births, parities, with_parities=uses_parities(data))
    comparison = compare(data[WOMEN], parity * data[WOMEN], data[BIRTHS], data[SOURCE])
    return Result(rates, births, parities, fit, ratio_rise(comparison.ratio))
