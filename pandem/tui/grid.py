"""A sheet of cells on the screen: its figures, its cursor, and the part of it that is in view."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from pandem.tui.lines import Line, Panel, line

if TYPE_CHECKING:  # the first screen imports this module, and `cells` would bring numpy
    from pandem.tui.cells import Cells

ROOMY_CELL = 8
_EMPTY = "·"


class Grid:
    def __init__(self, cells: "Cells") -> None:
        self.cells = cells
        self.part: Sequence[int] = ()
        self.cursor: tuple[int, int] | None = None
        self._first_row = 0
        self._first_column = 1

    def least_width(self) -> int:
        return sum(self.cells.widths) + len(self.cells.widths) - 1

    def full_height(self) -> int:
        return (
            len(self._heading())
            + self.cells.head_height
            + self.cells.height
            + self.cells.has_totals
        )

    def draw(self, width: int, height: int) -> Panel:
        """Heads and totals stay in place, and the rows scroll to keep the cursor in view."""
        cells = self.cells
        widths = self._widths(width)
        lines = self._heading()
        for row in range(cells.head_height):
            lines.append(self._row(widths, {c: ("label", cells.heads[c][row]) for c in widths}))
        if height != self.full_height():
            lines.append(line("─" * min(width, sum(widths.values())), "frame"))
        rows = self._rows_in_view(max(1, height - len(lines) - cells.has_totals))
        lines += [self._row(widths, {c: self._cell(c, row) for c in widths}) for row in rows]
        if rows[0] > 0:
            lines[-len(rows)] += line(" ▲", "key")
        if rows[-1] < cells.height - 1:
            lines[-1] += line(" ▼", "key")
        if cells.has_totals:
            lines.append(self._row(widths, {c: ("label", cells.totals[c]) for c in widths}))
        if len(widths) < len(cells.widths):
            more = "◄" * (self._first_column > 1) + "►" * (max(widths) < len(cells.widths) - 1)
            lines[len(self._heading())] += line(more, "key")
        return Panel(lines)

    def _heading(self) -> list[Line]:
        return [line(self.cells.heading, "heading")] if self.cells.heading else []

    def _widths(self, room: int) -> dict[int, int]:
        """Of each column in view, with the space before it: roomy if possible, else tight."""
        least = self.cells.widths
        for smallest, gap in (ROOMY_CELL, 3), (ROOMY_CELL, 2), (0, 2), (0, 1):
            widths = [
                gap + (width if self.cells.is_margin(column) else max(width, smallest))
                for column, width in enumerate(least)
            ]
            widths[0] = least[0]
            if sum(widths) <= room - 2 * (gap > 1):
                return dict(enumerate(widths))

        room -= 2
        at = self.cursor[0] if self.cursor else self._first_column
        first = min(self._first_column, at)
        while first < at and widths[0] + sum(widths[first : at + 1]) > room:
            first += 1
        self._first_column = first
        shown = {0: widths[0], first: widths[first]}
        for column in range(first + 1, len(widths)):
            if sum(shown.values()) + widths[column] > room:
                break
            shown[column] = widths[column]
        return shown

    def _rows_in_view(self, room: int) -> range:
        first = self._first_row
        if self.cursor:
            first = min(max(first, self.cursor[1] - room + 1), self.cursor[1])
        self._first_row = max(0, min(first, self.cells.height - room))
        return range(self._first_row, min(self._first_row + room, self.cells.height))

    def _cell(self, column: int, row: int) -> tuple[str, str]:
        text = self.cells.texts[column].get(row)
        if text is None:
            return "text", ""
        if self.cells.is_margin(column):
            return "label", text
        if (column, row) == self.cursor:
            return "cursor", text
        if column in self.part:
            return ("heading", text) if text else ("idle", _EMPTY)
        return "text", text

    def _row(self, widths: dict[int, int], contents: dict[int, tuple[str, str]]) -> Line:
        fragments = []
        for column, (style, text) in contents.items():
            width = widths[column]
            if self.cells.is_margin(column):
                text = text.ljust(self.cells.widths[column])
            if style == "cursor":
                fragments += [("text", " "), (style, text.rjust(width - 1))]
            else:
                fragments.append((style, text.rjust(width)))
        return tuple(fragments)
