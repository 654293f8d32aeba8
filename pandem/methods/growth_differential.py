"""The growth differential: each area's share of a sex and age group moves along a logistic.

Persons have the shape (..., sex, age). A differential is per year.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, ratio
from pandem.methods.growth import growth_rate


def rest_of(census: Array) -> Array:
    """From shape (..., area, sex, age): the persons of all the other areas."""
    return np.asarray(census.sum(-3, keepdims=True) - census)


def differentials(first: Array, second: Array, interval: float) -> Array:
    """The area's rate of growth less that of the rest."""
    own, others = ratio(second, first), ratio(rest_of(second), rest_of(first))
    return np.asarray((np.log(own) - np.log(others)) / interval)


def years_at_the_limit(elapsed: Array, span: Array) -> Array:
    """The integral, over `elapsed` years, of a weight that rises from 0 to 1 in `span` of them."""
    rising = np.clip(elapsed, 0, span)
    return np.asarray(rising**2 / (2 * span) + np.maximum(elapsed - span, 0))


def neighbours(dates: Array, known: Array) -> Array:
    """The known dates that those lie on or between, which are all that interpolation needs."""
    before, after = np.searchsorted(known, dates, "right") - 1, np.searchsorted(known, dates)
    return np.asarray(known[np.unique(np.clip([before, after], 0, len(known) - 1))])


@dataclass(frozen=True)
class DifferentialProjection:
    """By date and area, but for `sum_of_shares`. `share` is the logistic's, before it is scaled."""

    cumulated: Array
    share: Array
    sum_of_shares: Array
    persons: Array


def project(
    census: Array, differential: Array, elapsed: Array, parent: Array, limit: Array, span: Array
) -> DifferentialProjection:
    """`parent` is by date, each `elapsed` years after the census.

    Each area's differentials reach its `limit` in `span` years, or stay as they are if it is NaN.
    """
    is_limited = ~np.isnan(limit)[..., None, :]
    weight = np.where(is_limited, years_at_the_limit(elapsed[:, None], span[..., None, :]), 0)
    cumulated = differential[..., None, :, :, :] * (elapsed[:, None] - weight)[..., None, None]
    cumulated += (np.nan_to_num(limit)[..., None, :] * weight)[..., None, None]
    share = 1 / (1 + ratio(rest_of(census), census)[..., None, :, :, :] * np.exp(-cumulated))
    in_all = share.sum(-3)
    persons = share * ratio(parent, in_all)[..., None, :, :]
    return DifferentialProjection(cumulated, share, in_all, persons)


def growth_rates(persons: Array, dates: Array) -> Array:
    """Exponential, from shape (..., date, area, sex, age); NaN where there is nobody."""
    years = np.diff(dates)[:, None, None, None]
    return growth_rate(persons[..., :-1, :, :, :], persons[..., 1:, :, :, :], years)
