"""The fields, questions, checks and feeds of the smoothing against a standard."""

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
    Number,
    OpenGroups,
    Option,
    Table,
    Taken,
    check_cells,
    refuse,
)
from pandem.forms.ages import FROM_0, WITH_INFANTS
from pandem.language import _
from pandem.methods.age_structure import has_bounds, regroup
from pandem.methods.arrays import Array, Mask
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.smoothing import Standardised, against_standard
from pandem.methods.stable import GROWTH_RATES, stable_population
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.offers import Population, growth_feed
from pandem.routines.population_feeds import population_feeds
from pandem.routines.smoothing import corrections

FEWEST_POINTS = 4

AGES = OpenGroups([FROM_0, WITH_INFANTS])
PERSONS = Count("population", _("Población"))
STANDARD = Figure("standard", _("Estándar"), optional=True, heads=r"estandar|standard|padrao")
TABLE = Table("population", [AGES], [PERSONS, STANDARD])

MODEL = corrections.ModelTable(STANDARD)
GROWTH_RATE = Number(
    "growth_rate",
    _("Tasa de crecimiento, como 0.03"),
    least=GROWTH_RATES[0],
    most=GROWTH_RATES[1],
    optional=True,
    applies=MODEL.applies,
)
FIRST_AGE = Number("first_age", _("Primera edad del ajuste"), least=0, optional=True, extra=True)
LAST_AGE = Number("last_age", _("Última edad del ajuste"), least=0, optional=True, extra=True)
OPEN_AGE = Number(
    "open_age", _("Juntar los grupos desde la edad"), least=15, optional=True, extra=True
)
OPTIONS: list[Option] = [*MODEL.options, GROWTH_RATE, FIRST_AGE, LAST_AGE, OPEN_AGE]
KIND = Choice(
    "standard_kind",
    _("Distribución estándar"),
    {"model": _("una población estable de Coale y Demeny"), "own": _("una distribución propia")},
)


class Fit(NamedTuple):
    """In the groups that are left after pooling."""

    ages: Array
    reported: Array
    standard: Array
    fitted: Mask
    result: Standardised


async def converse(ask: Ask) -> None:
    stored = "model" if MODEL.applies(ask.data) else "own"
    is_own = await ask.choose(KIND, KIND.label, stored=stored) == "own"
    await ask_table(ask, TABLE, [PERSONS, STANDARD] if is_own else [PERSONS])
    await ask_options(ask, MODEL.sex, MODEL.family)
    if is_own:
        ask.forget(MODEL.level, GROWTH_RATE)
    else:
        await ask_number(ask, MODEL.level)
        await ask_number(ask, GROWTH_RATE)


def _ages(data: Data) -> Array:
    ages = data[AGES]
    oldest = np.fmin(data[OPEN_AGE], ABRIDGED_AGES[-1] if MODEL.applies(data) else np.inf)
    return np.compress(ages <= oldest, ages)


def _fitted(data: Data) -> Mask:
    points = _ages(data)[1:]
    return np.asarray(~((points < data[FIRST_AGE]) | (points > data[LAST_AGE])))


def check(data: Data) -> Iterator[Finding]:
    yield from MODEL.check(data, GROWTH_RATE)
    yield from corrections.check_total(data, PERSONS)
    if data.has(STANDARD):
        yield from check_cells(data, STANDARD)
    ages = _ages(data)
    if not ages.size:
        return
    message = _("El grupo abierto está vacío; junte los últimos grupos con F4.")
    for column in filter(data.has, (PERSONS, STANDARD)):
        empty = regroup(data[column], data[AGES], ages)[..., -1:] == 0
        yield refuse(empty, "empty-open-group", message, at=column, ages=ages[-1:])
    message = _("El primer grupo del estándar no puede estar vacío.")
    empty = data[STANDARD][..., :1] == 0
    yield refuse(empty, "empty-first-group", message, at=STANDARD, ages=ages[:1])
    message = _("Hacen falta al menos {n} edades en el ajuste.", n=FEWEST_POINTS)
    at = next(filter(data.has, (FIRST_AGE, LAST_AGE, OPEN_AGE)), None) or AGES
    yield refuse(_fitted(data).sum() < FEWEST_POINTS, "too-few-points", message, at=at)


def compute(data: Data) -> Fit:
    ages, fitted = _ages(data), _fitted(data)
    reported = regroup(data[PERSONS], data[AGES], ages)
    if MODEL.applies(data):
        stable = stable_population(ABRIDGED_AGES, *MODEL.table(data), data[GROWTH_RATE])
        standard = regroup(stable.proportion, ABRIDGED_AGES, ages)
    else:
        standard = regroup(data[STANDARD], data[AGES], ages)
    return Fit(ages, reported, standard, fitted, against_standard(reported, standard, fitted))


def _take_standard(data: Data, offer: Population) -> Taken | None:
    """In the table's own rows. Those past the offer's open group are pooled with it."""
    rows = data[AGES]
    shared = rows[rows <= offer.ages[-1]]
    if not rows.size or not has_bounds(offer.ages, 0, *shared):
        return None
    persons = np.pad(regroup(offer.persons, offer.ages, shared), (0, len(rows) - len(shared)))
    pooled: Taken = {OPEN_AGE: shared[-1]} if len(shared) < len(rows) else {}
    return {AGES: rows, STANDARD: persons, **pooled}


FEEDS: list[Feed[Any]] = [
    *population_feeds(AGES, PERSONS, sex=MODEL.sex),
    Feed(Population, [STANDARD], _take_standard),
    MODEL.feed,
    growth_feed(GROWTH_RATE),
]
