"""The fields, feeds and questions of the fit of a stable population."""

from typing import Any

from pandem.forms import Ask, Choice, Count, Data, Feed, Number, Option, Table, Taken
from pandem.language import _
from pandem.methods.model_tables import Model
from pandem.methods.stable_fitting import OLDEST_BOUND, USUAL_MEAN_AGE
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.offers import (
    ChildSurvival,
    MeanAgeAtChildbearing,
    ModelLevel,
    WholeLifeTable,
    growth_feed,
)
from pandem.routines.options import FAMILY, sex_ratio_option
from pandem.routines.population_feeds import population_feeds
from pandem.routines.stable.age_distribution import AGE, SEX
from pandem.routines.timeline import DATE_TO_COMPARE

POPULATION = Count("population", _("Población"), optional=True)
MALES = Count(
    "males",
    _("Hombres"),
    optional=True,
    heads=r"\b(hombres?|varon(es)?|home[mn]s?|masculin[oa]s?|men|males?)\b",
)
FEMALES = Count(
    "females",
    _("Mujeres"),
    optional=True,
    heads=r"\b(mujer(es)?|mulher(es)?|fem[ei]nin[oa]s?|women|females?)\b",
)
TABLE = Table("population", [AGE], [POPULATION, MALES, FEMALES])


def by_sex(data: Data) -> bool:
    return data.has(MALES) and data.has(FEMALES)


L5 = Number("l5", _("Sobrevivientes a los 5 años, l(5)"), above=0, most=1, optional=True)
GROWTH = Number("growth_rate", _("Tasa de crecimiento"), least=-0.1, most=0.1, optional=True)
UNDER_AGE = Number(
    "under_age",
    _("Edad del ajuste"),
    default=15,
    least=5,
    most=OLDEST_BOUND,
    whole=True,
    extra=True,
)
SEX_RATIO = sex_ratio_option(by_sex)
MEAN_AGE = Number(
    "mean_age",
    _("Edad media de la fecundidad"),
    default=USUAL_MEAN_AGE,
    least=20,
    most=40,
    applies=by_sex,
)
OPTIONS: list[Option] = [L5, GROWTH, SEX, FAMILY, UNDER_AGE, SEX_RATIO, MEAN_AGE, DATE_TO_COMPARE]


def _suits(data: Data, sex: str | None) -> bool:
    """A single column may be of one sex, which is then the model's."""
    return sex in ("both", None) or (sex == data[SEX] and not by_sex(data))


def _survivors(data: Data, offer: ChildSurvival | WholeLifeTable) -> Taken | None:
    found = offer.lx[offer.ages == 5]
    return {L5: found[0]} if found.size and _suits(data, offer.sex) else None


def _level(data: Data, offer: ModelLevel) -> Taken | None:
    if offer.ages == "adult" or not _suits(data, offer.sex):
        return None
    table = Model(offer.family, offer.sex).table(offer.level)
    return {L5: table.survivors(5), FAMILY: offer.family}


def _mean_age(data: Data, offer: MeanAgeAtChildbearing) -> Taken | None:
    return None if offer.of_births else {MEAN_AGE: offer.years}


FEEDS: list[Feed[Any]] = [
    *population_feeds(AGE, POPULATION),
    *population_feeds(AGE, MALES, sex="male"),
    *population_feeds(AGE, FEMALES, sex="female"),
    Feed(ChildSurvival, [L5], _survivors),
    Feed(WholeLifeTable, [L5], _survivors),
    Feed(ModelLevel, [L5], _level),
    growth_feed(GROWTH),
    Feed(MeanAgeAtChildbearing, [MEAN_AGE], _mean_age),
]

_BY_SEX = Choice(
    "by_sex",
    _("¿Cómo tiene la población?"),
    {True: _("por sexo; da también la fecundidad"), False: _("en una sola columna")},
)
_KNOWN = {"l5": [L5], "growth": [GROWTH], "both": [L5, GROWTH]}
_FIT_BY = Choice(
    "fit_by",
    _("¿Qué más conoce?"),
    {
        "l5": _("l(5): sirve para estimar la natalidad"),
        "growth": _("el crecimiento: sirve para la mortalidad de 5 y más"),
        "both": _("los dos: el crecimiento corrige la natalidad"),
    },
)


async def converse(ask: Ask) -> None:
    data = ask.data
    stored = by_sex(data) or not data.has(POPULATION)
    is_by_sex = await ask.choose(_BY_SEX, _BY_SEX.label, stored=stored)
    await ask_table(ask, TABLE, [MALES, FEMALES] if is_by_sex else [POPULATION])
    await ask_options(ask, FAMILY, SEX)
    had = [option for option in (L5, GROWTH) if data.has(option)]
    way = next((key for key, options in _KNOWN.items() if options == had), "l5")
    known = _KNOWN[await ask.choose(_FIT_BY, _FIT_BY.label, stored=way)]
    ask.forget(*(option for option in (L5, GROWTH) if option not in known))
    if L5 in known:
        await ask_number(ask, L5)
    if GROWTH in known:
        await ask.number(GROWTH, _("Tasa anual de crecimiento, como 0.025:"))
    await ask_options(ask, MEAN_AGE)
