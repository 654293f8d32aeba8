"""Years that the user lists, and that are those of a table's rows."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Ask, Data, Finding, Key, in_rows, refuse
from pandem.forms.long import keep_rows, levels_of
from pandem.language import Label, _
from pandem.methods.arrays import Array
from pandem.routines.options import EARLIEST_YEAR, LATEST_YEAR
from pandem.routines.projections.area_censuses import Dates


async def ask_years(
    ask: Ask, question: Dates, key: Key, prompt: Label, usual: tuple[float, ...] = ()
) -> Array:
    """The table of `key` loses the rows of any other year."""
    had = tuple(levels_of(ask.data, key).tolist())
    years = np.array(await ask.numbers(question, prompt, stored=had or usual))
    keep_years(ask.data, key, years)
    return years


def keep_years(data: Data, key: Key, years: Array) -> None:
    if data.has(key):
        keep_rows(data, data.form.table_of(key), np.isin(data[key], years))


def check_years(data: Data, key: Key) -> Iterator[Finding]:
    outside = (data[key] < EARLIEST_YEAR) | (data[key] > LATEST_YEAR)
    message = _("Los años van con sus cuatro cifras, de 1000 a 3000.")
    yield refuse(in_rows(data, outside), "not-a-year", message, at=key)
