"""Stored files, picked to see their estimates on one time axis."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from pandem.language import Problem, _
from pandem.report import formats
from pandem.report.listing import draw_listings
from pandem.report.run import Run
from pandem.tui.chart_screen import ChartScreen
from pandem.tui.checklist import Checklist
from pandem.tui.exports import export
from pandem.tui.page import Page
from pandem.tui.pager import Pager
from pandem.tui.picker import pick
from pandem.tui.printing import send_to_printer
from pandem.tui.questions import Menu, choose
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting
from pandem.workflows.comparison import FAMILY, compare, gather
from pandem.workflows.files import data_files_in

_NAME = "COMPARA"
_LEAVE, _CHARTS, _TABLE, _EXPORT, _PRINT, _FAMILY, _FILES = list("0123456")
_MENU = Menu(
    _("Ingrese Para"),
    {
        _LEAVE: _("terminar"),
        _CHARTS: _("ver los gráficos"),
        _TABLE: _("ver el cuadro y sus avisos"),
        _EXPORT: _("exportar (XLSX, HTML, CSV)"),
        _PRINT: _("imprimir"),
        _FAMILY: _("cambiar el modelo de Coale y Demeny"),
        _FILES: _("elegir otros archivos"),
    },
)


async def compare_files(sitting: Sitting) -> None:
    screens = sitting.screens
    screens.progress(_("Buscando en la unidad B"), 1)
    try:
        paths = data_files_in(sitting.drive)
    except Problem as problem:
        screens.refuse(problem)
        return
    dated = [(path, file) for path, file in zip(paths, gather(paths), strict=True) if file.series]
    if not dated:
        screens.tell(_("Ningún archivo de la unidad B da estimaciones con fecha."))
        return
    entries = [
        f"{file.name:12} {file.title or (file.entry and file.entry.title)}" for _p, file in dated
    ]
    files = Checklist(_("¿Qué archivos quiere comparar?"), entries)
    while True:
        chosen = await files.ask(screens, _("comparar")) or [files.at]
        if await _show(sitting, [dated[n][0] for n in chosen]) == _LEAVE:
            return


async def _show(sitting: Sitting, paths: Sequence[Path]) -> str:
    screens, families, family, key = sitting.screens, list(FAMILY.values), 0, _CHARTS
    run = _compared(paths, families[family])
    while key not in (_LEAVE, _FILES):
        with suppress(Back):
            if key == _FAMILY:
                family = await pick(screens, FAMILY.label, list(FAMILY.values.values()), family)
                run = _compared(paths, families[family])
            await _deliver(sitting, run, key)
        try:
            key = await choose(screens, Page(), _MENU)
        except Back:
            return _FILES
    return key


def _compared(paths: Sequence[Path], family: str) -> Run:
    return compare(gather(paths, family), family)


async def _deliver(sitting: Sitting, run: Run, key: str) -> None:
    screens, (outcome,) = sitting.screens, run.outcomes
    if key == _TABLE:
        (lines,) = draw_listings(outcome, classic=False, on_screen=True)
        await Pager(lines).read(screens)
    elif key == _EXPORT:
        await export(sitting, run, _NAME, charts=True)
    elif key == _PRINT:
        text = formats.write("text", [run], formats.Style(charts=True))
        await send_to_printer(sitting, str(text), _NAME)
    else:
        await ChartScreen(screens, None, outcome, (), _("seguir")).look()
        if warnings := outcome.warnings():
            screens.tell(_("Avisos: {n}. Léalos con el 2.", n=len(warnings)), "warning")
