"""Net migration as a residual: a cohort's second count, less what mortality leaves of its first.

Reference: United Nations (1970), Manual VI, chapter II.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, ratio
from pandem.methods.intercensal import Cohorts, follow, shared_evenly


@dataclass(frozen=True)
class Residual:
    """`migrants` are by method: `forward`, `reverse` and their `mean`. Each is by cohort."""

    cohorts: Cohorts
    survival: Array
    migrants: dict[str, Array]
    person_years: Array


def cohort_starts(open_age: float, years: int) -> Array:
    """Five-year groups; the last, open one is the oldest that the second census can tell."""
    return np.arange(0.0, open_age - years + 1, 5)


def followed(
    ages: Array, first: Array, second: Array, starts: Array, interval: float, years: int
) -> Cohorts:
    counted, found = shared_evenly(first, ages, starts), shared_evenly(second, ages, starts + years)
    return follow(starts, counted, found, second.sum(-1), interval, years)


def person_years(ages: Array, Lx: Array, starts: Array, years: int) -> tuple[Array, Array]:
    """In a life table, at the cohorts' ages in the first census and in the second."""
    return shared_evenly(Lx, ages, starts), shared_evenly(Lx, ages, starts + years)


def residual(cohorts: Cohorts, survival: Array, years: int) -> Residual:
    forward = cohorts.survivors - survival * cohorts.first
    reverse = ratio(cohorts.survivors, survival) - cohorts.first
    migrants = {"forward": forward, "reverse": reverse, "mean": (forward + reverse) / 2}
    return Residual(cohorts, survival, migrants, years * (cohorts.first + cohorts.survivors) / 2)


def per_thousand(migrants: Array, person_years: Array) -> Array:
    return 1000 * ratio(migrants, person_years)
