"""Life expectancy from the growth of each age group between two censuses."""

import numpy as np
import pytest
from driving import changed, outcome_of, result
from populations import case_of, codes, expectancy, stable

from pandem.methods.coale_demeny import abridged
from pandem.methods.preston_bennett import stationary
from pandem.report import Dated
from pandem.report.plot import plots_of
from pandem.report.record import record

ROUTINE = "intercensal-life-table"
AGES = np.arange(0, 85, 5)


def of_model(level=15, spoil=1, second=1, interval=10, rows=17, **options):
    """The West women of that level, growing by 2% a year."""
    Lx = abridged("west", "female")[1][level - 1]
    first = 1e5 * np.array([Lx[:2].sum(), *Lx[2:]]) * np.exp(-0.02 * (AGES + 2.5)) * spoil
    first = np.add.reduceat(first, range(rows))
    table = {"age": AGES[:rows], "population_1": first}
    table["population_2"] = first * np.exp(0.02 * interval) * second
    return outcome_of(case_of(ROUTINE, {"interval": interval, **options}, population=table))


def test_any_interval_and_open_age_give_back_the_life_expectancy():
    random = np.random.default_rng(9)
    for open_age in range(60, 90, 5):
        growth, interval = random.uniform([0, 3], [0.035, 20])
        ages, first, _deaths = stable(growth, 0, open_age)
        found = stationary(ages, first, stable(growth, interval, open_age)[1], interval)
        assert found.ex[[2, 6]] == pytest.approx([expectancy(10), expectancy(30)], abs=0.5)


@pytest.mark.parametrize("level", [6, 15, 21])
def test_a_model_population_has_its_own_level_and_no_fault(level):
    outcome = of_model(level)
    assert record("", outcome)["values"]["level"] == pytest.approx(level, abs=0.2)
    faults = {code for code in codes(outcome.diagnosis()) if not code.endswith("-mortality")}
    assert faults == {"levels-consistent", "coverage-matters"} and not outcome.warnings()


def test_the_child_level_changes_only_childhood():
    usual, own = (result(ROUTINE, changes) for changes in ({}, {"child_level": 20}))
    assert own["values"]["life_expectancy"] > usual["values"]["life_expectancy"]
    adults = usual["tables"]["life_table"]["ex"][2:]
    assert own["tables"]["life_table"]["ex"][2:] == pytest.approx(adults)


@pytest.mark.parametrize(
    ("changes", "code", "column"),
    [
        ({"interval": 20.5}, "out-of-range", "interval"),
        ({"interval": 0}, "out-of-range", "interval"),
        ({("population_1", 15): 0}, "no-people", "population_1"),
        ({"population_2": None}, "missing-column", "population_2"),
        ({"average_ages": [10, 12]}, "out-of-range", "average_ages"),
        ({"average_ages": [5, 55]}, "no-level", "average_ages"),
        ({"interval": 4}, "no-level", "average_ages"),
    ],
)
def test_refusals(changes, code, column):
    refusal = outcome_of(changed(ROUTINE, changes)).refusals()[0]
    assert (refusal.code, refusal.column) == (code, column)


@pytest.mark.parametrize(
    ("faults", "code"),
    [
        ({"average_ages": [10, 55]}, "level-left-out"),
        ({"rows": 10}, "early-open-age"),
        ({"interval": 3}, "short-interval"),
        ({"spoil": np.exp(-0.04 * AGES), "second": 1.5}, "implausible-growth"),
    ],
)
def test_warnings(faults, code):
    assert code in codes(of_model(**faults).warnings())


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (np.where((AGES >= 35) & (AGES < 55), 0.88, np.where(AGES >= 55, 1.15, 1)), "levels-rise"),
        (np.where((AGES >= 30) & (AGES < 55), 1.15, 1), "levels-fall"),
        (np.where(AGES == 20, 0.85, 1), "levels-scattered"),
        (np.where(AGES == 30, 1.1, 1), "stationary-population-rises"),
    ],
)
def test_the_diagnosis_of_misreported_ages(spoil, code):
    assert code in codes(of_model(spoil=spoil).diagnosis())


def test_the_chart_shows_the_ages_that_are_averaged():
    plot = plots_of(outcome_of(changed(ROUTINE, {"average_ages": [15, 40]})))[0]
    ages = plot.chart.toggle.values
    assert [ages[point.place] for point in plot.points[0] if not point.doubtful] == [15, 40]


def test_the_estimate_is_dated_between_the_censuses():
    items = outcome_of(changed(ROUTINE, {"survey_date": 1970.36})).items
    (found,) = next(item for item in items if isinstance(item, Dated)).estimates()
    assert found.dates == pytest.approx(1970.36 - 9.41 / 2)
    assert found.measures["level"] == pytest.approx([17.1], abs=0.05)
