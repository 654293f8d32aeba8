"""Fertility from parities by duration of marriage. Manual X, chapter II, D."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.fertility import Comparison, compare_rates, interpolation
from pandem.methods.tables import lookup

NATURAL_DURATIONS = np.arange(0.0, 15.0, 5.0)
YOUNGEST_MEAN_AGE, OLDEST_MEAN_AGE = 18, 27

# A census sees only 4.5 years of the first group's exposure. Equation D.5.
_FIRST_IN_A_CENSUS = (3.137, -0.324, 0)


def compare_by_duration(women: Array, children: Array, births: Array, source: str) -> Comparison:
    """The P/G ratios of the durations 0-4, 5-9..., by the parabola that serves for ages."""
    rows = women.shape[-1]
    coefficients = interpolation(source, "B.2")[:, [0] * (rows - 1) + [-1]]
    if source == "census":
        coefficients[:, 0] = _FIRST_IN_A_CENSUS
    return compare_rates(ratio(children, women), ratio(births, women), coefficients)


@dataclass(frozen=True)
class NaturalParities:
    """`below` and `above` are the standard's at the mean age `whole_age`, and a year later."""

    parity: Array
    whole_age: Array
    below: Array
    above: Array
    expected: Array
    ratio: Array


@dataclass(frozen=True)
class NaturalRates:
    standard: Array
    marital: Array
    rate: Array
    births: Array


def natural_parities(parity: Array, earliest_age: int, mean_age: Array) -> NaturalParities:
    """The P/P* ratios of durations 0-4 to 10-14; NaN for a mean age at marriage off cuadro 37."""
    table = lookup("natural-fertility-parities", "parity", earliest_marriage_age=str(earliest_age))
    by_mean_age = table.reshape(len(NATURAL_DURATIONS), -1).T
    inside = (mean_age >= YOUNGEST_MEAN_AGE) & (mean_age <= OLDEST_MEAN_AGE)
    whole_age = np.minimum(
        np.floor(np.where(inside, mean_age, OLDEST_MEAN_AGE)), OLDEST_MEAN_AGE - 1
    )
    row = whole_age.astype(int) - YOUNGEST_MEAN_AGE
    below, above = by_mean_age[row], by_mean_age[row + 1]
    expected = below + per_row(np.where(inside, mean_age - whole_age, np.nan)) * (above - below)
    return NaturalParities(parity, whole_age, below, above, expected, ratio(parity, expected))


def natural_rates(factor: Array, ages: Array, women: Array, married: Array) -> NaturalRates:
    """Cuadro 38 at the level `factor`, with no births outside marriage. `married` is a share."""
    known, rates = lookup("natural-fertility", "age marital_rate")
    standard = rates[np.searchsorted(known, ages)]
    marital = per_row(factor) * standard
    return NaturalRates(standard, marital, marital * married, marital * married * women)
