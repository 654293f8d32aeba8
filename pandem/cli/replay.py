"""`pandem replay`: a keystroke script through the real screens."""

import re
from argparse import Namespace
from pathlib import Path

from pandem.cli.program import require_terminal
from pandem.cli.status import DONE, INTERRUPTED, UNUSABLE, complain
from pandem.drive.location import imposed_drive, open_drive
from pandem.language import Problem, _
from pandem.system.reading import decode, read_bytes
from pandem.system.settings import Settings
from pandem.tui.player import Astray, Player
from pandem.tui.program import run_program
from pandem.tui.replay import ScriptedTerminal
from pandem.tui.script import is_classic, read_script
from pandem.tui.terminal import Terminal


def execute(arguments: Namespace) -> int:
    try:
        text = decode(read_bytes(_path(arguments)))
        player = Player(read_script(text))
    except Problem as problem:
        message = _("{place}: {cause}", place=arguments.script, cause=problem.message)
        raise Problem(problem.code, message) from None
    terminal = _watched(player, arguments.pace) if arguments.watch else _printed(player)
    terminal.witness, player.screen = player, terminal.screen
    try:
        if run_program(terminal, arguments.drive, classic=arguments.classic or is_classic(text)):
            player.check_nothing_is_left()
        elif arguments.watch and not player.finished:
            return INTERRUPTED
    except Astray as astray:
        complain(_("{place}: {cause}", place=arguments.script, cause=astray.message))
        for line in astray.screen.split("\n"):
            complain(line)
        return UNUSABLE
    return DONE


def _path(arguments: Namespace) -> Path:
    """`B:NAME` is on drive B, as the course's scripts are."""
    name: str = arguments.script
    if not re.fullmatch(r"(?i)B:[^/\\]+", name):
        return Path(name)
    drive = open_drive(imposed_drive(arguments.drive) or Settings().get("drive"))
    return drive / name[2:] if (drive / name[2:]).exists() else drive / name[2:].upper()


def _printed(player: Player) -> Terminal:
    return ScriptedTerminal(player, show=lambda screen: print(screen, end="\n\n"))


def _watched(player: Player, pace: float) -> Terminal:
    if not 0 <= pace <= 60:
        raise Problem("usage", _("--pace: debe estar entre 0 y 60 segundos."))
    require_terminal()

    from pandem.tui.console import open_console
    from pandem.tui.watching import WatchedTerminal

    return WatchedTerminal(*open_console(), player, pace)
