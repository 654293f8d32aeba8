"""The three corrections of a population by age."""

import numpy as np
import pytest
from driving import changed, outcome_of, result, words

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.methods.coale_demeny import ABRIDGED_AGES, abridged, at_level
from pandem.report import Offers, Results
from pandem.report.listing import listing_text
from pandem.report.record import record
from pandem.routines.offers import GrowthRate, ModelLevel, Population, WholeLifeTable

YEARS = "age-smoothing/sri-lanka-1975"
MODEL, OWN = "age-standard/sri-lanka-model", "age-standard/sri-lanka-proportions"
RATIOS, LEVEL = "demeny-shorter/turkey-1955-1960", "demeny-shorter/turkey-model"
JAGGED = [10266, 618, 411, 755, 1098, 1100]
SMOOTH = 5000 * np.exp(-0.03 * np.arange(100))


def column(case, key):
    return np.array(changed(case)["tables"]["population"][key])


def codes(computed, kind="warnings"):
    return {notice["code"] for notice in computed[kind]}


def offers(case, changes=None):
    blocks = (item for item in outcome_of(changed(case, changes)).items if isinstance(item, Offers))
    return [offer for block in blocks for offer in block.offers()]


def taking(case, key, offer, changes=None):
    """The case's result once it has taken the offer at that field; None if it does not suit."""
    case = changed(case, changes)
    routine = BY_ID[case["routine"]].load()
    data = from_document(case, routine.form)
    (feed,) = (f for f in data.form.feeds if f.at[0].key == key and isinstance(offer, f.kind))
    if (taken := feed.take(data, offer)) is None:
        return None
    copy_in(data, taken, "A")
    return record("", routine.run(data))


def stable_censuses(interval, error=1, coverage=1):
    """The changes for a population that grows by 2% a year under the ratios of the case."""
    survival = column(RATIOS, "survival_ratio") * np.exp(-0.1)
    true = 1e5 * np.append(1, survival[:-1].cumprod())
    true[-1] /= 1 - survival[-1]
    second = true * np.exp(0.02 * interval) * error * coverage
    censuses = {"population_1": (true * error).tolist(), "population_2": second.tolist()}
    return true, {**censuses, "interval": interval}


@pytest.mark.parametrize("case", [YEARS, MODEL, OWN, RATIOS, LEVEL])
def test_jagged_data_keep_their_total_and_are_never_negative_unwarned(case):
    random, loaded = np.random.default_rng(10266), changed(case)
    routine = BY_ID[loaded["routine"]].load()
    data = from_document(loaded, routine.form)
    table, data.areas = data.tables["population"], (200,)
    shape = (200, len(table["age"]))
    for key in table.keys() - {"age"}:
        table[key] = np.tile(table[key], (200, 1))
        if key.startswith("population"):
            table[key] = np.round(1e3 * random.lognormal(0, random.uniform(0, 2, (200, 1)), shape))
            table[key][0] = np.resize(JAGGED, shape[1])
            table[key][1] = np.append(JAGGED, np.zeros(shape[1] - len(JAGGED)))
    outcome = routine.run(data)
    listed, warned = ~outcome.refused(), np.zeros(200, dtype=bool)
    for finding in outcome.findings:
        if finding.code.startswith("negative-"):
            warned |= finding.by_area(data.areas)
    sources = {"smoothed": "population", "adjusted_1": "population_1", "adjusted_2": "population_2"}
    tables = (block for block in outcome.items if isinstance(block, Results))
    corrected = [own for block in tables for own in block.columns if own.key in sources]
    assert corrected and listed.sum() > 100
    for own in corrected:
        assert own.values.sum(-1)[listed] == pytest.approx(table[sources[own.key]].sum(-1)[listed])
        assert not ((own.values < 0).any(-1) & listed & ~warned).any()
    assert warned.any() == (case == YEARS)
    for area in np.flatnonzero(listed)[:2].tolist():
        assert "Se conserva el total" in words(listing_text(outcome, (area,)))


@pytest.mark.parametrize("last_age", [48, 52, 53, 88, 99])
def test_a_parabola_of_single_years_is_left_as_it_is(last_age):
    parabola = 9000 - 100 * np.arange(100) + 0.2 * np.arange(100) ** 2
    tables = result(YEARS, {"population": parabola.tolist(), "last_age": last_age})["tables"]
    assert tables["estimates"]["age"][-1] == {48: 35, 52: 35, 53: 40, 88: 75, 99: 85}[last_age]
    for table in tables.values():
        assert table["smoothed"] == pytest.approx(table["reported"])


def test_single_years_add_up_to_the_groups_of_cuadro_204_and_lose_their_heaping():
    years = np.array(result(YEARS)["tables"]["single_years"]["smoothed"])
    printed = [2928, 3016, 2974, 2706, 2325, 1865, 1485, 1244, 1100, 989, 872, 732, 579, 440, 323]
    assert years[:-1].reshape(-1, 5).sum(-1) == pytest.approx(printed, abs=1)
    assert (np.diff(years[10:-1]) < 0).all()


def test_a_population_that_is_its_own_standard_is_left_as_it_is():
    computed = result(OWN, {"standard": (7 * column(OWN, "population")).tolist()})
    assert [computed["values"][key] for key in ("alpha", "beta")] == pytest.approx([0, 1])
    assert computed["tables"]["estimates"]["smoothed"] == pytest.approx(column(OWN, "population"))


def test_points_outside_the_fit_do_not_move_it():
    span, people = {"first_age": 10, "last_age": 70}, column(MODEL, "population")
    people[[0, 1, -2, -1]] += [300, -300, 100, -100]
    shifted, plain = result(MODEL, {**span, "population": people.tolist()}), result(MODEL, span)
    assert shifted["values"]["beta"] == pytest.approx(plain["values"]["beta"])
    assert plain["values"]["beta"] != pytest.approx(result(MODEL)["values"]["beta"])


def test_a_stable_standard_pools_the_groups_over_80():
    ages, people = [*column(MODEL, "age").tolist(), 85, 90], column(MODEL, "population").tolist()
    longer = result(MODEL, {"age": ages, "population": [*people[:-1], 100, 71, 0]})
    assert longer["tables"] == result(MODEL)["tables"]


@pytest.mark.parametrize("interval", [5, 10])
def test_errors_that_two_censuses_share_are_removed(interval):
    true, changes = stable_censuses(interval, np.random.default_rng(1968).uniform(0.8, 1.2, 16))
    estimates = result(RATIOS, changes)["tables"]["estimates"]
    for adjusted in map(np.array, (estimates["adjusted_1"], estimates["adjusted_2"])):
        assert adjusted / adjusted.sum() == pytest.approx(true / true.sum())


@pytest.mark.parametrize(
    ("case", "changes", "code", "key"),
    [
        (YEARS, {"last_age": 47}, "out-of-range", "last_age"),
        (YEARS, {"last_age": 100}, "out-of-range", "last_age"),
        (YEARS, {"population": [0] * 100}, "no-people", "population"),
        (MODEL, {"growth_rate": None}, "missing-option", "growth_rate"),
        (MODEL, {"growth_rate": 3}, "out-of-range", "growth_rate"),
        (MODEL, {("population", 17): 0}, "empty-open-group", "population"),
        (OWN, {("standard", 17): 0}, "empty-open-group", "standard"),
        (OWN, {("standard", 0): 0}, "empty-first-group", "standard"),
        (OWN, {("standard", 5): 0}, "group-not-positive", "population"),
        (MODEL, {"first_age": 70}, "too-few-points", "first_age"),
        (LEVEL, {"level": None}, "missing-option", "level"),
        (RATIOS, {("population_2", 4): 0}, "no-people", "population_2"),
        (RATIOS, {("survival_ratio", 4): 0}, "no-survivors", "survival_ratio"),
        (RATIOS, {("survival_ratio", 4): 1.01}, "above-one", "survival_ratio"),
        (RATIOS, {("population_2", 15): 70}, "open-group-too-small", "population_2"),
        (
            LEVEL,
            {"age": list(range(0, 85, 5)), "population_1": [9] * 17, "population_2": [9] * 17},
            "open-age-too-high",
            "age",
        ),
    ],
)
def test_refusals(case, changes, code, key):
    error = result(case, changes)["error"]
    assert (error["code"], error["column"]) == (code, key)


@pytest.mark.parametrize(
    ("case", "changes", "expected"),
    [
        *((case, {}, set()) for case in (YEARS, MODEL, OWN, RATIOS)),
        (YEARS, {("population", 30): 3830}, {"large-change"}),
        (
            YEARS,
            {"population": JAGGED + [0] * 94},
            {"large-change", "negative-group", "negative-year"},
        ),
        (MODEL, {("population", 5): 9000}, {"far-from-standard", "group-remade"}),
        (MODEL, {"level": 24.5}, {"extended-level"}),
        (OWN, {"level": 18}, {"unused-option"}),
        (RATIOS, stable_censuses(5, coverage=1.03)[1], {"scale-far-from-one"}),
        (
            RATIOS,
            stable_censuses(5, np.where(np.arange(16) == 12, 3, 1))[1],
            {"implausible-correction"},
        ),
    ],
)
def test_warnings(case, changes, expected):
    assert codes(result(case, changes)) == expected


@pytest.mark.parametrize(
    ("case", "changes", "expected"),
    [
        (YEARS, {}, {"heaping", "few-young-children"}),
        (YEARS, {"population": SMOOTH.tolist()}, {"little-heaping"}),
        (MODEL, {}, {"few-young-children", "older-than-standard"}),
        (MODEL, {"growth_rate": 0.01}, {"few-young-children", "younger-than-standard"}),
        (OWN, {"population": column(OWN, "standard").tolist()}, {"close-to-standard"}),
        (RATIOS, {}, {"children-raised", "heaping-on-tens"}),
        (RATIOS, stable_censuses(5)[1], {"censuses-agree"}),
        (RATIOS, stable_censuses(5, coverage=0.97)[1], {"correction-drifts"}),
    ],
)
def test_diagnosis(case, changes, expected):
    assert codes(result(case, changes), "diagnosis") == expected


@pytest.mark.parametrize(
    ("case", "key", "corrected"),
    [(YEARS, "population", 0), (MODEL, "population", 0), (LEVEL, "population_2", 1)],
)
def test_a_typed_population_is_taken_and_the_corrected_one_offered(case, key, corrected):
    (women,) = (o for o in offers("age-sex/manual-single-years") if o.sex == "female")
    estimates = taking(case, key, women)["tables"]["estimates"]
    listed = "adjusted_2" if corrected else "smoothed"
    assert sum(estimates[listed]) == pytest.approx(women.persons.sum())
    offer, estimates = offers(case)[corrected], result(case)["tables"]["estimates"]
    assert (offer.ages.tolist(), offer.persons.tolist()) == (estimates["age"], estimates[listed])


def test_the_sex_goes_with_a_population_and_negative_counts_are_not_offered():
    men = offers(YEARS, {"sex": "male"})[0]
    assert taking(MODEL, "population", men, {"sex": "female"})["options"]["sex"] == "male"
    assert taking(LEVEL, "population_1", men) is None
    assert offers(RATIOS)[0].sex is None
    assert offers(YEARS, {"population": JAGGED + [0] * 94}) == []


def test_a_stable_population_is_taken_as_the_standard_whatever_the_open_age():
    shares = result(MODEL)["tables"]["estimates"]["standard_percent"]
    stable = Population("", ABRIDGED_AGES, 1e4 * np.array(shares), "male")
    longer = {
        "age": [*ABRIDGED_AGES.tolist(), 85],
        "population": [*column(MODEL, "population")[:-1].tolist(), 100, 71],
    }
    for changes in {}, longer:
        smoothed = taking(MODEL, "standard", stable, changes)["tables"]["estimates"]["smoothed"]
        assert smoothed == pytest.approx(result(MODEL)["tables"]["estimates"]["smoothed"])


def test_mortality_and_growth_are_taken():
    table = WholeLifeTable(
        "", ABRIDGED_AGES, *(at_level(own, 16.3) for own in abridged("south", "female")), "female"
    )
    taken = taking(RATIOS, "survival_ratio", table)["tables"]["estimates"]["survival_ratio"]
    assert taken == pytest.approx(result(LEVEL)["tables"]["estimates"]["survival_ratio"], abs=1e-6)
    assert taking(LEVEL, "survival_ratio", table._replace(sex="male")) is None
    options = taking(LEVEL, "level", ModelLevel("", 12, "north", "both"))["options"]
    assert (options["level"], options["family"], options["sex"]) == (12, "north", "female")
    assert taking(LEVEL, "level", ModelLevel("", 12, "north", "male")) is None
    assert taking(MODEL, "growth_rate", GrowthRate("", 0.02))["options"]["growth_rate"] == 0.02
