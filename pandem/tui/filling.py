"""Many cells of a grid at once: pasted, or poured from an old file. Each tells what it did."""

import math
from collections.abc import Iterable
from itertools import chain, zip_longest

from pandem.forms import Count
from pandem.importer.numbers import COMMA, POINT
from pandem.importer.old_numbers import find_numbers
from pandem.importer.pasted import PastedBlock
from pandem.language import Label, Problem, _, as_typed, plain, quoted
from pandem.system.reading import read_head
from pandem.tui.cells import Cells, Position
from pandem.tui.file_picker import FilePicker
from pandem.tui.lanes import Lane, lanes_for_block, lanes_from
from pandem.tui.number_marker import AnotherFile, NumberMarker
from pandem.tui.page import Page
from pandem.tui.questions import Menu, choose
from pandem.tui.screens import Screens
from pandem.tui.sitting import Sitting

_OLD_FILE_BYTES = 1_500_000  # a whole diskette
_BY_COLUMNS, _BY_ROWS, _AS_A_BLOCK = "1", "2", "3"


async def paste(screens: Screens, cells: Cells, at: Position, text: str) -> dict[Position, float]:
    block, counts = PastedBlock(text), isinstance(cells.strip(at[0]).field, Count)
    doubtful = block.doubtful(counts)
    values = block.values(counts, await _ask_mark(screens, doubtful) if doubtful else None)
    if block.had_heads:
        screens.tell(_("La primera línea, que no tiene cifras, se dejó fuera."))
    return _as_a_block(screens, cells, at, values.T.tolist())


async def _ask_mark(screens: Screens, text: str) -> str:
    separator = POINT if POINT in text else COMMA
    digits = text.replace(separator, "")
    entries: dict[str, Label] = {
        "1": _("{number}: separa los miles", number=digits),
        "2": _("{number}: separa los decimales", number=text),
    }
    key = await choose(screens, Page(), Menu(_("Ingrese Si {text} es", text=quoted(text)), entries))
    return separator if key == "2" else COMMA if separator == POINT else POINT


def _as_a_block(
    screens: Screens, cells: Cells, at: Position, columns: list[list[float]]
) -> dict[Position, float]:
    wide = len(columns) > 1
    lanes = lanes_for_block(cells, at, len(columns[0])) if wide else lanes_from(cells, at)
    if len(columns) > len(lanes):
        if len(columns[0]) == 1:  # ages across a spreadsheet's row
            return _place(screens, cells, [(lanes_from(cells, at)[0], list(chain(*columns)))])
        message = _(
            "No se puso nada: son {n} columnas, y desde el cursor caben {room}. Tome solo las "
            "cifras, sin las edades."
        )
        raise Problem("too-wide", message.fill(n=len(columns), room=len(lanes)))
    return _place(screens, cells, zip(lanes, columns, strict=False))


def _place(
    screens: Screens, cells: Cells, runs: Iterable[tuple[Lane, list[float]]]
) -> dict[Position, float]:
    placed: dict[Position, float] = {}
    spare: list[float] = []
    for lane, values in runs:
        placed |= dict(zip(lane, values, strict=False))
        spare += [value for value in values[len(lane) :] if not math.isnan(value)]
    last = cells.name(next(reversed(placed)))
    screens.tell(_("Celdas escritas: {n}, hasta {last}.", n=len(placed), last=last))
    if spare:
        message = _("No caben y quedan fuera: {n}, desde la cifra {first}.")
        screens.tell(message.fill(n=len(spare), first=as_typed(spare[0])), "warning")
    return placed


async def pour_from_a_file(sitting: Sitting, cells: Cells, at: Position) -> dict[Position, float]:
    screens = sitting.screens
    marker = await _marked(sitting)
    run, block = marker.run(), marker.block()
    entries: dict[str, Label] = {
        _BY_COLUMNS: _("por columnas: hacia abajo, y luego la siguiente"),
        _BY_ROWS: _("por filas: hacia la derecha, y luego la siguiente"),
    }
    if block and sum(map(len, block)) < len(run):
        shape = _("solo el rectángulo entre las dos marcas: {rows} filas por {n}", n=len(block))
        entries[_AS_A_BLOCK] = shape.fill(rows=len(block[0]))
    way = await choose(screens, Page(), Menu(_("Ingrese Para verter las cifras marcadas"), entries))
    if way == _AS_A_BLOCK:
        return _as_a_block(screens, cells, at, block)
    lanes = lanes_from(cells, at)
    if way == _BY_ROWS:
        return _place(screens, cells, [([*filter(None, chain(*zip_longest(*lanes)))], run)])
    return _place(screens, cells, [(list(dict.fromkeys(chain(*lanes))), run)])


async def _marked(sitting: Sitting) -> NumberMarker:
    """The last file comes up again, since one file usually fills several grids."""
    while True:
        path = sitting.old_file or await FilePicker(sitting, _("Archivo con las cifras")).ask()
        sitting.old_file = None
        content, is_cut = read_head(path, _OLD_FILE_BYTES)
        text = find_numbers(content)
        if not text.numbers:
            message = _("{file} no tiene cifras escritas como texto.", file=plain(path.name))
            raise Problem("no-figures", message)
        if is_cut:
            sitting.screens.tell(_("Se muestra solo el comienzo del archivo."))
        sitting.old_file, marker = path, NumberMarker(text, plain(path.name))
        try:
            await marker.ask(sitting.screens)
        except AnotherFile:
            sitting.old_file = None
        else:
            return marker
