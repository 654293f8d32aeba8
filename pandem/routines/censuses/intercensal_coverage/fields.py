"""The two censuses, the deaths between them, and the questions that ask for each."""

from typing import Any

from pandem.forms import (
    Ask,
    Choice,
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
from pandem.language import Label, _
from pandem.methods.census_coverage import FITS, stretch_lengths
from pandem.routines.asking import ask_number, ask_options, ask_table, head_of
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.two_populations import INTERVAL, SECOND, SEX
from pandem.routines.mortality.registered_deaths import balance
from pandem.routines.offers import ModelLevel
from pandem.routines.options import FAMILY, FIT_AGES, level_option


def _deaths() -> Series:
    return Series(
        "deaths_",
        _("Defunciones, columna {n}"),
        first=1,
        last=1 + len(stretch_lengths(censuses.LONGEST_INTERVAL)),
        optional=True,
        origin=Origin.DEATHS,
        heads="defunc|muertes|obitos|deaths",
    )


DEATHS_BESIDE, DEATHS_APART, DEATHS_AGE = _deaths(), _deaths(), OpenGroups()
POPULATION = Table(
    "population", [censuses.AGE], [censuses.FIRST, SECOND, censuses.SURVIVORS, DEATHS_BESIDE]
)
DEATHS = Table("deaths", [DEATHS_AGE], [DEATHS_APART], optional=True)
TABLES = [POPULATION, DEATHS]

LEVEL = level_option("level", _("Nivel del modelo que da las defunciones"))
COHORTS = Choice(
    "cohorts",
    _("Cohortes"),
    {
        "open": _("abiertas, de x años y más"),
        "five-year": _("quinquenales"),
        "truncated": _("truncadas, de x años a una edad final"),
    },
)
FIT = Choice(
    "fit",
    balance.FIT.label,
    {key: balance.FIT.values[key] for key in FITS},
    extra=True,
)
FIRST_AGE = Number("first_age", _("Primera cohorte de la recta"), default=5, least=5, extra=True)
LAST_AGE = Number("last_age", _("Última cohorte de la recta"), least=5, optional=True, extra=True)
OPTIONS: list[Option] = [*censuses.OPTIONS, LEVEL, COHORTS, FIT, FIRST_AGE, LAST_AGE, FIT_AGES]


def _take_level(data: Data, offer: ModelLevel) -> Taken | None:
    return {LEVEL: offer.level, FAMILY: offer.family} if offer.sex == data[SEX] else None


FEEDS: list[Feed[Any]] = [*censuses.FEEDS, Feed(ModelLevel, [LEVEL], _take_level)]

_SOURCES = {
    "beside": _("registradas, en los mismos grupos que los censos"),
    "apart": _("registradas, con su propio grupo abierto"),
    "model": _("de una tabla modelo, a falta de registro"),
}


def registered(data: Data) -> Series | None:
    """The columns of deaths, wherever they stand."""
    if data.has(DEATHS):
        return DEATHS_APART
    return DEATHS_BESIDE if any(map(data.has, DEATHS_BESIDE.members)) else None


def years_of_deaths(data: Data) -> list[int]:
    """Counted from the first census: one for each column that is needed."""
    years = censuses.whole_years(data)
    return [*range(0, years, 5), years]


def death_heads(data: Data, series: Series) -> dict[Figure, Label]:
    columns = zip(series.members, years_of_deaths(data), strict=False)
    return {column: _("Defunc.\naño {n}", n=year) for column, year in columns}


async def converse(ask: Ask) -> None:
    await ask_options(ask, INTERVAL, SEX)
    shape = await censuses.ask_shape(ask)
    source = await _ask_source(ask, can_be_beside=SECOND in shape)
    heading = _("Defunciones de un año; el año 0 es el del primer censo")
    heads = {column: head_of(column) for column in shape}
    if source != "apart":
        ask.data.put_aside(DEATHS)
    if source == "beside":
        beside = {**heads, **death_heads(ask.data, DEATHS_BESIDE)}
        await ask_table(ask, POPULATION, beside, heading=heading)
    else:
        await ask_table(ask, POPULATION, heads, heading=censuses.shape_heading(ask.data, shape))
    await censuses.ask_total(ask)
    if source == "apart":
        await ask_table(ask, DEATHS, death_heads(ask.data, DEATHS_APART), heading=heading)
    if source == "model":
        await ask_options(ask, FAMILY)
        await ask_number(ask, LEVEL)
    else:
        ask.forget(LEVEL, FAMILY)
    await ask_options(ask, COHORTS)
    if ask.data[COHORTS] == "truncated":
        prompt = _("La última cohorte empieza en (en blanco, la última cerrada):")
        await ask.number(LAST_AGE, prompt, optional=True)


async def _ask_source(ask: Ask, *, can_be_beside: bool) -> str:
    sources = {key: label for key, label in _SOURCES.items() if can_be_beside or key != "beside"}
    if registered(ask.data) is None and ask.data.has(LEVEL):
        stored = "model"
    else:
        stored = "beside" if can_be_beside and not ask.data.has(DEATHS) else "apart"
    question = Choice("deaths_source", _("Defunciones"), sources)
    return await ask.choose(question, _("Las defunciones son"), stored=stored)
