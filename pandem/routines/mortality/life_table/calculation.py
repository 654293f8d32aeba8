"""From the life table's fields to its method, and the data that the method cannot take."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import (
    Data,
    Finding,
    Option,
    Proportion,
    check_cells,
    refuse,
    require,
    unused,
    warn,
)
from pandem.language import _, as_typed
from pandem.methods import life_table as method
from pandem.methods.arrays import Array, ratio
from pandem.methods.coale_demeny import separation_factors
from pandem.routines.mortality.life_table.fields import (
    AGE,
    BY_FORMULA,
    CHILD_SEPARATION,
    COLUMNS,
    DEATHS,
    FACTOR,
    FAMILY,
    FROM_RATES,
    INFANT_SEPARATION,
    INPUT,
    LIMIT_AGE,
    MX,
    OPEN_GROUP,
    OPEN_PERSON_YEARS,
    PERSON_YEARS,
    POPULATION,
    QX,
    QX_1,
    QX_2,
    SEX,
    WEIGHT,
    as_printed,
    formulas,
    has_single_years,
)


def check(data: Data) -> Iterator[Finding]:
    yield from _check_options(data)
    closed = data[AGE][:-1]
    for column, under_five in COLUMNS[data[INPUT]]:
        ages = closed[(closed < 5) == under_five]
        yield from check_cells(data, column, ages)
        if isinstance(column, Proportion):
            message = _("Solo en el grupo abierto puede ser 1 la probabilidad de morir.")
            yield refuse(data.at(column, ages) == 1, "certain-death", message, at=column, ages=ages)
    if data[INPUT] in FROM_RATES:
        yield from _check_rates(data)


def _check_options(data: Data) -> Iterator[Finding]:
    source, closure, open_age = data[INPUT], data[OPEN_GROUP], data[AGE][-1]
    in_use: dict[Option, bool] = {
        FACTOR: source in FROM_RATES,
        WEIGHT: source == "two-probabilities",
        CHILD_SEPARATION: not has_single_years(data),
        OPEN_PERSON_YEARS: closure == "given",
        LIMIT_AGE: closure == "limit-age",
    }
    yield from unused(data, *(option for option, used in in_use.items() if not used))
    yield from (require(data, option) for option in (WEIGHT, OPEN_PERSON_YEARS) if in_use[option])

    no_rates = data[PERSON_YEARS] == "rates" and source not in FROM_RATES
    message = _("d(x,n)/m(x,n) necesita tasas, o población y defunciones.")
    yield refuse(no_rates, "no-rates", message, at=PERSON_YEARS)
    too_low = in_use[LIMIT_AGE] and data[LIMIT_AGE] <= open_age
    message = _("Debe ser mayor que {limit}.", limit=as_typed(open_age))
    yield refuse(too_low, "out-of-range", message, at=LIMIT_AGE)
    if closure in BY_FORMULA:
        ages = formulas(data, closure)
        message = _(
            "La fórmula de {author} es para un grupo abierto desde {ages}, y aquí es {age} y más.",
            author=OPEN_GROUP.values[closure],
            ages=", ".join(map(str, ages)),
            age=as_typed(open_age),
        )
        yield refuse(open_age not in ages, "formula-for-another-age", message, at=OPEN_GROUP)


def _check_rates(data: Data) -> Iterator[Finding]:
    used = (data[AGE] >= 5) & (data[AGE] < data[AGE][-1])
    column = MX if data[INPUT] == "rates" else DEATHS
    if column is DEATHS:
        nobody = used & (data[POPULATION] == 0)
        yield refuse(nobody, "no-people", _("No hay población en este grupo."), at=POPULATION)
    rates = _rates(data)
    message = _("Con esta tasa no sobrevive nadie. Las tasas van por persona, no por mil.")
    yield refuse(used & (method.reed_merrell(rates) >= 1), "certain-death", message, at=column)
    message = _("Una tasa de más de una muerte por persona y año no es verosímil.")
    yield warn(used & (rates > 1), "implausible-rate", message, at=column)


def _rates(data: Data) -> Array:
    observed = data[MX] if data[INPUT] == "rates" else ratio(data[DEATHS], data[POPULATION])
    return data[FACTOR] * observed


def _probabilities(data: Data) -> Array:
    if data[INPUT] == "two-probabilities":
        return data[WEIGHT] * data[QX_1] + (1 - data[WEIGHT]) * data[QX_2]
    if data[INPUT] in FROM_RATES:
        return np.where(data[AGE] < 5, data[QX], method.reed_merrell(_rates(data)))
    return data[QX]


def _closure(data: Data) -> method.Closure:
    open_age = data[AGE][-1]
    if data[OPEN_GROUP] == "given":
        return method.close_with(data[OPEN_PERSON_YEARS])
    if data[OPEN_GROUP] == "limit-age":
        return method.close_at_age(open_age, data[LIMIT_AGE])
    return method.close_by_formula(*formulas(data, data[OPEN_GROUP])[int(open_age)])


def compute(data: Data) -> method.LifeTable:
    qx = _probabilities(data)
    infant, child = separation_factors(
        qx[..., 0], data[FAMILY], data[SEX], as_printed_in_1986=as_printed(data)
    )
    return method.life_table(
        data[AGE],
        qx,
        data[INFANT_SEPARATION] if data.has(INFANT_SEPARATION) else infant,
        data[CHILD_SEPARATION] if data.has(CHILD_SEPARATION) else child,
        _closure(data),
        _rates(data) if data[PERSON_YEARS] == "rates" else None,
    )
