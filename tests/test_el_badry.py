"""El-Badry's correction."""

import numpy as np
import pytest
from driving import changed, outcome_of, result

from pandem.forms.feeds import copy_in
from pandem.report import Offers
from pandem.routines.mortality.child_estimates.by_age import PARITY_AGES, WOMEN

PERU, THAILAND = "el-badry/peru-1972", "el-badry/thailand-1970"
CHILDLESS = np.array([0.85, 0.4, 0.2, 0.1, 0.07, 0.06, 0.05])


def modelled(misrecorded, non_response, childless=CHILDLESS, women=10_000):
    return {
        "women": [women] * 7,
        "childless": (women * childless * (1 - misrecorded)).tolist(),
        "not_stated": (women * (childless * misrecorded + non_response)).tolist(),
    }


def codes(computed, kind="warnings"):
    return {notice["code"] for notice in computed[kind]}


@pytest.mark.parametrize("fit", ["least-squares", "group-means"])
def test_data_made_by_the_model_give_back_its_parameters(fit):
    random = np.random.default_rng(1961)
    for misrecorded, non_response in random.uniform([0.05, 0], [0.8, 0.1], (5, 2)):
        childless = random.permutation(CHILDLESS)
        computed = result(PERU, {"fit": fit, **modelled(misrecorded, non_response, childless)})
        assert computed["values"]["misclassified"] == pytest.approx(misrecorded)
        assert computed["values"]["non_response"] == pytest.approx(non_response)
        estimates = computed["tables"]["estimates"]
        assert estimates["true_proportion_childless"] == pytest.approx(childless)
        assert not computed["warnings"]


def test_group_means_halve_the_points_by_childlessness_and_not_by_age():
    changes = {
        "fit": "group-means",
        "fit_ages": [15, 20, 25, 30],
        "women": [1000] * 7,
        "childless": [400, 100, 300, 200, 0, 0, 0],
        "not_stated": [250, 50, 150, 150, 0, 0, 0],
    }
    assert result(PERU, changes)["values"]["slope"] == pytest.approx((0.2 - 0.1) / (0.35 - 0.15))


@pytest.mark.parametrize(
    ("case", "changes", "code", "column", "row"),
    [
        (PERU, {("not_stated", 1): 470}, "answers-exceed-women", "not_stated", 1),
        (THAILAND, {("not_stated", 0): 210}, "answers-exceed-women", "not_stated", 0),
        (THAILAND, {("ever_married", 2): 1200}, "married-exceed-women", "ever_married", 2),
        (THAILAND, {("ever_married", 2): 0}, "no-women", "ever_married", 2),
        (PERU, {("women", 6): 0}, "no-women", "women", 6),
        (PERU, {"fit_ages": [20]}, "too-few-points", "fit_ages", None),
        (THAILAND, {"fit_ages": [20, 25, 40]}, "no-such-group", "fit_ages", None),
        (PERU, {"fit_ages": [20, 25, 25]}, "no-such-group", "fit_ages", None),
        (PERU, modelled(0.3, 0.02, np.full(7, 0.1)), "no-line", "childless", None),
    ],
)
def test_refusals(case, changes, code, column, row):
    error = result(case, changes)["error"]
    assert (error["code"], error["column"], error["row"]) == (code, column, row)


@pytest.mark.parametrize(
    ("case", "changes", "expected"),
    [
        (PERU, {}, set()),
        (THAILAND, {}, set()),
        (PERU, modelled(0.5, -0.01), {"negative-intercept"}),
        (PERU, modelled(0, 0.03), {"slope-not-positive"}),
        (THAILAND, {"fit_ages": None}, {"poor-fit", "negative-childless"}),
        (PERU, {"fit_ages": [20, 30]}, {"two-points"}),
        (PERU, modelled(0.5, 0.02, women=40), {"small-area"}),
    ],
)
def test_warnings(case, changes, expected):
    assert codes(result(case, changes)) == expected


def test_a_negative_intercept_leaves_every_woman_in_the_denominator():
    computed = result(PERU, modelled(0.5, -0.01))
    assert computed["values"]["intercept"] == pytest.approx(-0.01)
    assert computed["tables"]["estimates"]["women_known_parity"] == [10_000] * 7


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, {"childless-misrecorded", "many-childless"}),
        (modelled(0.5, 0.02), {"childless-misrecorded"}),
        (modelled(0, 0.01), {"little-not-stated"}),
        (modelled(0, 0.03), set()),
    ],
)
def test_diagnosis(changes, expected):
    assert codes(result(PERU, changes), "diagnosis") == expected


def offers(changes=None):
    blocks = (item for item in outcome_of(changed(PERU, changes)).items if isinstance(item, Offers))
    return [offer for block in blocks for offer in block.offers()]


def test_child_mortality_takes_the_denominators_unless_the_model_fails():
    data = outcome_of(changed("child-mortality")).data
    (feed,) = (feed for feed in data.form.feeds if WOMEN in feed.at)
    copy_in(data, feed.take(data, *offers()), "PARIDEZ.EBD")
    assert data.at(WOMEN, PARITY_AGES) == pytest.approx([681.7, 564.9, 460.4], abs=0.1)
    assert offers(modelled(0.5, -0.01)) == []


def test_a_table_may_begin_with_the_older_women():
    older = {key: column[3:] for key, column in changed(PERU)["tables"]["women"].items()}
    assert result(PERU, older)["values"] == result(PERU, {"fit_ages": [30, 35]})["values"]
