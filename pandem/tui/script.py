"""Keystroke scripts: characters as they stand, and key names in angle brackets."""

import re
from typing import NamedTuple

from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys

from pandem.language import Problem, _, quoted
from pandem.tui.keys import Key, key_of

PLACE_MARK, CLASSIC_MARK = "#@", "#! --classic"
_PASTE, _END_OF_PASTE = "<Paste>", "</Paste>"

_NAMED: dict[str, Keys | str] = {
    "Enter": Keys.ControlM,
    "Up": Keys.Up,
    "Down": Keys.Down,
    "Left": Keys.Left,
    "Right": Keys.Right,
    "Tab": Keys.ControlI,
    "Space": " ",
    "Backspace": Keys.ControlH,
    "Delete": Keys.Delete,
    "Home": Keys.Home,
    "End": Keys.End,
    "Esc": Keys.Escape,
    "PgUp": Keys.PageUp,
    "PgDn": Keys.PageDown,
    "lt": "<",
    "Hash": "#",
    **{f"F{number}": Keys(f"f{number}") for number in range(1, 13)},
    **{f"Ctrl-{letter.upper()}": Keys(f"c-{letter}") for letter in "abcdefghijklmnopqrstuvwxyz"},
}
_BY_NAME = {f"<{name.lower()}>": key for name, key in _NAMED.items()}
_TOKENS = {key_of(KeyPress(key)).name: f"<{name}>" for name, key in reversed(_NAMED.items())}
_PASTED: dict[Keys | str, str] = {Keys.ControlM: "\n", Keys.ControlI: "\t"}


class Step(NamedTuple):
    """A key to press, or the `place` where the sitting should be."""

    line: int
    press: KeyPress | None = None
    place: str = ""


def is_classic(text: str) -> bool:
    return CLASSIC_MARK in text.split("\n")


def read_script(text: str) -> list[Step]:
    steps = []
    pasted: str | None = None
    for number, line in enumerate(text.split("\n"), 1):
        if line.startswith(PLACE_MARK + " "):
            steps.append(Step(number, place=line.removeprefix(PLACE_MARK).strip()))
        for token in () if line.startswith("#") else re.findall(r"<[^<>]*>|.", line):
            if pasted is None and token.lower() == _PASTE.lower():
                pasted = ""
            elif pasted is None:
                steps.append(Step(number, KeyPress(_key(token, number))))
            elif token.lower() == _END_OF_PASTE.lower():
                steps.append(Step(number, KeyPress(Keys.BracketedPaste, pasted)))
                pasted = None
            else:
                key = _key(token, number)
                pasted += _PASTED.get(key, "") if isinstance(key, Keys) else key
    if pasted is not None:
        raise Problem("unknown-key", _("Falta {end} al final de lo pegado.", end=_END_OF_PASTE))
    return steps


def _key(token: str, line: int) -> Keys | str:
    if not token.startswith("<"):
        return Keys.ControlI if token == "\t" else token
    if key := _BY_NAME.get(token.lower()):
        return key
    message = _("Línea {number}: {name} no es una tecla; el signo < se escribe <lt>.")
    raise Problem("unknown-key", message.fill(number=line, name=quoted(token)))


def written(key: Key) -> str:
    """As a script has it; nothing for a key that has no name, since no screen takes one."""
    if key.name != "paste":
        return key.text if key.text not in ("", "<", "#") else _TOKENS.get(key.name, "")
    named = {"\n": "<Enter>\n", "\t": "<Tab>", "<": "<lt>", "#": "<Hash>"}
    text = "".join(named.get(c, c if c.isprintable() else " ") for c in key.pasted)
    return f"{_PASTE}{text}{_END_OF_PASTE}"
