"""Child mortality from the proportions dead among children ever born."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, per_row, probability, ratio
from pandem.methods.coale_demeny import Level, find_level, survivors
from pandem.methods.tables import lookup


@dataclass(frozen=True)
class ChildMortality:
    """By the mother's group. `q1` and `q2` are those of the model table at `level`.

    The coefficients are a, b and c, shape (3, ages); `model_q1` and `model_q2` are by level.
    """

    proportion_dead: Array
    multiplier: Array
    x: Array
    qx: Array
    level: Level
    years_before: Array
    q1: Array
    q2: Array
    multiplier_coefficients: Array
    time_coefficients: Array
    model_q1: Array
    model_q2: Array


@dataclass(frozen=True)
class Parities:
    women: Array
    children: Array
    mean: Array
    p1_p2: Array
    p2_p3: Array


def parity_ratios(women: Array, children: Array) -> Parities:
    """P(1)/P(2) and P(2)/P(3), from the groups 15-19, 20-24 and 25-29."""
    parity = ratio(children, women)
    p1_p2, p2_p3 = ratio(parity[..., 0], parity[..., 1]), ratio(parity[..., 1], parity[..., 2])
    return Parities(women, children, parity, p1_p2, p2_p3)


def trussell(
    ages: Array, proportion_dead: Array, p1_p2: ArrayLike, p2_p3: ArrayLike, family: str, sex: str
) -> ChildMortality:
    """Trussell's variant of Brass's method.

    Args:
        ages: the mothers' groups, any of 15 to 45 in rising order.
        proportion_dead: shape (..., ages); NaN for a group without children.

    Reference: Manual X, chapter III and cuadros 47 and 48.
    """

    def regression(table: str) -> tuple[Array, Array, Array]:
        rows = lookup(table, "age x a b c", family=family)
        x, a, b, c = rows[1:, np.searchsorted(rows[0], ages)]
        return x, np.array([a, b, c]), a + b * per_row(p1_p2) + c * per_row(p2_p3)

    x, multiplier_coefficients, multiplier = regression("child-mortality-multipliers")
    time_coefficients, years = regression("child-mortality-times")[1:]
    qx = multiplier * proportion_dead
    level = find_level(1 - qx, survivors(family, sex, x))
    l1, l2 = survivors(family, sex, [1, 2]).T
    return ChildMortality(
        proportion_dead=proportion_dead,
        multiplier=multiplier,
        x=x,
        qx=probability(qx),
        level=level,
        years_before=np.where(np.isnan(qx), np.nan, np.maximum(years, 0)),
        q1=1 - level.read(l1),
        q2=1 - level.read(l2),
        multiplier_coefficients=multiplier_coefficients,
        time_coefficients=time_coefficients,
        model_q1=1 - l1,
        model_q2=1 - l2,
    )
