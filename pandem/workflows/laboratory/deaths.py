"""The estimates of the routines that use registered deaths, or two censuses."""

from collections.abc import Iterator

from pandem.language import _
from pandem.workflows.laboratory.estimates import Estimate, Reading, Way
from pandem.workflows.laboratory.facts import facts_date
from pandem.workflows.laboratory.fertility import Reader

# The rows of `methods` that `two-census-coverage` gives beside its usual one, the last.
_OTHER_METHODS = [
    Way("ggb", _("equilibrio generalizado")),
    Way("seg", _("generaciones extintas")),
    Way("seg-delta", _("extintas, niveladas")),
]


def _life_table(reading: Reading) -> Iterator[Estimate]:
    yield reading.estimate("e0", reading.value("life_expectancy"))
    yield reading.estimate("q5", reading.value("q5"))
    yield reading.estimate("e25", reading.at_age("ex", 25))


def _completeness(reading: Reading) -> Iterator[Estimate]:
    yield reading.estimate("death_completeness", reading.value("completeness"))
    yield reading.estimate("growth_rate", 1000 * reading.value("growth_rate"))
    if reading.has("ex", "life_table"):
        yield reading.estimate("e25", reading.at_age("ex", 25))


def _bocaz(reading: Reading) -> Iterator[Estimate]:
    yield from _completeness(reading)
    for rate in "birth_rate", "death_rate":
        yield reading.estimate(rate, 1000 * reading.value(rate))


def _two_census_coverage(reading: Reading) -> Iterator[Estimate]:
    date, by_method = reading.middle, reading.column("completeness", "methods")
    yield reading.estimate("death_completeness", reading.value("completeness"), date)
    for row, way in enumerate(_OTHER_METHODS):
        yield reading.estimate("death_completeness", by_method[..., [row]], date, way=way)
    yield reading.estimate("coverage_ratio", reading.value("coverage_ratio"), date)
    yield reading.estimate("q15_60", reading.value("q15_60"), date)


def _census_coverage(reading: Reading) -> Iterator[Estimate]:
    yield reading.estimate("coverage_ratio", reading.value("intercept"), reading.middle)
    if "deaths" in reading.data.tables:
        found = reading.value("completeness_1")
        yield reading.estimate("death_completeness", found, reading.first_census)


def _between_censuses(reading: Reading) -> Iterator[Estimate]:
    yield reading.estimate("e25", reading.at_age("ex", 25), reading.middle)
    yield reading.estimate("e0", reading.value("life_expectancy"), reading.middle)


def _migration(reading: Reading) -> Iterator[Estimate]:
    yield reading.estimate("migration_rate", reading.value("migration_rate"), reading.middle)


def _model_table(reading: Reading) -> Iterator[Estimate]:
    for measure in "e0", "q15_60":
        yield reading.estimate(measure, reading.value(measure), facts_date(reading.world))


READERS: dict[str, Reader] = {
    "life-table": _life_table,
    "death-distribution": _completeness,
    "growth-balance": _completeness,
    "preston-coale": _completeness,
    "bocaz": _bocaz,
    "two-census-coverage": _two_census_coverage,
    "intercensal-coverage": _census_coverage,
    "intercensal-survival": _between_censuses,
    "intercensal-projection": _between_censuses,
    "intercensal-life-table": _between_censuses,
    "intercensal-logit": _between_censuses,
    "mortara": _between_censuses,
    "residual-migration": _migration,
    "modern-life-table": _model_table,
}
