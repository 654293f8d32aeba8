"""The fields of survivorship from birth, their questions, and what other routines give them."""

from typing import Any

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Feed,
    Groups,
    Number,
    Numbers,
    Option,
    Origin,
    Proportion,
    Table,
    Taken,
)
from pandem.language import _
from pandem.methods import survival_from_birth
from pandem.methods.adult_mortality import DURATIONS, ORPHAN_AGES, WIDOWED_AGES
from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import at_level
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.mortality.adult_offers import mothers_age_feed
from pandem.routines.mortality.respondents import SURVEY_DATE, Answers, Marriage, ask_groups
from pandem.routines.offers import ChildSurvival, LevelTrend, ModelLevel
from pandem.routines.options import FAMILY

MOTHERS, BY_AGE, BY_DURATION = "orphanhood", "widowhood-age", "widowhood-duration"

AGE = Groups(np.arange(0.0, 60.0, 5.0), start_by=55, more=True)
DURATION = Groups(DURATIONS, start_by=DURATIONS[-1], more=True, duration=True)
ANSWERS = Answers.of(Origin.MOTHER_ALIVE | Origin.SPOUSE_ALIVE)
L2_BY_GROUP = Proportion("l2", "l(2)", optional=True, origin=Origin.ESTIMATES)
RESPONDENTS = Table("respondents", [AGE], [*ANSWERS.columns, L2_BY_GROUP], or_by=DURATION)

METHOD: Choice[str] = Choice(
    "method",
    _("Método"),
    {
        MOTHERS: _("orfandad materna"),
        BY_AGE: _("viudez, por edad"),
        BY_DURATION: _("viudez, por duración de la unión"),
    },
    required=True,
    imported=lambda data: BY_DURATION if data.has(DURATION) else None,
)
MEAN_AGE = Number(
    "mean_age",
    _("Edad media de las madres"),
    least=18,
    most=50,
    optional=True,
    applies=lambda data: data[METHOD] == MOTHERS,
)
MARRIAGE = Marriage(lambda data: data[METHOD] != MOTHERS, lambda data: data[METHOD] == BY_AGE)
STANDARD_RATIO = Number(
    "standard_ratio",
    _("Razón estándar, RS"),
    default=lambda data: survival_from_birth.standard_ratio(data[FAMILY], standard_age(data)),
    above=0,
    most=1,
    extra=True,
    applies=lambda data: data[METHOD] != BY_DURATION,
)
L2 = Number("l2", _("l(2) de todos los grupos"), above=0, most=1, optional=True)
TREND_DATES = Numbers("trend_dates", _("Dos fechas de la tendencia"), length=2, optional=True)
TREND_LEVELS = Numbers(
    "trend_levels", _("Nivel de la niñez en cada fecha"), length=2, optional=True
)
L2_SOURCE = Choice(
    "l2_source",
    _("Origen de l(2)"),
    {
        "one": _("un valor para todos los grupos"),
        "by-group": _("un valor para cada grupo"),
        "trend": _("una tendencia: el nivel en dos fechas"),
    },
)
OPTIONS: list[Option] = [
    METHOD,
    MEAN_AGE,
    *MARRIAGE.options,
    FAMILY,
    STANDARD_RATIO,
    SURVEY_DATE,
    L2,
    TREND_DATES,
    TREND_LEVELS,
]


def standard_age(data: Data) -> int:
    return 25 if data[METHOD] == MOTHERS else 20


def relatives_sex(data: Data) -> str:
    return "female" if data[METHOD] == MOTHERS else MARRIAGE.spouses(data)


def key_of(data: Data) -> Groups:
    return DURATION if data[METHOD] == BY_DURATION else AGE


def tabulated_groups(data: Data) -> Array:
    if data[METHOD] == BY_AGE:
        return WIDOWED_AGES[data[MARRIAGE.respondents]]
    return ORPHAN_AGES if data[METHOD] == MOTHERS else survival_from_birth.DURATIONS


def l2_sources(data: Data) -> list[str]:
    """Those of `L2_SOURCE` that the data have."""
    trend = data.has(TREND_DATES) or data.has(TREND_LEVELS)
    has = {"one": data.has(L2), "trend": trend}
    has["by-group"] = data.has(L2_BY_GROUP) and (data.filled(L2_BY_GROUP) or not any(has.values()))
    return [source for source, given in has.items() if given]


async def converse(ask: Ask) -> None:
    await ask_options(ask, METHOD)
    if MEAN_AGE.applies(ask.data):
        await ask_number(ask, MEAN_AGE)
    ask.forget(*(option for option in (MEAN_AGE, STANDARD_RATIO) if not option.applies(ask.data)))
    await MARRIAGE.converse(ask)
    await ask_options(ask, FAMILY)
    by_group = await _ask_l2(ask)
    columns = await ANSWERS.ask_columns(ask)
    key, groups = key_of(ask.data), tabulated_groups(ask.data)
    rows = await ask_groups(ask, RESPONDENTS, key, groups, groups)
    heading = _("Informantes según viva o no su primer cónyuge")
    if ask.data[METHOD] == MOTHERS:
        heading = _("Informantes según viva o no su madre")
    columns += [L2_BY_GROUP] if by_group else []
    await ask_table(ask, RESPONDENTS, columns, heading=heading, by=key, rows=rows)


async def _ask_l2(ask: Ask) -> bool:
    """Whether it goes in the grid."""
    female = relatives_sex(ask.data) == "female"
    prompt = (
        _("Origen de l(2) de las niñas") if female else _("Origen de l(2) de los niños varones")
    )
    source = await ask.choose(L2_SOURCE, prompt, stored=next(iter(l2_sources(ask.data)), "one"))
    if source == "one":
        await ask_number(ask, L2)
    else:
        ask.forget(L2)
    if source == "trend":
        await ask_options(ask, TREND_DATES, TREND_LEVELS)
        await ask_number(ask, SURVEY_DATE)
    else:
        ask.forget(TREND_DATES, TREND_LEVELS)
        await ask_options(ask, SURVEY_DATE)
    return source == "by-group"


def _own_l2(data: Data, offer: ChildSurvival) -> Taken | None:
    if offer.sex != relatives_sex(data) or 2 not in offer.ages:
        return None
    return {L2: offer.lx[offer.ages == 2].item()}


def _model_l2(data: Data, offer: ModelLevel) -> Taken | None:
    """A level of both sexes serves, with the model's difference between them."""
    sex = relatives_sex(data)
    if offer.ages == "adult" or offer.sex not in (sex, "both"):
        return None
    l2 = at_level(survival_from_birth.l2_by_level(offer.family, sex), offer.level).item()
    return None if np.isnan(l2) else {L2: l2}


def _trend(data: Data, offer: LevelTrend) -> Taken | None:
    suits = offer.family == data[FAMILY] and offer.sex in (relatives_sex(data), "both")
    return {TREND_DATES: offer.dates, TREND_LEVELS: offer.levels} if suits else None


FEEDS: list[Feed[Any]] = [
    mothers_age_feed(MEAN_AGE),
    *MARRIAGE.feeds(),
    Feed(ChildSurvival, [L2], _own_l2),
    Feed(ModelLevel, [L2], _model_l2),
    Feed(LevelTrend, [TREND_DATES, TREND_LEVELS], _trend),
]
