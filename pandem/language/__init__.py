"""Text for users: written in Spanish, and translated when shown."""

from pandem.language.numbers import as_typed, parse_number, rounded
from pandem.language.plain import plain, quoted
from pandem.language.progress import Progress, no_progress
from pandem.language.text import LANGUAGES, Label, Problem, Text, _, current_language, use_language

__all__ = [
    "LANGUAGES",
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
    "use_language",
]
