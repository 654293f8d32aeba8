"""Roots of a function of one figure an area, for all the areas at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array

_HALVINGS = 52


def bisect(function: Callable[[Array], Array], low: ArrayLike, high: ArrayLike) -> Array:
    """Where a continuous function is 0, or NaN if it has one sign at both ends of the range.

    It is first called with `low` and `high` as they are given, and then with the shape it returns.
    """
    low, high = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    at_low, at_high = np.sign(function(low)), np.sign(function(high))
    has_root = at_low * at_high <= 0
    for _halving in range(_HALVINGS):
        middle = np.broadcast_to((low + high) / 2, has_root.shape)
        at_middle = function(middle)
        has_root = has_root & ~np.isnan(at_middle)
        is_beyond = at_middle * at_low > 0
        low, high = np.where(is_beyond, middle, low), np.where(is_beyond, high, middle)
    return np.where(has_root, (low + high) / 2, np.nan)
