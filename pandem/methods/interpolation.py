"""Linear interpolation along the last axis, by what it does beyond the known points."""

import numpy as np

from pandem.methods.arrays import Array, ratio


def interpolate(x: Array | float, known_x: Array, known_y: Array) -> Array:
    """Linear interpolation that prolongs the two end segments. `known_y` may have areas' axes."""
    segment = np.clip(np.searchsorted(known_x, x) - 1, 0, len(known_x) - 2)
    slope = np.diff(known_y) / np.diff(known_x)
    result: Array = known_y[..., segment] + slope[..., segment] * (x - known_x[segment])
    return result


def interpolate_within(x: Array, known_x: Array, known_y: Array) -> Array:
    """NaN past the last point."""
    row = np.clip(np.searchsorted(known_x, x, side="right") - 1, 0, len(known_x) - 2)
    share = np.where(x > known_x[-1], np.nan, (x - known_x[row]) / np.diff(known_x)[row])
    return np.asarray((1 - share) * known_y[..., row] + share * known_y[..., row + 1])


def interpolate_known(x: Array, known_x: Array, known_y: Array, *, hold_last: bool = True) -> Array:
    """Between the points that are not NaN, which may come in any order and differ by area.

    It is constant before the first of them, and after the last either constant or NaN.
    """
    order = np.argsort(known_x, kind="stable")
    ordered, blank = known_x[order], np.full((*known_y.shape[:-1], 1), np.nan)
    xs = np.concatenate([[np.nan], ordered, [np.nan]])
    ys = np.concatenate([blank, known_y[..., order], blank], axis=-1)
    is_known, place, end = ~np.isnan(xs + ys), np.arange(len(xs)), len(xs) - 1
    latest = np.maximum.accumulate(np.where(is_known, place, 0), axis=-1)
    soonest = np.minimum.accumulate(np.where(is_known, place, end)[..., ::-1], axis=-1)[..., ::-1]
    before = latest[..., np.searchsorted(ordered, x, side="right")]
    after = soonest[..., np.searchsorted(ordered, x) + 1]
    before = np.where(before == 0, after, before)
    if hold_last:
        after = np.where(after == end, before, after)
    low, high = (np.take_along_axis(ys, own, -1) for own in (before, after))
    share = np.nan_to_num(ratio(x - xs[before], xs[after] - xs[before]))
    return np.where(np.isnan(x), np.nan, low + share * (high - low))
