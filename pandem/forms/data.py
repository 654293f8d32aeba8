"""A routine's fields together, and one set of answers to them."""

import math
from collections.abc import Sequence
from copy import copy, deepcopy
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from pandem.forms.ages import Ages, SomeAges
from pandem.forms.options import Choice, Number, Numbers, Option
from pandem.forms.tables import Array, Figure, Key, Points, Series, Table
from pandem.language import _

if TYPE_CHECKING:
    from pandem.forms.feeds import Feed, Source

T = TypeVar("T")


def row_number(number: int) -> str:
    return str(_("fila {row}", row=number))


class Form(NamedTuple):
    options: Sequence[Option]
    tables: Sequence[Table]
    feeds: Sequence["Feed[Any]"] = ()

    def table_of(self, column: Figure | Key) -> Table:
        return next(table for table in self.tables if column in table)


class Data:
    """Title, options and tables, by their keys in a data file.

    A column of figures has shape (*areas, rows); `areas` is () for one population. Keys and
    options are common to all areas. Whatever is missing reads as NaN, so that checks can run
    on data that are half typed.
    """

    def __init__(self, form: Form, areas: tuple[int, ...] = ()) -> None:
        self.form = form
        self.areas = areas
        self.title = ("", "")
        self.options: dict[str, Any] = {}
        self.tables: dict[str, dict[str, NDArray[Any]]] = {}
        self.sources: tuple[Source, ...] = ()
        self._set_aside: dict[tuple[str, str, str, tuple[float, float]], float] = {}
        self._tables_aside: dict[str, dict[str, NDArray[Any]]] = {}
        self._columns_aside: dict[Figure, dict[tuple[object, ...], float]] = {}

    @overload
    def __getitem__(self, field: Choice[T]) -> T: ...
    @overload
    def __getitem__(self, field: Number) -> float: ...
    @overload
    def __getitem__(self, field: Numbers) -> tuple[float, ...]: ...
    @overload
    def __getitem__(self, field: Figure | Series | Ages) -> Array: ...
    @overload
    def __getitem__(self, field: Key) -> NDArray[Any]: ...
    def __getitem__(self, field: Option | Figure | Series | Key) -> Any:
        if isinstance(field, Series):
            present = self.tables.get(self.form.table_of(field.members[0]).key, {})
            return np.stack([self[member] for member in field.among(present)], axis=-2)
        if isinstance(field, Figure | Key):
            table = self.form.table_of(field)
            if self.has(field):
                return self.tables[table.key][field.key]
            areas = () if isinstance(field, Key) else self.areas
            return np.broadcast_to(np.nan, (*areas, self.length(table)))
        if field.key in self.options:
            return self.options[field.key]
        if field.default is None:
            return () if isinstance(field, Numbers) else math.nan
        return field.default(self) if callable(field.default) else field.default

    def has(self, field: Option | Figure | Key | Table) -> bool:
        if isinstance(field, Table):
            return field.key in self.tables
        if isinstance(field, Figure | Key):
            return field.key in self.tables.get(self.form.table_of(field).key, {})
        return field.key in self.options

    def filled(self, column: Figure) -> bool:
        """A column that a grid offered and the user left blank is as good as absent."""
        return not np.isnan(self[column]).all()

    def set(self, option: Option, value: object) -> None:
        """None leaves the option to its default."""
        if value is None:
            self.options.pop(option.key, None)
        else:
            self.options[option.key] = value

    def with_option(self, option: Option, value: object) -> "Data":
        """A copy that shares the tables."""
        other = copy(self)
        other.options = dict(self.options)
        other.set(option, value)
        return other

    def without_counts(self) -> "Data":
        """A copy with only those options that areas can have in common."""
        counts = {o.key for o in self.form.options if isinstance(o, Number) and o.is_count}
        other = copy(self)
        other.options = {key: value for key, value in self.options.items() if key not in counts}
        return other

    def copy(self) -> "Data":
        other = copy(self)
        other.options, other.tables = dict(self.options), deepcopy(self.tables)
        return other

    def options_in_force(self) -> dict[Option, Any]:
        """Those that decide the result, whether they were given or left to their default."""
        return {
            option: self[option]
            for option in self.form.options
            if option.applies(self) and (self.has(option) or option.default is not None)
        }

    def keys(self, table: Table) -> Sequence[Key]:
        return table.keys_among(self.tables.get(table.key, ()))

    def length(self, table: Table) -> int:
        return len(self.tables.get(table.key, {}).get(self.keys(table)[0].key, ()))

    def row_labels(self, table: Table, rows: Sequence[int] | None = None) -> list[str]:
        """What those rows, or all, are called: `15-19`, or `Costa, 2, 15-19`."""
        rows = range(self.length(table)) if rows is None else rows
        first = self.keys(table)[0]
        if isinstance(first, Points):
            own = [""] * self.length(table) if first.repeats else first.labels(self[first])
            return [own[row] or row_number(row + 1) for row in rows]
        by_key = []
        for key in self.keys(table):
            values = self[key][list(rows)]
            distinct = np.array(list({*values}), object) if key.text else np.unique(self[key])
            labels = dict(zip(distinct.tolist(), key.labels(distinct), strict=True))
            by_key.append([labels[value] for value in values.tolist()])
        return [", ".join(parts) for parts in zip(*by_key, strict=True)]

    def rows_at(self, table: Table, ages: Array) -> list[int | None]:
        """In a table by age alone, the row of each of those ages, if it has one."""
        rows = {age: row for row, age in enumerate(self[self.keys(table)[0]].tolist())}
        return [rows.get(age) for age in ages.tolist()]

    def rows_of(self, table: Table, ages: Array) -> list[int]:
        """The same, for ages that the table has."""
        return [row for row in self.rows_at(table, ages) if row is not None]

    def at(self, column: Figure, ages: Array) -> Array:
        """The column at those ages, with NaN where its table lacks the row."""
        rows = self.rows_at(self.form.table_of(column), ages)
        padded = np.concatenate([self[column], np.full((*self.areas, 1), np.nan)], axis=-1)
        return padded[..., [-1 if row is None else row for row in rows]]

    def lay_out(
        self,
        table: Table,
        ages: Array,
        columns: Sequence[Figure],
        *,
        only: bool = False,
        by: Key | None = None,
    ) -> None:
        """Gives a table with one key those rows and columns; with `only`, no other column stays.

        A figure stays in the row that covers the very same ages. The rest are set aside, and
        come back if the user returns to the earlier layout.
        """
        self.bring_back(table)
        (old_key,) = self.keys(table)
        key = by or old_key
        old = dict(self.tables.get(table.key, {}))
        old_ages = old.pop(old_key.key, np.array([]))
        for name, values in old.items():
            for span, value in zip(old_key.spans(old_ages), values.tolist(), strict=True):
                self._set_aside[table.key, old_key.key, name, span] = value
        if isinstance(key, SomeAges) and key is old_key:
            ages = np.union1d(ages, old_ages)

        new = {key.key: np.array(ages, dtype=float)}
        for column in table.every_figure:
            if column in columns or (column.key in old and not only):
                cells = [(table.key, key.key, column.key, span) for span in key.spans(ages)]
                new[column.key] = np.array([self._set_aside.get(cell, np.nan) for cell in cells])
        self.tables[table.key] = new

    def put_aside(self, *tables: Table) -> None:
        """For tables that the answers leave without use. Each comes back with its grid."""
        for table in filter(self.has, tables):
            self._tables_aside[table.key] = self.tables.pop(table.key)

    def bring_back(self, table: Table) -> None:
        if table.key in self._tables_aside:
            self.tables.setdefault(table.key, self._tables_aside.pop(table.key))

    def use_keys(self, table: Table, keys: Sequence[Key]) -> None:
        """A long table that goes by others is put aside, until they are asked for again."""
        self.bring_back(table)

        def name(own: Sequence[Key]) -> str:
            return " ".join([table.key, *(key.key for key in own)])

        if self.has(table) and list(self.keys(table)) != list(keys):
            old = name(self.keys(table))
            self._tables_aside[old] = self.tables.pop(table.key)
        if name(keys) in self._tables_aside:
            self.tables.setdefault(table.key, self._tables_aside.pop(name(keys)))

    def put_column_aside(self, column: Figure) -> None:
        table = self.form.table_of(column)
        values = self.tables[table.key].pop(column.key).tolist()
        self._columns_aside[column] = dict(zip(self._row_keys(table), values, strict=True))

    def bring_column_back(self, column: Figure) -> None:
        """Blank, if it was never put aside."""
        table, had = self.form.table_of(column), self._columns_aside.pop(column, {})
        if not self.has(column):
            values = [had.get(row, np.nan) for row in self._row_keys(table)]
            self.tables[table.key][column.key] = np.array(values, dtype=float)

    def _row_keys(self, table: Table) -> list[tuple[object, ...]]:
        return list(zip(*(self[key].tolist() for key in self.keys(table)), strict=True))
