"""Straight lines through points that lie along the last axis."""

from typing import NamedTuple

import numpy as np

from pandem.methods.arrays import Array, Mask, per_row, ratio


class Line(NamedTuple):
    """It goes through (`x`, `y`), and its slope is `rise` over `run`."""

    intercept: Array
    slope: Array
    x: Array
    y: Array
    rise: Array
    run: Array


def _through(x: Array, y: Array, rise: Array, run: Array) -> Line:
    slope = rise / np.where(run == 0, np.nan, run)
    return Line(y - slope * x, slope, x, y, rise, run)


def least_squares(x: Array, y: Array) -> Line:
    mean_x, mean_y = x.mean(-1), y.mean(-1)
    dx, dy = x - per_row(mean_x), y - per_row(mean_y)
    return _through(mean_x, mean_y, (dx * dy).sum(-1), (dx * dx).sum(-1))


def group_means(x: Array, y: Array, weights: Array | None = None) -> Line:
    """Joins the mean points of the two halves. An odd middle point goes into both."""
    points = x.shape[-1]
    weight = np.ones(points) if weights is None else weights

    def centre(half: slice) -> list[Array]:
        return [np.average(axis[..., half], axis=-1, weights=weight[half]) for axis in (x, y)]

    x1, y1 = centre(slice((points + 1) // 2))
    x2, y2 = centre(slice(points // 2, None))
    return _through(x1, y1, y2 - y1, x2 - x1)


def mean_among(values: Array, chosen: Mask) -> Array:
    """NaN where none is chosen. The others may be NaN."""
    return ratio(np.where(chosen, values, 0).sum(-1), chosen.sum(-1))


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


def robust(x: Array, y: Array) -> Line:
    """Group means, with less weight on the three points at each end. Manual X, chapter V."""
    rank = np.arange(1, x.shape[-1] + 1)
    return group_means(x, y, np.minimum(np.minimum(rank, rank[::-1]) / 4, 1))


FITS = {"robust": robust, "group-means": group_means, "least-squares": least_squares}
