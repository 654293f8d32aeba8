"""The parts of a report. They describe, and never draw.

Figures have the areas' axes first, or none if all areas share them; NaN is a figure that could
not be computed. `key` names one in JSON, and without it a block is only for reading. What is not
`shown` is only for JSON, and `--classic` hides what is `added`.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from numpy.typing import ArrayLike

from pandem.language import Label, Text


class Heading(NamedTuple):
    """Begins a listing. A report with several, one for each model family, is several listings."""

    text: Label
    subtitle: Label | None = None
    ruled: bool = False


class Section(NamedTuple):
    text: Label
    on_screen: bool = True


class NewSheet(NamedTuple):
    """A new sheet of paper."""


class Remark(NamedTuple):
    text: Label
    added: bool = False


class Gap(NamedTuple):
    """Why a column lacks figures where `mask` holds.

    With a `reason`, the listing has a dash there and a note; `--classic` prints the 1986 `code`
    for the dash, if there is one. Without it, no figure belongs there, and `mark` is printed.
    """

    mask: ArrayLike
    reason: Text | None = None
    code: str | None = None
    mark: str = ""


class Column(NamedTuple):
    """Numbers, or text with "" for none. Neighbours with the same `over` share it as a head."""

    key: str | None
    head: Label
    values: ArrayLike
    decimals: int = 4
    gaps: Sequence[Gap] = ()
    over: Label = ""
    shown: bool = True


def ages_column(ages: ArrayLike) -> Column:
    """The `age` of a JSON table, whose rows a listing names by their labels."""
    return Column("age", "", ages, 0, shown=False)


class Value(NamedTuple):
    """One figure: on its own `line`, `beside` the one before, or at the `edge` of the table."""

    key: str | None
    label: Label
    value: ArrayLike
    decimals: int = 4
    place: Literal["line", "beside", "edge"] = "line"
    if_missing: Text | None = None
    shown: bool = True
    added: bool = False


class Headline(NamedTuple):
    """A figure for the summary of many areas, where `key` heads its column. No listing has it."""

    key: str
    label: Label
    value: ArrayLike
    decimals: int = 4


class Line(NamedTuple):
    """A row outside a table's body, such as its totals: a value or a word under some columns."""

    label: Label
    cells: Mapping[str, Value | Label]


class Results(NamedTuple):
    """A table. In JSON, those with the same key are one, row after row.

    One that `continues` the previous table is printed under the same heads.
    """

    key: str | None
    head: Label
    labels: Sequence[Label]
    columns: Sequence[Column]
    above: Sequence[Line] = ()
    below: Sequence[Line] = ()
    continues: bool = False
    on_screen: bool = True


Block = Heading | Section | NewSheet | Remark | Value | Results | Headline
