"""Puts a kit in its folder whole or not at all, and never touches what its users keep there."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pandem.language import Problem, _, quoted
from pandem.system.writing import replace
from pandem.workflows.kit import layout

# Inside the folder, so that it is on the same disk and the last step is only renaming.
_WORKSHOP = ".pandem-kit"
_RENEWED = (layout.PROGRAM, layout.NOTE, layout.LAUNCHER)
_FILE_MANAGERS_OWN = {".DS_Store", "desktop.ini", "Thumbs.db"}


def check_destination(folder: Path) -> None:
    """It must be new, empty, a kit, or what a build left when the power failed."""
    if not folder.exists() or (folder / layout.MARK).is_file() or (folder / _WORKSHOP).is_dir():
        return
    if not folder.is_dir():
        message = _("{folder} es un archivo, y el kit necesita una carpeta.")
    elif any(path.name not in _FILE_MANAGERS_OWN for path in folder.iterdir()):
        message = _(
            "{folder} ya tiene archivos y no es un kit, así que no se toca. Indique una carpeta "
            "nueva, como {example}.",
            example=quoted(folder / "PANDEM", 200),
        )
    else:
        return
    raise Problem("not-a-kit", message.fill(folder=quoted(folder, 200)))


@contextmanager
def staged_kit(folder: Path) -> Iterator[Path]:
    """An empty folder to build in, whose contents go to `folder` if nothing fails."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    workshop = folder / _WORKSHOP
    new, old = workshop / "new", workshop / "old"
    try:
        shutil.rmtree(workshop, ignore_errors=True)
        new.mkdir(parents=True)
        old.mkdir()
        yield new
        _exchange(folder, new, old)
    finally:
        shutil.rmtree(workshop, ignore_errors=True)
        for path in made:
            with suppress(OSError):  # it is empty only after a failure
                path.rmdir()


def _exchange(folder: Path, new: Path, old: Path) -> None:
    # The settings' folder also has drafts, so of an existing one only that file is replaced.
    lacking = [name for name in layout.SETTINGS_FILE.parents if not (folder / name).exists()]
    renewed = [lacking[-1] if lacking else layout.SETTINGS_FILE, *_RENEWED]
    arriving = renewed if (folder / layout.DRIVE).exists() else [layout.DRIVE, *renewed]
    moves = [(folder / name, old / name.name) for name in renewed if (folder / name).exists()]
    moves += [(new / name, folder / name) for name in arriving]
    try:
        for source, target in moves:
            replace(source, target)
    except BaseException:
        for source, target in reversed(moves):
            if target.exists() and not source.exists():
                replace(target, source)
        raise
