"""How a teacher reads the estimates from orphanhood and widowhood."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.language import Text, _
from pandem.methods.adult_mortality import ORPHAN_AGES, ModelFit, Survival
from pandem.methods.arrays import Array, Mask, at_row, ratio, row_of_largest
from pandem.methods.dated_series import (
    FEWEST_POINTS,
    STANDARD_ERRORS,
    Trend,
    largest_fall,
    level_trend,
    sampling_error,
)
from pandem.routines.mortality.adult_offers import ADOPTION, Doubt
from pandem.routines.mortality.dated_teaching import trend_diagnosis
from pandem.routines.mortality.dated_teaching.trend_diagnosis import Indicator, group_in

SOURCE = _("Manual X, cap. IV; umbral propio")
OWN_SOURCE = _("criterio propio, a partir del Manual X, cap. IV")
YOUNG_ORPHANS = Doubt(ORPHAN_AGES < 25, ADOPTION)
LEVELS_OFF_TREND = 1
# Manual X finds a quarter of a level a year plausible, and a whole one hard to believe.
FASTEST_LEVELS_A_YEAR = 0.75
LIGHT_LEVEL = 22
WRONG_AGES = _("Puede haber edades mal declaradas, o viudez oculta tras una nueva unión.")
WRONG_PARENTS = _("Puede haber edades mal declaradas, o padres adoptivos tomados por los propios.")
WRONG_DURATIONS = _("Puede haber duraciones mal declaradas, o viudez oculta tras una nueva unión.")


class Reports(NamedTuple):
    """What the respondents of each group say of their relatives, in one family.

    `respondents` is infinite where their number is not known. Unless they are `in_calendar_years`,
    the `dates` count from the survey.
    """

    ages: Array
    respondents: Array
    survival: Survival
    fit: ModelFit
    dates: Array
    doubtful: Mask
    in_calendar_years: bool = True

    def trend(self) -> Trend:
        return level_trend(self.dates, self.fit.level.value, self.doubtful)


def orphanhood(reports: Reports) -> Iterator[Finding]:
    trend = reports.trend()
    yield from _course_of_mortality(reports, trend)
    yield _adoption(reports, trend)
    yield _out_of_order(reports, WRONG_PARENTS)


def widowhood(reports: Reports, cause: Text = WRONG_AGES) -> Iterator[Finding]:
    trend = reports.trend()
    yield from _course_of_mortality(reports, trend)
    sentence = _(
        "Que los de más edad den la mortalidad más baja es lo que ocurre si quienes volvieron a "
        "casarse responden por su cónyuge actual, y no por el primero."
    )
    yield diagnose(trend.worsening, "remarriage-effect", sentence, OWN_SOURCE)
    sentence = _(
        "En el modelo {family} y sin el grupo más joven, el nivel medio es {level:.1f}, propio de "
        "una mortalidad muy baja. Si otras fuentes no lo confirman, es probable que se declare "
        "menos viudez de la que hay."
    )
    light = trend.mean_level >= LIGHT_LEVEL
    yield diagnose(light, "very-light-mortality", sentence, SOURCE, level=trend.mean_level)
    yield _out_of_order(reports, cause)


def _course_of_mortality(reports: Reports, trend: Trend) -> Iterator[Finding]:
    e25 = Indicator("e(25)", _("años"), reports.fit.e25)
    if reports.in_calendar_years:
        yield from trend_diagnosis.read(trend, reports.ages, reports.dates, e25, SOURCE)
    else:
        yield _undated(reports, trend)
    sentence = _(
        "Esa mejora, de {pace:.2f} niveles por año, es demasiado rápida para creerla sin otra "
        "fuente: puede que los informantes jóvenes omitan muertes."
    )
    too_fast = trend.improving & (trend.levels_a_year > FASTEST_LEVELS_A_YEAR)
    yield diagnose(too_fast, "improvement-too-fast", sentence, SOURCE, pace=trend.levels_a_year)


def _undated(reports: Reports, trend: Trend) -> Finding:
    sentence = _(
        "En el modelo {family} y sin los más jóvenes, e(25) pasa de {first:.1f} años, "
        "{since:.1f} años antes del estudio, a {last:.1f}, {until:.1f} años antes. Dé el año del "
        "estudio para tener las fechas."
    )
    return diagnose(
        trend.points >= FEWEST_POINTS,
        "undated-trend",
        sentence,
        SOURCE,
        first=at_row(reports.fit.e25, trend.earliest),
        last=at_row(reports.fit.e25, trend.latest),
        since=-at_row(reports.dates, trend.earliest),
        until=-at_row(reports.dates, trend.latest),
    )


def _adoption(reports: Reports, trend: Trend) -> Finding:
    level = reports.fit.level
    lower, upper = level.around(level.model)
    error = sampling_error(reports.survival.proportion_alive, reports.respondents)
    by_chance = STANDARD_ERRORS * ratio(error, upper - lower)
    too_light = reports.doubtful & (trend.excess > np.maximum(by_chance, LEVELS_OFF_TREND))
    row = row_of_largest(trend.excess, too_light)
    sentence = _(
        "En el modelo {family}, el grupo {group} da una e(25) de {e25:.1f} años, {levels:.1f} "
        "niveles mejor que la tendencia de los de 25 y más. Puede ser el efecto de adopción: quien "
        "quedó huérfano de niño responde por quien lo crio."
    )
    return diagnose(
        too_light.any(-1),
        "adoption-effect",
        sentence,
        SOURCE,
        group=group_in(reports.ages, row),
        e25=at_row(reports.fit.e25, row),
        levels=at_row(trend.excess, row),
    )


def _out_of_order(reports: Reports, cause: Text) -> Finding:
    alive = reports.survival.proportion_alive
    return proportion_alive_rises(reports.ages, alive, reports.respondents, cause)


def proportion_alive_rises(ages: Array, alive: Array, respondents: Array, cause: Text) -> Finding:
    fall = largest_fall(1 - alive, respondents)
    sentence = _(
        "La proporción con el pariente vivo sube de {before:.4f} en {younger} a {after:.4f} en "
        "{older}, cuando debería bajar con la edad. {cause}",
        cause=cause,
    )
    return diagnose(
        fall.found,
        "proportion-alive-rises",
        sentence,
        OWN_SOURCE,
        before=1 - fall.before,
        after=1 - fall.after,
        younger=group_in(ages, fall.row - 1),
        older=group_in(ages, fall.row),
    )
