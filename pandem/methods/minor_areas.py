"""Curves that carry the total population of small areas past their censuses.

Censuses have the shape (..., area, census) and results (..., area, year). `elapsed` counts
intercensal intervals from the first census. Reference: PRODEM manual, chapter VIII.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, per_row, ratio

MURPHY_YEARS = 60
# The manual omits them. These reproduce the twelve figures of its printed example.
PICKARD_WEIGHTS = np.array([0, 11, 17, 29]) / 66
PICKARD_STEPS = np.arange(1, 5) / 2


def linear(first: Array, second: Array, elapsed: Array) -> Array:
    return first + (second - first) * elapsed


def exponential(first: Array, second: Array, elapsed: Array) -> Array:
    return np.asarray(first * ratio(second, first) ** elapsed)


def logistic(first: Array, second: Array, elapsed: Array, lower: Array, upper: Array) -> Array:
    at_first, at_second = (ratio(upper - own, own - lower) for own in (first, second))
    odds = exponential(at_first, at_second, elapsed)
    return lower + (upper - lower) / (1 + odds)


def murphy_asymptote(first: Array, second: Array, interval: float) -> Array:
    return exponential(first, second, np.asarray(MURPHY_YEARS / interval))


def murphy(first: Array, second: Array, elapsed: Array, interval: float) -> Array:
    """A logistic through both censuses, which falls to its asymptote if the area shrinks."""
    growth, intervals = np.log(ratio(second, first)), MURPHY_YEARS / interval
    at_first, at_second = np.expm1(growth * intervals), np.expm1(growth * (intervals - 1))
    gap = exponential(np.abs(at_first), np.abs(at_second), elapsed) * np.sign(growth)
    return np.where(growth == 0, first, murphy_asymptote(first, second, interval) / (1 + gap))


def pickard_1(census: Array, parent_census: Array, parent: Array) -> Array:
    """Each area keeps the part that it had in its parent's change."""
    part = np.diff(census) / np.diff(parent_census)[..., None, :]
    return np.asarray(census[..., 1:] + part * (parent - parent_census[..., 1:])[..., None, :])


def pickard_2(shares: Array) -> Array:
    """The shares at PICKARD_STEPS intervals after the third census."""
    first, second, third = (shares[..., n : n + 1] for n in range(3))
    earlier, later = ratio(second, first), ratio(third, second)
    return np.asarray(third * earlier**PICKARD_WEIGHTS * later ** (PICKARD_STEPS - PICKARD_WEIGHTS))


@dataclass(frozen=True)
class Extrapolation:
    """`observed` and `curve` are persons, or shares of the parent. Rates are per person."""

    observed: Array
    elapsed: Array
    curve: Array
    unadjusted: Array
    factor: Array
    persons: Array
    growth_rate: Array
    asymptote: Array

    @property
    def geometric_rate(self) -> Array:
        return np.expm1(self.growth_rate)


def extrapolate(
    method: str,
    census: Array,
    dates: Array,
    years: Array,
    parent_census: Array,
    parent: Array,
    asymptotes: tuple[Array, Array],
    *,
    by_shares: bool,
    adjust: bool,
) -> Extrapolation:
    """`asymptotes` are the logistic's, by area. A year stands for its middle."""
    interval = float(dates[-1] - dates[-2])
    elapsed = (years + 0.5 - dates[-2]) / interval
    observed = ratio(census, parent_census[..., None, :]) if by_shares else census
    first, second = observed[..., -2:-1], observed[..., -1:]
    curve = {
        "linear": lambda: linear(first, second, elapsed),
        "exponential": lambda: exponential(first, second, elapsed),
        "logistic": lambda: logistic(first, second, elapsed, *map(per_row, asymptotes)),
        "murphy": lambda: murphy(first, second, elapsed, interval),
        "pickard-1": lambda: pickard_1(census, parent_census, parent),
        "pickard-2": lambda: pickard_2(observed),
    }[method]()
    unadjusted = curve * parent[..., None, :] if by_shares else curve
    factor = ratio(parent, unadjusted.sum(-2)) if adjust else np.ones(parent.shape)
    return Extrapolation(
        observed,
        elapsed,
        curve,
        unadjusted,
        factor,
        unadjusted * factor[..., None, :],
        np.log(ratio(census[..., -1], census[..., -2])) / interval,
        murphy_asymptote(census[..., -2], census[..., -1], interval),
    )
