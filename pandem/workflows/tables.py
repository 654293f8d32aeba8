"""From people's own tables to a routine's data."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from pandem.forms import Count, Form, Table
from pandem.forms.batch import Batch
from pandem.forms.document import unknown_key
from pandem.importer.assembly import assemble
from pandem.importer.choices import Choices
from pandem.importer.column_names import parts_lacking
from pandem.importer.option_rows import read_option_rows
from pandem.importer.reading import Reading, is_no_table, read_table
from pandem.importer.sheet import Sheet
from pandem.importer.words import fold
from pandem.language import Problem, _, plain

_TITLE_WIDTH = 76
_OPTIONS = Table("options", [], [])


class Source(NamedTuple):
    name: str
    sheets: Sequence[Sheet]


class Imported(NamedTuple):
    """`reading` is that of the routine's first table."""

    batch: Batch
    reading: Reading


def import_tables(
    form: Form,
    source: Source | None,
    choices: Choices,
    options: Mapping[str, Any],
    named: Mapping[Table, Source] | None = None,
) -> Imported:
    """`source` has the tables that are not `named`. `options` are those that the user has set."""
    _check_keys(form, choices)
    own = {**(_tables_in(source, form, named or {}) if source else {}), **(named or {})}
    sources = {table: own[table] for table in form.tables if table in own}
    failure = None
    try:
        readings = _read_all(form, sources, choices, options)
    except Problem as problem:
        if named or not is_no_table(problem) or not all(table.optional for table in form.tables):
            raise
        readings, failure = {}, problem
    if not readings and source:
        sources = {_OPTIONS: source}
        try:
            readings = {_OPTIONS: read_option_rows(source.sheets, form, choices, options)}
        except Problem as problem:
            raise (failure if failure and is_no_table(problem) else problem) from None
    table, reading = next(iter(readings.items()))
    title = _title(sources[table], reading, choices)
    batch = assemble(form, readings, options, title)
    return Imported(batch._replace(has_total=choices.total and reading.key is not None), reading)


def _tables_in(source: Source, form: Form, named: Collection[Table]) -> dict[Table, Source]:
    """Those that have a sheet of their name; and the first that is needed, or all in a workbook."""
    sheets = {fold(sheet.name) for sheet in source.sheets}
    others = [table for table in form.tables if table not in named]
    needed = [table for table in others if not table.optional]
    own = [table for table in others if fold(table.key) in sheets]
    tables = [*own, *needed[: len(source.sheets)]] or others[:1]
    return dict.fromkeys(tables, source)


def _read_all(
    form: Form, sources: Mapping[Table, Source], choices: Choices, options: Mapping[str, Any]
) -> dict[Table, Reading]:
    readings: dict[Table, Reading] = {}
    for table, source in sources.items():
        try:
            readings[table] = (_read_another if readings else read_table)(
                source.sheets, form, table, choices, options
            )
        except Problem as problem:
            if len(sources) == 1:
                raise
            place = _("{file}, tabla «{key}»", file=source.name, key=table.key)
            message = _("{place}: {cause}", place=place, cause=problem.message)
            raise Problem(problem.code, message, table.key, problem.column) from None
    return readings


def _read_another(
    sheets: Sequence[Sheet], form: Form, table: Table, choices: Choices, options: Mapping[str, Any]
) -> Reading:
    """One that counts nobody, such as a standard, may be the same for all the areas."""
    choices = choices._replace(sheet=None)
    try:
        return read_table(sheets, form, table, choices, options)
    except Problem as problem:
        if problem.code != "unknown-column" or not (choices.by or choices.where):
            raise
        reading = read_table(
            sheets, form, table, choices._replace(by=(), where={}, total=False), options
        )
        if any(isinstance(f, Count) and f.key in reading.picks for f in table.every_figure):
            raise
    message = _("La tabla «{key}» no distingue áreas, y vale para todas.", key=table.key)
    reading.remarks.note("common-table", message)
    return reading


def _check_keys(form: Form, choices: Choices) -> None:
    keys = []
    for table in form.tables:
        fields = [*table.keys, table.or_by, *table.every_figure]
        keys += [*(field.key for field in fields if field), *parts_lacking(table)]
    for key in choices.columns:
        if key not in keys:
            raise Problem("usage", unknown_key(key, keys).message)


def _title(source: Source, reading: Reading, choices: Choices) -> tuple[str, str]:
    """The table's own title, and where the data came from."""
    sheet = reading.crosstab.sheet.name if len(source.sheets) > 1 else ""
    kept = (f"{name} = {', '.join(values)}" for name, values in choices.where.items())
    origin = "; ".join(filter(None, [source.name, sheet, *kept]))
    own = plain(reading.crosstab.title)
    if len(own) > _TITLE_WIDTH:
        own = own[: _TITLE_WIDTH - 3] + "..."
    first, second, *_rest = *filter(None, [own, plain(origin)]), "", ""
    return first, second
