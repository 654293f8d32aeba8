"""What casts doubt on an evaluation, worded once for the page, the workbook and the screen."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pandem.importer.remarks import some_of
from pandem.language import Label, _, quoted
from pandem.workflows.evaluation.evaluation import Evaluation
from pandem.workflows.evaluation.reading import Folder
from pandem.workflows.evaluation.reading.counted import Said, area_key, area_text
from pandem.workflows.evaluation.trial import Trial

MIGRATION = _(
    "En las áreas, los métodos que usan las defunciones, dos censos o una población estable toman "
    "la migración interna por mortalidad o por omisión. Úselos solo donde sea pequeña."
)


class Doubt(NamedTuple):
    """`about` are the methods, or the file, that it is of."""

    code: str
    about: Sequence[Label]
    message: Label

    def __str__(self) -> str:
        about = "; ".join(map(str, self.about))
        return f"{about}: {self.message}" if about else str(self.message)


def in_words(said: Said) -> Doubt:
    """One that is of several areas names the first."""
    message = said.message
    if said.by_area:
        area, count = quoted(area_text(next(iter(said.by_area)))), len(said.by_area)
        wording = _("{area}: {text}") if count == 1 else _("en {n} áreas, como {area}: {text}")
        message = wording.fill(n=count, area=area, text=message)
    if said.kind == "unread":
        message = _("No se usó. {cause}", cause=message)
    return Doubt(said.code, [said.table] if said.table else [], message)


def of_the_files(folder: Folder) -> list[Doubt]:
    """Whatever was not read, and then the warnings."""
    own = [s for kind in ("unread", "warning") for s in folder.said if s.kind == kind]
    return [in_words(said) for said in own if said.code != "left-out"]


def of_an_areas_files(evaluation: Evaluation) -> dict[int, list[Doubt]]:
    places = {area_key(name): n for n, name in enumerate(evaluation.folder.areas, 1)}
    found: dict[int, list[Doubt]] = {}
    for said in evaluation.folder.said:
        for name, text in said.by_area.items() if said.kind == "warning" else ():
            doubt = Doubt(said.code, [said.table], text)
            found.setdefault(places.get(area_key(name), 0), []).append(doubt)
    return found


def _joined(doubts: Iterator[tuple[str, Trial, object]]) -> list[Doubt]:
    """Methods that say the very same thing say it once."""
    alike: dict[tuple[str, str], list[Label]] = {}
    for code, trial, message in doubts:
        alike.setdefault((code, str(message)), []).append(trial.title)
    return [Doubt(code, titles, message) for (code, message), titles in alike.items()]


def of_the_methods(evaluation: Evaluation, place: int) -> list[Doubt]:
    return _joined((n.code, trial, n) for trial in evaluation.done for n in trial.warnings(place))


def refusals(evaluation: Evaluation, place: int) -> list[Doubt]:
    found = ((trial, trial.refusal(place)) for trial in evaluation.done)
    return _joined((notice.code, trial, notice) for trial, notice in found if notice)


def not_run(evaluation: Evaluation) -> list[Doubt]:
    def lacks() -> Iterator[tuple[str, Trial, object]]:
        for trial in evaluation.trials:
            if trial.lack:
                message = _("Solo por áreas. {cause}") if trial.areas else _("{cause}")
                yield trial.lack.code, trial, message.fill(cause=trial.lack.message)
            elif trial.areas_lack:
                message = _("Solo para el país. {cause}", cause=trial.areas_lack.message)
                yield trial.areas_lack.code, trial, message

    return _joined(lacks())


def disagreeing_areas(evaluation: Evaluation) -> Iterator[Label]:
    for about, places in evaluation.disagreeing():
        names = some_of([quoted(evaluation.name(place)) for place in places.tolist()])
        message = _("{about}: los métodos discrepan en {n} de {total} áreas: {areas}.")
        yield message.fill(about=about, n=len(places), total=evaluation.places - 1, areas=names)
