"""The minor areas, and the two-way table that breaks their totals down."""

import numpy as np
import pytest
from driving import changed, listing, nan, outcome_of, result, words
from taking import codes, example, taken

from pandem.methods import minor_areas
from pandem.methods.two_way import fit
from pandem.report.plot import plots_of
from pandem.routines.projections.projection_minor_areas import fields as minor
from pandem.routines.projections.two_way_table import fields as two_way

LINEAR, LOGISTIC, MURPHY, PICKARD_1, PICKARD_2, UNADJUSTED = (
    f"projection-minor-areas/{name}"
    for name in ("linear", "logistic", "murphy", "pickard-1", "pickard-2", "exponential-unadjusted")
)
BY_SEX, BY_AGE, BY_BOTH = (
    f"two-way-table/{name}" for name in ("by-sex", "proportional-rows", "sex-and-age")
)
PARENT = [111245, 120337, 129411, 138248]


def refusal(case, changes):
    error = result(case, changes)["error"]
    return error["code"], error["column"], error["row"]


@pytest.mark.parametrize(
    ("case", "changes", "expected"),
    [
        (LINEAR, {("census_1", 1): 0}, ("empty-area", "census_1", 1)),
        (PICKARD_2, {("census_3", 2): nan}, ("empty-cell", "census_3", 2)),
        (PICKARD_2, {"method": "linear"}, ("number-of-censuses", "census_dates", None)),
        (LINEAR, {"parent_censuses": [1e5]}, ("number-of-censuses", "parent_censuses", None)),
        (LINEAR, {"census_dates": [1980, 1970]}, ("out-of-range", "census_dates", None)),
        (LINEAR, {("parent.year", 0): 85}, ("not-a-year", "year", 0)),
        (LINEAR, {"parent.both": None}, ("missing-column", "both", None)),
        (LINEAR, {("parent.both", 2): 0}, ("empty-parent", "both", 2)),
        (
            UNADJUSTED,
            {"parent_censuses": [72799, 103633]},
            ("areas-exceed-parent", "parent_censuses", None),
        ),
        (
            LINEAR,
            {"parent_censuses": [72800, 103634]},
            ("areas-short-of-parent", "parent_censuses", None),
        ),
        (LINEAR, {("census_2", 1): 400}, ("negative-projection", None, 1)),
        (UNADJUSTED, {"census_dates": [1970, 1970.001]}, ("no-result", None, 0)),
        (LOGISTIC, {("lower", 1): 0.007}, ("asymptote-inside", "lower", 1)),
        (LOGISTIC, {("upper", 0): 0.965}, ("asymptote-inside", "upper", 0)),
        (LOGISTIC, {("upper", 0): 98}, ("above-one", "upper", 0)),
        (MURPHY, {"census_dates": [1920, 1980]}, ("long-interval", "census_dates", None)),
        (PICKARD_1, {"census_2": [70000, 1016, 1784]}, ("unchanged-parent", "method", None)),
        (
            PICKARD_2,
            {"parent.year": [1985], "parent.both": [111245]},
            ("not-four-years", None, None),
        ),
        (BY_SEX, {"breakdown": "sex-age"}, ("missing-column", "age", None)),
        (BY_SEX, {("female", 1): nan}, ("empty-cell", "female", 1)),
        (BY_SEX, {("totals.both", 3): nan}, ("empty-cell", "both", 3)),
        (BY_SEX, {("totals.area", 0): "Selva"}, ("unknown-area", None, 0)),
        (BY_SEX, {("totals.year", 0): 1995}, ("missing-row", None, None)),
        (
            BY_AGE,
            {"totals.area": ["A"], "totals.year": [1990], "totals.both": [9]},
            ("missing-row", None, None),
        ),
        (BY_AGE, {"parent_population.age": [0, 15, 60]}, ("other-groups", "age", None)),
        (BY_AGE, {"both": [1, 3, 1, 0, 0, 0]}, ("empty-area", "both", 3)),
        (BY_AGE, {"both": [1, 0, 1, 1, 0, 1]}, ("empty-group", "both", 1)),
        (BY_AGE, {"both": [0, 1, 0, 1, 0, 1]}, ("margins-not-met", None, None)),
    ],
)
def test_refusals_name_their_cell(case, changes, expected):
    assert refusal(case, changes) == expected


@pytest.mark.parametrize(
    ("case", "changes", "code"),
    [
        (LINEAR, {("census_1", 1): 60}, "small-area"),
        (LINEAR, {("census_2", 2): 6000}, "implausible-growth"),
        (UNADJUSTED, {("parent.year", 3): 2010}, "far-from-censuses"),
        (LINEAR, {("parent.both", 3): 100000}, "large-adjustment"),
        (UNADJUSTED, {"parent.both": PARENT}, "sum-exceeds-parent"),
        (LOGISTIC, {"parent.both": [2 * own for own in PARENT]}, "another-parent"),
        (MURPHY, {"values": "relative"}, "unused-option"),
        (PICKARD_1, {("census_2", 1): 900}, "against-the-parent"),
        (PICKARD_1, {("census_1", 0): 99000, ("census_1", 1): 600}, "amplified-changes"),
        (PICKARD_2, {"census_dates": [1958, 1970.3, 1980.3]}, "unequal-intervals"),
        (PICKARD_2, {("parent.year", 3): 2002}, "year-off-step"),
        (BY_AGE, {"totals.both": [520, 1500]}, "totals-off-parent"),
        (BY_AGE, {"both": [10, 30, 10, 30, 90, 30]}, "small-area"),
        (BY_AGE, {"totals.both": [20, 1980]}, "base-unlike-totals"),
        (BY_BOTH, {"totals.male": [1] * 6, "totals.female": [1] * 6}, "sexes-do-not-add-up"),
        (BY_BOTH, {"totals.male": [462000] + [nan] * 5}, "sexes-incomplete"),
    ],
)
def test_warnings(case, changes, code):
    assert code in codes(result(case, changes), "warnings")


@pytest.mark.parametrize("case", ["projection-minor-areas", PICKARD_2, "two-way-table", BY_BOTH])
def test_sound_data_bring_no_warning(case):
    assert result(case)["warnings"] == []


@pytest.mark.parametrize(
    ("code", "fires", "quiet"),
    [
        ("range-of-growth", (LINEAR, {}), (UNADJUSTED, {"parent.year": [1975]})),
        ("trend-reversed", (LINEAR, {("census_2", 2): 1800}), (PICKARD_2, {})),
        ("adjusted-down", (MURPHY, {}), (PICKARD_2, {})),
        ("adjusted-up", (LINEAR, {("parent.both", 3): 180000}), (MURPHY, {})),
        ("structure-imposed", (BY_AGE, {}), (BY_AGE, {"parent_population.both": [400, 1200, 400]})),
        ("uneven-sexes", (BY_SEX, {("male", 1): 320000}), (BY_SEX, {})),
        ("zeros-stay", (BY_AGE, {("both", 2): 0}), (BY_AGE, {})),
    ],
)
def test_diagnosis(code, fires, quiet):
    assert code in codes(result(*fires), "diagnosis")
    assert code not in codes(result(*quiet), "diagnosis")


def test_pickard_2_cut_to_whole_persons_is_the_manuals():
    printed = [107962, 117185, 126270, 135257, 497, 387, 297, 228, 2784, 2764, 2843, 2762]
    assert np.floor(result(PICKARD_2)["tables"]["population"]["both"]).tolist() == printed


def test_every_curve_passes_through_both_censuses():
    first, second = np.random.default_rng(1989).uniform(0.2, 0.6, (2, 50, 1))
    second[0], ends = first[0], np.array([0.0, 1.0])
    for curve in (
        minor_areas.linear(first, second, ends),
        minor_areas.exponential(first, second, ends),
        minor_areas.logistic(first, second, ends, 0.1, 0.7),
        minor_areas.murphy(first, second, ends, 9.4),
        minor_areas.pickard_1(np.hstack([first, second]), ends + 20, ends + 20),
    ):
        assert curve == pytest.approx(np.hstack([first, second]))


@pytest.mark.parametrize(("case", "changes"), [(PICKARD_1, {}), (LINEAR, {"values": "relative"})])
def test_methods_that_need_no_adjustment(case, changes):
    changes = {("census_2", 1): 1000, **changes}
    assert result(case, changes)["tables"]["summary"]["factor"] == pytest.approx([1] * 4)


def test_unadjusted_areas_may_be_a_part_of_their_parent():
    changes = {"method": "pickard-1", "adjust": False, "parent_censuses": [1e5, 2e5]}
    changes |= {"parent.year": [1990], "parent.both": [3e5]}
    assert result(LINEAR, changes)["tables"]["population"]["both"] == [130697, 397, 3372]


def test_years_come_out_in_order():
    changes = {"parent.year": [2000, 1995, 1990, 1985], "parent.both": PARENT[::-1]}
    assert result(PICKARD_2, changes)["tables"] == result(PICKARD_2)["tables"]


def test_the_fit_meets_both_margins_and_keeps_cross_ratios_and_zeros():
    random = np.random.default_rng(1989)
    base, parent = random.uniform(1, 9, (30, 2, 5)), random.uniform(50, 99, (2, 2, 5))
    base[7, 0, 3], totals = 0, random.uniform(5, 20, (2, 2, 30))
    persons = fit(base, parent, totals, np.array([True, False])).persons
    assert persons.sum(1) == pytest.approx(parent) and not persons[:, 7, 0, 3].any()
    by_sex = totals[0] * (parent[0].sum(-1) / totals[0].sum(-1))[:, None]
    assert pytest.approx(by_sex) == persons[0].sum(-1).T
    together = totals[1].sum(0) * parent[1].sum() / totals[1].sum()
    assert persons[1].sum((1, 2)) == pytest.approx(together)
    gained = (persons[1, :2] / base[:2]).reshape(2, -1)
    assert gained[0] / gained[1] == pytest.approx([gained[0, 0] / gained[1, 0]] * 10)


def test_totals_by_sex_prevail_and_come_back():
    summary = result(BY_BOTH)["tables"]["summary"]
    male = np.add(summary["male"], [900, 900, -900, -900, 0, 0]).tolist()
    changes = {"totals.male": male, "totals.female": summary["female"]}
    assert result(BY_BOTH, changes)["tables"]["summary"]["male"] == pytest.approx(male)


@pytest.mark.parametrize(("breakdown", "lacks"), [("sex", "age"), ("age", "male")])
def test_what_a_breakdown_does_not_tell_apart_is_added_up(breakdown, lacks):
    tables, full = result(BY_BOTH, {"breakdown": breakdown})["tables"], result(BY_BOTH)["tables"]
    assert lacks not in tables["population"]
    assert tables["summary"]["both"] == pytest.approx(full["summary"]["both"])


def test_printed_areas_add_up_to_the_parent():
    assert "Total 111245 120337 129411 138248" in words(listing(PICKARD_2))


def test_many_areas_draw_a_telling_few():
    first = np.arange(1000.0, 1100)
    changes = {"area": list(map(str, first)), "census_1": first.tolist()}
    changes["census_2"] = (first * np.linspace(0.9, 1.3, 100)).tolist()
    highest, _middle, lowest = plots_of(outcome_of(changed(UNADJUSTED, changes)))[1].points
    assert (highest[0].y, lowest[0].y) == pytest.approx((100 / 1.3, 100 / 0.9))


def test_the_chain_from_a_regional_projection_to_the_two_way_table():
    data = taken("projection-minor-areas", minor.PARENT, "REGIONES.PCD", "Costa")
    assert data[minor.PARENT][1:5].tolist() == example("DISTRITO.PMD")[minor.PARENT].tolist()
    stored = example("DISTRITO.TCD")
    data = taken("two-way-table", two_way.TOTAL_AREA, "DISTRITO.PMD")
    assert data[two_way.TOTAL.both].tolist() == stored[two_way.TOTAL.both].tolist()


def test_pickard_2_takes_its_four_years():
    data = taken(
        PICKARD_2, minor.PARENT, "MEDIA.PND", changes={"census_dates": [2000.3, 2010.3, 2020.3]}
    )
    assert data[minor.YEAR].tolist() == [2025, 2030, 2035, 2040]
    assert taken(PICKARD_2, minor.PARENT, "MEDIA.PND") is None


def test_the_parent_comes_in_the_groups_of_the_base():
    by_age = taken(BY_AGE, two_way.PROJECTED.both, "MEDIA.PND")
    assert by_age[two_way.PROJECTED.both][:3].tolist() == [887050, 1295440, 78260]
    by_sex = taken(BY_SEX, two_way.PROJECTED.male, "MEDIA.PND")
    assert by_sex[two_way.PROJECTED.male][0] == 1139750 and not by_sex.has(two_way.PARENT_AGE)


def test_censuses_come_from_another_projection_of_areas():
    data = taken(LINEAR, minor.AREA, "REGIONES.PCD")
    assert data[minor.DATES] == (2010.3, 2020.3) and data[minor.CENSUSES[1]][1] == 492271
    assert taken(BY_SEX, two_way.COUNTED.male, "REGIONES.PCD")[two_way.COUNTED.male][1] == 253811


def test_figures_stay_with_their_date_when_a_census_is_dropped_or_added():
    data = example("PICKARD.PMD").copy()
    three = data[minor.DATES]
    data.set(minor.DATES, three[1:])
    minor.follow_dates(data, three)
    assert [data[column][1] for column in minor.CENSUSES[:2]] == [911, 654]
    data.set(minor.DATES, three)
    minor.follow_dates(data, three[1:])
    assert [data[column][1] for column in minor.CENSUSES[1:]] == [911, 654]
    assert not data.filled(minor.CENSUSES[0])
