"""Drive B's files, and what can be done with each."""

from collections.abc import Awaitable, Callable
from functools import cache
from pathlib import Path

from pandem.catalog import ENTRIES, Entry
from pandem.drive import housekeeping
from pandem.drive.data_files import title_of
from pandem.drive.names import files_by_name, is_name
from pandem.forms.batch import Batch
from pandem.language import Label, Problem, _, plain
from pandem.report.listing import listing_text
from pandem.report.run import Run
from pandem.system.reading import decode, read_bytes
from pandem.tui.data_menu import DataMenu
from pandem.tui.frame import Hint
from pandem.tui.lines import crop, fit, line, shorten, text_width
from pandem.tui.listing_screen import ListingScreen
from pandem.tui.name_prompt import NamePrompt, last_changed
from pandem.tui.opening import view
from pandem.tui.page import Page
from pandem.tui.picker import Picker, pick
from pandem.tui.printing import send_to_printer
from pandem.tui.questions import ENTER, Menu, ask_text, choose
from pandem.tui.saving import FOLDER_WIDTH, parse_folder, report_stored
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting
from pandem.workflows.computing import compute
from pandem.workflows.files import open_data_file

OPEN, VIEW, PRINT, COPY, RENAME, ERASE, UNDO, KEPT = list("12345678")
_ENTRIES: dict[str, Label] = {
    OPEN: _("abrir"),
    VIEW: _("ver el listado"),
    PRINT: _("imprimir"),
    COPY: _("copiar"),
    RENAME: _("cambiar el nombre"),
    ERASE: _("borrar"),
    UNDO: _("deshacer borrado"),
    KEPT: _("ver los anteriores"),
}
_MENU_WIDTHS = (20, 17, 20, 20)
_WHERE_TO = Menu(_("Ingrese Para copiar"), {"1": _("con otro nombre"), "2": _("a otra carpeta")})
_DATA = {f".{extension}": entry for entry in ENTRIES for extension in entry.data_extensions}
_LISTINGS = {f".{entry.listing_extension}": entry for entry in ENTRIES}


class DriveScreen:
    def __init__(self, sitting: Sitting) -> None:
        self._sitting = sitting
        self._screens = sitting.screens
        self._erased: list[Path] = []

    async def run(self) -> None:
        actions: dict[str, Callable[[Path], Awaitable[Path | None]]] = {
            OPEN: self._open,
            "enter": self._open,
            VIEW: self._view,
            PRINT: self._print,
            COPY: self._copy,
            RENAME: self._rename,
            ERASE: self._erase,
            "delete": self._erase,
        }
        at = 0
        current: Path | None = None
        while True:
            try:
                files = housekeeping.files_in(self._sitting.drive)
            except Problem as problem:
                self._screens.refuse(problem)
                return
            picker = Picker(
                len(files),
                cache(lambda n, files=files: _row(files[n])),
                files.index(current) if current in files else at,
            )
            key = await self._ask(picker, files, [*(actions if files else ()), UNDO, KEPT, "0"])
            if key == "0":
                return
            at = picker.at
            try:
                current = await (
                    actions[key](files[at]) if key in actions else self._bring_back(key)
                )
            except Problem as problem:
                self._screens.refuse(problem)
            except Back:
                current = None

    async def _ask(self, picker: Picker, files: list[Path], keys: list[str]) -> str:
        items = [
            fit(line(f"{key} ", "key") + line(label), width)
            for (key, label), width in zip(_ENTRIES.items(), 2 * _MENU_WIDTHS, strict=True)
        ]
        heading = [
            line(shorten(plain(self._sitting.drive), 76), "heading"),
            sum(items[:4], ()),
            sum(items[4:], ()),
            line(f" {_('Archivo')!s:13}{_('Rutina')!s:20}{_('Título')!s:26}{_('Fecha')}", "label"),
            *([] if files else [line(_(" No hay archivos."), "note")]),
        ]
        hints: list[Hint] = [("↑↓", _("elegir")), ("A-Z", _("ir a la inicial"))]
        hints += [("1-8", _("hacer")), (ENTER, _ENTRIES[OPEN])]
        key = "moved"
        while key == "moved":
            self._screens.file = f"B:{crop(plain(files[picker.at].name), 30)}" if files else ""
            key = await picker.wait(self._screens, heading, hints, keys, by_initial=True)
        self._screens.witness.answered(_ENTRIES.get(key, key))
        return key

    async def _open(self, path: Path) -> None:
        entry = _DATA.get(path.suffix.upper())
        if entry is None:
            await self._view(path)
        elif not is_name(path.stem):
            raise Problem(
                "bad-name", _("Para abrirlo, dele con el 5 un nombre de 1 a 8 letras o dígitos.")
            )
        else:
            with self._screens.inside(entry.title), self._screens.about(routine=entry.id):
                await DataMenu(self._sitting, entry).work_on(path, modify=True)

    async def _view(self, path: Path) -> None:
        if run := _computed(path):
            await ListingScreen(
                self._sitting, run, path.stem.upper() if is_name(path.stem) else ""
            ).read()
        else:
            await view(self._screens, path, "cp437")

    async def _print(self, path: Path) -> None:
        if run := _computed(path):
            text = listing_text(run.outcomes[0])
        else:
            pages = decode(read_bytes(path), "cp437").expandtabs().split("\f")
            text = "\f".join("\n".join(map(plain, page.split("\n"))) for page in pages)
        if not text.strip():
            raise Problem("empty-file", _("El archivo está vacío."))
        await send_to_printer(self._sitting, text, plain(path.name))

    async def _copy(self, path: Path) -> Path:
        if await choose(self._screens, page := Page(), _WHERE_TO) == "1":
            target = await self._new_name(path, page)
        else:
            offered = self._sitting.elsewhere
            folder = await ask_text(
                self._screens, page, _("Carpeta"), parse_folder, offered=offered, width=FOLDER_WIDTH
            )
            self._sitting.elsewhere, target = str(folder), folder / path.name
        stored = housekeeping.copy(path, target)
        self._screens.tell(report_stored(stored, on_drive=target.parent == path.parent))
        return stored.path

    async def _rename(self, path: Path) -> Path:
        stored = housekeeping.move(path, await self._new_name(path, Page()))
        self._screens.tell(report_stored(stored, on_drive=True))
        return stored.path

    async def _new_name(self, path: Path, page: Page) -> Path:
        files = files_by_name(path.parent, [path.suffix[1:].upper()])
        name = await NamePrompt(files, last_changed, must_exist=False).ask(self._screens, page)
        return path.with_name(name + path.suffix.upper())

    async def _erase(self, path: Path) -> None:
        self._erased.append(housekeeping.erase(path))
        self._screens.tell(_("Se borró {file}. El 7 lo deshace.", file=path.name))

    async def _bring_back(self, key: str) -> Path:
        kept = housekeeping.kept_files(self._sitting.drive)
        erased = [path for path in self._erased if path in kept]
        if not kept:
            raise Problem("no-file", _("No hay archivos borrados ni reemplazados."))
        if key == UNDO and erased:
            path = erased[-1]
        else:
            entries = [
                f"{crop(path.name, 12):13}{path.parent.name:21}{title_of(path) or ''}"
                for path in kept
            ]
            path = kept[await pick(self._screens, _("Archivos borrados o reemplazados:"), entries)]
        stored = housekeeping.move(path, self._sitting.drive / path.name)
        self._screens.tell(_("Se recuperó {file}.", file=path.name))
        if stored.kept:
            self._screens.tell(_("El que tenía ese nombre quedó entre los anteriores."))
        return stored.path


def _computed(path: Path) -> Run | None:
    """None for a text that is no data file of ours."""
    if path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods", ".html"):
        raise Problem(
            "not-text", _("Ábralo con su hoja de cálculo o su navegador: {path}", path=path)
        )
    if title_of(path) is None:
        return None
    entry, data = open_data_file(path)
    run = compute(entry, plain(path.name), Batch.of_one(data))
    if not run.done:
        raise Problem(
            "refused", _("{cause} Ábralo con el 1 para corregirlo.", cause=run.refusals(0)[0])
        )
    return run


def _row(path: Path) -> str:
    extension = path.suffix.upper()
    entry: Entry | None = _DATA.get(extension) or _LISTINGS.get(extension)
    title: Label = title_of(path) or ""
    if extension in _LISTINGS:
        title = _("(listado)")
    elif entry and title_of(path) is None:
        title = _("(no es de este programa)")
    cells = zip((path.name, entry.title if entry else "", title), (12, 19, 25), strict=True)
    return "".join(_cell(plain(text), width) for text, width in cells) + last_changed(path)


def _cell(text: str, width: int) -> str:
    shown = text if text_width(text) <= width else crop(text, width - 1) + "…"
    return shown + " " * (width + 1 - text_width(shown))
