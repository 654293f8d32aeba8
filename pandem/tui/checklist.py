"""A list in which any number of entries are marked."""

from collections.abc import Callable, Collection, Sequence

from pandem.language import Label, _
from pandem.tui.frame import Hint
from pandem.tui.lines import Panel, line
from pandem.tui.picker import Picker
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, Back, Screens


class Checklist:
    """It keeps its marks from one asking to the next. `foot` comments on them."""

    def __init__(
        self,
        prompt: Label,
        entries: Sequence[object],
        marked: Collection[int] = (),
        foot: Callable[[list[int]], Label] = lambda marked: _("Marcados: {n}", n=len(marked)),
    ) -> None:
        self._prompt = prompt
        self._marked = set(marked)
        self._foot = foot
        self._picker = Picker(
            len(entries),
            entries.__getitem__,
            mark=lambda n: "[x] " if n in self._marked else "[ ] ",
        )

    @property
    def at(self) -> int:
        return self._picker.at

    async def ask(self, screens: Screens, action: Label) -> list[int]:
        hints: list[Hint] = [
            ("↑↓", _("elegir")),
            (_("Espacio"), _("marcar")),
            ("*", _("todos")),
            (ENTER, action),
            BACK,
        ]
        every = set(range(self._picker.size))
        while (key := await screens.key(self._draw, hints, self)).name != "enter":
            if key.name == "escape":
                raise Back
            if key.name == " ":
                self._marked ^= {self.at}
                self._picker.typed = ""
            elif key.name == "*":
                self._marked = set() if self._marked == every else set(every)
            elif not self._picker.move(key) and not self._picker.seek(key):
                screens.ignore(key)
        screens.witness.answered(self._prompt)
        return sorted(self._marked)

    def _draw(self, width: int, height: int) -> Panel:
        foot = line(self._foot(sorted(self._marked)), "note")
        return Panel([line(self._prompt, "label"), *self._picker.lines(width, height - 2), foot])
