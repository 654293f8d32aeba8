"""Routines on columns, or on a table in a file. They are read as `pandem run --routine` reads."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Protocol, TypedDict, Unpack

from pandem.api.dataset import Dataset, builtin, dataset_of
from pandem.api.results import DataError, File, Result, Results, messages, problems_as_errors
from pandem.forms.document import from_document
from pandem.importer.choices import Choices, Setting
from pandem.importer.sources import from_columns, read_file
from pandem.language import Label, as_typed, plain
from pandem.report import Outcome
from pandem.report.run import Run
from pandem.workflows.computing import compute
from pandem.workflows.files import entry_of
from pandem.workflows.tables import Source, import_tables


class Columns(Protocol):
    """A dict of lists or arrays, or a DataFrame."""

    def items(self) -> Iterable[tuple[Any, Iterable[Any]]]: ...


class HowToRead(TypedDict, total=False):
    """As the flags of the same names. `where` takes one value or several for each column."""

    sheet: str
    sheets: Mapping[str, str]
    columns: Mapping[str, str]
    where: Mapping[str, Any]
    decimal: Literal[".", ","]
    prorate: bool
    open_age: float


_ARGUMENTS: Mapping[Setting, Label] = {
    "sheet": "sheet=...",
    "table_sheet": 'sheets={{"{key}": ...}}',
    "column": 'columns={{"{key}": ...}}',
    "where": 'where={{"{key}": ...}}',
    "by": 'run_areas(..., by="{key}")',
    "decimal": 'decimal="." o decimal=","',
    "prorate": "prorate=True",
    "open_age": "open_age=...",
}


def run(
    routine: str,
    table: Columns | File,
    options: Mapping[str, Any] | None = None,
    **how: Unpack[HowToRead],
) -> Result:
    """Computes one population. Raises DataError if its data cannot be used."""
    return Result(_run(routine, table, options, _choices(how)))


def run_areas(
    routine: str,
    table: Columns | File,
    options: Mapping[str, Any] | None = None,
    *,
    by: str | Sequence[str],
    total: bool = False,
    **how: Unpack[HowToRead],
) -> Results:
    """Computes each area of the columns `by`, all at once. A bad area spoils no other."""
    columns = [by] if isinstance(by, str) else list(by)
    if not columns:
        raise ValueError("by names no column")
    return Results(_run(routine, table, options, _choices(how)._replace(by=columns, total=total)))


def read(
    routine: str,
    table: Columns | File,
    options: Mapping[str, Any] | None = None,
    **how: Unpack[HowToRead],
) -> Dataset:
    """One population's table as a Dataset. What reading it warns of goes to `warnings.warn`."""
    found = _run(routine, table, options, _choices(how))
    if found.batch.problems:
        raise DataError(messages(found.refusals(0))[0])
    (group,) = found.batch.groups
    for warning in Outcome(group.data, list(group.findings)).warnings():
        warnings.warn(str(warning), stacklevel=2)
    return dataset_of(routine, group.data)


def _choices(how: HowToRead) -> Choices:
    for name in how.keys() - HowToRead.__annotations__.keys():
        raise TypeError(f"unexpected argument {name!r}; a routine's options go in one dict")
    if how.get("decimal", ".") not in (".", ","):
        raise ValueError('decimal must be "." or ","')
    where = {name: _texts(builtin(value)) for name, value in how.get("where", {}).items()}
    return Choices(**{**how, "where": where}, wording=_ARGUMENTS)  # type: ignore[arg-type]


def _texts(value: Any) -> list[str]:
    values = value if isinstance(value, list) else [value]
    return [one if isinstance(one, str) else as_typed(one) for one in values]


def _run(
    routine: str, table: Columns | File, options: Mapping[str, Any] | None, choices: Choices
) -> Run:
    with problems_as_errors():
        entry = entry_of(routine)
        form = entry.load().form
        given = {key: value for key, value in (options or {}).items() if value is not None}
        parsed = from_document({"options": builtin(given)}, form).options
        if isinstance(table, str | PathLike):
            source = Source(plain(Path(table).name), read_file(Path(table)))
        else:
            source = Source("", [from_columns(table.items())])
        return compute(entry, source.name, import_tables(form, source, choices, parsed).batch)
