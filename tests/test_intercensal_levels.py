"""The level of mortality from two censuses: by cohort survival, and by projection."""

import numpy as np
import pytest
from driving import assert_close, changed, listing, nan, outcome_of, result, words

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.language import Problem
from pandem.methods.model_tables import Model
from pandem.report import Dated, Offers
from pandem.report.record import record
from pandem.routines.offers import GrowthRate, ModelLevel, Population, WholeLifeTable

SURVIVAL, PROJECTION = "intercensal-survival", "intercensal-projection"
BOTH = [SURVIVAL, PROJECTION]
COLOMBIA, SINGLE_YEARS = f"{SURVIVAL}/colombia-1951-1964", f"{SURVIVAL}/colombia-single-years"
PANAMA = changed(SURVIVAL)["tables"]["population"]
BACKWARD = {"direction": "backward"}


def stable(level=14, rate=0.02, years=10, model=("west", "female"), coverage=1):
    """Changes that make an example two censuses of one stable population."""
    lx, Lx = Model(*model).functions()[:, level - 1]
    ages = np.arange(0, 85, 5)
    middles = np.append(ages[:-1] + 2.5, 80 + Lx[-1] / lx[-1])
    first = 1e5 * np.append(Lx[:2].sum(), Lx[2:]) * np.exp(-rate * middles)
    return {
        "interval": years,
        "whole_interval": years,
        "family": model[0],
        "sex": model[1],
        "age": ages.tolist(),
        "population_1": first.tolist(),
        "population_2": (coverage * first * np.exp(rate * years)).tolist(),
    }


CLEAN = stable() | {"child_level": 14}


def scaled(column, rows, factor):
    return {(column, row): factor * CLEAN[column][row] for row in rows}


def clean_but(changes):
    return {
        key: list(own) if isinstance(own, list) else own for key, own in CLEAN.items()
    } | changes


def ratios(values):
    ages = list(range(0, 5 * len(values), 5))
    return {"age": ages, "population_1": None, "population_2": None, "survival_ratio": values}


def codes(kind, name, changes=None):
    return {notice.code for notice in getattr(outcome_of(changed(name, changes)), kind)()}


def cohorts(name, changes=None):
    return result(name, changes)["tables"]["cohorts"]


def blocks(name, kind, changes=None):
    items = (item for item in outcome_of(changed(name, changes)).items if isinstance(item, kind))
    return [own for item in items for own in item[0]()]


@pytest.mark.parametrize("name", BOTH)
@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({("population_2", 3): 0}, "no-people"),
        ({"whole_interval": 11}, "out-of-range"),
        ({"level": 26}, "out-of-range"),
        ({"child_level": 0.5}, "out-of-range"),
        ({"average_ages": [5, 70]}, "no-such-group"),
        ({"average_ages": []}, "no-such-group"),
        ({"average_ages": [5, 5]}, "repeated-group"),
        ({"average_ages": [65]}, "no-level"),
        ({"population_2": [2 * own for own in PANAMA["population_2"]]}, "no-level"),
    ],
)
def test_refusals(name, changes, code):
    assert outcome_of(changed(name, changes)).refusals()[0].code == code


def test_refusals_of_one_routine_or_one_shape():
    assert codes("refusals", SURVIVAL, {"trim": 7}) == {"no-level"}
    nobody = {("single_years.single_years_2", 98): 0}
    assert "85 y más" in str(outcome_of(changed(SINGLE_YEARS, nobody)).refusals()[0])
    assert "extra-column" in codes("refusals", SINGLE_YEARS, {"population_2": [9] * 18})
    with pytest.raises(Problem):
        outcome_of(changed(PROJECTION, ratios([0.9] * 14)))


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (SURVIVAL, scaled("population_2", [4], 1.1), "ratio-above-one"),
        (SURVIVAL, scaled("population_2", [4, 5, 6], 1.1), "level-left-out"),
        (SURVIVAL, {"average_ages": [5, 10, 15], "trim": 1}, "unused-option"),
        (SURVIVAL, {"average_ages": [5, 10]}, "few-levels"),
        (
            PROJECTION,
            {"average_ages": [5, 10, 15, 70], ("population_2", 16): 3e4},
            "level-left-out",
        ),
        (PROJECTION, {"level": 24.5}, "extended-level"),
        (PROJECTION, stable(years=4), "short-interval"),
        (PROJECTION, stable(years=13), "groups-split"),
        (PROJECTION, stable(years=20), "long-interval"),
    ],
)
def test_a_warning_comes_only_with_its_cause(name, changes, code):
    assert not codes("warnings", name, CLEAN)
    assert code in codes("warnings", name, clean_but(changes))


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (SURVIVAL, scaled("population_1", [0], 0.95), "young-children-missed"),
        (SURVIVAL, scaled("population_2", [13, 14, 15, 16], 1.15), "old-ages-exaggerated"),
        (SURVIVAL, scaled("population_2", [4, 6, 8, 10], 0.95), "levels-scattered"),
        (SURVIVAL, {"child_level": 18}, "levels-far-apart"),
        (PROJECTION, scaled("population_2", [13, 14, 15, 16], 1.2), "levels-rise-with-age"),
        (PROJECTION, stable(coverage=1.04), "levels-fall-with-age"),
        (PROJECTION, scaled("population_2", [16], 2), "directions-differ"),
    ],
)
def test_a_sentence_of_the_diagnosis_comes_only_with_its_cause(name, changes, code):
    quiet = {"levels-consistent", "coverage-matters", "high-mortality"}
    assert codes("diagnosis", name, CLEAN) == quiet
    assert code in codes("diagnosis", name, clean_but(changes))


@pytest.mark.parametrize("name", BOTH)
def test_the_sentence_on_coverage_gives_the_level_of_a_smaller_second_census(name):
    level = result(name, stable(coverage=0.99))["values"]["level"]
    assert f"el nivel sería {level:.1f}," in words(listing(name, stable()))


@pytest.mark.parametrize(
    ("name", "way"), [(SURVIVAL, {}), (PROJECTION, {}), (PROJECTION, BACKWARD)]
)
def test_a_stable_population_gives_its_level_back(name, way):
    random = np.random.default_rng(1986)
    for family in "north", "south", "east", "west":
        level, sex = int(random.integers(3, 23)), str(random.choice(["female", "male"]))
        years, rate = int(random.choice([5, 10, 15])), random.uniform(0, 0.03)
        found = result(name, stable(level, rate, years, (family, sex)) | way)["values"]["level"]
        assert found == pytest.approx(level, abs=0.3)


def test_backward_projection_divides_by_the_ratios_of_cuadro_180():
    """Its column 6, level 18, with the last two rows weighted by its column 2."""
    printed = [0.9836, 0.9796, 0.9734, 0.9683, 0.9631, 0.9563, 0.9465, 0.9303, 0.9045, 0.8639]
    printed += [0.8002, 0.7042, (3775 + 3016) / (6618 + 11785)]
    by_hand = np.cumsum(np.divide(PANAMA["population_2"][3:], printed)[::-1])[::-1]
    own = cohorts(PROJECTION, BACKWARD | {"level": 18})
    assert own["projected_above"][1:] == pytest.approx(by_hand, rel=2e-4)
    assert own["observed_above"][-2:] == pytest.approx([10101 + 18403, 18403], abs=1)


@pytest.mark.parametrize("way", [{}, BACKWARD])
def test_a_rows_own_level_projects_what_was_observed(way):
    own = cohorts(PROJECTION, way | {"average_ages": [25]})
    assert own["projected_above"][5] == pytest.approx(own["observed_above"][5])


def test_the_median_is_of_the_rows_from_5_to_45_that_the_table_has():
    usual = {"average": None, "average_ages": None}
    found = result(PROJECTION, usual)
    assert found["values"]["level"] == np.median(found["tables"]["cohorts"]["level"][1:10])
    short = {key: [*own[:10], sum(own[10:])] for key, own in PANAMA.items()}
    found = result(PROJECTION, usual | short | {"age": PANAMA["age"][:11]})
    levels = [level for level in found["tables"]["cohorts"]["level"][1:] if level]
    assert found["values"]["level"] == np.median(levels)


def test_trimming_counts_ratios_beyond_the_tables_and_not_those_without_a_model():
    levels = cohorts(SINGLE_YEARS)["level"]
    assert levels[:3] == [None] * 3 and levels[13:] == [None] * 5
    middle = sorted(levels[3:13])[4:-1]
    trimmed = result(SINGLE_YEARS, {"average_ages": None, "trim": 4})["values"]["mean_level"]
    assert trimmed == pytest.approx(np.mean(middle))


def test_ratios_alone_give_the_levels_of_their_censuses():
    own = cohorts(SURVIVAL)
    found = result(SURVIVAL, ratios([*own["survival_ratio"][:-1], nan]))
    assert found["tables"]["cohorts"]["level"] == own["level"]
    assert (found["values"]["growth_rate"], found["values"]["adjustment"]) == (None, None)


def test_the_youngest_cohort_has_no_level_over_one_year():
    assert cohorts(SURVIVAL, stable(years=1) | ratios([0.99] * 12))["level"][0] is None


@pytest.mark.parametrize("name", BOTH)
def test_single_years_give_what_their_cohorts_give(name):
    single, grouped = changed(SINGLE_YEARS), changed(COLOMBIA)
    single["tables"]["population"] = {
        key: grouped["tables"]["population"][key] for key in ("age", "population_1")
    }
    one, other = (record("", outcome_of(own | {"routine": name})) for own in (single, grouped))
    assert_close(one["tables"], other["tables"])
    assert "groups-split" not in codes("warnings", SINGLE_YEARS)


def test_the_life_table_is_the_childs_to_age_5_and_the_adults_after():
    model, own = Model("west", "female"), result(SURVIVAL)
    table = own["tables"]["life_table"]
    assert table["lx"][:3] == pytest.approx(model.table(18.05).lx[:3])
    assert table["ex"][2:] == pytest.approx(model.table(own["values"]["mean_level"]).ex[2:])
    assert codes("notes", SURVIVAL, {"child_level": None}) == {"child-level-assumed"}


@pytest.mark.parametrize(
    ("name", "key"), [(SURVIVAL, "mean_level"), (PROJECTION, "estimated_level")]
)
def test_the_estimate_is_offered_and_dated_though_the_table_takes_another_level(name, key):
    changes = {"level": 12, "survey_date": 1970.36}
    values = result(name, changes)["values"]
    offers = {type(offer): offer for offer in blocks(name, Offers, changes)}
    assert set(offers) == {Population, GrowthRate, ModelLevel, WholeLifeTable}
    assert offers[ModelLevel][1:] == (values[key], "west", "female", "adult")
    assert offers[WholeLifeTable].Lx.sum() == pytest.approx(values["life_expectancy"])
    (point,) = blocks(name, Dated, changes)
    assert point.dates == pytest.approx(1965.655) and point.measures["level"] == [values[key]]


def taken(name, at, offer):
    form = BY_ID[name].load().form
    data = from_document(changed(name), form)
    for feed in form.feeds:
        if feed.at[0].key == at and (fields := feed.take(data, offer)):
            copy_in(data, fields, "A")
            return data
    return None


@pytest.mark.parametrize("name", BOTH)
def test_a_child_level_and_single_years_are_taken_if_they_suit(name):
    child = ModelLevel("", 17.5, "west", "both", "child")
    assert taken(name, "child_level", child).options["child_level"] == 17.5
    for unsuitable in {"sex": "male"}, {"family": "south"}, {"ages": "adult"}:
        assert taken(name, "child_level", child._replace(**unsuitable)) is None
    census = Population("", np.arange(91.0), np.arange(191.0, 100, -1), "female")
    table = taken(name, "single_years_2", census).tables["single_years"]
    assert table["single_years_2"].tolist() == census.persons.tolist()
    assert taken(name, "single_years_2", census._replace(sex="male")) is None
    assert taken(name, "single_years_2", census._replace(ages=5 * census.ages)) is None
