"""The checks and the computation of adult mortality between two surveys."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, refuse, require, unused
from pandem.language import _
from pandem.methods import adult_mortality as adults
from pandem.methods.adult_mortality import ModelFit, Survival, fit_model
from pandem.methods.arrays import Array
from pandem.methods.cohorts import Chain, by_ratios
from pandem.routines.fertility.two_censuses import INTERVAL, groups_moved
from pandem.routines.mortality.adult_mortality_intersurvey.fields import (
    BY_AGE,
    BY_DURATION,
    MARRIAGE,
    MEAN_AGE,
    METHOD,
    MOTHERS_REGRESSION,
    RESPONDENTS,
    SURVEYS,
    WEIGHTED,
    is_widowhood,
    key_of,
    tabulated_groups,
)
from pandem.routines.mortality.adult_offers import ADOPTION, FEW_WIDOWED, FIRST_YEARS, Doubt
from pandem.routines.mortality.adult_results import Fitted
from pandem.routines.mortality.relatives import check_mothers_age
from pandem.routines.mortality.respondents import check_key, check_rows_used, groups_of
from pandem.routines.options import FAMILY


class Between(NamedTuple):
    """`second_alone` is what the later survey gives by itself."""

    groups: Array
    surveys: list[Array]
    chain: Chain
    fitted: Fitted
    second_alone: ModelFit


def check(data: Data) -> Iterator[Finding]:
    groups, tabulated = groups_of(data, RESPONDENTS), tabulated_groups(data)
    yield check_key(data, RESPONDENTS, key_of(data))
    yield from MARRIAGE.check(data)
    yield from unused(data, MEAN_AGE) if is_widowhood(data) else _check_mean_age(data)
    message = _("La cohorte se forma desde el grupo 0-4, y la tabla empieza después.")
    late = data[METHOD] != BY_AGE and 0 not in groups
    yield refuse(late, "youngest-missing", message, at=RESPONDENTS)
    message = _(
        "Con {years} años entre los censos hacen falta al menos {fewest} grupos.",
        years=data[INTERVAL],
        fewest=groups_moved(data) + 1,
    )
    yield refuse(len(groups) <= groups_moved(data), "too-few-groups", message, at=RESPONDENTS)
    used = np.intersect1d(groups, tabulated)
    yield from check_rows_used(data, RESPONDENTS, used, tabulated, tell=False)
    for n, survey in enumerate(SURVEYS, 1):
        yield from survey.check(data, groups, _("parientes fallecidos en el censo {n}", n=n))


def _check_mean_age(data: Data) -> Iterator[Finding]:
    yield require(data, MEAN_AGE)
    if data[METHOD] == MOTHERS_REGRESSION:
        yield check_mothers_age(data[MEAN_AGE], MEAN_AGE)
        return
    least, most = adults.TABULATED_MEAN_AGES[WEIGHTED[data[METHOD]]]
    message = _("Las ponderaciones de Brass van de {least} a {most} años.", least=least, most=most)
    outside = data[MEAN_AGE] < least or data[MEAN_AGE] > most
    yield refuse(outside, "outside-weights", message, at=MEAN_AGE)


def compute(data: Data) -> Between:
    groups = groups_of(data, RESPONDENTS)
    first, second = (survey.proportions(data, groups) for survey in SURVEYS)
    chain = by_ratios(first, second, groups_moved(data))
    survival, alone = (_survival(data, groups, own) for own in (chain.cohort, second))
    doubt = Doubt(survival.groups < 25, ADOPTION)
    if is_widowhood(data):
        reason = FEW_WIDOWED if data[METHOD] == BY_AGE else FIRST_YEARS
        doubt = Doubt(survival.groups == tabulated_groups(data)[0], reason)
    fitted = Fitted(survival, fit_model(survival, data[FAMILY]), data[FAMILY], doubt)
    return Between(groups, [first, second], chain, fitted, fit_model(alone, data[FAMILY]))


def _survival(data: Data, groups: Array, proportion: Array) -> Survival:
    if data[METHOD] in WEIGHTED:
        return adults.brass_weights(groups, proportion, data[MEAN_AGE], WEIGHTED[data[METHOD]])
    if data[METHOD] == MOTHERS_REGRESSION:
        return adults.mothers_regression(groups, proportion, data[MEAN_AGE])
    spouses = adults.spouses_by_duration if data[METHOD] == BY_DURATION else adults.spouses_by_age
    return spouses(groups, proportion, MARRIAGE.mean_ages(data), data[MARRIAGE.respondents])
