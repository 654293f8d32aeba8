"""The checks of reverse survival, and its computation."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Data,
    Finding,
    check_cells,
    few_cases,
    in_rows,
    note,
    refuse,
    require,
    unused,
    warn,
)
from pandem.language import _
from pandem.methods.arrays import Array, per_row, previous
from pandem.methods.growth import growth_rate
from pandem.methods.reverse_survival import (
    Births,
    Overlap,
    level_of_l2,
    overlap,
    periods_after,
    reverse,
    years_lived,
)
from pandem.routines.fertility.reverse_survival.fields import (
    AGE,
    CENSUSES,
    DATE,
    FAMILY,
    FEMALE,
    GROWTH,
    L2,
    LEVEL,
    MALE,
    OTHER_AGE,
    OTHER_AGES,
    OTHER_CENSUSES,
    OTHER_DATE,
    OTHER_LEVEL,
    OTHER_TOTAL,
    PERSONS,
    POPULATION,
    SEXES,
    SURVEY_DATE,
    Sex,
    needs_model,
    overlaps,
)
from pandem.routines.mortality.dated_estimates import NO_YEAR, is_no_year

# Level 1 of every family has more.
LEAST_YEARS_UNDER_5 = 2
MOST_YEARS_OUT_OF_STEP = 1


class Reversed(NamedTuple):
    """`Lx` and `by_sex` are in the order of SEXES."""

    level: float
    growth_rate: Array
    Lx: list[Array]
    by_sex: list[Births]
    both: Births
    overlap: Overlap | None


def check(data: Data) -> Iterator[Finding]:
    for sex in SEXES:
        yield from _check_sex(data, sex)
    children = data[MALE.children] + data[FEMALE.children]
    yield few_cases(np.fmin.reduce(children, -1, initial=np.inf), _("niños en un grupo de edad"))
    yield from _check_mortality(data)
    yield from _check_growth(data)
    if overlaps(data):
        yield from _check_other_censuses(data)
        yield from _check_other_ages(data)


def _check_sex(data: Data, sex: Sex) -> Iterator[Finding]:
    message = _("Es menor que la suma de sus grupos de edad; deben estar en la misma unidad.")
    too_small = data[sex.children].sum(-1) > data[sex.total]
    yield refuse(too_small, "population-too-small", message, at=sex.total)
    if data.has(sex.Lx):
        Lx = data[sex.Lx]
        yield from check_cells(data, sex.Lx)
        message = _("Con raíz 1, 5Lx debe ser mayor que 0 y no pasar de 5.")
        yield refuse((Lx == 0) | (Lx > 5), "impossible-years-lived", message, at=sex.Lx)
        message = _(
            "Es mayor que en el grupo anterior, lo que no ocurre en una tabla de mortalidad."
        )
        yield refuse(Lx > previous(Lx), "years-lived-rise", message, at=sex.Lx)
        message = _("Es muy bajo: se piden años vividos, cerca de 4.5, y no una probabilidad.")
        low = (data[AGE] == 0) & (Lx < LEAST_YEARS_UNDER_5)
        yield warn(low, "implausible-mortality", message, at=sex.Lx)


def _check_mortality(data: Data) -> Iterator[Finding]:
    yield from unused(data, *(option for option in (FAMILY, LEVEL, L2) if not option.applies(data)))
    if needs_model(data) and not data.has(LEVEL):
        message = _("Falta la mortalidad: un nivel, l(2), o los 5Lx de los dos sexos.")
        yield refuse(not data.has(L2), "missing-option", message, at=LEVEL)
        level = level_of_l2(data[L2], data[FAMILY])
        message = _(
            "Queda fuera de las tablas modelo, que van de {least:.4f} a {most:.4f}.",
            least=level.model[0, 0],
            most=level.model[-1, 0],
        )
        yield refuse((level.below | level.above).any(), "off-scale", message, at=L2)


def _check_growth(data: Data) -> Iterator[Finding]:
    if data.has(GROWTH):
        message = _("La tabla de censos no se usa, porque se dio la tasa de crecimiento.")
        yield note(data.has(CENSUSES), "unused-table", message)
        return
    message = _("Falta la tasa de crecimiento, o dos censos con que calcularla.")
    place = CENSUSES if data.has(CENSUSES) else GROWTH
    yield refuse(data.length(CENSUSES) < 2, "no-growth-rate", message, at=place)
    yield refuse(data[POPULATION] == 0, "no-people", _("No hay población."), at=POPULATION)
    yield warn(in_rows(data, is_no_year(data[DATE])), "implausible-date", NO_YEAR, at=DATE)


def _check_other_censuses(data: Data) -> Iterator[Finding]:
    yield require(data, SURVEY_DATE)
    dates, levels = data[OTHER_DATE], data[OTHER_LEVEL]
    yield refuse(in_rows(data, is_no_year(dates)), "implausible-date", NO_YEAR, at=OTHER_DATE)
    years = dates - data[SURVEY_DATE]
    message = _("Es la fecha de este mismo censo, que ya entra en la combinación.")
    yield refuse(in_rows(data, abs(years) < 1), "same-census", message, at=OTHER_DATE)
    message = _(
        "No dista de este censo un múltiplo de cinco años: sus estimaciones se ponen en el "
        "quinquenio más cercano, que difiere en más de un año."
    )
    apart = abs(years - 5 * periods_after(data[SURVEY_DATE], dates)) > MOST_YEARS_OUT_OF_STEP
    yield warn(in_rows(data, apart), "periods-differ", message, at=OTHER_DATE)
    yield refuse(data[OTHER_TOTAL] == 0, "no-people", _("No hay población."), at=OTHER_TOTAL)
    message = _("Debe estar entre {least} y {most}.", least=1, most=25)
    yield refuse((levels < 1) | (levels > 25), "off-scale", message, at=OTHER_LEVEL)
    lacking = np.isnan(levels) & (not needs_model(data))
    yield refuse(lacking, "empty-cell", _("Falta la cifra."), at=OTHER_LEVEL)
    message = _("No se pueden combinar más de {most} censos con este.", most=len(PERSONS.members))
    yield refuse(len(dates) > len(PERSONS.members), "too-many-censuses", message, at=OTHER_CENSUSES)


def _check_other_ages(data: Data) -> Iterator[Finding]:
    columns = PERSONS.among(data.tables.get(OTHER_AGES.key, ()))
    matched = data.has(OTHER_AGES) and len(columns) == data.length(OTHER_CENSUSES)
    message = _("Cada fila de «other_censuses» necesita su columna en «other_ages», y al revés.")
    yield refuse(not matched, "censuses-unmatched", message, at=OTHER_AGES)
    for row, column in enumerate(columns if matched else []):
        yield from check_cells(data, column, may_be_empty=True)
        message = _("Suman más que la población total de ese censo.")
        exceed = np.nansum(data[column], -1) > data[OTHER_TOTAL][..., row]
        yield refuse(exceed, "population-too-small", message, at=column)


def compute(data: Data) -> Reversed:
    ages, family = data[AGE], data[FAMILY]
    level = _level(data)
    growth = np.full(data.areas, data[GROWTH])
    if not data.has(GROWTH):
        early, late = sorted([0, -1], key=data[DATE].__getitem__)
        totals, years = data[POPULATION], data[DATE][late] - data[DATE][early]
        growth = growth_rate(totals[..., early], totals[..., late], years)
    Lx = [
        data[sex.Lx] if data.has(sex.Lx) else years_lived(family, sex.key, level, ages)
        for sex in SEXES
    ]
    male, female = by_sex = [
        reverse(ages, data[sex.children], own, data[sex.total], growth)
        for sex, own in zip(SEXES, Lx, strict=True)
    ]
    both = male + female
    combined = _overlap(data, level, growth, both) if overlaps(data) else None
    return Reversed(level, growth, Lx, by_sex, both, combined)


def _level(data: Data) -> float:
    if not needs_model(data):
        return np.nan
    return data[LEVEL] if data.has(LEVEL) else float(level_of_l2(data[L2], data[FAMILY]).value[0])


def _overlap(data: Data, level: float, growth: Array, own: Births) -> Overlap:
    ages, levels = data[OTHER_AGE], data[OTHER_LEVEL]
    Lx = years_lived(data[FAMILY], "both", np.where(np.isnan(levels), level, levels), ages)
    others = reverse(ages, data[PERSONS], Lx, data[OTHER_TOTAL], per_row(growth))
    return overlap(data[SURVEY_DATE], own.rate, data[OTHER_DATE], others.rate)
