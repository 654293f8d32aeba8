"""How a life table's columns follow from one another, and a table given by its l(x) and L(x)."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, following, previous, ratio, sum_from

CHILDHOOD_AGES = np.arange(1.0, 6.0)


@dataclass(frozen=True)
class Abridged:
    """On a radix of 1, shape (..., ages). `ages` are 0, 1, 5, 10... and the last row is open.

    `childhood` is l(x) at CHILDHOOD_AGES, where it is known.
    """

    ages: Array
    lx: Array
    Lx: Array
    childhood: Array | None = None

    @property
    def dx(self) -> Array:
        return self.lx - following(self.lx, 0)

    @property
    def qx(self) -> Array:
        return ratio(self.dx, self.lx)

    @property
    def mx(self) -> Array:
        return ratio(self.dx, self.Lx)

    @property
    def Tx(self) -> Array:
        return sum_from(self.Lx)

    @property
    def ex(self) -> Array:
        return ratio(self.Tx, self.lx)

    def survivors(self, age: float) -> Array:
        return self.lx[..., self.ages.tolist().index(age)]

    def expectancy(self, age: float) -> Array:
        return self.ex[..., self.ages.tolist().index(age)]


def widths_of(ages: Array) -> Array:
    """NaN for the open row."""
    return np.append(np.diff(ages), np.nan)


def survivors_from(qx: Array) -> Array:
    return previous(np.cumprod(1 - qx, axis=-1, dtype=float), first=1)


def years_lived(lx: Array, widths: Array | float, lived_by_the_dead: Array) -> Array:
    """L(x), with nobody left after the last row."""
    return lived_by_the_dead * lx + (widths - lived_by_the_dead) * following(lx, 0)


def on_unit_radix(ages: Array, lx: Array, Lx: Array) -> Abridged:
    """From any radix, and with any single years from 1 to 4 joined."""
    rows = np.flatnonzero((ages <= 1) | (ages >= 5))
    radix = lx[..., :1]
    joined = np.add.reduceat(Lx, rows, axis=-1)
    return Abridged(ages[rows], ratio(lx[..., rows], radix), ratio(joined, radix))


def opened_at(table: Abridged, age: float) -> Abridged:
    """With the rows from that age on joined in the open one."""
    rows = np.flatnonzero(table.ages <= age)
    joined = np.add.reduceat(table.Lx, rows, axis=-1)
    return Abridged(table.ages[rows], table.lx[..., rows], joined, table.childhood)
