"""An area's two censuses, where its survival comes from, and the questions that ask for each."""

from typing import Any

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Number,
    OpenGroups,
    Option,
    Origin,
    Table,
    Taken,
    twice,
)
from pandem.forms.ages import OLDEST
from pandem.language import _
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.censuses.two_populations import FIRST, LONGEST_INTERVAL, SECOND
from pandem.routines.offers import WholeLifeTable
from pandem.routines.options import SEX
from pandem.routines.population_feeds import population_feeds
from pandem.routines.today import census_pair

AGE, TABLE_AGE = (OpenGroups(census_pair.BEGINNINGS, youngest_open=10) for _table in range(2))
NATIONAL = twice(
    Count(
        "national", _("Todo el país"), optional=True, heads=r"\b(pais|nacional|national|country)\b"
    )
)
PERSON_YEARS = Figure(
    "Lx", "L(x,n)", origin=Origin.ESTIMATES, heads="anos (vividos|persona)|person years"
)
POPULATION = Table("population", [AGE], [FIRST, SECOND, *NATIONAL])
LIFE_TABLE = Table("life_table", [TABLE_AGE], [PERSON_YEARS], optional=True)
TABLES = [POPULATION, LIFE_TABLE]

WHOLE_INTERVAL = Number(
    "whole_interval",
    _("Intervalo en años enteros"),
    default=lambda data: float(np.floor(census_pair.interval(data) + 0.5)),
    least=1,
    most=LONGEST_INTERVAL,
    whole=True,
    extra=True,
)
SURVIVAL = Choice(
    "survival",
    _("La supervivencia sale de"),
    {"life-table": _("una tabla de mortalidad"), "census": _("los dos censos de todo el país")},
    imported=lambda data: "census" if data.has(NATIONAL[0]) else None,
)
METHOD = Choice(
    "method",
    _("Estimación"),
    {
        "forward": _("prospectiva: migran al final"),
        "reverse": _("retrospectiva: migran al principio"),
        "mean": _("la media de las dos"),
    },
    default="mean",
)
OPEN_AGE = Number(
    "open_age",
    _("Edad del grupo abierto"),
    least=15,
    most=OLDEST,
    whole=True,
    optional=True,
    extra=True,
)
OPTIONS: list[Option] = [*census_pair.OPTIONS, WHOLE_INTERVAL, SURVIVAL, METHOD, OPEN_AGE]


def uses_life_table(data: Data) -> bool:
    return data[SURVIVAL] == "life-table"


def open_age(data: Data) -> float:
    """The oldest age at which the second census is cut."""
    return float(np.fmin(np.max(data[AGE], initial=0), np.maximum(data[OPEN_AGE], OPEN_AGE.least)))


def _take_life_table(data: Data, offer: WholeLifeTable) -> Taken | None:
    """One that opens before the censuses closes them at its own age."""
    if offer.sex not in (data[SEX], None) or TABLE_AGE.fault(offer.ages):
        return None
    taken: Taken = {TABLE_AGE: offer.ages, PERSON_YEARS: offer.Lx}
    return {**taken, OPEN_AGE: offer.ages[-1]} if offer.ages[-1] < open_age(data) else taken


FEEDS: list[Feed[Any]] = [
    *population_feeds(AGE, FIRST, SECOND, *NATIONAL, sex=SEX),
    Feed(WholeLifeTable, [TABLE_AGE, PERSON_YEARS], _take_life_table),
]


async def converse(ask: Ask) -> None:
    await census_pair.ask_timing(ask)
    await ask_options(ask, SURVIVAL)
    if uses_life_table(ask.data):
        await ask_table(ask, POPULATION, [FIRST, SECOND])
        heading = _("Años vividos en la tabla de mortalidad; en el grupo abierto, T(x)")
        await ask_table(
            ask, LIFE_TABLE, [PERSON_YEARS], heading=heading, of=_("la tabla de mortalidad")
        )
    else:
        ask.data.put_aside(LIFE_TABLE)
        await ask_table(ask, POPULATION, [FIRST, SECOND, *NATIONAL])
    await ask_options(ask, METHOD)
