"""The fields of the minor areas, and the questions that fill them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Grids,
    LongTable,
    Numbers,
    Origin,
    Proportion,
    Taken,
)
from pandem.forms.long import add_rows
from pandem.language import Label, _, as_typed
from pandem.methods.arrays import Array
from pandem.methods.minor_areas import PICKARD_STEPS
from pandem.methods.projected import total
from pandem.routines.asking import ask_options
from pandem.routines.projections.area_censuses import Dates
from pandem.routines.projections.chosen_years import ask_years
from pandem.routines.projections.fields import area_key, year_key
from pandem.routines.projections.offers import AreaCensuses, Projection, long_table

AREA, YEAR = area_key(), year_key()
CENSUSES = [
    Count(
        f"census_{n}",
        _("Censo {n}", n=n),
        origin=Origin.AGES if n == 1 else Origin.SECOND_CENSUS,
        optional=n == 3,
    )
    for n in (1, 2, 3)
]
LOWER = Proportion("lower", _("Asíntota inferior"), optional=True)
UPPER = Proportion("upper", _("Asíntota superior"), optional=True)
PARENT = Count("both", _("Población del área mayor"), origin=Origin.PROJECTION, optional=True)
AREAS = LongTable("areas", [AREA], [*CENSUSES, LOWER, UPPER], label=_("Población censada"))
PARENT_TABLE = LongTable("parent", [YEAR], [PARENT], label=_("Proyección del área mayor"))
TABLES = [AREAS, PARENT_TABLE]

METHOD: Choice[str] = Choice(
    "method",
    _("Método"),
    {
        "linear": _("lineal"),
        "exponential": _("exponencial o geométrico"),
        "logistic": _("logística"),
        "murphy": "Murphy",
        "pickard-1": "Pickard I",
        "pickard-2": _("Pickard II, con tres censos"),
    },
    imported=lambda data: "pickard-2" if data.has(CENSUSES[2]) else None,
)
VALUES = Choice(
    "values",
    _("Valores que se proyectan"),
    {"absolute": _("las personas"), "relative": _("las proporciones del área mayor")},
    applies=lambda data: data[METHOD] in ("linear", "exponential"),
)
ADJUST = Choice("adjust", _("Ajuste al área mayor"), {True: _("sí"), False: _("no")})
DATES = Dates("census_dates", _("Fechas de los censos"))
PARENT_CENSUSES = Numbers("parent_censuses", _("Área mayor en cada censo"), optional=True)
OPTIONS = (METHOD, VALUES, ADJUST, DATES, PARENT_CENSUSES)

ONE_FOR_EACH_CENSUS = _("Este método usa {n} censos: hace falta una cifra por cada uno.")
_PARENT_SOURCE = Choice(
    "areas.parent_source",
    _("El área mayor en los censos"),
    {"sum": _("es la suma de estas áreas"), "typed": _("se ingresa aparte")},
)
_YEARS = Dates("parent.years", _("Años por proyectar"))
_FOUR_YEARS = Dates(_YEARS.key, _YEARS.label, length=len(PICKARD_STEPS))


def censuses_of(data: Data) -> Sequence[Count]:
    return CENSUSES if data[METHOD] == "pickard-2" else CENSUSES[:2]


def goes_by_shares(data: Data) -> bool:
    if VALUES.applies(data):
        return data[VALUES] == "relative"
    return data[METHOD] in ("logistic", "pickard-2")


def needs_parent(data: Data) -> bool:
    return data[ADJUST] or goes_by_shares(data) or data[METHOD] == "pickard-1"


def pickard_dates(dates: Sequence[float]) -> Array:
    return dates[-1] + PICKARD_STEPS * (dates[-1] - dates[-2])


async def converse(ask: Ask) -> None:
    data = ask.data
    await ask_options(ask, METHOD, VALUES, ADJUST)
    before = data[DATES]
    dates = await _ask_by_census(ask, DATES)
    follow_dates(data, before)
    stored = "typed" if data.has(PARENT_CENSUSES) else "sum"
    if (
        needs_parent(data)
        and await ask.choose(_PARENT_SOURCE, _PARENT_SOURCE.label, stored=stored) == "typed"
    ):
        await _ask_by_census(ask, PARENT_CENSUSES)
    else:
        ask.forget(PARENT_CENSUSES)
    question, usual = _YEARS, ()
    if data[METHOD] == "pickard-2":
        question, usual = _FOUR_YEARS, tuple(np.floor(pickard_dates(dates)).tolist())
    years = await ask_years(ask, question, YEAR, _("{label}:", label=question.label), usual)
    add_rows(data, PARENT_TABLE, [YEAR], [years])

    names = await ask.areas(AREA, _("Áreas menores"))
    heads: dict[Figure, Label] = {
        column: f"{column.label}\n{as_typed(round(date, 2))}"
        for column, date in zip(censuses_of(data), dates, strict=True)
    }
    grids = [Grids(_("Población censada"), {AREA: names}, heads)]
    if data[METHOD] == "logistic":
        heading = _("Asíntotas, en proporción del área mayor")
        heads = {LOWER: _("Inferior\n(vacía: 0)"), UPPER: _("Superior\n(vacía: 1)")}
        grids.append(Grids(heading, {AREA: names}, heads, may_be_blank=True))
    if needs_parent(data):
        grids.append(Grids(_("Proyección del área mayor"), {YEAR: years}, {PARENT: _("Personas")}))
    await ask.book(grids)


async def _ask_by_census(ask: Ask, option: Numbers) -> tuple[float, ...]:
    count = len(censuses_of(ask.data))
    answer = await ask.numbers(option, _("{label} ({n}):", label=option.label, n=count))
    if len(answer) != count:
        ask.start_over(ONE_FOR_EACH_CENSUS.fill(n=count))
    return answer


def follow_dates(data: Data, before: Sequence[float]) -> None:
    """Between two censuses and three, the figures stay with their date and not with their place."""
    if len(before) != len(data[DATES]) and set(before) & set(data[DATES]) and data.has(AREAS):
        by_date = {date: data[column] for date, column in zip(before, CENSUSES, strict=False)}
        columns, blank = data.tables[AREAS.key], np.full(data.length(AREAS), np.nan)
        columns.pop(CENSUSES[-1].key, None)
        for date, column in zip(data[DATES], CENSUSES, strict=False):
            columns[column.key] = np.array(by_date.get(date, blank))


def _take_parent(data: Data, offer: Projection) -> Taken | None:
    """Pickard II takes the four years that are nearest to its own."""
    rows = np.arange(len(offer.years))
    if data[METHOD] == "pickard-2" and len(data[DATES]) == len(CENSUSES):
        rows = np.abs(offer.years + 0.5 - pickard_dates(data[DATES])[:, None]).argmin(-1)
        if (np.diff(rows) <= 0).any():
            return None
    return long_table({YEAR: offer.years[rows]}, {PARENT: total(offer.persons)[rows]})


def _take_censuses(data: Data, offer: AreaCensuses) -> Taken | None:
    if len(censuses_of(data)) != len(offer.dates):
        return None
    columns: dict[Figure, ArrayLike] = dict(zip(CENSUSES, total(offer.persons).T, strict=False))
    areas = np.array(offer.areas, dtype=object)
    return {DATES: offer.dates, PARENT_CENSUSES: None, **long_table({AREA: areas}, columns)}


FEEDS: list[Feed[Any]] = [
    Feed(Projection, [PARENT, _YEARS, _FOUR_YEARS], _take_parent),
    Feed(AreaCensuses, [DATES, AREA, *CENSUSES[:2]], _take_censuses),
]
