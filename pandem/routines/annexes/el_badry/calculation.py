"""The fields, the questions and the checks of El-Badry's correction."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Finding,
    Groups,
    Numbers,
    Origin,
    Table,
    check_cells,
    few_cases,
    refuse,
)
from pandem.language import _
from pandem.methods.arrays import Array, Mask
from pandem.methods.el_badry import Correction, correct
from pandem.methods.fertility import FERTILE_AGES
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.fertility.current_fertility import no_women

# Far more than rounding in a float, and far less than one woman in any census.
SAME = 1e-12

AGES = Groups(np.arange(10.0, 50, 5), start_by=40, fewest=2, more=True)
WOMEN = Count("women", _("Mujeres"))
EVER_MARRIED = Count(
    "ever_married",
    _("Alguna vez casadas"),
    optional=True,
    origin=Origin.MARITAL_STATUS,
    heads=r"alguna vez|ever.married|no solteras",
)
CHILDLESS = Count(
    "childless",
    _("Sin hijos"),
    origin=Origin.CHILDREN_BORN,
    heads=r"sin hijos|ningun|paridez cero|\b0 hijos|sem filhos|childless|no children|zero parity",
)
NOT_STATED = Count(
    "not_stated",
    _("Paridez no declarada"),
    origin=Origin.CHILDREN_BORN,
    heads=r"no declarad|no especificad|ignorad|sin declara|sem declara|not stated|unknown",
)
TABLE = Table("women", [AGES], [WOMEN, EVER_MARRIED, CHILDLESS, NOT_STATED])

FIT = Choice(
    "fit",
    _("Ajuste de la recta"),
    {"least-squares": _("mínimos cuadrados"), "group-means": _("medias de dos grupos")},
)
FIT_AGES = Numbers(
    "fit_ages",
    _("Grupos del ajuste, por su edad inicial"),
    default=lambda data: tuple(age for age in data[AGES].tolist() if 15 <= age <= 35),
    extra=True,
)
WHO = Choice(
    "asked",
    _("A quiénes se preguntó por los hijos"),
    {"all": _("a todas las mujeres"), "ever-married": _("solo a las alguna vez casadas")},
)


async def converse(ask: Ask) -> None:
    stored = "ever-married" if ask.data.has(EVER_MARRIED) else "all"
    who = await ask.choose(WHO, WHO.label, stored=stored)
    await ask_options(ask, FIT)
    if not ask.data.has(TABLE):  # so that the questions about rows offer the usual ones
        ask.data.lay_out(TABLE, FERTILE_AGES, [])
    married = [] if who == "all" else [EVER_MARRIED]
    await ask_table(ask, TABLE, [WOMEN, *married, CHILDLESS, NOT_STATED])


def asked_column(data: Data) -> Count:
    return EVER_MARRIED if data.has(EVER_MARRIED) else WOMEN


def asked(data: Data) -> Array:
    return data[asked_column(data)]


def fitted(data: Data) -> Mask:
    return np.isin(data[AGES], data[FIT_AGES])


def check(data: Data) -> Iterator[Finding]:
    if data.has(EVER_MARRIED):
        yield from check_cells(data, EVER_MARRIED)
        message = _("Hay más mujeres alguna vez casadas que mujeres.")
        exceed = data[EVER_MARRIED] > data[WOMEN]
        yield refuse(exceed, "married-exceed-women", message, at=EVER_MARRIED)
    yield no_women(data, WOMEN)
    yield no_women(data, EVER_MARRIED)
    without_children = data[CHILDLESS] + data[NOT_STATED]
    message = _("Con las mujeres sin hijos, suman más que las mujeres a las que se preguntó.")
    exceed = without_children > asked(data) * (1 + SAME)
    yield refuse(exceed, "answers-exceed-women", message, at=NOT_STATED)

    message = _("Cada edad debe ser el inicio de un grupo de la tabla, y figurar una sola vez.")
    yield refuse(fitted(data).sum() != len(data[FIT_AGES]), "no-such-group", message, at=FIT_AGES)
    message = _("Hacen falta al menos dos grupos para ajustar una recta.")
    yield refuse(fitted(data).sum() < 2, "too-few-points", message, at=FIT_AGES)
    cases = without_children[..., fitted(data)].sum(-1)
    yield few_cases(cases, _("mujeres sin hijos o sin declaración en los grupos del ajuste"))


def compute(data: Data) -> Correction:
    counts = data[WOMEN], asked(data), data[CHILDLESS], data[NOT_STATED]
    return correct(*counts, fitted(data), data[FIT])
