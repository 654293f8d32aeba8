"""What the importer read of some areas, as one array for each column."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms import Data, Form, OpenAges, SomeAges, notices
from pandem.forms.tables import Array
from pandem.forms.tabulations import ByAge
from pandem.importer.blocks import Block
from pandem.importer.reading import Reading
from pandem.language import Label, Problem, _, as_typed
from pandem.workflows.evaluation import settings
from pandem.workflows.evaluation.reading.counted import Name, Said

# The evaluation tells these itself, of the sheet as a whole.
_NOT_REPEATED = {"columns-read", "columns-unread", "sex-chosen", "regrouped", "ages-left-out"}


def stacked(reading: Reading, places: Sequence[int]) -> tuple[dict[str, ByAge], dict[int, Problem]]:
    """A row for each of `places`, in the ages that most of them have; and the faults by row."""
    row_of = np.full(len(reading.names), -1)
    row_of[list(places)] = np.arange(len(places))
    problems = reading.remarks.problems
    faults = {n: problems[place] for n, place in enumerate(places) if place in problems}
    blocks = [block for block in reading.blocks if (row_of[block.areas] >= 0).any()]
    if not blocks:
        return {}, faults
    key = reading.key
    ages = key.ages if isinstance(key, SomeAges) else _usual_ages(blocks)
    end = np.inf if isinstance(key, OpenAges) else ages[-1] + 5
    keys = dict.fromkeys(name for block in blocks for name in block.columns)
    columns = {name: np.full((len(places), len(ages)), np.nan) for name in keys}
    for block in blocks:
        rows = row_of[block.areas]
        for name, counts in block.columns.items():
            laid = _laid(block, counts[rows >= 0], ages, end)
            if laid is not None:
                columns[name][rows[rows >= 0]] = laid
                continue
            message = _(
                "Sus grupos de edad, hasta {age} y más, no son los de las demás áreas.",
                age=as_typed(block.ages[-1]),
            )
            for row in rows[rows >= 0].tolist():
                faults.setdefault(row, Problem("wrong-rows", message))
    for counts in columns.values():
        counts[list(faults)] = np.nan
    filled = {name: counts for name, counts in columns.items() if not np.isnan(counts).all()}
    return {name: ByAge(ages, counts, end) for name, counts in filled.items()}, faults


def _usual_ages(blocks: Sequence[Block]) -> Array:
    """Single years may end at each area's oldest person, and then go on to the oldest of all."""
    if all(block.oldest or block.ages[-1] == max(b.ages[-1] for b in blocks) for block in blocks):
        longest = max((block.ages for block in blocks), key=len)
        if all(np.array_equal(block.ages, longest[: len(block.ages)]) for block in blocks):
            return longest
    sizes: Counter[tuple[float, ...]] = Counter()
    for block in blocks:
        sizes[tuple(block.ages.tolist())] += len(block.areas)
    return np.array(sizes.most_common(1)[0][0])


def _laid(block: Block, counts: Array, ages: Array, end: float) -> Array | None:
    if np.isfinite(end):
        laid = np.full((len(counts), len(ages)), np.nan)
        laid[:, np.isin(ages, block.ages)] = counts[:, np.isin(block.ages, ages)]
        return laid
    if block.oldest and np.array_equal(block.ages, ages[: len(block.ages)]):
        return np.pad(counts, ((0, 0), (0, len(ages) - len(block.ages))))
    return ByAge(block.ages, counts).grouped(ages)


def remarks_of(reading: Reading, table: str, width: int) -> Iterator[Said]:
    """The first `width` labels of a name are its area's."""
    data = Data(Form([], []), (len(reading.names),))
    for finding in reading.remarks.findings(np.arange(len(reading.names)), data.areas):
        if finding.code in _NOT_REPEATED:
            continue
        places = np.flatnonzero(finding.by_area(data.areas)).tolist()
        texts: dict[Name, Label] = {}
        for place in places if finding.mask.ndim else places[:1]:
            (notice,) = notices([finding], data, (place,))
            texts.setdefault(reading.names[place][:width], notice.cause)
        yield Said(
            "note" if finding.is_note else "warning",
            finding.code,
            table,
            next(iter(texts.values())),
            settings.PRORATE if finding.code == "unknown-age" and not finding.is_note else None,
            texts if width and finding.mask.ndim else {},
        )
