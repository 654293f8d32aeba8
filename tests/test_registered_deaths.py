"""The growth balance of Manual X, and Preston and Coale's method."""

import numpy as np
import pytest
from driving import changed, nan, outcome_of, result
from populations import case_of, codes, expectancy, stable

from pandem.report import Dated
from pandem.report.plot import plots_of
from pandem.report.record import record

BRASS, PRESTON = "growth-balance", "preston-coale"
either = pytest.mark.parametrize("routine", [BRASS, PRESTON])


def of_stable(routine, registered=0.8, growth=0.02, spoil=None, first_row=0, **options):
    ages, population, deaths = stable(growth)
    table = {"age": ages, "population": population, "deaths": registered * deaths}
    for (column, rows), factor in (spoil or {}).items():
        table[column][list(rows)] *= factor
    rows = {key: cells[first_row:] for key, cells in table.items()}
    return outcome_of(case_of(routine, options, population=rows))


def values(outcome):
    return record("", outcome)["values"]


@pytest.mark.parametrize(
    ("routine", "options"),
    [(BRASS, {"fit": "robust"}), (PRESTON, {}), (PRESTON, {"growth_fit": "deviations"})],
)
def test_a_stable_population_gives_back_its_completeness_and_growth(routine, options):
    random = np.random.default_rng(5)
    for registered, growth in random.uniform([0.65, 0], [1, 0.035], (3, 2)):
        outcome = of_stable(routine, registered, growth, **options)
        found = record("", outcome)
        assert found["values"]["completeness"] == pytest.approx(registered, rel=0.03)
        assert found["values"]["growth_rate"] == pytest.approx(growth, abs=0.001)
        assert found["tables"]["life_table"]["ex"][0] == pytest.approx(expectancy(10), abs=0.6)
        assert not outcome.warnings()


@either
def test_the_first_group_and_the_period_change_nothing(routine):
    options = {"fit_ages": [10, 20, 30, 40, 50]} if routine == BRASS else {"growth_rate": 0.02}
    usual = values(of_stable(routine, **options))["completeness"]
    assert values(of_stable(routine, first_row=1, **options))["completeness"] == pytest.approx(
        usual
    )
    three_years = of_stable(routine, registered=2.4, period=3, **options)
    assert values(three_years)["completeness"] == pytest.approx(usual)


def test_both_routines_of_the_growth_balance_draw_one_line():
    case = changed("growth-balance/el-salvador-1961-robust")
    ours, of_1986 = (
        values(outcome_of({**case, "routine": id})) for id in (BRASS, "death-distribution")
    )
    for key in "factor", "growth_rate", "completeness_low", "completeness_high":
        assert ours[key] == pytest.approx(of_1986[key])


def test_the_robust_line_of_andhra_pradesh():
    found = result("growth-balance/andhra-pradesh-1970", {"fit": "robust", "fit_ages": None})
    assert found["values"]["factor"] == pytest.approx(1.257, abs=0.002)
    assert found["values"]["growth_rate"] == pytest.approx(0.0144, abs=0.0001)


def test_cuadro_126_with_an_open_group_at_60():
    found = result(PRESTON, {"open_age": 60, "average_ages": None})["tables"]["estimates"]
    printed = [0.824, 0.837, 0.837, 0.832, 0.839, 0.835, 0.829, 0.856, 0.873, 0.895, 0.992]
    assert found["cumulated_ratio"][1:-1] == pytest.approx(printed, abs=0.0015)


def test_no_other_rate_has_smaller_deviations():
    def deviations(changes):
        ratios = np.array(result(PRESTON, changes)["tables"]["estimates"]["ratio"][2:14])
        return np.abs(ratios - ratios.mean()).sum()

    fitted = {"growth_rate": None, "growth_fit": "deviations"}
    best = result(PRESTON, fitted)["values"]["growth_rate"]
    others = [best - 1e-5, best + 1e-5, -0.02, 0, 0.02, 0.0287, 0.04]
    assert deviations(fitted) < min(deviations({"growth_rate": rate}) for rate in others)


def test_erratic_ratios_part_the_two_fits_of_the_rate():
    fitted = {"growth_rate": None, "growth_fit": "deviations"}
    andhra_pradesh = outcome_of(changed("preston-coale/andhra-pradesh-1970", fitted))
    assert "fits-disagree" in codes(andhra_pradesh.warnings())
    assert not outcome_of(changed(PRESTON, fitted)).warnings()


@pytest.mark.parametrize("given", [0.02, 0.03])
def test_the_rule_of_thumb_leads_back_to_the_true_rate(given):
    found = values(of_stable(PRESTON, registered=1, growth=0.025, growth_rate=given))
    assert found["suggested_growth_rate"] == pytest.approx(0.025, abs=0.0015)
    assert found["completeness_low"] < found["completeness"] < found["completeness_high"]


@pytest.mark.parametrize(
    ("routine", "changes", "code", "column"),
    [
        (BRASS, {("population", 3): 0}, "no-people", "population"),
        (PRESTON, {("deaths", 3): nan}, "empty-cell", "deaths"),
        (PRESTON, {("deaths", 15): 0}, "no-deaths", "deaths"),
        (BRASS, {"census_date": None}, "missing-option", "census_date"),
        (PRESTON, {"deaths_date": None}, "missing-option", "deaths_date"),
        (BRASS, {"open_age": 72}, "out-of-range", "open_age"),
        (PRESTON, {"open_age": 80}, "out-of-range", "open_age"),
        (
            PRESTON,
            {"age": list(range(5, 95, 5)), "deaths": [9] * 18, "population": [99] * 18},
            "out-of-range",
            "open_age",
        ),
        (BRASS, {"fit_ages": [5, 10, 75]}, "out-of-range", "fit_ages"),
        (BRASS, {"fit_ages": [5, 10]}, "too-few-points", "fit_ages"),
        (BRASS, {"fit": "robust", "fit_ages": [5, 10, 15, 20, 25]}, "too-few-points", "fit_ages"),
        (BRASS, {"fit_ages": [5, 10, 15]}, "no-line", "deaths"),
        (PRESTON, {"average_ages": [10, 75]}, "out-of-range", "average_ages"),
        (PRESTON, {"growth_ages": [10, 15]}, "too-few-points", "growth_ages"),
        (PRESTON, {"growth_rate": 2.87}, "out-of-range", "growth_rate"),
        (PRESTON, {"growth_rate": None, ("population", 12): 300}, "no-growth-rate", "growth_rate"),
    ],
)
def test_refusals(routine, changes, code, column):
    (refusal,) = outcome_of(changed(routine, changes)).refusals()
    assert (refusal.code, refusal.column) == (code, column)


def test_an_empty_old_group_is_mended_by_an_earlier_open_age():
    assert not outcome_of(changed(PRESTON, {("population", 15): 0, "open_age": 70})).refused()


@pytest.mark.parametrize(
    ("routine", "faults", "code"),
    [
        (BRASS, {"registered": 0.5}, "implausible-completeness"),
        (BRASS, {"registered": 1.3}, "implausible-completeness"),
        (PRESTON, {"registered": 1.15}, "implausible-completeness"),
        (BRASS, {"open_age": 65}, "early-open-age"),
        (BRASS, {"census_date": 1961, "deaths_date": 1971}, "distant-dates"),
        (BRASS, {"spoil": {("population", (15,)): 0.05}}, "deaths-exceed-population"),
        (PRESTON, {"spoil": {("population", (15,)): 0.1}}, "nobody-survives"),
        (
            PRESTON,
            {"spoil": {("population", (2,)): 0.005}, "growth_rate": 0.02},
            "implausible-life-expectancy",
        ),
        (PRESTON, {"growth_rate": 0.035}, "ratios-not-level"),
        (PRESTON, {"growth_rate": 0.02, "growth_fit": "deviations"}, "unused-option"),
        (
            PRESTON,
            {"growth_rate": 0, "family": "east", "open_age": 60, "spoil": {("deaths", (2,)): 900}},
            "impossible-open-age-weight",
        ),
    ],
)
def test_warnings(routine, faults, code):
    assert code in codes(of_stable(routine, **faults).warnings())


def test_the_diagnosis_of_clean_data():
    assert codes(of_stable(BRASS).diagnosis()) == {"range-narrow"}
    assert codes(of_stable(PRESTON).diagnosis()) == {"growth-fitted"}
    assert codes(of_stable(PRESTON, growth_rate=0.02).diagnosis()) == {"ratios-level"}


@pytest.mark.parametrize(
    ("routine", "faults", "code"),
    [
        (PRESTON, {"growth_rate": 0.015}, "ratios-rise"),
        (PRESTON, {"growth_rate": 0.025}, "ratios-fall"),
        (PRESTON, {"spoil": {("population", (14, 15)): 0.8}}, "old-age-jump"),
        (PRESTON, {"spoil": {("population", (4, 6, 8, 10, 12)): 1.3}}, "ratios-zigzag"),
        (PRESTON, {"growth": 0.05}, "growth-odd"),
        (PRESTON, {"registered": 1.15}, "census-less-complete"),
        (BRASS, {"spoil": {("population", (12, 13)): 1.7}}, "points-scattered"),
    ],
)
def test_the_diagnosis_of_a_fault(routine, faults, code):
    assert code in codes(of_stable(routine, **faults).diagnosis())


@pytest.mark.parametrize(("routine", "chart"), [(BRASS, 0), (PRESTON, 0), (PRESTON, 1)])
def test_a_point_taken_out_on_the_chart_is_hollow_and_moves_the_result(routine, chart):
    start = {"growth_rate": None} if routine == PRESTON else {}
    before = outcome_of(changed(routine, start))
    option, ages = plots_of(before)[chart].chart.toggle
    kept = [age for age in before.data[option] if age != 20]
    after = outcome_of(changed(routine, {**start, option.key: kept}))
    assert [ages[p.place] for p in plots_of(after)[chart].points[0] if not p.doubtful] == kept
    assert values(after)["factor"] != values(before)["factor"]


@either
def test_the_estimate_is_dated_at_the_deaths(routine):
    def estimate(changes):
        items = outcome_of(changed(routine, changes)).items
        return next(item for item in items if isinstance(item, Dated)).estimates()[0]

    found, table = estimate({}), result(routine)["tables"]["life_table"]
    assert (found.dates, found.sex, found.measures["e25"]) == (1961.5, "female", table["ex"][3])
    assert found.measures["survival_25_60"] == pytest.approx(table["lx"][10] / table["lx"][3])
    assert not found.biased[0][0] and estimate({"open_age": 65}).biased[0][0]
