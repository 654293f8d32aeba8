"""From data that give a result to their listing: on paper, on disk, and on the screen."""

from pandem.catalog import Entry
from pandem.drive.data_files import data_text
from pandem.drive.names import files_by_name
from pandem.forms import Data
from pandem.forms.batch import Batch
from pandem.language import _
from pandem.report import Outcome
from pandem.report.listing import listing_text
from pandem.report.run import Run
from pandem.tui.frame import Hint
from pandem.tui.listing_screen import ListingScreen
from pandem.tui.name_prompt import NamePrompt, last_changed
from pandem.tui.option_editor import edit_and_run, pick_option
from pandem.tui.page import Page
from pandem.tui.printing import send_to_printer
from pandem.tui.questions import Menu, choose
from pandem.tui.saving import save
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting

TO_PRINTER, TO_DISK, MORE_OPTIONS = "1", "2", "f4"


class Delivery:
    def __init__(self, sitting: Sitting, entry: Entry, name: str, data: Data) -> None:
        self._sitting = sitting
        self._screens = sitting.screens
        self._entry = entry
        self._routine = entry.load()
        self._name = name
        self._file = f"{name}.{entry.data_extensions[0]}"
        self._data = data
        self._extras = [option for option in data.form.options if option.extra]

    async def run(self) -> None:
        """Raises Back if the user leaves without a listing."""
        while (outcome := await self._send()) is None:
            pass
        run = Run(
            self._entry.id, self._entry.title, self._file, Batch.of_one(self._data), [outcome]
        )
        await ListingScreen(self._sitting, run, self._name, keep=self._keep).read()

    async def _keep(self, data: Data) -> None:
        text = data_text(self._entry.id, data)
        await save(self._sitting, self._name, self._entry.data_extensions, text)

    async def _send(self) -> Outcome | None:
        """None if the destination must be asked again."""
        page = Page()
        destination = await self._ask_destination(page)
        name = self._name
        try:
            if destination == MORE_OPTIONS:
                await self._change_options()
                return None
            if destination == TO_DISK:
                files = files_by_name(self._sitting.drive, [self._entry.listing_extension])
                prompt = NamePrompt(files, last_changed, must_exist=False, if_empty=name)
                name = await prompt.ask(self._screens, page)
        except Back:
            return None

        self._screens.progress(self._routine.manner.calculating, 1)
        outcome = self._routine.run(self._data)
        if destination not in (TO_DISK, TO_PRINTER):
            return outcome
        text = listing_text(outcome, classic=self._screens.classic)
        if destination == TO_DISK:
            await save(self._sitting, name, [self._entry.listing_extension], text)
        elif not await send_to_printer(
            self._sitting, text, f"{name}.{self._entry.listing_extension}"
        ):
            self._screens.refuse(_("Con 2 puede grabar el listado en disco."))
            return None
        return outcome

    async def _ask_destination(self, page: Page) -> str:
        manner = self._routine.manner
        shown, *unlisted = list(manner.screen_keys)
        entries = {
            TO_PRINTER: manner.to_printer,
            TO_DISK: _("grabar resultados en disco"),
            shown: _("solo en pantalla"),
        }
        also: dict[str, Hint | None] = dict.fromkeys(unlisted)
        if self._extras and not self._screens.classic:
            also[MORE_OPTIONS] = ("F4 Ctrl-O", _("más opciones"))
        with self._screens.about("destination"):
            return await choose(self._screens, page, Menu(_("Ingrese Para"), entries), also=also)

    async def _change_options(self) -> None:
        data = self._data
        while option := await pick_option(self._screens, page := Page(), data, self._extras):
            tried = data.copy()
            outcome = await edit_and_run(self._screens, page, self._routine, tried, option)
            if refusals := outcome.refusals():
                self._screens.refuse(refusals[0])
            elif tried.options != data.options:
                self._data = data = tried
                await self._keep(data)
