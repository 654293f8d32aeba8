"""The level at which the first census, projected, matches the second above each age.

Reference: Manual X, chapter IX, B.4.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array, Mask, following, per_row, ratio, sum_from
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.intercensal import Cohorts, model_survival
from pandem.methods.model_tables import Model


@dataclass(frozen=True)
class Ogive:
    """By the cohorts' `ages`, as far as the models go: persons of that age and over, years later.

    `projected` has the shape (..., levels, ages). `level` is NaN `below` the first level and
    `above` the last; otherwise it lies between `lower` and the next, which project `around`.
    """

    ages: Array
    observed: Array
    projected: Array
    level: Array
    below: Mask
    above: Mask
    lower: Array
    around: tuple[Array, Array]


def ogive(ages: Array, counted: Array, cohorts: Cohorts, years: int, model: Model) -> Ogive:
    """`counted` is the first census in its own groups, `ages`, which may outnumber the cohorts."""
    groups = ages[ages + years <= ABRIDGED_AGES[-1]]
    rows = min(len(groups), len(cohorts.ages))
    first = regroup(counted, ages, groups) * per_row(cohorts.adjustment)
    lx, Lx = model.functions()
    projected = sum_from(first[..., None, :] * model_survival(lx, Lx, groups, years))[..., :rows]
    return _matched(groups[:rows], sum_from(cohorts.survivors)[..., :rows], projected, 1)


def backward_ogive(forward: Ogive, cohorts: Cohorts) -> Ogive:
    """The second census is taken back instead: `observed` and `projected` are at the first.

    The ratios are those of the `forward` projection, which weights the open cohort's by its ages
    at the first census. The stationary T(x+t)/T(x) is too low in a population that grows, and
    dividing by it would add half a level or more.
    """

    def by_row(above: Array) -> Array:
        return above - following(above, 0)

    observed = sum_from(cohorts.first)[..., : len(forward.ages)]
    ratios = ratio(by_row(forward.projected), by_row(observed)[..., None, :])
    projected = sum_from(ratio(by_row(forward.observed)[..., None, :], ratios))
    return _matched(forward.ages, observed, projected, -1)


def projected_at(matched: Ogive, level: ArrayLike) -> Array:
    """Linear between whole levels, for one `level` in each area."""
    levels = 1 + np.arange(matched.projected.shape[-2])
    weights = np.maximum(1 - np.abs(per_row(level) - levels), 0)
    return np.asarray((weights[..., None] * matched.projected).sum(-2))


def _matched(ages: Array, observed: Array, projected: Array, sign: int) -> Ogive:
    """`sign` is 1 if the projections rise with the level, and -1 if they fall."""
    excess = sign * (observed[..., None, :] - projected)
    below, above = excess[..., 0, :] < 0, excess[..., -1, :] > 0
    lower = np.clip((excess >= 0).sum(-2), 1, projected.shape[-2] - 1)
    start, end = (
        np.take_along_axis(projected, index[..., None, :], axis=-2)[..., 0, :]
        for index in (lower - 1, lower)
    )
    share = ratio(sign * (observed - start), sign * (end - start))
    level = np.where(below | above, np.nan, lower + share)
    return Ogive(ages, observed, projected, level, below, above, lower * 1.0, (start, end))
