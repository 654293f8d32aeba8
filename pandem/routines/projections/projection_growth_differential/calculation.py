"""The checks, and the projection."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, refuse, require, unused
from pandem.forms.long import cubes, levels_of, require_cells
from pandem.language import _, as_typed
from pandem.methods.arrays import Array
from pandem.methods.growth_differential import (
    DifferentialProjection,
    differentials,
    neighbours,
    project,
)
from pandem.methods.interpolation import interpolate_known
from pandem.methods.projected import AGES, total
from pandem.routines.options import LATEST_YEAR
from pandem.routines.projections import area_censuses as shared
from pandem.routines.projections.area_censuses import IN_PARENT, PARENT_YEAR, by_sex_and_age
from pandem.routines.projections.area_results import Areas
from pandem.routines.projections.chosen_years import check_years
from pandem.routines.projections.projection_growth_differential.fields import (
    BASE_YEAR,
    DATES,
    DIFFERENTIALS,
    END_YEAR,
    LIMIT,
    LIMIT_YEAR,
    LIMITS,
    STEP,
    TYPED,
    dates_of,
    end_fault,
    years_of,
)

# An area that gains on the rest at this rate nearly triples its odds each year.
LARGEST_DIFFERENTIAL = 1


class Workings(NamedTuple):
    """`differential` is D after the `typed` ones have replaced those `observed`.

    `parent` is at each date, `elapsed` years after the second census.
    """

    areas: Areas
    observed: Array
    typed: Array
    differential: Array
    limit_year: Array
    limit: Array
    span: Array
    elapsed: Array
    parent: Array
    projection: DifferentialProjection


def check(data: Data) -> Iterator[Finding]:
    if data.has(DATES):
        yield from unused(data, BASE_YEAR, END_YEAR, STEP)
    else:
        yield from (require(data, option) for option in (BASE_YEAR, END_YEAR))
        if fault := end_fault(data[BASE_YEAR], data[END_YEAR], data[STEP]):
            yield refuse(True, "not-whole-periods", fault, at=END_YEAR)
    yield from shared.check_censuses(data, DIFFERENTIALS, LIMITS)
    yield from check_years(data, PARENT_YEAR)
    yield from _check_parent(data)
    message = _("Va por año y en tanto por uno: dos por ciento es 0.02.")
    for column in *TYPED, LIMIT:
        too_large = np.abs(data[column]) >= LARGEST_DIFFERENTIAL
        yield refuse(too_large, "differential-too-large", message, at=column)
    yield from _check_limits(data)


def _check_parent(data: Data) -> Iterator[Finding]:
    dates, known = dates_of(data), levels_of(data, PARENT_YEAR)
    if not (dates.size and known.size):
        return
    message = _(
        "Queda fuera de la proyección del área mayor, que va de mediados de {first} a mediados de "
        "{last}.",
        first=as_typed(known[0]),
        last=as_typed(known[-1]),
    )
    early, late = dates[0] < known[0] + 0.5, dates[-1] > known[-1] + 0.5
    for is_outside, year in (early, BASE_YEAR), (late, END_YEAR):
        yield refuse(is_outside, "outside-parent", message, at=DATES if data.has(DATES) else year)
    yield from require_cells(data, IN_PARENT, _years_in_use(data), AGES)


def _years_in_use(data: Data) -> Array:
    return neighbours(dates_of(data) - 0.5, levels_of(data, PARENT_YEAR))


def _check_limits(data: Data) -> Iterator[Finding]:
    message = _("Falta la cifra: un límite lleva su año y su diferencial.")
    for column, other in (LIMIT_YEAR, LIMIT), (LIMIT, LIMIT_YEAR):
        is_lacking = np.isnan(data[column]) & ~np.isnan(data[other])
        yield refuse(is_lacking, "empty-cell", message, at=column)
    year = data[LIMIT_YEAR]
    message = _("Debe ser posterior al segundo censo.")
    is_early = year + 0.5 <= shared.census_dates(data)[1]
    yield refuse(is_early, "limit-too-early", message, at=LIMIT_YEAR)
    message = _("No puede ser mayor que {limit}.", limit=LATEST_YEAR)
    yield refuse(year > LATEST_YEAR, "out-of-range", message, at=LIMIT_YEAR)


def compute(data: Data) -> Workings:
    counted, dates, known = shared.censuses(data), dates_of(data), _years_in_use(data)
    observed = differentials(counted.first, counted.second, counted.interval)
    typed = by_sex_and_age(data, TYPED, counted.names)
    differential = shared.replaced(observed, typed)
    year, limit = cubes(data, [LIMIT_YEAR, LIMIT], counted.names)
    span, elapsed = (moment - shared.census_dates(data)[1] for moment in (year + 0.5, dates))
    by_year = np.moveaxis(by_sex_and_age(data, IN_PARENT, known), -3, -1)
    parent = np.moveaxis(interpolate_known(dates - 0.5, known, by_year), -1, -3)
    projection = project(counted.second, differential, elapsed, parent, limit, span)
    persons, totals = projection.persons.swapaxes(-4, -3), total(projection.persons)
    areas = Areas(counted, years_of(data), dates, persons, totals.swapaxes(-2, -1))
    return Workings(
        areas, observed, typed, differential, year, limit, span, elapsed, parent, projection
    )
