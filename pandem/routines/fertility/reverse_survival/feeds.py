"""What reverse survival takes from the results of other routines."""

from typing import Any

import numpy as np

from pandem.forms import Data, Feed, Figure, Taken
from pandem.methods.age_structure import has_bounds, regroup
from pandem.methods.arrays import Array
from pandem.routines.fertility.reverse_survival.fields import (
    AGE,
    FAMILY,
    GROWTH,
    L2,
    LEVEL,
    SEXES,
    Sex,
)
from pandem.routines.offers import (
    ChildSurvival,
    ModelLevel,
    Population,
    WholeLifeTable,
    growth_feed,
)


def _column(data: Data, column: Figure, ages: Array, values: Array) -> Taken | None:
    """Figures that add up, in the table's own groups."""
    rows = data[AGE] if data.has(AGE) else np.array([0.0, 5.0])
    bounds = np.append(rows, rows[-1] + 5)
    if not has_bounds(ages, *bounds):
        return None
    return {AGE: rows, column: regroup(values, ages, bounds)[:-1]}


def _of_one_sex(sex: Sex) -> list[Feed[Any]]:
    def population(data: Data, offer: Population) -> Taken | None:
        children = _column(data, sex.children, offer.ages, offer.persons)
        if offer.sex != sex.key or not children:
            return None
        return {**children, sex.total: offer.persons.sum()}

    def life_table(data: Data, offer: WholeLifeTable) -> Taken | None:
        return _column(data, sex.Lx, offer.ages, offer.Lx) if offer.sex in (sex.key, None) else None

    return [
        Feed(Population, [sex.children, sex.total], population),
        Feed(WholeLifeTable, [sex.Lx], life_table),
    ]


def _level(data: Data, offer: ModelLevel) -> Taken | None:
    return None if offer.ages == "adult" else {LEVEL: offer.level, FAMILY: offer.family, L2: None}


def _l2(data: Data, offer: ChildSurvival) -> Taken | None:
    found = offer.lx[offer.ages == 2]
    return {L2: found[0], LEVEL: None} if found.size and offer.sex == "both" else None


FEEDS: list[Feed[Any]] = [
    *(feed for sex in SEXES for feed in _of_one_sex(sex)),
    Feed(ModelLevel, [LEVEL], _level),
    Feed(ChildSurvival, [L2], _l2),
    growth_feed(GROWTH),
]
