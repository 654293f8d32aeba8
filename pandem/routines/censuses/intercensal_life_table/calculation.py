"""The fields of Preston and Bennett's method, and the level that its life expectancies give."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Ask, Data, Feed, Finding, Numbers, OpenGroups, Option, Table, refuse
from pandem.language import _
from pandem.methods import preston_bennett as method
from pandem.methods.arrays import Array
from pandem.methods.averages import mean_among
from pandem.methods.coale_demeny import Level
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.cohort_summary import COVERAGE_LOST, Summary
from pandem.routines.censuses.level_table import CHILD_LEVEL, CHILD_LEVEL_FEED
from pandem.routines.censuses.two_populations import FIRST, INTERVAL, SECOND, SEX
from pandem.routines.fertility.two_censuses import SECOND_DATE
from pandem.routines.options import FAMILY
from pandem.routines.population_feeds import population_feeds

AVERAGE_AGES = Numbers(
    "average_ages", _("Edades del promedio"), default=(10.0, 15.0, 20.0, 25.0, 30.0), extra=True
)
OPTIONS: list[Option] = [INTERVAL, SEX, FAMILY, CHILD_LEVEL, AVERAGE_AGES, SECOND_DATE]
AGE = OpenGroups(youngest_open=method.OPEN_AGES[0], oldest_open=method.OPEN_AGES[1])
TABLE = Table("population", [AGE], [FIRST, SECOND])
FEEDS: list[Feed[Any]] = [*population_feeds(AGE, FIRST, SECOND, sex=SEX), CHILD_LEVEL_FEED]


class Estimate(NamedTuple):
    """`with_coverage_lost` is the level if the second census had counted slightly fewer."""

    table: method.Stationary
    found: Level
    summary: Summary
    with_coverage_lost: Array


async def converse(ask: Ask) -> None:
    await ask_options(ask, INTERVAL, SEX)
    await ask_table(ask, TABLE, [FIRST, SECOND])
    await ask_options(ask, FAMILY, CHILD_LEVEL)


def check(data: Data) -> Iterator[Finding]:
    message = _("No puede ser mayor que {limit}.", limit=censuses.LONGEST_INTERVAL)
    yield refuse(data[INTERVAL] > censuses.LONGEST_INTERVAL, "out-of-range", message, at=INTERVAL)
    yield censuses.short_interval(data[INTERVAL])
    yield from censuses.check_counts(data, FIRST, SECOND)
    yield censuses.check_growth(data)
    message = _("Debe ser la edad en que empieza un grupo de la tabla.")
    foreign = not np.isin(data[AVERAGE_AGES], data[AGE]).all()
    yield refuse(foreign, "out-of-range", message, at=AVERAGE_AGES)


def compute(data: Data) -> Estimate:
    ages = data[AGE]
    chosen = np.isin(ages, data[AVERAGE_AGES])

    def estimate(second: Array) -> tuple[method.Stationary, Level, Array]:
        table = method.stationary(ages, data[FIRST], second, data[INTERVAL])
        found = method.levels(ages, table.ex, censuses.model_of(data))
        return table, found, mean_among(found.value, chosen & ~np.isnan(found.value))

    table, found, level = estimate(data[SECOND])
    summary = Summary(ages, found.value, found.below, found.above, chosen, level)
    return Estimate(table, found, summary, estimate(data[SECOND] * (1 - COVERAGE_LOST))[-1])
