"""A routine's template, saved on drive B."""

from collections.abc import Awaitable, Callable
from pathlib import Path

from pandem.catalog import Entry
from pandem.drive.names import files_by_name
from pandem.forms import Data
from pandem.language import Problem, _
from pandem.tui.name_prompt import NamePrompt, last_changed
from pandem.tui.page import Page
from pandem.tui.questions import Menu, choose
from pandem.tui.saving import save
from pandem.tui.sitting import Sitting
from pandem.workflows.files import DataFile, open_data_file
from pandem.workflows.template import template

_EXTENSIONS = ["XLSX"]
_BLANK = "1"
_KIND = Menu(
    _("Ingrese Para una plantilla"),
    {_BLANK: _("en blanco"), "2": _("con los datos de un archivo")},
)


async def save_template(
    sitting: Sitting, entry: Entry, ask_file: Callable[[Page], Awaitable[Path]]
) -> None:
    screens, page = sitting.screens, Page()
    is_blank = await choose(screens, page, _KIND) == _BLANK
    try:
        blank = DataFile(entry, Data(entry.load().form))
        content = template(*(blank if is_blank else open_data_file(await ask_file(page))))
    except Problem as problem:
        screens.refuse(problem)
        return
    files = files_by_name(sitting.drive, _EXTENSIONS)
    prompt = NamePrompt(files, last_changed, must_exist=False, if_empty="LIBRO")
    if await save(sitting, await prompt.ask(screens, page), _EXTENSIONS, content):
        screens.tell(_("Llénela en una hoja de cálculo, e impórtela con el 5."))
        screens.tell(_("La unidad B es {folder}", folder=sitting.drive))
