"""The logit life table's options and tables, and the questions that fill them."""

from typing import Any

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Feed,
    Figure,
    Number,
    Option,
    Origin,
    Points,
    Proportion,
    Table,
    Taken,
)
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.logits import STANDARD_AGES
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.models import abridged_table
from pandem.routines.models.dated_table import REFERENCE_DATE
from pandem.routines.models.logit_standard import (
    OWN_STANDARD,
    STANDARD_FEED,
    ask_own_standard,
    standard_option,
)
from pandem.routines.offers import AdultSurvival, ChildSurvival, WholeLifeTable
from pandem.routines.options import SEX_NAMES

STANDARD = standard_option()
SEX = Choice("sex", _("Sexo"), {"unstated": _("sin indicar"), **SEX_NAMES})
ALPHA = Number("alpha", _("Alfa"), least=-5, most=5, optional=True)
BETA = Number("beta", _("Beta"), above=0, most=5, optional=True)
FIT = Choice(
    "fit",
    _("Ajuste de la recta"),
    {"group-means": _("medias de dos grupos"), "least-squares": _("mínimos cuadrados")},
    applies=lambda data: not (data.has(ALPHA) or data.has(BETA)),
)
OPTIONS: list[Option] = [STANDARD, SEX, FIT, ALPHA, BETA, REFERENCE_DATE]

AGE = Points("age", abridged_table.AGE, repeats=True, room=20)
LX = Proportion("lx", "l(x)", origin=Origin.ESTIMATES)
GROUP = Figure("group", _("Grupo"), optional=True, origin=Origin.ESTIMATES)
SURVIVORS = Table("survivors", [AGE], [LX, GROUP], optional=True)
TABLES = [SURVIVORS, OWN_STANDARD]

GIVEN = Choice(
    "parameters",
    _("Alfa y beta"),
    {
        "none": _("ajustar las dos a unas l(x)"),
        "beta": _("dar beta, y ajustar alfa"),
        "both": _("dar las dos"),
    },
)


def sex_of(data: Data) -> str | None:
    return None if data[SEX] == "unstated" else data[SEX]


async def converse(ask: Ask) -> None:
    data = ask.data
    await ask_options(ask, STANDARD)
    stored = "both" if data.has(ALPHA) else "beta" if data.has(BETA) else "none"
    given = await ask.choose(GIVEN, GIVEN.label, stored=stored)
    if given == "both":
        await ask_number(ask, ALPHA)
    else:
        ask.forget(ALPHA)
    if given == "none":
        ask.forget(BETA)
    else:
        usual = data[BETA] if data.has(BETA) else 1
        data.set(BETA, usual)
        await ask_number(ask, BETA)
    await ask_options(ask, FIT, SEX)
    if given != "both" or data.has(SURVIVORS):
        heading = _("l(0) = 1. Grupo, opcional: 1 jóvenes, 2 mayores, 0 fuera del ajuste")
        await ask_table(ask, SURVIVORS, [LX, GROUP], heading=heading)
    await ask_own_standard(ask, STANDARD)


def _added(data: Data, ages: Array, lx: Array, sex: str | None) -> Taken | None:
    """Points from several files go together, so long as they are of one sex."""
    if sex and sex_of(data) not in (sex, None):
        return None
    new = np.isin(ages, STANDARD_AGES)
    had = np.column_stack([data[AGE], data[LX], data[GROUP]])
    rows = had[~np.isnan(had).all(-1)].tolist()
    points = {(age, value) for age, value, _group in rows}
    offered = zip(ages[new].tolist(), np.round(lx[new], 6).tolist(), strict=True)
    rows += [[*point, np.nan] for point in offered if point not in points]
    age, survivors, group = np.reshape(rows, (-1, 3)).T
    taken: dict[Any, Any] = {AGE: age, LX: survivors, SEX: sex or data[SEX]}
    return taken if np.isnan(group).all() else {**taken, GROUP: group}


FEEDS: list[Feed[Any]] = [
    Feed(ChildSurvival, [AGE, LX], lambda data, o: _added(data, o.ages, o.lx, o.sex), adds=True),
    Feed(
        AdultSurvival,
        [AGE, LX],
        lambda data, o: None if o.from_age else _added(data, o.ages, o.ratios, o.sex),
        adds=True,
    ),
    Feed(WholeLifeTable, [AGE, LX], lambda data, o: _added(data, o.ages, o.lx, o.sex), adds=True),
    STANDARD_FEED,
]
