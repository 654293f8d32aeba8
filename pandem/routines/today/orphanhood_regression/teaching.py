"""Timæus's estimates step by step, in pictures and in words."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data, Finding, diagnose
from pandem.forms.families import FAMILY_NAMES
from pandem.language import _
from pandem.methods.adult_mortality import GESTATION
from pandem.methods.arrays import per_row
from pandem.methods.dated_series import level_trend
from pandem.methods.timaeus import LIMIT_AGE
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.equations import step
from pandem.routines.models.logit_standard import OWN_STANDARD
from pandem.routines.mortality.adult_offers import ADOPTION, Doubt
from pandem.routines.mortality.dated_estimates import SURVEY_DATE
from pandem.routines.mortality.dated_teaching import (
    adult_diagnosis,
    adult_steps,
    model_steps,
    trend_diagnosis,
)
from pandem.routines.mortality.dated_teaching.adult_diagnosis import SOURCE
from pandem.routines.mortality.dated_teaching.trend_diagnosis import Indicator
from pandem.routines.today.orphanhood_regression.calculation import (
    YOUNGEST_TRUSTED,
    Estimates,
    relatives,
)
from pandem.routines.today.orphanhood_regression.fields import FAMILY, PARENT, PARENTS_AGE, groups

# From one Coale-Demeny level to the next, in which a trend is judged.
ALPHA_A_LEVEL = 0.08
LOW_MORTALITY = {"female": 0.13, "male": 0.2}
NOTABLE_SHORTFALL = 0.2
OWN_TRIALS = _("pruebas propias con datos simulados")


def young(estimates: Estimates) -> Doubt:
    return Doubt(estimates.orphanhood.survival.groups < YOUNGEST_TRUSTED, ADOPTION)


def family_of_levels(data: Data) -> str:
    return "west" if data.has(OWN_STANDARD) else data[FAMILY]


def steps(data: Data, estimates: Estimates) -> Iterator[Step]:
    result, survival = estimates.orphanhood, estimates.orphanhood.survival
    of_mothers, terms = data[PARENT] == "mother", _terms(estimates)
    yield from PARENTS_AGE.steps(data)
    text = adult_steps.MOTHER_ALIVE if of_mothers else adult_steps.FATHER_ALIVE
    counts = relatives(data, groups(data)).counts(data)
    yield adult_steps.proportion_alive("proportion_alive", text, *counts, survival.proportion_alive)
    text = _(
        "Probabilidad de que una mujer de 25 años viva N más; M es la edad media de las madres, "
        "y a, b y c los coeficientes de Timæus."
    )
    equation = "p = {a} + {b} * {M} + {c} * {S}"
    if not of_mothers:
        text = _(
            "Probabilidad de que un hombre de 35 años viva N más; M es la edad media de los "
            "padres, S' la S del grupo siguiente, y a, b, c y d los coeficientes de Timæus."
        )
        equation += " + {d} * {S'}"
    yield step("survival", text, equation, terms)
    fitted = ~np.isnan(result.alpha)
    text = _(
        "Razón entre estas muertes por sobreviviente y las del estándar, O = (1 - l)/l; B es la "
        "edad de partida, {base}.",
        base=survival.base_age,
    )
    yield step(None, text, "R = (1 - {p}) / ({p} * {O(B+N)} - {O(B)})", terms, fitted)
    text = _("Alfa: negativa si la mortalidad es menor que la del estándar.")
    yield step("alpha", text, "\u03b1 = ln({R}) / 2", terms, fitted)
    text = _("Probabilidad de morir entre los 15 y los 60 años en la tabla de esa alfa.")
    equation = "45q15 = 1 - (1 + {R} * {O(15)}) / (1 + {R} * {O(60)})"
    yield step("q15_60", text, equation, terms, fitted)
    yield from _dating(of_mothers, terms, ~np.isnan(estimates.dates))
    yield model_steps.date(data[SURVEY_DATE], "t", survival.years_before)


def _terms(estimates: Estimates) -> dict[str, Term]:
    result, survival = estimates.orphanhood, estimates.orphanhood.survival
    odds: dict[str, ArrayLike] = {
        "B": [survival.base_age],
        "B+N": survival.end_ages,
        "15": [15],
        "60": [60],
    }
    return {
        **adult_steps.coefficients(survival),
        **{f"O({name})": Term(result.standard_odds(ages), 5) for name, ages in odds.items()},
        "M": Term(per_row(estimates.mean_age), 2),
        "N": Term(survival.n, 0),
        "S": Term(survival.proportion_alive, 5),
        "S'": Term(result.next_alive, 5),
        "p": Term(survival.estimate, 5),
        "R": Term(result.odds_ratio),
        "\u03b1": Term(result.alpha),
        "45q15": Term(result.q15_60),
        "E": Term(survival.time.exposure, 2),
        "u": Term(survival.time.correction),
        "t": Term(survival.years_before, 2),
    }


def _dating(of_mothers: bool, terms: dict[str, Term], dated: np.ndarray) -> Iterator[Step]:
    text = _("Años que las madres han estado expuestas a morir: la edad media de estos hijos.")
    exposure, alive, years_left = "{N} - 2.5", "{S}", f"{LIMIT_AGE} - {{M}}"
    if not of_mothers:
        text = _("Años que los padres han estado expuestos a morir, desde la concepción.")
        exposure, alive = f"{{N}} + {GESTATION}", "sqrt({S} * {S'})"
        years_left += f" + {GESTATION}"
    yield step(None, text, f"E = {exposure}", terms, dated)
    text = _("Corrección porque las muertes no se reparten por igual en esos años.")
    yield step(None, text, f"u = (ln({alive}) - ln(1 - {{E}} / ({years_left}))) / 3", terms, dated)
    text = _("Años entre la estimación y el estudio: la mitad de la exposición, corregida.")
    yield step("years_before", text, "t = {E} * (1 - {u}) / 2", terms, dated)


def charts(estimates: Estimates) -> Iterator[Chart]:
    result, doubtful = estimates.orphanhood, young(estimates).groups
    caption = _(
        "Cada punto es un grupo de informantes; los huecos, de los más jóvenes, pueden rebajar "
        "la mortalidad."
    )
    trace = Trace("45q15", estimates.dates, 1000 * result.q15_60, doubtful=doubtful)
    title = _("Probabilidad de morir entre los 15 y los 60 años")
    yield Chart(title, _("Año"), _("por mil"), [trace], caption=caption)
    trace = Trace(_("Alfa"), result.survival.groups + 2.5, result.alpha, doubtful=doubtful)
    caption = _(
        "En 0 la mortalidad es la del estándar; lejos de él, este pesa más en el resultado."
    )
    title = _("Distancia al estándar, por edad de quien responde")
    yield Chart(title, _("Edad"), _("Alfa"), [trace], level=0, caption=caption)


def diagnosis(data: Data, estimates: Estimates) -> Iterator[Finding]:
    result, survival = estimates.orphanhood, estimates.orphanhood.survival
    ages, doubtful = survival.groups, young(estimates).groups
    trend = level_trend(estimates.dates, -result.alpha / ALPHA_A_LEVEL, doubtful)
    indicator = Indicator(_("la 45q15"), _("por mil"), 1000 * result.q15_60)
    name = _("propio") if data.has(OWN_STANDARD) else FAMILY_NAMES[data[FAMILY]]
    for finding in trend_diagnosis.read(trend, ages, estimates.dates, indicator, SOURCE):
        yield finding._replace(message=finding.message.fill(family=name))

    q15_60 = estimates.summary(result.q15_60)
    lightest = np.fmin.reduce(np.where(doubtful, result.q15_60, np.nan), axis=-1)
    sentence = _(
        "Los menores de 25 años dan una 45q15 de solo {young:.1f} por mil, frente a {older:.1f} "
        "de los mayores. Puede ser un descenso real, un estándar inadecuado, o el efecto de "
        "adopción: quien quedó huérfano de niño responde por quien lo crio."
    )
    has_older = (estimates.used & ~doubtful).any(-1)
    yield diagnose(
        has_older & (lightest < (1 - NOTABLE_SHORTFALL) * q15_60),
        "young-report-less",
        sentence,
        SOURCE,
        young=1000 * lightest,
        older=1000 * q15_60,
    )
    sentence = _(
        "Con una mortalidad tan baja el método es poco preciso: aun con datos perfectos, la 45q15 "
        "de un grupo puede errar un 30% o más. Contrástela con el registro de defunciones."
    )
    low = q15_60 < LOW_MORTALITY[survival.sex]
    yield diagnose(low, "rough-at-low-mortality", sentence, OWN_TRIALS)
    respondents = np.add(*relatives(data, ages).counts(data))
    yield adult_diagnosis.proportion_alive_rises(
        ages, survival.proportion_alive, respondents, adult_diagnosis.WRONG_PARENTS
    )
