"""Work in progress, kept cell by cell so that it outlives the process.

A draft is a journal of JSON lines, each the whole state or one cell. It is only appended to, so
a kill can tear no more than its last line. Its writer holds a lock, which the system frees when
the process dies: that tells an abandoned draft from one that another copy is still typing.
"""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from pandem.drive.names import parse_name
from pandem.forms import Data, Form
from pandem.forms.document import from_document, to_document
from pandem.language import Problem
from pandem.system.folders import state_folder
from pandem.system.reading import read_bytes

FORMAT = 1
_LONGEST_JOURNAL = 20_000_000  # bytes; one several times longer could not be read back


@dataclass
class Progress:
    """`answers` are by question, and `grid` names the last grid that was reached."""

    name: str
    data: Data
    modifying: bool = False
    answers: dict[str, Any] = field(default_factory=dict)
    grid: str | None = None


class Draft:
    """Kept on the drive or, if that cannot be written, in the user's own folder."""

    def __init__(self, drive: Path, routine: str, progress: Progress) -> None:
        self.progress = progress
        self.path: Path | None = None
        self._drive = drive
        self._routine = routine
        self._written = 0
        self._held: dict[Path, FileLock | None] = {}

    def save(self) -> bool:
        """Records the whole state. False if there is nowhere to write."""
        state = vars(self.progress) | {"data": to_document(self.progress.data), "format": FORMAT}
        full = self.path if self._written > _LONGEST_JOURNAL else None
        if not full and self._append(state):
            return True
        self._written = 0
        for folder in _folders(self._drive):
            self.path = folder / f".{self._routine}.{os.urandom(6).hex()}.borrador"
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                if self.hold(self.path) and self._append(state):
                    if full:
                        self._remove(full)
                    return True
            self._remove(self.path)
        self.path = None
        return False

    def save_cell(self, table: str, column: str, row: int) -> bool:
        value = self.progress.data.tables[table][column][row]
        return self._append({"cell": [table, column, row, value]}) or self.save()

    def hold(self, path: Path) -> bool:
        """False if another copy of the program has that journal."""
        lock = FileLock(_lock_of(path))
        try:
            lock.acquire(blocking=False)
        except Timeout:
            return False
        except OSError:  # a drive that cannot be written has no writer
            self._held[path] = None
        else:
            self._held[path] = lock
        return True

    def release(self) -> None:
        """Leaves the draft to be recovered."""
        for lock in filter(None, self._held.values()):
            lock.release()
        self._held.clear()
        self.path = None

    def discard(self) -> None:
        for path in list(self._held):
            self._remove(path)
        self.path = None

    def _remove(self, path: Path) -> None:
        with suppress(OSError):
            path.unlink()
        with suppress(OSError):
            if lock := self._held.pop(path, None):
                lock.release()
            _lock_of(path).unlink()

    def _append(self, line: dict[str, Any]) -> bool:
        if self.path is None:
            return False
        try:
            with self.path.open("ab") as journal:
                journal.write(b"\n" + json.dumps(line).encode())
                self._written = journal.tell()
        except OSError:
            return False
        return True


def abandoned(drive: Path, routine: str, form: Form) -> Iterator[Draft]:
    """The drafts that nobody is typing, newest first. Each is held until released or discarded."""
    for path in _journals(drive, routine):
        draft = Draft(drive, routine, Progress("", Data(form)))
        if not draft.hold(path):
            continue
        if progress := _read(path, form):
            draft.progress, draft.path = progress, path
            yield draft
        else:
            draft.release()


def _folders(drive: Path) -> list[Path]:
    return [drive, state_folder() / "borradores" / hashlib.sha256(bytes(drive)).hexdigest()[:16]]


def _lock_of(journal: Path) -> Path:
    return journal.with_suffix(".lock")


def _journals(drive: Path, routine: str) -> list[Path]:
    changed = {}
    for folder in _folders(drive):
        with suppress(OSError):
            for path in folder.glob(f".{routine}.*.borrador"):
                with suppress(OSError):
                    changed[path] = path.stat().st_mtime_ns
    return sorted(changed, key=changed.__getitem__, reverse=True)


def _read(path: Path, form: Form) -> Progress | None:
    """None for a journal that is damaged, or of a later format. It is left as it is."""
    state: dict[str, Any] = {}
    try:
        for text in read_bytes(path).splitlines():
            try:
                line = json.loads(text)
            except ValueError:
                continue
            if "cell" in line:
                table, column, row, value = line["cell"]
                state["data"]["tables"][table][column][row] = value
            else:
                state = line
        if state["format"] != FORMAT:
            return None
        name, data = parse_name(state["name"]), from_document(state["data"], form)
        return Progress(name, data, state["modifying"], dict(state["answers"]), state["grid"])
    except (Problem, LookupError, TypeError, ValueError, AttributeError):
        return None
