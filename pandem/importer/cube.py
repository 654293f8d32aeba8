"""The chosen series' figures by area and label of age, with repeated and unreadable cells found."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pandem.forms.tables import Array
from pandem.importer.areas import Areas
from pandem.importer.choices import Choices
from pandem.importer.crosstab import Crosstab, Facet, Series
from pandem.importer.remarks import Remarks
from pandem.importer.sheet import MOST_CELLS, Indices, Mask, text_of
from pandem.importer.words import is_total
from pandem.language import Problem, _, quoted

ABSENT, EMPTY, FILLED = range(3)


class Cube(NamedTuple):
    """`values` has shape (columns, areas, labels), and `states` and `cells` (areas, labels).

    `cells` are places in the flattened sheet, for messages.
    """

    values: Array
    states: NDArray[np.int8]
    cells: Indices


class Filling:
    """`places` are the areas' numbers in `remarks`, and `free` the facets that nothing uses."""

    def __init__(
        self,
        crosstab: Crosstab,
        areas: Areas,
        places: Indices,
        free: Sequence[Facet],
        choices: Choices,
        remarks: Remarks,
    ) -> None:
        self._crosstab = crosstab
        self._areas = areas
        self._places = places
        self._free = free
        self._choices = choices
        self._remarks = remarks
        self._narrowed_by: dict[Facet, set[int]] = {}
        self._shape = len(areas.names), len(crosstab.ages)
        # Each of these may come more than once: months, and the same total at both ends.
        self._may_repeat = np.array([age.kind in ("months", "total") for age in crosstab.ages])

    def cube(self, picks: Mapping[str, Series], numbers: Array) -> Cube:
        size = self._shape[0] * self._shape[1]
        if size * len(picks) > MOST_CELLS:
            raise Problem("too-large", _("Hay demasiadas áreas y edades para una tabla."))
        for row, fault in self._crosstab.faults.items():
            if self._areas.kept[row]:
                self._refuse(self._areas.of_row[row], fault)
        values = np.full((len(picks), size), np.nan)
        states, cells = np.zeros(size, np.int8), np.zeros(size, np.int32)
        width = self._crosstab.sheet.codes.shape[1]
        for own, whole in zip(values, picks.values(), strict=True):
            for series in self._without_repeats(whole).in_pieces():
                codes, slots = self._crosstab.codes_of(series), self._slots(series)
                filled, figures = ~self._crosstab.readings.empty[codes], numbers[codes]
                self._check_numbers(series, filled & np.isnan(figures))
                rows = series.own(self._crosstab.rows)[:, None]
                cells[slots] = rows * width + series.columns.astype(np.int32)
                states[slots] = np.maximum(states[slots], EMPTY)
                if not filled.all():
                    slots, figures = slots[filled], figures[filled]
                own[slots], states[slots] = figures, FILLED
        return Cube(
            values.reshape(-1, *self._shape),
            states.reshape(self._shape),
            cells.reshape(self._shape),
        )

    def _slots(self, series: Series) -> Indices:
        areas = series.own(self._areas.of_row)[:, None]
        return areas * self._shape[1] + self._crosstab.ages_of(series)

    def _refuse(self, area: int, problem: Problem) -> None:
        self._remarks.refuse([int(self._places[area])], problem)

    def _first_in_each_area(self, series: Series, rows: Indices) -> Iterable[tuple[int, int]]:
        """Of some of the series' rows: the area, and the place among them."""
        areas, first = np.unique(self._areas.of_row[series.rows[rows]], return_index=True)
        return zip(areas.tolist(), first.tolist(), strict=True)

    def _check_numbers(self, series: Series, unread: Mask) -> None:
        if not unread.any():
            return
        sheet, readings = self._crosstab.sheet, self._crosstab.readings
        rows, columns = np.nonzero(unread)
        ambiguous, numeric = readings.ambiguous, readings.numeric
        for area, n in self._first_in_each_area(series, rows):
            row, column = self._crosstab.rows[series.rows[rows[n]]], series.columns[columns[n]]
            content = sheet.codes[row, column]
            code, message = "not-a-number", _("En la {cell}, {text} no es un número.")
            if ambiguous[content]:
                code = "ambiguous-number"
                message = _(
                    "En la {cell}, {text} puede tener miles o decimales, y el resto de la tabla "
                    "no lo aclara. Indique el separador decimal con {how}."
                )
            elif numeric[content]:
                message = _(
                    "En la {cell}, {text} no lleva el separador decimal del resto de la tabla. "
                    "Corríjala, o indíquelo con {how}."
                )
            cell, text = sheet.cell_name(row, column), quoted(text_of(sheet.cells[content]))
            message = message.fill(cell=cell, text=text, how=self._choices.how("decimal"))
            self._refuse(area, Problem(code, message))

    def _without_repeats(self, series: Series) -> Series:
        """Where rows repeat an age as parts of a whole that is there too, only the whole."""
        while (pairs := self._repeats(series)) is not None:
            rows = series.rows[pairs // len(series.columns)]
            labelling = filter(self._crosstab.has_labels, self._free)
            telling = [facet for facet in labelling if self._tells_apart(facet, rows).any()]
            narrowed = (self._whole_only(series, facet, rows) for facet in telling)
            if (narrower := next(filter(None, narrowed), None)) is None:
                self._refuse_repeats(series, pairs, telling)
                break
            series = narrower
        return series

    def _repeats(self, series: Series) -> Indices | None:
        """Pairs of the series' cells that have one area and age, shape (2, pairs)."""
        taken = np.zeros(self._shape[0] * self._shape[1], dtype=bool)
        for piece in series.in_pieces():
            taken[self._slots(piece)] = True
        if np.count_nonzero(taken) == len(series.rows) * len(series.columns):
            return None
        slots = self._slots(series).ravel()
        codes = self._crosstab.codes_of(series).ravel()
        cells = np.flatnonzero(~self._crosstab.readings.empty[codes])
        cells = cells[np.argsort(slots[cells], kind="stable")]
        pairs = np.array([cells[:-1], cells[1:]])[:, np.diff(slots[cells]) == 0]
        pairs = pairs[:, ~self._may_repeat[slots[pairs[0]] % self._shape[1]]]
        return pairs[:, np.argsort(pairs[1])] if pairs.size else None

    def _tells_apart(self, facet: Facet, rows: Indices) -> Mask:
        return np.asarray(facet.codes[rows[0]] != facet.codes[rows[1]])

    def _whole_only(self, series: Series, facet: Facet, rows: Indices) -> Series | None:
        whole = [code for code, label in enumerate(facet.labels) if is_total(label)]
        areas, is_whole = (
            self._areas.of_row[series.rows],
            np.isin(facet.codes[series.rows], whole[:1]),
        )
        repeating = self._areas.of_row[rows[0][self._tells_apart(facet, rows)]]
        narrowed = np.intersect1d(areas[is_whole], repeating)
        if len(whole) != 1 or not narrowed.size:
            return None
        message = _("De la columna {head} se tomaron solo las filas {label}.")
        message = message.fill(head=quoted(facet.name), label=quoted(facet.labels[whole[0]]))
        told = self._narrowed_by.setdefault(facet, set())
        self._remarks.note("rows-chosen", message, set(self._places[narrowed].tolist()) - told)
        told.update(self._places[narrowed].tolist())
        return series._replace(rows=series.rows[is_whole | ~np.isin(areas, narrowed)])

    def _refuse_repeats(self, series: Series, pairs: Indices, telling: Sequence[Facet]) -> None:
        crosstab, how = self._crosstab, self._choices.how
        rows, columns = np.divmod(pairs, len(series.columns))
        ages = self._slots(series).ravel()[pairs[0]] % self._shape[1]
        for area, n in self._first_in_each_area(series, rows[0]):
            body = series.rows[rows[:, n]]
            first, second = map(
                crosstab.sheet.cell_name, crosstab.rows[body], series.columns[columns[:, n]]
            )
            problem = repeated_age(crosstab.age_texts[ages[n]], first, second)
            if facet := next((f for f in telling if f.codes[body[0]] != f.codes[body[1]]), None):
                one, other = (quoted(facet.labels[code]) for code in facet.codes[body])
                message = _(
                    "{repeated} Las distingue {head} ({one}, {other}): calcule cada una con {by}, "
                    "o elija una con {where}.",
                    repeated=problem.message,
                    head=quoted(facet.name),
                    one=one,
                    other=other,
                    by=how("by", facet.name),
                    where=how("where", facet.name),
                )
                problem = Problem(problem.code, message)
            self._refuse(area, problem)


def repeated_age(age: str, first: object, second: object) -> Problem:
    if not age:
        message = _("Hay dos cifras para lo mismo: en la {first} y en la {second}.")
        return Problem("repeated-row", message.fill(first=first, second=second))
    message = _("La edad {age} está repetida: en la {first} y en la {second}.")
    return Problem("repeated-age", message.fill(age=quoted(age), first=first, second=second))
