"""Coale and McNeil's schedule: its integral, its parameters, and what it refuses and doubts."""

import numpy as np
import pytest
from driving import changed, outcome_of, result

from pandem.methods.coale_mcneil import schedule
from pandem.methods.nuptiality import hajnal
from pandem.report import Offers

PANAMA, LATE = "model-nuptiality/panama-1976", "model-nuptiality/late-marriage"


@pytest.mark.parametrize(
    ("name", "changes", "code", "column"),
    [
        (LATE, {"scale": None}, "missing-option", "mean_age_at_marriage"),
        (LATE, {"mean_age_at_marriage": 25}, "mean-age-and-scale", "scale"),
        (
            LATE,
            {"scale": None, "mean_age_at_marriage": 18},
            "mean-age-too-low",
            "mean_age_at_marriage",
        ),
        (PANAMA, {"earliest_marriage_age": 23}, "mean-age-too-low", "earliest_marriage_age"),
        (PANAMA, {("proportion_single", 0): 81}, "above-one", "proportion_single"),
        (PANAMA, {"proportion_single": [1] * 8}, "nobody-married", "proportion_single"),
        (PANAMA, {("proportion_single", 7): 1, "scale": 1}, "nobody-married", "proportion_single"),
    ],
)
def test_refusals(name, changes, code, column):
    error = result(name, changes)["error"]
    assert (error["code"], error["column"]) == (code, column)


@pytest.mark.parametrize(
    ("name", "changes", "warnings", "diagnosis"),
    [
        (PANAMA, None, set(), ["model-fits"]),
        (PANAMA, {("proportion_single", 6): 0.047}, {"single-rises"}, ["model-fits"]),
        (PANAMA, {"mean_age_at_marriage": 26}, {"poor-fit"}, ["model-departs"]),
        (LATE, None, set(), ["marriages-past-50"]),
        (LATE, {"scale": 2}, {"implausible-mean-age"}, ["marriages-past-50"]),
    ],
)
def test_warnings_and_diagnosis(name, changes, warnings, diagnosis):
    found = result(name, changes)
    assert {notice["code"] for notice in found["warnings"]} == warnings
    assert [notice["code"] for notice in found["diagnosis"]] == ["median-age", *diagnosis]


def test_an_option_prevails_over_the_table():
    values = result(PANAMA, {"scale": 0.7, "ever_marrying": 0.9})["values"]
    assert (values["scale"], values["ever_marrying"]) == (0.7, 0.9)


def test_counts_from_age_ten():
    single = [1000, 810, 392, 161, 94, 63, 33, 32, 32]
    table = {"age": [*range(10, 55, 5)], "single": single, "population": [1000] * 9}
    found = result(PANAMA, {"marital_status.": table})
    assert found["tables"]["estimates"]["observed_ever_married"][:2] == pytest.approx([0, 0.19])
    assert found["values"]["mean_age_at_marriage"] == pytest.approx(22.02, abs=0.01)


def test_it_offers_its_mean_age():
    items = outcome_of(changed(LATE)).items
    (offer,) = (offer for item in items if isinstance(item, Offers) for offer in item.offers())
    assert offer.years == pytest.approx(18 + 11.37 * 1.2)


def test_the_integral_agrees_with_gausss_quadrature():
    model = schedule(12.3, 0.613, 1)
    nodes, weights = np.polynomial.legendre.leggauss(60)
    half = np.maximum(model.standard_years, 0)[:, None] / 2
    x = half * (nodes + 1) - 6.06
    exact = (half * weights * 0.1946 * np.exp(-0.174 * x - np.exp(-0.288 * x))).sum(-1)
    assert model.ever_married == pytest.approx(exact, abs=2e-7)


def test_hajnals_method_finds_the_mean_age_of_a_model_that_ends_by_50():
    random = np.random.default_rng(1972)
    model = schedule(13.5, random.uniform(0.3, 0.7, 50), random.uniform(0.8, 1, 50))
    assert (np.diff(model.ever_married) >= 0).all()
    assert hajnal(1 - model.by_group, 10).mean_age == pytest.approx(model.mean_age, abs=0.05)
