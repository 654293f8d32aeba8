"""Totals and subtotals against the rows that they sum."""

import math
from collections.abc import Sequence

import numpy as np

from pandem.forms.tables import Array
from pandem.importer.remarks import Remarks
from pandem.importer.sheet import Indices, Mask
from pandem.language import Label, Text, _, as_typed


class Totals:
    """Of some areas' counts, which have shape (columns, areas, rows)."""

    def __init__(
        self, counts: Array, labels: Sequence[Label], places: Indices, remarks: Remarks
    ) -> None:
        self._counts = counts
        self._labels = labels
        self._places = places
        self._remarks = remarks
        self.agreeing = 0

    def check(
        self, declared: Array, rows: list[int], name: Text, beside: Array | float = 0
    ) -> Mask:
        """Where the rows add up exactly, with or without what is `beside` them."""
        if np.isnan(declared).all():
            return np.zeros(declared.shape, dtype=bool)
        parts = self._counts[..., rows]
        sums = np.where(np.isnan(parts).all(axis=-1), np.nan, np.nansum(parts, axis=-1))
        sums = np.where(abs(declared - sums) < abs(declared - sums - beside), sums, sums + beside)
        apart, unit = abs(declared - sums), _unit(parts)
        # Rounding n figures moves their sum by less than √n units, all but always.
        rounding = unit * math.sqrt(len(rows)) + 1e-12 * abs(sums)
        exact = apart <= np.where(unit == 1, 0, rounding)
        wrong = apart > rounding
        self.agreeing += int((apart <= rounding).sum())
        message = _(
            "{name} no es la suma de sus edades, que son las que se usan: {pairs}.", name=name
        )
        for area, pairs in self._pairs(wrong, declared, sums):
            self._remarks.warn("total-mismatch", message.fill(pairs=pairs), [area])
        message = _(
            "{name} difiere de la suma de sus edades como por redondeo: {pairs}.", name=name
        )
        for area, pairs in self._pairs((apart > 0) & ~exact & ~wrong, declared, sums):
            self._remarks.note("total-rounded", message.fill(pairs=pairs), [area])
        return np.asarray(exact)

    def _pairs(self, mask: Mask, declared: Array, sums: Array) -> list[tuple[int, str]]:
        def pair(column: int, area: int) -> str:
            said, added = (figure(each[column, area]) for each in (declared, sums))
            return str(
                _(
                    "{label} dice {said} y suma {added}",
                    label=self._labels[column],
                    said=said,
                    added=added,
                )
            )

        return [
            (
                int(self._places[area]),
                "; ".join(pair(n, area) for n in np.flatnonzero(mask[:, area]).tolist()),
            )
            for area in np.flatnonzero(mask.any(axis=0)).tolist()
        ]


def _unit(parts: Array) -> Array:
    """That of the last decimal that each column has in each area."""
    unit = np.ones(parts.shape[:-1])
    for decimals in range(9):
        finer = (abs(np.round(parts, decimals) - parts) > 1e-10).any(axis=-1)
        if not finer.any():
            break
        unit[finer] = 10.0 ** -(decimals + 1)
    return unit


def figure(number: float) -> str:
    return as_typed(round(float(number), 3))
