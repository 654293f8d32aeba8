"""Trussell's estimate of child mortality, step by step."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import five_year_labels
from pandem.language import _
from pandem.methods.arrays import Array, per_row
from pandem.methods.child_mortality import ChildMortality, Parities
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import Step, Term
from pandem.routines.mortality.dated_teaching import model_steps

Ratios = Mapping[str, Term]


def parity_ratios(parities: Parities, groups: Array = FERTILE_AGES) -> Iterator[Step]:
    for row, group in enumerate(five_year_labels(groups[:3])):
        parity, children, women = (f"{letter}({row + 1})" for letter in "PBW")
        terms = {
            children: Term(parities.children[..., row], 0),
            women: Term(parities.women[..., row], 0),
        }
        text = _("Paridez media de {group}: hijos nacidos vivos, B, por mujer, W.", group=group)
        formula, mean = f"{{{children}}} / {{{women}}}", Term(parities.mean[..., row], 5)
        yield Step(None, text, parity, formula, terms, mean, once=True)
    yield from ratios_of(parities.mean, parities.p1_p2, parities.p2_p3)


def ratios_of(parity: Array, p1_p2: Array, p2_p3: Array) -> Iterator[Step]:
    mean = {f"P({row + 1})": Term(parity[..., row], 5) for row in range(3)}
    first = _("Primera razón de paridez: es mayor cuanto más temprana es la fecundidad.")
    second = _("Segunda razón de paridez, con los dos grupos siguientes.")
    for key, text, symbol, younger, older, value in (
        ("p1_p2", first, "p1/p2", "P(1)", "P(2)", p1_p2),
        ("p2_p3", second, "p2/p3", "P(2)", "P(3)", p2_p3),
    ):
        terms = {name: mean[name] for name in (younger, older)}
        yield Step(key, text, symbol, f"{{{younger}}} / {{{older}}}", terms, Term(value), once=True)


def proportion_dead(born: Array, surviving: Array, result: ChildMortality) -> Step:
    return Step(
        "proportion_dead",
        _("Proporción de fallecidos entre los hijos nacidos vivos, B, de los que S siguen vivos."),
        "D(i)",
        "({B(i)} - {S(i)}) / {B(i)}",
        {"B(i)": Term(born, 0), "S(i)": Term(surviving, 0)},
        Term(result.proportion_dead, 5),
    )


def trussell(
    result: ChildMortality, p1_p2: ArrayLike, p2_p3: ArrayLike, survey_date: float
) -> Iterator[Step]:
    ratios = ratio_terms(p1_p2, p2_p3)
    yield multiplier(result, ratios)
    yield from probability_and_level(result)
    yield from dating(result, ratios, survey_date)
    yield equivalent_q1(result)
    text = _("Probabilidad de morir antes de los 2 años en ese nivel (Q2eq).")
    q2 = Term(result.q2, 5)
    yield model_steps.read_at_level("q2", text, "q(2)", result.level, result.model_q2, q2)


def ratio_terms(p1_p2: ArrayLike, p2_p3: ArrayLike) -> Ratios:
    return {"p1/p2": Term(per_row(p1_p2)), "p2/p3": Term(per_row(p2_p3))}


def regression(coefficients: Array, ratios: Ratios) -> tuple[str, dict[str, Term]]:
    names = [f"{letter}(i)" for letter in "abcd"[: len(coefficients)]]
    products = (f"{{{name}}} * {{{own}}}" for name, own in zip(names[1:], ratios, strict=True))
    terms = dict(zip(names, map(Term, coefficients), strict=True))
    return " + ".join(["{a(i)}", *products]), {**terms, **ratios}


def multiplier(result: ChildMortality, ratios: Ratios) -> Step:
    text = _(
        "Multiplicador, que corrige por lo temprano o tardío de la fecundidad; a, b y c son "
        "los coeficientes de Trussell para este grupo y modelo."
    )
    if len(ratios) == 1:
        text = _(
            "Multiplicador, que corrige por lo reciente o antiguo de los nacimientos de la "
            "cohorte; a y b son los coeficientes para este grupo, intervalo y modelo."
        )
    formula, terms = regression(result.multiplier_coefficients, ratios)
    return Step("multiplier", text, "k(i)", formula, terms, Term(result.multiplier))


def probability_and_level(result: ChildMortality) -> Iterator[Step]:
    yield from probability(result)
    yield model_steps.interpolated_level(result.level, "l(x)")


def probability(result: ChildMortality) -> Iterator[Step]:
    qx = Term(result.qx, 5)
    yield Step(
        "qx",
        _(
            "Probabilidad de morir antes de la edad x (columna X): la proporción de fallecidos "
            "por su multiplicador."
        ),
        "q(x)",
        "{k(i)} * {D(i)}",
        {"k(i)": Term(result.multiplier), "D(i)": Term(result.proportion_dead, 5)},
        qx,
    )
    text = _("Probabilidad de sobrevivir hasta esa edad.")
    survivors, is_probability = Term(result.level.observed, 5), ~np.isnan(result.qx)
    yield Step("lx", text, "l(x)", "1 - {q(x)}", {"q(x)": qx}, survivors, only=is_probability)


def dating(result: ChildMortality, ratios: Ratios, survey_date: float) -> Iterator[Step]:
    text = _(
        "Años entre la estimación y el estudio; a, b y c son ahora los coeficientes del tiempo."
    )
    if len(ratios) == 1:
        text = _(
            "Años entre la estimación y el segundo censo; a y b son ahora los coeficientes del "
            "tiempo."
        )
    formula, terms = regression(result.time_coefficients, ratios)
    years, has_data = Term(result.years_before, 2), ~np.isnan(result.proportion_dead)
    yield Step("years_before", text, "t(i)", f"max({formula}, 0)", terms, years, only=has_data)
    if not np.isnan(survey_date):
        yield model_steps.date(survey_date, "t(i)", result.years_before)


def equivalent_q1(result: ChildMortality) -> Step:
    text = _("Mortalidad infantil de ese nivel (Q1eq), con la que se comparan los grupos.")
    q1 = Term(result.q1, 5)
    return model_steps.read_at_level("q1", text, "q(1)", result.level, result.model_q1, q1)


def equivalent_q5(result: ChildMortality) -> Step:
    text = _("Probabilidad de morir antes de los 5 años en ese nivel (Q5eq).")
    q5 = Term(result.q5, 5)
    return model_steps.read_at_level("q5", text, "q(5)", result.level, result.model_q5, q5)
