"""The three ways to the mean age of the fertility schedule."""

import numpy as np
import pytest
from driving import changed, listing, nan, outcome_of, result

from pandem.catalog import BY_ID
from pandem.forms.feeds import copy_in
from pandem.methods.childbearing import from_rates
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import Offers
from pandem.report.plot import plots_of
from pandem.report.record import record
from pandem.routines.offers import FertilityRates

BOOK, CENSUS = "mean-age-childbearing/population-1961", "mean-age-childbearing/census-births"
ONLY_PARITIES = {"births": None, "children_ever_born": [nan, 89740, 113760, nan, nan, nan, nan]}


def codes(kind, name, changes=None):
    return {notice["code"] for notice in result(name, changes)[kind]}


@pytest.mark.parametrize(
    ("changes", "code", "row"),
    [
        ({"births": None, "parity": None, "proportion_single": None}, "no-data", None),
        ({"births": [0] * 7}, "no-births", None),
        ({("women", 3): 0}, "no-women", 3),
        ({("births", 6): 700}, "births-exceed-women", 6),
        ({("parity", 1): 0}, "no-parity", 1),
        ({("parity", 2): nan}, "empty-cell", 2),
        ({("proportion_single", 6): 0.8}, "proportions-exceed-one", 6),
        ({"proportion_married": [0] * 7}, "nobody-married", None),
        ({"proportion_married": [73] * 7}, "above-one", 0),
    ],
)
def test_refusals(changes, code, row):
    error = result(BOOK, changes)["error"]
    assert (error["code"], error["row"]) == (code, row)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, set()),
        ({"women": None, "births_source": None}, {"unused-column"}),
        ({"births": None}, {"unused-option"}),
        ({("parity", 2): 2}, {"parity-falls"}),
        ({("parity", 1): 0.5}, {"implausible-mean-age"}),
        (
            {"births": None, "fertility_rate": [205, 264, 280, 196, 136, 30, 2]},
            {"implausible-fertility"},
        ),
        ({"births": [16, 18, 16, 10, 6, 1, 0]}, {"small-area"}),
    ],
)
def test_warnings(changes, expected):
    assert codes("warnings", BOOK, changes) == expected


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        (CENSUS, {}, set()),
        (CENSUS, ONLY_PARITIES, {"approximate"}),
        (BOOK, {}, {"estimates-agree", "not-natural"}),
        (BOOK, {("parity", 2): 5}, {"parities-older", "not-natural"}),
        (BOOK, {("births", 0): 50}, {"parities-younger"}),
    ],
)
def test_diagnosis(name, changes, expected):
    assert codes("diagnosis", name, changes) == expected


def test_parities_alone_from_counts():
    values = result(CENSUS, ONLY_PARITIES)["values"]
    assert values["mean_age_from_parities"] == pytest.approx(2.25 * 3 / 2 + 23.95)
    assert values["mean_age"] is values["mean_age_from_marriage"] is None
    assert "sin cifra" not in listing(CENSUS, ONLY_PARITIES)
    assert plots_of(outcome_of(changed(CENSUS, ONLY_PARITIES)))


def test_girls_under_15_count_only_in_the_rates():
    girls = {"age": 10, "women": 1832, "births": 20, "parity": nan, "proportion_single": 0.7}
    columns = changed(BOOK)["tables"]["fertility"].items()
    with_girls = result(BOOK, {key: [girls.get(key, 0), *cells] for key, cells in columns})
    before, after = result(BOOK)["values"], with_girls["values"]
    assert after["mean_age"] < before["mean_age"]
    assert after["mean_age_from_marriage"] == before["mean_age_from_marriage"]
    assert with_girls["tables"]["estimates"]["model_rate"][0] is None


def test_it_offers_each_age_and_that_of_the_mothers():
    (block,) = (item for item in outcome_of(changed(BOOK)).items if isinstance(item, Offers))
    offered = [(round(offer.years, 2), offer.of_births) for offer in block.offers()]
    assert offered == [(27, False), (27.54, False), (28.77, False), (25.56, True)]


def test_offered_rates_are_by_age_at_the_birth():
    routine, data = BY_ID["mean-age-childbearing"].load(), outcome_of(changed(CENSUS)).data
    (feed,) = routine.form.feeds
    copy_in(data, feed.take(data, FertilityRates("", np.full(7, 0.1))), "A")
    assert record("", routine.run(data))["values"]["mean_age"] == pytest.approx(32.5)


def test_the_level_of_the_rates_does_not_matter_and_a_census_takes_off_half_a_year():
    rates = np.random.default_rng(3).uniform(0, 0.3, (50, 7))
    registers = from_rates(FERTILE_AGES, rates, "registers").mean_age
    assert from_rates(FERTILE_AGES, 3 * rates, "census").mean_age == pytest.approx(registers - 0.5)
