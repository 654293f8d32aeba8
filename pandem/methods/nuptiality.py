"""First marriage."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, ratio

MARITAL_STATUS_AGES = np.arange(15.0, 55.0, 5.0)


@dataclass(frozen=True)
class FirstMarriage:
    """`years_single` are those lived single before 50, by all, and `mean_age` is the SMAM."""

    proportion_single: Array
    single_at_fifty: Array
    years_single: Array
    mean_age: Array


def first_marriage(single: Array, ever_married: Array) -> FirstMarriage:
    """Hajnal's mean age at first marriage of those who marry by 50.

    Args:
        single: persons never married, in the groups 15-19 to 50-54; shape (..., 8).
        ever_married: the rest.

    Reference: Manual X, annex I.
    """
    proportion = ratio(single, single + ever_married)
    at_fifty = proportion[..., -2:].mean(-1)
    years_single = 15 + 5 * proportion[..., :-1].sum(-1)
    mean_age = ratio(years_single - 50 * at_fifty, 1 - at_fifty)
    return FirstMarriage(proportion, at_fifty, years_single, mean_age)


def singulate_mean_age(single: Array, ever_married: Array) -> Array:
    return first_marriage(single, ever_married).mean_age
