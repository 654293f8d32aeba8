"""A folder of data files and tables, as dated columns for the country and its areas."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from pandem.catalog import ENTRIES
from pandem.drive.data_files import title_of
from pandem.forms import Data, Option
from pandem.forms.batch import Batch, Group
from pandem.importer import TABLE_EXTENSIONS
from pandem.importer.sheet import Sheet
from pandem.importer.sources import read_file
from pandem.language import Problem, Progress, _, no_progress, plain, quoted
from pandem.language.text import wordings
from pandem.system.os_errors import explained
from pandem.workflows.evaluation.reading import claims
from pandem.workflows.evaluation.reading.areas import Areas
from pandem.workflows.evaluation.reading.counted import (
    BIRTHS,
    SURVIVING,
    Contents,
    Counted,
    Name,
    Said,
    area_text,
    unread,
)
from pandem.workflows.evaluation.reading.dating import Dating
from pandem.workflows.evaluation.reading.sheets import area_columns, read_sheet
from pandem.workflows.evaluation.reading.stored import read_stored
from pandem.workflows.evaluation.settings import CENSUS_DATES, FATHERS_AGE, MOTHERS_AGE

# The name, in any language, of the sheet by which an evaluation's own workbook is known.
SOURCES_SHEET = _("Archivos evaluados")


class Folder(NamedTuple):
    """`dates` are the censuses'. With an `obstacle`, nothing can be evaluated."""

    name: str
    by: Sequence[str]
    settings: Data
    columns: Sequence[Counted]
    said: Sequence[Said]
    titles: Mapping[str, str]
    dates: Sequence[float] = ()
    areas: Sequence[Name] = ()
    obstacle: Problem | None = None

    def batch(self, groups: Sequence[Group], problems: Mapping[int, Problem]) -> Batch:
        """Of its areas, under one head, since the tables may have different ones of `by`."""
        names = [(area_text(name),) for name in self.areas]
        return Batch([str(_("Área"))], names, groups, problems)

    @property
    def unanswered(self) -> list[Option]:
        """The settings that would settle a doubt, or let another method run."""
        asked = [said.asks for said in self.said]
        if self.obstacle:
            asked.insert(0, CENSUS_DATES if self.obstacle.column == CENSUS_DATES.key else None)
        else:
            topics = {column.topic for column in self.columns}
            aged = {column.topic for column in self.columns if column.mean_age > 0}
            if (
                topics & {"mother_alive", SURVIVING}
                and BIRTHS not in topics
                and "mother_alive" not in aged
            ):
                asked.append(MOTHERS_AGE)
            asked.append(FATHERS_AGE if "father_alive" in topics - aged else None)
        return [
            option for option in dict.fromkeys(asked) if option and not self.settings.has(option)
        ]


class Files:
    """Each is opened once, however many times the folder is read with other answers."""

    def __init__(self, folder: Path, progress: Progress = no_progress) -> None:
        self._progress = progress
        self._sheets: dict[Path, list[Sheet] | Problem] = {}
        self._contents: dict[object, list[Contents]] = {}
        with explained(_("No se puede abrir {file}", file=quoted(folder, 200))):
            self.name = plain(folder.resolve().name or folder)
            paths = sorted(p for p in folder.iterdir() if not p.name.startswith((".", "~$")))
        ours = {f".{each}" for entry in ENTRIES for each in entry.data_extensions}
        files = [path for path in paths if path.is_file()]
        self._stored = {p for p in files if p.suffix.upper() in ours or title_of(p) is not None}
        self.paths = [p for p in files if p in self._stored or p.suffix.lower() in TABLE_EXTENSIONS]
        self._others = [plain(path.name) for path in paths if path not in self.paths]

    def is_an_input(self, path: Path) -> bool:
        """Any of its files but an earlier evaluation's workbook."""
        same = [own for own in self.paths if path.exists() and own.samefile(path)]
        return bool(same) and not _is_an_evaluation(self._opened(same[0]))

    def area_columns(self, without: Collection[Path] = ()) -> list[str]:
        tables = (p for p in self.paths if p not in self._stored and p not in without)
        books = (
            b for b in map(self._opened, tables) if isinstance(b, list) and not _is_an_evaluation(b)
        )
        return list(dict.fromkeys(c for book in books for s in book for c in area_columns(s)))

    def read(self, by: Sequence[str], settings: Data, without: Collection[Path] = ()) -> Folder:
        contents = []
        for done, path in enumerate(self.paths):
            self._progress(_("Leyendo los archivos"), done / len(self.paths))
            left_out = [unread(plain(path.name), "left-out", _("Se pidió no usarlo."))]
            contents += left_out if path in without else self._contents_of(path, by, settings)
        columns = [column for own in contents for column in own.columns]
        said = [each for own in contents for each in own.said]
        if self._others:
            message = _(
                "No son tablas ni archivos de datos: {files}.", files=", ".join(self._others)
            )
            said.append(Said("note", "other-files", "", message))
        titles = {table: title for own in contents for table, title in own.titles.items()}
        folder = Folder(self.name, by, settings, columns, said, titles)
        try:
            return _settled(folder)
        except Problem as problem:
            return folder._replace(obstacle=problem)

    def _opened(self, path: Path) -> list[Sheet] | Problem:
        if path not in self._sheets:
            try:
                self._sheets[path] = read_file(path, self._progress)
            except Problem as problem:
                self._sheets[path] = problem
        return self._sheets[path]

    def _contents_of(self, path: Path, by: Sequence[str], settings: Data) -> list[Contents]:
        key = path, tuple(by), settings.options.get("decimal"), settings.options.get("prorate")
        if key not in self._contents:
            try:
                self._contents[key] = list(self._read(path, by, settings))
            except Problem as problem:
                self._contents[key] = [unread(plain(path.name), problem.code, problem.message)]
        return self._contents[key]

    def _read(self, path: Path, by: Sequence[str], settings: Data) -> Iterator[Contents]:
        if path in self._stored:
            yield read_stored(path)
            return
        sheets, file = self._opened(path), plain(path.name)
        if isinstance(sheets, Problem):
            raise sheets
        if _is_an_evaluation(sheets):
            message = _("Es el libro de una evaluación anterior, y no se lee.")
            yield Contents([], [Said("note", "own-workbook", file, message)], {})
            return
        for sheet in sheets:
            name = f"{file} [{plain(sheet.name)}]" if len(sheets) > 1 else file
            yield read_sheet(sheet, file, name, by, settings)


def _is_an_evaluation(book: list[Sheet] | Problem) -> bool:
    return isinstance(book, list) and any(s.name in wordings(SOURCES_SHEET) for s in book)


def _settled(folder: Folder) -> Folder:
    if not folder.columns:
        raise Problem("nothing-to-evaluate", _("La carpeta no tiene datos que se puedan evaluar."))
    if folder.by and not any(column.names for column in folder.columns):
        message = _("Ninguna tabla que se pudo leer tiene la columna de áreas {columns}.")
        names = ", ".join(map(quoted, folder.by))
        raise Problem("unknown-column", message.fill(columns=names))
    dating = Dating(folder.columns, folder.settings)
    areas = Areas(dating.dated())
    columns, of_claims = claims.settled(areas.columns)
    said = [*folder.said, *dating.said, *areas.said, *of_claims, *claims.doubts(columns)]
    return folder._replace(columns=columns, said=said, dates=dating.dates, areas=areas.names)
