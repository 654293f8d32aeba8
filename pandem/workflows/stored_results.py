"""The results of the files on a drive, and what they can give to another routine."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.catalog import Entry
from pandem.forms import Data, Figure, Key, Number, Taken
from pandem.forms.feeds import Field
from pandem.forms.tables import Array
from pandem.language import Label, Problem, current_language
from pandem.report import Offers, Outcome
from pandem.workflows.files import open_data_file

_MOST_REMEMBERED, _LARGEST_REMEMBERED = 256, 100_000


class Stored(NamedTuple):
    path: Path
    entry: Entry
    outcome: Outcome


class Available(NamedTuple):
    stored: Stored
    label: Label
    taken: Taken
    adds: bool


def results_of(paths: Sequence[Path]) -> Iterator[Stored]:
    """Of those that give one."""
    for path in paths:
        try:
            is_small = path.is_file() and path.stat().st_size <= _LARGEST_REMEMBERED
            content = path.read_bytes() if is_small else None
        except OSError:
            continue
        stored = _remembered(path, content, current_language()) if content else _result_of(path)
        if stored:
            yield stored


def _result_of(path: Path) -> Stored | None:
    try:
        entry, data = open_data_file(path)
    except Problem:
        return None
    outcome = entry.load().run(data)
    return None if outcome.refused() else Stored(path, entry, outcome)


@lru_cache(_MOST_REMEMBERED)
def _remembered(path: Path, content: bytes, language: str) -> Stored | None:
    """A projection takes several things in a row, and each search runs the whole drive."""
    return _result_of(path)


def available(results: Iterator[Stored], data: Data, field: Field) -> Iterator[Available]:
    feeds = [feed for feed in data.form.feeds if field in feed.at]
    for stored in results:
        with np.errstate(all="ignore"):
            blocks = (item for item in stored.outcome.items if isinstance(item, Offers))
            found = [
                (part.label, feed.take(data, part), feed.adds)
                for block in blocks
                for offer in block.offers()
                for feed in feeds
                if isinstance(offer, feed.kind)
                for part in feed.parts(offer)
            ]
        yield from (
            Available(stored, label, own, adds)
            for label, own, adds in found
            if own and _is_whole(own)
        )


def _distinct(values: ArrayLike) -> Array:
    return np.array(list(dict.fromkeys(np.asarray(values, dtype=float).tolist())))


def _is_whole(taken: Taken) -> bool:
    """An estimate may be missing, or outside what the field admits."""
    for field, value in taken.items():
        if isinstance(field, Number) and value is not None:
            if not np.isfinite(value) or field.fault(float(value)):
                return False
        elif isinstance(field, Key):
            if not len(value) or (not field.text and field.fault(_distinct(value))):
                return False
        elif isinstance(field, Figure) and np.isnan(value).all():
            return False
    return True
