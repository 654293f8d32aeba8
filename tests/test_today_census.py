"""The later methods that evaluate a census, and the referrals that lead to them."""

from itertools import pairwise

import numpy as np
import pytest
from driving import case_file, changed, listing, nan, outcome_of, pandem, result, words

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.language import Problem
from pandem.methods import age_quality, two_census_coverage
from pandem.methods import relational_gompertz as gompertz
from pandem.report import Charts, Dated, Offers
from pandem.report.record import record
from pandem.routines.offers import Population, WholeLifeTable
from pandem.workflows.referrals import carried, referrals_in

AVERAGE, YEARLY, EMIGRATION = (
    f"two-census-coverage/{name}" for name in ("average-deaths", "every-year", "emigration")
)
HEAPED, TRUE_AGES, GROUPS = (
    f"age-quality/{name}" for name in ("heaped", "true-ages", "small-area-groups")
)
MANUAL, FALLING, BIRTHS_ONLY, BANGLADESH = (
    f"relational-gompertz/{name}"
    for name in ("manual", "falling-fertility", "births-only-small-area", "bangladesh-1974")
)
CENSUS, FIVE, TWELVE = (
    f"residual-migration/{name}" for name in ("census-ratios", "five-years-forward", "twelve-years")
)


def column(name, key, table=None):
    tables = changed(name)["tables"]
    return np.array((tables[table] if table else next(iter(tables.values())))[key], dtype=float)


def times(name, factor, *keys, rows=slice(None)):
    changes = {key: column(name, key) for key in keys}
    for values in changes.values():
        values[rows] *= factor
    return {key: values.tolist() for key, values in changes.items()}


def codes(name, changes=None):
    found = result(name, changes)
    assert "error" not in found, found["error"]
    return {each["code"] for each in found["warnings"] + found["diagnosis"]}


def blocks(kind, name, changes=None):
    items = outcome_of(changed(name, changes)).items
    return [own for item in items if isinstance(item, kind) for own in item[0]()]


def taking(name, key, offer, changes=None):
    case = changed(name, changes)
    routine = BY_ID[case["routine"]].load()
    data = from_document(case, routine.form)
    for feed in routine.form.feeds:
        if feed.at[-1].key == key and (taken := feed.take(data, offer)):
            copy_in(data, taken, "A")
            return record("", routine.run(data))
    return None


def modelled(alpha, beta, total=5):
    """Registered births and parities that are the model's own."""

    def reached(gompits):
        return total * 1e5 * gompertz.from_gompit(alpha + beta * gompits)

    births = np.diff(reached(gompertz.standard("gompit_end")[1:]), prepend=0) / 5
    children = reached(gompertz.gompit(gompertz.standard("parity")[1:]))
    return {
        "births_source": "registers",
        "women": [1e5] * 7,
        "births": births.tolist(),
        "children_ever_born": children.tolist(),
    }


REFUSED = [
    (AVERAGE, {"interval": None}, "missing-option"),
    (AVERAGE, {"interval": 21}, "out-of-range"),
    (AVERAGE, {"open_life_expectancy": 31}, "out-of-range"),
    (AVERAGE, {("deaths", 3): -1}, "negative"),
    (AVERAGE, {("population_1", 3): -1}, "negative"),
    (GROUPS, {("female", 2): nan}, "empty-cell"),
    (GROUPS, {("female", 2): -1}, "negative"),
    (MANUAL, {("births", 2): nan}, "empty-cell"),
    (MANUAL, {("children_ever_born", 2): -1}, "negative"),
    (CENSUS, {"interval": 20, "whole_interval": 21}, "out-of-range"),
    (CENSUS, {("national_1", 3): nan}, "empty-cell"),
    (CENSUS, {("population_1", 3): -1}, "negative"),
    (AVERAGE, {"census_dates": [2010, 2022]}, "interval-differs"),
    (YEARLY, {"census_dates": [2022.9, 2010.9]}, "out-of-range"),
    (YEARLY, {"census_dates": None, "interval": 12}, "missing-option"),
    (YEARLY, {"deaths_2015": None}, "missing-column"),
    (YEARLY, {"deaths": [1] * 19}, "extra-column"),
    (YEARLY, {"period": 12}, "extra-option"),
    (AVERAGE, {"deaths": None}, "missing-column"),
    (AVERAGE, {("deaths", -1): 0}, "no-deaths"),
    (AVERAGE, {("population_2", 4): 0}, "no-people"),
    (EMIGRATION, {("net_migrants", 3): nan}, "empty-cell"),
    (AVERAGE, {"open_age": 90}, "out-of-range"),
    (AVERAGE, {"open_age": 72}, "out-of-range"),
    (AVERAGE, {"last_age": None}, "missing-option"),
    (AVERAGE, {"last_age": 85}, "out-of-range"),
    (AVERAGE, {"first_age": 50}, "too-few-points"),
    (AVERAGE, {"fit_ages": [5, 10, 15, 20]}, "too-few-points"),
    (AVERAGE, {"fit_ages": [0, 5, 10, 15, 20]}, "out-of-range"),
    (AVERAGE, times(AVERAGE, 1e4, "deaths", rows=1), "no-line"),
    (EMIGRATION, {("deaths", -1): 30}, "open-expectancy-off-scale"),
    (AVERAGE, {**times(AVERAGE, 0.6, "population_2"), "method": "seg-delta"}, "no-estimate"),
    (GROUPS, {"last_age": 75}, "out-of-range"),
    (GROUPS, {"last_age": 30}, "out-of-range"),
    (GROUPS, {("female", 2): 9999}, "sex-exceeds-both"),
    (GROUPS, {"female": [0] * 16}, "no-people"),
    (GROUPS, {"female": None, "both": None}, "missing-column"),
    (MANUAL, {("women", 2): 0}, "no-women"),
    (MANUAL, {("births", 2): 9999}, "births-exceed-women"),
    (MANUAL, {"births": [0] * 7}, "no-births"),
    (MANUAL, {"children_ever_born": None}, "missing-column"),
    (MANUAL, {("children_ever_born", 6): 99999}, "impossible-parity"),
    (MANUAL, {"f_last_age": 45}, "out-of-range"),
    (MANUAL, {"f_last_age": 32}, "out-of-range"),
    (MANUAL, {("children_ever_born", 3): 4000}, "too-few-points"),
    (BIRTHS_ONLY, {"births": [50, 1, 90, 0, 0, 0, 0]}, "no-line"),
    (CENSUS, {"whole_interval": 9}, "out-of-range"),
    (CENSUS, {"open_age": 15}, "too-few-groups"),
    (CENSUS, {"population_1": [0] * 17}, "no-people"),
    (CENSUS, {("population_2", 3): 1e7}, "area-exceeds-country"),
    (CENSUS, {("population_2", 3): 0, ("national_2", 3): 0}, "no-survivors"),
    (CENSUS, {"survival": "life-table"}, "missing-table"),
    (FIVE, {"survival": "census"}, "missing-column"),
    (FIVE, {("life_table.Lx", 6): 1e6}, "survival-above-one"),
    ("residual-migration/short-life-table", {}, "life-table-too-short"),
]


@pytest.mark.parametrize(("name", "changes", "code"), REFUSED)
def test_refusals(name, changes, code):
    assert result(name, changes)["error"]["code"] == code


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        *((name, {("age", 3): 17}) for name in (AVERAGE, GROUPS, MANUAL, CENSUS)),
        (GROUPS, {"population.": {"age": list(range(0, 36, 5)), "both": [100] * 8}}),
    ],
)
def test_other_ages_are_refused(name, changes):
    with pytest.raises(Problem) as refused:
        result(name, changes)
    assert refused.value.column == "age"


AREA = ("population_1", "population_2")
NO_DIP = modelled(0, 1)
DIP = {**NO_DIP, "births": np.multiply(NO_DIP["births"], [1, 1, 0.8, 1, 1, 1, 1]).tolist()}
SAID = [
    (AVERAGE, {"interval": 16}, "long-interval"),
    (FIVE, times(FIVE, 1.5, "population_2", rows=slice(-3, None)), "old-cohorts-weigh"),
    (CENSUS, {"interval": 16}, "long-interval"),
    (AVERAGE, {"period": 2}, "implausible-completeness"),
    (AVERAGE, {"period": 0.5}, "implausible-completeness"),
    (AVERAGE, times(AVERAGE, 0.9, "population_1"), "census-coverage-changes"),
    (AVERAGE, {("deaths", 0): 1e6}, "deaths-exceed-population"),
    (AVERAGE, times(AVERAGE, 0.01, "deaths", *AREA), "small-area"),
    (AVERAGE, times(AVERAGE, 0.9, "population_2"), "census-coverage-changes first-fuller"),
    (AVERAGE, times(AVERAGE, 0.96, "population_1"), "second-fuller"),
    (AVERAGE, times(AVERAGE, 0.6, "population_2"), "no-delta implausible-growth"),
    (AVERAGE, times(AVERAGE, 1.35, "deaths"), "census-less-complete"),
    (AVERAGE, times(AVERAGE, 0.8, *AREA, rows=-2), "old-age-jump"),
    (AVERAGE, {("deaths", 1): 4e5, "first_age": 15}, "nobody-survives"),
    (EMIGRATION, {"net_migrants": None}, "estimates-differ young-ages-weigh"),
    (TRUE_AGES, times(TRUE_AGES, 0.001, "male", "female"), "small-area"),
    (TRUE_AGES, times(TRUE_AGES, 0, "male", rows=slice(30, 50)), "score-lost negative-group"),
    (TRUE_AGES, times(TRUE_AGES, 2, "male", rows=slice(20, 25)), "highly-inaccurate"),
    (TRUE_AGES, changed(HEAPED)["tables"]["population"], "inaccurate irregular-group sawtooth"),
    (TRUE_AGES, times(TRUE_AGES, 1.5, "male", "female", rows=slice(7, 77, 10)), "preferred-digit"),
    (GROUPS, {"male": [300] * 16}, "sexes-do-not-add-up"),
    (CENSUS, {"interval": 9}, "groups-split"),
    (FIVE, {"interval": 7}, "life-table-split"),
    (CENSUS, times(CENSUS, 2, "population_2"), "implausible-migration"),
    (CENSUS, times(CENSUS, 1.3, "national_2", rows=5), "implausible-survival"),
    (CENSUS, times(CENSUS, 0.8, "population_2"), "net-loss"),
    (CENSUS, times(CENSUS, 0.925, "population_2"), "no-clear-balance"),
    (CENSUS, times(CENSUS, 1.4, "population_2", rows=-2), "old-age-peak"),
    (CENSUS, times(CENSUS, 0.75, "population_2", rows=slice(0, None, 2)), "signs-alternate"),
    (CENSUS, times(CENSUS, 0.9, "population_1", rows=0), "children-missed"),
]


@pytest.mark.parametrize(("name", "changes", "said"), SAID)
def test_warnings_and_diagnosis(name, changes, said):
    assert set(said.split()) <= codes(name, changes)


@pytest.mark.parametrize(
    ("name", "changes", "said"),
    [
        (AVERAGE, {}, "estimates-agree censuses-alike"),
        (EMIGRATION, {}, "estimates-agree censuses-alike"),
        (TRUE_AGES, {}, "accurate regular-groups"),
        (MANUAL, NO_DIP, "levels-parallel"),
        (CENSUS, {}, "net-gain young-adult-peak"),
        (FIVE, {}, "net-gain young-adult-peak"),
    ],
)
def test_clean_data_get_only_their_plain_reading(name, changes, said):
    assert codes(name, changes) == set(said.split())


@pytest.mark.parametrize(
    ("name", "changes", "said"),
    [
        (MANUAL, modelled(0.4, 1), "standard-unsuited early-pattern"),
        (MANUAL, modelled(-0.2, 0.75), "standard-unsuited late-pattern wide-pattern"),
        (MANUAL, modelled(0, 1, 13), "implausible-fertility implausible-parity"),
        (FALLING, {}, "large-correction levels-part points-scattered narrow-pattern"),
        (BANGLADESH, {}, "parity-falls parities-lag"),
        (BIRTHS_ONLY, {"p_last_age": 30}, "point-lost unused-option"),
    ],
)
def test_what_gompertz_says(name, changes, said):
    assert set(said.split()) <= codes(name, changes)


def test_completeness_follows_the_deaths_and_corrected_mortality_does_not():
    before, after = (result(EMIGRATION, {"period": years})["values"] for years in (8.5, 10))
    for key in "completeness", "completeness_low", "completeness_high":
        assert after[key] == pytest.approx(0.85 * before[key])
    assert after["q15_60"] == pytest.approx(before["q15_60"])


def test_a_census_of_less_coverage_shows_in_the_ratio_of_the_two():
    before, after = (
        result(AVERAGE, times(AVERAGE, share, "population_2"))["tables"]["methods"]
        for share in (1, 0.95)
    )
    assert after["coverage_ratio"][0] == pytest.approx(before["coverage_ratio"][0] / 0.95, abs=1e-3)
    assert after["completeness_1"][0] == pytest.approx(before["completeness_1"][0], abs=1e-3)


def test_a_year_outside_the_interval_is_ignored():
    assert two_census_coverage.parts_of_years(2010.75, 2013) == {2010: 0.25, 2011: 1, 2012: 1}
    assert result(YEARLY, {"deaths_2023": [nan] * 19}) == result(YEARLY)


def test_the_charts_points_are_the_ages_of_the_fit():
    chart = blocks(Charts, YEARLY)[0]
    used = np.compress(~chart.traces[0].doubtful, chart.toggle.values).tolist()
    assert used == list(range(15, 51, 5))
    assert result(YEARLY, {chart.toggle.option.key: used})["values"] == result(YEARLY)["values"]
    fewer = {"fit_ages": used[:3] + used[4:]}
    assert blocks(Charts, YEARLY, fewer)[0].traces[0].doubtful[chart.toggle.values.index(30)]
    assert result(YEARLY, fewer)["values"]["slope"] != result(YEARLY)["values"]["slope"]


def test_corrected_mortality_is_dated_in_the_middle_of_the_interval():
    (estimate,) = blocks(Dated, YEARLY)
    lx = result(YEARLY)["tables"]["life_table"]["lx"]
    assert estimate.dates == pytest.approx(2016.9)
    assert estimate.measures["survival_25_60"] == pytest.approx(lx[11] / lx[4])
    assert not any(mask for mask, _reason in estimate.biased)
    (estimate,) = blocks(Dated, EMIGRATION, {"net_migrants": None, "survey_date": 2020})
    assert estimate.dates == 2015.75 and estimate.biased[0][0]


def test_coverage_offers_survival_and_takes_a_census_or_deaths():
    survival, first, _second, _growth = blocks(Offers, AVERAGE)
    lx = result(AVERAGE)["tables"]["life_table"]["lx"]
    assert (survival.ages[0], survival.ratios[0]) == (15, pytest.approx(lx[2] / lx[1]))
    values = result(AVERAGE)["values"]
    assert taking(AVERAGE, "population_1", first, {("population_1", 3): 1})["values"] == values
    offer = Population("", first.ages, first.persons / 2, None, column(AVERAGE, "deaths"))
    assert taking(AVERAGE, "deaths", offer, {"period": 3})["values"] == values
    assert taking(AVERAGE, "deaths", first) is None


def test_splitting_keeps_every_ten_year_group():
    groups = np.random.default_rng(1986).uniform(500, 1000, (20, 19))
    for smooth in age_quality.arriaga, age_quality.carrier_farrag:
        assert age_quality.decades(smooth(groups)) == pytest.approx(age_quality.decades(groups))
        assert (smooth(groups)[:, 16:] == groups[:, 16:]).all()


@pytest.mark.parametrize("open_age", [65, 77, 100])
def test_a_straight_population_has_no_fault(open_age):
    ages = np.arange(open_age + 1.0)
    found = age_quality.quality(2000 - 10 * ages, ages, 60)
    assert [found.age_ratio_score, found.noumbissi.index] == pytest.approx([0, 0], abs=1e-9)
    assert found.bachi.index == pytest.approx(0, abs=1e-9)
    for key in "arriaga", "united_nations":
        assert found.smoothed[key] == pytest.approx(found.groups)


def test_waves_of_births_are_not_blamed_on_the_census():
    ages = column(TRUE_AGES, "age")
    waves = 1 + 0.2 * np.sin(2 * np.pi * ages / 13)
    uneven = {sex: (waves * column(TRUE_AGES, sex)).tolist() for sex in ("male", "female")}
    assert {"inaccurate", "irregular-but-unheaped"} <= codes(TRUE_AGES, uneven)
    assert "irregular-but-unheaped" not in codes(HEAPED)


def test_short_single_years_say_which_index_they_lack():
    table = changed(HEAPED)["tables"]["population"]
    found = result(HEAPED, {key: cells[:61] for key, cells in table.items()})
    assert "bachi_both" in found["values"] and "noumbissi_both" not in found["values"]
    assert [note["code"] for note in found["notes"]] == ["no-noumbissi"]


def test_smoothed_populations_are_offered_and_taken():
    offers = blocks(Offers, HEAPED)
    assert [offer.sex for offer in offers] == 3 * ["both"] + 3 * ["male"] + 3 * ["female"]
    smoothed = result(HEAPED)["tables"]["smoothed"]["arriaga_both"]
    again = taking(GROUPS, "both", offers[0], {"female": None})
    assert again["tables"]["groups"]["both"][:15] == pytest.approx(smoothed[:15])
    assert taking(GROUPS, "male", offers[0]) is None


@pytest.mark.parametrize(("alpha", "beta"), [(0, 1), (0.2, 1.1), (-0.2, 0.9)])
def test_gompertz_recovers_its_own_curve_though_births_are_missing(alpha, beta):
    own = modelled(alpha, beta)
    values = result(MANUAL, {**own, "births": [0.7 * each for each in own["births"]]})["values"]
    assert [values["alpha"], values["beta"]] == pytest.approx([alpha, beta], abs=0.005)
    assert values["fertility_level"] == pytest.approx(5, rel=0.005)


def test_gompertz_owns_that_it_overshoots_when_fertility_falls():
    (estimate,) = blocks(Dated, FALLING, {"survey_date": 2020.5})
    assert estimate.measures["total_fertility"] > 1.1 * 1.7
    assert estimate.dates == 2020 and estimate.biased[0][0]
    assert "no remedia la baja de la fecundidad" in words(listing(FALLING))
    rates = blocks(Offers, FALLING)[0].rates
    assert 5 * rates.sum() == pytest.approx(estimate.measures["total_fertility"])


def test_the_areas_of_a_country_balance():
    rest = {
        f"population_{n}": column(CENSUS, f"national_{n}") - column(CENSUS, f"population_{n}")
        for n in (1, 2)
    }
    one, other = (
        result(CENSUS, changes)["tables"]["cohorts"]
        for changes in ({}, {key: cells.tolist() for key, cells in rest.items()})
    )
    for key in "forward", "reverse", "mean":
        assert np.add(one[key], other[key]) == pytest.approx(0, abs=1e-6)


def test_a_life_table_that_opens_early_closes_the_censuses():
    (table,) = (o for o in blocks(Offers, "model-life-table") if isinstance(o, WholeLifeTable))
    found = taking(TWELVE, "Lx", table, {"sex": table.sex})
    assert table.ages[-1] - 5 < found["tables"]["cohorts"]["age_2"][-1] <= table.ages[-1]
    assert sum(found["tables"]["cohorts"]["population_1"]) == column(TWELVE, AREA[0]).sum()
    other = "male" if table.sex == "female" else "female"
    assert taking(TWELVE, "Lx", table, {"sex": other}) is None


def referred(name, changes=None):
    outcome = outcome_of(changed(name, changes))
    return {own.routine: carried(outcome.data, own) for own in referrals_in(outcome)}


def lacking(routine, data):
    return {notice.column for notice in BY_ID[routine].load().check(data).refusals()}


def stable(growth=0.02):
    ages = np.arange(0.05, 110, 0.1)
    hazard = 0.002 + 0.00005 * np.exp(0.095 * ages)
    persons = 1e4 * np.exp(-growth * ages - 0.1 * hazard.cumsum())
    starts = np.arange(0, 81, 5)
    population, deaths = (np.add.reduceat(own, 10 * starts) for own in (persons, persons * hazard))
    return {"age": starts.tolist(), "population": population.tolist(), "deaths": deaths.tolist()}


@pytest.mark.parametrize(
    ("name", "unstable", "steady"),
    [
        ("death-distribution", {}, {}),
        ("growth-balance/el-salvador-1961-robust", {}, {}),
        ("preston-coale/el-salvador-1961", {"growth_rate": 0.02}, {"growth_rate": 0.02}),
    ],
)
def test_a_population_that_is_not_stable_leads_to_two_censuses(name, unstable, steady):
    assert "try-two-census-coverage" in codes(name, unstable)
    data = referred(name, unstable)["two-census-coverage"]
    assert lacking("two-census-coverage", data) == {"interval", "population_1", "deaths"}
    assert data.tables["population"]["population_2"].tolist() == column(name, "population").tolist()
    steady = {**steady, "population.": stable()}
    assert not referred(name, steady) and "try-two-census-coverage" not in codes(name, steady)


@pytest.mark.parametrize("routine", ["growth-balance", "preston-coale"])
def test_fallen_fertility_is_warned_of_though_the_adults_look_stable(routine):
    name, table = f"{routine}/el-salvador-1961", stable()
    changes = {"population.": table} | ({"growth_rate": 0.02} if routine == "preston-coale" else {})
    assert "too-few-children" not in codes(name, changes) | codes(name)
    table["population"][:2] = [0.8 * persons for persons in table["population"][:2]]
    assert {"too-few-children", "try-two-census-coverage"} <= codes(name, changes)
    (estimate,) = blocks(Dated, name, changes)
    assert estimate.biased[1][0]


def test_a_short_table_is_carried_with_blank_rows_to_fill():
    table = {
        key: cells[:12]
        for key, cells in changed("death-distribution")["tables"]["population"].items()
    }
    carried_over = referred("death-distribution", table)["two-census-coverage"].tables["population"]
    assert carried_over["age"][np.isnan(carried_over["population_2"])].tolist() == [55, 60, 65]


def test_heavy_heaping_leads_to_the_quality_of_ages():
    heaped, true = (
        {"population.": changed(own)["tables"]["population"]} for own in (HEAPED, TRUE_AGES)
    )
    assert "try-age-quality" in codes("age-sex", heaped) - codes("age-sex", true)
    outcome = BY_ID["age-quality"].load().run(referred("age-sex", heaped)["age-quality"])
    assert record("", outcome)["values"] == result(HEAPED)["values"]
    assert not referred("age-sex", true)


@pytest.mark.parametrize("name", ["pf-ratio", FALLING])
def test_rising_ratios_lead_to_two_censuses_and_never_to_gompertz(name):
    assert "try-pf-intersurvey" in codes(name)
    dip = times(name, 0.7, "births", rows=2)
    ((routine, data),) = referred(name, dip).items()
    assert lacking(routine, data) == {"interval", "women_1", "children_ever_born_1", "births_1"}
    assert data.tables["fertility"]["births_2"].tolist() == dip["births"]


def test_a_dip_in_the_rates_leads_to_gompertz():
    dip = {**DIP, "children_ever_born": (np.cumsum(DIP["births"]) * 4).tolist()}
    assert "try-relational-gompertz" in codes("pf-ratio", dip)
    ((routine, data),) = referred("pf-ratio", dip).items()
    rates = record("", BY_ID[routine].load().run(data))["tables"]["estimates"]["adjusted_rate"]
    assert rates[2] > np.sqrt(rates[1] * rates[3])
    assert not referred("pf-ratio", NO_DIP) and not {
        "try-pf-intersurvey",
        "try-relational-gompertz",
    } & codes("pf-ratio", NO_DIP)


def test_the_class_of_accuracy_is_text_in_a_table_of_values():
    ran = pandem("run", case_file(HEAPED), "--format", "csv", "--detail")
    heads, cells = next(rows for rows in pairwise(ran.out.splitlines()) if ",accuracy," in rows[0])
    assert dict(zip(heads.split(","), cells.split(","), strict=True))["accuracy"] == "inaccurate"
