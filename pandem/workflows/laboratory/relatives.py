"""The estimates of the routines that ask about children, parents and spouses."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from pandem.forms.tables import Array
from pandem.laboratory import settings
from pandem.laboratory.truth import Mortality
from pandem.workflows.laboratory.estimates import Estimate, Reading
from pandem.workflows.laboratory.fertility import Reader

_LEVELS = np.arange(1.0, 25)
_USUAL_X = 2, 3, 5
# The first and last group that is quoted: of the respondents' ages, or of their unions' durations.
_USUAL_GROUPS = {"age": (25, 40), "n": (25, 40), "duration": (5, 20)}


@cache
def _q5_by_level(family: str) -> Array:
    return 1 - Mortality(family, _LEVELS).survivors("both", 5)


def _dates(reading: Reading) -> Array | float:
    """A hypothetical cohort is of the time between the censuses."""
    return reading.column("reference_date") if reading.has("reference_date") else reading.middle


def _children(reading: Reading) -> Iterator[Estimate]:
    dates, labels = _dates(reading), reading.labels()
    usual = np.isin(reading.column("x"), _USUAL_X)
    if reading.has("q5"):
        q5 = reading.column("q5")
    else:
        by_level = _q5_by_level(reading.world.settings[settings.FAMILY])
        q5 = np.interp(reading.column("level"), _LEVELS, by_level)
    yield reading.estimate("q5", q5, dates, labels=labels, usual=usual)
    yield reading.estimate("q1", reading.column("q1"), dates, labels=labels, usual=usual)


def _usual_groups(reading: Reading) -> np.ndarray:
    key = next(filter(reading.has, _USUAL_GROUPS), None)
    if key is None:
        return np.asarray((reading.column("to_age") >= 30) & (reading.column("to_age") <= 45))
    first, last = _USUAL_GROUPS[key]
    return np.asarray((reading.column(key) >= first) & (reading.column(key) <= last))


def _adults(reading: Reading, measure: str = "e25") -> Iterator[Estimate]:
    values, usual = reading.column(measure), _usual_groups(reading)
    yield reading.estimate(measure, values, _dates(reading), labels=reading.labels(), usual=usual)


def _orphans_of_mothers(reading: Reading) -> Iterator[Estimate]:
    yield from _adults(reading)
    yield reading.estimate("mothers_age", reading.value("mean_age"), reading.census - 0.5)


def _timaeus(reading: Reading) -> Iterator[Estimate]:
    """The coefficients are at their best, and the dates never turn back, from 15 to 34."""
    (estimate,) = _adults(reading, "q15_60")
    yield estimate._replace(usual=(reading.column("age") >= 15) & (reading.column("age") <= 30))


READERS: dict[str, Reader] = {
    "child-mortality": _children,
    "child-mortality-duration": _children,
    "child-mortality-intersurvey": _children,
    "child-mortality-cohort": _children,
    "child-mortality-un": _children,
    "maternal-orphanhood": _orphans_of_mothers,
    "paternal-orphanhood": _adults,
    "female-widowhood": _adults,
    "male-widowhood": _adults,
    "widowhood-duration": _adults,
    "survivorship-from-birth": _adults,
    "adult-mortality-intersurvey": _adults,
    "orphanhood-regression": _timaeus,
}
