"""A projected population: persons of shape (..., sex, age), men first, and their summary."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.age_structure import median, sex_ratio
from pandem.methods.arrays import Array, ratio

AGES = np.arange(0.0, 81, 5)
MALE, FEMALE = 0, 1
FERTILE, WORKING = slice(3, 10), slice(3, 13)


def fertile_women(persons: Array) -> Array:
    return persons[..., FEMALE, FERTILE]


def both_sexes(persons: Array) -> Array:
    return persons[..., MALE, :] + persons[..., FEMALE, :]


def all_ages(persons: Array) -> Array:
    """Over so short an axis, `sum` takes three times as long."""
    return np.asarray(np.einsum("...a->...", persons))


def total(persons: Array) -> Array:
    return np.asarray(np.einsum("...sa->...", persons))


@dataclass(frozen=True)
class Summary:
    """The dependency and sex ratios are per 100."""

    both: Array
    male: Array
    female: Array
    population_15_64: Array
    women_15_49: Array
    dependency_ratio: Array
    child_woman_ratio: Array
    sex_ratio: Array
    median_age: Array


def summary(persons: Array) -> Summary:
    by_age, (male, female) = both_sexes(persons), np.moveaxis(all_ages(persons), -1, 0)
    working, women = all_ages(by_age[..., WORKING]), all_ages(fertile_women(persons))
    return Summary(
        male + female,
        male,
        female,
        working,
        women,
        100 * ratio(male + female - working, working),
        ratio(by_age[..., 0], women),
        sex_ratio(male, female),
        median(by_age, AGES).age,
    )


def shares_at_birth(boys_per_girl: float) -> Array:
    return np.asarray(np.array([boys_per_girl, 1]) / (1 + boys_per_girl))


def mean_women(start: Array, end: Array) -> Array:
    return (fertile_women(start) + fertile_women(end)) / 2
