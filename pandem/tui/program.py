"""The main menu and its submenus. Nothing here may import numpy or rich: they would delay it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING

from pandem import catalog
from pandem.drive.location import imposed_drive, open_drive
from pandem.language import Label, _, plain
from pandem.system.settings import Settings
from pandem.tui.frame import Hint
from pandem.tui.lines import BLANK, Line, Panel, centred, line, shorten, stack
from pandem.tui.questions import Menu, key_range
from pandem.tui.screens import COPY_SCREEN, HELP, Back, GoTo, Screens
from pandem.tui.sitting import Sitting
from pandem.tui.terminal import Terminal
from pandem.version import EDITION, EDITION_1985

if TYPE_CHECKING:
    from pandem.forms import Data
    from pandem.forms.feeds import Field

DATA, LEARN, SETTINGS = "6", "7", "9"


def run_program(terminal: Terminal, drive: str | None, *, classic: bool) -> bool:
    """False if the user did not leave by the menu."""
    settings, imposed = Settings(), imposed_drive(drive)
    folder = open_drive(imposed or settings.get("drive"))
    sitting = Sitting(Screens(terminal, classic), settings, folder, bool(imposed))
    sitting.screens.anywhere[COPY_SCREEN] = lambda: _copy_screen(sitting)
    if not classic:
        sitting.screens.anywhere[HELP] = lambda: _help(sitting.screens)
        sitting.screens.take = lambda data, field: _take(sitting, data, field)
        sitting.screens.search = lambda: _search(sitting.screens)
    if settings.problem:
        sitting.screens.tell(settings.problem, "warning")
    return terminal.run(lambda: _main_menu(sitting))


async def _copy_screen(sitting: Sitting) -> None:
    from pandem.tui.screen_copy import copy_screen

    await copy_screen(sitting, sitting.screens.as_text())


async def _help(screens: Screens) -> None:
    from pandem.tui.help_screens import show_help

    await show_help(screens, screens.routine, screens.topics or ["main-menu"])


async def _take(sitting: Sitting, data: "Data", field: "Field") -> None:
    from pandem.tui.taking import take_from_a_file

    await take_from_a_file(sitting, data, field)


async def _search(screens: Screens) -> None:
    from pandem.tui.routine_picker import RoutinePicker
    from pandem.workflows.finding import named

    with suppress(Back), screens.about("search"):
        await RoutinePicker(_("¿Qué rutina busca?"), catalog.ENTRIES, named).open(screens)


async def _main_menu(sitting: Sitting) -> None:
    found = None
    while True:
        try:
            if found:
                await _open(sitting, found.entry, found.data)
            return await _main_choices(sitting)
        except GoTo as wanted:
            found = wanted


async def _main_choices(sitting: Sitting) -> None:
    screens = sitting.screens
    items = _offered("", screens.classic)
    entries: dict[str, Label] = {"0": _("FIN"), **_labels(items)}
    if screens.classic:
        banner: list[Label] = [
            _("Centro Latinoamericano de Demografía (CELADE)"),
            _("PAQUETE PARA ANÁLISIS DEMOGRÁFICO POR MICROCOMPUTADOR"),
            "(PANDEM V01.00, MARZO 1985)",
        ]
    else:
        entries |= {DATA: _("Datos"), LEARN: _("Aprender"), SETTINGS: _("Ajustes (Settings)")}
        banner = [
            EDITION,
            _("PAQUETE PARA ANÁLISIS DEMOGRÁFICO POR MICROCOMPUTADOR"),
            _("Recreación independiente del programa de CELADE (1986)"),
        ]
    menu = Menu(_("Ingrese Para"), entries)
    while (key := await _pick(sitting, banner, _("MENÚ PRINCIPAL"), menu, main=True)) != "0":
        if key == SETTINGS:
            from pandem.tui.settings_screen import change_settings

            with screens.inside(_("Ajustes")), screens.about("settings"):
                await change_settings(sitting)
        elif key == LEARN:
            from pandem.tui.learning import learn

            with screens.inside(entries[LEARN]), screens.about("learn"):
                await learn(sitting, _main_menu)
        elif key == DATA:
            from pandem.tui.data_tools import data_tools

            with screens.inside(entries[DATA]):
                await data_tools(sitting)
        else:
            await _open(sitting, items[key])


async def _open(sitting: Sitting, item: catalog.Item, data: "Data | None" = None) -> None:
    """However deep it goes, it ends at the main menu, as the 0 of every 1986 screen did."""
    screens = sitting.screens
    with screens.inside(item.title):
        if isinstance(item, catalog.Entry):
            from pandem.tui.data_menu import DataMenu

            with screens.about("data-menu", routine=item.id):
                await DataMenu(sitting, item).run(data)
            return
        if isinstance(item, catalog.Tool):
            with screens.about(item.id):
                await import_module(f"pandem.tui.{item.module}").run(sitting)
            return
        items = _offered(item.keys, screens.classic)
        entries = {"0": _("Retorno al Menú Principal"), **_labels(items)}
        menu = Menu(_("Ingrese Para programa de"), entries)
        banner = [EDITION_1985 if screens.classic else EDITION]
        if (key := await _pick(sitting, banner, item.heading, menu, main=False)) != "0":
            await _open(sitting, items[key])


def _offered(keys: str, classic: bool) -> dict[str, catalog.Item]:
    return {key: item for key, item in catalog.under(keys).items() if not (classic and item.added)}


def _labels(items: Mapping[str, catalog.Item]) -> dict[str, Label]:
    return {
        key: item.entry if isinstance(item, catalog.Submenu) else item.title
        for key, item in items.items()
    }


async def _pick(
    sitting: Sitting, banner: Sequence[Label], heading: Label, menu: Menu, *, main: bool
) -> str:
    screens = sitting.screens
    drive = None if screens.classic or screens.coach or not main else plain(sitting.drive)

    def draw(width: int, height: int) -> Panel:
        top: list[Line] = [BLANK, *(centred(text, width, "heading") for text in banner), BLANK]
        top += [centred("─" * 56, width, "frame"), BLANK, centred(heading, width, "key"), BLANK]
        entries = menu.panel()
        whole = stack([Panel(top), stack([entries], indent=max(0, (width - entries.width) // 2))])
        lines = list(whole.lines[-height:])
        if drive and len(lines) < height:
            lines += [BLANK] * (height - len(lines) - 1)
            lines.append(line(_("Unidad B: {folder}", folder=shorten(drive, width - 12)), "note"))
        return Panel(lines)

    hints: list[Hint] = [
        (key_range(list(menu.entries)[1:]), _("elegir")),
        ("0", _("salir") if main else _("volver")),
    ]
    if main and not screens.classic:
        hints.append(("F9 Ctrl-P", _("copia cualquier pantalla")))
    while True:
        with screens.in_a_menu():
            key = await screens.key(draw, hints, draw)
        if key.name == "escape" and not main:
            return "0"
        if key.name in menu.entries:
            screens.witness.answered(menu.entries[key.name])
            return key.name
        screens.ignore(key)
