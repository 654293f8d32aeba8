"""The array operations that several methods share."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Rows = NDArray[np.intp]


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Array:
    """The quotient, or NaN where the denominator is not positive."""
    divides = np.greater(denominator, 0)
    quotient: Array = np.divide(numerator, np.where(divides, denominator, np.nan))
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


def probability(values: Array) -> Array:
    """The values, or NaN where they cannot be a probability."""
    return np.where((values >= 0) & (values <= 1), values, np.nan)


def at_row(values: Array, row: ArrayLike) -> Array:
    """Each area's figure in its own row."""
    return np.take_along_axis(values, np.asarray(row)[..., np.newaxis], -1)[..., 0]


def row_of_largest(values: Array, among: Mask) -> Rows:
    """Row 0 for an area that has none `among` which to choose."""
    return np.asarray(np.where(among, values, -np.inf).argmax(-1))


def ranks(values: Array) -> Rows:
    """Each row's place, from 0, in rising order. Equal ones keep their order, and NaN go last."""
    return values.argsort(-1, kind="stable").argsort(-1)


def positive(values: Array) -> Array:
    """The values, or NaN where they have no logarithm."""
    return np.where(values > 0, values, np.nan)
