"""A routine's conversation held with nobody, to learn which tables it asks for and their rows."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NoReturn, TypeVar

import numpy as np

from pandem.forms import (
    Choice,
    Data,
    Figure,
    Grids,
    Key,
    LongTable,
    Number,
    Numbers,
    Option,
    Sheet,
    Strip,
    Table,
)
from pandem.forms.long import add_rows, area_names
from pandem.language import Label, Text
from pandem.routines import Routine
from pandem.workflows.template.samples import sample_areas, sample_number, sample_numbers

T = TypeVar("T")


class _Ended(Exception):
    pass


class Rehearsal:
    """An `Ask` that takes the stored or usual answers, and samples where there are none.

    `laid` is the data with the rows of every grid. `asked` has the columns of each table that
    has one, and `lacking` the options that had to be made up.
    """

    def __init__(self, data: Data) -> None:
        self.data = data.copy()
        self.laid = data.copy()
        self.asked: dict[Table, list[Figure]] = {}
        self.headings: dict[Table, list[str]] = {}
        self.needed: set[Table] = set()
        self.lacking: set[Option] = set()
        self._given = set(data.tables)

    def _known(self, field: Option, stored: object) -> Any:
        if field in self.data.form.options and (self.data.has(field) or stored is None):
            return self.data[field]
        return field.default if stored is None and not callable(field.default) else stored

    def _answer(self, field: Option, value: T) -> T:
        if field in self.data.form.options:
            self.data.set(field, value)
        return value

    async def choose(
        self,
        field: Choice[T],
        prompt: Label,
        *,
        stored: T | None = None,
        objection: Callable[[T], Text | None] | None = None,
        **_how: object,
    ) -> T:
        values = [
            value for value in [self._known(field, stored), *field.values] if value in field.values
        ]
        return self._answer(
            field, next((v for v in values if not (objection and objection(v))), values[0])
        )

    async def number(
        self,
        field: Number,
        prompt: Label,
        *,
        stored: float | None = None,
        objection: Callable[[float], Text | None] | None = None,
        optional: bool = False,
        **_how: object,
    ) -> float:
        known = self._known(field, stored)
        value = math.nan if known is None else float(known)
        if math.isnan(value) and (optional or field.extra):
            return value
        if (sample := sample_number(field, self.data, value, objection)) != value:
            self.lacking.add(field)
        return self._answer(field, sample)

    async def numbers(
        self, field: Numbers, prompt: Label, *, stored: Sequence[float] | None = None
    ) -> tuple[float, ...]:
        if not (values := tuple(self._known(field, stored) or ())):
            values = sample_numbers(field)
            self.lacking.add(field)
        return self._answer(field, values)

    async def areas(self, key: Key, prompt: Label, fewest: int = 1) -> list[str]:
        return area_names(self.data) or sample_areas(fewest)

    async def book(self, chapters: Sequence[Grids]) -> None:
        for chapter in (one for one in chapters if all(map(np.size, one.levels.values()))):
            keys = list(chapter.levels)
            table = self.data.form.table_of(keys[0])
            assert isinstance(table, LongTable)
            self._note(table, list(chapter.heads), chapter.heading, not chapter.may_be_blank)
            if not self.laid.has(table) or list(self.laid.keys(table)) == keys:
                levels = [
                    np.asarray(own, object if key.text else float)
                    for key, own in chapter.levels.items()
                ]
                add_rows(self.laid, table, keys, levels)

    async def grid(self, sheet: Sheet) -> None:
        for strip in sheet.columns:
            if isinstance(strip, Strip) and isinstance(strip.field, Figure):
                table = self.data.form.table_of(strip.field)
                self._note(table, [strip.field], sheet.heading, True)
                if table.key not in self._given:
                    self.laid.tables[table.key] = dict(self.data.tables[table.key])
            elif isinstance(strip, Strip) and isinstance(strip.field, Number):
                self.lacking |= set() if strip.field.optional else {strip.field}

    async def points(
        self, table: Table, heads: Mapping[Figure, Label], heading: Label = ""
    ) -> None:
        self._note(table, list(heads), heading, True)

    def _note(self, table: Table, columns: list[Figure], heading: Label, needed: bool) -> None:
        self.asked[table] = list(dict.fromkeys([*self.asked.get(table, ()), *columns]))
        headings = [*self.headings.get(table, ()), str(heading)]
        self.headings[table] = list(dict.fromkeys(filter(None, headings)))
        self.needed |= {table} if needed else set()

    def say(self, *lines: Label) -> None:
        """There is nobody to hear it."""

    def start_over(self, reason: Text) -> NoReturn:
        raise _Ended

    def forget(self, *options: Option) -> None:
        for option in options:
            self.data.set(option, None)


def rehearse(routine: Routine, data: Data) -> Rehearsal:
    rehearsal = Rehearsal(data)
    # No answer waits for anything, so this needs no event loop, and can run inside the screens'.
    with suppress(StopIteration, _Ended), np.errstate(all="ignore"):
        next(routine.converse(rehearsal).__await__())
    return rehearsal
