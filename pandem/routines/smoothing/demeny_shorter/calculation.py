"""The fields, questions, checks and feeds of Demeny and Shorter's correction."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Finding,
    OpenGroups,
    Option,
    Proportion,
    Table,
    Taken,
    check_cells,
    refuse,
    twice,
)
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.smoothing import Chained, demeny_shorter, five_years_apart
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.checks import empty_groups
from pandem.routines.offers import WholeLifeTable
from pandem.routines.population_feeds import population_feeds
from pandem.routines.smoothing import corrections

OLDEST_IN_MODEL = 75

AGES = OpenGroups(youngest_open=10, usual=OLDEST_IN_MODEL)
CENSUSES = twice(Count("population", _("Población")))
SURVIVAL = Proportion(
    "survival_ratio",
    _("Relación de supervivencia"),
    optional=True,
    heads="(relacion|razon|razao) de (supervivencia|sobrevivencia)|survival ratio",
)
TABLE = Table("population", [AGES], [*CENSUSES, SURVIVAL])

INTERVAL = Choice("interval", _("Intervalo entre los censos"), {5: _("5 años"), 10: _("10 años")})
MODEL = corrections.ModelTable(SURVIVAL)
OPTIONS: list[Option] = [INTERVAL, *MODEL.options]
KIND = Choice(
    "mortality_kind",
    _("Mortalidad"),
    {
        "model": _("la de una tabla modelo de Coale y Demeny"),
        "own": _("relaciones de supervivencia propias, de 5 años"),
    },
)


class Corrected(NamedTuple):
    survival: Array
    censuses: tuple[Chained, Chained]


async def converse(ask: Ask) -> None:
    await ask_options(ask, INTERVAL)
    stored = "model" if MODEL.applies(ask.data) else "own"
    is_own = await ask.choose(KIND, KIND.label, stored=stored) == "own"
    await ask_table(ask, TABLE, [*CENSUSES, SURVIVAL] if is_own else CENSUSES)
    await ask_options(ask, MODEL.sex, MODEL.family)
    if is_own:
        ask.forget(MODEL.level)
    else:
        await ask_number(ask, MODEL.level)


def check(data: Data) -> Iterator[Finding]:
    for column in CENSUSES:
        yield empty_groups(data[column], column)
    yield from corrections.check_total(data, CENSUSES[0])
    yield from MODEL.check(data)
    if MODEL.applies(data):
        message = _(
            "Con una tabla modelo, el grupo abierto debe empezar a los {age} años o antes.",
            age=OLDEST_IN_MODEL,
        )
        yield refuse((data[AGES] > OLDEST_IN_MODEL).any(), "open-age-too-high", message, at=AGES)
        return
    yield from check_cells(data, SURVIVAL)
    message = _("Una relación de supervivencia debe ser mayor que 0.")
    yield refuse(data[SURVIVAL] == 0, "no-survivors", message, at=SURVIVAL)


def _survival(table_ages: Array, Lx: Array, ages: Array) -> Array:
    lived, later = five_years_apart(table_ages, Lx, ages)
    return ratio(later, lived)


def compute(data: Data) -> Corrected:
    survival = data[SURVIVAL]
    if MODEL.applies(data):
        survival = _survival(ABRIDGED_AGES, MODEL.table(data)[1], data[AGES])
    first, second = (data[column] for column in CENSUSES)
    return Corrected(survival, demeny_shorter(first, second, survival, data[INTERVAL]))


def _take_survival(data: Data, offer: WholeLifeTable) -> Taken | None:
    rows = data[AGES]
    other_sex = data.has(MODEL.sex) and offer.sex not in (data[MODEL.sex], None)
    if other_sex or not rows.size or rows[-1] + 5 > offer.ages[-1]:
        return None
    return {AGES: rows, SURVIVAL: _survival(offer.ages, offer.Lx, rows)}


FEEDS: list[Feed[Any]] = [
    *population_feeds(AGES, *CENSUSES, sex=MODEL.sex),
    Feed(WholeLifeTable, [SURVIVAL], _take_survival),
    MODEL.feed,
]
