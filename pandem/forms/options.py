"""A routine's options.

One marked `extra` has no question in the 1986 conversation. `applies` tells whether the other
options leave it any use.
"""

import math
import re
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from pandem.language import Label, Problem, Text, _, as_typed, parse_number, quoted
from pandem.language.dates import parse_date

if TYPE_CHECKING:
    from pandem.forms.data import Data

T = TypeVar("T")

# Beyond this a float no longer holds every whole number, and no census gets near it.
LARGEST = 1e15


def stored_number(value: object) -> float:
    """A number as a data file holds it; NaN stands for an empty cell."""
    if isinstance(value, str):
        message = _("{text} es un texto; un número va sin comillas.", text=quoted(value))
        raise Problem("not-a-number", message)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise Problem("not-a-number", _("{text} no es un número.", text=quoted(value)))
    if abs(value) >= LARGEST:
        raise Problem("too-large", _("La cifra es demasiado grande."))
    return float(value)


def typed_number(text: str) -> float:
    return stored_number(parse_number(text))


def _typed_for(key: str, text: str) -> float:
    """An option whose key ends in `date` or `dates` takes a day too."""
    is_date = key.rpartition("_")[2] in ("date", "dates")
    return stored_number(parse_date(text)) if is_date else typed_number(text)


def as_stored(value: object) -> str:
    """An option's value as `--set` takes it."""
    if isinstance(value, tuple):
        return ",".join(map(as_stored, value))
    if isinstance(value, bool):
        return str(value).lower()
    return as_typed(value) if isinstance(value, float) else str(value)


def _always(data: "Data") -> bool:
    return True


class Choice(Generic[T]):
    """One of a few values, in the order of its menu; `--classic` hides those `added`.

    The default is the first value unless it is given, or is a function of the other data.
    `imported` gives the value, if any, that the columns of an imported table call for. One that
    is `required` is refused unless it is given.
    """

    def __init__(
        self,
        key: str,
        label: Label,
        values: Mapping[T, Label],
        *,
        added: Mapping[T, Label] | None = None,
        default: "T | Callable[[Data], T] | None" = None,
        extra: bool = False,
        applies: "Callable[[Data], bool]" = _always,
        imported: "Callable[[Data], T | None]" = lambda data: None,
        required: bool = False,
    ) -> None:
        self.key = key
        self.label = label
        self.added = dict(added or {})
        self.values = {**values, **self.added}
        self.default = next(iter(values)) if default is None else default
        self.extra = extra
        self.applies = applies
        self.imported = imported
        self.optional = not required

    def stored(self, value: object) -> T:
        for known in self.values:
            if known == value and isinstance(value, bool) == isinstance(known, bool):
                return known
        values = ", ".join(map(as_stored, self.values))
        message = _("{text} no es uno de sus valores: {values}.", text=quoted(value), values=values)
        raise Problem("unknown-value", message)

    def parse(self, text: str) -> T:
        by_text = {as_stored(value).lower(): value for value in self.values}
        return self.stored(by_text.get(text.strip().lower(), text))

    def fault(self, value: T) -> Text | None:
        return None

    def show(self, value: T) -> str:
        return str(self.values[value])


class Flag(Choice[bool]):
    """`false` unless it is set."""

    def __init__(
        self,
        key: str,
        label: Label,
        *,
        extra: bool = False,
        applies: "Callable[[Data], bool]" = _always,
    ) -> None:
        super().__init__(key, label, {False: _("no"), True: _("sí")}, extra=extra, applies=applies)


class Number:
    """One figure. Without a default it must be given, unless it is `optional`.

    One that `is_count`, such as a total population, is an area's own and no other's.
    """

    def __init__(
        self,
        key: str,
        label: Label,
        *,
        default: "float | Callable[[Data], float] | None" = None,
        above: float = -math.inf,
        least: float = -math.inf,
        most: float = math.inf,
        whole: bool = False,
        is_count: bool = False,
        optional: bool = False,
        extra: bool = False,
        applies: "Callable[[Data], bool]" = _always,
    ) -> None:
        self.key = key
        self.label = label
        self.default = default
        self.above = above
        self.least = least
        self.most = most
        self.whole = whole
        self.is_count = is_count
        self.optional = optional or default is not None
        self.extra = extra
        self.applies = applies

    def stored(self, value: object) -> float | None:
        number = stored_number(value)
        return None if math.isnan(number) else number

    def parse(self, text: str) -> float:
        return _typed_for(self.key, text)

    def fault(self, value: float) -> Text | None:
        """Why the value cannot be taken, if it cannot."""
        if value <= self.above:
            return _("Debe ser mayor que {limit}.", limit=as_typed(self.above))
        if not self.least <= value <= self.most:
            least, most = as_typed(self.least), as_typed(self.most)
            if math.isinf(self.most):
                return _("No puede ser menor que {limit}.", limit=least)
            if math.isinf(self.least):
                return _("No puede ser mayor que {limit}.", limit=most)
            return _("Debe estar entre {least} y {most}.", least=least, most=most)
        if self.whole and value % 1:
            return _("Debe ser un número entero.")
        return None

    def show(self, value: float) -> str:
        return as_typed(value)


class Numbers:
    """A list of figures, of any length unless one is given."""

    def __init__(
        self,
        key: str,
        label: Label,
        *,
        length: int | None = None,
        default: "tuple[float, ...] | Callable[[Data], tuple[float, ...]] | None" = None,
        optional: bool = False,
        extra: bool = False,
        applies: "Callable[[Data], bool]" = _always,
    ) -> None:
        self.key = key
        self.label = label
        self.length = length
        self.default = default
        self.optional = optional or default is not None
        self.extra = extra
        self.applies = applies

    def stored(self, value: object) -> tuple[float, ...]:
        if not isinstance(value, list | tuple):
            raise Problem("not-a-list", _("Debe ser una lista entre corchetes, como [5, 10, 15]."))
        return tuple(map(stored_number, value))

    def parse(self, text: str) -> tuple[float, ...]:
        """Spaces or semicolons part the figures; so do commas, where nothing else does."""
        text = text.strip().removeprefix("[").removesuffix("]").strip()
        items = re.split(r",?[;\s]+", text) if re.search(r"[;\s]", text) else text.split(",")
        return tuple(_typed_for(self.key, item) for item in items)

    def fault(self, value: tuple[float, ...]) -> Text | None:
        if any(map(math.isnan, value)):
            return _("La lista tiene un lugar vacío.")
        if self.length not in (None, len(value)):
            return _("Debe tener {length} cifras.", length=self.length)
        return None

    def show(self, value: tuple[float, ...]) -> str:
        return " ".join(map(as_typed, value))


Option = Choice[Any] | Number | Numbers
