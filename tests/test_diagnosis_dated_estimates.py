"""The diagnosis and charts of child mortality, orphanhood and widowhood, on data made for them."""

import numpy as np
import pytest
from driving import changed, nan, outcome_of, result

from pandem.methods import adult_mortality as adults
from pandem.methods.child_mortality import trussell
from pandem.methods.coale_demeny import FAMILIES, LEVELS
from pandem.methods.dated_series import level_trend
from pandem.report import Charts

CHILD, MOTHERS, FATHERS = "child-mortality", "maternal-orphanhood", "paternal-orphanhood"
WIDOWS, WIDOWERS = "female-widowhood", "male-widowhood"
ROUTINES = [CHILD, MOTHERS, FATHERS, WIDOWS, WIDOWERS]
COLUMNS = {
    CHILD: ("children_surviving", "children_ever_born"),
    MOTHERS: ("mother_alive", "mother_dead"),
    FATHERS: ("father_alive", "father_dead"),
    WIDOWS: ("not_widowed", "widowed"),
    WIDOWERS: ("not_widowed", "widowed"),
}
GROUPS = {routine: 8 if routine == WIDOWS else 7 for routine in ROUTINES}


def proportions_alive(routine, levels):
    """Those that give these levels of the South family, with the options of the manual's case."""
    case = changed(routine)
    options, zeros = case["options"], np.zeros(GROUPS[routine])

    def fitted(alive):
        if routine == CHILD:
            (table,) = case["tables"].values()
            p1, p2, p3 = np.divide(table["parity_children"], table["women"])[:3]
            return trussell(adults.ORPHAN_AGES, 1 - alive, p1 / p2, p2 / p3, "south", "both").level
        if routine in (MOTHERS, FATHERS):
            method = (
                adults.maternal_orphanhood if routine == MOTHERS else adults.paternal_orphanhood
            )
            survival = method(alive, 1 - alive, options["mean_age"])
        else:
            smam = options["smam_female"], options["smam_male"]
            survival = adults.widowhood(alive, 1 - alive, *smam, routine.partition("-")[0])
        return adults.fit_model(survival, "south").level

    origin = fitted(zeros)
    wanted = [
        np.interp(level, LEVELS, model) for level, model in zip(levels, origin.model.T, strict=True)
    ]
    # Each estimate is linear in the proportions. The fathers' first group has none, so it is fixed.
    slopes = np.array([fitted(unit).observed - origin.observed for unit in np.eye(len(zeros))]).T
    wanted = wanted - origin.observed
    if routine == FATHERS:
        slopes[0], wanted[0] = np.eye(len(zeros))[0], wanted[1] + 0.045
    # For young widows the lightest levels would take a proportion above 1.
    return np.minimum(np.linalg.solve(slopes, wanted), 1)


def counts(routine, alive, cases=100_000):
    alive = np.round(cases * np.asarray(alive))
    other = np.full(len(alive), cases) if routine == CHILD else cases - alive
    unused_rows = [nan] * (9 - len(alive) if routine in (WIDOWS, WIDOWERS) else 0)
    pairs = zip(COLUMNS[routine], (alive, other), strict=True)
    return {key: [*unused_rows, *values.tolist()] for key, values in pairs}


def levels_from(routine, youngest, oldest):
    return np.linspace(youngest, oldest, GROUPS[routine])


def diagnosis(routine, changes=None):
    return {each["code"]: each["message"] for each in result(routine, changes)["diagnosis"]}


def diagnosis_at(routine, levels, cases=100_000):
    return diagnosis(routine, counts(routine, proportions_alive(routine, levels), cases))


@pytest.mark.parametrize("routine", ROUTINES)
def test_a_steady_decline_is_told_and_no_fault_is_found(routine):
    assert set(diagnosis_at(routine, levels_from(routine, 17, 15))) == {"mortality-falling"}


@pytest.mark.parametrize("routine", ROUTINES)
def test_constant_mortality_has_no_trend_and_no_fault(routine):
    assert set(diagnosis_at(routine, levels_from(routine, 16, 16))) == {"no-clear-trend"}


def test_scattered_levels_have_no_trend_though_their_ends_differ():
    assert "no-clear-trend" in diagnosis_at(MOTHERS, [16, 16, 16, 14, 17, 16.5, 15])


@pytest.mark.parametrize("routine", ROUTINES)
def test_a_rise_is_told_and_in_widowhood_points_to_remarriage(routine):
    remarriage = {"remarriage-effect"} if routine in (WIDOWS, WIDOWERS) else set()
    assert set(diagnosis_at(routine, levels_from(routine, 15, 16.5))) == {
        "mortality-rising",
        *remarriage,
    }


def test_the_trend_is_told_in_the_listings_figures():
    sentence = diagnosis(CHILD)["mortality-falling"]
    assert "de 20-24 a 45-49 y el modelo Sur" in sentence
    assert "de 107.9 por mil en 1968.7 a 83.6 en 1981.4" in sentence


@pytest.mark.parametrize("last_age", [15, 20, 25])
def test_too_few_groups_still_get_a_sentence(last_age):
    found = diagnosis(CHILD, {"last_age": last_age})
    assert set(found) == {"too-few-for-trend"}
    assert f"aquí hay {(last_age - 15) // 5}." in found["too-few-for-trend"]


def test_the_youngest_mothers_excess_is_neither_a_rise_nor_omission():
    found = diagnosis_at(CHILD, [12, *np.linspace(18, 15, 6)])
    assert set(found) == {"mortality-falling", "young-mothers-above-trend"}


def test_only_mothers_aged_15_to_19_are_the_youngest():
    changes = counts(CHILD, proportions_alive(CHILD, [18, 13, 18, 18, 18, 18, 18]))
    assert "young-mothers-above-trend" not in diagnosis(CHILD, changes | {"first_age": 20})


DEAD = np.array([0.08, 0.09, 0.10, 0.12, 0.14, 0.12, 0.16])


def test_a_fall_in_the_proportion_dead_is_named_unless_chance_explains_it():
    sentence = diagnosis(CHILD, counts(CHILD, 1 - DEAD))["proportion-dead-falls"]
    assert "de 0.1400 en 35-39 a 0.1200 en 40-44" in sentence
    assert "proportion-dead-falls" not in diagnosis(CHILD, counts(CHILD, 1 - DEAD, cases=300))


@pytest.mark.parametrize(("sixth", "fires"), [(0.12, True), (0.139, False)])
def test_proportions_without_counts_must_fall_by_more_than_a_little(sixth, fires):
    changes = {
        "mortality_source": "proportions",
        "proportion_dead": [*DEAD[:5].tolist(), sixth, 0.16],
    }
    assert ("proportion-dead-falls" in diagnosis(CHILD, changes)) == fires


@pytest.mark.parametrize("routine", [MOTHERS, FATHERS])
def test_young_orphans_far_above_the_trend_suggest_adoption_unless_they_are_few(routine):
    levels = [15, 17.5, 15, 15, 15, 15, 15]
    assert "el grupo 20-24" in diagnosis_at(routine, levels)["adoption-effect"]
    assert "adoption-effect" not in diagnosis_at(routine, levels, cases=100)


@pytest.mark.parametrize("routine", ROUTINES[1:])
def test_a_rise_in_the_proportion_alive_is_named_unless_chance_explains_it(routine):
    alive = proportions_alive(routine, levels_from(routine, 16, 16))
    alive[-1] = alive[-2] + 0.05
    assert (
        f"a {alive[-1]:.3f}"[:-1]
        in diagnosis(routine, counts(routine, alive))["proportion-alive-rises"]
    )
    assert "proportion-alive-rises" not in diagnosis(routine, counts(routine, alive, cases=100))


@pytest.mark.parametrize("routine", ROUTINES[1:])
def test_a_level_a_year_is_too_fast(routine):
    assert "improvement-too-fast" in diagnosis_at(routine, levels_from(routine, 21, 8))


@pytest.mark.parametrize("routine", [WIDOWS, WIDOWERS])
def test_very_light_widowhood_is_doubted(routine):
    changes = counts(routine, proportions_alive(routine, levels_from(routine, 23, 23)))
    listed = np.mean(result(routine, changes)["tables"]["estimates"]["level"][1:])
    assert f"nivel medio es {listed:.1f}," in diagnosis(routine, changes)["very-light-mortality"]


def test_the_line_is_that_of_least_squares_through_the_points_used():
    dates, levels = np.array([1982, 1980, 1977, 1975, 1971.0]), np.array([9, 18, nan, 16.5, 16])
    trend = level_trend(dates, levels, dates == 1982)
    line = np.polyfit(dates[[1, 3, 4]], levels[[1, 3, 4]], 1)
    assert trend.levels_a_year == pytest.approx(line[0])
    assert trend.excess == pytest.approx(levels - np.polyval(line, dates), nan_ok=True)


@pytest.mark.parametrize("routine", ROUTINES)
def test_the_chart_has_each_familys_listed_figures_whichever_was_chosen(routine):
    (charts,) = (item for item in outcome_of(changed(routine)).items if isinstance(item, Charts))
    (chart,) = charts.charts()
    key, scale = ("q1", 1000) if routine == CHILD else ("e25", 1)
    for family, trace in zip(FAMILIES, chart.traces, strict=True):
        table = result(routine, {"family": family})["tables"]["estimates"]
        listed = np.array([table["reference_date"], table[key]], dtype=float)
        assert trace.x == pytest.approx(listed[0], nan_ok=True)
        assert trace.y == pytest.approx(scale * listed[1], nan_ok=True)
        assert trace.doubtful[0] and not trace.doubtful[2:].any()
