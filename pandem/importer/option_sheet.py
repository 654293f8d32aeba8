"""A workbook's sheet of options, with a row for each: its key or its label, and its value."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Choice, Form, Option
from pandem.forms.document import unknown_key
from pandem.importer.layout import TOP_ROWS
from pandem.importer.sheet import BLANK, Sheet
from pandem.importer.words import fold, is_label
from pandem.language import Problem, _, plain, quoted

KEY, LABEL, VALUE = _("Clave"), _("Dato"), _("Valor")
SHEET_NAME = "options"
TITLE_KEYS = ("title_1", "title_2")
_NAMES = {SHEET_NAME, "opciones", "opcoes"}
_OF_OPTIONS = {"option", "opcion", "opcao"}


class OptionSheet(NamedTuple):
    sheet: Sheet
    values: dict[str, Any]
    title: tuple[str, ...]


def read_option_sheet(sheets: Sequence[Sheet], form: Form) -> OptionSheet | None:
    """None unless a sheet has such a name, and a column of values beside one of options."""
    for sheet in (sheet for sheet in sheets if fold(sheet.name) in _NAMES):
        for row in range(min(len(sheet.codes), TOP_ROWS)):
            heads = list(enumerate(sheet.texts(row)))
            names = [n for n, head in heads if _names_options(head)]
            value = next((n for n, head in heads if is_label(head, VALUE)), None)
            if names and value is not None:
                return _read(sheet, form, row + 1, names, value)
    return None


def _names_options(head: str) -> bool:
    return is_label(head, KEY) or is_label(head, LABEL) or fold(head) in _OF_OPTIONS


def _read(sheet: Sheet, form: Form, top: int, names: list[int], column: int) -> OptionSheet:
    values: dict[str, Any] = {}
    title = dict.fromkeys(TITLE_KEYS, "")
    for row in (top + np.flatnonzero(sheet.codes[top:, column] != BLANK)).tolist():
        name = next(filter(None, (sheet.text(row, n) for n in names)), "")
        text = sheet.text(row, column)
        if name in title:
            title[name] = plain(sheet.cells[sheet.codes[row, column]] if " " in text else text)
            continue
        try:
            option = _option(form, name)
            if option.key in values:
                raise Problem("repeated-row", _("{key} está dos veces.", key=quoted(option.key)))
            values[option.key] = parse_cell(option, text)
        except Problem as problem:
            place = _("Hoja {name}, {cell}", name=quoted(sheet.name))
            place = place.fill(cell=sheet.cell_name(row, column))
            message = _("{place}: {cause}", place=place, cause=problem.message)
            raise Problem(problem.code, message) from None
    return OptionSheet(sheet, values, tuple(filter(None, title.values())))


def _option(form: Form, name: str) -> Option:
    by_key = [option for option in form.options if option.key == name.lower()]
    found = by_key or [option for option in form.options if is_label(name, option.label)]
    if len(found) != 1:
        raise unknown_key(name, [option.key for option in form.options])
    return found[0]


def parse_cell(option: Option, text: str) -> Any:
    """As `--set` takes it, or as the screens word it."""
    if not isinstance(option, Choice):
        return option.parse(text)
    try:
        return option.parse(text)
    except Problem:
        worded = [value for value, label in option.values.items() if is_label(text, label)]
        exact = [value for value in worded if str(option.values[value]) == text]
        if len(exact or worded) == 1:
            return (exact or worded)[0]
        # A spreadsheet's TRUE and FALSE arrive as numbers.
        if text in ("0", "1") and all(isinstance(value, bool) for value in option.values):
            return text == "1"
        raise
