"""What surrounds every screen: the frame, its header, a message and the line of keys."""

import textwrap
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pandem.language import Label, _, plain
from pandem.tui.lines import BLANK, Line, Panel, crop, fit, fit_marked, line, line_width

FULL_SIZE = (80, 24)
Hint = tuple[Label, Label]
Draw = Callable[[int, int], Panel]


class Message(NamedTuple):
    text: object
    style: str


class Frame(NamedTuple):
    """`body` draws the inside for a width and a height; `hints` are keys and what they do."""

    place: Sequence[Label]
    file: str
    body: Draw
    message: Message | None
    hints: Callable[[], Sequence[Hint]]
    foot: Label

    def draw(self, columns: int, rows: int) -> Panel:
        width, height = max(columns - 3, 20), max(rows - 3, 4)
        message = self._message(width)[: height // 2]
        height -= len(message)
        body = self.body(width, height)
        inside = [*body.lines[:height], *[BLANK] * (height - len(body.lines)), *message]
        too_small = columns < FULL_SIZE[0] - 1 or rows < FULL_SIZE[1]  # Windows keeps one column
        left, right = line("║ ", "frame"), line("║", "frame")
        lines = [
            self._header(width),
            *(left + fit_marked(each, width) + right for each in inside),
            self._foot(width, too_small),
            self._keys(width + 3),
        ]
        cursor = body.cursor and (body.cursor[0] + 1, body.cursor[1] + 2)
        return Panel(lines, cursor)

    def _message(self, width: int) -> list[Line]:
        if self.message is None:
            return []
        lines = textwrap.wrap(plain(self.message.text), width - 3, break_on_hyphens=False)
        return [line(f" {text} ", self.message.style) for text in lines]

    def _header(self, width: int) -> Line:
        file = f" {self.file} " if self.file else ""
        room = width - len(file) - 4
        place = ["PANDEM", *map(str, self.place)]
        while len(place) > 2 and len(" > ".join(place)) > room:
            del place[1]
        return _rule("╔", f" {crop(' > '.join(place), room)} ", file, "╗", width, "heading")

    def _foot(self, width: int, too_small: bool) -> Line:
        text = _("Amplíe la ventana a 80x24") if too_small else self.foot
        return _rule("╚", "", crop(f" {text} ", width - 1) if text else "", "╝", width, "label")

    def _keys(self, width: int) -> Line:
        keys: Line = ()
        for key, action in self.hints():
            hint = line(f" {key} ", "bar-key") + line(f" {action} ", "bar")
            if line_width(keys + hint) <= width:
                keys += hint
        return fit(keys, width, "bar")


def _rule(corner: str, left: str, right: str, other_corner: str, width: int, style: str) -> Line:
    between = "═" * (width - 1 - len(left) - len(right))
    return (
        ("frame", corner + "═"),
        (style, left),
        ("frame", between),
        (style, right),
        ("frame", "═" + other_corner),
    )
