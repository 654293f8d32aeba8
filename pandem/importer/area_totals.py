"""Areas of a long table that are sums of others, and would count everybody twice."""

import math

import numpy as np

from pandem.forms.tables import Array
from pandem.importer.sheet import Indices


def differs_from_sum(total: Array, parts: Array) -> bool:
    """By more than rounding would. `parts` has a row for each area."""
    rounding = math.sqrt(len(parts)) + 1e-9 * abs(total)
    return bool((abs(total - parts.sum(axis=0)) > rounding).any())


def subtotals(areas: Array) -> Indices:
    """The rows that are, in every column, the sum of two or more just below or just above."""
    areas = np.nan_to_num(areas)
    if areas.shape[1] < 2 or (areas < 0).any():
        return np.zeros(0, np.intp)
    return np.flatnonzero(_sums_the_next(areas) | _sums_the_next(areas[::-1])[::-1])


def _sums_the_next(areas: Array) -> np.ndarray:
    running = np.cumsum(areas, axis=0)
    sizes, rows = areas.sum(axis=1), np.arange(len(areas))
    reach = running.sum(axis=1)
    last = np.searchsorted(reach, reach + sizes - 0.25).clip(max=len(areas) - 1)
    return np.asarray((last > rows + 1) & (abs(running[last] - running - areas) < 0.25).all(axis=1))
