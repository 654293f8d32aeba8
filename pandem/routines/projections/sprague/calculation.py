"""The fields, questions and checks of Sprague's split, and the split itself."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Finding,
    Margin,
    Number,
    OpenAges,
    Table,
    Taken,
    check_cells,
    few_cases,
    five_year_labels,
    plain_sheet,
    refuse,
    warn,
)
from pandem.forms.ages import OLDEST
from pandem.language import Label, Text, _, as_typed
from pandem.methods.age_structure import five_year_ages, has_bounds, regroup
from pandem.methods.arrays import Array
from pandem.methods.sprague import FEWEST_GROUPS, split
from pandem.routines.asking import ask_options
from pandem.routines.offers import Population
from pandem.routines.projections.fields import AGES, by_sex
from pandem.routines.projections.offers import Projection, year_by_year

FEWEST_PERSONS = 1000


AGE = OpenAges(
    lambda ages: bool((np.diff(ages) == 5).all()),
    _("Cada grupo debe empezar cinco años después del anterior."),
)
MALE, FEMALE = by_sex(optional=True)
BOTH = Count("both", _("Ambos sexos"), optional=True)
COLUMNS = {"male": MALE, "female": FEMALE, "both": BOTH}
POPULATION = Table("population", [AGE], [MALE, FEMALE, BOTH])
OPEN_GROUP = Choice(
    "open_group", _("El último grupo"), {True: _("es abierto"), False: _("es de cinco años")}
)

_FIRST = Number(
    "population.first-row", _("El primer grupo empieza en:"), least=0, most=100, whole=True
)
_LAST = Number("population.last-row", _("El último grupo empieza en:"), most=OLDEST, whole=True)


class Split(NamedTuple):
    """By column, the `groups` and the `single` ages of the closed ones. Both sexes may be a sum."""

    groups: dict[Count, Array]
    single: dict[Count, Array]
    closed: int


def given(data: Data) -> list[Count]:
    return list(filter(data.filled, COLUMNS.values()))


def closed_groups(data: Data) -> int:
    return len(data[AGE]) - data[OPEN_GROUP]


def group_labels(data: Data) -> list[str]:
    return AGE.labels(data[AGE]) if data[OPEN_GROUP] else five_year_labels(data[AGE])


async def converse(ask: Ask) -> None:
    await ask_options(ask, OPEN_GROUP)
    had = ask.data[AGE].tolist() or [0, 80]
    first = await ask.number(_FIRST, _FIRST.label, stored=had[0])
    least = first + 5 * (FEWEST_GROUPS - 1 + ask.data[OPEN_GROUP])

    def objection(last: float) -> Text | None:
        if last >= least and (last - first) % 5 == 0:
            return None
        message = _("Debe ser el primero más un múltiplo de 5, de {least} a {most}.")
        return message.fill(least=as_typed(least), most=OLDEST)

    last = await ask.number(_LAST, _LAST.label, stored=had[-1], objection=objection)
    rows = np.arange(first, last + 1, 5)
    heads: dict[Figure, Label] = {column: column.label for column in COLUMNS.values()}
    ask.data.lay_out(POPULATION, rows, list(heads))
    sheet = plain_sheet(ask.data, POPULATION, heads, rows, _("Llene las columnas que tenga"))
    margin = Margin(AGE.label, group_labels(ask.data))
    await ask.grid(sheet._replace(columns=[margin, *sheet.columns[1:]]))


def check(data: Data) -> Iterator[Finding]:
    closed, columns = closed_groups(data), given(data)
    message = _("Hacen falta al menos cinco grupos cerrados, y hay {n}.", n=closed)
    yield refuse(closed < FEWEST_GROUPS, "too-few-groups", message, at=POPULATION)
    message = _("Hace falta al menos una población.")
    yield refuse(not columns, "no-population", message, at=POPULATION)
    for column in columns:
        yield from check_cells(data, column)
        yield refuse(data[column].sum(-1) == 0, "no-population", _("No hay población."), at=column)
    message = _("No es la suma de hombres y mujeres. Cada columna se abrió por separado.")
    apart = np.abs(data[MALE] + data[FEMALE] - data[BOTH]) > 1
    yield warn(apart, "sexes-do-not-add-up", message, at=BOTH)
    if columns:
        largest = np.max([data[column].sum(-1) for column in columns], axis=0)
        yield few_cases(largest, _("personas"), FEWEST_PERSONS)


def compute(data: Data) -> Split:
    groups = {column: data[column] for column in given(data)}
    if list(groups) == [MALE, FEMALE]:
        groups[BOTH] = data[MALE] + data[FEMALE]
    closed = closed_groups(data)
    return Split(groups, {c: split(own[..., :closed]) for c, own in groups.items()}, closed)


def _feed(sex: str, column: Figure) -> Feed[Population]:
    def take(data: Data, offer: Population) -> Taken | None:
        """The rows stay as they are if another column is filled."""
        ages = five_year_ages(offer.ages)
        is_bound = any(other is not column for other in given(data))
        if is_bound:
            ages = data[AGE]
        is_whole = has_bounds(offer.ages, *ages) and (data[OPEN_GROUP] or not is_bound)
        if offer.sex not in (sex, None) or not is_whole or len(ages) <= FEWEST_GROUPS:
            return None
        persons = regroup(offer.persons, offer.ages, ages)
        return None if AGE.fault(ages) else {AGE: ages, column: persons, OPEN_GROUP: True}

    return Feed(Population, [column], take)


def _take_year(data: Data, offer: Projection) -> Taken:
    ((male, female),) = offer.persons
    return {AGE: AGES, MALE: male, FEMALE: female, BOTH: male + female, OPEN_GROUP: True}


FEEDS: list[Feed[Any]] = [
    *(_feed(sex, column) for sex, column in COLUMNS.items()),
    Feed(Projection, [MALE, FEMALE, BOTH], _take_year, parts=year_by_year),
]
