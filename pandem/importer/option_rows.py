"""A table with no ages: a row for each area, and a column for each of some options."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from pandem.forms import Form, Option
from pandem.importer.areas import find_areas, options_by_area
from pandem.importer.choices import Choices
from pandem.importer.crosstab import Crosstab, Facet, labelled
from pandem.importer.layout import TOP_ROWS
from pandem.importer.numbers import read_numbers
from pandem.importer.reading import Reading
from pandem.importer.remarks import Remarks, some_of
from pandem.importer.sheet import BLANK, Indices, Sheet, text_of
from pandem.importer.which_sheet import chosen_sheet
from pandem.importer.words import is_label
from pandem.language import Problem, _, quoted


def read_option_rows(
    sheets: Sequence[Sheet], form: Form, choices: Choices, given: Mapping[str, Any]
) -> Reading:
    crosstab = option_rows([chosen_sheet(sheets, choices.sheet)] if choices.sheet else sheets, form)

    def facet(name: str) -> Facet:
        if found := crosstab.facet(name):
            return found
        raise crosstab.no_such_column(name)

    by = list(map(facet, choices.by))
    where = {facet(name): values for name, values in choices.where.items()}
    areas, remarks = find_areas(crosstab, by, where), Remarks()
    if np.bincount(areas.of_row[areas.kept]).max() > 1:
        message = _("Debe haber una fila por área; indique la columna de las áreas con {how}.")
        raise Problem("repeated-row", message.fill(how=choices.how("by", crosstab.facets[0].name)))
    own = {
        option: one
        for option in form.options
        for one in crosstab.facets
        if _names(one.head, option) and option.key not in given
    }
    if unread := [f for f in crosstab.facets if f not in [*by, *where, *own.values()]]:
        message = _(
            "Columnas sin usar: {columns}.", columns=some_of([quoted(f.name) for f in unread])
        )
        remarks.note("columns-unread", message)
    options = options_by_area(own, areas, np.arange(len(areas.names)), remarks)
    return Reading(crosstab, None, {}, [f.name for f in by], areas.names, [], options, remarks)


def _names(head: str, option: Option) -> bool:
    return head.strip().lower() == option.key or is_label(head, option.label)


def option_rows(sheets: Sequence[Sheet], form: Form) -> Crosstab:
    for sheet in sheets:
        for row in range(min(len(sheet.codes) - 1, TOP_ROWS)):
            heads = sheet.texts(row)
            own = [n for n, head in enumerate(heads) if any(_names(head, o) for o in form.options)]
            body = row + 1 + np.flatnonzero((sheet.codes[row + 1 :, own] != BLANK).any(axis=1))
            if body.size:
                facets = [_as_written(sheet, head, n, body) for n, head in enumerate(heads) if head]
                return Crosstab(
                    sheet, read_numbers(sheet.cells), body, [], [], "", [], facets, "", {}
                )
    message = _("La tabla debe tener una fila por área y una columna por opción: {keys}.")
    raise Problem("missing-column", message.fill(keys=", ".join(o.key for o in form.options)))


def _as_written(sheet: Sheet, head: str, column: int, rows: Indices) -> Facet:
    """A blank cell is an option that is not given, and not the one above it."""
    return Facet(
        [head], column, lambda: labelled([*map(text_of, sheet.cells)], sheet.codes[rows, column])
    )
