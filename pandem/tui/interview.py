"""A routine's conversation on the screens: its defaults, its steps back, and its draft."""

import math
from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import suppress
from typing import NoReturn, TypeVar

from pandem.drive.drafts import Draft
from pandem.forms import (
    Choice,
    Data,
    Figure,
    Grids,
    Key,
    Notice,
    Number,
    Numbers,
    Option,
    Sheet,
    Table,
)
from pandem.forms.book import Book
from pandem.forms.findings import OPTIONS
from pandem.forms.long import area_names
from pandem.forms.points import PointRows
from pandem.language import Label, Problem, Text, _, as_typed
from pandem.routines import Routine
from pandem.tui.answers import Answers
from pandem.tui.area_list import AreaList
from pandem.tui.book_screen import Bookmark, BookScreen, Keeping
from pandem.tui.cells import Cells, Position
from pandem.tui.grid import Grid
from pandem.tui.grid_entry import GridEntry
from pandem.tui.lines import line
from pandem.tui.option_editor import edit_option, pick_option
from pandem.tui.page import Page
from pandem.tui.questions import Menu, answered_line, ask_text, choose
from pandem.tui.route import GoToStep, Route, Step
from pandem.tui.screens import Back, Took
from pandem.tui.sitting import Sitting

T = TypeVar("T")

TITLE = "title 1"
FIRST_GRID = "grid 1"
TITLE_WIDTH = 66
_AREAS = "areas"


class Interview:
    """The `Ask` of the screens.

    To reach any step, it runs the conversation again and answers for the user until then.
    A routine of 1986 offers no answer in a new file; one that was `added` offers the usual ones.
    """

    def __init__(
        self,
        sitting: Sitting,
        routine: Routine,
        draft: Draft,
        store: Callable[[Data], Awaitable[bool]],
        *,
        added: bool,
    ) -> None:
        self._store_unfinished = store
        self._bookmark = Bookmark()
        self._to_mend: Notice | None = None
        self._offers_defaults = added
        self.data = draft.progress.data
        self._sitting = sitting
        self._screens = sitting.screens
        self._routine = routine
        self._draft = draft
        self._progress = draft.progress
        self._page = Page()
        self._answers = Answers(draft.progress, offers_defaults=added)
        self._route = Route()
        self._reviewing = False
        self._warned_of_no_draft = False

    async def run(self, start: str | None = None, *, review: bool = False) -> bool:
        """Ends with data that give a result, and their title. Raises Back from the first step.

        A `review` opens at `corregir` or `continuar`, and is False if nothing was to be corrected.
        """
        self._route.goal = GoToStep(start)
        self._reviewing = review
        while True:
            self._page, self._route.steps = Page(), []
            try:
                await self._routine.converse(self)
                if self._reviewing:
                    return False
                await self._mend()
                await self._ask_title()
            except GoToStep as goal:
                self._route.goal = goal
            except Took as took:
                self._answers.forget_rows_of(
                    [field for field in took.fields if isinstance(field, Key)]
                )
                self._route.goal = GoToStep(self._route.steps[-1].name)
                self._draft.save()
            except Back:
                if len(self._route.steps) < 2:
                    raise
                self._route.goal = GoToStep(self._route.steps[-2].name)
            else:
                return True

    async def choose(
        self,
        field: Choice[T],
        prompt: Label,
        *,
        each: Text | None = None,
        headings: Mapping[T, Label] | None = None,
        legend: Sequence[Label] | None = None,
        enter: bool = False,
        stored: T | None = None,
        objection: Callable[[T], Text | None] | None = None,
        decides: Option | None = None,
    ) -> T:
        earlier = self._answers.earlier(field, stored)
        hidden = set(field.added) - {earlier} if self._screens.classic else set()
        values = {str(n): v for n, v in enumerate(field.values, 1) if v not in hidden}
        labels = {key: field.values[value] for key, value in values.items()}
        menu = Menu(
            prompt,
            {key: each.fill(label=label) if each else label for key, label in labels.items()},
            {key: headings[v] for key, v in values.items() if headings and v in headings},
            legend,
        )

        def objects(key: str) -> Text | None:
            return objection(values[key]) if objection else None

        key = next((k for k, value in values.items() if value == earlier and not objects(k)), None)
        if self._route.passes(Step(field.key, (decides or field).key)) and key:
            self._page.add(menu.panel(key, answered=True).lines)
        else:
            self._route.arrive()
            with self._screens.about((decides or field).key):
                key = await choose(
                    self._screens, self._page, menu, offered=key, enter=enter, objection=objects
                )
        self._answer(field, values[key])
        return values[key]

    async def number(
        self,
        field: Number,
        prompt: Label,
        *,
        legend: Sequence[Label] = (),
        stored: float | None = None,
        objection: Callable[[float], Text | None] | None = None,
        optional: bool = False,
    ) -> float:
        def fault(value: float) -> Text | None:
            if math.isnan(value):
                return None if field.extra or optional else _("Falta este dato.")
            return field.fault(value) or (objection(value) if objection else None)

        def parse(text: str) -> float:
            value = field.parse(text) if text.strip() else math.nan
            if reason := fault(value):
                raise Problem("out-of-range", reason)
            return value

        earlier = self._answers.earlier(field, stored)
        value = math.nan if earlier is None else float(earlier)
        if self._route.passes(Step(field.key, field.key)) and not fault(value):
            self._page.add([answered_line(prompt, as_typed(value))])
        else:
            self._route.arrive()
            is_own = field.key in self.data.options or field.key in self._progress.answers
            offered = as_typed(value) if is_own or not fault(value) else ""
            with self._screens.about(field.key), self._screens.open_to_offers(self.data, field):
                value = await ask_text(
                    self._screens, self._page, prompt, parse, offered=offered, legend=legend
                )
        self._answer(field, None if math.isnan(value) else value)
        return value

    async def numbers(
        self, field: Numbers, prompt: Label, *, stored: Sequence[float] | None = None
    ) -> tuple[float, ...]:
        def parse(text: str) -> tuple[float, ...]:
            value = field.parse(text) if text.strip() else ()
            if reason := field.fault(value) if value else _("Falta este dato."):
                raise Problem("out-of-range", reason)
            return value

        value = tuple(self._answers.earlier(field, stored) or ())
        shown = field.show(value)
        if self._route.passes(Step(field.key, field.key)) and value and not field.fault(value):
            self._page.add([answered_line(prompt, shown)])
        else:
            self._route.arrive()
            legend = [_("Separe las cifras con espacios.")]
            with self._screens.about(field.key), self._screens.open_to_offers(self.data, field):
                value = await ask_text(
                    self._screens, self._page, prompt, parse, offered=shown, width=30, legend=legend
                )
        self._answer(field, value)
        return value

    async def grid(self, sheet: Sheet) -> None:
        await self._fill(sheet, lambda: self._routine.check(self.data).refusals())

    async def points(
        self, table: Table, heads: Mapping[Figure, Label], heading: Label = ""
    ) -> None:
        rows = PointRows(self.data, table, heads)
        try:
            await self._fill(
                rows.sheet(heading),
                lambda: rows.notices(lambda data: self._routine.check(data).refusals()),
            )
        finally:
            rows.drop_blank_ones()

    async def areas(self, key: Key, prompt: Label, fewest: int = 1) -> list[str]:
        answers = self._progress.answers
        names = answers[_AREAS] = list(
            dict.fromkeys([*answers.get(_AREAS, ()), *area_names(self.data)])
        )
        if not self._route.passes(Step(_AREAS)) or len(names) < fewest:
            self._route.arrive()
            with self._screens.about("area-list"), self._screens.open_to_offers(self.data, key):
                await AreaList(self._screens, self.data, names, self._update_draft).edit(
                    prompt, fewest
                )
        self._page = Page()
        return names

    async def book(self, chapters: Sequence[Grids]) -> None:
        book, name = Book(self.data, chapters), self._route.next_grid()
        keeping = Keeping(self._store_in_draft, self._store_unfinished)
        screen = BookScreen(self._sitting, self._routine, self.data, book, self._bookmark, keeping)
        try:
            if not self._route.passes(Step(name, is_book=True)):
                self._progress.grid = name
                self._update_draft()
                refusal, self._to_mend = self._to_mend, None
                if refusal and not screen.lead_to_a_refusal():
                    self._screens.refuse(refusal)
                if not await screen.run():
                    await self._change_extras()
                    raise GoToStep(name)
        finally:
            self.data.tables = book.tidied().tables
        self._page = Page()

    async def _fill(self, sheet: Sheet, refusals: Callable[[], list[Notice]]) -> None:
        cells = Cells(sheet, self.data)
        grid = Grid(cells)
        for part in cells.parts:
            name = self._route.next_grid()
            cell = self._route.goal.cell
            if not self._route.passes(Step(name, cells=cells, part=part)):
                self._progress.grid = name
                self._update_draft()
                entry = GridEntry(
                    self._sitting,
                    grid,
                    part,
                    on_store=lambda position: self._store_in_draft(cells, position),
                    refusals=refusals,
                )
                self._reviewing = self._reviewing and await entry.continues()
                if not self._reviewing and not await entry.run(cell):
                    await self._change_extras()
                    raise GoToStep(name)
        # Beside a grid, the questions of a routine that 1986 did not have would seldom fit.
        self._page = Page() if self._offers_defaults else Page(grid)

    async def _change_extras(self) -> None:
        """Some of them decide the grid's rows, which is why the conversation is then run again."""
        extras = [option for option in self.data.form.options if option.extra]
        with suppress(Back):
            while option := await pick_option(self._screens, page := Page(), self.data, extras):
                await edit_option(self._screens, page, self.data, option)

    def say(self, *lines: Label) -> None:
        self._page.add([line(text) for text in lines])

    def start_over(self, reason: Text) -> NoReturn:
        self._screens.refuse(reason)
        raise GoToStep(None)

    def forget(self, *options: Option) -> None:
        self._answers.forget(options)

    def _answer(self, field: Option, value: object) -> None:
        self._answers.record(field, value)
        self._update_draft()

    async def _mend(self) -> None:
        """Leads to the step where the first refusal can be put right."""
        refusals = self._routine.run(self.data).refusals()
        if not refusals:
            return
        refusal = refusals[0]
        for step in self._route.steps:
            if step.cells and step.part and (found := step.cells.find(refusal, step.part)):
                self._screens.refuse(found[1])
                raise GoToStep(step.name, found[0])
        if refusal.table != OPTIONS and (
            book := next((s for s in self._route.steps if s.is_book), None)
        ):
            self._to_mend = refusal
            raise GoToStep(book.name)
        self._screens.refuse(refusal)
        if refusal.table != OPTIONS:
            raise GoToStep(FIRST_GRID)
        for step in self._route.steps:
            if step.option == refusal.column:
                raise GoToStep(step.name)
        option = next(option for option in self.data.form.options if option.key == refusal.column)
        self._route.steps.append(Step(option.key))
        await edit_option(self._screens, Page(), self.data, option)
        raise GoToStep(TITLE)

    async def _ask_title(self) -> None:
        self._route.arrive()
        page = Page()
        page.add([line(_("Título"), "heading")])
        for index in range(2):
            self._route.steps.append(Step(f"title {index + 1}"))
            title, prompt = list(self.data.title), _("línea {n}", n=index + 1)
            with self._screens.about("title"):
                title[index] = await ask_text(
                    self._screens, page, prompt, str, offered=title[index], width=TITLE_WIDTH
                )
            self.data.title = title[0], title[1]
            self._update_draft()

    def _update_draft(self) -> None:
        """A draft begins with its first cell; from then on it follows every answer."""
        if self._draft.path and self._route.goal.step is None:
            self._draft.save()

    def _store_in_draft(self, cells: Cells, position: Position) -> None:
        table, column, row = cells.address(position)
        saved = (
            self._draft.save() if table == OPTIONS else self._draft.save_cell(table, column, row)
        )
        if not saved and not self._warned_of_no_draft:
            self._warned_of_no_draft = True
            message = _("No se puede guardar un borrador: si sale ahora, perderá lo escrito.")
            self._screens.tell(message, "warning")
