"""The columns of a census's table of marital status, and the proportions single that they give."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Count,
    Data,
    Figure,
    Finding,
    Origin,
    Proportion,
    check_cells,
    few_cases,
    note,
    refuse,
)
from pandem.language import Label, _
from pandem.methods.arrays import Array, ratio
from pandem.routines.annexes import hajnal

# With fewer, chance alone moves the mean age by over half a year.
FEWEST_PERSONS = 500
_SINGLE = r"soltei?r[oa]s?|single|never married|nunca (casad|unid)"

PROPORTION = Proportion(
    "proportion_single",
    _("Proporción soltera"),
    optional=True,
    origin=Origin.MARITAL_STATUS,
    heads=rf"propor.*\b({_SINGLE})",
)
POPULATION = Count("population", _("Población"), optional=True, heads=r"(^| )total$")
SINGLE = Count(
    "single",
    _("Personas solteras"),
    optional=True,
    origin=Origin.MARITAL_STATUS,
    heads=rf"(?<!no )(?<!nao )(?<!not )\b({_SINGLE})",
)
UNKNOWN = Count(
    "unknown",
    _("Estado civil ignorado"),
    optional=True,
    origin=Origin.MARITAL_STATUS,
    heads=r"\b(ignorad|desconocid|no (saben?|especificad|declarad)|unknown|not stated)",
)
INPUTS: dict[str, Label] = {
    "counts": _("personas solteras y población"),
    "proportions": _("proporciones solteras"),
}


class Status(NamedTuple):
    """One census's columns. Its proportions prevail over its counts."""

    proportion: Figure
    population: Figure
    single: Figure
    unknown: Figure | None = None

    def input(self, data: Data) -> str:
        """A key of `INPUTS`."""
        return "proportions" if data.has(self.proportion) else "counts"

    def is_counted(self, data: Data) -> bool:
        return self.input(data) == "counts"

    def columns(self, kind: str) -> list[Figure]:
        counts = [self.population, self.single, *filter(None, [self.unknown])]
        return counts if kind == "counts" else [self.proportion]

    def main(self, data: Data) -> Figure:
        """Where a fault of its proportions is shown."""
        return self.single if self.is_counted(data) else self.proportion

    def of_unknown_status(self, data: Data) -> Array:
        """A blank cell is nobody."""
        if self.unknown is None:
            return np.zeros_like(data[self.population])
        return np.nan_to_num(data[self.unknown])

    def proportions(self, data: Data, *, exclude_unknown: bool = True) -> Array:
        if not self.is_counted(data):
            return data[self.proportion]
        left_out = self.of_unknown_status(data) if exclude_unknown else 0
        return ratio(data[self.single], data[self.population] - left_out)

    def check(self, data: Data, ages: Array, *, exclude_unknown: bool = True) -> Iterator[Finding]:
        if not self.is_counted(data):
            yield from check_cells(data, self.proportion)
            message = _("Se usaron las proporciones solteras dadas, y no las cifras de personas.")
            yield note(data.has(self.single), "counts-unused", message)
            return
        yield from hajnal.check_counts(data, self.single, self.population, ages)
        persons, unknown = data[self.population], self.of_unknown_status(data)
        if self.unknown and data.has(self.unknown):
            yield from check_cells(data, self.unknown, may_be_empty=True)
            message = _("Sumadas a las solteras, son más que la población, que debe incluirlas.")
            too_many = (unknown > 0) & (data[self.single] + unknown > persons * (1 + 1e-12))
            yield refuse(too_many, "unknown-exceed-population", message, at=self.unknown)
            message = _("No se conoce el estado civil de nadie en el grupo.")
            all_unknown = (unknown > 0) & (unknown == persons) & exclude_unknown
            yield refuse(all_unknown, "all-unknown", message, at=self.unknown)
        yield few_cases(persons[..., ages >= 15].sum(-1), _("personas"), FEWEST_PERSONS)
