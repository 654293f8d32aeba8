"""What the routine takes, how it asks for it, and what other files can give it."""

from typing import Any

import numpy as np

from pandem.forms import Ask, Choice, Data, Feed, Figure, LongTable, Option, Signed
from pandem.language import Text, _
from pandem.methods.arrays import Array
from pandem.methods.projected import AGES
from pandem.routines.asking import ask_number, ask_options
from pandem.routines.projections import area_censuses as shared
from pandem.routines.projections.area_censuses import (
    CENSUS_DATES,
    CENSUSES,
    PARENT,
    PARENT_YEAR,
    Dates,
    area_table,
    grids,
)
from pandem.routines.projections.chosen_years import ask_years
from pandem.routines.projections.fields import (
    area_key,
    year_option,
)
from pandem.routines.projections.offers import parent_population_feed

DATES = Dates("dates", _("Fechas de la proyección"), optional=True)


def _by_years(data: Data) -> bool:
    return not data.has(DATES)


BASE_YEAR = year_option("base_year", _("Año base"), optional=True, applies=_by_years)
END_YEAR = year_option("end_year", _("Año final"), optional=True, applies=_by_years)
STEP = Choice(
    "step", _("Intervalo"), {5: _("cada cinco años"), 1: _("cada año")}, applies=_by_years
)
OPTIONS: list[Option] = [CENSUS_DATES, BASE_YEAR, END_YEAR, STEP, DATES]

TYPED = Signed("male", _("Hombres"), optional=True), Signed("female", _("Mujeres"), optional=True)
DIFFERENTIALS = area_table("differentials", TYPED, _("Diferenciales"))
LIMIT_YEAR = Figure("year", _("Año límite"), optional=True)
LIMIT = Signed("differential", _("Diferencial límite"), optional=True)
LIMITS = LongTable(
    "limits", [area_key()], [LIMIT_YEAR, LIMIT], optional=True, label=_("Límite de cada área")
)
TABLES = [CENSUSES, PARENT, DIFFERENTIALS, LIMITS]

_HAS_DATES = Choice(
    "dates-or-years",
    _("Población de las áreas"),
    {False: _("a mitad de año, a intervalos iguales"), True: _("en fechas especiales")},
)
_HAS_DIFFERENTIALS = Choice(
    "differentials", _("Diferenciales"), {False: _("los de los censos"), True: _("cambiar algunos")}
)
_HAS_LIMITS = Choice(
    "limits",
    _("Con el tiempo, los diferenciales"),
    {False: _("se mantienen"), True: _("tienden a un límite")},
)


# With this key, the screens forget the answer when the table is taken from another file.
_PARENT_YEARS = Dates(f"{PARENT.key}.years", _("Años de la proyección del área mayor"))


def end_fault(base: float, end: float, step: int) -> Text | None:
    if end < base:
        return _("No puede ser anterior al año base.")
    if (end - base) % step > 0 and step > 1:
        return _("Debe ser 5, 10, 15... años posterior al año base.")
    return None


def years_of(data: Data) -> Array:
    """As they are listed; none while the options cannot stand."""
    if data.has(DATES):
        return np.array(() if DATES.fault(data[DATES]) else data[DATES])
    base, end, step = data[BASE_YEAR], data[END_YEAR], data[STEP]
    if BASE_YEAR.fault(base) or END_YEAR.fault(end) or end_fault(base, end, step):
        return np.array([])
    return np.arange(base, end + 1, step)


def dates_of(data: Data) -> Array:
    return years_of(data) + (0 if data.has(DATES) else 0.5)


async def converse(ask: Ask) -> None:
    await ask_options(ask, CENSUS_DATES)
    if await ask.choose(_HAS_DATES, _HAS_DATES.label, stored=ask.data.has(DATES)):
        await ask_options(ask, DATES, BASE_YEAR, END_YEAR, STEP)
    else:
        ask.forget(DATES)
        step = await ask.choose(STEP, STEP.label)
        base = await ask_number(ask, BASE_YEAR)
        prompt = _("{label}:", label=END_YEAR.label)
        await ask.number(END_YEAR, prompt, objection=lambda end: end_fault(base, end, step))
    prompt, usual = _("{label}:", label=_PARENT_YEARS.label), _spanning(dates_of(ask.data))
    parent_years = await ask_years(ask, _PARENT_YEARS, PARENT_YEAR, prompt, usual)
    has_differentials = await shared.ask_for_table(ask, DIFFERENTIALS, _HAS_DIFFERENTIALS)
    has_limits = await shared.ask_for_table(ask, LIMITS, _HAS_LIMITS)
    names = await shared.ask_areas(ask)
    chapters = [shared.census_grids(names), shared.parent_grids(parent_years)]
    if has_differentials:
        heading = _("Diferenciales que cambian")
        chapters.append(grids(heading, DIFFERENTIALS, names, AGES, may_be_blank=True))
    if has_limits:
        chapters.append(grids(_("Límite de cada área"), LIMITS, names, may_be_blank=True))
    await ask.book(chapters)


def _spanning(dates: Array) -> tuple[float, ...]:
    """Years five apart, whose middles take in those dates."""
    first, last = np.floor((dates[0] - 0.5) / 5), np.ceil((dates[-1] - 0.5) / 5)
    return tuple((5 * np.arange(first, last + 1)).tolist())


FEEDS: list[Feed[Any]] = [shared.CENSUS_FEED, parent_population_feed(PARENT, _PARENT_YEARS)]
