"""Text files as people save them."""

import codecs
from pathlib import Path

from pandem.language import Problem, _
from pandem.system.os_errors import explained

LARGEST_MB = 100
_LARGEST = LARGEST_MB * 1_000_000
_NOT_ASCII = bytes(range(0x80, 0x100))
_DOS_END_OF_FILE = "\x1a"
_UNREADABLE = _("No se puede leer")


def read_head(path: Path, size: int) -> tuple[bytes, bool]:
    """The file's first bytes, and whether it has more."""
    with explained(_UNREADABLE), path.open("rb") as file:
        head, is_cut = file.read(size), bool(file.read(1))
    # Half a character at the cut would make the whole look as if it were not UTF-8.
    return head.rstrip(_NOT_ASCII) if is_cut else head, is_cut


def read_bytes(path: Path) -> bytes:
    """The whole file, unless it is too large."""
    with explained(_UNREADABLE), path.open("rb") as file:
        if path.stat().st_size <= _LARGEST:
            content = bytearray()
            # A pipe or a device has no size to go by.
            while len(content) <= _LARGEST and (chunk := file.read(1 << 20)):
                content += chunk
            if len(content) <= _LARGEST:
                return bytes(content)
    raise Problem("too-large", _("Pesa más de {most} MB, y no se abre.", most=LARGEST_MB))


def decode(content: bytes, code_page: str = "cp1252") -> str:
    """UTF-8, or UTF-16 with its mark, or else that code page. Every line end becomes LF."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", "replace")
    else:
        content = content.removeprefix(codecs.BOM_UTF8)
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            text = content.decode(code_page, "replace")
    return text.rstrip(_DOS_END_OF_FILE).replace("\r\n", "\n").replace("\r", "\n")
