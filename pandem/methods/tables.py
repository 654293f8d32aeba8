"""Coefficients and model tables, read from data/tables."""

import csv
from functools import cache

import numpy as np

from pandem.methods.arrays import Array
from pandem.shipped import TABLES


@cache
def _lines(table: str) -> list[str]:
    return (TABLES / f"{table}.csv").read_text("utf-8").splitlines()


@cache
def lookup(table: str, columns: str, **keys: str) -> Array:
    """The space-separated `columns` of the rows that have those keys, shape (columns, rows)."""
    heads, *lines = _lines(table)
    for value in keys.values():  # sifting the text first spares parsing most of a large table
        lines = [line for line in lines if value in line]
    header, *rows = csv.reader([heads, *lines])
    for key, value in keys.items():
        position = header.index(key)
        rows = [row for row in rows if row[position] == value]
    if not rows:
        raise KeyError(f"{table} has no rows for {keys}")
    positions = [header.index(column) for column in columns.split()]
    found = np.array([[float(row[position] or "nan") for row in rows] for position in positions])
    found.flags.writeable = False
    return found
