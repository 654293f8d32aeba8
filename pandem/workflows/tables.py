"""From people's own tables to a routine's data."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pandem.forms import Form, Table
from pandem.forms.batch import Batch
from pandem.forms.document import unknown_key
from pandem.importer.assembly import assemble
from pandem.importer.choices import Choices
from pandem.importer.column_names import DIFFERENCES
from pandem.importer.reading import Reading, read_table
from pandem.importer.sheet import Sheet
from pandem.language import Problem, _, plain

_TITLE_WIDTH = 76


class Source(NamedTuple):
    name: str
    sheets: Sequence[Sheet]


class Imported(NamedTuple):
    """`reading` is that of the routine's first table."""

    batch: Batch
    reading: Reading


def import_tables(
    form: Form, sources: Mapping[Table, Source], choices: Choices, options: Mapping[str, Any]
) -> Imported:
    """`options` are those that the user has set, by key."""
    _check_keys(form, choices)
    readings = {}
    for table, source in sources.items():
        try:
            readings[table] = read_table(source.sheets, form, table, choices, options)
        except Problem as problem:
            if len(sources) == 1:
                raise
            message = _("{place}: {cause}", place=source.name, cause=problem.message)
            raise Problem(problem.code, message, table.key, problem.column) from None
    table, reading = next(iter(readings.items()))
    title = _title(sources[table], reading, choices)
    batch = assemble(form, readings, options, title)._replace(has_total=choices.total)
    return Imported(batch, reading)


def _check_keys(form: Form, choices: Choices) -> None:
    keys = [key.key for table in form.tables for key in table.keys]
    keys += [figure.key for table in form.tables for figure in table.figures()]
    keys += [part for key, (_whole, part) in DIFFERENCES.items() if key in keys]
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
