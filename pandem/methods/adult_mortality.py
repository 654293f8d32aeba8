"""Adult mortality from the survival of parents and first spouses.

Counts are by the respondents' five-year group, shape (..., groups); NaN where there are none.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, Mask, interpolate, per_row, previous, probability, ratio
from pandem.methods.coale_demeny import Level, find_level, life_expectancy, survivors
from pandem.methods.tables import lookup

ORPHAN_AGES = np.arange(15.0, 50.0, 5.0)
WIDOWED_AGES = {"female": np.arange(20.0, 60.0, 5.0), "male": np.arange(25.0, 60.0, 5.0)}
FATHERS_TABULATED_AGES = (28, 44)
GESTATION = 0.75


@dataclass(frozen=True)
class TimeLocation:
    """What `time_location` was given, its standard function Z and correction u, and its result."""

    exposure: Array
    proportion_alive: Array
    starting_age: Array
    standard: Array
    correction: Array
    years_before: Array


@dataclass(frozen=True)
class Survival:
    """l(`end_ages`) / l(`base_age`) for one sex. A regression can take `estimate` outside 0-1.

    `coefficients` are by group: the regression's, from a on, or Brass's weight alone.
    """

    sex: str
    n: Array
    base_age: float
    end_ages: Array
    proportion_alive: Array
    estimate: Array
    coefficients: tuple[Array, ...]
    time: TimeLocation

    @property
    def years_before(self) -> Array:
        return self.time.years_before

    @property
    def probability(self) -> Array:
        return probability(self.estimate)


@dataclass(frozen=True)
class ModelFit:
    level: Level
    e25: Array
    beyond_models: Mask
    e25_by_level: Array


def fit_model(survival: Survival, family: str) -> ModelFit:
    """Each estimate's Coale-Demeny level, and the life expectancy at 25 of that level."""
    lx = survivors(family, survival.sex, [survival.base_age, *survival.end_ages])
    model = lx[:, 1:] / lx[:, :1]
    level = find_level(survival.estimate, model)
    e25 = life_expectancy(family, survival.sex, 25)
    return ModelFit(level, level.read(e25), beyond_models=np.isnan(model[0]), e25_by_level=e25)


def time_location(exposure: Array, proportion_alive: Array, starting_age: Array) -> TimeLocation:
    """How many years before the survey an estimate refers to; never fewer than 0.

    Args:
        exposure: mean years for which the relatives have been at risk.
        starting_age: their mean age when that began.

    Reference: Brass and Bamgboye (1981); Manual X, chapter IV and cuadro 88.
    """
    ages, z = lookup("time-location-z", "age z")
    log_alive = np.log(np.where(proportion_alive > 0, proportion_alive, np.nan))
    standard = interpolate(starting_age + exposure, ages, z)
    u = 0.3333 * log_alive + standard + 0.0037 * (27 - starting_age)
    years = np.maximum(np.maximum(exposure, 0) * (1 - u) / 2, 0)
    return TimeLocation(exposure, proportion_alive, starting_age, standard, u, years)


def maternal_orphanhood(alive: Array, dead: Array, mean_age: ArrayLike) -> Survival:
    """Women's l(25 + n)/l(25), by Hill and Trussell's regression. Manual X, cuadro 93."""
    n, a, b, c = lookup("orphanhood-regression", "n a b c")
    proportion, age = ratio(alive, alive + dead), per_row(mean_age)
    estimate = a + b * age + c * proportion
    time = time_location(n - 2.5, proportion, age)
    return Survival("female", n, 25, 25 + n, proportion, estimate, (a, b, c), time)


def paternal_orphanhood(alive: Array, dead: Array, mean_age: float) -> Survival:
    """Men's l(35 + n)/l(32.5) or l(40 + n)/l(37.5), by Brass's weights. Manual X, cuadro 87.

    An estimate takes a group and the one before it, so the first group has none.
    """
    base_age = 32.5 if mean_age <= 36 else 37.5
    n = ORPHAN_AGES
    weight = np.array([_fathers_weight(base_age, age, mean_age) for age in n])
    respondents = alive + dead
    proportion = ratio(alive, respondents)
    estimate = weight * previous(proportion) + (1 - weight) * proportion

    pooled = ratio(previous(alive) + alive, previous(respondents) + respondents)
    pooled = np.where(np.isnan(estimate), np.nan, pooled)
    time = time_location(n + GESTATION, pooled, per_row(mean_age - GESTATION))
    return Survival("male", n, base_age, base_age + 2.5 + n, proportion, estimate, (weight,), time)


def _fathers_weight(base_age: float, n: float, mean_age: float) -> Array:
    keys = {"base_age": f"{base_age:g}", "n": f"{n:g}"}
    mean_ages, weights = lookup("orphanhood-weights-fathers", "mean_age weight", **keys)
    return interpolate(mean_age, mean_ages, weights)


def widowhood(
    not_widowed: Array,
    widowed: Array,
    smam_female: ArrayLike,
    smam_male: ArrayLike,
    respondents: str,
) -> Survival:
    """The first spouses' l(n)/l(20), by Hill and Trussell's regression. Manual X, chapter IV.

    The groups are `WIDOWED_AGES[respondents]`, where `respondents` is their own sex.
    """
    n, age, a, b, c, d = lookup("widowhood-regression", "n age a b c d", respondents=respondents)
    smam = {"female": per_row(smam_female), "male": per_row(smam_male)}
    spouses = "male" if respondents == "female" else "female"
    proportion = ratio(not_widowed, not_widowed + widowed)
    estimate = a + b * smam["female"] + c * smam["male"] + d * proportion
    time = time_location(age + 2.5 - smam[respondents], proportion, smam[spouses])
    return Survival(spouses, n, 20, n, proportion, estimate, (a, b, c, d), time)
