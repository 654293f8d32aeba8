"""What a routine's conversation may ask of the screens."""

from collections.abc import Callable, Mapping, Sequence
from typing import NoReturn, Protocol, TypeVar

from pandem.forms.book import Grids
from pandem.forms.data import Data
from pandem.forms.options import Choice, Number, Numbers, Option
from pandem.forms.sheet import Sheet
from pandem.forms.tables import Figure, Key, Table
from pandem.language import Label, Text

T = TypeVar("T")


class Ask(Protocol):
    """Questions follow one another down the screen; after a grid, they stand beside it.

    An answer to one of the routine's options goes into `data`. Any other field is a question
    that only steers the conversation, and `stored` is the answer that an old file implies.
    `objection` gives the reason not to take an answer. `legend` shows below the open question.

    A conversation is run again from its top, on the answers so far, to go back a step or to
    recover a draft. So it must depend on nothing but those answers and `data`.
    """

    data: Data

    async def choose(
        self,
        field: Choice[T],
        prompt: Label,
        *,
        each: Text | None = None,
        headings: Mapping[T, Label] | None = None,
        legend: Sequence[Label] | None = None,
        enter: bool = False,
        stored: T | None = None,
        objection: Callable[[T], Text | None] | None = None,
        decides: Option | None = None,
    ) -> T:
        """One key picks a value; with `enter`, Enter must follow it.

        `each` words every entry around its `{label}`, `headings` go above some entries, and a
        `legend` takes the place of the entries. If the conversation sets an option from the
        answer, `decides` names it, and a refusal of that option leads back here.
        """

    async def number(
        self,
        field: Number,
        prompt: Label,
        *,
        legend: Sequence[Label] = (),
        stored: float | None = None,
        objection: Callable[[float], Text | None] | None = None,
        optional: bool = False,
    ) -> float:
        """NaN if the answer is empty, as it may be if `optional`, or if the field is `extra`."""

    async def numbers(
        self, field: Numbers, prompt: Label, *, stored: Sequence[float] | None = None
    ) -> tuple[float, ...]: ...

    async def areas(self, key: Key, prompt: Label, fewest: int = 1) -> list[str]:
        """The names that all the long tables share. F7 offers what is fed at `key`."""

    async def book(self, chapters: Sequence[Grids]) -> None:
        """All the grids of the long tables, behind one index."""

    async def grid(self, sheet: Sheet) -> None: ...

    async def points(
        self, table: Table, heads: Mapping[Figure, Label], heading: Label = ""
    ) -> None:
        """The grid of a table whose key is `Points`. The rows that are left blank are dropped."""

    def say(self, *lines: Label) -> None: ...

    def start_over(self, reason: Text) -> NoReturn:
        """Back to the first question, for answers that cannot stand together."""

    def forget(self, *options: Option) -> None:
        """Takes out of `data` options that the answers so far leave without use."""
