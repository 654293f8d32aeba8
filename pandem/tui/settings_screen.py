"""Ajustes: drive B, the printer and the language."""

from contextlib import suppress

from pandem.drive.location import copy_examples, open_drive
from pandem.language import (
    LANGUAGE_NAMES,
    LANGUAGES,
    Label,
    Problem,
    _,
    current_language,
    plain,
    use_language,
)
from pandem.system.os_errors import explained
from pandem.tui.lines import line, shorten
from pandem.tui.page import Page
from pandem.tui.questions import Menu, ask_text, choose
from pandem.tui.saving import FOLDER_WIDTH, parse_folder
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting, imposed_printer

_MENU = Menu(
    _("Ingrese Para"),
    {
        "0": _("retornar al menú principal"),
        "1": _("cambiar la unidad B"),
        "2": _("cambiar la impresora"),
        "3": _("copiar los ejemplos a la unidad B"),
        "4": _("cambiar el idioma / change the language"),
    },
)
_LANGUAGE_KEYS = {str(number): code for number, code in enumerate(LANGUAGES, 1)}


async def change_settings(sitting: Sitting) -> None:
    actions = {"1": _change_drive, "2": _change_printer, "3": _copy_examples, "4": _change_language}
    with suppress(Back):
        while (key := await choose(sitting.screens, page := _page(sitting), _MENU)) != "0":
            try:
                await actions[key](sitting, page)
            except Problem as problem:
                sitting.screens.refuse(problem)
            except Back:
                continue


def _page(sitting: Sitting) -> Page:
    values: dict[Label, Label] = {
        _("Unidad B"): str(sitting.drive),
        _("Impresora"): sitting.printer or _("la del sistema"),
        _("Idioma"): LANGUAGE_NAMES[current_language()],
    }
    page = Page()
    page.add(
        [
            line(f"{name!s:11}", "label") + line(shorten(plain(v), 62), "heading")
            for name, v in values.items()
        ]
    )
    return page


async def _change_drive(sitting: Sitting, page: Page) -> None:
    def parse(text: str) -> str:
        if not text.strip():
            return ""
        folder = parse_folder(text)
        with explained(_("No se puede usar esa carpeta")):
            folder.mkdir(parents=True, exist_ok=True)
        return str(folder)

    folder = await ask_text(
        sitting.screens,
        page,
        _("Carpeta"),
        parse,
        offered=sitting.settings.get("drive"),
        width=FOLDER_WIDTH,
        legend=[_("Si no existe, se crea. Vacía, vuelve a ser la carpeta inicial.")],
    )
    sitting.drive = open_drive(folder)
    sitting.settings.remember("drive", folder)
    if sitting.drive_is_imposed:
        sitting.screens.tell(
            _("Al abrir el programa, --drive y PANDEM_DRIVE valen más que este ajuste.")
        )


async def _change_printer(sitting: Sitting, page: Page) -> None:
    command = await ask_text(
        sitting.screens,
        page,
        _("Orden"),
        str.strip,
        offered=sitting.settings.get("printer"),
        width=FOLDER_WIDTH,
        legend=[
            _("La orden recibe el listado por su entrada, como «lp -d oficina»."),
            _("Vacía, se usa la impresora del sistema."),
        ],
    )
    sitting.settings.remember("printer", command)
    if imposed_printer():
        sitting.screens.tell(_("PANDEM_PRINTER vale más que este ajuste."), "warning")


async def _change_language(sitting: Sitting, page: Page) -> None:
    names = {key: LANGUAGE_NAMES[code] for key, code in _LANGUAGE_KEYS.items()}
    code = _LANGUAGE_KEYS[await choose(sitting.screens, page, Menu(_("Idioma / Language"), names))]
    use_language(code)  # first, so that it holds for this sitting even if it cannot be saved
    sitting.settings.remember("language", code)


async def _copy_examples(sitting: Sitting, page: Page) -> None:
    with explained(_("No se pudieron copiar los ejemplos")):
        copied = copy_examples(sitting.drive)
    sitting.screens.tell(_("Ejemplos copiados: {n}. No se reemplazó ningún archivo.", n=copied))
