"""Corrections of a population by age. The last row is open. Reference: Manual X, annex V."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array, Mask, following, per_row, previous, ratio, sum_from
from pandem.methods.averages import half_means

FIRST_NODES = (3, 8)
_NODES = np.arange(0, 40, 10)
_LAST_REACH = 17


@dataclass(frozen=True)
class Smoothed:
    """Persons under each single age from 0: as `counted`, by each of two series, and their mean.

    `by_series` has the shape (..., 2, ages), and is NaN where a series does not reach.
    """

    counted: Array
    by_series: Array
    under: Array
    total: Array

    @property
    def single_years(self) -> Array:
        return groups_of(self.under, self.total)

    @property
    def groups(self) -> Array:
        return groups_of(self.under[..., ::5], self.total)


def groups_of(under: Array, total: Array) -> Array:
    """From the persons under each row's first age."""
    groups = np.diff(under, append=per_row(total), axis=-1)
    # Where nobody was counted, rounding leaves a trillionth of the total on either side of zero.
    return np.where(abs(groups) < 1e-12 * per_row(total), 0, groups)


def _cubic_weights(years_past_first: float) -> Array:
    """Lagrange's, on four values ten years apart."""
    others = [np.delete(_NODES, n) for n in range(len(_NODES))]
    pairs = zip(_NODES, others, strict=True)
    return np.array([np.prod((years_past_first - own) / (node - own)) for node, own in pairs])


def cubic_at(age: int, first_node: int, last_age: int) -> tuple[list[int], Array]:
    """The four ages of a series that give the persons under `age`, and their weights.

    They are those that leave it in their middle ten years, as far as the series allows.
    """
    starts = np.arange(first_node, last_age - _NODES[-1] + 1, 10)
    start = starts[np.clip((age - first_node - 10) // 10, 0, len(starts) - 1)]
    return (start + _NODES).tolist(), _cubic_weights(age - start)


def childhood_weights(age: int) -> Array:
    """On the smoothed persons under 10, 20 and 30, of a cubic that also has nobody under 0."""
    return _cubic_weights(age)[1:]


def highest_age(first_node: int, last_age: int) -> int:
    """The last multiple of five that a series gives."""
    return last_age - (last_age - first_node) % 10 - int(_NODES[-1]) + _LAST_REACH


@cache
def _weights(last_age: int) -> tuple[Array, Mask, Array]:
    """On the persons counted under each age: each series', where it holds, and their mean's."""
    ends = np.array([highest_age(first, last_age) for first in FIRST_NODES])
    ages = np.arange(ends.max() + 1)
    series = np.zeros((len(FIRST_NODES), len(ages), last_age + 1))
    for n, first in enumerate(FIRST_NODES):
        for age in ages[10:].tolist():
            nodes, weights = cubic_at(age, first, last_age)
            series[n, age, nodes] = weights
    # The series that ends first fades out over the last group, so that single years have no step.
    share = np.clip((per_row(ends) + 5 - ages) / 5, 0, 1) / 2
    share[ends.argmax()] = 1 - share[ends.argmin()]
    mean = (share[..., np.newaxis] * series).sum(0)
    mean[:10] = np.array([childhood_weights(age) for age in range(10)]) @ mean[[10, 20, 30]]
    return series, (ages >= 10) & (ages <= per_row(ends)), mean


def without_heaping(population: Array, last_age: int) -> Smoothed:
    """Cubics through the persons under the ages that end in 3, and in 8, up to `last_age`."""
    counted = previous(population.cumsum(-1), 0)[..., : last_age + 1]
    series, reached, mean = _weights(last_age)
    by_series = np.where(reached, np.einsum("...a,sxa->...sx", counted, series), np.nan)
    return Smoothed(counted, by_series, counted @ mean.T, population.sum(-1))


@dataclass(frozen=True)
class Transformed:
    """At each closed row's upper bound. `halves` are the mean Y of the younger and older points."""

    under: Array
    y: Array
    halves: tuple[Array, Array]


@dataclass(frozen=True)
class Standardised:
    reported: Transformed
    standard: Transformed
    alpha: Array
    beta: Array
    fitted_y: Array
    fitted_under: Array
    smoothed: Array


def _transformed(population: Array, fitted: Mask) -> Transformed:
    total = per_row(population.sum(-1))
    under, above = ratio(population.cumsum(-1)[..., :-1], total), sum_from(population)[..., 1:]
    y = np.log(ratio(1 + under, ratio(above, total)))
    return Transformed(under, y, half_means(y[..., fitted]))


def against_standard(population: Array, standard: Array, fitted: Mask) -> Standardised:
    """A parabola from the origin through the means of two halves of the `fitted` points."""
    own, model = _transformed(population, fitted), _transformed(standard, fitted)
    first, second = (ratio(y, ys) for y, ys in zip(own.halves, model.halves, strict=True))
    alpha = ratio(second - first, model.halves[1] - model.halves[0])
    beta = second - alpha * model.halves[1]
    fitted_y = per_row(alpha) * model.y**2 + per_row(beta) * model.y
    under = np.tanh(fitted_y / 2)
    smoothed = np.diff(under, prepend=0, append=1, axis=-1) * per_row(population.sum(-1))
    return Standardised(own, model, alpha, beta, fitted_y, under, smoothed)


@dataclass(frozen=True)
class Chained:
    """One census corrected by the factors that link an `earlier` one to a `later` one."""

    earlier: Array
    later: Array
    entrants: Array
    factor: Array
    unscaled_total: Array
    scale: Array
    adjusted: Array


def five_years_apart(table_ages: Array, Lx: Array, ages: Array) -> tuple[Array, Array]:
    """The years that a life table has in each group of `ages`, and in the same five years older."""
    lived = regroup(Lx, table_ages, ages)
    return lived, regroup(Lx, table_ages, ages + 5)


def _chained(census: Array, earlier: Array, later: Array, survival: Array) -> Chained:
    """`entrants` are those of each later group who came from the group below."""
    survivors = earlier * survival
    entrants = later.copy()
    entrants[..., -1] -= survivors[..., -1]
    links = ratio(survivors, following(entrants))
    factor = previous(links, 1).cumprod(-1)
    unscaled = (factor * census).sum(-1)
    scale = ratio(census.sum(-1), unscaled)
    return Chained(
        earlier, later, entrants, factor, unscaled, scale, per_row(scale) * factor * census
    )


def demeny_shorter(
    first: Array, second: Array, survival: Array, interval: int
) -> tuple[Chained, Chained]:
    """Two censuses 5 or 10 years apart, whose groups have the same relative errors.

    `survival` is L(x+5)/L(x), and T(A+5)/T(A) for the open group.
    """
    if interval == 5:
        return _chained(first, first, second, survival), _chained(second, first, second, survival)
    middle = np.sqrt(first * second)
    return _chained(first, first, middle, survival), _chained(second, middle, second, survival)


def percent_moved(reported: Array, corrected: Array) -> Array:
    """The least share of the population that has to change its group, in per cent."""
    return 50 * ratio(abs(corrected - reported).sum(-1), reported.sum(-1))
