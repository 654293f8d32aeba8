"""Lines of styled text, which is all that a screen is made of."""

from collections.abc import Sequence
from typing import NamedTuple

from prompt_toolkit.utils import get_cwidth

Line = tuple[tuple[str, str], ...]
BLANK: Line = ()

_PAPER = "bg:#0000af"
# NO_COLOR leaves only `reverse` and `bold`, so whatever must be found on the screen has one.
STYLES = {
    "text": f"{_PAPER} #d0d0d0",
    "frame": f"{_PAPER} #5fd7ff",
    "heading": f"{_PAPER} #ffffff bold",
    "key": f"{_PAPER} #ffff5f bold",
    "label": f"{_PAPER} #5fd7ff",
    "note": f"{_PAPER} #5fd7ff",
    "idle": f"{_PAPER} #8787af",
    "diagnosis": f"{_PAPER} #afffaf",
    "formula": f"{_PAPER} #ffffff bold",
    "trace0": f"{_PAPER} #ffff5f",
    "trace1": f"{_PAPER} #5fffff",
    "trace2": f"{_PAPER} #ffafff",
    "trace3": f"{_PAPER} #afffaf",
    "advice": "bg:#000000 #afffaf reverse",
    "cursor": "bg:#000000 #5fd7ff reverse",
    "field": "bg:#000000 #ffffff reverse",
    "offered": "bg:#000000 #ffff87 reverse",
    "warning": f"{_PAPER} #ffff5f bold",
    "error": "bg:#ffffff #af0000 reverse bold",
    "bar": "bg:#000000 #00afaf reverse",
    "bar-key": "bg:#000000 #ffffff bold",
}


class Panel(NamedTuple):
    """Some lines, and the row and column in them of the text cursor, if it shows."""

    lines: Sequence[Line]
    cursor: tuple[int, int] | None = None

    @property
    def width(self) -> int:
        return max(map(line_width, self.lines), default=0)


def line(text: object, style: str = "text") -> Line:
    return ((style, str(text)),)


def text_lines(text: object, style: str = "text") -> list[Line]:
    return [line(part, style) for part in str(text).split("\n")]


def text_width(text: str) -> int:
    return len(text) if text.isascii() else sum(map(get_cwidth, text))


def line_width(fragments: Line) -> int:
    return sum(text_width(text) for _style, text in fragments)


def crop(text: str, width: int) -> str:
    text = text[: max(width, 0)]
    while text and text_width(text) > width:
        text = text[:-1]
    return text


def shorten(text: str, width: int) -> str:
    """Keeps the end, which is what tells one path from another."""
    return text if len(text) <= width else "..." + text[len(text) - width + 3 :]


def fit(fragments: Line, width: int, style: str = "text") -> Line:
    """Cut or padded to exactly that width."""
    fitted = []
    for own_style, text in fragments:
        if (length := text_width(text)) > width:
            text = crop(text, width)
            length = text_width(text)
        fitted.append((own_style, text))
        width -= length
    return (*fitted, (style, " " * width))


def fit_marked(fragments: Line, width: int, style: str = "text") -> Line:
    """As `fit`, with a mark if more than spaces was cut."""
    if text_width("".join(text for _style, text in fragments).rstrip()) <= width:
        return fit(fragments, width, style)
    return fit(fragments, width - 1, style) + line("…", style)


def centred(text: object, width: int, style: str = "text") -> Line:
    return line(" " * ((width - len(str(text))) // 2)) + line(text, style)


def stack(panels: Sequence[Panel], *, indent: int = 0) -> Panel:
    lines: list[Line] = []
    cursor = None
    for panel in panels:
        if panel.cursor:
            cursor = panel.cursor[0] + len(lines), panel.cursor[1] + indent
        lines += [line(" " * indent) + each for each in panel.lines] if indent else panel.lines
    return Panel(lines, cursor)


def side_by_side(left: Panel, right: Panel, column: int) -> Panel:
    height = max(len(left.lines), len(right.lines))
    lefts, rights = ([*p.lines, *[BLANK] * (height - len(p.lines))] for p in (left, right))
    cursor = (right.cursor[0], right.cursor[1] + column) if right.cursor else left.cursor
    return Panel([fit(a, column) + b for a, b in zip(lefts, rights, strict=True)], cursor)
