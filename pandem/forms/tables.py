"""A routine's tables: key columns that name each row, then columns of figures."""

import math
import re
from collections.abc import Collection, Sequence
from copy import copy
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from pandem.forms.origins import Origin
from pandem.language import Label, Text, _, as_typed, plain

Array = NDArray[np.float64]


class Key:
    """A column that tells the rows apart: `area` (text), `census`, `year`, `age`.

    `heads` is a pattern for what other people's tables call it, in lower case and without accents.
    A long table may lack one that is `optional`.
    """

    origin = Origin.AGES

    def __init__(
        self, key: str, label: Label, *, text: bool = False, heads: str = "", optional: bool = False
    ) -> None:
        self.optional = optional
        self.key = key
        self.label = label
        self.text = text
        self.heads = heads

    def fault(self, values: NDArray[Any]) -> Text | None:
        """What is wrong with the distinct values, taken in the order of their rows."""
        return None

    def spans(self, values: Array) -> list[tuple[float, float]]:
        """Where each row begins and ends."""
        return [(value, value) for value in values.tolist()]

    def labels(self, values: NDArray[Any]) -> list[str]:
        return [plain(value) if self.text else as_typed(value) for value in values.tolist()]


class Census(Key):
    def labels(self, values: NDArray[Any]) -> list[str]:
        return [str(_("censo {n}", n=number)) for number in super().labels(values)]


class Points(Key):
    """A key that is typed in the grid like any figure: an exact age, or a date.

    So a file opens whatever it holds, and the routine checks the values. A grid has `room` rows.
    """

    def __init__(
        self, key: str, label: Label, *, heads: str = "", repeats: bool = False, room: int = 12
    ) -> None:
        super().__init__(key, label, heads=heads)
        self.repeats = repeats
        self.room = room


class Figure:
    """A column of numbers that cannot be negative.

    The cells of an `optional` one are checked only where its routine calls `check_cells`.
    `heads` is as for a Key; a column that is of some `ages`, from one to before the other, is
    known by them too.
    """

    least = 0.0
    most = math.inf

    def __init__(
        self,
        key: str,
        label: Label,
        *,
        optional: bool = False,
        origin: Origin = Origin.AGES,
        heads: str = "",
        ages: tuple[float, float] | None = None,
    ) -> None:
        self.key = key
        self.label = label
        self.optional = optional
        self.origin = origin
        self.heads = heads
        self.ages = ages
        self.inquiry: tuple[Figure, int] | None = None


class Count(Figure):
    """Persons or events, which add up. Weighted counts have fractions."""


class Balance(Count):
    """Arrivals less departures."""

    least = -math.inf


class Signed(Figure):
    least = -math.inf


class Proportion(Figure):
    most = 1.0


AnyFigure = TypeVar("AnyFigure", bound=Figure)


def twice(figure: AnyFigure) -> tuple[AnyFigure, AnyFigure]:
    """The same column in an earlier and a later census: `women_1` and `women_2`."""
    first, second = copy(figure), copy(figure)
    for number, own in enumerate((first, second), 1):
        own.key, own.inquiry = f"{figure.key}_{number}", (figure, number)
        own.label = _("{label}, censo {n}", label=figure.label, n=number)
    return first, second


class Series:
    """As many numbered columns of counts as a file has: `child_0`, `child_1`...

    Its label takes the column's number as `{n}`. The numbers go from `first` to `last`, and are
    single years of age if it is `by_age`.
    """

    def __init__(
        self,
        prefix: str,
        label: Text,
        *,
        first: int = 0,
        last: int = 30,
        by_age: bool = False,
        optional: bool = False,
        origin: Origin = Origin.AGES,
        heads: str = "",
    ) -> None:
        self.prefix = prefix
        self.first = first
        self.members = [
            Count(
                f"{prefix}{n}",
                label.fill(n=n),
                optional=optional,
                origin=origin,
                ages=(n, n + 1) if by_age else None,
            )
            for n in range(first, last + 1)
        ]
        if heads:
            whole = Count(prefix.rstrip("_"), label.fill(n=""), heads=heads)
            for number, member in enumerate(self.members, 1):
                member.inquiry = whole, number

    def __getitem__(self, n: int) -> Count:
        return self.members[n - self.first]

    def among(self, keys: Collection[str]) -> list[Count]:
        """The first members, as many as `keys` has numbered, so that a gap shows as missing."""
        numbered = sum(bool(re.fullmatch(rf"{self.prefix}\d+", key)) for key in keys)
        return self.members[: max(numbered, 1)]


class Table:
    """With `or_by`, its rows go by that key or by its own: by duration of marriage, or by age."""

    def __init__(
        self,
        key: str,
        keys: Sequence[Key],
        columns: Sequence[Figure | Series],
        *,
        optional: bool = False,
        or_by: Key | None = None,
        label: Label | None = None,
    ) -> None:
        self.key = key
        self.label = label
        self.name = label or key
        self.keys = keys
        self.columns = columns
        self.optional = optional
        self.or_by = or_by
        self.every_figure = self._figures(None)

    def keys_among(self, present: Collection[str]) -> Sequence[Key]:
        return [self.or_by] if self.or_by and self.or_by.key in present else self.keys

    def figures(self, present: Collection[str] = ()) -> list[Figure]:
        """Its columns of figures, each series being as long as `present` makes it."""
        return self._figures(present)

    def _figures(self, present: Collection[str] | None) -> list[Figure]:
        figures: list[Figure] = []
        for column in self.columns:
            if isinstance(column, Series):
                figures += column.members if present is None else column.among(present)
            else:
                figures.append(column)
        return figures

    def __contains__(self, column: object) -> bool:
        return column in self.keys or column is self.or_by or column in self.every_figure


class LongTable(Table):
    """Its rows go by any number of keys, in any order; `forms.long` makes arrays of them.

    The cells of an optional column may be empty, and are otherwise checked as any others.
    """

    def keys_among(self, present: Collection[str]) -> Sequence[Key]:
        return [key for key in self.keys if key.key in present or not key.optional]
