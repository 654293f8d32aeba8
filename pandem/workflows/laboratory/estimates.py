"""An estimate beside its truth, and the means of reading one from a routine's results."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pandem.forms.tables import Array
from pandem.language import Label
from pandem.report import Headline, Outcome, Results, Value
from pandem.workflows.laboratory.measures import MEASURES, Measure, World
from pandem.workflows.recipes import Prepared
from pandem.workflows.recipes.lacking import with_detail


class Way(NamedTuple):
    """One of several by which a routine reaches the same measure."""

    key: str
    label: Label


class Estimate(NamedTuple):
    """`dates`, `values` and `truth` have shape (*draws, points), with NaN where there is none.

    The `usual` points are those that a demographer would quote.
    """

    measure: Measure
    sex: str
    way: Way | None
    labels: Sequence[Label]
    dates: Array
    values: Array
    truth: Array
    usual: NDArray[np.bool_]

    @property
    def key(self) -> str:
        return f"{self.measure.key}/{self.way.key}" if self.way else self.measure.key

    @property
    def label(self) -> Label:
        return with_detail(self.measure.label, self.way.label) if self.way else self.measure.label

    @property
    def errors(self) -> Array:
        excess = self.values - self.truth
        return np.asarray(100 * excess / self.truth if self.measure.is_relative else excess)

    def summary(self) -> "Estimate":
        """One point, the mean of the usual ones. Leaving out one that lacks would bias it."""
        dates, values, truth = (
            own[..., self.usual].mean(-1, keepdims=True)
            for own in (self.dates, self.values, self.truth)
        )
        return self._replace(
            labels=[""], dates=dates, values=values, truth=truth, usual=np.ones(1, dtype=bool)
        )


class Reading:
    """A routine's results by their keys, for all the draws at once."""

    def __init__(
        self, prepared: Prepared, outcome: Outcome, world: World, dates: Sequence[float]
    ) -> None:
        self.sex, self.data, self.world = prepared.sex, prepared.data, world
        self.census = dates[-1]
        self.first_census = dates[0]
        self.middle = (dates[0] + dates[-1]) / 2
        self._outcome = outcome
        self._tables = [item for item in outcome.items if isinstance(item, Results)]

    def value(self, key: str) -> Array:
        """As one point; NaN if the routine gave none."""
        headlines = (item for item in self._outcome.items if isinstance(item, Headline))
        figures: list[Value | Headline] = [*self._outcome.values(), *headlines]
        found = (own.value for own in figures if own.key == key)
        return np.asarray(next(found, np.nan), dtype=float)[..., None]

    def column(self, key: str, table: str = "estimates") -> Array:
        columns = (column for own in self._tables if own.key == table for column in own.columns)
        return np.asarray(next(own.values for own in columns if own.key == key), dtype=float)

    def has(self, key: str, table: str = "estimates") -> bool:
        return any(c.key == key for own in self._tables if own.key == table for c in own.columns)

    def labels(self, table: str = "estimates") -> Sequence[Label]:
        return next(own.labels for own in self._tables if own.key == table)

    def at_age(self, key: str, age: float, table: str = "life_table") -> Array:
        return self.column(key, table)[..., self.column("age", table) == age]

    def estimate(
        self,
        measure: str,
        values: ArrayLike,
        dates: ArrayLike | None = None,
        *,
        labels: Sequence[Label] = ("",),
        usual: ArrayLike = True,
        way: Way | None = None,
        sex: str | None = None,
    ) -> Estimate:
        """Without `dates`, it is of the last census. A draw that was refused has no values."""
        shape, own, sex = (*self.data.areas, len(labels)), MEASURES[measure], sex or self.sex
        dates = np.broadcast_to(self.census if dates is None else dates, shape)
        values = np.broadcast_to(np.asarray(values, dtype=float), shape)
        values = np.where(self._outcome.refused()[..., None] | np.isinf(values), np.nan, values)
        truth = np.broadcast_to(np.asarray(own.true(self.world, dates, sex), dtype=float), shape)
        points = np.broadcast_to(np.asarray(usual, dtype=bool), len(labels))
        return Estimate(own, sex, way, labels, dates, values, truth, points)
