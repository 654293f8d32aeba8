"""Results as plain tables, with a row for each area or for each of its rows."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Choice, Data, Figure, Key
from pandem.forms.options import as_stored
from pandem.language import Label, _, as_typed, plain, rounded
from pandem.report.blocks import Column, Results, Value
from pandem.report.figures import DASH
from pandem.report.outcome import Outcome
from pandem.report.run import Run
from pandem.version import DISTRIBUTION, EDITION

Cell = float | str
_UNNAMED: dict[str | None, Label] = {"age": _("Edad"), "duration": _("Duración")}
MADE_BY = f"{EDITION} ({DISTRIBUTION})"


class Head(NamedTuple):
    """`decimals` are those to show; without them a number shows as it is."""

    key: str
    label: Label
    decimals: int | None = None
    is_text: bool = False


def text_head(key: str, label: Label) -> Head:
    return Head(key, label, is_text=True)


class Flat(NamedTuple):
    """NaN or "" is an empty cell. `length` is about how many rows there are."""

    key: str
    heads: Sequence[Head]
    rows: Iterable[Sequence[Cell]]
    length: int = 1


def printed(cell: Cell, decimals: int | None) -> str:
    if isinstance(cell, str):
        return plain(cell)
    if not math.isfinite(cell):
        return DASH
    return as_typed(cell) if decimals is None else rounded(cell, decimals)


def name_heads(run: Run) -> list[Head]:
    return [text_head(name, name) for name in run.batch.by]


def options_text(data: Data) -> str:
    """As `--set` would take them."""
    return " ".join(f"{o.key}={as_stored(value)}" for o, value in data.options_in_force().items())


def about(run: Run) -> Flat:
    """What made it: the version, the method, and each option with every value that it took."""
    rows: list[tuple[Cell, ...]] = [
        ("version", str(_("Versión")), MADE_BY, ""),
        ("routine", str(_("Método")), run.routine or "", str(run.method)),
        ("source", str(_("Archivo")), run.source, ""),
    ]
    for outcome in run.outcomes:
        rows += [("title", str(_("Título")), line, "") for line in outcome.data.title if line]
        for option, value in outcome.data.options_in_force().items():
            meaning = option.show(value) if isinstance(option, Choice) else ""
            cell = " ".join(map(as_typed, value)) if isinstance(value, tuple) else value
            cell = as_stored(cell) if isinstance(cell, bool) else cell
            rows.append((option.key, str(option.label), cell, meaning))
    heads = [
        text_head("key", _("Clave")),
        text_head("label", _("Dato")),
        text_head("value", _("Valor")),
        text_head("meaning", _("Significado")),
    ]
    return Flat("options", heads, list(dict.fromkeys(rows)))


def _is_text(value: Value) -> bool:
    return np.asarray(value.value).dtype.kind == "U"


def values(run: Run) -> Flat:
    heads = {
        value.key: Head(value.key, value.key, value.decimals, _is_text(value))
        for outcome in run.outcomes
        for value in outcome.values()
        if value.key
    }
    table = np.full((len(run), len(heads)), np.nan, dtype=object)
    for group, outcome in zip(run.batch.groups, run.outcomes, strict=True):
        for value in outcome.values():
            if value.key:
                cells = np.asarray(value.value, dtype=str if _is_text(value) else float)
                table[group.areas, list(heads).index(value.key)] = cells
    rows = ([*run.batch.names[area], *table[area].tolist()] for area in run.done)
    return Flat("values", [*name_heads(run), *heads.values()], rows, len(run))


def results(run: Run, *, unlisted: bool = False) -> Iterator[Flat]:
    """All the tables; or those that are `unlisted`, which a listing cuts up and rounds."""
    tables: dict[str, dict[str, Head]] = {}
    for outcome in run.outcomes:
        for block in (own for own in _keyed(outcome) if not (unlisted and own.shown)):
            heads = tables.setdefault(block.key or "", {})
            heads |= {column.key: _head(column) for column in block.columns if column.key}
    for key, heads in tables.items():
        length = sum(
            len(block.labels) * len(group.areas)
            for group, outcome in zip(run.batch.groups, run.outcomes, strict=True)
            for block in _keyed(outcome)
            if block.key == key
        )
        rows = _result_rows(run, key, list(heads))
        yield Flat(key, [*name_heads(run), *heads.values()], rows, length)


def _keyed(outcome: Outcome) -> list[Results]:
    return [item for item in outcome.items if isinstance(item, Results) and item.key]


def _head(column: Column) -> Head:
    label = " ".join(f"{column.over} {column.head}".split())
    unnamed = _UNNAMED.get(column.key, column.key or "")
    return Head(column.key or "", label or unnamed, column.decimals)


def _result_rows(run: Run, key: str, columns: list[str]) -> Iterator[Sequence[Cell]]:
    for area in run.done:
        for block in _keyed(run.place(area)[0]):
            if block.key == key:
                own = {column.key: column.values for column in block.columns}
                figures = [own.get(column, "") for column in columns]
                yield from _rows(run, area, figures, len(block.labels))


def _rows(run: Run, area: int, columns: list[ArrayLike], length: int) -> Iterator[Sequence[Cell]]:
    (outcome, index), names = run.place(area), run.batch.names[area]
    for some in zip(*(outcome.slices(own, length, index) for own in columns), strict=True):
        yield from ((*names, *row) for row in zip(*(own.tolist() for own in some), strict=True))


def inputs(run: Run) -> Iterator[Flat]:
    """As the routine took them, in the areas that it refused too."""
    for table in run.outcomes[0].data.form.tables if run.outcomes else ():
        present = {key for o in run.outcomes for key in o.data.tables.get(table.key, ())}
        fields: list[Key | Figure] = [
            *table.keys_among(present),
            *(f for f in table.figures(present) if f.key in present),
        ]
        heads = [Head(field.key, field.label) for field in fields]
        if present:
            length = sum(group.data.length(table) * len(group.areas) for group in run.batch.groups)
            rows = _input_rows(run, table.key, heads)
            yield Flat(table.key, [*name_heads(run), *heads], rows, length)


def _input_rows(run: Run, table: str, heads: list[Head]) -> Iterator[Sequence[Cell]]:
    for area in run.areas:
        if area not in run.batch.problems:
            columns = run.place(area)[0].data.tables.get(table, {})
            length = len(columns.get(heads[0].key, ()))
            yield from _rows(run, area, [columns.get(head.key, "") for head in heads], length)


def notices(run: Run) -> Flat:
    def rows() -> Iterator[Sequence[Cell]]:
        for area in run.areas:
            refusals = run.refusals(area) if run.refused[area] else []
            kinds = {"error": refusals, "warning": run.warnings(area), "note": run.notes(area)}
            if not run.refused[area]:
                outcome, index = run.place(area)
                kinds["diagnosis"] = outcome.diagnosis(index)
            for kind, found in kinds.items():
                yield from ((*run.batch.names[area], kind, n.code, str(n)) for n in found)

    heads = [
        text_head("kind", _("Clase")),
        text_head("code", _("Código")),
        text_head("message", _("Mensaje")),
    ]
    return Flat("notices", [*name_heads(run), *heads], rows(), 2 * len(run))
