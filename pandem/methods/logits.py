"""Brass's logit of a probability of surviving. Reference: Manual X, chapter I."""

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, ratio


def logit(lx: ArrayLike) -> Array:
    """Half of ln((1 - l)/l); NaN unless l is strictly between 0 and 1."""
    odds = ratio(np.subtract(1, lx), lx)
    return np.asarray(np.log(np.where(odds > 0, odds, np.nan)) / 2)


def from_logit(y: ArrayLike) -> Array:
    return np.asarray(1 / (1 + np.exp(np.multiply(2, y))))
