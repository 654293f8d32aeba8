"""A template as an XLSX file. Text is always written as text, so that none becomes a formula."""

import io
import math
import textwrap
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_abs

from pandem.catalog import Entry
from pandem.forms import Data, LongTable, Number, Table
from pandem.importer.option_sheet import KEY, LABEL, SHEET_NAME, TITLE_KEYS, VALUE
from pandem.language import Label, Problem, _
from pandem.report.as_xlsx import MOST_ROWS
from pandem.report.chart_xlsx import cell_text
from pandem.report.flat import MADE_BY
from pandem.workflows.template.contents import Cell, Column, OptionRow, columns_of, option_rows
from pandem.workflows.template.rehearsal import Rehearsal

_TO_FILL, _IDLE = "#FFF9DB", "#E7E7E7"
_BOX = {"border": 1, "border_color": "#BFBFBF", "valign": "top"}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "line": {},
    "paragraph": {"text_wrap": True, "valign": "top"},
    "head": {"bold": True, "bottom": 1, "text_wrap": True},
    "figure head": {"bold": True, "bottom": 1, "text_wrap": True, "align": "right"},
    "key": {"align": "left"},
    "fill": {**_BOX, "bg_color": _TO_FILL},
    "idle": {**_BOX, "bg_color": _IDLE},
}
_OPTION_WIDTHS = (24, 42, 32, 26, 44)
_VALUE, _LISTS = 2, 8
_HEADS_ROW, _FIGURE_WIDTH, _LINE_HEIGHT = 3, 17, 15


def write_workbook(entry: Entry, data: Data, rehearsal: Rehearsal) -> bytes:
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as workbook:
        workbook.set_properties({"comments": MADE_BY})
        book = _Book(workbook)
        book.add_options(entry, data, rehearsal)
        for table in data.form.tables:
            book.add_table(table, rehearsal)
    return output.getvalue()


def _instructions(entry: Entry, data: Data) -> Iterator[Label]:
    yield _(
        "1. Llene las celdas amarillas de todas las hojas. Las grises solo se usan con otras "
        "opciones, y una hoja sin cifras no se lee."
    )
    if data.form.tables:
        yield _(
            "2. Agregue o borre las filas que hagan falta, sin cambiar los encabezados ni los "
            "nombres de las hojas."
        )
    if any(isinstance(table, LongTable) and not data.has(table) for table in data.form.tables):
        yield _(
            "Si hay áreas o años de muestra, ponga los suyos; «Buscar y reemplazar» cambia un "
            "nombre en todas las hojas. Las áreas de muestra y los años sin cifras no se leen."
        )
    yield _(
        "{n}. Grabe el libro e impórtelo con el 5 del menú de la rutina, o calcúlelo con: "
        "pandem run ARCHIVO.xlsx --routine {id}",
        n=2 + bool(data.form.tables),
        id=entry.id,
    )


def _use_of(table: Table, rehearsal: Rehearsal) -> Label:
    if table in rehearsal.needed:
        return _("Llene las celdas amarillas.")
    if table in rehearsal.asked:
        return _("No hace falta llenar todas las celdas amarillas.")
    if not table.optional:
        return _("Escriba las filas, y borre las columnas que no llene.")
    return _("Esta hoja solo se usa con otras opciones.")


class _Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook

        def look(role: str, as_text: bool) -> Any:
            # A spreadsheet would turn «5-9» into a date, and «007» into 7, in any other cell.
            return workbook.add_format(
                {**_LOOKS[role], "num_format": "@" if as_text else "General"}
            )

        self._look = cache(look)

    def _add_sheet(self, name: str, title: Label) -> None:
        self._sheet = self._workbook.add_worksheet(name)
        self._sheet.fit_to_pages(1, 0)
        self._put(0, 0, str(title), "title")

    def _put(self, row: int, column: int, cell: Cell, role: str, as_text: bool = False) -> None:
        look = self._look(role, as_text)
        if isinstance(cell, str) and cell:
            self._sheet.write_string(row, column, cell_text(cell), look)
        elif not isinstance(cell, str) and math.isfinite(cell):
            self._sheet.write_number(row, column, cell, look)
        else:
            self._sheet.write_blank(row, column, None, look)

    def _fit(self, row: int, texts: Sequence[object], widths: Sequence[int]) -> None:
        """Not every spreadsheet makes a row taller by itself."""
        lines = (
            len(textwrap.wrap(str(text), width)) for text, width in zip(texts, widths, strict=True)
        )
        self._sheet.set_row(row, _LINE_HEIGHT * max(1, *lines))

    def add_options(self, entry: Entry, data: Data, rehearsal: Rehearsal) -> None:
        self._add_sheet(SHEET_NAME, f"PANDEM: {entry.title}")
        sheet, row = self._sheet, 0
        sheet.set_landscape()
        for column, width in enumerate(_OPTION_WIDTHS):
            sheet.set_column(column, column, width)
        sheet.set_column(_LISTS, _LISTS + 60, None, None, {"hidden": True})
        for row, line in enumerate(_instructions(entry, data), 1):
            self._fit(row, [line], [sum(_OPTION_WIDTHS[:4])])
            sheet.merge_range(row, 0, row, 3, "", self._look("paragraph", False))
            self._put(row, 0, str(line), "paragraph")
        row += 2
        heads = KEY, LABEL, VALUE, _("Si queda en blanco"), _("Valores posibles")
        for column, head in enumerate(heads):
            self._put(row, column, str(head), "head")
        for number, (key, line) in enumerate(zip(TITLE_KEYS, data.title, strict=True), 1):
            row += 1
            self._add_row(row, [key, _("Título, línea {n}", n=number), "", _("opcional"), ""])
            self._put(row, _VALUE, line, "fill", as_text=True)
        for own in option_rows(data, rehearsal):
            row += 1
            self._add_option(row, own)

    def _add_row(self, row: int, texts: Sequence[Label]) -> None:
        self._fit(row, texts, _OPTION_WIDTHS)
        for column, text in enumerate(texts):
            self._put(row, column, str(text), "paragraph")

    def _add_option(self, row: int, own: OptionRow) -> None:
        self._add_row(row, [own.option.key, own.option.label, "", own.if_blank, own.allowed])
        is_text = not isinstance(own.option, Number)
        self._put(row, _VALUE, own.value, "idle" if own.idle else "fill", is_text)
        for column, value in enumerate(own.values, _LISTS):
            self._put(row, column, value, "line")
        if own.values:
            # In cells, since a list within the rule could have no comma, nor 256 characters.
            source = xl_range_abs(row, _LISTS, row, _LISTS + len(own.values) - 1)
            rule = {"validate": "list", "source": f"={source}", "error_type": "warning"}
            self._sheet.data_validation(row, _VALUE, row, _VALUE, rule)

    def add_table(self, table: Table, rehearsal: Rehearsal) -> None:
        columns = columns_of(table, rehearsal)
        if len(columns[0].cells) + _HEADS_ROW >= MOST_ROWS:
            message = _("La tabla «{key}» tiene más filas de las que caben en una hoja.")
            raise Problem("too-large", message.fill(key=table.key))
        title = "; ".join(rehearsal.headings.get(table, ())) or _("Tabla «{key}»", key=table.key)
        self._add_sheet(table.key, " ".join(str(title).split()))
        sheet = self._sheet
        sheet.set_tab_color("#F2C200" if table in rehearsal.asked else "#A6A6A6")
        self._put(1, 0, str(_use_of(table, rehearsal)), "line")
        self._add_heads(columns)
        roles = ["key" if own.is_key else "idle" if own.idle else "fill" for own in columns]
        for row, cells in enumerate(
            zip(*(own.cells for own in columns), strict=True), _HEADS_ROW + 1
        ):
            for column, (cell, role) in enumerate(zip(cells, roles, strict=True)):
                self._put(row, column, cell, role, isinstance(cell, str))

    def _add_heads(self, columns: Sequence[Column]) -> None:
        sheet = self._sheet
        self._fit(_HEADS_ROW, [own.head for own in columns], [_FIGURE_WIDTH - 2] * len(columns))
        for column, own in enumerate(columns):
            longest = max((len(cell) for cell in own.cells if isinstance(cell, str)), default=0)
            sheet.set_column(column, column, min(40, max(_FIGURE_WIDTH, longest + 2)))
            self._put(_HEADS_ROW, column, str(own.head), "head" if own.is_key else "figure head")
        sheet.freeze_panes(_HEADS_ROW + 1, 0)
        sheet.repeat_rows(_HEADS_ROW)
