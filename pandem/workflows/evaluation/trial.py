"""One method, for one sex and census, in the country and its areas.

Figures are by place: the country is place 0, and its areas follow.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pandem.catalog import BY_ID
from pandem.forms import Notice
from pandem.forms.tables import Array
from pandem.forms.tabulations import Sex
from pandem.language import Label, Problem, _
from pandem.report import Headline, Outcome, Results, Value
from pandem.report.run import Run
from pandem.workflows.evaluation.methods import Gives, Method
from pandem.workflows.evaluation.reading.counted import SEXES

COUNTRY = _("País")


@dataclass
class Trial:
    """`lack` is why the country has no run, and `areas_lack` why they have none."""

    method: Method
    sex: Sex
    dates: tuple[float, ...]
    places: int
    country: Run | None = None
    areas: Run | None = None
    lack: Problem | None = None
    areas_lack: Problem | None = None
    # Figures that no block has, such as the date of a table made from other estimates.
    own: dict[str, Array] = field(default_factory=dict)

    @property
    def routine(self) -> str:
        return self.method.key.partition("/")[0]

    @property
    def years(self) -> str:
        return "-".join(str(math.floor(date)) for date in self.dates)

    @property
    def name(self) -> Label:
        """The method, with the sex if its title does not tell it."""
        title = BY_ID[self.routine].title
        if len(self.method.sexes) > 1 or (self.method.part == "adults" and "/" in self.method.key):
            return _("{title}, {detail}", title=title, detail=SEXES[self.sex])
        return title

    @property
    def title(self) -> Label:
        if self.method.part == "life-table" or not self.dates:
            return self.name
        return _("{title}, {detail}", title=self.name, detail=self.years)

    @property
    def ran(self) -> bool:
        return bool(self.country or self.areas)

    def _runs(self) -> Iterator[tuple[int, Run]]:
        yield from ((first, run) for first, run in ((0, self.country), (1, self.areas)) if run)

    def at(self, place: int) -> tuple[Run, int] | None:
        run = self.areas if place else self.country
        return (run, max(place - 1, 0)) if run else None

    def refusal(self, place: int) -> Notice | None:
        found = self.at(place)
        return found[0].refusals(found[1])[0] if found and found[0].refused[found[1]] else None

    def warnings(self, place: int) -> list[Notice]:
        found = self.at(place)
        return found[0].warnings(found[1]) if found and self.warned[place] else []

    @cached_property
    def warned(self) -> np.ndarray:
        warned = np.zeros(self.places, dtype=bool)
        for first, run in self._runs():
            for areas in run.areas_by_code().values():
                warned[first + areas] = True
        return warned

    def by_place(self, get: Callable[[Outcome], ArrayLike]) -> Array:
        """NaN where it was refused or did not run."""
        figures = np.full(self.places, np.nan)
        for first, run in self._runs():
            for group, outcome in zip(run.batch.groups, run.outcomes, strict=True):
                with np.errstate(all="ignore"):
                    figures[first + group.areas] = get(outcome)
            figures[first + np.flatnonzero(run.refused)] = np.nan
        return figures

    def figure(self, key: str) -> Array:
        if key == "45q15":
            return 1 - self.cell("life_table", "lx", 60) / self.cell("life_table", "lx", 15)
        return self.own[key] if key in self.own else self.by_place(lambda own: _figure(own, key))

    def cell(self, table: str, column: str, age: float) -> Array:
        return self.by_place(lambda outcome: _cell(outcome, table, column, age))

    def date_of(self, gives: Gives) -> Array:
        if gives.date and not gives.date[0].isdigit():
            return self.figure(gives.date)
        return np.full(self.places, np.mean(self.dates) - float(gives.date or 0))


def _figure(outcome: Outcome, key: str) -> ArrayLike:
    headlines = (item for item in outcome.items if isinstance(item, Headline))
    blocks: list[Value | Headline] = [*outcome.values(), *headlines]
    return next((block.value for block in blocks if block.key == key), np.nan)


def columns_of(outcome: Outcome, table: str) -> dict[str, Array]:
    tables = (item for item in outcome.items if isinstance(item, Results) and item.key == table)
    found = next(tables, None)
    return {c.key: np.asarray(c.values) for c in found.columns if c.key} if found else {}


def _cell(outcome: Outcome, table: str, column: str, age: float) -> ArrayLike:
    columns = columns_of(outcome, table)
    rows = np.flatnonzero(columns.get("age", np.array([])) == age)
    return columns[column][..., rows[0]] if rows.size else np.nan
