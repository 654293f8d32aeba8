"""Writes that leave a file either as it was or whole."""

import marshal
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path

Pieces = Iterable[str | bytes]
_MOST_HELD = 16_000_000


def encode(text: str | bytes) -> bytes:
    return text if isinstance(text, bytes) else text.replace("\n", os.linesep).encode("utf-8")


def _encoded(content: str | bytes | Pieces) -> Iterator[bytes]:
    return map(encode, [content] if isinstance(content, str | bytes) else content)


def set_aside(pieces: Pieces) -> Pieces:
    """Makes them all now, to be read once. If they are many, they wait in a temporary file."""
    held: list[str | bytes] = []
    size, rest = 0, iter(pieces)
    for piece in rest:
        if size > _MOST_HELD:
            reader = _through_a_file(chain(held, [piece], rest))
            next(reader)
            return reader
        held.append(piece)
        size += len(piece)
    return held


def _through_a_file(pieces: Pieces) -> Iterator[str | bytes]:
    """Gives an empty piece once all are on disk, and then each of them."""
    from tempfile import TemporaryFile

    with TemporaryFile() as file:
        for piece in pieces:
            marshal.dump(piece, file)
        end = file.tell()
        file.seek(0)
        yield ""
        while file.tell() < end:
            yield marshal.load(file)


@contextmanager
def staged(path: Path, content: str | bytes | Pieces) -> Iterator[Path]:
    """A file beside `path` with all the content on disk, ready to be renamed to it."""
    temporary = path.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.writelines(_encoded(content))
            file.flush()
            os.fsync(file.fileno())
        yield temporary
    finally:
        with suppress(OSError):
            temporary.unlink()


def replace(source: Path, target: Path) -> None:
    """Windows refuses while any program has either file open, as an antivirus does for a moment."""
    for _attempt in range(20 if sys.platform == "win32" else 0):
        try:
            source.replace(target)
        except PermissionError:
            time.sleep(0.05)
        else:
            return
    source.replace(target)


def write_atomically(path: Path, content: str | bytes | Pieces) -> None:
    if path.exists() and not path.is_file():  # renaming over a device would destroy it
        with path.open("wb") as device:
            device.writelines(_encoded(content))
        return
    target = path.resolve()
    with staged(target, content) as temporary:
        replace(temporary, target)
