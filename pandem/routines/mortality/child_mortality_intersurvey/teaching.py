"""The steps, the chart and the diagnosis of child mortality between two censuses."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.forms.families import FAMILY_NAMES
from pandem.language import _
from pandem.methods.arrays import Array, at_row, per_row, ratio, row_of_largest
from pandem.methods.child_mortality import RELIABLE_X, ChildMortality, mean_level
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.fertility import two_censuses
from pandem.routines.mortality.child_estimates import fields
from pandem.routines.mortality.child_estimates.fields import FIRST, SECOND
from pandem.routines.mortality.child_estimates.steps import from_multiplier
from pandem.routines.mortality.child_mortality_intersurvey.calculation import (
    Hypothetical,
    mean_dead,
)
from pandem.routines.mortality.dated_teaching import child_diagnosis, child_steps
from pandem.routines.mortality.dated_teaching.child_diagnosis import LEVELS_OFF_TREND, SOURCE
from pandem.routines.mortality.dated_teaching.trend_diagnosis import group_in

LEVELS_APART = 1
OLDEST_LIGHTER_BY = 0.5
FALL_OF_PARITY = 0.1


def steps(data: Data, cohort: Hypothetical, result: ChildMortality) -> Iterator[Step]:
    yield from two_censuses.increment_steps(data, cohort.born)
    yield two_censuses.cohort_step(data, cohort.born)
    yield from _deaths(data, cohort)
    text = _("Proporción de fallecidos entre los hijos de la cohorte hipotética.")
    terms = {"F(i)": Term(cohort.dead.cohort, 5), "P(i)": Term(cohort.born.cohort)}
    proportion = Term(result.proportion_dead, 5)
    yield Step("proportion_dead", text, "D(i)", "{F(i)} / {P(i)}", terms, proportion)
    yield from child_steps.ratios_of(cohort.born.cohort, cohort.p1_p2, cohort.p2_p3)
    yield from from_multiplier(result, child_steps.ratio_terms(cohort.p1_p2, cohort.p2_p3))

    levels = {
        f"N({result.x[row]:g})": Term(result.level.value[..., row], 3)
        for row in np.flatnonzero(np.isin(result.x, RELIABLE_X))
    }
    formula = f"({' + '.join(f'{{{name}}}' for name in levels)}) / {len(levels)}"
    text = _("Nivel del período: la media de los niveles N(x) de las q(x) más fiables.")
    yield Step("mean_level", text, "N", formula, levels, Term(mean_level(result), 2), once=True)


def _deaths(data: Data, cohort: Hypothetical) -> Iterator[Step]:
    for n, census in enumerate((FIRST, SECOND), 1):
        text = _("Hijos fallecidos (HF) por mujer en el censo {n}.", n=n)
        terms = {
            f"HF{n}(i)": Term(census.deaths(data), 0),
            f"M{n}(i)": Term(data[census.women], 0),
        }
        formula, mean = f"{{HF{n}(i)}} / {{M{n}(i)}}", Term(mean_dead(data, census), 5)
        yield Step(f"mean_dead_{n}", text, f"F{n}(i)", formula, terms, mean)
    moved = two_censuses.groups_moved(data)
    before, earlier = f"F(i-{moved})", f"F1(i-{moved})"
    text = _(
        "Hijos fallecidos por mujer de la cohorte hipotética, que a cada edad pierde los que "
        "perdió la real entre los censos."
    )
    terms = {
        before: Term(cohort.dead.before, 5),
        "F2(i)": Term(mean_dead(data, SECOND), 5),
        earlier: Term(cohort.dead.earlier, 5),
    }
    formula = f"{{{before}}} + {{F2(i)}} - {{{earlier}}}"
    yield Step("mean_dead", text, "F(i)", formula, terms, Term(cohort.dead.cohort, 5))


def chart(data: Data, result: ChildMortality, family: str) -> Chart:
    results = {
        _("entre los censos"): result,
        _("censo {n}", n=1): FIRST.alone(data, family),
        _("censo {n}", n=2): SECOND.alone(data, family),
    }
    middles, doubtful = fields.groups(data) + 2.5, child_diagnosis.youngest_mothers(result)
    traces = [
        Trace(label, middles, 1000 * own.q5, doubtful=doubtful) for label, own in results.items()
    ]
    caption = _(
        "Con un solo censo, cada grupo habla de una época distinta; entre los censos, todos "
        "hablan de la misma, y su línea debería ser horizontal."
    )
    title = _("Mortalidad equivalente hasta los 5 años, modelo {family}")
    return Chart(
        title.fill(family=FAMILY_NAMES[family]),
        fields.row_key(data).label,
        _("q(5) por mil"),
        traces,
        caption=caption,
    )


def read(data: Data, cohort: Hypothetical, result: ChildMortality) -> Iterator[Finding]:
    groups, levels, mean = fields.groups(data), result.level.value, mean_level(result)
    yield from _agreement(groups, result)

    if result.x[0] == 1:
        sentence = _(
            "En el modelo {family}, las madres de 15-19 dan un nivel {levels:.1f} por debajo del "
            "medio. Es habitual, pues sus hijos son pocos y corren más riesgo: no use esa fila."
        )
        shortfall = mean - levels[..., 0]
        heavy = shortfall > LEVELS_OFF_TREND
        yield diagnose(heavy, "young-mothers-above-rest", sentence, SOURCE, levels=shortfall)

    excess = levels - per_row(mean)
    light = (result.x > 10) & (excess > OLDEST_LIGHTER_BY)
    row = row_of_largest(excess, light)
    sentence = _(
        "En el modelo {family}, el grupo {group} da un nivel {levels:.1f} por encima del medio. "
        "Suele deberse a que las mujeres mayores omiten hijos fallecidos."
    )
    group, by = group_in(groups, row), at_row(excess, row)
    yield diagnose(light.any(-1), "oldest-groups-light", sentence, SOURCE, group=group, levels=by)
    yield child_diagnosis.proportion_falls(groups, result, data[SECOND.born], fields.grouping(data))

    hypothetical, real = cohort.born.cohort[..., -1], SECOND.parity(data)[..., -1]
    sentence = _(
        "La fecundidad ha bajado: la cohorte hipotética llega a {hypothetical:.2f} hijos, y la "
        "real del último grupo tiene {real:.2f}. En tal caso el método exagera algo la "
        "mortalidad, más en los últimos grupos."
    )
    fell = ratio(hypothetical, real) < 1 - FALL_OF_PARITY
    yield diagnose(fell, "fertility-fell", sentence, SOURCE, hypothetical=hypothetical, real=real)


def _agreement(groups: Array, result: ChildMortality) -> Iterator[Finding]:
    central = (result.x > 1) & (result.x <= 10)
    levels = result.level.value[..., central]
    least, most = levels.min(-1), levels.max(-1)
    youngest, oldest = (f"{start:g}-{start + 4:g}" for start in groups[central][[0, -1]])
    agree = _(
        "En el modelo {family}, los grupos de {youngest} a {oldest} dan niveles parecidos, de "
        "{least:.1f} a {most:.1f}, como deben si hablan del mismo período: el nivel medio lo "
        "describe bien."
    )
    disagree = _(
        "En el modelo {family}, los grupos de {youngest} a {oldest} dan niveles de {least:.1f} a "
        "{most:.1f}, aunque hablan del mismo período. Pruebe otro modelo; si ninguno los acerca, "
        "los dos censos no declaran los hijos igual de bien."
    )
    for mask, code, sentence in (
        (most - least <= LEVELS_APART, "levels-agree", agree),
        (most - least > LEVELS_APART, "levels-disagree", disagree),
    ):
        named = sentence.fill(youngest=youngest, oldest=oldest)
        yield diagnose(mask, code, named, SOURCE, least=least, most=most)
