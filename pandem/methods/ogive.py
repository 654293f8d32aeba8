"""The level at which the first census, projected, matches the second above each age.

Reference: Manual X, chapter IX, B.4.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array, Mask, per_row, ratio, sum_from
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
    observed = sum_from(cohorts.survivors)[..., :rows]

    below, above = observed < projected[..., 0, :], observed > projected[..., -1, :]
    lower = np.clip((projected <= observed[..., None, :]).sum(-2), 1, len(lx) - 1)
    start, end = (
        np.take_along_axis(projected, index[..., None, :], axis=-2)[..., 0, :]
        for index in (lower - 1, lower)
    )
    level = np.where(below | above, np.nan, lower + ratio(observed - start, end - start))
    return Ogive(groups[:rows], observed, projected, level, below, above, lower * 1.0, (start, end))


def median_level(levels: Array) -> Array:
    """Of those that are not NaN."""
    ordered, known = np.sort(levels, axis=-1), (~np.isnan(levels)).sum(-1, keepdims=True)
    middle = np.concatenate([np.maximum(known - 1, 0) // 2, known // 2], axis=-1)
    return np.asarray(np.take_along_axis(ordered, middle, axis=-1).mean(-1))
