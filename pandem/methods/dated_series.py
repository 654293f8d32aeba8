"""The regularities of estimates by age group: their trend in time, and breaks in their order."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import (
    Array,
    Mask,
    Rows,
    at_row,
    per_row,
    previous,
    ratio,
    row_of_largest,
)
from pandem.methods.lines import least_squares_among

FEWEST_POINTS = 3
STANDARD_ERRORS = 2
LEAST_CHANGE_OF_LEVEL = 0.5
LEAST_RELATIVE_FALL = 0.05


def sampling_error(proportion: Array, cases: Array) -> Array:
    return np.sqrt(ratio(proportion * (1 - proportion), cases))


@dataclass(frozen=True)
class Trend:
    """A least-squares line through the `used` levels. NaN with fewer than `FEWEST_POINTS`.

    Levels are `improving` or `worsening` if the slope stands out from their scatter, and the
    `earliest` and `latest` of them differ in the same direction. `excess` is each level's
    height above the line, used or not.
    """

    used: Mask
    points: Array
    earliest: Rows
    latest: Rows
    mean_level: Array
    levels_a_year: Array
    excess: Array
    improving: Mask
    worsening: Mask


def level_trend(dates: Array, levels: Array, left_out: Mask) -> Trend:
    used = np.isfinite(dates) & np.isfinite(levels) & ~left_out
    points = used.sum(-1)
    fitted = used & (points >= FEWEST_POINTS)[..., np.newaxis]
    line = least_squares_among(dates, levels, fitted)
    slope = line.slope
    excess = levels - per_row(line.y) - per_row(slope) * (dates - per_row(line.x))
    slope_error = np.sqrt(ratio(np.where(fitted, excess**2, 0).sum(-1), (points - 2) * line.run))

    earliest, latest = row_of_largest(-dates, used), row_of_largest(dates, used)
    change = at_row(levels, latest) - at_row(levels, earliest)
    improving = (slope > STANDARD_ERRORS * slope_error) & (change >= LEAST_CHANGE_OF_LEVEL)
    worsening = (slope < -STANDARD_ERRORS * slope_error) & (change <= -LEAST_CHANGE_OF_LEVEL)
    return Trend(used, points, earliest, latest, line.y, slope, excess, improving, worsening)


@dataclass(frozen=True)
class Fall:
    """The largest fall of a proportion from one group to the next, which is in `row`."""

    found: Mask
    row: Rows
    before: Array
    after: Array


def largest_fall(proportion: Array, cases: Array | None) -> Fall:
    """Of those that are not slight nor, if the `cases` are known, within reach of chance."""
    before = previous(proportion)
    least = LEAST_RELATIVE_FALL * before
    if cases is not None:
        error = sampling_error(proportion, cases)
        least = np.maximum(least, STANDARD_ERRORS * np.hypot(error, previous(error)))
    falls = before - proportion > least
    row = row_of_largest(before - proportion, falls)
    return Fall(np.asarray(falls.any(-1)), row, at_row(before, row), at_row(proportion, row))
