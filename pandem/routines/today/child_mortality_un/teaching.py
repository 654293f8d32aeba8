"""Palloni and Heligman's estimates step by step, in pictures and in words."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import per_row
from pandem.methods.child_mortality import ChildMortality
from pandem.methods.dated_series import level_trend
from pandem.methods.un_tables import LIFE_EXPECTANCIES
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.equations import step
from pandem.routines.mortality.child_estimates import by_age
from pandem.routines.mortality.child_estimates.by_age import chosen_ages
from pandem.routines.mortality.dated_estimates import SURVEY_DATE
from pandem.routines.mortality.dated_teaching import child_diagnosis, child_steps, trend_diagnosis
from pandem.routines.mortality.dated_teaching.child_diagnosis import SOURCE, youngest_mothers
from pandem.routines.mortality.dated_teaching.trend_diagnosis import Indicator
from pandem.routines.today.child_mortality_un.calculation import (
    MOTHERS_AGE,
    PATTERNS,
    Estimates,
    families,
    summary,
    table_name,
)

# Of life expectancy from one Coale-Demeny level to the next, in which a trend is judged.
YEARS_A_LEVEL = 2.5
NOTABLE_SHARE = 0.1


def steps(data: Data, estimates: Estimates, result: ChildMortality) -> Iterator[Step]:
    ratios = child_steps.ratio_terms(estimates.ratios.p1_p2, estimates.ratios.p2_p3)
    yield from MOTHERS_AGE.steps(data)
    yield from by_age.first_steps(data, estimates.ratios, result)
    text = _(
        "Multiplicador, que corrige por lo temprano o tardío de la fecundidad; M es la edad media "
        "de las madres, y a, b, c y d los coeficientes de Palloni y Heligman."
    )
    predictors = {**ratios, "M": Term(per_row(estimates.mean_age), 2)}
    formula, terms = child_steps.regression(result.multiplier_coefficients, predictors)
    yield Step("multiplier", text, "k(i)", formula, terms, Term(result.multiplier))
    yield from child_steps.probability(result)
    yield from _in_the_tables(result)
    yield from child_steps.dating(result, ratios, data[SURVEY_DATE])


def _in_the_tables(result: ChildMortality) -> Iterator[Step]:
    level, inside = result.level, ~np.isnan(result.level.value)
    terms = {"f": Term(level.value - level.lower)}
    for name, value, by_table, decimals in (
        ("l(x)", level.observed, level.model, 5),
        ("E", table_name(result), LIFE_EXPECTANCIES, 1),
        ("q(1)", result.q1, result.model_q1, 5),
        ("q(5)", result.q5, result.model_q5, 5),
    ):
        figures = (Term(each, decimals) for each in (value, *level.around(by_table)))
        terms |= zip((name, f"{name}[j]", f"{name}[j+1]"), figures, strict=True)
    text = _("Lugar de esa l(x) entre las dos tablas modelo que la encierran, j y j+1.")
    yield step(None, text, "f = ({l(x)} - {l(x)[j]}) / ({l(x)[j+1]} - {l(x)[j]})", terms, inside)
    for key, name, text in (
        ("e0", "E", _("Esperanza de vida que da nombre a la tabla de ese lugar.")),
        ("q1", "q(1)", _("Mortalidad infantil de esa tabla (Q1eq).")),
        ("q5", "q(5)", _("Probabilidad de morir antes de los 5 años en esa tabla (Q5eq).")),
    ):
        lower, upper = f"{{{name}[j]}}", f"{{{name}[j+1]}}"
        yield step(key, text, f"{name} = {lower} + {{f}} * ({upper} - {lower})", terms, inside)


def charts(data: Data, estimates: Estimates) -> Iterator[Chart]:
    def trace(family: str, infants: bool) -> Trace:
        result = estimates.by_family[family]
        dates, values = data[SURVEY_DATE] - result.years_before, result.q1 if infants else result.q5
        return Trace(PATTERNS[family], dates, 1000 * values, doubtful=youngest_mothers(result))

    first, per_thousand = families(data)[0], _("por mil")
    traces = [trace(first, False)._replace(label="q(5)"), trace(first, True)._replace(label="q(1)")]
    title = _("Mortalidad equivalente en el modelo {family}", family=PATTERNS[first])
    caption = _("Cada punto es un grupo de madres, con las más jóvenes a la derecha.")
    yield Chart(title, _("Año"), per_thousand, traces, caption=caption)
    traces = [
        trace(family, True)._replace(letter=letter)
        for family, letter in zip(PATTERNS, "LCSOG", strict=True)
    ]
    title = _("Mortalidad infantil equivalente en cada modelo")
    caption = _("Cuanto más se separan las curvas, más depende q(1) del modelo elegido.")
    yield Chart(title, _("Año"), _("q(1) por mil"), traces, caption=caption)


def diagnosis(data: Data, result: ChildMortality) -> Iterator[Finding]:
    """Each names its `{family}`."""
    ages, youngest = chosen_ages(data), youngest_mothers(result)
    dates = data[SURVEY_DATE] - result.years_before
    trend = level_trend(dates, table_name(result) / YEARS_A_LEVEL, youngest)
    under_five = Indicator(_("la q(5) equivalente"), _("por mil"), 1000 * result.q5)
    yield from trend_diagnosis.read(trend, ages, dates, under_five, SOURCE)
    sentence = _(
        "En el modelo {family}, las madres de 15-19 dan una q(5) de {q5:.1f} por mil, peor que la "
        "tendencia de las demás. Es habitual, pues sus hijos son pocos y corren más riesgo: no "
        "basta para decir que la mortalidad ha subido."
    )
    above = youngest[0] & (-trend.excess[..., 0] > child_diagnosis.LEVELS_OFF_TREND)
    q5 = under_five.values[..., 0]
    yield diagnose(above, "young-mothers-above-trend", sentence, SOURCE, q5=q5)
    yield child_diagnosis.proportion_falls(ages, result, by_age.children_born(data), "age")


def pattern_matters(data: Data, estimates: Estimates) -> Finding:
    q1 = 1000 * np.array([summary(data, each.q1) for each in estimates.by_family.values()])
    low, high = np.fmin.reduce(q1), np.fmax.reduce(q1)
    sentence = _(
        "Según el modelo que se elija, la q(1) del resumen va de {low:.1f} a {high:.1f} por mil. "
        "Elíjalo con otra fuente que separe las muertes del primer año."
    )
    apart = high > (1 + NOTABLE_SHARE) * low
    return diagnose(apart, "family-moves-q1", sentence, SOURCE, low=low, high=high)
