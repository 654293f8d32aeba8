"""The steps, charts and diagnosis of adult mortality between two surveys."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Array, previous
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.fertility.two_censuses import INTERVAL, groups_moved
from pandem.routines.mortality.adult_mortality_intersurvey.calculation import Between
from pandem.routines.mortality.adult_mortality_intersurvey.fields import (
    BY_AGE,
    BY_DURATION,
    FATHERS_WEIGHTS,
    MARRIAGE,
    METHOD,
    SURVEYS,
    WEIGHTED,
    is_widowhood,
    key_of,
)
from pandem.routines.mortality.dated_teaching import adult_steps
from pandem.routines.mortality.dated_teaching.adult_diagnosis import LIGHT_LEVEL, SOURCE

LEAST_CHANGE_OF_LEVEL = 0.5
LEVELS_APART = 2


def steps(data: Data, between: Between) -> Iterator[Step]:
    """In the cohort's rows, of which only some give an estimate."""
    text = adult_steps.SPOUSE_ALIVE if is_widowhood(data) else adult_steps.MOTHER_ALIVE
    text = adult_steps.FATHER_ALIVE if data[METHOD] == FATHERS_WEIGHTS else text
    for n, survey in enumerate(SURVEYS, 1):
        own = _("Censo {n}. {text}", n=n, text=text)
        yield from survey.steps(data, between.groups, own, f"S{n}")
    yield from _cohort(data, between)
    estimated = between.fitted.survival.groups
    for step in _estimate(data, between), *adult_steps.level(between.fitted.fit, "p"):
        yield _among(step, estimated, between.groups)


def _cohort(data: Data, between: Between) -> Iterator[Step]:
    chain, second, years = between.chain, Term(between.surveys[1], 5), data[INTERVAL]
    chained = np.arange(len(between.groups)) >= groups_moved(data)
    cohort, change = Term(chain.cohort, 5), Term(chain.change, 5)
    text = _("Los primeros grupos no estaban en el primer censo, y se toman del segundo.")
    yield Step("proportion_alive", text, "S", "{S2}", {"S2": second}, cohort, only=~chained)
    text = _(
        "De los parientes que vivían en el primer censo, los que siguen vivos; S1' es de esta "
        "misma cohorte, que tenía {years} años menos.",
        years=years,
    )
    terms = {"S2": second, "S1'": Term(chain.earlier, 5)}
    yield Step("cohort_ratio", text, "R", "{S2} / {S1'}", terms, change, only=chained)
    text = _(
        "La cohorte hipotética pierde parientes como la real; S0 es su proporción {years} años "
        "antes.",
        years=years,
    )
    terms = {"S0": Term(chain.before, 5), "R": change}
    yield Step("proportion_alive", text, "S", "{S0} * {R}", terms, cohort, only=chained)


def _estimate(data: Data, between: Between) -> Step:
    survival = between.fitted.survival
    if data[METHOD] in WEIGHTED:
        before = previous(between.chain.cohort)[..., np.isin(between.groups, survival.groups)]
        return adult_steps.weighted(survival, before)
    if data[METHOD] == BY_AGE:
        return adult_steps.spouses_by_age(survival, MARRIAGE.mean_ages(data))
    if data[METHOD] == BY_DURATION:
        return adult_steps.spouses_by_duration(survival)
    return adult_steps.mothers_regression(survival)


def _among(step: Step, own: Array, groups: Array) -> Step:
    """A step whose rows are its `own` groups, with its figures moved to the rows of all."""
    place = np.minimum(np.searchsorted(own, groups), len(own) - 1)

    def moved(values: ArrayLike) -> np.ndarray:
        return np.broadcast_to(values, (*np.shape(values)[:-1], len(own)))[..., place]

    return step._replace(
        terms={name: term._replace(values=moved(term.values)) for name, term in step.terms.items()},
        result=step.result._replace(values=moved(step.result.values)),
        only=moved(step.only) & np.isin(groups, own),
    )


def charts(data: Data, between: Between) -> Iterator[Chart]:
    middles, fitted = between.groups + 2.5, between.fitted
    cohort = _("cohorte hipotética")
    traces = [
        *(Trace(_("censo {n}", n=n), middles, own) for n, own in enumerate(between.surveys, 1)),
        Trace(cohort, middles, between.chain.cohort),
    ]
    caption = _("Si la mortalidad baja, la cohorte hipotética queda por encima de los dos censos.")
    title = _("Proporción con el pariente vivo")
    yield Chart(title, key_of(data).label, "S", traces, caption=caption)

    ages = fitted.survival.end_ages
    traces = [
        Trace(cohort, ages, fitted.fit.level.value, doubtful=fitted.doubt.groups),
        Trace(_("solo el censo 2"), ages, between.second_alone.level.value),
    ]
    caption = _(
        "Los puntos de la cohorte son todos del mismo período, y deberían quedar a la misma "
        "altura; los huecos, de los más jóvenes, son los menos fiables."
    )
    title = _("Nivel de mortalidad según la edad alcanzada")
    yield Chart(title, _("Edad"), _("Nivel"), traces, caption=caption)


def diagnosis(between: Between) -> Iterator[Finding]:
    fitted = between.fitted
    trusted = ~fitted.doubt.groups
    level, alone = fitted.mean_level, between.second_alone.mean_level(trusted)
    fell = _(
        "En el modelo {family} y sin los más jóvenes, el nivel medio entre los censos es "
        "{level:.1f}. El segundo censo solo, que mira más atrás, da {alone:.1f}: la mortalidad "
        "bajó, o ese censo omite más muertes que el primero."
    )
    rose = _(
        "En el modelo {family} y sin los más jóvenes, el nivel medio entre los censos es "
        "{level:.1f}. El segundo censo solo, que mira más atrás, da {alone:.1f}: la mortalidad "
        "subió, o el primero omite más muertes, o los censos están en orden inverso."
    )
    steady = _(
        "En el modelo {family} y sin los más jóvenes, el nivel medio entre los censos es "
        "{level:.1f}, casi el que da el segundo censo solo: la mortalidad cambió poco."
    )
    for mask, code, sentence in (
        (level - alone >= LEAST_CHANGE_OF_LEVEL, "mortality-falling", fell),
        (alone - level >= LEAST_CHANGE_OF_LEVEL, "mortality-rising", rose),
        (np.abs(level - alone) < LEAST_CHANGE_OF_LEVEL, "mortality-steady", steady),
    ):
        yield diagnose(mask, code, sentence, SOURCE, level=level, alone=alone)

    levels = np.where(trusted, fitted.fit.level.value, np.nan)
    least, most = np.fmin.reduce(levels, -1), np.fmax.reduce(levels, -1)
    sentence = _(
        "Sin los más jóvenes, los niveles van de {least:.1f} a {most:.1f}, aunque son todos del "
        "mismo período. O el modelo {family} no es el de esta población, o los dos censos no "
        "tienen los mismos errores, que la cohorte va acumulando."
    )
    scattered = most - least > LEVELS_APART
    yield diagnose(scattered, "levels-scattered", sentence, SOURCE, least=least, most=most)
    sentence = _(
        "Un nivel de {level:.1f} es propio de una mortalidad muy baja. Si otras fuentes no lo "
        "confirman, es probable que se omitan muertes de parientes."
    )
    yield diagnose(level >= LIGHT_LEVEL, "very-light-mortality", sentence, SOURCE, level=level)
