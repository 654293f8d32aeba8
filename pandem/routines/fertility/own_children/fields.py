"""The fields, feeds and questions of the own-children method."""

from typing import Any, NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Groups,
    Number,
    Option,
    Origin,
    Points,
    Series,
    Table,
    Taken,
)
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, Text, _
from pandem.methods.own_children import MOST_YEARS, MOTHERS_AGES
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.offers import ModelLevel
from pandem.routines.options import date_option, sex_ratio_option
from pandem.routines.population_feeds import population_feeds

LEVELS = (1, 24)

AGE = Groups(np.arange(15.0, 65.0), reach=50, more=True)
WOMEN = Count("women", _("Mujeres"), origin=Origin.SINGLE_YEARS)
CHILDREN = Series("child_", _("Hijos de {n} años"), by_age=True, origin=Origin.OWN_CHILDREN)
MOTHERS = Table("mothers", [AGE], [WOMEN, CHILDREN])
CHILD_AGE = Groups(np.arange(0.0, MOST_YEARS), more=True)
WITHOUT_MOTHER = Count(
    "children",
    _("Niños sin madre identificada"),
    origin=Origin.OWN_CHILDREN,
    heads=r"sin madre|sem mae|no propios|unmatched|non own",
)
UNMATCHED = Table("unmatched", [CHILD_AGE], [WITHOUT_MOTHER], optional=True)
DATE = Points("date", _("Fecha"), heads="^(fecha|date|data|ano|anio|year)", room=8)


class Parameters(NamedTuple):
    sex: str
    alpha: Number
    beta: Number


class Stage(NamedTuple):
    """The mortality of the `child` or the `adult` ages.

    It is the `by_date` column if there is one; or else each parameter, or that of the `level`.
    """

    ages: str
    name: Label
    family: Choice[str]
    level: Number
    by_date: Figure
    logits: list[Parameters]

    @property
    def parameters(self) -> list[Number]:
        return [number for _sex, *pair in self.logits for number in pair]

    @property
    def options(self) -> list[Option]:
        return [self.family, self.level, *self.parameters]


def _stage(ages: str, name: Label, family: Label, level: Label, sexes: dict[str, Text]) -> Stage:
    by_date = Figure(f"{ages}_level", level, optional=True, origin=Origin.ESTIMATES)

    def is_constant(data: Data) -> bool:
        return not data.has(by_date)

    def needs_level(data: Data) -> bool:
        return is_constant(data) and not all(map(data.has, stage.parameters))

    def pair(sex: str, whose: Text) -> Parameters:
        suffix = f"_{sex}" if len(sexes) > 1 else ""
        alpha, beta = _("Alfa de {whose}", whose=whose), _("Beta de {whose}", whose=whose)
        how: dict[str, Any] = {"most": 5, "optional": True, "applies": is_constant}
        return Parameters(
            sex,
            Number(f"{ages}_alpha{suffix}", alpha, least=-5, **how),
            Number(f"{ages}_beta{suffix}", beta, above=0, **how),
        )

    stage = Stage(
        ages,
        name,
        Choice(f"{ages}_family", family, FAMILY_NAMES, default="west"),
        Number(
            by_date.key, level, least=LEVELS[0], most=LEVELS[1], optional=True, applies=needs_level
        ),
        by_date,
        [pair(sex, whose) for sex, whose in sexes.items()],
    )
    return stage


CHILD = _stage(
    "child",
    _("Mortalidad de los niños"),
    _("Modelo de los niños"),
    _("Nivel de los niños"),
    {"female": _("las niñas"), "male": _("los niños varones")},
)
ADULT = _stage(
    "adult",
    _("Mortalidad de las mujeres"),
    _("Modelo de las mujeres"),
    _("Nivel de las mujeres"),
    {"female": _("las mujeres")},
)
STAGES = CHILD, ADULT
MORTALITY = Table("mortality", [DATE], [CHILD.by_date, ADULT.by_date], optional=True)
TABLES = [MOTHERS, UNMATCHED, MORTALITY]


def child_columns(data: Data) -> list[Count]:
    return CHILDREN.among(data.tables.get(MOTHERS.key, ()))


SEX_RATIO = sex_ratio_option()
YEARS = Number(
    "years",
    _("Años que se estiman"),
    default=lambda data: float(min(len(child_columns(data)), MOST_YEARS)),
    least=1,
    most=MOST_YEARS,
    whole=True,
    extra=True,
)
SMOOTHING = Number(
    "smoothing_years",
    _("Años de cada promedio"),
    default=3,
    least=1,
    most=100,
    whole=True,
    extra=True,
)
SURVEY_DATE = date_option("survey_date", _("Fecha del censo"))
OPTIONS: list[Option] = [
    *CHILD.options,
    *ADULT.options,
    SEX_RATIO,
    YEARS,
    SMOOTHING,
    SURVEY_DATE,
]


def _level_feed(stage: Stage) -> Feed[ModelLevel]:
    def take(data: Data, offer: ModelLevel) -> Taken | None:
        of_men = stage is ADULT and offer.sex == "male"
        if of_men or offer.ages not in (stage.ages, "all") or offer.level > LEVELS[1]:
            return None
        cleared: Taken = dict.fromkeys(stage.parameters)
        return {**cleared, stage.level: offer.level, stage.family: offer.family}

    return Feed(ModelLevel, [stage.level], take)


FEEDS: list[Feed[Any]] = [*map(_level_feed, STAGES), *population_feeds(AGE, WOMEN, sex="female")]

_OLDEST_CHILD = Number(
    "oldest_child",
    _("Edad de los niños mayores"),
    least=0,
    most=len(CHILDREN.members) - 1,
    whole=True,
)
_HAS_UNMATCHED = Choice(
    "has_unmatched",
    _("¿Tiene los niños sin madre identificada?"),
    {True: _("sí"), False: _("no")},
)
_WAYS = {
    "level": _("un nivel de Coale y Demeny"),
    "dates": _("niveles en varias fechas"),
    "logit": _("alfa y beta del sistema logito"),
    "mixed": _("un nivel, con algún alfa o beta propio"),
}


async def converse(ask: Ask) -> None:
    await _ask_children(ask)
    changing = [stage.by_date for stage in STAGES if await _ask_stage(ask, stage) == "dates"]
    if changing:
        await ask_number(ask, SURVEY_DATE)
        await ask_table(ask, MORTALITY, changing)
    else:
        ask.data.put_aside(MORTALITY)
        await ask_options(ask, SURVEY_DATE)


async def _ask_children(ask: Ask) -> None:
    data = ask.data
    is_old = data.has(MOTHERS)
    stored = len(child_columns(data)) - 1 if is_old else MOST_YEARS - 1
    prompt = _("Edad de los niños mayores (14, si llegan hasta ahí):")
    columns = CHILDREN.members[: 1 + int(await ask.number(_OLDEST_CHILD, prompt, stored=stored))]
    had_unmatched = data.has(UNMATCHED) or not is_old
    heads: dict[Figure, Label] = {WOMEN: WOMEN.label}
    heads |= {column: _("Hijos\nde {n}", n=n) for n, column in enumerate(columns)}
    oldest = int(MOTHERS_AGES[-1]) + min(len(columns), MOST_YEARS)
    ask.say(_("Para estimar todos esos años, las mujeres deben llegar a los {age}.", age=oldest))
    await ask_table(ask, MOTHERS, heads, heading=_("Mujeres, y sus hijos según la edad de estos"))
    if await ask.choose(_HAS_UNMATCHED, _HAS_UNMATCHED.label, stored=had_unmatched):
        had = data.length(UNMATCHED)
        rows = np.arange(had if had >= data[YEARS] else len(columns), dtype=float)
        await ask_table(ask, UNMATCHED, [WITHOUT_MOTHER], rows=rows)
    else:
        data.put_aside(UNMATCHED)


async def _ask_stage(ask: Ask, stage: Stage) -> str:
    given = [ask.data.has(parameter) for parameter in stage.parameters]
    stored = "logit" if all(given) else "mixed" if any(given) else "level"
    which = Choice(f"{stage.ages}_mortality_from", stage.name, _WAYS)
    way = await ask.choose(
        which, stage.name, stored="dates" if ask.data.has(stage.by_date) else stored
    )
    await ask_options(ask, stage.family)
    if way in ("level", "mixed"):
        await ask_number(ask, stage.level)
    else:
        ask.forget(stage.level)
    for parameter in stage.parameters:
        if way == "logit":
            await ask_number(ask, parameter)
        elif way == "mixed":
            prompt = _("{label} (opcional):", label=parameter.label)
            await ask.number(parameter, prompt, optional=True)
        else:
            ask.forget(parameter)
    return way
