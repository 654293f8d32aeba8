"""Coefficients and model tables, read from data/tables."""

import csv
from functools import cache

import numpy as np

from pandem.methods.arrays import Array
from pandem.shipped import TABLES


@cache
def _rows(table: str) -> list[list[str]]:
    with (TABLES / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


@cache
def lookup(table: str, columns: str, **keys: str) -> Array:
    """The space-separated `columns` of the rows that have those keys, shape (columns, rows)."""
    header, *rows = _rows(table)
    for key, value in keys.items():
        position = header.index(key)
        rows = [row for row in rows if row[position] == value]
    if not rows:
        raise KeyError(f"{table} has no rows for {keys}")
    positions = [header.index(column) for column in columns.split()]
    found = np.array([[float(row[position]) for row in rows] for position in positions])
    found.flags.writeable = False
    return found
