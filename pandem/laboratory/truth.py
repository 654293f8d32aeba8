"""What is true of the population at any date, from its own rates."""

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms.tables import Array
from pandem.laboratory.history import History
from pandem.laboratory.schedules import EDGES, MIDDLES, SEXES, SHARE_AT_BIRTH, STEP


class Truth:
    """Mortality is that of the period. A `sex` may be `both`. A date that is NaN gives NaN."""

    def __init__(self, history: History) -> None:
        self._history, self._rates = history, history.rates
        self.census_date = history.rates.census_date
        self._everyone = np.sum([own.sum(-1) for own in history.persons.values()], axis=0)

    def _at(self, dates: ArrayLike, by_step: Array) -> Array:
        at = np.asarray(dates, dtype=float)
        return np.asarray(np.interp(at, self._rates.dates[:-1] + STEP / 2, by_step))

    def _survivors(self, sex: str, half: int) -> Array:
        """By step, at the edge that ends each cell (`half` 1) or at its middle (0)."""
        if sex not in SEXES:
            return np.asarray(sum(SHARE_AT_BIRTH[s] * self._survivors(s, half) for s in SEXES))
        halves = self._rates.halves[sex]
        return np.asarray(np.exp(-halves.reshape(len(halves), -1).cumsum(-1)[:, half::2]))

    def _lx(self, sex: str, age: float) -> Array:
        if not age:
            return np.ones(len(self._rates.level))
        return self._survivors(sex, 1)[:, round(age / STEP) - 1]

    def level(self, dates: ArrayLike) -> Array:
        return self._at(dates, self._rates.level)

    def survival(self, dates: ArrayLike, sex: str, from_age: float, to_age: float) -> Array:
        return self._at(dates, self._lx(sex, to_age) / self._lx(sex, from_age))

    def life_expectancy(self, dates: ArrayLike, sex: str, age: float = 0) -> Array:
        lived = STEP * self._survivors(sex, 0)[:, age < MIDDLES].sum(-1)
        return self._at(dates, lived / self._lx(sex, age))

    def total_fertility(self, dates: ArrayLike) -> Array:
        return self._at(dates, self._rates.total_fertility)

    def birth_rate(self, dates: ArrayLike) -> Array:
        return self._per_person(dates, self._history.births.sum(-1))

    def death_rate(self, dates: ArrayLike) -> Array:
        return self._per_person(dates, sum(own.sum(-1) for own in self._history.deaths.values()))

    def growth_rate(self, dates: ArrayLike) -> Array:
        return self._per_person(dates, np.diff(self._everyone))

    def _per_person(self, dates: ArrayLike, events: ArrayLike) -> Array:
        return self._at(
            dates, 2 * np.divide(events, STEP * (self._everyone[1:] + self._everyone[:-1]))
        )

    def mean_age_at_marriage(self, sex: str) -> float:
        return float(np.average(EDGES, weights=self._rates.marriages)) + self._older(sex)

    def mean_age_of_parents(self, dates: ArrayLike, sex: str) -> Array:
        """At the births of that time."""
        births = self._history.births
        return self._at(dates, births @ EDGES / births.sum(-1)) + self._older(sex)

    def mean_age_of_fertility(self) -> float:
        return float(np.average(EDGES, weights=self._rates.fertility[0]))

    def _older(self, sex: str) -> float:
        cells, shares = self._rates.gaps
        return float(STEP * cells @ shares) if sex == "male" else 0
