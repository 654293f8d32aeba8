"""A sitting's keys written as a script, with a comment on what each line answers."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from pandem.language import Problem, _, plain
from pandem.system.os_errors import explained
from pandem.system.reading import read_head
from pandem.tui.keys import Key
from pandem.tui.script import CLASSIC_MARK, PLACE_MARK, written
from pandem.tui.terminal import Witness
from pandem.version import EDITION

_FIRST_LINE = "# pandem replay"
_LINE_LENGTH = 88


@contextmanager
def recording(path: Path, classic: bool) -> Iterator["Recorder"]:
    """Replaces only an earlier recording."""
    if path.is_file() and (head := read_head(path, 100)[0]) and _FIRST_LINE.encode() not in head:
        message = _("--record: {file} ya existe y no es una grabación; no se reemplaza.", file=path)
        raise Problem("usage", message)
    failure = _("No se pudo grabar {file}", file=path)
    with explained(failure):
        file = path.open("w", encoding="utf-8", buffering=1)
    recorder = Recorder(file)
    recorder.write(f"{_FIRST_LINE} ({EDITION})" + f"\n{CLASSIC_MARK}" * classic)
    try:
        yield recorder
    finally:
        recorder.end()
        with explained(failure), file:
            if recorder.error:
                raise recorder.error


class Recorder(Witness):
    """A disk that fails leaves its `error` for the end, and does not stop the sitting."""

    def __init__(self, file: TextIO) -> None:
        self.error: OSError | None = None
        self._file = file
        self._keys: list[str] = []
        self._place = ""
        self._is_waiting = False

    def waiting(self, place: str, refused: bool) -> None:
        self._is_waiting = True
        if refused and self._keys:
            self.answered(_("el programa rechaza esto"))
        if place != self._place:
            self._flush()
            self._place = place
            self.write(f"\n{PLACE_MARK} {plain(place)}" if place else "")

    def pressed(self, key: Key) -> None:
        self._is_waiting = False
        self._keys.append(written(key))

    def ignored(self) -> None:
        self._keys.pop()

    def answered(self, answer: object) -> None:
        self.write(f"# {' '.join(plain(answer).split())}")
        self._flush()

    def end(self) -> None:
        if self._is_waiting:
            self._keys.append("<Ctrl-C>")
        self._flush()

    def write(self, line: str) -> None:
        try:
            self._file.write(line + "\n")
        except OSError as error:
            self.error = error

    def _flush(self) -> None:
        lines = [""]
        for key in self._keys:
            lines[-1] += key
            if key == "<Right>" or (len(lines[-1]) > _LINE_LENGTH and key.startswith("<")):
                lines.append("")
        self._keys = []
        for line in filter(None, lines):
            # An editor may trim the spaces at a line's ends.
            self.write(re.sub(r"^ | $", "<Space>", line))
