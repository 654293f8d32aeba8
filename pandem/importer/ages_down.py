"""The usual layout: a column of ages, with columns of figures beside it."""

import re
from collections.abc import Callable

import numpy as np

from pandem.importer.age_labels import PRESUMED_TOTAL, AgeLabel, read_age
from pandem.importer.column_names import keys_named_by
from pandem.importer.crosstab import Crosstab, Facet, Series, column_facet, not_an_age
from pandem.importer.headers import header_rows, heads_by_level, overlong_rows, title_above
from pandem.importer.headings import Headings, is_footnote, is_sex_heading
from pandem.importer.numbers import Readings
from pandem.importer.sheet import (
    BLANK,
    Cell,
    Indices,
    Mask,
    Sheet,
    in_order_of_appearance,
    letters,
    run_of,
    text_of,
)
from pandem.importer.words import AGE_HEAD, DURATION_HEAD, fold, is_total, sex_in
from pandem.language import Problem, _, quoted

_GROUPS_HEAD = re.compile(r"\bquinquen|^(grupos?|anos)$")


def is_age_head(text: str) -> bool:
    return any(head.search(fold(text)) for head in (AGE_HEAD, DURATION_HEAD, _GROUPS_HEAD))


class AgesDown:
    """With another way to `read` its cells and to tell its head, the column may be of years."""

    def __init__(
        self,
        sheet: Sheet,
        readings: Readings,
        column: int,
        read: Callable[[Cell], AgeLabel | None] = read_age,
        is_head: Callable[[str], bool] = is_age_head,
        unreadable: Callable[[Sheet, int, int], Problem] = not_an_age,
    ) -> None:
        self._unreadable = unreadable
        self._read = read
        self._is_head = is_head
        self._sheet = sheet
        self._readings = readings
        self._numeric = readings.numeric
        self._column = column
        self._faults: dict[int, Problem] = {}
        self._headings = Headings()
        self._not_labels: list[int] = []

        codes = sheet.codes[:, column]
        self._ages: list[AgeLabel] = [PRESUMED_TOTAL]
        self._age_texts = ["Total"]
        places = np.full(len(sheet.cells), -1, np.int32)
        for code in in_order_of_appearance(codes, len(sheet.cells)).tolist():
            places[code] = self._place_of(sheet.cells[code])
        self._age_of_row: Indices = places[codes]
        self._is_age: Mask = np.array([*(age.is_age for age in self._ages), False])[places][codes]

    def crosstab(self) -> Crosstab:
        sheet, column = self._sheet, self._column
        first = self._first_row()
        self._figures = self._figure_columns(first)
        top = self._top_of_body(first)
        header = header_rows(sheet, top - 1, self._figures, column)
        rows = self._body(header, top)
        self._faults |= overlong_rows(sheet, self._numeric, header, rows)

        ages, every = self._age_of_row[run_of(rows)][:, None], np.arange(len(rows), dtype=np.int32)
        not_labels = np.array([*range(max(header, default=-1) + 1), *self._not_labels], np.intp)
        series: list[Series] = []
        facets: list[Facet] = []
        for other, texts in enumerate(heads_by_level(sheet, header, column)):
            levels = tuple(filter(None, texts))
            if other != column and (levels or (sheet.codes[rows[:500], other] != BLANK).any()):
                facets.append(column_facet(sheet, levels, other, rows, not_labels))
                if self._is_numeric(other, rows):
                    series.append(Series(levels, np.array([other]), ages, every))
        if header and series and not series[-1].levels:
            self._check_heads_are_not_shifted(header[-1])
        facets += self._headings.facets(rows)
        faults = {int(np.searchsorted(rows, row)): fault for row, fault in self._faults.items()}
        at = _("columna {column}", column=letters(column))
        title = title_above(sheet, min([*header, top]))
        return Crosstab(
            sheet,
            self._readings,
            rows,
            self._ages,
            self._age_texts,
            at,
            series,
            facets,
            title,
            faults,
            " ".join(sheet.text(row, column) for row in header).strip(),
        )

    def _check_heads_are_not_shifted(self, row: int) -> None:
        """As when a text has no head, nor any delimiter, over its ages."""
        head = self._sheet.text(row, self._column)
        if not self._is_head(head) and (sex_in(head) or is_total(head) or keys_named_by(head)):
            message = _("Los encabezados están corridos: {head} queda sobre las edades.")
            raise Problem("shifted-heads", message.fill(head=quoted(head)))

    def _place_of(self, cell: Cell) -> int:
        label = self._read(cell)
        if label is None:
            return -1
        # «Ignorado» and «No especificado» may both be there, and are two rows.
        if label.kind == "unknown" or label not in self._ages:
            self._ages.append(label)
            self._age_texts.append(text_of(cell))
            return len(self._ages) - 1
        return self._ages.index(label)

    def _first_row(self) -> int:
        """Of those with an age and a figure."""
        rows = np.flatnonzero(self._is_age)
        others = np.delete(self._sheet.codes[rows[:2000]], self._column, axis=1)
        with_figures = self._numeric[others].any(axis=1)
        if not with_figures.any():
            raise Problem("no-figures", _("No hay cifras junto a las edades."))
        return int(rows[with_figures.argmax()])

    def _figure_columns(self, first: int) -> Indices:
        rows = first + np.flatnonzero(self._is_age[first:])
        others = (n for n in range(self._sheet.codes.shape[1]) if n != self._column)
        columns = np.array([n for n in others if self._is_numeric(n, rows, at_least=0)])
        return columns[columns > self._column] if columns[-1] > self._column else columns

    def _is_numeric(self, column: int, rows: Indices, at_least: float = 0.3) -> bool:
        codes = self._sheet.codes[np.r_[rows[:2000], rows[:: len(rows) // 500 + 1]], column]
        filled = codes[~self._readings.empty[codes]]
        return bool(self._numeric[filled].sum() > at_least * len(filled))

    def _has_figures(self, row: int) -> bool:
        return bool(self._numeric[self._sheet.codes[row, self._figures]].any())

    def _words_over_figures(self, row: int) -> int:
        codes = self._sheet.codes[row, self._figures]
        return int((~self._numeric[codes] & ~self._readings.empty[codes]).sum())

    def _is_a_rule(self, row: int) -> bool:
        return not fold(" ".join(self._sheet.texts(row)))

    def _is_header(self, row: int) -> bool:
        """Heads can be numbers, such as years; a row of totals has no word among its figures."""
        if self._is_age[row] or self._is_a_rule(row):
            return False
        if not self._has_figures(row):
            return self._words_over_figures(row) > 0
        if self._age_of_row[row] >= 0:
            return False
        figures = self._readings.point[self._sheet.codes[row, self._figures]]
        years = (np.isnan(figures) | ((figures >= 1800) & (figures <= 2200))).all()
        stub = self._sheet.text(row, self._column)
        is_first = not (self._sheet.codes[:row, self._figures] != BLANK).any()
        return (
            self._is_head(stub)
            or self._words_over_figures(row) > 0
            or bool(years and (is_first or not stub))
        )

    def _top_of_body(self, first: int) -> int:
        """Totals and headings may come between the heads and the first age."""
        top = first
        while top and not self._is_header(top - 1):
            top -= 1
        return top

    def _body(self, header: list[int], top: int) -> Indices:
        sheet = self._sheet
        last = self._last_row(top)
        in_body = np.zeros(len(sheet.codes), dtype=bool)
        in_body[top : last + 1] = True
        odd = np.flatnonzero(in_body & ~self._is_age)
        in_body[odd] = False
        odd = odd[(sheet.codes[odd] != BLANK).any(axis=1)]
        repeats = {sheet.codes[row, self._figures].tobytes() for row in header}
        heads_repeat = False
        for row in odd.tolist():
            if sheet.codes[row, self._figures].tobytes() in repeats:
                self._not_labels.append(row)
                heads_repeat = True
            else:
                in_body[row] = self._take(row, header)
        if heads_repeat:
            self._heading_above(header[0])
        return np.arange(len(in_body), dtype=np.int32)[in_body]

    def _last_row(self, top: int) -> int:
        """Below it are only notes, some of which begin with a number that is no age."""
        for row in range(len(self._sheet.codes) - 1, top, -1):
            label = self._ages[self._age_of_row[row]]
            is_note = not label.worded and label.start < 10 and self._words_over_figures(row)
            is_prose = self._words_over_figures(row) or is_footnote(self._sheet.texts(row))
            is_labelled = self._age_of_row[row] >= 0 or not is_prose
            if (self._has_figures(row) and is_labelled) or (self._is_age[row] and not is_note):
                return row
        return top

    def _take(self, row: int, header: list[int]) -> bool:
        """Whether a row that has no age belongs to the body; it may be a heading instead."""
        sheet, text = self._sheet, self._sheet.text(row, self._column)
        if self._is_a_rule(row):
            return False
        if not self._has_figures(row):
            if self._words_over_figures(row) > 1 and self._names_other_columns(row, header):
                message = _(
                    "Fila {row}: empieza otra tabla, con otras columnas. Deje una por hoja."
                )
                raise Problem("several-tables", message.fill(row=row + 1))
            if self._age_of_row[row] < 0 or self._begins_a_block(row):
                self._headings.add(row, " ".join(filter(None, sheet.texts(row))))
            return False
        if self._age_of_row[row] >= 0 and not is_sex_heading(text):
            kind = self._ages[int(self._age_of_row[row])].kind
            if kind == "total" and self._is_last(row):
                return self._take_unlabelled_total(row)
            return kind != "aside"
        self._age_of_row[row] = 0
        if not text or (text.isdecimal() and any(map(is_total, sheet.texts(row)[: self._column]))):
            return self._take_unlabelled_total(row)
        if self._begins_a_block(row):
            self._headings.add(row, text)
        else:
            self._faults[row] = self._unreadable(sheet, row, self._column)
        return True

    def _names_other_columns(self, row: int, header: list[int]) -> bool:
        stub = self._sheet.text(row, self._column)
        heads = {code for above in header for code in self._sheet.codes[above].tolist()} - {BLANK}
        return self._is_head(stub) or bool(heads & set(self._sheet.codes[row].tolist()))

    def _take_unlabelled_total(self, row: int) -> bool:
        """«Total» in the column of areas is that of the area above, or that of them all."""
        for column, text in enumerate(self._sheet.texts(row)[: self._column]):
            if is_total(text):
                codes = self._sheet.codes[:, column]
                areas = set(codes[self._is_age].tolist()) - {BLANK} if self._is_last(row) else ()
                if codes[row] in areas:
                    return True
                if len(areas) > 1 and not self._not_labels:
                    return False
                self._not_labels.append(row)
        return True

    def _is_last(self, row: int) -> bool:
        return not self._is_age[row:].any() or not self._is_age[:row].any()

    def _begins_a_block(self, row: int) -> bool:
        """Whether the ages start afresh after it."""
        after = np.flatnonzero(self._is_age[row : row + 20])
        before = np.flatnonzero(self._is_age[max(0, row - 20) : row]) + max(0, row - 20)
        if not after.size or not before.size:
            return bool(after.size)
        earlier, later = (self._ages[self._age_of_row[n]] for n in (before[-1], row + after[0]))
        return bool(later.start < earlier.start)

    def _heading_above(self, header_top: int) -> None:
        for row in range(header_top - 1, -1, -1):
            if text := " ".join(filter(None, self._sheet.texts(row))):
                self._headings.add(row, text)
                return
