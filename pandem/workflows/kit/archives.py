"""Zip and tar archives, unpacked without a byte outside their folder."""

import lzma
import shutil
import tarfile
import zipfile
import zlib
from collections.abc import Generator, Iterator
from contextlib import closing
from pathlib import Path
from typing import IO

from pandem.language import Problem, _, quoted

# zipfile tells of a password, or of a method that it lacks, with a RuntimeError.
_DAMAGE = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError, RuntimeError)


def unpack(archive: Path, folder: Path) -> None:
    """Only ordinary files: a link could lead a later one out of the folder."""
    try:
        with closing(_members(archive)) as members:
            for name, content in members:
                target = folder.joinpath(*_steps(name, archive))
                target.parent.mkdir(parents=True, exist_ok=True)
                with target.open("wb") as file:
                    shutil.copyfileobj(content, file)
    except _DAMAGE:
        message = _(
            "{archive} está dañado o incompleto, o no es un archivo .zip, .nupkg, .tar.gz, "
            ".tar.bz2 ni .tar.xz.",
            archive=quoted(archive.name, 200),
        )
        raise Problem("bad-archive", message) from None


def _members(archive: Path) -> Generator[tuple[str, IO[bytes]], None, None]:
    with archive.open("rb") as file:
        # Not zipfile.is_zipfile, which takes a plain tar that ends in a zip for that zip.
        is_zip = file.read(4) == b"PK\x03\x04"
    yield from _zip_members(archive) if is_zip else _tar_members(archive)


def _zip_members(archive: Path) -> Iterator[tuple[str, IO[bytes]]]:
    with zipfile.ZipFile(archive) as opened:
        for member in opened.infolist():
            if not member.filename.endswith(("/", "\\")):
                with opened.open(member) as content:
                    yield member.filename, content


def _tar_members(archive: Path) -> Iterator[tuple[str, IO[bytes]]]:
    with tarfile.open(archive) as opened:
        for member in opened:
            if member.isfile() and (content := opened.extractfile(member)):
                yield member.name, content


def _steps(name: str, archive: Path) -> list[str]:
    """By Windows' rules on every system: a backslash parts, and trailing blanks do not count."""
    steps = [step for step in name.replace("\\", "/").split("/") if step not in ("", ".")]
    if name.startswith(("/", "\\")) or any(":" in step or not step.strip(". ") for step in steps):
        message = _(
            "{archive} no se usa, porque {name} quedaría fuera de su carpeta.",
            archive=quoted(archive.name, 200),
            name=quoted(name, 80),
        )
        raise Problem("unsafe-archive", message)
    return steps
