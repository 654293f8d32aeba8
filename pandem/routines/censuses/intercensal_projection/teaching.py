"""The steps, charts and diagnosis of the projection from one census to the other."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Array, following, per_row, ratio
from pandem.methods.averages import mean_among
from pandem.methods.model_tables import lower_level
from pandem.methods.ogive import projected_at
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.censuses import cohort_summary
from pandem.routines.censuses.intercensal_growth import growth_steps
from pandem.routines.censuses.intercensal_projection.calculation import (
    AVERAGE,
    AVERAGE_AGES,
    Projection,
    is_forward,
)
from pandem.routines.censuses.level_table import SOURCE
from pandem.routines.equations import step

WIDEST_SPREAD = 3
YOUNG, OLD = (5, 10, 15), (35, 40, 45)
LEVELS_APART = 1.5


def steps(data: Data, result: Projection, level: Array) -> Iterator[Step]:
    matched = result.matched
    yield from growth_steps(data, result.cohorts)
    observed, older = matched.observed, following(matched.observed, 0)
    terms = {"O": Term(observed, 0), "C": Term(observed - older, 0), "O'": Term(older, 0)}
    text = _(
        "Población de x+t años y más en el segundo censo: la de esta cohorte, C, y la de todas las "
        "mayores, O'."
    )
    if not is_forward(data):
        text = _(
            "Población de x años y más en el primer censo, multiplicada por k: la de esta cohorte, "
            "C, y la de todas las mayores, O'."
        )
    yield step("observed_above", text, "O = {C} + {O'}", terms)

    text = _(
        "Nivel de la fila: O cae entre las proyecciones P de los niveles j y j+1. Cada una "
        "multiplica los grupos ajustados del primer censo por L(x+t)/L(x), y los suma desde x."
    )
    if not is_forward(data):
        text = _(
            "Nivel de la fila: O cae entre las proyecciones P de los niveles j y j+1. Cada una "
            "divide las cohortes del segundo censo por L(x+t)/L(x), y las suma desde x."
        )
    start, end = matched.around
    terms |= {"N": Term(matched.level, 2), "j": Term(matched.lower, 0)}
    terms |= {"P[j]": Term(start, 0), "P[j+1]": Term(end, 0)}
    equation = "N = {j} + ({O} - {P[j]}) / ({P[j+1]} - {P[j]})"
    yield step("level", text, equation, terms, ~np.isnan(matched.level))
    yield _summary_step(data, result)

    lower = lower_level(level)
    terms = {"Na": Term(per_row(level), 3), "i": Term(per_row(lower), 0)}
    for name, own in ("P", level), ("P[i]", lower), ("P[i+1]", lower + 1):
        terms[name] = Term(projected_at(matched, own), 0)
    text = _("Población proyectada en el nivel que se adopta, Na, entre los niveles i e i+1.")
    yield step("projected_above", text, "P = {P[i]} + ({Na} - {i}) * ({P[i+1]} - {P[i]})", terms)


def _summary_step(data: Data, result: Projection) -> Step:
    summary = result.summary
    if data[AVERAGE] == "mean":
        return cohort_summary.mean_step(summary, "estimated_level")
    used, middle = np.where(summary.used, summary.levels, np.nan), per_row(summary.level)
    terms = {
        "Nm": Term(summary.level, 2),
        "N1": Term(np.fmax.reduce(np.where(used <= middle, used, np.nan), -1), 2),
        "N2": Term(np.fmin.reduce(np.where(used >= middle, used, np.nan), -1), 2),
    }
    text = _(
        "Mediana de los niveles marcados con *: puestos en orden, N1 y N2 son los del centro, que "
        "son el mismo si su número es impar."
    )
    return step("estimated_level", text, "Nm = ({N1} + {N2}) / 2", terms, once=True)


def charts(data: Data, result: Projection, level: Array) -> Iterator[Chart]:
    caption = _(
        "Cada punto es la población de esa edad y más. Si suben con la edad, los ancianos la "
        "exageran o el modelo no sirve; los huecos no entran en el resumen."
    )
    yield cohort_summary.levels_chart(data, result.summary, AVERAGE_AGES, caption)
    matched = result.matched
    quotient = ratio(matched.observed, projected_at(matched, level))
    yield Chart(
        _("Población observada sobre la proyectada"),
        _("Edad en el censo 1"),
        "O/P",
        [Trace("O/P", matched.ages, quotient)],
        level=1,
        caption=_("Cerca de 1, el nivel adoptado explica la población de esa edad y más."),
    )


def diagnosis(result: Projection) -> Iterator[Finding]:
    summary = result.summary
    yield from cohort_summary.spread(summary, WIDEST_SPREAD)
    young, old = (mean_among(summary.clipped, np.isin(summary.ages, own)) for own in (YOUNG, OLD))
    rise = _(
        "El nivel sube con la edad, de {young:.1f} en las filas de 5 a 15 a {old:.1f} en las de 35 "
        "a 45: edades exageradas, un segundo censo menos completo, u otro patrón de mortalidad. Si "
        "es lo primero, valen más las filas jóvenes."
    )
    fall = _(
        "El nivel baja con la edad, de {young:.1f} en las filas de 5 a 15 a {old:.1f} en las de 35 "
        "a 45: un segundo censo más completo, inmigración de jóvenes, u otro patrón de mortalidad."
    )
    for mask, code, sentence in (
        (old - young > LEVELS_APART, "levels-rise-with-age", rise),
        (young - old > LEVELS_APART, "levels-fall-with-age", fall),
    ):
        yield diagnose(mask, code, sentence, SOURCE, young=young, old=old)
    sentence = _(
        "Proyectando en el otro sentido, el nivel es {other:.1f}, y no {level:.1f}. Los dos censos "
        "tienen errores distintos, y ningún sentido es mejor en teoría: considere el promedio."
    )
    differ = np.abs(result.other_way - summary.level) > LEVELS_APART
    yield diagnose(
        differ, "directions-differ", sentence, SOURCE, level=summary.level, other=result.other_way
    )
    yield cohort_summary.sensitivity(summary.level, result.with_coverage_lost)
