"""Widowhood by duration, survivorship from birth and two surveys; what all on relatives offer."""

import re

import numpy as np
import pytest
from driving import changed, listing, nan, outcome_of, result, words

from pandem.catalog import BY_ID
from pandem.forms import Origin
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.importer.words import fold
from pandem.methods import adult_mortality as adults
from pandem.methods.coale_demeny import survivors
from pandem.report import Dated, Headline, Offers
from pandem.report.record import record
from pandem.routines.mortality.widowhood_duration import ANSWERS
from pandem.routines.offers import (
    AdultSurvival,
    ChildSurvival,
    LevelTrend,
    MeanAgeAtChildbearing,
    MeanAgeAtMarriage,
    ModelLevel,
)

DURATION, WIDOWS = "widowhood-duration/panama-1976", "widowhood-duration/female-respondents"
TREND, ORPHANS, WIDOWERS, ONE_L2, UNIONS = (
    f"survivorship-from-birth/{name}"
    for name in (
        "bolivia-1975-trend",
        "bolivia-1975-orphanhood",
        "bolivia-1975-widowhood",
        "bolivia-1975-female-respondents",
        "panama-1976-duration",
    )
)
TWO, WEIGHTS, FATHERS, TWO_COUNTED = (
    f"adult-mortality-intersurvey/{name}"
    for name in ("five-years", "mothers-weights", "fathers", "widowhood-duration")
)
ONE_SURVEY_WEIGHTS = "maternal-orphanhood/bolivia-1975-weights"
OF_1986 = ["maternal-orphanhood", "paternal-orphanhood", "female-widowhood", "male-widowhood"]


def table(name):
    return changed(name)["tables"]["respondents"]


def rows(name, which):
    return {f"respondents.{key}": own[which] for key, own in table(name).items()}


def as_proportions(proportions):
    return {"alive": None, "dead": None, "proportion_alive": list(proportions)}


def estimates(name, changes=None):
    return result(name, changes)["tables"]["estimates"]


def codes(kind, name, changes=None):
    return {notice.code for notice in getattr(outcome_of(changed(name, changes)), kind)()}


def offers(kind, name, changes=None):
    blocks = (item for item in outcome_of(changed(name, changes)).items if isinstance(item, Offers))
    return [offer for block in blocks for offer in block.offers() if isinstance(offer, kind)]


def dated(name, changes=None):
    block = next(i for i in outcome_of(changed(name, changes)).items if isinstance(i, Dated))
    (own,) = block.estimates()
    return own


def fed(name, offer, changes=None):
    """The data after taking the offer, or None if no feed takes it."""
    form = BY_ID[name.split("/")[0]].load().form
    data = from_document(changed(name, changes), form)
    for feed in form.feeds:
        if isinstance(offer, feed.kind) and (taken := feed.take(data, offer)):
            copy_in(data, taken, "A")
            return data
    return None


@pytest.mark.parametrize(
    ("name", "changes", "code", "place"),
    [
        (DURATION, {"respondents": None}, "missing-option", "Informantes"),
        (DURATION, {"smam_female": None, "smam_male": 25}, "missing-option", "SMAM(F)"),
        (DURATION, {"smam_female": 41}, "out-of-range", "SMAM(F)"),
        (DURATION, {("dead", 2): nan}, "empty-cell", "fallecido, 10-14"),
        (DURATION, {("alive", 1): 0}, "nobody-alive", "vivo, 5-9"),
        (DURATION, as_proportions([1, 0.9, 0.9, 0, 0.8]), "nobody-alive", "viva, 15-19"),
        (DURATION, as_proportions([99, 0.9, 0.9, 0.9, 0.8]), "above-one", "viva, 0-4"),
        (DURATION, {"proportion_alive": [0.9] * 5}, "counts-and-proportions", "viva"),
        (TREND, {"method": None}, "missing-option", "Método"),
        (TREND, {"mean_age": None}, "missing-option", "madres"),
        (TREND, {"survey_date": None}, "missing-option", "Año"),
        (TREND, {"trend_levels": None}, "missing-option", "Nivel"),
        (TREND, {"trend_dates": [1970, 1970]}, "equal-dates", "fechas"),
        (TREND, {"trend_levels": [3, 11]}, "trend-off-scale", "Nivel"),
        (TREND, {"l2": 0.8}, "l2-twice", "l(2)"),
        (TREND, rows(TREND, slice(7, 8)), "no-groups", "15-19 a 45-49"),
        (ORPHANS, {"l2": 0.8}, "l2-twice", "l(2)"),
        (ORPHANS, {"respondents.l2": None}, "missing-l2", "l(2)"),
        (ORPHANS, {("l2", 1): 0}, "out-of-range", "l(2), 20-24"),
        (ORPHANS, {("l2", 1): 80}, "above-one", "l(2), 20-24"),
        (ONE_L2, {"l2": 1.2}, "out-of-range", "l(2)"),
        (ONE_L2, {"smam_female": None}, "missing-option", "SMAM(F)"),
        (ONE_L2, {"method": "widowhood-duration"}, "wrong-key", "va por edad"),
        (UNIONS, {"method": "widowhood-age", "smam_male": 25}, "wrong-key", "va por duración"),
        (TWO, {"interval": None}, "missing-option", "Intervalo"),
        (TWO, rows(TWO, slice(1, None)), "youngest-missing", "0-4"),
        (WEIGHTS, rows(TWO, slice(2)), "too-few-groups", "3 grupos"),
        (TWO, rows(TWO, slice(3)), "no-groups", "15-19"),
        (WEIGHTS, {"mean_age": 30.5}, "outside-weights", "22 a 30"),
        (FATHERS, {"mean_age": 27}, "outside-weights", "28 a 44"),
        (TWO, {("proportion_alive_1", 9): 0}, "nobody-alive", "censo 1, 45-49"),
        (ONE_SURVEY_WEIGHTS, {"mother_alive": [9, 0] * 3 + [9], "mother_dead": [1, 0] * 3 + [1]},
         "no-adjacent-groups", "seguidos"),
    ],
)  # fmt: skip
def test_a_refusal_names_its_place(name, changes, code, place):
    refusal = outcome_of(changed(name, changes)).refusals()[0]
    assert refusal.code == code and place in str(refusal)


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (DURATION, {("dead", 0): 0}, "not-a-probability"),
        (DURATION, {("dead", 4): 900}, "off-scale"),
        (DURATION, {("dead", 4): 20}, "small-area"),
        (DURATION, {"survey_date": 76.7}, "implausible-date"),
        (ONE_L2, {"smam_female": 25.3, "smam_male": 23.2}, "wives-older"),
        (ONE_L2, {"l2": 0.22}, "implausible-l2"),
        (ONE_L2, {"standard_ratio": 0.85}, "implausible-ratio"),
        (UNIONS, {("dead", 0): 0, "smam_female": 32}, "above-l2"),
        (ONE_L2, {"mean_age": 27}, "unused-option"),
        (UNIONS, {"standard_ratio": 0.93}, "unused-option"),
        (ORPHANS, {"mean_age": 36}, "implausible-mean-age"),
        (ORPHANS, {("l2", 3): 0.2}, "implausible-l2"),
        (TREND, {"trend_dates": [67.3, 73.5], "trend_levels": [10, 10]}, "implausible-date"),
        (TWO, {("proportion_alive_2", 4): 0.8}, "cohort-rises"),
        (TWO_COUNTED, {"dead_1": [1, 5, 9, 14, 20, 25]}, "small-area"),
        (ONE_SURVEY_WEIGHTS, {"mean_age": 31}, "weights-extrapolated"),
    ],
)
def test_a_warning_comes_only_with_its_cause(name, changes, code):
    assert not codes("warnings", name)
    assert code in codes("warnings", name, changes)


def test_an_impossible_probability_is_left_out_with_its_level():
    own = estimates(DURATION, {("dead", 0): 0})
    assert (own["survival"][0], own["level"][0]) == (None, None)
    assert own["survival"][1:] == estimates(DURATION)["survival"][1:]


def test_groups_without_coefficients_are_not_read():
    more = {key: [*own, 30 if key == "duration" else nan] for key, own in table(WIDOWS).items()}
    assert estimates(WIDOWS, more) == estimates(WIDOWS)
    assert codes("notes", WIDOWS, more) == {"groups-left-out"}


@pytest.mark.parametrize("name", [WIDOWS, ONE_L2, UNIONS, ORPHANS])
def test_a_row_depends_on_no_other_nor_on_the_form_of_the_data(name):
    whole = estimates(name)
    assert estimates(name, as_proportions(whole["proportion_alive"])) == whole
    assert estimates(name, rows(name, slice(2, 4))) == {key: own[2:4] for key, own in whole.items()}


def test_without_a_date_the_years_before_remain():
    own = estimates(DURATION, {"survey_date": None})
    assert own["reference_date"] == [None] * 5
    assert own["years_before"] == estimates(DURATION)["years_before"]
    assert "Nota" not in listing(DURATION, {"survey_date": None})


def test_a_group_younger_than_its_age_at_marriage_reads_the_trend_at_the_survey():
    trend = {"l2": None, "trend_dates": [1965.6, 1975.6], "trend_levels": [9, 12]}
    own = estimates(ONE_L2, trend)
    assert (own["years_before"][0], own["reference_date"][0]) == (None, None)
    assert own["l2"][0] == pytest.approx(survivors("west", "male", [2])[11, 0])
    assert "no tiene fecha" in words(listing(ONE_L2, trend))


@pytest.mark.parametrize("respondents", ["female", "male"])
@pytest.mark.parametrize("level", [8, 14, 20])
def test_a_model_tables_own_widowhood_gives_its_level_back(respondents, level):
    """Spouses who all marry at 23."""
    sex, ages = adults.OTHER_SEX[respondents], [23, *np.arange(25.5, 55, 5)]
    lx = survivors("west", sex, ages)[level - 1]
    changes = {"respondents": respondents, f"smam_{sex}": 23, **as_proportions(lx[1:] / lx[0])}
    assert estimates(WIDOWS, changes)["level"][1:] == pytest.approx([level] * 5, abs=1)


def test_two_equal_surveys_give_the_one_survey_weights_of_cuadro_91():
    bolivia = [0.99, 0.98, 0.96, 0.9252, 0.8807, 0.7896, 0.6915, 0.5737, 0.4467, 0.3546, 0.2289]
    same = {"proportion_alive_1": bolivia, "proportion_alive_2": bolivia}
    own = estimates(WEIGHTS, {"age": list(range(0, 55, 5)), "mean_age": 28.8, **same})
    printed = [0.925, 0.890, 0.807, 0.720, 0.604, 0.466, 0.361]
    assert own["survival"][2:] == pytest.approx(printed, abs=0.001)
    assert own["level"][-1] == pytest.approx(14.3, abs=0.1)


@pytest.mark.parametrize(("respondents", "first"), [("female", 15), ("male", 20)])
def test_two_equal_surveys_of_widowhood_by_age_give_the_one_survey_result(respondents, first):
    one = f"{respondents}-widowhood"
    alone, smam = result(one), result(one)["values"]
    proportions = [0.999, *alone["tables"]["estimates"]["proportion_not_widowed"]]
    changes = {"method": "widowhood-age", "respondents": respondents, "mean_age": None, **smam}
    changes |= {"age": list(range(first, 60, 5))}
    changes |= {"proportion_alive_1": proportions, "proportion_alive_2": proportions}
    assert estimates(TWO, changes)["survival"] == pytest.approx(estimates(one)["survival"])


def test_older_fathers_start_later_and_have_no_level_past_80():
    proportions = np.linspace(0.98, 0.1, 12).tolist()
    changes = {"age": list(range(0, 60, 5)), "mean_age": 38}
    found = result(FATHERS, changes | {f"proportion_alive_{n}": proportions for n in (1, 2)})
    own = found["tables"]["estimates"]
    assert (found["values"]["base_age"], own["to_age"]) == (37.5, list(range(50, 100, 5)))
    assert own["level"][-3:] == [None] * 3


def test_the_weights_follow_each_areas_own_mean_age():
    counts = np.linspace(900, 300, 7), np.linspace(100, 700, 7)
    together = adults.weighted_orphanhood(*counts, np.array([24.3, 29.1]), "female").estimate
    for own, mean_age in zip(together, (24.3, 29.1), strict=True):
        alone = adults.weighted_orphanhood(*counts, mean_age, "female").estimate
        assert own == pytest.approx(alone, nan_ok=True)


SECOND = table(TWO)["proportion_alive_2"]
FIRST_LIGHTER = {"proportion_alive_1": [1.02 * own for own in SECOND]}
WIDOWED_LITTLE = [0.998, 0.994, 0.988, 0.98, 0.968, 0.95]
LIGHT = {f"{count}_{n}": None for count in ("alive", "dead") for n in (1, 2)}
LIGHT |= {"respondents": "male", "smam_female": 22, "smam_male": None}
LIGHT |= {f"proportion_alive_{n}": WIDOWED_LITTLE for n in (1, 2)}


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (DURATION, {"survey_date": None}, "undated-trend"),
        (DURATION, {"dead": [4, 40, 50, 20, 15]}, "proportion-alive-rises"),
        (DURATION, {"dead": [4, 45, 45, 45, 49]}, "remarriage-effect"),
        (UNIONS, {"respondents.l2": [0.8] * 5}, "adults-lighter-than-children"),
        (UNIONS, {"dead": [30, 120, 160, 200, 240]}, "adults-heavier-than-children"),
        (UNIONS, {"respondents.l2": None, "l2": 0.95}, "one-l2"),
        (TWO, FIRST_LIGHTER, "mortality-rising"),
        (TWO, {"proportion_alive_1": SECOND}, "mortality-steady"),
        (TWO, {("proportion_alive_2", 8): 0.33}, "levels-scattered"),
        (TWO_COUNTED, LIGHT, "very-light-mortality"),
    ],
)
def test_a_sentence_of_the_diagnosis_comes_only_with_its_cause(name, changes, code):
    assert code not in codes("diagnosis", name)
    assert code in codes("diagnosis", name, changes)


def test_the_books_examples_are_read_as_the_book_reads_them():
    assert codes("diagnosis", DURATION) == codes("diagnosis", TWO) == {"mortality-falling"}
    assert codes("diagnosis", UNIONS) == {"mortality-falling", "adults-like-children"}
    assert {"adults-lighter-than-children", "mortality-rising"} <= codes("diagnosis", WIDOWERS)
    assert "improvement-too-fast" in codes("diagnosis", ONE_SURVEY_WEIGHTS)


@pytest.mark.parametrize(
    ("name", "sex", "base_age", "first_trusted"),
    [
        ("maternal-orphanhood", "female", 25, 2),
        ("paternal-orphanhood", "male", 32.5, 2),
        ("female-widowhood", "male", 20, 1),
        ("male-widowhood", "female", 20, 1),
        (WIDOWS, "male", 20, 1),
        (TREND, "female", 0, 2),
        (FATHERS, "male", 32.5, 3),
    ],
)
def test_offers_and_dated_estimates_are_the_listings(name, sex, base_age, first_trusted):
    own = {key: np.array(cells) for key, cells in estimates(name).items()}
    survival = own.get("survival", own.get("lx")).astype(float)
    levels = own["level"].astype(float)
    trusted, every = offers(AdultSurvival, name)
    assert (trusted.sex, trusted.from_age) == (sex, base_age)
    assert trusted.ratios == pytest.approx(survival[first_trusted:])
    assert every.ratios == pytest.approx(survival[~np.isnan(survival)])
    mean = levels[first_trusted:].mean()
    offered = [offer.level for offer in offers(ModelLevel, name)]
    assert offered == ([] if np.isnan(mean) else [pytest.approx(mean)])

    points = dated(name)
    assert points.sex == sex
    assert points.measures["e25"] == pytest.approx(own["e25"].astype(float), abs=0.02, nan_ok=True)
    assert np.flatnonzero(points.biased[0][0]).tolist() == list(range(first_trusted))
    if "reference_date" in own:
        assert points.dates == pytest.approx(own["reference_date"].astype(float), nan_ok=True)


def test_no_mean_level_is_given_if_a_trusted_group_is_off_the_scale():
    changes = {("dead", 4): 900}
    assert not offers(ModelLevel, DURATION, changes)
    headlines = (i for i in outcome_of(changed(DURATION, changes)).items if isinstance(i, Headline))
    assert np.isnan(next(headlines).value)


def test_estimates_between_surveys_are_dated_at_the_middle():
    assert dated(WEIGHTS, {"survey_date": 1980}).dates == 1975


def test_mean_ages_are_offered_only_where_they_were_computed():
    births, smams = (
        "maternal-orphanhood/births-all-families",
        "male-widowhood/smam-computed-all-families",
    )
    (mothers,) = offers(MeanAgeAtChildbearing, births)
    assert mothers.of_births and mothers.years == result(births)["values"]["mean_age"]
    offered = {f"smam_{offer.sex}": offer.years for offer in offers(MeanAgeAtMarriage, smams)}
    assert offered == result(smams)["values"]
    assert not offers(MeanAgeAtChildbearing | MeanAgeAtMarriage, "maternal-orphanhood")
    assert not offers(MeanAgeAtMarriage, "male-widowhood")


@pytest.mark.parametrize(
    "name", ["female-widowhood", "male-widowhood", WIDOWS, ONE_L2, TWO_COUNTED]
)
def test_a_mean_age_at_marriage_goes_to_its_own_sex(name):
    options = fed(name, MeanAgeAtMarriage("", 27.25, "male")).options
    assert options["smam_male"] == 27.25 and options.get("smam_female") != 27.25


@pytest.mark.parametrize("name", ["maternal-orphanhood", TREND, TWO])
def test_the_mothers_mean_age_is_that_of_births(name):
    assert fed(name, MeanAgeAtChildbearing("", 26.5, of_births=True)).options["mean_age"] == 26.5
    assert fed(name, MeanAgeAtChildbearing("", 28.5)) is None
    assert fed(FATHERS, MeanAgeAtChildbearing("", 26.5, of_births=True)) is None


def test_l2_is_taken_for_the_relatives_sex():
    ages, lx = np.array([2.0, 3.0]), np.array([0.81, 0.8])
    assert fed(ONE_L2, ChildSurvival("", ages, lx, "male")).options["l2"] == 0.81
    assert fed(ONE_L2, ChildSurvival("", ages, lx, "both")) is None
    assert fed(ONE_L2, ChildSurvival("", ages + 1, lx, "male")) is None
    taken = fed(ONE_L2, ModelLevel("", 10, "south", "both", "child")).options["l2"]
    assert taken == pytest.approx(survivors("south", "male", [2])[9, 0])
    assert fed(ONE_L2, ModelLevel("", 10, "west", "male", "adult")) is None


def test_the_trend_of_cuadro_110_comes_from_the_daughters_of_cuadro_109():
    daughters = {
        "routine": "child-mortality",
        "format": 1,
        "options": {"sex": "female", "family": "west", "survey_date": 1975.6},
        "tables": {
            "children": {
                "age": list(range(15, 50, 5)),
                "women": [3069, 2404, 1932, 1469, 1619, 1192, 1281],
                "children_ever_born": [170, 1175, 2343, 2857, 4213, 3447, 3771],
                "children_surviving": [150, 974, 1867, 2200, 3149, 2596, 2742],
            }
        },
    }
    blocks = (item for item in outcome_of(daughters).items if isinstance(item, Offers))
    (trend,) = (own for block in blocks for own in block.offers() if isinstance(own, LevelTrend))
    assert trend.dates == pytest.approx((1967.3, 1973.5), abs=0.1)
    assert trend.levels == pytest.approx((10.37, 11.04), abs=0.01)
    taken = record("", BY_ID["survivorship-from-birth"].load().run(fed(TREND, trend)))
    assert taken["tables"]["estimates"]["lx"] == pytest.approx(estimates(TREND)["lx"], abs=0.0005)
    assert fed(TREND, trend, {"family": "south"}) is None


@pytest.mark.parametrize(
    ("had", "allowed"),
    [
        (Origin.MOTHER_ALIVE, {"maternal-orphanhood"}),
        (Origin.FATHER_ALIVE | Origin.CHILDREN_SURVIVING, {"paternal-orphanhood"}),
        (Origin.FATHER_ALIVE | Origin.SECOND_CENSUS, {"paternal-orphanhood", TWO}),
        (Origin.MOTHER_ALIVE | Origin.CHILDREN_SURVIVING, {"maternal-orphanhood", TREND}),
        (Origin.SPOUSE_ALIVE | Origin.DURATION, {"female-widowhood", "male-widowhood", DURATION}),
    ],
)
def test_the_questions_asked_decide_the_routines(had, allowed):
    routines = {name: BY_ID[name.split("/")[0]].load() for name in [*OF_1986, DURATION, TREND, TWO]}
    found = {name for name, own in routines.items() if own.is_allowed_by(Origin.AGES | had)}
    assert found == allowed


@pytest.mark.parametrize(
    ("head", "keys"),
    [
        ("Primera esposa viva", {"alive"}),
        ("No viudas", {"alive"}),
        ("Viudos", {"dead"}),
        ("Madre fallecida", {"dead"}),
        ("No sabe si vive", set()),
        ("Ignorado si está viva", set()),
    ],
)
def test_the_offices_heads_are_known(head, keys):
    counts = ANSWERS.alive, ANSWERS.dead
    assert {count.key for count in counts if re.search(count.heads, fold(head))} == keys
