"""How one grid's spans of age become rows of a long table, which may have any of its ages."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from pandem.forms import Ages
from pandem.importer.age_plan import NOBODY_OLDER, Hole, Plan, Planner, left_out
from pandem.importer.choices import Choices
from pandem.importer.remarks import some_of
from pandem.importer.tiling import Span, span_text
from pandem.language import Problem, Text, _, as_typed

Row = tuple[float, float]


class LongPlanner(Planner):
    """A row that a grid lacks is left for the routine to ask for, unless `has_totals` can tell."""

    def __init__(
        self, key: Ages, known: Sequence[Span], choices: Choices, *, has_totals: bool
    ) -> None:
        super().__init__(key, known, choices)
        self._has_totals = has_totals

    def plan(self, leaves: Sequence[Span], is_number: Callable[[Span], bool]) -> Plan:
        starts = np.array([leaf.start for leaf in leaves], dtype=float)
        own: list[Row] = [] if self._key.fault(starts) else self._key.spans(starts)
        fixed = getattr(self._key, "ages", None)
        if own and all(map(is_number, leaves)) and all(a[1] <= b[0] for a, b in pairwise(own)):
            leaves = [
                x._replace(end=end, inferred=True) for x, (_s, end) in zip(leaves, own, strict=True)
            ]
        if fixed is not None:
            wanted = self._key.spans(fixed)
        elif own and all(leaf.end == row[1] for leaf, row in zip(leaves[:-1], own, strict=False)):
            wanted = [*own[:-1], (own[-1][0], max(own[-1][1], leaves[-1].end))]
        else:
            wanted = self._five_year_groups(leaves)
        return self._in_rows(leaves, wanted, is_number)

    def _five_year_groups(self, leaves: Sequence[Span]) -> list[Row]:
        last = min(leaves[-1].start // 5 * 5, self._choices.open_age or math.inf)
        starts = np.arange(leaves[0].start // 5 * 5, last + 1, 5).tolist()
        return list(pairwise([*starts, max(last + 5, leaves[-1].end)]))

    def _in_rows(
        self, leaves: Sequence[Span], wanted: list[Row], is_number: Callable[[Span], bool]
    ) -> Plan:
        by_row: dict[Row, list[Span]] = {row: [] for row in wanted}
        outside = [x for x in leaves if x.end <= wanted[0][0] or x.start >= wanted[-1][1]]
        for leaf in (leaf for leaf in leaves if leaf not in outside):
            row = wanted[max(0, bisect_right(wanted, (leaf.start, math.inf)) - 1)]
            if leaf.start < row[0] or leaf.end > row[1]:
                message = _("El grupo {ages} no cabe en ninguno de los de la rutina, {rows}.")
                rows = f"{span_text(*wanted[0])}... {span_text(*wanted[-1])}"
                raise Problem("wrong-rows", message.fill(ages=span_text(*leaf[:2]), rows=rows))
            by_row[row].append(leaf)
        if len(outside) == len(leaves):
            message = _("La tabla no tiene edades de {range}, que son las de esta rutina.")
            raise Problem("wrong-rows", message.fill(range=span_text(wanted[0][0], wanted[-1][1])))
        by_row = {row: own for row, own in by_row.items() if own or self._has_totals}
        ages = np.array([start for start, _end in by_row], dtype=float)
        if fault := self._key.fault(ages):
            message = _("La tabla tiene las edades {ages}. {fault}", fault=fault)
            raise Problem("wrong-rows", message.fill(ages=some_of(list(map(as_typed, ages)))))

        notes, warnings = left_out(outside), dict[str, Text]()
        if regroups := any(len(own) > 1 for own in by_row.values()):
            message = _("Las edades se sumaron en los grupos de {first} a {last}.")
            first, *_rest, last = [span_text(*row) for row in (wanted[0], *by_row)]
            notes["regrouped"] = message.fill(first=first, last=last)
        oldest = leaves[-1]
        is_open = math.isinf(self._key.spans(ages)[-1][1]) and oldest.start >= ages[-1]
        if is_open and oldest.end < NOBODY_OLDER and not is_number(oldest):
            message = _("La tabla termina en {last}, sin grupo abierto; se tomó como {age} y más.")
            text = span_text(oldest.start, oldest.end)
            warnings["no-open-group"] = message.fill(last=text, age=as_typed(ages[-1]))
        places = {leaf: n for n, own in enumerate(by_row.values()) for leaf in own}
        holes = [hole for row, own in by_row.items() for hole in _holes(row, own, leaves)]
        return Plan(ages, [places.get(x, -1) for x in leaves], holes, regroups, notes, warnings)


def _holes(row: Row, own: Sequence[Span], leaves: Sequence[Span]) -> list[Hole]:
    """After a bare number nothing is sure: it may have been the open group, or a wider one."""
    end = own[-1].end if own and math.isinf(row[1]) else row[1]
    edges = [row[0], *(age for leaf in own for age in leaf[:2]), end]
    holes = []
    for start, stop in zip(edges[::2], edges[1::2], strict=True):
        if start < stop:
            beside = next((leaf for leaf in leaves[::-1] if leaf.end <= start), leaves[0])
            holes.append(Hole(start, stop, beside, not beside.inferred))
    return holes
