"""A workbook: the listing, or the summary and each table of many areas; then inputs and options."""

import io
import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import Any

from xlsxwriter import Workbook

from pandem.language import Label, _, plain
from pandem.report import flat
from pandem.report.chart_xlsx import add_chart, cell_text
from pandem.report.contents import LaidOut, Pair, Printed, elements
from pandem.report.figures import Shown
from pandem.report.flat import MADE_BY, Cell, Flat
from pandem.report.formats import Style
from pandem.report.plot import Plot, plots_of
from pandem.report.run import Run
from pandem.report.summary import summaries

MOST_ROWS = 1_048_576
_LONGEST_NAME = 25
_SHEETS = {"values": _("Valores"), "notices": _("Avisos")}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "heading": {"bold": True},
    "text": {},
    "note": {"italic": True, "text_wrap": True, "valign": "top"},
    "warning": {"bg_color": "#FFF2CC", "text_wrap": True, "valign": "top"},
    "diagnosis": {"text_wrap": True, "valign": "top"},
    "formula": {"indent": 2},
    "over": {"bold": True, "align": "center_across"},
    "head": {"bold": True, "bottom": 1, "text_wrap": True, "align": "right"},
    "left head": {"bold": True, "bottom": 1, "text_wrap": True},
    "message": {"text_wrap": True, "indent": 1},
    "mark": {"align": "right"},
}
_LABEL_WIDTH, _FIGURE_WIDTH, _PARAGRAPH_COLUMNS = 40, 13, 6
_MESSAGE_WIDTH, _LINE_HEIGHT = 110, 15


def write(runs: Sequence[Run], style: Style) -> bytes:
    output = io.BytesIO()
    book = Book(Workbook(output, {"constant_memory": True}), style)
    for summary in summaries(runs) if style.summary else ():
        book.add_sheet(_("Resumen"))
        book.add_table(summary.for_reading(), alone=True)
    for run in runs if style.detail else ():
        if len(run.areas) > 1:
            for table in flat.values(run), *flat.results(run), flat.notices(run):
                book.add_sheet(_SHEETS.get(table.key, table.key))
                book.add_table(table, alone=True)
        elif run.done:
            book.add_sheet(_("Resultados") if len(runs) == 1 else run.source)
            book.add_listing(run)
            for table in flat.results(run, unlisted=True):
                book.add_sheet(table.key)
                book.add_table(table, alone=True)
            if style.charts:
                book.add_charts(run)
    book.add_sheet(_("Datos y opciones"))
    for run in runs:
        refusal = [flat.notices(run)] if not run.done else []
        for table in flat.about(run), *refusal, *(flat.inputs(run) if style.detail else ()):
            book.add_table(table)
    book.close()
    return output.getvalue()


class Book:
    """Writes row after row. Text is always written as text, so that none becomes a formula."""

    def __init__(self, workbook: Any, style: Style) -> None:
        self._workbook = workbook
        self._style = style
        self._names: set[str] = set()
        self._look = cache(lambda role: workbook.add_format(_LOOKS[role]))
        self._number_format = cache(
            lambda decimals: workbook.add_format({"num_format": f"{0:.{decimals}f}"})
        )
        workbook.set_properties({"comments": MADE_BY})

    def close(self) -> None:
        self._style.progress(_("Cerrando el libro"), 1)
        self._workbook.close()

    def add_sheet(self, title: Label) -> None:
        self._title = re.sub(r"[\[\]:*?/\\']", "_", plain(title))[-_LONGEST_NAME:]
        names = (self._title + f" ({n})" * (n > 1) for n in range(1, len(self._names) + 2))
        name = next(name for name in names if name.lower() not in self._names)
        self._names.add(name.lower())
        self._sheet, self._row = self._workbook.add_worksheet(name), 0
        self._sheet.set_column(0, 40, _FIGURE_WIDTH)
        self._sheet.set_column(0, 0, _LABEL_WIDTH)
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_footer(f"&L{MADE_BY}&R&P")

    def set_widths(self, widths: Mapping[int, int]) -> None:
        for column, width in widths.items():
            self._sheet.set_column(column, column, width)

    def add_table(self, table: Flat, *, alone: bool = False) -> None:
        """A table `alone` on its sheet keeps its heads in view and can be filtered."""
        decimals = [head.decimals for head in table.heads]
        ends_in_messages = alone and table.key in ("summary", "notices")
        if table.key == "options":
            self._sheet.set_column(1, 3, 30)
        elif ends_in_messages:
            self._sheet.set_column(len(decimals) - 1, len(decimals) - 1, _MESSAGE_WIDTH)
            self._sheet.set_landscape()
        self._add_heads(table, alone)
        for written, row in enumerate(table.rows):
            if self._row == MOST_ROWS:
                self.add_sheet(self._title)
                self._add_heads(table, alone)
            if written % 2000 == 1999:
                stage = _("Escribiendo la hoja {name}", name=self._title)
                self._style.progress(stage, min(1, written / table.length))
            for column, cell in enumerate(row):
                self._put(column, cell, decimals[column])
            if ends_in_messages:
                self._fit(str(row[-1]), _MESSAGE_WIDTH)
                self._put_text(len(row) - 1, str(row[-1]), "message")
            self._row += 1
        if alone:
            self._sheet.autofilter(0, 0, self._row - 1, len(decimals) - 1)
        self._row = min(self._row + 1, MOST_ROWS)

    def _add_heads(self, table: Flat, alone: bool) -> None:
        if self._row >= MOST_ROWS - 1:
            self.add_sheet(self._title)
        for column, head in enumerate(table.heads):
            self._put_text(column, head.label, "left head" if head.is_text else "head")
        self._fit(max((str(head.label) for head in table.heads), key=len), _FIGURE_WIDTH - 1)
        if alone:
            self._sheet.freeze_panes(1, 1)
            self._sheet.repeat_rows(0)
        self._row += 1

    def _fit(self, text: str, width: int) -> None:
        """Not every spreadsheet makes a row taller by itself."""
        if (lines := len(textwrap.wrap(text, width))) > 1:
            self._sheet.set_row(self._row, _LINE_HEIGHT * lines)

    def add_listing(self, run: Run) -> None:
        for element in elements(
            *run.place(run.done[0]), run.name(run.done[0]), self._style.classic, self._style.explain
        ):
            if isinstance(element, Pair):
                self._add_cells(element)
            elif isinstance(element, LaidOut):
                self._add_laid_out(element)
            else:
                self.add_paragraph(element)
        self._row += 1
        self.add_paragraph(Printed(MADE_BY))

    def add_charts(self, run: Run) -> None:
        self.add_plots(plots_of(*run.place(run.done[0])))

    def add_plots(self, plots: Sequence[Plot]) -> None:
        for number, plot in enumerate(plots):
            if not number:
                self.add_sheet(_("Gráficos"))
            self._row = add_chart(self._workbook, self._sheet, self._row, plot)

    def add_paragraph(self, printed: Printed) -> None:
        self._row += printed.role in ("title", "heading") and self._row > 0
        if printed.role in ("note", "warning", "diagnosis"):
            room = _LABEL_WIDTH + _FIGURE_WIDTH * (_PARAGRAPH_COLUMNS - 1)
            self._fit(printed.text, room)
            last = _PARAGRAPH_COLUMNS - 1
            self._sheet.merge_range(self._row, 0, self._row, last, "", self._look(printed.role))
        self._put_text(0, printed.text, printed.role)
        self._row += 1

    def _add_laid_out(self, table: LaidOut) -> None:
        self._row += 1
        if any(table.overs):
            for over, columns in groupby(range(len(table.overs)), table.overs.__getitem__):
                for place, column in enumerate(columns if over else ()):
                    self._sheet.write_blank(self._row, column, None, self._look("over"))
                    self._put_text(column, "" if place else over, "over")
            self._row += 1
        self._fit(max(table.heads, key=len), _FIGURE_WIDTH)
        for column, head in enumerate(table.heads):
            self._sheet.write_blank(self._row, column, None, self._look("head"))
            self._put_text(column, head, "head" if column else "left head")
        self._row += 1
        for section in table.sections:
            for cells in section:
                self._add_cells(cells)
            self._row += 1

    def _add_cells(self, cells: Sequence[str]) -> None:
        for column, cell in enumerate(cells):
            if isinstance(cell, Shown):
                self._put(column, cell.number, cell.decimals)
            else:
                self._put_text(column, cell.strip(), "mark" if column else "text")
        self._row += 1

    def _put(self, column: int, cell: Cell, decimals: int | None) -> None:
        if isinstance(cell, str):
            self._put_text(column, cell, "text")
        elif math.isfinite(cell):
            look = None if decimals is None else self._number_format(decimals)
            self._sheet.write_number(self._row, column, cell, look)

    def _put_text(self, column: int, text: Label, role: str) -> None:
        if text:
            self._sheet.write_string(self._row, column, cell_text(text), self._look(role))
