"""Survival to age 20 in the United Nations' model life tables for developing countries (1982)."""

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import both_sexes
from pandem.methods.tables import lookup

LIFE_EXPECTANCIES = np.arange(20.0, 95.0, 5.0)
# The rest are the same model, prolonged.
PUBLISHED = (35, 75)


def survivors(family: str, sex: str, ages: ArrayLike) -> Array:
    """l(x) on a radix of 1, shape (LIFE_EXPECTANCIES, ages), at 1, 2, 3, 5, 10, 15 or 20."""
    if sex == "both":
        return both_sexes(survivors(family, "male", ages), survivors(family, "female", ages))
    table = lookup("un-model-lx", "age lx", family=family, sex=sex)
    age, lx = table.reshape(2, len(LIFE_EXPECTANCIES), -1)
    return np.asarray(lx[:, np.searchsorted(age[0], np.asarray(ages, dtype=float))])
