"""The steps, charts and diagnosis of intercensal survival."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import following, per_row, sum_from
from pandem.methods.coale_demeny import at_level
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.censuses import cohort_summary
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.intercensal_growth import growth_steps
from pandem.routines.censuses.intercensal_survival.calculation import AVERAGE_AGES, Survival
from pandem.routines.censuses.level_table import SOURCE
from pandem.routines.mortality.dated_teaching import model_steps

WIDEST_SPREAD = 4
LEVELS_ABOVE = 2
OLD_AGE = 50


def steps(data: Data, result: Survival) -> Iterator[Step]:
    cohorts = result.cohorts
    yield from growth_steps(data, cohorts)
    if censuses.second_column(data) is not censuses.SURVIVAL_RATIO:
        first = Term(cohorts.first, 1)
        text = _("La cohorte en el primer censo, C1, llevada a t años exactos del segundo.")
        terms = {"k": Term(per_row(cohorts.adjustment), 5), "C1": Term(cohorts.counted, 0)}
        yield Step("population_1", text, "A", "{k} * {C1}", terms, first)
        text = _(
            "La misma cohorte en el segundo censo, con {years} años más: las personas de x+t años "
            "y más, O, menos las de las cohortes mayores, O'.",
            years=censuses.whole_years(data),
        )
        above, survivors = sum_from(cohorts.survivors), Term(cohorts.survivors, 0)
        terms = {"O": Term(above, 0), "O'": Term(following(above, 0), 0)}
        yield Step("survivors", text, "C2", "{O} - {O'}", terms, survivors)
        text = _("Relación de supervivencia: la parte de la cohorte que llega al segundo censo.")
        terms = {"C2": survivors, "A": first}
        yield Step("survival_ratio", text, "S", "{C2} / {A}", terms, Term(cohorts.survival, 5))
    level = model_steps.interpolated_level(result.found, "S")
    text = _(
        "Nivel de la cohorte: se interpola entre los niveles j y j+1 del modelo, cuyas relaciones "
        "L(x+t)/L(x), o T(x+t)/T(x) en el grupo abierto, encierran a S."
    )
    yield level._replace(text=text, symbol="N")
    yield cohort_summary.mean_step(result.summary, "mean_level")


def charts(data: Data, result: Survival) -> Iterator[Chart]:
    summary, ages = result.summary, result.cohorts.ages
    model = at_level(result.found.model, summary.level)
    traces = [
        Trace(_("cohortes"), ages, result.cohorts.survival, "points", ~summary.used),
        Trace(_("modelo, en el nivel medio"), ages, model, "line"),
    ]
    caption = _("Los puntos huecos no entran en el promedio; los que pasan de 1 son imposibles.")
    title = _("Supervivencia de cada cohorte entre los censos")
    yield Chart(title, _("Edad en el censo 1"), "S(x)", traces, level=1, caption=caption)
    caption = _(
        "Con censos perfectos, los puntos quedarían a la misma altura. Un zigzag señala edades mal "
        "declaradas; los huecos no entran en el promedio."
    )
    yield cohort_summary.levels_chart(data, summary, AVERAGE_AGES, caption)


def diagnosis(result: Survival) -> Iterator[Finding]:
    summary = result.summary
    yield from cohort_summary.spread(summary, WIDEST_SPREAD)
    too_light = summary.clipped > per_row(summary.level) + LEVELS_ABOVE
    sentence = _(
        "La cohorte de 0-4 años sobrevive bastante más de lo que indica el nivel medio: es "
        "probable que el primer censo omitiera niños pequeños."
    )
    yield diagnose(too_light[..., 0], "young-children-missed", sentence, SOURCE)
    old = (summary.ages >= OLD_AGE) & ~np.isnan(summary.clipped)
    sentence = _(
        "Desde los {age} años, la mayoría de las cohortes sobrevive bastante más de lo que indica "
        "el nivel medio. Es lo que ocurre cuando los ancianos exageran su edad.",
        age=OLD_AGE,
    )
    most = 2 * (too_light & old).sum(-1) > np.maximum(old.sum(-1), 2)
    yield diagnose(most, "old-ages-exaggerated", sentence, SOURCE)
    yield cohort_summary.sensitivity(summary.level, result.with_coverage_lost)
