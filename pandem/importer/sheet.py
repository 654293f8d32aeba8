"""A rectangle of cells, whatever file or program it came from."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pandem.language import Problem, Text, _, as_typed

Cell = str | float | datetime.date
Codes = NDArray[np.int32]
Indices = NDArray[np.signedinteger[Any]]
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

    def turned(self) -> "Sheet":
        """With its rows for columns."""
        return _Turned(self.name, self.codes.T, self.cells)

    def texts(self, row: int) -> list[str]:
        return [text_of(self.cells[code]) for code in self.codes[row].tolist()]


class _Turned(Sheet):
    def cell_name(self, row: int, column: int) -> Text:
        return _("fila {row}, columna {column}", row=column + 1, column=letters(row))


class SheetBuilder:
    def __init__(self) -> None:
        self._index: defaultdict[Cell, int] = defaultdict(count(BLANK + 1).__next__, {"": BLANK})
        self._of_numbers = np.zeros(1 << 20, np.int32)
        self._flat = bytearray()
        self._shapes: list[tuple[int, ...]] = []
        self.height = self._width = 0

    def add_rows(self, rows: Sequence[Sequence[Cell]]) -> None:
        widths = np.fromiter(map(len, rows), int, len(rows))
        width = int(widths.max(initial=0))
        self._grow(len(rows), width)
        piece = np.full((len(rows), width), BLANK, np.int32)
        piece[np.arange(width) < widths[:, None]] = self._encode(chain(*rows), int(widths.sum()))
        self._keep(piece)

    def add_columns(self, columns: Sequence[NDArray[Any]]) -> None:
        """Each of texts, or of the whole numbers that its texts were."""
        self._grow(len(columns[0]), len(columns))
        self._keep(np.stack([self._encode_column(column) for column in columns], axis=1))

    def _encode_column(self, column: NDArray[Any]) -> Codes:
        if column.dtype == object:
            return self._encode(column.tolist(), len(column))
        codes = self._of_numbers[np.minimum(column, len(self._of_numbers) - 1)]
        if (new := np.flatnonzero(codes == BLANK)).size:
            codes[new] = self._encode(map(str, column[new].tolist()), len(new))
            small = new[column[new] < len(self._of_numbers) - 1]
            self._of_numbers[column[small]] = codes[small]
        return np.asarray(codes)

    def sheet(self, name: str, commas: bool = False) -> Sheet:
        codes = self._rectangle()
        cells = list(self._index)
        if spaces := [n for n, cell in enumerate(cells) if type(cell) is str and cell.isspace()]:
            codes[np.isin(codes, spaces)] = BLANK
        return Sheet(name, codes, cells, commas)

    def _keep(self, piece: Codes) -> None:
        self._flat += piece.tobytes()
        self._shapes.append(piece.shape)

    def _rectangle(self) -> Codes:
        flat = np.frombuffer(self._flat, np.int32)
        if len(flat) == self.height * self._width:
            return flat.reshape(self.height, self._width)
        codes = np.zeros((self.height, self._width), np.int32)
        top = 0
        for rows, width in self._shapes:
            codes[top : top + rows, :width] = flat[: rows * width].reshape(rows, width)
            top, flat = top + rows, flat[rows * width :]
        return codes

    def _encode(self, cells: Iterable[Cell], size: int) -> Codes:
        return np.fromiter(map(self._index.__getitem__, cells), np.int32, size)

    def _grow(self, rows: int, width: int) -> None:
        self.height, self._width = self.height + rows, max(self._width, width)
        if self.height * self._width > MOST_CELLS:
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


def run_of(indices: Indices | Sequence[int]) -> Indices | Sequence[int] | slice:
    """A slice if they follow one another, since indexing by it makes no copy."""
    is_run = len(indices) > 0 and bool((np.diff(indices) == 1).all())
    return slice(indices[0], indices[-1] + 1) if is_run else indices


def in_order_of_appearance(codes: NDArray[np.integer], size: int) -> Indices:
    """The distinct codes, which are all below `size`, without the cost of sorting them all."""
    first = np.full(size, len(codes), np.int32)
    first[codes[::-1]] = np.arange(len(codes), dtype=np.int32)[::-1]  # the last write stays
    present = np.flatnonzero(first < len(codes))
    return present[np.argsort(first[present])]
