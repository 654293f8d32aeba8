"""How a teacher reads the estimates of child mortality."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Array, Mask
from pandem.methods.child_mortality import ChildMortality, Grouping
from pandem.methods.dated_series import largest_fall, level_trend
from pandem.routines.mortality.dated_teaching import trend_diagnosis
from pandem.routines.mortality.dated_teaching.trend_diagnosis import Indicator, group_in

SOURCE = _("Manual X, cap. III; umbral propio")
LEVELS_OFF_TREND = 1


def youngest_mothers(result: ChildMortality) -> Mask:
    """Those aged 15-19, who alone give a q(1)."""
    return np.asarray(result.x == 1)


def read(
    ages: Array,
    result: ChildMortality,
    born: Array | None,
    survey_date: float,
    grouping: Grouping = "age",
) -> Iterator[Finding]:
    """`born` is None if the proportions dead were given without their counts."""
    dates, youngest = np.nan_to_num(survey_date) - result.years_before, youngest_mothers(result)
    trend = level_trend(dates, result.level.value, youngest)
    infant = Indicator(_("la q(1) equivalente"), _("por mil"), 1000 * result.q1)
    yield from trend_diagnosis.read(
        trend, ages, dates, infant, SOURCE, dated=not np.isnan(survey_date)
    )

    if youngest.any():
        shortfall = -trend.excess[..., 0]
        sentence = _(
            "En el modelo {family}, las madres de 15-19 dan una q(1) de {q1:.1f} por mil, "
            "{levels:.1f} niveles peor que la tendencia de las demás. Es habitual, pues sus hijos "
            "son pocos y corren más riesgo: no basta para decir que la mortalidad ha subido."
        )
        yield diagnose(
            shortfall > LEVELS_OFF_TREND,
            "young-mothers-above-trend",
            sentence,
            SOURCE,
            q1=infant.values[..., 0],
            levels=shortfall,
        )
    yield proportion_falls(ages, result, born, grouping)


def proportion_falls(
    ages: Array, result: ChildMortality, born: Array | None, grouping: Grouping
) -> Finding:
    # A fall after 15-19 is that group's excess, and no sign of omission.
    fall = largest_fall(np.where(youngest_mothers(result), np.nan, result.proportion_dead), born)
    sentence = _(
        "La proporción de hijos fallecidos baja de {before:.4f} en {younger} a {after:.4f} en "
        "{older}, cuando debería crecer con la edad de la madre. Suele indicar que se omiten "
        "hijos fallecidos."
    )
    if grouping == "duration":
        sentence = _(
            "La proporción de hijos fallecidos baja de {before:.4f} en {younger} a {after:.4f} en "
            "{older}, cuando debería crecer con la duración de la unión. Suele indicar que se "
            "omiten hijos fallecidos."
        )
    return diagnose(
        fall.found,
        "proportion-dead-falls",
        sentence,
        SOURCE,
        before=fall.before,
        after=fall.after,
        younger=group_in(ages, fall.row - 1),
        older=group_in(ages, fall.row),
    )
