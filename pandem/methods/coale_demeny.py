"""The Coale-Demeny model life tables, and the level that an estimate has in them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, Mask, per_row
from pandem.methods.tables import lookup

FAMILIES = ("north", "south", "east", "west")
LEVELS = np.arange(1.0, 25.0)
ABRIDGED_AGES = np.array([0.0, 1.0, *range(5, 85, 5)])
SEX_RATIO_AT_BIRTH = 1.05


def both_sexes(male: Array, female: Array, sex_ratio: float = SEX_RATIO_AT_BIRTH) -> Array:
    """Of l(x) or L(x), weighted by the births."""
    return (sex_ratio * male + female) / (1 + sex_ratio)


def survivors(
    family: str, sex: str, ages: ArrayLike, sex_ratio: float = SEX_RATIO_AT_BIRTH
) -> Array:
    """l(x) on a radix of 1, shape (levels, ages). Linear between printed ages; NaN past 80."""
    if sex == "both":
        male, female = survivors(family, "male", ages), survivors(family, "female", ages)
        return both_sexes(male, female, sex_ratio)
    printed = lookup("coale-demeny-lx", "age lx", family=family, sex=sex)
    age, lx = printed.reshape(2, len(LEVELS), -1)
    wanted, known = np.asarray(ages, dtype=float), np.append(0, age[0])
    return np.array([np.interp(wanted, known, np.append(1, own), right=np.nan) for own in lx])


def abridged(family: str, sex: str, sex_ratio: float = SEX_RATIO_AT_BIRTH) -> Array:
    """l(x) and L(x) on a radix of 1, shape (2, 25 levels, ABRIDGED_AGES)."""
    if sex == "both":
        return both_sexes(abridged(family, "male"), abridged(family, "female"), sex_ratio)
    table = lookup("coale-demeny-life-tables", "lx Lx", family=family, sex=sex)
    return table.reshape(2, -1, len(ABRIDGED_AGES))


def at_level(by_level: Array, level: ArrayLike) -> Array:
    """From shape (levels, rows) to (..., rows): linear between the levels, and NaN outside."""
    place = np.asarray(level, dtype=float) - 1
    inside = (place >= 0) & (place <= len(by_level) - 1)
    lower = np.minimum(np.where(inside, place, 0).astype(int), len(by_level) - 2)
    share = per_row(np.where(inside, place - lower, np.nan))
    return np.asarray((1 - share) * by_level[lower] + share * by_level[lower + 1])


def life_expectancy(family: str, sex: str, age: int) -> Array:
    """e(x) at each level."""
    if sex == "both":
        lx, Lx = abridged(family, sex)[:, : len(LEVELS), age <= ABRIDGED_AGES]
        return np.asarray(Lx.sum(-1) / lx[:, 0])
    (ex,) = lookup("coale-demeny-life-tables", "ex", family=family, sex=sex, age=str(age))
    by_level: Array = ex[: len(LEVELS)]
    return by_level


@dataclass(frozen=True)
class Level:
    """A place among the model tables. `value` is NaN `below` level 1 and `above` the last.

    It is that of `observed`, shape (..., rows), among `model`, shape (levels, rows).
    """

    value: Array
    below: Mask
    above: Mask
    observed: Array
    model: Array

    @property
    def lower(self) -> Array:
        """The first of the two whole levels between which `value` was interpolated."""
        whole: Array = np.minimum(np.floor(self.value), len(self.model) - 1)
        return whole

    def around(self, by_level: Array) -> tuple[Array, Array]:
        """A function of the model tables, shape (levels) or (levels, rows), at those two levels."""
        table = np.broadcast_to(by_level.reshape(len(self.model), -1), self.model.shape)
        off_scale, rows = np.isnan(self.value), np.arange(table.shape[1])
        upper = np.where(off_scale, 1, self.lower).astype(int)  # level j + 1 is at index j
        return (
            np.where(off_scale, np.nan, table[upper - 1, rows]),
            np.where(off_scale, np.nan, table[upper, rows]),
        )

    def read(self, by_level: Array) -> Array:
        """Any other function of the model tables, interpolated at this level."""
        return np.asarray(np.interp(self.value, 1 + np.arange(len(by_level)), by_level))


def find_level(observed: Array, model: Array) -> Level:
    """Linear interpolation of survival probabilities among those of the models.

    Args:
        observed: shape (..., rows).
        model: the same probabilities at each level, shape (levels, rows); NaN if unknown.
    """
    value, levels = np.full(observed.shape, np.nan), 1 + np.arange(len(model))
    for row, by_level in enumerate(model.T):
        if not np.isnan(by_level).any():
            value[..., row] = np.interp(observed[..., row], by_level, levels, np.nan, np.nan)
    return Level(value, observed < model[0], observed > model[-1], observed, model)


def separation_constants(
    factor: str, family: str, sex: str, *, as_printed_in_1986: bool = False
) -> list[float]:
    """Of Coale and Demeny's `a0` or `a1`: its value at high mortality, and its line in q(0)."""
    table = "coale-demeny-separation" + ("-1986" if as_printed_in_1986 else "")
    keys = {"family": family} if sex == "both" else {"family": family, "sex": sex}
    columns = f"{factor}_high {factor}_intercept {factor}_slope"
    constants: list[float] = lookup(table, columns, **keys).mean(axis=-1).tolist()
    return constants


def separation_factors(
    q0: Array, family: str, sex: str, *, as_printed_in_1986: bool = False
) -> tuple[Array, Array]:
    """Years lived in the interval by those who die at age 0, and at ages 1 to 4.

    Both sexes take the mean of the men's and the women's factors.

    Reference: Coale and Demeny (1966); PANDEM manual, III.A.2.
    """

    def factor(name: str) -> Array:
        high, intercept, slope = separation_constants(
            name, family, sex, as_printed_in_1986=as_printed_in_1986
        )
        return np.asarray(np.where(q0 >= 0.1, high, intercept + slope * q0))

    return factor("a0"), factor("a1")
