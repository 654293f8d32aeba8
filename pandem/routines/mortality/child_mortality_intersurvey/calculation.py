"""The fields, the checks and the hypothetical cohort."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Ask, Data, Finding, Option, Table, few_cases, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.child_mortality import ChildMortality, successive_ratios
from pandem.methods.cohorts import Chain, by_increments
from pandem.routines.asking import ask_options
from pandem.routines.fertility.current_fertility import falling_parity
from pandem.routines.fertility.two_censuses import (
    INTERVAL,
    SECOND_DATE,
    cohort_parities,
    falling_cohort,
    groups_moved,
)
from pandem.routines.mortality.child_estimates import checks, fields
from pandem.routines.mortality.child_estimates.fields import FIRST, SECOND
from pandem.routines.mortality.child_estimates.options import SEX, SEX_RATIO
from pandem.routines.mortality.dated_estimates import FAMILY

OPTIONS: list[Option] = [INTERVAL, SEX, FAMILY, SEX_RATIO, SECOND_DATE]
CHILDREN = Table("children", [fields.AGE], [*FIRST.columns, *SECOND.columns], or_by=fields.DURATION)

# The estimates rest on differences between the censuses, in which chance counts twice.
FEWEST_DEATHS = 200


class Hypothetical(NamedTuple):
    """Children `born` and `dead` per woman."""

    born: Chain
    dead: Chain
    p1_p2: Array
    p2_p3: Array


async def converse(ask: Ask) -> None:
    await ask_options(ask, INTERVAL, SEX, FAMILY)
    await fields.ask_children(ask, CHILDREN, await fields.ask_grouping(ask), FIRST, SECOND)


def mean_dead(data: Data, census: fields.Census) -> Array:
    return ratio(census.deaths(data), data[census.women])


def check(data: Data) -> Iterator[Finding]:
    yield from checks.options(data)
    for census in FIRST, SECOND:
        yield from checks.census(data, census)
        yield falling_parity(census.parity(data), census.born)
    fewer = np.minimum(FIRST.deaths(data).sum(-1), SECOND.deaths(data).sum(-1))
    yield few_cases(fewer, _("hijos fallecidos en uno de los censos"), FEWEST_DEATHS)


def compute(data: Data) -> Hypothetical:
    born = cohort_parities(data)
    dead = by_increments(mean_dead(data, FIRST), mean_dead(data, SECOND), groups_moved(data))
    return Hypothetical(born, dead, *successive_ratios(born.cohort))


def check_cohort(data: Data, cohort: Hypothetical) -> Iterator[Finding]:
    message = _(
        "La cohorte hipotética queda sin hijos en este grupo: las cohortes reales pierden entre "
        "los censos más de los que ganan."
    )
    yield refuse(cohort.born.cohort <= 0, "no-hypothetical-parity", message, at=SECOND.born)
    yield falling_cohort(cohort.born.change)
    message = _(
        "Estas mujeres declaran menos hijos fallecidos que su misma cohorte en el primer censo; "
        "desde este grupo, la mortalidad sale demasiado baja."
    )
    yield warn(cohort.dead.change < 0, "cohort-deaths-fall", message, at=SECOND.given(data)[0])
    if data.has(fields.DURATION):
        yield from checks.ratios_by_duration(cohort.p1_p2, cohort.p2_p3, SECOND.born)


def estimate(data: Data, cohort: Hypothetical, family: str) -> ChildMortality:
    proportion_dead = ratio(cohort.dead.cohort, cohort.born.cohort)
    return fields.estimate(data, proportion_dead, cohort.born.cohort, family)
