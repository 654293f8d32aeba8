"""The grids of a long table, stacked into its rows for each area of `by`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pandem.forms import Count, Key, Table
from pandem.forms.tables import Array
from pandem.importer.area_totals import differs_from_sum, subtotals
from pandem.importer.blocks import Block
from pandem.importer.remarks import Remarks, some_of
from pandem.importer.sheet import Indices, Mask
from pandem.importer.words import is_total
from pandem.language import _, quoted


class Coded(NamedTuple):
    """A value for each of many, as its place among the distinct ones."""

    levels: NDArray[Any]
    codes: Indices

    @classmethod
    def of(cls, values: Sequence[Any], *, text: bool) -> "Coded":
        """Names as they first appear, and numbers in their order."""
        if not text:
            return cls(*np.unique(np.array(values, dtype=float), return_inverse=True))
        places: dict[Any, int] = {}
        codes = [places.setdefault(value, len(places)) for value in values]
        return cls(np.fromiter(places, object, len(places)), np.array(codes, dtype=np.intp))


class LongRows:
    """`blocks` are of grids. `keys` and `owners`, the areas of `by`, have a value for each grid."""

    def __init__(
        self,
        table: Table,
        blocks: Sequence[Block],
        keys: Mapping[Key, Coded],
        age: Key | None,
        owners: Indices,
    ) -> None:
        self._table = table
        grids = np.concatenate([np.repeat(block.areas, len(block.ages)) for block in blocks])
        self._owners = owners[grids]
        self._keys = {key: own._replace(codes=own.codes[grids]) for key, own in keys.items()}
        if age:
            ages = np.concatenate([np.tile(block.ages, len(block.areas)) for block in blocks])
            self._keys[age] = Coded(*np.unique(ages, return_inverse=True))
        self._columns = {
            figure.key: np.concatenate([_column(block, figure.key) for block in blocks])
            for figure in table.every_figure
            if any(figure.key in block.columns for block in blocks)
        }

    def blocks(self, remarks: Remarks) -> Iterator[Block]:
        """One for each area of `by` that has rows, in the order of its keys."""
        order = np.lexsort([*(own.codes for own in reversed(self._keys.values())), self._owners])
        if self._table.optional and self._columns:
            order = order[np.asarray(~np.isnan(list(self._columns.values())).all(axis=0))[order]]
        owners, starts = np.unique(self._owners[order], return_index=True)
        area = next((key for key in self._keys if key.text), None)
        for owner, own in zip(owners.tolist(), np.split(order, starts[1:]), strict=False):
            rows = self._without_totals(area, own, owner, remarks) if area else own
            *outer, (_last, ages) = (
                (key.key, coded.levels[coded.codes[rows]]) for key, coded in self._keys.items()
            )
            columns = {key: values[rows][None] for key, values in self._columns.items()}
            yield Block(np.array([owner]), ages, columns, outer=dict(outer))

    def _without_totals(self, area: Key, rows: Indices, owner: int, remarks: Remarks) -> Indices:
        used, of_row = np.unique(self._keys[area].codes[rows], return_inverse=True)
        names = self._keys[area].levels[used]
        totals = np.array(list(map(is_total, names)))
        if totals.all():
            return rows

        def listed(which: Mask | Indices) -> object:
            return some_of(list(map(quoted, names[which])))

        counts = self._counts_by_area(area, rows, of_row)
        if totals.any():
            message = _("Queda fuera {areas}, que es un total y no un área.", areas=listed(totals))
            remarks.note("total-left-out", message, [owner])
        if totals.sum() == 1 and differs_from_sum(counts[totals][0], counts[~totals]):
            message = _("{areas} no es la suma de las áreas, que son las que se usan.")
            remarks.warn("total-mismatch", message.fill(areas=listed(totals)), [owner])
        if (sums := np.flatnonzero(~totals)[subtotals(counts[~totals])]).size:
            message = _(
                "{areas} suma lo mismo que las áreas que tiene al lado; si es su total, quítelo de "
                "la tabla, porque se cuenta dos veces."
            )
            remarks.warn("total-counts-twice", message.fill(areas=listed(sums)), [owner])
        return np.asarray(rows[~totals[of_row]])

    def _counts_by_area(self, area: Key, rows: Indices, of_row: Indices) -> Array:
        """A row for each area, and a column for each count and each value of the other keys."""
        others = np.zeros(len(rows), dtype=np.int64)
        for key, coded in self._keys.items():
            others = others if key is area else others * len(coded.levels) + coded.codes[rows]
        cells, of_cell = np.unique(others, return_inverse=True)
        counts = [f.key for f in self._table.every_figure if isinstance(f, Count)]
        counts = [key for key in counts if key in self._columns]
        # Areas that share few of their rows cannot be sums of one another.
        if len(cells) * (of_row.max() + 1) > 4 * len(rows):
            counts = []
        grid = np.full((of_row.max() + 1, len(counts), len(cells)), np.nan)
        for n, name in enumerate(counts):
            grid[of_row, n, of_cell] = self._columns[name][rows]
        return grid.reshape(len(grid), -1)


def _column(block: Block, key: str) -> Array:
    own = block.columns.get(key)
    return np.full(len(block.areas) * len(block.ages), np.nan) if own is None else own.ravel()
