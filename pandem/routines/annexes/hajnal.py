"""What the routines that compute a singulate mean age at marriage have in common."""

from collections.abc import Callable, Iterator

import numpy as np

from pandem.forms import Choice, Data, Figure, Finding, check_cells, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Array, previous
from pandem.methods.nuptiality import FirstMarriage
from pandem.report import Step, Term

# Far more than rounding in a float, and far less than one person in any census.
_SAME = 1e-12
PLAUSIBLE_MEAN_AGES = (14, 38)


def single_at_50_option(
    *, extra: bool = True, applies: Callable[[Data], bool] = lambda data: True
) -> Choice[str]:
    values = {"average": _("promedio de 45-49 y 50-54"), "45-49": _("la del grupo 45-49")}
    label = _("Proporción soltera a los 50 años")
    return Choice("single_at_50", label, values, extra=extra, applies=applies)


SINGLE_AT_50 = single_at_50_option()


def ages_needed(ages: Array, single_at_50: str) -> Array:
    """The groups that the mean age reads in a table with those rows, be they all there or not."""
    return np.arange(10.0 if 10 in ages else 15.0, 55 if single_at_50 == "average" else 50, 5)


def check_counts(data: Data, single: Figure, everyone: Figure, ages: Array) -> Iterator[Finding]:
    yield from check_cells(data, everyone, ages)
    yield from check_cells(data, single, ages)
    persons = data.at(everyone, ages)
    message = _("No hay nadie de este sexo en el grupo.")
    yield refuse(persons == 0, "no-people", message, at=everyone, ages=ages)
    message = _("Hay más personas solteras que personas en el grupo.")
    exceed = data.at(single, ages) > persons
    yield refuse(exceed, "single-exceed-population", message, at=single, ages=ages)


def check_marriage(marriage: FirstMarriage, ages: Array, at: Figure) -> Iterator[Finding]:
    """Refuses the proportions that give no mean age. `ages` are their groups."""
    message = _("Nadie se ha casado a los 50 años, y así no hay edad media a la primera unión.")
    yield refuse(marriage.single_at_fifty >= 1, "nobody-married", message, at=at)
    message = _(
        "Estas proporciones dan una edad media de {age:.1f} años, que no está entre {least:.0f} y "
        "50. Revise que sean de personas solteras, y no de casadas.",
        least=ages[0],
    )
    mean_age = marriage.mean_age
    outside = (mean_age < ages[0] - _SAME) | (mean_age > 50 + _SAME)
    yield refuse(outside, "impossible-mean-age", message, at=at, age=mean_age)


def warn_if_rising(proportion: Array, ages: Array, at: Figure) -> Finding:
    message = _(
        "La proporción soltera es mayor que en el grupo anterior, lo que no puede ocurrir en una "
        "cohorte: la nupcialidad cambió, o hay errores de declaración o de muestreo."
    )
    rises = proportion > previous(proportion) + _SAME
    return warn(rises, "single-rises", message, at=at, ages=ages)


def warn_if_implausible(mean_age: Array) -> Finding:
    least, most = PLAUSIBLE_MEAN_AGES
    message = _(
        "Una edad media a la primera unión de {age:.1f} años queda fuera de lo habitual ({least} "
        "a {most}). Revise los datos.",
        least=least,
        most=most,
    )
    odd = (mean_age < least) | (mean_age > most)
    return warn(odd, "implausible-mean-age", message, age=mean_age)


def steps(
    marriage: FirstMarriage,
    ages: Array,
    single_at_50: str,
    key: str | None = "mean_age_at_marriage",
) -> Iterator[Step]:
    """From the proportions single in those groups to the mean age, which is the value `key`."""
    single = {
        age: (f"U({age:g})", Term(marriage.proportion_single[..., row]))
        for row, age in enumerate(ages.tolist())
    }
    years, never = Term(marriage.years_single, 3), Term(marriage.single_at_fifty)
    terms = dict(term for age, term in single.items() if age < 50)
    formula = f"{ages[0]:g} + 5 * ({' + '.join(f'{{{name}}}' for name in terms)})"
    text = _("Años vividos en soltería hasta los 50; U es la proporción soltera de cada grupo.")
    yield Step("years_single", text, "Y", formula, terms, years, once=True)
    terms, formula = dict([single[45]]), "{U(45)}"
    if single_at_50 == "average":
        terms, formula = dict([single[45], single[50]]), "({U(45)} + {U(50)}) / 2"
    text = _("Proporción que llega a los 50 años sin casarse.")
    yield Step("never_married", text, "R", formula, terms, never, once=True)
    text = _("Edad media a la primera unión, sin contar a quienes no se casan.")
    formula, terms = "({Y} - 50 * {R}) / (1 - {R})", {"Y": years, "R": never}
    yield Step(key, text, "SMAM", formula, terms, Term(marriage.mean_age, 3), once=True)
