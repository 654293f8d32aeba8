"""The rows of heads above a table's body, and what each column is called in them."""

from collections.abc import Sequence

import numpy as np

from pandem.importer.headings import is_sex_heading
from pandem.importer.sheet import BLANK, Indices, Mask, Sheet
from pandem.importer.words import fold
from pandem.language import Problem, _

_MOST_LEVELS = 8


def header_rows(sheet: Sheet, bottom: int, figures: Indices, stub: int) -> list[int]:
    """From `bottom` up, the rows with something over the columns of figures.

    A title may have that too, if commas split it. But it begins in the column `stub`, or before,
    where a lower row already has the head.
    """
    rows: list[int] = []
    has_stub_head = False
    for row in range(bottom, -1, -1):
        filled = sheet.codes[row] != BLANK
        if not filled.any():
            continue
        begins_in_stub = bool(filled[: stub + 1].any()) and not _has_a_sex_over(sheet, row, stub)
        if not filled[figures[0] : figures[-1] + 1].any() or (begins_in_stub and has_stub_head):
            break
        rows.insert(0, row)
        has_stub_head |= begins_in_stub and not _has_only_units(sheet, row, figures)
    return rows[-_MOST_LEVELS:]


def _has_a_sex_over(sheet: Sheet, row: int, stub: int) -> bool:
    """Each sex may have a table of its own, side by side, with its own ages."""
    return stub >= 0 and is_sex_heading(sheet.text(row, stub))


def _has_only_units(sheet: Sheet, row: int, figures: Indices) -> bool:
    """Such as «(personas)» or «(3)», under the real heads."""
    texts = [sheet.text(row, column) for column in figures.tolist()]
    all_alike = len(texts) > 1 and len(set(texts)) == 1
    return all_alike or all(text.startswith("(") for text in texts if text)


def heads_by_level(sheet: Sheet, rows: Sequence[int], stub: int) -> list[list[str]]:
    """For each column, its text in each of those rows.

    A head with others beneath it reaches over the blanks to its right, up to where a head of its
    own level or a higher one begins. That is what merged cells look like in any format.
    """
    width = sheet.codes.shape[1]
    written = [[text if fold(text) else "" for text in sheet.texts(row)] for row in rows]
    spread = [list(texts) for texts in written]
    for level, texts in enumerate(spread):
        reaching = texts[stub] if _has_a_sex_over(sheet, rows[level], stub) else ""
        for column in range(stub + 1, width):
            has_more_below = any(lower[column] for lower in written[level + 1 :])
            if any(upper[column] for upper in written[: level + 1]):
                reaching = texts[column] if has_more_below else ""
            elif has_more_below:
                texts[column] = reaching
    return [[texts[column] for texts in spread] for column in range(width)]


def title_above(sheet: Sheet, row: int) -> str:
    lines = (", ".join(filter(None, sheet.texts(above))) for above in range(min(row, 20)))
    return next(filter(None, lines), "")


def overlong_rows(
    sheet: Sheet, numeric: Mask, header: list[int], rows: Indices
) -> dict[int, Problem]:
    """A comma within a number that has no quotes moves the rest of its row to the right."""
    if not header or not sheet.commas:
        return {}
    beyond = int(np.flatnonzero((sheet.codes[header] != BLANK).any(axis=0))[-1]) + 1
    overlong = numeric[sheet.codes[rows, beyond : beyond + 1]].any(axis=1)
    message = _(
        "Fila {row}: tiene más celdas que el encabezado; ¿hay una coma dentro de una cifra?"
    )
    return {
        row: Problem("too-many-cells", message.fill(row=row + 1)) for row in rows[overlong].tolist()
    }
