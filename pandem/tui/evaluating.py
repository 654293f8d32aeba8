"""A folder, from how its files are understood to the evaluation's page and workbook."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from pandem.drive.location import as_folder
from pandem.drive.names import files_by_name
from pandem.forms import Option
from pandem.language import Label, Problem, _, plain, quoted
from pandem.report.contents import Printed
from pandem.tui.checklist import Checklist
from pandem.tui.lines import line, shorten
from pandem.tui.name_prompt import NamePrompt, last_changed
from pandem.tui.option_editor import described, edit_option
from pandem.tui.page import Page
from pandem.tui.pager import Pager
from pandem.tui.picker import pick
from pandem.tui.questions import Menu, ask_text, choose
from pandem.tui.saving import FOLDER_WIDTH, save
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting
from pandem.workflows.evaluation import FORM, Evaluation, Files, evaluate, settings_of
from pandem.workflows.evaluation.settings import CENSUS_DATES
from pandem.workflows.evaluation.writing import doubts, lines, page, workbook

_NAME, _EXTENSIONS = "EVALUA", ("HTML", "XLSX")
_LEAVE, _WRITE, _FILES, _METHODS, _MISSING, _AREAS, _CHOOSE, _SETTINGS = list("01234567")
_TWO_DATES = _("Por ejemplo: 31/10/2010 15/03/2020, o con decimales, 2010.83 2020.2.")
_LEGENDS = {
    "census_dates": [_("Una fecha por censo."), _TWO_DATES],
    "deaths_dates": [_("El primer día del período, y el que sigue al último."), _TWO_DATES],
    "mothers_mean_age": [_("Al nacer sus hijos. Si queda vacío, sale de los nacimientos.")],
    "fathers_mean_age": [_("Al nacer sus hijos. Si queda vacío, no se usa la orfandad paterna.")],
}


async def run(sitting: Sitting) -> None:
    typed = "B:"
    with suppress(Back):
        while True:
            typed, files = await _ask_folder(sitting, typed)
            with suppress(Back):
                return await _Evaluating(sitting, files).run()


async def _ask_folder(sitting: Sitting, offered: str) -> tuple[str, Files]:
    def parse(text: str) -> tuple[str, Files]:
        text = text.strip().strip("'") or "B:"
        is_on_drive = text[:2].upper() == "B:" and text[2:3] not in ("/", "\\")
        folder = sitting.drive / as_folder(text[2:]) if is_on_drive else as_folder(text)
        files = Files(folder, sitting.screens.progress)
        if not files.paths:
            raise Problem("empty-folder", _("La carpeta no tiene tablas ni archivos de datos."))
        return text, files

    legend: list[Label] = [
        "",
        _("Debe tener los archivos de un solo país: la población por edad de uno"),
        _("o dos censos, y lo que haya de hijos, nacimientos, defunciones y"),
        _("orfandad. Sirven las tablas (CSV, Excel, ODS) y los archivos de datos."),
        "",
        _("«B:» es la unidad B, y «B:CENSO», su carpeta CENSO."),
    ]
    return await ask_text(
        sitting.screens,
        Page(),
        _("Carpeta"),
        parse,
        offered=offered,
        width=FOLDER_WIDTH,
        legend=legend,
    )


class _Evaluating:
    def __init__(self, sitting: Sitting, files: Files) -> None:
        self._sitting, self._screens, self._files = sitting, sitting.screens, files
        self._settings = settings_of({})
        self._by: list[str] = []
        self._without: list[Path] = []
        self._read()

    def _read(self) -> None:
        self._folder = self._files.read(self._by, self._settings, self._without)
        self._evaluation: Evaluation | None = None

    def _evaluated(self) -> Evaluation | None:
        if not self._evaluation and not self._folder.obstacle:
            self._evaluation = evaluate(self._folder, self._screens.progress)
        return self._evaluation

    async def run(self) -> None:
        """Raises Back if the user wants another folder."""
        if self._files.area_columns():
            await self._choose_areas()
        await self._show(lines.understood(self._folder))
        actions = {
            _WRITE: self._write,
            _FILES: lambda: self._show(lines.understood(self._folder)),
            _METHODS: self._show_methods,
            _MISSING: self._ask_what_is_missing,
            _AREAS: self._choose_areas,
            _CHOOSE: self._choose_files,
            _SETTINGS: self._change_settings,
        }
        while (key := await choose(self._screens, *self._menu())) != _LEAVE:
            with suppress(Back):
                await actions[key]()

    def _menu(self) -> tuple[Page, Menu]:
        folder, missing, shown = self._folder, self._folder.unanswered, Page()
        state = [line(_("Carpeta: {folder}", folder=shorten(folder.name, 60)), "heading")]
        if not folder.obstacle:
            state.append(line(lines.censuses(folder)))
        else:
            state.append(line(_("Todavía no se puede evaluar; el 2 dice por qué."), "warning"))
        if warnings := len(doubts.of_the_files(folder)):
            state.append(line(_("Avisos: {n}. Léalos con el 2.", n=warnings), "warning"))
        shown.add(state)
        by = shorten(plain(", ".join(self._by)), 34) or _("ninguna")
        used, every = len(self._files.paths) - len(self._without), len(self._files.paths)
        entries = {
            _LEAVE: _("terminar"),
            _WRITE: _("evaluar, y grabar el informe y el libro"),
            _FILES: _("ver cómo se entendió cada archivo"),
            _METHODS: _("ver qué métodos se aplican, y qué les falta a los demás"),
            _MISSING: _("dar los datos que faltan ({n})", n=len(missing)),
            _AREAS: _("elegir la columna de las áreas ({by})", by=by),
            _CHOOSE: _("elegir los archivos ({n} de {total})", n=used, total=every),
            _SETTINGS: _("cambiar las fechas, los modelos y otras opciones"),
        }
        return shown, Menu(_("Ingrese Para"), entries)

    async def _show(self, own: Iterable[Printed]) -> None:
        await Pager(list(own)).read(self._screens)

    async def _show_methods(self) -> None:
        if evaluation := self._evaluated():
            await self._show(
                [Printed(str(_("MÉTODOS QUE SE APLICAN")), "heading"), *lines.plan(evaluation)]
            )
        else:
            self._screens.refuse(self._folder.obstacle)

    async def _ask_what_is_missing(self) -> None:
        """An answer may raise another question, and an empty one is not asked for again."""
        asked: list[Option] = []
        shown = Page()
        while option := next((o for o in self._folder.unanswered if o not in asked), None):
            asked.append(option)
            await self._edit(shown, option)
        if not asked:
            self._screens.tell(_("No falta ningún dato que usted pueda dar aquí."))

    async def _edit(self, shown: Page, option: Option) -> None:
        legend = _LEGENDS.get(option.key, ())
        await edit_option(self._screens, shown, self._settings, option, legend)
        self._read()

    async def _change_settings(self) -> None:
        at = 0
        while True:
            entries = [described(option, self._settings) for option in FORM.options]
            at = await pick(self._screens, _("¿Qué quiere cambiar? Esc termina."), entries, at)
            with suppress(Back):
                await self._edit(Page(), FORM.options[at])

    async def _choose_areas(self) -> None:
        if not (columns := self._files.area_columns(self._without)):
            self._screens.tell(_("Ninguna tabla tiene una columna que pueda ser de áreas."))
            return
        marked = [n for n, column in enumerate(columns) if column in (self._by or columns[:1])]
        prompt = _("¿Qué columnas nombran las áreas? Sin marcas, se evalúa solo el país.")
        chosen = await Checklist(prompt, columns, marked).ask(self._screens, _("seguir"))
        self._by = [columns[n] for n in chosen]
        self._read()

    async def _choose_files(self) -> None:
        paths = self._files.paths
        marked = [n for n, path in enumerate(paths) if path not in self._without]
        files = Checklist(_("¿Qué archivos quiere evaluar?"), [p.name for p in paths], marked)
        chosen = await files.ask(self._screens, _("seguir"))
        self._without = [path for n, path in enumerate(paths) if n not in chosen]
        self._read()

    async def _write(self) -> None:
        if self._folder.obstacle and CENSUS_DATES in self._folder.unanswered:
            self._screens.tell(self._folder.obstacle, "warning")
            await self._edit(Page(), CENSUS_DATES)
        evaluation, screens = self._evaluated(), self._screens
        if not evaluation or not evaluation.has_results:
            screens.refuse(
                self._folder.obstacle or _("Los datos de la carpeta no permiten ningún método.")
            )
            return
        name = await self._ask_name()
        contents: list[str | bytes] = [
            page.write(evaluation, screens.progress),
            workbook.write(evaluation, screens.progress),
        ]
        for extension, content in zip(_EXTENSIONS, contents, strict=True):
            await save(self._sitting, name, [extension], content)
        await self._show(lines.in_brief(evaluation))

    async def _ask_name(self) -> str:
        drive = self._sitting.drive
        while True:
            prompt = NamePrompt(
                files_by_name(drive, _EXTENSIONS), last_changed, must_exist=False, if_empty=_NAME
            )
            name = await prompt.ask(self._screens, Page())
            replaced = files_by_name(drive, _EXTENSIONS[1:]).get(name)
            if not (replaced and self._files.is_an_input(replaced)):
                return name
            message = _("{file} es una de las tablas evaluadas; elija otro nombre.")
            self._screens.refuse(message.fill(file=quoted(replaced.name)))
