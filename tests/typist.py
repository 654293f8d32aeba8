"""The keys with which someone would enter some data, found by holding their conversation."""

import asyncio

import numpy as np

from pandem.forms import Choice
from pandem.forms.book import Book
from pandem.forms.long import area_names
from pandem.forms.points import PointRows
from pandem.language import as_typed


class Typist:
    """An `Ask` that gives the answers which its data imply."""

    def __init__(self, routine, data):
        self.data = data
        self.asked = set()
        self._keys = []
        self._first_grid = None
        asyncio.run(routine.converse(self))

    def keys(self):
        """From the first question to the destination. Options without one go under F4."""
        extras = [option for option in self.data.form.options if option.extra]
        changes = "".join(
            f"{number}{self._answer(option, self.data[option])}"
            for number, option in enumerate(extras, 1)
            if self.data.has(option) and option.key not in self.asked
        )
        keys = [*self._keys, "<Enter><Enter>"]
        if changes:
            keys.insert(
                len(keys) if self._first_grid is None else self._first_grid, f"<F4>{changes}0"
            )
        return "".join(keys)

    def _answer(self, field, value):
        if isinstance(field, Choice):
            return str(1 + list(field.values).index(value))
        return f"<Delete>{field.show(value)}<Enter>"

    async def choose(self, field, prompt, *, stored=None, enter=False, **how):
        value = self.data[field] if stored is None else stored
        self.asked.add(field.key)
        self._keys.append(self._answer(field, value) + "<Enter>" * enter)
        if field in self.data.form.options and value == value:
            self.data.set(field, value)
        return value

    number = numbers = choose

    async def grid(self, sheet):
        if self._first_grid is None:
            self._first_grid = len(self._keys)
        for part in sheet.parts:
            columns = (np.atleast_1d(self.data[strip.field])[list(strip.rows)] for strip in part)
            typed = ("".join(f"{as_typed(cell)}<Down>" for cell in own.tolist()) for own in columns)
            self._keys.append("<Home><Right>".join(typed) + "<Enter>2")

    async def areas(self, key, prompt, fewest=1):
        names = area_names(self.data)
        self._keys.append("".join(f"{name}<Enter>" for name in names) + "<Enter>")
        return names

    async def book(self, chapters):
        book = Book(self.data, chapters)
        if self._first_grid is None:
            self._first_grid = len(self._keys)
        self._keys.append("<Home><Enter>")
        for page in range(len(book)):
            (part,) = book.sheet(page, "").parts
            cells = zip(
                *(self.data[strip.field][strip.rows].tolist() for strip in part), strict=True
            )
            block = "<Enter>".join("<Tab>".join(map(as_typed, row)) for row in cells)
            self._keys.append(
                f"<Paste>{block}<Enter></Paste>" * bool(book.filled(page)[0]) + "<PgDn>"
            )
        self._keys.append("<F2>0")
        self.data.tables = book.tidied().tables

    async def points(self, table, heads, heading=""):
        rows = PointRows(self.data, table, heads)
        await self.grid(rows.sheet(heading))
        rows.drop_blank_ones()

    def say(self, *lines):
        pass

    def forget(self, *options):
        for option in options:
            self.data.set(option, None)
