"""Text files as people save them."""

import codecs
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from pandem.language import Problem, _
from pandem.system.os_errors import explained

LARGEST_MB = 100
_NOT_ASCII = bytes(range(0x80, 0x100))
_DOS_END_OF_FILE = "\x1a"
_UNREADABLE = _("No se puede leer")


def read_head(path: Path, size: int) -> tuple[bytes, bool]:
    """The file's first bytes, and whether it has more."""
    with explained(_UNREADABLE), path.open("rb") as file:
        head, is_cut = file.read(size), bool(file.read(1))
    # Half a character at the cut would make the whole look as if it were not UTF-8.
    return head.rstrip(_NOT_ASCII) if is_cut else head, is_cut


def read_bytes(path: Path, largest_mb: int = LARGEST_MB) -> bytes:
    """The whole file, unless it is too large."""
    largest = largest_mb * 1_000_000
    with explained(_UNREADABLE), path.open("rb") as file:
        if (size := path.stat().st_size) <= largest:
            pieces = [file.read(size)]
            # A pipe or a device has no size to go by.
            while size <= largest and (piece := file.read(1 << 20)):
                pieces.append(piece)
                size += len(piece)
            if size <= largest:
                return b"".join(pieces)
    raise Problem("too-large", _("Pesa más de {most} MB, y no se abre.", most=largest_mb))


def decode(content: bytes, code_page: str = "cp1252") -> str:
    """UTF-8, or UTF-16, or else that code page. Every line end becomes LF."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", "replace")
    elif order := _unmarked_utf_16(content[:200]):
        text = content.decode(order, "replace")
    else:
        content = content.removeprefix(codecs.BOM_UTF8)
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            text = content.decode(code_page, "replace")
    return _tidy(text)


def decode_in_pieces(content: bytes, size: int) -> Iterator[str]:
    """As `decode`, in runs of whole lines, so that a large file is never all in memory as text."""
    if b"\0" in content[:200]:
        content = decode(content).encode("utf-8", "replace")
    starts = [len(codecs.BOM_UTF8) * content.startswith(codecs.BOM_UTF8)]
    while starts[-1] < len(content):
        starts.append(content.find(b"\n", starts[-1] + size) + 1 or len(content))
    encoding = "utf-8"
    try:
        for start, end in pairwise(starts):
            content[start:end].decode(encoding)
    except UnicodeDecodeError:
        encoding = "cp1252"
    return (
        _tidy(content[start:end].decode(encoding, "replace")) for start, end in pairwise(starts)
    )


def _tidy(text: str) -> str:
    text = text.rstrip(_DOS_END_OF_FILE)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _unmarked_utf_16(head: bytes) -> str | None:
    """Latin text has a zero in every other byte."""
    for order, zeros, letters in ("le", head[1::2], head[::2]), ("be", head[::2], head[1::2]):
        if len(head) > 8 and zeros.count(0) > 0.9 * len(zeros) and 0 not in letters:
            return f"utf-16-{order}"
    return None
