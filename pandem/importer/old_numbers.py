"""The numbers in a file of unknown layout, as BASIC and its listings wrote them."""

import re
import textwrap
from typing import NamedTuple

from pandem.forms.options import LARGEST
from pandem.language import plain
from pandem.system.reading import decode

_WIDEST_LISTING = 140
_WRAPPED = 76
# Labels of age come first, so that their digits are not taken for figures.
_TOKEN = re.compile(
    r"(?i)(?<![\w.])\d{1,3}(- ?| - +| a +)\d{1,3}(?![\w.])|\d{1,3} ?(\+(?!\d)|y m.s|y \+)"
    r"|[a-z_]\w*(\([\w,+ -]{0,9}\))?"
    r"|(?P<number>((?<![\w)-])-)?(\d+\.?\d*|\.\d+)([ed][-+]\d{1,2})?)"
)


class Found(NamedTuple):
    line: int
    start: int
    end: int
    value: float


class OldText(NamedTuple):
    lines: list[str]
    numbers: list[Found]


def find_numbers(content: bytes) -> OldText:
    """Control bytes part the numbers, as line ends do."""
    text = re.sub(r"[\x00-\x08\x0b-\x1f\x7f]+", "\n", decode(content, "cp437")).expandtabs()
    lines = [
        plain(piece)
        for line in text.split("\n")
        if line.strip()
        for piece in ([line.rstrip()] if len(line) <= _WIDEST_LISTING else _wrapped(line))
    ]
    numbers = [
        Found(row, *match.span(), value)
        for row, line in enumerate(lines)
        for match in _TOKEN.finditer(line)
        if match["number"] and abs(value := float(match[0].lower().replace("d", "e"))) < LARGEST
    ]
    return OldText(lines, numbers)


def _wrapped(line: str) -> list[str]:
    spaced = line.replace(",", ", ")
    return textwrap.wrap(spaced, _WRAPPED, break_long_words=False, break_on_hyphens=False)
