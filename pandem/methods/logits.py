"""Brass's logit system of life tables. Reference: Manual X, chapters I, B.4 and VI, B.

A standard is its logits at STANDARD_AGES, of shape (..., 99).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.abridged import CHILDHOOD_AGES, Abridged, years_lived
from pandem.methods.arrays import Array, Mask, per_row, positive, previous, ranks, ratio
from pandem.methods.averages import halves, mean_among
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.interpolation import interpolate
from pandem.methods.lines import Line, joining_means, least_squares_among
from pandem.methods.tables import lookup

STANDARD_AGES = np.arange(1.0, 100.0)
# The part of the first year that is lived by those who die in it.
INFANT_SEPARATION = 0.3


def logit(lx: ArrayLike) -> Array:
    """Half of ln((1 - l)/l); NaN unless l is strictly between 0 and 1."""
    odds = ratio(np.subtract(1, lx), lx)
    return np.asarray(np.log(positive(odds)) / 2)


def from_logit(y: ArrayLike) -> Array:
    return np.asarray(1 / (1 + np.exp(np.multiply(2, y))))


def standard(name: str) -> Array:
    """Brass's `general` one, or the women of level 16 of a Coale-Demeny family."""
    if name == "general":
        return np.asarray(lookup("brass-general-standard", "logit")[0])
    return np.asarray(lookup("own-children-standard", "logit", family=name)[0])


def standard_at(logits: Array, ages: Array | float) -> Array:
    return interpolate(ages, STANDARD_AGES, logits)


def custom_standard(ages: Array, lx: Array) -> Array:
    """From a few rising ages to all, as a broken line in the general standard's logit."""
    general = standard("general")
    return interpolate(general, standard_at(general, ages), logit(lx))


def logit_survivors(alpha: ArrayLike, beta: ArrayLike, standard_logits: Array) -> Array:
    return from_logit(per_row(alpha) + per_row(beta) * standard_logits)


def logit_table(alpha: ArrayLike, beta: ArrayLike, logits: Array) -> Abridged:
    """The years lived are added up from single years, and nobody reaches 100."""
    from_one = logit_survivors(alpha, beta, logits)
    lx = previous(np.concatenate([from_one, from_one[..., -1:]], axis=-1), 1)
    lived_by_the_dead = np.append(INFANT_SEPARATION, np.full(len(STANDARD_AGES), 0.5))
    Lx = years_lived(lx, 1, lived_by_the_dead)
    starts = ABRIDGED_AGES.astype(int)
    return Abridged(
        ABRIDGED_AGES,
        lx[..., starts],
        np.add.reduceat(Lx, starts, axis=-1),
        lx[..., CHILDHOOD_AGES.astype(int)],
    )


@dataclass(frozen=True)
class LogitPoints:
    """Observed l(x) against a standard. A point in neither group is left out of any fit."""

    logit: Array
    standard: Array
    younger: Mask
    older: Mask

    @property
    def used(self) -> Mask:
        return self.younger | self.older

    def line(self, fit: str) -> Line:
        """By `group-means` or `least-squares`. Its intercept is alpha, and its slope beta."""
        if fit == "least-squares":
            return least_squares_among(self.standard, self.logit, self.used)
        return joining_means(self.standard, self.logit, self.younger, self.older)

    def alpha_for(self, beta: float) -> Array:
        return mean_among(self.logit - beta * self.standard, self.used)


def point_groups(ages: Array, group: Array) -> tuple[Mask, Mask]:
    """Groups 1 and 2. Where all are NaN, the halves by age, with an odd middle point in both."""
    younger, older = halves(ranks(ages), len(ages))
    unmarked = np.isnan(group).all(-1, keepdims=True)
    return np.where(unmarked, younger, group == 1), np.where(unmarked, older, group == 2)


def logit_points(ages: Array, lx: Array, group: Array, logits: Array) -> LogitPoints:
    return LogitPoints(logit(lx), standard_at(logits, ages), *point_groups(ages, group))
