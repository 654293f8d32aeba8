"""The parts of a report. They describe, and never draw.

Figures have the areas' axes first, or none if all areas share them; NaN is a figure that could
not be computed. `key` names one in JSON, and without it a block is only for reading. What is not
`shown` is only for JSON, and `--classic` hides what is `added`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple, Protocol

from numpy.typing import ArrayLike

from pandem.forms import Numbers
from pandem.language import Label, Text


class Heading(NamedTuple):
    """Begins a listing. A report with several, one for each model family, is several listings."""

    text: Label
    subtitle: Label | None = None
    ruled: bool = False


class Section(NamedTuple):
    text: Label
    on_screen: bool = True


class NewSheet(NamedTuple):
    """A new sheet of paper."""


class Remark(NamedTuple):
    text: Label
    added: bool = False


class Gap(NamedTuple):
    """Why a column lacks figures where `mask` holds.

    With a `reason`, the listing has a dash there and a note; `--classic` prints the 1986 `code`
    for the dash, if there is one. Without it, no figure belongs there, and `mark` is printed.
    """

    mask: ArrayLike
    reason: Text | None = None
    code: str | None = None
    mark: str = ""


class Column(NamedTuple):
    """Numbers, or text with "" for none. Neighbours with the same `over` share it as a head."""

    key: str | None
    head: Label
    values: ArrayLike
    decimals: int = 4
    gaps: Sequence[Gap] = ()
    over: Label = ""
    shown: bool = True


def ages_column(ages: ArrayLike) -> Column:
    """The `age` of a JSON table, whose rows a listing names by their labels."""
    return Column("age", "", ages, 0, shown=False)


class Value(NamedTuple):
    """One figure: on its own `line`, `beside` the one before, or at the `edge` of the table.

    One that is not `shown` may be text, with "" for none.
    """

    key: str | None
    label: Label
    value: ArrayLike
    decimals: int = 4
    place: Literal["line", "beside", "edge"] = "line"
    if_missing: Text | None = None
    shown: bool = True
    added: bool = False


class Headline(NamedTuple):
    """A figure for the summary of many areas, where `key` heads its column. No listing has it."""

    key: str
    label: Label
    value: ArrayLike
    decimals: int = 4


class Line(NamedTuple):
    """A row outside a table's body, such as its totals: a value or a word under some columns."""

    label: Label
    cells: Mapping[str, Value | Label]


class Results(NamedTuple):
    """A table. In JSON, those with the same key are one, row after row.

    One that `continues` the previous table is printed under the same heads.
    """

    key: str | None
    head: Label
    labels: Sequence[Label]
    columns: Sequence[Column]
    above: Sequence[Line] = ()
    below: Sequence[Line] = ()
    continues: bool = False
    on_screen: bool = True
    shown: bool = True


class Pages(NamedTuple):
    """Part of a listing that is made only to be read, since it may have thousands of tables."""

    blocks: Callable[[], Iterable["Block"]]


class Term(NamedTuple):
    values: ArrayLike
    decimals: int = 4


class Step(NamedTuple):
    """`symbol` = `formula`, where each `{name}` is one of `terms`. It is only filled in.

    `text` says what is found and what the symbols mean. `key` is that of the column or value that
    it gives. Its figures are by row, and it holds in the rows of `only`; or it is taken `once`.
    """

    key: str | None
    text: Label
    symbol: str
    formula: str
    terms: Mapping[str, Term]
    result: Term
    only: ArrayLike = True
    once: bool = False


class Steps(NamedTuple):
    """A listing's computation. `steps` is called only if someone asks, for one of `rows`."""

    rows: Sequence[Label]
    steps: Callable[[], Iterable[Step]]
    usual_row: int = 0


class Trace(NamedTuple):
    """Figures by point. Those that are `doubtful`, or left out of a fit, are drawn hollow.

    Where there are too many traces for their shapes to tell them apart, each has a `letter`.
    """

    label: Label
    x: ArrayLike
    y: ArrayLike
    style: Literal["points", "line", "linked", "bars"] = "linked"
    doubtful: ArrayLike = False
    letter: str = ""


class Toggle(NamedTuple):
    """The first trace's points go in and out of `option`, where each is one of `values`."""

    option: Numbers
    values: Sequence[float]


class Chart(NamedTuple):
    """With `panels`, each trace has its own, side by side on the same scales.

    A `pyramid` has one or two traces, the first to the left; `x` is the lower bound of each age
    group. `level` is a horizontal line to compare with, and where bars begin. With `same_range`,
    both axes cover the same figures, so that a slope of 1 is the diagonal. The vertical one covers
    `least_span` at least, so that a trifling difference does not look large.
    """

    title: Label
    x_label: Label
    y_label: Label
    traces: Sequence[Trace]
    layout: Literal["together", "panels", "pyramid"] = "together"
    log_y: bool = False
    level: float | None = None
    caption: Label = ""
    toggle: Toggle | None = None
    values: Sequence[Value] = ()
    same_range: bool = False
    least_span: float = 0


class Charts(NamedTuple):
    """`charts` is called only if someone asks for them."""

    charts: Callable[[], Iterable[Chart]]


class Offer(Protocol):
    """A result that another routine can take. `label` says what it is, with its main figure."""

    @property
    def label(self) -> Label: ...


class Offers(NamedTuple):
    """`offers` is called only if someone asks, and only for one population."""

    offers: Callable[[], Iterable[Offer]]


Measure = Literal[
    "q5",
    "q1",
    "e25",
    "survival_25_60",
    "level",
    "total_fertility",
    "population",
    "e0",
    "growth_rate",
    "birth_rate",
]
Subject = Literal["children", "adults", "fertility", "birth_rates", "projections"]


class Estimates(NamedTuple):
    """Points in time, in the measures that routines have in common. NaN is a date not known.

    `biased` says which points are known to be so, and why. A `model` names what gave the measures,
    if the Coale-Demeny `family` gives only the level.
    """

    subject: Subject
    sex: str
    labels: Sequence[Label]
    dates: ArrayLike
    measures: Mapping[Measure, ArrayLike]
    family: str = ""
    biased: Sequence[tuple[ArrayLike, Label]] = ()
    model: Label = ""


class Dated(NamedTuple):
    """What `pandem compare` takes. `estimates` is called as `Offers.offers` is."""

    estimates: Callable[[], Iterable[Estimates]]


class Referral(NamedTuple):
    """Where `mask` holds, another `routine` is worth trying on the same data.

    It takes the options and columns whose keys it shares. `changes` gives others, each option by
    its key and each table as its columns by theirs, and None for one that is not to be taken.
    """

    mask: ArrayLike
    routine: str
    changes: Callable[[], Mapping[str, object]] = dict


Block = (
    Heading
    | Section
    | NewSheet
    | Remark
    | Value
    | Results
    | Pages
    | Headline
    | Steps
    | Charts
    | Offers
    | Dated
    | Referral
)
