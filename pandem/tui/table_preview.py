"""How a table was understood, and the table as it came, in lines for the screen."""

import textwrap
from collections.abc import Iterator, Mapping

from pandem.forms import Data, Key, LongTable, Table
from pandem.forms.long import levels_of
from pandem.importer.sheet import Sheet, letters
from pandem.language import _, as_typed, plain, quoted
from pandem.report.contents import LaidOut, Printed, options_line
from pandem.report.run import Run
from pandem.report.summary import said_of_many
from pandem.report.text_table import draw_laid_out
from pandem.tui.lines import shorten

WIDTH = 76
_REFUSALS_SHOWN, _LONG_ROWS_SHOWN, _LEVELS_NAMED = 5, 20, 3
_RAW_ROWS, _RAW_COLUMNS, _RAW_WIDTH = 300, 40, 14


def wrapped(text: object, style: str) -> Iterator[tuple[str, str]]:
    lines = textwrap.wrap(plain(text), WIDTH, subsequent_indent="  ", break_on_hyphens=False)
    return ((line, style) for line in lines)


def understood(run: Run, sheets: Mapping[Table, Sheet]) -> Iterator[tuple[str, str]]:
    """`sheets` are those from which each table was read."""
    if run.batch.by:
        count = _("Áreas: {n}; con resultado, {done}.", n=len(run), done=len(run.done))
        yield from wrapped(count, "heading")
    for area in run.refused.nonzero()[0].tolist()[:_REFUSALS_SHOWN]:
        refusal = run.refusals(area)[0]
        if refusal.code == "missing-option":
            yield from wrapped(
                _("Al continuar se preguntará: {label}.", label=refusal.label), "note"
            )
            break
        if refusal.code == "missing-table" and not run.batch.by:
            message = _("La tabla «{key}» se llenará después, en su cuadro.")
            names = {table.key: table.name for table in run.place(area)[0].data.form.tables}
            for own in (own for own in run.refusals(area) if own.code == refusal.code):
                yield from wrapped(message.fill(key=names[own.table or ""]), "note")
            break
        yield from wrapped(": ".join(filter(None, [run.name(area), str(refusal)])), "warning")
    if not run.batch.groups:
        return
    remarks, data = list(_remarks(run)), run.batch.groups[0].data
    is_a_book = len(data.tables) > 1 or any(isinstance(t, LongTable) for t in data.form.tables)
    warnings = [remark for remark in remarks if remark.role == "warning"]
    contents = _contents(data, sheets) if is_a_book else ()
    for remark in *warnings, *contents, *(own for own in remarks if own not in warnings):
        yield from wrapped(*remark)
    if not run.batch.by and data.options and (is_a_book or not data.tables):
        yield from (row for printed in options_line(data) for row in wrapped(*printed))
    first = int(run.batch.groups[0].areas[0])
    yield "", "text"
    if run.batch.by:
        yield from wrapped(_("Área: {name}", name=run.name(first)), "heading")
    for table in filter(data.has, data.form.tables):
        if is_a_book:
            yield from wrapped(_("Tabla «{key}»", key=table.name), "heading")
        yield from ((line, "text") for line in _figures(run, first, table))


def _contents(data: Data, sheets: Mapping[Table, Sheet]) -> Iterator[Printed]:
    """A line for each table, with the values that each of its keys takes."""
    for table in filter(data.has, data.form.tables):
        place, sheet = table.name, sheets[table].name
        if sheet not in (table.key, ""):
            place = _("{key} (hoja {name})", key=place, name=quoted(sheet))
        keys = "; ".join(f"{key.label} {_levels(data, key)}" for key in data.keys(table))
        yield Printed(f"{place}: {keys}", "text")


def _levels(data: Data, key: Key) -> str:
    levels = levels_of(data, key)
    labels = key.labels(levels) if key.key != "census" else list(map(as_typed, levels))
    if len(labels) <= _LEVELS_NAMED:
        return ", ".join(labels)
    return f"{labels[0]}... {labels[-1]} ({len(labels)})"


def _remarks(run: Run) -> Iterator[Printed]:
    """For one population, only those of the reading: the rest come with its listing."""
    if not run.batch.by:
        read = run.outcomes[0]._replace(items=list(run.batch.groups[0].findings))
        yield from (
            Printed(str(_("Aviso: {warning}", warning=w)), "warning") for w in read.warnings()
        )
        yield from (Printed(str(note), "note") for note in read.notes())
        return
    for code, areas in run.areas_by_code().items():
        warning = said_of_many(run, code, areas, notes=False)
        yield Printed(str(_("Aviso: {warning}", warning=warning)), "warning")
    for code, areas in run.areas_by_code(notes=True).items():
        yield Printed(str(said_of_many(run, code, areas, notes=True)), "note")
    yield from options_line(run.outcomes[0].data)


def _figures(run: Run, area: int, table: Table) -> Iterator[str]:
    outcome, index = run.place(area)
    data = outcome.data
    figures = [figure for figure in table.every_figure if data.has(figure)]
    length = data.length(table)
    shown = range(min(length, _LONG_ROWS_SHOWN) if isinstance(table, LongTable) else length)
    columns = [[as_typed(round(v, 6)) for v in data[f][index][shown].tolist()] for f in figures]
    names = [shorten(label, WIDTH // 2) for label in data.row_labels(table, shown)]
    rows = [list(row) for row in zip(names, *columns, strict=True)]
    keys = ", ".join(str(key.label) for key in data.keys(table))
    heads = [
        keys,
        *(textwrap.fill(str(figure.label), 12, break_long_words=False) for figure in figures),
    ]
    yield from draw_laid_out(LaidOut([""] * len(heads), heads, [rows]), WIDTH)
    if length > len(shown):
        yield str(_("y {n} filas más", n=length - len(shown)))
    yield ""


def as_it_came(sheet: Sheet) -> list[tuple[str, str]]:
    """The top of the sheet, with its rows' numbers and its columns' letters."""
    rows = [sheet.texts(row)[:_RAW_COLUMNS] for row in range(min(len(sheet.codes), _RAW_ROWS))]
    rows.insert(0, [letters(column) for column in range(min(sheet.codes.shape[1], _RAW_COLUMNS))])
    widths = [min(_RAW_WIDTH, max(map(len, column))) for column in zip(*rows, strict=True)]

    def cut(text: str, width: int) -> str:
        return plain(text if len(text) <= width else text[: width - 1] + "…").ljust(width)

    lines = [f"{n or '':>4} " + " ".join(map(cut, row, widths)) for n, row in enumerate(rows)]
    return [(line.rstrip(), "text" if n else "label") for n, line in enumerate(lines)]
