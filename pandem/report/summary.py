"""A row for each area, or for each file of a routine, with its headline figures."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pandem.forms.tables import Array
from pandem.language import Text, _, quoted
from pandem.report.blocks import Headline
from pandem.report.flat import Cell, Flat, Head, name_heads, options_text, text_head
from pandem.report.run import Run
from pandem.version import VERSION

_NAMED_ONE_BY_ONE = 10


class Summary(NamedTuple):
    """`names` and `figures` have a row for each of `areas`; a refused one has only NaN."""

    runs: Sequence[Run]
    areas: list[tuple[Run, int]]
    name_heads: list[Head]
    names: list[tuple[str, ...]]
    heads: list[Head]
    figures: Array

    def for_reading(self) -> Flat:
        """With each area's refusal or warnings in words."""

        def remarks(run: Run, area: int) -> str:
            if run.refused[area]:
                return str(_("Sin resultado. {cause}", cause=run.refusals(area)[0]))
            return " ".join(map(str, run.warnings(area)))

        rows = ((*row, remarks(*area)) for row, area in zip(self._rows(), self.areas, strict=True))
        heads = [*self.name_heads, *self.heads, text_head("remarks", _("Avisos"))]
        return Flat("summary", heads, rows, len(self.areas))

    def for_programs(self) -> Flat:
        """With the warnings' codes; and what made it in every row, so that it stays a table."""
        ends = (end for run in self.runs for end in _ends(run))
        rows = ((*row, *end) for row, end in zip(self._rows(), ends, strict=True))
        last = [Head(key, key) for key in ("warnings", "error", "routine", "options", "version")]
        return Flat("summary", [*self.name_heads, *self.heads, *last], rows)

    def marked(self) -> tuple[Flat, list[Text]]:
        """For paper: a letter for each kind of warning in the table, and what goes under it."""
        letters: dict[str, str] = {}
        marks = {
            run: np.where(run.refused, str(_("error")), "").astype(object) for run in self.runs
        }
        legend = [
            _("{area}: Sin resultado. {cause}", area=self._name(n), cause=run.refusals(area)[0])
            for n, (run, area) in enumerate(self.areas)
            if run.refused[area]
        ]
        for run in self.runs:
            for code, areas in run.areas_by_code().items():
                letter = letters.setdefault(code, chr(ord("a") + len(letters)))
                marks[run][areas] += letter
                file = f"{run.source}: " * (len(self.runs) > 1)
                legend += [
                    _("({letter}) {file}{text}", letter=letter, file=file, text=text)
                    for text in warnings_of_kind(run, code, areas)
                ]
        rows = (
            (*row, marks[run][area])
            for row, (run, area) in zip(self._rows(), self.areas, strict=True)
        )
        return Flat(
            "summary", [*self.name_heads, *self.heads, text_head("marks", _("Avisos"))], rows
        ), legend

    def _name(self, row: int) -> str:
        return " / ".join(filter(None, self.names[row]))

    def notes(self) -> Iterator[Text]:
        """Each kind of note once, as the first area that has it words it."""
        for run in self.runs:
            for code, areas in run.areas_by_code(notes=True).items():
                yield _("Nota: {note}", note=said_of_many(run, code, areas, notes=True))
        refused = np.concatenate([run.refused for run in self.runs])
        if np.isnan(self.figures[~refused]).any():
            yield _("Nota: donde falta una cifra, el listado de esa área dice por qué.")

    def _rows(self) -> Iterator[tuple[Cell, ...]]:
        return ((*name, *row) for name, row in zip(self.names, self.figures.tolist(), strict=True))


def summaries(runs: Sequence[Run]) -> list[Summary]:
    alike: dict[object, list[Run]] = {}
    for run in runs:
        alike.setdefault((run.routine, *run.batch.by), []).append(run)
    return [
        _summary(own, name_files=len(runs) > 1 or not own[0].batch.by) for own in alike.values()
    ]


def _summary(runs: Sequence[Run], name_files: bool) -> Summary:
    heads = {
        line.key: Head(line.key, line.label, line.decimals)
        for run in runs
        for outcome in run.outcomes
        for line in outcome.items
        if isinstance(line, Headline)
    }
    figures = np.concatenate([_figures(run, list(heads)) for run in runs])
    areas = [(run, area) for run in runs for area in range(len(run))]
    file = [text_head("file", _("Archivo"))] if name_files else []
    names = [(run.source,) * name_files + name for run in runs for name in run.batch.names]
    return Summary(runs, areas, [*file, *name_heads(runs[0])], names, list(heads.values()), figures)


def _figures(run: Run, keys: list[str]) -> Array:
    figures = np.full((len(run), len(keys)), np.nan)
    for group, outcome in zip(run.batch.groups, run.outcomes, strict=True):
        for line in outcome.items:
            if isinstance(line, Headline):
                figures[group.areas, keys.index(line.key)] = line.value
    figures[run.refused] = np.nan
    return figures


def _ends(run: Run) -> Iterator[tuple[str, ...]]:
    codes, options = np.full(len(run), "", dtype=object), np.full(len(run), "", dtype=object)
    for code, areas in run.areas_by_code().items():
        codes[areas] += f" {code}"
    for group in run.batch.groups:
        options[group.areas] = options_text(group.data)
    for area, refused in enumerate(run.refused.tolist()):
        error = str(run.refusals(area)[0]) if refused else ""
        yield codes[area][1:], error, run.routine or "", options[area], VERSION


def warnings_of_kind(run: Run, code: str, areas: np.ndarray) -> list[Text]:
    """Area by area if they are few, and else in one line."""
    groups = areas[:, None] if len(areas) <= _NAMED_ONE_BY_ONE else [areas]
    return [said_of_many(run, code, some, notes=False) for some in groups]


def said_of_many(run: Run, code: str, areas: np.ndarray, *, notes: bool) -> Text:
    """One line for all the areas that have a warning or a note."""
    first, last = (
        next(
            notice for notice in (run.notes if notes else run.warnings)(area) if notice.code == code
        )
        for area in areas[[0, -1]].tolist()
    )
    if len(areas) == len(run.done) and str(first) == str(last) and (notes or not run.batch.by):
        return _("{text}", text=first)
    message = _("{area}: {text}") if len(areas) == 1 else _("en {n} áreas, como {area}: {text}")
    return message.fill(n=len(areas), area=quoted(run.name(areas[0])), text=first)
