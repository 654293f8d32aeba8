"""Writing on drive B, so that no earlier file is ever lost."""

import errno
import itertools
import os
import shutil
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from pandem.drive.names import files_by_name
from pandem.language import _, plain
from pandem.system.os_errors import explained
from pandem.system.writing import encode, replace, staged, write_atomically

KEPT_FOLDER = "anteriores"
_PATIENCE_SECONDS = 10


class Stored(NamedTuple):
    """`kept` is where the file that this one replaced is now."""

    path: Path
    kept: Path | None = None


class Shelf:
    """One folder for all that several writes replace, made when the first needs it."""

    path: Path | None = None


def store(
    folder: Path,
    name: str,
    extensions: Sequence[str],
    text: str | bytes,
    shelf: Shelf | None = None,
) -> Stored:
    """Writes with the first extension, in place of the file of that name with any of them."""
    path = folder / f"{name}.{extensions[0]}"
    return _store(path, encode(text), lambda: files_by_name(folder, extensions).get(name), shelf)


def store_as(path: Path, content: bytes) -> Stored:
    """Under any name, in place of the file that has it in any case."""

    def namesake() -> Path | None:
        same = [other for other in path.parent.iterdir() if other.name.upper() == path.name.upper()]
        return min(same, key=lambda other: other.name != path.name, default=None)

    return _store(path, content, namesake)


def _store(
    path: Path, content: bytes, namesake: Callable[[], Path | None], shelf: Shelf | None = None
) -> Stored:
    with explained(_("No se pudo grabar {file}", file=plain(path.name))):
        path.parent.mkdir(parents=True, exist_ok=True)
        if _holds(path, content):
            return Stored(path)
        with staged(path, content) as temporary:
            if namesake() is None and _link(temporary, path):
                return Stored(path)
            return Stored(path, _replace(path, namesake, temporary, shelf or Shelf()))


def keep_text(folder: Path, file_name: str, text: str) -> Path:
    """Puts some text among the replaced files, as if it had been one."""
    with explained(_("No se pudo grabar {file}", file=file_name)):
        path = new_shelf(folder) / file_name
        write_atomically(path, text)
    return path


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:  # absent or, on Windows, being replaced by another copy
        return False


def _link(source: Path, target: Path) -> bool:
    """Unlike a rename, fails if the name is taken; and also on disks without links (FAT)."""
    try:
        os.link(source, target)
    except OSError:
        return False
    return True


def _replace(
    path: Path, namesake: Callable[[], Path | None], temporary: Path, shelf: Shelf
) -> Path | None:
    # Without the lock, two copies could both keep the old file, and one's new file be lost.
    (path.parent / KEPT_FOLDER).mkdir(exist_ok=True)
    try:
        with FileLock(path.parent / KEPT_FOLDER / ".lock", timeout=_PATIENCE_SECONDS):
            old = namesake()
            kept = _keep(old, shelf) if old else None
            if old and old.name != path.name:
                # In two moves, since a disk that ignores case may ignore a change of case too.
                replace(old, between := temporary.with_suffix(".old"))
                replace(between, path)
            replace(temporary, path)
    except Timeout:
        raise PermissionError(errno.EACCES, "locked") from None
    return kept


def _keep(path: Path, shelf: Shelf) -> Path:
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "a folder")
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "read-only")
    if shelf.path is None or (shelf.path / path.name).exists():
        shelf.path = new_shelf(path.parent)
    kept = shelf.path / path.name
    try:
        if not _link(path.resolve(), kept):
            shutil.copyfile(path, kept)
    except OSError:
        with suppress(OSError):
            kept.unlink(missing_ok=True)
            kept.parent.rmdir()  # unless it holds others
        raise
    return kept


def new_shelf(folder: Path) -> Path:
    """A folder named for this moment, so that what it keeps can keep its own name."""
    moment = time.strftime("%Y-%m-%d_%H%M%S")
    (folder / KEPT_FOLDER).mkdir(exist_ok=True)
    for suffix in itertools.chain([""], (f"_{n}" for n in itertools.count(2))):
        shelf = folder / KEPT_FOLDER / (moment + suffix)
        try:
            shelf.mkdir()
        except FileExistsError:
            continue
        break
    return shelf
