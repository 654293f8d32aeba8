"""Long tables of components by year and age: their fields, their arrays and their checks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Balance, Data, Figure, Finding, Grids, Key, LongTable, in_rows, refuse
from pandem.forms.long import by_row, cubes, levels_of, places, require_cells
from pandem.forms.origins import Origin
from pandem.language import Label, _
from pandem.methods.arrays import Array, Mask
from pandem.methods.components import PERIOD
from pandem.routines.options import sex_ratio_option
from pandem.routines.projections.fields import Among
from pandem.routines.projections.populations import MEN, WOMEN, period_labels

SEX_RATIO = sex_ratio_option()
HIGHEST_RATE = 0.6
RATE_HEAD = _("Tasa anual\npor mujer")


class Period(Key):
    """Stored as its first year."""

    def __init__(self) -> None:
        super().__init__("year", _("Año"))

    def labels(self, values: Array) -> list[str]:
        return period_labels(values)


def pair(
    kind: type[Figure], men: Label, women: Label, origin: Origin, key: str = ""
) -> list[Figure]:
    """The columns `male` and `female`, or `key_male` and `key_female`."""
    return [
        kind(f"{key}_{sex}".lstrip("_"), label, optional=True, origin=origin)
        for sex, label in (("male", men), ("female", women))
    ]


def migrants_pair(origin: Origin) -> list[Figure]:
    return pair(Balance, _("Hombres migrantes"), _("Mujeres migrantes"), origin)


def infant_mortality_labels() -> tuple[Label, Label]:
    return _("Mortalidad infantil, hombres"), _("Mortalidad infantil, mujeres")


class ByAge(NamedTuple):
    """A table whose last key is the age. `outer` are the levels of the keys before it."""

    table: LongTable

    @property
    def columns(self) -> Sequence[Figure]:
        return self.table.every_figure

    @property
    def ages(self) -> Array:
        key = self.table.keys[-1]
        assert isinstance(key, Among)
        return key.ages

    @property
    def year(self) -> Key:
        return self.table.keys[-2]

    def years(self, data: Data) -> Array:
        return levels_of(data, self.year)

    def read(self, data: Data, *outer: ArrayLike) -> Array:
        """Shape (*areas, *outer, column, age)."""
        return np.stack(cubes(data, self.columns, *outer, self.ages), axis=-2)

    def rows(self, data: Data, mask: ArrayLike, *outer: ArrayLike) -> Mask:
        return by_row(data, self.table, mask, *outer, self.ages)

    def require(self, data: Data, *outer: ArrayLike) -> Iterator[Finding]:
        return require_cells(data, self.columns, *outer, self.ages)

    def whole_or_blank(self, data: Data, *outer: ArrayLike) -> Iterator[Finding]:
        """Each of those grids, if it has any figure, has them all."""
        if not data.has(self.table):
            return
        empty = np.isnan(self.read(data, *outer))
        begun = ~np.asarray(empty.all((-2, -1)))[..., None]
        message = _("Falta la cifra: un quinquenio se da entero, o se deja todo en blanco.")
        for n, column in enumerate(self.columns):
            mask = self.rows(data, empty[..., n, :] & begun, *outer)
            yield refuse(mask, "empty-cell", message, at=column)
        held = np.zeros((*map(np.size, outer), len(self.ages)), dtype=bool)
        held.flat[(flat := places(data, self.table, [*outer, self.ages]))[flat >= 0]] = True
        for *at, age in np.argwhere(~held & held.any(-1, keepdims=True))[:1].tolist():
            place = zip(self.table.keys, [*outer, self.ages], [*at, age], strict=True)
            row = ", ".join(key.labels(np.asarray(own))[n] for key, own, n in place)
            message = _("En la tabla «{key}» falta la fila {row}.", key=self.table.key, row=row)
            yield refuse(begun[..., *at, 0], "missing-row", message, at=self.table)

    def grids(self, heading: Label, *outer: ArrayLike, may_be_blank: bool = False) -> Grids:
        heads = [MEN, WOMEN] if len(self.columns) == 2 else [RATE_HEAD]
        levels = dict(zip(self.table.keys, [*outer, self.ages], strict=True))
        return Grids(heading, levels, dict(zip(self.columns, heads, strict=True)), may_be_blank)


def whole_periods_from(data: Data, key: Key, year: float) -> Finding:
    message = _("Los años deben distar de {year:g} un múltiplo de 5.", year=year)
    off = in_rows(data, (data[key] - year) % PERIOD != 0) if data.has(key) else False
    return refuse(off, "not-whole-periods", message, at=key)


def rates_too_high(data: Data, column: Figure) -> Finding:
    message = _("Una tasa de fecundidad de 0.6 o más no es posible: escríbala por mujer y por año.")
    return refuse(data[column] >= HIGHEST_RATE, "rate-too-high", message, at=column)
