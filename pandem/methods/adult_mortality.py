"""Adult mortality from the survival of parents and first spouses.

Figures are by the respondents' five-year group, shape (..., groups); NaN where there are none.
A function that takes `groups`, their lower bounds, gives a row for each that has coefficients.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, Mask, per_row, positive, previous, probability, ratio
from pandem.methods.averages import mean_among
from pandem.methods.coale_demeny import Level, at_level, find_level, life_expectancy, survivors
from pandem.methods.interpolation import interpolate
from pandem.methods.tables import lookup

ORPHAN_AGES = np.arange(15.0, 50.0, 5.0)
WIDOWED_AGES = {"female": np.arange(20.0, 60.0, 5.0), "male": np.arange(25.0, 60.0, 5.0)}
DURATIONS = np.arange(0.0, 30.0, 5.0)
WEIGHTED_AGES = {"female": np.arange(10.0, 65.0, 5.0), "male": np.arange(10.0, 60.0, 5.0)}
TABULATED_MEAN_AGES = {"female": (22, 30), "male": (28, 44)}
OTHER_SEX = {"female": "male", "male": "female"}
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
    groups: Array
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

    def mean_level(self, rows: Mask) -> Array:
        """NaN if one of those rows is off the scale, since leaving it out would bias the mean."""
        mean = mean_among(self.level.value, rows & ~np.isnan(self.level.value))
        return np.where((rows & (self.level.below | self.level.above)).any(-1), np.nan, mean)

    def e25_at(self, level: Array) -> Array:
        return at_level(self.e25_by_level[:, None], level)[..., 0]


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
    log_alive = np.log(positive(proportion_alive))
    standard = interpolate(starting_age + exposure, ages, z)
    u = 0.3333 * log_alive + standard + 0.0037 * (27 - starting_age)
    years = np.maximum(np.maximum(exposure, 0) * (1 - u) / 2, 0)
    return TimeLocation(exposure, proportion_alive, starting_age, standard, u, years)


def tabulated(groups: Array, proportion: Array, table: Array) -> tuple[Array, Array]:
    """The proportions and the coefficients of the groups that have both.

    `table` has shape (columns, rows), and its first column is the group.
    """
    return proportion[..., np.isin(groups, table[0])], table[:, np.isin(table[0], groups)]


def maternal_orphanhood(alive: Array, dead: Array, mean_age: ArrayLike) -> Survival:
    """From counts at `ORPHAN_AGES`."""
    return mothers_regression(ORPHAN_AGES, ratio(alive, alive + dead), mean_age)


def mothers_regression(groups: Array, proportion: Array, mean_age: ArrayLike) -> Survival:
    """Women's l(25 + n)/l(25), by Hill and Trussell's regression. Manual X, cuadro 93."""
    table = lookup("orphanhood-regression", "n a b c")
    proportion, (n, a, b, c) = tabulated(groups + 5, proportion, table)
    age = per_row(mean_age)
    estimate = a + b * age + c * proportion
    time = time_location(n - 2.5, proportion, age)
    return Survival("female", n - 5, n, 25, 25 + n, proportion, estimate, (a, b, c), time)


def paternal_orphanhood(alive: Array, dead: Array, mean_age: float) -> Survival:
    return weighted_orphanhood(alive, dead, mean_age, "male")


def weighted_orphanhood(alive: Array, dead: Array, mean_age: Array | float, sex: str) -> Survival:
    """From counts at `ORPHAN_AGES`. The first has no group before it, and so no estimate."""
    respondents = alive + dead
    proportion = ratio(alive, respondents)
    pooled = ratio(previous(alive) + alive, previous(respondents) + respondents)
    return _weighted(ORPHAN_AGES, previous(proportion), proportion, pooled, mean_age, sex)


def brass_weights(groups: Array, proportion: Array, mean_age: float, sex: str) -> Survival:
    """For mothers or fathers. An estimate takes a group and the one before it."""
    rows = np.isin(groups, WEIGHTED_AGES[sex]) & (groups > groups[0])
    before, own = previous(proportion)[..., rows], proportion[..., rows]
    return _weighted(groups[rows], before, own, (before + own) / 2, mean_age, sex)


def _weighted(
    n: Array, before: Array, proportion: Array, pooled: Array, mean_age: Array | float, sex: str
) -> Survival:
    """Women's l(25 + n)/l(25); men's l(35 + n)/l(32.5) or l(40 + n)/l(37.5).

    `pooled`, the proportion in the two groups together, dates the estimate. The fathers'
    mean age is common to all areas, since it decides the base age.

    Reference: Manual X, cuadros 86 and 87.
    """
    if sex == "female":
        table, keys, base_age, first_end, gestation = "mothers", {}, 25.0, 25.0, 0.0
    else:
        base_age = 32.5 if mean_age <= 36 else 37.5
        table, keys = "fathers", {"base_age": f"{base_age:g}"}
        first_end, gestation = base_age + 2.5, GESTATION
    tables = (
        lookup(f"orphanhood-weights-{table}", "mean_age weight", n=f"{age:g}", **keys) for age in n
    )
    weight = np.stack([interpolate(mean_age, mean_ages, own) for mean_ages, own in tables], -1)
    estimate = weight * before + (1 - weight) * proportion
    pooled = np.where(np.isnan(estimate), np.nan, pooled)
    time = time_location(n + gestation, pooled, per_row(mean_age - gestation))
    return Survival(sex, n, n, base_age, first_end + n, proportion, estimate, (weight,), time)


def widowhood(
    not_widowed: Array,
    widowed: Array,
    smam_female: ArrayLike,
    smam_male: ArrayLike,
    respondents: str,
) -> Survival:
    """From counts at `WIDOWED_AGES[respondents]`, where `respondents` is their own sex."""
    proportion = ratio(not_widowed, not_widowed + widowed)
    smam = {"female": smam_female, "male": smam_male}
    return spouses_by_age(WIDOWED_AGES[respondents], proportion, smam, respondents)


def spouses_by_age(
    groups: Array, proportion: Array, smam: Mapping[str, ArrayLike], respondents: str
) -> Survival:
    """The first spouses' l(n)/l(20), by Hill and Trussell's regression. Cuadros 97 and 98."""
    table = lookup("widowhood-regression", "age n a b c d", respondents=respondents)
    proportion, (age, n, a, b, c, d) = tabulated(groups, proportion, table)
    spouses = OTHER_SEX[respondents]
    estimate = a + b * per_row(smam["female"]) + c * per_row(smam["male"]) + d * proportion
    time = time_location(age + 2.5 - per_row(smam[respondents]), proportion, per_row(smam[spouses]))
    return Survival(spouses, age, n, 20, n, proportion, estimate, (a, b, c, d), time)


def spouses_by_duration(
    groups: Array, proportion: Array, smam: Mapping[str, ArrayLike], respondents: str
) -> Survival:
    """The same by years since the first union, with the spouses' SMAM alone. Cuadros 102, 103."""
    table = lookup("widowhood-duration", "duration n a b c", respondents=respondents)
    proportion, (duration, n, a, b, c) = tabulated(groups, proportion, table)
    spouses = OTHER_SEX[respondents]
    age = per_row(smam[spouses])
    estimate = a + b * age + c * proportion
    time = time_location(duration + 2.5, proportion, age)
    return Survival(spouses, duration, n, 20, n, proportion, estimate, (a, b, c), time)
