"""What the user can settle about a table, and how each way of using the program words it."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from pandem.language import Label, Text, _

Setting = Literal["sheet", "column", "where", "by", "decimal", "prorate", "open_age"]

FLAGS: Mapping[Setting, Label] = {
    "sheet": _("--sheet HOJA"),
    "column": _("--column {key}=COLUMNA"),
    "where": _('--where "{key}=VALOR"'),
    "by": '--by "{key}"',
    "decimal": _("--decimal punto o --decimal coma"),
    "prorate": "--prorate",
    "open_age": _("--open-age EDAD"),
}


class Choices(NamedTuple):
    """`columns` are by key, each a letter or a head, or "" for none. `where` keeps any value."""

    sheet: str | None = None
    columns: Mapping[str, str] = {}
    where: Mapping[str, Sequence[str]] = {}
    by: Sequence[str] = ()
    decimal: str | None = None
    prorate: bool = False
    open_age: float | None = None
    total: bool = False
    wording: Mapping[Setting, Label] = FLAGS

    def how(self, setting: Setting, key: str = "") -> Label:
        """The way to make that choice, for a message to name."""
        words = self.wording[setting]
        return words.fill(key=key) if isinstance(words, Text) else words.format(key=key)
