"""The checks, and the way from the cohorts to the life table."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, refuse, unused, warn
from pandem.language import _
from pandem.methods import chained_tables as method
from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array, previous, ratio
from pandem.methods.intercensal import Cohorts
from pandem.methods.lines import Line
from pandem.methods.logits import LogitPoints, logit_survivors
from pandem.routines.censuses import chained_table as shared
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.chained_table import CHILD_LEVEL
from pandem.routines.censuses.intercensal_logit import fields
from pandem.routines.censuses.intercensal_logit.fields import (
    ALPHA,
    BETA,
    FIRST_AGE,
    LAST_AGE,
    LAST_EXPECTANCY,
    STANDARD,
    STANDARD_LEVEL,
    STANDARD_LX,
)

FEWEST_POINTS = 4
PLAUSIBLE_BETA = (0.6, 1.5)


class Fit(NamedTuple):
    """`line` is that of the points; `alpha` and `beta` are its own, unless they were given."""

    cohorts: Cohorts
    child: Abridged
    standard: Abridged
    stationary: method.Stationary
    points: method.Points
    logits: LogitPoints
    line: Line
    correlation: Array
    alpha: Array
    beta: Array
    fitted: Array
    last_expectancy: float | None
    table: Abridged


def check(data: Data) -> Iterator[Finding]:
    yield from censuses.check_censuses(data)
    message = _("Este método necesita al menos 5 años entre los censos.")
    yield refuse(data[censuses.WHOLE_INTERVAL] < 5, "short-interval", message, at=censuses.INTERVAL)
    yield from shared.extended_levels(data, CHILD_LEVEL, STANDARD_LEVEL)
    message = _("Alfa y beta se dan juntas, o ninguna de las dos.")
    for one, other in (ALPHA, BETA), (BETA, ALPHA):
        yield refuse(data.has(other) and not data.has(one), "missing-option", message, at=one)
    if not data.has(STANDARD):
        return
    yield from unused(data, STANDARD_LEVEL)
    lx = data[STANDARD_LX]
    message = _("Debe ser mayor que 0, y menor que la de la edad anterior.")
    yield refuse(
        (lx == 0) | (lx >= previous(lx)), "standard-does-not-fall", message, at=STANDARD_LX
    )
    lacking = fields.needs_last_expectancy(data) and not data.has(LAST_EXPECTANCY)
    message = _("Hace falta si el estándar no termina a los 85 años.")
    yield refuse(lacking, "missing-option", message, at=LAST_EXPECTANCY)


def is_barroso(data: Data) -> bool:
    return data[fields.VARIANT] == "barroso"


def separations(data: Data) -> tuple[float, float]:
    return data[fields.SEPARATION_0], data[fields.SEPARATION_1]


def _standard(data: Data) -> tuple[Abridged, float | None]:
    """With the life expectancy at the last age, unless Corona's formula is to give it."""
    given = data[LAST_EXPECTANCY] if data.has(LAST_EXPECTANCY) else None
    if data.has(STANDARD):
        lx = ratio(data[STANDARD_LX], data[STANDARD_LX][..., :1])
        return method.from_survivors(data[fields.STANDARD_AGE], lx, separations(data), given), given
    table = censuses.model_of(data).table(data[STANDARD_LEVEL])
    return table, given or float(table.ex[-1])


def compute(data: Data) -> Fit:
    cohorts, years = censuses.cohorts(data), censuses.whole_years(data)
    child, (standard, last_expectancy) = shared.childhood(data), _standard(data)
    barroso, first_groups = is_barroso(data), method.closed_groups(child.Lx)
    closed = cohorts.survival[..., :-1]
    stationary = method.chain(closed, years, first_groups, model_fills_group=not barroso)
    if barroso:
        points = method.group_points(stationary, standard)
    else:
        points = method.cohort_points(stationary, years, standard)
    logits = points.logits(data[FIRST_AGE], data[LAST_AGE])
    line = logits.line("group-means")
    alpha, beta = line.intercept, line.slope
    if data.has(ALPHA):
        alpha, beta = np.full(data.areas, data[ALPHA]), np.full(data.areas, data[BETA])
    lx = method.survivors_on_line(alpha, beta, standard, child.lx[1] if barroso else None)
    return Fit(
        cohorts,
        child,
        standard,
        stationary,
        points,
        logits,
        line,
        method.correlation(logits),
        alpha,
        beta,
        logit_survivors(alpha, beta, logits.standard),
        last_expectancy,
        method.from_survivors(standard.ages, lx, separations(data), last_expectancy),
    )


def check_fit(data: Data, fit: Fit) -> Iterator[Finding]:
    count = fit.logits.used.sum(-1)
    message = _(
        "Quedan {count} puntos para la recta, y hacen falta {fewest}.", fewest=FEWEST_POINTS
    )
    at = next(filter(data.has, (FIRST_AGE, LAST_AGE)), None)
    yield refuse(count < FEWEST_POINTS, "too-few-points", message, at=at, count=count)
    message = _(
        "La recta tiene una beta de {beta:.4f}: los sobrevivientes no bajarían con la edad. Las "
        "relaciones de supervivencia son demasiado altas."
    )
    yield refuse(fit.beta <= 0, "slope-not-positive", message, beta=fit.beta)
    l1, l5 = fit.table.survivors(1), fit.table.survivors(5)
    message = _(
        "La recta da una l(5) de {l5:.5f}, que no es menor que la l(1), {l1:.5f}. Pruebe otro "
        "estándar, otras edades o la variante del Manual X."
    )
    yield refuse(l1 <= l5, "survivors-rise", message, at=CHILD_LEVEL, l1=l1, l5=l5)

    yield shared.growing_cohorts(data, fit.cohorts)
    too_high = fit.points.surviving >= 1
    message = _(
        "La proporción de sobrevivientes llega a 1 en {count} de los puntos, el primero a los "
        "{age:g} años. No tienen logito, y quedan fuera de la recta."
    )
    first = np.where(too_high, fit.points.ages, np.inf).min(-1, initial=np.inf)
    yield warn(too_high.any(-1), "point-above-one", message, count=too_high.sum(-1), age=first)
    least, most = PLAUSIBLE_BETA
    message = _(
        "Una beta de {beta:.2f} deforma mucho el estándar; lo habitual es de {least:g} a {most:g}.",
        least=least,
        most=most,
    )
    yield warn((fit.beta < least) | (fit.beta > most), "implausible-slope", message, beta=fit.beta)
    if data.has(LAST_EXPECTANCY):
        message = _(
            "Es mayor de lo posible si la mortalidad sigue subiendo tras el último grupo "
            "cerrado: {most:.1f} años."
        )
        longest = ratio(1, fit.table.mx[..., -2])
        too_long = data[LAST_EXPECTANCY] > longest
        yield warn(too_long, "implausible-open-group", message, at=LAST_EXPECTANCY, most=longest)
