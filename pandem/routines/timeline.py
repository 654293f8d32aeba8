"""A routine's dated estimates, in the measures in which `pandem compare` sets them side by side."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from pandem.language import Label, _
from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import ABRIDGED_AGES, abridged, at_level, find_level, survivors
from pandem.report import Estimates
from pandem.report.blocks import Measure
from pandem.routines.options import date_option

Biased = Sequence[tuple[ArrayLike, Label]]

DATE_TO_COMPARE = date_option("survey_date", _("Año del censo, para comparar"), extra=True)
_ONE, _FIVE, _TWENTY_FIVE, _SIXTY = np.searchsorted(ABRIDGED_AGES, [1, 5, 25, 60])


def children(
    labels: Sequence[Label],
    dates: ArrayLike,
    levels: ArrayLike,
    family: str,
    sex: str,
    biased: Biased = (),
) -> Estimates:
    """Whatever q(x) gave each level, its model gives q(1) and q(5)."""
    lx = at_level(abridged(family, sex)[0], levels)
    return Estimates(
        "children",
        sex,
        labels,
        dates,
        {"q5": 1 - lx[..., _FIVE], "q1": 1 - lx[..., _ONE], "level": levels},
        family,
        biased,
    )


def children_of_another_model(
    labels: Sequence[Label],
    dates: ArrayLike,
    q1: Array,
    q5: Array,
    model: Label,
    sex: str,
    biased: Biased = (),
) -> Estimates:
    """The level is that of q(5) in the West family, where it has one."""
    level = find_level(1 - q5[..., None], survivors("west", sex, [5])).value[..., 0]
    measures: dict[Measure, ArrayLike] = {"q5": q5, "q1": q1, "level": level}
    return Estimates("children", sex, labels, dates, measures, "west", biased, model)


def adults(
    labels: Sequence[Label],
    dates: ArrayLike,
    levels: ArrayLike,
    family: str,
    sex: str,
    biased: Biased = (),
) -> Estimates:
    e25, survival = (
        at_level(by_level[:, None], levels)[..., 0] for by_level in _model(family, sex)
    )
    measures: dict[Measure, ArrayLike] = {"e25": e25, "survival_25_60": survival, "level": levels}
    return Estimates("adults", sex, labels, dates, measures, family, biased)


def adult_table(
    label: Label, date: float, e25: float, survival_25_60: float, family: str, sex: str
) -> Estimates:
    """For a routine that builds a life table of its own. Its level is that of its e(25)."""
    level = find_level(np.array([e25]), _model(family, sex)[0][:, None]).value
    measures: dict[Measure, ArrayLike] = {
        "e25": e25,
        "survival_25_60": survival_25_60,
        "level": level,
    }
    return Estimates("adults", sex, [label], date, measures, family)


def fertility(
    labels: Sequence[Label], dates: ArrayLike, total: ArrayLike, biased: Biased = ()
) -> Estimates:
    return Estimates("fertility", "female", labels, dates, {"total_fertility": total}, "", biased)


def birth_rates(
    labels: Sequence[Label], dates: ArrayLike, rates: ArrayLike, biased: Biased = ()
) -> Estimates:
    """`rates` are per person."""
    per_thousand = np.multiply(1000, rates)
    return Estimates("birth_rates", "both", labels, dates, {"birth_rate": per_thousand}, "", biased)


def projection(
    years: Array, population: Array, by_period: Mapping[Measure, Array] | None = None
) -> Estimates:
    """The population at each mid-year, and other measures in the middle of each period."""
    blank_years, blank_periods = np.full(len(years), np.nan), np.full(len(years) - 1, np.nan)
    if not by_period:
        labels = [f"{year:g}" for year in years]
        return Estimates("projections", "both", labels, years + 0.5, {"population": population})
    labels = [*(f"{year:g}" for year in years), *(f"{a:g}-{b:g}" for a, b in pairwise(years))]
    measures: dict[Measure, ArrayLike] = {"population": np.append(population, blank_periods)}
    measures |= {key: np.append(blank_years, values) for key, values in by_period.items()}
    dates = np.append(years, (years[1:] + years[:-1]) / 2) + 0.5
    return Estimates("projections", "both", labels, dates, measures)


def _model(family: str, sex: str) -> tuple[Array, Array]:
    """e(25) and l(60)/l(25) at each level."""
    lx, Lx = abridged(family, sex)
    return Lx[:, _TWENTY_FIVE:].sum(-1) / lx[:, _TWENTY_FIVE], lx[:, _SIXTY] / lx[:, _TWENTY_FIVE]
