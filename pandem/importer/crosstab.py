"""A table once its layout is known: series of figures by age, and what tells its rows apart."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pandem.importer.age_labels import AgeLabel
from pandem.importer.numbers import Readings
from pandem.importer.remarks import some_of
from pandem.importer.sheet import (
    BLANK,
    Codes,
    Indices,
    Sheet,
    in_order_of_appearance,
    letters,
    run_of,
    text_of,
)
from pandem.importer.words import same_head
from pandem.language import Label, Problem, _, quoted

_MERGED_SHARE = 0.4
_CELLS_AT_A_TIME = 100_000


class Facet:
    """A label for each row of the body, such as its area, sex or year. Read when first used."""

    def __init__(
        self,
        levels: Sequence[str],
        column: int | None,
        read: Callable[[], tuple[list[str], Indices]],
    ) -> None:
        self.levels = levels
        self.head = "".join(levels[-1:])
        self.column = column
        self._read = read

    @cached_property
    def _coded(self) -> tuple[list[str], Indices]:
        return self._read()

    @property
    def labels(self) -> list[str]:
        return self._coded[0]

    @property
    def codes(self) -> Indices:
        return self._coded[1]

    @property
    def name(self) -> str:
        return self.head or letters(self.column or 0)


def labelled(texts: Sequence[str], codes: Indices | Codes) -> tuple[list[str], Indices]:
    """The texts that those codes use, each once and as they first appear, with the new codes."""
    return _recode(texts.__getitem__, len(texts), codes)


def _recode(
    text: Callable[[int], str], size: int, codes: Indices | Codes
) -> tuple[list[str], Indices]:
    places: dict[str, int] = {}
    used = in_order_of_appearance(codes, size)
    new = np.zeros(size, dtype=np.int32)
    new[used] = [places.setdefault(text(code), len(places)) for code in used.tolist()]
    return list(places), new[codes]


def column_facet(
    sheet: Sheet, levels: Sequence[str], column: int, rows: Indices, ignored: Indices
) -> Facet:
    """A label that is merged over several rows, or written in the first only, holds for all.

    The `ignored` rows have something else in that column, and take the label from above too.
    """

    def read() -> tuple[list[str], Indices]:
        codes = sheet.codes[:, column].copy()
        codes[ignored] = BLANK
        is_merged = (codes[rows] == BLANK).mean() >= _MERGED_SHARE
        if is_merged or ignored.max(initial=0) > rows[0]:
            above = codes[np.maximum.accumulate(np.arange(len(codes)) * (codes != BLANK))]
            filled = slice(None) if is_merged else ignored
            codes[filled] = above[filled]
        return _recode(lambda code: text_of(sheet.cells[code]), len(sheet.cells), codes[rows])

    return Facet(levels, column, read)


class Series(NamedTuple):
    """The cells under one head, in `rows` of the body: one column, or one for each age.

    `ages` are places in the crosstab's labels, of shape (body rows, 1) or (1, columns).
    `sex` is its label in a column of sexes, if it came from one.
    """

    levels: tuple[str, ...]
    columns: Indices
    ages: Indices
    rows: Indices
    sex: str | None = None

    @property
    def head(self) -> str:
        return " / ".join(self.levels)

    @property
    def place(self) -> str:
        first, last = (letters(int(self.columns[end])) for end in (0, -1))
        return first if first == last else f"{first}-{last}"

    def own(self, by_row: Indices) -> Indices:
        """Its share of something that each row of the body has; no copy, if it has no gaps."""
        return by_row if len(self.rows) == len(by_row) else by_row[run_of(self.rows)]

    def in_pieces(self) -> Iterator["Series"]:
        """Working on a few rows at a time keeps a large table's memory low."""
        step = _CELLS_AT_A_TIME // len(self.columns) + 1
        return (self._replace(rows=self.rows[n : n + step]) for n in range(0, len(self.rows), step))

    def __str__(self) -> str:
        head = " / ".join(filter(None, [*self.levels[-3:], self.sex]))
        return (
            f"{self.place} {quoted(head if len(head) <= 50 else '...' + head[-47:], 50)}"
            if head
            else self.place
        )


class Crosstab(NamedTuple):
    """`rows` are the body's rows in the sheet, and `age_texts` the labels as they are written,
    which are blank where they are not of age groups.

    `faults` are those of single rows of the body, which spoil only their own area.
    """

    sheet: Sheet
    readings: Readings
    rows: Indices
    ages: list[AgeLabel]
    age_texts: list[str]
    ages_at: Label
    series: list[Series]
    facets: list[Facet]
    title: str
    faults: dict[int, Problem]
    age_head: str = ""

    def codes_of(self, series: Series) -> Codes:
        rows = series.own(self.rows)
        if len(series.columns) == 1:
            return np.asarray(self.sheet.codes[:, series.columns[0]][rows][:, None])
        return np.asarray(self.sheet.codes[np.ix_(rows, series.columns)])

    def ages_of(self, series: Series) -> Indices:
        by_row = series.ages.shape == (len(self.rows), 1)
        return series.own(series.ages) if by_row else series.ages

    def facet(self, name: str) -> Facet | None:
        """By its head or, failing that, by its column's letter."""
        tests: list[Callable[[Facet], bool]] = [
            lambda facet: facet.head == name.strip(),
            lambda facet: any(same_head(level, name) for level in facet.levels),
            lambda facet: facet.column is not None and letters(facet.column) == name.upper(),
        ]
        return next((facet for test in tests for facet in self.facets if test(facet)), None)

    def has_labels(self, facet: Facet) -> bool:
        """Words do, and so do numbers that repeat as a year or a code would; figures do not."""
        if all(series.columns[0] != facet.column for series in self.series):
            return True
        return 2 * int(np.count_nonzero(np.diff(facet.codes))) < len(self.rows) or (
            len(facet.labels) <= 2 * len(self.rows) / max(6, len(self.ages))
        )

    def no_such_column(self, name: str) -> Problem:
        heads = ", ".join(quoted(facet.name) for facet in self.facets[:12])
        message = _("La tabla no tiene la columna {name}; tiene {heads}.", heads=heads)
        return Problem("unknown-column", message.fill(name=quoted(name)), column=name)


def not_an_age(sheet: Sheet, row: int, column: int) -> Problem:
    message = _("En la {cell}, {text} no es una edad, un total ni una edad ignorada.")
    text = quoted(sheet.text(row, column))
    return Problem("not-an-age", message.fill(cell=sheet.cell_name(row, column), text=text))


def no_such_value(name: str, value: str, labels: Sequence[Label]) -> Problem:
    message = _("Ninguna fila tiene {value} en {name}; hay {labels}.", name=quoted(name))
    shown = some_of([quoted(label) for label in labels])
    return Problem("no-rows", message.fill(value=quoted(value), labels=shown))
