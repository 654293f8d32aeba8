"""Every area of a table: the summary, any area's listing, and their export."""

from contextlib import suppress

from pandem.catalog import Entry
from pandem.language import _, plain
from pandem.report.as_text import summary_lines
from pandem.report.run import Run
from pandem.report.summary import summaries
from pandem.tui.exports import export, exporting
from pandem.tui.listing_screen import ListingScreen
from pandem.tui.page import Page
from pandem.tui.pager import Pager
from pandem.tui.picker import pick
from pandem.tui.printing import send_to_printer
from pandem.tui.questions import Menu, choose
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting
from pandem.tui.table_review import TableReview
from pandem.workflows.tables import Source

_NAME = "AREAS"
_LEAVE, _SUMMARY, _ONE_AREA, _EXPORT, _PRINT, _CHANGE = list("012345")
_MENU = Menu(
    _("Ingrese Para"),
    {
        _LEAVE: _("terminar"),
        _SUMMARY: _("ver el resumen"),
        _ONE_AREA: _("ver el listado de un área"),
        _EXPORT: _("exportar (XLSX, HTML, CSV)"),
        _PRINT: _("imprimir el resumen"),
        _CHANGE: _("cambiar las opciones o la lectura de la tabla"),
    },
)


async def many_areas(sitting: Sitting, entry: Entry, source: Source) -> None:
    review = TableReview(sitting.screens, entry, source, many_areas=True)
    while await _show(sitting, await review.run()) != _LEAVE:
        pass


async def _show(sitting: Sitting, run: Run) -> str:
    screens = sitting.screens
    screens.progress(_("Preparando el resumen"), 1)
    lines = list(summary_lines(summaries([run])[0]))
    key = _SUMMARY
    while key not in (_LEAVE, _CHANGE):
        with suppress(Back):
            if key == _SUMMARY:
                await Pager(lines, actions=exporting(sitting, run, _NAME)).read(screens)
            elif key == _ONE_AREA:
                await _browse(sitting, run)
            elif key == _EXPORT:
                await export(sitting, run, _NAME)
            else:
                await send_to_printer(sitting, "".join(f"{line.text}\n" for line in lines), _NAME)
        try:
            key = await choose(screens, Page(), _MENU)
        except Back:
            return _CHANGE
    return key


async def _browse(sitting: Sitting, run: Run) -> None:
    screens = sitting.screens
    names = [plain(run.name(area)) for area in range(len(run))]
    area = 0
    while True:
        area = await pick(screens, _("Área:"), names, area)
        if run.refused[area]:
            screens.refuse(f"{names[area]}: {run.refusals(area)[0]}")
            continue
        await ListingScreen(sitting, run, _NAME, area).read()
