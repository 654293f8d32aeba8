"""Straight lines through points that lie along the last axis."""

from typing import NamedTuple

import numpy as np

from pandem.methods.arrays import Array, Mask, per_row, ranks, ratio
from pandem.methods.averages import half_means, halves, mean_among


class Line(NamedTuple):
    """It goes through (`x`, `y`), and its slope is `rise` over `run`."""

    intercept: Array
    slope: Array
    x: Array
    y: Array
    rise: Array
    run: Array

    def at(self, x: Array) -> Array:
        return per_row(self.intercept) + per_row(self.slope) * x


def _through(x: Array, y: Array, rise: Array, run: Array) -> Line:
    slope = rise / np.where(run == 0, np.nan, run)
    return Line(y - slope * x, slope, x, y, rise, run)


def least_squares(x: Array, y: Array) -> Line:
    return least_squares_among(x, y, np.full(x.shape[-1], True))


def group_means(x: Array, y: Array, weights: Array | None = None) -> Line:
    """Joins the mean points of the two halves. An odd middle point goes into both."""
    (x1, x2), (y1, y2) = half_means(x, weights), half_means(y, weights)
    return _through(x1, y1, y2 - y1, x2 - x1)


def least_squares_among(x: Array, y: Array, chosen: Mask) -> Line:
    """Each area may choose its own points."""
    mean_x, mean_y = mean_among(x, chosen), mean_among(y, chosen)
    dx, dy = np.where(chosen, x - per_row(mean_x), 0), np.where(chosen, y - per_row(mean_y), 0)
    return _through(mean_x, mean_y, (dx * dy).sum(-1), (dx * dx).sum(-1))


def reduced_major_axis_among(x: Array, y: Array, chosen: Mask) -> Line:
    """Its slope is the ratio of the standard deviations, with the sign of the covariance."""
    of_y, of_x = least_squares_among(x, y, chosen), least_squares_among(y, x, chosen)
    return _through(of_y.x, of_y.y, np.sign(of_y.rise) * np.sqrt(of_x.run), np.sqrt(of_y.run))


def joining_means(x: Array, y: Array, first: Mask, second: Mask) -> Line:
    """Joins the mean points of two chosen groups."""
    x1, y1 = mean_among(x, first), mean_among(y, first)
    return _through(x1, y1, mean_among(y, second) - y1, mean_among(x, second) - x1)


def wald(x: Array, y: Array, chosen: Mask) -> Line:
    """Joins the mean points of the halves, taken in the order of x."""
    first, second = halves(ranks(np.where(chosen, x, np.inf)), chosen.sum(-1, keepdims=True))
    return joining_means(x, y, first, chosen & second)


def correlation(x: Array, y: Array, chosen: Mask) -> Array:
    of_y, of_x = least_squares_among(x, y, chosen), least_squares_among(y, x, chosen)
    return ratio(of_y.rise, np.sqrt(of_y.run * of_x.run))


def robust(x: Array, y: Array) -> Line:
    """Group means, with less weight on the three points at each end. Manual X, chapter V."""
    rank = np.arange(1, x.shape[-1] + 1)
    return group_means(x, y, np.minimum(np.minimum(rank, rank[::-1]) / 4, 1))


FITS = {"robust": robust, "group-means": group_means, "least-squares": least_squares}
