"""From the register's tables to each cohort's births, with what is refused on the way."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Data,
    Figure,
    Finding,
    Numbers,
    check_cells,
    few_cases,
    in_rows,
    refuse,
    warn,
)
from pandem.language import _
from pandem.methods.arrays import Array, per_row, previous, ratio
from pandem.methods.registered_births import (
    MidYear,
    Split,
    fill_years,
    mid_year_women,
    split,
)
from pandem.routines.fertility.current_fertility import no_women
from pandem.routines.fertility.registers import fields
from pandem.routines.fertility.registers.fields import (
    ADJUSTMENT,
    BIRTHS,
    CENSUS_COLUMNS,
    CENSUSES,
    DATE,
    RATES,
)

USUAL_ADJUSTMENTS = (0.8, 1.25)
FARTHEST_FROM_A_CENSUS = 5


class Register(NamedTuple):
    """`given` are the rates in the rows of their own table; `rates`, in `years`, with no gap."""

    years: Array
    columns: list[Figure]
    given: Array
    rates: Array
    mid_year: MidYear | None
    split: Split


def check_register(data: Data, years: Array, fewest: int) -> Iterator[Finding]:
    table = fields.yearly_table(data)
    if not data.has(table):
        message = _("Falta la tabla «rates», o bien las tablas «births» y «censuses».")
        yield refuse(True, "missing-table", message, at=table)
        return
    message = _("Con la tabla «rates» no se usan los nacimientos ni los censos.")
    yield warn(table is RATES and any(map(data.has, (BIRTHS, CENSUSES))), "unused-table", message)
    columns = fields.yearly_columns(data, fewest)
    for column in columns:
        yield from check_cells(data, column, may_be_empty=True)
        if data.has(column) and not np.isnan(years[-1]):
            message = _("Falta la cifra del último año antes del censo, que no se puede suplir.")
            lacking = np.isnan(data.at(column, years[-1:]))
            yield refuse(lacking, "no-last-year", message, at=column, ages=years[-1:])
        if table is RATES:
            message = _("La tasa pasa de 1: debe ir por mujer, y no por mil.")
            yield refuse(data[column] > 1, "rate-above-one", message, at=column)
    if table is BIRTHS:
        yield from _check_censuses(data, years, len(columns))
        births = np.nansum([data.at(column, years) for column in columns], axis=(0, -1))
        yield few_cases(births, _("nacimientos"))


def _check_censuses(data: Data, years: Array, groups: int) -> Iterator[Finding]:
    dates = data[DATE]
    message = _("Con nacimientos hacen falta al menos dos censos, en la tabla «censuses».")
    yield refuse(len(dates) < 2, "too-few-censuses", message, at=CENSUSES)
    if not data.has(CENSUSES):
        return
    message = _("Los censos deben ir del más antiguo al más reciente.")
    yield refuse(in_rows(data, dates < previous(dates)), "dates-out-of-order", message, at=DATE)
    message = _("Debe estar entre {least} y {most}.", least=fields.EARLIEST, most=fields.LATEST)
    outside = (dates < fields.EARLIEST) | (dates > fields.LATEST)
    yield refuse(in_rows(data, outside), "out-of-range", message, at=DATE)
    for column in CENSUS_COLUMNS[:groups]:
        yield from check_cells(data, column)
        yield no_women(data, column)
    adjustment, (least, most) = data[ADJUSTMENT], USUAL_ADJUSTMENTS
    message = _("Debe ser mayor que {limit}.", limit=0)
    yield refuse(adjustment <= 0, "out-of-range", message, at=ADJUSTMENT)
    message = _("El ajuste multiplica a las mujeres del censo: para sumarles un 5%, es 1.05.")
    odd = (adjustment < least) | (adjustment > most)
    yield warn(odd, "implausible-adjustment", message, at=ADJUSTMENT)
    beyond = max(dates[0] - (years[0] + 0.5), years[-1] + 0.5 - dates[-1])
    message = _(
        "Las mujeres se extrapolaron hasta {years:.0f} años fuera de los censos, y esas tasas son "
        "inseguras."
    )
    yield warn(beyond > FARTHEST_FROM_A_CENSUS, "far-from-censuses", message, years=beyond)


def check_averaged(data: Data, option: Numbers, ages: Array) -> Iterator[Finding]:
    chosen = fields.averaged(data, option, ages)
    message = _("Cada edad debe ser el inicio de un grupo de la tabla, y figurar una sola vez.")
    yield refuse(chosen.sum() != len(data[option]), "no-such-group", message, at=option)
    message = _("No hay ninguna cohorte que promediar.")
    yield refuse(not data[option], "no-cohorts", message, at=option)
    message = _("La cobertura de 15-19 es poco fiable, y conviene dejarla fuera del promedio.")
    yield warn(15 in data[option], "youngest-averaged", message, at=option)


def read_register(data: Data, years: Array, cohorts: int) -> Register:
    columns = fields.yearly_columns(data, cohorts)
    given_years = data[fields.yearly_table(data).keys[0]]
    given, mid_year = fields.stacked(data, columns), None
    if fields.has_counts(data):
        adjustment = per_row(np.nan_to_num(data[ADJUSTMENT], nan=1))
        counted = fields.stacked(data, CENSUS_COLUMNS[: len(columns)]) * adjustment
        given = ratio(given, mid_year_women(given_years, data[DATE], counted).women)
        mid_year = mid_year_women(years, data[DATE], counted)
    rates = fill_years(years, given_years, given)
    return Register(years, columns, given, rates, mid_year, split(rates, cohorts))
