"""The estimates of the routines that ask about children, parents and spouses."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from pandem.forms.ages import five_year_labels
from pandem.forms.tables import Array
from pandem.laboratory import settings
from pandem.laboratory.truth import Mortality
from pandem.workflows.laboratory.estimates import Estimate, Reading
from pandem.workflows.laboratory.fertility import Reader

_LEVELS = np.arange(1.0, 25)
_USUAL_X = 2, 3, 5


@cache
def _q5_by_level(family: str) -> Array:
    return 1 - Mortality(family, _LEVELS).survivors("both", 5)


def _dates(reading: Reading) -> Array | float:
    """A hypothetical cohort is of the time between the censuses."""
    return reading.column("reference_date") if reading.has("reference_date") else reading.middle


def _children(reading: Reading) -> Iterator[Estimate]:
    groups = reading.column("age" if reading.has("age") else "duration")
    dates, labels = _dates(reading), five_year_labels(groups)
    usual = np.isin(reading.column("x"), _USUAL_X)
    if reading.has("q5"):
        q5 = reading.column("q5")
    else:
        by_level = _q5_by_level(reading.world.settings[settings.FAMILY])
        q5 = np.interp(reading.column("level"), _LEVELS, by_level)
    yield reading.estimate("q5", q5, dates, labels=labels, usual=usual)
    yield reading.estimate("q1", reading.column("q1"), dates, labels=labels, usual=usual)


def _adults(reading: Reading, measure: str, key: str, first: int, last: int) -> Estimate:
    """The usual rows are those whose `key` is from `first` to `last`."""
    usual = (reading.column(key) >= first) & (reading.column(key) <= last)
    values, labels = reading.column(measure), reading.labels()
    return reading.estimate(measure, values, _dates(reading), labels=labels, usual=usual)


def _orphans(reading: Reading) -> Iterator[Estimate]:
    """The young are often adopted, and the parents of the old are past the models' best ages."""
    if reading.has("age"):
        yield _adults(reading, "e25", "age", 25, 40)
    else:
        by_regression = reading.data.options["method"] == "maternal-regression"
        yield _adults(reading, "e25", "n", *((30, 45) if by_regression else (25, 40)))
    if reading.data.options.get("mean_age_source") == "births":
        yield reading.estimate("mothers_age", reading.value("mean_age"), reading.census - 0.5)


def _spouses(reading: Reading) -> Iterator[Estimate]:
    """The first groups have few deaths, and many of their people have yet to marry."""
    if reading.has("duration"):
        yield _adults(reading, "e25", "duration", 5, 20)
    elif reading.has("age"):
        yield _adults(reading, "e25", "age", 30, 45)
    elif "duration" in reading.data.tables["respondents"]:
        yield _adults(reading, "e25", "to_age", 30, 45)
    else:
        yield _adults(reading, "e25", "to_age", *((35, 50) if reading.sex == "male" else (30, 45)))


def _either(reading: Reading) -> Iterator[Estimate]:
    return _spouses(reading) if "respondents" in reading.data.options else _orphans(reading)


def _timaeus(reading: Reading) -> Iterator[Estimate]:
    yield _adults(reading, "q15_60", "age", 15, 30)


READERS: dict[str, Reader] = {
    "child-mortality": _children,
    "child-mortality-duration": _children,
    "child-mortality-intersurvey": _children,
    "child-mortality-cohort": _children,
    "child-mortality-un": _children,
    "maternal-orphanhood": _orphans,
    "paternal-orphanhood": _orphans,
    "female-widowhood": _spouses,
    "male-widowhood": _spouses,
    "widowhood-duration": _spouses,
    "survivorship-from-birth": _either,
    "adult-mortality-intersurvey": _either,
    "orphanhood-regression": _timaeus,
}
