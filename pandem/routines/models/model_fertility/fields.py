"""The fertility models' fields, their questions, and what they take from other routines."""

from typing import Any

import numpy as np

from pandem.forms import (
    ANY_BIRTHS,
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    FixedAges,
    Flag,
    Number,
    Numbers,
    Option,
    Origin,
    Table,
    Taken,
)
from pandem.language import _
from pandem.methods.arrays import Array, Mask, ratio
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.fertility_models import INNER_BOUNDS, POLYNOMIAL_MEAN
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.models import first_marriages
from pandem.routines.offers import FertilityRates, MeanAgeAtChildbearing, marriage_feed

AGE = FixedAges(FERTILE_AGES)
MARITAL_RATE = Figure(
    "marital_rate",
    _("Tasa de fecundidad marital"),
    optional=True,
    origin=ANY_BIRTHS,
    heads=r"(?=.*\b(tasa|taxa|rate))(?=.*\b(marital|conyugal|matrimonial))",
)
RATE = Figure(
    "fertility_rate",
    _("Tasa de fecundidad"),
    optional=True,
    origin=ANY_BIRTHS,
    heads=r"^(?!.*\b(marital|conyugal|matrimonial))(?=.*\b(tasa|taxa|rate))(?=.*\bfe(c|rt))|^(asfr|rates?|tasas?)$",
)
BIRTHS = Count("births", _("Hijos nacidos"), optional=True, origin=ANY_BIRTHS)
MARRIED = Count(
    "married",
    _("Mujeres en unión"),
    optional=True,
    origin=Origin.MARITAL_STATUS,
    heads=r"^(mujeres )?(casadas|unidas)|^(currently )?married( women)?$",
)
WOMEN = Count("women", _("Mujeres"), optional=True)
TABLE = Table("fertility", [AGE], [MARITAL_RATE, RATE, MARRIED, WOMEN, BIRTHS], optional=True)


def is_marital(data: Data) -> bool:
    return data[MODEL] == "coale-trussell"


def _is_set(data: Data, model: str) -> bool:
    """That model, from its parameters."""
    return data[MODEL] == model and not data.has(TABLE)


def has_line(data: Data) -> bool:
    by_least_squares = (
        data[FIT] == "least-squares" if is_marital(data) else data[MODEL] == "gompertz"
    )
    return data.has(TABLE) and by_least_squares


def is_of_all_women(data: Data) -> bool:
    """The table has columns for all women, and none for the married."""
    return (data.has(RATE) or data.has(WOMEN)) and not (data.has(MARITAL_RATE) or data.has(MARRIED))


MODEL = Choice(
    "model",
    _("Modelo"),
    {
        "coale-trussell": _("Coale y Trussell"),
        "gompertz": _("Gompertz relacional"),
        "polynomial": _("polinomio de Brass"),
    },
    imported=lambda data: "gompertz" if is_of_all_women(data) else None,
)
LEVEL = Number(
    "marital_level",
    _("Nivel de la fecundidad marital, M"),
    default=1,
    above=0,
    applies=lambda data: _is_set(data, "coale-trussell"),
)
CONTROL = Number(
    "control",
    _("Grado de control, m"),
    optional=True,
    applies=lambda data: _is_set(data, "coale-trussell"),
)
ALPHA = Number("alpha", _("Alfa"), default=0, applies=lambda data: _is_set(data, "gompertz"))
BETA = Number("beta", _("Beta"), default=1, above=0, applies=lambda data: _is_set(data, "gompertz"))
START = Number(
    "start_age",
    _("Edad en que empieza la fecundidad, s"),
    least=10,
    most=20,
    optional=True,
    applies=lambda data: _is_set(data, "polynomial"),
)
FIT = Choice(
    "fit",
    _("Ajuste"),
    {"least-squares": _("mínimos cuadrados"), "simple": _("sencillo, con M del grupo 20-24")},
    applies=lambda data: is_marital(data) and data.has(TABLE),
)
FIT_AGES = Numbers(
    "fit_ages",
    _("Edades del ajuste"),
    default=(20.0, 25.0, 30.0, 35.0, 40.0),
    extra=True,
    applies=has_line,
)
SOURCE = Choice(
    "births_source",
    _("Origen de los nacimientos"),
    {"registers": _("según registro"), "census": _("según censo")},
    applies=lambda data: not is_marital(data) and data.has(TABLE),
)
TOTAL = Number(
    "total_fertility",
    _("Fecundidad total"),
    above=0,
    optional=True,
    applies=lambda data: not is_marital(data),
)
PARAMETERS = [LEVEL, CONTROL, ALPHA, BETA, START]
OPTIONS: list[Option] = [MODEL, *PARAMETERS, FIT, FIT_AGES, SOURCE, TOTAL, *first_marriages.OPTIONS]


def rate_columns(data: Data) -> tuple[Figure, Figure]:
    """The model's rate, and the women by whom births are divided if it is not given."""
    return (MARITAL_RATE, MARRIED) if is_marital(data) else (RATE, WOMEN)


def main_column(data: Data) -> Figure:
    rate, _women = rate_columns(data)
    return rate if data.has(rate) else BIRTHS


def observed_rates(data: Data) -> Array:
    rate, women = rate_columns(data)
    return data[rate] if data.has(rate) else ratio(data[BIRTHS], data[women])


def point_ages(data: Data) -> Array:
    return FERTILE_AGES if is_marital(data) else INNER_BOUNDS


def fitted(data: Data) -> Mask:
    """Which of `point_ages` the fit goes by."""
    return np.isin(point_ages(data), data[FIT_AGES] if has_line(data) else INNER_BOUNDS)


async def converse(ask: Ask) -> None:
    data = ask.data
    await ask_options(ask, MODEL)
    inputs = {
        "none": _("ninguno: se dan los parámetros"),
        "rates": _("tasas por edad"),
        "counts": _("nacimientos y mujeres"),
    }
    stored = "rates" if data.has(RATE) or data.has(MARITAL_RATE) else "counts"
    which = Choice("fertility_input", _("Datos de fecundidad"), inputs)
    kind = await ask.choose(which, which.label, stored=stored if data.has(TABLE) else "none")
    rate, women = rate_columns(data)
    columns = [rate] if kind == "rates" else [women, BIRTHS]
    if kind == "none":
        data.put_aside(TABLE)
    else:
        data.lay_out(TABLE, FERTILE_AGES, columns, only=True)
    for parameter in PARAMETERS:
        if parameter.applies(data):
            await ask_number(ask, parameter)
        else:
            ask.forget(parameter)
    await ask_options(ask, FIT, SOURCE, TOTAL)
    if not has_line(data):
        ask.forget(FIT_AGES)
    which_women = Flag("with_nuptiality", _("¿Añadir la nupcialidad, para todas las mujeres?"))
    with_nuptiality = is_marital(data) and await ask.choose(
        which_women, which_women.label, stored=first_marriages.is_given(data)
    )
    if kind != "none":
        await ask_table(ask, TABLE, columns)
    if with_nuptiality:
        await first_marriages.converse(ask)
    else:
        ask.forget(*first_marriages.OPTIONS)
        data.put_aside(first_marriages.TABLE)


def _take_rates(data: Data, offer: FertilityRates) -> Taken | None:
    return None if is_marital(data) else {AGE: FERTILE_AGES, RATE: offer.rates, SOURCE: "registers"}


def _take_start(data: Data, offer: MeanAgeAtChildbearing) -> Taken | None:
    start = offer.years - POLYNOMIAL_MEAN
    return None if offer.of_births or START.fault(start) else {START: start}


FEEDS: list[Feed[Any]] = [
    marriage_feed(first_marriages.MEAN_AGE, "female"),
    Feed(FertilityRates, [RATE], _take_rates),
    Feed(FertilityRates, [TOTAL], lambda data, offer: {TOTAL: 5 * offer.rates.sum()}),
    Feed(MeanAgeAtChildbearing, [START], _take_start),
]
