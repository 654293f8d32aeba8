"""The charts and the diagnosis of the fit of a stable population."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Array, Mask
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.stable_fitting import bounds, by_growth
from pandem.report import Chart, Trace
from pandem.routines.stable.age_distribution import AGE, SOURCE, model_of
from pandem.routines.stable.stable_fit.calculation import Fitted
from pandem.routines.stable.stable_fit.fields import GROWTH, L5, UNDER_AGE

RATES_APART = 0.003
CLOSE_FIT, POOR_FIT = 0.02, 0.04
_ERROR_IN_GROWTH = 0.001
_CHAPTER = _("Manual X, cap. VII")


def _stable_under(data: Data, fitted: Fitted) -> Array:
    return fitted.fit.population.proportion_under[..., np.isin(ABRIDGED_AGES, bounds(data[AGE]))]


def largest_gap(data: Data, fitted: Fitted) -> Array:
    """Between the reported C(x) and the stable one."""
    return np.asarray(abs(fitted.observed - _stable_under(data, fitted)).max(-1))


def rates_differ(data: Data, fitted: Fitted) -> Mask:
    return np.asarray(abs(data[GROWTH] - fitted.fit.population.growth_rate) > RATES_APART)


def charts(data: Data, fitted: Fitted) -> Iterator[Chart]:
    ages, stable = bounds(data[AGE]), _stable_under(data, fitted)
    traces = [
        Trace(_("observada"), ages - 2.5, 100 * np.diff(fitted.observed, prepend=0), "points"),
        Trace(_("estable"), ages - 2.5, 100 * np.diff(stable, prepend=0), "line"),
    ]
    yield Chart(
        _("Población por grupos quinquenales"), _("Edad"), _("% del total"), traces, level=0
    )
    gap = Trace(_("diferencia"), ages, 100 * (fitted.observed - stable))
    caption = _("Sobre cero, se declararon más personas bajo esa edad que en la población estable.")
    title = _("Porcentaje acumulado: observado menos estable")
    yield Chart(title, _("Edad"), _("Puntos"), [gap], level=0, caption=caption)


def diagnosis(data: Data, fitted: Fitted) -> Iterator[Finding]:
    # With few groups, there is too little beside the fitted age to judge by.
    close = (largest_gap(data, fitted) <= CLOSE_FIT) & (data[AGE][-1] >= 45)
    message = _("La distribución por edad sigue de cerca a la estable: a menos de dos puntos.")
    yield diagnose(close, "close-fit", message, SOURCE)
    if not data.has(L5):
        yield _by_growth(data, fitted)
        return
    message = _(
        "Con l(5), lo más firme es la natalidad, que es la media de los últimos {age:g} años. "
        "La mortalidad adulta solo es la que el modelo asocia a ese l(5).",
        age=data[UNDER_AGE],
    )
    yield diagnose(True, "birth-rate-robust", message, _CHAPTER)
    message = _("El crecimiento estable se acerca al observado, lo que respalda este modelo.")
    agree = data.has(GROWTH) & ~rates_differ(data, fitted)
    yield diagnose(agree, "growth-rates-agree", message, SOURCE)


def _by_growth(data: Data, fitted: Fitted) -> Finding:
    e5 = fitted.fit.table.expectancy(5)
    faster, slower = (
        by_growth(model_of(data), data[GROWTH] + error, data[UNDER_AGE], fitted.proportion)
        for error in (_ERROR_IN_GROWTH, -_ERROR_IN_GROWTH)
    )
    years = np.fmax(faster.table.expectancy(5) - e5, e5 - slower.table.expectancy(5))
    message = _(
        "Con el crecimiento, lo más firme es la mortalidad de 5 y más; la natalidad depende del "
        "modelo. Aun así, un error de 0.001 en la tasa mueve e(5) en {years:.1f} años, y si la "
        "fecundidad bajó o la tasa incluye migración, el ajuste no vale."
    )
    return diagnose(np.isfinite(years), "mortality-robust", message, _CHAPTER, years=years)
