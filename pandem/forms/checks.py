"""The findings that follow from the fields alone."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms.data import Data
from pandem.forms.findings import Finding, refuse, warn
from pandem.forms.options import Option
from pandem.forms.tables import Array, Count, Figure, LongTable, Points
from pandem.language import Text, _

# A count of events varies by chance by about its square root: a tenth, at this size.
FEWEST_CASES = 100


def check_fields(data: Data) -> Iterator[Finding]:
    """Every option's range, and the cells of the columns that are always needed."""
    for option in data.form.options:
        if not data.has(option):
            if not option.optional:
                yield require(data, option)
        elif fault := option.fault(data.options[option.key]):
            yield refuse(True, "out-of-range", fault, at=option)
    for table in data.form.tables:
        if table.key in data.tables:
            if isinstance(key := data.keys(table)[0], Points):
                yield from _check_points(data, key)
            for column in table.figures(data.tables[table.key]):
                if not column.optional:
                    yield from check_cells(data, column)
                elif isinstance(table, LongTable) and data.has(column):
                    yield from check_cells(data, column, may_be_empty=True)


def _check_points(data: Data, key: Points) -> Iterator[Finding]:
    values = data[key]
    yield refuse(in_rows(data, np.isnan(values)), "empty-cell", _("Falta la cifra."), at=key)
    repeated = np.tril(values[:, None] == values, -1).any(-1) & (not key.repeats)
    yield refuse(in_rows(data, repeated), "repeated-row", _("Está repetida."), at=key)


def in_rows(data: Data, mask: ArrayLike) -> np.ndarray:
    """A mask by row that all areas share, as a finding must have it."""
    return np.broadcast_to(mask, (*data.areas, np.shape(mask)[-1]))


def require(data: Data, option: Option) -> Finding:
    return refuse(not data.has(option), "missing-option", _("Falta este dato."), at=option)


def few_cases(cases: Array, what: Text, fewest: float = FEWEST_CASES) -> Finding:
    """For an area whose result rests on so few persons or events that chance decides it."""
    message = _(
        "Área pequeña: hay {cases:.0f} {what}, y con menos de {fewest} el azar pesa mucho en el "
        "resultado. Conviene juntarla con otras.",
        what=what,
        fewest=fewest,
    )
    return warn(cases < fewest, "small-area", message, cases=np.floor(cases))


def unused(data: Data, *options: Option) -> Iterator[Finding]:
    """For options that the others make idle, so that nobody believes that they were applied."""
    for option in options:
        idle = data.has(option) and data.options[option.key] != option.default
        message = _("Este dato no se usa con las opciones elegidas.")
        yield warn(idle, "unused-option", message, at=option)


def check_cells(
    data: Data, column: Figure, ages: Array | None = None, *, may_be_empty: bool = False
) -> Iterator[Finding]:
    """The column's cells: all of them, or those at some ages."""
    if not data.has(column):
        yield refuse(True, "missing-column", _("Falta esta columna."), at=column)
        return
    values = data[column] if ages is None else data.at(column, ages)
    faults = [
        (np.isnan(values) & (not may_be_empty), "empty-cell", _("Falta la cifra.")),
        (values < column.least, "negative", _("La cifra no puede ser negativa.")),
        (values > column.most, "above-one", _("Una proporción no puede ser mayor que 1.")),
    ]
    for mask, code, message in faults:
        yield refuse(mask, code, message, at=column, ages=ages)
    if isinstance(column, Count):
        message = _("La cifra se leyó con tres decimales; los miles se escriben sin separador.")
        yield warn(_looks_like_thousands(values), "thousands", message, at=column, ages=ages)


def _looks_like_thousands(counts: Array) -> np.ndarray:
    """Such as 3.487 among whole numbers, typed by someone who meant 3487."""

    def has_at_most(decimals: int) -> np.ndarray:
        return np.asarray(np.round(counts, decimals) == counts)

    if (whole := has_at_most(0)).all():
        return np.asarray(False)
    among_whole = (whole & (counts > 0)).any(-1, keepdims=True)
    three_decimals = has_at_most(3) & ~has_at_most(2)
    return np.asarray(three_decimals & (counts >= 1) & (counts < 1000) & among_whole)
