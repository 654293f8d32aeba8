"""`pandem`: the full-screen program."""

import os
import sys
from argparse import Namespace

from pandem.cli.status import DONE, INTERRUPTED, complain
from pandem.language import Problem, _


def execute(arguments: Namespace) -> int:
    streams = sys.stdin, sys.stdout
    if not all(s and s.isatty() for s in streams) or os.environ.get("TERM") == "dumb":
        message = _(
            "El programa necesita una terminal. Para calcular sin ella, use «pandem run ARCHIVO»."
        )
        raise Problem("usage", message)

    from pandem.tui.console import open_console
    from pandem.tui.program import run_program
    from pandem.tui.terminal import Terminal

    if run_program(Terminal(*open_console()), arguments.drive, classic=arguments.classic):
        return DONE
    complain(_("Interrumpido. Lo que estuviera a medias se recupera con el 4 de su rutina."))
    return INTERRUPTED
