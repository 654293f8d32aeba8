"""The report: first the doubts, then a summary, each subject, each area, and what was read."""

from collections.abc import Iterable, Iterator, Sequence

from pandem.language import Label, Progress, _, as_typed, no_progress, plain
from pandem.report.contents import Printed, Role, options_line
from pandem.report.dossier import Chapter, Fold, Linked, Listing, page
from pandem.report.dossier import Part as Piece
from pandem.report.flat import Flat, text_head
from pandem.report.summary import summaries
from pandem.workflows.evaluation.estimates import MEASURES
from pandem.workflows.evaluation.evaluation import Evaluation
from pandem.workflows.evaluation.methods import PARTS, Part
from pandem.workflows.evaluation.trial import Trial
from pandem.workflows.evaluation.writing import doubts, tables

# Beyond these a browser labours, and the workbook has the rest.
MOST_AREAS_LISTED, MOST_AREAS_BY_METHOD, MOST_AREAS_TOLD = 12, 60, 600
_MOST_SHOWN = 12
_SUMMARIES: list[list[Part]] = [
    ["ages", "fertility"],
    ["children", "adults", "deaths", "life-table"],
]
_MARK = _(
    "Un * marca la cifra cuyo método tiene avisos o, en el resumen, la que otro método contradice."
)


def write(evaluation: Evaluation, progress: Progress = no_progress) -> str:
    folder = evaluation.folder
    chapters = [
        Chapter("warnings", _("Avisos y desacuerdos"), _warnings(evaluation)),
        Chapter("summary", _("Resumen"), _summary(evaluation)),
        *(Chapter(part, title, _subject(evaluation, part)) for part, title in PARTS.items()),
        *[Chapter("areas", _("Cada área"), _areas(evaluation, progress))] * bool(folder.areas),
        Chapter("sources", _("Qué se leyó"), _sources(evaluation)),
    ]
    lead = _("Carpeta: {folder}. Censos: {dates}.", folder=folder.name)
    lead = lead.fill(dates=", ".join(map(as_typed, folder.dates)))
    how = _("Cada listado se abre con un clic, y al imprimir salen solo los abiertos.")
    return page(_("Evaluación del censo"), [_text(lead), _text(how, "note")], chapters)


def _text(text: object, role: Role = "text") -> Printed:
    return Printed(plain(text), role)


def _under(heading: Label, texts: Sequence[object], role: Role = "warning") -> Iterator[Piece]:
    if texts:
        yield _text(heading, "heading")
        yield from (_text(text, role) for text in texts[:_MOST_SHOWN])
    if rest := [_text(text, role) for text in texts[_MOST_SHOWN:]]:
        yield Fold(_("Y {n} más", n=len(rest)), rest)


def _by_method(heading: Label, own: Sequence[doubts.Doubt], head: Label) -> Iterator[Piece]:
    if own:
        rows = [("; ".join(map(str, doubt.about)), str(doubt.message)) for doubt in own]
        yield _text(heading, "heading")
        yield Linked(Flat("", [text_head("", tables.METHOD), text_head("", head)], rows))


def _warnings(evaluation: Evaluation) -> Iterator[Piece]:
    yield from _under(_("De los archivos"), doubts.of_the_files(evaluation.folder))
    yield from _under(_("Dónde discrepan los métodos, en el país"), evaluation.disagreements(0))
    agreements = [f"• {notice}" for notice in evaluation.agreements(0)]
    yield from _under(_("Dónde no discrepan, o no hay con qué comparar"), agreements, "text")
    if agreements:
        message = _("Dos métodos que usan los mismos datos pueden coincidir y errar los dos.")
        yield _text(message, "note")
    if evaluation.folder.areas:
        own = [doubts.MIGRATION, *doubts.disagreeing_areas(evaluation)]
        yield from _under(_("En las áreas"), own)
    yield from _doubts_of_the_methods(evaluation, 0)
    yield from _by_method(
        _("Métodos que no se aplicaron"), doubts.not_run(evaluation), _("Por qué")
    )


def _doubts_of_the_methods(evaluation: Evaluation, place: int) -> Iterator[Piece]:
    own = doubts.of_the_methods(evaluation, place)
    yield from _by_method(_("Avisos de los métodos"), own, _("Aviso"))
    own = doubts.refusals(evaluation, place)
    yield from _by_method(_("Métodos sin resultado"), own, _("Por qué"))


def _summary(evaluation: Evaluation) -> Iterator[Piece]:
    told = evaluation.places - 1 <= MOST_AREAS_TOLD
    anchors = [f"area-{place}" * bool(place and told) for place in range(evaluation.places)]
    yield _text(_MARK, "note")
    for parts in _SUMMARIES:
        if len((table := tables.summary(evaluation, parts)).heads) > 1:
            yield Linked(table, anchors)
    if evaluation.folder.areas:
        yield _text(doubts.MIGRATION, "note")
    yield _text(_("De qué método es cada columna"), "heading")
    yield from (_text(origin, "note") for origin in tables.origins(evaluation.briefs))


def _subject(evaluation: Evaluation, part: Part) -> Iterator[Piece]:
    trials = [(n, t) for n, t in enumerate(evaluation.trials) if t.ran and t.method.part == part]
    own = [e for e in evaluation.estimates if MEASURES[e.measure].part == part]
    table = tables.estimates(own, 0)
    if not (trials or table.rows):
        yield _text(_("Los datos no permiten ningún método. Los avisos dicen qué falta."))
    if table.rows:
        yield from (Linked(table), _text(_MARK, "note"))
    yield from tables.plots(evaluation, part)
    if trials:
        yield _text(_("Listados"), "heading")
    for number, trial in trials:
        parts = _method(evaluation, trial, number)
        yield Fold(trial.title, parts, flag=_flag(trial, 0), is_open=part == "life-table")


def _flag(trial: Trial, place: int) -> Label:
    if trial.refusal(place):
        return _("sin resultado")
    return _("avisos: {n}", n=len(trial.warnings(place))) if trial.warned[place] else ""


def _listing(trial: Trial, number: int, place: int) -> Iterator[Piece]:
    if refusal := trial.refusal(place):
        yield _text(_("Sin resultado. {cause}", cause=refusal), "warning")
    elif found := trial.at(place):
        yield Listing(*found, f"m{number}-{place}")


def _method(evaluation: Evaluation, trial: Trial, number: int) -> Iterator[Piece]:
    yield from _listing(trial, number, 0)
    if trial.lack:
        yield _text(_("Solo por áreas. {cause}", cause=trial.lack.message), "warning")
    if trial.areas and len(trial.areas) <= MOST_AREAS_BY_METHOD:
        table, legend = summaries([trial.areas])[0].marked()
        anchors = [f"area-{place}" for place in range(1, evaluation.places)]
        parts: list[Piece] = [Linked(table, anchors), *(_text(text, "warning") for text in legend)]
        yield Fold(_("Resumen por área"), parts)


def _areas(evaluation: Evaluation, progress: Progress) -> Iterator[Piece]:
    areas = evaluation.places - 1
    if areas > MOST_AREAS_LISTED:
        message = _("Con más de {n} áreas, sus listados no van aquí; el libro tiene sus cifras.")
        yield _text(
            message.fill(n=MOST_AREAS_LISTED if areas <= MOST_AREAS_TOLD else MOST_AREAS_TOLD),
            "note",
        )
    of_files = doubts.of_an_areas_files(evaluation)
    for place in range(1, evaluation.places) if areas <= MOST_AREAS_TOLD else ():
        progress(_("Escribiendo las áreas"), (place - 1) / areas)
        disagreements = evaluation.disagreements(place)
        parts: list[Piece] = [
            *_under(_("De los archivos"), of_files.get(place, [])),
            *_under(_("Dónde discrepan los métodos"), disagreements),
            _text(_("Estimaciones"), "heading"),
            Linked(tables.estimates(evaluation.estimates, place)),
            *_doubts_of_the_methods(evaluation, place),
            *(_listings(evaluation, place) if areas <= MOST_AREAS_LISTED else ()),
        ]
        flag = _("desacuerdos: {n}", n=len(disagreements)) if disagreements else ""
        yield Fold(evaluation.name(place), parts, f"area-{place}", flag)


def _listings(evaluation: Evaluation, place: int) -> Iterable[Piece]:
    yield _text(_("Listados"), "heading")
    for number, trial in enumerate(evaluation.trials):
        if trial.areas and not trial.refusal(place):
            yield Fold(trial.title, _listing(trial, number, place), flag=_flag(trial, place))


def _sources(evaluation: Evaluation) -> Iterator[Piece]:
    folder = evaluation.folder
    yield Linked(tables.sources(folder))
    if folder.areas:
        message = _("Donde una tabla no trae al país, el país es la suma de sus áreas.")
        yield _text(message, "note")
    unread = [doubts.in_words(said) for said in folder.said if said.kind == "unread"]
    yield from _under(_("Lo que no se usó"), unread, "text")
    notes = [doubts.in_words(said) for said in folder.said if said.kind == "note"]
    yield from _under(_("Notas"), notes, "note")
    titles = [f"{table}: {title}" for table, title in folder.titles.items() if title]
    yield from _under(_("Títulos de los archivos"), titles, "note")
    yield from options_line(folder.settings)
