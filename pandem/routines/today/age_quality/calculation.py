"""A population by sex and age, the questions that ask for it, and its scores."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Finding,
    Number,
    OpenGroups,
    Table,
    few_cases,
    refuse,
)
from pandem.language import _
from pandem.methods.age_quality import Accuracy, Quality, accuracy, quality
from pandem.methods.age_structure import five_year_ages
from pandem.methods.arrays import Array
from pandem.routines.asking import ask_table
from pandem.routines.population.by_sex import BOTH, FEMALE, MALE, SEXES, check_sexes, populations
from pandem.routines.population_feeds import population_feeds
from pandem.routines.today.census_pair import BEGINNINGS

YOUNGEST_OPEN_AGE, USUAL_LAST_AGE = 40, 70
FEWEST_PERSONS = 10_000

AGE = OpenGroups(BEGINNINGS, youngest_open=YOUNGEST_OPEN_AGE)
TABLE = Table("population", [AGE], SEXES)
FEEDS = [feed for sex in SEXES for feed in population_feeds(AGE, sex, sex=sex.key)]


def group_ages(data: Data) -> Array:
    return five_year_ages(data[AGE])


LAST_AGE = Number(
    "last_age",
    _("Último grupo de los índices"),
    default=lambda data: float(np.min(group_ages(data)[-2:-1], initial=USUAL_LAST_AGE)),
    least=YOUNGEST_OPEN_AGE - 5,
    extra=True,
)
_COLUMNS = {
    "male-female": ([MALE, FEMALE], _("hombres y mujeres")),
    "both": ([BOTH], _("solo ambos sexos juntos")),
    "male": ([MALE], _("solo hombres")),
    "female": ([FEMALE], _("solo mujeres")),
    "both-male": ([BOTH, MALE], _("ambos sexos y hombres")),
    "both-female": ([BOTH, FEMALE], _("ambos sexos y mujeres")),
    "both-male-female": ([BOTH, MALE, FEMALE], _("ambos sexos, hombres y mujeres")),
}
_GIVEN = Choice("sexes", _("Poblaciones"), {key: own[1] for key, own in _COLUMNS.items()})


class Scores(NamedTuple):
    """The first sex is the widest: both, or the only one. `accuracy` needs men and women."""

    by_sex: dict[Count, Quality]
    accuracy: Accuracy | None

    @property
    def widest(self) -> tuple[Count, Quality]:
        return next(iter(self.by_sex.items()))


async def converse(ask: Ask) -> None:
    had = "-".join(sex.key for sex in SEXES if ask.data.has(sex)) or "male-female"
    columns, _label = _COLUMNS[await ask.choose(_GIVEN, _("¿Qué tiene?"), stored=had)]
    await ask_table(ask, TABLE, columns)


def check(data: Data) -> Iterator[Finding]:
    yield from check_sexes(data)
    message = _("Debe ser la edad en que empieza un grupo quinquenal cerrado.")
    foreign = data[LAST_AGE] not in group_ages(data)[:-1]
    yield refuse(foreign, "out-of-range", message, at=LAST_AGE)
    if by_sex := list(populations(data).values()):
        yield few_cases(by_sex[0].sum(-1), _("personas"), FEWEST_PERSONS)


def compute(data: Data) -> Scores:
    given, last = populations(data).items(), data[LAST_AGE]
    by_sex = {sex: quality(persons, data[AGE], last) for sex, persons in given}
    has_sexes = MALE in by_sex and FEMALE in by_sex
    return Scores(by_sex, accuracy(by_sex[MALE], by_sex[FEMALE], last) if has_sexes else None)
