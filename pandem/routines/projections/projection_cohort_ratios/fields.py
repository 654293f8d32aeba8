"""What the routine takes, how it asks for it, and what other files can give it."""

from typing import Any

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
    Option,
    Origin,
    Proportion,
    Taken,
)
from pandem.language import Label, Text, _
from pandem.methods.arrays import Array
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.projected import AGES, FEMALE, MALE
from pandem.routines.asking import ask_number, ask_options
from pandem.routines.offers import FertilityRates
from pandem.routines.options import sex_ratio_option
from pandem.routines.projections import area_censuses as shared
from pandem.routines.projections.area_censuses import (
    CENSUS_DATES,
    CENSUSES,
    IN_PARENT,
    PARENT,
    area_table,
    grids,
)
from pandem.routines.projections.components.tables import Period
from pandem.routines.projections.fields import by_sex, mothers_age_key, year_option
from pandem.routines.projections.offers import Projection, by_year_and_age, long_table

BASE_YEAR = year_option("base_year", _("Año base"))
END_YEAR = year_option("end_year", _("Año final"))
SEX_RATIO = sex_ratio_option()
OPTIONS: list[Option] = [CENSUS_DATES, BASE_YEAR, END_YEAR, SEX_RATIO]

PERIOD: Key = Period()
_OF_PARENT: dict[str, Any] = {"optional": True, "origin": Origin.PROJECTION}
FERTILITY = Figure("total_fertility", _("Tasa global de fecundidad"), heads="tgf|tfr", **_OF_PARENT)
SURVIVAL = (
    Proportion(
        "survival_male",
        _("Supervivencia al nacer, hombres"),
        heads="sobrevivencia.*hombres",
        **_OF_PARENT,
    ),
    Proportion(
        "survival_female",
        _("Supervivencia al nacer, mujeres"),
        heads="sobrevivencia.*mujeres",
        **_OF_PARENT,
    ),
)
BIRTHS = Count("births", _("Nacimientos"), **_OF_PARENT)
PERIODS = LongTable(
    "parent_periods",
    [PERIOD],
    [FERTILITY, *SURVIVAL, BIRTHS],
    label=_("Fecundidad y mortalidad del área mayor"),
)
PERIOD_HEADS: dict[Figure, Label] = {
    FERTILITY: _("Hijos\npor mujer"),
    SURVIVAL[MALE]: _("Sobrev. al\nnacer, niños"),
    SURVIVAL[FEMALE]: _("Sobrev. al\nnacer, niñas"),
}

MOTHERS_AGE = mothers_age_key()
SHARE = Figure("share", _("Parte de la fecundidad"), **_OF_PARENT)
PATTERN = LongTable(
    "fertility_pattern",
    [MOTHERS_AGE],
    [SHARE],
    label=_("Estructura de la fecundidad del área mayor"),
)

AT_BASE = by_sex(optional=True)
BASE = area_table("base", AT_BASE, _("Población del año base"))
TYPED_FACTORS = (
    Figure("male", _("Hombres"), optional=True),
    Figure("female", _("Mujeres"), optional=True),
)
FACTORS = area_table("factors", TYPED_FACTORS, _("Factores K"))
TABLES = [CENSUSES, PARENT, PERIODS, PATTERN, BASE, FACTORS]

_HAS_BASE = Choice(
    "base",
    _("Población de las áreas en el año base"),
    {False: _("repartir la del área mayor según el segundo censo"), True: _("escribirla")},
)
_HAS_FACTORS = Choice(
    "factors", _("Factores K"), {False: _("los de los censos"), True: _("cambiar algunos")}
)


def end_fault(base: float, end: float) -> Text | None:
    if end <= base or (end - base) % 5 > 0:
        return _("Debe ser 5, 10, 15... años posterior al año base.")
    return None


def years_of(data: Data) -> Array:
    """None while the two options cannot stand."""
    base, end = data[BASE_YEAR], data[END_YEAR]
    if BASE_YEAR.fault(base) or END_YEAR.fault(end) or end_fault(base, end):
        return np.array([])
    return np.arange(base, end + 1, 5)


async def converse(ask: Ask) -> None:
    await ask_options(ask, CENSUS_DATES)
    base = await ask_number(ask, BASE_YEAR)
    prompt = _("{label}:", label=END_YEAR.label)
    await ask.number(END_YEAR, prompt, objection=lambda end: end_fault(base, end))
    has_base = await shared.ask_for_table(ask, BASE, _HAS_BASE)
    has_factors = await shared.ask_for_table(ask, FACTORS, _HAS_FACTORS)
    names, years = await shared.ask_areas(ask), years_of(ask.data)
    periods = {PERIOD: years[:-1]}
    chapters = [
        shared.census_grids(names),
        shared.parent_grids(years),
        Grids(_("Fecundidad y mortalidad del área mayor, por quinquenio"), periods, PERIOD_HEADS),
        Grids(
            _("Nacimientos del área mayor, por quinquenio"),
            periods,
            {BIRTHS: BIRTHS.label},
            True,
        ),
        grids(_("Estructura de la fecundidad del área mayor"), PATTERN, FERTILE_AGES),
    ]
    if has_base:
        chapters.append(grids(_("Población del año base"), BASE, names, AGES))
    if has_factors:
        chapters.append(grids(_("Factores K que cambian"), FACTORS, names, AGES, may_be_blank=True))
    await ask.book(chapters)


def _pattern(rates: Array) -> Taken | None:
    if not rates.sum() > 0:
        return None
    return long_table({MOTHERS_AGE: FERTILE_AGES}, {SHARE: rates / rates.sum()})


def _take_components(data: Data, offer: Projection) -> Taken | None:
    if (own := offer.components) is None:
        return None
    periods = offer.years[:-1]
    columns: dict[Figure, Array] = {FERTILITY: 5 * own.fertility.sum(-1), BIRTHS: own.births}
    columns |= {column: own.survival[:, sex, 0] for sex, column in enumerate(SURVIVAL)}
    return {
        SEX_RATIO: own.sex_ratio_at_birth,
        **by_year_and_age(PARENT, offer.years, offer.persons),
        **long_table({PERIOD: periods}, columns),
        **(_pattern(own.fertility[np.argmax(periods == data[BASE_YEAR])]) or {}),
    }


def _take_population(data: Data, offer: Projection) -> Taken | None:
    return None if offer.components else by_year_and_age(PARENT, offer.years, offer.persons)


FEEDS: list[Feed[Any]] = [
    shared.CENSUS_FEED,
    Feed(Projection, [*IN_PARENT, *PERIODS.every_figure, SHARE], _take_components),
    Feed(Projection, IN_PARENT, _take_population),
    Feed(FertilityRates, [SHARE], lambda data, offer: _pattern(offer.rates)),
]
