"""The log-quadratic model life tables, of one sex.

Reference: Wilmoth, Zureick, Canudas-Romo, Inoue and Sawyer (2012).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.abridged import Abridged, survivors_from, widths_of, years_lived
from pandem.methods.arrays import Array, following, per_row, previous, ratio
from pandem.methods.coale_demeny import SEX_RATIO_AT_BIRTH
from pandem.methods.interpolation import interpolate
from pandem.methods.life_table import probability_from_rate
from pandem.methods.roots import bisect
from pandem.methods.tables import lookup

AGES = np.array([0.0, 1.0, *range(5, 115, 5)])
WIDTHS = widths_of(AGES)
Q5_RANGE, K_RANGE = (0.001, 0.5), (-8.0, 8.0)
LONGEST_PROLONGED = 90
# Years lived at 0 and at 1-4 by those who die there: the value from HIGH_INFANT_RATE on, and
# the intercept and slope of its line in m(0) below that.
SEPARATION = {
    "female": ((0.35, 0.053, 2.8), (1.361, 1.522, -1.518)),
    "male": ((0.33, 0.045, 2.684), (1.352, 1.651, -2.816)),
}
HIGH_INFANT_RATE = 0.107
FLOOR_AGE, LEAST_LIVED = 45, 0.97
_LEAST_SCALE = 0.1


@dataclass(frozen=True)
class LogQuadratic:
    """By AGES. `coefficients` are a, b, c and v; they and `rates` are NaN at 1-4."""

    q5: Array
    k: Array
    coefficients: Array
    rates: Array
    lived_by_the_dead: Array
    table: Abridged

    @property
    def q15_60(self) -> Array:
        return 1 - ratio(self.table.survivors(60), self.table.survivors(15))


def log_quadratic(sex: str, q5: ArrayLike, k: ArrayLike = 0, scale: ArrayLike = 1) -> LogQuadratic:
    """`scale` multiplies every rate and q(5), and is no part of the published model."""
    q5, k, scale = np.broadcast_arrays(np.asarray(q5, dtype=float), k, scale)
    coefficients = np.insert(lookup("log-quadratic", "a b c v", sex=sex), 1, np.nan, axis=-1)
    (a, b, c, v), h = coefficients, per_row(np.log(q5))
    rates = per_row(scale) * np.exp(a + b * h + c * h**2 + v * per_row(k))
    lived = _lived_by_the_dead(sex, rates)
    qx = probability_from_rate(rates, WIDTHS, lived)
    qx[..., 1] = 1 - (1 - scale * q5) / (1 - qx[..., 0])
    lx = survivors_from(qx)
    Lx = years_lived(lx, WIDTHS, lived)
    Lx[..., -1] = lx[..., -1] / rates[..., -1]
    return LogQuadratic(scale * q5, k, coefficients, rates, lived, Abridged(AGES, lx, Lx))


def _lived_by_the_dead(sex: str, rates: Array) -> Array:
    """Coale and Demeny's under age 5, half the group up to 15, and then Greville's."""
    slope = np.log(following(rates) / previous(rates)) / 10
    lived = np.where(AGES < 15, 2.5, 2.5 - 25 / 12 * (rates - slope))
    lived = np.where(AGES >= FLOOR_AGE, np.maximum(lived, LEAST_LIVED), lived)
    m0 = rates[..., 0]
    for row, (high, intercept, rise) in enumerate(SEPARATION[sex]):
        lived[..., row] = np.where(m0 < HIGH_INFANT_RATE, intercept + rise * m0, high)
    return lived


def with_adult_mortality(sex: str, q5: ArrayLike, q15_60: ArrayLike) -> LogQuadratic:
    """NaN where no k of K_RANGE gives that 45q15."""
    k = bisect(lambda k: log_quadratic(sex, q5, k).q15_60 - np.asarray(q15_60), *K_RANGE)
    return log_quadratic(sex, q5, k)


def implied_adult_mortality(
    sex: str, q5: float, from_age: float, ages: Array, survival: Array
) -> Array:
    """The 45q15 of the table with that q(5) and each l(age)/l(`from_age`); NaN if there is none."""

    def excess(k: Array) -> Array:
        lx = log_quadratic(sex, q5, np.broadcast_to(k, ages.shape)).table.lx
        at_end = np.diagonal(interpolate(ages, AGES, lx))
        return np.asarray(at_end / interpolate(from_age, AGES, lx) - survival)

    return log_quadratic(sex, q5, bisect(excess, *K_RANGE)).q15_60


def of_one_sex(q5: float, sex: str, male_to_female: float) -> float:
    """From the q(5) of both sexes, and the ratio of the boys' to the girls'."""
    female = q5 * (1 + SEX_RATIO_AT_BIRTH) / (1 + SEX_RATIO_AT_BIRTH * male_to_female)
    return female * male_to_female if sex == "male" else female


def with_life_expectancy(sex: str, e0: ArrayLike) -> LogQuadratic:
    """With k = 0. NaN outside `life_expectancy_range`."""
    q5 = bisect(lambda q5: _life_expectancy(sex, q5) - np.asarray(e0), *Q5_RANGE)
    return log_quadratic(sex, q5)


def life_expectancy_range(sex: str) -> tuple[float, float]:
    longest, shortest = _life_expectancy(sex, Q5_RANGE).tolist()
    return shortest, longest


def prolonged(sex: str, e0: ArrayLike) -> Abridged:
    """The table with each life expectancy, up to LONGEST_PROLONGED; NaN outside.

    Past the end of `life_expectancy_range` it is the model's lightest table, with all its rates
    lowered in the same proportion.
    """
    e0 = np.where(np.less_equal(e0, LONGEST_PROLONGED), e0, np.nan)
    lightest, beyond = Q5_RANGE[0], e0 > life_expectancy_range(sex)[1]
    q5, scale = np.where(beyond, lightest, with_life_expectancy(sex, e0).q5), np.ones(e0.shape)
    if beyond.any():
        found = bisect(lambda scale: _life_expectancy(sex, lightest, scale) - e0, _LEAST_SCALE, 1)
        scale = np.where(beyond, found, scale)
    return log_quadratic(sex, q5, 0, scale).table


def _life_expectancy(sex: str, q5: ArrayLike, scale: ArrayLike = 1) -> Array:
    return np.asarray(log_quadratic(sex, q5, 0, scale).table.Lx.sum(-1))
