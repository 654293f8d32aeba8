"""What each file brings to a comparison."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import cycle
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from pandem.catalog import Entry
from pandem.forms import Choice, Data, Notice
from pandem.forms.families import FAMILY_NAMES
from pandem.forms.tables import Array
from pandem.language import Label, Problem, _, plain
from pandem.report import Dated, Estimates, Outcome
from pandem.report.blocks import Measure, Subject
from pandem.workflows.files import open_data_file

AS_STORED, USUAL_FAMILY = "stored", "west"
FAMILY = Choice(
    "family", _("Modelo de Coale y Demeny"), {AS_STORED: _("el de cada archivo"), **FAMILY_NAMES}
)


class Series(NamedTuple):
    """`letter` stands for it in the charts. `biases` has each point's reasons, mostly none."""

    letter: str
    subject: Subject
    sex: str
    family: str
    labels: Sequence[Label]
    dates: Array
    measures: dict[Measure, Array]
    biases: list[list[str]]
    model: Label = ""

    @property
    def is_biased(self) -> np.ndarray:
        return np.array([bool(reasons) for reasons in self.biases])


class Compared(NamedTuple):
    """`failure` says why a file gives no result at all."""

    name: str
    entry: Entry | None = None
    title: str = ""
    series: Sequence[Series] = ()
    warnings: Sequence[Notice] = ()
    failure: object = None
    had_every_family: bool = False


def gather(paths: Sequence[Path], family: str = AS_STORED) -> list[Compared]:
    letters, names = cycle(ascii_uppercase), Counter(path.name for path in paths)
    return [
        _compared(path, plain(path.name if names[path.name] == 1 else path), family, letters)
        for path in paths
    ]


def _compared(path: Path, name: str, family: str, letters: Iterator[str]) -> Compared:
    try:
        entry, data = open_data_file(path)
    except Problem as problem:
        return Compared(name, failure=problem)
    had_every_family = _choose_family(data, family)
    outcome = entry.load().run(data)
    if refusals := outcome.refusals():
        return Compared(name, entry, failure=refusals[0])
    series = series_of(outcome, letters)
    title = plain(" / ".join(filter(None, data.title)))
    return Compared(name, entry, title, series, outcome.warnings(), None, had_every_family)


def _choose_family(data: Data, family: str) -> bool:
    """True if the file asks for all four, and nobody said which to compare."""
    for option in data.form.options:
        if option.key == FAMILY.key and isinstance(option, Choice) and option.applies(data):
            if family in option.values:
                data.set(option, family)
            elif data[option] == "all" and USUAL_FAMILY in option.values:
                data.set(option, USUAL_FAMILY)
                return True
    return False


def series_of(outcome: Outcome, letters: Iterator[str]) -> list[Series]:
    return [_series(next(letters), estimates) for estimates in _estimates(outcome)]


def _estimates(outcome: Outcome) -> list[Estimates]:
    with np.errstate(all="ignore"):
        dated = (item for item in outcome.items if isinstance(item, Dated))
        return [estimates for item in dated for estimates in item.estimates()]


def _series(letter: str, estimates: Estimates) -> Series:
    size = len(estimates.labels)

    def by_point(values: object) -> Array:
        return np.broadcast_to(np.asarray(values, dtype=float), size)

    biased = [(by_point(mask), str(reason)) for mask, reason in estimates.biased]
    return Series(
        letter,
        estimates.subject,
        estimates.sex,
        estimates.family,
        estimates.labels,
        by_point(estimates.dates),
        {measure: by_point(values) for measure, values in estimates.measures.items()},
        [[reason for mask, reason in biased if mask[point]] for point in range(size)],
        estimates.model,
    )
