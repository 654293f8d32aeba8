"""The Coale-Demeny life table of any level, and the level of an index. Manual X, chapter I, B.2."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.abridged import CHILDHOOD_AGES, Abridged
from pandem.methods.arrays import Array, per_row
from pandem.methods.coale_demeny import (
    ABRIDGED_AGES,
    LEVELS,
    SEX_RATIO_AT_BIRTH,
    Level,
    abridged,
    at_level,
    find_level,
    survivors,
)

TABULATED_AGES = np.union1d(CHILDHOOD_AGES, ABRIDGED_AGES[1:])
LAST_PRINTED_LEVEL = len(LEVELS)
LAST_LEVEL = LAST_PRINTED_LEVEL + 1
# The women's life expectancies miss their round figures by up to this.
_ROUNDING = 0.0001
# 1 - q misses a printed l by less than this.
_FLOAT_ERROR = 1e-12


class Model(NamedTuple):
    """Figures by level have the shape (25, rows). Level 25 has NaN between the ages 1 and 5."""

    family: str
    sex: str
    sex_ratio: float = SEX_RATIO_AT_BIRTH

    def functions(self) -> Array:
        """l(x) and L(x), shape (2, 25, ABRIDGED_AGES)."""
        return abridged(self.family, self.sex, self.sex_ratio)

    def survivors(self, ages: Array) -> Array:
        last = np.interp(ages, ABRIDGED_AGES, self.functions()[0, -1], right=np.nan)
        printed = survivors(self.family, self.sex, ages, self.sex_ratio)
        return np.vstack([printed, np.where((ages > 1) & (ages < 5), np.nan, last)])

    def survival(self, from_age: float, ages: Array) -> Array:
        by_level = self.survivors(np.append(from_age, ages))
        return by_level[:, 1:] / by_level[:, :1]

    def table_without_childhood(self, level: ArrayLike) -> Abridged:
        return Abridged(ABRIDGED_AGES, *(at_level(own, level) for own in self.functions()))

    def table(self, level: ArrayLike) -> Abridged:
        childhood = read_at(self.survivors(CHILDHOOD_AGES), level)
        return replace(self.table_without_childhood(level), childhood=childhood)

    def level_of_survival(self, observed: Array, from_age: float, ages: Array) -> Level:
        """Of l(x)/l(`from_age`), shape (..., ages)."""
        model = self.survival(from_age, ages)
        observed = _held_to_edges(observed, model, _FLOAT_ERROR)
        printed, whole = find_level(observed, model[:-1]), find_level(observed, model)
        stops_at_24 = np.isnan(model[-1])
        value = np.where(stops_at_24, printed.value, whole.value)
        above = np.where(stops_at_24, printed.above, whole.above)
        return Level(value, whole.below, above, observed, model)

    def level_of_life_expectancy(self, e0: ArrayLike) -> Level:
        """It has one row. A round figure does not fall off the tables, or off the printed ones."""
        model = self.functions()[1].sum(-1, keepdims=True)
        return find_level(_held_to_edges(per_row(e0), model, _ROUNDING), model)


def _held_to_edges(observed: Array, model: Array, margin: float) -> Array:
    for edge in model[[0, LAST_PRINTED_LEVEL - 1, -1]]:
        observed = np.where(abs(observed - edge) <= margin, edge, observed)
    return observed


def read_at(by_level: Array, level: ArrayLike) -> Array:
    """As `at_level`, but that level 24 itself owes nothing to the gaps of level 25."""
    printed = per_row(level) <= LAST_PRINTED_LEVEL
    return np.where(printed, at_level(by_level[:-1], level), at_level(by_level, level))


def lower_level(level: ArrayLike) -> Array:
    """The first of the two whole levels that are interpolated. For level 24, that is 23."""
    last = np.where(np.greater(level, LAST_PRINTED_LEVEL), LAST_LEVEL, LAST_PRINTED_LEVEL)
    return np.asarray(np.minimum(np.floor(np.asarray(level, dtype=float)), last - 1))


def for_one_sex(lx: Array, ages: Array, model: Model) -> Array:
    """From l(x) of both sexes to that of the model's sex at the same level; NaN off the tables."""
    level = model._replace(sex="both").level_of_survival(lx, 0, ages).value
    return np.diagonal(read_at(model.survivors(ages), level), axis1=-2, axis2=-1)
