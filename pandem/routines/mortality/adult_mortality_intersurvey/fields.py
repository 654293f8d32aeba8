"""The fields of adult mortality between two surveys, and their questions."""

from typing import Any

import numpy as np

from pandem.forms import Ask, Choice, Data, Feed, Groups, Number, Option, Origin, Table, Taken
from pandem.language import _
from pandem.methods.adult_mortality import DURATIONS, ORPHAN_AGES, WEIGHTED_AGES, WIDOWED_AGES
from pandem.methods.arrays import Array
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.fertility.two_censuses import INTERVAL, SECOND_DATE, groups_moved
from pandem.routines.mortality.adult_offers import mothers_age_feed
from pandem.routines.mortality.respondents import Answers, Marriage, ask_groups
from pandem.routines.offers import MeanAgeAtChildbearing
from pandem.routines.options import FAMILY

MOTHERS_WEIGHTS, FATHERS_WEIGHTS = "maternal-weights", "paternal-weights"
MOTHERS_REGRESSION = "maternal-regression"
BY_AGE, BY_DURATION = "widowhood-age", "widowhood-duration"
WEIGHTED = {MOTHERS_WEIGHTS: "female", FATHERS_WEIGHTS: "male"}
OLDEST_START_BY_AGE = 20

AGE = Groups(np.arange(0.0, 65.0, 5.0), start_by=OLDEST_START_BY_AGE, more=True)
DURATION = Groups(DURATIONS, more=True, duration=True)
SURVEYS = Answers.of(
    Origin.MOTHER_ALIVE | Origin.FATHER_ALIVE | Origin.SPOUSE_ALIVE
).in_two_surveys()
RESPONDENTS = Table(
    "respondents", [AGE], [*SURVEYS[0].columns, *SURVEYS[1].columns], or_by=DURATION
)

METHOD: Choice[str] = Choice(
    "method",
    _("Método"),
    {
        MOTHERS_WEIGHTS: _("orfandad materna, ponderaciones de Brass"),
        FATHERS_WEIGHTS: _("orfandad paterna, ponderaciones de Brass"),
        MOTHERS_REGRESSION: _("orfandad materna, regresión"),
        BY_AGE: _("viudez, por edad"),
        BY_DURATION: _("viudez, por duración de la unión"),
    },
    required=True,
    imported=lambda data: BY_DURATION if data.has(DURATION) else None,
)


def is_widowhood(data: Data) -> bool:
    return data[METHOD] in (BY_AGE, BY_DURATION)


MEAN_AGE = Number(
    "mean_age",
    _("Edad media al nacer los hijos"),
    least=18,
    most=50,
    optional=True,
    applies=lambda data: not is_widowhood(data),
)
MARRIAGE = Marriage(is_widowhood, lambda data: data[METHOD] == BY_AGE)
OPTIONS: list[Option] = [METHOD, INTERVAL, MEAN_AGE, *MARRIAGE.options, FAMILY, SECOND_DATE]


def key_of(data: Data) -> Groups:
    return DURATION if data[METHOD] == BY_DURATION else AGE


def tabulated_groups(data: Data) -> Array:
    if data[METHOD] in WEIGHTED:
        return WEIGHTED_AGES[WEIGHTED[data[METHOD]]]
    if data[METHOD] == BY_AGE:
        return WIDOWED_AGES[data[MARRIAGE.respondents]]
    return ORPHAN_AGES if data[METHOD] == MOTHERS_REGRESSION else DURATIONS


async def converse(ask: Ask) -> None:
    data = ask.data
    await ask_options(ask, METHOD, INTERVAL)
    if is_widowhood(data):
        ask.forget(MEAN_AGE)
        heading = _("Informantes según viva o no su primer cónyuge")
    elif data[METHOD] == FATHERS_WEIGHTS:
        await ask.number(MEAN_AGE, _("{label}:", label=_("Edad media de los padres")))
        heading = _("Informantes según viva o no su padre")
    else:
        await ask.number(MEAN_AGE, _("{label}:", label=_("Edad media de las madres")))
        heading = _("Informantes según viva o no su madre")
    await MARRIAGE.converse(ask)
    await ask_options(ask, FAMILY)
    columns = [column for survey in SURVEYS for column in await survey.ask_columns(ask)]
    starts = np.arange(0.0, OLDEST_START_BY_AGE + 1 if data[METHOD] == BY_AGE else 1, 5)
    ends = tabulated_groups(data)
    ends = ends[ends >= 5 * groups_moved(data)]
    rows = await ask_groups(ask, RESPONDENTS, key_of(data), starts, ends, usual_start=starts[-1])
    await ask_table(ask, RESPONDENTS, columns, heading=heading, by=key_of(data), rows=rows)


def _mothers_age(data: Data, offer: MeanAgeAtChildbearing) -> Taken | None:
    return None if data[METHOD] == FATHERS_WEIGHTS else mothers_age_feed(MEAN_AGE).take(data, offer)


FEEDS: list[Feed[Any]] = [Feed(MeanAgeAtChildbearing, [MEAN_AGE], _mothers_age), *MARRIAGE.feeds()]
