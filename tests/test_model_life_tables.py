"""Model, logit and linked life tables, and stable populations."""

import shutil

import numpy as np
import pytest
from driving import changed, document, nan, outcome_of, play, result, words

from pandem.catalog import BY_ID
from pandem.forms import Data
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.methods import logits
from pandem.methods.coale_demeny import FAMILIES
from pandem.methods.linked_tables import Survival, link_by_levels, link_by_logits
from pandem.methods.model_tables import Model, for_one_sex
from pandem.methods.stable import model_fertility, stable_population, stable_with
from pandem.report import Dated, Offers
from pandem.routines.offers import ChildSurvival, Population, WholeLifeTable
from pandem.shipped import EXAMPLES
from pandem.workflows.stored_results import Stored, available

STABLE, MODEL, LOGIT = "stable-population", "model-life-table", "logit-life-table"
OWN, AT_9 = f"{STABLE}/own-tables", f"{MODEL}/west-female-9"
CUSTOM, GIVEN = f"{LOGIT}/custom-standard", f"{LOGIT}/given-parameters"
LINKED = "linked-life-table"
BY_LOGITS = f"{LINKED}/panama-1976-logit"


def points(ages, lx, **more):
    return {"survivors.": {"age": ages, "lx": lx, **more}}


def adults(ages, ratios):
    return {"adults.": {"age": ages, "ratio": ratios}}


def found(notices):
    return [(each.code, each.column, *(row.number for row in each.rows)) for each in notices]


def diagnosis(name, changes=None):
    return {each.code for each in outcome_of(changed(name, changes)).diagnosis()}


REFUSALS = [
    (AT_9, {"level": None}, ("missing-option", "level")),
    (AT_9, {"e0": 40}, ("several-indices", "e0")),
    (AT_9, {"level": 25.1}, ("out-of-range", "level")),
    (AT_9, {"sex_ratio_at_birth": 105}, ("out-of-range", "sex_ratio_at_birth")),
    (AT_9, {"level": None, "e0": 80.001}, ("off-scale", "e0")),
    (MODEL, {"age": None}, ("missing-option", "age")),
    (MODEL, {"age": 7}, ("age-not-tabulated", "age")),
    (MODEL, {"from_age": 5}, ("age-not-above-start", "age")),
    (MODEL, {"age": 2, "lx": 0.993}, ("off-scale", "lx")),
    (STABLE, {"growth_rate": None}, ("missing-option", "growth_rate")),
    (STABLE, {"growth_rate": 2.5}, ("out-of-range", "growth_rate")),
    (STABLE, {"birth_rate": 0.04}, ("several-rates", "birth_rate")),
    (STABLE, {"mean_age_childbearing": 26}, ("out-of-range", "mean_age_childbearing")),
    (STABLE, {"level": None, "e0": 90}, ("off-scale", "e0")),
    (f"{STABLE}/north-reproduction", {"sex": "both"}, ("not-female", "gross_reproduction_rate")),
    (OWN, {"birth_rate": 43.48}, ("growth-out-of-range", "birth_rate")),
    (OWN, {"level": 15}, ("model-and-table", "level")),
    (OWN, {"birth_rate": None, "sex": "male"}, ("missing-option", "growth_rate")),
    (OWN, {("lx", 4): 81_019}, ("survivors-rise", "lx", 4)),
    (OWN, {("Lx", 17): 0}, ("no-survivors", "Lx", 17)),
    (OWN, {("Lx", 3): 4}, ("person-years-impossible", "Lx", 3)),
    (OWN, {"fertility.fertility_rate": [0] * 7}, ("no-births", "fertility_rate")),
    (
        OWN,
        {"birth_rate": None, ("fertility.fertility_rate", 1): 210},
        ("rate-above-one", "fertility_rate", 1),
    ),
    (GIVEN, {"alpha": None}, ("missing-table", None)),
    (GIVEN, {"beta": 0}, ("out-of-range", "beta")),
    (GIVEN, {"standard": "custom"}, ("short-standard", None)),
    (LOGIT, {("lx", 2): 1}, ("not-between", "lx", 2)),
    (LOGIT, {("age", 2): 0}, ("age-out-of-range", "age", 2)),
    (LOGIT, {("group", 2): 3}, ("unknown-group", "group", 2)),
    (LOGIT, {"group": [1] * 16}, ("empty-group", "group")),
    (LOGIT, {"group": [0] * 16, "beta": 1}, ("empty-group", "group")),
    (LOGIT, points([5, 5], [0.9, 0.8]), ("one-age", "age")),
    (LOGIT, points([5, 40], [0.8, 0.9]), ("beta-not-positive", "lx")),
    (LOGIT, points([10, 11], [0.99, 0.01]), ("nobody-reaches-open-group", None)),
    (CUSTOM, {("standard.lx", 2): 0.872}, ("standard-not-falling", "lx", 2)),
    (CUSTOM, {("standard.age", 2): 4}, ("ages-unsorted", "age", 2)),
    (LINKED, {"adults.": None}, ("missing-table", None)),
    (LINKED, {("lx", 0): 0}, ("not-between", "lx", 0)),
    (LINKED, {("age", 2): 25}, ("child-age-too-high", "from_age")),
    (LINKED, {"from_age": 25}, ("adult-age-too-low", "age", 0)),
    (LINKED, {("adults.age", 1): 32}, ("age-not-tabulated", "age", 1)),
    (LINKED, adults([40], [0.9999]), ("off-scale", "ratio")),
    (BY_LOGITS, {("adults.age", 4): 100}, ("age-out-of-range", "age", 4)),
    (BY_LOGITS, {"children_sex": "both", ("lx", 0): 0.999}, ("off-scale", "lx", 0)),
    (
        BY_LOGITS,
        {"drop_extremes": True, **adults([40], [0.9])},
        ("too-few-ratios", "drop_extremes"),
    ),
    (BY_LOGITS, adults([20.01], [0.9999]), ("no-convergence", "ratio")),
]


@pytest.mark.parametrize(("name", "changes", "refusal"), REFUSALS)
def test_refusals(name, changes, refusal):
    assert found(outcome_of(changed(name, changes)).refusals()) == [refusal]


WARNINGS = [
    (AT_9, {"level": 24.5}, ("extended-level", "level")),
    (AT_9, {"age": 5}, ("unused-option", "age")),
    (STABLE, {"growth_rate": 0.06}, ("implausible-birth-rate", None)),
    (OWN, {"sex": "male"}, ("unused-table", "fertility_rate")),
    (OWN, {("Lx", 17): 900}, ("implausible-open-group", "Lx", 17)),
    (LOGIT, {"alpha": 2}, ("implausible-life-expectancy", None)),
    (LOGIT, {"beta": 1.4}, ("implausible-beta", None)),
    (LOGIT, points([2, 5], [0.87, 0.843]), ("ages-too-close", "age")),
    (CUSTOM, {"standard": "west"}, ("unused-table", "standard")),
    (LINKED, {("lx", 2): 0.945}, ("survival-rises", "lx", 2)),
    (LINKED, {("adults.ratio", 0): 0.9999}, ("off-scale", "ratio", 0)),
    (LINKED, {"child_level": 10}, ("levels-far-apart", None)),
    (LINKED, {"adult_level": 24.5}, ("extended-level", "adult_level")),
    (LINKED, {"adults_sex": "male"}, ("other-sex", "adults_sex")),
    (BY_LOGITS, {"iterations": 1}, ("stopped-early", "iterations")),
]


@pytest.mark.parametrize(("name", "changes", "warning"), WARNINGS)
def test_warnings(name, changes, warning):
    assert found(outcome_of(changed(name, changes)).warnings()) == [warning]


@pytest.mark.parametrize("name", [STABLE, OWN, MODEL, LOGIT, CUSTOM, LINKED])
def test_clean_data_have_no_warning(name):
    assert result(name)["warnings"] == []


ON_THE_LINE = points(
    [5, 30, 80], logits.from_logit(logits.standard("general")[[4, 29, 79]]).tolist()
)
AT_ONE_LEVEL = {"child_level": 21, **adults([35, 40], [0.9775, 0.9641])}
DIAGNOSES = [
    (STABLE, {}, {"growing", "replacement"}),
    (STABLE, {"growth_rate": -0.01, "sex": "male"}, {"shrinking"}),
    (STABLE, {"growth_rate": 0, "sex": "both"}, {"stationary"}),
    (MODEL, {}, {"high-mortality", "family-moves-e0", "family-moves-q1", "adults-assumed"}),
    (AT_9, {}, {"high-mortality", "family-moves-q1"}),
    (
        MODEL,
        {"age": 1, "lx": 0.92},
        {"intermediate-mortality", "family-moves-e0", "adults-assumed"},
    ),
    (
        f"{MODEL}/panama-1976-conditional",
        {},
        {"intermediate-mortality", "family-moves-e0", "family-moves-q1", "children-assumed"},
    ),
    (
        LOGIT,
        {},
        {"intermediate-mortality", "standard-shape", "point-off-line", "old-ages-extrapolated"},
    ),
    (LOGIT, ON_THE_LINE, {"high-mortality", "standard-shape", "points-on-line"}),
    (LOGIT, points([5, 70], [0.9, 0.3]), {"high-mortality", "steeper-than-standard"}),
    (BY_LOGITS, {}, {"low-mortality", "flatter-than-standard", "betas-spread"}),
    (BY_LOGITS, adults([40], [0.9641]), {"low-mortality", "flatter-than-standard"}),
    (LINKED, {}, {"intermediate-mortality", "adults-lighter", "levels-spread"}),
    (LINKED, AT_ONE_LEVEL, {"intermediate-mortality", "levels-agree"}),
    (LINKED, {**AT_ONE_LEVEL, "child_level": 23}, {"low-mortality", "adults-heavier"}),
]


@pytest.mark.parametrize(("name", "changes", "codes"), DIAGNOSES)
def test_diagnosis(name, changes, codes):
    assert diagnosis(name, changes) == codes


@pytest.mark.parametrize("family", FAMILIES)
def test_round_life_expectancies_are_the_ends_of_the_tables(family):
    for e0, level in (20, 1), (77.5, 24), (80, 25):
        table = result(AT_9, {"level": None, "e0": e0, "family": family})
        assert table["values"]["level"] == level
        assert table["tables"]["childhood"]["lx"].count(None) == (3 if level == 25 else 0)


def test_the_iterations_of_cuadro_140():
    for rounds, beta in enumerate([0.823, 0.747, 0.714, 0.701, 0.696, 0.693], 1):
        values = result(BY_LOGITS, {"iterations": rounds})["values"]
        assert values["beta"] == pytest.approx(beta, abs=0.001)


def test_dropping_the_extremes_averages_the_rest():
    linked = result(BY_LOGITS, {"drop_extremes": True})
    middle = sorted(linked["tables"]["adults"]["beta"])[1:-1]
    assert linked["values"]["beta"] == pytest.approx(np.mean(middle))


def test_the_books_other_grouping_of_panamas_points():
    values = result(LOGIT, {"group": [0, 1, 1, 1, *[0] * 8, 2, 2, 2, 2]})["values"]
    assert values["beta"] == pytest.approx(1.0934, abs=0.0003)
    assert values["alpha"] == pytest.approx(-0.7170, abs=0.0003)


def test_without_groups_the_halves_go_by_age_and_share_an_odd_point():
    ages, lx = [40, 2, 20], [0.7, 0.9, 0.85]
    marked = points([*ages, 20], [*lx, 0.85], group=[2, 1, 1, 2])
    for blank in {}, {"group": [nan] * 3}:
        halves = result(LOGIT, points(ages, lx, **blank))["values"]
        assert halves == pytest.approx(result(LOGIT, marked)["values"])


def test_a_given_beta_takes_the_table_through_a_single_point():
    fitted = result(LOGIT, {"beta": 0.9, **points([5], [0.85])})
    assert fitted["values"]["q5"] == pytest.approx(0.15)


def test_fertility_rates_alone_set_the_total_fertility():
    assert result(OWN, {"birth_rate": None})["values"]["total_fertility"] == pytest.approx(5)


def test_cuadro_146_without_its_interpolation():
    changes = {"level": 15.2, "birth_rate": 0.0415}
    values = result(f"{STABLE}/south-female-15", changes)["values"]
    assert values["gross_reproduction_rate"] == pytest.approx(2.885, abs=0.001)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_model_table_gives_back_its_level(family):
    random = np.random.default_rng(1986)
    model, levels = Model(family, "both", 1.03), random.uniform(1, 25, 20)
    table = model.table(levels)
    assert model.level_of_life_expectancy(table.expectancy(0)).value[:, 0] == pytest.approx(levels)
    by_survival = model.level_of_survival(table.lx[:, 1:], 0, table.ages[1:]).value
    assert np.allclose(by_survival, levels[:, None])


@pytest.mark.parametrize("family", FAMILIES)
def test_children_of_each_sex_add_up_to_those_of_both(family):
    ages, lx = np.array([2.0, 3, 5]), np.random.default_rng(1986).uniform(0.6, 0.95, (20, 3))
    boys, girls = (for_one_sex(lx, ages, Model(family, sex)) for sex in ("male", "female"))
    assert np.allclose((1.05 * boys + girls) / 2.05, lx)


def test_linking_a_level_to_itself_gives_its_table():
    model, levels = Model("east", "male"), np.arange(1.0, 26)
    linked, own = link_by_levels(model, levels, levels, 32.5).table, model.table(levels)
    assert np.allclose(linked.lx, own.lx) and np.allclose(linked.Lx, own.Lx, atol=1e-5)


def test_fitting_and_linking_recover_a_logit_tables_parameters():
    random, standard = np.random.default_rng(1986), logits.standard("north")
    alpha, beta = random.uniform(-1, 0.5, 20), random.uniform(0.6, 1.4, 20)
    ages = np.array([2, 5, 32.5, 50, 70])
    lx = logits.logit_survivors(alpha, beta, logits.standard_at(standard, ages))
    for fit in "group-means", "least-squares":
        line = logits.logit_points(ages, lx, np.full(5, nan), standard).line(fit)
        assert np.allclose([line.intercept, line.slope], [alpha, beta])
    children, grown = (
        Survival(0, ages[:2], lx[:, :2]),
        Survival(32.5, ages[3:], lx[:, 3:] / lx[:, 2:3]),
    )
    link = link_by_logits(children, grown, standard)
    assert np.allclose([link.alpha, link.beta], [alpha, beta])


def test_a_stable_population_is_found_again_from_any_of_its_rates():
    random = np.random.default_rng(1986)
    table = Model("west", "female").table(random.uniform(1, 25, 20))
    functions = table.ages, table.lx, table.Lx
    rates, shares = random.uniform(-0.04, 0.06, 20), model_fertility(random.uniform(27, 33, 20))
    stable = stable_population(*functions, rates)
    assert np.allclose(stable.proportion.sum(-1), 1)
    assert ((stable.net_reproduction(shares) > 1) == (rates > 0)).all()
    for index in (lambda own: own.birth_rate), (lambda own: own.gross_reproduction(shares)):
        assert np.allclose(stable_with(index, index(stable), *functions).growth_rate, rates)
    assert np.allclose(stable_population(*functions, 0).birth_rate, 1 / table.expectancy(0))


def offered(name, changes=None):
    blocks = (item for item in outcome_of(changed(name, changes)).items if isinstance(item, Offers))
    return {type(offer): offer for block in blocks for offer in block.offers()}


def takings(source, data, key):
    """What the source's result offers at the field with that key, which may be `table.column`."""
    form = data.form
    fields = {f"{table.key}.{each.key}": each for table in form.tables for each in table.columns}
    fields |= {option.key: option for option in form.options}
    stored = Stored(None, None, outcome_of(changed(source)))
    return [each.taken for each in available([stored], data, fields[key])]


def fed(routine, options, *takes):
    loaded = BY_ID[routine].load()
    data = from_document({"format": 1, "routine": routine, "options": options}, loaded.form)
    for source, key in takes:
        copy_in(data, takings(source, data, key)[0], source)
    outcome = loaded.run(data)
    assert not outcome.refusals()
    return data, {value.key: value.value for value in outcome.values()}


def test_a_life_table_is_offered_in_groups_on_a_radix_of_one():
    name = "life-table/counts-single-years"
    table = offered(name)[WholeLifeTable]
    assert table.ages[:4].tolist() == [0, 1, 5, 10] and table.lx[0] == 1
    assert table.Lx.sum() == pytest.approx(result(name)["values"]["life_expectancy"])
    assert Population not in offered("life-table/probabilities-coale-demeny")


def test_a_life_table_offers_its_counts_uncorrected_from_where_it_has_them():
    name = "life-table/counts-corrected"
    counts, population = changed(name)["tables"]["mortality"], offered(name)[Population]
    assert (population.ages[0], population.deaths.tolist()) == (5, counts["deaths"][2:])
    young = {(key, row): 100 for key in ("population", "deaths") for row in (0, 1)}
    assert offered(name, young)[Population].persons[:3].tolist() == [
        100,
        100,
        counts["population"][2],
    ]


def test_a_model_table_keeps_its_sex_for_a_level_and_changes_it_for_a_probability():
    data, _values = fed(MODEL, {"sex": "male"}, ("child-mortality", "level"))
    assert (data.options["sex"], data.options["family"]) == ("male", "south")
    data, values = fed(MODEL, {"sex": "male"}, ("child-mortality", "qx"))
    assert (data.options["sex"], values["q5"]) == ("both", pytest.approx(0.11924, abs=1e-5))
    data, values = fed(MODEL, {"family": "south"}, ("maternal-orphanhood", "lx"))
    assert values["level"] == pytest.approx(15.81, abs=0.005)


def test_a_stable_population_takes_a_table_and_fertility():
    _data, values = fed(STABLE, {}, (MODEL, "e0"), (STABLE, "growth_rate"))
    assert values["level"] == pytest.approx(13.16, abs=0.005) and values["growth_rate"] == 0.025
    _data, values = fed(STABLE, {}, (STABLE, "life_table.lx"), (STABLE, "fertility.fertility_rate"))
    assert values["growth_rate"] == pytest.approx(0.025, abs=1e-6)
    _data, values = fed(STABLE, {"level": 13}, (STABLE, "gross_reproduction_rate"))
    assert values["growth_rate"] == pytest.approx(0.025, abs=1e-6)


def test_logit_points_add_up_but_only_of_one_sex():
    both = f"{MODEL}/west-both-12"
    data, _values = fed(
        LOGIT, {}, *[("child-mortality", "survivors.lx")] * 2, (both, "survivors.lx")
    )
    assert data.tables["survivors"]["age"][:5].tolist() == [2, 3, 5, 1, 5]
    assert takings(AT_9, data, "survivors.lx") == []
    assert takings("maternal-orphanhood", Data(data.form), "survivors.lx") == []


def test_a_table_that_is_its_own_standard_has_neutral_parameters():
    _data, values = fed(
        LOGIT, {"standard": "custom"}, (AT_9, "survivors.lx"), (AT_9, "standard.lx")
    )
    assert (values["alpha"], values["beta"]) == pytest.approx((0, 1), abs=1e-9)


def test_a_linked_table_takes_only_adults_of_its_sex_and_levels_of_its_family():
    options = {"method": "coale-demeny", "sex": "male", "family": "south"}
    children = ("child-mortality", "children.lx"), ("child-mortality", "child_level")
    data, values = fed(LINKED, options, *children, ("paternal-orphanhood", "adults.ratio"))
    assert data.options["from_age"] == 32.5
    assert values["child_level"] == pytest.approx(18.64, abs=0.005)
    assert takings("maternal-orphanhood", data, "adults.ratio") == []
    assert takings("child-mortality", data, "adult_level") == []
    data.options["family"] = "west"
    assert takings("child-mortality", data, "child_level") == []


def test_a_table_of_known_sex_is_dated():
    def estimates(name):
        items = outcome_of(changed(name, {"reference_date": 1972})).items
        return [own for item in items if isinstance(item, Dated) for own in item.estimates()]

    children, grown = estimates(LINKED)
    assert (children.dates, children.sex, grown.subject) == (1972, "female", "adults")
    assert children.measures["level"] == pytest.approx([19.48], abs=0.005)
    assert estimates(GIVEN) == estimates(BY_LOGITS) == []


def test_from_one_survey_to_a_life_table_without_typing_a_figure(drive):
    for name in "HONDURAS.MOD", "HONDURAS.OMD":
        shutil.copy(EXAMPLES / name, drive)
    children, mothers = "<F7><Enter><Enter>2<Enter>", "<F7><Enter><Enter><Enter>2"
    screen = words(play(drive, "3131A<Enter>221", children, mothers, "<Enter><Enter>9"))
    assert "Modelo Sur, mujeres" in screen and "Esperanza de vida al nacer: 60.86" in screen
    outcome = outcome_of(document(drive / "A.ELD"))
    assert {"taken-from", "children-converted"} <= {note.code for note in outcome.notes()}
    found_levels = result("child-mortality")["tables"]["estimates"]["level"][1:4]
    assert next(outcome.values()).value == pytest.approx(np.mean(found_levels), abs=1e-3)


@pytest.mark.parametrize(("family", "sex", "age"), [("west", "female", 20), ("north", "male", 60)])
@pytest.mark.parametrize("level", [1, 24, 25])
def test_a_printed_probability_of_dying_gives_its_very_level(family, sex, age, level):
    qx = round(1 - Model(family, sex).survivors(np.array([age]))[level - 1, 0], 5)
    found = result(AT_9, {"level": None, "family": family, "sex": sex, "age": age, "qx": qx})
    assert found["values"]["level"] == level


def test_more_iterations_than_are_needed_give_the_limit():
    name = "linked-life-table/panama-1976-logit"
    assert result(name, {"iterations": 5000})["values"] == result(name)["values"]


def test_a_point_left_out_for_want_of_a_group_is_warned_of():
    blank, out = (result(f"{LOGIT}/panama-1976", {("group", 1): group}) for group in (nan, 0))
    assert blank["values"] == out["values"]
    assert [warning["code"] for warning in blank["warnings"]] == ["no-group"]
    assert not out["warnings"]


def test_added_points_credit_each_file_once():
    form = BY_ID[LOGIT].load().form
    data = Data(form)
    feed = next(feed for feed in form.feeds if feed.kind is ChildSurvival)
    for origin, age in ("A.MOD", 2.0), ("B.MOD", 5.0), ("A.MOD", 2.0):
        offer = ChildSurvival("", ages=np.array([age]), lx=np.array([0.9]), sex="female")
        copy_in(data, feed.take(data, offer), origin, feed.adds)
    assert [source.origin for source in data.sources] == ["A.MOD; B.MOD"]
