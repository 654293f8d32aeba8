"""The data that no fertility model can take."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, check_cells, few_cases, note, refuse, require, unused, warn
from pandem.language import _, as_typed
from pandem.methods.fertility_models import cumulated_shares, natural_pattern
from pandem.routines.fertility.current_fertility import impossible_births, no_women
from pandem.routines.models import first_marriages
from pandem.routines.models.model_fertility.fields import (
    BIRTHS,
    CONTROL,
    FIT_AGES,
    MARITAL_RATE,
    MARRIED,
    MODEL,
    OPTIONS,
    PARAMETERS,
    START,
    TABLE,
    fitted,
    has_line,
    is_marital,
    is_of_all_women,
    main_column,
    observed_rates,
    point_ages,
    rate_columns,
)


def check(data: Data) -> Iterator[Finding]:
    if data.has(TABLE):
        message = _("No se da junto con las tasas: el ajuste calcula los parámetros.")
        for option in PARAMETERS:
            yield refuse(data.has(option), "parameter-with-rates", message, at=option)
        yield from _check_rates(data)
    yield from (require(data, option) for option in (CONTROL, START) if option.applies(data))
    idle = [option for option in OPTIONS if not option.applies(data)]
    if is_marital(data) and first_marriages.is_given(data):
        yield from first_marriages.check(data)
    else:
        idle += [option for option in first_marriages.OPTIONS if option not in idle]
        message = _("La tabla del estado civil solo se usa con el modelo de Coale y Trussell.")
        yield warn(data.has(first_marriages.TABLE), "unused-table", message, at=MODEL)
    yield from unused(data, *idle)


def _check_rates(data: Data) -> Iterator[Finding]:
    rate, women = rate_columns(data)
    if not data.has(rate) and not data.has(women):
        message = _("La tabla es de todas las mujeres, y este modelo es de las que viven en unión.")
        yield refuse(is_of_all_women(data), "wrong-model", message, at=MODEL)
        message = _("La tabla es de las mujeres en unión, y este modelo es de todas.")
        yield refuse(data.has(MARITAL_RATE) or data.has(MARRIED), "wrong-model", message, at=MODEL)
    if data.has(rate):
        yield from check_cells(data, rate)
        message = _("Una tasa no puede pasar de 1: va por mujer, y no por mil.")
        yield refuse(data[rate] > 1, "rate-above-one", message, at=rate)
        yield refuse(data[rate].sum(-1) == 0, "no-births", _("No hay ningún nacimiento."), at=rate)
        message = _("Se usaron las tasas dadas, y no los nacimientos.")
        yield note(data.has(BIRTHS), "counts-unused", message)
    else:
        yield from check_cells(data, women)
        yield from check_cells(data, BIRTHS)
        yield no_women(data, women)
        yield from impossible_births(data, BIRTHS, women)
        yield few_cases(data[BIRTHS].sum(-1), _("nacimientos"))
    if has_line(data):
        yield from _check_ages(data)
    yield from _check_points(data)


def _check_ages(data: Data) -> Iterator[Finding]:
    ages = point_ages(data)
    message = _("Cada edad debe ser una de estas: {ages}.", ages=", ".join(map(as_typed, ages)))
    yield refuse(not set(data[FIT_AGES]) <= set(ages), "out-of-range", message, at=FIT_AGES)
    message = _("Una recta necesita al menos dos edades.")
    yield refuse(fitted(data).sum() < 2, "too-few-points", message, at=FIT_AGES)
    if is_marital(data):
        deviations = natural_pattern()[1][1:][fitted(data)]
        message = _("El control no actúa antes de los 25 años: añada un grupo mayor.")
        yield refuse(not deviations.any(), "too-few-points", message, at=FIT_AGES)


def _check_points(data: Data) -> Iterator[Finding]:
    rates, column = observed_rates(data), main_column(data)
    if is_marital(data):
        message = _("Una tasa de 0 no tiene logaritmo: este grupo no puede entrar en el ajuste.")
        yield refuse((rates == 0) & fitted(data), "zero-rate", message, at=column)
    elif has_line(data):
        share, ages = cumulated_shares(rates), point_ages(data)
        message = _(
            "Todos los nacimientos quedan a un mismo lado de la edad en que empieza este grupo: "
            "sáquela de las edades del ajuste."
        )
        at_an_end = np.isin(share, [0, 1]) & fitted(data)
        yield refuse(at_an_end, "share-at-limit", message, at=column, ages=ages)
