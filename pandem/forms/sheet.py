"""How cells lie on the screen of a grid, which need not be how they lie in their table."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pandem.forms.data import Data
from pandem.forms.options import Number
from pandem.forms.tables import Array, Count, Figure, Points, Table
from pandem.language import Label


class Margin(NamedTuple):
    """A column of row labels."""

    head: Label
    labels: Sequence[str]


class Strip(NamedTuple):
    """A column of cells: some `rows` of a table's column, or one option, from screen row `top`."""

    head: Label
    field: Figure | Points | Number
    rows: Sequence[int] = (0,)
    top: int = 0


class Sheet(NamedTuple):
    """`parts` are filled in turn, each a rectangle of strips that the cursor cannot leave."""

    columns: Sequence[Margin | Strip]
    parts: Sequence[Sequence[Strip]]
    heading: Label = ""
    totals: bool = False


def plain_sheet(
    data: Data,
    table: Table,
    heads: Mapping[Figure, Label],
    ages: Array | None = None,
    heading: Label = "",
) -> Sheet:
    """One part with those columns, beside the labels of the rows at those ages, or of all."""
    shown = range(data.length(table)) if ages is None else data.rows_of(table, ages)
    labels = data.row_labels(table)
    margin = Margin(
        ", ".join(str(key.label) for key in data.keys(table)), [labels[r] for r in shown]
    )
    strips = [Strip(head, column, shown) for column, head in heads.items()]
    totals = any(isinstance(column, Count) for column in heads)
    return Sheet([margin, *strips], [strips], heading, totals)
