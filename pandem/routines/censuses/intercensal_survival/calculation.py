"""The fields, checks and computation of intercensal survival."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, Number, Numbers, Option, Table, unused
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.averages import mean_among
from pandem.methods.coale_demeny import Level
from pandem.methods.cohort_levels import after_trimming, cohort_levels
from pandem.methods.intercensal import Cohorts
from pandem.routines.censuses import cohort_summary, level_table
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.cohort_summary import COVERAGE_LOST, Summary

AVERAGE_AGES = Numbers("average_ages", cohort_summary.AVERAGED, optional=True, extra=True)
TRIM = Number(
    "trim",
    _("Niveles que se descartan en cada extremo"),
    default=2,
    least=0,
    most=20,
    whole=True,
    extra=True,
    applies=lambda data: not data.has(AVERAGE_AGES),
)
OPTIONS: list[Option] = [*censuses.OPTIONS, TRIM, AVERAGE_AGES, *level_table.OPTIONS]
POPULATION = Table("population", [censuses.AGE], censuses.COLUMNS)
TABLES = [POPULATION, censuses.SINGLE_YEARS]


class Survival(NamedTuple):
    cohorts: Cohorts
    found: Level
    summary: Summary
    with_coverage_lost: Array


def check(data: Data) -> Iterator[Finding]:
    yield from cohort_summary.check(data, AVERAGE_AGES)
    if data.has(AVERAGE_AGES):
        yield from unused(data, TRIM)


def compute(data: Data) -> Survival:
    cohorts = censuses.cohorts(data)
    found, summary = _levels(data, cohorts.ages, cohorts.survival)
    _found, lower = _levels(data, cohorts.ages, cohorts.survival * (1 - COVERAGE_LOST))
    return Survival(cohorts, found, summary, lower.level)


def _levels(data: Data, ages: Array, survival: Array) -> tuple[Level, Summary]:
    found = cohort_levels(survival, ages, censuses.whole_years(data), censuses.model_of(data))
    if data.has(AVERAGE_AGES):
        chosen = np.isin(ages, data[AVERAGE_AGES])
    else:
        chosen = after_trimming(found, int(data[TRIM]))
    mean = mean_among(found.value, chosen & ~np.isnan(found.value))
    return found, Summary(ages, found.value, found.below, found.above, chosen, mean)
