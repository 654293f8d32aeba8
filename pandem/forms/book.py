"""Long tables as a book of grids: one for each area and year, say, with the ages down it."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms.data import Data
from pandem.forms.findings import Finding, Notice, notices
from pandem.forms.long import Places, add_rows, keep_rows, places
from pandem.forms.sheet import Margin, Sheet, Strip
from pandem.forms.tables import Count, Figure, Key, LongTable
from pandem.language import Label


class Grids(NamedTuple):
    """`levels` has the values of each key. The last key's are the rows of every grid.

    If they `may_be_blank`, the rows and columns that the user leaves so are not stored.
    """

    heading: Label
    levels: Mapping[Key, ArrayLike]
    heads: Mapping[Figure, Label]
    may_be_blank: bool = False


def _in_arrays(chapter: Grids) -> Grids:
    """Once, since each grid's title looks its area up among thousands."""
    own = chapter.levels.items()
    return chapter._replace(levels={k: np.asarray(v, object if k.text else float) for k, v in own})


class Book:
    """Its tables are left with the columns that its grids show, and keep any other rows."""

    def __init__(self, data: Data, chapters: Sequence[Grids]) -> None:
        self._data = data
        self.chapters = [
            _in_arrays(one) for one in chapters if all(map(np.size, one.levels.values()))
        ]
        self._tables = [self._table_of(chapter) for chapter in self.chapters]
        self._rows = list(map(self._lay_out, self.chapters, self._tables))
        self._by_table: dict[LongTable, list[Grids]] = {}
        for chapter, table in zip(self.chapters, self._tables, strict=True):
            self._by_table.setdefault(table, []).append(chapter)
        for table, own in self._by_table.items():
            self._keep_columns(table, [column for chapter in own for column in chapter.heads])
        self._starts = [0, *accumulate(map(len, self._rows))]

    def __len__(self) -> int:
        return self._starts[-1]

    def _table_of(self, chapter: Grids) -> LongTable:
        table = self._data.form.table_of(next(iter(chapter.levels)))
        assert isinstance(table, LongTable)
        return table

    def _lay_out(self, chapter: Grids, table: LongTable) -> Places:
        data, keys = self._data, list(chapter.levels)
        data.use_keys(table, keys)
        levels = list(map(np.asarray, chapter.levels.values()))
        return add_rows(data, table, keys, levels).reshape(-1, len(levels[-1]))

    def _keep_columns(self, table: LongTable, shown: Sequence[Figure]) -> None:
        data = self._data
        for column in table.every_figure:
            if column in shown:
                data.bring_column_back(column)
            elif data.has(column):
                data.put_column_aside(column)

    def _place(self, page: int) -> tuple[Grids, int, Places]:
        chapter = bisect_right(self._starts, page) - 1
        own = page - self._starts[chapter]
        return self.chapters[chapter], own, self._rows[chapter][own]

    def title(self, page: int) -> str:
        chapter, own, _rows = self._place(page)
        *outer, _last = ((key, np.asarray(levels)) for key, levels in chapter.levels.items())
        at = np.unravel_index(own, [len(levels) for _key, levels in outer]) if outer else ()
        names = [key.labels(levels[[n]])[0] for (key, levels), n in zip(outer, at, strict=True)]
        return ": ".join(filter(None, [str(chapter.heading), ", ".join(names)]))

    def sheet(self, page: int, heading: Label) -> Sheet:
        chapter, _own, rows = self._place(page)
        *_outer, (key, levels) = chapter.levels.items()
        strips = [Strip(head, column, rows.tolist()) for column, head in chapter.heads.items()]
        margin = Margin(key.label, key.labels(np.asarray(levels)))
        adds_up = key.key != "year" and any(isinstance(c, Count) for c in chapter.heads)
        return Sheet([margin, *strips], [strips], heading, adds_up)

    def filled(self, page: int) -> tuple[int, int]:
        """How many of its cells have a figure, and how many there are."""
        chapter, _own, rows = self._place(page)
        cells = np.array([self._data[column][rows] for column in chapter.heads])
        return int((~np.isnan(cells)).sum()), cells.size

    def is_optional(self, page: int) -> bool:
        return self._place(page)[0].may_be_blank

    def first_unfinished(self) -> int | None:
        for start, chapter, rows in zip(self._starts, self.chapters, self._rows, strict=False):
            blank = np.isnan([self._data[column][rows] for column in chapter.heads]).any((0, 2))
            if blank.any() and not chapter.may_be_blank:
                return start + int(blank.argmax())
        return None

    def notices_in(self, page: int, findings: Iterable[Finding]) -> list[Notice]:
        """Of that grid's rows alone, since naming those of thousands of grids takes seconds."""
        chapter, _own, rows = self._place(page)
        own = np.zeros(self._data.length(self._table_of(chapter)), dtype=bool)
        own[rows] = True
        here = (f._replace(mask=f.mask & own) for f in findings if f.mask.shape == own.shape)
        return list(notices(here, self._data))

    def page_of(self, notice: Notice) -> int | None:
        """The first that has a cell which the notice is about."""
        wanted = [row.number for row in notice.rows if row.number is not None]
        for chapter, (table, rows) in enumerate(zip(self._tables, self._rows, strict=True)):
            keys = [None, *(column.key for column in self.chapters[chapter].heads)]
            if notice.table == table.key and notice.column in keys:
                found = np.isin(rows, wanted).any(-1) if notice.rows else np.ones(1, dtype=bool)
                if found.any():
                    return self._starts[chapter] + int(found.argmax())
        return None

    def tidied(self) -> Data:
        """The data without what was left blank, and may be."""
        data = self._data.copy()
        for table in filter(data.has, self._by_table):
            own = self._by_table[table]
            needed = [column for c in own if not c.may_be_blank for column in c.heads]
            columns = [column for column in table.every_figure if data.has(column)]
            kept = ~np.isnan([data[column] for column in columns]).all(0)
            for column in columns:
                if column not in needed and not data.filled(column):
                    del data.tables[table.key][column.key]
            keep_rows(data, table, kept | self._needed_rows(data, table, own))
        return data

    def _needed_rows(self, data: Data, table: LongTable, own: Sequence[Grids]) -> np.ndarray:
        needed = np.zeros(data.length(table), dtype=bool)
        for chapter in own:
            if not chapter.may_be_blank and list(data.keys(table)) == list(chapter.levels):
                needed |= places(data, table, list(chapter.levels.values())) >= 0
        return needed
