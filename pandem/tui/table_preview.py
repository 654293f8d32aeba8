"""How a table was understood, and the table as it came, in lines for the screen."""

import textwrap
from collections.abc import Iterator

from pandem.importer.sheet import Sheet, letters
from pandem.language import _, as_typed, plain
from pandem.report.contents import LaidOut, Printed, options_line
from pandem.report.run import Run
from pandem.report.summary import said_of_many
from pandem.report.text_table import draw_laid_out

WIDTH = 76
_REFUSALS_SHOWN = 5
_RAW_ROWS, _RAW_COLUMNS, _RAW_WIDTH = 300, 40, 14


def wrapped(text: object, style: str) -> Iterator[tuple[str, str]]:
    lines = textwrap.wrap(plain(text), WIDTH, subsequent_indent="  ", break_on_hyphens=False)
    return ((line, style) for line in lines)


def understood(run: Run) -> Iterator[tuple[str, str]]:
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
            message = _("La tabla «{key}» se llenará después, en su cuadro.", key=refusal.table)
            yield from wrapped(message, "note")
            break
        yield from wrapped(": ".join(filter(None, [run.name(area), str(refusal)])), "warning")
    if not run.batch.groups:
        return
    for remark in _remarks(run):
        yield from wrapped(*remark)
    first = int(run.batch.groups[0].areas[0])
    yield "", "text"
    if run.batch.by:
        yield from wrapped(_("Área: {name}", name=run.name(first)), "heading")
    yield from ((line, "text") for line in _figures(run, first))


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


def _figures(run: Run, area: int) -> Iterator[str]:
    outcome, index = run.place(area)
    data = outcome.data
    for table in data.form.tables:
        figures = [figure for figure in table.every_figure if data.has(figure)]
        if not figures:
            continue
        columns = [[as_typed(round(v, 6)) for v in data[f][index].tolist()] for f in figures]
        rows = [list(row) for row in zip(data.row_labels(table), *columns, strict=True)]
        labels = [data.keys(table)[0].label, *(figure.label for figure in figures)]
        heads = [textwrap.fill(str(label), 12) for label in labels]
        yield from draw_laid_out(LaidOut([""] * len(heads), heads, [rows]), WIDTH)


def as_it_came(sheet: Sheet) -> list[tuple[str, str]]:
    """The top of the sheet, with its rows' numbers and its columns' letters."""
    rows = [sheet.texts(row)[:_RAW_COLUMNS] for row in range(min(len(sheet.codes), _RAW_ROWS))]
    rows.insert(0, [letters(column) for column in range(min(sheet.codes.shape[1], _RAW_COLUMNS))])
    widths = [min(_RAW_WIDTH, max(map(len, column))) for column in zip(*rows, strict=True)]

    def cut(text: str, width: int) -> str:
        return plain(text if len(text) <= width else text[: width - 1] + "…").ljust(width)

    lines = [f"{n or '':>4} " + " ".join(map(cut, row, widths)) for n, row in enumerate(rows)]
    return [(line.rstrip(), "text" if n else "label") for n, line in enumerate(lines)]
