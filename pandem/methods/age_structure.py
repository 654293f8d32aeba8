"""Measures of a population by age. `ages` are the rows' lower bounds; the last row is open."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.abridged import widths_of
from pandem.methods.arrays import Array, at_row, per_row, ratio

BROAD_AGES = np.array([0.0, 15.0, 65.0])
OLDEST_AGE = 100


def is_single_years(ages: Array) -> bool:
    return bool((np.diff(ages) == 1).all())


def has_bounds(ages: Array, *bounds: float) -> bool:
    """Whether a row begins at each of those ages, so that the spans between them are whole."""
    return set(bounds) <= set(ages.tolist())


def five_year_ages(ages: Array) -> Array:
    """The first age, and every multiple of five after it."""
    return np.compress((ages % 5 == 0) | (ages == ages[:1]), ages)


def regroup(population: Array, ages: Array, wider_ages: Array) -> Array:
    """The population in wider groups, each of which begins at one of `ages`."""
    return np.add.reduceat(population, np.searchsorted(ages, wider_ages), axis=-1)


def between(population: Array, ages: Array, start: float, end: float) -> Array:
    """Persons from exact age `start` to `end`, or NaN if the rows do not break there."""
    persons: Array = population[..., (ages >= start) & (ages < end)].sum(-1)
    return persons if has_bounds(ages, start, end) else persons * np.nan


def sum_of_ages(population: Array, ages: Array) -> Array:
    """From the rows' midpoints, the open row being taken to end at 100."""
    ends = np.append(ages[1:], max(ages[-1], OLDEST_AGE))
    years: Array = (population * (ages + ends) / 2).sum(-1)
    return years


@dataclass(frozen=True)
class Median:
    """The median `age`, and the row in which it falls."""

    row_age: Array
    row_width: Array
    before_row: Array
    in_row: Array
    age: Array


def median(population: Array, ages: Array) -> Median:
    """Linear within its row; NaN if that is the open one."""
    cumulated = population.cumsum(-1)
    half = cumulated[..., -1:] / 2
    row = (cumulated >= half).argmax(-1)
    in_row = at_row(population, row)
    before_row = at_row(cumulated, row) - in_row
    width = widths_of(ages)[row]
    age = ages[row] + width * ratio(half[..., 0] - before_row, in_row)
    return Median(ages[row], width, before_row, in_row, age)


def whipple_counts(population: Array, ages: Array) -> tuple[Array, Array]:
    """Of those aged 23 to 62, the ones whose age ends in 0 or 5, and all of them."""
    in_range = (ages >= 23) & (ages <= 62)
    heaped = in_range & (ages % 5 == 0)
    return population[..., heaped].sum(-1), population[..., in_range].sum(-1)


def whipple(population: Array, ages: Array) -> Array:
    """Whipple's index of preference for ages ending in 0 or 5.

    100 means no preference, and 500 that every age ends in one of the two.

    Args:
        population: persons by single year of age, shape (..., ages).
        ages: must cover 23 to 62 with closed rows.

    Reference: Chackiel and Macció (1978), chapter VI.
    """
    return 500 * ratio(*whipple_counts(population, ages))


def whipple_error(persons: Array) -> Array:
    """The index's standard error among so many of 23 to 62, a fifth of whom end in 0 or 5."""
    return 500 * np.sqrt(ratio(0.2 * 0.8, persons))


@dataclass(frozen=True)
class Myers:
    """By final digit, shape (..., 10), but for `index`, which runs from 0 to 180."""

    from_10: Array
    from_20: Array
    blended: Array
    percent: Array
    deviation: Array
    index: Array


def myers(population: Array, ages: Array) -> Myers:
    """Myers's index of digit preference, blending ages 10-69 with 20-79.

    Args:
        population: persons by single year of age, shape (..., ages).
        ages: must cover 10 to 79 with closed rows.

    Reference: Chackiel and Macció (1978), chapter VI.
    """
    decades = population[..., (ages >= 10) & (ages < 80)].reshape(*population.shape[:-1], 7, 10)
    digit = np.arange(10)
    from_10, from_20 = decades[..., :-1, :].sum(-2), decades[..., 1:, :].sum(-2)
    blended = (digit + 1) * from_10 + (9 - digit) * from_20
    percent = 100 * ratio(blended, per_row(blended.sum(-1)))
    return Myers(from_10, from_20, blended, percent, percent - 10, np.abs(percent - 10).sum(-1))


def myers_by_chance(population: Array, ages: Array) -> Array:
    """The mean index of populations of this size in which nobody prefers any digit.

    Each digit's share is near a binomial with p = 0.1, and the mean absolute deviation of a
    normal is √(2/π) times its standard deviation.
    """
    persons = between(population, ages, 10, 80)
    return 1000 * np.sqrt(2 / np.pi * ratio(0.1 * 0.9, persons))


@dataclass(frozen=True)
class Structure:
    """One sex's population. What its ages do not allow is None."""

    population: Array
    total: Array
    groups: Array
    broad_groups: Array | None
    sum_of_ages: Array
    median: Median
    myers: Myers | None
    whipple: Array | None

    @property
    def mean_age(self) -> Array:
        return ratio(self.sum_of_ages, self.total)

    @property
    def median_age(self) -> Array:
        return self.median.age

    def percent(self, groups: Array) -> Array:
        return 100 * ratio(groups, per_row(self.total))


def describe(population: Array, ages: Array) -> Structure:
    single = is_single_years(ages)
    broad = has_bounds(ages, *BROAD_AGES)
    return Structure(
        population=population,
        total=population.sum(-1),
        groups=regroup(population, ages, five_year_ages(ages)),
        broad_groups=regroup(population, ages, BROAD_AGES) if broad else None,
        sum_of_ages=sum_of_ages(population, ages),
        median=median(population, ages),
        myers=myers(population, ages) if single and has_bounds(ages, 10, 80) else None,
        whipple=whipple(population, ages) if single and has_bounds(ages, 23, 63) else None,
    )


def sex_ratio(men: Array, women: Array) -> Array:
    """Men per 100 women."""
    return 100 * ratio(men, women)


def sex_ratio_error(men: Array, women: Array) -> Array:
    """The ratio's standard error, if each count is a Poisson variable."""
    return sex_ratio(men, women) * np.sqrt(ratio(1, men) + ratio(1, women))


def dependency_ratio(broad_groups: Array) -> Array:
    """Those under 15 or over 64 for each person of 15 to 64."""
    return ratio(broad_groups[..., 0] + broad_groups[..., 2], broad_groups[..., 1])


def percent_of_fertile_age(women: Array, ages: Array) -> Array:
    return 100 * ratio(between(women, ages, 15, 50), women.sum(-1))


def child_woman_ratio(both: Array, women: Array, ages: Array, child_age: int) -> Array:
    """Children of a five-year group per 100 women of the 30 years of age that begin 15 later."""
    children = between(both, ages, child_age, child_age + 5)
    return 100 * ratio(children, between(women, ages, child_age + 15, child_age + 45))
