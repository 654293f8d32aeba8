"""Trussell's estimate of child mortality, step by step."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import five_year_labels
from pandem.language import _
from pandem.methods.arrays import Array, per_row
from pandem.methods.child_mortality import ChildMortality, Parities
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import Step, Term
from pandem.routines.mortality.dated_teaching import model_steps

REGRESSION = "{a(i)} + {b(i)} * {p1/p2} + {c(i)} * {p2/p3}"


def parity_ratios(parities: Parities) -> Iterator[Step]:
    mean = {}
    for row, group in enumerate(five_year_labels(FERTILE_AGES[:3])):
        parity, children, women = (f"{letter}({row + 1})" for letter in "PBW")
        mean[parity] = Term(parities.mean[..., row], 5)
        terms = {
            children: Term(parities.children[..., row], 0),
            women: Term(parities.women[..., row], 0),
        }
        text = _("Paridez media de {group}: hijos nacidos vivos, B, por mujer, W.", group=group)
        formula = f"{{{children}}} / {{{women}}}"
        yield Step(None, text, parity, formula, terms, mean[parity], once=True)

    first = _("Primera razón de paridez: es mayor cuanto más temprana es la fecundidad.")
    second = _("Segunda razón de paridez, con los dos grupos siguientes.")
    for key, text, symbol, younger, older, value in (
        ("p1_p2", first, "p1/p2", "P(1)", "P(2)", parities.p1_p2),
        ("p2_p3", second, "p2/p3", "P(2)", "P(3)", parities.p2_p3),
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
    def regression_terms(coefficients: Array) -> dict[str, Term]:
        named = zip(("a(i)", "b(i)", "c(i)"), map(Term, coefficients), strict=True)
        return {**dict(named), "p1/p2": Term(per_row(p1_p2)), "p2/p3": Term(per_row(p2_p3))}

    level, multiplier, qx = result.level, Term(result.multiplier), Term(result.qx, 5)
    has_data = ~np.isnan(result.proportion_dead)
    yield Step(
        "multiplier",
        _(
            "Multiplicador, que corrige por lo temprano o tardío de la fecundidad; a, b y c son "
            "los coeficientes de Trussell para este grupo y modelo."
        ),
        "k(i)",
        REGRESSION,
        regression_terms(result.multiplier_coefficients),
        multiplier,
    )
    yield Step(
        "qx",
        _(
            "Probabilidad de morir antes de la edad x (columna X): la proporción de fallecidos "
            "por su multiplicador."
        ),
        "q(x)",
        "{k(i)} * {D(i)}",
        {"k(i)": multiplier, "D(i)": Term(result.proportion_dead, 5)},
        qx,
    )
    text = _("Probabilidad de sobrevivir hasta esa edad.")
    survivors, is_probability = Term(level.observed, 5), ~np.isnan(result.qx)
    yield Step(None, text, "l(x)", "1 - {q(x)}", {"q(x)": qx}, survivors, only=is_probability)
    yield model_steps.interpolated_level(level, "l(x)")
    yield Step(
        "years_before",
        _("Años entre la estimación y el estudio; a, b y c son ahora los coeficientes del tiempo."),
        "t(i)",
        f"max({REGRESSION}, 0)",
        regression_terms(result.time_coefficients),
        Term(result.years_before, 2),
        only=has_data,
    )
    yield model_steps.date(survey_date, "t(i)", result.years_before)
    text = _("Mortalidad infantil de ese nivel (Q1eq), con la que se comparan los grupos.")
    yield model_steps.read_at_level("q1", text, "q(1)", level, result.model_q1, Term(result.q1, 5))
    text = _("Probabilidad de morir antes de los 2 años en ese nivel (Q2eq).")
    yield model_steps.read_at_level("q2", text, "q(2)", level, result.model_q2, Term(result.q2, 5))
