"""Keys as the screens see them."""

from typing import NamedTuple

from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys


class Key(NamedTuple):
    """`name` is the character itself, or a word such as `enter`; `text` is what it types.

    A paste types one line; `pasted` has it as it came, with its tabs and line ends.
    """

    name: str
    text: str = ""
    pasted: str = ""


INTERRUPT = Key("interrupt")

_NAMES = {
    Keys.ControlM: "enter",
    Keys.ControlJ: "enter",  # what Enter becomes if typed before the terminal is taken over
    Keys.ControlI: "tab",
    Keys.ControlH: "backspace",
    Keys.ControlC: INTERRUPT.name,
    Keys.SIGINT: INTERRUPT.name,
    # Each function key has a Ctrl twin, for laptops.
    Keys.ControlA: "f1",
    Keys.ControlT: "f2",
    Keys.ControlG: "f3",
    Keys.ControlO: "f4",
    Keys.ControlE: "f5",
    Keys.ControlF: "f6",
    Keys.ControlR: "f7",
    Keys.ControlB: "f8",
    Keys.ControlP: "f9",
}


def key_of(press: KeyPress) -> Key:
    if press.key == Keys.BracketedPaste:
        typed = (c if c.isprintable() else " " for c in press.data)
        pasted = press.data.replace("\r\n", "\n").replace("\r", "\n")
        return Key("paste", "".join(typed).strip(), pasted)
    if isinstance(press.key, Keys):
        return Key(_NAMES.get(press.key, press.key.value))
    return Key(press.key, press.key) if press.key.isprintable() else Key("unprintable")
