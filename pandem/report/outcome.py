"""What came of computing some data, and each area's share of it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pandem.forms import Data, Finding, Notice, notices
from pandem.forms.findings import Area, Kind
from pandem.report.blocks import Block, Heading, Line, Pages, Results, Value

ROWS_AT_A_TIME = 20_000


class Outcome(NamedTuple):
    """`items` are the findings and blocks in the order in which the routine gave them."""

    data: Data
    items: list[Block | Finding]

    @property
    def findings(self) -> list[Finding]:
        return [item for item in self.items if isinstance(item, Finding)]

    def refused(self) -> NDArray[np.bool_]:
        refused = np.zeros(self.data.areas, dtype=bool)
        for finding in self.findings:
            if finding.refuses:
                refused |= finding.by_area(self.data.areas)
        return refused

    def refusals(self, area: Area = ()) -> list[Notice]:
        return self._notices("refusal", area)

    def warnings(self, area: Area = ()) -> list[Notice]:
        return self._notices("warning", area)

    def notes(self, area: Area = ()) -> list[Notice]:
        return self._notices("note", area)

    def diagnosis(self, area: Area = ()) -> list[Notice]:
        """A sentence that several listings share comes once."""
        return list({str(notice): notice for notice in self._notices("diagnosis", area)}.values())

    def _notices(self, kind: Kind, area: Area) -> list[Notice]:
        return list(notices((f for f in self.findings if f.kind == kind), self.data, area))

    def listings(self) -> list["Outcome"]:
        """One for each heading. What precedes the first heading belongs to them all."""
        starts = [index for index, item in enumerate(self.items) if isinstance(item, Heading)]
        ends = [*starts[1:], len(self.items)]
        return [
            Outcome(self.data, [*self.items[: starts[0]], *self.items[start:end]])
            for start, end in zip(starts, ends, strict=True)
        ]

    def with_pages(self) -> Iterator[Block | Finding]:
        for item in self.items:
            with np.errstate(all="ignore"):
                own: list[Block | Finding] = [*item.blocks()] if isinstance(item, Pages) else [item]
            yield from own

    def values(self) -> Iterator[Value]:
        """Every single figure, those in a table's totals included."""
        for item in self.items:
            if isinstance(item, Value):
                yield item
            elif isinstance(item, Results):
                lines: list[Line] = [*item.above, *item.below]
                cells = (cell for line in lines for cell in line.cells.values())
                yield from (cell for cell in cells if isinstance(cell, Value))

    def longest_table(self) -> int:
        return max((len(own.labels) for own in self.items if isinstance(own, Results)), default=0)

    def figure(self, value: ArrayLike, area: Area) -> float:
        return float(np.broadcast_to(value, self.data.areas)[area])

    def cell(self, value: ArrayLike, area: Area) -> float | str:
        cell = np.broadcast_to(value, self.data.areas)[area]
        return str(cell) if isinstance(cell, str) else float(cell)

    def cells(self, values: ArrayLike, rows: int, area: Area) -> list[Any]:
        cells: list[Any] = np.broadcast_to(values, (*self.data.areas, rows))[area].tolist()
        return cells

    def slices(self, values: ArrayLike, rows: int, area: Area) -> Iterator[NDArray[Any]]:
        """The same, so many at a time that a million rows are never all in memory as objects."""
        cells = np.broadcast_to(values, (*self.data.areas, rows))[area]
        return (cells[start : start + ROWS_AT_A_TIME] for start in range(0, rows, ROWS_AT_A_TIME))
