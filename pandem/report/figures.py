"""Figures as a listing prints them, and the notes that explain those that are missing."""

import math
from collections.abc import Iterator

from pandem.forms.findings import Area
from pandem.language import Text, _, plain, rounded
from pandem.report.blocks import Column, Gap, Results, Value
from pandem.report.outcome import Outcome

DASH = "-"
NO_REASON = _("estos datos no permiten el cálculo.")


class Shown(str):
    """A figure's text, which keeps the figure for the formats that store numbers."""

    number: float
    decimals: int


def shown(number: float, decimals: int) -> Shown:
    text = Shown(rounded(number, decimals))
    text.number, text.decimals = number, decimals
    return text


def _are_shares(cells: list[float | str]) -> bool:
    """Counts may be given per woman or as proportions, and would be echoed as zeros and ones."""
    figures = [cell for cell in cells if not isinstance(cell, str) and math.isfinite(cell)]
    return all(abs(figure) < 20 for figure in figures) and any(figure % 1 for figure in figures)


class Figures:
    """Turns one area's figures into text, and remembers each dash for its note."""

    def __init__(self, outcome: Outcome, area: Area, classic: bool) -> None:
        self._outcome = outcome
        self._area = area
        self._classic = classic
        self._missing: dict[str, tuple[list[str], list[str]]] = {}
        self._printed_codes = False

    def value(self, value: Value) -> str:
        number = self._outcome.figure(value.value, self._area)
        if math.isfinite(number):
            return shown(number, value.decimals)
        self._note(value.if_missing, str(value.label).strip(" :="))
        return DASH

    def column(self, table: Results, column: Column) -> list[str]:
        rows = len(table.labels)
        masks = [self._outcome.cells(gap.mask, rows, self._area) for gap in column.gaps]
        cells = self._outcome.cells(column.values, rows, self._area)
        is_echo = column.key is None and column.decimals == 0
        decimals = 4 if is_echo and _are_shares(cells) else column.decimals
        texts = []
        for row, cell in enumerate(cells):
            if isinstance(cell, str):
                texts.append(plain(cell))
            elif math.isfinite(cell):
                texts.append(shown(cell, decimals))
            else:
                holding = (gap for gap, mask in zip(column.gaps, masks, strict=True) if mask[row])
                gap = next(holding, Gap(True, NO_REASON))
                texts.append(self._gap(gap, column, str(table.labels[row])))
        return texts

    def notes(self) -> Iterator[Text]:
        for reason, (heads, rows) in self._missing.items():
            place = ", ".join(heads) + (f" ({', '.join(rows)})" if rows else "")
            yield _("Nota: sin cifra en {place}: {reason}", place=place, reason=reason)
        if self._printed_codes:
            yield _("Nota: los ceros y nueves impresos ahí son códigos de 1986, no resultados.")

    def _gap(self, gap: Gap, column: Column, row: str) -> str:
        if gap.reason is None:
            return gap.mark
        self._note(gap.reason, " ".join(f"{column.over} {column.head}".split()), row.strip())
        if self._classic and gap.code:
            self._printed_codes = True
            return gap.code
        return DASH

    def _note(self, reason: Text | None, head: str, row: str | None = None) -> None:
        heads, rows = self._missing.setdefault(str(reason or NO_REASON), ([], []))
        if head not in heads:
            heads.append(head)
        if row is not None and row not in rows:
            rows.append(row)
