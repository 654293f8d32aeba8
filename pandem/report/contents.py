"""What a listing has and in which order, for the text, the page and the spreadsheet alike."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from pandem.forms import Data
from pandem.forms.findings import Area
from pandem.language import _, plain
from pandem.report.blocks import (
    Block,
    Column,
    Heading,
    Line,
    NewSheet,
    Remark,
    Results,
    Section,
    Value,
)
from pandem.report.figures import Figures
from pandem.report.outcome import Outcome
from pandem.report.steps import Explain, Explanation

Cells = list[str]
Role = Literal["title", "heading", "text", "note", "warning", "diagnosis", "formula"]


class Printed(NamedTuple):
    text: str
    role: Role = "text"


class LaidOut(NamedTuple):
    """A table's texts. The first column has the rows' labels; a rule parts the `sections`."""

    overs: Cells
    heads: Cells
    sections: list[list[Cells]]


class Pair(NamedTuple):
    label: str
    figure: str


def printed_runs(outcome: Outcome, classic: bool, on_screen: bool) -> list[list[Block]]:
    """Each block that is printed, with those that are printed as part of it."""
    runs: list[list[Block]] = []
    for block in outcome.with_pages():
        if isinstance(block, Block) and _is_printed(block, classic, on_screen):
            continues = isinstance(block, Results) and block.continues
            if continues or (isinstance(block, Value) and block.place == "beside"):
                runs[-1].append(block)
            else:
                runs.append([block])
    return runs


def _is_printed(block: Block, classic: bool, on_screen: bool) -> bool:
    if isinstance(block, Value):
        return block.shown and not (classic and block.added)
    if isinstance(block, Remark):
        return not (classic and block.added)
    if isinstance(block, Results) and not block.shown:
        return False
    if isinstance(block, Results | Section):
        return block.on_screen or not on_screen
    return isinstance(block, Heading) or (isinstance(block, NewSheet) and not on_screen)


def lay_out(tables: Sequence[Results], figures: Figures) -> LaidOut:
    """The tables under the heads of the first."""
    columns = _shown(tables[0])
    sections = []
    for table in tables:
        by_column = [figures.column(table, column) for column in _shown(table)]
        body = [[plain(label), *row] for label, *row in zip(table.labels, *by_column, strict=True)]
        above = [_line(line, columns, figures) for line in table.above]
        below = [_line(line, columns, figures) for line in table.below]
        sections += [rows for rows in (above + body, below) if rows]
    heads = [str(tables[0].head), *(str(column.head) for column in columns)]
    return LaidOut(["", *(str(column.over) for column in columns)], heads, sections)


def _shown(table: Results) -> list[Column]:
    return [column for column in table.columns if column.shown]


def _line(line: Line, columns: list[Column], figures: Figures) -> Cells:
    cells = [line.cells.get(column.key or "", "") for column in columns]
    texts = [figures.value(cell) if isinstance(cell, Value) else str(cell) for cell in cells]
    return [str(line.label), *texts]


def foot(outcome: Outcome, area: Area, figures: Figures) -> list[Printed]:
    """To be asked for last, once `figures` has seen every dash."""
    notes = [*figures.notes(), *(_("Nota: {note}", note=note) for note in outcome.notes(area))]
    warnings = [_("Aviso: {warning}", warning=warning) for warning in outcome.warnings(area)]
    return [
        *(Printed(plain(note), "note") for note in notes),
        *(Printed(plain(warning), "warning") for warning in warnings),
    ]


def diagnosis(outcome: Outcome, area: Area) -> list[Printed]:
    sentences = [Printed(plain(f"• {notice}"), "diagnosis") for notice in outcome.diagnosis(area)]
    return [Printed(str(_("Diagnóstico")), "heading"), *sentences] if sentences else []


def steps(explanation: Explanation, row: int) -> Iterator[Printed]:
    yield Printed(explanation.heading(row), "heading")
    for number, step in enumerate(explanation.worked(row), 1):
        yield Printed(f"{number}. {step.text}")
        yield Printed(f"{step.symbol} = {step.formula}", "formula")
        sides = [step.filled] * (step.filled != step.result) + [step.result]
        yield Printed(f"{' ' * len(step.symbol)} = {' = '.join(sides)}", "formula")


def asked_steps(listing: Outcome, area: Area, explain: Explain | None) -> list[Printed]:
    explanation = Explanation.of(listing, area) if explain else None
    return (
        list(steps(explanation, explanation.row_named(explain.row)))
        if explanation and explain
        else []
    )


def options_line(data: Data) -> list[Printed]:
    options = data.options_in_force().items()
    pairs = "; ".join(f"{option.label}: {option.show(value)}" for option, value in options)
    return [Printed(str(_("Opciones. {pairs}.", pairs=pairs)), "note")] if pairs else []


def elements(
    outcome: Outcome, area: Area, name: str | None, classic: bool, explain: Explain | None
) -> Iterator[Printed | LaidOut | Pair]:
    """An area's listings, for a format that does its own spacing."""
    title = [*outcome.data.title, "" if name is None else str(_("Área: {name}", name=name))]
    for listing in outcome.listings():
        figures = Figures(listing, area, classic)
        for run in printed_runs(listing, classic, on_screen=False):
            block = run[0]
            if isinstance(block, Heading):
                yield Printed(str(block.text), "title")
                yield from (Printed(plain(text)) for text in (block.subtitle, *title) if text)
            elif isinstance(block, Section | Remark):
                yield Printed(str(block.text), "heading" if isinstance(block, Section) else "text")
            elif isinstance(block, Results):
                yield lay_out([table for table in run if isinstance(table, Results)], figures)
            for value in run:
                if isinstance(value, Value):
                    yield Pair(str(value.label).strip(" :="), figures.value(value))
        yield from foot(listing, area, figures)
        yield from () if classic else diagnosis(listing, area)
        yield from asked_steps(listing, area, explain)
