"""Fertility from own children, with constant mortality or with one that changes."""

import numpy as np
import pytest
from driving import changed, listing, nan, outcome_of, result
from tables import codes
from typist import Typist

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.methods.interpolation import interpolate_known
from pandem.report import Dated, Offers
from pandem.report.record import record
from pandem.routines.offers import ModelLevel, Population

BOOK, LOGIT, FALLING = (
    f"own-children/{name}" for name in ("colombia-1978", "logit-parameters", "falling-mortality")
)
ROUTINE = BY_ID["own-children"].load()
MOTHERS = changed(LOGIT)["tables"]["mothers"]


def times(factor, *keys):
    return {key: [cell * factor for cell in MOTHERS[key]] for key in keys}


@pytest.mark.parametrize(
    ("name", "changes", "code", "column"),
    [
        (LOGIT, {"years": 16}, "out-of-range", "years"),
        (LOGIT, {"years": 6}, "too-many-years", "years"),
        (LOGIT, {key: cells[:-1] for key, cells in MOTHERS.items()}, "too-few-ages", "age"),
        (LOGIT, {"unmatched.": {"age": [0, 1], "children": [5, 5]}}, "too-few-ages", None),
        (LOGIT, {"adult_beta": None}, "missing-option", "adult_level"),
        (LOGIT, {"child_level": 25}, "out-of-range", "child_level"),
        (LOGIT, times(0, "child_3"), "no-children", "child_3"),
        (LOGIT, {("women", 9): 0}, "no-women", "women"),
        (LOGIT, {("child_1", 9): -1}, "negative", "child_1"),
        (FALLING, {"survey_date": None}, "missing-option", "survey_date"),
        (FALLING, {("mortality.child_level", 0): 25}, "off-scale", "child_level"),
        (FALLING, {"mortality.adult_level": [nan] * 4}, "empty-cell", "adult_level"),
        (FALLING, {("mortality.date", 0): 81}, "implausible-date", "date"),
    ],
)
def test_refusals(name, changes, code, column):
    error = result(name, changes)["error"]
    assert (error["code"], error["column"]) == (code, column)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({("child_0", 9): 4310}, "children-exceed-women"),
        (times(0.5, "women"), "implausible-fertility"),
        (times(1000, "women"), "implausible-fertility"),
        ({"adult_beta": 3}, "implausible-mortality"),
        ({"child_level": 12}, "unused-option"),
        ({"unmatched.": {"age": [*range(5)], "children": [0, 0, 0, 0, 5000]}}, "many-unmatched"),
        ({(key, row): 0 for key in list(MOTHERS)[1:] for row in (33, 34)}, "empty-ages"),
        (times(0.01, *list(MOTHERS)[1:]), "small-area"),
    ],
)
def test_warnings(changes, code):
    assert code in codes(result(LOGIT, changes))


def test_clean_data_have_no_warning_and_say_what_is_left_out():
    computed = result(LOGIT, {"years": 1})
    assert not codes(computed) and computed["tables"]["smoothed"]["total_fertility"] == []
    assert set(codes(computed, "notes")) == {"no-unmatched", "unused-children", "no-smoothing"}
    assert "Promedios" not in listing(LOGIT, {"years": 1})


def with_fertility(totals):
    """Women and children who all survive, with one rate at every age."""
    ages = np.arange(15, 65)
    mothers = {"age": ages.tolist(), "women": [1e5] * 50}
    for x, total in enumerate(totals):
        mothers[f"child_{x}"] = np.where(abs(ages - x - 32.5) < 18, 1e5 * total / 35, 0).tolist()
    none_die = dict.fromkeys(["child_alpha_female", "child_alpha_male", "adult_alpha"], -5)
    return {"mothers.": mothers, **none_die}


@pytest.mark.parametrize(
    ("totals", "expected"),
    [
        ([5] * 15, {"fertility-level"}),
        (np.linspace(4, 6, 15), {"fertility-falls"}),
        (np.linspace(6, 4, 15), {"fertility-rises"}),
        ([4, 4.5] + [5] * 13, {"fertility-level", "recent-dip"}),
        ([5] * 10 + [5.6] + [5] * 4, {"fertility-level", "age-heaping"}),
    ],
)
def test_known_fertility_is_recovered_and_read(totals, expected):
    computed = result(LOGIT, with_fertility(totals))
    assert computed["tables"]["estimates"]["total_fertility"] == pytest.approx(totals, rel=1e-4)
    assert set(codes(computed, "diagnosis")) == expected


def test_grandchildren_are_noticed():
    assert "grandmothers" in codes(result(LOGIT, {("child_0", 39): 900}), "diagnosis")


def test_levels_that_do_not_change_give_the_books_result():
    table = {"date": [1965, 1975], "child_level": [17.2, 17.2], "adult_level": [nan, 16.6]}
    computed = result(BOOK, {"mortality.": table, "survey_date": 1978.5})
    smoothed = computed["tables"]["smoothed"]["total_fertility"]
    assert smoothed == pytest.approx(result(BOOK)["tables"]["smoothed"]["total_fertility"])


def test_levels_are_interpolated_among_those_that_each_area_has():
    random = np.random.default_rng(5)
    known, dates = np.array([1970.0, 1960, 1975, 1966]), np.arange(1955.0, 1980)
    levels = np.where(random.random((30, 4)) < 0.4, nan, random.uniform(1, 24, (30, 4)))
    levels[:, 3] = 12
    for found, own in zip(interpolate_known(dates, known, levels), levels, strict=True):
        points = sorted(zip(known[~np.isnan(own)], own[~np.isnan(own)], strict=True))
        assert found == pytest.approx(np.interp(dates, *zip(*points, strict=True)))


def test_it_offers_each_period_and_dates_each_year():
    items = outcome_of(changed(BOOK, {"survey_date": 1978.5})).items
    ((*periods, of_rates, of_mothers),) = (i.offers() for i in items if isinstance(i, Offers))
    totals = [5 * offer.rates.sum() for offer in periods]
    assert totals == pytest.approx([3.7684, 4.5547, 5.6249, 5.8382, 6.6814], abs=0.002)
    assert of_mothers.of_births and 25 < of_mothers.years < of_rates.years < 30
    ((dated,),) = (item.estimates() for item in items if isinstance(item, Dated))
    assert dated.dates[[0, -1]].tolist() == [1978, 1964]
    biased = np.any([mask for mask, _reason in dated.biased], axis=0)
    assert np.flatnonzero(biased).tolist() == [0, 1, 2, 5, 10, 12]


def test_it_takes_levels_of_the_right_ages_and_women_by_single_years():
    data = outcome_of(changed(LOGIT)).data
    children, adults, women = ROUTINE.form.feeds
    child_level = ModelLevel("", 17.2, "north", "both", "child")
    assert adults.take(data, child_level) is None
    assert adults.take(data, ModelLevel("", 16.6, "west", "male", "adult")) is None
    copy_in(data, children.take(data, child_level), "A")
    copy_in(data, adults.take(data, ModelLevel("", 16.6, "west", "female", "adult")), "B")
    assert record("", ROUTINE.run(data))["values"] == result(BOOK)["values"]
    copy_in(data, women.take(data, Population("", np.arange(81.0), np.arange(81.0), "female")), "C")
    assert data.tables["mothers"]["women"].tolist() == list(range(15, 55))


def test_the_unmatched_are_asked_for_only_at_the_ages_in_use():
    case = changed(BOOK, {"years": 5, "unmatched.": {"age": [*range(5)], "children": [50] * 5}})
    data = Typist(ROUTINE, from_document(case, ROUTINE.form)).data
    assert data.tables["unmatched"]["children"].tolist() == [50] * 5
