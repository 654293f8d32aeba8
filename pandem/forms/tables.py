"""A routine's tables: key columns that name each row, then columns of figures."""

import math
import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pandem.language import Label, Text, as_typed, plain

Array = NDArray[np.float64]


class Key:
    """A column that tells the rows apart: `area` (text), `census`, `year`, `age`."""

    def __init__(self, key: str, label: Label, *, text: bool = False) -> None:
        self.key = key
        self.label = label
        self.text = text

    def fault(self, values: NDArray[Any]) -> Text | None:
        """What is wrong with the distinct values, taken in the order of their rows."""
        return None

    def labels(self, values: NDArray[Any]) -> list[str]:
        return [plain(value) if self.text else as_typed(value) for value in values.tolist()]


class Figure:
    """A column of numbers that cannot be negative.

    The cells of an `optional` one are checked only where its routine calls `check_cells`.
    """

    least = 0.0
    most = math.inf

    def __init__(self, key: str, label: Label, *, optional: bool = False) -> None:
        self.key = key
        self.label = label
        self.optional = optional


class Count(Figure):
    """Persons or events, which add up. Weighted counts have fractions."""


class Proportion(Figure):
    most = 1.0


class Series:
    """As many numbered columns of counts as a file has: `child_0`, `child_1`...

    Its label takes the column's number as `{n}`.
    """

    def __init__(self, prefix: str, label: Text) -> None:
        self.prefix = prefix
        self.label = label
        self._members: dict[int, Count] = {}

    def __getitem__(self, n: int) -> Count:
        return self._members.setdefault(n, Count(f"{self.prefix}{n}", self.label.fill(n=n)))

    def among(self, keys: Collection[str]) -> list[Count]:
        """The first members, as many as `keys` has numbered, so that a gap shows as missing."""
        numbered = sum(bool(re.fullmatch(rf"{self.prefix}\d+", key)) for key in keys)
        return [self[n] for n in range(max(numbered, 1))]

    def __contains__(self, column: object) -> bool:
        return column in self._members.values()


class Table:
    def __init__(
        self,
        key: str,
        keys: Sequence[Key],
        columns: Sequence[Figure | Series],
        *,
        optional: bool = False,
    ) -> None:
        self.key = key
        self.keys = keys
        self.columns = columns
        self.optional = optional

    def figures(self, present: Collection[str] = ()) -> list[Figure]:
        """Its columns of figures, each series being as long as `present` makes it."""
        return [
            figure
            for column in self.columns
            for figure in (column.among(present) if isinstance(column, Series) else [column])
        ]

    def __contains__(self, column: object) -> bool:
        in_series = (column in series for series in self.columns if isinstance(series, Series))
        return column in self.keys or column in self.columns or any(in_series)
