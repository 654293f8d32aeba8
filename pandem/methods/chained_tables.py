"""Life tables that begin with a model's childhood, and chain survival ratios from there.

L by five-year group begins at 0-4. Reference: Barroso (1973); Manual X, chapter IX, B.3.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods import lines
from pandem.methods.abridged import Abridged, widths_of, years_lived
from pandem.methods.arrays import Array, previous, ratio
from pandem.methods.averages import halves
from pandem.methods.interpolation import interpolate
from pandem.methods.logits import LogitPoints, logit, logit_survivors

# Corona's L(85+) = slope * l(85) + intercept. It turns negative, so we hold e(85) at the least.
CORONA_AGE, CORONA_SLOPE, CORONA_INTERCEPT, LEAST_EXPECTANCY = 85, 6.23, -0.1167237, 2.5
# Thirtieths of three successive L that give l(x) at the start of the second and of the third,
# and at the end of the third, if l(x) is a parabola.
PARABOLA = np.array([[2, 5, -1], [-1, 5, 2], [2, -7, 11]])


def closed_groups(Lx: Array) -> Array:
    """From a table's rows to its five-year groups, without the open one."""
    return np.concatenate([Lx[..., :2].sum(-1, keepdims=True), Lx[..., 2:-1]], axis=-1)


@dataclass(frozen=True)
class Stationary:
    """`moved` is each cohort's L at the second census. The first `given` groups are the model's."""

    Lx: Array
    moved: Array
    given: int


def chain(survival: Array, years: int, child: Array, *, model_fills_group: bool) -> Stationary:
    """From the closed cohorts' ratios over 5 or more `years`, and the child model's L by group.

    Unless `years` is a multiple of 5, no cohort covers the start of the first group that is
    reached. The model gives that part or, with `model_fills_group`, the whole group.
    """
    jump, share = years // 5, years % 5 / 5
    groups = [np.broadcast_to(own, survival.shape[:-1]) for own in child[:jump]]
    moved = [child[jump]]
    given = jump + (model_fills_group and share > 0)
    for row in range(survival.shape[-1]):
        moved.append(groups[row] * survival[..., row])
        reached = (1 - share) * moved[-1] + share * moved[-2]
        groups.append(reached if len(groups) >= given else np.full_like(reached, child[jump]))
    return Stationary(np.stack(groups, axis=-1), np.stack(moved[1:], axis=-1), given)


@dataclass(frozen=True)
class Points:
    """The proportions `surviving` to some ages, in the population and in the `standard`."""

    ages: Array
    surviving: Array
    standard: Array

    def logits(self, first_age: float, last_age: float) -> LogitPoints:
        """Those between the ages that have a logit, in halves; an odd middle one is in both."""
        own, standard = logit(self.surviving), logit(self.standard)
        used = ~np.isnan(own + standard) & ~(self.ages < first_age) & ~(self.ages > last_age)
        younger, older = halves(used.cumsum(-1) - 1, used.sum(-1, keepdims=True))
        return LogitPoints(own, standard, used & younger, used & older)


def group_points(stationary: Stationary, standard: Abridged) -> Points:
    """Barroso's: a fifth of each group's L, at its middle."""
    groups = closed_groups(standard.Lx)[..., : stationary.Lx.shape[-1]]
    count = groups.shape[-1]
    return Points(
        np.arange(2.5, 5 * count, 5, dtype=float), stationary.Lx[..., :count] / 5, groups / 5
    )


def cohort_points(stationary: Stationary, years: int, standard: Abridged) -> Points:
    """Manual X's: a fifth of each cohort's L at the second census, at its middle age."""
    ages = years + 2.5 + 5 * np.arange(stationary.moved.shape[-1])
    ages = ages[ages <= standard.ages[-1]]
    surviving = stationary.moved[..., : len(ages)] / 5
    return Points(ages, surviving, interpolate(ages, standard.ages, standard.lx))


def correlation(points: LogitPoints) -> Array:
    return lines.correlation(points.standard, points.logit, points.used)


def from_survivors(
    ages: Array, lx: Array, separations: tuple[float, float], last_expectancy: float | None
) -> Abridged:
    """By trapezoids from age 5. Without `last_expectancy`, the open group is Corona's."""
    widths = widths_of(ages)
    lived_by_the_dead = np.append(separations, widths[2:] / 2)
    Lx = years_lived(lx, widths, lived_by_the_dead)
    last = lx[..., -1]
    if last_expectancy is None:
        Lx[..., -1] = np.maximum(CORONA_SLOPE * last + CORONA_INTERCEPT, LEAST_EXPECTANCY * last)
    else:
        Lx[..., -1] = last * last_expectancy
    return Abridged(ages, lx, Lx)


def survivors_on_line(alpha: Array, beta: Array, standard: Abridged, l1: float | None) -> Array:
    """At the standard's ages; but `l1` stands, if it is given."""
    lx = logit_survivors(alpha, beta, logit(standard.lx))
    lx[..., 0] = 1
    if l1 is not None:
        lx[..., 1] = l1
    return lx


def five_year_ratios(survival: Array, years: int) -> Array:
    return np.asarray(survival ** (5 / years))


def table_ratios(Lx: Array, open_age: float) -> Array:
    """L(x+5)/L(x) from age 0, in a table's rows. The last is open: T(`open_age`)/T(that - 5)."""
    count = int(open_age) // 5
    closed = closed_groups(Lx)[..., :count]
    beyond = Lx[..., count + 1 :].sum(-1, keepdims=True)
    open_ratio = ratio(beyond, beyond + closed[..., -1:])
    return np.concatenate([ratio(closed, previous(closed))[..., 1:], open_ratio], axis=-1)


def mortara(adopted: Array, child: Abridged) -> Abridged:
    """From ratios such as `table_ratios` gives. Rows 0 and 1, and l(5), are the child model's."""
    closed = child.Lx[:2].sum() * adopted[..., :-1].cumprod(-1)
    open_group = closed[..., -1:] * ratio(adopted[..., -1:], 1 - adopted[..., -1:])
    triples = np.lib.stride_tricks.sliding_window_view(closed, 3, axis=-1)
    by_parabola = triples @ PARABOLA.T / 30

    def of_child(values: Array) -> Array:
        return np.broadcast_to(values, (*adopted.shape[:-1], len(values)))

    lx = [of_child(child.lx[:3]), by_parabola[..., 0], by_parabola[..., -1, 1:]]
    Lx = [of_child(child.Lx[:2]), closed, open_group]
    ages = child.ages[: adopted.shape[-1] + 2]
    return Abridged(ages, np.concatenate(lx, axis=-1), np.concatenate(Lx, axis=-1))
