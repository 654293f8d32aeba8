"""Model schedules of fertility, and their fit to the rates of the groups 15-19 to 45-49.

Reference: Manual X, chapter I, section E, with cuadros 3 and 4.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, Mask, per_row, positive, ratio
from pandem.methods.fertility import FERTILE_AGES, central_ages, mean_age_at_birth
from pandem.methods.lines import Line, least_squares
from pandem.methods.relational_gompertz import from_gompit, gompit
from pandem.methods.tables import lookup

MODEL_AGES = np.arange(10.0, 50.0, 5.0)
EXACT_AGES = np.arange(10.0, 51.0)
INNER_BOUNDS = FERTILE_AGES[1:]

# Brass's polynomial spans 33 years, and has its mean and its peak this long after it starts.
POLYNOMIAL_SPAN, POLYNOMIAL_MEAN, POLYNOMIAL_PEAK = 33, 13.2, 11

Shares = Callable[[Array], Array]


@dataclass(frozen=True)
class Schedule:
    """By the groups of `MODEL_AGES`; `cumulated` is at the end of each."""

    rates: Array
    cumulated: Array
    total: Array
    mean_age: Array

    @property
    def from_fifteen(self) -> Array:
        """The rates of the seven usual groups, with the earlier births in the first."""
        return np.add.reduceat(self.rates, [0, *range(2, len(MODEL_AGES))], axis=-1)


@dataclass(frozen=True)
class MaritalFit:
    """`log_ratio` is ln(rate/h). The simple fit has no `line`."""

    level: Array
    control: Array
    log_ratio: Array
    line: Line | None = None


@dataclass(frozen=True)
class GompertzFit:
    """At `INNER_BOUNDS`. The line's intercept is alpha, and its slope beta."""

    share: Array
    eta: Array
    standard: Array
    line: Line


def schedule(rates: Array) -> Schedule:
    cumulated = 5 * rates.cumsum(-1)
    mean_age = mean_age_at_birth(rates, "registers", MODEL_AGES)
    return Schedule(rates, cumulated, cumulated[..., -1], mean_age)


def natural_pattern() -> tuple[Array, Array]:
    """Coale and Trussell's h and v, in the groups of `MODEL_AGES`. Both are 0 in the first."""
    natural, deviation = lookup("coale-trussell", "natural_rate deviation")
    return np.append(0, natural), np.append(0, deviation)


def marital_rates(level: ArrayLike, control: ArrayLike) -> Array:
    natural, deviation = natural_pattern()
    return per_row(level) * natural * np.exp(per_row(control) * deviation)


def _log_ratio(rates: Array) -> Array:
    return np.log(positive(rates) / natural_pattern()[0][1:])


def fit_marital(rates: Array, fitted: Mask) -> MaritalFit:
    """By least squares, through the `fitted` groups."""
    log_ratio = _log_ratio(rates)
    line = least_squares(natural_pattern()[1][1:][fitted], log_ratio[..., fitted])
    return MaritalFit(np.exp(line.intercept), line.slope, log_ratio, line)


def fit_marital_simply(rates: Array) -> MaritalFit:
    """M from 20-24, where nobody is taken to limit births, and m from the groups after it."""
    log_ratio = _log_ratio(rates)
    controls = (log_ratio[..., 2:] - log_ratio[..., 1:2]) / natural_pattern()[1][3:]
    return MaritalFit(np.exp(log_ratio[..., 1]), controls.mean(-1), log_ratio)


def standard_eta(ages: Array) -> Array:
    """From age 11 to 49, and linear between whole ages."""
    known_ages, eta = lookup("gompertz-fertility-standard", "age eta")
    return np.asarray(np.interp(ages, known_ages, eta, np.nan, np.nan))


def gompertz(alpha: ArrayLike, beta: ArrayLike) -> Shares:
    """The share of all births that come before each age. A positive alpha makes them later."""

    def shares(ages: Array) -> Array:
        within = from_gompit(-per_row(alpha) - per_row(beta) * standard_eta(ages))
        return np.where(ages <= 10, 0, np.where(ages >= 50, 1, within))

    return shares


def _true_bounds(source: str) -> Array:
    """The mothers' ages at the birth, where one group of the data ends and the next begins."""
    return central_ages(INNER_BOUNDS, source) - 2.5


def cumulated_shares(rates: Array) -> Array:
    """At `INNER_BOUNDS`."""
    cumulated = rates.cumsum(-1)
    return ratio(cumulated[..., :-1], cumulated[..., -1:])


def fit_gompertz(rates: Array, fitted: Mask, source: str) -> GompertzFit:
    share = cumulated_shares(rates)
    eta = -gompit(share)
    standard = standard_eta(_true_bounds(source))
    return GompertzFit(share, eta, standard, least_squares(standard[fitted], eta[..., fitted]))


def span_elapsed(ages: Array, start: ArrayLike) -> Array:
    return np.clip((ages - per_row(start)) / POLYNOMIAL_SPAN, 0, 1)


def polynomial(start: ArrayLike) -> Shares:
    """The integral of (x - s)(s + 33 - x)², as a share of its total."""

    def shares(ages: Array) -> Array:
        u = span_elapsed(ages, start)
        return 6 * u**2 - 8 * u**3 + 3 * u**4

    return shares


def fit_polynomial(rates: Array, source: str) -> Array:
    return mean_age_at_birth(rates, source) - POLYNOMIAL_MEAN


def as_observed(shares: Shares, rates: Array, source: str) -> Array:
    """A curve's rates in the groups of those data, and with their total."""
    by_group = np.diff(shares(_true_bounds(source)), prepend=0, append=1)
    return by_group * per_row(rates.sum(-1))


def departure(model: Array, observed: Array) -> Array:
    """The sum of the differences, without their sign, as a share of the observed rates."""
    return ratio(np.abs(model - observed).sum(-1), observed.sum(-1))
