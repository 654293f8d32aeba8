"""Tables with several keys, such as area, year and age, and their figures as arrays with an axis
for each key. `levels` are the values wanted along each axis, in the order of the table's keys."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pandem.forms.checks import in_rows
from pandem.forms.data import Data
from pandem.forms.findings import Finding, refuse
from pandem.forms.tables import Array, Figure, Key, LongTable, Table
from pandem.language import _

Levels = NDArray[Any]
Places = NDArray[np.intp]


def levels_of(data: Data, key: Key) -> Levels:
    """Names as they first appear, and numbers in their order."""
    if not data.has(key):
        return np.array([], dtype=object if key.text else float)
    if key.text:
        return np.array(list(dict.fromkeys(_runs(data[key])[0])), dtype=object)
    return np.unique(data[key])


def _runs(values: Levels) -> tuple[list[Any], Places]:
    """Each run of equal neighbours once, and its length. An area's rows usually go together."""
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1])[: len(values)])
    return values[starts].tolist(), np.diff(starts, append=len(values))


def places(data: Data, table: Table, levels: Sequence[ArrayLike]) -> Places:
    """Where each row falls in the flattened array, or -1."""
    return _places(data, data.keys(table), levels) if data.has(table) else np.zeros(0, np.intp)


def _places(data: Data, keys: Sequence[Key], levels: Sequence[ArrayLike]) -> Places:
    flat = np.zeros(len(data[keys[0]]), dtype=np.intp)
    is_wanted = np.ones(len(flat), dtype=bool)
    for key, wanted in zip(keys, map(np.asarray, levels), strict=True):
        own = _among_names(data[key], wanted) if key.text else _among_numbers(data[key], wanted)
        flat *= len(wanted)
        flat += own
        is_wanted &= own >= 0
    flat[~is_wanted] = -1
    return flat


def _among_names(values: Levels, wanted: Levels) -> Places:
    index = {name: place for place, name in enumerate(wanted.tolist())}
    names, lengths = _runs(values)
    return np.repeat(np.array([index.get(name, -1) for name in names], dtype=np.intp), lengths)


def _among_numbers(values: Array, wanted: Array) -> Places:
    if not len(wanted):
        return np.full(len(values), -1, dtype=np.intp)
    order = np.argsort(wanted, kind="stable")
    nearest = order[np.searchsorted(wanted[order], values, "right") - 1]
    nearest[wanted[nearest] != values] = -1
    return nearest


def cubes(data: Data, columns: Sequence[Figure], *levels: ArrayLike) -> list[Array]:
    """Columns of one table, each of shape (*areas, *levels), with NaN where there is no figure."""
    shape = [np.size(own) for own in levels]
    flat = places(data, data.form.table_of(columns[0]), levels)
    # One more place, the last, takes the rows that are not wanted.
    result = [np.full((*data.areas, math.prod(shape) + 1), np.nan) for _column in columns]
    for values, column in zip(result, columns, strict=True):
        values[..., flat] = data[column]
    return [values[..., :-1].reshape(*data.areas, *shape) for values in result]


def cube(data: Data, column: Figure, *levels: ArrayLike) -> Array:
    return cubes(data, [column], *levels)[0]


def by_row(data: Data, table: Table, mask: ArrayLike, *levels: ArrayLike) -> NDArray[np.bool_]:
    """A mask shaped as a cube, as a finding takes it: by the table's own rows."""
    flat, shape = places(data, table, levels), [np.size(own) for own in levels]
    whole = np.broadcast_to(mask, (*data.areas, *shape)).reshape(*data.areas, math.prod(shape))
    padded = np.concatenate([whole, np.zeros((*data.areas, 1), dtype=bool)], axis=-1)
    return padded[..., flat]


def require_cells(data: Data, columns: Sequence[Figure], *levels: ArrayLike) -> Iterator[Finding]:
    """Every one of those rows, with a figure in each of those columns."""
    table = data.form.table_of(columns[0])
    if not data.has(table):
        yield refuse(True, "missing-table", _("Falta la tabla «{key}».", key=table.key), at=table)
        return
    flat, shape = places(data, table, levels), [np.size(own) for own in levels]
    lacking = np.ones(math.prod(shape), dtype=bool)
    lacking[flat[flat >= 0]] = False
    if lacking.any():
        first = zip(
            data.keys(table), levels, np.unravel_index(lacking.argmax(), shape), strict=True
        )
        row = ", ".join(key.labels(np.asarray(own))[at] for key, own, at in first)
        message = _("En la tabla «{key}» falta la fila {row}; en total faltan {n}.", key=table.key)
        yield refuse(True, "missing-row", message.fill(row=row, n=int(lacking.sum())), at=table)
    for column in columns:
        if data.has(column):
            empty = np.isnan(data[column]) & in_rows(data, flat >= 0)
            yield refuse(empty, "empty-cell", _("Falta la cifra."), at=column)
        else:
            yield refuse(True, "missing-column", _("Falta esta columna."), at=column)


def long_columns(levels: Sequence[ArrayLike]) -> list[NDArray[Any]]:
    """The key columns of a table that has every combination of them, the last varying fastest."""
    return [own.ravel() for own in np.meshgrid(*map(np.asarray, levels), indexing="ij")]


def add_rows(data: Data, table: LongTable, keys: Sequence[Key], levels: Sequence[Levels]) -> Places:
    """Gives the table those rows, and keeps those that it has. Says which row each one is."""
    old = data.tables.get(table.key, {})
    wanted = dict(zip((key.key for key in keys), long_columns(levels), strict=True))
    rows = np.full(math.prod(map(len, levels)), -1, dtype=np.intp)
    flat = _places(data, keys, levels) if old else rows[:0]
    rows[flat[flat >= 0]] = np.flatnonzero(flat >= 0)
    new = np.flatnonzero(rows < 0)
    rows[new] = len(flat) + np.arange(len(new))
    blank = np.full(len(new), np.nan)
    data.tables[table.key] = {
        name: np.append(old.get(name, []), wanted[name][new] if name in wanted else blank)
        for name in dict.fromkeys([*wanted, *old])
    }
    return rows


def keep_rows(data: Data, table: Table, kept: NDArray[np.bool_]) -> None:
    columns = data.tables.pop(table.key)
    if kept.any():
        data.tables[table.key] = {name: values[kept] for name, values in columns.items()}


def area_keys(data: Data) -> list[Key]:
    return [key for table in data.form.tables for key in table.keys if key.text]


def area_names(data: Data) -> list[str]:
    keys = area_keys(data)
    return list(dict.fromkeys(name for key in keys for name in levels_of(data, key).tolist()))


def rename_area(data: Data, old: str, new: str) -> None:
    for key in filter(data.has, area_keys(data)):
        data[key][data[key] == old] = new


def drop_areas(data: Data, names: Collection[str]) -> None:
    for key in filter(data.has, area_keys(data)):
        kept = np.array([name not in names for name in data[key].tolist()])
        keep_rows(data, data.form.table_of(key), kept)
