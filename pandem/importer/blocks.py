"""From a cube to a routine's rows, at once for all the areas that have the same labels of age."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pandem.forms import Ages, Count, Figure, Groups, OpenAges
from pandem.forms.tables import Array
from pandem.importer.age_labels import PRESUMED_TOTAL
from pandem.importer.age_plan import Hole, Plan, Planner
from pandem.importer.choices import Choices
from pandem.importer.crosstab import Crosstab
from pandem.importer.cube import EMPTY, FILLED, Cube, repeated_age
from pandem.importer.remarks import Remarks, some_of
from pandem.importer.sheet import Indices, Mask, run_of
from pandem.importer.tiling import Span, span_text, spans_of, tile
from pandem.importer.totals import Totals
from pandem.importer.unknown_ages import with_unknown_ages
from pandem.language import Problem, Text, _, as_typed, quoted

# Whole countries have ages this high with nobody in them, and a total is not needed to believe it.
_RARE_AGE = 100


class Block(NamedTuple):
    """Each column has shape (areas, ages). If `oldest`, the last row may be just that age.

    In a long table `ages` is the column of the last key, and `outer` has those of the others.
    """

    areas: Indices
    ages: Array
    columns: dict[str, Array]
    oldest: bool = False
    outer: Mapping[str, NDArray[Any]] = {}


class Blocks:
    """`agreeing` counts the totals that were found to be right."""

    def __init__(
        self,
        crosstab: Crosstab,
        key: Ages,
        choices: Choices,
        remarks: Remarks,
        planner: Callable[[list[Span]], Planner] | None = None,
    ) -> None:
        self.agreeing = 0
        self._planner = planner or (lambda known: Planner(key, known, choices))
        self._crosstab = crosstab
        self._key = key
        self._choices = choices
        self._with_everybody: set[int] = set()
        self._remarks = remarks

    def of(self, cube: Cube, figures: Sequence[Figure], places: Indices) -> Iterator[Block]:
        self._cube, self._figures, self._places = cube, figures, places
        self._counts = [n for n, column in enumerate(figures) if isinstance(column, Count)]
        alike: dict[bytes, list[int]] = {}
        for area, place in enumerate(places.tolist()):
            if place not in self._remarks.problems:
                alike.setdefault(cube.states[area].tobytes(), []).append(area)
        # What an area should have had is what half of them have, so that one stray row in one
        # area is not then missing from all the others.
        usual = 2 * (cube.states > 0).sum(axis=0) >= len(places)
        planner = self._planner(self._spans(usual) or self._spans(cube.states.max(axis=0) > 0))
        blocks = []
        for areas in map(np.array, alike.values()):
            try:
                blocks.append(self._block(areas, planner))
            except Problem as problem:
                self._remarks.refuse(places[areas].tolist(), problem)
        self._warn_of_short_ones(blocks)
        yield from blocks

    def _spans(self, present: Mask) -> list[Span]:
        ages = self._crosstab.ages
        return spans_of({n: ages[n] for n in np.flatnonzero(present).tolist() if ages[n].is_age})

    def _labels_of(self, kind: str, states: np.ndarray) -> list[int]:
        return [n for n, age in enumerate(self._crosstab.ages) if age.kind == kind and states[n]]

    def _cell(self, area: int, label: int) -> Text:
        sheet = self._crosstab.sheet
        return sheet.cell_name(*divmod(int(self._cube.cells[area, label]), sheet.codes.shape[1]))

    def _block(self, areas: Indices, planner: Planner) -> Block:
        states, places = self._cube.states[areas[0]], self._places[areas]
        spans = self._spans(states > 0)
        if not (states[[span.label for span in spans]] == FILLED).any():
            raise Problem("no-figures", _("No hay ninguna cifra por edad."))
        self._check_labels(areas, spans)
        leaves = tile(spans, set(np.flatnonzero(states == EMPTY).tolist()))
        plan = planner.plan(leaves, lambda span: self._crosstab.ages[span.label].kind == "number")
        if plan.regroups and (rates := self._rates_to_add(areas, leaves, plan)):
            message = _("Habría que sumar edades, y {label} no se puede sumar.", label=rates)
            raise Problem(
                "wrong-rows",
                _("{cause} {regrouped}", cause=message, regrouped=plan.notes["regrouped"]),
            )

        values = self._cube.values[:, run_of(areas)]
        labels = [leaf.label for leaf in leaves]
        counted = run_of(self._counts)
        counts = values[counted]
        unknown = np.nansum(counts[..., self._labels_of("unknown", states)], axis=-1)
        complete = self._check_totals(counts, unknown, spans, leaves, areas)
        self._check_holes(plan.holes, np.asarray(complete.all(axis=0) & bool(self._counts)), areas)
        kept = values[..., run_of(labels)]
        names = [self._figures[n].label for n in self._counts]
        counts = self._zeros(kept[counted], complete, places)
        kept[counted] = with_unknown_ages(
            counts, unknown, names, places, self._choices, self._remarks
        )

        for code, message in plan.notes.items():
            self._remarks.note(code, message, places.tolist())
        for code, message in plan.warnings.items():
            self._remarks.warn(code, message, places[~complete.any(axis=0)].tolist())
        self._with_everybody.update(places[complete.any(axis=0)].tolist())
        last = leaves[-1]
        oldest = last.end - last.start == 1 and last.start == plan.ages[-1]
        keys = (column.key for column in self._figures)
        laid = self._in_rows(kept, plan)
        first = self._first_row(laid, plan.ages, places)
        columns = dict(zip(keys, laid[..., first:], strict=True))
        return Block(places, plan.ages[first:], columns, oldest)

    def _first_row(self, laid: Array, ages: Array, places: Indices) -> int:
        """A question may not have been put to the youngest group, which can then be left out."""
        if not isinstance(self._key, Groups) or ages[0] >= self._key.start_by or len(ages) < 2:
            return 0
        empty = np.asarray(np.isnan(laid).all(axis=1))
        if not (empty[:, 0] & ~empty[:, 1]).any() or self._key.fault(ages[1:]):
            return 0
        message = _("Quedan fuera las edades {ages}, que no tienen todas sus cifras.")
        message = message.fill(ages=self._key.labels(ages)[0])
        self._remarks.note("first-row-left-out", message, places.tolist())
        return 1

    def _check_labels(self, areas: Indices, spans: list[Span]) -> None:
        states = self._cube.states[areas[0]]
        if self._labels_of("months", states) and not any(span.start == 0 for span in spans):
            message = _(
                "Hay edades en meses o días, y falta la fila de todos los menores de 1 año."
            )
            raise Problem("missing-age", message)
        seen: dict[tuple[float, float], int] = {}
        for start, end, label, _inferred in spans:
            if states[label] == FILLED and (first := seen.setdefault((start, end), label)) != label:
                for area in areas.tolist():
                    cells = self._cell(area, first), self._cell(area, label)
                    problem = repeated_age(span_text(start, end), *cells)
                    self._remarks.refuse([int(self._places[area])], problem)

    def _rates_to_add(self, areas: Indices, leaves: list[Span], plan: Plan) -> object:
        """The label of a column that is no count and has figures in rows to be added, if any."""
        shared = {row for row, times in Counter(plan.rows).items() if times > 1 and row >= 0}
        added = [leaf.label for leaf, row in zip(leaves, plan.rows, strict=True) if row in shared]
        used = np.asarray(~np.isnan(self._cube.values[:, areas][..., added]).all(axis=(1, 2)))
        rates = [n for n in np.flatnonzero(used).tolist() if n not in self._counts]
        # Beside counts, rates are only what those counts give.
        return self._figures[rates[0]].label if rates and not used[self._counts].any() else None

    def _check_totals(
        self, counts: Array, unknown: Array, spans: list[Span], leaves: list[Span], areas: Indices
    ) -> Mask:
        """Where each count's total shows that nobody is missing, shape (counts, areas)."""
        states, places = self._cube.states[areas[0]], self._places[areas]
        totals = Totals(
            counts, [self._figures[n].label for n in self._counts], places, self._remarks
        )
        unused = []
        for span in sorted(set(spans) - set(leaves)):
            inside = [leaf for leaf in leaves if span.start <= leaf.start and leaf.end <= span.end]
            if inside and (inside[0].start, inside[-1].end) == span[:2]:
                name = _("El grupo {ages}", ages=quoted(self._crosstab.age_texts[span.label]))
                totals.check(counts[..., span.label], [leaf.label for leaf in inside], name)
            elif states[span.label] == FILLED:
                unused.append(quoted(self._crosstab.age_texts[span.label]))
        if unused:
            message = _("No se usan las edades {ages}, que ya están contadas en otros grupos.")
            self._remarks.note("ages-overlap", message.fill(ages=some_of(unused)), places.tolist())
        complete = np.zeros(unknown.shape, dtype=bool)
        for label in self._labels_of("total", states):
            rows = [leaf.label for leaf in leaves]
            if self._crosstab.ages[label] == PRESUMED_TOTAL:
                too_small = counts[..., label] < 0.99 * np.nansum(counts[..., rows], axis=-1)
                self._refuse_ageless(areas[too_small.any(axis=0)], label)
            complete |= totals.check(counts[..., label], rows, _("El total"), unknown)
        self.agreeing += totals.agreeing
        return complete

    def _refuse_ageless(self, areas: Indices, label: int) -> None:
        message = _("La {cell} tiene cifras sin una edad que se entienda, y no son el total.")
        for area in areas.tolist():
            problem = Problem("not-an-age", message.fill(cell=self._cell(area, label)))
            self._remarks.refuse([int(self._places[area])], problem)

    def _check_holes(self, holes: list[Hole], complete: Mask, areas: Indices) -> None:
        if not holes:
            return
        ages = some_of([span_text(hole.start, hole.end) for hole in holes])
        if all(hole.start >= _RARE_AGE and hole.sure for hole in holes):
            message = _(
                "Falta la edad {ages}, tan alta que se supone que nadie la tiene.", ages=ages
            )
            self._remarks.warn("old-age-missing", message, self._places[areas[~complete]].tolist())
            areas, complete = areas[complete], complete[complete]
        of_nobody = complete & all(hole.sure for hole in holes)
        message = _("Falta la edad {ages}; el total muestra que nadie la tiene, y vale cero.")
        self._remarks.note(
            "ages-of-nobody", message.fill(ages=ages), self._places[areas[of_nobody]].tolist()
        )
        message = _(
            "Falta la edad {ages}, junto a la {cell}, y ningún total muestra que nadie la tenga."
        )
        for area in areas[~of_nobody].tolist():
            cell = self._cell(area, holes[0].beside.label)
            problem = Problem("missing-age", message.fill(ages=ages, cell=cell), column="age")
            self._remarks.refuse([int(self._places[area])], problem)

    def _zeros(self, counts: Array, complete: Mask, places: Indices) -> Array:
        of_nobody = np.isnan(counts) & complete[..., None] if complete.any() else None
        if of_nobody is None or not of_nobody.any():
            return counts
        message = _("Hay celdas vacías; el total muestra que valen cero.")
        self._remarks.note("cells-of-nobody", message, places[of_nobody.any(axis=(0, 2))].tolist())
        return np.where(of_nobody, 0, counts)

    def _in_rows(self, values: Array, plan: Plan) -> Array:
        if plan.rows == list(range(len(plan.ages))):
            return values
        of_leaf = np.array(plan.rows)
        rows, first, times = np.unique(of_leaf[of_leaf >= 0], return_index=True, return_counts=True)
        laid = np.zeros((*values.shape[:-1], len(plan.ages)))
        laid[..., rows] = np.add.reduceat(values[..., of_leaf >= 0], first, axis=-1)
        not_given = np.isin(np.arange(len(plan.ages)), rows[times == 1], invert=True)
        for n in set(range(len(laid))) - set(self._counts):
            laid[n][:, not_given] = np.nan
        return laid

    def _warn_of_short_ones(self, blocks: list[Block]) -> None:
        """With bare numbers, an area that lost its last row looks like one that opens earlier."""
        if len(blocks) < 2 or not isinstance(self._key, OpenAges):
            return
        usual = max(blocks, key=lambda block: len(block.areas))
        message = _("Termina en {age} y más, y la mayoría de las áreas en {usual} y más.")
        mostly = 2 * len(usual.areas) >= sum(len(block.areas) for block in blocks)
        for block in blocks:
            if mostly and block.ages[-1] < usual.ages[-1]:
                ends = message.fill(age=as_typed(block.ages[-1]), usual=as_typed(usual.ages[-1]))
                self._remarks.warn(
                    "ends-earlier", ends, set(block.areas.tolist()) - self._with_everybody
                )
