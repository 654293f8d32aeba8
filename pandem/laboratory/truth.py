"""What is true of the population at any date, from its own rates."""

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms.tables import Array
from pandem.laboratory import schedules
from pandem.laboratory.history import History
from pandem.laboratory.schedules import EDGES, PER_YEAR, SEXES, SHARE_AT_BIRTH, STEP


class Mortality:
    """Life tables of one family at any levels, which make the first axis. A `sex` may be `both`."""

    def __init__(self, family: str, levels: Array) -> None:
        own = {}
        for sex in SEXES:
            halves = schedules.hazards(family, sex, levels).reshape(len(levels), -1)
            own[sex] = np.exp(-np.pad(halves, [(0, 0), (1, 0)]).cumsum(-1))
        # At every edge of a cell and at its middle, by turns.
        self._alive = own | {"both": sum(SHARE_AT_BIRTH[sex] * own[sex] for sex in SEXES)}

    def survivors(self, sex: str, age: float) -> Array:
        return np.asarray(np.asarray(self._alive[sex])[:, round(2 * age * PER_YEAR)])

    def years_lived(self, sex: str, from_age: float) -> Array:
        """T(x), by Simpson's rule in each cell."""
        alive = np.asarray(self._alive[sex])[:, round(2 * from_age * PER_YEAR) :]
        edges, middles = alive[:, ::2].sum(-1) - alive[:, 0] / 2, alive[:, 1::2].sum(-1)
        return np.asarray(STEP * (edges + 2 * middles) / 3)


class Truth:
    """Mortality is that of the period. A `sex` may be `both`. A date that is NaN gives NaN."""

    def __init__(self, history: History) -> None:
        self._history, self._rates = history, history.rates
        self.census_date = history.rates.census_date
        self._levels, self._level_by_step = np.unique(self._rates.level, return_inverse=True)
        self._tables = Mortality(self._rates.family, self._levels)

    def _at(self, dates: ArrayLike, by_step: Array) -> Array:
        at = np.asarray(dates, dtype=float)
        return np.asarray(np.interp(at, self._rates.dates[:-1] + STEP / 2, by_step))

    def level(self, dates: ArrayLike) -> Array:
        return self._at(dates, self._rates.level)

    def survival(self, dates: ArrayLike, sex: str, from_age: float, to_age: float) -> Array:
        by_level = self._tables.survivors(sex, to_age) / self._tables.survivors(sex, from_age)
        return self._at(dates, by_level[self._level_by_step])

    def life_expectancy(self, dates: ArrayLike, sex: str, age: float = 0) -> Array:
        by_level = self._tables.years_lived(sex, age) / self._tables.survivors(sex, age)
        return self._at(dates, by_level[self._level_by_step])

    def total_fertility(self, dates: ArrayLike) -> Array:
        return self._at(dates, self._rates.total_fertility)

    def birth_rate(self, dates: ArrayLike, sex: str = "both") -> Array:
        share = SHARE_AT_BIRTH.get(sex, 1)
        return self._per_person(dates, sex, share * self._history.births.sum(-1))

    def death_rate(self, dates: ArrayLike, sex: str = "both") -> Array:
        return self._per_person(dates, sex, _of(self._history.deaths, sex).sum(-1))

    def growth_rate(self, dates: ArrayLike, sex: str = "both") -> Array:
        return self._per_person(dates, sex, np.diff(_of(self._history.persons, sex).sum(-1)))

    def _per_person(self, dates: ArrayLike, sex: str, events: Array) -> Array:
        people = _of(self._history.persons, sex).sum(-1)
        return self._at(dates, 2 * events / (STEP * (people[1:] + people[:-1])))

    def persons(self, date: float, sex: str, ages: Array) -> Array:
        """In rows that begin at those ages, the last being open."""
        own = _of(self._history.persons, sex)[self._rates.step_at(date)]
        return np.asarray(np.add.reduceat(own, (ages * PER_YEAR).astype(int)))

    def migration_rate(self, first: float, last: float, sex: str) -> float:
        """A year, among those who had been born by the first date."""
        start, end = self._rates.step_at(first), self._rates.step_at(last)
        persons = _of(self._history.persons, sex)
        migrants = _of({own: self._history.migrants(own) for own in SEXES}, sex)[start:end]
        mean_size = (persons[start].sum() + persons[end, end - start :].sum()) / 2
        return float(np.triu(migrants, 1).sum() / (mean_size * (last - first)))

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
        return float(STEP * cells @ shares) * {"female": 0, "both": 0.5, "male": 1}[sex]


def _of(by_sex: dict[str, Array], sex: str) -> Array:
    return by_sex[sex] if sex in SEXES else by_sex["female"] + by_sex["male"]
