"""Printing from the screens."""

import asyncio

from pandem.language import Problem, _
from pandem.system.printer import print_text
from pandem.tui.sitting import Sitting


async def send_to_printer(sitting: Sitting, text: str, name: str) -> bool:
    """Tells the user how it went."""
    sitting.screens.progress(_("Imprimiendo"), 1)
    try:
        await asyncio.to_thread(print_text, text, f"PANDEM {name}", sitting.printer)
    except Problem as problem:
        sitting.screens.refuse(problem)
        return False
    sitting.screens.tell(_("El listado se envió a la impresora."))
    return True
