"""The mean age of the fertility schedule, and two ways to it without rates.

Reference: Manual X, annex III.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, ratio
from pandem.methods.fertility import FERTILE_AGES, central_ages, mean_age_at_birth
from pandem.methods.tables import lookup

PARITY_SLOPE, PARITY_INTERCEPT = 2.25, 23.95
# The fewer the married at 15-19, the older they are within the group.
TEENAGE_RATE, TEENAGE_FALL = 1.2, 0.7


@dataclass(frozen=True)
class Schedule:
    rates: Array
    central_ages: Array
    mean_age: Array


@dataclass(frozen=True)
class NaturalSchedule:
    """The `rates` of women who are `married` in those proportions and limit no births."""

    married: Array
    natural: Array
    rates: Array
    mean_age: Array


def from_rates(ages: Array, rates: Array, source: str) -> Schedule:
    return Schedule(rates, central_ages(ages, source), mean_age_at_birth(rates, source, ages))


def from_parities(at_20_24: Array, at_25_29: Array) -> Array:
    return PARITY_SLOPE * ratio(at_25_29, at_20_24) + PARITY_INTERCEPT


def from_marriage(ages: Array, married: Array) -> NaturalSchedule:
    """`ages` are FERTILE_AGES, after any younger groups, which get no rate."""
    younger = len(ages) - len(FERTILE_AGES)
    (relative,) = lookup("natural-fertility", "relative_rate")
    natural = np.where(ages == 15, TEENAGE_RATE - TEENAGE_FALL * married, relative[-len(ages) :])
    rates = married * natural
    mean_age = mean_age_at_birth(rates[..., younger:], "registers")
    return NaturalSchedule(married, natural, rates, mean_age)
