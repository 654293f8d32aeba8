"""What a routine can take from another's result, and the note that says where it came from."""

import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import numpy as np

from pandem.forms.findings import Finding, note
from pandem.forms.options import Choice, Number, Option
from pandem.forms.tables import Figure, Key, LongTable, Points, Table
from pandem.language import Label, _

if TYPE_CHECKING:
    from pandem.forms.data import Data

Offered = TypeVar("Offered")
Field = Option | Key | Figure
Taken = Mapping[Field, Any]


class Feed(Generic[Offered]):
    """A `kind` of result that is offered `at` some fields.

    `take` gives the value of each field that it sets, or None for an offer that does not suit.
    Columns come with their key, and an option set to None is taken out. A long table comes whole.
    One that `adds` to what is there keeps the note of where that came from.
    `parts` makes several offers of one, for the user to choose among.
    """

    def __init__(
        self,
        kind: type[Offered],
        at: Sequence[Field],
        take: Callable[["Data", Offered], Taken | None],
        *,
        adds: bool = False,
        parts: Callable[[Offered], Iterable[Offered]] = lambda offer: [offer],
    ) -> None:
        self.adds = adds
        self.parts = parts
        self.kind = kind
        self.at = at
        self.take = take


class Source(NamedTuple):
    """`fields` are keys of options, or `table.column`; `check` is of their values as they came."""

    fields: tuple[str, ...]
    origin: str
    check: str


def copy_in(data: "Data", taken: Taken, origin: str, adds: bool = False) -> None:
    before = _long_columns(data, taken)
    for field, value in taken.items():
        if isinstance(field, Key):
            _fill(data, data.form.table_of(field), field, taken)
        elif not isinstance(field, Figure):
            is_number = isinstance(field, Number) and value is not None
            data.set(field, _as_printed(value).item() if is_number else value)
    fields = tuple(
        _name(data, field)
        for field, value in taken.items()
        if value is not None and not isinstance(field, Key | Choice)
    )
    changed = {name for name in fields if before.get(name) != _check(data, [name])}
    replaced = {name for own in data.sources if changed & set(own.fields) for name in own.fields}
    fields = tuple(name for name in fields if name in changed | replaced) or fields
    kept = [source for source in data.sources if not set(source.fields) <= set(fields)]
    earlier = [source.origin for source in data.sources if adds and source not in kept]
    is_credited = any(f"; {origin}; " in f"; {own}; " for own in earlier)
    origin = "; ".join(earlier if is_credited else [*earlier, origin])
    data.sources = (*kept, Source(fields, origin, _check(data, fields)))


def _long_columns(data: "Data", taken: Taken) -> dict[str, str]:
    """The check of each. A long table comes whole, with its other columns as they were."""
    names = (
        _name(data, field)
        for field in taken
        if isinstance(field, Figure) and isinstance(data.form.table_of(field), LongTable)
    )
    return {name: _check(data, [name]) for name in names}


def _as_printed(values: Any) -> np.ndarray:
    """More digits than any estimate deserves, and few enough to read in a grid."""
    return np.round(np.asarray(values, dtype=float), 6)


def _fill(data: "Data", table: Table, key: Key, taken: Taken) -> None:
    columns = [column for column in table.every_figure if column in taken]
    if isinstance(key, Points) or isinstance(table, LongTable):
        data.tables[table.key] = {
            own.key: np.array(taken[own], dtype=object if own.text else float)
            for own in table.keys
            if own in taken
        }
        data.tables[table.key] |= {column.key: _as_printed(taken[column]) for column in columns}
        return
    rows = np.array(taken[key], dtype=float)
    data.lay_out(table, rows, columns, by=key)
    for column in columns:
        data[column][:] = np.nan
        data[column][data.rows_of(table, rows)] = _as_printed(taken[column])


def _name(data: "Data", field: Field) -> str:
    if isinstance(field, Figure | Key):
        return f"{data.form.table_of(field).key}.{field.key}"
    return field.key


def _present(data: "Data", names: Sequence[str]) -> list[Option | Figure]:
    figures = (figure for table in data.form.tables for figure in table.every_figure)
    fields: list[Option | Figure] = [*data.form.options, *figures]
    return [field for field in fields if data.has(field) and _name(data, field) in names]


def _check(data: "Data", names: Sequence[str]) -> str:
    """Empty cells do not count, so that a grid's spare rows change nothing."""
    values = [np.ravel(data[field]).astype(float) for field in _present(data, names)]
    text = repr([own[~np.isnan(own)].tolist() for own in values])
    return f"{zlib.crc32(text.encode()):08x}"


def sources_in_use(data: "Data") -> list[Source]:
    return [source for source in data.sources if _present(data, source.fields)]


def _whole_or_own(data: "Data", field: Option | Figure, source: Source) -> Label:
    """Several tables may have a column of men: one that came whole goes by its own name."""
    if not isinstance(field, Figure) or not (table := data.form.table_of(field)).label:
        return field.label
    is_whole = all(_name(data, c) in source.fields for c in table.every_figure if data.has(c))
    return table.name if is_whole else field.label


def source_notes(data: "Data") -> Iterator[Finding]:
    for source in sources_in_use(data):
        message = _("{labels}: se tomó de {origin}.")
        if source.check != _check(data, source.fields):
            message = _("{labels}: se tomó de {origin}, y después se cambió.")
        names = (_whole_or_own(data, field, source) for field in _present(data, source.fields))
        labels = ", ".join(dict.fromkeys(map(str, names)))
        yield note(True, "taken-from", message.fill(labels=labels, origin=source.origin))
