"""Birth rates by reverse survival, from one census or from several."""

import numpy as np
import pytest
from driving import changed, nan, outcome_of, pandem, result
from tables import codes, records, save

from pandem.catalog import BY_ID
from pandem.forms import Data
from pandem.forms.feeds import copy_in
from pandem.methods.averages import known_median
from pandem.methods.coale_demeny import ABRIDGED_AGES, abridged
from pandem.report import Dated, Offers
from pandem.report.record import record
from pandem.routines.offers import ChildSurvival, GrowthRate, ModelLevel, Population, WholeLifeTable

BOOK, OWN, THREE = (
    f"reverse-survival/{name}" for name in ("brazil-1960", "own-life-table", "three-censuses")
)
ROUTINE = BY_ID["reverse-survival"].load()


@pytest.mark.parametrize(
    ("name", "changes", "code", "column"),
    [
        (BOOK, {"l2": None}, "missing-option", "level"),
        (BOOK, {"l2": 0.2}, "off-scale", "l2"),
        (BOOK, {"level": 26}, "out-of-range", "level"),
        (BOOK, {"growth_rate": 2.85}, "out-of-range", "growth_rate"),
        (BOOK, {"growth_rate": None}, "no-growth-rate", "growth_rate"),
        (BOOK, {"population_male": 35}, "population-too-small", "population_male"),
        (BOOK, {("male", 1): -1}, "negative", "male"),
        (OWN, {"censuses.": {"date": [1950], "population": [5]}}, "no-growth-rate", None),
        (OWN, {("censuses.population", 0): 0}, "no-people", "population"),
        (OWN, {("Lx_male", 0): 425180}, "impossible-years-lived", "Lx_male"),
        (OWN, {("Lx_female", 1): 4.5}, "years-lived-rise", "Lx_female"),
        (OWN, {"Lx_female": None}, "missing-option", "level"),
        (THREE, {"survey_date": None}, "missing-option", "survey_date"),
        (THREE, {("other_censuses.date", 0): 60}, "implausible-date", "date"),
        (THREE, {("other_censuses.date", 0): 1970.2}, "same-census", "date"),
        (THREE, {"other_censuses.level": [nan, 30]}, "off-scale", "level"),
        (THREE, {("other_censuses.population", 1): 1284}, "population-too-small", "persons_2"),
        (THREE, {"other_ages.persons_2": None}, "censuses-unmatched", None),
        (THREE, {"other_censuses.": None}, "censuses-unmatched", None),
        (
            THREE,
            {"other_censuses.": {"date": [*range(1900, 1960, 10)], "population": [9] * 6}},
            "too-many-censuses",
            None,
        ),
    ],
)
def test_refusals(name, changes, code, column):
    error = result(name, changes)["error"]
    assert (error["code"], error["column"]) == (code, column)


FOUR_GROUPS = {"age": [0, 5, 10, 15], "male": [5688, 5171, 4298, 3452]}


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (BOOK, {"population_male": 35059546}, "implausible-birth-rate"),
        (THREE, {("other_ages.persons_1", 0): 128}, "implausible-birth-rate"),
        (BOOK, {("male", 0): 3000}, "implausible-sex-ratio"),
        (BOOK, {"growth_rate": -0.02}, "implausible-growth"),
        (BOOK, {"level": 15}, "unused-option"),
        (BOOK, {**FOUR_GROUPS, "female": [5506, 4988, 4263, 3723]}, "far-back"),
        (BOOK, {"male": [50, 45], "female": [50, 45]}, "small-area"),
        (OWN, {"Lx_male": [0.85, 0.81]}, "implausible-mortality"),
        (OWN, {"censuses.date": [50.5, 60.7, 70.7]}, "implausible-date"),
        (THREE, {("other_censuses.date", 0): 1958}, "periods-differ"),
    ],
)
def test_warnings(name, changes, code):
    assert code in codes(result(name, changes))
    assert not codes(result(name))


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        (BOOK, {}, {"recent-rate-lower"}),
        (BOOK, {"male": [5688, 4200], "female": [5506, 4100]}, {"recent-rate-higher"}),
        (THREE, {}, {"rates-level", "censuses-agree"}),
        (THREE, {("other_ages.persons_1", 0): 110000}, {"rates-level", "censuses-differ"}),
    ],
)
def test_diagnosis(name, changes, expected):
    assert set(codes(result(name, changes), "diagnosis")) == expected


def test_the_median_ignores_one_bad_census():
    combined = result(THREE, {("other_ages.persons_1", 0): 128801 * 0.7})["tables"]["combined"]
    assert combined["median_birth_rate"][4] == pytest.approx(0.04, abs=1e-6)
    assert combined["mean_birth_rate"][4] == pytest.approx(0.036, abs=1e-6)


def test_another_census_with_its_own_level_gives_the_books_rates():
    brazil = {"other_censuses.": {"date": [1960], "population": [70191.37], "level": [15.21]}}
    brazil["other_ages."] = {"age": [0, 5], "persons_1": [11194, 10159]}
    combined = result(THREE, {**brazil, "family": "south", "growth_rate": 0.0285})["tables"]
    assert combined["combined"]["birth_rate_1"][2:] == pytest.approx([0.0400, 0.0440], abs=5e-5)


def test_a_given_growth_rate_leaves_the_censuses_unused():
    computed = result(OWN, {"growth_rate": 0.02})
    assert computed["values"]["growth_rate"] == 0.02 and "unused-table" in codes(computed, "notes")


def take(data, offer):
    feeds = (feed for feed in ROUTINE.form.feeds if isinstance(offer, feed.kind))
    taken = [own for feed in feeds if (own := feed.take(data, offer))]
    for own in taken:
        copy_in(data, own, "A")
    return bool(taken)


def test_every_input_can_come_from_other_results():
    data, ages = Data(ROUTINE.form), np.array([0.0, 1, 5, 10])
    take(data, Population("", ages, np.array([1000, 4688, 5171, 24200.546]), "male"))
    take(data, Population("", ages, np.array([1000, 4506, 4988, 24637.824]), "female"))
    take(data, GrowthRate("", 0.0285))
    assert not take(data, ModelLevel("", 9, "south", "female", "adult"))
    assert not take(data, ChildSurvival("", np.array([2.0]), np.array([0.8]), "male"))
    take(data, ModelLevel("", 9, "south", "both", "child"))
    take(data, ChildSurvival("", np.array([2.0, 3]), np.array([0.8491, 0.83]), "both"))
    assert record("", ROUTINE.run(data))["tables"] == result(BOOK)["tables"]

    take(data, WholeLifeTable("", ABRIDGED_AGES, *abridged("south", "male")[:, 14], "male"))
    Lx = record("", ROUTINE.run(data))["tables"]["estimates"]["Lx_male"]
    assert Lx == pytest.approx([4.2368, 4.0161], abs=1e-4)  # cuadro 154


def test_it_offers_the_growth_rate_that_it_computed():
    (block,) = (item for item in outcome_of(changed(OWN)).items if isinstance(item, Offers))
    assert [round(offer.rate, 4) for offer in block.offers()] == [0.0285]


def test_the_rates_are_dated_and_that_of_the_youngest_is_marked():
    outcome = outcome_of(changed(BOOK, {"survey_date": 1960.5}))
    ((dated,),) = (item.estimates() for item in outcome.items if isinstance(item, Dated))
    assert dated.dates.tolist() == [1958, 1953]
    assert dated.biased[0][0].tolist() == [True, False]


def test_the_median_of_the_known_figures():
    random = np.random.default_rng(8)
    values = np.where(random.random((60, 6)) < 0.4, nan, random.random((60, 6)))
    values[:, 0] = 0.5
    assert known_median(values) == pytest.approx(np.nanmedian(values, axis=-1))
    assert np.isnan(known_median(np.full(3, nan)))


def test_a_level_that_is_not_used_is_no_result():
    assert result(OWN, {"level": 12})["values"]["level"] is None


def two_areas(tmp_path, totals, *arguments):
    rows = [["area", "age", "male", "female", "population_male", "population_female"]]
    for area, total in zip("AB", totals, strict=True):
        rows += [[area, age, 150, 140, total, total] for age in (0, 5)]
    options = "--set=level=15", "--set=growth_rate=0", "--by=area", "--total", *arguments
    return pandem("run", save(tmp_path, rows), "--routine=reverse-survival", *options)


@pytest.mark.parametrize(
    ("totals", "given", "warned"),
    [
        ((1000, 1200), (), False),
        ((1000, 1000), (), True),
        ((1000, 1200), ("--set=population_male=1000",), True),
    ],
)
def test_areas_that_share_a_total_are_warned(tmp_path, totals, given, warned):
    by_area = records(two_areas(tmp_path, totals, "--format=json", *given))
    assert ["shared-count" in codes(by_area[area]) for area in "AB"] == [warned] * 2


def test_the_total_of_the_areas_has_the_sum_of_their_totals(tmp_path):
    total = records(two_areas(tmp_path, (1000, 1200), "--format=json"))["Total de las áreas"]
    assert total["tables"]["estimates"]["population_male"] == [2200, 2200]
    assert two_areas(tmp_path, (1000, 1200), "--summary").out.count("Opciones.") == 1
