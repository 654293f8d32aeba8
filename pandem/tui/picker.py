"""A list too long for a menu's digits, with a cursor."""

from collections.abc import Callable, Collection, Sequence

from pandem.importer.words import fold
from pandem.language import Label, _, plain
from pandem.tui.frame import Draw, Hint
from pandem.tui.keys import Key
from pandem.tui.lines import BLANK, Line, Panel, fit_marked, line
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, Back, Screens


class Picker:
    """`text` gives an entry's line, and is asked only for those in view. `mark` precedes it."""

    def __init__(
        self,
        size: int,
        text: Callable[[int], object],
        at: int = 0,
        mark: Callable[[int], str] = lambda entry: "",
    ) -> None:
        self._mark = mark
        self.size = size
        self.at = max(0, min(at, size - 1))
        self._text = text
        self.typed = ""
        self._top = 0
        self._height = 1

    def move(self, key: Key) -> bool:
        """False for a key that does not move."""
        page = max(1, self._height - 1)
        steps = {"up": -1, "down": 1, "pageup": -page, "pagedown": page}
        steps |= {"home": -self.size, "end": self.size}
        self.at = max(0, min(self.at + steps.get(key.name, 0), self.size - 1))
        self.typed = "" if key.name in steps else self.typed
        return key.name in steps

    def lines(self, width: int, height: int, *, marked: bool = True) -> list[Line]:
        self._height = room = max(1, height - (self.size > height))
        self._top = max(0, min(max(self._top, self.at - room + 1), self.at, self.size - room))
        lines = []
        for entry in range(self._top, min(self._top + room, self.size)):
            is_current = marked and entry == self.at
            style = "cursor" if is_current else "text"
            text = line(
                f"{'►' if is_current else ' '}{self._mark(entry)}{plain(self._text(entry))}", style
            )
            lines.append(fit_marked(text, width - 1, style))
        if self.size > room:
            lines.append(line(_(" {at} de {n}", at=self.at + 1, n=self.size), "note"))
        return lines

    def above(self, detail_lines: int, width: int, height: int) -> list[Line]:
        """The list and a rule, with room left for a heading and for that many lines below."""
        room = max(2, height - detail_lines - 2)
        listed = self.lines(width, room)
        return [*listed, *[BLANK] * (room - len(listed)), line("─" * (width - 1), "frame")]

    async def wait(
        self,
        screens: Screens,
        heading: Sequence[Line],
        hints: Sequence[Hint],
        keys: Collection[str],
        *,
        by_initial: bool = False,
    ) -> str:
        """One of `keys`, or `moved`. `by_initial`, a letter goes to the next entry that has it."""

        def draw(width: int, height: int) -> Panel:
            return Panel([*heading, *self.lines(width, height - len(heading))])

        while True:
            key = await screens.key(draw, [*hints, BACK], self)
            if key.name == "escape":
                raise Back
            if key.name in keys:
                return key.name
            if self.move(key) or (by_initial and self._to_initial(key.text)):
                return "moved"
            screens.ignore(key)

    def _to_initial(self, letter: str) -> bool:
        order = (n % self.size for n in range(self.at + 1, self.at + 1 + self.size))
        having = (n for n in order if fold(str(self._text(n))).startswith(fold(letter)))
        found = next(having, None) if letter.isalpha() else None
        self.at = self.at if found is None else found
        return found is not None

    async def choose(self, screens: Screens, draw: Draw, hints: Sequence[Hint]) -> int:
        """By the arrows, or by typing part of an entry."""
        while True:
            key = await screens.key(draw, hints, self)
            if key.name == "escape":
                raise Back
            if key.name == "enter" and self.size:
                screens.witness.answered(self._text(self.at))
                return self.at
            if not self.move(key) and not self.seek(key):
                screens.ignore(key)

    def seek(self, key: Key) -> bool:
        """False unless an entry has what is typed so far, with that key."""
        wanted = self.typed + key.text if key.text else self.typed[:-1]
        if not key.text and key.name != "backspace":
            return False
        if (found := _search(list(map(self._text, range(self.size))), wanted)) is not None:
            self.at, self.typed = found, wanted
        return found is not None


async def pick(screens: Screens, prompt: Label, entries: Sequence[object], at: int = 0) -> int:
    picker = Picker(len(entries), entries.__getitem__, at)
    hints: list[Hint] = [
        ("↑↓", _("elegir")),
        (_("letras"), _("buscar")),
        (ENTER, _("aceptar")),
        BACK,
    ]

    def draw(width: int, height: int) -> Panel:
        heading = line(f"{prompt} ", "label") + line(picker.typed, "heading")
        return Panel([heading, BLANK, *picker.lines(width, height - 2)])

    return await picker.choose(screens, draw, hints)


def _search(entries: Sequence[object], text: str) -> int | None:
    """The first that begins so or, failing that, the first that has it."""
    wanted = fold(text)
    places = [(fold(str(entry)).find(wanted), n) for n, entry in enumerate(entries)]
    return min(((place > 0, n) for place, n in places if place >= 0), default=(0, None))[1]
