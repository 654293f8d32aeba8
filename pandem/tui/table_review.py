"""The screen that shows how a table was understood, and on which that is corrected."""

from collections.abc import Mapping
from contextlib import suppress

from pandem.catalog import Entry
from pandem.forms import Choice, Data, Form, Number, Option, Table
from pandem.forms.ages import OLDEST
from pandem.importer.choices import Choices, Setting
from pandem.importer.numbers import COMMA, POINT
from pandem.importer.reading import Reading
from pandem.importer.sheet import Sheet
from pandem.importer.table_sheets import own_sheets
from pandem.language import Label, Problem, _, plain
from pandem.report.run import Run
from pandem.tui.frame import Hint
from pandem.tui.lines import Line, Panel, crop, fit, line
from pandem.tui.option_editor import described, edit_option
from pandem.tui.page import Page
from pandem.tui.pager import Pager
from pandem.tui.picker import pick
from pandem.tui.screens import BACK, Back, Screens
from pandem.tui.table_choices import TableQuestions, sheet_of_table, which_table
from pandem.tui.table_preview import as_it_came, understood
from pandem.workflows.computing import compute
from pandem.workflows.tables import Source, import_tables

GO_ON, SHEET, COLUMNS, ROWS, AREAS, DECIMAL, UNKNOWN, OPTIONS, VIEW = list("123456789")
_KEYS: Mapping[Setting, Label] = {
    "sheet": _("la tecla 2"),
    "table_sheet": _("la tecla 2"),
    "column": _("la tecla 3"),
    "where": _("la tecla 4"),
    "by": _("la tecla 5"),
    "decimal": _("la tecla 6"),
    "prorate": _("la tecla 7"),
    "open_age": _("la tecla 8"),
}
_MARK = Choice(
    "decimal",
    _("decimales"),
    {"": _("según la tabla"), POINT: _("con punto"), COMMA: _("con coma")},
)
_PRORATE = Choice("prorate", _("edad ignorada"), {False: _("queda fuera"), True: _("se prorratea")})
_TOTAL = Choice("total", _("Total de las áreas"), {False: _("no"), True: _("sí")})
_OPEN_AGE = Number(
    "open_age",
    _("Sumar en el grupo abierto desde"),
    least=10,
    most=OLDEST,
    whole=True,
    optional=True,
)
_HALF = 38


class TableReview:
    def __init__(self, screens: Screens, entry: Entry, source: Source, *, many_areas: bool) -> None:
        self._screens = screens
        self._entry = entry
        self._form = entry.load().form
        self._source = source
        self._many = many_areas
        wording = _KEYS if many_areas else {**_KEYS, "by": _("«6 Datos, 3» del menú principal")}
        self._choices = Choices(wording=wording)
        self._settings = Data(Form([_MARK, _PRORATE, _TOTAL, _OPEN_AGE], []))
        self._options = Data(self._form)
        self._readings: Mapping[Table, Reading] = {}
        self._has_several_tables = len(self._form.tables) > 1
        self.has_options = False
        self._sheet = ""
        self._top = 0

    async def run(self) -> Run:
        """Ends with data that could be read; of many areas, with a result for some."""
        self._screens.file = crop(plain(self._source.name), 22)
        if self._many and not self._choices.by:
            await self._change(AREAS)
        self._read()
        while True:
            with self._screens.about("table-review"):
                key = await self._ask()
            if key != GO_ON:
                before = self._state()
                await self._change(key)
                if self._state() != before:
                    self._read()
            elif await self._is_ready():
                return self._run

    def _state(self) -> object:
        return self._choices, dict(self._settings.options), dict(self._options.options)

    def _read(self) -> None:
        self._screens.progress(_("Leyendo la tabla"), 1)
        settings = self._settings
        choices = self._choices._replace(
            decimal=settings[_MARK] or None,
            prorate=settings[_PRORATE],
            open_age=settings.options.get(_OPEN_AGE.key),
            total=settings[_TOTAL] and bool(self._choices.by),
        )
        try:
            imported = import_tables(self._form, self._source, choices, self._options.options)
        except Problem as problem:
            self._run, self._readings = Run.unread(self._source.name, problem), {}
        else:
            self._run = compute(self._entry, self._source.name, imported.batch)
            self._readings, self.has_options = imported.readings, imported.has_options
        sheets = {table: reading.crosstab.sheet for table, reading in self._readings.items()}
        self._sheet = next((sheet.name for sheet in sheets.values()), choices.sheet or "")
        self._lines, self._top = list(understood(self._run, sheets)), 0

    async def _is_ready(self) -> bool:
        if not self._run.batch.groups:
            self._screens.refuse(_("Antes hay que resolver lo que se indica arriba."))
        elif not self._many:
            return True
        elif not self._choices.by:
            self._screens.refuse(_("Elija con el 5 la columna que distingue las áreas."))
        else:
            with suppress(Back):
                return await self._has_results()
        return False

    async def _has_results(self) -> bool:
        """Asks first for the options that no table gives, such as the survey's date."""
        while not self._run.done:
            refusals = self._run.refusals(int(self._run.batch.groups[0].areas[0]))
            lacking = [one.column for one in refusals if one.code == "missing-option"]
            if not lacking:
                self._screens.refuse(_("Ningún área tiene resultado; vea por qué arriba."))
                return False
            option = next(option for option in self._form.options if option.key == lacking[0])
            await edit_option(self._screens, Page(), self._options, option)
            self._read()
        return True

    async def _change(self, key: str) -> None:
        screens = self._screens
        try:
            if key in (DECIMAL, UNKNOWN):
                await edit_option(
                    screens, Page(), self._settings, _MARK if key == DECIMAL else _PRORATE
                )
            elif key == OPTIONS:
                await self._change_options()
            elif key == SHEET and self._has_several_tables:
                table = await which_table(screens, self._sheets_by_table())
                self._choices = await sheet_of_table(
                    screens, table, self._source.sheets, self._choices
                )
            else:
                await self._ask_of_table(key)
        except Problem as problem:
            screens.refuse(problem)
        except Back:
            return

    def _sheets_by_table(self) -> dict[Table, Sheet | None]:
        form = self._form
        sheets = own_sheets(self._source.sheets, form, form.tables, self._choices)
        sheets |= {table: reading.crosstab.sheet for table, reading in self._readings.items()}
        return {table: sheets.get(table) for table in form.tables}

    async def _ask_of_table(self, key: str) -> None:
        screens, choices, about = self._screens, self._choices, None
        placed = {table: sheet for table, sheet in self._sheets_by_table().items() if sheet}
        table = next(iter(placed), None)
        # Areas, and the rows that are kept of them, are the same in every table.
        is_of_all = key == AREAS or (key == ROWS and self._many)
        if table and self._has_several_tables and not is_of_all:
            table = await which_table(screens, placed) if len(placed) > 1 else table
            about = table, placed[table]
        else:
            choices = choices._replace(sheet=choices.sheet or self._sheet or None)
        questions = TableQuestions(screens, self._form, self._source.sheets, choices, about)
        if key == VIEW:
            await Pager(as_it_came(questions.sheet)).read(screens)
        elif key == COLUMNS:
            picks = self._readings[table].picks if table and table in self._readings else {}
            self._choices = await questions.which_column(picks)
        else:
            asking = {
                SHEET: questions.which_sheet,
                ROWS: questions.which_rows,
                AREAS: questions.which_areas,
            }
            self._choices = await asking[key]()

    async def _change_options(self) -> None:
        """An option that is not set shows the value that the table gave it."""
        in_force = self._run.batch.groups[0].data if self._run.batch.groups else self._options
        own: list[Option] = [_TOTAL, _OPEN_AGE] if self._many else [_OPEN_AGE]
        entries = [described(option, self._settings) for option in own]
        entries += [described(option, in_force) for option in self._form.options]
        at = await pick(self._screens, _("¿Qué opción quiere cambiar?"), entries)
        data = self._settings if at < len(own) else self._options
        await edit_option(self._screens, Page(), data, [*own, *self._form.options][at])

    def _entries(self) -> dict[str, Label]:
        kept = "; ".join(
            f"{name} = {', '.join(values)}" for name, values in self._choices.where.items()
        )
        entries: dict[str, Label] = {
            GO_ON: _("continuar"),
            SHEET: _("hoja: {name}", name=self._sheet or _("sin elegir")),
            COLUMNS: _("cambiar las columnas"),
            ROWS: _("filas: {kept}", kept=kept or _("todas")),
            AREAS: _("áreas: {by}", by=", ".join(self._choices.by) or _("sin elegir")),
            DECIMAL: described(_MARK, self._settings),
            UNKNOWN: described(_PRORATE, self._settings),
            OPTIONS: _("total y opciones") if self._many else _("opciones"),
            VIEW: _("ver la tabla como viene"),
        }
        if self._has_several_tables:
            entries[SHEET] = _("la hoja de cada tabla")
        idle = {
            SHEET: len(self._source.sheets) == 1 and not self._has_several_tables,
            AREAS: not self._many,
            COLUMNS: not self._form.tables,
        }
        return {key: label for key, label in entries.items() if not idle.get(key)}

    async def _ask(self) -> str:
        entries = self._entries()
        hints: list[Hint] = [
            (GO_ON, entries[GO_ON]),
            ("2-9", _("corregir")),
            ("↑↓", _("desplazar")),
            BACK,
        ]
        scrolls = {
            "up": -1,
            "down": 1,
            "pageup": -12,
            "pagedown": 12,
            "home": -(10**6),
            "end": 10**6,
        }
        while True:
            key = await self._screens.key(self._draw, hints, (self, self._run))
            if key.name == "escape":
                raise Back
            if key.name in entries:
                self._screens.witness.answered(entries[key.name])
                return key.name
            self._top += scrolls.get(key.name, 0)
            self._screens.ignore(key)

    def _draw(self, width: int, height: int) -> Panel:
        items = [
            line(f"{key} ", "key") + line(plain(label)) for key, label in self._entries().items()
        ]
        half = -(-len(items) // 2)
        menu: list[Line] = [
            fit(left, _HALF - 1) + line(" ") + right
            for left, right in zip(items[:half], [*items[half:], ()], strict=False)
        ]
        room = max(1, height - half - 1)
        self._top = max(0, min(self._top, len(self._lines) - room))
        shown = [line(*each) for each in self._lines[self._top : self._top + room]]
        more = " ▲" * (self._top > 0) + " ▼" * (self._top + room < len(self._lines))
        rule = line("─" * (width - 1 - len(more)), "frame") + line(more, "key")
        return Panel([*shown, *[()] * (room - len(shown)), rule, *menu])
