"""The keys and columns of the projections' long tables. Each table needs objects of its own."""

from typing import Any

import numpy as np

from pandem.forms import Ages, Count, Key, Number, Origin
from pandem.forms.tables import Array, Census
from pandem.language import Label, Text, _, as_typed
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.projected import AGES as AGES
from pandem.routines.options import EARLIEST_YEAR, LATEST_YEAR

CENSUSES = np.array([1.0, 2.0])
MOST_PERIODS = 30


class Among(Ages):
    """Any of those groups, in any order. The last may be open."""

    def __init__(self, ages: Array, *, is_open: bool) -> None:
        super().__init__()
        self.ages = ages
        self.is_open = is_open
        self.width = int(ages[1] - ages[0])

    def pattern_fault(self, ages: Array) -> Text | None:
        if np.isin(ages, self.ages).all():
            return None
        first, *_others, last = self.labels(self.ages)
        message = _("La edad {age} no empieza ninguno de los grupos, que van de {first} a {last}.")
        return message.fill(
            age=as_typed(ages[~np.isin(ages, self.ages)][0]), first=first, last=last
        )

    def spans(self, values: Array) -> list[tuple[float, float]]:
        return [
            (start, np.inf if self.is_open and start == self.ages[-1] else end)
            for start, end in super().spans(values)
        ]


def age_key() -> Among:
    return Among(AGES, is_open=True)


def mothers_age_key() -> Among:
    return Among(FERTILE_AGES, is_open=False)


def area_key() -> Key:
    return Key("area", _("Área"), text=True)


def year_key() -> Key:
    return Key("year", _("Año"))


def year_option(key: str, label: Label, **more: Any) -> Number:
    return Number(key, label, least=EARLIEST_YEAR, most=LATEST_YEAR, whole=True, **more)


def census_key() -> Key:
    return Census("census", _("Censo"))


def by_sex(origin: Origin = Origin.AGES, *, optional: bool = False) -> tuple[Count, Count]:
    return (
        Count("male", _("Hombres"), origin=origin, optional=optional),
        Count("female", _("Mujeres"), origin=origin, optional=optional),
    )


def age_labels() -> list[str]:
    return age_key().labels(AGES)
