"""Means, medians and halves along the last axis."""

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, Mask, ratio


def mean_among(values: Array, chosen: Mask) -> Array:
    """NaN where none is chosen. The others may be NaN."""
    return ratio(np.where(chosen, values, 0).sum(-1), chosen.sum(-1))


def known_median(values: Array) -> Array:
    """The median of the rows that are not NaN, or NaN if there are none."""
    ordered, known = np.sort(values), (~np.isnan(values)).sum(-1, keepdims=True)
    middle = np.concatenate([(known - 1) // 2, known // 2], axis=-1)
    return np.asarray(np.take_along_axis(ordered, middle, axis=-1).mean(-1))


def known_mean(values: Array) -> Array:
    """The mean of the rows that are not NaN, or NaN if there are none."""
    return mean_among(values, ~np.isnan(values))


def halves(rank: ArrayLike, count: ArrayLike) -> tuple[Mask, Mask]:
    """The first and the second half of `count` points, ranked from 0. An odd one goes in both."""
    return np.less(rank, np.add(count, 1) // 2), np.greater_equal(rank, np.floor_divide(count, 2))


def half_means(values: Array, weights: Array | None = None) -> tuple[Array, Array]:
    count = values.shape[-1]
    weight = np.ones(count) if weights is None else weights
    first, second = (
        ratio((values * weight)[..., half].sum(-1), weight[half].sum())
        for half in halves(np.arange(count), count)
    )
    return first, second
