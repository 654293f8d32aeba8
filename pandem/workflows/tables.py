"""From people's own tables to a routine's data."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pandem.forms import Count, Data, Finding, Form, LongTable, Table, note, warn
from pandem.forms.batch import Batch
from pandem.forms.document import unknown_key
from pandem.importer.assembly import assemble
from pandem.importer.choices import Choices
from pandem.importer.column_names import parts_lacking
from pandem.importer.option_rows import read_option_rows
from pandem.importer.option_sheet import OptionSheet, read_option_sheet
from pandem.importer.reading import Reading
from pandem.importer.remarks import some_of
from pandem.importer.sheet import Sheet
from pandem.importer.table_sheets import has_figures, is_blank, own_sheets
from pandem.importer.which_sheet import is_no_table, read_table, sheet_called
from pandem.language import Problem, _, plain, quoted

_TITLE_WIDTH = 76
_OPTIONS = Table("options", [], [])


class Source(NamedTuple):
    name: str
    sheets: Sequence[Sheet]


class Imported(NamedTuple):
    """`has_options` is whether the workbook had a sheet of them."""

    batch: Batch
    readings: Mapping[Table, Reading]
    has_options: bool


def import_tables(
    form: Form,
    source: Source | None,
    choices: Choices,
    options: Mapping[str, Any],
    named: Mapping[Table, Source] | None = None,
) -> Imported:
    """`source` has the tables that are not `named`. `options` are those that the user has set."""
    _check_keys(form, choices)
    listed = read_option_sheet(source.sheets, form) if source else None
    given = {**(listed.values if listed else {}), **options}
    book = _Book(form, source, named or {}, choices, listed)
    readings = book.read(given)
    title = book.title(readings)
    if readings:
        has_total = choices.total and _OPTIONS not in readings
        batch = assemble(form, readings, given, title, has_total)
    else:
        data = Data(form)
        data.title = title
        for option in form.options:
            data.set(option, given.get(option.key))
        batch, has_total = Batch.of_one(data), False
    findings = book.findings(readings, options)
    groups = [group._replace(findings=[*findings, *group.findings]) for group in batch.groups]
    return Imported(batch._replace(groups=groups, has_total=has_total), readings, bool(listed))


class _Book:
    """A table is on the sheet of its name or else, if it is needed, on any that no other has."""

    def __init__(
        self,
        form: Form,
        source: Source | None,
        named: Mapping[Table, Source],
        choices: Choices,
        listed: OptionSheet | None,
    ) -> None:
        self._form = form
        self._source = source or Source("", [])
        self._named = named
        self._choices = choices
        self._listed = listed
        sheets = [sheet for sheet in self._source.sheets if not listed or sheet is not listed.sheet]
        others = [table for table in form.tables if table not in named] if source else []
        self._own = own_sheets(sheets, form, others, choices)
        self._spare = [sheet for sheet in sheets if sheet not in self._own.values()]
        self._blank = [table for table, sheet in self._own.items() if is_blank(sheet, table)]
        homeless = [t for t in others if t not in self._own and t.key not in choices.sheets]
        sought = [table for table in homeless if not table.optional][: len(self._spare)]
        if not (self._own or sought or (listed and not self._spare)):
            sought = homeless[:1]
        tables = {*named, *self._own, *sought} - {*self._blank}
        self._tables = [table for table in form.tables if table in tables]

    def read(self, given: Mapping[str, Any]) -> dict[Table, Reading]:
        form, failure = self._form, None
        try:
            readings = self._read_tables(given)
        except Problem as problem:
            may_lack_tables = all(table.optional for table in form.tables)
            if self._named or self._own or not (is_no_table(problem) and may_lack_tables):
                raise
            readings, failure = {}, problem
        if readings or self._blank or (self._listed and not self._choices.by):
            return readings
        try:
            return {_OPTIONS: read_option_rows(self._spare, form, self._choices, given)}
        except Problem as problem:
            raise (failure if failure and is_no_table(problem) else problem) from None

    def _read_tables(self, given: Mapping[str, Any]) -> dict[Table, Reading]:
        readings: dict[Table, Reading] = {}
        keys = [table.key for table in self._form.tables]
        for table in self._tables:
            sheets, choices = self._place(table, self._choices.of_table(table.key, keys), readings)
            read = _read_another if readings else read_table
            try:
                readings[table] = read(sheets, self._form, table, choices, given)
            except Problem as problem:
                is_sought = table not in self._named and table not in self._own
                if is_sought and isinstance(table, LongTable) and is_no_table(problem) and readings:
                    continue  # it is then missing, and can be typed or taken from another file
                if len(self._tables) == 1:
                    raise
                place = _("{file}, tabla «{key}»", file=self._file(table).name, key=table.key)
                message = _("{place}: {cause}", place=place, cause=problem.message)
                raise Problem(problem.code, message, table.key, problem.column) from None
        return readings

    def _file(self, table: Table) -> Source:
        return self._named.get(table, self._source)

    def _place(
        self, table: Table, choices: Choices, earlier: Mapping[Table, Reading]
    ) -> tuple[Sequence[Sheet], Choices]:
        """The sheets on which it may be, and the choice among them."""
        name = choices.sheets.get(table.key) or (None if earlier else choices.sheet)
        sheets = self._file(table).sheets
        if not name and table in self._own:
            sheets = [self._own[table]]
        elif not name and table in self._named:
            # Another routine's results, where the parent's population is just `population`.
            result = sheet_called(sheets, table.key.removeprefix("parent_"))
            name = result.name if result and not sheet_called(sheets, table.key) else None
        elif not name and sheets:
            used = [reading.crosstab.sheet.name for reading in earlier.values()]
            sheets = [sheet for sheet in self._spare if sheet.name not in used] or self._spare
        return sheets, choices._replace(sheet=name)

    def findings(self, readings: Mapping[Table, Reading], set_: Mapping[str, Any]) -> list[Finding]:
        findings = []
        if self._listed and (keys := [key for key in self._listed.values if key not in set_]):
            message = _("De la hoja {name} se tomaron las opciones {keys}.", keys=", ".join(keys))
            findings.append(
                note(True, "option-read", message.fill(name=quoted(self._listed.sheet.name)))
            )
        if self._blank:
            names = some_of([quoted(self._own[table].name) for table in self._blank])
            findings.append(
                note(True, "sheets-blank", _("Hojas sin cifras: {names}.", names=names))
            )
        used = [reading.crosstab.sheet.name for reading in readings.values()]
        lacking = [t.key for t in self._form.tables if t not in readings and t not in self._own]
        if len(self._form.tables) > 1 and lacking and (self._own or len(readings) > 1):
            unread = [quoted(s.name) for s in self._spare if s.name not in used and has_figures(s)]
            message = _(
                "No se leyeron las hojas {names}. Si alguna es una de las tablas {keys}, póngale "
                "ese nombre.",
                names=some_of(unread),
                keys=", ".join(lacking),
            )
            findings.append(warn(bool(unread), "sheets-unread", message))
        return findings

    def title(self, readings: Mapping[Table, Reading]) -> tuple[str, str]:
        """The workbook's or the first table's own, and where the data came from."""
        table, reading = next(iter(readings.items()), (_OPTIONS, None))
        source = self._file(table)
        is_alone = len(readings) == 1 and len(source.sheets) > 1 and not self._listed
        sheet = reading.crosstab.sheet.name if reading and is_alone else ""
        kept = (f"{name} = {', '.join(values)}" for name, values in self._choices.where.items())
        origin = plain("; ".join(filter(None, [source.name, sheet, *kept])))
        own = self._listed.title if self._listed else [reading.crosstab.title if reading else ""]
        lines = (
            x if len(x) <= _TITLE_WIDTH else x[: _TITLE_WIDTH - 3] + "..." for x in map(plain, own)
        )
        first, second, *_rest = *filter(None, [*lines, origin]), "", ""
        return first, second


def _read_another(
    sheets: Sequence[Sheet], form: Form, table: Table, choices: Choices, options: Mapping[str, Any]
) -> Reading:
    """One that counts nobody, such as a standard, may be the same for all the areas.

    A long table need not have the columns by which the first one's rows were chosen.
    """
    try:
        return read_table(sheets, form, table, choices, options)
    except Problem as problem:
        if problem.code != "unknown-column" or not (choices.by or choices.where):
            raise
        if isinstance(table, LongTable) and problem.column in choices.where:
            where = {name: own for name, own in choices.where.items() if name != problem.column}
            return _read_another(sheets, form, table, choices._replace(where=where), options)
        reading = read_table(
            sheets, form, table, choices._replace(by=(), where={}, total=False), options
        )
        if any(isinstance(f, Count) and f.key in reading.picks for f in table.every_figure):
            raise
    message = _("La tabla «{key}» no distingue áreas, y vale para todas.", key=table.key)
    reading.remarks.note("common-table", message)
    return reading


def _check_keys(form: Form, choices: Choices) -> None:
    keys, qualified = [], []
    for table in form.tables:
        fields = [*table.keys, table.or_by, *table.every_figure]
        own = [*(field.key for field in fields if field), *parts_lacking(table)]
        keys += own
        qualified += [f"{table.key}.{key}" for key in own]
    for key in choices.columns.keys() - {*keys, *qualified}:
        raise Problem("usage", unknown_key(key, dict.fromkeys(keys)).message)
    for key in choices.sheets.keys() - {table.key for table in form.tables}:
        raise Problem("usage", unknown_key(key, [table.key for table in form.tables]).message)
