"""F7: the stored files whose results can fill the field at hand."""

from contextlib import suppress

from pandem.forms import Data
from pandem.forms.feeds import Field, copy_in
from pandem.language import Problem, _, plain
from pandem.tui.frame import Hint
from pandem.tui.lines import Line, Panel, line
from pandem.tui.picker import Picker
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, Back, Screens, Took
from pandem.tui.sitting import Sitting
from pandem.tui.table_preview import wrapped
from pandem.workflows.files import data_files_in
from pandem.workflows.stored_results import Available, available, results_of

_DETAIL_LINES = 7


async def take_from_a_file(sitting: Sitting, data: Data, field: Field) -> None:
    screens = sitting.screens
    try:
        paths = data_files_in(sitting.drive)
    except Problem as problem:
        screens.refuse(problem)
        return
    screens.progress(_("Buscando en la unidad B"), 1)
    others = [path for path in paths if f"B:{path.name.upper()}" != screens.file]
    found = list(available(results_of(others), data, field))
    if not found:
        screens.tell(_("Ningún archivo de la unidad B da este dato; F1 dice qué rutinas lo dan."))
        return
    with suppress(Back), screens.about("take"):
        chosen = await _pick(screens, found)
        origin = _("{file}, {label}", file=chosen.stored.path.name, label=chosen.label)
        if chosen.stored.outcome.warnings():
            origin = _("{origin}, cuyo listado tiene avisos", origin=origin)
        copy_in(data, chosen.taken, plain(origin), chosen.adds)
        screens.tell(_("Se tomó de {origin}.", origin=origin))
        raise Took(chosen.taken)


async def _pick(screens: Screens, found: list[Available]) -> Available:
    picker = Picker(len(found), lambda n: f"{found[n].stored.path.name:12} {found[n].label}")
    hints: list[Hint] = [("↑↓", _("elegir")), (_("letras"), _("buscar")), (ENTER, _("traer")), BACK]

    def draw(width: int, height: int) -> Panel:
        heading = line(_("¿Qué resultado quiere traer?"), "label")
        listed = picker.above(_DETAIL_LINES, width, height)
        return Panel([heading, *listed, *_details(found[picker.at])])

    return found[await picker.choose(screens, draw, hints)]


def _details(one: Available) -> list[Line]:
    stored = one.stored
    texts = [(one.label, "heading"), (stored.entry.title, "text")]
    texts += [(" / ".join(filter(None, stored.outcome.data.title)), "text")]
    texts += [(_("Aviso: {warning}", warning=w), "warning") for w in stored.outcome.warnings()]
    return [line(*each) for text, style in texts for each in wrapped(text, style)][:_DETAIL_LINES]
