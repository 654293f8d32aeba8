"""For a terminal: how the folder was understood, and the evaluation in brief."""

import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from pandem.language import Label, _, as_typed, plain
from pandem.report.contents import LaidOut, Printed, Role
from pandem.report.flat import printed
from pandem.report.listing import WIDTH
from pandem.report.text_table import draw_laid_out
from pandem.workflows.evaluation.evaluation import Evaluation
from pandem.workflows.evaluation.methods import PARTS
from pandem.workflows.evaluation.reading import Folder
from pandem.workflows.evaluation.trial import COUNTRY
from pandem.workflows.evaluation.writing import doubts, tables

_LABEL_WIDTH, _NAME_WIDTH, _MOST_AREAS = 44, 18, 40
_OF_AREAS: dict[str, Label] = {
    "whipple": "Whipple",
    "total_fertility": _("Fec.\ntotal"),
    "q5": "q(5)",
    "completeness_female": _("Cobert.\nmujeres"),
    "completeness_male": _("Cobert.\nhombres"),
    "completeness_both": _("Cobertura"),
    "e0_female": _("e(0)\nmujeres"),
    "e0_male": _("e(0)\nhombres"),
}


def _wrapped(text: object, role: Role = "text", first: str = "") -> Iterator[Printed]:
    indent = " " * (len(first) + 2 * (not first.strip()))
    lines = textwrap.wrap(
        plain(text), WIDTH, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    )
    return (Printed(line, role) for line in lines)


def _under(heading: Label, texts: Iterable[object], role: Role) -> Iterator[Printed]:
    if lines := [line for text in texts for line in _wrapped(text, role, "• ")]:
        yield from (Printed(""), Printed(str(heading), "heading"), *lines)


def censuses(folder: Folder) -> Label:
    dates = ", ".join(map(as_typed, folder.dates))
    message = _("Censos: {dates}. Áreas: {n}.") if folder.areas else _("Censos: {dates}.")
    return message.fill(dates=dates, n=len(folder.areas))


def understood(folder: Folder) -> Iterator[Printed]:
    yield Printed(str(_("CÓMO SE ENTENDIÓ CADA ARCHIVO")), "heading")
    if folder.obstacle:
        yield from _wrapped(folder.obstacle, "warning")
        tables_read = dict.fromkeys((column.table, str(column.what)) for column in folder.columns)
        for table, own in groupby(tables_read, lambda pair: pair[0]):
            yield from _wrapped(f"{table}: {'; '.join(what for _table, what in own)}")
    else:
        yield from _wrapped(censuses(folder))
        for table, rows in groupby(tables.sources(folder).rows, lambda row: row[0]):
            yield from (Printed(""), *_wrapped(table, "heading"))
            for about, alike in groupby(rows, lambda row: (row[3], row[5])):
                yield from _wrapped("{}; {}".format(*about), "note", "  ")
                for _table, column, what, _when, ages, _where in alike:
                    yield from _wrapped(f"{what} = {column} ({ages})", first="    ")
    yield from _under(_("Avisos"), doubts.of_the_files(folder), "warning")
    notes = (doubts.in_words(said) for said in folder.said if said.kind == "note")
    yield from _under(_("Notas"), notes, "note")


def plan(evaluation: Evaluation) -> Iterator[Printed]:
    for part, title in PARTS.items():
        alike: dict[str, list[str]] = {}
        for trial in (own for own in evaluation.done if own.method.part == part):
            alike.setdefault(str(trial.name), []).append(trial.years)
        names = (f"{name} ({', '.join(years)})" for name, years in alike.items())
        yield from _under(title, names, "text")
    lacks = (
        f"{own.message} ({'; '.join(map(str, own.about))})" for own in doubts.not_run(evaluation)
    )
    yield from _under(_("Métodos que no se aplican"), lacks, "note")


def in_brief(evaluation: Evaluation, *, files: bool = True) -> Iterator[Printed]:
    """With the warnings of its `files`, unless they are told elsewhere."""
    yield Printed(str(_("EVALUACIÓN DEL CENSO")), "heading")
    yield from _wrapped(censuses(evaluation.folder))
    yield from (Printed(""), Printed(str(COUNTRY), "heading"))
    for brief in evaluation.briefs:
        values, low, high, dates = map(brief.chosen.field, ("values", "low", "high", "dates"))
        if np.isfinite(values[0]):
            text = f"{brief.label!s:{_LABEL_WIDTH}}{tables.marked(brief, 0, values):>11}"
            text += (
                f" {printed(dates[0], 1):>6}  {tables.as_range(low[0], high[0], brief.decimals)}"
            )
            yield Printed(text.replace("\u2007", " ").rstrip())
    yield from _areas(evaluation)
    message = _(
        "Un * marca lo que tiene avisos o desacuerdos. El informe trae {n} avisos de los métodos; "
        "léalos antes de usar una cifra."
    )
    yield Printed("")
    yield from _wrapped(message.fill(n=len(doubts.of_the_methods(evaluation, 0))), "note")
    if files:
        yield from _under(_("De los archivos"), doubts.of_the_files(evaluation.folder), "warning")
    yield from _under(_("Dónde discrepan los métodos"), evaluation.disagreements(0), "warning")
    yield from _under(_("En las áreas"), doubts.disagreeing_areas(evaluation), "warning")


def _areas(evaluation: Evaluation) -> Iterator[Printed]:
    briefs = [own for own in evaluation.briefs if own.key in _OF_AREAS]
    if not briefs or not 0 < evaluation.places - 1 <= _MOST_AREAS:
        return
    heads = [str(tables.AREA), *(str(_OF_AREAS[own.key]) for own in briefs)]
    rows = [
        [
            _cut(plain(evaluation.name(place))),
            *(tables.marked(own, place, own.values).replace("\u2007", " ") for own in briefs),
        ]
        for place in range(1, evaluation.places)
    ]
    yield Printed("")
    yield from map(Printed, draw_laid_out(LaidOut([""] * len(heads), heads, [rows]), WIDTH))


def _cut(name: str) -> str:
    return name if len(name) <= _NAME_WIDTH else name[: _NAME_WIDTH - 3] + "..."
