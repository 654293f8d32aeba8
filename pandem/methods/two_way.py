"""Iterative proportional fitting of a table by area, sex and age to its two margins.

A table that is not by sex, or not by age, has that axis with one place.
Reference: PRODEM manual, chapter IX ("tabla cuadrada").
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, Mask

MOST_ROUNDS = 1000
TOLERANCE = 1e-9


@dataclass(frozen=True)
class TwoWay:
    """Each cell is the base's times a factor of its area and one of its sex and age.

    All have the year after the leading axes. `scale` (sex) brought the areas' totals to the
    parent's, and gave `totals` (sex, area); these and `area_factor` are the same for both sexes
    in a year whose totals are not by sex.
    """

    scale: Array
    totals: Array
    area_factor: Array
    group_factor: Array
    persons: Array
    rounds: Array
    converged: Mask


def _factor(wanted: Array, found: Array) -> Array:
    """1 where there is nothing to prorate."""
    return np.where(found == 0, 1, wanted / np.where(found == 0, 1, found))


def _misses(found: Array, wanted: Array) -> Mask:
    return np.asarray(~(np.abs(found - wanted) <= TOLERANCE * wanted))


def fit(base: Array, parent: Array, totals: Array, by_sex: Mask) -> TwoWay:
    """`persons` has the shape (..., year, area, sex, age).

    Args:
        base: shape (..., area, sex, age).
        parent: shape (..., year, sex, age).
        totals: shape (..., year, sex, area). Only their sum counts in a year that is not `by_sex`.
    """

    def pooled(values: Array) -> Array:
        return np.where(by_sex[..., None, None], values, values.sum(-2, keepdims=True))

    # Only the factors are iterated, so that a round is two products of matrices.
    cells = np.ascontiguousarray(base.swapaxes(-3, -2))[..., None, :, :, :]
    totals = pooled(totals)
    scale = _factor(pooled(parent.sum(-1, keepdims=True)), totals.sum(-1, keepdims=True))
    totals = totals * scale
    of_area, of_group = np.ones(totals.shape), np.ones(parent.shape)
    rounds = np.zeros(parent.shape[:-2])
    converged: Mask = np.zeros(rounds.shape, dtype=bool)
    by_area = pooled((cells @ of_group[..., None])[..., 0])
    for _round in range(MOST_ROUNDS):
        # A year that is done stays as it is, so that its result does not depend on the others.
        is_open = ~converged & np.isfinite(by_area).all((-2, -1))
        if not is_open.any():
            break
        rounds += is_open
        of_area = np.where(is_open[..., None, None], _factor(totals, by_area), of_area)
        by_group = (of_area[..., None, :] @ cells)[..., 0, :]
        of_group = np.where(is_open[..., None, None], _factor(parent, by_group), of_group)
        by_area = pooled((cells @ of_group[..., None])[..., 0])
        converged = np.logical_not(
            _misses(of_area * by_area, totals).any((-2, -1))
            | _misses(of_group * by_group, parent).any((-2, -1))
        )
    persons = (cells * of_area[..., None] * of_group[..., None, :]).swapaxes(-3, -2)
    return TwoWay(scale[..., 0], totals, of_area, of_group, persons, rounds, converged)
