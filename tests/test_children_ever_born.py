"""Fertility from children ever born: between two censuses, and by duration of marriage."""

import numpy as np
import pytest
from driving import changed, listing, nan, outcome_of, play, result

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.report import Dated, Offers
from pandem.report.record import record
from pandem.routines.offers import (
    FertilityRates,
    MeanAgeAtChildbearing,
    MeanAgeAtMarriage,
    Population,
)

PF = "pf-intersurvey/thailand-1960-1970"
PF_CENSUS = "pf-intersurvey/five-years-census"
INCREMENTS = "parity-increments/thailand-1960-1970"
SAMPLE = "parity-increments/thailand-1970-1975"
PG = "pf-duration/survey-1976"
BY_AGE = "pf-duration/births-by-age"
NATURAL = "natural-fertility-duration/egypt-1976"

RATES = [0.0455, 0.2088, 0.2367, 0.2045, 0.1688, 0.0850, 0.0214]
ONLY_RATES = {"births_1": None, "births_2": None, "fertility_rate": RATES}
SURVEY_AGES = {
    "ages.age": list(range(15, 50, 5)),
    "ages.women": [1100, 900, 750, 640, 560, 480, 390],
    "ages.births": [130, 290, 280, 220, 150, 60, 15],
}


def column(case, key, table=None):
    tables = changed(case)["tables"]
    return np.array((tables[table] if table else next(iter(tables.values())))[key], dtype=float)


def times(case, factor, *keys):
    return {key: (column(case, key) * factor).tolist() for key in keys}


def first_rows(case, table, rows):
    columns = changed(case)["tables"][table].items()
    return {f"{table}.{key}": cells[:rows] for key, cells in columns}


def codes(case, changes=None, kind="warnings"):
    return {notice["code"] for notice in result(case, changes)[kind]}


def offered(case, changes=None):
    blocks = outcome_of(changed(case, changes)).items
    return [offer for block in blocks if isinstance(block, Offers) for offer in block.offers()]


def dated(case, changes=None):
    blocks = outcome_of(changed(case, changes)).items
    return [own for block in blocks if isinstance(block, Dated) for own in block.estimates()]


def taking(case, key, offer, changes=None):
    """The result once the field has taken the offer, or None if it does not suit."""
    document = changed(case, changes)
    routine = BY_ID[document["routine"]].load()
    data = from_document(document, routine.form)
    (feed,) = (feed for feed in routine.form.feeds if feed.at[0].key == key)
    if (taken := feed.take(data, offer)) is None:
        return None
    copy_in(data, taken, "B:OTRO")
    return record("", routine.run(data))


@pytest.mark.parametrize(
    ("case", "changes", "code", "place"),
    [
        (PF, {"interval": None}, "missing-option", ("interval", None)),
        (PF, {("women_2", 3): 0}, "no-women", ("women_2", 3)),
        (PF, {("births_1", 2): -1}, "negative", ("births_1", 2)),
        (PF, {"births_2": None}, "missing-column", ("births_2", None)),
        (PF, {("births_2", 6): 600000}, "births-exceed-women", ("births_2", 6)),
        (PF, {"births_1": [0] * 7}, "no-births", ("births_1", None)),
        (PF, {("women_1", 6): 48296}, "impossible-parity", ("children_ever_born_1", 6)),
        (PF, {"fertility_rate": [45.5, *RATES[1:]]}, "rate-above-one", ("fertility_rate", 0)),
        (PF, {"fertility_rate": [0] * 7}, "no-births", ("fertility_rate", None)),
        (PF, {"average_ages": [20, 50]}, "no-such-group", ("average_ages", None)),
        (PF, {"average_ages": []}, "no-such-group", ("average_ages", None)),
        (PF, {"average_ages": [20, 20]}, "repeated-group", ("average_ages", None)),
        (PF, {"factor": 0}, "out-of-range", ("factor", None)),
        (PF, {"population_1": 1000}, "population-too-small", ("population_1", None)),
        (PF, {"children_ever_born_2": [0] * 7}, "no-factor", ("average_ages", None)),
        (INCREMENTS, {("women_1", 0): 0}, "no-women", ("women_1", 0)),
        (
            INCREMENTS,
            {"children_ever_born_1": [0] * 7},
            "no-children",
            ("children_ever_born_1", None),
        ),
        (PG, {("women", 5): 0}, "no-women", ("women", 5)),
        (PG, {("women", 5): 33}, "impossible-parity", ("children_ever_born", 5)),
        (PG, {("births", 0): 800}, "births-exceed-women", ("births", 0)),
        (PG, {"average_durations": [30]}, "no-such-group", ("average_durations", None)),
        (PG, {"population": 3000}, "population-too-small", ("population", None)),
        (PG, {("births", 0): 0}, "no-factor", ("average_durations", None)),
        (BY_AGE, {("ages.women", 1): 0}, "no-women", ("women", 1)),
        (NATURAL, {"duration": [0, 5, 15]}, "empty-cell", ("women", None)),
        (NATURAL, {("women", 1): 0}, "no-women", ("women", 1)),
        (NATURAL, {("women", 2): 107849}, "impossible-parity", ("children_ever_born", 2)),
        (NATURAL, {("ages.women", 2): 0}, "no-women", ("women", 2)),
        (NATURAL, {"mean_age_at_marriage": 17.9}, "out-of-range", ("mean_age_at_marriage", None)),
        (NATURAL, {"ages.single": [600000] + [0] * 7}, "mean-age-off-table", ("single", None)),
        (NATURAL, {("ages.single", 6): 736495}, "nobody-married", ("single", None)),
        (NATURAL, {("ages.single", 1): 2e6}, "single-exceed-population", ("single", 1)),
        (NATURAL, {"ages.single": None}, "missing-column", ("single", None)),
        (NATURAL, {"average_durations": [15]}, "no-such-group", ("average_durations", None)),
        (NATURAL, {("ages.proportion_married", 0): 16}, "above-one", ("proportion_married", 0)),
        (
            NATURAL,
            {"ages.proportion_married": [0] * 8},
            "nobody-in-union",
            ("proportion_married", None),
        ),
        (
            NATURAL,
            {"ages.proportion_married": None, "ages.married": [8e5] * 8},
            "married-exceed-women",
            ("married", 6),
        ),
        (
            NATURAL,
            {**first_rows(NATURAL, "ages", 7), "single_at_50": "average"},
            "no-row-50",
            ("single_at_50", None),
        ),
    ],
)
def test_a_refusal_names_its_cause_and_its_place(case, changes, code, place):
    error = result(case, changes)["error"]
    assert (error["code"], (error["column"], error["row"])) == (code, place)


@pytest.mark.parametrize(
    ("case", "changes", "code"),
    [
        (PF, {("children_ever_born_2", 6): 2900000}, "cohort-parity-falls"),
        (PF, {"average_ages": [15, 20]}, "uneven-ratios"),
        (PF, times(PF, 0.5, "births_1", "births_2"), "implausible-factor"),
        (PF, times(PF, 0.4, "births_1"), "unlike-ends"),
        (PF, {"factor": 2.1}, "implausible-fertility"),
        (PF, {"factor": 1.3}, "unused-option"),
        (PF, {("women_2", 6): 200000}, "implausible-parity"),
        (PF, times(PF, 1e-5, "births_1", "births_2"), "small-area"),
        (
            PF_CENSUS,
            {("births_1", 5): 0, ("births_2", 5): 0, ("births_2", 6): 9000},
            "negative-rate",
        ),
        (PF_CENSUS, {"population_1": 1e8, "population_2": 1e8}, "implausible-birth-rate"),
        (INCREMENTS, {("children_ever_born_2", 6): 2900000}, "cohort-parity-falls"),
        (INCREMENTS, {("children_ever_born_2", 6): 3300000}, "negative-rate"),
        (INCREMENTS, times(INCREMENTS, 1.5, "children_ever_born_2"), "implausible-fertility"),
        (SAMPLE, {"birth_rate_from": "mid-period"}, "one-is-a-sample"),
        (SAMPLE, {"population_2": 41e6}, "implausible-birth-rate"),
        (SAMPLE, times(SAMPLE, 0.01, "women_2", "children_ever_born_2"), "small-area"),
        (PG, {("children_ever_born", 5): 2500}, "parity-falls"),
        (PG, {("children_ever_born", 0): 1200}, "uneven-ratios"),
        (PG, {"factor": 1.5}, "implausible-fertility"),
        (PG, {"population": 4e6}, "implausible-birth-rate"),
        (PG, first_rows(PG, "durations", 4), "durations-cut-short"),
        (PG, {**SURVEY_AGES, "ages.births": [50] * 7}, "births-disagree"),
        (PG, {**SURVEY_AGES, "ages.births": [350] * 7}, "births-disagree"),
        (NATURAL, {("children_ever_born", 0): 800000}, "uneven-ratios"),
        (NATURAL, {("children_ever_born", 2): 2000000}, "parity-falls"),
        (NATURAL, times(NATURAL, 0.6, "children_ever_born"), "implausible-factor"),
        (NATURAL, {("ages.proportion_married", 0): 0.5}, "statuses-exceed-women"),
        (NATURAL, {"population": 1e7}, "implausible-birth-rate"),
        (NATURAL, {"mean_age_at_marriage": 22}, "unused-option"),
    ],
)
def test_a_warning_that_the_books_data_do_not_get(case, changes, code):
    assert code in codes(case, changes) - codes(case)


def test_the_books_examples_have_no_warning_but_egypts_single_women():
    assert [codes(case) for case in (PF, INCREMENTS, SAMPLE, PG)] == [set()] * 4
    assert not codes(PG, SURVEY_AGES)
    assert codes(NATURAL) == {"single-rises"}


def test_notes_on_what_was_left_out():
    assert codes(PF, {"population_1": 26257916}, "notes") == {"one-population"}
    assert codes(PF, {"fertility_rate": RATES}, "notes") == {"births-not-used"}
    assert codes(PG, {"population": 22000}, "notes") == {"marital-births-only"}


def constant_fertility(earliness=2.5):
    """Two alike censuses and their register, under a smooth schedule that never changes."""
    age = np.arange(15.05, 50, 0.1)
    shape = (age - 15) * (50 - age) ** earliness
    rate = 3.5 * shape / (0.1 * shape.sum())
    women = {key: [1e5] * 7 for key in ("women_1", "women_2")}
    parity = (0.1 * (rate.cumsum() - rate / 2)).reshape(7, -1).mean(-1)
    children = {f"children_ever_born_{n}": (1e5 * parity).tolist() for n in (1, 2)}
    return women | children, rate.reshape(7, -1).mean(-1)


CONSTANT, TRUE_RATES = constant_fertility()
REGISTERED = CONSTANT | ONLY_RATES | {"fertility_rate": TRUE_RATES.tolist()}
TILT = np.linspace(1, 1.3, 7)
EVEN_PG = {"children_ever_born": [909, 2532, 3350, 4149, 3943, 2996]}
CLEAN = {PF: REGISTERED, INCREMENTS: CONSTANT, PG: EVEN_PG, NATURAL: {}}


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (PF, {"births-consistent", "ratios-level", "cohort-alike"}),
        (INCREMENTS, {"cohort-alike"}),
        (PG, {"births-consistent", "ratios-level"}),
        (NATURAL, {"ratios-level"}),
    ],
)
def test_the_diagnosis_finds_no_fault_in_clean_data(case, expected):
    assert codes(case, CLEAN[case], "diagnosis") == expected


@pytest.mark.parametrize(
    ("case", "changes", "code"),
    [
        (PF, {}, "births-low"),
        (PF, {}, "first-ratio-odd"),
        (PF, {}, "cohort-above"),
        (PF, times(PF, 1.5, "births_1", "births_2"), "births-high"),
        (PF, REGISTERED | {"fertility_rate": (TRUE_RATES / TILT).tolist()}, "ratios-trend-up"),
        (PF_CENSUS, {}, "ratios-trend-down"),
        (SAMPLE, {}, "cohort-below"),
        (SAMPLE, {}, "late-rate-high"),
        (INCREMENTS, {("children_ever_born_2", 6): 4800000}, "rates-irregular"),
        (PG, {}, "ratios-trend-up"),
        (PG, times(PG, 1 / TILT[:6], "children_ever_born"), "ratios-trend-down"),
        (PG, times(PG, 0.8, "births"), "births-low"),
        (PG, times(PG, 1.1, "births"), "births-high"),
        (NATURAL, {("children_ever_born", 0): 800000}, "ratios-trend-up"),
        (NATURAL, {("children_ever_born", 2): 3400000}, "ratios-trend-down"),
    ],
)
def test_a_sentence_of_the_diagnosis(case, changes, code):
    assert code in codes(case, changes, "diagnosis")


@pytest.mark.parametrize("earliness", [4, 6])
def test_the_interpolations_own_rise_at_45_is_not_taken_for_a_fault(earliness):
    censuses, _rates = constant_fertility(earliness)
    assert codes(INCREMENTS, censuses, "diagnosis") == {"cohort-alike"}


def test_a_given_factor_is_used_and_is_not_diagnosed():
    given = result(PF, {"factor": 1.5})
    assert given["values"]["total_fertility"] == pytest.approx(1.5 * 4.8539, abs=1e-4)
    assert not any(notice["code"].startswith("births") for notice in given["diagnosis"])


@pytest.mark.parametrize("interval", [5, 10])
def test_both_methods_recover_a_constant_schedule(interval):
    increments = result(INCREMENTS, CONSTANT | {"interval": interval})["tables"]["estimates"]
    assert increments["parity"] == pytest.approx(increments["parity_2"])
    assert increments["fertility_rate"] == pytest.approx(TRUE_RATES, abs=0.01)
    incomplete = {"interval": interval, "fertility_rate": (0.7 * TRUE_RATES).tolist()}
    values = result(PF, REGISTERED | incomplete)["values"]
    assert values["completeness"] == pytest.approx(0.7, abs=0.01)


def test_given_rates_come_before_births_and_give_the_books_cuadro_19():
    estimates = result(PF, {"fertility_rate": RATES})["tables"]["estimates"]
    printed = [0.0632, 0.7193, 1.8679, 2.9747, 3.9218, 4.5482, 4.8206]
    assert estimates["equivalent_parity"] == pytest.approx(printed, abs=5e-5)
    assert estimates["ratio"] == result(PF, ONLY_RATES)["tables"]["estimates"]["ratio"]


def test_the_parabola_is_exact_for_rates_that_fall_in_a_line():
    line = {"fertility_rate": [0.28, 0.24, 0.2, 0.16, 0.12, 0.08, 0.04], "equation": "B.2"}
    start = np.arange(0, 35, 5)
    mean_of_integral = 0.3 * (start + 2.5) - 0.004 * ((start + 2.5) ** 2 + 25 / 12)
    by_age = result(PF, line)["tables"]["estimates"]
    assert by_age["equivalent_parity"] == pytest.approx(mean_of_integral, abs=1e-4)
    durations = {
        "births_source": "registers",
        "women": [1000] * 6,
        "births": [280, 240, 200, 160, 120, 80],
    }
    by_duration = result(PG, durations)["tables"]["estimates"]
    assert by_duration["equivalent_parity"] == pytest.approx(mean_of_integral[:6], abs=1e-4)


@pytest.mark.parametrize(
    ("case", "births", "total"),
    [
        (PF_CENSUS, ["births_1", "births_2"], "total_fertility"),
        (PG, ["births"], "total_marital_fertility"),
    ],
)
def test_the_adjusted_total_does_not_depend_on_the_births_completeness(case, births, total):
    expected = result(case)["values"][total]
    for share in np.random.default_rng(1983).uniform(0.4, 1.3, 4):
        assert result(case, times(case, share, *births))["values"][total] == pytest.approx(expected)


def test_the_factor_of_the_durations_is_the_one_applied_by_age():
    with_ages = result(PG, SURVEY_AGES)
    values = with_ages["values"]
    assert values["total_fertility"] / values["reported_total_fertility"] == pytest.approx(
        0.95, abs=0.005
    )
    assert with_ages["tables"]["estimates"] == result(PG)["tables"]["estimates"]
    registered = result(PG, SURVEY_AGES | {"births_source": "registers"})["tables"]["by_age"]
    assert registered["conventional_rate"] == registered["fertility_rate"]


@pytest.mark.parametrize(
    ("earliest", "mean_age", "printed"),
    [
        (12, 18, [1.072, 3.338, 5.5]),
        (13, 23, [1.097, 3.205, 5.054]),
        (15, 27, [1.036, 2.935, 4.472]),
    ],
)
def test_expected_parities_are_those_of_cuadro_37(earliest, mean_age, printed):
    given = {
        "earliest_marriage_age": earliest,
        "mean_age_at_marriage": mean_age,
        "ages.single": None,
    }
    assert result(NATURAL, given)["tables"]["durations"]["expected_parity"] == pytest.approx(
        printed
    )


def test_girls_under_fifteen_count_when_the_table_has_them():
    girls = {"age": 10, "women": 2e6, "single": 2e6, "proportion_married": 0}
    rows = {f"ages.{key}": [cell, *column(NATURAL, key, "ages")] for key, cell in girls.items()}
    values = result(NATURAL, rows | {"factor": 1})["values"]
    assert values["total_marital_fertility"] == pytest.approx(11.854)
    assert values["mean_age_at_marriage"] == pytest.approx(21.74, abs=0.005)


def test_natural_fertility_ignores_what_it_does_not_need_and_takes_counts():
    married = column(NATURAL, "women", "ages") * column(NATURAL, "proportion_married", "ages")
    changes = {
        "duration": [0, 5, 10, 15],
        "women": [*column(NATURAL, "women"), 0],
        "children_ever_born": [*column(NATURAL, "children_ever_born"), nan],
        "ages.proportion_married": None,
        "ages.married": [*married[:7], nan],
        ("ages.single", 7): nan,
    }
    assert result(NATURAL, changes)["values"] == pytest.approx(result(NATURAL)["values"])


@pytest.mark.parametrize(
    ("case", "date"),
    [
        ("pf-ratio", 1969.5),
        ("pf-ratio/registers-p3", 1970),
        ("first-births", 1969.5),
        (PF, 1965),
        (SAMPLE, 1967.5),
        (BY_AGE, 1969.5),
        (NATURAL, 1970),
    ],
)
def test_total_fertility_is_offered_and_dated(case, date):
    total = result(case)["values"]["total_fertility"]
    rates, of_rates, of_births = offered(case)[:3]
    assert 5 * rates.rates.sum() == pytest.approx(total)
    assert 25 < of_births.years < of_rates.years < 32 and of_births.of_births
    (estimates,) = dated(case, {"survey_date": 1970})
    assert (estimates.dates, estimates.measures["total_fertility"]) == (date, pytest.approx(total))
    assert np.isnan(dated(case)[0].dates)


def test_the_mean_age_of_a_census_is_half_a_year_less():
    (_, census, _), (_, registers, _) = (
        offered("pf-ratio", {"births_source": source}) for source in ("census", "registers")
    )
    assert isinstance(census, MeanAgeAtChildbearing)
    assert registers.years - census.years == pytest.approx(0.5)


@pytest.mark.parametrize("routine", ["pf-ratio", "first-births"])
def test_the_date_changes_no_listing_of_1986(routine):
    assert listing(routine, {"survey_date": 1970}, classic=True) == listing(routine, classic=True)


@pytest.mark.parametrize(
    ("case", "changes", "expected"),
    [
        ("pf-ratio", {}, True),
        ("pf-ratio/bangladesh-1974", {}, False),
        (PF, {("children_ever_born_2", 6): 2900000}, False),
        (PF, {("children_ever_born_2", 5): 2800000}, True),
        (INCREMENTS, {}, False),
        (INCREMENTS, {("children_ever_born_2", 6): 3300000}, True),
        (NATURAL, {}, False),
        (NATURAL, {("children_ever_born", 0): 800000}, True),
    ],
)
def test_a_total_known_to_be_biased_is_marked(case, changes, expected):
    (estimates,) = dated(case, changes)
    assert any(mask for mask, _reason in estimates.biased) == expected


def test_negative_rates_and_marital_rates_are_not_offered():
    assert offered(INCREMENTS, {("children_ever_born_2", 6): 3300000}) == []
    assert offered(PG) == dated(PG) == []


def test_offered_rates_are_taken_only_where_they_will_not_be_shifted():
    offer = FertilityRates("", np.array(RATES))
    assert taking(PF, "fertility_rate", offer)["tables"]["estimates"]["fertility_rate"] == RATES
    assert taking(PF_CENSUS, "fertility_rate", offer) is None


def test_the_mean_age_at_marriage_is_offered_and_taken_for_women_only():
    (offer,) = (own for own in offered(NATURAL) if isinstance(own, MeanAgeAtMarriage))
    values = taking(NATURAL, "mean_age_at_marriage", offer, {"ages.single": None})["values"]
    assert values == pytest.approx(result(NATURAL)["values"])
    assert taking(NATURAL, "mean_age_at_marriage", offer._replace(sex="male")) is None


def test_a_population_gives_its_total_or_its_women():
    ages, persons = np.arange(0.0, 85, 5), np.full(17, 2e6)
    both, women = (Population("", ages, persons, sex) for sex in ("both", "female"))
    assert taking(INCREMENTS, "population_2", both)["options"]["population_2"] == 34e6
    assert taking(INCREMENTS, "population_2", women) is None
    parity = taking(INCREMENTS, "women_2", women)["tables"]["estimates"]["parity_2"]
    assert parity == pytest.approx(column(INCREMENTS, "children_ever_born_2") / 2e6)


def test_new_data_without_a_mean_age_are_asked_for_the_single_up_to_54(drive):
    parities = "100<Down>100<Down>100<Home><Right>80<Down>230<Down>360<Enter>2"
    screen = play(drive, "3251A<Enter>3", parities, "<Enter>" * 4)
    assert "Solteras" in screen
    assert "50-54" in screen
