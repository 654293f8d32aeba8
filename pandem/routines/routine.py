"""The shape that every routine has, and the order in which its parts run."""

from collections.abc import Awaitable, Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from pandem.forms import (
    Ask,
    Data,
    Feed,
    Figure,
    Finding,
    Form,
    Key,
    Option,
    Origin,
    Table,
    check_fields,
    refuse,
)
from pandem.forms.feeds import source_notes
from pandem.language import Text, _
from pandem.report import Block, Charts, Outcome, Steps

Workings = TypeVar("Workings")


class Manner(NamedTuple):
    """The small ways in which the 1986 routines differ in the steps that they all share."""

    to_printer: Text = _("listar resultados en impresora")
    screen_keys: str = "9"
    calculating: Text = _("Calculando")
    any_key: Text = _("Pulse cualquier tecla para continuar")
    reviews_old_data: bool = False


Way = Sequence[Figure | Key | Origin]


class Routine:
    """Any one of its `ways` is enough to use it; without them, the columns that it always needs."""

    def __init__(
        self,
        options: Sequence[Option],
        tables: Sequence[Table],
        converse: Callable[[Ask], Awaitable[None]],
        check: Callable[[Data], Iterable[Finding]],
        compute: Callable[[Data], Workings],
        report: Callable[[Data, Workings], Iterable[Block | Finding]],
        manner: Manner | None = None,
        *,
        feeds: Sequence[Feed[Any]] = (),
        ways: Sequence[Way] = (),
    ) -> None:
        self.form = Form(options, tables, feeds)
        self._ways = ways
        self.converse = converse
        self.manner = manner or Manner()
        self._check = check
        self._compute: Callable[[Data], Any] = compute
        self._report: Callable[[Data, Any], Iterable[Block | Finding]] = report

    def is_allowed_by(self, had: Origin) -> bool:
        tables = [table for table in self.form.tables if not table.optional]
        always: list[Figure | Key] = [key for table in tables for key in table.keys]
        always += [each for table in tables for each in table.figures() if not each.optional]
        return any(all(had & need for need in _origins(way)) for way in self._ways or [always])

    def check(self, data: Data) -> Outcome:
        """The findings that need no computation. The data may be half typed."""
        absent: list[Block | Finding] = [
            refuse(True, "missing-table", _("Falta la tabla «{key}».", key=table.key), at=table)
            for table in self.form.tables
            if not table.optional and table.key not in data.tables
        ]
        with np.errstate(all="ignore"):
            return Outcome(data, absent or [*check_fields(data), *self._check(data)])

    def run(self, data: Data) -> Outcome:
        checked = self.check(data)
        if checked.refused().all():
            return checked
        # Refused areas are computed along with the rest, whatever that does to their figures.
        with np.errstate(all="ignore"):
            report = map(_made_once, self._report(data, self._compute(data)))
            return Outcome(data, [*checked.items, *source_notes(data), *report])


def _origins(way: Way) -> Iterator[Origin]:
    for need in way:
        yield need if isinstance(need, Origin) else need.origin
        if isinstance(need, Figure) and need.inquiry and need.inquiry[1] > 1:
            yield Origin.SECOND_CENSUS


def _made_once(item: Block | Finding) -> Block | Finding:
    """Steps and charts are made for all the areas, and then asked for by each."""
    if isinstance(item, Steps):
        return item._replace(steps=cache(lambda: list(item.steps())))
    return Charts(cache(lambda: list(item.charts()))) if isinstance(item, Charts) else item
