"""Coale and McNeil's parameters, given or found from a table, as two routines take them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Finding,
    Groups,
    Number,
    Option,
    Table,
    refuse,
    warn,
)
from pandem.language import Label, _
from pandem.methods.arrays import Array
from pandem.methods.coale_mcneil import GROUP_AGES, STANDARD_MEAN, Nuptiality, scale_for, schedule
from pandem.methods.nuptiality import FirstMarriage, hajnal
from pandem.report import Step, Term, Value
from pandem.routines.annexes import hajnal as mean_age
from pandem.routines.annexes.marital_status import INPUTS, POPULATION, PROPORTION, SINGLE, Status
from pandem.routines.asking import ask_number, ask_table

STATUS = Status(PROPORTION, POPULATION, SINGLE)
AGE = Groups(GROUP_AGES, start_by=15, reach=50)
TABLE = Table("marital_status", [AGE], [PROPORTION, POPULATION, SINGLE], optional=True)


def is_given(data: Data) -> bool:
    return data.has(TABLE) or data.has(MEAN_AGE) or data.has(SCALE)


EARLIEST = Number(
    "earliest_marriage_age",
    _("Edad en que empiezan las uniones, a0"),
    default=13.5,
    least=8,
    most=25,
    applies=is_given,
)
MEAN_AGE = Number(
    "mean_age_at_marriage", _("Edad media a la primera unión"), above=0, most=50, optional=True
)
SCALE = Number("scale", _("Escala, gamma"), above=0, most=5, optional=True)
EVER_MARRYING = Number(
    "ever_marrying", _("Proporción que llega a casarse, theta"), above=0, most=1, optional=True
)
OPTIONS: list[Option] = [EARLIEST, MEAN_AGE, SCALE, EVER_MARRYING]

_POOR_FIT = 0.15


class Fitted(NamedTuple):
    """`observed` is the proportion ever married at `GROUP_AGES`, NaN where the table has none.

    `marriage` is Hajnal's, if the scale came from it.
    """

    model: Nuptiality
    observed: Array
    marriage: FirstMarriage | None

    @property
    def departure(self) -> Array:
        return np.abs(self.model.by_group - self.observed)

    @property
    def largest_departure(self) -> Array:
        return np.asarray(np.fmax.reduce(self.departure, axis=-1))


async def converse(ask: Ask) -> None:
    data = ask.data
    inputs = {"none": _("ninguno: se dan los parámetros"), **INPUTS}
    which = Choice("status_input", _("Datos del estado civil"), inputs)
    stored = STATUS.input(data) if data.has(TABLE) else "none"
    kind = await ask.choose(which, which.label, stored=stored)

    paces: dict[str, Label] = {} if kind == "none" else {"table": _("el que da la tabla")}
    paces |= {option.key: option.label for option in (MEAN_AGE, SCALE)}
    which = Choice("pace", _("Ritmo de las uniones"), paces)
    stored = next((own.key for own in (MEAN_AGE, SCALE) if data.has(own)), next(iter(paces)))
    pace = await ask.choose(which, which.label, stored=stored)
    for option in MEAN_AGE, SCALE:
        if option.key == pace:
            await ask_number(ask, option)
        else:
            ask.forget(option)
    await ask_number(ask, EARLIEST)
    prompt = _("{label} (en blanco, la de 50-54):")
    if kind == "none":
        prompt = _("{label} (en blanco, 1):")
    await ask.number(EVER_MARRYING, prompt.fill(label=EVER_MARRYING.label), optional=True)
    if kind == "none":
        data.put_aside(TABLE)
    else:
        await ask_table(ask, TABLE, STATUS.columns(kind))


def check(data: Data) -> Iterator[Finding]:
    message = _("Falta este dato, o la escala, o una tabla con las proporciones solteras.")
    yield refuse(not is_given(data), "missing-option", message, at=MEAN_AGE)
    message = _("Dé la edad media o la escala, pero no las dos: una sale de la otra.")
    yield refuse(data.has(MEAN_AGE) and data.has(SCALE), "mean-age-and-scale", message, at=SCALE)
    message = _("Debe ser mayor que la edad en que empiezan las uniones.")
    yield refuse(data[MEAN_AGE] <= data[EARLIEST], "mean-age-too-low", message, at=MEAN_AGE)
    if data.has(TABLE):
        yield from STATUS.check(data, data[AGE])


def compute(data: Data) -> Fitted:
    observed, marriage = np.full(len(GROUP_AGES), np.nan), None
    years, theta = np.asarray(data[MEAN_AGE]), np.asarray(1.0)
    if data.has(TABLE):
        single = STATUS.proportions(data)
        absent = np.full((*data.areas, len(GROUP_AGES) - len(data[AGE])), np.nan)
        observed = np.concatenate([absent, 1 - single], axis=-1)
        theta = observed[..., -1]
        if not data.has(MEAN_AGE) and not data.has(SCALE):
            marriage = hajnal(single, data[AGE][0])
            years = marriage.mean_age
    scale = data[SCALE] if data.has(SCALE) else scale_for(years, data[EARLIEST])
    model = schedule(
        data[EARLIEST], scale, data[EVER_MARRYING] if data.has(EVER_MARRYING) else theta
    )
    return Fitted(model, observed, marriage)


def doubts(data: Data, fitted: Fitted) -> Iterator[Finding]:
    model, column = fitted.model, STATUS.main(data)
    if fitted.marriage:
        yield from mean_age.check_marriage(fitted.marriage, data[AGE], column)
        message = _("Debe ser menor que la edad media que da la tabla, {age:.2f}.")
        yield refuse(model.scale <= 0, "mean-age-too-low", message, at=EARLIEST, age=model.mean_age)
    yield mean_age.warn_if_implausible(model.mean_age)
    if not data.has(TABLE):
        return
    message = _("Nadie de 50-54 años se ha casado, y así no hay proporción que llegue a casarse.")
    yield refuse(model.ever_marrying == 0, "nobody-married", message, at=column)
    yield mean_age.warn_if_rising(STATUS.proportions(data), data[AGE], column)
    message = _(
        "El modelo se aparta de los datos en más de {most}: no los describe.", most=_POOR_FIT
    )
    yield warn(fitted.departure > _POOR_FIT, "poor-fit", message, at=column, ages=GROUP_AGES)


def values(model: Nuptiality) -> Iterator[Value]:
    for option, value, decimals in [
        (EARLIEST, np.asarray(model.earliest), 2),
        (SCALE, model.scale, 4),
        (EVER_MARRYING, model.ever_marrying, 4),
        (MEAN_AGE, model.mean_age, 2),
    ]:
        yield Value(option.key, _("{label} =", label=option.label), value, decimals)


def steps(data: Data, fitted: Fitted, groups: int) -> Iterator[Step]:
    """Up to the proportion ever married in the first `groups` of `GROUP_AGES`."""
    model = fitted.model
    yield from _parameters(data, fitted)
    text = _("Años de la población estándar que equivalen a la edad x, en que empieza el grupo.")
    earliest, scale = Term(model.earliest, 2), Term(model.scale[..., None])
    starts = slice(0, 5 * groups, 5)
    years, standard = Term(model.standard_years[..., starts], 3), Term(model.standard[..., starts])
    terms = {"x": Term(GROUP_AGES[:groups], 0), "a0": earliest, "gamma": scale}
    yield Step(None, text, "z", "({x} - {a0}) / {gamma}", terms, years)
    text = _(
        "Proporción ya casada a esa edad. Gs(z) es la del estándar: su curva de primeras uniones, "
        "integrada de 0 a z."
    )
    terms = {"theta": Term(model.ever_marrying[..., None]), "Gs(z)": standard}
    married = Term(model.ever_married[..., starts])
    yield Step("ever_married", text, "G(x)", "{theta} * {Gs(z)}", terms, married)
    terms = {f"G(x+{n}.5)": Term(model.at_mid_years[..., :groups, n]) for n in range(5)}
    formula = f"({' + '.join(f'{{{name}}}' for name in terms)}) / 5"
    text = _("La del grupo: el promedio de las que hay a la mitad de sus cinco edades.")
    by_group = Term(model.by_group[..., :groups])
    yield Step("proportion_ever_married", text, "G(i)", formula, terms, by_group)


def _parameters(data: Data, fitted: Fitted) -> Iterator[Step]:
    model = fitted.model
    earliest, scale, years = Term(model.earliest, 2), Term(model.scale), Term(model.mean_age, 3)
    if fitted.marriage:
        yield from mean_age.steps(fitted.marriage, data[AGE], "average")
    if data.has(SCALE):
        text = _("Edad media: en el estándar, las uniones tardan {mean} años.", mean=STANDARD_MEAN)
        formula, terms = f"{{a0}} + {STANDARD_MEAN} * {{gamma}}", {"a0": earliest, "gamma": scale}
        yield Step(MEAN_AGE.key, text, "SMAM", formula, terms, years, once=True)
    else:
        text = _("Escala: en el estándar, las uniones tardan {mean} años.", mean=STANDARD_MEAN)
        formula, terms = f"({{SMAM}} - {{a0}}) / {STANDARD_MEAN}", {"SMAM": years, "a0": earliest}
        yield Step(SCALE.key, text, "gamma", formula, terms, scale, once=True)
    if data.has(TABLE) and not data.has(EVER_MARRYING):
        text = _("Proporción que llega a casarse: la que ya lo ha hecho a los 50-54 años.")
        terms, theta = {"U(50)": Term(1 - model.ever_marrying)}, Term(model.ever_marrying)
        yield Step(EVER_MARRYING.key, text, "theta", "1 - {U(50)}", terms, theta, once=True)
