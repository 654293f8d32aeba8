"""From labels of age that may nest or overlap, to the spans that count everybody once."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from pandem.forms.ages import OLDEST
from pandem.importer.age_labels import AgeLabel

_OLDEST_FIRST_GROUP = 90


class Span(NamedTuple):
    """`label` is its place among the table's labels. It is `inferred` if they gave it its width."""

    start: float
    end: float
    label: int
    inferred: bool = False

    @property
    def straddles(self) -> bool:
        """Whether it lies in more than one five-year group."""
        return self.end > self.start // 5 * 5 + 5


def spans_of(labels: Mapping[int, AgeLabel]) -> list[Span]:
    """What each of one area's labels covers, in the light of the others."""
    ranges = {n: age for n, age in labels.items() if age.kind == "span"}
    closed = sorted(age[1:3] for age in ranges.values() if 1 < age.end - age.start < math.inf)
    # 15-20, 20-25: the second number is where the next group begins.
    chained = sum(one[1] - 1 == other[0] for one, other in pairwise(closed))
    exclusive = chained >= max(2, len(closed) - 2)
    spans = [
        Span(age.start, age.end - (exclusive and age.end % 5 == 1 and age.end - age.start > 1), n)
        for n, age in ranges.items()
    ]
    numbers = {n: age.start for n, age in labels.items() if age.kind == "number"}
    ends = {} if closed else _ends(sorted({age.start for age in labels.values()}))
    for n, start in numbers.items():
        end = ends.get(start, start + 1)
        spans.append(Span(start, end, n, inferred=end > start + 1))
    taken = {span.end for span in spans}
    for n, age in labels.items():
        if age.kind == "above":
            spans.append(Span(age.start + (age.start + 1 in taken), math.inf, n))
    return sorted(spans)


def _ends(starts: Sequence[float]) -> dict[float, float]:
    """Where bare numbers stop being single years, the end of the group that each one begins."""
    singles = max((n + 1 for n, start in enumerate(starts) if start % 5), default=0)
    head, tail = list(starts[:singles]), starts[singles:]
    if not tail:
        return {}
    # A few very old people, at 95, 100 and 105, are still single years.
    if len(head) > 5 and (len(tail) < 3 or tail[0] >= _OLDEST_FIRST_GROUP):
        return {}
    if len(head) > 2 and len(tail) < 2:
        return {}
    ends = {start: start + 5 for start in tail}
    if head == [0, 1] or len(head) == 1:
        ends[head[-1]] = head[-1] // 5 * 5 + 5
    return ends


def tile(spans: Sequence[Span], empty: set[int]) -> list[Span]:
    """Those that do not overlap and cover the most: with figures, within groups, and finest."""
    ordered = sorted(spans, key=lambda span: span.end)
    ends = [span.end for span in ordered]
    scores = [(0.0, 0.0, 0.0, 0)]
    chosen: list[tuple[Span, ...]] = [()]
    for span in ordered:
        before = bisect_right(ends, span.start)
        width = min(span.end, OLDEST + 5) - span.start
        filled, covered, neat, count = scores[before]
        filled += width * (span.label not in empty)
        score = filled, covered + width, neat + width * (not span.straddles), count + 1
        better = score > scores[-1]
        scores.append(score if better else scores[-1])
        chosen.append((*chosen[before], span) if better else chosen[-1])
    return list(chosen[-1])


def span_text(start: float, end: float) -> str:
    if math.isinf(end):
        return f"{start:g}+"
    return f"{start:g}" if end - start == 1 else f"{start:g}-{end - 1:g}"
