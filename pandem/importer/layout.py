"""Where a sheet has its ages: down a column, or across a row."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pandem.importer.age_labels import AgeLabel, read_age, split_age
from pandem.importer.ages_across import ages_across
from pandem.importer.ages_down import AgesDown, is_age_head
from pandem.importer.choices import Choices
from pandem.importer.crosstab import Crosstab
from pandem.importer.numbers import Readings, read_numbers
from pandem.importer.sheet import BLANK, Indices, Sheet, letters
from pandem.importer.words import fold
from pandem.language import Problem, _, quoted

TOP_ROWS = 100
_LEFT_COLUMNS = 60


class _Down(NamedTuple):
    """A column that may be that of the ages. The fields are in their order of weight."""

    evident: bool
    on_its_own: bool  # and not by a title above it
    distinct: int
    worded: bool
    leftmost: int
    head: str
    first_row: int
    starts: frozenset[float]

    @property
    def column(self) -> int:
        return -self.leftmost


def find_layout(sheet: Sheet, choices: Choices, key: str = "age") -> Crosstab:
    readings = read_numbers(sheet.cells)
    if chosen := choices.columns.get(key):
        return AgesDown(sheet, readings, chosen_column(sheet, chosen)).crosstab()
    width = min(sheet.codes.shape[1], _LEFT_COLUMNS)
    columns = [found for column in range(width) if (found := _down(sheet, column))]
    down = max(columns, default=None)
    across = _across(sheet, readings)
    if across and not (down and _is_stronger(down, *across)):
        return ages_across(sheet, readings, *across)
    if down is None:
        message = _(
            "No se encontraron edades, ni en una columna ni en una fila. Si están, indique su "
            "columna con {how}."
        )
        raise Problem("no-ages", message.fill(how=choices.how("column", key)))
    if not down.evident:
        down = max(columns, key=lambda found: found.leftmost)
    panels = [found for found in columns if found.evident and found.head == down.head]
    starts = [start for panel in panels for start in panel.starts]
    if len(panels) > 1 and len(set(starts)) == len(starts):
        sheet, down = _stacked(sheet, [panel.column for panel in panels]), panels[0]
    elif odd := [panel for panel in panels if not _same_ages(sheet, panel, down)]:
        message = _(
            "Las columnas {one} y {other} tienen edades distintas en una misma fila. Elija una con "
            "{how}, y revise qué cifras le corresponden."
        )
        one, other = letters(down.column), letters(odd[0].column)
        message = message.fill(one=one, other=other, how=choices.how("column", key))
        raise Problem("several-tables", message)
    return AgesDown(sheet, readings, down.column).crosstab()


def has_ages(sheet: Sheet) -> bool:
    """Beyond doubt, for a table that may do without them."""
    columns = (_down(sheet, n) for n in range(min(sheet.codes.shape[1], _LEFT_COLUMNS)))
    if any(found and found.evident for found in columns):
        return True
    rows = (sheet.texts(row) for row in range(min(len(sheet.codes), TOP_ROWS)))
    labels = ({split_age(text)[0] for text in texts} for texts in rows)
    return any(sum(bool(age and age.kind == "span") for age in own) >= 3 for own in labels)


def _is_stronger(down: _Down, age_row: int, age_columns: Indices) -> bool:
    """Small counts can look like ages, either in a column or in a row."""
    return down.evident and (down.column not in age_columns or down.first_row < age_row)


def chosen_column(sheet: Sheet, name: str) -> int:
    width = sheet.codes.shape[1]
    heads = (
        column
        for row in range(min(len(sheet.codes), TOP_ROWS))
        for column, text in enumerate(sheet.texts(row))
        if fold(text) == fold(name)
    )
    by_letter = (column for column in range(width) if letters(column) == name.strip().upper())
    column = next(heads, next(by_letter, None))
    if column is None:
        raise Problem(
            "unknown-column", _("La tabla no tiene la columna {name}.", name=quoted(name))
        )
    return column


def _down(sheet: Sheet, column: int) -> _Down | None:
    height = len(sheet.codes)
    rows = np.r_[0 : min(height, 400), 400 : height : height // 200 + 1]
    codes = sheet.codes[rows, column]
    labels = {code: read_age(sheet.cells[code]) for code in set(codes.tolist()) - {BLANK}}
    ages = {code: label for code, label in labels.items() if label and label.is_age}
    is_age = np.array([code in ages for code in codes.tolist()])
    if not ages:
        return None
    first = int(is_age.argmax())
    above = [text for row in rows[:first][-12:] if (text := sheet.text(row, column))]
    head = next((text for text in above[::-1] if is_age_head(text)), "".join(above[-1:]))
    starts = frozenset(label.start for label in ages.values())
    worded = sum(label.worded for label in ages.values()) >= 2
    share = is_age.sum() / (codes[first:] != BLANK).sum()
    evident = worded or (is_age_head(head) and share >= 0.5)
    if not evident and not (share >= 0.5 and _is_a_run(sorted(starts))):
        return None
    on_its_own = worded or is_age_head("".join(above[-1:]))
    return _Down(evident, on_its_own, len(starts), worded, -column, head, int(rows[first]), starts)


def _is_a_run(starts: list[float]) -> bool:
    """Whether bare numbers step as ages do."""
    steps = np.diff(starts)
    return len(starts) >= 4 and np.isin(steps, [1, 4, 5]).mean() >= 0.8 and steps.min() > 0


def _across(sheet: Sheet, readings: Readings) -> tuple[int, Indices] | None:
    """The first row whose heads are ages, and their columns."""
    numeric = readings.numeric
    for row in range(min(len(sheet.codes), TOP_ROWS)):
        found: dict[int, AgeLabel] = {}
        codes = sheet.codes[row]
        filled = np.flatnonzero(codes != BLANK).tolist()
        for column in filled if len(filled) >= 3 else ():
            cell = sheet.cells[codes[column]]
            label = read_age(cell) if numeric[codes[column]] else split_age(cell)[0]
            if label and label.is_age:
                found[column] = label
        distinct = list(dict.fromkeys(label.start for label in found.values()))
        ranges = {label for label in found.values() if label.kind == "span" and label.worded}
        worded = sum(label.worded for label in found.values()) >= len(found) / 2
        if len(ranges) >= 3 or _is_a_run(sorted(distinct) if worded else distinct):
            return row, np.array(list(found))
    return None


def _same_ages(sheet: Sheet, one: _Down, other: _Down) -> bool:
    if one is other:
        return True
    pairs = set(map(tuple, sheet.codes[:, [one.column, other.column]].tolist()))
    labels = ([read_age(sheet.cells[code]) for code in pair] for pair in pairs)
    return all(a.start == b.start for a, b in labels if a and b and a.is_age and b.is_age)


def _stacked(sheet: Sheet, age_columns: list[int]) -> Sheet:
    """A printed table may go on to the right, with the same heads over the later ages."""
    height, width = sheet.codes.shape
    edges = [*age_columns, width]
    stacked = np.full((height * len(age_columns), width), BLANK, np.int32)
    stacked[:height, : edges[0]] = sheet.codes[:, : edges[0]]
    for n, (left, right) in enumerate(pairwise(edges)):
        panel = stacked[n * height : (n + 1) * height]
        panel[:, edges[0] : edges[0] + right - left] = sheet.codes[:, left:right]
    return Sheet(sheet.name, stacked, sheet.cells, panels=[left - edges[0] for left in age_columns])
