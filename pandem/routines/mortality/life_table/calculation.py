"""From the life table's fields to its method."""

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data
from pandem.methods import life_table as method
from pandem.methods.abridged import widths_of
from pandem.methods.arrays import Array, Mask, ratio
from pandem.methods.coale_demeny import separation_factors
from pandem.routines.mortality.life_table.fields import (
    AGE,
    CHILD_SEPARATION,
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
    WEIGHT,
    as_printed,
    formulas,
    rate_columns,
)
from pandem.routines.options import SEX


def rates(data: Data) -> Array:
    """The factor is a correction of adults' deaths, and leaves those under five alone."""
    observed = data[MX] if MX in rate_columns(data) else ratio(data[DEATHS], data[POPULATION])
    factor = data[FACTOR] if FACTOR.applies(data) else 1
    return np.where(data[AGE] >= 5, factor, 1) * observed


def rows_from_rates(data: Data) -> Mask:
    """The closed rows whose probability is not given, when the input is rates or counts."""
    return np.asarray(((data[AGE] >= 5) | np.isnan(data[QX])) & (data[AGE] < data[AGE][-1]))


def probabilities(data: Data) -> Array:
    if data[INPUT] == "two-probabilities":
        return data[WEIGHT] * data[QX_1] + (1 - data[WEIGHT]) * data[QX_2]
    if data[INPUT] not in FROM_RATES:
        return data[QX]
    ages, mx, given = data[AGE], rates(data), data[QX]
    q0 = method.infant_probability(mx[..., 0], lambda q0: _separation(data, q0)[0])
    q0 = np.where(np.isnan(given[..., 0]), q0, given[..., 0])
    lived = method.years_lived_by_the_dead(ages, *_separation(data, q0))
    young = method.probability_from_rate(mx, widths_of(ages), lived)
    converted = np.where(ages < 5, young, method.reed_merrell(mx))
    return np.where(rows_from_rates(data), converted, given)


def _separation(data: Data, q0: Array) -> tuple[ArrayLike, ArrayLike]:
    infant, child = separation_factors(
        q0, data[FAMILY], data[SEX], as_printed_in_1986=as_printed(data)
    )
    return (
        data[INFANT_SEPARATION] if data.has(INFANT_SEPARATION) else infant,
        data[CHILD_SEPARATION] if data.has(CHILD_SEPARATION) else child,
    )


def _closure(data: Data) -> method.Closure:
    open_age = data[AGE][-1]
    if data[OPEN_GROUP] == "rate":
        return method.close_by_rate(rates(data)[..., -1])
    if data[OPEN_GROUP] == "given":
        return method.close_with(data[OPEN_PERSON_YEARS])
    if data[OPEN_GROUP] == "limit-age":
        return method.close_at_age(open_age, data[LIMIT_AGE])
    return method.close_by_formula(*formulas(data, data[OPEN_GROUP])[int(open_age)])


def compute(data: Data) -> method.LifeTable:
    qx = probabilities(data)
    return method.life_table(
        data[AGE],
        qx,
        *_separation(data, qx[..., 0]),
        _closure(data),
        rates(data) if data[PERSON_YEARS] == "rates" else None,
    )
