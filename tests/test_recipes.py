"""From tabulations, as the laboratory or an office has them, to the routines' data."""

from functools import cache

import numpy as np
import pytest

from pandem.catalog import ENTRIES
from pandem.drive.names import is_name
from pandem.forms.document import from_document, to_document
from pandem.forms.tabulations import ByAge, Census, Registers, Tabulations
from pandem.workflows.laboratory import Experiment, Trial, settings_of
from pandem.workflows.recipes import LONGEST_PREFIX, RECIPES, Known, Lacking, prepare, prepare_one

CHOSEN = {"parity_not_stated": 1, "childless_not_stated": 20}


@cache
def country():
    return Experiment(settings_of(CHOSEN))


def changed(tabulations, change, own_children=lambda counts: None):
    """`change` takes each table by age."""

    def table(own):
        return {key: change(counts) for key, counts in own.items()}

    censuses = [
        Census(own.date, table(own.by_age), table(own.by_duration), own_children(own.own_children))
        for own in tabulations.censuses
    ]
    years, deaths, births, women = tabulations.registers
    return Tabulations(censuses, Registers(years, table(deaths), change(births), change(women)))


def in_groups(open_age):
    ages = np.arange(0.0, open_age + 1, 5)
    return changed(country().tabulations, lambda own: ByAge(ages, own.grouped(ages)))


def methods(prepared):
    return {own.method for own in prepared}


def run(prepared):
    return prepared.entry.load().run(prepared.data)


def trial(method, sex, tabulations):
    prepared = prepare_one(method, sex, tabulations, country().known)
    return Trial(prepared, country().world, tabulations)


def test_every_routine_that_estimates_from_counts_has_a_recipe():
    estimating = {own.id for own in ENTRIES if own.subject not in ("models", "projections")}
    assert estimating - {recipe.routine for recipe in RECIPES} == set()


def test_each_is_a_file_of_its_own_that_reads_back_and_names_its_facts():
    prepared = [own.prepared for own in country().trials(prefix="P" * LONGEST_PREFIX)]
    assert methods(prepared) == {recipe.method for recipe in RECIPES}
    assert len({own.file_name for own in prepared}) == len(prepared)
    for own in prepared:
        assert is_name(own.name)
        read = from_document(to_document(own.data), own.data.form)
        assert read.options == own.data.options
        assert ("valores verdaderos" in own.data.title[1]) == bool(own.facts)
        assert max(map(len, own.data.title)) <= 77


@pytest.mark.parametrize("open_age", [50, 65, 85])
def test_five_year_groups_with_any_open_age_give_data_that_are_not_refused(open_age):
    prepared = prepare(in_groups(open_age), country().known)
    assert {own.method: run(own).refusals()[0] for own in prepared if run(own).refused()} == {}
    lost = {recipe.method for recipe in RECIPES} - methods(prepared)
    assert {"age-smoothing", "own-children", "life-table"} <= lost
    assert len(lost) == 3 or open_age < 65
    assert {"pf-ratio", "child-mortality", "growth-balance", "female-widowhood"}.isdisjoint(lost)


def test_one_census_of_both_sexes_and_one_year_of_deaths():
    census, (years, deaths, *_births) = in_groups(75).censuses[-1], in_groups(75).registers
    ages = deaths["male"].ages
    persons = sum(census.by_age["persons", sex].counts for sex in deaths)
    dead = sum(own.counts[-1:] for own in deaths.values())
    tabulations = Tabulations(
        [Census(census.date, {("persons", "both"): ByAge(ages, persons)})],
        Registers(years[-1:], {"both": ByAge(ages, dead)}),
    )
    prepared = prepare(tabulations)
    assert {own.sex for own in prepared} == {"both"}
    assert not any(own.facts or run(own).refused() for own in prepared)
    assert methods(prepared) == {
        *("age-sex", "age-quality", "stable-diagnosis"),
        *("death-distribution", "growth-balance", "preston-coale", "bocaz"),
    }


def test_nothing_gives_nothing():
    assert prepare(Tabulations([])) == []
    assert methods(prepare(Tabulations([Census(2000, {})]), country().known)) == {
        "modern-life-table"
    }


def test_a_fact_comes_from_the_tables_before_what_is_known():
    known = Known(parents_age={"female": 20}, marriage_age={"female": 30, "male": 31})
    tabulations = country().tabulations
    census = tabulations.censuses[-1]
    fewer = {
        k: v
        for k, v in census.by_age.items()
        if k not in {("births", "female"), ("ever_married", "male")}
    }
    without = Tabulations([census._replace(by_age=fewer)])
    for method, fact in (
        ("maternal-orphanhood", "parents_age"),
        ("female-widowhood", "marriage_age"),
    ):
        assert prepare_one(method, None, tabulations, known).facts == ()
        assert prepare_one(method, None, without, known).facts == (fact,)


def at_dates(*dates):
    tabulations = country().tabulations
    censuses = tabulations.censuses[-len(dates) :]
    moved = [own._replace(date=date) for own, date in zip(censuses, dates, strict=True)]
    return tabulations._replace(censuses=moved)


@pytest.mark.parametrize(
    ("method", "tabulations", "cause"),
    [
        ("pf-intersurvey", lambda: at_dates(1980.5), "dos censos"),
        ("pf-intersurvey", lambda: at_dates(1972.5, 1980.5), "5 o a 10"),
        ("death-distribution", lambda: at_dates(1983.5), "Faltan años"),
        ("two-census-coverage", lambda: at_dates(1978.5, 1988.5), "Faltan años"),
        ("paternal-orphanhood", lambda: at_dates(1980.5), "edad media"),
        ("age-smoothing", lambda: in_groups(80), "grupos de edad"),
        ("pf-ratio", lambda: Tabulations([Census(2000, {})]), "hijos tenidos, mujeres"),
    ],
)
def test_what_is_lacking_is_said(method, tabulations, cause):
    with pytest.raises(Lacking) as lacking:
        prepare_one(method, None, tabulations())
    assert cause in str(lacking.value.message)


def test_an_odd_interval_follows_the_cohorts_in_single_years():
    known, tabulations = country().known, at_dates(1972.3, 1980.5)
    for method in "intercensal-survival", "residual-migration":
        outcome = run(prepare_one(method, "male", tabulations, known))
        assert not outcome.refused()
        assert "groups-split" not in {warning.code for warning in outcome.warnings()}
    assert not any(
        run(own).refused() for own in prepare(tabulations, known, only=["intercensal-coverage"])
    )


def test_a_register_without_its_women_or_some_of_its_years_gives_the_same():
    tabulations = country().tabulations
    years, deaths, births, _women = tabulations.registers
    some = {sex: own._replace(counts=own.counts[14:17]) for sex, own in deaths.items()}
    for method, key, registers in [
        ("registered-births-intersurvey", "birth_completeness", Registers(years, deaths, births)),
        ("two-census-coverage", "death_completeness", Registers(years[14:17], some)),
    ]:
        whole, part = (
            trial(method, "female", own).estimates[key].values
            for own in (tabulations, tabulations._replace(registers=registers))
        )
        assert part == pytest.approx(whole, 0.01)


def test_many_draws_give_what_each_gives_alone():
    many = Experiment(settings_of(CHOSEN | {"size": 200_000}), seed=3, draws=2)
    second = changed(
        many.tabulations, lambda own: own._replace(counts=own.counts[1]), lambda own: own[1]
    )
    compared = set()
    for together in many.trials():
        method, sex = together.prepared.method, together.prepared.sex
        if method in compared:
            continue
        alone = Trial(prepare_one(method, sex, second, many.known), many.world, second)
        assert together.warned.shape == (2,)
        for key, estimate in together.estimates.items():
            # Many draws share one total population, which is an option.
            close = 0.01 if key == "birth_rate" else 1e-9
            assert estimate.values[1] == pytest.approx(
                alone.estimates[key].values, close, nan_ok=True
            )
            assert estimate.truth[1] == pytest.approx(alone.estimates[key].truth, nan_ok=True)
            compared.add(method)
    assert compared == {recipe.method for recipe in RECIPES}
