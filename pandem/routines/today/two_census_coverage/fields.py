"""The two censuses, the deaths and migrants between them, and the questions that ask for each."""

from collections.abc import Collection
from typing import Any

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Number,
    OpenGroups,
    Option,
    Origin,
    Series,
    Table,
    Taken,
)
from pandem.forms.tables import Balance
from pandem.language import Label, _
from pandem.methods.two_census_coverage import parts_of_years
from pandem.routines.asking import ask_options, ask_table, head_of
from pandem.routines.censuses.two_populations import FIRST, SECOND
from pandem.routines.offers import Population
from pandem.routines.options import FAMILY_TO_COMPARE, FIT_AGES, SEX
from pandem.routines.population_feeds import population_feeds
from pandem.routines.timeline import DATE_TO_COMPARE
from pandem.routines.today import census_pair
from pandem.routines.today.census_pair import CENSUS_DATES, has_dates

YOUNGEST_OPEN_AGE, USUAL_OPEN_AGE = 65, 85
FIRST_YEAR, LAST_YEAR = 1850, 2060


class YearlyDeaths(Series):
    """A column for any calendar year: `deaths_2010`, `deaths_2011`..."""

    def __init__(self) -> None:
        label, origin = _("Defunciones {n}"), Origin.DEATHS
        super().__init__(
            "deaths_", label, first=FIRST_YEAR, last=LAST_YEAR, optional=True, origin=origin
        )
        for year, member in enumerate(self.members, FIRST_YEAR):
            member.heads = rf"^\D*(defunc|muert|obito|death)\D*{year}\D*$"

    def among(self, keys: Collection[str]) -> list[Count]:
        """Where there are none, one year stands for them all in a list of the columns."""
        return [member for member in self.members if member.key in keys] or [self[2020]]


AGE = OpenGroups(census_pair.BEGINNINGS, youngest_open=YOUNGEST_OPEN_AGE, usual=USUAL_OPEN_AGE)
DEATHS = Count("deaths", _("Defunciones"), optional=True, origin=Origin.DEATHS)
YEARLY = YearlyDeaths()
MIGRANTS = Balance(
    "net_migrants",
    _("Migrantes netos"),
    optional=True,
    origin=Origin.ESTIMATES,
    heads="saldo migratorio|migra(cion|ntes|cao) (net|liquid)|net migra",
)
TABLE = Table("population", [AGE], [FIRST, SECOND, DEATHS, YEARLY, MIGRANTS])


def is_by_year(data: Data) -> bool:
    return any(key.startswith(YEARLY.prefix) for key in data.tables.get(TABLE.key, ()))


def _usual_open_age(data: Data) -> float:
    return float(np.min(data[AGE][-1:] // 5 * 5, initial=USUAL_OPEN_AGE))


def _is_a_range(data: Data) -> bool:
    return not data.has(FIT_AGES)


def _end_of_range(key: str, label: Label) -> Number:
    return Number(key, label, least=5, most=90, optional=True, extra=True, applies=_is_a_range)


PERIOD = Number(
    "period",
    _("Años que abarcan las defunciones"),
    default=1,
    above=0,
    applies=lambda data: not is_by_year(data),
)
METHOD = Choice(
    "method",
    _("Método que corrige las tasas"),
    {
        "ggb": _("equilibrio generalizado"),
        "seg": _("generaciones extintas"),
        "seg-delta": _("extintas, niveladas"),
        "ggb-seg": _("híbrido"),
    },
    default="ggb-seg",
)
OPEN_AGE = Number(
    "open_age",
    _("Edad del grupo abierto"),
    default=_usual_open_age,
    least=YOUNGEST_OPEN_AGE,
    most=95,
    extra=True,
)
FIRST_AGE = _end_of_range("first_age", _("Primera edad del ajuste"))
LAST_AGE = _end_of_range("last_age", _("Última edad del ajuste"))
FIT = Choice(
    "fit",
    _("Ajuste de la recta"),
    {"reduced-major-axis": _("eje mayor reducido"), "least-squares": _("mínimos cuadrados")},
    extra=True,
)
OPEN_EXPECTANCY = Number(
    "open_life_expectancy",
    _("Esperanza de vida del grupo abierto"),
    least=1,
    most=30,
    optional=True,
    extra=True,
)
SECOND_DATE = Number(
    DATE_TO_COMPARE.key,
    _("Año del segundo censo, para comparar"),
    least=DATE_TO_COMPARE.least,
    most=DATE_TO_COMPARE.most,
    optional=True,
    extra=True,
    applies=lambda data: not data.has(CENSUS_DATES),
)
OPTIONS: list[Option] = [
    *census_pair.OPTIONS,
    *(PERIOD, METHOD, OPEN_AGE, FIRST_AGE, LAST_AGE, FIT_AGES, FIT, OPEN_EXPECTANCY),
    *(FAMILY_TO_COMPARE, SECOND_DATE),
]


def _take_deaths(data: Data, offer: Population) -> Taken | None:
    """Without the population that comes with them, which is neither census."""
    if offer.deaths is None or is_by_year(data):
        return None
    (feed,) = population_feeds(AGE, DEATHS, sex=SEX, resets={DEATHS: [PERIOD]})
    return feed.take(data, offer._replace(persons=offer.deaths))


FEEDS: list[Feed[Any]] = [
    *population_feeds(AGE, FIRST, SECOND, sex=SEX),
    Feed(Population, [DEATHS], _take_deaths),
]

_DEATHS_SHAPE = Choice(
    "deaths_shape",
    _("Las defunciones vienen"),
    {False: _("en una columna: el total o el promedio"), True: _("en una columna para cada año")},
)
_HAS_MIGRANTS = Choice(
    "has_migrants",
    _("Migración neta por edad"),
    {False: _("no se conoce, o no hubo"), True: _("se conoce la de todo el intervalo")},
)


def years_needed(data: Data) -> dict[int, float]:
    """With the part of each that counts. None, if the dates do not allow deaths by year."""
    if not has_dates(data):
        return {}
    parts = parts_of_years(*data[CENSUS_DATES])
    return parts if min(parts) >= FIRST_YEAR and max(parts) <= LAST_YEAR else {}


async def converse(ask: Ask) -> None:
    await census_pair.ask_timing(ask)
    heads: dict[Figure, Label] = {column: head_of(column) for column in (FIRST, SECOND)}
    years, shape = years_needed(ask.data), _DEATHS_SHAPE
    by_year = False
    if years:
        by_year = await ask.choose(shape, shape.label, stored=is_by_year(ask.data))
    if by_year:
        heads |= {YEARLY[year]: _("Defunc.\n{year}", year=year) for year in years}
        heading = _("Defunciones de cada año entero, también del primero y del último")
        ask.forget(PERIOD)
    else:
        heads[DEATHS] = DEATHS.label
        heading = _("Defunciones entre los dos censos: su total, o su promedio anual")
    if await ask.choose(_HAS_MIGRANTS, _HAS_MIGRANTS.label, stored=ask.data.has(MIGRANTS)):
        heads[MIGRANTS] = head_of(MIGRANTS)
    await ask_table(ask, TABLE, heads, heading=heading)
    await ask_options(ask, PERIOD, METHOD)
