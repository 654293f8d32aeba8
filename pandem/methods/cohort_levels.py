"""The model level of each cohort's survival between two censuses, and the table of their mean.

Reference: Manual X, chapter IX, B.2.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array, Mask, per_row, ranks
from pandem.methods.coale_demeny import ABRIDGED_AGES, Level, find_level
from pandem.methods.intercensal import model_survival
from pandem.methods.model_tables import Model


def cohort_levels(survival: Array, ages: Array, years: int, model: Model) -> Level:
    """Over a year or two, the youngest cohort's model ratios do not rise with the level.

    It is then as one that passes age 80, which has no model ratio and no level.
    """
    lx, Lx = model.functions()
    ratios = model_survival(lx, Lx, ages, years)
    return find_level(survival, np.where((np.diff(ratios, axis=0) > 0).all(0), ratios, np.nan))


def after_trimming(level: Level, trim: int) -> Mask:
    """The closed cohorts with a model ratio, less the `trim` lowest and the `trim` highest.

    Those beyond the tables rank at the ends, and some of them may be left.
    """
    eligible = ~np.isnan(level.model[0])
    eligible[-1] = False
    ranked = np.where(level.below, -np.inf, np.where(level.above, np.inf, level.value))
    rank = ranks(np.where(eligible, ranked, np.nan))
    return np.asarray((rank >= trim) & (rank < int(eligible.sum()) - trim))


@dataclass(frozen=True)
class Spliced:
    """`table` is `child` below age 5, and from there `adult` times `scale`."""

    child: Abridged
    adult: Abridged
    scale: Array
    table: Abridged


def splice(model: Model, child_level: ArrayLike, adult_level: ArrayLike) -> Spliced:
    child, adult = model.table(child_level), model.table(adult_level)
    scale, young = child.survivors(5) / adult.survivors(5), ABRIDGED_AGES < 5
    lx = np.where(young, child.lx, adult.lx * per_row(scale))
    Lx = np.where(young, child.Lx, adult.Lx * per_row(scale))
    return Spliced(child, adult, scale, Abridged(ABRIDGED_AGES, lx, Lx))
