"""The log-quadratic table step by step, in pictures and in words."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import following, previous
from pandem.methods.coale_demeny import SEX_RATIO_AT_BIRTH
from pandem.methods.log_quadratic import (
    AGES,
    FLOOR_AGE,
    HIGH_INFANT_RATE,
    LEAST_LIVED,
    SEPARATION,
    WIDTHS,
    LogQuadratic,
    log_quadratic,
)
from pandem.report import Chart, Step, Steps, Term
from pandem.routines.equations import step
from pandem.routines.models import abridged_table
from pandem.routines.models.abridged_table import USUAL_AGE, rates_trace
from pandem.routines.today.modern_life_table.fields import Q5, Q5_RATIO, SEX, known

NOTABLE_K = 1
SOURCE = _("modelo de Wilmoth y otros, 2012; umbral propio")
INFANTS, CHILDREN, OPEN = (age == AGES for age in (0, 1, AGES[-1]))


def steps(data: Data, model: LogQuadratic) -> Steps:
    def every() -> Iterator[Step]:
        terms = _terms(data, model)
        derived = list(abridged_table.derived_steps(model.table))
        yield from _parameters(data, terms)
        yield from _probabilities(data, model, terms)
        yield from (each for each in derived if each.key == "dx")
        text = _("Años vividos: n por cada sobreviviente, y A por cada uno de los que mueren.")
        yield step("Lx", text, "L(x,n) = {n} * {l(x+n)} + {A} * {d(x,n)}", terms, ~OPEN)
        text = _("Años vividos en el grupo abierto, con su tasa constante.")
        yield step("Lx", text, "L(x,n) = {l(x)} / {m(x,n)}", terms, OPEN)
        yield from (each._replace(only=CHILDREN) for each in derived if each.key == "mx")
        yield from (each for each in derived if each.key in ("Tx", "ex"))

    return Steps(abridged_table.row_labels(AGES), every, AGES.tolist().index(USUAL_AGE))


def _terms(data: Data, model: LogQuadratic) -> dict[str, Term]:
    table, rates = model.table, model.rates
    return abridged_table.terms_of(table) | {
        **dict(zip("abcv", map(Term, model.coefficients), strict=True)),
        "Q": Term(data[Q5], 5),
        "R": Term(data[Q5_RATIO], 2),
        "q(5)": Term(model.q5, 5),
        "q(1)": Term(table.qx[0], 5),
        "h": Term(np.log(model.q5)),
        "k": Term(model.k, 3),
        "n": Term(WIDTHS, 0),
        "A": Term(model.lived_by_the_dead, 3),
        "m(0,1)": Term(rates[0], 5),
        "m(x-5)": Term(previous(rates), 5),
        "m(x+5)": Term(following(rates), 5),
        "l'": Term(previous(table.lx), 5),
        "q'": Term(previous(table.qx), 5),
    }


def _parameters(data: Data, terms: dict[str, Term]) -> Iterator[Step]:
    if Q5_RATIO.applies(data):
        text = _(
            "q(5) de este sexo: Q es la de ambos, R la de los niños sobre la de las niñas, y "
            "nacen 105 niños por cada 100 niñas."
        )
        factor = " * {R}" if data[SEX] == "male" else ""
        weights = f"{1 + SEX_RATIO_AT_BIRTH} / (1 + {SEX_RATIO_AT_BIRTH} * {{R}})"
        yield step("q5", text, f"q(5) = {{Q}}{factor} * {weights}", terms, once=True)
    text = _("El nivel de la tabla es el logaritmo de q(5).")
    if known(data) == "e0":
        text = _("El nivel de la tabla es el logaritmo de la q(5) que, por tanteo, da esa e(0).")
    yield step(None, text, "h = ln({q(5)})", terms, once=True)


def _probabilities(data: Data, model: LogQuadratic, terms: dict[str, Term]) -> Iterator[Step]:
    text = _(
        "Tasa de mortalidad: a, b, c y v son los coeficientes de esta edad. k es 0, o la que por "
        "tanteo da la 45q15 pedida."
    )
    equation = "m(x,n) = exp({a} + {b} * {h} + {c} * ({h})^2 + {v} * {k})"
    yield step("mx", text, equation, terms, ~CHILDREN)
    yield from _lived_by_the_dead(data, model, terms)
    text = _("Probabilidad de morir en el grupo, de n años, a partir de su tasa.")
    equation = "q(x,n) = {n} * {m(x,n)} / (1 + ({n} - {A}) * {m(x,n)})"
    yield step("qx", text, equation, terms, ~CHILDREN & ~OPEN)
    text = _("De 1 a 4 años no hay coeficientes: muere lo que falta para completar q(5).")
    yield step("qx", text, "q(x,n) = 1 - (1 - {q(5)}) / (1 - {q(1)})", terms, CHILDREN)
    text = _("Raíz de la tabla: los nacimientos de una generación imaginaria.")
    yield step("lx", text, "l(x) = 1", terms, INFANTS)
    text = _("Sobrevivientes: los del grupo anterior, l', menos la parte q' que murió en él.")
    yield step("lx", text, "l(x) = {l'} * (1 - {q'})", terms, ~INFANTS)


def _lived_by_the_dead(data: Data, model: LogQuadratic, terms: dict[str, Term]) -> Iterator[Step]:
    text = _("Años que viven en el grupo los que mueren en él, según Coale y Demeny.")
    is_high = model.rates[0] >= HIGH_INFANT_RATE
    for row, (high, intercept, slope) in zip(
        (INFANTS, CHILDREN), SEPARATION[data[SEX]], strict=True
    ):
        line = f"{intercept} {'-' if slope < 0 else '+'} {abs(slope)} * {{m(0,1)}}"
        yield step(None, text, f"A = {high}", terms, row & is_high)
        yield step(None, text, f"A = {line}", terms, row & ~is_high)
    text = _("Años que viven en el grupo los que mueren en él: la mitad.")
    yield step(None, text, "A = {n} / 2", terms, np.isin(AGES, (5, 10)))
    text = _("Años que viven en el grupo los que mueren en él, según Greville.")
    greville = "2.5 - 25 / 12 * ({m(x,n)} - ln({m(x+5)} / {m(x-5)}) / 10)"
    yield step(None, text, f"A = {greville}", terms, (AGES >= 15) & (AGES < FLOOR_AGE))
    older = (AGES >= FLOOR_AGE) & ~OPEN
    yield step(None, text, f"A = max({greville}, {LEAST_LIVED})", terms, older)


def charts(data: Data, model: LogQuadratic) -> Iterator[Chart]:
    rates = abridged_table.rates_chart(model.table)
    if known(data) == "adults":
        usual = log_quadratic(data[SEX], model.q5).table
        traces = [
            rates_trace(_("lo habitual, k = 0"), usual)._replace(style="line"),
            rates_trace(_("tabla"), model.table),
        ]
        caption = _("Las dos tienen la misma q(5); k las separa sobre todo en los adultos jóvenes.")
        rates = rates._replace(traces=traces, caption=caption)
    yield rates
    yield abridged_table.survivors_chart(model.table)


def diagnosis(data: Data, model: LogQuadratic) -> Iterator[Finding]:
    given = known(data)
    lighter, usual, heavier = (
        log_quadratic(data[SEX], model.q5, k) for k in (-NOTABLE_K, 0, NOTABLE_K)
    )
    message = _(
        "La mortalidad adulta es un supuesto. Con la misma q(5) y una k de {limit} a -{limit}, "
        "e(0) iría de {low:.1f} a {high:.1f} años: si conoce 45q15, désela.",
        limit=NOTABLE_K,
    )
    low, high = heavier.table.expectancy(0), lighter.table.expectancy(0)
    yield diagnose(given == "children", "adults-assumed", message, SOURCE, low=low, high=high)
    message = _(
        "El reparto de las muertes entre niños y adultos es un supuesto: no cite q(1), q(5) ni "
        "45q15 como estimaciones."
    )
    yield diagnose(given == "e0", "pattern-assumed", message, SOURCE)

    near = _("La 45q15 es cercana a la habitual con esa q(5), que es {usual:.4f}.")
    above = _(
        "La 45q15 supera la habitual con esa q(5), que es {usual:.4f}. Ocurre donde pesan la "
        "violencia o el sida, y también si la q(5) está subestimada."
    )
    below = _(
        "La 45q15 es menor que la habitual con esa q(5), que es {usual:.4f}. Puede ser real, o "
        "deberse a muertes de adultos omitidas."
    )
    for holds, code, message in (
        (abs(model.k) <= NOTABLE_K, "adults-as-usual", near),
        (model.k > NOTABLE_K, "adults-above-usual", above),
        (model.k < -NOTABLE_K, "adults-below-usual", below),
    ):
        yield diagnose(holds & (given == "adults"), code, message, SOURCE, usual=usual.q15_60)
