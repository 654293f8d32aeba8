"""Preston and Hill's line, and the input that the routines of two censuses share."""

import numpy as np
import pytest
from driving import changed, listing, nan, outcome_of, result, words
from populations import case_of, codes, stable
from typist import Typist

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.methods.census_coverage import cohort_deaths
from pandem.methods.coale_demeny import abridged
from pandem.report import Offers
from pandem.report.plot import plots_of
from pandem.report.record import record

COVERAGE = "intercensal-coverage"
PANAMA = changed(COVERAGE)["tables"]["population"]
DEATHS = {key: cells for key, cells in PANAMA.items() if key.startswith("deaths")}
NO_DEATHS = dict.fromkeys(DEATHS)
APART = {**NO_DEATHS, "deaths.": {"age": PANAMA["age"], **DEATHS}}
BY_COHORT = {
    "population.": {
        "age": PANAMA["age"][:-2],
        "population_1": [*PANAMA["population_1"][:-3], sum(PANAMA["population_1"][-3:])],
        "survivors": PANAMA["population_2"][2:],
    },
    "deaths.": APART["deaths."],
    "total_2": sum(PANAMA["population_2"]),
}


def of_stable(first=1.0, registered=0.8, years=10, growth=0.02, spoil=1, **options):
    ages, before, _deaths = stable(growth)
    table = {"age": ages, "population_1": first * before}
    table["population_2"] = stable(growth, years)[1] * spoil
    for n, year in enumerate([*range(0, years, 5), years], 1):
        table[f"deaths_{n}"] = registered * stable(growth, year)[2]
    return outcome_of(case_of(COVERAGE, {"interval": years, **options}, population=table))


@pytest.mark.parametrize(
    ("cohorts", "years"), [("five-year", 5), ("open", 10), ("truncated", 15), ("open", 20)]
)
def test_the_line_gives_back_each_coverage(cohorts, years):
    first, registered = np.random.default_rng(years).uniform([0.9, 0.7], [1.1, 1])
    found = record("", of_stable(first, registered, years, cohorts=cohorts))["values"]
    assert found["intercept"] == pytest.approx(first, rel=0.01)
    assert found["completeness_2"] == pytest.approx(registered, rel=0.04)
    assert found["completeness_1"] == pytest.approx(registered / first, rel=0.04)


@pytest.mark.parametrize(("years", "weight"), [(6, 0.9), (7, 1.6), (8, 2.1), (9, 2.4)])
def test_a_short_last_stretch_has_the_weights_of_cuadro_181(years, weight):
    deaths = np.zeros((3, 8))
    deaths[1:, 3] = 1
    last = cohort_deaths(np.array([5.0, 10, 15]), deaths, years)[-1]
    assert last.deaths == pytest.approx([years - 5 - weight, weight, 0])


@pytest.mark.parametrize("years", [3, 5, 9, 13])
def test_no_death_is_lost_or_counted_twice(years):
    deaths = np.zeros((-(-years // 5) + 1, 17))
    deaths[:, 5:] = np.random.default_rng(years).uniform(size=12)
    stretches = cohort_deaths(np.arange(5.0, 65, 5), deaths, years)
    assert sum(own.deaths.sum() for own in stretches) == pytest.approx(years * deaths[0].sum())


@pytest.mark.parametrize("changes", [APART, BY_COHORT, {("deaths_1", 0): nan}])
def test_every_shape_of_the_data_gives_one_result_and_can_be_typed(changes):
    routine, usual = BY_ID[COVERAGE].load(), result(COVERAGE)["values"]
    assert result(COVERAGE, changes)["values"] == pytest.approx(usual)
    typed = Typist(routine, from_document(changed(COVERAGE, changes), routine.form)).data
    assert record("", routine.run(typed))["values"] == pytest.approx(usual)


def test_a_models_own_cohorts_lie_on_the_line_of_complete_counts():
    Lx = abridged("north", "male")[1][11]
    counts = 1e5 * np.array([Lx[:2].sum(), *Lx[2:]])
    table = {"age": np.arange(0, 85, 5), "population_1": 0.97 * counts, "population_2": counts}
    options = {"interval": 10, "sex": "male", "family": "north", "level": 12}
    found = record("", outcome_of(case_of(COVERAGE, options, population=table)))["values"]
    assert (found["intercept"], found["slope"]) == pytest.approx((0.97, 1))
    assert "no dicen nada de un registro" in words(listing(COVERAGE, {**NO_DEATHS, "level": 16}))


def test_the_last_age_truncates_only_truncated_cohorts():
    def ratios(cohorts):
        found = result(COVERAGE, {"cohorts": cohorts, "first_age": 10, "last_age": 50})
        return found["tables"]["cohorts"]["population_ratio"]

    assert ratios("open") == result(COVERAGE)["tables"]["cohorts"]["population_ratio"]
    assert ratios("truncated")[9:] == [ratios("five-year")[9], None, None, None]


@pytest.mark.parametrize(
    ("changes", "code", "column"),
    [
        ({"interval": None}, "missing-option", "interval"),
        ({"interval": 0.3, "whole_interval": None}, "out-of-range", "interval"),
        ({"whole_interval": 8}, "out-of-range", "whole_interval"),
        ({("population_2", 4): 0}, "no-people", "population_2"),
        ({"survivors": PANAMA["population_2"]}, "extra-column", "survivors"),
        ({**BY_COHORT, "total_2": nan}, "missing-option", "total_2"),
        ({**BY_COHORT, "total_2": 1000}, "total-too-small", "total_2"),
        ({("deaths_2", 1): nan}, "empty-cell", "deaths_2"),
        ({("deaths_2", 5): -1}, "negative", "deaths_2"),
        ({"deaths_2": [0] * 16}, "no-deaths", "deaths_2"),
        ({"deaths_3": None}, "missing-column", "deaths_3"),
        ({"deaths_4": PANAMA["deaths_3"]}, "extra-column", "deaths_4"),
        ({"deaths.": APART["deaths."]}, "extra-column", "deaths_1"),
        (
            {**APART, "deaths.": {k: v[:-1] for k, v in APART["deaths."].items()}},
            "deaths-end-early",
            "age",
        ),
        (NO_DEATHS, "missing-option", "level"),
        ({**NO_DEATHS, "level": 26}, "out-of-range", "level"),
        (
            {**BY_COHORT, "deaths.": {}, "level": 16, "interval": 20, "whole_interval": 20},
            "beyond-the-model",
            "age",
        ),
        ({"first_age": 12}, "out-of-range", "first_age"),
        ({"last_age": 70}, "out-of-range", "last_age"),
        ({"first_age": 55}, "too-few-points", "first_age"),
        (
            {"cohorts": "five-year", "fit_ages": [5, 20, 25, 10], ("population_2", 6): 60000},
            "no-line",
            "population_1",
        ),
        (
            {"cohorts": "five-year", "population_1": [100] * 8 + PANAMA["population_1"][8:]},
            "negative-coverage",
            "population_1",
        ),
    ],
)
def test_refusals(changes, code, column):
    case = changed(COVERAGE, changes)
    case["tables"] = {name: table for name, table in case["tables"].items() if table}
    refusal = outcome_of(case).refusals()[0]
    assert (refusal.code, refusal.column) == (code, column)


@pytest.mark.parametrize(
    ("faults", "code"),
    [
        ({"first": 0.8}, "implausible-coverage"),
        ({"registered": 0.5}, "implausible-completeness"),
        ({"years": 20}, "long-interval"),
        ({"years": 8}, "groups-split"),
        ({"growth": 0.06}, "implausible-growth"),
        ({"level": 16}, "unused-option"),
        ({"total_2": 1e9}, "unused-option"),
    ],
)
def test_warnings(faults, code):
    assert code in codes(of_stable(**faults).warnings())


def test_clean_data_have_equal_coverage_and_no_warning():
    outcome = of_stable()
    assert codes(outcome.diagnosis()) == {"equal-coverage"} and not outcome.warnings()


@pytest.mark.parametrize(
    ("faults", "code"),
    [
        ({"first": 1.03}, "first-more-complete"),
        ({"first": 0.97}, "second-more-complete"),
        ({"spoil": np.r_[[1] * 15, 1.3, 1.3]}, "slope-unsteady"),
        ({"spoil": np.r_[[1] * 3, [0.8] * 3, [1] * 11]}, "intercept-unsteady"),
        ({"spoil": np.resize([1.05, 0.95], 17), "cohorts": "five-year"}, "points-scattered"),
    ],
)
def test_the_diagnosis_of_a_fault(faults, code):
    assert code in codes(of_stable(**faults).diagnosis())


def test_a_point_taken_out_on_the_chart_is_hollow_and_moves_the_line():
    option, ages = plots_of(outcome_of(changed(COVERAGE, {"first_age": 15})))[0].chart.toggle
    changes = {"first_age": 15, option.key: ages[:-1]}
    points = plots_of(outcome_of(changed(COVERAGE, changes)))[0].points[0]
    assert [ages[point.place] for point in points if point.doubtful] == [65]
    by_span = result(COVERAGE, {"first_age": 15, "last_age": 60})
    assert result(COVERAGE, changes)["values"] == by_span["values"]


def test_the_second_census_is_offered_at_the_coverage_of_the_first():
    block = next(item for item in of_stable(first=0.95).items if isinstance(item, Offers))
    *_others, corrected = block.offers()
    assert corrected.persons == pytest.approx(0.95 * stable(years=10)[1], rel=0.01)
