"""Lazy messages."""

from pandem.language.catalogue import load_catalogue

SOURCE_LANGUAGE = "es"
LANGUAGE_NAMES = {SOURCE_LANGUAGE: "Español", "en": "English"}
LANGUAGES = tuple(LANGUAGE_NAMES)

_language = SOURCE_LANGUAGE
_translations: dict[str, str] = {}


def _catalogue(code: str) -> dict[str, str]:
    return {} if code == SOURCE_LANGUAGE else load_catalogue(code)


def use_language(code: str) -> None:
    global _language, _translations
    _language, _translations = code, _catalogue(code)


def current_language() -> str:
    return _language


class Text:
    """A message and the values of its `{fields}`. `str()` translates it and fills them in."""

    __slots__ = ("fields", "source")

    def __init__(self, source: str, fields: dict[str, object]) -> None:
        self.source = source
        self.fields = fields

    def fill(self, **fields: object) -> "Text":
        return Text(self.source, self.fields | fields)

    def __str__(self) -> str:
        translated = _translations.get(self.source, self.source)
        return translated.format(**self.fields) if self.fields else translated

    def in_language(self, code: str) -> str:
        translated = _catalogue(code).get(self.source, self.source)
        fields = {
            name: value.in_language(code) if isinstance(value, Text) else value
            for name, value in self.fields.items()
        }
        return translated.format(**fields) if fields else translated

    def __repr__(self) -> str:
        return f"Text({self.source!r})"


# A plain str is for what reads the same in every language: formulas, ages, names.
Label = Text | str


def _(source: str, /, **fields: object) -> Text:
    return Text(source, fields)


def wordings(label: Label) -> set[str]:
    """As it reads in each language."""
    return {label.in_language(code) for code in LANGUAGES} if isinstance(label, Text) else {label}


def say_the_same(one: str, other: str) -> bool:
    """Whether two texts without fields, each shown in any language, are one message."""
    return one == other or bool(_sources_of(one) & _sources_of(other))


def _sources_of(shown: str) -> set[str]:
    entries = (entry for code in LANGUAGES for entry in _catalogue(code).items())
    return {shown, *(source for source, translation in entries if translation == shown)}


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
