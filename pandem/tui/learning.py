"""The menu «Aprender»."""

import tempfile
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pandem import help
from pandem.catalog import ENTRIES
from pandem.drive.location import copy_examples
from pandem.language import Problem, _
from pandem.shipped import COURSE
from pandem.system.os_errors import explained
from pandem.tui.finder import find_method
from pandem.tui.first_lesson import Coach, LessonOver
from pandem.tui.help_screens import show_page
from pandem.tui.page import Page
from pandem.tui.picker import pick
from pandem.tui.questions import Menu, choose_or_search
from pandem.tui.screens import Back, Screens
from pandem.tui.sitting import Sitting

_GUIDED, _LESSONS, _GUIDE, _FILES, _FINDER, _LABORATORY = list("123456")
_MENU = Menu(
    _("Ingrese Para"),
    {
        "0": _("retornar al menú principal"),
        _GUIDED: _("una primera lección guiada, de cinco minutos"),
        _LESSONS: _("leer las lecciones del curso"),
        _GUIDE: _("leer la guía del programa y de cada rutina"),
        _FILES: _("copiar los datos y guiones del curso a la unidad B"),
        _FINDER: _("saber qué métodos permiten sus datos"),
        _LABORATORY: _("el laboratorio: un censo cuya verdad se conoce"),
    },
)


async def learn(sitting: Sitting, main_menu: Callable[[Sitting], Awaitable[None]]) -> None:
    screens = sitting.screens
    with suppress(Back):
        while (key := await choose_or_search(screens, Page(), _MENU)) != "0":
            try:
                if key == _GUIDED:
                    await _guided(sitting, main_menu)
                elif key == _FINDER:
                    with suppress(Back), screens.about("finder"):
                        await find_method(screens)
                elif key == _LABORATORY:
                    from pandem.tui.laboratory import laboratory  # it loads every recipe

                    with suppress(Back):
                        await laboratory(sitting)
                elif key == _FILES:
                    _copy_course(sitting)
                elif key == _LESSONS:
                    await _read(screens, [(page.title, page) for page in help.lessons()])
                else:
                    await _read(screens, _guide())
            except Problem as problem:
                screens.refuse(problem)


def _guide() -> list[tuple[str, help.Page]]:
    """Each page after the keys that lead to its routine."""
    keys = {help.PROGRAM: "", **{entry.id: entry.keys for entry in ENTRIES}, help.LABORATORY: ""}
    pages = zip(keys.values(), map(help.page, keys), strict=True)
    return [(f"{own:3} {page.title}", page) for own, page in pages]


async def _read(screens: Screens, pages: list[tuple[str, help.Page]]) -> None:
    at = 0
    with suppress(Back):
        while True:
            at = await pick(screens, _("¿Qué quiere leer?"), [name for name, _page in pages], at)
            await show_page(screens, pages[at][1])


async def _guided(sitting: Sitting, main_menu: Callable[[Sitting], Awaitable[None]]) -> None:
    """On a drive of its own, so that it is the same for everyone and changes nothing."""
    screens = sitting.screens
    with explained(_("No se pudo preparar la lección")):
        folder = tempfile.TemporaryDirectory(prefix="pandem-", ignore_cleanup_errors=True)
        copy_examples(Path(folder.name))
    screens.coach = Coach()
    try:
        with folder, suppress(LessonOver):
            await main_menu(replace(sitting, drive=Path(folder.name)))
    finally:
        screens.coach = None


def _copy_course(sitting: Sitting) -> None:
    with explained(_("No se pudieron copiar los ejemplos")):
        copied = copy_examples(sitting.drive) + copy_examples(sitting.drive, COURSE / "files")
    sitting.screens.tell(_("Ejemplos copiados: {n}. No se reemplazó ningún archivo.", n=copied))
