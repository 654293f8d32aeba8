"""Many grids behind one index, filled in any order."""

from collections.abc import Awaitable, Callable
from functools import cache
from itertools import islice
from typing import NamedTuple

from pandem.forms import Data, Notice, notices
from pandem.forms.book import Book
from pandem.language import _
from pandem.routines import Routine
from pandem.tui.cells import Cells, Position
from pandem.tui.frame import Hint
from pandem.tui.grid import Grid
from pandem.tui.grid_entry import GridEntry, Turn
from pandem.tui.lines import Panel, line
from pandem.tui.picker import Picker
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, Back
from pandem.tui.sitting import Sitting

FINISH, INDEX, EXTRAS, SAVE = "0", "f2", "f4", "f5"
_STEPS = {"pageup": -1, "pagedown": 1}
_TURNS: dict[str, Hint | None] = {
    "pagedown": (_("Re/AvPág"), _("otro cuadro")),
    "pageup": None,
    INDEX: ("F2", _("índice")),
    SAVE: None,
}


class Bookmark:
    """Where the user is, which outlasts a run of the conversation. `page` is None at the index."""

    page: int | None = None
    cell: Position | None = None
    last: int | None = None


class Keeping(NamedTuple):
    """How a cell goes into the draft, and unfinished data onto the drive."""

    cell: Callable[[Cells, Position], None]
    unfinished: Callable[[Data], Awaitable[bool]]


class BookScreen:
    def __init__(
        self,
        sitting: Sitting,
        routine: Routine,
        data: Data,
        book: Book,
        mark: Bookmark,
        keeping: Keeping,
    ) -> None:
        self._sitting = sitting
        self._screens = sitting.screens
        self._routine = routine
        self._data = data
        self._book = book
        self._mark = mark
        self._keeping = keeping

    async def run(self) -> bool:
        """False if the user asks for more options. A cell that is refused is led to first."""
        mark = self._mark
        while True:
            if mark.page is not None and mark.page < len(self._book):
                key = await self._fill(mark.page)
            else:
                key = await self._index()
            if key == SAVE:
                await self._keeping.unfinished(self._book.tidied())
            elif key == EXTRAS or (key == FINISH and not self.lead_to_a_refusal()):
                mark.page = None if key == FINISH else mark.page
                return key == FINISH

    def lead_to_a_refusal(self) -> bool:
        """False if the first one is about no grid."""
        refusing = (f for f in self._routine.run(self._data).findings if f.refuses)
        for refusal in islice(notices(refusing, self._data), 1):
            if (page := self._book.page_of(refusal)) is not None:
                cells = self._cells(page)
                found = cells.find(refusal, cells.parts[0])
                self._mark.page, self._mark.cell = page, found and found[0]
                self._screens.refuse(found[1] if found else refusal)
                return True
        return False

    def _cells(self, page: int) -> Cells:
        heading = _("{title} ({n} de {all})", n=page + 1, all=len(self._book))
        return Cells(self._book.sheet(page, heading.fill(title=self._book.title(page))), self._data)

    async def _fill(self, page: int) -> str:
        mark, cells = self._mark, self._cells(page)
        start, mark.cell, mark.last = mark.cell, None, page
        entry = GridEntry(
            self._sitting,
            Grid(cells),
            cells.parts[0],
            on_store=lambda position: self._keeping.cell(cells, position),
            refusals=lambda: self._refusals_in(page),
            turns=_TURNS,
        )
        try:
            if not await entry.run(start):
                return EXTRAS
        except Turn as turn:
            turned = min(max(page + _STEPS.get(turn.key, 0), 0), len(self._book) - 1)
            mark.page = None if turn.key == INDEX else turned
            return turn.key
        except Back:
            mark.page = None
            return INDEX
        mark.page = page + 1
        return FINISH if mark.page == len(self._book) else ""

    def _refusals_in(self, page: int) -> list[Notice]:
        findings = self._routine.check(self._data).findings
        return self._book.notices_in(page, (finding for finding in findings if finding.refuses))

    async def _index(self) -> str:
        book, last = self._book, self._mark.last
        start = (book.first_unfinished() or 0) if last is None else last
        picker = Picker(len(book), cache(self._entry), start)
        hints: list[Hint] = [(ENTER, _("abrir")), (FINISH, _("terminar"))]
        hints += [("F5", _("grabar a medias")), BACK]
        keys = {FINISH, SAVE}
        if any(option.extra for option in self._data.form.options):
            hints.append(("F4", _("más")))
            keys.add(EXTRAS)

        def draw(width: int, height: int) -> Panel:
            sought = picker.typed or _("escriba para buscar")
            heading = line(_("Índice de los cuadros"), "heading") + line(f"   {sought}", "note")
            return Panel([heading, *picker.lines(width, height - 1)])

        while True:
            with self._screens.about("grid-index"):
                key = await self._screens.key(draw, hints, picker)
            if key.name == "escape":
                raise Back
            if key.name == "enter" and len(book):
                self._screens.witness.answered(book.title(picker.at))
                self._mark.page = picker.at
                return ""
            if picker.typed and picker.seek(key):  # a 0 may be part of a year
                continue
            if key.name in keys:
                self._screens.witness.answered(_("Índice de los cuadros"))
                return key.name
            if not picker.move(key) and not picker.seek(key):
                self._screens.ignore(key)

    def _entry(self, page: int) -> str:
        filled, cells = self._book.filled(page)
        state: object = _("{n} de {all}", n=filled, all=cells)
        if filled == cells:
            state = _("completo")
        elif not filled:
            state = _("opcional") if self._book.is_optional(page) else _("vacío")
        return f"{self._book.title(page):58.58} {state}"
