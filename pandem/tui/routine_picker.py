"""A list of routines, with what each estimates, from which one is opened."""

from collections.abc import Callable, Sequence
from typing import NoReturn

from pandem import help
from pandem.catalog import Entry
from pandem.language import Label, _
from pandem.tui.frame import Hint
from pandem.tui.help_screens import page_lines, show_page
from pandem.tui.lines import BLANK, Panel, line
from pandem.tui.picker import Picker
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, HELP, Back, GoTo, Screens
from pandem.tui.text_field import TextField

_ABOUT_LINES = 5


class RoutinePicker:
    """With `search`, what is typed narrows the list."""

    def __init__(
        self,
        prompt: Label,
        entries: Sequence[Entry],
        search: Callable[[str], Sequence[Entry]] | None = None,
    ) -> None:
        self._prompt = prompt
        self._search = search
        self._field = TextField("")
        self._list(entries)

    def _list(self, entries: Sequence[Entry]) -> None:
        self._entries = entries
        self._picker = Picker(len(entries), lambda n: f"{entries[n].keys:3}  {entries[n].title}")

    async def open(self, screens: Screens) -> NoReturn:
        hints: list[Hint] = [(_("letras"), _("buscar"))] if self._search else []
        hints += [("↑↓", _("elegir")), (ENTER, _("abrir")), ("F1", _("su página")), BACK]
        while True:
            key = await screens.key(self._draw, hints, self, [HELP] if self._entries else [])
            if key.name == "escape":
                raise Back
            if key.name == "enter" and self._entries:
                screens.witness.answered(self._entries[self._picker.at].title)
                raise GoTo(self._entries[self._picker.at])
            if key.name == HELP:
                await show_page(screens, help.page(self._entries[self._picker.at].id))
            elif self._picker.move(key):
                continue
            elif self._search:
                self._field.edit(key)
                self._list(self._search(self._field.text))
            else:
                screens.ignore(key)

    def _draw(self, width: int, height: int) -> Panel:
        prompt = line(f"{self._prompt} ", "label")
        top = self._field.draw(prompt, 30) if self._search else Panel([prompt])
        if not self._entries:
            return Panel([*top.lines, BLANK, line(_("Ninguna rutina."), "note")], top.cursor)
        listed = self._picker.above(_ABOUT_LINES, width, height)
        about = [
            text for text, _style in page_lines(help.page(self._entries[self._picker.at].id).lead)
        ]
        if len(about) > _ABOUT_LINES:
            about[_ABOUT_LINES - 1 :] = [about[_ABOUT_LINES - 1].rpartition(" ")[0] + "…"]
        return Panel([*top.lines, *listed, *map(line, about)], top.cursor)
