"""Which of a table's keys a sheet goes by, and the layout for each kind of key."""

import re
from collections.abc import Callable

import numpy as np

from pandem.forms import Ages, Key, LongTable, Table
from pandem.forms.tables import Array
from pandem.importer.ageless import Ageless
from pandem.importer.ages_down import AgesDown
from pandem.importer.choices import Choices
from pandem.importer.crosstab import Crosstab
from pandem.importer.key_columns import with_headings_split
from pandem.importer.layout import TOP_ROWS, chosen_column, find_layout, has_ages
from pandem.importer.listed import read_point
from pandem.importer.long_keys import AREA, YEAR, is_own_head, is_usual_head
from pandem.importer.numbers import read_numbers
from pandem.importer.sheet import Sheet
from pandem.importer.words import AGE_HEAD, DURATION_HEAD, YEAR_HEADS, fold, is_label, same_head
from pandem.language import Problem, _, quoted

_DATE_HEADS = {*YEAR_HEADS, "fecha", "date", "data", "censo", "census", "periodo", "period"}


def laid_out_long(sheet: Sheet, table: Table, choices: Choices) -> tuple[Crosstab, Ages | None]:
    """With the key of its ages, if the sheet has them."""
    age = next((key for key in table.keys if isinstance(key, Ages)), None)
    if age and (not age.optional or choices.columns.get(age.key, has_ages(sheet))):
        return with_headings_split(find_layout(sheet, choices, age.key)), age

    def is_head(text: str) -> bool:
        own = any(is_own_head(key, text) for key in table.keys)
        return own or is_usual_head(AREA, text) or is_usual_head(YEAR, text)

    return with_headings_split(Ageless(sheet, is_head).crosstab()), None


def laid_out(sheet: Sheet, table: Table, choices: Choices) -> tuple[Crosstab, Key]:
    if isinstance(table, LongTable):
        crosstab, age = laid_out_long(sheet, table, choices)
        return crosstab, age or table.keys[-1]
    keys = [table.keys[0], *filter(None, [table.or_by])]
    chosen = next((key for key in keys if key.key in choices.columns), None)
    if not isinstance(keys[0], Ages):
        return _listed(sheet, keys[0], choices), keys[0]
    if chosen:
        return find_layout(sheet, choices, chosen.key), chosen
    crosstab = find_layout(sheet, choices, keys[0].key)
    head = fold(crosstab.age_head)
    said = "duration" if DURATION_HEAD.search(head) else "age" if AGE_HEAD.search(head) else None
    fitting = [key for key in keys if said in (key.key, None)]
    if len(fitting) == 1:
        return crosstab, fitting[0]
    if fitting:
        message = _(
            "No consta si las filas son edades o duraciones. Indíquelo con {one} o {other}."
        )
        one, other = (choices.how("column", key.key) for key in keys)
        raise Problem("ambiguous-column", message.fill(one=one, other=other))
    message = _(
        "Las filas van por {head}, y esta rutina las pide por {label}. Si lo son, use {how}."
    )
    message = message.fill(head=quoted(crosstab.age_head), label=quoted(keys[0].label))
    raise Problem("no-ages", message.fill(how=choices.how("column", keys[0].key)))


def _listed(sheet: Sheet, key: Key, choices: Choices) -> Crosstab:
    def is_head(text: str) -> bool:
        words = fold(text)
        usual = AGE_HEAD.search(words) if key.key == "age" else set(words.split()[:1]) & _DATE_HEADS
        own = key.heads and re.search(key.heads, words)
        return bool(usual or own or same_head(text, key.key) or is_label(text, key.label))

    def unreadable(own: Sheet, row: int, column: int) -> Problem:
        message = _("En la {cell}, {text} no se entiende como {label}.", label=quoted(key.label))
        text = quoted(own.text(row, column))
        return Problem("not-an-age", message.fill(cell=own.cell_name(row, column), text=text))

    def down(own: Sheet, column: int, heads: Callable[[str], bool] = is_head) -> Crosstab:
        crosstab = AgesDown(own, readings, column, read_point, heads, unreadable).crosstab()
        return crosstab._replace(age_texts=[""] * len(crosstab.ages))

    readings, top = read_numbers(sheet.cells), range(min(len(sheet.codes), TOP_ROWS))
    if name := choices.columns.get(key.key):
        return down(sheet, chosen_column(sheet, name))
    for row in top:
        for column, text in enumerate(sheet.texts(row)):
            below = sheet.codes[row + 1 : row + 6, column]
            if is_head(text) and any(_is_point(sheet, code) for code in below.tolist()):
                return down(sheet, column)
    if key.key != "age" and top:
        if _are_years(readings.point[sheet.codes[:, 0]]):
            return down(sheet, 0)
        for row in (row for row in top if _are_years(readings.point[sheet.codes[row]])):
            return down(sheet.turned(), row, lambda text: True)
    for row in top[:-1]:
        for column, text in enumerate(sheet.texts(row)):
            is_own = same_head(text, key.key) or is_label(text, key.label)
            if is_own and sheet.text(row + 1, column):
                raise Problem("no-ages", unreadable(sheet, row + 1, column).message)
    message = _("No se encontró la columna {label}. Si está, indíquela con {how}.")
    message = message.fill(label=quoted(key.label), how=choices.how("column", key.key))
    raise Problem("no-ages", message)


def _is_point(sheet: Sheet, code: int) -> bool:
    label = read_point(sheet.cells[code])
    return bool(label and label.is_age)


def _are_years(cells: Array) -> bool:
    years = cells[~np.isnan(cells)]
    return len(years) > 1 and bool(((years >= 1800) & (years <= 2200)).all())
