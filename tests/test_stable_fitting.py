"""Stable populations fitted to an age distribution, and the series of birth rates b(x)."""

import numpy as np
import pytest
from driving import changed, listing, outcome_of, result
from tables import codes

from pandem.catalog import BY_ID
from pandem.forms import Data
from pandem.forms.feeds import copy_in
from pandem.methods.coale_demeny import ABRIDGED_AGES, FAMILIES
from pandem.methods.model_tables import Model
from pandem.methods.stable import stable_population
from pandem.methods.stable_fitting import by_growth, by_level
from pandem.report import Dated, Offers
from pandem.report.record import record
from pandem.routines.offers import (
    ChildSurvival,
    GrowthRate,
    MeanAgeAtChildbearing,
    ModelLevel,
    Population,
)

SOUTH, WEST, COLOMBIA = (
    f"stable-fit/{name}" for name in ("brazil-1960-south", "brazil-1960-west", "colombia-1951")
)
SERIES = "stable-diagnosis/brazil-1960"
BRAZIL = changed(SOUTH)["tables"]["population"]


def one_column(persons, ages=None):
    ages = ABRIDGED_AGES.tolist() if ages is None else ages
    return {"population.": {"age": ages, "population": list(persons)}}


def stable(level=13, rate=0.025, model=None):
    table = (model or Model("west", "female")).table(level)
    return stable_population(table.ages, table.lx, table.Lx, rate)


@pytest.mark.parametrize(
    ("name", "changes", "code", "column"),
    [
        (COLOMBIA, {"growth_rate": None}, "missing-option", "l5"),
        (COLOMBIA, {"growth_rate": 0.05}, "no-stable-population", "growth_rate"),
        (SOUTH, {("males", 0): 500000}, "no-stable-population", "l5"),
        (SOUTH, {"l5": 0.18}, "off-scale", "l5"),
        (SOUTH, {"under_age": 12}, "not-a-bound", "under_age"),
        (SOUTH, {"under_age": 55}, "not-a-bound", "under_age"),
        (SOUTH, {"females": None}, "missing-column", "females"),
        (SOUTH, {"males": [0] * 11}, "no-people", "males"),
        (SOUTH, {("males", 2): -1}, "negative", "males"),
        (SERIES, one_column([3, 2, 9], [0, 5, 10]), "too-few-groups", None),
        (SERIES, {"population": [0] * 14}, "no-people", "population"),
        (SERIES, {"population": [1] + [0] * 13}, "no-stable-population", "population"),
    ],
)
def test_refusals(name, changes, code, column):
    error = result(name, changes)["error"]
    assert (error["code"], error["column"]) == (code, column)


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (SOUTH, {"family": "west", "l5": 0.8222}, "growth-rates-differ"),
        (SOUTH, {"growth_rate": 0.08}, "impossible-death-rate"),
        (SOUTH, {"l5": 0.45}, "implausible-fertility"),
        (SOUTH, {("males", 4): 14000}, "poor-fit"),
        (SOUTH, {("males", 4): 14000}, "implausible-sex-ratio"),
        (SOUTH, {"population": BRAZIL["males"]}, "sexes-do-not-add-up"),
        (SOUTH, {"population": BRAZIL["males"], "females": None}, "unused-column"),
        (COLOMBIA, one_column(1e6 * stable().proportion), "unused-option"),
        (SOUTH, {key: [n / 20 for n in BRAZIL[key]] for key in ("males", "females")}, "small-area"),
        (SERIES, {("population", 13): 0}, "no-solution"),
    ],
)
def test_warnings(name, changes, code):
    assert code in codes(result(name, changes))
    assert not codes(result(name))


def test_what_has_no_solution_is_null_and_says_why():
    estimates = result(SERIES, {("population", 13): 0})["tables"]["estimates"]
    assert [rate is None for rate in estimates["birth_rate"]] == [False] * 12 + [True]
    few_women = {"females": [n / 5 for n in BRAZIL["females"]]}
    assert result(SOUTH, few_women)["values"]["total_fertility"] is None
    assert "ninguna población estable femenina" in " ".join(listing(SOUTH, few_women).split())
    assert "adjusted-for-15" in codes(result(SOUTH, {"under_age": 35}), "notes")


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        (SOUTH, {}, {"close-fit", "birth-rate-robust", "growth-rates-agree"}),
        (WEST, {("males", 4): 9000}, {"birth-rate-robust"}),
        (COLOMBIA, {}, {"close-fit", "mortality-robust"}),
    ],
)
def test_diagnosis_of_a_fit(name, changes, expected):
    assert set(codes(result(name, changes), "diagnosis")) == expected


@pytest.mark.parametrize(
    ("factors", "code"),
    [
        ({1: 0.85}, "few-young-children"),
        ({3: 0.8, 4: 0.8}, "few-adolescents"),
        (dict.fromkeys(range(11, 18), 1.4), "series-falls"),
        (dict.fromkeys(range(11, 18), 0.7), "series-rises"),
        ({1: 0.5}, "far-from-stable"),
    ],
)
def test_a_distortion_of_a_stable_population_is_named(factors, code):
    persons = stable(model=Model("west", "male")).proportion
    assert list(codes(result(SERIES, one_column(persons)), "diagnosis")) == ["nearly-stable"]
    distorted = [own * factors.get(row, 1) for row, own in enumerate(persons)]
    assert code in codes(result(SERIES, one_column(distorted)), "diagnosis")


def test_colombias_death_rates_by_sex():
    """The book's birth rate, from which they come, is interpolated and 0.00006 higher."""
    values = result(COLOMBIA)["values"]
    rates = [values["male_death_rate"], values["female_death_rate"]]
    assert rates == pytest.approx([0.02531, 0.02233], abs=0.00008)


def test_brazil_with_the_male_model():
    values = result(WEST, {"sex": "male"})["values"]
    assert values["level"] == pytest.approx(13.97, abs=0.01)
    assert values["adjusted_birth_rate"] == pytest.approx(0.04265, abs=0.00007)


@pytest.mark.parametrize(
    ("family", "e5"), {"north": 56.1, "south": 56.5, "east": 55.7, "west": 55.9}.items()
)
def test_cuadro_147(family, e5):
    fit = by_growth(Model(family, "female"), 0.025, 15, np.array(0.4195))
    assert fit.table.expectancy(5) == pytest.approx(e5, abs=0.1)


def test_cuadro_150():
    """The book interpolates between printed populations, which raises each rate."""
    table = changed(COLOMBIA)["tables"]["population"]
    computed = result(SERIES, {**one_column(table["males"], table["age"]), "sex": "female"})
    printed = [4252, 4281, 4303, 4225, 4320, 4305, 4283, 4355, 4376, 4350, 4462, 4340, 4413]
    rates = computed["tables"]["estimates"]["birth_rate"]
    assert len(rates) == 16 and rates[:13] == pytest.approx(np.divide(printed, 1e5), abs=0.00013)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_stable_population_is_found_again_either_way(family):
    random, model = np.random.default_rng(7), Model(family, "both")
    levels, age = random.uniform(1, 25, 20), 5 * random.integers(1, 9)
    under = stable(levels, 0.021, model).under(age)
    assert by_growth(model, 0.021, age, under).level == pytest.approx(levels)
    assert by_level(model, levels, age, under).population.growth_rate == pytest.approx(0.021)


def take(data, offer, at):
    feeds = (f for f in data.form.feeds if isinstance(offer, f.kind) and f.at[0].key == at)
    taken = next(feeds).take(data, offer)
    if taken:
        copy_in(data, taken, "A")
    return bool(taken)


def test_every_input_of_a_fit_can_come_from_other_results():
    routine = BY_ID["stable-fit"].load()
    data, ages = Data(routine.form), np.array(BRAZIL["age"], dtype=float)
    for sex in "male", "female":
        take(data, Population("", ages, np.array(BRAZIL[f"{sex}s"], dtype=float), sex), f"{sex}s")
    take(data, GrowthRate("", 0.0295), "growth_rate")
    assert not take(data, MeanAgeAtChildbearing("", 26, of_births=True), "mean_age")
    assert not take(data, ChildSurvival("", np.array([5.0]), np.array([0.83]), "female"), "l5")
    take(data, ModelLevel("", 15.2, "south", "both", "child"), "l5")
    assert data.options["l5"] == pytest.approx(0.8201, abs=0.0001)
    take(data, ChildSurvival("", np.array([3.0, 5]), np.array([0.83, 0.8201]), "both"), "l5")
    assert record("", routine.run(data))["values"] == result(SOUTH)["values"]


def test_a_fit_offers_and_dates_what_it_estimates():
    def given(name, changes=None):
        items = outcome_of(changed(name, {"survey_date": 1960.5, **(changes or {})})).items
        ((offer,),) = (item.offers() for item in items if isinstance(item, Offers))
        (dated,) = (item.estimates() for item in items if isinstance(item, Dated))
        return offer, {own.subject: own for own in dated}

    growth, dated = given(SOUTH)
    assert growth.rate == pytest.approx(0.02859, abs=1e-5)
    assert set(dated) == {"birth_rates", "fertility"} and dated["fertility"].dates == 1953
    assert not any(mask for mask, _reason in dated["fertility"].biased)
    table, dated = given(COLOMBIA)
    assert (table.sex, round(table.Lx.sum(), 1)) == ("both", 39.6)
    assert dated["adults"].sex == "both" and dated["fertility"].biased[0][0]
    table, dated = given(COLOMBIA, one_column(stable().proportion))
    assert table.sex is None and not dated
