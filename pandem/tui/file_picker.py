"""Choosing a file anywhere on the machine: from its folder's list, or by typing or dropping it."""

import os
import re
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from pandem.drive.location import as_folder
from pandem.importer import TABLE_EXTENSIONS
from pandem.language import Label, Problem, _, plain, quoted
from pandem.system.os_errors import explained
from pandem.tui.frame import Hint
from pandem.tui.lines import BLANK, Panel, line, shorten
from pandem.tui.picker import Picker
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, Back
from pandem.tui.sitting import Sitting
from pandem.tui.text_field import TextField

if TYPE_CHECKING:
    from pandem.workflows.tables import Source

_HINTS: list[Hint] = [("↑↓", _("elegir de la lista")), (ENTER, _("abrir")), BACK]
_HELP = _("Escriba o pegue su ruta, o elíjalo de la lista. «B:» es la unidad B.")


async def pick_table(sitting: Sitting) -> "Source":
    from pandem.importer.sources import read_file
    from pandem.workflows.tables import Source

    while True:
        path = await FilePicker(sitting, _("Tabla"), TABLE_EXTENSIONS).ask()
        try:
            return Source(plain(path.name), read_file(path, sitting.screens.progress))
        except Problem as problem:
            sitting.screens.refuse(f"{path.name}: {problem}")


class FilePicker:
    """Lists the files with those extensions, or all of them if there are none."""

    def __init__(self, sitting: Sitting, prompt: Label, extensions: Collection[str] = ()) -> None:
        self._sitting = sitting
        self._prompt = prompt
        self._extensions = extensions
        self._field = TextField()
        self._folder = sitting.drive
        self._names: list[str] = []
        for folder in sitting.browsed or Path(os.curdir), sitting.drive:
            try:
                self._enter(folder)
            except Problem:
                continue
            break
        self._narrow()

    async def ask(self) -> Path:
        screens = self._sitting.screens
        while True:
            with screens.about("file-picker"):
                key = await screens.key(self._draw, _HINTS, (self, self._folder))
            if key.name == "escape":
                raise Back
            if key.name == "enter":
                try:
                    if path := self._open():
                        screens.witness.answered(path)
                        return path
                except Problem as problem:
                    screens.refuse(problem)
                    self._field.offer(self._field.text)
            elif key.name in ("up", "down", "pageup", "pagedown", "tab") and self._listed:
                if self._field.text == self._listed[self._picker.at]:
                    self._picker.move(key._replace(name=key.name.replace("tab", "down")))
                self._field.offer(self._listed[self._picker.at])
            elif self._field.edit(key):
                self._narrow()

    def _open(self) -> Path | None:
        """None if it was a folder, which is now listed."""
        path = self._typed_path()
        with explained(_("No se puede abrir {file}", file=quoted(self._field.text, 60))):
            if not path.is_dir():
                path.stat()
                self._sitting.browsed = path.parent
                return path
        self._enter(path)
        self._field.offer("")
        self._narrow()
        return None

    def _typed_path(self) -> Path:
        """A file dropped on a terminal comes in quotes, or with its spaces escaped."""
        text = re.sub(r"^'(.*)'$", r"\1", self._field.text.strip())
        if text[:2].upper() == "B:" and text[2:3] not in ("/", "\\"):
            return self._sitting.drive / as_folder(text[2:])
        if os.sep == "/" and not os.path.lexists(self._folder / as_folder(text)):
            text = re.sub(r"\\(.)", r"\1", text)
        return self._folder / as_folder(text)

    def _enter(self, folder: Path) -> None:
        with (
            explained(_("No se puede abrir {file}", file=quoted(folder, 60))),
            os.scandir(folder) as entries,
        ):
            visible = [entry for entry in entries if not entry.name.startswith((".", "~$"))]
            folders = [entry.name + os.sep for entry in visible if entry.is_dir()]
            files = [
                entry.name for entry in visible if entry.is_file() and self._is_listed(entry.name)
            ]
            self._folder = folder.resolve()
        self._names = [
            *sorted(files, key=str.casefold),
            os.pardir + os.sep,
            *sorted(folders, key=str.casefold),
        ]

    def _is_listed(self, name: str) -> bool:
        return not self._extensions or Path(name).suffix.lower() in self._extensions

    def _narrow(self) -> None:
        typed = self._field.text.strip().casefold()
        self._listed = [name for name in self._names if typed in name.casefold()]
        self._picker = Picker(len(self._listed), self._listed.__getitem__)

    def _draw(self, width: int, height: int) -> Panel:
        typing = self._field.draw(
            line(f"{self._prompt} ", "label"), width - len(str(self._prompt)) - 2
        )
        folder = _("Carpeta: {folder}", folder=shorten(plain(self._folder), width - 10))
        top = [*typing.lines, line(_HELP, "note"), BLANK, line(folder, "heading")]
        marked = self._field.text in self._listed[self._picker.at :][:1]
        return Panel(
            [*top, *self._picker.lines(width, height - len(top), marked=marked)], typing.cursor
        )
