"""A file's text with its numbers lit, on which the user marks the first and the last of a run."""

from itertools import groupby

from pandem.importer.old_numbers import Found, OldText
from pandem.language import _
from pandem.tui.frame import Hint
from pandem.tui.lines import Line, Panel, line
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, Back, Screens


class AnotherFile(Exception):
    pass


class NumberMarker:
    def __init__(self, text: OldText, name: str) -> None:
        self._lines, self._numbers = text
        self._name = name
        places = range(len(self._numbers))
        self._by_line = {
            n: list(own) for n, own in groupby(places, lambda n: self._numbers[n].line)
        }
        self._at = self._top = 0
        self._first: int | None = None

    async def ask(self, screens: Screens) -> None:
        while True:
            does = _("marcar la primera") if self._first is None else _("marcar la última")
            hints: list[Hint] = [
                ("←↑↓→", _("mover")),
                (ENTER, does),
                ("F6", _("otro archivo")),
                BACK,
            ]
            with screens.about("old-figures"):
                key = await screens.key(self._draw, hints, (self, self._first))
            if key.name in ("enter", " "):
                screens.witness.answered(does)
                if self._first is not None:
                    return
                self._first = self._at
            elif key.name == "escape":
                if self._first is None:
                    raise Back
                self._first = None
            elif key.name == "f6":
                raise AnotherFile
            elif not self._move(key.name):
                screens.ignore(key)

    def run(self) -> list[float]:
        return [self._numbers[n].value for n in self._marked()]

    def block(self) -> list[list[float]]:
        """The columns under and between the two marks, if every line has as many figures there."""
        marked = self._marked()
        ends = self._numbers[marked[0]], self._numbers[marked[-1]]
        left, right = min(end.start for end in ends), max(end.end for end in ends)
        lines = (own for n, own in self._by_line.items() if ends[0].line <= n <= ends[1].line)
        found = ([self._numbers[n] for n in own] for own in lines)
        rows = [[one.value for one in own if one.end > left and one.start < right] for own in found]
        return (
            [list(column) for column in zip(*rows, strict=True)]
            if len(set(map(len, rows))) == 1
            else []
        )

    def _marked(self) -> range:
        if self._first is None:
            return range(0)
        return range(min(self._first, self._at), max(self._first, self._at) + 1)

    def _move(self, key: str) -> bool:
        last = len(self._numbers) - 1
        along = {"left": -1, "right": 1, "home": -last, "end": last}
        down = {"up": -1, "down": 1, "pageup": -15, "pagedown": 15}
        if key in down:
            lines, here = list(self._by_line), self._numbers[self._at]
            row = lines[max(0, min(lines.index(here.line) + down[key], len(lines) - 1))]
            self._at = min(self._by_line[row], key=lambda n: abs(self._numbers[n].end - here.end))
        self._at = max(0, min(self._at + along.get(key, 0), last))
        return key in along or key in down

    def _draw(self, width: int, height: int) -> Panel:
        here, room = self._numbers[self._at], height - 1
        self._top = max(0, min(max(self._top, here.line - room + 3), here.line - 2))
        left = max(0, here.end - width + 1)
        status = _(
            "{file}: cifra {at} de {n}", file=self._name, at=self._at + 1, n=len(self._numbers)
        )
        marked = line(_("; marcadas: {n}", n=len(self._marked())), "key") if self._marked() else ()
        rows = range(self._top, min(self._top + room, len(self._lines)))
        return Panel([line(status, "label") + marked, *(self._line(row, left) for row in rows)])

    def _line(self, row: int, left: int) -> Line:
        text, marked = self._lines[row], self._marked()
        pieces, done = [], left
        for n in self._by_line.get(row, ()):
            found: Found = self._numbers[n]
            if found.start >= left:
                style = "cursor" if n == self._at else "offered" if n in marked else "heading"
                pieces += [
                    ("idle", text[done : found.start]),
                    (style, text[found.start : found.end]),
                ]
                done = found.end
        return (*pieces, ("idle", text[done:]))
