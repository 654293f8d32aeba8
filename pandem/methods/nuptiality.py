"""First marriage."""

import numpy as np

from pandem.methods.arrays import Array, ratio

MARITAL_STATUS_AGES = np.arange(15.0, 55.0, 5.0)


def singulate_mean_age(single: Array, ever_married: Array) -> Array:
    """Hajnal's mean age at first marriage of those who marry by 50.

    Args:
        single: persons never married, in the groups 15-19 to 50-54; shape (..., 8).
        ever_married: the rest.

    Reference: Manual X, annex I.
    """
    proportion = ratio(single, single + ever_married)
    at_fifty = proportion[..., -2:].mean(-1)
    return ratio(15 + 5 * proportion[..., :-1].sum(-1) - 50 * at_fifty, 1 - at_fifty)
