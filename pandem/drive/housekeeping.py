"""What DIR, COPY and ERASE did, except that an erased file can be had back."""

import errno
import os
from contextlib import suppress
from pathlib import Path

from pandem.drive.storing import KEPT_FOLDER, Stored, new_shelf, store_as
from pandem.language import _, plain
from pandem.system.os_errors import explained
from pandem.system.reading import read_bytes
from pandem.system.writing import replace

_LARGEST_COPY_MB = 1000


def files_in(folder: Path) -> list[Path]:
    with explained(_("No se puede leer la unidad B")):
        files = [
            path for path in folder.iterdir() if path.is_file() and not path.name.startswith(".")
        ]
    return sorted(files, key=lambda path: path.name.upper())


def kept_files(folder: Path) -> list[Path]:
    """The replaced and the erased, the latest first."""

    def moment(path: Path) -> tuple[str, int]:
        day, _sep, rest = path.parent.name.partition("_")
        clock, _sep, turn = rest.partition("_")
        return day + clock, int(turn) if turn.isdecimal() else 0

    with explained(_("No se puede leer la unidad B")):
        files = [path for path in (folder / KEPT_FOLDER).glob("*/[!.]*") if path.is_file()]
    return sorted(files, key=moment, reverse=True)


def copy(path: Path, target: Path) -> Stored:
    return store_as(target, read_bytes(path, _LARGEST_COPY_MB))


def move(path: Path, target: Path) -> Stored:
    """The new file is whole before the old one goes."""
    with explained(_("No se pudo mover {file}", file=plain(path.name))):
        if path.parent == target.parent and path.name.upper() == target.name.upper():
            raise FileExistsError(errno.EINVAL, str(_("ya tiene ese nombre")))
        times = path.stat()
        stored = copy(path, target)
        with suppress(OSError):
            os.utime(stored.path, ns=(times.st_atime_ns, times.st_mtime_ns))
        path.unlink()
    with suppress(OSError):
        if path.parent.parent.name == KEPT_FOLDER:
            path.parent.rmdir()
    return stored


def erase(path: Path) -> Path:
    """Gives where it is kept."""
    with explained(_("No se pudo borrar {file}", file=plain(path.name))):
        kept = new_shelf(path.parent) / path.name
        replace(path, kept)
    return kept
