"""What the user can settle about a table, and how each way of using the program words it."""

from collections.abc import Collection, Mapping, Sequence
from typing import Literal, NamedTuple, TypeVar

from pandem.language import Label, Text, _

T = TypeVar("T")
Setting = Literal["sheet", "table_sheet", "column", "where", "by", "decimal", "prorate", "open_age"]

FLAGS: Mapping[Setting, Label] = {
    "sheet": _("--sheet HOJA"),
    "table_sheet": _("--sheet {key}=HOJA"),
    "column": _("--column {key}=COLUMNA"),
    "where": _('--where "{key}=VALOR"'),
    "by": '--by "{key}"',
    "decimal": _("--decimal punto o --decimal coma"),
    "prorate": "--prorate",
    "open_age": _("--open-age EDAD"),
}


class Choices(NamedTuple):
    """`columns` are by key, each a letter or a head, or "" for none. `where` keeps any value.

    `sheet` is that of the first table, and `sheets` are by table. A key of `columns` or a name of
    `where` may begin with its table's key and a point, and is otherwise of every table.
    """

    sheet: str | None = None
    columns: Mapping[str, str] = {}
    where: Mapping[str, Sequence[str]] = {}
    by: Sequence[str] = ()
    decimal: str | None = None
    prorate: bool = False
    open_age: float | None = None
    total: bool = False
    wording: Mapping[Setting, Label] = FLAGS
    sheets: Mapping[str, str] = {}

    def of_table(self, key: str, others: Collection[str]) -> "Choices":
        """Those that hold for that table, without its key before them."""

        def own(named: Mapping[str, T]) -> dict[str, T]:
            ordered = sorted(named.items(), key=lambda pair: pair[0].startswith(f"{key}."))
            return {
                name.removeprefix(f"{key}."): value
                for name, value in ordered
                if not name.startswith(tuple(f"{other}." for other in others if other != key))
            }

        return self._replace(columns=own(self.columns), where=own(self.where))

    def how(self, setting: Setting, key: str = "") -> Label:
        """The way to make that choice, for a message to name."""
        words = self.wording[setting]
        return words.fill(key=key) if isinstance(words, Text) else words.format(key=key)
