"""The fields of the two-way table, and the questions that fill them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Grids,
    Key,
    LongTable,
    Numbers,
    OpenAges,
    Origin,
    Taken,
)
from pandem.forms.long import keep_rows, levels_of
from pandem.language import Label, Text, _
from pandem.methods.age_structure import has_bounds, regroup
from pandem.methods.arrays import Array
from pandem.routines.asking import ask_options
from pandem.routines.projections.area_censuses import Dates
from pandem.routines.projections.chosen_years import ask_years
from pandem.routines.projections.fields import AGES, area_key, by_sex, year_key
from pandem.routines.projections.offers import AreaCensuses, AreaTotals, Projection, long_table


class Sexes(NamedTuple):
    male: Count
    female: Count
    both: Count


def _sexes(origin: Origin) -> Sexes:
    both = Count("both", _("Ambos sexos"), origin=origin, optional=True)
    return Sexes(*by_sex(origin, optional=True), both)


def _any_groups() -> OpenAges:
    key = OpenAges(lambda ages: True, _("Edad"))
    key.optional = True
    return key


AREA, AGE, COUNTED = area_key(), _any_groups(), _sexes(Origin.AGES)
PARENT_YEAR, PARENT_AGE, PROJECTED = year_key(), _any_groups(), _sexes(Origin.PROJECTION)
TOTAL_AREA, YEAR, TOTAL = area_key(), year_key(), _sexes(Origin.PROJECTION)
BASE = LongTable("base", [AREA, AGE], COUNTED, label=_("Población de partida"))
PARENT = LongTable(
    "parent_population", [PARENT_YEAR, PARENT_AGE], PROJECTED, label=_("Proyección del área mayor")
)
TOTALS = LongTable("totals", [TOTAL_AREA, YEAR], TOTAL, label=_("Totales proyectados"))
TABLES = [BASE, PARENT, TOTALS]
WAYS = [[Origin.AGES, Origin.PROJECTION]]


def _breakdown_of(data: Data) -> str | None:
    if not data.has(BASE):
        return None
    if not data.has(AGE):
        return "sex"
    return None if data.has(COUNTED.male) else "age"


BREAKDOWN: Choice[str] = Choice(
    "breakdown",
    _("Descomposición"),
    {"sex-age": _("por sexo y edad"), "age": _("por edad"), "sex": _("por sexo")},
    imported=_breakdown_of,
)
OPTIONS = [BREAKDOWN]


class _Bounds(Numbers):
    def fault(self, value: tuple[float, ...]) -> Text | None:
        if fault := super().fault(value) or AGE.fault(np.array(value)):
            return fault
        if (np.diff(value) <= 0).any():
            return _("Deben ir de menor a mayor, sin repetirse.")
        return None


_GROUPS = Choice(
    "base.groups",
    _("Grupos de edad"),
    {"five": _("quinquenales, hasta 80 y más"), "other": _("otros")},
)
_BOUNDS = _Bounds("base.groups-bounds", _("Edad en que empieza cada grupo:"))
_YEARS = Dates("totals.years", _("Años por descomponer:"))
_TOTALS_BY = Choice(
    "totals.sexes",
    _("Los totales proyectados de las áreas son"),
    {"both": _("de ambos sexos"), "each": _("de cada sexo")},
)


def goes_by_age(data: Data) -> bool:
    return data[BREAKDOWN] != "sex"


def goes_by_sex(data: Data) -> bool:
    return data[BREAKDOWN] != "age"


def columns_of(data: Data, sexes: Sexes) -> Sequence[Count]:
    """By age alone, the two sexes are added up if they are all that the table has."""
    if goes_by_sex(data) or (not data.filled(sexes.both) and data.filled(sexes.male)):
        return sexes[:2]
    return sexes[2:]


async def converse(ask: Ask) -> None:
    data = ask.data
    await ask_options(ask, BREAKDOWN)
    names = await ask.areas(TOTAL_AREA, _("Áreas menores"))
    years = await ask_years(ask, _YEARS, YEAR, _YEARS.label)
    base: dict[Key, Any] = {AREA: names}
    parent: dict[Key, Any] = {PARENT_YEAR: years}
    if goes_by_age(data):
        base[AGE] = parent[PARENT_AGE] = await _ask_ages(ask)
    totals: Sequence[Count] = TOTAL[2:]
    if data.filled(TOTAL.male) or data[BREAKDOWN] == "sex-age":
        stored = "each" if data.filled(TOTAL.male) else "both"
        if await ask.choose(_TOTALS_BY, _TOTALS_BY.label, stored=stored) == "each":
            totals = TOTAL[:] if data.filled(TOTAL.both) else TOTAL[:2]
    await ask.book(
        [
            Grids(_("Población de partida"), base, _heads(columns_of(data, COUNTED))),
            Grids(_("Proyección del área mayor"), parent, _heads(columns_of(data, PROJECTED))),
            Grids(_("Totales proyectados"), {TOTAL_AREA: names, YEAR: years}, _heads(totals)),
        ]
    )


def _heads(columns: Sequence[Count]) -> dict[Figure, Label]:
    return {column: column.label for column in columns}


async def _ask_ages(ask: Ask) -> Array:
    data = ask.data
    had = levels_of(data, AGE if data.has(AGE) else PARENT_AGE)
    stored = "other" if len(had) and not np.array_equal(had, AGES) else "five"
    ages = AGES
    if await ask.choose(_GROUPS, _GROUPS.label, stored=stored) == "other":
        ages = np.array(await ask.numbers(_BOUNDS, _BOUNDS.label, stored=had.tolist()))
    for table, key in (BASE, AGE), (PARENT, PARENT_AGE):
        if data.has(key):
            _keep_same_groups(data, table, key, ages)
    return ages


def _keep_same_groups(data: Data, table: LongTable, key: OpenAges, ages: Array) -> None:
    """A figure stays only if its group still begins and ends where it did."""
    spans = set(key.spans(levels_of(data, key))) & set(key.spans(ages))
    keep_rows(data, table, np.isin(data[key], [start for start, _end in spans]))


def _broken_down(
    data: Data, outer: dict[Key, Any], age: Key, sexes: Sexes, persons: Array
) -> Taken | None:
    """`persons` by sex and five-year group, in the groups that the tables have."""
    had = levels_of(data, AGE if data.has(AGE) else PARENT_AGE)
    ages = (had if len(had) else AGES) if goes_by_age(data) else AGES[:1]
    if not has_bounds(AGES, *ages):
        return None
    male, female = np.moveaxis(regroup(persons, AGES, ages), -2, 0)
    levels = {**outer, age: ages} if goes_by_age(data) else outer
    if goes_by_sex(data):
        return long_table(levels, {sexes.male: male, sexes.female: female})
    return long_table(levels, {sexes.both: male + female})


def _take_parent(data: Data, offer: Projection) -> Taken | None:
    return _broken_down(data, {PARENT_YEAR: offer.years}, PARENT_AGE, PROJECTED, offer.persons)


def _take_base(data: Data, offer: AreaCensuses) -> Taken | None:
    areas = np.array(offer.areas, dtype=object)
    return _broken_down(data, {AREA: areas}, AGE, COUNTED, offer.persons[:, -1])


def _take_totals(data: Data, offer: AreaTotals) -> Taken:
    levels = {TOTAL_AREA: np.array(offer.areas, dtype=object), YEAR: offer.years}
    return long_table(levels, {TOTAL.both: offer.persons})


FEEDS: list[Feed[Any]] = [
    Feed(AreaTotals, [TOTAL_AREA, _YEARS, *TOTAL], _take_totals),
    Feed(Projection, PROJECTED, _take_parent),
    Feed(AreaCensuses, COUNTED, _take_base),
]
