"""The checks and the computation of survivorship from birth."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, check_cells, refuse, require, unused, warn
from pandem.language import _
from pandem.methods import adult_mortality as conditional
from pandem.methods import survival_from_birth as from_birth
from pandem.methods.adult_mortality import Survival, fit_model
from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import Level, at_level, find_level
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.adult_offers import ADOPTION, Doubt
from pandem.routines.mortality.adult_results import Fitted
from pandem.routines.mortality.relatives import check_mothers_age
from pandem.routines.mortality.respondents import SURVEY_DATE, check_key, check_rows_used, groups_of
from pandem.routines.mortality.survivorship_from_birth.fields import (
    ANSWERS,
    BY_AGE,
    BY_DURATION,
    L2,
    L2_BY_GROUP,
    MARRIAGE,
    MEAN_AGE,
    METHOD,
    MOTHERS,
    RESPONDENTS,
    STANDARD_RATIO,
    TREND_DATES,
    TREND_LEVELS,
    key_of,
    l2_sources,
    tabulated_groups,
)
from pandem.routines.options import FAMILY

# No Coale-Demeny table has a lower l(2).
LOWEST_L2 = 0.4
# The equations were fitted to standards whose ratios go from 0.90 to 0.95.
PLAUSIBLE_RATIOS = (0.88, 0.97)
MOSTLY_L2 = _("en el grupo más joven la estimación depende casi solo de l(2)")


class Childhood(NamedTuple):
    """Each group's l(2) and its level. From a trend, `dates` are those at which it was read."""

    l2: Array
    level: Level
    dates: Array | None = None


class FromBirth(NamedTuple):
    fitted: Fitted
    childhood: Childhood


def _groups(data: Data) -> Array:
    return np.intersect1d(groups_of(data, RESPONDENTS), tabulated_groups(data))


def check(data: Data) -> Iterator[Finding]:
    yield check_key(data, RESPONDENTS, key_of(data))
    if data[METHOD] == MOTHERS:
        yield require(data, MEAN_AGE)
        yield check_mothers_age(data[MEAN_AGE], MEAN_AGE)
    yield from MARRIAGE.check(data)
    yield from unused(data, *(o for o in (MEAN_AGE, STANDARD_RATIO) if not o.applies(data)))
    yield dated.check_date(data, SURVEY_DATE)
    yield from check_rows_used(data, RESPONDENTS, _groups(data), tabulated_groups(data))
    yield from ANSWERS.check(data, _groups(data))
    yield from _check_l2(data)
    least, most = PLAUSIBLE_RATIOS
    odd = STANDARD_RATIO.applies(data) and not least <= data[STANDARD_RATIO] <= most
    message = _("La ecuación se ajustó con razones de 0.90 a 0.95, y esta queda lejos de ellas.")
    yield warn(odd, "implausible-ratio", message, at=STANDARD_RATIO)


def _check_l2(data: Data) -> Iterator[Finding]:
    sources, groups = l2_sources(data), _groups(data)
    ways = _("un valor para todos los grupos, una columna o una tendencia")
    yield refuse(not sources, "missing-l2", _("Falta l(2): dé {ways}.", ways=ways), at=L2)
    message = _("Dé l(2) de una sola manera: {ways}.", ways=ways)
    yield refuse(len(sources) > 1, "l2-twice", message, at=L2 if "one" in sources else TREND_DATES)
    too_low = _("Es muy baja. Debe ser la probabilidad de llegar a los 2 años, no la de morir.")
    yield warn(data[L2] < LOWEST_L2, "implausible-l2", too_low, at=L2)
    if "by-group" in sources:
        yield from check_cells(data, L2_BY_GROUP, groups)
        l2 = data.at(L2_BY_GROUP, groups)
        message = _("Debe ser mayor que {limit}.", limit=0)
        yield refuse(l2 == 0, "out-of-range", message, at=L2_BY_GROUP, ages=groups)
        yield warn(l2 < LOWEST_L2, "implausible-l2", too_low, at=L2_BY_GROUP, ages=groups)
    if "trend" in sources:
        yield from (require(data, option) for option in (TREND_DATES, TREND_LEVELS, SURVEY_DATE))
        dates = data[TREND_DATES]
        message = _("Las dos fechas deben ser distintas.")
        yield refuse(len(dates) > len(set(dates)), "equal-dates", message, at=TREND_DATES)
        earliest, latest = dated.PLAUSIBLE_DATES
        odd = any(not earliest <= date <= latest for date in dates)
        yield dated.check_date(data, SURVEY_DATE)._replace(mask=np.asarray(odd), at=TREND_DATES)


def compute(data: Data) -> FromBirth:
    groups, method, ratio = _groups(data), data[METHOD], data[STANDARD_RATIO]
    proportion, smam = ANSWERS.proportions(data, groups), MARRIAGE.mean_ages(data)
    if method == MOTHERS:
        start = conditional.mothers_regression(groups, proportion, data[MEAN_AGE])
        doubt = Doubt(groups < 25, ADOPTION)
    else:
        spouses = (
            conditional.spouses_by_age if method == BY_AGE else conditional.spouses_by_duration
        )
        start = spouses(groups, proportion, smam, data[MARRIAGE.respondents])
        start = from_birth.with_unmarried_undated(start)
        youngest = (groups == tabulated_groups(data)[0]) | (start.time.exposure <= 0)
        doubt = Doubt(youngest, MOSTLY_L2)

    childhood = _childhood(data, start)
    if method == MOTHERS:
        survival = from_birth.mothers(start, childhood.l2, ratio)
    elif method == BY_DURATION:
        survival = from_birth.spouses_by_duration(start, childhood.l2)
    else:
        survival = from_birth.spouses_by_age(start, childhood.l2, ratio, smam)
    fit = fit_model(survival, data[FAMILY])
    return FromBirth(Fitted(survival, fit, data[FAMILY], doubt, data[SURVEY_DATE]), childhood)


def _childhood(data: Data, start: Survival) -> Childhood:
    by_level = from_birth.l2_by_level(data[FAMILY], start.sex)
    (source,), dates = l2_sources(data), None
    if source == "trend":
        dates = data[SURVEY_DATE] - np.nan_to_num(start.years_before)
        levels = from_birth.on_trend(dates, data[TREND_DATES], data[TREND_LEVELS])
        l2 = at_level(by_level, levels)[..., 0]
    elif source == "one":
        l2 = np.full_like(start.estimate, data[L2])
    else:
        l2 = data.at(L2_BY_GROUP, start.groups)
    return Childhood(l2, find_level(l2, by_level.repeat(len(start.groups), axis=1)), dates)
