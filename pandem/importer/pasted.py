"""A block of cells copied from a spreadsheet."""

import numpy as np

from pandem.forms.tables import Array
from pandem.importer.numbers import mark_of_counts, marks_shown_by, read_numbers
from pandem.importer.sheet import SheetBuilder, text_of
from pandem.language import Problem, _, quoted


class PastedBlock:
    """A first line of words alone is its heads, and is left out."""

    def __init__(self, text: str) -> None:
        delimiter = ";" if "\t" not in text and ";" in text else "\t"
        rows = [line.split(delimiter) for line in text.rstrip().split("\n")]
        builder = SheetBuilder()
        builder.add_rows([[cell.strip().strip('"') for cell in row] for row in rows])
        self._sheet = builder.sheet("")
        self._readings = readings = read_numbers(self._sheet.cells)
        codes = self._sheet.codes
        words = ~readings.numeric & ~readings.empty
        self.had_heads = (
            len(codes) > 1 and words[codes[0]].any() and not readings.numeric[codes[0]].any()
        )
        self._codes = codes[int(self.had_heads) :]
        self._refuse_any(words[self._codes])

    def doubtful(self, counts: bool) -> str | None:
        """A cell that may have thousands or decimals, if the rest do not tell which."""
        codes = self._codes[self._readings.ambiguous[self._codes]]
        return (
            text_of(self._sheet.cells[codes[0]]) if codes.size and not self._mark(counts) else None
        )

    def values(self, counts: bool, mark: str | None = None) -> Array:
        """NaN for an empty cell."""
        ambiguous = self._readings.ambiguous[self._codes].any()
        values = self._readings.under(mark or (self._mark(counts) if ambiguous else None))[
            self._codes
        ]
        self._refuse_any(np.isnan(values) & ~self._readings.empty[self._codes])
        return values

    def _mark(self, counts: bool) -> str | None:
        columns = list(self._codes.T)
        if shown := marks_shown_by(self._readings, columns):
            return shown.pop() if len(shown) == 1 else None
        return mark_of_counts(self._readings, columns) if counts else None

    def _refuse_any(self, unread: np.ndarray) -> None:
        for row, column in np.argwhere(unread)[:1].tolist():
            message = _(
                "No se pegó nada: {text}, en la línea {line}, no es un número. Copie solo las "
                "cifras, sin las edades."
            )
            text = quoted(text_of(self._sheet.cells[self._codes[row, column]]))
            raise Problem("not-a-number", message.fill(text=text, line=row + 1 + self.had_heads))
