"""Six straight lines that a stable population and its deaths follow.

Every closed five-year group from 5-9 can give a point. Reference: Bocaz (1979), "Compatibilidad
entre población y mortalidad", CELADE, serie A, 165.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pandem.methods import lines
from pandem.methods.arrays import Array, Mask, per_row, ratio, sum_from
from pandem.methods.averages import mean_among

OF_SHARES, PER_DEATH, CUMULATED = (2, 3, 6), (3, 4), (5, 6)
USUAL_APPROXIMATION = {
    1: "linear",
    2: "greville",
    3: "greville",
    4: "linear",
    5: "linear",
    6: "mid-group",
}
FEWEST_POINTS = 4


class Rule(NamedTuple):
    """Weights of consecutive groups, from `start` groups after the point's own.

    Those `at_first` are for the group 5-9, and start from it, so as to do without ages 0-4.
    """

    weights: tuple[float, ...]
    start: int = -1
    at_first: tuple[float, ...] | None = None


_OWN, _FIFTH = Rule((1,), 0), Rule((0.2,), 0)
_MIDDLE = Rule((-0.0119, 0.2310, -0.0298, 0.0143, -0.0036))
# The paper does not print the weights at 5-9. These give its ordinates of deaths at age 7.5.
_MIDDLE_DEATHS = _MIDDLE._replace(at_first=(0.1953, -0.0052, 0.0358, -0.0372, 0.0113))
_DECLINE = Rule(
    (0.0148, 0.0126, -0.0264, -0.0041, 0.0031), at_first=(0.0717, -0.1152, 0.0552, -0.0117, 0)
)
_LINEAR_DECLINE = Rule((0.02, 0, -0.02))
_FROM_MIDDLE = Rule(
    (-0.0376, 0.4704, 0.6944, -0.1496, 0.0224), at_first=(0.2824, 1.0704, -0.5256, 0.2104, -0.0376)
)
# By approximation: the rules of N, D and -N'; and in forms 5 and 6, of N and of both cumulations.
_LOCAL_RULES = {
    "linear": (_FIFTH, _FIFTH, _LINEAR_DECLINE),
    "logarithmic": (_FIFTH, _FIFTH, _LINEAR_DECLINE),
    "greville": (_MIDDLE, _MIDDLE_DEATHS, _DECLINE),
}
_CUMULATED_RULES = {
    "linear": (Rule((0.1, 0.1)), _OWN),
    "greville": (Rule((0.0619, 0.1692, -0.0123, -0.0306, 0.0118)), _OWN),
    "mid-group": (_MIDDLE, _FROM_MIDDLE),
}


@dataclass(frozen=True)
class Ordinate:
    """A figure at each point's age, and the `groups` it came from, shape (..., points, weights)."""

    value: Array
    groups: Array
    weights: Array


@dataclass(frozen=True)
class Compatibility:
    """`third` is -N' in forms 1 to 4. In 5 and 6 it is N(+), and `deaths` is D(+).

    `on_line` is the line's height at each point, be the point `used` or not.
    """

    persons: Ordinate
    deaths: Ordinate
    third: Ordinate
    x: Array
    y: Array
    used: Mask
    line: lines.Line
    on_line: Array
    total_persons: Array
    total_deaths: Array
    registered_rate: Array
    growth_rate: Array
    death_rate: Array
    factor: Array

    @property
    def birth_rate(self) -> Array:
        return self.growth_rate + self.death_rate


def approximations(form: int) -> list[str]:
    return list(_CUMULATED_RULES if form in CUMULATED else _LOCAL_RULES)


def groups_ahead(form: int, approximation: str) -> int:
    """The closed groups that must follow a point's own."""
    if approximation in ("greville", "mid-group"):
        return 3
    return 0 if form in CUMULATED else 1


def _ordinate(values: Array, rule: Rule, *, with_open_group: bool = False) -> Ordinate:
    groups, width = values.shape[-1], len(rule.weights)
    rows = np.arange(1, groups - 1)[:, None] + rule.start + np.arange(width)
    weights = np.tile(np.array(rule.weights, dtype=float), (groups - 2, 1))
    if rule.at_first:
        rows[0], weights[0] = 1 + np.arange(width), rule.at_first
    known = rows < (groups if with_open_group else groups - 1)
    window = np.where(known, values[..., np.minimum(rows, groups - 1)], np.nan)
    return Ordinate((window * weights).sum(-1), window, weights)


def _ordinates(
    population: Array, deaths: Array, form: int, approximation: str
) -> tuple[Ordinate, Ordinate, Ordinate]:
    if form in CUMULATED:
        at_age, over = _CUMULATED_RULES[approximation]
        return (
            _ordinate(population, at_age),
            _ordinate(sum_from(deaths), over, with_open_group=True),
            _ordinate(sum_from(population), over, with_open_group=True),
        )
    persons, dead, decline = map(
        _ordinate, (population, deaths, population), _LOCAL_RULES[approximation]
    )
    if approximation == "logarithmic":
        fall = np.log(ratio(decline.groups[..., 0], decline.groups[..., 2]))
        decline = Ordinate(persons.value * fall / 10, decline.groups, decline.weights)
    return persons, dead, decline


def compatibility(
    population: Array, deaths: Array, form: int, approximation: str, fit: str, chosen: Mask
) -> Compatibility:
    """One form's points, their line, and the rates that it implies.

    Args:
        population: by five-year group from age 0, the last one open; shape (..., groups).
        deaths: in one year, by the same groups.
        form: 1 to 6.
        approximation: one of the form's `approximations`.
        fit: `wald` or `least-squares`.
        chosen: the points that the line goes through, if they exist; shape (groups - 2,).
    """
    total_persons, total_deaths = population.sum(-1), deaths.sum(-1)
    if form in OF_SHARES:
        population, deaths = (
            ratio(population, per_row(total_persons)),
            ratio(deaths, per_row(total_deaths)),
        )
    persons, dead, third = _ordinates(population, deaths, form, approximation)
    if form in CUMULATED:
        across, up, base = dead, persons, third
    else:
        across, up, base = (persons, third, dead) if form in PER_DEATH else (dead, third, persons)
    exists = np.isfinite(across.value + up.value + base.value) & (base.value != 0)
    x, y = (own.value / np.where(exists, base.value, np.nan) for own in (across, up))
    used = exists & chosen
    line = lines.wald(x, y, used) if fit == "wald" else lines.least_squares_among(x, y, used)
    growth, mortality = (
        (line.slope, line.intercept) if form in PER_DEATH else (line.intercept, line.slope)
    )
    registered = ratio(total_deaths, total_persons)
    return Compatibility(
        persons=persons,
        deaths=dead,
        third=third,
        x=x,
        y=y,
        used=used,
        line=line,
        on_line=line.at(x),
        total_persons=total_persons,
        total_deaths=total_deaths,
        registered_rate=registered,
        growth_rate=growth,
        death_rate=mortality if form in OF_SHARES else mortality * registered,
        factor=ratio(mortality, registered) if form in OF_SHARES else mortality,
    )


def explained_share(result: Compatibility) -> Array:
    """The part of the variance of the points' heights that the line accounts for."""
    mean = per_row(mean_among(result.y, result.used))
    left, whole = (mean_among((result.y - own) ** 2, result.used) for own in (result.on_line, mean))
    return 1 - ratio(left, whole)
