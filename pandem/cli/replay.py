"""`pandem replay`: a keystroke script through the real screens."""

from argparse import Namespace
from pathlib import Path

from pandem.cli.status import DONE
from pandem.language import Problem, _
from pandem.system.reading import decode, read_bytes
from pandem.tui.program import run_program
from pandem.tui.replay import ScriptedTerminal
from pandem.tui.script import parse_script


def execute(arguments: Namespace) -> int:
    try:
        keys = parse_script(decode(read_bytes(Path(arguments.script))))
    except Problem as problem:
        message = _("{place}: {cause}", place=arguments.script, cause=problem.message)
        raise Problem(problem.code, message) from None
    terminal = ScriptedTerminal(keys, show=lambda screen: print(screen, end="\n\n"))
    run_program(terminal, arguments.drive, classic=arguments.classic)
    return DONE
