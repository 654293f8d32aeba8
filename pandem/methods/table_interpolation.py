"""Life tables between an initial one and a limit, with the life expectancies that are wanted.

Figures go by ABRIDGED_AGES. Reference: PRODEM manual, chapter IX.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pandem.methods.abridged import Abridged, survivors_from
from pandem.methods.arrays import Array, following, per_row, ratio
from pandem.methods.assumptions import survival_ratios
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.model_tables import Model
from pandem.methods.roots import bisect

WIDTHS = np.append(np.diff(ABRIDGED_AGES), 0)
IS_OPEN = WIDTHS == 0
HAS_OWN_AX = WIDTHS != 5
USUAL_AX = 2.5
MARGIN = 0.005


class Mortality(NamedTuple):
    """`ax` are the years lived in a group by those who die in it; in the open one, all do."""

    qx: Array
    ax: Array

    @property
    def table(self) -> Abridged:
        lx = survivors_from(self.qx)
        return Abridged(ABRIDGED_AGES, lx, lx * (WIDTHS * (1 - self.qx) + self.ax * self.qx))

    @property
    def life_expectancy(self) -> Array:
        return np.asarray(self.table.Lx.sum(-1))


def typed(qx: Array, ax: Array) -> Mortality:
    return Mortality(np.where(IS_OPEN, 1, qx), np.where(np.isnan(ax) & ~HAS_OWN_AX, USUAL_AX, ax))


def mortality_of(table: Abridged) -> Mortality:
    return Mortality(table.qx, ratio(table.Lx - WIDTHS * following(table.lx, 0), table.dx))


def model(family: str, level: float) -> Mortality:
    """By sex, men first."""
    tables = (Model(family, sex).table_without_childhood(level) for sex in ("male", "female"))
    qx, ax = np.stack([mortality_of(table) for table in tables], axis=1)
    return Mortality(qx, np.where(HAS_OWN_AX, ax, USUAL_AX))


@dataclass(frozen=True)
class Interpolation:
    """By period and sex. `reach` are the life expectancies at the weights 0 and 1."""

    initial: Mortality
    limit: Mortality
    reach: tuple[Array, Array]
    weight: Array
    mortality: Mortality

    @property
    def survival(self) -> Array:
        return survival_ratios(ABRIDGED_AGES, self.mortality.table.Lx)


def interpolate(
    initial: Mortality, limit: Mortality, life_expectancy: Array, infant_mortality: Array
) -> Interpolation:
    """The two tables go by sex, and the rest by period and sex.

    Infant mortality takes the place of q(0) where it is not NaN. The weight is NaN for a life
    expectancy that is more than MARGIN beyond the tables.
    """
    is_set = per_row(~np.isnan(infant_mortality)) * (ABRIDGED_AGES == 0) > 0

    def mixed(weight: Array) -> Mortality:
        qx, ax = (
            start[..., None, :, :] + per_row(weight) * (end - start)[..., None, :, :]
            for start, end in zip(initial, limit, strict=True)
        )
        return Mortality(np.where(is_set, per_row(infant_mortality), qx), ax)

    first, last = (mixed(np.full(life_expectancy.shape, end)).life_expectancy for end in (0, 1))
    wanted = np.clip(life_expectancy, np.minimum(first, last), np.maximum(first, last))
    weight = bisect(lambda weight: mixed(weight).life_expectancy - wanted, 0, 1)
    weight = np.select([wanted == first, wanted == last], [0, 1], weight)
    weight = np.where(np.abs(wanted - life_expectancy) <= MARGIN, weight, np.nan)
    return Interpolation(initial, limit, (first, last), weight, mixed(weight))
