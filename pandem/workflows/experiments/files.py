"""A country's tables as ordinary data files."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pandem.drive.data_files import data_text, title_of
from pandem.drive.names import is_name, parse_name
from pandem.drive.storing import Shelf, store
from pandem.language import Problem, Progress, Text, _, no_progress, plain
from pandem.language.text import wordings
from pandem.workflows.laboratory import Trial
from pandem.workflows.recipes import LONGEST_PREFIX, RECIPES

USUAL_NAME = "LAB"
_SEX_LETTERS = "", "F", "M"
_ENDINGS = {(r.variant.letter if r.variant else "") + sex for r in RECIPES for sex in _SEX_LETTERS}


def parse_prefix(typed: str) -> str:
    """A name that is still one with the letters of any variant and sex after it."""
    if len(typed.strip()) > LONGEST_PREFIX:
        message = _(
            "El nombre puede tener hasta {n} letras o dígitos: los archivos le agregan las de "
            "su variante y su sexo."
        )
        raise Problem("bad-name", message.fill(n=LONGEST_PREFIX))
    name = parse_name(typed)
    for ending in sorted(_ENDINGS):
        if not is_name(name + ending):
            message = _("Uno de los archivos se llamaría {name}, y Windows reserva ese nombre.")
            raise Problem("bad-name", message.fill(name=name + ending))
    return name


class Written(NamedTuple):
    """`shelf` has the files that were replaced; `stale` are those left of an earlier country."""

    folder: Path
    paths: Sequence[Path]
    shelf: Path | None
    stale: Sequence[Path]

    def said(self, place: object = None) -> list[Text]:
        count, place = len(self.paths), place or plain(self.folder)
        said = [_("Archivos de datos grabados en {place}: {n}.", place=place, n=count)]
        if self.shelf:
            shelf = plain(self.shelf.relative_to(self.folder))
            said.append(_("Los anteriores quedaron en {shelf}.", shelf=shelf))
        if self.stale:
            message = _(
                "Quedan archivos de un experimento anterior con ese nombre ({n}), como {file}: "
                "no los mezcle con estos."
            )
            said.append(message.fill(n=len(self.stale), file=plain(self.stale[0].name)))
        return said


def store_files(
    folder: Path, name: str, trials: Sequence[Trial], progress: Progress = no_progress
) -> Written:
    shelf, paths = Shelf(), []
    for done, trial in enumerate(trials):
        progress(_("Grabando los archivos"), done / len(trials))
        own = trial.prepared
        text = data_text(own.entry.id, own.data)
        paths.append(store(folder, own.name, own.entry.data_extensions, text, shelf).path)
    return Written(folder, paths, shelf.path, _stale(folder, name, paths) if paths else [])


def _stale(folder: Path, name: str, written: Sequence[Path]) -> list[Path]:
    names, ours = {name + ending for ending in _ENDINGS}, tuple(wordings(_("Laboratorio")))
    others = (p for p in sorted(folder.iterdir()) if p.stem.upper() in names and p not in written)
    return [path for path in others if (title_of(path) or "").startswith(ours)]
