"""One group's ratios and smoothings, the scores, and the attraction of the digit 0."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data
from pandem.language import _
from pandem.methods.age_quality import (
    LARGE_POPULATION,
    Accuracy,
    Digits,
    Quality,
    decades,
    smoothed_rows,
)
from pandem.methods.arrays import Array, following, previous
from pandem.report import Step, Term
from pandem.routines.equations import step
from pandem.routines.population.by_sex import BOTH, FEMALE, MALE
from pandem.routines.today.age_quality.calculation import LAST_AGE, Scores, group_ages


def steps(data: Data, scores: Scores) -> Iterator[Step]:
    ages = group_ages(data)
    for sex, other in (MALE, FEMALE), (FEMALE, MALE):
        if scores.accuracy and not data.has(sex):
            named = {"N": sex, "A": BOTH, "O": other}
            terms = {name: Term(scores.by_sex[own].groups, 0) for name, own in named.items()}
            text = _("{who}: ambos sexos (A), menos el otro sexo (O).", who=sex.label)
            yield step(sex.key, text, "N = {A} - {O}", terms)
    for sex, own in scores.by_sex.items():
        terms = {**_neighbours(own.groups), "R": Term(own.age_ratio, 2)}
        text = _("{who}: razón de edad, el grupo frente a sus dos vecinos.", who=sex.label)
        equation = "R = 200 * {N(x)} / ({N(x-5)} + {N(x+5)})"
        yield step(f"age_ratio_{sex.key}", text, equation, terms, (ages > 0) & (ages < ages[-2]))
    sex, widest = scores.widest
    count = int(data[LAST_AGE]) // 5 - 1
    terms = {"S": Term(widest.age_ratio_score * count, 2), "k": Term(count, 0)}
    terms["IE"] = Term(widest.age_ratio_score, 2)
    text = _("Índice de las edades: la suma de lo que k razones se apartan de 100, entre k.")
    yield step(f"age_ratio_score_{sex.key}", text, "IE = {S} / {k}", terms, once=True)
    if scores.accuracy:
        yield from _accuracy(ages, scores, scores.accuracy)
    if widest.bachi:
        text = _("Bachi del dígito 0: los de edad terminada en 0 (D), en su tramo de edades (T).")
        yield step(None, text, "p = 100 * {D} / {T}", _of_zero(widest.bachi), once=True)
    if widest.noumbissi:
        text = _("Noumbissi del 0: los de 30, 40, 50 y 60 (D), en sus tramos de cinco años (T).")
        yield step(None, text, "p = 5 * {D} / {T}", _of_zero(widest.noumbissi), once=True)
    yield from _smoothings(sex.key, widest)


def _neighbours(groups: Array) -> dict[str, Term]:
    before, after = previous(groups), following(groups)
    figures = [previous(before), before, groups, after, following(after)]
    names = ["N(x-10)", "N(x-5)", "N(x)", "N(x+5)", "N(x+10)"]
    return {name: Term(own, 0) for name, own in zip(names, figures, strict=True)}


def _of_zero(digits: Digits) -> dict[str, Term]:
    at_digit, among = Term(digits.at_digit[..., 0], 0), Term(digits.among[..., 0], 0)
    return {"D": at_digit, "T": among, "p": Term(digits.figure[..., 0], 3)}


def _accuracy(ages: Array, scores: Scores, both: Accuracy) -> Iterator[Step]:
    men, women = scores.by_sex[MALE], scores.by_sex[FEMALE]
    terms = {
        "H": Term(men.groups, 0),
        "M": Term(women.groups, 0),
        "RM(x)": Term(both.sex_ratio, 2),
        "RM(x-5)": Term(previous(both.sex_ratio), 2),
        "s": Term(both.difference, 2),
        "IS": Term(both.sex_ratio_score, 2),
        "IEh": Term(men.age_ratio_score, 2),
        "IEm": Term(women.age_ratio_score, 2),
        "I": Term(both.index, 2),
        "P": Term(both.persons, 0),
        "I*": Term(both.net, 2),
    }
    yield step("sex_ratio", _("Hombres (H) por 100 mujeres (M)."), "RM(x) = 100 * {H} / {M}", terms)
    text = _("Su salto desde el grupo anterior. El índice de los sexos, IS, es el salto medio.")
    closed = (ages > 0) & (ages < ages[-1])
    yield step("sex_ratio_difference", text, "s = {RM(x)} - {RM(x-5)}", terms, closed)
    text = _("Índice de las Naciones Unidas, con el de las edades de hombres y de mujeres.")
    yield step("accuracy_index", text, "I = 3 * {IS} + {IEh} + {IEm}", terms, once=True)
    text = _("Sin lo que le suma el azar a una población, P, de menos de un millón.")
    equation, small = "I* = {I} - (3500 / sqrt({P}) - 3.5)", both.persons < LARGE_POPULATION
    yield step("accuracy_index_net", text, equation, terms, small, once=True)


def _smoothings(sex: str, own: Quality) -> Iterator[Step]:
    tens, row = decades(own.groups), np.arange(own.groups.shape[-1])
    decade, last = row // 2, tens.shape[-1] - 1
    inner, older = (decade > 0) & (decade < last), row % 2 == 1
    terms = _neighbours(own.groups) | {
        name: Term(tens[..., np.clip(decade + shift, 0, last)], 0)
        for shift, name in enumerate(["T(-2)", "T(-1)", "T", "T(+1)", "T(+2)"], -2)
    }
    terms["S"] = Term(own.smoothed["arriaga"], 1)
    text = _("Arriaga: reparte en sus dos mitades el grupo de diez años, T, según los vecinos.")
    for formula, rows, gives in [
        ("(11 * {T} + 2 * {T(+1)} - {T(-1)}) / 24", inner, older),
        ("(8 * {T} + 5 * {T(+1)} - {T(+2)}) / 24", decade == 0, older),
        ("(8 * {T} + 5 * {T(-1)} - {T(-2)}) / 24", decade == last, ~older),
    ]:
        yield step(f"arriaga_{sex}", text, f"S = {formula}", terms, rows & gives)
        yield step(f"arriaga_{sex}", text, f"S = {{T}} - {formula}", terms, rows & ~gives)
    terms["S"] = Term(own.smoothed["carrier_farrag"], 1)
    text = _("Carrier y Farrag: otro reparto de T, como si la población bajara a un ritmo fijo.")
    formula = "{T} / (1 + ({T(-1)} / {T(+1)})^0.25)"
    yield step(f"carrier_farrag_{sex}", text, f"S = {formula}", terms, inner & older)
    yield step(f"carrier_farrag_{sex}", text, f"S = {{T}} - {formula}", terms, inner & ~older)
    terms["S"] = Term(own.smoothed["united_nations"], 1)
    text = _("Naciones Unidas: una media móvil de cinco grupos, que no conserva el total.")
    equation = "S = (10 * {N(x)} + 4 * ({N(x-5)} + {N(x+5)}) - {N(x-10)} - {N(x+10)}) / 16"
    reached = (row >= 2) & (row < smoothed_rows(own.groups) - 2)
    yield step(f"united_nations_{sex}", text, equation, terms, reached)
