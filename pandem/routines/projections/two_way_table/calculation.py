"""What the two-way table refuses or doubts, and its fit."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, Key, in_rows, refuse, warn
from pandem.forms.checks import FEWEST_CASES
from pandem.forms.long import Levels, by_row, cubes, levels_of, require_cells
from pandem.language import _, as_typed
from pandem.methods.arrays import Array, Mask, ratio
from pandem.methods.two_way import TwoWay, fit
from pandem.routines.projections.area_censuses import name_at
from pandem.routines.projections.chosen_years import check_years
from pandem.routines.projections.many_areas import tiny_areas
from pandem.routines.projections.two_way_table.fields import (
    AGE,
    AREA,
    BASE,
    BREAKDOWN,
    COUNTED,
    PARENT,
    PARENT_AGE,
    PROJECTED,
    TOTAL,
    TOTAL_AREA,
    TOTALS,
    YEAR,
    Sexes,
    columns_of,
    goes_by_age,
    goes_by_sex,
)

LARGEST_GAP = 0.005
WIDEST_CHANGE = 5


class Margins(NamedTuple):
    """As `fit` takes them. `ages` are those of the result, and none if it is by sex alone."""

    names: Levels
    years: Array
    ages: Array
    base: Array
    parent: Array
    totals: Array
    by_sex: Mask


class Fitted(NamedTuple):
    given: Margins
    table: TwoWay

    @property
    def persons(self) -> Array:
        """By area, year, sex and age."""
        return self.table.persons.swapaxes(-4, -3)


def _levels(data: Data, outer: Levels, age: Key) -> list[Levels]:
    return [outer, levels_of(data, age)] if data.has(age) else [outer]


def _cells(data: Data, sexes: Sexes, outer: Levels, age: Key) -> Array:
    """By `outer`, sex and age. What the breakdown does not tell apart is added up."""
    columns = cubes(data, columns_of(data, sexes), *_levels(data, outer, age))
    cells = np.stack([own if data.has(age) else own[..., None] for own in columns], axis=-2)
    cells = cells if goes_by_age(data) else cells.sum(-1, keepdims=True)
    return cells if goes_by_sex(data) else cells.sum(-2, keepdims=True)


def margins_of(data: Data) -> Margins:
    names, years = levels_of(data, AREA), levels_of(data, YEAR)
    male, female, both = (own.swapaxes(-2, -1) for own in cubes(data, TOTAL, names, years))
    together = np.where(np.isnan(male + female), both, male + female)
    by_sex = np.asarray(~np.isnan(male + female).any(-1) & (data[BREAKDOWN] == "sex-age"))
    totals = together[..., None, :]
    if goes_by_sex(data):
        totals = np.where(by_sex[..., None, None], np.stack([male, female], axis=-2), totals / 2)
    return Margins(
        names,
        years,
        levels_of(data, AGE) if goes_by_age(data) else np.zeros(0),
        _cells(data, COUNTED, names, AGE),
        _cells(data, PROJECTED, years, PARENT_AGE),
        totals,
        by_sex,
    )


def check(data: Data) -> Iterator[Finding]:
    names, years = levels_of(data, AREA), levels_of(data, YEAR)
    if goes_by_age(data):
        lacking = [key for key in (AGE, PARENT_AGE) if not data.has(key)]
        yield from (refuse(True, "missing-column", _("Falta esta columna."), at=k) for k in lacking)
        if lacking:
            return
        if len(odd := np.setxor1d(data[AGE], data[PARENT_AGE])):
            message = _(
                "Las áreas y el área mayor deben tener los mismos grupos; solo una de las dos "
                "tablas tiene el que empieza en {age}."
            )
            yield refuse(True, "other-groups", message.fill(age=as_typed(odd[0])), at=PARENT_AGE)
            return
    yield from check_years(data, YEAR)
    yield from require_cells(data, columns_of(data, COUNTED), *_levels(data, names, AGE))
    yield from require_cells(data, columns_of(data, PROJECTED), *_levels(data, years, PARENT_AGE))
    yield from _check_totals(data, names, years)


def _check_totals(data: Data, names: Levels, years: Array) -> Iterator[Finding]:
    known = set(names.tolist())
    unknown = [name not in known for name in data[TOTAL_AREA].tolist()]
    message = _("Esta área no está en la población de partida.")
    yield refuse(in_rows(data, unknown), "unknown-area", message, at=TOTALS)
    columns = TOTAL[:2] if data.has(TOTAL.male) and not data.has(TOTAL.both) else TOTAL[2:]
    male, female, both = (data[column] for column in TOTAL)
    yield from (f for f in require_cells(data, columns, names, years) if f.code != "empty-cell")
    for column in columns:
        empty = np.isnan(data[column]) & np.isnan(male + female)
        yield refuse(empty, "empty-cell", _("Falta la cifra."), at=column)
    message = _("No es la suma de hombres y mujeres, que es la que se usa.")
    yield warn(np.abs(male + female - both) > 1, "sexes-do-not-add-up", message, at=TOTAL.both)


def compute(data: Data) -> Fitted:
    given = margins_of(data)
    return Fitted(given, fit(given.base, given.parent, given.totals, given.by_sex))


def _in_base(data: Data, given: Margins, by_area: Mask) -> Mask:
    """At the first row of each area."""
    levels = _levels(data, given.names, AGE)
    if data.has(AGE):
        by_area = by_area[..., None] & (levels[1] == levels[1][0])
    return by_row(data, BASE, by_area, *levels)


def doubts(data: Data, fitted: Fitted) -> Iterator[Finding]:
    (given, table), counted = fitted, columns_of(data, COUNTED)[0]
    names, years, in_base = given.names, given.years, given.base.sum((-2, -1))
    message = _("El área no tiene población de partida, y sí un total que descomponer.")
    empty = (in_base == 0) & (given.totals > 0).any((-3, -2))
    yield refuse(_in_base(data, given, empty), "empty-area", message, at=counted)
    yield from _empty_groups(data, given)
    message = _(
        "En {year:g}, mil prorrateos no bastan para cumplir a la vez los totales de las áreas y "
        "los del área mayor. Revise los ceros, que no pueden crecer, o junte grupos de edad."
    )
    first = years[table.converged.argmin(-1)]
    yield refuse(~table.converged.all(-1), "margins-not-met", message, at=BASE, year=first)

    gap = np.abs(ratio(1, table.scale) - 1).max(-1)
    message = _(
        "Los totales de las áreas difieren del área mayor hasta en {percent:.1f}%, en {year:g}. "
        "Se prorratearon para que la sumen; revise que no falte un área."
    )
    worst = {"percent": 100 * gap.max(-1), "year": years[gap.argmax(-1)]}
    yield warn(gap.max(-1) > LARGEST_GAP, "totals-off-parent", message, at=TOTALS, **worst)
    has_some = ~np.isnan(cubes(data, TOTAL[:1], names, years)[0]).all(-2)
    message = _(
        "Hay años en que no todas las áreas tienen su total por sexo: en ellos solo se cumple el "
        "de ambos sexos."
    )
    partly = (has_some & ~given.by_sex).any(-1) & (data[BREAKDOWN] == "sex-age")
    yield warn(partly, "sexes-incomplete", message, at=TOTALS)
    yield tiny_areas(_in_base(data, given, in_base < FEWEST_CASES), counted)

    growth = ratio(table.persons.sum((-2, -1)), in_base[..., None, :])
    pace = ratio(growth, ratio(given.parent.sum((-2, -1)), in_base.sum(-1)[..., None])[..., None])
    odd = ((pace > WIDEST_CHANGE) | (pace < 1 / WIDEST_CHANGE)).any(-2)
    message = _(
        "Áreas cuyo peso cambia más de cinco veces desde la población de partida: {n}, como "
        "{name}. Su antigua composición dice poco de la nueva."
    )
    name = name_at(names.tolist(), odd.argmax(-1))
    yield warn(odd.any(-1), "base-unlike-totals", message, n=odd.sum(-1), name=name)


def _empty_groups(data: Data, given: Margins) -> Iterator[Finding]:
    empty = (given.base.sum(-3) == 0)[..., None, :, :] & (given.parent > 0)
    message = _("Ninguna área tiene a nadie de este grupo en la población de partida.")
    for sex, column in enumerate(columns_of(data, PROJECTED)[: empty.shape[-2]]):
        own = empty[..., sex, :] if data.has(PARENT_AGE) else empty[..., sex, 0]
        rows = by_row(data, PARENT, own, *_levels(data, given.years, PARENT_AGE))
        yield refuse(rows, "empty-group", message, at=column)
