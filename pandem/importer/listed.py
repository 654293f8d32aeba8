"""Tables whose rows are no age groups, but years, dates or exact ages, taken as they come."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms import Figure, Key, Points
from pandem.importer.age_labels import PRESUMED_TOTAL, AgeLabel, read_age
from pandem.importer.blocks import Block
from pandem.importer.crosstab import Crosstab
from pandem.importer.cube import EMPTY, FILLED, Cube
from pandem.importer.remarks import Remarks, some_of
from pandem.importer.sheet import Cell, Indices, text_of
from pandem.importer.words import simplify
from pandem.language import Problem, _, quoted
from pandem.language.dates import day_of, decimal_year

_SURVIVORS = re.compile(r"^l ?\((.*)\)$")
_FIGURE = re.compile(r"\d{1,4}([.,]\d+)?")


def read_point(cell: Cell) -> AgeLabel | None:
    """A number; a day, as a decimal year; or what any column of ages may have, such as a total."""
    text = simplify(_SURVIVORS.sub(r"\1", text_of(cell)))
    if day := cell if isinstance(cell, datetime.date) else day_of(re.sub("[./]", "-", text)):
        value = decimal_year(day)
    elif figure := _FIGURE.fullmatch(text):
        value = float(figure[0].replace(",", "."))
    else:
        label = read_age(cell)
        return label if label and label.kind in ("number", "total", "aside") else None
    return AgeLabel("number", value, value + 1, worded=False)


def with_repeats_apart(crosstab: Crosstab, area_of_row: Indices) -> Crosstab:
    """A label of its own for each time that a value comes again in an area."""
    seen: Counter[tuple[int, int]] = Counter()
    places: dict[tuple[int, int], int] = {}
    own = []
    for area, label in zip(
        area_of_row.tolist(), crosstab.series[0].ages.ravel().tolist(), strict=True
    ):
        seen[area, label] += 1
        own.append(places.setdefault((label, seen[area, label]), len(places)))
    labels = np.array(own)[:, None]
    return crosstab._replace(
        ages=[crosstab.ages[label] for label, _time in places],
        age_texts=[crosstab.age_texts[label] for label, _time in places],
        series=[one._replace(ages=labels) for one in crosstab.series],
    )


class ListedBlocks:
    """As `Blocks`, with no ages to add up and no totals to check."""

    agreeing = 0

    def __init__(self, crosstab: Crosstab, key: Key, remarks: Remarks) -> None:
        self._values = np.array([age.start if age.is_age else np.nan for age in crosstab.ages])
        self._keeps_order = isinstance(key, Points) and key.repeats
        self._crosstab = crosstab
        self._key = key
        self._remarks = remarks
        self._unlabelled = [n for n, age in enumerate(crosstab.ages) if age == PRESUMED_TOTAL]

    def of(self, cube: Cube, figures: Sequence[Figure], places: Indices) -> Iterator[Block]:
        alike: dict[tuple[int, ...], list[int]] = {}
        for area, place in enumerate(places.tolist()):
            labels = np.flatnonzero((cube.states[area] == FILLED) & ~np.isnan(self._values))
            order = (cube.cells[area] if self._keeps_order else self._values)[labels]
            if (blank := self._values[(cube.states[area] == EMPTY) & ~np.isnan(self._values)]).size:
                names = some_of(self._key.labels(blank))
                message = _("Sin cifras, quedan fuera: {names}.", names=names)
                self._remarks.warn("blank-rows", message, [place])
            self._check_unlabelled(cube, area, labels, place)
            if not labels.size:
                self._remarks.refuse([place], Problem("no-figures", _("No hay ninguna cifra.")))
            elif place not in self._remarks.problems:
                alike.setdefault(tuple(labels[order.argsort()].tolist()), []).append(area)
        for rows, areas in alike.items():
            if fault := self._key.fault(self._values[list(rows)]):
                self._remarks.refuse(places[areas].tolist(), Problem("wrong-rows", fault))
                continue
            values = cube.values[:, areas][..., list(rows)]
            columns = dict(zip((figure.key for figure in figures), values, strict=True))
            yield Block(places[areas], self._values[list(rows)], columns)

    def _check_unlabelled(self, cube: Cube, area: int, labels: Indices, place: int) -> None:
        """A row with figures and no year can only be their total."""
        sheet, values = self._crosstab.sheet, cube.values[:, area]
        for label in self._unlabelled:
            is_total = np.allclose(values[:, label], values[:, labels].sum(-1), equal_nan=True)
            if cube.states[area, label] == FILLED and not (is_total and len(labels) > 1):
                cell = sheet.cell_name(*divmod(int(cube.cells[area, label]), sheet.codes.shape[1]))
                message = _("La {cell} tiene cifras, y en su fila falta o no se entiende {label}.")
                message = message.fill(cell=cell, label=quoted(self._key.label))
                self._remarks.refuse([place], Problem("not-an-age", message))
