"""Projection by components, forward and backward. PRODEM, chapters IV, V and IX.

Persons have the shape (..., year, sex, age). Survival ratios and migrants have the shape
(..., period, sex, age), by the age at the end: the first row is that of the period's births.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pandem.methods.arrays import Array, Mask, per_row, ratio
from pandem.methods.projected import FEMALE, FERTILE, mean_women, shares_at_birth, total

PERIOD = 5
_MOST_ROUNDS, _SETTLED = 500, 1e-13


def starts(persons: Array) -> Array:
    return persons[..., :-1, :, :]


def ends(persons: Array) -> Array:
    return persons[..., 1:, :, :]


def births_by_age(persons: Array, fertility: Array) -> Array:
    return PERIOD * fertility * mean_women(starts(persons), ends(persons))


def cohorts_of(start: Array, newborn: Array) -> Array:
    """Those who may reach each group: the births, each younger group, and all of 75 and over."""
    oldest = start[..., -2:].sum(-1, keepdims=True)
    return np.concatenate([newborn[..., None], start[..., :-2], oldest], axis=-1)


def years_lived(survival: Array) -> Array:
    """5Lx on a radix of 1 up to 70-74, and then T75, which is NaN if nobody leaves it."""
    lived: Array = PERIOD * np.cumprod(survival[..., :-1], axis=-1, dtype=float)
    lived[..., -1] = ratio(lived[..., -1], 1 - survival[..., -1])
    return lived


@dataclass(frozen=True)
class Course:
    """A population and its components, the indicators being by period. Rates are per 1000.

    `newborn` and `infant_mortality` go by period and sex.
    """

    years: Array
    persons: Array
    fertility: Array
    births_by_age: Array
    newborn: Array
    survival: Array
    migrants: Array
    infant_mortality: Array
    sex_ratio: float

    @property
    def periods(self) -> Array:
        return self.years[:-1]

    @cached_property
    def totals(self) -> Array:
        return total(self.persons)

    @property
    def mean_total(self) -> Array:
        return (self.totals[..., :-1] + self.totals[..., 1:]) / 2

    @property
    def women(self) -> Array:
        return mean_women(starts(self.persons), ends(self.persons))

    @property
    def cohorts(self) -> Array:
        return cohorts_of(starts(self.persons), self.newborn)

    @property
    def births(self) -> Array:
        return np.asarray(self.newborn.sum(-1))

    @property
    def net_migrants(self) -> Array:
        return total(self.migrants)

    @property
    def deaths(self) -> Array:
        return self.births + self.net_migrants - np.diff(self.totals)

    @property
    def growth_rate(self) -> Array:
        return np.asarray(1000 * np.diff(np.log(self.totals)) / PERIOD)

    def crude_rate(self, events: Array) -> Array:
        return 1000 * ratio(events, PERIOD * self.mean_total)

    @property
    def general_fertility_rate(self) -> Array:
        return 1000 * ratio(self.births, PERIOD * self.women.sum(-1))

    @property
    def total_fertility(self) -> Array:
        return np.asarray(PERIOD * self.fertility.sum(-1))

    @property
    def gross_reproduction(self) -> Array:
        return self.total_fertility / (1 + self.sex_ratio)

    @cached_property
    def lived(self) -> Array:
        return years_lived(self.survival)

    @property
    def net_reproduction(self) -> Array:
        children = (self.fertility * self.lived[..., FEMALE, FERTILE]).sum(-1)
        return np.asarray(children / (1 + self.sex_ratio))

    @property
    def life_expectancy(self) -> Array:
        return np.asarray(self.lived.sum(-1))

    def both_sexes(self, by_sex: Array) -> Array:
        return np.asarray((by_sex * shares_at_birth(self.sex_ratio)).sum(-1))


class Migration(NamedTuple):
    """The sum of `fixed` migrants, a number of `persons`, and a `rate` per 1000, by period.

    The last two follow `pattern`, by sex and age, or else the period's mean population.
    """

    fixed: Array
    persons: Array
    rate: Array
    pattern: Array | None = None

    def in_period(self, period: int, mean: Array) -> Array:
        size = total(mean)
        net = self.persons[..., period] + PERIOD * self.rate[..., period] / 1000 * size
        shares = mean / _per_cell(size) if self.pattern is None else self.pattern
        spread = np.where(_per_cell(net) == 0, 0, _per_cell(net) * shares)
        return np.asarray(self.fixed[..., period, :, :] + spread)


class Assumptions(NamedTuple):
    fertility: Array
    survival: Array
    infant_mortality: Array
    migration: Migration
    sex_ratio: float


class _Period(NamedTuple):
    reached: Array
    fertility: Array
    newborn: Array
    migrants: Array


def project(
    base: Array, years: Array, base_year: float, given: Assumptions, *, stable: bool = True
) -> Course:
    """Going back, 75 and over is split as in a `stable` population, or a stationary one.

    Persons are NaN from a period whose migrants cannot be made to agree with its population.
    """
    at = years.tolist().index(base_year)
    earlier: list[_Period] = []
    later: list[_Period] = []
    for period in reversed(range(at)):
        earlier.insert(0, _backward(earlier[0].reached if earlier else base, period, given, stable))
    for period in range(at, len(years) - 1):
        later.append(_forward(later[-1].reached if later else base, period, given))
    reached, fertility, newborn, migrants = zip(*earlier, *later, strict=True)
    persons = np.stack([*reached[:at], base, *reached[at:]], axis=-3)
    rates = np.stack(fertility, axis=-2)
    return Course(
        years,
        persons,
        rates,
        births_by_age(persons, rates),
        np.stack(newborn, axis=-2),
        given.survival,
        np.stack(migrants, axis=-3),
        given.infant_mortality,
        given.sex_ratio,
    )


def _forward(start: Array, period: int, given: Assumptions) -> _Period:
    fertility, survival = given.fertility[..., period, :], given.survival[..., period, :, :]
    shares = shares_at_birth(given.sex_ratio)

    def advance(migrants: Array) -> _Period:
        adults = cohorts_of(start, np.zeros(start.shape[:-1])) * survival + migrants
        newborn = per_row(PERIOD * (fertility * mean_women(start, adults)).sum(-1)) * shares
        end = cohorts_of(start, newborn) * survival + migrants
        return _Period(end, fertility, newborn, migrants)

    step = advance(given.migration.in_period(period, start))
    for _round in range(_MOST_ROUNDS):
        before, step = step, advance(given.migration.in_period(period, (start + step.reached) / 2))
        moving: Mask = total(abs(step.reached - before.reached)) > _SETTLED * total(
            abs(start) + abs(step.migrants)
        )
        if not moving.any():
            break
    return step._replace(reached=np.where(moving[..., None, None], np.nan, step.reached))


def _backward(end: Array, period: int, given: Assumptions, stable: bool) -> _Period:
    survival, migrants = given.survival[..., period, :, :], given.migration.fixed[..., period, :, :]
    cohorts = (end - migrants) / survival
    growth = total(end) / total(cohorts[..., 1:]) if stable else np.ones(end.shape[:-2])
    over_80 = cohorts[..., -1:] * survival[..., -1:] / _per_cell(growth)
    start = np.concatenate([cohorts[..., 1:-1], cohorts[..., -1:] - over_80, over_80], axis=-1)
    pattern, newborn = given.fertility[..., period, :], cohorts[..., 0]
    scale = ratio(newborn.sum(-1), PERIOD * (pattern * mean_women(start, end)).sum(-1))
    return _Period(start, pattern * per_row(scale), newborn, migrants)


class Part(NamedTuple):
    """What adds up from one area to another. `births` go by period and mother's age."""

    persons: Array
    births: Array
    migrants: Array


def part(persons: Array, fertility: Array, migrants: Array) -> Part:
    return Part(persons, births_by_age(persons, fertility), migrants)


def implied(
    years: Array, whole: Part, sex_ratio: float, infant_mortality: Array | None = None
) -> Course:
    """The rates and ratios of a sum or a difference."""
    persons, births, migrants = whole
    newborn = per_row(births.sum(-1)) * shares_at_birth(sex_ratio)
    return Course(
        years,
        persons,
        ratio(births, PERIOD * mean_women(starts(persons), ends(persons))),
        births,
        newborn,
        ratio(ends(persons) - migrants, cohorts_of(starts(persons), newborn)),
        migrants,
        np.full_like(newborn, np.nan) if infant_mortality is None else infant_mortality,
        sex_ratio,
    )


def rest_of(parent: Part, area: Course, noise: float) -> Course:
    """A cell that falls short of zero by no more than `noise` is empty."""
    persons = parent.persons - area.persons
    persons = np.where((persons < 0) & (persons >= -noise), 0, persons)
    births, migrants = parent.births - area.births_by_age, parent.migrants - area.migrants
    return implied(area.years, Part(persons, births, migrants), area.sex_ratio)


def sum_of(years: Array, areas: Part, infant_mortality: Array, sex_ratio: float) -> Course:
    """Each array has an axis of areas before that of years or periods."""
    births = areas.births.sum(-1, keepdims=True)
    weighted = ratio((infant_mortality * births).sum(-3), births.sum(-3))
    added = Part(areas.persons.sum(-4), areas.births.sum(-3), areas.migrants.sum(-4))
    return implied(years, added, sex_ratio, weighted)


def _per_cell(per_area: Array) -> Array:
    return np.asarray(per_area)[..., None, None]
