"""The log-quadratic table, the UN's patterns of child mortality, and Timæus's regression."""

import numpy as np
import pytest
from driving import case_file, changed, listing, nan, outcome_of, result, words

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.language import Problem
from pandem.methods import log_quadratic as lq
from pandem.methods.coale_demeny import survivors
from pandem.methods.timaeus import RESPONDENT_AGES, STANDARD_AGES, timaeus
from pandem.report import Dated, Headline, Offers
from pandem.routines.offers import (
    AdultSurvival,
    ChildSurvival,
    MeanAgeAtChildbearing,
    ModelLevel,
    WholeLifeTable,
)
from pandem.workflows.comparison import gather
from pandem.workflows.referrals import carried, referrals_in

TABLE, CHILDREN, MOTHERS = "modern-life-table", "child-mortality-un", "orphanhood-regression"
LOW, FATHERS = f"{CHILDREN}/low-mortality", f"{MOTHERS}/fathers"
OWN = f"{MOTHERS}/low-mortality-own-standard"
WOMEN, BY_E0 = f"{TABLE}/female-q5", f"{TABLE}/female-e0-84"
FEW_ORPHANS = [20, 35, 50, 75, 100, 130, 160]


def codes(name, changes=None, kind="warnings"):
    return {each["code"] for each in result(name, changes)[kind]}


def column(name, key, changes=None):
    return result(name, changes)["tables"]["estimates"][key]


def items(kind, name, changes=None):
    return [item for item in outcome_of(changed(name, changes)).items if isinstance(item, kind)]


def offers(kind, name, changes=None):
    every = (offer for block in items(Offers, name, changes) for offer in block.offers())
    return [offer for offer in every if isinstance(offer, kind)]


def dated(name, changes=None):
    (block,) = items(Dated, name, changes)
    (estimates,) = block.estimates()
    return estimates


def headlines(name, changes=None):
    return {item.key: float(item.value) for item in items(Headline, name, changes)}


def data_of(name, changes=None):
    case = changed(name, changes)
    return from_document(case, BY_ID[case["routine"]].load().form)


def taken(name, key, offer, changes=None):
    data = data_of(name, changes)
    (feed,) = (
        feed
        for feed in data.form.feeds
        if isinstance(offer, feed.kind) and key in [field.key for field in feed.at]
    )
    return {field.key: value for field, value in (feed.take(data, offer) or {}).items()}


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (TABLE, {"q5": None}, "missing-option"),
        (TABLE, {"e0": 70}, "several-indices"),
        (TABLE, {"q5": 0.0009}, "out-of-range"),
        (BY_E0, {"e0": 86.6}, "off-scale"),
        (LOW, {"survey_date": None}, "missing-option"),
        (LOW, {("proportion_dead", 2): 1.1}, "above-one"),
        (LOW, {"proportion_dead": [nan] * 7}, "no-data"),
        (LOW, {"first_age": 30, "last_age": 25}, "wrong-order"),
        (LOW, {"p2_p3": None}, "missing-option"),
        (LOW, {"p2_p3": 0}, "out-of-range"),
        (CHILDREN, {("children_surviving", 4): -1}, "negative"),
        (CHILDREN, {("children_surviving", 4): nan}, "empty-cell"),
        (CHILDREN, {("age", 6): 50}, "empty-cell"),
        (MOTHERS, {"mean_age": None, "mean_age_source": "given"}, "missing-option"),
        (MOTHERS, {"mean_age": None, "births": [9] * 6 + [nan]}, "empty-cell"),
        (BY_E0, {"q15_60": 0.1}, "several-indices"),
        (TABLE, {"q5": 0.6}, "out-of-range"),
        (TABLE, {"q15_60": 0.001}, "off-scale"),
        (TABLE, {"q15_60": 1}, "off-scale"),
        (BY_E0, {"e0": 22.4}, "off-scale"),
        (WOMEN, {"q5": 0.001, "q5_sex": "both"}, "off-scale"),
        (LOW, {"mean_age": None, "mean_age_source": "given"}, "missing-option"),
        (LOW, {"mean_age": 51}, "out-of-range"),
        (LOW, {"mean_age": None}, "missing-column"),
        (CHILDREN, {("births", 6): nan}, "empty-cell"),
        (CHILDREN, {"births": [0] * 7}, "no-births"),
        (CHILDREN, {("children_surviving", 2): 7000}, "surviving-exceed-born"),
        (CHILDREN, {("women", 0): 0}, "no-women"),
        (MOTHERS, {"survey_date": None}, "missing-option"),
        (MOTHERS, {("mother_dead", 2): -1}, "negative"),
        (MOTHERS, {("mother_dead", 2): nan}, "empty-cell"),
        (MOTHERS, {"mean_age": 51}, "out-of-range"),
        (FATHERS, {"mean_age": 19}, "out-of-range"),
        (FATHERS, {"mean_age_source": "births"}, "fathers-age-not-given"),
        (FATHERS, {"age": [40, 45, 50, 55, 60, 65, 70]}, "no-groups"),
        (MOTHERS, {"mean_age": None, "births": [0] * 7}, "no-births"),
        (MOTHERS, {"level": 17.5}, "out-of-range"),
        (MOTHERS, {"level": 25}, "out-of-range"),
        (MOTHERS, {"mother_alive": [0] * 7}, "no-estimate"),
        (OWN, {("standard.age", 12): 80}, "short-standard"),
        (OWN, {("standard.lx", 0): 1}, "not-between"),
        (OWN, {("standard.lx", 3): 0.9846}, "standard-not-falling"),
    ],
)
def test_refusals(name, changes, code):
    assert result(name, changes)["error"]["code"] == code


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (TABLE, {"q15_60": 0.5}, "distorted-pattern"),
        (WOMEN, {"q5": 0.002}, "edge-of-model"),
        (WOMEN, {"q5": 0.5, "q15_60": 0.9}, "implausible-life-expectancy"),
        (WOMEN, {"q5_sex_ratio": 1.1}, "unused-option"),
        (CHILDREN, {("children_surviving", 3): 7400}, "extended-tables"),
        (CHILDREN, {("children_surviving", 3): 7475}, "off-scale"),
        (CHILDREN, {("children_surviving", 3): 100}, "off-scale"),
        (CHILDREN, {("women", 0): 500}, "parity-ratio-too-high"),
        (CHILDREN, {("children_ever_born", 5): 0, ("children_surviving", 5): 0}, "empty-group"),
        (CHILDREN, {"mean_age_source": "given", "mean_age": 45}, "implausible-multiplier"),
        (CHILDREN, {"mean_age_source": "given", "mean_age": 36}, "implausible-mean-age"),
        (FATHERS, {"mean_age": 24}, "implausible-mean-age"),
        (FATHERS, {("father_alive", 5): 0, ("father_dead", 5): 0}, "next-group-missing"),
        (
            FATHERS,
            {("father_dead", 0): 0, ("father_dead", 1): 0, "mean_age": 35},
            "not-a-probability",
        ),
        (FATHERS, {("father_alive", 0): 100}, "off-scale"),
        (FATHERS, {"mean_age": 42}, "undated-group"),
        (FATHERS, {"level": 24}, "standard-far-off"),
    ],
)
def test_warnings(name, changes, code):
    assert code in codes(name, changes)
    assert not codes(name)


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (TABLE, {"q15_60": None}, "adults-assumed"),
        (WOMEN, {"q5": None, "e0": 70}, "pattern-assumed"),
        (WOMEN, {"q15_60": 0.09}, "adults-as-usual"),
        (TABLE, {"q15_60": 0.3}, "adults-above-usual"),
        (TABLE, {"q15_60": 0.1}, "adults-below-usual"),
        (CHILDREN, {("children_surviving", 0): 700}, "young-mothers-above-trend"),
        (CHILDREN, {("children_surviving", 6): 6600}, "proportion-dead-falls"),
        (CHILDREN, {"last_age": 25}, "too-few-for-trend"),
        (OWN, {("mother_dead", 1): 50}, "young-report-less"),
        (MOTHERS, {"mother_dead": FEW_ORPHANS}, "rough-at-low-mortality"),
        (MOTHERS, {("mother_dead", 3): 300}, "proportion-alive-rises"),
    ],
)
def test_diagnosis(name, changes, code):
    assert code in codes(name, changes, "diagnosis")
    assert code not in codes(name, kind="diagnosis")


def test_honduras_shows_a_decline_and_an_infant_mortality_that_depends_on_the_pattern():
    assert codes(CHILDREN, kind="diagnosis") == {"mortality-falling", "family-moves-q1"}
    assert "mortality-falling" in codes(MOTHERS, kind="diagnosis")
    assert "family-moves-q1" not in codes(LOW, {"first_age": 20, "last_age": 20}, "diagnosis")


@pytest.mark.parametrize("sex", ["female", "male"])
def test_the_table_gives_back_what_fixed_it(sex):
    random = np.random.default_rng(2012)
    q5, k = np.exp(random.uniform(np.log(0.001), np.log(0.5), 40)), random.uniform(-8, 8, 40)
    model = lq.log_quadratic(sex, q5, k)
    assert (np.diff(model.table.lx) < 0).all() and (model.table.Lx > 0).all()
    assert 1 - model.table.survivors(5) == pytest.approx(q5)
    assert lq.with_adult_mortality(sex, q5, model.q15_60).k == pytest.approx(k, abs=1e-8)
    e0 = random.uniform(25, 90, (5, 8))
    assert lq.prolonged(sex, e0).expectancy(0) == pytest.approx(e0, abs=1e-8)
    assert np.isnan(lq.prolonged(sex, [20, 90.1]).expectancy(0)).all()


def test_there_is_no_table_of_both_sexes():
    with pytest.raises(Problem, match="both"):
        result(WOMEN, {"sex": "both"})


def test_the_limits_in_a_refusal_can_be_reached():
    assert "de 22.5 a 86.4" in result(BY_E0, {"e0": 90})["error"]["message"]
    assert [result(BY_E0, {"e0": e0})["values"]["k"] for e0 in (22.5, 86.4)] == [0, 0]


def test_a_q5_of_both_sexes_is_split_and_the_listing_says_how():
    boys, girls = (
        result(WOMEN, {"sex": s, "q5_sex": "both"})["values"]["q5"] for s in ("male", "female")
    )
    assert (boys / girls, (1.05 * boys + girls) / 2.05) == pytest.approx((1.2, 0.012))
    assert "1.2 veces" in words(listing(WOMEN, {"q5_sex": "both"}))


def test_the_table_takes_each_figure_from_what_estimates_it():
    summary = offers(ChildSurvival, CHILDREN)[-1]
    q5 = pytest.approx(headlines(CHILDREN)["q5"])
    assert taken(TABLE, "q5", summary) == {"q5": q5, "q5_sex": "both"}
    adults = offers(AdultSurvival, FATHERS)[0]
    assert taken(TABLE, "q15_60", adults) == pytest.approx({"q15_60": headlines(FATHERS)["q15_60"]})
    assert not taken(WOMEN, "q15_60", adults)
    (whole,), (from_25,) = offers(WholeLifeTable, TABLE), offers(AdultSurvival, TABLE)
    assert taken(TABLE, "q15_60", from_25) == pytest.approx({"q15_60": 0.19})
    for key in "q5", "q15_60", "e0":
        assert taken(TABLE, key, whole)[key] == pytest.approx(result(TABLE)["values"][key])
        assert not taken(WOMEN, key, whole)
    level = ModelLevel("", 20, "west", "male", "adult")
    l15, l60 = survivors("west", "male", [15, 60])[19]
    assert taken(TABLE, "q15_60", level) == pytest.approx({"q15_60": 1 - l60 / l15}, abs=1e-4)
    assert not taken(TABLE, "q5", level)


@pytest.mark.parametrize("e0", [23, 84])
def test_a_stable_population_takes_the_table_as_a_grid_rounds_it(e0):
    (whole,) = offers(WholeLifeTable, BY_E0, {"e0": e0})
    data = data_of("stable-population/own-tables")
    feed = next(
        feed for feed in data.form.feeds if feed.kind is WholeLifeTable and len(feed.at) > 1
    )
    copy_in(data, feed.take(data, whole), "A.LCD")
    assert not BY_ID["stable-population"].load().run(data).refusals()
    assert whole.Lx.sum() == pytest.approx(e0)


def test_only_the_mothers_mean_age_comes_from_births():
    (offer,) = offers(MeanAgeAtChildbearing, CHILDREN)
    for name in LOW, MOTHERS:
        assert taken(name, "mean_age", offer) == pytest.approx({"mean_age": 26.48}, abs=0.005)
        assert not taken(name, "mean_age", offer._replace(of_births=False))
    assert not taken(FATHERS, "mean_age", offer)


def test_the_standard_comes_from_a_table_or_a_level_of_the_parents_sex():
    (whole,) = offers(WholeLifeTable, WOMEN)
    assert taken(MOTHERS, "lx", whole)["lx"][[0, -1]] == pytest.approx(
        [0.985841, 0.674766], abs=1e-6
    )
    assert not taken(FATHERS, "lx", whole)
    level = ModelLevel("", 24.7, "east", "both")
    assert taken(FATHERS, "level", level) == {"level": 24, "family": "east"}


def test_the_childrens_summary_is_of_mothers_aged_25_to_34_or_the_nearest():
    assert headlines(CHILDREN)["q5"] == pytest.approx(np.mean(column(CHILDREN, "q5")[2:4]))
    assert headlines(CHILDREN, {"first_age": 35})["q1"] == column(CHILDREN, "q1")[4]
    assert np.isnan(headlines(LOW, {("proportion_dead", 2): 0.0001})["q5"])
    assert len(headlines(CHILDREN, {"family": "all"})) == 15


def test_the_prolonged_tables_are_warned_of_once_for_all_the_patterns():
    warnings = result(LOW, {"family": "all"})["warnings"]
    assert [each["code"] for each in warnings].count("extended-tables") == 1


def test_estimates_are_dated_beyond_the_coale_demeny_scale():
    lower = {"proportion_dead": [0.006, 0.005, 0.005, 0.006, 0.007, 0.012, 0.03]}
    children = dated(LOW, lower)
    assert children.measures["q5"] == pytest.approx(column(LOW, "q5", lower))
    assert np.isnan(children.measures["level"][1:4]).all() and children.measures["level"][-1] < 24
    adults = dated(MOTHERS, {"mother_dead": FEW_ORPHANS})
    assert np.isnan(adults.measures["level"][2]) and 52 < adults.measures["e25"][2] < 62
    assert 0.94 < adults.measures["survival_25_60"][2] < 1
    assert adults.biased[0][0].tolist() == [True] * 2 + [False] * 5


def test_a_comparison_takes_the_first_pattern_of_all_and_names_it():
    (file,) = gather([case_file(f"{CHILDREN}/panama-1976-all-families")])
    assert [str(series.model) for series in file.series] == ["modelo Latinoamericano de la ONU"]


def test_a_survival_equal_to_the_standards_gives_the_standard():
    standard = survivors("west", "female", STANDARD_AGES)[16]
    alive = np.linspace(0.99, 0.5, 9)
    first = timaeus("mother", RESPONDENT_AGES, alive, 27, standard)
    wanted = standard[4:] / standard[2]
    alive += (wanted - first.regression) / first.survival.coefficients[2]
    found = timaeus("mother", RESPONDENT_AGES, alive, 27, standard)
    assert found.alpha == pytest.approx(0, abs=1e-9)
    assert found.q15_60 == pytest.approx(1 - standard[9] / standard[0])
    assert found.tables().expectancy(25) == pytest.approx(44.2, abs=0.05)


def test_dates_always_go_back_with_age():
    random = np.random.default_rng(1992)
    standard = survivors("west", "male", STANDARD_AGES)[16]
    alive, mean_age = random.uniform(0, 1, (200, 9)), random.uniform(20, 50, 200)
    for parent in "mother", "father":
        found = timaeus(parent, RESPONDENT_AGES, alive, mean_age, standard)
        for years in found.survival.years_before:
            assert (np.diff(years[~np.isnan(years)], prepend=0) > 0).all()


def test_an_empty_group_of_fathers_voids_the_one_before():
    empty = {("father_alive", 2): nan, ("father_dead", 2): nan}
    for key in "survival", "reference_date":
        assert [value is None for value in column(FATHERS, key, empty)] == [0, 1, 1, 0, 0]


LIGHT_CHILDREN = {"children_surviving": [805, 4095, 6510, 7415, 8550, 7680, 7230]}
FEW_WIDOWS = {"widowed": [nan, 1, 2, 4, 7, 10, 14, 16, 20]}


def referred(name, changes, routine):
    outcome = outcome_of(changed(name, changes))
    (referral,) = (each for each in referrals_in(outcome) if each.routine == routine)
    sentences = {each["code"]: each["message"] for each in result(name, changes)["diagnosis"]}
    entry = BY_ID[routine]
    assert f"«{entry.title}» (menú {', '.join(entry.keys)})" in sentences[f"try-{routine}"]
    assert not referrals_in(outcome_of(changed(name)))
    assert f"try-{routine}" not in codes(name, kind="diagnosis")
    return entry.load(), carried(outcome.data, referral)


def with_option(data, key, value):
    return data.with_option(next(own for own in data.form.options if own.key == key), value)


def test_light_child_mortality_goes_to_the_un_patterns_and_lacks_only_the_mean_age():
    routine, data = referred("child-mortality", LIGHT_CHILDREN, CHILDREN)
    assert routine.run(data).refused()
    assert not routine.run(with_option(data, "mean_age", 27)).refused()


def test_a_light_q5_goes_to_the_modern_table():
    routine, data = referred("child-mortality", LIGHT_CHILDREN, TABLE)
    q5 = pytest.approx(column("child-mortality", "qx", LIGHT_CHILDREN)[3], abs=1e-5)
    assert data.options == {"q5": q5, "q5_sex": "both"}
    assert not routine.run(data).refused()


@pytest.mark.parametrize(
    ("name", "parent"), [("maternal-orphanhood", "mother"), ("paternal-orphanhood", "father")]
)
def test_few_orphans_go_to_the_regression(name, parent):
    routine, data = referred(name, {f"{parent}_dead": FEW_ORPHANS}, MOTHERS)
    assert data.options["parent"] == parent and not routine.run(data).refused()
    assert data.options["level"] == 24


@pytest.mark.parametrize(
    ("name", "changes", "sex"),
    [
        ("maternal-orphanhood", {"mother_dead": FEW_ORPHANS}, "female"),
        ("male-widowhood", FEW_WIDOWS, "female"),
    ],
)
def test_light_adult_mortality_goes_to_the_modern_table_and_lacks_only_q5(name, changes, sex):
    routine, data = referred(name, changes, TABLE)
    assert data.options["sex"] == sex and 0 < data.options["q15_60"] < 0.1
    assert [each.column for each in routine.run(data).refusals()] == ["q5"]
    assert not routine.run(with_option(data, "q5", 0.008)).refused()
