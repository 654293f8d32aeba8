"""First marriage, from the proportions single in five-year groups."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, ratio
from pandem.methods.cohorts import Chain, by_ratios

MARITAL_STATUS_AGES = np.arange(15.0, 55.0, 5.0)


@dataclass(frozen=True)
class FirstMarriage:
    """`years_single` are those lived single before 50, by all, and `mean_age` is the SMAM."""

    proportion_single: Array
    single_at_fifty: Array
    years_single: Array
    mean_age: Array


def hajnal(
    proportion: Array, first_age: float = 15, single_at_50: str = "average"
) -> FirstMarriage:
    """Hajnal's mean age at first marriage of those who marry by 50.

    Args:
        proportion: never married, in the groups from `first_age` to 50-54; shape (..., groups).
        first_age: 10 or 15. Everyone younger is taken to be single.
        single_at_50: the `average` of 45-49 and 50-54, or `45-49`, which needs no later group.

    Reference: Manual X, annex I.
    """
    below_fifty = int(50 - first_age) // 5
    at_fifty = proportion[..., below_fifty - 1]
    if single_at_50 == "average":
        at_fifty = (at_fifty + proportion[..., below_fifty]) / 2
    years_single = first_age + 5 * proportion[..., :below_fifty].sum(-1)
    mean_age = ratio(years_single - 50 * at_fifty, 1 - at_fifty)
    return FirstMarriage(proportion, at_fifty, years_single, mean_age)


def first_marriage(single: Array, ever_married: Array) -> FirstMarriage:
    """The same from counts, in the groups 15-19 to 50-54."""
    return hajnal(ratio(single, single + ever_married))


def singulate_mean_age(single: Array, ever_married: Array) -> Array:
    return first_marriage(single, ever_married).mean_age


def smoothed_at_45(proportion: Array) -> Array:
    """With 45-49 as the mean of its neighbours. The last group is 50-54."""
    smoothed = proportion.copy()
    smoothed[..., -2] = (proportion[..., -3] + proportion[..., -1]) / 2
    return smoothed


def single_in_hypothetical_cohort(first: Array, second: Array, steps: int) -> Chain:
    """Of one that marries at the rates between two censuses, `steps` five-year groups apart.

    Reference: Manual X, annex I, section C.
    """
    return by_ratios(first, second, steps, start=second if steps == 1 else (first + second) / 2)
