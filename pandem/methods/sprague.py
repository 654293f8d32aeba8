"""Sprague's multipliers, which split five-year groups into single ages."""

import numpy as np
from numpy.typing import NDArray

from pandem.methods.arrays import Array
from pandem.methods.tables import lookup

FEWEST_GROUPS = 5


def neighbours(groups: int) -> NDArray[np.intp]:
    """The five groups that split each one, shape (groups, 5)."""
    first = np.clip(np.arange(groups) - 2, 0, groups - FEWEST_GROUPS)
    return np.asarray(first[:, None] + np.arange(FEWEST_GROUPS))


def multipliers(groups: int) -> Array:
    """Shape (groups, single ages of a group, neighbours)."""
    panels = ["first", "second", *["middle"] * (groups - 4), "next-to-last", "last"]
    return np.array(
        [lookup("sprague-multipliers", "g1 g2 g3 g4 g5", panel=panel).T for panel in panels]
    )


def split(closed_groups: Array) -> Array:
    """From shape (..., groups) to (..., 5 * groups). A single age may come out negative."""
    *areas, groups = closed_groups.shape
    around = closed_groups[..., neighbours(groups)][..., None, :]
    return np.asarray((multipliers(groups) * around).sum(-1).reshape(*areas, 5 * groups))
