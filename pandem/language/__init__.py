"""Text for users: written in Spanish, and translated when shown."""

from pandem.language.numbers import as_typed, parse_number, rounded
from pandem.language.plain import plain, quoted
from pandem.language.progress import Progress, no_progress
from pandem.language.text import (
    LANGUAGE_NAMES,
    LANGUAGES,
    SOURCE_LANGUAGE,
    Label,
    Problem,
    Text,
    _,
    current_language,
    say_the_same,
    use_language,
    wordings,
)

__all__ = [
    "LANGUAGES",
    "LANGUAGE_NAMES",
    "SOURCE_LANGUAGE",
    "Label",
    "Problem",
    "Progress",
    "Text",
    "_",
    "as_typed",
    "current_language",
    "no_progress",
    "parse_number",
    "plain",
    "quoted",
    "rounded",
    "say_the_same",
    "use_language",
    "wordings",
]
