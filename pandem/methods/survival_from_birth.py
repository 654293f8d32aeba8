"""Adult l(x) counted from birth, from the survival of mothers or spouses and an estimate of l(2).

Each function takes the `conditional` estimate from the same answers, for its groups and dates.
`l2` is that of the relatives' sex, in those groups.

Reference: Manual X, chapter IV, section C.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.adult_mortality import OTHER_SEX, Survival, tabulated
from pandem.methods.arrays import Array, per_row
from pandem.methods.coale_demeny import survivors
from pandem.methods.tables import lookup

DURATIONS = np.arange(0.0, 25.0, 5.0)


def standard_ratio(family: str, age: int) -> float:
    """l(`age`)/l(2) in the family's female level 16, for age 20 or 25. Cuadros 108 and 114."""
    return float(lookup("from-birth-standard-ratios", f"l{age}_over_l2", family=family).item())


def l2_by_level(family: str, sex: str) -> Array:
    """Shape (levels, 1)."""
    return survivors(family, sex, [2])


def on_trend(dates: Array, trend_dates: tuple[float, ...], levels: tuple[float, ...]) -> Array:
    """The level at those dates, on the straight line through two dated levels."""
    pace = np.divide(levels[1] - levels[0], trend_dates[1] - trend_dates[0])
    return np.asarray(levels[0] + pace * (dates - trend_dates[0]))


def mothers(conditional: Survival, l2: Array, ratio: float) -> Survival:
    """Cuadro 107."""
    table = lookup("from-birth-orphanhood", "age n a b c d")
    proportion, (_age, n, a, b, c, d) = _rows(conditional, table)
    lx = a + b * conditional.time.starting_age + c * l2 * proportion + d * ratio
    return _from_birth(conditional, 25 + n, lx, (a, b, c, d))


def spouses_by_age(
    conditional: Survival, l2: Array, ratio: float, smam: Mapping[str, ArrayLike]
) -> Survival:
    """Cuadros 112 and 113."""
    respondents = OTHER_SEX[conditional.sex]
    table = lookup("from-birth-widowhood-age", "age n a b c d e f", respondents=respondents)
    proportion, (_age, n, a, b, c, d, e, f) = _rows(conditional, table)
    by_marriage = b * per_row(smam["female"]) + c * per_row(smam["male"])
    lx = a + by_marriage + d * proportion + e * l2 + f * ratio
    return _from_birth(conditional, n, lx, (a, b, c, d, e, f))


def spouses_by_duration(conditional: Survival, l2: Array) -> Survival:
    """Cuadros 118 and 119. The groups are among `DURATIONS`."""
    respondents = OTHER_SEX[conditional.sex]
    table = lookup("from-birth-widowhood-duration", "duration n a b c d", respondents=respondents)
    proportion, (_duration, n, a, b, c, d) = _rows(conditional, table)
    lx = a + b * l2 + c * proportion + d * conditional.time.starting_age
    return _from_birth(conditional, n, lx, (a, b, c, d))


def with_unmarried_undated(survival: Survival) -> Survival:
    """A group that is younger than its mean age at marriage has no exposure to date."""
    time = survival.time
    years = np.where(time.exposure > 0, time.years_before, np.nan)
    return replace(survival, time=replace(time, years_before=years))


def _rows(conditional: Survival, table: Array) -> tuple[Array, Array]:
    return tabulated(conditional.groups, conditional.proportion_alive, table)


def _from_birth(
    conditional: Survival, ages: Array, lx: Array, coefficients: tuple[Array, ...]
) -> Survival:
    return replace(conditional, base_age=0, end_ages=ages, estimate=lx, coefficients=coefficients)
