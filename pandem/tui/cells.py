"""A sheet's cells, by screen column and row, and the data behind them."""

import math

import numpy as np

from pandem.forms import Count, Data, Margin, Notice, Number, Points, Sheet, Strip
from pandem.forms.data import row_number
from pandem.forms.findings import OPTIONS
from pandem.language import _, as_typed

Position = tuple[int, int]


class Cells:
    """Keeps the text of every cell, so that a key changes only its own."""

    def __init__(self, sheet: Sheet, data: Data) -> None:
        self.data = data
        self.columns = sheet.columns
        self.heading = str(sheet.heading)
        self.has_totals = sheet.totals
        self.parts = [[self._index(strip) for strip in part] for part in sheet.parts]

        heads = [str(column.head).split("\n") for column in self.columns]
        self.head_height = max(map(len, heads))
        self.heads = [[""] * (self.head_height - len(head)) + head for head in heads]
        self.texts = [self._texts(column) for column in self.columns]
        self.height = 1 + max(max(texts) for texts in self.texts)
        self.totals = [str(_("Total")) if sheet.totals else "", *[""] * (len(self.columns) - 1)]
        self.widths = [0] * len(self.columns)
        self._labels: dict[int, list[str]] = {}
        for column in range(len(self.columns)):
            self._measure(column)

    def is_margin(self, column: int) -> bool:
        return isinstance(self.columns[column], Margin)

    def strip(self, column: int) -> Strip:
        strip = self.columns[column]
        assert isinstance(strip, Strip)
        return strip

    def rows(self, column: int) -> range:
        strip = self.strip(column)
        return range(strip.top, strip.top + len(strip.rows))

    def address(self, position: Position) -> tuple[str, str, int]:
        """The table, column and row of the data file."""
        strip = self.strip(position[0])
        field = strip.field
        table = OPTIONS if isinstance(field, Number) else self.data.form.table_of(field).key
        return table, field.key, strip.rows[position[1] - strip.top]

    def name(self, position: Position) -> str:
        column, strip = position[0], self.strip(position[0])
        if isinstance(strip.field, Number):
            return str(strip.field.label)
        table = self.data.form.table_of(strip.field)
        if isinstance(table.keys[0], Points):
            return f"{strip.field.label}, {row_number(self.address(position)[2] + 1)}"
        if column not in self._labels:
            self._labels[column] = self.data.row_labels(table, strip.rows)
        return f"{strip.field.label}, {self._labels[column][position[1] - strip.top]}"

    def put(self, position: Position, value: float) -> None:
        column, row = position
        field = self.strip(column).field
        if isinstance(field, Number):
            self.data.set(field, None if math.isnan(value) else value)
        else:
            self.data[field][self.address(position)[2]] = value
        self.texts[column][row] = as_typed(value)
        self._measure(column)

    def grand_total(self, column: int) -> str:
        """Of a column of the table that the sheet shows in several strips."""
        field = self.strip(column).field
        strips = sum(isinstance(other, Strip) and other.field is field for other in self.columns)
        if self.has_totals and strips > 1 and isinstance(field, Count):
            return _sum(self.data[field])
        return ""

    def find(self, notice: Notice, part: list[int]) -> tuple[Position, Notice] | None:
        """The first cell of the part that a notice is about, and the notice for that part alone.

        One about a whole column falls to the last part that has some of the column.
        """
        own = [
            (column, row)
            for column in part
            if self._concerns(notice, column)
            for row in self.rows(column)
        ]
        if not notice.rows:
            later = (
                column for other in self.parts[self.parts.index(part) + 1 :] for column in other
            )
            is_last = not any(self._concerns(notice, column) for column in later)
            return (own[0], notice) if own and is_last else None
        by_row = {self.address(position)[2]: position for position in reversed(own)}
        rows = tuple(row for row in notice.rows if row.number in by_row)
        return (by_row[rows[0].number or 0], notice._replace(rows=rows)) if rows else None

    def _concerns(self, notice: Notice, column: int) -> bool:
        table, key, _row = self.address((column, self.strip(column).top))
        return notice.table == table and notice.column in (None, key)

    def _index(self, strip: Strip) -> int:
        return next(index for index, column in enumerate(self.columns) if column is strip)

    def _texts(self, column: Margin | Strip) -> dict[int, str]:
        if isinstance(column, Margin):
            return dict(enumerate(column.labels))
        values = np.atleast_1d(self.data[column.field])[list(column.rows)]
        return dict(enumerate(map(as_typed, values.tolist()), column.top))

    def _measure(self, index: int) -> None:
        column = self.columns[index]
        if self.has_totals and isinstance(column, Strip) and isinstance(column.field, Count):
            self.totals[index] = _sum(self.data[column.field][list(column.rows)])
        texts = [*self.heads[index], *self.texts[index].values(), self.totals[index]]
        self.widths[index] = max(map(len, texts))


def _sum(values: np.ndarray) -> str:
    return as_typed(round(math.fsum(v for v in values.tolist() if not math.isnan(v)), 6))
