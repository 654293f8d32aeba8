"""The two life tables from two censuses that Barroso compares: by logits, and Mortara's."""

import numpy as np
import pytest
from driving import changed, nan, outcome_of, result

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.methods.chained_tables import chain, closed_groups, mortara, table_ratios
from pandem.methods.coale_demeny import FAMILIES
from pandem.methods.intercensal import model_survival
from pandem.methods.model_tables import Model
from pandem.report import Dated, Offers
from pandem.report.record import record
from pandem.routines.offers import ChildSurvival, ModelLevel, WholeLifeTable

LOGIT, MORTARA = "intercensal-logit", "mortara"
COLOMBIA, PANAMA_LOGIT = f"{LOGIT}/colombia-1951-1964", f"{LOGIT}/panama-1960-1970"
PANAMA = f"{MORTARA}/panama-1960-1970"
WEST = Model("west", "female")
AGES = np.arange(0.0, 80, 5)
TO_60 = {"standard.": {k: own[:14] for k, own in changed(LOGIT)["tables"]["standard"].items()}}


def codes(name, changes=None, kind="warnings"):
    return {finding["code"] for finding in result(name, changes)[kind]}


def blocks(name, kind):
    return [
        own
        for item in outcome_of(changed(name)).items
        if isinstance(item, kind)
        for own in item[0]()
    ]


def clean(routine, years=10, level=13):
    """Two censuses of a closed population with a model's mortality at every age."""
    table, ages = WEST.table(level), AGES[AGES + years <= 80]
    first = 1e5 * np.exp(-0.04 * ages)
    survivors = first * model_survival(table.lx, table.Lx, ages, years)
    population = {"age": ages, "population_1": first, "survivors": survivors}
    case = {
        "format": 1,
        "routine": routine,
        "options": {"interval": years, "child_level": level},
        "tables": {"population": {key: own.tolist() for key, own in population.items()}},
    }
    return record(routine, outcome_of(case))


def scaled(name, column, factor):
    return {column: [factor * n for n in changed(name)["tables"]["population"][column]]}


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (LOGIT, {"interval": 4}, "short-interval"),
        (LOGIT, {"child_level": 26}, "out-of-range"),
        (LOGIT, {"alpha": 0.1}, "missing-option"),
        (LOGIT, {"alpha": 0.1, "beta": 0}, "out-of-range"),
        (LOGIT, TO_60, "missing-option"),
        (LOGIT, {("standard.lx", 4): 69000}, "standard-does-not-fall"),
        (LOGIT, {("standard.lx", 18): 0}, "standard-does-not-fall"),
        (LOGIT, {"first_age": 65}, "too-few-points"),
        (LOGIT, {"survival_ratio": [1.01] * 15 + [nan]}, "slope-not-positive"),
        (LOGIT, {"alpha": -1, "beta": 1}, "survivors-rise"),
        (MORTARA, {"level": None}, "missing-option"),
        (MORTARA, {("adjusted.age", 0): 0}, "age-not-adopted"),
        (MORTARA, {("adjusted.age", 0): 62}, "age-not-adopted"),
        (MORTARA, {"open_age": 70}, "age-not-adopted"),
        (MORTARA, {("adjusted.age", 0): 65}, "repeated-row"),
        (MORTARA, {("adjusted.survival_ratio", 0): 1}, "out-of-range"),
        (MORTARA, {("adjusted.survival_ratio", 0): 0}, "out-of-range"),
        (MORTARA, {("adjusted.survival_ratio", 1): 0.2}, "survivors-rise"),
        (PANAMA, scaled(PANAMA, "population_2", 1.3), "no-level"),
    ],
)
def test_refusals(name, changes, code):
    assert result(name, changes)["error"]["code"] == code


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (LOGIT, {}, "ratio-above-one"),
        (PANAMA, {}, "ratio-above-one"),
        (COLOMBIA, {("survivors", 0): 1100000}, "point-above-one"),
        (LOGIT, {"alpha": 0, "beta": 1.6}, "implausible-slope"),
        (PANAMA_LOGIT, {"alpha": 1.5}, "implausible-life-expectancy"),
        (LOGIT, {"last_expectancy": 35}, "implausible-open-group"),
        (LOGIT, {"standard_level": 12}, "unused-option"),
        (COLOMBIA, {"standard_level": 24.5}, "extended-level"),
        (MORTARA, {"level": 24.5}, "extended-level"),
        (MORTARA, {("adjusted.survival_ratio", 2): 0.72}, "implausible-ratio"),
        (PANAMA, {("population_2", 2): 115000}, "off-scale"),
    ],
)
def test_warnings(name, changes, code):
    assert code in codes(name, changes)


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (LOGIT, {}, "steeper-than-standard"),
        (PANAMA_LOGIT, {"beta": 0.8}, "flatter-than-standard"),
        (COLOMBIA, {}, "points-scattered"),
        (PANAMA_LOGIT, {}, "line-leaves-childhood"),
        (MORTARA, {}, "level-far-from-cohorts"),
        (MORTARA, {}, "ratios-zigzag"),
        (MORTARA, {"level": 8.72}, "adults-far-from-children"),
        (PANAMA, {}, "levels-rise-with-age"),
    ],
)
def test_diagnosis(name, changes, code):
    assert code in codes(name, changes, "diagnosis")


@pytest.mark.parametrize("years", [5, 8, 10, 13])
@pytest.mark.parametrize(("routine", "said"), [(LOGIT, {"like-standard"}), (MORTARA, set())])
def test_clean_censuses_give_back_their_model_without_a_doubt(routine, said, years):
    own = clean(routine, years)
    assert own["values"]["life_expectancy"] == pytest.approx(WEST.table(13).ex[0], abs=0.3)
    assert own["warnings"] == []
    assert {sentence["code"] for sentence in own["diagnosis"]} == {"high-mortality", *said}


def test_a_point_above_one_is_left_out_of_the_line():
    changes = {("survivors", 0): 1100000, "first_age": None}
    without, as_if = result(COLOMBIA, changes), result(COLOMBIA, {**changes, "first_age": 20})
    assert without["tables"]["points"]["logit"][0] is None
    assert without["values"]["beta"] == as_if["values"]["beta"]


def test_beside_a_given_line_is_that_of_the_points():
    values = result(PANAMA_LOGIT)["values"]
    fitted = result(PANAMA_LOGIT, {"alpha": None, "beta": None})["values"]
    assert (values["fitted_alpha"], values["fitted_beta"]) == (fitted["alpha"], fitted["beta"])
    assert (fitted["alpha"], fitted["beta"]) == pytest.approx((0.171, 1.114), abs=5e-4)


@pytest.mark.parametrize(
    ("name", "changes", "last"),
    [
        (LOGIT, {**TO_60, "last_expectancy": 14}, 14),
        (LOGIT, {"alpha": 0.3, "beta": 1.3}, 2.5),
        (COLOMBIA, {}, WEST.table(15).ex[-1]),
    ],
)
def test_the_open_group(name, changes, last):
    assert result(name, changes)["tables"]["life_table"]["ex"][-1] == pytest.approx(last)


def test_a_standard_may_have_any_radix():
    lx = [n / 1e5 for n in changed(LOGIT)["tables"]["standard"]["lx"]]
    assert result(LOGIT, {"standard.lx": lx})["values"] == pytest.approx(result(LOGIT)["values"])


@pytest.mark.parametrize("years", [5, 10, 15])
def test_a_models_ratios_chain_into_its_stationary_population(years):
    groups = closed_groups(WEST.table(9).Lx)
    survival = groups[years // 5 :] / groups[: -years // 5]
    assert chain(survival, years, groups, model_fills_group=False).Lx == pytest.approx(groups)


@pytest.mark.parametrize("open_age", [60, 80])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_models_ratios_give_back_its_table(family, open_age):
    for level in np.random.default_rng(1973).uniform(1, 25, 3):
        model = Model(family, "male").table(level)
        table = mortara(table_ratios(model.Lx, open_age), model)
        assert table.ex[0] == pytest.approx(model.ex[0])
        assert table.lx == pytest.approx(model.lx[: len(table.ages)], abs=0.01)
        assert (np.diff(table.lx) < 0).all()


def test_the_median_leaves_out_a_level_off_the_scale():
    own = result(PANAMA, {("population_2", 2): 115000})
    first, *others = own["tables"]["cohorts"]["level"][:9]
    assert first is None and own["values"]["level"] == pytest.approx(np.median(others))


@pytest.mark.parametrize("name", [LOGIT, MORTARA])
def test_the_table_is_offered_and_dated_at_the_middle(name):
    table = result(name)["tables"]["life_table"]
    (offer,), (dated,) = blocks(name, Offers), blocks(name, Dated)
    assert (offer.lx.tolist(), offer.sex) == (table["lx"], "female")
    assert dated.dates == pytest.approx(1967.3)
    assert dated.measures["e25"] == table["ex"][table["age"].index(25)]


def fed(name, offer):
    """The data after each way of taking the offer."""
    form = BY_ID[name.partition("/")[0]].load().form
    for feed in form.feeds:
        data = from_document(changed(name), form)
        if isinstance(offer, feed.kind) and (taken := feed.take(data, offer)):
            copy_in(data, taken, "B:OTRO")
            yield data


def test_child_survival_of_both_sexes_gives_barrosos_level():
    lx = np.array([0.84407, 0.83761, 0.81868])
    (data,) = fed(LOGIT, ChildSurvival("", np.array([2.0, 3, 5]), lx, "both"))
    assert data.options["child_level"] == pytest.approx(13.4, abs=0.05)


@pytest.mark.parametrize(
    ("offer", "levels"),
    [
        (ModelLevel("", 15, "west", "both", "child"), [(15, 11)]),
        (ModelLevel("", 15, "west", "female", "adult"), [(13, 15)]),
        (ModelLevel("", 15, "west", "female"), [(15, 11), (13, 15)]),
        (ModelLevel("", 15, "west", "male"), []),
        (ModelLevel("", 15, "south", "female"), []),
    ],
)
def test_a_level_is_taken_for_its_ages_sex_and_family(offer, levels):
    assert [(d.options["child_level"], d.options["level"]) for d in fed(MORTARA, offer)] == levels


def test_a_life_table_is_taken_as_the_standard():
    model = WEST.table(15)
    (data,) = fed(COLOMBIA, WholeLifeTable("", model.ages, model.lx, model.Lx, "female"))
    taken = record(LOGIT, BY_ID[LOGIT].load().run(data))
    assert taken["values"] == pytest.approx(result(COLOMBIA)["values"], abs=1e-4)
