"""Which sheets of a workbook are which of a routine's tables, and which were left blank."""

from collections.abc import Collection, Sequence

import numpy as np

from pandem.forms import Form, Table
from pandem.importer.choices import Choices
from pandem.importer.numbers import read_numbers
from pandem.importer.sheet import BLANK, Sheet
from pandem.importer.which_sheet import chosen_sheet, sheet_called
from pandem.importer.words import fold, is_label

_HEADS_WITHIN = 20


def own_sheets(
    sheets: Sequence[Sheet], form: Form, tables: Collection[Table], choices: Choices
) -> dict[Table, Sheet]:
    """Of those tables, the ones that have a sheet by choice or by its name."""
    chosen = {table: choices.sheets.get(table.key) for table in tables}
    own = {table: chosen_sheet(sheets, name) for table, name in chosen.items() if name}
    for table in (table for table in tables if table.key not in choices.sheets):
        if (sheet := sheet_called(sheets, table.key)) and sheet not in own.values():
            own[table] = sheet
    return {table: own[table] for table in form.tables if table in own}


def is_blank(sheet: Sheet, table: Table) -> bool:
    """With nothing in it; or with the table's own heads, and nothing under those of its figures."""
    keys = [*table.keys, *filter(None, [table.or_by])]
    for row in range(min(len(sheet.codes), _HEADS_WITHIN)):
        heads = sheet.texts(row)
        of_keys = [any(fold(x) == k.key or is_label(x, k.label) for k in keys) for x in heads]
        if any(of_keys) and sum(of_keys) < sum(map(bool, heads)):
            codes = sheet.codes[row + 1 :, np.logical_not(of_keys)]
            return not (codes != BLANK).any()
    return not (sheet.codes != BLANK).any()


def has_figures(sheet: Sheet) -> bool:
    """More than an index or a page of notes would have."""
    numeric = read_numbers(sheet.cells).numeric[sheet.codes]
    return bool(numeric[:, 1:].any())
