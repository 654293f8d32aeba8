"""Hajnal's mean age at marriage: what it refuses, doubts and offers."""

import numpy as np
import pytest
from driving import changed, nan, outcome_of, result

from pandem.methods.nuptiality import hajnal, single_in_hypothetical_cohort
from pandem.report import Offers

MEN = "singulate-mean-age/panama-1976-male"
WOMEN = "singulate-mean-age/panama-1976-female-unsmoothed"
JAPAN = "singulate-mean-age/japan-1955-1960"
TUNISIA = "singulate-mean-age/tunisia-1966-1976"
TO_45 = {key: cells[:-1] for key, cells in changed(MEN)["tables"]["marital_status"].items()}


def codes(kind, name, changes=None):
    return [notice["code"] for notice in result(name, changes)[kind]]


def proportions(*single, first=15):
    return {"marital_status.": {"age": [*range(first, 55, 5)], "proportion_single": [*single]}}


@pytest.mark.parametrize(
    ("name", "changes", "code", "column", "row"),
    [
        (MEN, {("single", 2): 1800}, "single-exceed-population", "single", 2),
        (MEN, {("unknown", 0): 100}, "unknown-exceed-population", "unknown", 0),
        (MEN, {("unknown", 7): 794, ("single", 7): 0}, "all-unknown", "unknown", 7),
        (MEN, {("population", 3): 0}, "no-people", "population", 3),
        (MEN, {"interval": 5}, "wrong-censuses", "interval", None),
        (JAPAN, {"interval": None}, "wrong-censuses", "interval", None),
        (MEN, TO_45, "missing-group", "single_at_50", None),
        (
            MEN,
            {**TO_45, "single_at_50": "45-49", "smooth_45": True},
            "missing-group",
            "smooth_45",
            None,
        ),
        (JAPAN, {("proportion_single_2", 0): 98.7}, "above-one", "proportion_single_2", 0),
        (JAPAN, {("proportion_single_1", 6): 0}, "nobody-single", "proportion_single_1", 6),
        (MEN, proportions(*[1] * 8), "nobody-married", "proportion_single", None),
        (
            MEN,
            proportions(0.2, 0.6, 0.8, *[0.9] * 5),
            "impossible-mean-age",
            "proportion_single",
            None,
        ),
    ],
)
def test_refusals(name, changes, code, column, row):
    error = result(name, changes)["error"]
    assert (error["code"], error["column"], error["row"]) == (code, column, row)


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        (MEN, None, []),
        (JAPAN, None, []),
        (WOMEN, None, ["single-rises"]),
        (JAPAN, {("proportion_single_2", 5): 0.05}, ["single-rises"]),
        (MEN, proportions(1, 1, 1, 1, 0.9, 0.5, 0.1, 0), ["implausible-mean-age"]),
        (JAPAN, {"unknown_status": "married"}, ["unused-option"]),
    ],
)
def test_warnings(name, changes, expected):
    assert codes("warnings", name, changes) == expected


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        (MEN, None, ["like-a-cohort", "unknown-harmless"]),
        (MEN, {"unknown": None}, ["like-a-cohort"]),
        (MEN, {("unknown", 2): 600}, ["like-a-cohort", "unknown-matters"]),
        (WOMEN, None, ["bump-at-45", "unknown-harmless"]),
        (MEN, proportions(0.4, 0.1, *[0.02] * 6), ["like-a-cohort", "marriages-before-15"]),
        (MEN, proportions(0.9, 0.4, 0.1, *[0.02] * 6, first=10), ["like-a-cohort"]),
        (JAPAN, None, ["marriage-steady"]),
        (TUNISIA, None, ["marriage-later"]),
        (JAPAN, {("proportion_single_2", 1): 0.4}, ["marriage-earlier"]),
    ],
)
def test_diagnosis(name, changes, expected):
    assert codes("diagnosis", name, changes) == expected


def test_the_diagnosis_gives_the_smoothed_mean_age():
    smoothed = result(WOMEN, {"smooth_45": True})["values"]["mean_age_at_marriage"]
    assert f"{smoothed:.2f}" in result(WOMEN)["diagnosis"][0]["message"]


def test_a_survey_that_ends_at_49():
    values = result(MEN, {**TO_45, "single_at_50": "45-49"})["values"]
    assert values["never_married"] == pytest.approx(76 / 851)


def test_proportions_prevail_and_blank_unknowns_are_nobody():
    both = result(MEN, {"proportion_single": [1, 1, 0, 0, 0, 0, 0, 0]})
    assert both["values"]["mean_age_at_marriage"] == 25
    assert [note["code"] for note in both["notes"]] == ["counts-unused"]
    blank = result(MEN, {"unknown": [nan] * 8})
    assert blank["values"] == result(MEN, {"unknown_status": "married"})["values"]


def test_a_first_group_in_which_all_are_single_changes_nothing():
    single = result(MEN)["tables"]["estimates"]["proportion_single"]
    from_ten = result(MEN, proportions(1, *single, first=10))
    assert from_ten["values"] == pytest.approx(result(MEN)["values"])


@pytest.mark.parametrize(("option", "sex"), [("both", None), ("female", "female")])
def test_it_offers_the_cohorts_mean_age_and_each_censuss(option, sex):
    items = outcome_of(changed(TUNISIA, {"sex": option})).items
    offers = [offer for item in items if isinstance(item, Offers) for offer in item.offers()]
    assert [(round(o.years, 2), o.sex) for o in offers] == [
        (22.01, sex),
        (20.88, sex),
        (22.71, sex),
    ]


@pytest.mark.parametrize("steps", [1, 2])
def test_unchanging_nuptiality_is_its_own_hypothetical_cohort(steps):
    single = np.random.default_rng(1953).uniform(0.3, 1, (50, 8)).cumprod(-1)
    cohort = single_in_hypothetical_cohort(single, single, steps).cohort
    assert cohort == pytest.approx(single)
    mean_age = hajnal(cohort).mean_age
    assert ((mean_age > 15) & (mean_age < 50)).all()
