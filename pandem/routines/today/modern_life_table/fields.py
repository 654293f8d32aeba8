"""The figures that fix the table, the questions for them, and where F7 finds them."""

from typing import Any

import numpy as np

from pandem.forms import Ask, Choice, Data, Feed, Number, Option, Taken
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.averages import known_median
from pandem.methods.log_quadratic import Q5_RANGE, implied_adult_mortality, of_one_sex
from pandem.methods.model_tables import Model
from pandem.routines.asking import ask_number, ask_options
from pandem.routines.models.abridged_table import LIFE_EXPECTANCY
from pandem.routines.offers import AdultSurvival, ChildSurvival, ModelLevel, WholeLifeTable
from pandem.routines.options import SEX_NAMES

SEX = Choice("sex", _("Sexo"), {sex: SEX_NAMES[sex] for sex in ("female", "male")})
Q5 = Number(
    "q5", _("Mortalidad en la niñez q(5)"), least=Q5_RANGE[0], most=Q5_RANGE[1], optional=True
)
Q5_SEX = Choice(
    "q5_sex",
    _("Sexo de esa q(5)"),
    {"same": _("el de la tabla"), "both": SEX_NAMES["both"]},
    applies=lambda data: data.has(Q5),
)
Q5_RATIO = Number(
    "q5_sex_ratio",
    _("q(5) de los niños sobre la de las niñas"),
    default=1.2,
    least=0.7,
    most=1.6,
    extra=True,
    applies=lambda data: data.has(Q5) and data[Q5_SEX] == "both",
)
Q15_60 = Number("q15_60", _("Mortalidad adulta 45q15"), above=0, most=1, optional=True)
E0 = Number("e0", LIFE_EXPECTANCY, above=0, optional=True)
OPTIONS: list[Option] = [SEX, Q5, Q5_SEX, Q15_60, E0, Q5_RATIO]

KNOWN = Choice(
    "index",
    _("Datos que fijan la tabla"),
    {
        "children": _("la mortalidad en la niñez"),
        "adults": _("la mortalidad en la niñez y la adulta"),
        "e0": _("la esperanza de vida al nacer"),
    },
)


def known(data: Data) -> str:
    return "adults" if data.has(Q15_60) else "e0" if data.has(E0) else "children"


def own_q5(data: Data) -> float:
    """That of the table's sex."""
    return of_one_sex(data[Q5], data[SEX], data[Q5_RATIO]) if Q5_RATIO.applies(data) else data[Q5]


async def converse(ask: Ask) -> None:
    await ask_options(ask, SEX)
    chosen = await ask.choose(KNOWN, KNOWN.label, stored=known(ask.data))
    if chosen == "e0":
        ask.forget(Q5, Q5_SEX, Q5_RATIO, Q15_60)
        await ask_number(ask, E0)
        return
    ask.forget(E0)
    await ask_number(ask, Q5)
    await ask_options(ask, Q5_SEX)
    if not Q5_RATIO.applies(ask.data):
        ask.forget(Q5_RATIO)
    if chosen == "adults":
        await ask_number(ask, Q15_60)
    else:
        ask.forget(Q15_60)


def _at(ages: Array, lx: Array, age: float) -> float:
    return float(lx[ages == age][0]) if age in ages else np.nan


def _children(data: Data, offer: ChildSurvival | WholeLifeTable) -> Taken | None:
    if offer.sex not in (data[SEX], "both", None):
        return None
    whose = "both" if offer.sex == "both" else "same"
    return {Q5: 1 - _at(offer.ages, offer.lx, 5), Q5_SEX: whose}


def _adults(data: Data, offer: WholeLifeTable) -> Taken | None:
    q15_60 = 1 - np.divide(_at(offer.ages, offer.lx, 60), _at(offer.ages, offer.lx, 15))
    return {Q15_60: q15_60} if offer.sex in (data[SEX], None) else None


def _adult_survival(data: Data, offer: AdultSurvival) -> Taken | None:
    """Other spans than 15 to 60 are converted by the model itself, at the q(5) already given."""
    if offer.sex != data[SEX] or not offer.ages.size:
        return None
    if offer.from_age == 15 and 60 in offer.ages:
        return {Q15_60: 1 - _at(offer.ages, offer.ratios, 60)}
    each = implied_adult_mortality(
        offer.sex, own_q5(data), offer.from_age, offer.ages, offer.ratios
    )
    return {Q15_60: float(known_median(each))}


def _life_expectancy(data: Data, offer: WholeLifeTable) -> Taken | None:
    return {E0: offer.Lx.sum()} if offer.sex in (data[SEX], None) else None


def _table_of(offer: ModelLevel) -> WholeLifeTable:
    table = Model(offer.family, offer.sex).table(offer.level)
    return WholeLifeTable(offer.label, table.ages, table.lx, table.Lx, offer.sex)


FEEDS: list[Feed[Any]] = [
    Feed(ChildSurvival, [Q5], _children),
    Feed(WholeLifeTable, [Q5], _children),
    Feed(
        ModelLevel,
        [Q5],
        lambda data, offer: None if offer.ages == "adult" else _children(data, _table_of(offer)),
    ),
    Feed(AdultSurvival, [Q15_60], _adult_survival),
    Feed(WholeLifeTable, [Q15_60], _adults),
    Feed(
        ModelLevel,
        [Q15_60],
        lambda data, offer: None if offer.ages == "child" else _adults(data, _table_of(offer)),
    ),
    Feed(WholeLifeTable, [E0], _life_expectancy),
]
