"""The fields, the question and the checks of the smoothing of single years."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Finding,
    Number,
    OpenGroups,
    Origin,
    Table,
    refuse,
)
from pandem.forms.ages import SINGLE_YEARS
from pandem.language import _
from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array
from pandem.methods.smoothing import Smoothed, without_heaping
from pandem.routines.asking import ask_table
from pandem.routines.options import SEX_NAMES
from pandem.routines.smoothing import corrections

LEAST_LAST_AGE, USUAL_LAST_AGE = 48, 88

AGES = OpenGroups([SINGLE_YEARS], youngest_open=LEAST_LAST_AGE, usual=90)
PERSONS = Count("population", _("Población"), origin=Origin.SINGLE_YEARS)
TABLE = Table("population", [AGES], [PERSONS])
LAST_AGE = Number(
    "last_age",
    _("Última edad hasta la que se acumula"),
    default=lambda data: min([USUAL_LAST_AGE, *data[AGES][-1:].tolist()]),
    least=LEAST_LAST_AGE,
    whole=True,
    extra=True,
)
SEX = Choice("sex", _("Sexo"), {"unknown": _("sin indicar"), **SEX_NAMES}, extra=True)


async def converse(ask: Ask) -> None:
    await ask_table(ask, TABLE, [PERSONS])


def check(data: Data) -> Iterator[Finding]:
    message = _("No puede pasar de la edad del grupo abierto.")
    yield refuse((data[LAST_AGE] > data[AGES][-1:]).any(), "out-of-range", message, at=LAST_AGE)
    yield from corrections.check_total(data, PERSONS)


def compute(data: Data) -> Smoothed:
    return without_heaping(data[PERSONS], int(data[LAST_AGE]))


def single_ages(result: Smoothed) -> Array:
    return np.arange(float(result.under.shape[-1]))


def reported_in(data: Data, ages: Array) -> Array:
    return regroup(data[PERSONS], data[AGES], ages)
