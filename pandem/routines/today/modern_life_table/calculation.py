"""The figures that the model can take, its table, and the doubts about it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms import Data, Finding, refuse, unused, warn
from pandem.forms.findings import Place
from pandem.language import _
from pandem.methods.log_quadratic import (
    K_RANGE,
    Q5_RANGE,
    LogQuadratic,
    life_expectancy_range,
    log_quadratic,
    with_adult_mortality,
    with_life_expectancy,
)
from pandem.routines.models import abridged_table
from pandem.routines.options import idle
from pandem.routines.today.modern_life_table.fields import (
    E0,
    Q5,
    Q5_RATIO,
    Q5_SEX,
    Q15_60,
    SEX,
    own_q5,
)

PLAUSIBLE_K = 4
LIGHTEST_SOUND_Q5 = 0.0025


def check(data: Data) -> Iterator[Finding]:
    message = _("Falta q(5), sola o con 45q15; o en su lugar la esperanza de vida.")
    yield refuse(not data.has(Q5) and not data.has(E0), "missing-option", message, at=Q5)
    message = _("La esperanza de vida fija la tabla por sí sola: no cabe junto a q(5) ni a 45q15.")
    several = data.has(E0) and (data.has(Q5) or data.has(Q15_60))
    yield refuse(several, "several-indices", message, at=E0)
    yield from unused(data, *idle(data, Q5_SEX, Q5_RATIO))
    if Q5_RATIO.applies(data) and not (Q5.fault(data[Q5]) or Q5_RATIO.fault(data[Q5_RATIO])):
        least, most = Q5_RANGE
        message = _("Para este sexo resulta {q5:.5f}, y el modelo va de {least} a {most}.")
        message = message.fill(q5=own_q5(data), least=least, most=most)
        yield refuse(not least <= own_q5(data) <= most, "off-scale", message, at=Q5)


def compute(data: Data) -> LogQuadratic:
    if data.has(E0):
        return with_life_expectancy(data[SEX], data[E0])
    if data.has(Q15_60):
        return with_adult_mortality(data[SEX], own_q5(data), data[Q15_60])
    return log_quadratic(data[SEX], own_q5(data))


def unreachable(data: Data, model: LogQuadratic) -> Iterator[Finding]:
    if data.has(E0):
        least, most = _inwards(life_expectancy_range(data[SEX]), 1)
        message = _(
            "Para este sexo el modelo da de {least:.1f} a {most:.1f} años. Fuera de ellos, dé "
            "q(5) y 45q15."
        )
        yield refuse(np.isnan(model.q5), "off-scale", message, at=E0, least=least, most=most)
    elif data.has(Q15_60):
        least, most = _inwards(log_quadratic(data[SEX], own_q5(data), K_RANGE).q15_60.tolist(), 4)
        message = _("Con esa q(5), el modelo da una 45q15 de {least:.4f} a {most:.4f}.")
        yield refuse(np.isnan(model.k), "off-scale", message, at=Q15_60, least=least, most=most)


def _inwards(ends: Sequence[float], decimals: int) -> tuple[float, float]:
    """Rounded so that either end, as it is printed, can be reached."""
    (least, most), unit = ends, 10**decimals
    return math.ceil(least * unit) / unit, math.floor(most * unit) / unit


def doubts(data: Data, model: LogQuadratic) -> Iterator[Finding]:
    return model_doubts(model, Q15_60, E0 if data.has(E0) else Q5)


def model_doubts(model: LogQuadratic, adults: Place, children: Place) -> Iterator[Finding]:
    message = _(
        "k vale {k:.1f}, fuera de -{limit} a {limit}: esta mortalidad adulta casa mal con la de la "
        "niñez, y el patrón por edad sale deformado.",
        limit=PLAUSIBLE_K,
    )
    yield warn(abs(model.k) > PLAUSIBLE_K, "distorted-pattern", message, at=adults, k=model.k)
    message = _(
        "q(5) vale {q5:.5f}. Por debajo de {limit} el modelo no es fiable: la mortalidad de los "
        "hombres jóvenes deja de bajar con ella.",
        limit=LIGHTEST_SOUND_Q5,
    )
    yield warn(model.q5 < LIGHTEST_SOUND_Q5, "edge-of-model", message, at=children, q5=model.q5)
    yield from (each for each in abridged_table.doubts(model.table) if not each.refuses)
