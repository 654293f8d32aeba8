"""The checks of the columns in use, and the estimates that they allow."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, check_cells, few_cases, refuse, warn
from pandem.language import _
from pandem.methods import childbearing
from pandem.methods.arrays import Array, ratio
from pandem.methods.childbearing import NaturalSchedule, Schedule
from pandem.methods.fertility import FERTILE_AGES
from pandem.routines.annexes.mean_age_childbearing.fields import (
    AGE,
    BIRTHS,
    CHILDREN,
    FERTILITY,
    FORMERLY_MARRIED,
    MARRIAGE,
    MARRIED,
    PARITIES,
    PARITY,
    RATE,
    RATES,
    SINGLE,
    SOURCE,
    WOMEN,
    columns_in_use,
)
from pandem.routines.fertility.current_fertility import (
    HIGHEST_TOTAL_FERTILITY,
    falling_parity,
    no_women,
)

PARITY_AGES = np.array([20.0, 25.0])
# Two proportions that add up to 1 may pass it in a float.
_ROUNDING = 1e-9


class MeanAges(NamedTuple):
    """Each part is NaN where its data were not given. `parities` are at PARITY_AGES."""

    direct: Schedule
    parities: Array
    from_parities: Array
    marriage: NaturalSchedule


def check(data: Data) -> Iterator[Finding]:
    used = columns_in_use(data)
    message = _(
        "Hacen falta las tasas, o nacimientos y mujeres; las parideces, o hijos tenidos y "
        "mujeres; o las proporciones por estado civil."
    )
    yield refuse(not used, "no-data", message, at=FERTILITY)
    message = _("No se usa: le falta la columna que la acompaña, o hay otra que tiene prioridad.")
    for column in FERTILITY.every_figure:
        idle = data.has(column) and column not in used and column is not WOMEN
        yield warn(idle, "unused-column", message, at=column)
    if RATES.columns(data):
        yield from _check_rates(data)
    if PARITIES.columns(data):
        yield from _check_parities(data)
    if MARRIAGE.columns(data):
        yield from _check_marriage(data)


def _check_women(data: Data, ages: Array) -> Iterator[Finding]:
    yield from check_cells(data, WOMEN, ages)
    yield no_women(data, WOMEN, ages)


def _check_rates(data: Data) -> Iterator[Finding]:
    column = RATES.columns(data)[0]
    yield from check_cells(data, column)
    total = data[column].sum(-1)
    yield refuse(total == 0, "no-births", _("No hay ningún nacimiento."), at=column)
    if column is BIRTHS:
        yield from _check_women(data, data[AGE])
        message = _("Hay más nacimientos que mujeres.")
        yield refuse(data[BIRTHS] > data[WOMEN], "births-exceed-women", message, at=BIRTHS)
        yield few_cases(total, _("nacimientos"))
    fertility = 5 * _rates(data).sum(-1)
    message = _(
        "Las tasas dan {total:.1f} hijos por mujer, lo que no es verosímil. Si están por mil, la "
        "edad media vale igual."
    )
    too_high = fertility > HIGHEST_TOTAL_FERTILITY
    yield warn(too_high, "implausible-fertility", message, at=column, total=fertility)


def _check_parities(data: Data) -> Iterator[Finding]:
    column = PARITIES.columns(data)[0]
    yield from check_cells(data, column, PARITY_AGES)
    if column is CHILDREN:
        if BIRTHS not in RATES.columns(data):
            yield from _check_women(data, PARITY_AGES)
        yield few_cases(data.at(CHILDREN, PARITY_AGES)[..., 0], _("hijos de mujeres de 20-24"))
    parities = _parities(data)
    message = _("La fórmula divide por la paridez de este grupo, que es cero.")
    yield refuse(parities[..., :1] == 0, "no-parity", message, at=column, ages=PARITY_AGES[:1])
    yield falling_parity(parities, column, PARITY_AGES)


def _check_marriage(data: Data) -> Iterator[Finding]:
    columns = MARRIAGE.columns(data)
    for column in columns:
        yield from check_cells(data, column, FERTILE_AGES)
        yield from check_cells(data, column, data[AGE][data[AGE] < 15], may_be_empty=True)
    if SINGLE in columns:
        message = _("Las solteras, viudas y divorciadas suman más de 1.")
        exceed = data[SINGLE] + data[FORMERLY_MARRIED] > 1 + _ROUNDING
        yield refuse(exceed, "proportions-exceed-one", message, at=FORMERLY_MARRIED)
    nobody = _married(data)[..., data[AGE] >= 15].sum(-1) < _ROUNDING
    yield refuse(nobody, "nobody-married", _("No hay ninguna mujer casada."), at=columns[0])


def _rates(data: Data) -> Array:
    return data[RATE] if data.has(RATE) else ratio(data[BIRTHS], data[WOMEN])


def _parities(data: Data) -> Array:
    if data.has(PARITY):
        return data.at(PARITY, PARITY_AGES)
    return ratio(data.at(CHILDREN, PARITY_AGES), data.at(WOMEN, PARITY_AGES))


def _married(data: Data) -> Array:
    if data.has(MARRIED):
        return data[MARRIED]
    return np.maximum(1 - data[SINGLE] - data[FORMERLY_MARRIED], 0)


def compute(data: Data) -> MeanAges:
    parities = _parities(data)
    return MeanAges(
        childbearing.from_rates(data[AGE], _rates(data), data[SOURCE]),
        parities,
        childbearing.from_parities(parities[..., 0], parities[..., 1]),
        childbearing.from_marriage(data[AGE], _married(data)),
    )
