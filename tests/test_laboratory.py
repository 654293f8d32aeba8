"""The simulated population: that it adds up, that its errors are those asked for, and its draws."""

from functools import cache

import numpy as np
import pytest

from pandem.laboratory import counting
from pandem.laboratory.history import live
from pandem.laboratory.truth import Mortality, Truth
from pandem.language import Problem
from pandem.methods.coale_demeny import FAMILIES, life_expectancy, survivors
from pandem.workflows.laboratory import COUNTRIES, ERRORS, Experiment, refusals, settings_of

CHANGING = {"fertility_decline": 0.5, "level_gain": 2, "migration": -4, "trend_years": 20}


@cache
def history(**chosen):
    return live(settings_of(chosen))


def tables(tabulations):
    """Every table of counts, by a name."""
    found = {}
    for n, census in enumerate(tabulations.censuses, 1):
        found[f"own_children {n}"] = census.own_children
        for by, table in ("", census.by_age), (" by duration", census.by_duration):
            found |= {f"{t} {sex}{by} {n}": own.counts for (t, sex), own in table.items()}
    registers = tabulations.registers
    found |= {f"deaths {sex}": own.counts for sex, own in registers.deaths.items()}
    return found | {"register": registers.births.counts, "women": registers.women.counts}


@cache
def counted(**errors):
    return tables(counting.expected(history(), settings_of(errors)))


def test_births_deaths_and_migrants_account_for_the_change_in_the_population():
    own = history(**CHANGING)
    first, last = (own.rates.step_at(date) for date in (1970.5, 1980.5))
    people = sum(persons.sum(-1) for persons in own.persons.values())
    natural = own.births.sum(-1) - sum(deaths.sum(-1) for deaths in own.deaths.values())
    migrants = sum(own.migrants(sex)[first:last].sum() for sex in own.persons)
    assert people[last] - people[first] == pytest.approx(natural[first:last].sum() + migrants, 1e-9)
    assert migrants / (people[first:last].mean() * 10) == pytest.approx(-0.004, 0.01)


def test_the_registers_account_for_the_change_between_the_censuses():
    own = counted()
    weights = np.r_[np.zeros(10), 0.5, np.ones(9), 0.5]
    change = sum(
        own[f"persons {s} 2"].sum() - own[f"persons {s} 1"].sum() for s in ("female", "male")
    )
    natural = own["register"] - own["deaths female"] - own["deaths male"]
    assert weights @ natural.sum(-1) == pytest.approx(change, 0.001)


def test_without_trends_the_population_is_stable_at_lotkas_rate():
    own, truth = history(), Truth(history())
    rate = truth.growth_rate(1980.5).item()
    assert truth.growth_rate([1900, 1950, 1975]) == pytest.approx(rate, 1e-6)
    growth = counted()["persons male 2"] / counted()["persons male 1"]
    assert np.log(growth) / 10 == pytest.approx(rate, 1e-4)
    ages = np.arange(own.births.shape[-1]) / 4
    alive = np.interp(ages, np.arange(15, 55, 5), survivors("west", "female", range(15, 55, 5))[12])
    assert np.exp(-rate * ages) @ (alive * own.rates.fertility[0]) / 2.05 == pytest.approx(1, 0.001)


def test_the_trends_end_at_the_chosen_values():
    truth = Truth(history(**CHANGING))
    assert truth.total_fertility([1940, 1970.5, 1980.5]) == pytest.approx([7, 6.5, 6])
    assert truth.level([1940, 1970.5, 1980.5]) == pytest.approx([9, 11, 13])
    assert truth.mean_age_at_marriage("male") == pytest.approx(24.5, abs=0.1)


@pytest.mark.parametrize("family", FAMILIES)
def test_mortality_is_that_of_the_model_tables(family):
    model, ages = Mortality(family, np.arange(1.0, 25)), [1, 2, 5, 25, 60, 80]
    for sex in "female", "male", "both":
        ours = np.transpose([model.survivors(sex, age) for age in ages])
        assert ours == pytest.approx(survivors(family, sex, ages), 1e-9)
    # The printed tables take trapezoids.
    e0 = life_expectancy(family, "female", 0)
    assert model.years_lived("female", 0) == pytest.approx(e0, abs=0.2)


def test_the_answers_agree_with_the_population():
    """Children are counted once as persons, and again as their mothers' answers."""
    own = counted()
    children = (own["persons female 2"] + own["persons male 2"])[:15]
    with_mother = (own["mother_alive female 2"] + own["mother_alive male 2"])[:15]
    assert own["own_children 2"].sum(-1) == pytest.approx(with_mother, 0.002)
    assert (with_mother < children).all()
    assert own["children_ever_born female 2"][55] / own["persons female 2"][55] == pytest.approx(6)
    by_duration = own["children_ever_born female by duration 2"].sum()
    assert by_duration == pytest.approx(own["children_ever_born female 2"].sum())


PARITY = "children_ever_born", "children_surviving", "mothers"
AT_A_CENSUS = None
# Each error, the tables that it may move, and one figure of them: what it is multiplied by.
EFFECTS = {
    "children_omitted": (20, PARITY, "children_ever_born female 2", 55, 0.8),
    "dead_children_omitted": (90, PARITY, "children_surviving female 2", 30, 1),
    "parity_not_stated": (10, PARITY, "mothers female 2", 30, 0.9),
    "childless_not_stated": (50, (), "mothers female 2", 30, 1),
    "reference_period": (9, ("births", "first_births"), "births female 2", 30, 0.75),
    "age_heaping": (40, AT_A_CENSUS, "persons male 2", 31, 0.6),
    "age_overstatement": (30, AT_A_CENSUS, "deaths male", (-1, 52), 0.7),
    "undercount": (5, AT_A_CENSUS, "persons male 2", 31, 0.95),
    "first_undercount": (5, AT_A_CENSUS, "persons male 1", 31, 0.95),
    "child_undercount": (10, AT_A_CENSUS, "persons male 2", 4, 0.9),
    "deaths_unregistered": (30, ("deaths",), "deaths female", (0, 40), 0.7),
    "births_unregistered": (30, ("register",), "register", (0, 25), 0.7),
    "adoption": (50, ("mother_", "father_"), "father_dead male 2", 7, 0.5),
}


@pytest.mark.parametrize("key", [option.key for option in ERRORS])
def test_an_error_moves_its_own_tables_and_no_other(key):
    value, may_move, table, place, factor = EFFECTS[key]
    true, said = counted(), counted(**{key: value})
    assert said[table][place] / true[table][place] == pytest.approx(factor)
    moved = {name for name in true if not np.allclose(said[name], true[name])}
    assert moved or said.keys() > true.keys()
    if key in ("age_heaping", "age_overstatement"):
        assert not any("duration" in name for name in moved)
        assert all(
            said[name].sum() == pytest.approx(true[name].sum())
            for name in moved
            if "own" not in name
        )
    elif key == "child_undercount":
        assert not any(name.startswith(("deaths", "register", *PARITY)) for name in moved)
        assert said[table][5:] == pytest.approx(true[table][5:])
    elif may_move is AT_A_CENSUS:
        assert moved == {name for name in true if name.endswith(table[-2:])}
    else:
        assert all(name.startswith(may_move) for name in moved)


def test_omitted_dead_children_lower_the_dead_by_their_share():
    true, said = counted(), counted(dead_children_omitted=90)
    dead = [
        own["children_ever_born female 2"] - own["children_surviving female 2"]
        for own in (true, said)
    ]
    assert dead[1] == pytest.approx(0.1 * dead[0])


def drawn(seed, draws=None):
    chosen = {"size": 3000, "parity_not_stated": 5, "childless_not_stated": 40}
    return tables(Experiment(settings_of(chosen), seed, draws).tabulations)


def test_drawn_counts_are_whole_and_fit_inside_their_totals():
    own = drawn(1, 30)
    assert all((counts >= 0).all() and not (counts % 1).any() for counts in own.values())
    chains = [
        "persons ever_married mothers births first_births",
        "ever_married widowed",
        "children_ever_born children_surviving",
        "children_ever_born mothers",
    ]
    for chain in chains:
        counts = np.array([own[f"{topic} female 2"][:, 17:] for topic in chain.split()])
        assert (np.diff(counts, axis=0) <= 0).all(), chain
    women = own["persons female 2"]
    assert (own["mother_alive female 2"] + own["mother_dead female 2"] == women).all()
    assert (own["mothers female 2"] + own["parity_not_stated female 2"] <= women).all()
    totals = (women + own["persons male 2"]).sum(-1)
    assert totals.mean() == pytest.approx(3000, 0.01)
    assert totals.std() == pytest.approx(3000**0.5, 0.4)


def test_a_seed_repeats_a_draw_and_without_a_size_there_is_none():
    one, again, other = drawn(7), drawn(7), drawn(8)
    assert all((one[name] == again[name]).all() for name in one)
    assert (one["persons male 2"] != other["persons male 2"]).any()
    one, other = (tables(Experiment(settings_of({}), seed).tabulations) for seed in (7, 8))
    assert all((one[name] == other[name]).all() for name in one)


@pytest.mark.parametrize(
    ("chosen", "key"),
    [
        ({"total_fertility": 12}, "total_fertility"),
        ({"level": 0}, "level"),
        ({"level": 5, "level_gain": 3}, "level_gain"),
        ({"total_fertility": 8, "fertility_decline": 1}, "fertility_decline"),
        ({"size": 20}, "size"),
        ({"undercount": -1}, "undercount"),
        ({"family": "central"}, "family"),
        ({"country": "atlantis"}, "country"),
        ({"interval": 7}, "interval"),
        ({"level": "high"}, "level"),
        ({"fertility": 3}, "fertility"),
    ],
)
def test_an_impossible_setting_is_refused_by_name(chosen, key):
    with pytest.raises(Problem) as refusal:
        Experiment(settings_of(chosen))
    assert key in str(refusal.value.message)


@pytest.mark.parametrize("country", COUNTRIES)
def test_each_country_is_possible_and_yields_to_a_choice(country):
    chosen = settings_of({"country": country, "adoption": 1})
    assert not refusals(chosen)
    assert chosen.options["adoption"] == 1
    assert len(chosen.options) >= len(COUNTRIES[country].settings)


def test_the_truth_of_completeness_allows_for_each_census():
    errors = {"undercount": 10, "first_undercount": 4, "deaths_unregistered": 28}
    only = ["growth-balance", "intercensal-coverage", "two-census-coverage"]
    trials = {t.prepared.method: t for t in Experiment(settings_of(errors)).trials(only)}
    for method, true in zip(
        only, [0.72 / 0.9, 0.72 / 0.96, 0.72 / (0.9 * 0.96) ** 0.5], strict=True
    ):
        estimate = trials[method].estimates["death_completeness"]
        assert estimate.truth == pytest.approx(true)
        assert estimate.values == pytest.approx(true, 0.03)
    assert trials["two-census-coverage"].estimates["coverage_ratio"].values == pytest.approx(
        0.96 / 0.9, 0.01
    )


def test_the_residual_finds_the_migrants():
    """To within the stationary ratios' error, and that of not knowing when they moved."""
    trial = Experiment(settings_of({"migration": -4})).trials(["residual-migration"])[-1]
    estimate = trial.estimates["migration_rate"]
    assert -5 < estimate.truth.item() < -3.5
    assert abs(estimate.errors.item()) < 0.5
