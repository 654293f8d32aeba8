"""The array operations that several methods share."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Array:
    """The quotient, or NaN where the denominator is not positive."""
    positive = np.greater(denominator, 0)
    quotient: Array = np.divide(numerator, np.where(positive, denominator, np.nan))
    return quotient


def per_row(per_area: ArrayLike) -> Array:
    """One figure an area, with an axis added so that it broadcasts against ages."""
    return np.asarray(per_area, dtype=float)[..., np.newaxis]


def sum_from(values: Array) -> Array:
    """The sum of each row and all those after it."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def previous(values: Array, first: float = np.nan) -> Array:
    """Each row's predecessor, with `first` for the row that has none."""
    return np.concatenate([np.full_like(values[..., :1], first), values[..., :-1]], axis=-1)


def following(values: Array, last: float = np.nan) -> Array:
    """Each row's successor, with `last` for the row that has none."""
    return np.concatenate([values[..., 1:], np.full_like(values[..., :1], last)], axis=-1)


def interpolate(x: Array | float, known_x: Array, known_y: Array) -> Array:
    """Linear interpolation that prolongs the two end segments. `known_y` may have areas' axes."""
    segment = np.clip(np.searchsorted(known_x, x) - 1, 0, len(known_x) - 2)
    slope = np.diff(known_y) / np.diff(known_x)
    result: Array = known_y[..., segment] + slope[..., segment] * (x - known_x[segment])
    return result


def probability(values: Array) -> Array:
    """The values, or NaN where they cannot be a probability."""
    return np.where((values >= 0) & (values <= 1), values, np.nan)


def known_median(values: Array) -> Array:
    """The median of the rows that are not NaN, or NaN if there are none."""
    ordered, known = np.sort(values), (~np.isnan(values)).sum(-1, keepdims=True)
    middle = np.concatenate([(known - 1) // 2, known // 2], axis=-1)
    return np.asarray(np.take_along_axis(ordered, middle, axis=-1).mean(-1))
