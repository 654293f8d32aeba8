"""The fields, checks and computation of the projection from one census to the other."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pandem.forms import Choice, Data, Finding, Numbers, Option, Table
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.averages import known_median, mean_among
from pandem.methods.intercensal import Cohorts
from pandem.methods.ogive import Ogive, backward_ogive, ogive
from pandem.routines.censuses import cohort_summary, level_table
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.cohort_summary import COVERAGE_LOST, Summary
from pandem.routines.censuses.two_populations import AGE, FIRST

DIRECTION = Choice(
    "direction",
    _("Sentido de la proyección"),
    {"forward": _("del censo 1 al 2"), "backward": _("del censo 2 al 1")},
    extra=True,
)
AVERAGE = Choice(
    "average",
    _("Resumen de los niveles"),
    {"median": _("mediana"), "mean": _("media")},
    extra=True,
)
AVERAGE_AGES = Numbers(
    "average_ages",
    cohort_summary.AVERAGED,
    default=tuple(np.arange(5.0, 50.0, 5.0).tolist()),
    extra=True,
)
OPTIONS: list[Option] = [*censuses.OPTIONS, DIRECTION, AVERAGE, AVERAGE_AGES, *level_table.OPTIONS]
POPULATION = Table("population", [AGE], [FIRST, censuses.SECOND, censuses.SURVIVORS])
TABLES = [POPULATION, censuses.SINGLE_YEARS]


class Projection(NamedTuple):
    """The last two are the level in the other direction, and with a less complete second census."""

    cohorts: Cohorts
    matched: Ogive
    summary: Summary
    other_way: Array
    with_coverage_lost: Array


def is_forward(data: Data) -> bool:
    return data[DIRECTION] == "forward"


def check(data: Data) -> Iterator[Finding]:
    return cohort_summary.check(data, AVERAGE_AGES)


def compute(data: Data) -> Projection:
    cohorts, forward = censuses.cohorts(data), is_forward(data)
    fewer = replace(cohorts, survivors=cohorts.survivors * (1 - COVERAGE_LOST))
    matched = _project(data, cohorts, forward)
    other_way, lower = _project(data, cohorts, not forward), _project(data, fewer, forward)
    levels = (_summary(data, own).level for own in (other_way, lower))
    return Projection(cohorts, matched, _summary(data, matched), *levels)


def _project(data: Data, cohorts: Cohorts, forward: bool) -> Ogive:
    years, model = censuses.whole_years(data), censuses.model_of(data)
    matched = ogive(data[AGE], data[FIRST], cohorts, years, model)
    return matched if forward else backward_ogive(matched, cohorts)


def _summary(data: Data, matched: Ogive) -> Summary:
    chosen, levels = np.isin(matched.ages, data[AVERAGE_AGES]), matched.level
    if data[AVERAGE] == "median":
        level = known_median(np.where(chosen, levels, np.nan))
    else:
        level = mean_among(levels, chosen & ~np.isnan(levels))
    return Summary(matched.ages, levels, matched.below, matched.above, chosen, level)
