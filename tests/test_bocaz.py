"""Bocaz's six forms: every approximation, and what they refuse, doubt, offer and take."""

import numpy as np
import pytest
from driving import changed, outcome_of, result
from test_steps_and_charts import evaluated

from pandem.forms.feeds import copy_in
from pandem.methods.bocaz import approximations
from pandem.methods.lines import wald
from pandem.report import Offers
from pandem.report.plot import plots_of
from pandem.report.record import record
from pandem.report.steps import Explanation
from pandem.routines.censuses.bocaz import ROUTINE
from pandem.routines.offers import Population

CHILE, TARAPACA = "bocaz/malleco-cautin-form-1", "bocaz/tarapaca-form-5"
MEXICO, STABLE = "bocaz/mexico-form-2", "bocaz/stable-form-6"
GROWTH = 0.02


def stable(completeness=1.0, growth=GROWTH):
    """A stable population under Makeham's law, in groups up to 80 and over, and its death rate."""
    age = np.arange(0.05, 120, 0.1)
    force = 0.004 + 0.0001 * np.exp(0.08 * age)
    persons = 1e4 * np.exp(-(growth + 0.004) * age - 0.0001 / 0.08 * np.expm1(0.08 * age))
    population, deaths = (
        np.add.reduceat(own, range(0, 801, 50)) for own in (persons, persons * force)
    )
    table = {
        "age": [*range(0, 85, 5)],
        "population": population.tolist(),
        "deaths": (completeness * deaths).tolist(),
    }
    return {"population.": table, "first_age": None}


def codes(found, kind):
    return [notice["code"] for notice in found[kind]]


@pytest.mark.parametrize(
    ("form", "approximation"), [(form, own) for form in range(1, 7) for own in approximations(form)]
)
def test_every_form_finds_a_stable_populations_rates_and_its_steps_add_up(form, approximation):
    changes = {**stable(0.8), "form": form, "approximation": approximation, "last_age": 55}
    outcome = outcome_of(changed(CHILE, changes))
    values = record("", outcome)["values"]
    assert values["growth_rate"] == pytest.approx(GROWTH, abs=0.0005)
    assert values["completeness"] == pytest.approx(0.8, abs=0.025)
    explanation = Explanation.of(outcome)
    for step in explanation.steps_in(0):
        expected = explanation.figure(step, step.result, 0)
        assert evaluated(explanation, step, 0) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "changes", "code", "column"),
    [
        (CHILE, {("population", 3): 0}, "no-people", "population"),
        (CHILE, {("deaths", 3): -1}, "negative", "deaths"),
        (CHILE, {"deaths": [0] * 18}, "no-deaths", "deaths"),
        (CHILE, {"approximation": "mid-group"}, "foreign-to-form", "approximation"),
        (TARAPACA, {"approximation": "logarithmic"}, "foreign-to-form", "approximation"),
        (CHILE, {"proportions": True}, "foreign-to-form", "form"),
        (CHILE, {"first_age": 22}, "out-of-range", "first_age"),
        (CHILE, {"fit_ages": [5, 10, 15, 85]}, "out-of-range", "fit_ages"),
        (CHILE, {"last_age": 30}, "too-few-points", "first_age"),
        (CHILE, {"fit_ages": [65, 70, 75, 80]}, "too-few-points", "fit_ages"),
        (CHILE, {"form": 3}, "no-death-rate", "form"),
    ],
)
def test_refusals(name, changes, code, column):
    error = result(name, changes)["error"]
    assert (error["code"], error["column"]) == (code, column)


@pytest.mark.parametrize(
    ("name", "changes", "warning"),
    [
        (TARAPACA, None, "incompatible"),
        (CHILE, stable(growth=0.05), "implausible-growth"),
        (CHILE, stable(growth=0.07), "implausible-birth-rate"),
        (CHILE, {("deaths", 0): 20000}, "implausible-death-rate"),
        (CHILE, {("deaths", 17): 2000}, "deaths-exceed-population"),
        (CHILE, stable(0.005), "small-area"),
        (MEXICO, {("deaths", 5): 0}, "negative-ordinate"),
        (MEXICO, {"years": 3}, "unused-option"),
    ],
)
def test_warnings(name, changes, warning):
    assert warning in codes(result(name, changes), "warnings")


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        (CHILE, stable(), ["compatible", "forms-agree"]),
        (CHILE, stable(0.7), ["deaths-missing", "forms-agree"]),
        (CHILE, stable(1.3), ["deaths-in-excess", "forms-agree"]),
        (CHILE, None, ["compatible", "points-scattered", "forms-differ"]),
        (STABLE, None, ["forms-agree"]),
    ],
)
def test_diagnosis(name, changes, expected):
    assert codes(result(name, changes), "diagnosis") == expected


def test_clean_data_give_no_warning():
    assert result(CHILE, stable())["warnings"] == result(STABLE)["warnings"] == []


def test_a_group_without_deaths_has_no_point_in_form_4():
    found = result(CHILE, {**stable(), "form": 4, ("deaths", 2): 0})
    assert [found["tables"]["points"][key][1] for key in ("x", "y", "fitted")] == [None] * 3
    assert found["values"]["growth_rate"] == pytest.approx(GROWTH, abs=0.001)


def test_where_each_point_lies():
    ages = [result(name)["tables"]["points"]["age"][0] for name in (CHILE, TARAPACA, STABLE)]
    assert ages == [7.5, 5, 7.5]


def test_deaths_of_several_years():
    once, thrice = result(CHILE, stable()), result(CHILE, {**stable(3), "years": 3})
    assert thrice["values"] == pytest.approx(once["values"])


def test_the_comparison_has_each_forms_own_result():
    forms = result(MEXICO, {"last_age": 55})["tables"]["forms"]
    assert forms["form"] == [2, 3, 6]
    assert forms["death_rate"][2] == result("bocaz/mexico-form-6")["values"]["death_rate"]


def test_the_chart_toggles_the_ages_that_have_a_point():
    outcome = outcome_of(changed(CHILE))
    toggle = plots_of(outcome)[0].chart.toggle
    assert toggle.values == [*range(5, 80, 5)]
    assert outcome.data[toggle.option] == tuple(range(20, 80, 5))
    found = result(CHILE, {"fit_ages": [*range(15, 80, 5)]})
    assert found["values"] == result(CHILE, {"first_age": 15})["values"]
    assert codes(found, "notes") == ["range-replaced"]


def test_walds_line_orders_the_points_and_shares_the_odd_one():
    x, y = np.array([4.0, 0, np.nan, 2, 1, 3]), np.array([10.0, 0, 0, 5, 1, 3])
    line = wald(x, y, np.isfinite(x))
    assert (line.x, line.y, line.slope) == (1, 2, 2)


def test_it_takes_a_population_with_its_deaths_and_offers_its_growth():
    data, table = outcome_of(changed(MEXICO)).data, stable()["population."]
    ages, persons, deaths = map(np.array, table.values())
    taken = ROUTINE.form.feeds[0].take(data, Population("", ages, persons, None, deaths))
    copy_in(data, taken, "OTRO")
    outcome = ROUTINE.run(data)
    assert record("", outcome)["values"]["factor"] == pytest.approx(1, abs=0.02)
    (offer,) = (own for item in outcome.items if isinstance(item, Offers) for own in item.offers())
    assert offer.rate == pytest.approx(GROWTH, abs=0.0005)
