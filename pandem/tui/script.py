"""Keystroke scripts: characters as they stand, and key names in angle brackets."""

import re

from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys

from pandem.language import Problem, _, quoted

_NAMED: dict[str, Keys | str] = {
    "enter": Keys.ControlM,
    "up": Keys.Up,
    "down": Keys.Down,
    "left": Keys.Left,
    "right": Keys.Right,
    "tab": Keys.ControlI,
    "space": " ",
    "backspace": Keys.ControlH,
    "delete": Keys.Delete,
    "home": Keys.Home,
    "end": Keys.End,
    "esc": Keys.Escape,
    "pgup": Keys.PageUp,
    "pgdn": Keys.PageDown,
    "lt": "<",
    **{f"f{number}": Keys(f"f{number}") for number in range(1, 13)},
    **{f"ctrl-{letter}": Keys(f"c-{letter}") for letter in "abcdefghijklmnopqrstuvwxyz"},
}


def parse_script(text: str) -> list[KeyPress]:
    presses = []
    for number, line in enumerate(text.split("\n"), 1):
        for token in () if line.startswith("#") else re.findall(r"<[^<>]*>|.", line):
            if not token.startswith("<"):
                presses.append(KeyPress(Keys.ControlI if token == "\t" else token))
            elif key := _NAMED.get(token[1:-1].lower()):
                presses.append(KeyPress(key))
            else:
                message = _("Línea {number}: {name} no es una tecla; el signo < se escribe <lt>.")
                raise Problem("unknown-key", message.fill(number=number, name=quoted(token)))
    return presses
