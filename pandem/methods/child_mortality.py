"""Child mortality from the proportions dead among children ever born."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods import un_tables
from pandem.methods.arrays import Array, per_row, probability, ratio
from pandem.methods.coale_demeny import SEX_RATIO_AT_BIRTH, Level, find_level, survivors
from pandem.methods.tables import lookup

Grouping = Literal["age", "duration"]

RELIABLE_X = (2, 3, 5)
_COHORT_MULTIPLIERS = "child-mortality-cohort-multipliers"
_COHORT_TIMES = "child-mortality-cohort-times"


@dataclass(frozen=True)
class ChildMortality:
    """By the mother's group. `q1`, `q2` and `q5` are those of the model table at `level`.

    The coefficients are a, b and any c and d, shape (2 to 4, groups); each `model_q` is by level.
    """

    proportion_dead: Array
    multiplier: Array
    x: Array
    qx: Array
    level: Level
    years_before: Array
    q1: Array
    q2: Array
    q5: Array
    multiplier_coefficients: Array
    time_coefficients: Array
    model_q1: Array
    model_q2: Array
    model_q5: Array


@dataclass(frozen=True)
class Parities:
    women: Array
    children: Array
    mean: Array
    p1_p2: Array
    p2_p3: Array


def parity_ratios(women: Array, children: Array) -> Parities:
    parity = ratio(children, women)
    return Parities(women, children, parity, *successive_ratios(parity))


def successive_ratios(parity: Array) -> tuple[Array, Array]:
    """P(1)/P(2) and P(2)/P(3)."""
    return ratio(parity[..., 0], parity[..., 1]), ratio(parity[..., 1], parity[..., 2])


def mean_level(result: ChildMortality) -> Array:
    """That of the reliable q(x). NaN if one lacks a level, since leaving it out would bias it."""
    levels = result.level.value[..., np.isin(result.x, RELIABLE_X)]
    return ratio(levels.sum(-1), levels.shape[-1])


def trussell(
    groups: Array,
    proportion_dead: Array,
    p1_p2: ArrayLike,
    p2_p3: ArrayLike,
    family: str,
    sex: str,
    *,
    grouping: Grouping = "age",
    sex_ratio: float = SEX_RATIO_AT_BIRTH,
) -> ChildMortality:
    """Trussell's variant of Brass's method.

    Args:
        groups: any of the mothers' ages 15 to 45, or of the durations 0 to 30, in rising order.
        proportion_dead: shape (..., groups); NaN for a group without children.

    Reference: Manual X, chapter III and cuadros 47, 48, 56 and 57.
    """
    prefix = "child-mortality" if grouping == "age" else "child-mortality-duration"
    multipliers, times = (
        _at(groups, lookup(f"{prefix}-{table}", f"{grouping} x a b c", family=family))
        for table in ("multipliers", "times")
    )
    ratios = per_row(p1_p2), per_row(p2_p3)
    model = partial(survivors, family, sex, sex_ratio=sex_ratio)
    return _estimate(proportion_dead, ratios, multipliers, times, model)


def palloni_heligman(
    ages: Array,
    proportion_dead: Array,
    p1_p2: ArrayLike,
    p2_p3: ArrayLike,
    mean_age: ArrayLike,
    family: str,
    sex: str,
) -> ChildMortality:
    """The variant for the UN's patterns. Its `level` counts the tables of `un_tables` from 1.

    Reference: Palloni and Heligman (1985).
    """
    multipliers = _at(
        ages, lookup("child-mortality-un-multipliers", "age x a b c d", family=family)
    )
    times = _at(ages, lookup("child-mortality-un-times", "age x a b c", family=family))
    predictors = per_row(p1_p2), per_row(p2_p3), per_row(mean_age)
    model = partial(un_tables.survivors, family, sex)
    return _estimate(proportion_dead, predictors, multipliers, times, model)


def cohort_groups(grouping: Grouping, interval: int) -> Array:
    """The groups of the later survey for which `true_cohorts` has coefficients."""
    return lookup(_COHORT_TIMES, "group", grouping=grouping, interval=str(interval)).flatten()


def true_cohorts(
    groups: Array,
    proportion_dead: Array,
    parity_ratio: Array,
    interval: int,
    family: str,
    sex: str,
    *,
    grouping: Grouping = "age",
    sex_ratio: float = SEX_RATIO_AT_BIRTH,
) -> ChildMortality:
    """With each cohort's `parity_ratio`: its parity `interval` years before, over its present one.

    Reference: Manual X, chapter III, section E and cuadros 70 to 77.
    """
    keys = {"grouping": grouping, "interval": str(interval)}
    multipliers = _at(groups, lookup(_COHORT_MULTIPLIERS, "group x a b", family=family, **keys))
    times = _at(groups, lookup(_COHORT_TIMES, "group x a b", **keys))
    model = partial(survivors, family, sex, sex_ratio=sex_ratio)
    return _estimate(proportion_dead, [parity_ratio], multipliers, times, model)


def _at(groups: Array, table: Array) -> Array:
    return np.asarray(table[1:, np.searchsorted(table[0], groups)])


def _estimate(
    proportion_dead: Array,
    ratios: Sequence[Array],
    multipliers: Array,
    times: Array,
    model: Callable[[ArrayLike], Array],
) -> ChildMortality:
    """`multipliers` and `times` hold x, the intercept, and a coefficient for the first ratios.

    `model` gives l(x) at some ages, by level.
    """

    def regression(table: Array) -> Array:
        terms = (slope * own for slope, own in zip(table[2:], ratios, strict=False))
        return np.asarray(sum(terms, table[1]))

    x, multiplier = multipliers[0], regression(multipliers)
    qx = multiplier * proportion_dead
    level = find_level(1 - qx, model(x))
    l1, l2, l5 = model([1, 2, 5]).T
    return ChildMortality(
        proportion_dead=proportion_dead,
        multiplier=multiplier,
        x=x,
        qx=probability(qx),
        level=level,
        years_before=np.where(np.isnan(qx), np.nan, np.maximum(regression(times), 0)),
        q1=1 - level.read(l1),
        q2=1 - level.read(l2),
        q5=1 - level.read(l5),
        multiplier_coefficients=multipliers[1:],
        time_coefficients=times[1:],
        model_q1=1 - l1,
        model_q2=1 - l2,
        model_q5=1 - l5,
    )
