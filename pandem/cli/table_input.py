"""What `pandem run --routine` and `pandem import` share: from their flags to a computed table."""

import re
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from pandem.cli.settings import pairs, parse_settings
from pandem.forms import Table
from pandem.forms.document import unknown_key
from pandem.importer.choices import Choices
from pandem.importer.numbers import COMMA, POINT
from pandem.importer.sources import read_file
from pandem.language import Problem, Progress, _, plain
from pandem.report.run import Run
from pandem.workflows.computing import compute
from pandem.workflows.files import entry_of
from pandem.workflows.tables import Source, import_tables

_MARKS = {"punto": POINT, "point": POINT, ".": POINT, "coma": COMMA, "comma": COMMA, ",": COMMA}


def run_table(path: Path | None, arguments: Namespace, progress: Progress) -> Run:
    """`path` has the tables that `--table` does not name."""
    try:
        entry = entry_of(arguments.routine)
    except Problem as problem:
        raise Problem("usage", problem.message) from None
    form = entry.load().form
    (options,) = parse_settings(pairs("--set", arguments.set), [form])
    named = _named(path, form.tables, pairs("--table", arguments.table))
    choices = _choices(arguments)
    files = [*filter(None, [path]), *named.values()]
    name = plain(files[0].name)
    try:
        read = {
            file: Source(plain(file.name), read_file(file, progress))
            for file in dict.fromkeys(files)
        }
        progress(_("Calculando"), 1)
        sources = {table: read[file] for table, file in named.items()}
        batch = import_tables(form, read[path] if path else None, choices, options, sources).batch
    except Problem as problem:
        if problem.code == "usage":
            raise
        return Run.unread(name, problem, entry.id)
    return compute(entry, name, batch)


def _named(
    path: Path | None, tables: Sequence[Table], named: Sequence[tuple[str, str]]
) -> dict[Table, Path]:
    files = {key: Path(file) for key, file in named}
    for key in files.keys() - {table.key for table in tables}:
        message = unknown_key(key, [table.key for table in tables]).message
        raise Problem("usage", _("{place}: {cause}", place="--table", cause=message))
    others = [table.key for table in tables if table.key not in files and not table.optional]
    if path and tables and len(files) == len(tables) and path not in files.values():
        raise Problem("usage", _("Sobra {file}: --table ya da todas las tablas.", file=path))
    if others and not path:
        raise Problem("usage", _("Falta la tabla «{key}».", key=others[0]))
    return {table: files[table.key] for table in tables if table.key in files}


def _is_of_a_table(sheet: str) -> bool:
    return bool(re.match(r"[a-z_0-9]+=", sheet))


def _choices(arguments: Namespace) -> Choices:
    where: dict[str, list[str]] = {}
    for name, value in pairs("--where", arguments.where):
        where.setdefault(name, []).append(value)
    if arguments.decimal is not None and arguments.decimal.lower() not in _MARKS:
        raise Problem("usage", _("--decimal: debe ser «punto» o «coma»."))
    if arguments.total and not arguments.by:
        raise Problem("usage", _("--total suma las áreas de --by, y falta --by."))
    return Choices(
        sheet=next((name for name in arguments.sheet[::-1] if not _is_of_a_table(name)), None),
        sheets=dict(pairs("--sheet", list(filter(_is_of_a_table, arguments.sheet)))),
        columns=dict(pairs("--column", arguments.column)),
        where=where,
        by=list(dict.fromkeys(arguments.by)),
        decimal=_MARKS.get((arguments.decimal or "").lower()),
        prorate=arguments.prorate,
        open_age=arguments.open_age,
        total=arguments.total,
    )
