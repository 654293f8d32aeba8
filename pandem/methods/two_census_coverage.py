"""How complete the deaths between two censuses are, in a population that need not be stable.

Generalised growth balance (Hill 1987), synthetic extinct generations (Bennett and Horiuchi 1981)
and their hybrid (Hill, You and Choi 2009). `ages` are five-year groups from 0, the last one open.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, Mask, following, per_row, previous, ratio, sum_from
from pandem.methods.averages import mean_among
from pandem.methods.corrected_rates import CorrectedTable, corrected_table
from pandem.methods.growth import growth_rate
from pandem.methods.lines import Line, least_squares_among, reduced_major_axis_among
from pandem.methods.roots import bisect

METHODS = ("ggb", "seg", "seg-delta", "ggb-seg")
FITS = {"reduced-major-axis": reduced_major_axis_among, "least-squares": least_squares_among}
LARGEST_DELTA = 0.03
AUTOMATIC_AGES, AUTOMATIC_POINTS = (15, 75), 8
_TRIED_FROM, _TRIED_TO = (5, 15, 25, 35), (55, 65, 75)
# Plain extinct generations are left out: any change in the censuses' coverage throws them off.
_IN_THE_RANGE = [METHODS.index(method) for method in ("ggb", "seg-delta", "ggb-seg")]


@dataclass(frozen=True)
class Balance:
    """`deaths` and `migrants` are those of a year. The rates of x and over are NaN at both ends."""

    ages: Array
    first: Array
    second: Array
    deaths: Array
    migrants: Array
    population: Array
    population_over: Array
    entries: Array
    death_rate: Array
    residual_rate: Array
    growth_rate: Array


@dataclass(frozen=True)
class Generations:
    """Those who reach each age in a year, by the deaths above it; `ratio` is to the censuses."""

    growth_rate: Array
    at_age: Array
    ratio: Array


@dataclass(frozen=True)
class Coverage:
    """What goes by method has METHODS as its last axis; in `generations`, the one before ages.

    `sensitivity` is by each of the `ranges` of ages, and then by method.
    """

    balance: Balance
    fitted: Mask
    line: Line
    open_rate: Array
    open_life_expectancy: Array
    delta: Array
    generations: Generations
    completeness: Array
    coverage_ratio: Array
    ranges: Array
    sensitivity: Array
    low: Array
    high: Array


def parts_of_years(start: float, end: float) -> dict[int, float]:
    """How much of each calendar year lies between two dates."""
    years = range(int(start), int(np.ceil(end)))
    return {year: min(end, year + 1) - max(start, year) for year in years}


def balance(
    ages: Array, first: Array, second: Array, deaths: Array, migrants: Array, interval: float
) -> Balance:
    population, over = np.sqrt(first * second), np.sqrt(sum_from(first) * sum_from(second))
    entries = np.sqrt(previous(first) * second) / 5
    gain = sum_from(second - first) / interval
    at_points = np.where((ages > 0) & (ages < ages[-1]), over, np.nan)
    return Balance(
        ages=ages,
        first=first,
        second=second,
        deaths=deaths,
        migrants=migrants,
        population=population,
        population_over=over,
        entries=entries,
        death_rate=ratio(sum_from(deaths), at_points),
        residual_rate=ratio(entries - gain + sum_from(migrants), at_points),
        growth_rate=growth_rate(first, second, interval) - ratio(migrants, population),
    )


def within(ages: Array, ranges: Array) -> Mask:
    """`ranges` have their first and last age along the last axis."""
    return np.asarray((ages >= ranges[..., :1]) & (ages <= ranges[..., 1:]))


def _each(values: Array) -> Array:
    """With an axis before the ages, for several ranges or methods at once."""
    return values[..., np.newaxis, :]


def _rising_line(x: Array, y: Array, fitted: Mask, fit: str) -> Line:
    line = FITS[fit](x, y, fitted)
    slope = np.where(line.slope > 0, line.slope, np.nan)
    return line._replace(intercept=line.y - slope * line.x, slope=slope)


def automatic_range(found: Balance, fit: str) -> Mask:
    """The run of points nearest to its own line; of equals, the longest and then the youngest."""
    youngest, oldest = AUTOMATIC_AGES[0], int(min(AUTOMATIC_AGES[1], found.ages[-2]))
    spans = range(oldest - youngest, 5 * AUTOMATIC_POINTS - 10, -5)
    ends = [(age, age + span) for span in spans for age in range(youngest, oldest - span + 1, 5)]
    runs = within(found.ages, np.array(ends))
    x, y = _each(found.death_rate), _each(found.residual_rate)
    line = _rising_line(x, y, runs, fit)
    error = np.sqrt(mean_among((y - per_row(line.intercept) - per_row(line.slope) * x) ** 2, runs))
    least = np.fmin.reduce(error, axis=-1, keepdims=True)
    return np.asarray(runs[(error <= least + 1e-14).argmax(-1)])


def extinct_generations(found: Balance, open_life_expectancy: Array, delta: Array) -> Generations:
    """For several values of `delta` in each area, along its last axis."""
    growth = _each(found.growth_rate) + per_row(delta)
    z = growth[..., -1] * per_row(open_life_expectancy)
    grown = np.exp(2.5 * growth)
    since_birth = previous(np.cumprod(grown**2, axis=-1), first=1)
    grown[..., -1] = np.exp(z) - z**2 / 6
    at_age = _positive(sum_from(_each(found.deaths) * grown * since_birth) / since_birth)
    estimated = np.where(found.ages > 0, 2.5 * (at_age + following(at_age)), np.nan)
    return Generations(growth, at_age, _positive(ratio(estimated, _each(found.population))))


def _positive(values: Array) -> Array:
    return np.where((values > 0) & np.isfinite(values), values, np.nan)


def coverage(
    found: Balance, interval: float, fitted: Mask, fit: str, open_life_expectancy: float = np.nan
) -> Coverage:
    """Without a life expectancy for the open group, it is that of Horiuchi and Coale (1982)."""
    line = _rising_line(found.death_rate, found.residual_rate, fitted, fit)
    open_rate = line.slope * ratio(found.deaths[..., -1], found.population[..., -1])
    open_growth = found.growth_rate[..., -1] + line.intercept
    expectancy = ratio(np.exp(-0.0951 * open_growth * open_rate**-1.4), open_rate)
    expectancy = np.where(np.isnan(open_life_expectancy), expectancy, open_life_expectancy)

    ranges = np.array([(a, b) for a in _TRIED_FROM for b in _TRIED_TO if b < found.ages[-1]], float)
    every = np.empty((*found.deaths.shape[:-1], 1 + len(ranges), len(found.ages)), dtype=bool)
    every[..., 0, :], every[..., 1:, :] = fitted, within(found.ages, ranges)
    deltas, by_range = _by_range(found, expectancy, every, fit)
    in_the_range = by_range[..., _IN_THE_RANGE]
    return Coverage(
        balance=found,
        fitted=every[..., 0, :],
        line=line,
        open_rate=open_rate,
        open_life_expectancy=expectancy,
        delta=deltas[..., 0, :],
        generations=extinct_generations(found, expectancy, deltas[..., 0, :]),
        completeness=by_range[..., 0, :],
        coverage_ratio=_positive(np.exp(deltas[..., 0, :] * interval)),
        ranges=ranges,
        sensitivity=by_range[..., 1:, :],
        low=np.fmin.reduce(in_the_range, axis=(-2, -1)),
        high=np.fmax.reduce(in_the_range, axis=(-2, -1)),
    )


def _by_range(found: Balance, expectancy: Array, fitted: Mask, fit: str) -> tuple[Array, Array]:
    """Each method's delta and completeness, for several choices of points."""

    def ratios(delta: Array) -> Array:
        return extinct_generations(found, expectancy, delta).ratio

    centred = found.ages - per_row(mean_among(found.ages, fitted))

    def tilt(delta: Array) -> Array:
        """It has the sign of the ratios' least-squares slope on age."""
        return np.asarray((centred * ratios(delta)).sum(-1, where=fitted))

    line = _rising_line(_each(found.death_rate), _each(found.residual_rate), fitted, fit)
    none = np.zeros_like(line.slope)
    deltas = [none, bisect(tilt, none - LARGEST_DELTA, none + LARGEST_DELTA), line.intercept]
    completeness = [1 / line.slope, *(mean_among(ratios(delta), fitted) for delta in deltas)]
    return np.stack([line.intercept, *deltas], axis=-1), np.stack(completeness, axis=-1)


def life_table(found: Balance, completeness: Array) -> CorrectedTable:
    """From age 5."""
    return corrected_table(found.ages, found.population, found.deaths, 1 / completeness, 5)


def adult_mortality(found: Balance, completeness: Array) -> Array:
    """45q15, for several values of the completeness in each area, along its last axis."""
    counts = _each(found.population), _each(found.deaths)
    table = corrected_table(found.ages, *counts, 1 / completeness, 15)
    return np.asarray(1 - table.lx[..., table.ages.tolist().index(60)])


def expectancy_at(age: float, table: CorrectedTable, open_life_expectancy: Array) -> Array:
    """The open group lives its own expectancy, which 1/m overstates if the population grows."""
    row = table.ages.tolist().index(age)
    lived = table.Lx[..., row:-1].sum(-1) + table.lx[..., -1] * open_life_expectancy
    return ratio(lived, table.lx[..., row])
