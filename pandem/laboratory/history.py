"""A population through time: stable for as long as anyone remembers, and then as its trends go."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pandem.forms import Data
from pandem.forms.tables import Array
from pandem.laboratory import schedules, settings
from pandem.laboratory.schedules import EDGES, MIDDLES, PER_YEAR, SEXES, SHARE_AT_BIRTH, STEP

_YEARS_BEFORE, _YEARS_AFTER = 132, 1
_NOMINAL_SIZE = 10_000_000


class Rates:
    """Step `s` goes from `dates[s]` to the next. Rates are by step, and then by age."""

    def __init__(self, data: Data) -> None:
        self.census_date = data[settings.YEAR] + 0.5
        steps = np.arange(-_YEARS_BEFORE * PER_YEAR, _YEARS_AFTER * PER_YEAR + 1)
        self.dates = self.census_date + STEP * steps
        ago, lasting = -STEP * (steps[:-1] + 0.5), data[settings.TREND_YEARS]
        self.first_change = int(np.argmax(ago < lasting))
        decades = np.minimum(ago, lasting) / 10
        self.family = data[settings.FAMILY]
        self.level = np.clip(data[settings.LEVEL] - data[settings.LEVEL_GAIN] * decades, 1, 24)
        self.total_fertility = (
            data[settings.TOTAL_FERTILITY] + data[settings.FERTILITY_DECLINE] * decades
        )
        self.migration = data[settings.MIGRATION] / 1000
        self.marriages = schedules.womens_marriages(
            data[settings.MARRIAGE_AGE], data[settings.EVER_MARRYING] / 100
        )
        self.gaps = schedules.spouse_gaps(data[settings.SPOUSE_GAP])
        self.married = self.marriages.cumsum() - self.marriages / 2
        marital = schedules.marital_fertility(data[settings.BIRTH_CONTROL])
        # Births in one step, to a married woman and to any woman.
        self.marital = np.outer(self.total_fertility, marital / (marital @ self.married))
        self.fertility = self.marital * self.married
        self.halves = {sex: schedules.hazards(self.family, sex, self.level) for sex in SEXES}

    @cached_property
    def hazard(self) -> dict[str, Array]:
        """On the way into each cell, from the one before or from birth."""
        return {
            sex: own[..., 0] + np.pad(own[:, :-1, 1], [(0, 0), (1, 0)])
            for sex, own in self.halves.items()
        }

    def step_at(self, date: float) -> int:
        return round(float(date - self.dates[0]) * PER_YEAR)


@dataclass(frozen=True, eq=False)
class History:
    """`persons` are by date; `births` (by the mother's edge) and `deaths` are by step."""

    rates: Rates
    persons: dict[str, Array]
    births: Array
    deaths: dict[str, Array]

    def migrants(self, sex: str) -> Array:
        """By step, and by the cell that they are in at its end."""
        before, born = self.persons[sex][:-1, :-1], self.births.sum(-1) * SHARE_AT_BIRTH[sex]
        staying = np.column_stack([born, before]) * np.exp(-self.rates.hazard[sex])
        return np.asarray(self.persons[sex][1:] - staying)


def live(data: Data) -> History:
    rates = Rates(data)
    growth = _stable_growth(rates)
    by_date = np.exp(growth * (rates.dates - rates.census_date))[:, None]
    persons = {sex: by_date * _stable_ages(rates, sex, growth) for sex in SEXES}
    for step in range(rates.first_change, len(rates.level)):
        _advance(rates, persons, step)
    census = rates.step_at(rates.census_date)
    size = data[settings.SIZE] if data.has(settings.SIZE) else _NOMINAL_SIZE
    scale = size / sum(own[census].sum() for own in persons.values())
    persons = {sex: scale * own for sex, own in persons.items()}
    births = rates.fertility * _at_edges(persons["female"][:-1], persons["female"][1:])
    deaths = {sex: _deaths(rates, sex, persons[sex], births.sum(-1)) for sex in SEXES}
    return History(rates, persons, births, deaths)


def _at_edges(before: Array, after: Array) -> Array:
    return np.asarray((np.roll(before, 1, axis=-1) + after) / 2)


def _stable_ages(rates: Rates, sex: str, growth: float) -> Array:
    return np.asarray(
        SHARE_AT_BIRTH[sex] * np.exp(-rates.hazard[sex][0].cumsum() - growth * MIDDLES)
    )


def _stable_growth(rates: Rates) -> float:
    """The rate at which the women of a stable population bear just the births that it needs."""
    growth = 0.0
    for _round in range(40):
        women = _stable_ages(rates, "female", growth)
        births = rates.fertility[0] @ _at_edges(women, women * np.exp(growth * STEP))
        growth += (np.log(births) - growth * STEP / 2) / (
            rates.fertility[0] @ EDGES / rates.total_fertility[0]
        )
    return float(growth)


def _advance(rates: Rates, persons: dict[str, Array], step: int) -> None:
    """Migrants are like those who stay in everything but their ages."""
    profile, everyone = _PROFILE, sum(own[step] for own in persons.values())
    moved = np.exp(rates.migration * STEP * profile / np.average(profile, weights=everyone))
    kept = {sex: np.exp(-rates.hazard[sex][step]) * moved for sex in SEXES}
    for sex, own in persons.items():
        own[step + 1, 1:] = own[step, :-1] * kept[sex][1:]
    births = rates.fertility[step] @ _at_edges(*persons["female"][step : step + 2])
    for sex, own in persons.items():
        own[step + 1, 0] = births * SHARE_AT_BIRTH[sex] * kept[sex][0]


def _deaths(rates: Rates, sex: str, persons: Array, births: Array) -> Array:
    """In the rest of the cell that people were in, and in the first half of the next."""
    dying = -np.expm1(-rates.halves[sex])
    later = persons[:-1] * dying[..., 1]
    entering = np.column_stack([births * SHARE_AT_BIRTH[sex], (persons[:-1] - later)[:, :-1]])
    return np.asarray(later + entering * dying[..., 0])


_PROFILE = schedules.migration_profile()
