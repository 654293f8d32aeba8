"""What cannot be true of children ever born and dead, and the estimates to be wary of."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Count, Data, Finding, Table, check_cells, few_cases, refuse, unused, warn
from pandem.forms.families import FAMILY_NAMES
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.child_mortality import ChildMortality
from pandem.routines.fertility.current_fertility import implausible_parity, no_women
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.child_estimates.fields import Census
from pandem.routines.mortality.child_estimates.options import SEX_RATIO

PLAUSIBLE_MULTIPLIERS = (0.8, 1.25)
# P(1)/P(2) and P(2)/P(3) by duration. Constant marital fertility gives 1/3 and 3/5.
PLAUSIBLE_BY_DURATION = ((0.2, 0.65), (0.45, 0.9))


def options(data: Data) -> Iterator[Finding]:
    yield dated.check_date(data)
    if not SEX_RATIO.applies(data):
        yield from unused(data, SEX_RATIO)


def census(data: Data, own: Census) -> Iterator[Finding]:
    yield no_women(data, own.women)
    message = _("No hay hijos en este grupo.")
    yield refuse(data[own.born] == 0, "no-children", message, at=own.born)
    yield implausible_parity(own.parity(data), own.born)
    if own.dead and own.surviving:
        yield from _deaths(data, own, own.dead, own.surviving)


def _deaths(data: Data, own: Census, dead: Count, surviving: Count) -> Iterator[Finding]:
    given = own.given(data)
    message = _("Falta esta columna, o en su lugar la de los hijos sobrevivientes.")
    yield refuse(not given, "missing-column", message, at=dead)
    message = _("Sobra esta columna o la de los hijos fallecidos: debe venir solo una de las dos.")
    yield refuse(len(given) > 1, "dead-and-surviving", message, at=surviving)
    if len(given) != 1:
        return
    (column,) = given
    yield from check_cells(data, column)
    code, message = "dead-exceed-born", _("Hay más hijos fallecidos que nacidos vivos.")
    if column is surviving:
        code, message = "surviving-exceed-born", _("Hay más hijos vivos que nacidos vivos.")
    yield refuse(data[column] > data[own.born], code, message, at=column)
    message = _(
        "Habría muerto más de la mitad de los hijos; quizá se confundieron los fallecidos con "
        "los sobrevivientes."
    )
    most_died = 2 * own.deaths(data).sum(-1) > data[own.born].sum(-1)
    yield warn(most_died, "most-children-dead", message, at=column)


def few_deaths(deaths: Array) -> Finding:
    return few_cases(deaths.sum(-1), _("hijos fallecidos"))


def ratios_by_duration(p1_p2: Array, p2_p3: Array, born: Count) -> Iterator[Finding]:
    message = _(
        "{name} es {ratio:.4f}, y por duración de la unión suele estar entre {least:.2f} y "
        "{most:.2f}. Compruebe que los grupos no son de edad, y que la duración se cuenta desde "
        "la primera unión."
    )
    named = {"p1/p2": p1_p2, "p2/p3": p2_p3}
    for (name, ratio), (least, most) in zip(named.items(), PLAUSIBLE_BY_DURATION, strict=True):
        own = message.fill(name=name, least=least, most=most)
        odd = (ratio < least) | (ratio > most)
        yield warn(odd, "implausible-parity-ratio", own, at=born, ratio=ratio)


def estimates(
    table: Table, groups: Array, result: ChildMortality, family: str
) -> Iterator[Finding]:
    lacking, name = np.isnan(result.qx), FAMILY_NAMES[family]
    message = _("En el modelo {family}, q(x) sale menor que 0 o mayor que 1.", family=name)
    yield warn(lacking, "not-a-probability", message, at=table, ages=groups)

    least, most = PLAUSIBLE_MULTIPLIERS
    odd = (result.multiplier < least) | (result.multiplier > most) | (result.years_before == 0)
    message = _(
        "Las parideces dan un multiplicador o una fecha inverosímiles en el modelo {family}; "
        "revise las mujeres y los hijos nacidos vivos.",
        family=name,
    )
    # That of the mothers aged 15-19 varies widely with good data.
    yield warn(odd & (result.x > 1), "implausible-multiplier", message, at=table, ages=groups)

    for finding in dated.check_level(table, result.level, family, groups):
        yield finding._replace(mask=finding.mask & ~lacking)
