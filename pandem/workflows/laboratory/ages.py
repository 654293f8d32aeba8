"""The estimates of the routines that judge, smooth or fit a distribution by age."""

from collections.abc import Iterator

import numpy as np

from pandem.forms.tables import Array
from pandem.language import _
from pandem.workflows.laboratory.estimates import Estimate, Reading, Way
from pandem.workflows.laboratory.fertility import REPORTED, Reader

_OPEN_AGE = 75
_SMOOTHINGS = [
    Way("arriaga", "Arriaga"),
    Way("carrier_farrag", "Carrier-Farrag"),
    Way("united_nations", _("Naciones Unidas")),
]
_ADJUSTED = Way("adjusted", _("corregida por el crecimiento"))
_UNDER_AGE = 15


def _misplaced(
    reading: Reading, column: str, table: str = "estimates", way: Way | None = None
) -> Estimate:
    """The least share of the people who would have to change group for the truth to result."""

    def shares(counts: Array) -> Array:
        return np.asarray(counts / counts.sum(-1, keepdims=True))

    ages = reading.column("age", table)
    starts = np.flatnonzero((ages <= _OPEN_AGE) & (ages % 5 == 0))
    found = np.add.reduceat(reading.column(column, table), starts, axis=-1)
    true = reading.world.truth.persons(reading.census, reading.sex, ages[starts])
    misplaced = 50 * abs(shares(found) - shares(true)).sum(-1, keepdims=True)
    return reading.estimate("misplaced", misplaced, way=way)


def _age_sex(reading: Reading) -> Iterator[Estimate]:
    for index in "myers", "whipple":
        yield reading.estimate(index, reading.value(f"{index}_both"))
    yield _misplaced(reading, "both", "groups", REPORTED)


def _age_quality(reading: Reading) -> Iterator[Estimate]:
    yield reading.estimate("bachi", reading.value("bachi_both"))
    yield reading.estimate("accuracy_index", reading.value("accuracy_index"))
    for way in _SMOOTHINGS:
        yield _misplaced(reading, f"{way.key}_both", "smoothed", way)


def _smoothed(reading: Reading) -> Iterator[Estimate]:
    yield _misplaced(reading, "smoothed")


def _demeny_shorter(reading: Reading) -> Iterator[Estimate]:
    yield _misplaced(reading, "adjusted_2")


def _stable_fit(reading: Reading) -> Iterator[Estimate]:
    """Those under 15 were born, on average, seven and a half years before."""
    date = reading.census - _UNDER_AGE / 2
    for rate in "birth_rate", "death_rate":
        yield reading.estimate(rate, 1000 * reading.value(rate), date)
    if "l5" in reading.data.options:
        adjusted = 1000 * reading.value("adjusted_birth_rate")
        yield reading.estimate("birth_rate", adjusted, date, way=_ADJUSTED)
    yield reading.estimate("total_fertility", reading.value("total_fertility"), date, sex="female")
    if "l5" in reading.data.options:
        yield reading.estimate("growth_rate", 1000 * reading.value("stable_growth_rate"), date)
    else:
        yield reading.estimate("e0", reading.value("life_expectancy"), date)


def _stable_diagnosis(reading: Reading) -> Iterator[Estimate]:
    rate = 1000 * reading.value("median_birth_rate")
    yield reading.estimate("birth_rate", rate, reading.census - _UNDER_AGE / 2)


READERS: dict[str, Reader] = {
    "age-sex": _age_sex,
    "age-quality": _age_quality,
    "age-smoothing": _smoothed,
    "age-standard": _smoothed,
    "demeny-shorter": _demeny_shorter,
    "stable-fit": _stable_fit,
    "stable-diagnosis": _stable_diagnosis,
}
