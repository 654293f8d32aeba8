"""The fertility models: their fits, and what they refuse, doubt, offer and take."""

import numpy as np
import pytest
from driving import changed, outcome_of, result

from pandem.forms.feeds import copy_in
from pandem.methods import fertility_models as models
from pandem.report import Offers
from pandem.routines.models.model_fertility import ROUTINE
from pandem.routines.offers import FertilityRates, MeanAgeAtChildbearing, MeanAgeAtMarriage

MARITAL, SIMPLE, NATURAL, GOMPERTZ, GIVEN, POLYNOMIAL, FITTED_POLYNOMIAL = (
    f"model-fertility/{name}"
    for name in [
        "coale-trussell-fit",
        "coale-trussell-simple",
        "natural-fertility",
        "gompertz-fit",
        "gompertz-parameters",
        "polynomial",
        "polynomial-fit",
    ]
)
STATUS = changed("model-nuptiality/panama-1976")["tables"]["marital_status"]


def offers_of(name, changes=None):
    items = outcome_of(changed(name, changes)).items
    return [offer for item in items if isinstance(item, Offers) for offer in item.offers()]


@pytest.mark.parametrize(
    ("name", "changes", "code", "column", "row"),
    [
        (MARITAL, {"control": 0.5}, "parameter-with-rates", "control", None),
        (GOMPERTZ, {"alpha": 0}, "parameter-with-rates", "alpha", None),
        (NATURAL, {"control": None}, "missing-option", "control", None),
        (POLYNOMIAL, {"start_age": None}, "missing-option", "start_age", None),
        (POLYNOMIAL, {"start_age": 21}, "out-of-range", "start_age", None),
        (GIVEN, {"beta": 0}, "out-of-range", "beta", None),
        (MARITAL, {"model": "gompertz"}, "wrong-model", "model", None),
        (GOMPERTZ, {"model": None}, "wrong-model", "model", None),
        (MARITAL, {("marital_rate", 1): 395}, "rate-above-one", "marital_rate", 1),
        (MARITAL, {("marital_rate", 5): 0}, "zero-rate", "marital_rate", 5),
        (SIMPLE, {("marital_rate", 6): 0}, "zero-rate", "marital_rate", 6),
        (MARITAL, {"fit_ages": [15, 20]}, "too-few-points", "fit_ages", None),
        (GOMPERTZ, {"fit_ages": [30, 30]}, "too-few-points", "fit_ages", None),
        (GOMPERTZ, {"fit_ages": [15, 20, 25]}, "out-of-range", "fit_ages", None),
        (GOMPERTZ, {("births", 0): 0}, "share-at-limit", "births", 1),
        (GOMPERTZ, {("births", 6): 0, "fit_ages": [20, 45]}, "share-at-limit", "births", 6),
        (GOMPERTZ, {("births", 1): 0, "fit_ages": [20, 25]}, "no-line", "births", None),
        (GOMPERTZ, {("women", 2): 0}, "no-women", "women", 2),
        (GOMPERTZ, {("births", 2): 40000}, "births-exceed-women", "births", 2),
        (FITTED_POLYNOMIAL, {"fertility_rate": [0] * 7}, "no-births", "fertility_rate", None),
        (
            FITTED_POLYNOMIAL,
            {("fertility_rate", 6): 0.5},
            "impossible-start",
            "fertility_rate",
            None,
        ),
        (NATURAL, {"control": -1000}, "no-schedule", "model", None),
        (MARITAL, {"scale": 1}, "mean-age-and-scale", "scale", None),
    ],
)
def test_refusals(name, changes, code, column, row):
    error = result(name, changes)["error"]
    assert (error["code"], error["column"], error["row"]) == (code, column, row)


@pytest.mark.parametrize(
    ("name", "changes", "warnings", "diagnosis"),
    [
        (MARITAL, None, [], ["moderate-control", "model-fits"]),
        (MARITAL, {("marital_rate", 6): 0}, [], ["moderate-control", "model-fits"]),
        (MARITAL, {("marital_rate", 2): 0.1}, ["poor-fit"], ["moderate-control", "model-departs"]),
        (NATURAL, None, [], ["natural-fertility"]),
        (NATURAL, {"control": 1.5}, [], ["strong-control"]),
        (NATURAL, {"control": -0.3}, ["negative-control"], []),
        (NATURAL, {"marital_level": 2}, ["implausible-level"], ["natural-fertility"]),
        (NATURAL, {"ever_marrying": 0.9}, ["unused-option"], ["natural-fertility"]),
        (GOMPERTZ, None, [], ["later-than-standard", "model-fits"]),
        (GIVEN, {"alpha": None, "beta": None}, [], ["like-standard"]),
        (GIVEN, {"alpha": -0.3, "beta": 0.8}, [], ["earlier-than-standard", "wider-than-standard"]),
        (GIVEN, {"alpha": 0, "beta": 3}, ["implausible-beta"], ["narrower-than-standard"]),
        (GIVEN, {"alpha": 2, "beta": 1}, ["implausible-mean-age"], ["later-than-standard"]),
        (POLYNOMIAL, {"total_fertility": 12}, ["implausible-fertility"], ["polynomial-peak"]),
        (POLYNOMIAL, {"marital_status.": STATUS}, ["unused-table"], ["polynomial-peak"]),
    ],
)
def test_warnings_and_diagnosis(name, changes, warnings, diagnosis):
    found = result(name, changes)
    assert [notice["code"] for notice in found["warnings"]] == warnings
    assert [notice["code"] for notice in found["diagnosis"]] == diagnosis


def test_few_births_are_a_small_area():
    found = result(GOMPERTZ, {"births": [4, 10, 9, 6, 4, 2, 1]})
    assert "small-area" in [notice["code"] for notice in found["warnings"]]


def test_a_late_polynomial_tells_of_the_births_that_it_leaves_out():
    late = result(POLYNOMIAL, {"start_age": 20})
    assert [note["code"] for note in late["notes"]] == ["births-past-50"]
    assert 5.98 < late["values"]["total_fertility"] < 6
    assert result(POLYNOMIAL, {"start_age": 17})["notes"] == []


def test_total_fertility_has_no_part_in_the_fit():
    plain, scaled = (result(GOMPERTZ, own)["values"] for own in ({}, {"total_fertility": 6}))
    assert scaled == pytest.approx({**plain, "total_fertility": 6})


def test_proportions_single_give_the_nuptiality_models_proportions():
    own = result(NATURAL, {"marital_status.": STATUS})["tables"]["estimates"]
    model = result("model-nuptiality/panama-1976")["tables"]["estimates"]
    assert own["proportion_ever_married"] == model["proportion_ever_married"][:-1]


def test_the_rates_offered_keep_the_births_before_fifteen():
    rates, mean_age = offers_of(POLYNOMIAL, {"start_age": 11})
    assert (len(rates.rates), 5 * rates.rates.sum()) == (7, pytest.approx(6))
    assert mean_age.years == pytest.approx(11 + 13.2, abs=0.05)
    assert offers_of(NATURAL) == []


@pytest.mark.parametrize(
    ("name", "at", "offer", "key", "expected"),
    [
        (POLYNOMIAL, "start_age", MeanAgeAtChildbearing("", 27.2), "start_age", 14),
        (POLYNOMIAL, "start_age", MeanAgeAtChildbearing("", 27.2, of_births=True), None, None),
        (GIVEN, "total_fertility", FertilityRates("", np.full(7, 0.1)), "total_fertility", 3.5),
        (GOMPERTZ, "fertility_rate", FertilityRates("", np.full(7, 0.1)), "total_fertility", 3.5),
        (NATURAL, "mean_age_at_marriage", MeanAgeAtMarriage("", 22), "mean_age_at_marriage", 22),
        (NATURAL, "mean_age_at_marriage", MeanAgeAtMarriage("", 25, "male"), None, None),
    ],
)
def test_feeds(name, at, offer, key, expected):
    data = outcome_of(changed(name)).data
    (feed,) = (feed for feed in ROUTINE.form.feeds if feed.at[0].key == at)
    taken = feed.take(data, offer)
    assert (taken is None) == (key is None)
    if taken:
        copy_in(data, taken, "OTRO")
        values = {value.key: value.value for value in ROUTINE.run(data).values()}
        assert values[key] == pytest.approx(expected)


def test_both_marital_fits_find_the_parameters_of_their_own_rates():
    level, control = np.random.default_rng(1974).uniform(0.3, 1.5, (2, 40))
    rates = models.marital_rates(level, control)[:, 1:]
    for fit in models.fit_marital(rates, np.full(7, True)), models.fit_marital_simply(rates):
        assert (fit.level, fit.control) == (pytest.approx(level), pytest.approx(control))


@pytest.mark.parametrize("source", ["registers", "census"])
def test_gompertzs_fit_finds_the_parameters_of_its_own_rates(source):
    random = np.random.default_rng(1978)
    alpha, beta = random.uniform(-0.4, 0.4, 40), random.uniform(0.7, 1.5, 40)
    rates = models.as_observed(models.gompertz(alpha, beta), np.full(7, 0.1), source)
    line = models.fit_gompertz(rates, np.full(6, True), source).line
    assert (line.intercept, line.slope) == (pytest.approx(alpha), pytest.approx(beta))
