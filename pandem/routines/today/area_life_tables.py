"""The log-quadratic life table of many areas at once, each with its own q(5) and 45q15.

It is in no menu: `modern-life-table` takes those figures as options, which all areas share.
"""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Ask, Data, Finding, Key, Proportion, Table, refuse
from pandem.language import _
from pandem.methods.log_quadratic import (
    Q5_RANGE,
    LogQuadratic,
    log_quadratic,
    of_one_sex,
    with_adult_mortality,
)
from pandem.report import Block, Heading
from pandem.routines import Routine
from pandem.routines.models import abridged_table
from pandem.routines.options import SEX_NAMES
from pandem.routines.today.modern_life_table import calculation
from pandem.routines.today.modern_life_table.fields import Q5, Q5_RATIO, Q15_60, SEX

CHILDREN = Proportion(Q5.key, Q5.label)
ADULTS = Proportion(Q15_60.key, Q15_60.label, optional=True)
MORTALITY = Table("mortality", [Key("row", _("Fila"))], [CHILDREN, ADULTS])


async def converse(ask: Ask) -> None:
    """Nobody types these."""


def _own_q5(data: Data) -> np.ndarray:
    """That of the table's sex, from that of both."""
    return data[CHILDREN][..., 0] * of_one_sex(1, data[SEX], data[Q5_RATIO])


def check(data: Data) -> Iterator[Finding]:
    q5, (least, most) = _own_q5(data), Q5_RANGE
    message = _("Para este sexo resulta {q5:.5f}, y el modelo va de {least} a {most}.")
    message = message.fill(least=least, most=most)
    yield refuse((q5 < least) | (q5 > most), "off-scale", message, at=CHILDREN, q5=q5)


def compute(data: Data) -> LogQuadratic:
    if data.has(ADULTS):
        return with_adult_mortality(data[SEX], _own_q5(data), data[ADULTS][..., 0])
    return log_quadratic(data[SEX], _own_q5(data))


def report(data: Data, model: LogQuadratic) -> Iterator[Block | Finding]:
    message = _("El modelo no admite esa mortalidad adulta junto a esa q(5).")
    yield refuse(np.isnan(model.k), "off-scale", message, at=ADULTS)
    yield from calculation.model_doubts(model, ADULTS, CHILDREN)
    subtitle = _("Wilmoth y otros (2012), {whose}", whose=SEX_NAMES[data[SEX]])
    yield Heading(_("TABLA MODELO LOG-CUADRÁTICA"), subtitle)
    yield from abridged_table.summary(model.table)
    yield from abridged_table.figure("q15_60", Q15_60.label, model.q15_60, 5)
    yield from abridged_table.figure("k", _("Exceso de mortalidad adulta, k"), model.k, 3)
    yield from abridged_table.results(model.table)


ROUTINE = Routine([SEX], [MORTALITY], converse, check, compute, report)
