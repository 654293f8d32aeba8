"""The fields of the projection of mortality, and the questions that fill them."""

from typing import NamedTuple

import numpy as np

from pandem.forms import Ask, Choice, Data, Feed, Figure, Grids, LongTable, Number, Origin, Taken
from pandem.forms.long import cube, levels_of
from pandem.language import Label, Text, _, as_typed
from pandem.methods.abridged import Abridged, opened_at
from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.table_interpolation import HAS_OWN_AX, IS_OPEN, WIDTHS, mortality_of
from pandem.routines.asking import ask_options
from pandem.routines.offers import WholeLifeTable
from pandem.routines.projections.chosen_years import keep_years
from pandem.routines.projections.fields import (
    MOST_PERIODS,
    Among,
    year_key,
    year_option,
)
from pandem.routines.projections.offers import long_table

SEXES = {"male": _("hombres"), "female": _("mujeres")}


class _AbridgedAges(Among):
    def __init__(self) -> None:
        super().__init__(ABRIDGED_AGES, is_open=True)

    def spans(self, values: Array) -> list[tuple[float, float]]:
        ends = dict(zip(self.ages.tolist(), [*self.ages[1:].tolist(), np.inf], strict=True))
        return [(age, ends.get(age, age + 5)) for age in values.tolist()]


def _pair(key: str, label: Label) -> list[Figure]:
    named = _("{label}, {whose}", label=label)
    return [
        Figure(f"{key}_{sex}", named.fill(whose=whose), optional=True, origin=Origin.ESTIMATES)
        for sex, whose in SEXES.items()
    ]


class TypedTable(NamedTuple):
    table: LongTable
    age: Among
    qx: list[Figure]
    ax: list[Figure]


def _typed_table(key: str, label: Label, *, optional: bool = False) -> TypedTable:
    age, qx, ax = _AbridgedAges(), _pair("qx", "q(x,n)"), _pair("ax", "a(x,n)")
    columns = [qx[0], ax[0], qx[1], ax[1]]
    return TypedTable(LongTable(key, [age], columns, optional=optional, label=label), age, qx, ax)


INITIAL = _typed_table("initial", _("Tabla inicial"))
TYPED_LIMIT = _typed_table("limit", _("Tabla límite"), optional=True)
YEAR = year_key()
LIFE_EXPECTANCY = _pair("life_expectancy", _("Esperanza de vida"))
INFANT_MORTALITY = _pair("infant_mortality", _("Mortalidad infantil"))
PERIODS = LongTable(
    "periods",
    [YEAR],
    [*LIFE_EXPECTANCY, *INFANT_MORTALITY],
    label=_("Supuestos de cada quinquenio"),
)
TABLES = [INITIAL.table, TYPED_LIMIT.table, PERIODS]
WAYS = [[Origin.ESTIMATES]]

LIMIT: Choice[str] = Choice(
    "limit",
    _("Tabla límite"),
    {
        "west": _("modelo Oeste"),
        "north": _("modelo Norte"),
        "east": _("modelo Este"),
        "south": _("modelo Sur"),
        "given": _("se ingresa aparte"),
    },
    imported=lambda data: "given" if data.has(TYPED_LIMIT.table) else None,
)
LEVEL = Number(
    "limit_level",
    _("Nivel de la tabla límite"),
    default=24.0,
    least=1,
    most=25,
    applies=lambda data: data[LIMIT] != "given",
)
OPTIONS = (LIMIT, LEVEL)

_FIRST, _LAST = (
    year_option(key, label)
    for key, label in (
        ("periods.first-year", _("Año en que empieza el primer quinquenio:")),
        ("periods.last-year", _("Año en que termina el último:")),
    )
)


async def converse(ask: Ask) -> None:
    data = ask.data
    await ask_options(ask, LIMIT, LEVEL)
    had = levels_of(data, YEAR).tolist()
    first = await ask.number(_FIRST, _FIRST.label, stored=had[0] if had else None)

    def objection(last: float) -> Text | None:
        if 0 < last - first <= 5 * MOST_PERIODS and (last - first) % 5 == 0:
            return None
        message = _("Debe ser el primero más un múltiplo de 5, de {least} a {most}.")
        return message.fill(least=as_typed(first + 5), most=as_typed(first + 5 * MOST_PERIODS))

    stored = had[-1] + 5 if had else first + 5
    last = await ask.number(_LAST, _LAST.label, stored=stored, objection=objection)
    periods = np.arange(first, last, 5)
    keep_years(data, YEAR, periods)

    grids = _table_grids(INITIAL)
    if data[LIMIT] == "given":
        grids += _table_grids(TYPED_LIMIT)
    else:
        data.put_aside(TYPED_LIMIT.table)
    for heading, columns in (
        (_("Esperanza de vida al nacer de cada quinquenio"), LIFE_EXPECTANCY),
        (_("Mortalidad infantil, de 0 a 1"), INFANT_MORTALITY),
    ):
        heads: dict[Figure, Label] = {columns[0]: _("Hombres"), columns[1]: _("Mujeres")}
        grids.append(Grids(heading, {YEAR: periods}, heads, columns is INFANT_MORTALITY))
    await ask.book(grids)


def _table_grids(own: TypedTable) -> list[Grids]:
    lived = _("a(x,n): solo en\n0, 1-4 y 80 y más")
    return [
        Grids(
            _("{label}, {whose}", label=own.table.name, whose=whose),
            {own.age: ABRIDGED_AGES},
            {qx: "q(x,n)", ax: lived},
        )
        for whose, qx, ax in zip(SEXES.values(), own.qx, own.ax, strict=True)
    ]


def _feed(own: TypedTable, sex: str, qx: Figure, ax: Figure) -> Feed[WholeLifeTable]:
    def take(data: Data, offer: WholeLifeTable) -> Taken | None:
        table = opened_at(Abridged(offer.ages, offer.lx, offer.Lx), ABRIDGED_AGES[-1])
        if offer.sex not in (sex, "both", None) or not np.array_equal(table.ages, ABRIDGED_AGES):
            return None
        taken = mortality_of(table)
        # Years lived that come from rates can imply an a(x) outside its group.
        is_sound = HAS_OWN_AX | ((taken.ax >= 0) & (taken.ax <= WIDTHS))
        kept = filter(data.filled, own.table.every_figure)
        columns = {column: cube(data, column, ABRIDGED_AGES) for column in kept}
        columns[qx] = np.where(IS_OPEN, 1, taken.qx)
        columns[ax] = np.where(is_sound, taken.ax, np.nan)
        return long_table({own.age: ABRIDGED_AGES}, columns)

    return Feed(WholeLifeTable, [qx, ax], take, adds=True)


FEEDS = [
    _feed(own, *by_sex)
    for own in (INITIAL, TYPED_LIMIT)
    for by_sex in zip(SEXES, own.qx, own.ax, strict=True)
]
