"""A routine's data for every area, from the readings of its tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pandem.forms import Choice, Data, Finding, Form, Number, Option, Table, warn
from pandem.forms.batch import Batch, Group
from pandem.forms.tables import Array
from pandem.importer.reading import Reading
from pandem.importer.sheet import Indices, run_of
from pandem.language import Problem, _


class _Stacked:
    """A reading's blocks, joined where they have the same keys and columns.

    Each area has its `stack`, and its `row` in that stack's columns.
    """

    def __init__(self, reading: Reading) -> None:
        alike: dict[tuple[object, ...], list[Any]] = {}
        for block in reading.blocks:
            keys = (tuple(own.tolist()) for own in (*block.outer.values(), block.ages))
            alike.setdefault((*keys, *block.columns), []).append(block)
        self.stack = np.full(len(reading.names), -1)
        self.row = np.zeros(len(reading.names), dtype=np.intp)
        self.keys: list[dict[str, NDArray[Any]]] = []
        self.columns: list[dict[str, Array]] = []
        for blocks in alike.values():
            areas = np.concatenate([block.areas for block in blocks])
            self.stack[areas], self.row[areas] = len(self.keys), np.arange(len(areas))
            assert reading.key
            self.keys.append({**blocks[0].outer, reading.key.key: blocks[0].ages})
            self.columns.append(
                blocks[0].columns
                if len(blocks) == 1
                else {
                    key: np.concatenate([b.columns[key] for b in blocks])
                    for key in blocks[0].columns
                }
            )

    def table(self, table: Table, areas: Indices, shape: tuple[int, ...]) -> dict[str, Array]:
        """A column that is optional and has no figure in the whole table is as good as absent."""
        stack, rows = self.stack[areas[0]], self.row[areas]
        columns = {key: values.copy() for key, values in self.keys[stack].items()}
        for figure in table.every_figure:
            values = self.columns[stack].get(figure.key)
            if values is not None and not (figure.optional and self._is_blank(figure.key)):
                columns[figure.key] = values[run_of(rows)].reshape(*shape, -1)
        return columns

    def _is_blank(self, key: str) -> bool:
        return all(np.isnan(columns[key]).all() for columns in self.columns if key in columns)


def assemble(
    form: Form,
    readings: Mapping[Table, Reading],
    given: Mapping[str, Any],
    title: tuple[str, str],
    has_total: bool = False,
) -> Batch:
    """Areas are those of the first table, and are found in the others by their names.

    A table that has no areas serves them all.
    """
    first = next(iter(readings.values()))
    stacks = {table: _Stacked(reading) for table, reading in readings.items()}
    places = {table: _places(first.names, reading.names) for table, reading in readings.items()}
    problems = _problems(readings, places)
    options = {
        option: [values[place] for place in places[table].tolist()]
        for table, reading in reversed(list(readings.items()))
        for option, values in reading.options.items()
        if option.key not in given and any(value is not None for value in values)
    }
    stack_of = [stacks[table].stack[places[table]].tolist() for table in readings]
    alike: dict[tuple[object, ...], list[int]] = {}
    for area, kind in enumerate(zip(*stack_of, *options.values(), strict=True)):
        if area not in problems:
            alike.setdefault(kind, []).append(area)

    shared = list(_shared_counts(form, options, given, len(first.names) - has_total))
    groups = []
    for areas in map(np.array, alike.values()):
        data = Data(form, (len(areas),) if first.by else ())
        data.title = title
        findings = list(shared)
        for table, reading in readings.items():
            if stacks[table].stack[places[table][areas[0]]] >= 0:
                data.tables[table.key] = stacks[table].table(
                    table, places[table][areas], data.areas
                )
            findings += reading.remarks.findings(places[table][areas], data.areas)
        for option in form.options:
            data.set(
                option, options[option][areas[0]] if option in options else given.get(option.key)
            )
        for option in form.options:
            if isinstance(option, Choice) and not data.has(option):
                data.set(option, option.imported(data))
        groups.append(Group(data, areas, findings))
    return Batch(first.by, first.names, groups, problems)


def _shared_counts(
    form: Form, by_area: Mapping[Option, Sequence[Any]], given: Mapping[str, Any], areas: int
) -> Iterator[Finding]:
    message = _(
        "Se usa la misma cifra en todas las áreas, y cada una necesita la suya: póngala en una "
        "columna «{key}» de la tabla."
    )
    for option in form.options:
        if isinstance(option, Number) and option.is_count and areas > 1:
            first, *others = set(by_area.get(option, [given.get(option.key)])[:areas])
            if first and not others:
                yield warn(True, "shared-count", message.fill(key=option.key), at=option)


def _places(names: Sequence[tuple[str, ...]], own: Sequence[tuple[str, ...]]) -> Indices:
    if own is names:
        return np.arange(len(names))
    if list(own) == [()]:
        return np.zeros(len(names), dtype=np.intp)
    by_name = {name: place for place, name in enumerate(own)}
    return np.array([by_name.get(name, -1) for name in names])


def _problems(
    readings: Mapping[Table, Reading], places: Mapping[Table, Indices]
) -> dict[int, Problem]:
    problems: dict[int, Problem] = {}
    for table, reading in readings.items():
        message = _("No está en la tabla «{key}».", key=table.key)
        own = {-1: Problem("missing-table", message), **reading.remarks.problems}
        for area in np.flatnonzero(np.isin(places[table], list(own))).tolist():
            problem = own[places[table][area]]
            problems.setdefault(
                area,
                Problem(problem.code, problem.message, problem.table or table.key, problem.column),
            )
    return problems
