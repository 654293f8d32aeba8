"""Abridged life tables. `ages` are 0, 1, 5, 10... or 0 to 5, 10..., and the last row is open."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.abridged import survivors_from, widths_of
from pandem.methods.arrays import Array, following, per_row, ratio, sum_from
from pandem.methods.coale_demeny import FAMILIES, find_level, survivors
from pandem.methods.tables import lookup

RADIX = 100_000
GLOVER_FACTORS = (0.41, 0.47, 0.48, 0.48)

# Gives the years lived in the open group from the survivors at its start.
Closure = Callable[[Array], ArrayLike]


@dataclass(frozen=True)
class LifeTable:
    widths: Array
    mx: Array
    qx: Array
    lx: Array
    dx: Array
    lived_by_the_dead: Array
    Lx: Array
    lived_under_five: Array
    Tx: Array
    ex: Array
    Px: Array
    survival_from_birth: Array
    survival_open: Array
    infant_separation: Array
    child_separation: Array


def reed_merrell(mx: Array, width: float = 5) -> Array:
    """Probabilities of dying from central death rates. Reference: Reed and Merrell (1939)."""
    return -np.expm1(-width * mx - 0.008 * width**3 * mx**2)


def probability_from_rate(mx: Array, width: ArrayLike, lived_by_the_dead: ArrayLike) -> Array:
    """q = n m / (1 + (n - a) m), where a is the years lived in the interval by those who die."""
    return ratio(np.multiply(width, mx), 1 + np.subtract(width, lived_by_the_dead) * mx)


def infant_probability(m0: Array, separation_at: Callable[[Array], ArrayLike]) -> Array:
    """q(0) from m(0), where the separation factor depends in turn on q(0)."""
    q0 = m0
    for _round in range(12):  # each divides the error by thirty or more
        q0 = probability_from_rate(m0, 1, separation_at(q0))
    return q0


def years_lived_by_the_dead(
    ages: Array, infant_separation: ArrayLike, child_separation: ArrayLike
) -> Array:
    """Within each row, shape (..., ages): Glover's at single years 1 to 4, and half from 5 on."""
    half = widths_of(ages) / 2
    if 2 in ages:
        half[1:5] = GLOVER_FACTORS
        after_infancy = half
    else:
        after_infancy = np.where(ages == 1, per_row(child_separation), half)
    return np.where(ages == 0, per_row(infant_separation), after_infancy)


def model_adult_mortality(survival_to_five: Array, sex: str) -> tuple[Array, Array]:
    """The least and the most 45q15 of the four Coale-Demeny families at that child mortality.

    NaN where it is off the scale of any family.
    """
    by_family = []
    for family in FAMILIES:
        model = survivors(family, sex, [5, 15, 60])
        level = find_level(per_row(survival_to_five), model[:, :1])
        by_family.append(level.read(1 - model[:, 2] / model[:, 1])[..., 0])
    return np.min(by_family, axis=0), np.max(by_family, axis=0)


def open_group_formulas(
    formula: str, *, as_printed_in_1986: bool = False
) -> dict[int, tuple[float, float]]:
    """The a and b of L(v+) = a l(v) + b l(v)², by the open age v that each pair is for."""
    table = "life-table-open-group" + ("-1986" if as_printed_in_1986 else "")
    rows = lookup(table, "age a b", formula=formula).T.tolist()
    return {int(age): (a, b) for age, a, b in rows}


def close_by_formula(a: float, b: float) -> Closure:
    return lambda lx: a * lx + b * lx**2


def close_at_age(open_age: float, limit_age: float) -> Closure:
    return lambda lx: (limit_age - open_age) / 2 * lx


def close_with(person_years: float) -> Closure:
    return lambda lx: person_years


def close_by_rate(open_rate: Array) -> Closure:
    return lambda lx: ratio(lx, open_rate)


def life_table(
    ages: Array,
    qx: Array,
    infant_separation: ArrayLike,
    child_separation: ArrayLike,
    closure: Closure,
    rates: Array | None = None,
) -> LifeTable:
    """Every function of the table, on a radix of 100,000, from the probabilities of dying.

    Args:
        qx: shape (..., ages); that of the open row is not read.
        infant_separation: years lived by those who die at age 0.
        child_separation: years lived at 1-4 by those who die there; not read with single years.
        rates: if given, L = d/m from age 5 on wherever m is positive; else the trapezoid rule.

    Reference: PANDEM manual, III.A.2.
    """
    widths = widths_of(ages)
    qx = np.where(np.isnan(widths), 1.0, qx)
    lx = RADIX * survivors_from(qx)
    dx = lx * qx

    five = int(np.searchsorted(ages, 5))
    grouped = five == 2
    lived_by_the_dead = years_lived_by_the_dead(ages, infant_separation, child_separation)
    Lx = widths * (lx - dx) + lived_by_the_dead * dx
    if rates is not None:
        Lx = np.where((ages >= 5) & (rates > 0), ratio(dx, rates), Lx)
    Lx[..., -1] = closure(lx[..., -1])
    Tx = sum_from(Lx)

    under_five = Lx[..., :five].sum(-1)
    Px = np.where((ages >= 5) & (ages < ages[-2]), ratio(following(Lx), Lx), np.nan)
    Px[..., 0] = ratio(Lx[..., five], under_five)
    return LifeTable(
        widths=widths,
        mx=ratio(dx, Lx),
        qx=qx,
        lx=lx,
        dx=dx,
        lived_by_the_dead=lived_by_the_dead,
        Lx=Lx,
        lived_under_five=under_five,
        Tx=Tx,
        ex=ratio(Tx, lx),
        Px=Px,
        survival_from_birth=under_five / (5 * RADIX),
        survival_open=ratio(Tx[..., -1], Tx[..., -2]),
        infant_separation=lived_by_the_dead[..., 0],
        child_separation=lived_by_the_dead[..., 1] * (1 if grouped else np.nan),
    )
