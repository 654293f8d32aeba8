"""A result saved on drive B as a workbook, a page or a CSV."""

from pandem.drive.names import files_by_name
from pandem.language import Label, _
from pandem.report import formats
from pandem.report.run import Run
from pandem.tui.name_prompt import NamePrompt, last_changed
from pandem.tui.page import Page
from pandem.tui.pager import Action
from pandem.tui.questions import Menu, choose
from pandem.tui.saving import save
from pandem.tui.sitting import Sitting

_FORMATS: dict[str, tuple[str, Label]] = {
    "1": ("xlsx", _("un libro de Excel o LibreOffice (XLSX)")),
    "2": ("html", _("una página para ver e imprimir (HTML)")),
    "3": ("csv", _("un CSV con punto y coma y coma decimal")),
    "4": ("csv", _("un CSV con comas y punto decimal")),
}
_SPANISH_CSV = "3"
_EXTENT = Menu(_("Ingrese Para"), {"1": _("solo el resumen"), "2": _("el resumen y cada área")})


def exporting(sitting: Sitting, run: Run, name: str) -> dict[str, Action]:
    async def action() -> None:
        with sitting.screens.about("export"):
            await export(sitting, run, name)

    return {"f5": (("F5", _("exportar")), action)}


async def export(sitting: Sitting, run: Run, usual_name: str, charts: bool = False) -> None:
    screens, page = sitting.screens, Page()
    menu = Menu(_("Ingrese Para grabar"), {key: label for key, (_f, label) in _FORMATS.items()})
    key = await choose(screens, page, menu)
    many = len(run.areas) > 1
    detail = not many or await choose(screens, page, _EXTENT) == "2"
    format = _FORMATS[key][0]
    files = files_by_name(sitting.drive, [format.upper()])
    prompt = NamePrompt(files, last_changed, must_exist=False, if_empty=usual_name)
    name = await prompt.ask(screens, page)
    style = formats.Style(
        many, detail, spanish_csv=key == _SPANISH_CSV, progress=screens.progress, charts=charts
    )
    if await save(sitting, name, [format.upper()], formats.write(format, [run], style)):
        screens.tell(_("La unidad B es {folder}", folder=sitting.drive))
