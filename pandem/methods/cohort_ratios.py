"""Duchesne's cohort ratios: each area's cohorts follow their parent's, times a factor K.

Persons have the shape (..., sex, age), and ratios and factors go by the age at the end.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.projected import (
    AGES,
    all_ages,
    both_sexes,
    fertile_women,
    mean_women,
    shares_at_birth,
)

_AREA = -3


def periods_between(interval: float) -> int:
    """The nearest whole number of five-year periods, with halves going up."""
    return max(1, math.floor(round(interval, 9) / 5 + 0.5))


def shares_of_areas(persons: Array) -> Array:
    """From shape (..., area, sex, age)."""
    return ratio(persons, persons.sum(_AREA, keepdims=True))


def _closed_at(persons: Array, groups: int) -> Array:
    """That many groups, of which the last is open."""
    closed = persons[..., :groups].copy()
    closed[..., -1] = all_ages(persons[..., groups - 1 :])
    return closed


@dataclass(frozen=True)
class Factors:
    """By area, sex and group of origin: the area's share of that group at each census, its share of
    the same cohort at the second, and the `gain` in the logarithm of that share in five years."""

    periods: int
    first_share: Array
    second_share: Array
    cohort_share: Array
    gain: Array
    factor: Array


def passing_cohorts(periods: int) -> Array:
    """By group of origin and by group, 1 where the cohort enters it between the censuses."""
    ahead = np.arange(len(AGES)) - np.arange(len(AGES) - periods)[:, None]
    return ((ahead >= 1) & (ahead <= periods)).astype(float)


def cohort_factors(first: Array, second: Array, interval: float) -> Factors:
    periods = periods_between(interval)
    origins = len(AGES) - periods
    before, after = (shares_of_areas(_closed_at(own, origins)) for own in (first, second))
    cohort = shares_of_areas(second[..., periods:])
    gain = (np.log(cohort / after) - np.log(before / after) * 5 * periods / interval) / periods
    passing = passing_cohorts(periods)
    weights = passing / np.maximum(passing.sum(0), 1)
    weights[:, 0] = weights[:, 1] / 2
    return Factors(periods, before, after, cohort, gain, np.exp(gain @ weights))


def children_per_woman(persons: Array) -> Array:
    return ratio(both_sexes(persons[..., :1])[..., 0], all_ages(fertile_women(persons)))


def fertility_index(census: Array) -> Array:
    """Each area's child-woman ratio over that of them all."""
    return children_per_woman(census) / per_row(children_per_woman(census.sum(_AREA)))


def aged(persons: Array) -> Array:
    """Those who will be in each group from 5-9 on, five years later."""
    return _closed_at(persons, len(AGES) - 1)


class Parent(NamedTuple):
    """`persons` by year; `pattern` by mother's age; the rest by period, and `survival` by sex too.

    `births` are NaN where they are not known.
    """

    persons: Array
    total_fertility: Array
    births: Array
    survival: Array
    pattern: Array
    sex_ratio_at_birth: float


@dataclass(frozen=True)
class CohortProjection:
    """All go by year or period first, and then by area, but for the parent's `ratios`, the `scale`
    of births and the `adjustment` of each cell, which the areas share.

    `mothers` is the mean number of women, weighted by the pattern of fertility.
    """

    persons: Array
    unadjusted: Array
    ratios: Array
    adjustment: Array
    mothers: Array
    scale: Array
    total_fertility: Array
    births: Array


def project(base: Array, factor: Array, index: Array, parent: Parent) -> CohortProjection:
    *areas, years, sexes, ages = parent.persons.shape
    persons = np.empty((*areas, years, *base.shape[-3:]))
    unadjusted = np.empty_like(persons[..., 1:, :, :, :])
    adjustment = np.empty((*areas, years - 1, sexes, ages))
    mothers, scale = np.empty(unadjusted.shape[:-2]), np.empty(adjustment.shape[:-2])
    ratios = ratio(parent.persons[..., 1:, :, 1:], aged(parent.persons[..., :-1, :, :]))
    pattern = ratio(parent.pattern, per_row(parent.pattern.sum(-1)))[..., None]
    by_sex = shares_at_birth(parent.sex_ratio_at_birth)

    persons[..., 0, :, :, :] = shares_of_areas(base) * parent.persons[..., :1, :, :]
    for n in range(years - 1):
        start, end = persons[..., n, :, :, :], persons[..., n + 1, :, :, :]
        own, needed = unadjusted[..., n, :, :, :], adjustment[..., n, None, :, :]
        wanted = parent.persons[..., n + 1, None, :, :]
        own[..., 0], own[..., 1:] = 0, start[..., :-1]
        own[..., -1] += start[..., -1]
        own *= factor
        own[..., 1:] *= ratios[..., n, None, :, :]
        needed[:] = ratio(wanted, own.sum(_AREA, keepdims=True))
        np.multiply(own, needed, out=end)

        # The mothers are counted once adjusted, so the children come after everyone else.
        mothers[..., n, :] = (mean_women(start, end) @ pattern)[..., 0]
        births = parent.total_fertility[..., n, None] * index * mothers[..., n, :]
        known = parent.births[..., n]
        scale[..., n] = np.where(np.isnan(known), 1, ratio(known, births.sum(-1)))
        survivors = by_sex * parent.survival[..., n, None, :] * scale[..., n, None, None]
        own[..., 0] = births[..., None] * survivors * factor[..., 0]
        needed[..., 0] = ratio(wanted[..., 0], own[..., 0].sum(-2, keepdims=True))
        end[..., 0] = own[..., 0] * needed[..., 0]

    fertility = per_row(parent.total_fertility * scale) * index[..., None, :]
    return CohortProjection(
        persons, unadjusted, ratios, adjustment, mothers, scale, fertility, fertility * mothers
    )
