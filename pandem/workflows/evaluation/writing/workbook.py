"""The workbook: the doubts, the figures of every place, and then each method's own sheets."""

import io
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import numpy as np
from xlsxwriter import Workbook

from pandem.catalog import BY_ID
from pandem.language import Label, Progress, _, no_progress
from pandem.report import flat
from pandem.report.as_xlsx import Book
from pandem.report.contents import Printed, options_line
from pandem.report.flat import Cell, Flat, Head, text_head
from pandem.report.formats import Style
from pandem.report.summary import summaries
from pandem.workflows.evaluation.estimates import MEASURES
from pandem.workflows.evaluation.evaluation import Evaluation
from pandem.workflows.evaluation.methods import MODEL_TABLE, PARTS
from pandem.workflows.evaluation.reading import SOURCES_SHEET
from pandem.workflows.evaluation.reading.counted import SEXES
from pandem.workflows.evaluation.trial import Trial
from pandem.workflows.evaluation.writing import doubts, tables
from pandem.workflows.evaluation.writing.tables import AREA, DATE, METHOD

MOST_AREAS_IN_FULL = 60
_SHEET_NAME = 25
_WITH_WARNINGS = _("con avisos")


def write(evaluation: Evaluation, progress: Progress = no_progress) -> bytes:
    output = io.BytesIO()
    book = Book(Workbook(output, {"constant_memory": True}), Style(progress=progress))

    def sheet(title: Label, table: Flat, widths: Mapping[int, int]) -> None:
        book.add_sheet(title)
        book.set_widths(widths)
        book.add_table(table, alone=True)

    sheet(_("Avisos"), _notices(evaluation), {0: 22, 1: 14, 2: 66, 3: 24})
    sheet(_("Resumen"), _summary(evaluation), {0: 26})
    sheet(_("Estimaciones"), _estimates(evaluation), {0: 26, 1: 38, 2: 66, 3: 17})
    sheet(_("En el tiempo"), tables.in_time(evaluation), {0: 66, 1: 22})
    book.add_plots([plot for part in PARTS for plot in tables.plots(evaluation, part)])
    if life_tables := _life_tables(evaluation):
        sheet(_("Tablas de mortalidad"), life_tables, {0: 26})
    book.add_sheet(SOURCES_SHEET)
    book.set_widths({0: 28, 1: 44, 2: 28, 3: 46})
    book.add_table(tables.sources(evaluation.folder))
    for line in *tables.origins(evaluation.briefs), *options_line(evaluation.folder.settings):
        book.add_paragraph(line if isinstance(line, Printed) else Printed(str(line), "note"))
    done = sorted(evaluation.done, key=lambda trial: list(PARTS).index(trial.method.part))
    for n, (routine, own) in enumerate(groupby(done, lambda trial: trial.routine)):
        progress(_("Escribiendo los listados"), n / len(done))
        _add_method(book, f"{BY_ID[routine].keys} {routine}", list(own))
    book.close()
    return output.getvalue()


def _add_method(book: Book, name: str, trials: Sequence[Trial]) -> None:
    if runs := [trial.country for trial in trials if trial.country and trial.country.done]:
        book.add_sheet(name[:_SHEET_NAME])
    for run in runs:
        book.add_listing(run)
    suffix = str(_("áreas"))
    if by_area := [(trial, trial.areas) for trial in trials if trial.areas]:
        book.add_sheet(f"{name[: _SHEET_NAME - len(suffix) - 1]} {suffix}")
    for trial, run in by_area:
        book.add_paragraph(Printed(str(trial.title), "title"))
        book.add_table(summaries([run])[0].for_reading())
        for table in (
            (flat.values(run), *flat.results(run)) if len(run) <= MOST_AREAS_IN_FULL else ()
        ):
            book.add_paragraph(Printed(table.key, "heading"))
            book.add_table(table)


def _notices(evaluation: Evaluation) -> Flat:
    of_files = doubts.of_an_areas_files(evaluation)

    def of(place: int) -> Iterator[tuple[Label, doubts.Doubt]]:
        files = of_files.get(place, []) if place else doubts.of_the_files(evaluation.folder)
        yield from ((_("archivo"), doubt) for doubt in files)
        for notice in evaluation.disagreements(place):
            yield _("desacuerdo"), doubts.Doubt(notice.code, [], str(notice))
        if evaluation.folder.areas and not place:
            yield _("aviso"), doubts.Doubt("internal-migration", [], doubts.MIGRATION)
        yield from ((_("aviso"), own) for own in doubts.of_the_methods(evaluation, place))
        yield from ((_("sin resultado"), own) for own in doubts.refusals(evaluation, place))
        if not place:
            yield from ((_("no aplicado"), own) for own in doubts.not_run(evaluation))
            notes = (said for said in evaluation.folder.said if said.kind == "note")
            yield from ((_("nota"), doubts.in_words(said)) for said in notes)

    rows = (
        (evaluation.name(place), str(kind), str(about), doubt.code, str(doubt.message))
        for place in range(evaluation.places)
        for kind, doubt in of(place)
        for about in doubt.about or [""]
    )
    labels = AREA, _("Clase"), _("Archivo o método"), _("Código"), _("Mensaje")
    return Flat("notices", [text_head("", label) for label in labels], rows, 40 * evaluation.places)


def _summary(evaluation: Evaluation) -> Flat:
    heads, columns = [text_head("area", AREA)], []
    for brief in evaluation.briefs:
        values, low, high, dates = map(brief.chosen.field, ("values", "low", "high", "dates"))
        heads.append(Head(brief.key, brief.label, brief.decimals))
        columns.append(values)
        if np.isfinite(low).any():
            heads += [Head("", end, brief.decimals) for end in (_("Mínimo"), _("Máximo"))]
            columns += [low, high]
        if brief.part in ("children", "adults", "life-table"):
            heads.append(Head("", _("Año de {label}", label=brief.label), 1))
            columns.append(dates)
    doubtful = [
        (brief.label, brief.doubtful & np.isfinite(brief.values)) for brief in evaluation.briefs
    ]
    rows: list[tuple[Cell, ...]] = [
        (
            evaluation.name(place),
            *(float(column[place]) for column in columns),
            "; ".join(str(label) for label, mask in doubtful if mask[place]),
        )
        for place in range(evaluation.places)
    ]
    last = text_head("", _("Cifras con avisos o desacuerdos"))
    return Flat("summary", [*heads, last], rows, len(rows))


def _estimates(evaluation: Evaluation) -> Flat:
    warned = str(_WITH_WARNINGS)
    own = [(str(e.label), str(e.trial.title), e) for e in evaluation.estimates]
    rows: Iterator[tuple[Cell, ...]] = (
        (
            evaluation.name(place),
            label,
            title,
            *(float(figures[place]) for figures in (e.values, e.dates, e.low, e.high)),
            warned * bool(e.trial.warned[place]),
        )
        for place in range(evaluation.places)
        for label, title, e in own
        if np.isfinite(e.values[place])
    )
    heads = [text_head("", label) for label in (AREA, _("Medida"), METHOD)]
    most = max(measure.decimals for measure in MEASURES.values())
    heads += [Head("", _("Valor"), most), Head("", DATE, 1)]
    heads += [Head("", _("Mínimo"), most), Head("", _("Máximo"), most), text_head("", _("Avisos"))]
    return Flat("estimates", heads, rows, len(own) * evaluation.places)


def _life_tables(evaluation: Evaluation) -> Flat | None:
    found = [
        (trial, run, table)
        for trial in evaluation.done
        if trial.method is MODEL_TABLE
        for run in (trial.country, trial.areas)
        if run
        for table in flat.results(run)
        if table.key == "life_table"
    ]
    if not found:
        return None

    def rows() -> Iterator[Sequence[Cell]]:
        places = {evaluation.name(place): place for place in range(1, evaluation.places)}
        for trial, run, table in found:
            width, sex = len(run.batch.by), str(SEXES[trial.sex])
            for row in table.rows:
                place = places[str(row[0])] if width else 0
                warned = str(_WITH_WARNINGS) * bool(trial.warned[place])
                yield evaluation.name(place), sex, *row[width:], warned

    _trial, run, table = found[0]
    heads = [text_head("", AREA), text_head("", _("Sexo")), *table.heads[len(run.batch.by) :]]
    length = sum(table.length for _trial, _run, table in found)
    return Flat("life_table", [*heads, text_head("", _("Avisos"))], rows(), length)
