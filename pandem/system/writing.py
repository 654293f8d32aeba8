"""Writes that leave a file either as it was or whole."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def encode(text: str | bytes) -> bytes:
    return text if isinstance(text, bytes) else text.replace("\n", os.linesep).encode("utf-8")


@contextmanager
def staged(path: Path, content: bytes) -> Iterator[Path]:
    """A file beside `path` with all the content on disk, ready to be renamed to it."""
    temporary = path.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(content)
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


def write_atomically(path: Path, text: str | bytes) -> None:
    if path.exists() and not path.is_file():  # renaming over a device would destroy it
        path.write_bytes(encode(text))
        return
    target = path.resolve()
    with staged(target, encode(text)) as temporary:
        replace(temporary, target)
