"""The linked life table's options and tables, and the questions that fill them."""

from typing import Any

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Feed,
    Flag,
    Number,
    Option,
    Origin,
    Points,
    Proportion,
    Table,
    Taken,
)
from pandem.language import _, as_typed
from pandem.methods.model_tables import TABULATED_AGES, Model
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.models import abridged_table
from pandem.routines.models.dated_table import REFERENCE_DATE
from pandem.routines.models.logit_standard import (
    OWN_STANDARD,
    STANDARD_FEED,
    ask_own_standard,
    standard_option,
)
from pandem.routines.offers import AdultSurvival, ChildSurvival, level_feed
from pandem.routines.options import SEX_NAMES, family_option, idle, level_option, sex_ratio_option


def by_logits(data: Data) -> bool:
    return data[METHOD] == "logit"


def by_levels(data: Data) -> bool:
    return not by_logits(data)


def converts_children(data: Data) -> bool:
    return data[CHILDREN_SEX] == "both" and data[SEX] != "both"


def uses_a_model(data: Data) -> bool:
    return by_levels(data) or converts_children(data)


def sex_of(data: Data) -> str | None:
    """The logits need no sex, so there it is not taken for granted."""
    return data[SEX] if SEX.applies(data) else None


def model_of(data: Data) -> Model:
    return Model(data[FAMILY], data[SEX], data[SEX_RATIO])


METHOD = Choice(
    "method",
    _("Método"),
    {"logit": _("sistema logito de Brass"), "coale-demeny": _("niveles de Coale y Demeny")},
)
SEX: Choice[str] = Choice(
    "sex",
    _("Sexo de la tabla"),
    SEX_NAMES,
    applies=lambda data: data.has(SEX) or uses_a_model(data),
)
CHILDREN_SEX: Choice[str] = Choice(
    "children_sex",
    _("Las l(x) de la niñez son"),
    {"same": _("del sexo de la tabla"), "both": _("de ambos sexos, y se convierten")},
    applies=lambda data: data[SEX] != "both",
)
# F7 sets it, so that a later change of the table's sex does not go unnoticed.
ADULTS_SEX: Choice[str] = Choice(
    "adults_sex",
    _("Sexo de los adultos"),
    {"same": _("del sexo de la tabla"), **SEX_NAMES},
    extra=True,
    applies=lambda data: data.has(ADULTS_SEX),
)
STANDARD = standard_option(by_logits)
FAMILY = family_option(uses_a_model)
FROM_AGE = Number(
    "from_age", _("Edad desde la que sobreviven los adultos"), default=20, least=5, most=98
)
DROP_EXTREMES = Flag(
    "drop_extremes", _("Dejar fuera la beta mayor y la menor"), extra=True, applies=by_logits
)
ITERATIONS = Number(
    "iterations",
    _("Número de iteraciones"),
    least=1,
    whole=True,
    optional=True,
    extra=True,
    applies=by_logits,
)
CHILD_LEVEL = level_option("child_level", _("Nivel de la niñez"), by_levels, extra=True)
ADULT_LEVEL = level_option("adult_level", _("Nivel de los adultos"), by_levels, extra=True)
SEX_RATIO = sex_ratio_option(
    lambda data: converts_children(data) or (by_levels(data) and data[SEX] == "both")
)
CONDITIONAL: list[Option] = [
    STANDARD,
    FAMILY,
    DROP_EXTREMES,
    ITERATIONS,
    CHILD_LEVEL,
    ADULT_LEVEL,
    SEX_RATIO,
]
OPTIONS: list[Option] = [
    METHOD,
    SEX,
    CHILDREN_SEX,
    FROM_AGE,
    *CONDITIONAL,
    ADULTS_SEX,
    REFERENCE_DATE,
]

CHILD_AGE = Points("age", abridged_table.AGE, repeats=True, room=8)
LX = Proportion("lx", "l(x)", origin=Origin.ESTIMATES)
CHILDREN = Table("children", [CHILD_AGE], [LX])
ADULT_AGE = Points("age", abridged_table.AGE, repeats=True)
RATIO = Proportion("ratio", "l(x)/l(y)", origin=Origin.ESTIMATES)
ADULTS = Table("adults", [ADULT_AGE], [RATIO])
TABLES = [CHILDREN, ADULTS, OWN_STANDARD]
WAYS = [
    [Origin.ESTIMATES],
    [
        Origin.CHILDREN_BORN,
        Origin.CHILDREN_SURVIVING,
        Origin.MOTHER_ALIVE | Origin.FATHER_ALIVE | Origin.SPOUSE_ALIVE,
    ],
]


async def converse(ask: Ask) -> None:
    """The children's sex follows their grid, where F7 may set it."""
    data = ask.data
    await ask_options(ask, METHOD)
    await ask_options(ask, STANDARD if by_logits(data) else FAMILY)
    await ask.choose(SEX, SEX.label)
    heading = _("Niñez: sobrevivientes a la edad x, con l(0) = 1")
    await ask_table(ask, CHILDREN, [LX], heading=heading)
    if CHILDREN_SEX.applies(data):
        await ask_options(ask, CHILDREN_SEX)
    if by_logits(data) and converts_children(data):
        await ask.choose(FAMILY, _("Modelo con que se convierten"))
    await ask_options(ask, FROM_AGE)
    head = f"l(x)/l({as_typed(data[FROM_AGE])})"
    await ask_table(ask, ADULTS, {RATIO: head}, heading=_("Adultos: supervivencia hasta la edad x"))
    await ask_own_standard(ask, STANDARD)
    ask.forget(*idle(data, *CONDITIONAL))


def _children(data: Data, offer: ChildSurvival) -> Taken | None:
    if offer.sex not in (data[SEX], "both"):
        return None
    whose = "both" if offer.sex == "both" else "same"
    return {CHILD_AGE: offer.ages, LX: offer.lx, CHILDREN_SEX: whose}


def _adults(data: Data, offer: AdultSurvival) -> Taken | None:
    rows = np.isin(offer.ages, TABULATED_AGES) | by_logits(data)
    taken: Taken = {
        ADULT_AGE: offer.ages[rows],
        RATIO: offer.ratios[rows],
        FROM_AGE: offer.from_age,
    }
    return {**taken, ADULTS_SEX: offer.sex} if offer.sex == data[SEX] else None


FEEDS: list[Feed[Any]] = [
    Feed(ChildSurvival, [CHILD_AGE, LX], _children),
    Feed(AdultSurvival, [FROM_AGE, ADULT_AGE, RATIO], _adults),
    level_feed(CHILD_LEVEL, "child", SEX, FAMILY),
    level_feed(ADULT_LEVEL, "adult", SEX, FAMILY),
    STANDARD_FEED,
]
