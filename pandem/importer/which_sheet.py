"""The sheet of a file that has one of a routine's tables, and its reading."""

from collections.abc import Mapping, Sequence
from typing import Any

from pandem.forms import Form, LongTable, Table
from pandem.importer.choices import Choices
from pandem.importer.keys import laid_out
from pandem.importer.long_reading import LongReader
from pandem.importer.reading import Reader, Reading
from pandem.importer.remarks import some_of
from pandem.importer.sheet import Sheet
from pandem.importer.words import fold, is_label
from pandem.language import Problem, _, quoted


def read_table(
    sheets: Sequence[Sheet], form: Form, table: Table, choices: Choices, given: Mapping[str, Any]
) -> Reading:
    """`given` are the options that the user has set."""
    readers: list[Reader | LongReader] = []
    problems = []
    for sheet in _sheets_to_try(sheets, table, choices):
        try:
            readers.append(
                LongReader(sheet, form, table, choices, given)
                if isinstance(table, LongTable)
                else Reader(*laid_out(sheet, table, choices), form, table, choices, given)
            )
        except Problem as found:
            problems.append((sheet, found))
    if len(readers) == 1 and all(is_no_table(problem) for _sheet, problem in problems):
        reading = readers[0].read()
        name = reading.crosstab.sheet.name
        if len(sheets) > 1 and not choices.sheet and fold(name) != fold(table.key):
            message = _("Se leyó la hoja {name}.")
            if len(form.tables) > 1:
                message = _("La tabla «{key}» se leyó de la hoja {name}.", key=table.key)
            reading.remarks.note("sheet-read", message.fill(name=quoted(name)))
        return reading
    likely = [pair for pair in problems if not is_no_table(pair[1])]
    if len(readers) + len(likely) > 1:
        names = [r.crosstab.sheet.name for r in readers] + [sheet.name for sheet, _p in likely]
        message = _("Varias hojas tienen datos por edad: {names}. Elija una con {how}.")
        how = choices.how("sheet")
        if isinstance(table, LongTable):
            message = _("Varias hojas pueden ser esta tabla: {names}. Elija una con {how}.")
            how = choices.how("table_sheet", table.key)
        raise Problem(
            "several-sheets", message.fill(names=some_of(list(map(quoted, names))), how=how)
        )
    sheet, problem = (likely or sorted(problems, key=lambda pair: pair[1].code == "no-ages"))[0]
    if len(sheets) == 1:
        raise problem
    message = _("Hoja {name}: {cause}", name=quoted(sheet.name), cause=problem.message)
    raise Problem(problem.code, message, problem.table, problem.column)


def is_no_table(problem: Problem) -> bool:
    """As an index, a sheet of notes or a table of something else would be refused."""
    return problem.code in ("no-ages", "no-figures", "missing-column", "unknown-column")


def sheet_called(sheets: Sequence[Sheet], name: str) -> Sheet | None:
    exact = (sheet for sheet in sheets if sheet.name == name)
    return next(exact, next((sheet for sheet in sheets if is_label(sheet.name, name)), None))


def chosen_sheet(sheets: Sequence[Sheet], name: str) -> Sheet:
    """By its name or its number."""
    if found := sheet_called(sheets, name):
        return found
    if name.isdecimal() and 1 <= int(name) <= len(sheets):
        return sheets[int(name) - 1]
    message = _("No hay una hoja {name}; hay {names}.", name=quoted(name))
    raise Problem("unknown-sheet", message.fill(names=some_of([quoted(s.name) for s in sheets])))


def _sheets_to_try(sheets: Sequence[Sheet], table: Table, choices: Choices) -> Sequence[Sheet]:
    if not sheets:
        raise Problem("empty-file", _("El libro no tiene hojas."))
    if choices.sheet:
        return [chosen_sheet(sheets, choices.sheet)]
    named = sheet_called(sheets, table.key)
    return [named] if named else sheets
