"""The prompt for a file's name, over the list of the files that it could be."""

import time
from collections.abc import Callable, Mapping
from functools import cache
from os.path import commonprefix
from pathlib import Path

from pandem.drive.names import parse_name
from pandem.drive.storing import KEPT_FOLDER
from pandem.language import Label, Problem, Text, _, plain
from pandem.tui.frame import Hint
from pandem.tui.lines import BLANK, Line, Panel, crop, line
from pandem.tui.page import Page
from pandem.tui.questions import ENTER, answered_line
from pandem.tui.screens import BACK, Back, Screens
from pandem.tui.text_field import TextField

PROMPT = _("nombre de archivo (sin extensión)")
LISTED = 11
DESCRIPTION_WIDTH = 63


def already_exists(path: Path) -> Text:
    message = _("{file} ya existe; al grabar, pasará a la carpeta «{folder}».")
    return message.fill(file=plain(path.name), folder=KEPT_FOLDER)


def last_changed(path: Path) -> str:
    try:
        return time.strftime("%Y-%m-%d %H:%M", time.localtime(path.stat().st_mtime))
    except (OSError, ValueError, OverflowError):
        return ""


class NamePrompt:
    """`describe` gives a file's line in the list, and `if_empty` is the name that Enter takes."""

    def __init__(
        self,
        files: Mapping[str, Path],
        describe: Callable[[Path], Label],
        *,
        must_exist: bool,
        if_empty: str = "",
    ) -> None:
        self._files = files
        self._describe = cache(describe)
        self._must_exist = must_exist
        self._if_empty = if_empty
        self._field = TextField()
        self._prefix = ""

    async def ask(self, screens: Screens, page: Page) -> str:
        hints: list[Hint] = [(ENTER, _("aceptar")), BACK]
        if self._files:
            hints[1:1] = [("Tab", _("completar")), ("↑↓", _("elegir de la lista"))]
        while True:
            with screens.about("file-name"):
                key = await screens.key(page.ending_in(self._panel()), hints, self)
            if key.name == "escape":
                raise Back
            if key.name == "enter":
                try:
                    name = self._accepted()
                except Problem as problem:
                    screens.refuse(problem)
                    self._field.offer(self._field.text)
                else:
                    page.add([answered_line(PROMPT, name)])
                    screens.witness.answered(PROMPT)
                    return name
            elif key.name in ("tab", "up", "down"):
                self._complete(key.name)
            elif self._field.edit(key):
                self._prefix = self._name()

    def _name(self) -> str:
        return self._field.text.strip().upper()

    def _matches(self) -> list[str]:
        return [name for name in self._files if name.startswith(self._prefix)]

    def _accepted(self) -> str:
        name = parse_name(self._field.text.strip() or self._if_empty)
        if self._must_exist and name not in self._files:
            raise Problem("no-file", _("{name} no existe en la unidad B.", name=name))
        return name

    def _complete(self, key: str) -> None:
        """Tab completes as far as the matches agree; after that it steps through them, like ↓."""
        matches = self._matches()
        if not matches:
            return
        shared = commonprefix(matches)  # noqa: RUF071 - names, not paths
        if key == "tab" and len(shared) > len(self._name()):
            self._field.offer(shared)
            self._field.offered = False
        elif self._name() in matches:
            step = -1 if key == "up" else 1
            self._field.offer(matches[(matches.index(self._name()) + step) % len(matches)])
        else:
            self._field.offer(matches[-1 if key == "up" else 0])

    def _panel(self) -> Panel:
        typing = self._field.draw(line(f"{PROMPT} ", "label"), 12)
        prompt = typing.lines[0]
        if self._if_empty and not self._name():
            prompt += line(_("  Enter: {name}", name=self._if_empty), "note")
        existing = self._files.get(self._name() or self._if_empty)
        warning = (
            BLANK if self._must_exist or not existing else line(already_exists(existing), "warning")
        )
        listed = self._list()
        return Panel([prompt, warning, *listed, *[BLANK] * (LISTED - len(listed))], typing.cursor)

    def _list(self) -> list[Line]:
        if not self._files:
            none = _("La unidad B no tiene archivos de esta rutina.")
            return [line(none, "note")] if self._must_exist else []
        matches = self._matches()
        room = LISTED if len(matches) <= LISTED else LISTED - 1
        at = matches.index(self._name()) if self._name() in matches else 0
        first = max(0, at - room + 1)
        lines = [
            line(f"{name:8}", "cursor" if name == self._name() else "heading")
            + line("  " + crop(str(self._describe(self._files[name])), DESCRIPTION_WIDTH))
            for name in matches[first : first + room]
        ]
        if len(matches) > room:
            lines.append(line(_("y {n} más", n=len(matches) - room), "note"))
        return lines
