"""With no errors and constant rates, each method recovers the truth within its known accuracy.

A bound holds for every point that one would quote, in every population and sex. It is per cent of
the truth, or in the measure's own units (years, points, per thousand). Each comes from its reason,
never from the result: a method that misses is mended, or its bias is proved and told to the user.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import pytest

from pandem.laboratory.history import Rates
from pandem.laboratory.schedules import EDGES, marital_fertility
from pandem.laboratory.truth import Mortality
from pandem.report import Dated
from pandem.report.record import record
from pandem.workflows.laboratory import Experiment, settings_of
from pandem.workflows.recipes import RECIPES

POPULATIONS = {
    "west": {"level": 13, "total_fertility": 6},
    "north": {
        "level": 9,
        "total_fertility": 7,
        "birth_control": 0,
        "marriage_age": 18.5,
        "spouse_gap": 6,
    },
    "south": {
        "level": 17,
        "total_fertility": 4.5,
        "birth_control": 0.6,
        "marriage_age": 22.5,
        "interval": 5,
    },
    "east": {
        "level": 20,
        "total_fertility": 3,
        "birth_control": 1,
        "marriage_age": 23,
        "spouse_gap": 3,
        "interval": 5,
    },
}

# What a method cannot do there is proved at the end of this file.
BUT_NORTH = "west", "south", "east"


class Bound(NamedTuple):
    methods: str
    estimates: str
    most: float
    reason: str
    populations: tuple[str, ...] = tuple(POPULATIONS)


PF = "pf-ratio pf-intersurvey"
REGISTERS = "registered-births-cohort registered-births-intersurvey"
CHILDREN = """child-mortality child-mortality-duration
    child-mortality-intersurvey/age child-mortality-intersurvey/duration
    child-mortality-cohort/age child-mortality-cohort/duration"""
ONE_CENSUS = "death-distribution growth-balance preston-coale"
BETWEEN, FROM_BIRTH = "adult-mortality-intersurvey/", "survivorship-from-birth/"
BOUNDS = [
    Bound("pf-ratio", "total_fertility/reported", 1, "a group's rate leans to its younger women"),
    Bound(PF, "total_fertility", 2, "F(i) is a regression over model schedules, good to 1%"),
    Bound("first-births", "total_fertility", 3, "the same regression, on a steeper schedule"),
    Bound("pf-duration", "total_fertility", 3, "F(i) by duration takes a rate as even in a group"),
    Bound(
        "parity-increments", "total_fertility", 2, "a cubic through the parities; 0.7% is put last"
    ),
    Bound("pf-intersurvey parity-increments", "birth_rate", 2, "as their total fertility"),
    Bound("pf-ratio first-births pf-duration", "birth_rate", 4, "also half a year's growth, 1.5%"),
    Bound(REGISTERS, "total_fertility birth_completeness", 2, "groups are split by model factors"),
    Bound(
        "natural-fertility-duration",
        "total_fertility birth_rate",
        5,
        "one model pattern of marriage; it assumes natural fertility",
        ("west", "north"),
    ),
    Bound("relational-gompertz", "total_fertility", 4, "0 to -3% on two other simulated patterns"),
    Bound("relational-gompertz/births", "total_fertility", 2, "0 to 1% on the same"),
    Bound("reverse-survival", "birth_rate", 1, "exact but for the growth within a group"),
    Bound("own-children", "total_fertility", 2, "a logit line stands for the model's l(x)"),
    Bound("mean-age-childbearing", "fertility_age", 0.2, "births are put at a group's middle"),
    Bound("maternal-orphanhood", "mothers_age", 0.2, "the same"),
    Bound(
        "mean-age-childbearing",
        "fertility_age/parities",
        1,
        "a line in P3/P2, for natural fertility",
        ("west",),
    ),
    Bound(
        "singulate-mean-age singulate-mean-age/two-censuses",
        "marriage_age",
        0.25,
        "exact but for the growth within a group",
    ),
    Bound(CHILDREN, "q5 q1", 5, "a multiplier is a regression, good to 2-3%, and so is its date"),
    Bound("child-mortality-un", "q5", 15, "q(2) and q(3) become q(5) by another family's pattern"),
    Bound(
        f"maternal-orphanhood {BETWEEN}maternal-regression",
        "e25",
        1,
        "a regression over four families: one level",
    ),
    Bound(
        f"maternal-orphanhood/weights {BETWEEN}maternal-weights",
        "e25",
        1.5,
        "one standard of mortality and one of fertility",
    ),
    Bound(
        f"paternal-orphanhood {BETWEEN}paternal-weights",
        "e25",
        2,
        "the same, and men's ages at the birth spread more",
    ),
    Bound(
        f"female-widowhood male-widowhood widowhood-duration "
        f"{BETWEEN}widowhood-age {BETWEEN}widowhood-duration",
        "e25",
        1.5,
        "a regression that knows only the mean ages at marriage",
    ),
    Bound(
        f"{FROM_BIRTH}orphanhood {FROM_BIRTH}widowhood-age",
        "e25",
        1.5,
        "the same, with l(2) and one ratio for the family",
    ),
    Bound(f"{FROM_BIRTH}widowhood-duration", "e25", 1.5, "the same", BUT_NORTH),
    Bound("life-table", "e0 e25", 0.3, "trapezoids, and 1/m in a growing open group"),
    Bound("life-table", "q5", 2, "model separation factors, and growth within 1-4"),
    Bound(ONE_CENSUS, "death_completeness", 3, "N(x) is the mean of two groups, on a convex curve"),
    Bound(ONE_CENSUS, "growth_rate", 1, "3% of a death rate of up to 30 per thousand"),
    Bound(
        "growth-balance preston-coale", "e25", 0.7, "3% in every rate is 0.4 years; and the table"
    ),
    Bound(
        "bocaz", "death_completeness birth_rate death_rate", 5, "Bocaz's limits of compatibility"
    ),
    Bound("bocaz", "growth_rate", 1.5, "5% of such a death rate"),
    Bound(
        "two-census-coverage",
        "death_completeness death_completeness/ggb "
        "death_completeness/seg death_completeness/seg-delta",
        1.3,
        "what its error-free worked cases reach",
    ),
    Bound("two-census-coverage", "q15_60", 2, "that, and q from m by trapezoids"),
    Bound(
        "two-census-coverage intercensal-coverage intercensal-coverage/model",
        "coverage_ratio",
        1,
        "an identity but for the grouping of ages",
    ),
    Bound(
        "intercensal-coverage",
        "death_completeness",
        5,
        "cohorts' deaths come from three years' by age",
    ),
    Bound(
        "intercensal-survival intercensal-projection",
        "e25 e0",
        0.5,
        "stationary survival ratios: half a level",
    ),
    Bound("intercensal-life-table mortara", "e25 e0", 1, "that, and a formula for the open group"),
    Bound("intercensal-logit", "e25 e0", 1, "that, and a line through the groups' middles"),
    Bound(
        "modern-life-table", "e0", 3, "other countries' relation of adults to children", ("west",)
    ),
    Bound(
        "orphanhood-regression",
        "q15_60",
        22,
        "the worst on other simulated tables: fathers, at an e(0) of 75",
    ),
    Bound(
        "residual-migration",
        "migration_rate",
        0.5,
        "stationary ratios: the open cohort, 2% of the people, may be 25% off in ten years",
    ),
    Bound(
        "stable-fit/l5 stable-fit/growth stable-diagnosis",
        "birth_rate",
        1,
        "exact but for five-year groups",
    ),
    Bound(
        "stable-fit/l5 stable-fit/growth",
        "death_rate total_fertility",
        3,
        "b less r; one model schedule of fertility",
    ),
    Bound("stable-fit/l5", "growth_rate", 0.5, "1% of the birth rate"),
    Bound(
        "stable-fit/growth", "e0", 1, "the same, at 0.5 years of e(0) for each 0.25 per thousand"
    ),
    Bound(
        "stable-fit/l5", "birth_rate/adjusted", 1, "with the true growth there is nothing to adjust"
    ),
    Bound("age-sex", "myers", 1, "blending takes out a straight slope, and not its curve"),
    Bound("age-sex", "whipple", 2, "the same"),
    Bound("age-sex", "misplaced/reported", 0.01, "rounding to whole persons"),
    Bound("age-quality", "bachi", 1, "as Myers's"),
    Bound("age-quality", "accuracy_index", 20, "the United Nations' limit of an accurate census"),
    Bound(
        "age-quality",
        "misplaced/arriaga misplaced/carrier_farrag misplaced/united_nations",
        1,
        "a parabola over thirty years misses the deaths of infancy",
    ),
    Bound("age-smoothing", "misplaced", 0.5, "cubics through the cumulated population", BUT_NORTH),
    Bound(
        "age-standard demeny-shorter",
        "misplaced",
        0.3,
        "the model is the true one, in five-year groups",
    ),
]


@cache
def experiment(family):
    return Experiment(settings_of({"family": family, **POPULATIONS[family]}))


@cache
def trials(family):
    return experiment(family).trials()


def trials_of(family, method):
    return [trial for trial in trials(family) if trial.prepared.method == method]


def error(trial, key):
    return trial.estimates[key].summary().errors.item()


def warnings(outcome):
    return {warning.code for warning in outcome.warnings()}


BOUNDED = sorted({method for bound in BOUNDS for method in bound.methods.split()})


def test_every_recipe_has_a_bound():
    assert {recipe.method for recipe in RECIPES} - set(BOUNDED) == {"el-badry"}


@pytest.mark.parametrize("method", BOUNDED)
def test_a_method_recovers_the_truth(method):
    for bound in (own for own in BOUNDS if method in own.methods.split()):
        for family, key in product(bound.populations, bound.estimates.split()):
            estimates = [trial.estimates[key] for trial in trials_of(family, method)]
            errors = np.concatenate([own.errors[own.usual] for own in estimates])
            assert abs(errors).max() <= bound.most, (family, key, bound.reason)


def test_el_badry_recovers_the_non_response():
    """Its line is exact when both errors are the same at every age: only rounding is left."""
    chosen = settings_of({"parity_not_stated": 4, "childless_not_stated": 30})
    (trial,) = Experiment(chosen).trials(["el-badry"])
    assert abs(error(trial, "non_response")) < 0.01


def test_the_estimates_are_those_that_the_routines_date():
    compared = 0
    for trial in trials("west"):
        dated = (item for item in trial.outcome.items if isinstance(item, Dated))
        for points in (own for item in dated for own in item.estimates()):
            for key in points.measures.keys() & trial.estimates.keys():
                ours, theirs = trial.estimates[key], points.measures[key]
                known = np.isfinite(ours.values + theirs)
                assert points.sex == ours.sex, trial.prepared.method
                assert (ours.values / theirs)[known] == pytest.approx(1, abs=0.003)
                assert abs(ours.dates - points.dates)[known].max() < 0.01, trial.prepared.method
                compared += 1
    assert compared > 50


def test_the_one_multiplier_of_cuadro_70_that_misses_is_warned_of():
    """South, 35-39. The other multipliers of its table are within 1.5%; as printed it is not."""
    for family in "south", "east":
        (trial,) = trials_of(family, "child-mortality-cohort/age")
        misses = abs(trial.estimates["q5"].errors) >= 1.5
        assert misses.tolist() == [False, False, False, family == "south"]
        assert ("doubtful-coefficient" in {w.code for w in trial.outcome.warnings()}) == misses[-1]


# The biases that methods have of their own, each shown without the method, and its warning.


def test_birth_control_inflates_natural_fertility_and_is_warned_of():
    """Past 35, m = 0.6 takes away over a third of the natural rates that the method assumes."""
    natural, controlled = (marital_fertility(m)[EDGES == 37.5].item() for m in (0, 0.6))
    assert controlled < 0.67 * natural
    for family in POPULATIONS:
        (trial,) = trials_of(family, "natural-fertility-duration")
        is_far = error(trial, "total_fertility") > 15
        assert (
            is_far == (family in ("south", "east")) == ("birth-control" in warnings(trial.outcome))
        )


def test_the_first_point_of_bocaz_is_off_the_line_and_is_warned_of():
    """In a stationary population, its slope should be its death rate."""
    table = experiment("north").known.life_table["both"]
    slope = (table.Lx[:2].sum() - table.Lx[3]) / 10
    assert slope > 1.4 * (table.lx[2] - table.lx[3])
    prepared = trials_of("north", "bocaz")[-1].prepared
    routine = prepared.entry.load()
    (first_age,) = (option for option in routine.form.options if option.key == "first_age")
    assert warnings(routine.run(prepared.data)) == set()
    assert "first-point-biased" in warnings(routine.run(prepared.data.with_option(first_age, None)))


def test_survivorship_by_duration_ignores_the_family_and_warns():
    """At the same l(2), North loses far more by age 20, and the equation has no term for it."""
    west, north = (Mortality(family, np.arange(1.0, 25)) for family in ("west", "north"))
    l2, l20 = (north.survivors("female", age)[8] for age in (2, 20))
    assert np.interp(l2, west.survivors("female", 2), west.survivors("female", 20)) > 1.05 * l20
    method = f"{FROM_BIRTH}widowhood-duration"
    for trial in trials_of("north", method):
        assert error(trial, "e25") > 1.5
        assert "pattern-ignored" in warnings(trial.outcome)
    assert not any(trial.warned for trial in trials_of("west", method))


def test_a_cubic_cannot_follow_high_infant_mortality():
    truth, ages = experiment("north").truth, np.arange(0.0, 40, 5)
    under = np.append(0, truth.persons(truth.census_date, "both", ages).cumsum())
    cubic = np.polyval(np.polyfit(ages[::2], under[:8:2], 3), 5)
    smoothed = record("", trials_of("north", "age-smoothing")[-1].outcome)["tables"]["estimates"]
    assert 0.96 * under[1] < smoothed["smoothed"][0] <= cubic < 0.98 * under[1]


def test_the_mean_age_from_parities_is_low_with_early_natural_fertility():
    """The book's line, on parities that are summed straight from the rates."""
    rates = Rates(experiment("north").settings).fertility[0]
    parity = rates.cumsum() - rates / 2
    second, third = (parity[(age <= EDGES) & (age + 5 >= EDGES)].mean() for age in (20, 25))
    expected = 2.25 * third / second + 23.95 - np.average(EDGES, weights=rates)
    (trial,) = trials_of("north", "mean-age-childbearing")
    assert expected < -1
    assert error(trial, "fertility_age/parities") == pytest.approx(expected, abs=0.1)
