"""File names as DOS had them, found in any case."""

import re
from collections.abc import Sequence
from pathlib import Path

from pandem.language import Problem, _, quoted

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]{0,7}")
# Refused on every system, since a drive B travels between them.
_WINDOWS_DEVICES = re.compile(r"CON|PRN|AUX|NUL|(COM|LPT)[0-9]")


def is_name(stem: str) -> bool:
    return bool(_NAME.fullmatch(stem)) and not _WINDOWS_DEVICES.fullmatch(stem.upper())


def parse_name(typed: str) -> str:
    if not _NAME.fullmatch(typed.strip()):
        message = _("Un nombre tiene de 1 a 8 letras o dígitos, sin tildes, y empieza con letra.")
        raise Problem("bad-name", message)
    name = typed.strip().upper()
    if _WINDOWS_DEVICES.fullmatch(name):
        raise Problem("bad-name", _("Windows reserva el nombre {name}.", name=quoted(name)))
    return name


def files_by_name(folder: Path, extensions: Sequence[str]) -> dict[str, Path]:
    """Of several files with one name, that of the first extension, and then that in capitals."""
    try:
        paths = sorted(path for path in folder.iterdir() if _NAME.fullmatch(path.stem))
    except OSError:
        return {}
    found: dict[str, Path] = {}
    for extension in extensions:
        for path in paths:
            if path.suffix.upper() == f".{extension}":
                found.setdefault(path.stem.upper(), path)
    return dict(sorted(found.items()))
