"""The data and options from which no life table can be built."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import (
    Data,
    Finding,
    Proportion,
    check_cells,
    few_cases,
    refuse,
    require,
    unused,
    warn,
)
from pandem.language import _, as_typed
from pandem.routines.mortality.life_table.calculation import probabilities, rates, rows_from_rates
from pandem.routines.mortality.life_table.fields import (
    AGE,
    BY_FORMULA,
    CHILD_SEPARATION,
    COLUMNS,
    DEATHS,
    FACTOR,
    FROM_RATES,
    INPUT,
    LIMIT_AGE,
    OPEN_GROUP,
    OPEN_PERSON_YEARS,
    PERSON_YEARS,
    POPULATION,
    QX,
    WEIGHT,
    formulas,
    rate_columns,
)


def check(data: Data) -> Iterator[Finding]:
    yield from _check_options(data)
    closed = data[AGE][:-1]
    from_rates = data[INPUT] in FROM_RATES
    for column, under_five in COLUMNS[data[INPUT]]:
        if column is QX and from_rates and not data.has(QX):
            continue
        ages = closed[(closed < 5) == under_five]
        yield from check_cells(data, column, ages, may_be_empty=from_rates and under_five)
        if isinstance(column, Proportion):
            message = _("Solo en el grupo abierto puede ser 1 la probabilidad de morir.")
            yield refuse(data.at(column, ages) == 1, "certain-death", message, at=column, ages=ages)
    if from_rates:
        yield from _check_under_five(data)
        yield from _check_rates(data)
    if data[OPEN_GROUP] == "rate":
        yield from _check_open_rate(data)


def _check_options(data: Data) -> Iterator[Finding]:
    source, closure, open_age = data[INPUT], data[OPEN_GROUP], data[AGE][-1]
    conditional = FACTOR, WEIGHT, CHILD_SEPARATION, OPEN_PERSON_YEARS, LIMIT_AGE
    yield from unused(data, *(option for option in conditional if not option.applies(data)))
    needed = (option for option in (WEIGHT, OPEN_PERSON_YEARS) if option.applies(data))
    yield from (require(data, option) for option in needed)

    no_rates = data[PERSON_YEARS] == "rates" and source not in FROM_RATES
    message = _("d(x,n)/m(x,n) necesita tasas, o población y defunciones.")
    yield refuse(no_rates, "no-rates", message, at=PERSON_YEARS)
    too_low = LIMIT_AGE.applies(data) and data[LIMIT_AGE] <= open_age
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


def _check_under_five(data: Data) -> Iterator[Finding]:
    """Each row has its probability, or else what gives its rate."""
    converted = rows_from_rates(data) & (data[AGE] < 5)
    for column in filter(data.has, rate_columns(data)):
        empty = converted & np.isnan(data[column])
        yield refuse(empty, "empty-cell", _("Falta la cifra."), at=QX if data.has(QX) else column)
        negative = converted & (data[column] < 0)
        yield refuse(negative, "negative", _("La cifra no puede ser negativa."), at=column)


def _check_rates(data: Data) -> Iterator[Finding]:
    used, column = rows_from_rates(data), rate_columns(data)[-1]
    if column is DEATHS:
        nobody = used & (data[POPULATION] == 0)
        yield refuse(nobody, "no-people", _("No hay población en este grupo."), at=POPULATION)
        yield few_cases(np.nansum(data[DEATHS], axis=-1), _("defunciones"))
    message = _("Con esta tasa no sobrevive nadie. Las tasas van por persona, no por mil.")
    yield refuse(used & (probabilities(data) >= 1), "certain-death", message, at=column)
    message = _("Una tasa de más de una muerte por persona y año no es verosímil.")
    yield warn(used & (rates(data) > 1), "implausible-rate", message, at=column)


def _check_open_rate(data: Data) -> Iterator[Finding]:
    columns, is_open = rate_columns(data), data[AGE] == data[AGE][-1]
    if not all(map(data.has, columns)):
        message = _("l(x)/m(x+) necesita la tasa del grupo abierto, o su población y defunciones.")
        yield refuse(True, "no-rates", message, at=OPEN_GROUP)
        return
    message = _(
        "Con cero en el grupo abierto, l(x)/m(x+) no se puede calcular. Ábralo a una edad menor, "
        "o elija otro cálculo de L(x+)."
    )
    for column in columns:
        yield from check_cells(data, column, data[AGE][-1:])
        yield refuse(is_open & (data[column] == 0), "no-open-rate", message, at=column)
