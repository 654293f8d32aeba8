"""A language's translations, by their Spanish source.

A wheel has only the compiled catalogue. A checkout has only the `.po`, and reads it as it stands,
so that there is no copy to go stale.
"""

import gettext
import re
from functools import cache
from pathlib import Path

_STRINGS = r'((?:".*"[ \t]*\n)+)'
_ENTRY = rf"\n(#,.*fuzzy.*\n(?:#\|.*\n)*)?msgid {_STRINGS}msgstr {_STRINGS}"
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}


def source_file(code: str) -> Path:
    return Path(__file__).parent / code / "LC_MESSAGES" / "pandem.po"


@cache
def load_catalogue(code: str) -> dict[str, str]:
    path = source_file(code)
    return read_source(path) if path.exists() else read_compiled(path.with_suffix(".mo"))


def read_compiled(path: Path) -> dict[str, str]:
    with path.open("rb") as file:
        entries: dict[str, str] = vars(gettext.GNUTranslations(file))["_catalog"]
    return {source: translation for source, translation in entries.items() if source}


def read_source(path: Path) -> dict[str, str]:
    """Leaves out what compiling would: the header, and empty, fuzzy and obsolete entries."""
    entries = re.findall(_ENTRY, f"\n{path.read_text('utf-8')}\n")
    pairs = ((_unquoted(source), _unquoted(text)) for fuzzy, source, text in entries if not fuzzy)
    return {source: translation for source, translation in pairs if source and translation}


def _unquoted(lines: str) -> str:
    text = "".join([line.rstrip()[1:-1] for line in lines.split("\n")])
    if "\\" not in text:
        return text
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text)
