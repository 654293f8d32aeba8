"""An estimated life table as a point in time, for `pandem compare`."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data
from pandem.language import _
from pandem.methods.abridged import Abridged
from pandem.methods.model_tables import Model
from pandem.report import Dated, Estimates
from pandem.routines import timeline
from pandem.routines.options import date_option

# Not the date of the census: the estimates that make such a table are of the years before it.
REFERENCE_DATE = date_option(
    "reference_date", _("Año al que se refiere la tabla, para comparar"), extra=True
)


def dated(data: Data, table: Abridged, family: str, sex: str | None) -> Dated:
    """The `family` only gives the levels. A table of unknown sex compares with nothing."""

    def estimates(sex: str) -> Iterator[Estimates]:
        label, date, l5 = _("tabla"), data[REFERENCE_DATE], table.survivors(5)
        level = Model(family, sex).level_of_survival(np.array([l5]), 0, np.array([5.0])).value
        yield Estimates(
            "children",
            sex,
            [label],
            date,
            {"q5": 1 - l5, "q1": table.qx[0], "level": level},
            family,
        )
        survival = float(table.survivors(60) / table.survivors(25))
        yield timeline.adult_table(label, date, float(table.expectancy(25)), survival, family, sex)

    return Dated(lambda: list(estimates(sex)) if sex else [])
