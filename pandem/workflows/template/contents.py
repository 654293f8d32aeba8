"""What a template's sheets say: the rows of each table, and those of the options."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import (
    Ages,
    Choice,
    Data,
    Figure,
    Key,
    LongTable,
    Number,
    Option,
    Points,
    Series,
    Table,
)
from pandem.forms.long import levels_of, long_columns
from pandem.forms.options import as_stored
from pandem.importer.option_sheet import parse_cell
from pandem.language import Label, Problem, _, as_typed
from pandem.workflows.template.rehearsal import Rehearsal
from pandem.workflows.template.samples import usual_levels

Cell = str | float


class Column(NamedTuple):
    """NaN is an empty cell. One that is `idle` is of no use with the present options."""

    head: Label
    cells: list[Cell]
    is_key: bool = False
    idle: bool = False


class OptionRow(NamedTuple):
    """`values` are those of a drop-down list."""

    option: Option
    value: Cell
    if_blank: Label
    allowed: Label
    values: list[str]
    idle: bool


def columns_of(table: Table, rehearsal: Rehearsal) -> list[Column]:
    laid = rehearsal.laid
    keys = laid.keys(table) if laid.has(table) else table.keys
    stored = laid.tables.get(table.key) or _usual_rows(table, laid)
    order = np.arange(len(stored[keys[0].key]))
    if isinstance(table, LongTable) and laid.has(table):
        order = np.lexsort([_ranks(laid, key) for key in reversed(keys)])
    spare = [math.nan] * (max(keys[0].room - len(order), 0) if isinstance(keys[0], Points) else 0)
    columns = [
        Column(
            key.label,
            [*_key_cells(key, stored[key.key][order]), *spare],
            not isinstance(key, Points),
        )
        for key in keys
    ]
    asked = rehearsal.asked.get(table, [])
    if laid.has(table) and not asked and len(stored) == len(keys):
        return columns  # the keys are the data, and beside blank columns they would not be read
    for figure in _figures(table, [*stored, *(figure.key for figure in asked)]):
        values = stored.get(figure.key, np.full(len(order), np.nan))[order]
        idle = figure not in asked and bool(np.isnan(values).all())
        columns.append(Column(figure.label, [*values.tolist(), *spare], idle=idle))
    return sorted(columns, key=lambda column: column.idle)


def _figures(table: Table, present: list[str]) -> Iterator[Figure]:
    for column in table.columns:
        yield from column.among(set(present)) if isinstance(column, Series) else [column]


def _usual_rows(table: Table, laid: Data) -> dict[str, Any]:
    if isinstance(table.keys[0], Points):
        return {table.keys[0].key: np.zeros(0)}
    columns = long_columns([usual_levels(key, laid) for key in table.keys])
    return dict(zip((key.key for key in table.keys), columns, strict=True))


def _ranks(data: Data, key: Key) -> list[int]:
    places = {value: place for place, value in enumerate(levels_of(data, key).tolist())}
    return [places[value] for value in data[key].tolist()]


def _key_cells(key: Key, values: Any) -> list[Cell]:
    if not isinstance(key, Ages):
        return list(values.tolist())
    ages = np.unique(values)
    labels = dict(zip(ages.tolist(), key.labels(ages), strict=True))
    return [labels[age] for age in values.tolist()]


def option_rows(data: Data, rehearsal: Rehearsal) -> list[OptionRow]:
    """A value that nobody gave is left blank, so that no sample is ever read as one."""
    rows = []
    for option in sorted(data.form.options, key=lambda option: option.extra):
        worded = _worded(option) if isinstance(option, Choice) else {}
        idle = not option.applies(rehearsal.data)
        value = _cell(option, data[option], worded) if data.has(option) else ""
        if_blank: Label = _("opcional")
        if idle:
            if_blank = _("no se usa con estas opciones")
        elif not option.optional or option in rehearsal.lacking:
            if_blank = _("hay que darlo")
        elif callable(option.default):
            if_blank = _("sale de los demás datos")
        elif option.default is not None:
            if_blank = option.show(option.default)  # type: ignore[arg-type]
        allowed = "; ".join(worded.values()) if worded else _range(option)
        rows.append(OptionRow(option, value, if_blank, allowed, list(worded.values()), idle))
    return rows


def _worded(option: Choice[Any]) -> dict[Any, str]:
    """Each value by its label or, if that would not read back as it, by its key."""

    def reads_back(value: object) -> bool:
        try:
            return bool(parse_cell(option, option.show(value)) == value)
        except Problem:
            return False

    return {v: option.show(v) if reads_back(v) else as_stored(v) for v in option.values}


def _cell(option: Option, value: Any, worded: dict[Any, str]) -> Cell:
    return float(value) if isinstance(option, Number) else worded.get(value) or option.show(value)


def _range(option: Option) -> Label:
    is_date = option.key.rpartition("_")[2] in ("date", "dates")
    if not isinstance(option, Number):
        if is_date:
            return _("fechas separadas por espacios: dd/mm/aaaa, o el año con decimales")
        return _("cifras separadas por espacios")
    if is_date:
        return _("dd/mm/aaaa, o el año con decimales")
    least = max(option.least, option.above)
    if math.isinf(least) or math.isinf(option.most):
        return _("un número")
    return _("de {least} a {most}", least=as_typed(least), most=as_typed(option.most))
