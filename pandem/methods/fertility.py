"""Brass's comparisons of lifetime with current fertility, for the groups 15-19 to 45-49."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, following, per_row, previous, ratio
from pandem.methods.lines import least_squares
from pandem.methods.tables import lookup

FERTILE_AGES = np.arange(15.0, 50.0, 5.0)


@dataclass(frozen=True)
class Comparison:
    """Lifetime events per woman (P) against those that current rates add up to (F)."""

    parity: Array
    rate: Array
    cumulated: Array
    coefficients: Array
    neighbour: Array
    equivalent: Array
    ratio: Array


@dataclass(frozen=True)
class Adjustment:
    """Current fertility in conventional age groups, before and after a factor."""

    weights: Array
    factor: Array
    moved_down: Array
    conventional: Array
    adjusted: Array
    reported_total: Array
    adjusted_total: Array
    general_rate: Array
    birth_rate: Array


def compare(women: Array, lifetime: Array, last_year: Array, source: str) -> Comparison:
    """The P/F ratios, by Coale and Trussell's interpolation.

    Args:
        women: shape (..., 7).
        lifetime: children ever born, or mothers.
        last_year: births in a year, or first births.
        source: `census` if those are by the mother's age half a year later, else `registers`.

    Reference: Manual X, chapter II and cuadro 7.
    """
    coefficients = interpolation(source, "pandem")
    return compare_rates(ratio(lifetime, women), ratio(last_year, women), coefficients)


def interpolation(source: str, equation: str) -> Array:
    """The coefficients a, b and c of each group, by equation `B.2`, `B.4`, or that of `pandem`."""
    return lookup("pf-interpolation", "a b c", births_source=source, equation=equation)


def compare_rates(parity: Array, rate: Array, coefficients: Array) -> Comparison:
    """The same from averages and rates, in as many five-year groups as have coefficients."""
    cumulated = 5 * rate.cumsum(-1)
    a, b, c = coefficients
    neighbour = np.concatenate([rate[..., 1:], rate[..., -2:-1]], axis=-1)
    equivalent = previous(cumulated, 0) + a * rate + b * neighbour + c * cumulated[..., -1:]
    return Comparison(
        parity, rate, cumulated, coefficients, neighbour, equivalent, ratio(parity, equivalent)
    )


def group_weights(first_age: float, last_age: float, weights: ArrayLike = 1) -> Array:
    """Those of these two groups and the ones between; the rest weigh nothing."""
    return np.where((first_age <= FERTILE_AGES) & (last_age >= FERTILE_AGES), weights, 0.0)


def ratio_rise(ratios: Array) -> Array:
    """The relative rise from 20-24 to 40-44 of a line through those groups' ratios.

    The two end groups are left out: the first ratio is erratic, and the oldest women omit
    children, which would hide a rise.
    """
    return relative_rise(ratios[..., 1:-1])


def relative_rise(ratios: Array) -> Array:
    """That of a line through the ratios of consecutive groups, from the first to the last."""
    years = np.arange(0, 5 * ratios.shape[-1], 5, dtype=np.float64)
    line = least_squares(years, ratios)
    return ratio(line.slope * years[-1], line.intercept)


def mean_ratio(ratios: Array, weights: Array) -> Array:
    """A group without weight need not have a ratio."""
    return ratio(np.where(weights > 0, weights * ratios, 0).sum(-1), weights.sum(-1))


def in_the_group_before(rate: Array) -> Array:
    """The part of each census rate whose mothers were in the group before. Manual X, cuadro 8."""
    x, y, z = lookup("pf-age-shift", "x y z")
    total = per_row(5 * rate.sum(-1))
    weight = x + ratio(y * rate[..., :-1] + z * rate[..., 1:], total)
    return np.concatenate([np.zeros_like(total), weight * rate[..., 1:]], axis=-1)


def adjust(
    women: Array,
    births: Array,
    ratios: Array,
    weights: Array,
    source: str,
    population: ArrayLike = np.nan,
) -> Adjustment:
    """Multiplies current fertility by the mean ratio. `population` is only for the birth rate."""
    factor = mean_ratio(ratios, weights)
    return adjust_rates(women, ratio(births, women), factor, weights, source, population)


def adjust_rates(
    women: Array,
    rate: Array,
    factor: Array,
    weights: Array,
    source: str,
    population: ArrayLike = np.nan,
) -> Adjustment:
    """The same from rates, and a factor that came from the ratios with those `weights`."""
    moved_down = in_the_group_before(rate) if source == "census" else np.zeros_like(rate)
    conventional = rate - moved_down + following(moved_down, 0)
    adjusted = per_row(factor) * conventional
    general_rate, birth_rate = overall_rates(adjusted, women, population)
    return Adjustment(
        weights=weights,
        factor=factor,
        moved_down=moved_down,
        conventional=conventional,
        adjusted=adjusted,
        reported_total=5 * rate.sum(-1),
        adjusted_total=5 * adjusted.sum(-1),
        general_rate=general_rate,
        birth_rate=birth_rate,
    )


def central_ages(ages: Array, source: str) -> Array:
    """The mothers' ages at the birth. A census finds them half a year older than that."""
    return ages + (2 if source == "census" else 2.5)


def mean_age_at_birth(weights: Array, source: str, ages: Array = FERTILE_AGES) -> Array:
    """That of the rates, or that of the mothers if the `weights` are births."""
    return ratio((weights * central_ages(ages, source)).sum(-1), weights.sum(-1))


def mean_age_of_mothers(births: Array) -> Array:
    """From last year's births by age at the survey."""
    return mean_age_at_birth(births, "census")


def overall_rates(rates: Array, women: Array, population: ArrayLike) -> tuple[Array, Array]:
    """The general fertility rate and the birth rate."""
    births = (rates * women).sum(-1)
    return ratio(births, women.sum(-1)), ratio(births, population)
