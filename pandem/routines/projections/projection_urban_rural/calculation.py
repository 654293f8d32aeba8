"""What the urban and rural split refuses or doubts, and its computation."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, few_cases, refuse, warn
from pandem.forms.long import by_row, cubes, require_cells
from pandem.language import _
from pandem.methods.arrays import Array, Mask
from pandem.methods.projected import AGES, total
from pandem.methods.urban_rural import UrbanRural, on_a_line, overall, split
from pandem.routines.projections.area_censuses import by_sex_and_age
from pandem.routines.projections.projection_urban_rural.fields import (
    BASE_YEAR,
    END_YEAR,
    PARENT,
    PERSONS,
    PROCEDURE,
    PROPORTIONS,
    TOTAL,
    TOTAL_BOTH,
    TOTALS,
    URBAN,
    given_years,
    span_fault,
    total_years,
    years_of,
)

FEWEST_PERSONS = 1000
LARGEST_STEP = 0.1
_ABOVE_ONE = _("Una proporción va de 0 a 1: si es un porcentaje, divídalo por 100.")


def typed_totals(data: Data, years: Array) -> tuple[Array, Mask]:
    """By year and sex, and whether each year's are those of each sex or twice that of both."""
    *sexes, both = cubes(data, TOTALS.every_figure, years)
    each = np.stack(sexes, axis=-1)
    by_sex = np.asarray(~np.isnan(each).any(-1))
    return np.where(by_sex[..., None], each, both[..., None]), by_sex


def check(data: Data) -> Iterator[Finding]:
    if not (data.has(BASE_YEAR) and data.has(END_YEAR)):
        return
    if fault := span_fault(data[BASE_YEAR], data[END_YEAR]):
        yield refuse(True, "not-whole-periods", fault, at=END_YEAR)
        return
    years, given = years_of(data), given_years(data)
    yield from require_cells(data, PERSONS, years, AGES)
    persons = by_sex_and_age(data, PERSONS, years)
    for column, own in zip(PERSONS, np.moveaxis(persons, -2, 0), strict=True):
        nobody = by_row(data, PARENT, (own.sum(-1) == 0)[..., None] & (AGES == 0), years, AGES)
        yield refuse(nobody, "empty-sex", _("Ese año no hay nadie de este sexo."), at=column)
    yield few_cases(total(persons[..., 0, :, :]), _("personas"), FEWEST_PERSONS)

    yield from require_cells(data, URBAN, given, AGES)
    is_read = by_row(data, PROPORTIONS, True, given, AGES)
    yield from (refuse(is_read & (data[c] > 1), "above-one", _ABOVE_ONE, at=c) for c in URBAN)
    yield from _check_totals(data)
    yield from _idle(data)


def _check_totals(data: Data) -> Iterator[Finding]:
    years = total_years(data)
    if data[PROCEDURE] == "interpolated" and len(years) != 1:
        message = _("La meta es el total de un solo año posterior al base, y aquí hay {n}.")
        yield refuse(True, "not-one-target", message.fill(n=len(years)), at=TOTALS)
    if not len(years):
        return
    is_read, has_sexes = by_row(data, TOTALS, True, years), ~np.isnan(sum(data[c] for c in TOTAL))
    needed = [TOTAL_BOTH] if data.has(TOTAL_BOTH) else TOTAL
    yield from (f for f in require_cells(data, needed, years) if f.code != "empty-cell")
    message = _("La proporción de todas las edades debe ser mayor que 0 y menor que 1.")
    for column in filter(data.has, TOTALS.every_figure):
        values, is_used = data[column], is_read & (has_sexes != (column is TOTAL_BOTH))
        empty = is_read & ~has_sexes & np.isnan(values) & (column in needed)
        yield refuse(empty, "empty-cell", _("Falta la cifra."), at=column)
        yield refuse(is_used & (values > 1), "above-one", _ABOVE_ONE, at=column)
        yield refuse(is_used & np.isin(values, [0, 1]), "total-at-the-edge", message, at=column)


def _idle(data: Data) -> Iterator[Finding]:
    """Figures for years of the projection that the procedure does not read."""
    years, message = years_of(data), _("Con el procedimiento elegido, este año no se usa.")
    later = years[len(given_years(data)) :]
    has_ages = np.asarray(~np.isnan(by_sex_and_age(data, URBAN, later)).all((-2, -1)))
    rows = by_row(data, PROPORTIONS, has_ages[..., None] & (AGES == 0), later, AGES)
    yield warn(rows, "unused-year", message, at=PROPORTIONS)
    if data[PROCEDURE] != "interpolated" and data.has(TOTALS):
        given = given_years(data)
        has_total = ~np.isnan(cubes(data, TOTALS.every_figure, given)).all(0)
        yield warn(by_row(data, TOTALS, has_total, given), "unused-year", message, at=TOTALS)


def line_ends(data: Data) -> tuple[Array, Array, Mask]:
    """The base year's totals and the target's, and whether they are by sex."""
    base = years_of(data)[:1]
    target, by_sex = typed_totals(data, total_years(data))
    start = overall(by_sex_and_age(data, PERSONS, base), by_sex_and_age(data, URBAN, base), by_sex)
    return start[..., 0, :], target[..., 0, :], by_sex


def compute(data: Data) -> UrbanRural:
    years = years_of(data)
    wanted, by_sex = typed_totals(data, years)
    if data[PROCEDURE] == "interpolated":
        start, target, is_by_sex = line_ends(data)
        wanted = on_a_line(start, target, (years - years[0]) / (total_years(data) - years[0]))
        by_sex = np.broadcast_to(is_by_sex, by_sex.shape)
    given = by_sex_and_age(data, URBAN, given_years(data))
    return split(by_sex_and_age(data, PERSONS, years), given, wanted, by_sex)


def doubts(data: Data, own: UrbanRural) -> Iterator[Finding]:
    years = years_of(data)
    outside = ((own.wanted <= 0) | (own.wanted >= 1)).any(-1)
    message = _(
        "Prolongada más allá de la meta, la proporción urbana se sale de 0 a 1 en {year:g}. "
        "Ponga una meta más lejana o termine antes."
    )
    year = years[outside.argmax(-1)]
    yield refuse(outside.any(-1), "line-leaves-range", message, at=TOTALS, year=year)
    unmet = np.isnan(own.proportions).any((-2, -1))
    message = _(
        "El total de {year:g} no se puede alcanzar: los grupos con proporción 0 o 1 no cambian, "
        "y los demás no bastan."
    )
    yield refuse(unmet.any(-1), "out-of-reach", message, at=TOTALS, year=years[unmet.argmax(-1)])

    if data[PROCEDURE] == "interpolated":
        (target,) = total_years(data)
        message = _("Después de {year:g}, el año de la meta, se prolongó la misma recta.")
        yield warn(years[-1] > target, "past-the-target", message.fill(year=target), at=END_YEAR)
    totals = own.proportion_by_sex
    largest = np.abs(np.diff(totals, axis=-2, prepend=totals[..., :1, :])).max(-1)
    message = _(
        "La proporción urbana cambia {points:.0f} puntos en los cinco años hasta {year:g}. Revise "
        "las cifras, y que «urbano» se defina igual en todas."
    )
    points, year = 100 * largest.max(-1), years[largest.argmax(-1)]
    yield warn(largest.max(-1) > LARGEST_STEP, "sudden-change", message, points=points, year=year)
