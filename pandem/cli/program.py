"""`pandem`: the full-screen program."""

import os
import sys
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path

from pandem.cli.status import DONE, INTERRUPTED, complain
from pandem.language import Problem, _


def execute(arguments: Namespace) -> int:
    require_terminal()

    from pandem.tui.console import open_console
    from pandem.tui.program import run_program
    from pandem.tui.terminal import Terminal

    terminal = Terminal(*open_console())
    with ExitStack() as stack:
        if arguments.record:
            from pandem.tui.recorder import recording

            terminal.witness = stack.enter_context(
                recording(Path(arguments.record), arguments.classic)
            )
        if run_program(terminal, arguments.drive, classic=arguments.classic):
            return DONE
    complain(_("Interrumpido. Lo que estuviera a medias se recupera con el 4 de su rutina."))
    return INTERRUPTED


def require_terminal() -> None:
    streams = sys.stdin, sys.stdout
    if not all(s and s.isatty() for s in streams) or os.environ.get("TERM") == "dumb":
        message = _(
            "El programa necesita una terminal. Para calcular sin ella, use «pandem run ARCHIVO»."
        )
        raise Problem("usage", message)
