"""Every refusal and warning, by its code and its place."""

import pytest
from driving import OF_1986, changed, listing, nan, outcome_of, result, words

from pandem.report.record import record

COUNTS, RATES = "life-table/counts-corrected", "life-table/rates"
TWO = "life-table/two-probabilities"
DIRECT = "child-mortality/brazil-1970-direct"
BIRTHS = "maternal-orphanhood/births-all-families"
STATUS = "female-widowhood/smam-computed-all-families"

# case, changes, code, column, row
REFUSALS = [
    ("age-sex", {("male", 3): nan}, "empty-cell", "male", 3),
    ("age-sex", {("female", 16): -1}, "negative", "female", 16),
    ("age-sex", {"male": [0] * 17}, "no-people", "male", None),
    ("age-sex", {"male": None, "female": None}, "missing-column", "both", None),
    ("age-sex/more-men-than-people", {}, "sex-exceeds-both", "male", 6),
    ("life-table", {("qx", 7): nan}, "empty-cell", "qx", 7),
    ("life-table", {("qx", 7): -0.1}, "negative", "qx", 7),
    ("life-table", {("qx", 0): 1.2}, "above-one", "qx", 0),
    ("life-table", {("qx", 22): 1}, "certain-death", "qx", 22),
    ("life-table", {"input": "rates"}, "missing-column", "mx", None),
    ("life-table", {"infant_separation": 1.1}, "out-of-range", "infant_separation", None),
    ("life-table", {"limit_age": 95}, "out-of-range", "limit_age", None),
    ("life-table", {"person_years": "rates"}, "no-rates", "person_years", None),
    ("life-table", {"open_group": "ortega"}, "formula-for-another-age", "open_group", None),
    ("life-table", {"open_group": "given"}, "missing-option", "open_person_years", None),
    ("life-table", {"qx": [1 - 1e-16] * 24}, "nobody-reaches-open-group", None, None),
    (RATES, {("mx", 4): 5.77}, "certain-death", "mx", 4),
    (RATES, {"factor": 0}, "out-of-range", "factor", None),
    (RATES, {"child_separation": 4.5}, "out-of-range", "child_separation", None),
    (COUNTS, {("population", 5): 0}, "no-people", "population", 5),
    (COUNTS, {("deaths", 5): -3}, "negative", "deaths", 5),
    (TWO, {"weight": None}, "missing-option", "weight", None),
    (TWO, {"weight": 1.5}, "out-of-range", "weight", None),
    (TWO, {("qx_2", 3): 1, "weight": 1}, "certain-death", "qx_2", 3),
    ("pf-ratio/no-women", {}, "no-women", "women", 3),
    ("pf-ratio", {("births", 1): 2961}, "births-exceed-women", "births", 1),
    ("pf-ratio", {"births": [0] * 7}, "no-births", "births", None),
    ("pf-ratio", {"births": None}, "missing-column", "births", None),
    ("pf-ratio", {"births": [0, 0, 0, 365, 265, 105, 10]}, "no-factor", "factor", None),
    ("pf-ratio", {"children_ever_born": [0] * 7}, "no-factor", "factor", None),
    ("pf-ratio", {"population": 5000}, "population-too-small", "population", None),
    ("first-births", {("mothers", 6): 1036}, "mothers-exceed-women", "mothers", 6),
    ("first-births", {("first_births", 6): 11}, "first-births-exceed-births", "first_births", 6),
    ("first-births", {"first_births": [0] * 7}, "no-first-births", "first_births", None),
    ("first-births", {"first_group": 5, "last_group": 4}, "wrong-order", "last_group", None),
    ("first-births", {"mothers": [0] * 7}, "no-factor", "first_group", None),
    ("child-mortality", {"survey_date": None}, "missing-option", "survey_date", None),
    (
        "child-mortality",
        {("children_surviving", 2): 6557},
        "surviving-exceed-born",
        "children_surviving",
        2,
    ),
    ("child-mortality", {("children_surviving", 4): nan}, "empty-cell", "children_surviving", 4),
    ("child-mortality", {("women", 0): 0}, "no-women", "women", 0),
    ("child-mortality", {("women", 2): nan}, "empty-cell", "women", 2),
    ("child-mortality", {("parity_children", 1): 0}, "no-children", "parity_children", 1),
    ("child-mortality", {"first_age": 30, "last_age": 20}, "wrong-order", "last_age", None),
    (DIRECT, {("proportion_dead", 2): 13.96}, "above-one", "proportion_dead", 2),
    (DIRECT, {"first_age": 40, "last_age": 45}, "no-data", "proportion_dead", None),
    (DIRECT, {"p2_p3": 0}, "out-of-range", "p2_p3", None),
    (DIRECT, {"p1_p2": -0.1}, "out-of-range", "p1_p2", None),
    (DIRECT, {"p2_p3": None}, "missing-option", "p2_p3", None),
    ("maternal-orphanhood", {"mean_age": 51}, "out-of-range", "mean_age", None),
    ("maternal-orphanhood", {"mean_age": None}, "missing-option", "mean_age", None),
    ("maternal-orphanhood", {("mother_alive", 1): nan}, "empty-cell", "mother_alive", 1),
    (
        "maternal-orphanhood",
        {"mother_alive": [0] * 7, "mother_dead": [0] * 7},
        "no-data",
        "mother_alive",
        None,
    ),
    (BIRTHS, {("births", 6): nan}, "empty-cell", "births", 6),
    ("maternal-orphanhood/no-births", {}, "no-births", "births", None),
    ("paternal-orphanhood", {"mean_age": 19}, "out-of-range", "mean_age", None),
    (
        "paternal-orphanhood",
        {"father_alive": [9, 0, 9, 0, 9, 0, 9], "father_dead": [1, 0, 1, 0, 1, 0, 1]},
        "no-adjacent-groups",
        "father_alive",
        None,
    ),
    ("female-widowhood/negative-count", {}, "negative", "widowed", 3),
    ("female-widowhood", {"smam_male": None}, "missing-option", "smam_male", None),
    ("male-widowhood", {"smam_female": 9}, "out-of-range", "smam_female", None),
    ("male-widowhood/marital-status-to-49", {}, "empty-cell", "single_women", 7),
    (STATUS, {("single_men", 2): 0, ("ever_married_men", 2): 0}, "no-people", "single_men", 2),
    (
        STATUS,
        {("ever_married_men", 6): 0, ("ever_married_men", 7): 0},
        "nobody-married",
        "ever_married_men",
        None,
    ),
    (
        STATUS,
        {("single_women", 6): 9000, ("single_women", 7): 9000},
        "out-of-range",
        "single_women",
        None,
    ),
    ("death-distribution/empty-cell", {}, "empty-cell", "deaths", 9),
    ("death-distribution", {("population", 16): 0}, "empty-open-group", "population", 16),
    ("death-distribution", {"deaths": [0] * 17}, "no-deaths", "deaths", None),
    ("death-distribution", {"years": 0}, "out-of-range", "years", None),
    ("death-distribution", {"deaths_unknown": -1}, "out-of-range", "deaths_unknown", None),
    ("death-distribution", {"fit_ages": [0, 5, 10]}, "out-of-range", "fit_ages", None),
    ("death-distribution", {"fit_ages": [5, 80]}, "out-of-range", "fit_ages", None),
    ("death-distribution", {"fit_ages": [5, 12]}, "out-of-range", "fit_ages", None),
    ("death-distribution", {"fit_ages": [10, 10]}, "too-few-points", "fit_ages", None),
    ("death-distribution", {"fit_ages": []}, "too-few-points", "fit_ages", None),
]

WARNINGS = [
    ("age-sex/sexes-do-not-add-up", {}, "sexes-do-not-add-up", "both", 4),
    ("age-sex", {("male", 0): 2379200}, "implausible-sex-ratio", None, None),
    ("age-sex", {("male", 16): 9.341}, "thousands", "male", 16),
    (
        "age-sex",
        {"age": [0, 5, 10], "male": [9, 8, 50], "female": [9, 8, 50]},
        "large-open-group",
        None,
        None,
    ),
    ("life-table/open-group-too-long", {}, "open-group-too-long", "open_group", None),
    (
        "life-table/rates-given-factors",
        {"open_person_years": 6.8},
        "open-group-too-short",
        "open_group",
        None,
    ),
    ("life-table", {("qx", 0): 0.9}, "implausible-life-expectancy", None, None),
    ("life-table", {"factor": 1.2}, "unused-option", "factor", None),
    (RATES, {("mx", 14): 1.2}, "implausible-rate", "mx", 14),
    ("pf-ratio", {}, "ratios-rise", None, None),
    ("pf-ratio/bangladesh-1974", {}, "parity-falls", "children_ever_born", 6),
    ("pf-ratio", {("children_ever_born", 6): 73380}, "implausible-parity", "children_ever_born", 6),
    (
        "pf-ratio",
        {"births": [1077, 2361, 1740, 1095, 795, 315, 30]},
        "implausible-factor",
        None,
        None,
    ),
    ("pf-ratio", {("children_ever_born", 1): 12000}, "implausible-fertility", None, None),
    ("pf-ratio", {("births", 5): 0, ("births", 6): 300}, "negative-rate", "births", 5),
    ("first-births/one-group-too-many-mothers", {}, "more-mothers-than-women", None, None),
    ("child-mortality/off-scale", {}, "off-scale", None, 1),
    ("child-mortality/off-scale", {}, "empty-group", None, 0),
    (DIRECT, {"last_age": 35}, "empty-group", None, None),
    (DIRECT, {"p2_p3": 1}, "parity-ratio-too-high", "p2_p3", None),
    ("child-mortality", {"survey_date": 83.75}, "implausible-date", "survey_date", None),
    ("child-mortality", {"p1_p2": 0.2}, "unused-option", "p1_p2", None),
    ("maternal-orphanhood", {"mean_age": 40}, "implausible-mean-age", "mean_age", None),
    ("maternal-orphanhood/off-scale", {}, "empty-group", None, 3),
    (BIRTHS, {"mean_age": 27}, "unused-option", "mean_age", None),
    ("paternal-orphanhood/young-fathers", {}, "weights-extrapolated", "mean_age", None),
    ("male-widowhood/off-scale", {}, "off-scale", None, 3),
    (STATUS, {"smam_male": 25}, "unused-option", "smam_male", None),
    ("death-distribution/low-completeness", {}, "implausible-completeness", None, None),
    ("death-distribution", {"deaths": [100] + [0] * 16}, "no-line", None, None),
    ("death-distribution", {("deaths", 16): 33140}, "deaths-exceed-population", "deaths", 16),
]


def place(notice):
    return notice["code"], notice["column"], notice["row"]


@pytest.mark.parametrize(("name", "changes", "code", "column", "row"), REFUSALS)
def test_refusal(name, changes, code, column, row):
    refused = result(name, changes)
    assert place(refused["error"]) == (code, column, row)
    assert "values" not in refused


@pytest.mark.parametrize(("name", "changes", "code", "column", "row"), WARNINGS)
def test_warning_is_in_the_result_and_in_the_listing(name, changes, code, column, row):
    (warning, *_) = (
        w for w in result(name, changes)["warnings"] if place(w) == (code, column, row)
    )
    for classic in False, True:
        assert warning["message"].rpartition(": ")[2] in words(listing(name, changes, classic))


@pytest.mark.parametrize("name", [routine for routine in OF_1986 if routine != "pf-ratio"])
def test_the_manuals_examples_give_no_warning(name):
    assert result(name)["warnings"] == []


def test_a_refusal_names_the_cell_and_the_cause():
    message = result("pf-ratio/no-women")["error"]["message"]
    assert message == "Mujeres, 30-34: No hay mujeres en este grupo."


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("life-table", {("qx", 23): -7}),
        (COUNTS, {("population", 1): 0, ("deaths", 0): -1, ("qx", 9): 8}),
        ("child-mortality", {("women", 5): -1, "proportion_dead": [9] * 7}),
        ("child-mortality/all-families", {("children_surviving", 6): 99999}),
        ("maternal-orphanhood", {"births": [-1] * 7}),
        ("male-widowhood", {("widowed", 1): -5}),
    ],
)
def test_cells_that_the_options_do_not_call_for_are_ignored(name, changes):
    assert result(name, changes) == result(name)


def test_rows_outside_the_routines_ages_are_ignored_and_any_order_serves():
    case = changed("maternal-orphanhood")
    for key, values in case["tables"]["orphanhood"].items():
        values[:] = [60 if key == "age" else -1, *reversed(values)]
    assert record("maternal-orphanhood", outcome_of(case)) == result("maternal-orphanhood")
