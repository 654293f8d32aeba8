"""Child mortality by duration of marriage, between two censuses, and with real cohorts."""

import numpy as np
import pytest
from driving import changed, listing, nan, outcome_of, result, words

from pandem.language import Problem
from pandem.methods.child_mortality import cohort_groups, true_cohorts, trussell
from pandem.methods.coale_demeny import FAMILIES
from pandem.report import Charts, Dated, Offers
from pandem.routines.mortality.child_mortality_cohort import SLIGHT_CORRECTION
from pandem.routines.offers import ChildSurvival, ModelLevel

DURATION = "child-mortality-duration"
BETWEEN = "child-mortality-intersurvey"
COHORT = "child-mortality-cohort"
BRAZIL_BETWEEN, BRAZIL_COHORT = f"{BETWEEN}/brazil-1960-1970", f"{COHORT}/brazil-1960-1970"


def codes(name, changes=None, kind="warnings"):
    return {finding["code"] for finding in result(name, changes)[kind]}


def estimates(name, changes=None):
    return result(name, changes)["tables"]["estimates"]


def children(name):
    return changed(name)["tables"]["children"]


def blocks(name, kind, changes=None):
    (block,) = [item for item in outcome_of(changed(name, changes)).items if isinstance(item, kind)]
    return list(block[0]())


def divided(name, by):
    return {key: [n / by for n in own] for key, own in children(name).items() if own[0] > 15}


@pytest.mark.parametrize(
    ("name", "changes", "code", "column"),
    [
        (DURATION, {("women", 1): 0}, "no-women", "women"),
        (DURATION, {("children_ever_born", 0): 0}, "no-children", "children_ever_born"),
        (DURATION, {("children_dead", 0): 1699}, "dead-exceed-born", "children_dead"),
        (DURATION, {("children_dead", 2): nan}, "empty-cell", "children_dead"),
        (DURATION, {("children_dead", 2): -1}, "negative", "children_dead"),
        (DURATION, {"children_dead": None}, "missing-column", "children_dead"),
        (DURATION, {"children_surviving": [9] * 5}, "dead-and-surviving", "children_surviving"),
        (DURATION, {"sex_ratio_at_birth": 105}, "out-of-range", "sex_ratio_at_birth"),
        (BETWEEN, {"interval": None}, "missing-option", "interval"),
        (BETWEEN, {("women_1", 6): 0}, "no-women", "women_1"),
        (BETWEEN, {"children_dead_1": None}, "missing-column", "children_dead_1"),
        (BETWEEN, {("women_1", 0): 20000}, "no-hypothetical-parity", "children_ever_born_2"),
        (
            BRAZIL_COHORT,
            {("children_surviving_2", 0): 631},
            "surviving-exceed-born",
            "children_surviving_2",
        ),
        (COHORT, {("children_ever_born_1", 1): 0}, "no-children", "children_ever_born_1"),
    ],
)
def test_refusals(name, changes, code, column):
    first = next(iter(outcome_of(changed(name, changes)).refusals()))
    assert (first.code, first.column) == (code, column)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        (DURATION, {"duration": [5, 10, 15, 20, 25]}),
        (DURATION, {"duration": [0, 5, 10, 15, 25]}),
        (DURATION, {key: own[:2] for key, own in children(DURATION).items()}),
        (DURATION, {**dict.fromkeys(children(DURATION), [9] * 8), "duration": [*range(0, 40, 5)]}),
        (BETWEEN, {"duration": [*range(0, 35, 5)]}),
        (COHORT, {"age": None}),
        (COHORT, {"interval": 7}),
    ],
)
def test_other_rows_and_intervals_cannot_be_read(name, changes):
    with pytest.raises(Problem):
        result(name, changes)


@pytest.mark.parametrize("name", [DURATION, BETWEEN, COHORT, BRAZIL_BETWEEN, BRAZIL_COHORT])
def test_the_books_data_give_no_warning(name):
    assert codes(name) == set()


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (DURATION, {("women", 4): 1400}, "parity-falls"),
        (DURATION, {("women", 4): 400}, "implausible-parity"),
        (DURATION, {("women", 0): 4500}, "implausible-parity-ratio"),
        (DURATION, {("women", 0): 400}, "implausible-multiplier"),
        (DURATION, {"children_dead": [1639, 4273, 5108, 5635, 5579]}, "most-children-dead"),
        (DURATION, {("children_dead", 0): 0}, "off-scale"),
        (DURATION, {"survey_date": 76}, "implausible-date"),
        (DURATION, {"sex": "male", "sex_ratio_at_birth": 1.02}, "unused-option"),
        (DURATION, divided(DURATION, 20), "small-area"),
        (BETWEEN, divided(BETWEEN, 100), "small-area"),
        (BETWEEN, {("children_ever_born_2", 6): 25000}, "cohort-parity-falls"),
        (BETWEEN, {("children_dead_2", 6): 4000}, "cohort-deaths-fall"),
        (BETWEEN, {("children_dead_1", 5): 4e6}, "not-a-probability"),
        (f"{BETWEEN}/by-duration", {("women_2", 0): 6000}, "implausible-parity-ratio"),
        (COHORT, {("children_ever_born_2", 4): 24000}, "cohort-parity-falls"),
        (COHORT, {("children_ever_born_1", 3): 400000}, "implausible-multiplier"),
        (COHORT, divided(COHORT, 100), "small-area"),
    ],
)
def test_warnings(name, changes, code):
    assert code in codes(name, changes)


def test_a_cohort_that_loses_children_is_named_by_its_group():
    assert "censo 2, 35-39: Estas mujeres" in words(
        listing(COHORT, {("children_ever_born_2", 4): 24000})
    )


def test_what_is_not_a_probability_has_no_figures_and_one_reason():
    changes = {("children_dead", 0): 1600}
    table = estimates(DURATION, changes)
    assert [table[key][0] for key in ("qx", "lx", "level", "q5")] == [None] * 4
    assert codes(DURATION, changes) == {"not-a-probability"}


@pytest.mark.parametrize(
    ("name", "changes", "code", "quiet"),
    [
        (DURATION, {}, "mortality-falling", f"{COHORT}/brazil-1960-1970"),
        (DURATION, {("children_dead", 4): 300}, "proportion-dead-falls", DURATION),
        (BETWEEN, {("children_dead_2", 6): 4000}, "proportion-dead-falls", BETWEEN),
        (BETWEEN, {("children_dead_2", 3): 2900}, "levels-disagree", BETWEEN),
        (BETWEEN, {}, "young-mothers-above-rest", f"{BETWEEN}/by-duration"),
        (BETWEEN, {}, "oldest-groups-light", f"{BETWEEN}/by-duration"),
        (BETWEEN, {}, "fertility-fell", BRAZIL_BETWEEN),
        (BRAZIL_BETWEEN, {}, "levels-agree", f"{BETWEEN}/by-duration"),
        (COHORT, {}, "cohorts-change-estimate", BRAZIL_COHORT),
        (BRAZIL_COHORT, {}, "cohorts-change-little", COHORT),
    ],
)
def test_diagnosis(name, changes, code, quiet):
    assert code in codes(name, changes, "diagnosis")
    assert code not in codes(quiet, kind="diagnosis")


def test_without_a_date_the_trend_is_told_in_years_before():
    text = words(listing(DURATION, {"survey_date": None}))
    assert "69.3 por mil, 11.0 años antes del estudio, a 35.6, 1.4 años antes." in text


def test_daughters_as_in_cuadros_61_to_64():
    daughters = {
        "sex": "female",
        "children_ever_born": [862, 2204, 2647, 3003, 3052],
        "children_dead": [24, 110, 149, 220, 292],
    }
    table = estimates(DURATION, daughters)
    assert table["qx"] == pytest.approx([0.0312, 0.0495, 0.0572, 0.0762, 0.0974], abs=1e-4)
    assert table["level"] == pytest.approx([21.3, 20.0, 19.7, 18.9, 18.1], abs=0.06)
    assert table["years_before"] == pytest.approx([1.42, 3.70, 6.07, 8.35, 11.06], abs=0.01)


def test_each_census_alone_as_in_cuadro_69():
    assert "q(x) de 0.1051 en vez de 0.1013" in words(listing(COHORT))
    (chart,) = blocks(BETWEEN, Charts)
    assert chart.traces[2].y[3] == pytest.approx(105.1, abs=0.05)


@pytest.mark.parametrize(("name", "printed"), [(BETWEEN, 18.5), (BRAZIL_BETWEEN, 14.5)])
def test_the_mean_level_is_the_books_conclusion(name, printed):
    assert result(name)["values"]["mean_level"] == pytest.approx(printed, abs=0.1)


def test_survivors_give_what_the_dead_give():
    table = children(BETWEEN)
    alive = np.subtract(table["children_ever_born_1"], table["children_dead_1"]).tolist()
    changes = {"children_dead_1": None, "children_surviving_1": alive}
    assert estimates(BETWEEN, changes) == estimates(BETWEEN)


def test_more_boys_at_birth_raise_the_level_and_leave_the_probabilities():
    usual, other = estimates(DURATION), estimates(DURATION, {"sex_ratio_at_birth": 1.2})
    assert other["qx"] == usual["qx"] and np.all(np.greater(other["level"], usual["level"]))


@pytest.mark.parametrize("interval", [5, 10])
def test_two_equal_censuses_give_the_estimates_of_one(interval):
    one = children(DURATION)
    two = {f"{key}_{n}": own for key, own in one.items() if key != "duration" for n in (1, 2)}
    changes = {"children.": {**two, "duration": one["duration"]}, "interval": interval}
    between = estimates(BETWEEN, {**changes, "family": "west"})
    assert between["qx"] == pytest.approx(estimates(DURATION)["qx"])


@pytest.mark.parametrize("grouping", ["age", "duration"])
@pytest.mark.parametrize("interval", [5, 10])
def test_with_constant_fertility_real_cohorts_agree_with_one_census(grouping, interval):
    """So that the diagnosis does not take their difference for a change of fertility."""
    by_age = grouping == "age"
    parity = np.array([0.17, 1.15, 2.55, 3.85, 4.9] if by_age else [1.1, 2.7, 4.15, 5.3])
    groups = cohort_groups(grouping, interval)
    rows = (groups.astype(int) - 15 * by_age) // 5
    dead, ratios = np.full(len(rows), 0.1), parity[:2] / parity[1:3]
    for family in FAMILIES:
        own = parity[rows - interval // 5] / parity[rows]
        cohort = true_cohorts(groups, dead, own, interval, family, "both", grouping=grouping)
        alone = trussell(groups, dead, *ratios, family, "both", grouping=grouping)
        assert cohort.qx == pytest.approx(alone.qx, rel=SLIGHT_CORRECTION / 100)
        assert cohort.years_before == pytest.approx(alone.years_before, rel=0.1)


def test_three_groups_ten_years_apart_give_one_row():
    changes = {key: own[:3] for key, own in children(BRAZIL_COHORT).items()}
    assert estimates(BRAZIL_COHORT, changes)["qx"] == estimates(BRAZIL_COHORT)["qx"][:1]


def test_all_the_families_give_a_listing_each():
    table = estimates(COHORT, {"family": "all"})
    assert table["qx"][:4] == estimates(COHORT)["qx"] and len(table["qx"]) == 16


@pytest.mark.parametrize("name", [DURATION, BETWEEN, COHORT])
def test_offers_are_the_listings_figures(name):
    offers, table = blocks(name, Offers), estimates(name)
    rows = [table["x"].index(x) for x in (2, 3, 5)]
    survival = next(offer for offer in offers if isinstance(offer, ChildSurvival))
    level = next(offer for offer in offers if isinstance(offer, ModelLevel))
    assert survival.lx == pytest.approx(np.take(table["lx"], rows))
    assert level.level == pytest.approx(np.take(table["level"], rows).mean())


def test_estimates_between_censuses_are_dated_at_the_middle():
    (own,) = blocks(BRAZIL_BETWEEN, Dated, {"survey_date": 1970.67})
    assert own.dates == pytest.approx(1965.67)
    assert np.any([mask for mask, _reason in own.biased], axis=0).tolist() == [1, 1, 0, 0, 0]
    assert own.measures["q5"] == pytest.approx(estimates(BRAZIL_BETWEEN)["q5"], abs=1e-4)
