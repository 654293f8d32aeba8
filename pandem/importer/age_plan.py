"""How one area's spans of age become the rows that a routine takes."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pandem.forms import Ages, FixedAges, Groups, OpenAges, SomeAges
from pandem.forms.tables import Array
from pandem.importer.choices import Choices
from pandem.importer.remarks import some_of
from pandem.importer.tiling import Span, span_text
from pandem.language import Problem, Text, _, as_typed

# Groups wider than five years are folded into the open one from this age on, and refused below it.
_OLD_AGE = 60
NOBODY_OLDER = 100


class Hole(NamedTuple):
    """Ages that the table lacks, next to the span `beside`. Only a `sure` one can be of nobody."""

    start: float
    end: float
    beside: Span
    sure: bool


class Plan(NamedTuple):
    """`rows` has each leaf's place in `ages`, or -1. Notes and warnings are by their code."""

    ages: Array
    rows: list[int]
    holes: list[Hole]
    regroups: bool
    notes: dict[str, Text]
    warnings: dict[str, Text]


class Planner:
    """`known` are the spans of the whole table, which tell what an area should have had."""

    def __init__(self, key: Ages, known: Sequence[Span], choices: Choices) -> None:
        self._key = key
        self._choices = choices
        self._starts = {span.start for span in known}
        self._open_at = max((span.start for span in known if math.isinf(span.end)), default=None)

    def plan(self, leaves: Sequence[Span], is_number: Callable[[Span], bool]) -> Plan:
        holes = [
            self._hole(one.end, other.start, other, one.inferred)
            for one, other in pairwise(leaves)
            if one.end < other.start
        ]
        if isinstance(self._key, Groups):
            return self._in_a_run(leaves, holes, self._key)
        if isinstance(self._key, FixedAges | SomeAges):
            return self._in_groups(leaves, holes, self._key.ages)
        assert isinstance(self._key, OpenAges)
        first, last = leaves[0], leaves[-1]
        if (youngest := min(self._starts)) < first.start:
            holes.insert(0, self._hole(youngest, first.start, first, False))
        if self._open_at is not None and last.end <= self._open_at:
            holes.append(self._hole(last.end, math.inf, last, last.inferred))
        plan = self._up_to_open(leaves, holes)
        ends_closed = (
            last.end < NOBODY_OLDER and not is_number(last) and last.start >= plan.ages[-1]
        )
        if ends_closed:
            message = _("La tabla termina en {last}, sin grupo abierto; se tomó como {age} y más.")
            text = span_text(last.start, last.end)
            plan.warnings["no-open-group"] = message.fill(last=text, age=as_typed(plan.ages[-1]))
        return plan

    def _hole(self, start: float, end: float, beside: Span, after_a_guess: bool) -> Hole:
        """Between bare 60 and 70 there may be no hole, but a group of ten years."""
        return Hole(start, end, beside, not after_a_guess or start in self._starts)

    def _in_a_run(self, leaves: Sequence[Span], holes: list[Hole], key: Groups) -> Plan:
        """A first group that the routine can do without is left out if it is not whole."""
        first = min(math.ceil(leaves[0].start / key.width) * key.width, key.start_by)
        plan = self._in_groups(leaves, holes, key.ages[key.ages >= first])
        if fault := key.fault(plan.ages):
            rows = some_of(key.labels(plan.ages))
            raise Problem(
                "wrong-rows", _("La tabla tiene las edades {ages}. {fault}", ages=rows, fault=fault)
            )
        return plan

    def _in_groups(self, leaves: Sequence[Span], holes: list[Hole], wanted: Array) -> Plan:
        width = self._key.width
        low, high = wanted[0], wanted[-1] + width
        some = not isinstance(self._key, FixedAges)
        if some and math.isinf(leaves[-1].end):
            high = min(high, leaves[-1].start // width * width)
        inside = [leaf for leaf in leaves if leaf.end > low and leaf.start < high]
        if not inside:
            message = _("La tabla no tiene edades de {range}, que son las de esta rutina.")
            raise Problem(
                "wrong-rows", message.fill(range=span_text(wanted[0], wanted[-1] + width))
            )
        if straddling := next((leaf for leaf in inside if leaf.straddles), None):
            raise _too_wide(straddling)
        if grouped := next((leaf for leaf in inside if leaf.end - leaf.start > width), None):
            message = _("Hacen falta edades simples, y la tabla tiene el grupo {ages}.")
            raise Problem("wrong-rows", message.fill(ages=span_text(*grouped[:2])))
        if some:
            low, high = inside[0].start // width * width, (inside[-1].start // width + 1) * width
        ends = [
            Hole(low, leaves[0].start, leaves[0], True),
            Hole(leaves[-1].end, high, leaves[-1], True),
        ]
        clipped = (
            h._replace(start=max(h.start, low), end=min(h.end, high)) for h in [*holes, *ends]
        )
        notes = left_out([leaf for leaf in leaves if leaf not in inside])
        regroups = any(leaf.end - leaf.start < width for leaf in inside)
        if regroups:
            notes["regrouped"] = _("Las edades se sumaron en grupos quinquenales.")
        rows = [int(leaf.start - low) // width if leaf in inside else -1 for leaf in leaves]
        holes = sorted(hole for hole in clipped if hole.start < hole.end)
        return Plan(np.arange(low, high, width, dtype=float), rows, holes, regroups, notes, {})

    def _up_to_open(self, leaves: Sequence[Span], holes: list[Hole]) -> Plan:
        starts = sorted({leaf.start for leaf in leaves} | self._starts_within(holes))
        assert isinstance(self._key, OpenAges)
        open_age = min(starts[-1], self._key.oldest_open)
        if (chosen := self._choices.open_age) is not None and chosen < open_age:
            if chosen not in starts:
                message = _(
                    "Ningún grupo empieza a los {age} años; revise {how}.", age=as_typed(chosen)
                )
                raise Problem("wrong-rows", message.fill(how=self._choices.how("open_age")))
            open_age = chosen
        ages = self._allowed([start for start in starts if start <= open_age], leaves)
        rows = [bisect_right(ages, leaf.start) - 1 for leaf in leaves]
        notes = {}
        if regroups := len(set(rows)) < len(rows):
            message = _("Las edades se sumaron en los grupos {first}... {last} y más.")
            first = ", ".join(span_text(*pair) for pair in pairwise(ages[:4]))
            notes["regrouped"] = message.fill(first=first, last=as_typed(ages[-1]))
        return Plan(np.array(ages, dtype=float), rows, holes, regroups, notes, {})

    def _starts_within(self, holes: list[Hole]) -> set[float]:
        """The rows that a hole would have had: single years beside single years, else groups."""
        starts = set()
        for start, end, beside, _sure in holes:
            last = self._open_at if self._open_at is not None and math.isinf(end) else end - 1
            single = beside.end - beside.start == 1 or (start % 5 != 0 and end - start != 4)
            known = {age for age in self._starts if start <= age <= last}
            starts |= {start, *(known or range(int(start), int(last) + 1, 1 if single else 5))}
        return starts

    def _allowed(self, starts: list[float], leaves: Sequence[Span]) -> list[float]:
        """The ages as they are, or in the groups that the routine takes."""
        options = [starts]
        wide = next((x for x in leaves if x.start < starts[-1] and x.straddles), None)
        if wide is None or wide.start >= _OLD_AGE:
            last = wide.start if wide else starts[-1]
            groups = [starts[0], *(age for age in starts[1:] if age % 5 == 0 and age <= last)]
            options += [sorted({*groups, 1})] if starts[:2] == [0, 1] else []
            options.append(groups)
        faults = [self._key.fault(np.array(ages, dtype=float)) for ages in options]
        if None in faults:
            return options[faults.index(None)]
        if wide:
            raise _too_wide(wide)
        message = _("La tabla tiene las edades {ages}. {fault}", fault=faults[0])
        raise Problem(
            "wrong-rows", message.fill(ages=some_of([as_typed(leaf.start) for leaf in leaves]))
        )


def left_out(spans: Sequence[Span]) -> dict[str, Text]:
    message = _("Quedan fuera las edades {ages}, que la rutina no usa.")
    ages = some_of([span_text(*span[:2]) for span in _joined(spans)])
    return {"ages-left-out": message.fill(ages=ages)} if spans else {}


def _too_wide(span: Span) -> Problem:
    message = _("El grupo {ages} no se puede repartir en grupos quinquenales.")
    return Problem("wrong-rows", message.fill(ages=span_text(span.start, span.end)))


def _joined(spans: Sequence[Span]) -> list[Span]:
    joined: list[Span] = []
    for span in spans:
        if joined and joined[-1].end == span.start:
            span = joined.pop()._replace(end=span.end)
        joined.append(span)
    return joined
