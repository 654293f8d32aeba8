"""Hypothetical cohorts: what real ones gained between two censuses, chained from age to age.

`steps` is the number of five-year groups that a cohort moves up in the interval.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, ratio


@dataclass(frozen=True)
class Chain:
    """`earlier` is each real cohort at the first census, and `change` its increment or its ratio.

    `before` is the hypothetical cohort `steps` groups younger, to which the change is applied.
    """

    earlier: Array
    change: Array
    before: Array
    cohort: Array


def younger(values: Array, steps: int, first: float) -> Array:
    """The value `steps` rows above each row, with `first` where there is none."""
    shifted = np.full_like(values, first)
    shifted[..., steps:] = values[..., :-steps]
    return shifted


def by_increments(first: Array, second: Array, steps: int) -> Chain:
    """For what only grows, such as parity. Reference: Manual X, chapters II and III."""
    earlier = younger(first, steps, 0)
    change = second - earlier
    cohort = change.copy()
    for start in range(steps):
        cohort[..., start::steps] = change[..., start::steps].cumsum(-1)
    return Chain(earlier, change, younger(cohort, steps, 0), cohort)


def by_ratios(first: Array, second: Array, steps: int, start: Array | None = None) -> Chain:
    """For a proportion that only falls. Its first rows are `start`, or those of the second census.

    Reference: Manual X, chapter IV and annex I.
    """
    earlier = younger(first, steps, np.nan)
    change = ratio(second, earlier)
    cohort = change.copy()
    cohort[..., :steps] = (second if start is None else start)[..., :steps]
    for row in range(steps):
        cohort[..., row::steps] = cohort[..., row::steps].cumprod(-1)
    return Chain(earlier, change, younger(cohort, steps, np.nan), cohort)
