"""Users' own text, made harmless to show."""

from pandem.language.text import _

_CONTROLS = [*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029]
_DIRECTION_OVERRIDES = [*range(0x202A, 0x202F), *range(0x2066, 0x206A)]
_SURROGATES = range(0xD800, 0xE000)
_REPLACEMENTS = dict.fromkeys([*_CONTROLS, *_DIRECTION_OVERRIDES, *_SURROGATES], "?")
_REPLACEMENTS |= dict.fromkeys(b"\t\n\r", " ")


def plain(text: object) -> str:
    """One line, with nothing in it that a terminal or a printer would obey."""
    line = str(text)
    return line if line.isprintable() else line.translate(_REPLACEMENTS)


def quoted(value: object, limit: int = 40) -> str:
    """What the user wrote, short enough to repeat in a message."""
    text = str(value)
    short = text if len(text) <= limit else text[: limit - 3] + "..."
    return str(_("«{text}»", text=plain(short)))
