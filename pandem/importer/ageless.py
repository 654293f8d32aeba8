"""A table with no ages: areas or years down its first columns, and figures beside them."""

from collections.abc import Callable

import numpy as np

from pandem.importer.age_labels import AgeLabel
from pandem.importer.crosstab import Crosstab, Series, column_facet
from pandem.importer.headers import header_rows, heads_by_level, overlong_rows, title_above
from pandem.importer.headings import Headings, is_footnote, is_sex_heading
from pandem.importer.layout import TOP_ROWS
from pandem.importer.long_keys import read_year
from pandem.importer.numbers import read_numbers
from pandem.importer.sheet import BLANK, Indices, Sheet
from pandem.importer.words import fold
from pandem.language import Problem, _

_EVERYBODY = AgeLabel("number", 0, 1)


class Ageless:
    """`is_head` tells the heads of the columns that name the rows."""

    def __init__(self, sheet: Sheet, is_head: Callable[[str], bool]) -> None:
        self._sheet = sheet
        self._is_head = is_head
        self._readings = read_numbers(sheet.cells)
        self._numeric = self._readings.numeric
        self._stubs: list[int] = []
        self._headings = Headings()

    def crosstab(self) -> Crosstab:
        """Its one label of age has no text."""
        sheet = self._sheet
        first = self._first_row()
        codes = sheet.codes[first]
        words = np.flatnonzero(~self._numeric[codes] & ~self._readings.empty[codes])
        figures = np.setdiff1d(np.flatnonzero(self._numeric[codes]), self._stubs)
        stubs = [*self._stubs, *words[words < figures.min(initial=len(codes))].tolist()]
        self._figures = np.setdiff1d(np.arange(len(codes)), stubs)
        header = self._header(first)
        rows = self._body(header, first)

        not_labels = np.setdiff1d(np.arange(len(sheet.codes)), rows)
        ages, every = np.zeros((len(rows), 1), np.int32), np.arange(len(rows), dtype=np.int32)
        series, facets = [], []
        stub = int(self._figures.min(initial=len(codes))) - 1
        for column, texts in enumerate(heads_by_level(sheet, header, stub)):
            levels, own = tuple(filter(None, texts)), sheet.codes[rows, column]
            if levels or (own != BLANK).any():
                facets.append(column_facet(sheet, levels, column, rows, not_labels))
                filled = own[~self._readings.empty[own]]
                if self._numeric[filled].sum() > 0.3 * len(filled):
                    series.append(Series(levels, np.array([column]), ages, every))
        overlong = overlong_rows(sheet, self._numeric, header, rows)
        return Crosstab(
            sheet,
            self._readings,
            rows,
            [_EVERYBODY],
            [""],
            "",
            series,
            [*facets, *self._headings.facets(rows)],
            title_above(sheet, min([*header, first])),
            {int(np.searchsorted(rows, row)): fault for row, fault in overlong.items()},
        )

    def _heads_in(self, row: int) -> list[int]:
        return [n for n, text in enumerate(self._sheet.texts(row)) if self._is_head(text)]

    def _first_row(self) -> int:
        """Of those with a figure. Years are heads until some other heads have been seen."""
        sheet = self._sheet
        top = range(min(len(sheet.codes), TOP_ROWS))
        start = next((row for row in top if self._heads_in(row)), 0)
        has_heads = False
        for row in range(start, len(sheet.codes)):
            texts = sheet.texts(row)
            numbers = [texts[n] for n in np.flatnonzero(self._numeric[sheet.codes[row]]).tolist()]
            are_years = all(map(read_year, numbers))
            if (heads := self._heads_in(row)) and (are_years or not self._stubs):
                self._stubs = sorted({*self._stubs, *heads})
            elif numbers and (
                not are_years or (has_heads and any(texts[n] for n in self._stubs or [0]))
            ):
                return row
            has_heads |= bool(heads) or sum(map(bool, texts)) > 1
        raise Problem("no-figures", _("No hay ninguna cifra."))

    def _header(self, first: int) -> list[int]:
        for row in range(first - 1, -1, -1):
            over_figures = ~self._readings.empty[self._sheet.codes[row, self._figures]]
            if over_figures.any() and fold(" ".join(self._sheet.texts(row))):
                return header_rows(self._sheet, row, self._figures, int(self._figures[0]) - 1)
            if self._heads_in(row):
                return [row]
        return []

    def _body(self, header: list[int], first: int) -> Indices:
        sheet, top = self._sheet, max(header, default=-1) + 1
        in_body = np.asarray(self._numeric[sheet.codes[:, self._figures]].any(axis=1))
        in_body[:top] = False
        repeated = np.zeros(len(in_body), dtype=bool)
        for row in header:
            repeated |= (sheet.codes == sheet.codes[row]).all(axis=1)
        in_body &= ~repeated
        for row in np.flatnonzero(in_body)[::-1].tolist():
            if row == first or not self._is_prose(row):
                break
            in_body[row] = False
        written = np.asarray((sheet.codes != BLANK).any(axis=1))
        last = int(np.flatnonzero(in_body).max(initial=first))
        end = last + int(np.append(written[last:], False).argmin())
        for row in (top + np.flatnonzero((written & ~in_body & ~repeated)[top:end])).tolist():
            in_body[row] = self._is_a_blank_row(row, first)
        if repeated[top:].any() and (above := np.flatnonzero(written[: header[0]])).size:
            self._headings.add(int(above[-1]), self._line(int(above[-1])))
        return np.flatnonzero(in_body).astype(np.int32)

    def _line(self, row: int) -> str:
        return " ".join(filter(None, self._sheet.texts(row)))

    def _is_prose(self, row: int) -> bool:
        """A note that commas split may have left a year among the figures."""
        texts = self._sheet.texts(row)
        numbers = np.flatnonzero(self._numeric[self._sheet.codes[row]]).tolist()
        return is_footnote(texts) and all(read_year(texts[n]) for n in numbers)

    def _is_a_blank_row(self, row: int, first: int) -> bool:
        """An area or a year that has no figures. Any other line is a heading, or a note."""
        sheet, line = self._sheet, self._line(row)
        if not fold(line) or is_footnote(sheet.texts(row)):
            return False
        column = int((sheet.codes[row] != BLANK).argmax())
        own, usual = sheet.text(row, column), sheet.text(first, column)
        is_alike = usual and (read_year(own) is None) == (read_year(usual) is None)
        if is_alike and not is_sex_heading(line):
            return True
        self._headings.add(row, line)
        return False
