"""Numbers as tables have them, with either decimal mark and any thousands separator."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pandem.forms.options import LARGEST
from pandem.forms.tables import Array
from pandem.importer.sheet import Cell, Codes, Mask

POINT, COMMA = ".", ","

_ZERO = re.compile(r"[-\u2010-\u2015\u2212]{1,3}")
_MINUS = re.compile(r"^[-\u2010-\u2015\u2212] ?|\u2212")
_NO_FIGURE = re.compile(r"(?i)\.{1,4}|\u2026|x|nan|null|#?n[./]?[ad]\.?|s/[di]|")
_PLAIN_DECIMAL = re.compile(r"[0-9]+\.([0-9]{1,2}|[0-9]{4,})")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{thousands} '\u2019])[0-9]{{3}}((?P=gap)[0-9]{{3}})*"
    fraction = rf"[{decimal}][0-9]+"
    plain = rf"([0-9]+({fraction}|[{decimal}])?|{fraction})([eE][-+]?[0-9]+)?"
    return re.compile(rf"[-+]?({plain}|{grouped}({fraction})?)")


_PATTERNS = {POINT: _pattern(POINT, COMMA), COMMA: _pattern(COMMA, POINT)}


class Readings(NamedTuple):
    """Each of a sheet's distinct cells under each decimal mark; NaN where it is no number so.

    `empty` are those that say that there is no figure, and `whole` those of digits alone.
    """

    point: Array
    comma: Array
    empty: Mask
    whole: Mask

    @property
    def numeric(self) -> Mask:
        return ~(np.isnan(self.point) & np.isnan(self.comma))

    @property
    def ambiguous(self) -> Mask:
        return np.asarray(np.abs(self.point - self.comma) > 0)

    def under(self, mark: str | None) -> Array:
        """With no mark, each cell's only reading, and NaN where it has two."""
        if mark is None:
            return np.where(self.ambiguous, np.nan, np.fmax(self.point, self.comma))
        return self.point if mark == POINT else self.comma


def read_numbers(cells: Sequence[Cell]) -> Readings:
    is_whole = [type(c) is str and c.isdigit() and c.isascii() for c in cells]
    whole = np.array(is_whole, dtype=bool)
    point = np.full(len(cells), np.nan)
    point[whole] = [float(str(c)) for c, digits in zip(cells, is_whole, strict=True) if digits]
    comma, empty = point.copy(), np.zeros(len(cells), dtype=bool)
    if others := np.flatnonzero(~whole).tolist():
        point[others], comma[others], empty[others] = np.transpose(
            [_read(cells[n]) for n in others]
        )
    for values in point, comma:
        values[np.abs(values) >= LARGEST] = np.nan
    whole |= np.array([type(c) is not str for c in cells], dtype=bool) & (point % 1 == 0)
    return Readings(point, comma, empty, whole)


def _read(cell: Cell) -> tuple[float, float, bool]:
    if not isinstance(cell, str):
        number = float(cell) if isinstance(cell, float | int) else math.nan
        return number, number, False
    if _PLAIN_DECIMAL.fullmatch(cell):
        return float(cell), math.nan, False
    if len(cell) > 4 and cell[0].isalpha():
        return math.nan, math.nan, False
    text = " ".join(cell.replace("\u200b", "").split()).removeprefix("'")
    if _ZERO.fullmatch(text):
        return 0, 0, False
    text = re.sub(r'^="(.*)"$', r"\1", text)
    text = _MINUS.sub("-", text)
    return _under(text, POINT), _under(text, COMMA), bool(_NO_FIGURE.fullmatch(text))


def _under(text: str, mark: str) -> float:
    if not (match := _PATTERNS[mark].fullmatch(text)):
        return math.nan
    return float((text.replace(match["gap"], "") if match["gap"] else text).replace(COMMA, POINT))


def marks_shown_by(readings: Readings, columns: Sequence[Codes]) -> set[str]:
    """Those without which some cells cannot be read. A stray cell among many is not counted."""
    present = np.zeros(len(readings.point), dtype=bool)
    for codes in columns:
        present[codes] = True
    point, comma = (~np.isnan(values) & present for values in (readings.point, readings.comma))
    cells = {POINT: int((point & ~comma).sum()), COMMA: int((comma & ~point).sum())}
    return {mark for mark, count in cells.items() if 10 * count > max(cells.values())}


def mark_of_counts(readings: Readings, columns: Sequence[Codes]) -> str | None:
    """For counts such as 1.234 and 987, where the separator is plainly one of thousands.

    That takes small whole numbers beside them, which a format with three decimals would not
    leave; no large one written without the separator; and columns that run no less smoothly so.
    """
    codes = np.concatenate([column.ravel() for column in columns])
    doubtful = codes[readings.ambiguous[codes]]
    point, comma = abs(readings.point), abs(readings.comma)
    plain = point[codes[readings.whole[codes]]]
    larger = np.fmax(point, comma)
    marks = set(np.where(point[doubtful] == larger[doubtful], POINT, COMMA).tolist())
    # Spanish style leaves four digits without a separator.
    grouped_from = 1000 if larger[doubtful].min(initial=np.inf) < 10_000 else 10_000
    if len(marks) != 1 or not (plain > 0).any() or (plain >= grouped_from).any():
        return None

    def roughness(values: Array) -> float:
        logs = np.log(np.where(values > 0, values, np.nan))
        steps = (np.diff(logs[column.ravel()]) for column in columns)
        return sum(float(np.nansum(np.abs(step))) for step in steps)

    smooth = roughness(larger) <= roughness(np.fmin(point, comma)) + 1e-6
    return marks.pop() if smooth else None
