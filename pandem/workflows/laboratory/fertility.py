"""The estimates of the routines on fertility and marriage."""

from collections.abc import Callable, Iterator

import numpy as np

from pandem.language import _
from pandem.workflows.laboratory.estimates import Estimate, Reading, Way

Reader = Callable[[Reading], Iterator[Estimate]]

REPORTED = Way("reported", _("sin corregir"))
_FROM_PARITIES = Way("parities", _("de las parideces"))
# Children under 3 are the worst counted, and those over 9 have often left home.
_USUAL_OWN_CHILDREN = 3, 9


def _total(reading: Reading, date: float) -> Iterator[Estimate]:
    yield reading.estimate("total_fertility", reading.value("total_fertility"), date)
    # By duration, `birth_rate` is that of the ever married alone.
    key = "birth_rate_by_age" if reading.has("age", "by_age") else "birth_rate"
    if np.isfinite(rate := reading.value(key)).any():
        yield reading.estimate("birth_rate", 1000 * rate, date, sex="both")


def _last_year(reading: Reading) -> Iterator[Estimate]:
    date = reading.census - 0.5
    yield from _total(reading, date)
    reported = reading.value("reported_total_fertility")
    yield reading.estimate("total_fertility", reported, date, way=REPORTED)


def _register(reading: Reading, date: float) -> Iterator[Estimate]:
    yield reading.estimate("birth_completeness", reading.value("completeness"), date)


def _register_and_census(reading: Reading) -> Iterator[Estimate]:
    table = "adjusted_years"
    dates, totals = reading.column("year", table) + 0.5, reading.column("total_fertility", table)
    last = dates == dates.max()
    yield reading.estimate(
        "total_fertility", totals, dates, labels=reading.labels(table), usual=last
    )
    yield from _register(reading, dates.max())


def _register_between_censuses(reading: Reading) -> Iterator[Estimate]:
    date = float(reading.column("year", "rates").mean()) + 0.5
    yield from _total(reading, date)
    yield from _register(reading, date)


def _reverse_survival(reading: Reading) -> Iterator[Estimate]:
    rates, dates = 1000 * reading.column("birth_rate"), reading.column("reference_date")
    usual = reading.column("age") == 5
    yield reading.estimate("birth_rate", rates, dates, labels=reading.labels(), usual=usual)


def _own_children(reading: Reading) -> Iterator[Estimate]:
    (youngest, oldest), ages = _USUAL_OWN_CHILDREN, np.floor(reading.column("years_before"))
    yield reading.estimate(
        "total_fertility",
        reading.column("total_fertility"),
        reading.column("reference_date"),
        labels=reading.labels(),
        usual=(ages >= youngest) & (ages <= oldest),
    )


def _mean_age(reading: Reading) -> Iterator[Estimate]:
    yield reading.estimate("fertility_age", reading.value("mean_age"))
    yield reading.estimate(
        "fertility_age", reading.value("mean_age_from_parities"), way=_FROM_PARITIES
    )


def _marriage_age(reading: Reading) -> Iterator[Estimate]:
    date = reading.middle if "interval" in reading.data.options else reading.census
    yield reading.estimate("marriage_age", reading.value("mean_age_at_marriage"), date)


def _el_badry(reading: Reading) -> Iterator[Estimate]:
    yield reading.estimate("non_response", 100 * reading.value("non_response"))


READERS: dict[str, Reader] = {
    "pf-ratio": _last_year,
    "first-births": _last_year,
    "pf-duration": _last_year,
    "relational-gompertz": _last_year,
    "pf-intersurvey": lambda reading: _total(reading, reading.middle),
    "parity-increments": lambda reading: _total(reading, reading.middle),
    "natural-fertility-duration": lambda reading: _total(reading, reading.census),
    "registered-births-cohort": _register_and_census,
    "registered-births-intersurvey": _register_between_censuses,
    "reverse-survival": _reverse_survival,
    "own-children": _own_children,
    "mean-age-childbearing": _mean_age,
    "singulate-mean-age": _marriage_age,
    "el-badry": _el_badry,
}
