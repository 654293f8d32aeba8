"""The data that give no line, and the line of the rest."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, Series, check_cells, few_cases, refuse, unused
from pandem.language import _, as_typed
from pandem.methods.arrays import Array, Mask, ratio
from pandem.methods.census_coverage import (
    FEWEST_POINTS,
    Points,
    Stretch,
    cohort_deaths,
    other_lines,
)
from pandem.methods.coale_demeny import ABRIDGED_AGES, abridged, at_level
from pandem.methods.intercensal import Cohorts, cohort_ages, model_survival
from pandem.methods.lines import Line
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.intercensal_coverage.fields import (
    COHORTS,
    DEATHS,
    DEATHS_AGE,
    DEATHS_APART,
    DEATHS_BESIDE,
    FIRST_AGE,
    FIT,
    LAST_AGE,
    LEVEL,
    POPULATION,
    registered,
    years_of_deaths,
)
from pandem.routines.censuses.two_populations import AGE, SEX, SURVIVORS, whole_years
from pandem.routines.checks import FEWEST_DEATHS
from pandem.routines.models.model_choice import extended_level
from pandem.routines.options import FAMILY, FIT_AGES


class Coverage(NamedTuple):
    """From the cohort aged 5, but for `followed`. The deaths come from `stretches` or a `model`.

    `slopes` and `intercepts` are those of this line and the others that could be drawn.
    """

    followed: Cohorts
    stretches: list[Stretch]
    model: Array | None
    single: Points
    points: Points
    line: Line
    slopes: Array
    intercepts: Array

    @property
    def completeness_1(self) -> Array:
        return ratio(1, self.line.slope)

    @property
    def completeness_2(self) -> Array:
        return ratio(self.line.intercept, self.line.slope)


def ages_of(data: Data) -> Array:
    """Those of the cohorts that have a point."""
    is_regrouped = censuses.second_column(data) is SURVIVORS
    return (data[AGE] if is_regrouped else cohort_ages(data[AGE], whole_years(data)))[1:]


def up_to_last(data: Data) -> Mask:
    ages = ages_of(data)
    if data.has(LAST_AGE):
        return ages <= data[LAST_AGE]
    return (ages < ages[-1:]) | (data[COHORTS] != "truncated")


def has_point(data: Data) -> Mask:
    return up_to_last(data) | (data[COHORTS] != "truncated")


def in_span(data: Data) -> Mask:
    return up_to_last(data) & (ages_of(data) >= data[FIRST_AGE])


def fitted(data: Data) -> Mask:
    return in_span(data) & (np.isin(ages_of(data), data[FIT_AGES]) | (not data.has(FIT_AGES)))


def check(data: Data) -> Iterator[Finding]:
    yield from censuses.check_censuses(data)
    ages = ages_of(data)
    message = _("Una recta necesita al menos {fewest} cohortes.", fewest=FEWEST_POINTS)
    if len(ages) < FEWEST_POINTS:
        yield refuse(True, "too-few-points", message, at=AGE)
        return
    foreign = _("Debe ser la edad en que empieza una cohorte, de 5 a {last}.")
    narrowing = [option for option in (FIT_AGES, LAST_AGE, FIRST_AGE) if data.has(option)]
    for option in narrowing:
        known = np.isin(data.options[option.key], ages).all()
        yield refuse(not known, "out-of-range", foreign.fill(last=as_typed(ages[-1])), at=option)
    few = fitted(data).sum() < FEWEST_POINTS
    yield refuse(few, "too-few-points", message, at=next(iter(narrowing), COHORTS))
    if series := registered(data):
        yield from _check_deaths(data, series, ages[-1])
        yield from unused(data, LEVEL)
        return
    message = _("Falta este dato: sin defunciones registradas, las da una tabla modelo.")
    yield refuse(not data.has(LEVEL), "missing-option", message, at=LEVEL)
    yield extended_level(data[LEVEL], LEVEL)
    message = _(
        "Las tablas modelo terminan a los 80 años, y la última cohorte los pasa en el segundo "
        "censo; cierre la tabla a una edad menor."
    )
    beyond = ages[-1] + whole_years(data) > ABRIDGED_AGES[-1]
    yield refuse(beyond, "beyond-the-model", message, at=AGE)


def _check_deaths(data: Data, series: Series, open_cohort: float) -> Iterator[Finding]:
    table, key = (DEATHS, DEATHS_AGE) if series is DEATHS_APART else (POPULATION, AGE)
    years, ages = years_of_deaths(data), data[key]
    needed = series.members[: len(years)]
    message = _("Sobra esta columna: las defunciones ya están en su propia tabla.")
    for column in DEATHS_BESIDE.members if table is DEATHS else ():
        yield refuse(data.has(column), "extra-column", message, at=column)
    which = _(
        "este intervalo pide las defunciones de los años {years}, contados desde el censo 1",
        years=", ".join(map(str, years)),
    )
    for column in series.members[len(years) :]:
        message = _("Sobra esta columna: {which}.", which=which)
        yield refuse(data.has(column), "extra-column", message, at=column)
    for column in needed:
        if not data.has(column):
            message = _("Falta esta columna: {which}.", which=which)
            yield refuse(True, "missing-column", message, at=column)
            continue
        yield from check_cells(data, column, ages[1:])
        none = data[column][..., 1:].sum(-1) == 0
        yield refuse(none, "no-deaths", _("No hay ninguna defunción."), at=column)
    least = open_cohort + 5 * (len(years) - 1)
    message = _(
        "El grupo abierto de las defunciones debe empezar a los {least} años o después, para "
        "seguir a la última cohorte. Entréguelas en su propia tabla, con más edades.",
        least=as_typed(least),
    )
    yield refuse(ages[-1] < least, "deaths-end-early", message, at=key)
    total = np.sum([data[column][..., 1:].sum(-1) for column in needed], axis=0)
    yield few_cases(total, _("defunciones"), FEWEST_DEATHS)


def compute(data: Data) -> Coverage:
    followed, years = censuses.cohorts(data), whole_years(data)
    ages, first = followed.ages[1:], followed.first[..., 1:]
    if series := registered(data):
        stretches, model = cohort_deaths(ages, data[series], years), None
        deaths = np.sum([stretch.deaths for stretch in stretches], axis=0)
    else:
        lx, Lx = (at_level(each, data[LEVEL]) for each in abridged(data[FAMILY], data[SEX]))
        stretches, model = [], model_survival(lx, Lx, ages, years)
        deaths = first * (1 - model)
    single = Points(first, followed.survivors[..., 1:], deaths)
    points = single.joined(data[COHORTS], up_to_last(data))
    line = points.line(fitted(data), data[FIT])
    every = [line, *other_lines(single, fitted(data))]
    slopes, intercepts = np.array([(own.slope, own.intercept) for own in every]).swapaxes(0, 1)
    return Coverage(followed, stretches, model, single, points, line, slopes, intercepts)
