"""Lazy messages."""

import gettext
from pathlib import Path

SOURCE_LANGUAGE = "es"
LANGUAGES = (SOURCE_LANGUAGE,)

_translations = gettext.NullTranslations()


def use_language(code: str) -> None:
    global _translations
    _translations = gettext.translation(
        "pandem", Path(__file__).parent, [code], fallback=code == SOURCE_LANGUAGE
    )


class Text:
    """A message and the values of its `{fields}`. `str()` translates it and fills them in."""

    __slots__ = ("fields", "source")

    def __init__(self, source: str, fields: dict[str, object]) -> None:
        self.source = source
        self.fields = fields

    def fill(self, **fields: object) -> "Text":
        return Text(self.source, self.fields | fields)

    def __str__(self) -> str:
        translated = _translations.gettext(self.source)
        return translated.format(**self.fields) if self.fields else translated

    def __repr__(self) -> str:
        return f"Text({self.source!r})"


# A plain str is for what reads the same in every language: formulas, ages, names.
Label = Text | str


def _(source: str, /, **fields: object) -> Text:
    return Text(source, fields)


class Problem(Exception):
    """Something that went wrong, in words fit to show to the user.

    `code` is stable, for programs; `table` and `column` say where in a data file, if anywhere.
    """

    def __init__(
        self, code: str, message: Text, table: str | None = None, column: str | None = None
    ) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.table = table
        self.column = column
