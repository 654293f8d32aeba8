"""Whole numbers that add up to their rounded total."""

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, per_row, ranks


def largest_remainders(values: Array, total: ArrayLike | None = None) -> Array:
    """Each figure of the last axis goes down or up, those with the largest fractions up.

    `total` is their sum, rounded either way; to the nearest if it is not given.
    """
    floors = np.floor(values)
    wanted = np.floor(values.sum(-1) + 0.5) if total is None else total
    rank = ranks(floors - values)
    return np.asarray(floors + (rank < per_row(wanted - floors.sum(-1))))


def nested_remainders(values: Array, depth: int) -> Array:
    """The same over the last `depth` axes, such as area, sex and age: every subtotal adds up."""
    totals = nested_remainders(values.sum(-1), depth - 1) if depth > 1 else None
    return largest_remainders(values, totals)
