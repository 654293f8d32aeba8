"""Exponential growth. Rates are per person and year."""

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, positive, ratio, sum_from


def growth_rate(first: ArrayLike, second: ArrayLike, interval: ArrayLike) -> Array:
    """NaN where there is nobody at either end."""
    return ratio(np.log(positive(ratio(second, first))), interval)


def growth_over(first: Array, second: Array, interval: float) -> Array:
    """Of the population of each age and over."""
    return growth_rate(sum_from(first), sum_from(second), interval)


def doubling_time(rate: Array) -> Array:
    """Or the years that it takes to halve, if the rate is negative."""
    return np.asarray(np.log(2) / abs(rate))
