"""Text files as people save them."""

import codecs
from pathlib import Path

from pandem.language import Problem, _
from pandem.system.os_errors import explained

LARGEST_MB = 100
_LARGEST = LARGEST_MB * 1_000_000
_NOT_ASCII = bytes(range(0x80, 0x100))
_DOS_END_OF_FILE = "\x1a"


def read_bytes(path: Path, *, first: int | None = None) -> bytes:
    """The whole file, unless it is too large; or just its `first` bytes."""
    with explained(_("No se puede leer")), path.open("rb") as file:
        if first is not None:
            head = file.read(first)
            # Half a character at the cut would make the whole look as if it were not UTF-8.
            return head.rstrip(_NOT_ASCII) if file.read(1) else head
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
