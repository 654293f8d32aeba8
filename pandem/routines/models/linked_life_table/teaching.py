"""The linked life table's steps, charts and diagnosis."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, Number, diagnose
from pandem.language import Label, _
from pandem.methods.arrays import Array, per_row
from pandem.methods.coale_demeny import Level
from pandem.methods.linked_tables import open_group_formula
from pandem.methods.logits import logit
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.equations import step
from pandem.routines.models import abridged_table, logit_standard
from pandem.routines.models.abridged_table import AGE, terms_of
from pandem.routines.models.linked_life_table.calculation import ByLevels, ByLogits
from pandem.routines.models.linked_life_table.fields import (
    ADULT_AGE,
    ADULT_LEVEL,
    CHILD_AGE,
    CHILD_LEVEL,
    FROM_AGE,
    RATIO,
)
from pandem.routines.models.logit_standard import MANUAL_X
from pandem.routines.models.model_choice import level_step, survival_symbol

NOTABLE_GAP, NOTABLE_LEVEL_SPREAD, NOTABLE_BETA_SPREAD = 1, 1.5, 0.15


def steps(data: Data, linked: ByLogits | ByLevels) -> Iterator[Step]:
    if isinstance(linked, ByLogits):
        link = linked.link
        yield from _last_round(data, linked)
        yield from logit_standard.table_steps(link.alpha, link.beta, linked.logits, link.table)
    else:
        yield from _levels(data, linked)
        yield from _joined_table(data, linked)


def _last_round(data: Data, linked: ByLogits) -> Iterator[Step]:
    link = linked.link
    terms = {
        "l(z)": Term(linked.children[..., 0], 5),
        "Y(z)": Term(logit(linked.children[..., 0])),
        "C": Term(link.child_logit),
        "Cs": Term(link.child_standard),
        "b0": Term(link.previous_beta),
        "Ys(y)": Term(link.pivot_standard),
        "l(y)": Term(link.pivot_survivors, 5),
        "p": Term(data[RATIO][..., 0], 5),
        "l(x)": Term(link.lx[..., 0], 5),
        "Y(x)": Term(link.logit[..., 0]),
        "Ys(x)": Term(link.standard[..., 0]),
        "b(x)": Term(link.betas[..., 0]),
        "B": Term(np.where(link.averaged, link.betas, 0).sum(-1)),
        "k": Term(link.averaged.sum(-1), 0),
        "a": Term(link.alpha),
        "b": Term(link.beta),
    }
    text = _(
        "Logito de cada l(z) de la niñez; por ejemplo, con z = {age:g}. C es su media, y Cs la "
        "del estándar a las mismas edades.",
        age=data[CHILD_AGE][0],
    )
    yield step(None, text, "Y(z) = ln((1 - {l(z)}) / {l(z)}) / 2", terms, once=True)
    text = _(
        "Última iteración. Sobrevivientes a la edad y = {age:g} con b0, la beta de la anterior "
        "(al empezar, 1).",
        age=data[FROM_AGE],
    )
    equation = "l(y) = 1 / (1 + exp(2 * ({C} + {b0} * ({Ys(y)} - {Cs}))))"
    yield step(None, text, equation, terms, once=True)
    text = _(
        "Cada supervivencia adulta, p, se lleva hasta el nacimiento; por ejemplo, con x = {age:g}.",
        age=data[ADULT_AGE][0],
    )
    yield step(None, text, "l(x) = {p} * {l(y)}", terms, once=True)
    yield step(None, _("Su logito."), "Y(x) = ln((1 - {l(x)}) / {l(x)}) / 2", terms, once=True)
    text = _("La pendiente que va de la niñez a ese punto.")
    yield step(None, text, "b(x) = ({Y(x)} - {C}) / ({Ys(x)} - {Cs})", terms, once=True)
    text = _("Beta: la media de las k pendientes, que suman B. Se repite hasta que no cambia.")
    yield step("beta", text, "b = {B} / {k}", terms, once=True)
    text = _("Alfa: la recta pasa por el punto medio de la niñez.")
    yield step("alpha", text, "a = {C} - {b} * {Cs}", terms, once=True)


def _levels(data: Data, linked: ByLevels) -> Iterator[Step]:
    link = linked.link
    text = _(
        "Nivel de cada dato, entre los valores v de los niveles j y j+1; por ejemplo, el de "
        "{symbol}."
    )
    for option, symbol, levels, mean in (
        (
            CHILD_LEVEL,
            survival_symbol(0, data[CHILD_AGE][0]),
            linked.child_levels,
            link.child_level,
        ),
        (
            ADULT_LEVEL,
            survival_symbol(data[FROM_AGE], data[ADULT_AGE][0]),
            linked.adult_levels,
            link.adult_level,
        ),
    ):
        yield level_step(None, text.fill(symbol=symbol), "v", levels)
        if not data.has(option):
            yield _mean_level(option, levels, mean)


def _mean_level(option: Number, levels: Level, mean: Array) -> Step:
    symbol = "Nc" if option is CHILD_LEVEL else "Na"
    terms = {
        symbol: Term(mean, 2),
        "S": Term(np.nansum(levels.value, axis=-1), 2),
        "k": Term((~np.isnan(levels.value)).sum(-1), 0),
    }
    text = _("{label}: la media de sus k niveles, que suman S.", label=option.label)
    return step(option.key, text, symbol + " = {S} / {k}", terms, once=True)


def _joined_table(data: Data, linked: ByLevels) -> Iterator[Step]:
    link, ages, pivot = linked.link, linked.link.table.ages, data[FROM_AGE]
    terms = terms_of(link.table)
    terms |= {"l(y)": Term(per_row(link.pivot_survivors), 5), "p": Term(link.adult_survival, 5)}
    text = _("Hasta los {age:g} años, l(x) es la del modelo en el nivel de la niñez.", age=pivot)
    yield step("lx", text, "l(x) = {l(x)}", terms, ages <= pivot)
    text = _(
        "Desde y = {age:g}: l(y) en el nivel de la niñez, por p, que es l(x)/l(y) en el nivel de "
        "los adultos.",
        age=pivot,
    )
    yield step("lx", text, "l(x) = {l(y)} * {p}", terms, ages > pivot)
    text = _("Antes de los 5 años, los años vividos son los del modelo en el nivel de la niñez.")
    yield step("Lx", text, "L(x,n) = {L(x,n)}", terms, ages < 5)
    text = _("Años vividos en el grupo: n por el promedio de los que entran y los que salen.")
    is_open = ages == ages[-1]
    yield step("Lx", text, "L(x,n) = 5 * ({l(x)} + {l(x+n)}) / 2", terms, (ages >= 5) & ~is_open)
    text = _("Años vividos en el grupo abierto, según Coale y Demeny.")
    a, b = open_group_formula()
    yield step("Lx", text, f"L(x,n) = {a:g} * {{l(x)}} + {b:g} * {{l(x)}}^2", terms, is_open)


def charts(data: Data, linked: ByLogits | ByLevels) -> Iterator[Chart]:
    table = linked.link.table
    adults = data[RATIO] * per_row(linked.link.pivot_survivors)
    points = [
        Trace(_("niñez"), data[CHILD_AGE], linked.children, "points"),
        Trace(_("adultos"), data[ADULT_AGE], adults, "points"),
    ]
    caption = _("Los puntos son los datos; los de adultos, multiplicados por l(y).")
    yield abridged_table.survivors_chart(table, points, caption)
    if isinstance(linked, ByLogits):
        traces = _with_mean("beta(x)", data[ADULT_AGE], linked.link.betas, linked.link.beta)
        caption = _("Si el estándar conviene, todas las edades dan casi la misma beta.")
        yield Chart(
            _("Beta según la edad adulta"), AGE, "beta(x)", traces, level=1, caption=caption
        )
    else:
        link = linked.link
        traces = [
            *_with_mean(_("niñez"), data[CHILD_AGE], linked.child_levels.value, link.child_level),
            *_with_mean(_("adultos"), data[ADULT_AGE], linked.adult_levels.value, link.adult_level),
        ]
        caption = _("En cada tramo, las edades mayores suelen hablar de fechas más antiguas.")
        yield Chart(_("Nivel que da cada dato"), AGE, _("Nivel"), traces, caption=caption)
    yield abridged_table.rates_chart(table)


def _with_mean(label: Label, ages: Array, values: Array, mean: Array) -> list[Trace]:
    ends = np.array([ages.min(), ages.max()])
    used = Trace(_("{label}, usado", label=label), ends, per_row(mean) + 0 * ends, "line")
    return [Trace(label, ages, values, "points"), used]


def diagnosis(data: Data, linked: ByLogits | ByLevels) -> Iterator[Finding]:
    if isinstance(linked, ByLogits):
        yield from logit_standard.beta_diagnosis(linked.link.beta)
        low, high = linked.link.betas.min(-1), linked.link.betas.max(-1)
        message = _(
            "Las edades adultas dan betas de {low:.2f} a {high:.2f}: el estándar no les conviene, "
            "o hablan de fechas distintas. Compare con el método de Coale y Demeny."
        )
        spread = high - low > NOTABLE_BETA_SPREAD
        yield diagnose(spread, "betas-spread", message, MANUAL_X, low=low, high=high)
        return
    gap = linked.link.adult_level - linked.link.child_level
    message = _("La niñez y los adultos dan casi el mismo nivel, lo que respalda la familia.")
    yield diagnose(abs(gap) <= NOTABLE_GAP, "levels-agree", message, MANUAL_X)
    message = _(
        "Los adultos están {gap:.1f} niveles por encima de la niñez: o mueren menos que en esta "
        "familia, o se omitieron muertes de parientes."
    )
    yield diagnose(gap > NOTABLE_GAP, "adults-lighter", message, MANUAL_X, gap=gap)
    message = _(
        "Los adultos están {gap:.1f} niveles por debajo de la niñez: o mueren más que en esta "
        "familia, o sus datos son más antiguos, o se omitieron hijos fallecidos."
    )
    yield diagnose(gap < -NOTABLE_GAP, "adults-heavier", message, MANUAL_X, gap=-gap)
    levels = linked.adult_levels.value
    low, high = np.fmin.reduce(levels, axis=-1), np.fmax.reduce(levels, axis=-1)
    message = _(
        "Los niveles de los adultos van de {low:.1f} a {high:.1f}, y la tabla usa uno solo: si "
        "la mortalidad cambió, es un promedio de varios años."
    )
    spread = high - low > NOTABLE_LEVEL_SPREAD
    yield diagnose(spread, "levels-spread", message, MANUAL_X, low=low, high=high)
