"""Copies of contents alone, since a stick's FAT holds neither links nor permissions."""

import shutil
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path

_LITTER = ("__pycache__", ".*")


def matches(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(name.lower(), pattern) for pattern in patterns)


def copy_file(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def copy_folder(source: Path, target: Path, without: Iterable[str] = ()) -> None:
    """Leaves out the names that match those patterns, at any depth. The source may not exist."""
    # Listed beforehand, or a target inside the source would never end.
    files = list(_files(source, (*_LITTER, *without))) if source.is_dir() else []
    for file in files:
        copy_file(file, target / file.relative_to(source))


def _files(folder: Path, without: tuple[str, ...]) -> Iterator[Path]:
    for path in folder.iterdir():
        if matches(path.name, without):
            continue
        if path.is_dir():
            yield from _files(path, without)
        elif path.is_file():
            yield path
