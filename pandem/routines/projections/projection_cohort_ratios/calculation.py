"""The checks, and the projection."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, note, refuse, warn
from pandem.forms.long import by_row, cube, cubes, levels_of, require_cells
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.cohort_ratios import (
    CohortProjection,
    Factors,
    Parent,
    cohort_factors,
    fertility_index,
    project,
)
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.projected import AGES, total
from pandem.routines.projections import area_censuses as shared
from pandem.routines.projections.area_censuses import (
    AREA,
    CENSUS_DATES,
    IN_PARENT,
    PARENT,
    by_sex_and_age,
)
from pandem.routines.projections.area_results import Areas, of_area
from pandem.routines.projections.projection_cohort_ratios.fields import (
    AT_BASE,
    BASE,
    BASE_YEAR,
    BIRTHS,
    END_YEAR,
    FACTORS,
    FERTILITY,
    PERIODS,
    SEX_RATIO,
    SHARE,
    SURVIVAL,
    TYPED_FACTORS,
    end_fault,
    years_of,
)

LONGEST_INTERVAL = 80
HIGHEST_FERTILITY = 15
FRESH_CENSUS_YEARS = 5


class Workings(NamedTuple):
    """`factor` is K after the `typed` ones have replaced those `computed`."""

    areas: Areas
    parent: Parent
    base: Array
    computed: Factors
    typed: Array
    factor: Array
    fertility_index: Array
    projection: CohortProjection


def check(data: Data) -> Iterator[Finding]:
    if fault := end_fault(data[BASE_YEAR], data[END_YEAR]):
        yield refuse(True, "not-whole-periods", fault, at=END_YEAR)
    message = _(
        "Con censos a más de {most} años no queda cohorte que seguir.", most=LONGEST_INTERVAL
    )
    yield refuse(
        shared.interval(data) > LONGEST_INTERVAL, "long-interval", message, at=CENSUS_DATES
    )
    yield from shared.check_censuses(data, BASE, FACTORS)
    years = years_of(data)
    if years.size:
        yield from _check_parent(data, years)
        yield from _check_base(data, years[:1])
    for sex in TYPED_FACTORS:
        yield refuse(data[sex] == 0, "factor-not-positive", _("K debe ser mayor que 0."), at=sex)


def _check_parent(data: Data, years: Array) -> Iterator[Finding]:
    yield from require_cells(data, IN_PARENT, years, AGES)
    message = _("No hay nadie en este grupo del área mayor, y su cohorte no se puede seguir.")
    in_use = by_row(data, PARENT, True, years, AGES)
    for sex in IN_PARENT:
        yield refuse(in_use & (data[sex] == 0), "zero-parent-cell", message, at=sex)

    yield from require_cells(data, [FERTILITY, *SURVIVAL], years[:-1])
    in_use = by_row(data, PERIODS, True, years[:-1])
    message = _("Va en hijos por mujer, no por mil, y no puede pasar de {most}.")
    too_high = in_use & (data[FERTILITY] > HIGHEST_FERTILITY)
    yield refuse(too_high, "fertility-too-high", message.fill(most=HIGHEST_FERTILITY), at=FERTILITY)
    message = _("Debe ser mayor que {limit}.", limit=0)
    for column in PERIODS.every_figure:
        yield refuse(in_use & (data[column] == 0), "not-positive", message, at=column)
    unknown = np.isnan(cube(data, BIRTHS, years[:-1]))
    message = _("Los nacimientos de las áreas solo se ajustaron en los quinquenios que los traen.")
    yield note(unknown.any(-1) & ~unknown.all(-1), "some-births", message)

    yield from require_cells(data, [SHARE], FERTILE_AGES)
    message = _("La estructura de la fecundidad suma cero.")
    yield refuse(data[SHARE].sum(-1) == 0, "no-fertility", message, at=SHARE)


def _check_base(data: Data, year: Array) -> Iterator[Finding]:
    if not data.has(BASE):
        apart = abs(year[0] + 0.5 - shared.census_dates(data)[1])
        message = _(
            "Está a {years:.1f} años del segundo censo, y las áreas parten con el peso que tenían "
            "en él, como si nada hubiera cambiado. Use un año más cercano, o dé su población.",
            years=apart,
        )
        yield warn(apart > FRESH_CENSUS_YEARS, "far-from-census", message, at=BASE_YEAR)
        return
    names = levels_of(data, AREA)
    yield from require_cells(data, AT_BASE, names, AGES)
    message = _(
        "En este grupo, todas las áreas suman {added:.0f} y el área mayor tiene {parent:.0f} en "
        "el año base. Deben coincidir."
    )
    parents = cubes(data, IN_PARENT, year, AGES)
    for sex, own, of_parent in zip(
        AT_BASE, cubes(data, AT_BASE, names, AGES), parents, strict=True
    ):
        added, parent = own.sum(-2), of_parent[..., 0, :]
        is_off = (np.abs(added - parent) > len(names)) | (added == 0)
        first = is_off.argmax(-1)
        cell = is_off & (np.arange(len(AGES)) == first[..., None])
        in_first_area = cell[..., None, :] & (np.arange(len(names)) == 0)[:, None]
        yield refuse(
            by_row(data, BASE, in_first_area, names, AGES),
            "base-does-not-add-up",
            message,
            at=sex,
            added=of_area(added, first),
            parent=of_area(parent, first),
        )


def compute(data: Data) -> Workings:
    counted, years = shared.censuses(data), years_of(data)
    fertility, births, *survival = cubes(data, [FERTILITY, BIRTHS, *SURVIVAL], years[:-1])
    parent = Parent(
        by_sex_and_age(data, IN_PARENT, years),
        fertility,
        births,
        np.stack(survival, axis=-1),
        cube(data, SHARE, FERTILE_AGES),
        data[SEX_RATIO],
    )
    base = by_sex_and_age(data, AT_BASE, counted.names) if data.has(BASE) else counted.second
    computed = cohort_factors(counted.first, counted.second, counted.interval)
    typed = by_sex_and_age(data, TYPED_FACTORS, counted.names)
    factor, index = shared.replaced(computed.factor, typed), fertility_index(counted.second)
    projection = project(base, factor, index, parent)
    persons, totals = projection.persons.swapaxes(-4, -3), total(projection.persons)
    areas = Areas(counted, years, years + 0.5, persons, totals.swapaxes(-2, -1))
    return Workings(areas, parent, base, computed, typed, factor, index, projection)
