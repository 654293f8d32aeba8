"""What a recipe reads. Asking for something that is not there raises `Lacking`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pandem.forms.tables import Array
from pandem.forms.tabulations import ByAge, Census, Registers, Sex, Tabulations, Topic
from pandem.language import Label, _
from pandem.workflows.recipes.known import FACT_NAMES, Known
from pandem.workflows.recipes.lacking import (
    ONE_CENSUS,
    OTHER_AGES,
    OTHER_INTERVAL,
    OTHER_YEARS,
    TOPIC_NAMES,
    WHOSE,
    Lacking,
    absent,
    maybe,
    need,
    with_detail,
)

SEXES: tuple[Sex, ...] = "female", "male"
SEXES_AND_BOTH: tuple[Sex, ...] = *SEXES, "both"
OTHER: dict[Sex, Sex] = {"female": "male", "male": "female"}
USUAL_OPEN_AGE = 80
BY_DURATION = _("por duración de la unión")
# How far two censuses may be from 5 or 10 years apart, and a year's deaths from their census.
_INTERVAL_SLACK, _DEATHS_SLACK = 0.5, 1


def groups(first: float, last: float) -> Array:
    return np.arange(first, last + 1, 5, dtype=float)


FERTILE = groups(15, 45)


class Counts:
    """One topic, by sex. `both` is the sum of the sexes if it was not counted as such."""

    def __init__(self, by_sex: Mapping[Sex, ByAge], sex: Sex, name: Label) -> None:
        parts = SEXES if sex == "both" and sex not in by_sex else (sex,)
        self._parts = [
            need(by_sex.get(own), absent(with_detail(name, WHOSE[own]))) for own in parts
        ]

    def rows(self, starts: Array, end: float) -> Array:
        return np.asarray(sum(need(own.grouped(starts, end), OTHER_AGES) for own in self._parts))

    def closed(self, starts: Array) -> Array:
        """Five-year groups."""
        return self.rows(starts, starts[-1] + 5)

    def open(self, starts: Array) -> Array:
        return self.rows(starts, np.inf)

    def has_bound(self, age: float) -> bool:
        return all(age in own.ages or age == own.end for own in self._parts)


def fitting(starts: Array, *counts: Counts, closed: bool = False) -> Array:
    """Those rows, up to where the first of the tables ends or has its open group."""
    bounds = np.append(starts, starts[-1] + 5) if closed else starts
    fits = [all(own.has_bound(age) for own in counts) for age in bounds.tolist()]
    found = [*fits, False].index(False)
    if found < 2:
        raise Lacking(OTHER_AGES)
    return starts[: found - closed]


def open_groups(*counts: Counts, oldest: float = USUAL_OPEN_AGE) -> Array:
    return fitting(groups(0, oldest), *counts)


class Inquiry:
    """One census."""

    def __init__(self, census: Census) -> None:
        self.date = census.date
        self.own_children = census.own_children
        self._census = census

    def by_age(self, topic: Topic, sex: Sex = "female") -> Counts:
        by_sex = {s: own for (t, s), own in self._census.by_age.items() if t == topic}
        return Counts(by_sex, sex, TOPIC_NAMES[topic])

    def by_duration(self, topic: Topic, sex: Sex = "female") -> Counts:
        by_sex = {s: own for (t, s), own in self._census.by_duration.items() if t == topic}
        return Counts(by_sex, sex, with_detail(TOPIC_NAMES[topic], BY_DURATION))

    def persons(self, sex: Sex) -> Counts:
        return self.by_age("persons", sex)

    def respondents(self, topic: Topic) -> Counts:
        """Everybody, or the one sex that was asked."""
        found = (maybe(self.by_age, topic, sex) for sex in SEXES_AND_BOTH[::-1])
        return need(next(filter(None, found), None), absent(TOPIC_NAMES[topic]))

    def total(self, sex: Sex = "both") -> float | None:
        """One figure, so there is none if the areas differ."""
        totals = self.persons(sex).open(np.zeros(1))
        return float(totals.flat[0]) if np.ptp(totals) == 0 else None


class Sources:
    """`sex` is that of the people whose estimate is wanted. `used` are the facts that were read."""

    def __init__(self, tabulations: Tabulations, known: Known, sex: Sex) -> None:
        self.sex = sex
        self.censuses = [Inquiry(census) for census in tabulations.censuses]
        self.used: list[str] = []
        self._registers = tabulations.registers
        self._known = known

    @property
    def last(self) -> Inquiry:
        return need(self.censuses[-1] if self.censuses else None, absent(_("censo")))

    @property
    def pair(self) -> dict[int, Inquiry]:
        """The last two censuses, by the number that ends their columns' keys."""
        if len(self.censuses) < 2:
            raise Lacking(ONE_CENSUS)
        return dict(enumerate(self.censuses[-2:], 1))

    @property
    def interval(self) -> float:
        return round(self.pair[2].date - self.pair[1].date, 4)

    @property
    def five_or_ten(self) -> int:
        near = (n for n in (5, 10) if abs(self.interval - n) <= _INTERVAL_SLACK)
        return need(next(near, None), OTHER_INTERVAL)

    @property
    def registers(self) -> Registers:
        return need(self._registers, OTHER_YEARS)

    def deaths(self, date: float, within: float = _DEATHS_SLACK) -> tuple[float, Counts]:
        """Those of the registered year that is nearest to a date, and the middle of that year."""
        middles = self.registers.years + 0.5
        year = int(np.argmin(abs(middles - date)))
        if abs(middles[year] - date) > within:
            raise Lacking(OTHER_YEARS)
        by_sex = {
            sex: own._replace(counts=own.counts[..., year, :])
            for sex, own in self.registers.deaths.items()
        }
        return float(middles[year]), Counts(by_sex, self.sex, _("defunciones"))

    def fact(self, name: str, of: object = None) -> Any:
        """A field of `Known`, or its entry `of`; None if it is not known."""
        value = getattr(self._known, name)
        value = value if of is None else value.get(of)
        if value is not None:
            self.used.append(name)
        return value

    def required(self, name: str, of: object = None) -> Any:
        return need(self.fact(name, of), absent(FACT_NAMES[name]))

    def required_level(self, name: str) -> float:
        return need(self.level(name), absent(FACT_NAMES[name]))

    def level(self, name: str) -> float | None:
        """That of the sex, or else that of both."""
        level: float | None = self.fact(name, self.sex) or self.fact(name, "both")
        return level

    def total(self, sex: Sex = "both") -> float | None:
        """At the last census."""
        total: float | None = maybe(self.last.total, sex) or self.fact("population", sex)
        return total

    def model(self) -> dict[str, object]:
        return {"sex": self.sex, "family": self.fact("family")}

    def dated_model(self) -> dict[str, object]:
        return {"survey_date": self.last.date, "family": self.fact("family")}
