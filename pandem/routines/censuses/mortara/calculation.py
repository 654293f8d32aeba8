"""The fields, the conversation, the checks, and the ratios that are adopted."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Feed,
    Figure,
    Finding,
    Option,
    Origin,
    Points,
    Table,
    refuse,
    warn,
)
from pandem.forms.checks import in_rows
from pandem.language import _
from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array, Mask, previous
from pandem.methods.averages import known_median
from pandem.methods.chained_tables import five_year_ratios, mortara, table_ratios
from pandem.methods.intercensal import Cohorts
from pandem.methods.ogive import Ogive, ogive
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.censuses import chained_table as shared
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.chained_table import CHILD_LEVEL, POPULATION
from pandem.routines.fertility.two_censuses import SECOND_DATE
from pandem.routines.models.model_choice import extended_level
from pandem.routines.options import FAMILY, level_option

MEDIAN_COHORTS = 9

LEVEL = level_option("level", _("Nivel de los adultos"))
OPEN_AGE = Choice(
    "open_age",
    _("Grupo abierto de la tabla"),
    {age: _("{age} y más", age=age) for age in range(60, 85, 5)},
    default=80,
)
OPTIONS: list[Option] = [*censuses.OPTIONS, CHILD_LEVEL, LEVEL, OPEN_AGE, SECOND_DATE]

ADJUSTED_AGE = Points("age", _("Edad"), room=15)
ADJUSTED_RATIO = Figure("survival_ratio", _("Relación ajustada"), origin=Origin.ESTIMATES)
ADJUSTED = Table("adjusted", [ADJUSTED_AGE], [ADJUSTED_RATIO], optional=True)
TABLES = [POPULATION, ADJUSTED]
FEEDS: list[Feed[Any]] = [*censuses.FEEDS, *shared.level_feeds(LEVEL)]


class Workings(NamedTuple):
    """`adopted` are the `model` table's ratios by `ages`, but for the first and those `by_hand`."""

    cohorts: Cohorts
    five_year: Array
    ogive: Ogive | None
    median: Array
    level: Array
    child: Abridged
    model: Abridged
    ages: Array
    by_hand: Mask
    adopted: Array
    table: Abridged


async def converse(ask: Ask) -> None:
    await censuses.ask_censuses(ask)
    await ask_options(ask, FAMILY, CHILD_LEVEL)
    if shared.has_counts(ask.data):
        prompt = _("Nivel de los adultos (en blanco, el de las cohortes):")
        await ask.number(LEVEL, prompt, optional=True)
    else:
        await ask_number(ask, LEVEL)
    await ask_options(ask, OPEN_AGE)
    answers = {False: _("no"), True: _("sí")}
    wanted = Choice("adjusted.by-hand", _("¿Ajustará a mano alguna relación del modelo?"), answers)
    if not await ask.choose(wanted, wanted.label, stored=ask.data.has(ADJUSTED)):
        ask.data.put_aside(ADJUSTED)
        return
    heading = _(
        "Relaciones de 5 años, por la edad inicial del grupo. La de {last} es abierta.",
        last=ask.data[OPEN_AGE] - 5,
    )
    await ask_table(ask, ADJUSTED, [ADJUSTED_RATIO], heading=heading)


def _ages(data: Data) -> Array:
    return np.arange(0, data[OPEN_AGE], 5, dtype=float)


def check(data: Data) -> Iterator[Finding]:
    yield from censuses.check_censuses(data)
    yield from shared.extended_levels(data, CHILD_LEVEL)
    lacking = not shared.has_counts(data) and not data.has(LEVEL)
    message = _("Hace falta, porque sin las poblaciones no se puede estimar.")
    yield refuse(lacking, "missing-option", message, at=LEVEL)
    if data.has(ADJUSTED):
        ages, ratios = data[ADJUSTED_AGE], data[ADJUSTED_RATIO]
        foreign = in_rows(data, ~np.isnan(ages) & ~np.isin(ages, _ages(data)[1:]))
        message = _("Debe ser un múltiplo de 5, de 5 a {last}.", last=data[OPEN_AGE] - 5)
        yield refuse(foreign, "age-not-adopted", message, at=ADJUSTED_AGE)
        message = _("Una relación ajustada debe ser mayor que 0 y menor que 1.")
        yield refuse((ratios == 0) | (ratios >= 1), "out-of-range", message, at=ADJUSTED_RATIO)


def compute(data: Data) -> Workings:
    cohorts, years, family = (
        censuses.cohorts(data),
        censuses.whole_years(data),
        censuses.model_of(data),
    )
    found, median = None, np.full(data.areas, np.nan)
    if shared.has_counts(data):
        found = ogive(data[censuses.AGE], data[censuses.FIRST], cohorts, years, family)
        median = known_median(found.level[..., :MEDIAN_COHORTS])
    level = np.full(data.areas, data[LEVEL]) if data.has(LEVEL) else median
    child, model, ages = shared.childhood(data), family.table(level), _ages(data)

    adopted = table_ratios(model.Lx, data[OPEN_AGE])
    adopted[..., 0] = table_ratios(child.Lx, data[OPEN_AGE])[0]
    by_hand = np.isin(ages, data[ADJUSTED_AGE])
    if data.has(ADJUSTED):
        adopted = np.where(by_hand, data.at(ADJUSTED_RATIO, ages), adopted)
    five_year, table = five_year_ratios(cohorts.survival, years), mortara(adopted, child)
    return Workings(
        cohorts, five_year, found, median, level, child, model, ages, by_hand, adopted, table
    )


def check_table(data: Data, own: Workings) -> Iterator[Finding]:
    message = _(
        "Ninguna de las primeras cohortes tiene un nivel dentro de las tablas modelo; revise los "
        "censos, o dé el nivel."
    )
    yield refuse(np.isnan(own.level), "no-level", message, at=LEVEL)
    lx = own.table.lx
    wrong = (lx >= previous(lx)) | (lx <= 0)
    message = _(
        "Con estas relaciones, l({age:g}) no sale positiva y menor que la anterior: cambian "
        "demasiado de un grupo al siguiente."
    )
    at = ADJUSTED if data.has(ADJUSTED) else LEVEL
    age = own.table.ages[wrong.argmax(-1)]
    yield refuse(wrong.any(-1), "survivors-rise", message, at=at, age=age)

    yield shared.growing_cohorts(data, own.cohorts)
    yield extended_level(own.level, LEVEL)
    if own.ogive:
        outside = (own.ogive.below | own.ogive.above)[..., :MEDIAN_COHORTS]
        message = _("Su nivel queda fuera de las tablas modelo, y no cuenta para la mediana.")
        yield warn(outside, "off-scale", message, at=censuses.FIRST, ages=own.ogive.ages)
    if data.has(ADJUSTED):
        by_level = table_ratios(censuses.model_of(data).functions()[1], data[OPEN_AGE])
        odd = own.by_hand & ((own.adopted < by_level[0]) | (own.adopted > by_level[-1]))
        message = _(
            "Ningún nivel del modelo tiene esta relación. Recuerde que son de 5 años, y que la "
            "última es la del grupo abierto."
        )
        yield warn(odd, "implausible-ratio", message, at=ADJUSTED_RATIO, ages=own.ages)
