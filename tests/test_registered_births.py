"""The completeness of birth registration, against one census and between two."""

import numpy as np
import pytest
from driving import changed, nan, outcome_of, result

from pandem.methods.registered_births import fill_years, mid_year_women, split, window
from pandem.report import Dated, Offers
from pandem.routines.offers import FertilityRates

THAILAND = "registered-births-cohort/thailand-1970"
GAPS = "registered-births-cohort/rates-with-gaps"
BETWEEN = "registered-births-intersurvey/thailand-1960-1970"
COUNTS = "registered-births-intersurvey/five-years-births"
COLUMNS = [f"age_{age}" for age in range(15, 50, 5)]


def codes(computed, kind="warnings"):
    return {notice["code"] for notice in computed[kind]}


def with_completeness(case, wanted):
    """The changes to the children reported that give each cohort that completeness."""
    parities = changed(case)["tables"]["parities"]
    estimates = result(case)["tables"]["estimates"]
    if "women" in parities:
        parity = np.divide(estimates["equivalent_parity"], wanted)
        return {"children_ever_born": (parity * parities["women"]).tolist()}
    before = np.subtract(estimates["parity_2"], estimates["parity_increment"])
    parity = before + np.divide(estimates["fertility_increment"], wanted)
    return {"children_ever_born_2": (parity * parities["women_2"]).tolist()}


def test_a_census_after_june_takes_its_own_year():
    assert [window(date, 5)[-1] for date in (1970, 1970.499, 1970.5)] == [1969, 1969, 1970]


def test_women_grow_past_the_censuses_as_between_the_nearest_two():
    dates, counted = np.array([1960.5, 1961.5, 1963.5]), np.array([[100.0], [200], [1800]])
    women = mid_year_women(np.array([1959.0, 1961, 1962, 1964]), dates, counted).women
    assert women[:, 0] == pytest.approx([50, 200, 600, 5400])


def test_gaps_are_filled_column_by_column_from_years_in_any_order():
    random = np.random.default_rng(1983)
    years, wanted = random.permutation(np.arange(1950.0, 1975)), np.arange(1955.0, 1970)
    rates = np.where(random.random((6, 25, 3)) < 0.6, nan, random.random((6, 25, 3)))
    rates[:, years == 1969] = 0.5
    filled = fill_years(wanted, years, rates)
    for area, group in np.ndindex(6, 3):
        own = rates[area, years.argsort(), group]
        known = ~np.isnan(own)
        expected = np.interp(wanted, np.sort(years)[known], own[known])
        assert filled[area, :, group] == pytest.approx(expected)


def test_splitting_loses_no_birth_and_constant_rates_add_up_by_age():
    random = np.random.default_rng(1981)
    rates = random.uniform(0, 0.3, (20, 10, 7)) * [1, 1, 1, 1, 1, 0, 0]
    assert split(rates, 7).cumulated.sum(-1) == pytest.approx(rates.sum((-1, -2)))
    constant = np.array([0.08, 0.2, 0.22, 0.18])
    parity, by_end = split(np.tile(constant, (20, 1)), 4).cumulated, 5 * constant.cumsum()
    assert ((by_end - 5 * constant < parity) & (parity < by_end)).all()


def test_the_earlier_years_are_those_of_cuadro_25_from_1960_by_the_books_factor():
    adjusted = result(THAILAND)["tables"]["adjusted_years"]
    printed = [0.2390, 0.2384, 0.2466, 0.2538, 0.2705, 0.2577, 0.2406, 0.2400, 0.2461, 0.2255]
    assert adjusted["year"] == list(range(1960, 1970))
    # The book's factor is the inverse of 0.757, which is good to one part in 1,500.
    assert adjusted["age_25"] == pytest.approx(1.321 * np.array(printed), rel=1e-3)


def test_an_improving_register_leaves_the_earlier_years_unadjusted():
    improving = with_completeness(THAILAND, [0.8, 0.8, 0.76, 0.72])
    assert codes(result(THAILAND, improving)) == {"register-improving"}
    computed = result(THAILAND, {**improving, "average_ages": [20]})
    assert not computed["warnings"]
    last = computed["tables"]["adjusted"]["adjusted_rate"][1]
    assert computed["tables"]["adjusted_years"]["age_20"] == [None] * 4 + [last]


def test_the_birth_rate_is_the_adjusted_births_of_a_year_per_head():
    births = changed(COUNTS)["tables"]["births"]
    values = result(COUNTS, {"population": 1e6})["values"]
    mean = sum(sum(births[column]) for column in COLUMNS) / 5
    assert values["birth_rate"] == pytest.approx(values["factor"] * mean / 1e6)

    older = {f"births.{column}": [50_000] * 20 for column in COLUMNS[4:]}
    older |= {f"censuses.{column}": [6e5] * 3 for column in COLUMNS[4:]}
    values = result(THAILAND, {**older, "population": 36e6})["values"]
    in_1969 = 91788 + 285713 + 267990 + 215613 + 150_000
    assert values["birth_rate"] == pytest.approx(values["factor"] * in_1969 / 36e6)


@pytest.mark.parametrize(
    ("case", "changes", "code", "column"),
    [
        (THAILAND, {("births.age_20", 19): nan}, "no-last-year", "age_20"),
        (THAILAND, {"survey_date": 1970.5}, "no-last-year", "age_15"),
        (THAILAND, {"births.age_30": None}, "missing-column", "age_30"),
        (GAPS, {"rates.age_35": None}, "missing-column", "age_35"),
        (BETWEEN, {"rates.age_45": None}, "missing-column", "age_45"),
        (THAILAND, {"censuses.age_25": None}, "missing-column", "age_25"),
        (THAILAND, {"births.": None}, "missing-table", None),
        (THAILAND, {"censuses.": None}, "too-few-censuses", None),
        (COUNTS, {"censuses.": {"date": [1980.9]}}, "too-few-censuses", None),
        (COUNTS, {"censuses.date": [1980.9, 1975.6]}, "dates-out-of-order", "date"),
        (COUNTS, {"censuses.date": [75.6, 80.9]}, "out-of-range", "date"),
        (THAILAND, {("censuses.adjustment", 1): 0}, "out-of-range", "adjustment"),
        (THAILAND, {("women", 1): 0}, "no-women", "women"),
        (THAILAND, {("censuses.age_25", 0): 0}, "no-women", "age_25"),
        (THAILAND, {("births.age_25", 3): 2e6}, "births-exceed-women", "age_25"),
        (GAPS, {("rates.age_20", 3): 200}, "rate-above-one", "age_20"),
        (GAPS, {"average_ages": [25, 30]}, "no-such-group", "average_ages"),
        (GAPS, {"average_ages": []}, "no-cohorts", "average_ages"),
        (GAPS, {("children_ever_born", 1): 0}, "no-factor", "average_ages"),
        (COUNTS, {"population": 1000}, "population-too-small", "population"),
    ],
)
def test_refusals(case, changes, code, column):
    error = result(case, changes)["error"]
    assert (error["code"], error["column"]) == (code, column)


@pytest.mark.parametrize(
    ("case", "changes", "code"),
    [
        (THAILAND, {("births.age_20", 3): nan}, "years-filled"),
        (BETWEEN, {("rates.age_15", 3): 0.01}, "ratio-off-table"),
        (BETWEEN, {("rates.age_20", 3): 0}, "ratio-off-table"),
        (BETWEEN, {("rates.age_20", 3): 0.7}, "implausible-rate"),
        (THAILAND, {("births.age_20", 19): 28571}, "year-jumps"),
        (THAILAND, {("censuses.adjustment", 2): 5}, "implausible-adjustment"),
        (THAILAND, {("censuses.date", 0): 1957}, "far-from-censuses"),
        (THAILAND, {"average_ages": [15, 20]}, "youngest-averaged"),
        (THAILAND, {"average_ages": [15, 20]}, "cohorts-disagree"),
        (THAILAND, {"population": 36e6}, "unused-option"),
        (THAILAND, {("children_ever_born", 3): 2e6}, "parity-falls"),
        (THAILAND, {("children_ever_born", 3): 2e7}, "implausible-parity"),
        (BETWEEN, {"censuses.": {"date": [1960]}}, "unused-table"),
        (BETWEEN, {("children_ever_born_2", 6): 2.9e6}, "cohort-parity-falls"),
    ],
)
def test_warnings(case, changes, code):
    assert code in codes(result(case, changes))


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        (0.8, set()),
        (1.2, {"over-complete"}),
        (0.4, {"low-completeness", "implausible-fertility"}),
    ],
)
def test_warnings_of_the_level(level, expected):
    assert codes(result(COUNTS, with_completeness(COUNTS, level))) == expected


@pytest.mark.parametrize(
    ("case", "wanted", "expected"),
    [
        (THAILAND, 1, {"register-complete", "completeness-level"}),
        (BETWEEN, 0.8, {"register-incomplete", "completeness-level"}),
        (THAILAND, [0.9, 0.9, 0.8, 0.7], {"register-incomplete", "completeness-falls"}),
        (
            BETWEEN,
            np.linspace(0.55, 0.9, 7),
            {"register-incomplete", "completeness-rises", "young-mothers-low"},
        ),
    ],
)
def test_diagnosis(case, wanted, expected):
    assert codes(result(case, with_completeness(case, wanted)), "diagnosis") == expected


@pytest.mark.parametrize(("case", "date"), [(GAPS, 1985.5), (BETWEEN, 1965)])
def test_the_adjusted_rates_are_offered_and_dated(case, date):
    items, computed = outcome_of(changed(case)).items, result(case)
    offers = [offer for item in items if isinstance(item, Offers) for offer in item.offers()]
    (rates,) = (offer.rates for offer in offers if isinstance(offer, FertilityRates))
    assert rates.tolist() == computed["tables"]["adjusted"]["adjusted_rate"]
    ((dated,),) = (item.estimates() for item in items if isinstance(item, Dated))
    assert np.ravel(dated.dates)[-1] == date
    assert np.ravel(dated.measures["total_fertility"])[-1] == computed["values"]["total_fertility"]


def test_four_groups_give_no_total_and_offer_nothing():
    assert result(THAILAND)["values"]["total_fertility"] is None
    assert not any(isinstance(item, Offers | Dated) for item in outcome_of(changed(THAILAND)).items)
