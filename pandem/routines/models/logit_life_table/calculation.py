"""From the logit life table's fields, once checked, to its method."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, refuse, unused, warn
from pandem.language import _
from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array
from pandem.methods.logits import (
    LogitPoints,
    logit_points,
    logit_survivors,
    logit_table,
    point_groups,
)
from pandem.routines.models.logit_life_table.fields import (
    AGE,
    ALPHA,
    BETA,
    FIT,
    GROUP,
    LX,
    STANDARD,
    SURVIVORS,
)
from pandem.routines.models.logit_standard import (
    check_ages,
    check_probabilities,
    check_standard,
    logits_of,
)
from pandem.routines.options import idle


class Fitted(NamedTuple):
    logits: Array
    points: LogitPoints
    alpha: Array
    beta: Array
    fitted_lx: Array
    table: Abridged


def check(data: Data) -> Iterator[Finding]:
    yield from unused(data, *idle(data, FIT))
    if data.has(SURVIVORS):
        yield check_ages(data, AGE)
        yield check_probabilities(data, LX)
        odd = ~np.isnan(data[GROUP]) & ~np.isin(data[GROUP], [0, 1, 2])
        yield refuse(odd, "unknown-group", _("El grupo es 1, 2, o 0 para dejarlo fuera."), at=GROUP)
        if not data.has(ALPHA):
            yield from _check_groups(data)
    else:
        message = _("Faltan las l(x) que hay que ajustar, o el valor de alfa.")
        yield refuse(not data.has(ALPHA), "missing-table", message, at=SURVIVORS)
    yield from check_standard(data, STANDARD)


def _check_groups(data: Data) -> Iterator[Finding]:
    ages = data[AGE]
    younger, older = point_groups(ages, data[GROUP])
    used = younger | older
    yield refuse(~used.any(-1), "empty-group", _("Todos los puntos quedan fuera."), at=GROUP)
    message = _("No tiene grupo, y queda fuera del ajuste. Ponga 1 o 2 para usarlo, o bien 0.")
    yield warn(~used & np.isnan(data[GROUP]), "no-group", message, at=GROUP)
    if not FIT.applies(data):
        return
    if data[FIT] == "group-means":
        message = _("Hacen falta puntos en el grupo 1 y en el grupo 2.")
        yield refuse(younger.any(-1) != older.any(-1), "empty-group", message, at=GROUP)
    youngest = np.where(used, ages, np.inf).min(-1, initial=np.inf)
    oldest = np.where(used, ages, -np.inf).max(-1, initial=-np.inf)
    message = _("Para ajustar beta hacen falta dos edades distintas; con una sola, dé su valor.")
    yield refuse(youngest == oldest, "one-age", message, at=AGE)


def compute(data: Data) -> Fitted:
    logits = logits_of(data, STANDARD)
    points = logit_points(data[AGE], data[LX], data[GROUP], logits)
    if FIT.applies(data):
        line = points.line(data[FIT])
        alpha, beta = line.intercept, line.slope
    else:
        given = data[BETA] if data.has(BETA) else 1.0
        alpha = np.array(data[ALPHA]) if data.has(ALPHA) else points.alpha_for(given)
        beta = np.array(given)
    fitted_lx = logit_survivors(alpha, beta, points.standard)
    return Fitted(logits, points, alpha, beta, fitted_lx, logit_table(alpha, beta, logits))
