"""The own-children method step by step: one single age in full, and then the groups."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data
from pandem.language import _
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.own_children import MOTHERS_AGES
from pandem.report import Step, Term
from pandem.routines.equations import sum_of
from pandem.routines.fertility.current_fertility import GROUPS
from pandem.routines.fertility.own_children.calculation import Reconstruction
from pandem.routines.fertility.own_children.fields import (
    CHILDREN,
    SURVEY_DATE,
    UNMATCHED,
    WITHOUT_MOTHER,
    WOMEN,
)

_WORKED_AGE = 25


def steps(data: Data, result: Reconstruction) -> Iterator[Step]:
    fertility, years = result.fertility, Term(result.years_before, 1)
    ages = np.arange(len(result.years_before))
    text = _("Los niños de edad x nacieron, en promedio, t años antes del censo.")
    yield Step("years_before", text, "t", "{x} + 0.5", {"x": Term(ages, 0)}, years)
    text, terms = _("Fecha de la estimación."), {"T": Term(data[SURVEY_DATE], 2), "t": years}
    date = Term(data[SURVEY_DATE] - result.years_before, 1)
    yield Step("reference_date", text, "T(x)", "{T} - {t}", terms, date, data.has(SURVEY_DATE))
    text = _("Factor que añade los niños sin madre identificada (U) a los que la tienen (C).")
    terms = {"U": Term(data.at(WITHOUT_MOTHER, ages.astype(float)), 0)}
    terms["C"] = Term(fertility.matched, 0)
    expansion = Term(fertility.expansion)
    yield Step("expansion", text, "K", "1 + {U} / {C}", terms, expansion, data.has(UNMATCHED))
    yield from _one_age(data, result, ages)
    groups = {}
    for n, (age, group) in enumerate(zip(FERTILE_AGES.astype(int), GROUPS, strict=True)):
        terms = {f"f({age + k})": Term(fertility.rates[..., 5 * n + k]) for k in range(5)}
        text = _("Tasa de {group}: la media de sus cinco edades.", group=group)
        groups[f"F({age})"] = rate = Term(fertility.grouped[..., n])
        yield Step(f"age_{age}", text, f"F({age})", f"({sum_of(terms)}) / 5", terms, rate)
    text = _("Fecundidad total: los hijos que tendría una mujer con las tasas de ese año.")
    yield Step(
        "total_fertility", text, "FT", f"5 * ({sum_of(groups)})", groups, Term(fertility.total)
    )


def _one_age(data: Data, result: Reconstruction, ages: np.ndarray) -> Iterator[Step]:
    fertility, row = result.fertility, _WORKED_AGE - int(MOTHERS_AGES[0])
    children, survival = data[CHILDREN], fertility.women_survival[..., row]
    births, women = Term(fertility.births[..., row], 2), Term(fertility.women[..., row], 2)
    text = _(
        "Nacimientos de madres de 25 años. Hoy tienen 25+x o 26+x, con C1 y C2 hijos de edad x; "
        "L es la proporción de los nacidos que sigue viva."
    )
    terms = {
        "K": Term(fertility.expansion),
        "C1": Term(children[..., ages, row + ages], 0),
        "C2": Term(children[..., ages, row + ages + 1], 0),
        "L": Term(fertility.child_survival),
    }
    yield Step(None, text, "B(25)", "{K} * ({C1} + {C2}) / 2 / {L}", terms, births)
    text = _(
        "Mujeres de 25 años a mitad de ese año: las censadas de 25+x y 26+x (W1 y W2), divididas "
        "por su supervivencia desde los 25 (S1 y S2)."
    )
    terms = {
        "W1": Term(data[WOMEN][..., row + ages], 0),
        "S1": Term(survival[..., :-1]),
        "W2": Term(data[WOMEN][..., row + ages + 1], 0),
        "S2": Term(survival[..., 1:]),
    }
    yield Step(None, text, "N(25)", "({W1} / {S1} + {W2} / {S2}) / 2", terms, women)
    text = _("Tasa a los 25 años. Las de las otras edades se calculan igual.")
    terms, rate = {"B(25)": births, "N(25)": women}, Term(fertility.rates[..., row])
    yield Step(None, text, "f(25)", "{B(25)} / {N(25)}", terms, rate)
