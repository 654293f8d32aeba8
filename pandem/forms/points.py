"""The grid of a table whose key is typed too: it has rows to spare, and drops the blank ones."""

from collections.abc import Callable, Mapping
from copy import copy

import numpy as np

from pandem.forms.data import Data
from pandem.forms.findings import Notice
from pandem.forms.sheet import Margin, Sheet, Strip
from pandem.forms.tables import Array, Figure, Points, Table
from pandem.language import Label, _

_SPARE_ROWS = 3


class PointRows:
    def __init__(self, data: Data, table: Table, heads: Mapping[Figure, Label]) -> None:
        (key,) = table.keys
        assert isinstance(key, Points)
        self._data = data
        self._table = table
        self._key = key
        self._heads: dict[Figure | Points, Label] = {key: key.label}
        self._heads.update(heads.items())

    def sheet(self, heading: Label) -> Sheet:
        data = self._data
        self.drop_blank_ones()
        used = data.length(self._table)
        rows = range(max(self._key.room, used + _SPARE_ROWS))
        blank = np.full(len(rows) - used, np.nan)
        data.tables[self._table.key] = {f.key: np.append(data[f], blank) for f in self._heads}
        margin = Margin(_("Fila"), [str(row + 1) for row in rows])
        strips = [Strip(head, field, rows) for field, head in self._heads.items()]
        return Sheet([margin, *strips], [strips], heading)

    def drop_blank_ones(self) -> None:
        self._data.tables = self._without_blank_rows().tables

    def notices(self, find: Callable[[Data], list[Notice]]) -> list[Notice]:
        """Those of the rows that are filled, by their numbers in the grid."""
        places = np.flatnonzero(self._filled()).tolist()

        def renumbered(notice: Notice) -> Notice:
            rows = (row._replace(number=places[row.number or 0]) for row in notice.rows)
            return notice._replace(rows=tuple(rows)) if notice.table == self._table.key else notice

        return list(map(renumbered, find(self._without_blank_rows())))

    def _filled(self) -> np.ndarray:
        columns: list[Array] = list(self._data.tables.get(self._table.key, {}).values())
        return np.atleast_1d(~np.isnan(columns).all(axis=0)) & bool(columns)

    def _without_blank_rows(self) -> Data:
        data, filled = copy(self._data), self._filled()
        data.tables = dict(data.tables)
        if filled.any():
            columns = data.tables[self._table.key].items()
            data.tables[self._table.key] = {key: values[filled] for key, values in columns}
        else:
            data.tables.pop(self._table.key, None)
        return data
