"""A rectangle of cells, whatever file or program it came from."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, count

import numpy as np
from numpy.typing import NDArray

from pandem.language import Problem, Text, _, as_typed

Cell = str | float | datetime.date
Codes = NDArray[np.int32]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

BLANK = 0
MOST_CELLS = 100_000_000


class Sheet:
    """`codes` has each cell's place in `cells`, which holds every distinct content once.

    So whatever is asked of a cell is asked once for each content, and spread by indexing.
    `commas` is whether commas parted the cells, and so may have parted a number too. If it
    was made by stacking `panels`, they are how far to the right each of them was.
    """

    def __init__(
        self,
        name: str,
        codes: Codes,
        cells: list[Cell],
        commas: bool = False,
        panels: Sequence[int] = (0,),
    ) -> None:
        self.name = name
        self.codes = codes
        self.cells = cells
        self.commas = commas
        self._panels = panels

    def text(self, row: int, column: int) -> str:
        return text_of(self.cells[self.codes[row, column]])

    def cell_name(self, row: int, column: int) -> Text:
        """As the user's spreadsheet shows it."""
        panel, row = divmod(row, len(self.codes) // len(self._panels))
        place = _("fila {row}, columna {column}", row=row + 1)
        return place.fill(column=letters(column + self._panels[panel]))

    def texts(self, row: int) -> list[str]:
        return [text_of(self.cells[code]) for code in self.codes[row].tolist()]


class SheetBuilder:
    def __init__(self) -> None:
        self._index: defaultdict[Cell, int] = defaultdict(count(BLANK + 1).__next__, {"": BLANK})
        self._pieces: list[Codes] = []
        self._height = self._width = 0

    def add_rows(self, rows: Sequence[Sequence[Cell]]) -> None:
        widths = np.fromiter(map(len, rows), int, len(rows))
        width = int(widths.max(initial=0))
        self._grow(len(rows), width)
        piece = np.full((len(rows), width), BLANK, np.int32)
        piece[np.arange(width) < widths[:, None]] = self._encode(chain(*rows), int(widths.sum()))
        self._pieces.append(piece)

    def add_rectangle(self, cells: Sequence[Cell], width: int) -> None:
        self._grow(len(cells) // width, width)
        self._pieces.append(self._encode(cells, len(cells)).reshape(-1, width))

    def sheet(self, name: str, commas: bool = False) -> Sheet:
        codes = np.full((self._height, self._width), BLANK, np.int32)
        top = 0
        for piece in self._pieces:
            codes[top : top + len(piece), : piece.shape[1]] = piece
            top += len(piece)
        cells = list(self._index)
        if spaces := [n for n, cell in enumerate(cells) if type(cell) is str and cell.isspace()]:
            codes[np.isin(codes, spaces)] = BLANK
        return Sheet(name, codes, cells, commas)

    def _encode(self, cells: Iterable[Cell], size: int) -> Codes:
        return np.fromiter(map(self._index.__getitem__, cells), np.int32, size)

    def _grow(self, rows: int, width: int) -> None:
        self._height, self._width = self._height + rows, max(self._width, width)
        if self._height * self._width > MOST_CELLS:
            message = _("Tiene más de {most} millones de celdas, y no se abre.")
            raise Problem("too-large", message.fill(most=MOST_CELLS // 10**6))


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return " ".join(cell.split())
    return as_typed(cell) if isinstance(cell, float | int) else str(cell)


def letters(column: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(name: str) -> int:
    return sum(26**place * (ord(c) - ord("A") + 1) for place, c in enumerate(name[::-1])) - 1


def in_order_of_appearance(codes: NDArray[np.integer], size: int) -> Indices:
    """The distinct codes, which are all below `size`, without the cost of sorting them all."""
    first = np.full(size, len(codes))
    first[codes[::-1]] = np.arange(len(codes))[::-1]  # of several writes, the last one stays
    present = np.flatnonzero(first < len(codes))
    return present[np.argsort(first[present])]
