"""What is wrong or doubtful in some data: a mask over areas, then a notice for one of them."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pandem.forms.data import Data
from pandem.forms.options import Option
from pandem.forms.tables import Array, Figure, Key, Table
from pandem.language import Label, Text, _

Place = Option | Figure | Key | Table | None
Area = tuple[int, ...]
Kind = Literal["refusal", "warning", "note", "diagnosis"]
OPTIONS = "options"


class Finding(NamedTuple):
    """Holds where `mask` is true.

    The mask is one truth for all, or has the shape (*areas), or (*areas, rows). The rows are
    those of the table of `at`, or `ages` if given. `figures` fill the message's fields with
    each area's own value. One that `is_note` casts no doubt on the result, and one with a
    `source` is a sentence of the diagnosis.
    """

    refuses: bool
    mask: NDArray[np.bool_]
    code: str
    message: Text
    at: Place
    ages: Array | None
    figures: dict[str, ArrayLike]
    is_note: bool = False
    source: Label | None = None

    @property
    def kind(self) -> Kind:
        if self.refuses or self.is_note:
            return "refusal" if self.refuses else "note"
        return "warning" if self.source is None else "diagnosis"

    def by_area(self, areas: tuple[int, ...]) -> NDArray[np.bool_]:
        has_rows = self.mask.ndim > len(areas)
        return np.broadcast_to(self.mask.any(-1) if has_rows else self.mask, areas)

    def holds_in(self, area: Area) -> bool:
        return bool(self.mask[area].any() if self.mask.ndim else self.mask)


def refuse(
    mask: ArrayLike,
    code: str,
    message: Text,
    *,
    at: Place = None,
    ages: Array | None = None,
    **figures: ArrayLike,
) -> Finding:
    """The data cannot be true, or can give no result."""
    return Finding(True, np.asarray(mask, dtype=bool), code, message, at, ages, figures)


def warn(
    mask: ArrayLike,
    code: str,
    message: Text,
    *,
    at: Place = None,
    ages: Array | None = None,
    **figures: ArrayLike,
) -> Finding:
    """The result stands, but should not be published unread."""
    return Finding(False, np.asarray(mask, dtype=bool), code, message, at, ages, figures)


def note(mask: ArrayLike, code: str, message: Text) -> Finding:
    """Something that was done or left out, which the user could not tell from the result."""
    return warn(mask, code, message)._replace(is_note=True)


def diagnose(
    mask: ArrayLike, code: str, message: Text, source: Label, **figures: ArrayLike
) -> Finding:
    """How a teacher would read the result, in one area's mask. `source` is the rule's."""
    finding = Finding(False, np.asarray(mask, dtype=bool), code, message, None, None, figures)
    return finding._replace(source=source)


class Row(NamedTuple):
    """`number` counts from 0 in the file's table, and is None for a row that it lacks."""

    number: int | None
    label: str


class Notice(NamedTuple):
    """A finding that holds in one area. An option is a `column` of the table `options`."""

    refuses: bool
    code: str
    cause: Text
    table: str | None
    column: str | None
    label: Label | None
    rows: tuple[Row, ...]

    def __str__(self) -> str:
        # Rows of one area and year name those once.
        parts = [row.label.rpartition(", ") for row in self.rows]
        rows = [
            last if n and outer == parts[n - 1][0] else outer + comma + last
            for n, (outer, comma, last) in enumerate(parts)
        ]
        if len(rows) > 8:
            rows[6:] = [str(_("y {n} filas más", n=len(rows) - 6))]
        place = ", ".join(rows if self.label is None else [str(self.label), *rows])
        return f"{place}: {self.cause}" if place else str(self.cause)

    def row_by_row(self) -> list["Notice"]:
        return [self._replace(rows=(row,)) for row in self.rows] or [self]


def notices(findings: Iterable[Finding], data: Data, area: Area = ()) -> Iterator[Notice]:
    for finding in findings:
        if finding.holds_in(area):
            yield _notice(finding, data, area)


def _notice(finding: Finding, data: Data, area: Area) -> Notice:
    figures: dict[str, Any] = {
        name: np.broadcast_to(values, data.areas)[area] for name, values in finding.figures.items()
    }
    message = finding.message.fill(**figures)
    if finding.source is not None:
        message = _("{sentence} ({source})", sentence=message, source=finding.source)
    head = finding.refuses, finding.code, message
    at = finding.at
    if at is None:
        return Notice(*head, None, None, None, ())
    if isinstance(at, Table):
        return Notice(*head, at.key, None, None, _rows(finding, at, data, area))
    if isinstance(at, Figure | Key):
        table = data.form.table_of(at)
        return Notice(*head, table.key, at.key, at.label, _rows(finding, table, data, area))
    return Notice(*head, OPTIONS, at.key, at.label, ())


def _rows(finding: Finding, table: Table, data: Data, area: Area) -> tuple[Row, ...]:
    if finding.mask.ndim <= len(data.areas):
        return ()
    flagged = np.flatnonzero(finding.mask[area]).tolist()
    if finding.ages is None:
        return tuple(map(Row, flagged, data.row_labels(table, flagged)))
    labels = data.row_labels(table)
    rows, if_absent = data.rows_at(table, finding.ages), data.keys(table)[0].labels(finding.ages)
    return tuple(
        Row(row, if_absent[index] if row is None else labels[row])
        for index in flagged
        for row in [rows[index]]
    )
