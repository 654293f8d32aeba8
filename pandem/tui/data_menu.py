"""Working with one routine: new, old or recovered data, and then their listing."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from pandem.catalog import Entry
from pandem.drive.data_files import data_text
from pandem.drive.drafts import Draft, Progress, abandoned
from pandem.drive.names import files_by_name
from pandem.drive.storing import keep_text
from pandem.forms import Data
from pandem.language import Label, Problem, _
from pandem.tui.delivery import Delivery
from pandem.tui.file_picker import pick_table
from pandem.tui.frame import Hint
from pandem.tui.interview import FIRST_GRID, TITLE, Interview
from pandem.tui.name_prompt import NamePrompt, already_exists
from pandem.tui.opening import OldFigures, describe, open_or_explain
from pandem.tui.page import Page
from pandem.tui.questions import Menu, choose_or_search
from pandem.tui.saving import save
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting

if TYPE_CHECKING:
    from pandem.workflows.tables import Source

LEAVE, NEW, MODIFY, PROCESS, RECOVER, IMPORT, TEMPLATE, SHELVE = *"0123456", "delete"
_ENTRIES: dict[str, Label] = {
    LEAVE: _("retornar al menú principal"),
    NEW: _("ingresar datos nuevos"),
    MODIFY: _("modificar datos antiguos"),
    PROCESS: _("procesar datos antiguos"),
}


class DataMenu:
    def __init__(self, sitting: Sitting, entry: Entry) -> None:
        self._sitting = sitting
        self._screens = sitting.screens
        self._entry = entry
        self._extension = entry.data_extensions[0]
        self._routine = entry.load()

    async def run(self, carried: Data | None = None) -> None:
        """`carried` are another routine's data, with which to begin a new file."""
        if carried:
            self._screens.tell(_("Se traen los mismos datos; deles un nombre."))
            with suppress(Back):
                await self._deliver(await self._new(Page(), Progress("", carried, modifying=True)))
        while True:
            self._screens.file = ""
            page = Page()
            try:
                action = await self._ask_action(page)
            except Back:
                return
            if action == LEAVE:
                return
            with suppress(Back):
                if action == SHELVE:
                    self._shelve_newest()
                elif action == IMPORT:
                    await self.import_table(await pick_table(self._sitting))
                elif action == TEMPLATE:
                    await self._save_template()
                elif action in (MODIFY, PROCESS):
                    await self.work_on(await self._ask_file(page), modify=action == MODIFY)
                else:
                    await self._deliver(
                        await (self._new(page) if action == NEW else self._recover())
                    )

    async def work_on(self, path: Path, *, modify: bool) -> None:
        self._screens.file = f"B:{path.name}"
        try:
            data = await open_or_explain(self._screens, self._entry, path)
        except OldFigures:
            self._sitting.old_file = path
            self._screens.tell(
                _("En cada cuadro, F6 muestra las cifras de {file}.", file=path.name)
            )
            work = await self._new(Page())
        else:
            work = Progress(path.stem.upper(), data, modifying=True)
            work = await (self._edit(self._draft(work)) if modify else self._process(work))
        await self._deliver(work)

    async def import_table(self, source: "Source") -> None:
        from pandem.tui.table_review import TableReview

        review = TableReview(self._screens, self._entry, source, many_areas=False)
        while True:
            (group,) = (await review.run()).batch.groups
            # A later routine's first questions are of what no table says, such as the interval.
            start = None if self._entry.added and not review.has_options else FIRST_GRID
            try:
                work = await self._new(Page(), Progress("", group.data, modifying=True), start)
            except Back:
                continue
            await self._deliver(work)
            return

    async def _save_template(self) -> None:
        from pandem.tui.table_template import save_template

        with self._screens.about("template"):
            await save_template(self._sitting, self._entry, self._ask_file)

    async def _deliver(self, work: Progress) -> None:
        await Delivery(self._sitting, self._entry, work.name, work.data).run()

    async def _ask_action(self, page: Page) -> str:
        entries, also = dict(_ENTRIES), dict[str, Hint | None]()
        if draft := self._newest_draft():
            draft.release()  # another copy may want it while this one waits here
            entries[RECOVER] = _("recuperar {name}", name=draft.progress.name)
            also[SHELVE] = (_("Supr"), _("descartar el borrador"))
        if not self._screens.classic:
            entries[IMPORT] = _("importar una tabla de una hoja de cálculo")
            entries[TEMPLATE] = _("grabar una plantilla para una hoja de cálculo")
        return await choose_or_search(self._screens, page, Menu(_("Ingrese Para"), entries), also)

    async def _new(
        self, page: Page, work: Progress | None = None, start: str | None = None
    ) -> Progress:
        draft = self._draft(work or Progress("", Data(self._routine.form)))
        try:
            while True:
                files = files_by_name(self._sitting.drive, self._entry.data_extensions)
                self._screens.file = ""
                name = await NamePrompt(files, describe, must_exist=False).ask(
                    self._screens, page.copy()
                )
                if name in files:
                    self._screens.tell(already_exists(files[name]), "warning")
                    self._screens.tell(_("Esc vuelve al nombre."))
                draft.progress.name = name
                with suppress(Back):
                    return await self._enter(draft, start)
        finally:
            self._leave(draft)

    async def _process(self, work: Progress) -> Progress:
        if self._routine.run(work.data).refused():
            self._screens.refuse(_("Estos datos necesitan una corrección."))
            return await self._edit(self._draft(work), TITLE)
        if self._routine.manner.reviews_old_data:
            return await self._edit(self._draft(work), review=True)
        return work

    async def _recover(self) -> Progress:
        draft = self._newest_draft()
        if draft is None:
            self._screens.refuse(_("Otra copia del programa acaba de recuperar ese borrador."))
            raise Back
        return await self._edit(draft, draft.progress.grid or FIRST_GRID)

    async def _ask_file(self, page: Page) -> Path:
        files = files_by_name(self._sitting.drive, self._entry.data_extensions)
        return files[await NamePrompt(files, describe, must_exist=True).ask(self._screens, page)]

    async def _edit(
        self, draft: Draft, start: str | None = None, *, review: bool = False
    ) -> Progress:
        try:
            return await self._enter(draft, start, review=review)
        finally:
            self._leave(draft)

    async def _enter(
        self, draft: Draft, start: str | None = None, *, review: bool = False
    ) -> Progress:
        work = draft.progress
        self._screens.file = f"B:{work.name}.{self._extension}"

        async def store(data: Data) -> bool:
            text = data_text(self._entry.id, data)
            return await save(self._sitting, work.name, self._entry.data_extensions, text)

        interview = Interview(self._sitting, self._routine, draft, store, added=self._entry.added)
        if not await interview.run(start, review=review):
            return work
        if await store(work.data):
            draft.discard()
            self._shelve_superseded(work.name)
        else:
            draft.save()
        return work

    def _leave(self, draft: Draft) -> None:
        if draft.path:
            self._screens.tell(_("Lo escrito queda en un borrador, que se recupera con el 4."))
        draft.release()

    def _draft(self, progress: Progress) -> Draft:
        return Draft(self._sitting.drive, self._entry.id, progress)

    def _newest_draft(self) -> Draft | None:
        return next(abandoned(self._sitting.drive, self._entry.id, self._routine.form), None)

    def _shelve_newest(self) -> None:
        if draft := self._newest_draft():
            self._shelve(draft)

    def _shelve_superseded(self, name: str) -> None:
        for draft in abandoned(self._sitting.drive, self._entry.id, self._routine.form):
            if draft.progress.name == name:
                self._shelve(draft)
            draft.release()

    def _shelve(self, draft: Draft) -> None:
        """Takes a draft off the menu, and keeps it as a data file among the replaced ones."""
        drive, work = self._sitting.drive, draft.progress
        try:
            kept = keep_text(
                drive, f"{work.name}.{self._extension}", data_text(self._entry.id, work.data)
            )
        except Problem as problem:
            self._screens.refuse(problem)
            draft.release()
        else:
            self._screens.tell(_("El borrador quedó en {kept}.", kept=kept.relative_to(drive)))
            draft.discard()
