"""The menu «Datos»."""

from contextlib import suppress

from pandem.catalog import ENTRIES, Entry
from pandem.language import _
from pandem.tui.comparing import compare_files
from pandem.tui.data_menu import DataMenu
from pandem.tui.drive_screen import DriveScreen
from pandem.tui.file_picker import pick_table
from pandem.tui.many_areas import many_areas
from pandem.tui.page import Page
from pandem.tui.picker import pick
from pandem.tui.questions import Menu, choose_or_search
from pandem.tui.screens import Back, Screens
from pandem.tui.sitting import Sitting

_DRIVE, _IMPORT, _AREAS, _COMPARE = "1", "2", "3", "4"
_MENU = Menu(
    _("Ingrese Para"),
    {
        "0": _("retornar al menú principal"),
        _DRIVE: _("ver los archivos de la unidad B"),
        _IMPORT: _("importar una tabla (CSV, Excel, ODS)"),
        _AREAS: _("calcular muchas áreas de una tabla"),
        _COMPARE: _("comparar las estimaciones de varios archivos"),
    },
)
_TOPICS = {_DRIVE: "drive", _IMPORT: "table-review", _AREAS: "many-areas", _COMPARE: "compare"}
_PLACES = {
    _DRIVE: _("Unidad B"),
    _IMPORT: _("Importar"),
    _AREAS: _("Muchas áreas"),
    _COMPARE: _("Comparar"),
}


async def data_tools(sitting: Sitting) -> None:
    screens = sitting.screens
    with suppress(Back):
        while (key := await choose_or_search(screens, Page(), _MENU)) != "0":
            with suppress(Back), screens.inside(_PLACES[key]), screens.about(_TOPICS[key]):
                if key == _DRIVE:
                    await DriveScreen(sitting).run()
                elif key == _COMPARE:
                    await compare_files(sitting)
                else:
                    await _from_a_table(sitting, key)


async def _from_a_table(sitting: Sitting, key: str) -> None:
    source = await pick_table(sitting)
    while True:
        entry = await _pick_routine(sitting.screens)
        with (
            suppress(Back),
            sitting.screens.inside(entry.title),
            sitting.screens.about(_TOPICS[key], routine=entry.id),
        ):
            if key == _IMPORT:
                await DataMenu(sitting, entry).import_table(source)
            else:
                await many_areas(sitting, entry, source)
            return


async def _pick_routine(screens: Screens) -> Entry:
    lines = [f"{entry.keys:3} {entry.title}" for entry in ENTRIES]
    return ENTRIES[await pick(screens, _("¿Para qué rutina?"), lines)]
