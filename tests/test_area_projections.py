"""Cohort ratios and the growth differential: their identities, refusals, doubts and offers."""

import numpy as np
import pytest
from driving import changed, listing, nan, outcome_of, result, words

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.forms.long import long_columns
from pandem.report import Dated, Offers
from pandem.report.listing import listing_text
from pandem.report.plot import plots_of
from pandem.report.record import record
from pandem.routines.offers import FertilityRates

COHORTS, DIFFERENTIAL = "projection-cohort-ratios", "projection-growth-differential"
K, D = f"{COHORTS}/three-regions", f"{DIFFERENTIAL}/three-regions"
WITH_BASE, WITH_LIMITS = f"{COHORTS}/modified-factors", f"{DIFFERENTIAL}/yearly-with-limits"
AGES = np.arange(0.0, 81, 5)
both_methods = pytest.mark.parametrize("case", [K, D])


def with_censuses(case, counted, changes=None, name="Área {}"):
    """`counted` goes by area, census, sex and age."""
    names = [name.format(n) for n in range(len(counted))]
    columns = [*long_columns([names, [1, 2], AGES]), *np.moveaxis(counted, 2, 0).reshape(2, -1)]
    table = dict(zip(["area", "census", "age", "male", "female"], columns, strict=True))
    return changed(
        case, {"censuses.": {k: v.tolist() for k, v in table.items()}, **(changes or {})}
    )


def cube(table, *shape):
    return np.stack([np.reshape(table[sex], (*shape, -1)) for sex in ("male", "female")], axis=-2)


def tables_of(case):
    return record("", outcome_of(case))["tables"]


def drawn(seed, areas=5):
    random = np.random.default_rng(seed)
    return random.uniform(100, 900, (areas, 1, 1, 1)) * random.uniform(1, 3, (areas, 2, 2, 17))


def scaled(case, rows, factor, table="censuses"):
    own = changed(case)["tables"][table]
    times = np.ones(len(own["male"]))
    times[rows] = factor
    return {f"{table}.{sex}": (own[sex] * times).tolist() for sex in ("male", "female")}


def codes(case, changes=None, kind="warnings"):
    return [notice["code"] for notice in result(case, changes)[kind]]


@both_methods
@pytest.mark.parametrize("interval", [1, 7.5, 11.07, 80])
def test_the_areas_add_up_to_the_parent_in_every_cell(case, interval):
    dates = {"census_dates": [1980.3 - interval, 1980.3]}
    case = with_censuses(case, drawn(int(interval)), dates)
    parent = cube(
        case["tables"]["parent_population"], len(set(case["tables"]["parent_population"]["year"]))
    )
    persons = cube(tables_of(case)["population"], 5, 3)
    assert persons.min() > 0 and persons.sum(0) == pytest.approx(parent[:3], rel=1e-12)


@both_methods
@pytest.mark.parametrize("interval", [4, 13.2])
def test_constant_shares_stay_constant(case, interval):
    shares = np.random.default_rng(1).dirichlet(np.ones(4))[:, None, None, None]
    dates = {"census_dates": [1980.3 - interval, 1980.3]}
    tables = tables_of(with_censuses(case, shares * 1000 * drawn(2, 1), dates))
    persons = cube(tables["population"], 4, 3)
    assert np.allclose(persons / persons.sum(0), shares, rtol=1e-10, atol=0)
    steady = cube(tables["factors"], 4) - 1 if case == K else cube(tables["differentials"], 4)
    assert np.abs(steady).max() < 1e-12


@both_methods
def test_the_order_of_the_rows_changes_nothing(case):
    shuffled = changed(case)
    for table in shuffled["tables"].values():
        rest = np.random.default_rng(3).permutation(len(table["age" if "age" in table else "year"]))
        first = [0, 34, 68] if "area" in table else []  # areas are listed as they first appear
        order = dict.fromkeys([*first, *rest.tolist()])
        table.update({key: [cells[row] for row in order] for key, cells in table.items()})
    assert tables_of(shuffled) == result(case)["tables"]


@pytest.mark.parametrize("periods", [1, 2, 3])
def test_without_migration_k_is_one_whatever_the_age_structures(periods):
    counted = drawn(periods)
    survival = np.random.default_rng(0).uniform(0.5, 1, (2, 17 - periods))
    cohorts = counted[:, 0, :, : 17 - periods].copy()
    cohorts[..., -1] = counted[:, 0, :, 16 - periods :].sum(-1)
    counted[:, 1, :, periods:] = cohorts * survival
    case = with_censuses(K, counted, {"census_dates": [1980.3 - 5 * periods, 1980.3]})
    assert cube(tables_of(case)["factors"], 5) == pytest.approx(1, rel=1e-10)


def test_over_five_years_k_is_the_plain_cohort_ratio():
    counted = drawn(4)
    factors = cube(
        tables_of(with_censuses(K, counted, {"census_dates": [1975.3, 1980.3]}))["factors"], 5
    )
    shares = counted / counted.sum(0)
    assert factors[..., 1:16] == pytest.approx(shares[:, 1, :, 1:16] / shares[:, 0, :, :15])
    assert factors[..., 0] == pytest.approx(np.sqrt(factors[..., 1]))


def test_an_interval_of_two_periods_and_a_half_counts_as_three():
    def factors(first):
        return result(K, {"census_dates": [first, 2048.2]})["tables"]["factors"]["male"]

    assert 2048.2 - 2035.7 < 12.5
    assert factors(2035.7) == pytest.approx(factors(2035.699999), rel=1e-6)


@pytest.mark.parametrize(
    "changes",
    [
        {"parent_periods.births": None},
        {"parent_periods.births": None, "parent_periods.total_fertility": [6, 2, 1]},
        {"parent_periods.survival_female": [0.5, 0.7, 1]},
        {"sex_ratio_at_birth": 1.2},
    ],
)
def test_the_parents_components_cancel_in_the_prorating(changes):
    usual, other = result(K)["tables"], result(K, changes)["tables"]
    assert cube(other["population"], 3, 3) == pytest.approx(cube(usual["population"], 3, 3))
    assert other["unadjusted"]["female"][0] != pytest.approx(usual["unadjusted"]["female"][0])


def test_births_are_matched_in_the_periods_that_have_them():
    some = result(K, {("parent_periods.births", 1): nan})
    births = np.reshape(some["tables"]["indicators"]["births"], (3, 2)).sum(0)
    assert births[0] == pytest.approx(361283) and births[1] != pytest.approx(373832)
    assert [note["code"] for note in some["notes"]] == ["some-births"]


def test_the_shares_at_a_census_date_are_that_censuss():
    counted, dates = drawn(5), [1981.25, 1989.75]
    persons = cube(
        tables_of(with_censuses(D, counted, {"census_dates": dates, "dates": dates}))["population"],
        5,
        2,
    )
    assert persons / persons.sum(0) == pytest.approx(counted / counted.sum(0))


def test_special_dates_are_listed_as_typed_and_a_year_is_its_middle():
    no_years = {"base_year": None, "end_year": None}
    special = result(D, {"dates": [1985.5, 1987.123], **no_years})
    assert special["tables"]["summary"]["year"][:2] == [1985.5, 1987.123]
    assert special["tables"]["summary"]["both"][0] == result(D)["tables"]["summary"]["both"][1]
    assert special["warnings"] == [] and codes(D, {"dates": [1985.5]}) == ["unused-option"] * 2
    assert result(D, {"dates": [1983], **no_years})["tables"]["growth_rates"]["male"] == []


def test_a_share_stops_moving_once_all_differentials_have_come_to_zero():
    limits = {"area": ["Capital", "Costa", "Sierra"], "year": [1985] * 3, "differential": [0] * 3}
    persons = cube(result(D, {"limits.": limits})["tables"]["population"], 3, 3)
    shares = persons / persons.sum(0)
    assert shares[:, 2] == pytest.approx(shares[:, 1]) and shares[0, 1, 0, 0] > shares[0, 0, 0, 0]


def test_a_typed_differential_replaces_that_one_alone():
    typed = {"area": ["Costa"], "age": [10], "male": [nan], "female": [-0.02]}
    other = result(D, {"differentials.": typed})
    expected = cube(result(D)["tables"]["differentials"], 3)
    expected[1, 1, 2] = -0.02
    assert (cube(other["tables"]["differentials"], 3) == expected).all()
    assert [note["code"] for note in other["notes"]] == ["replaced-differentials"]


def test_years_of_the_parent_that_are_not_needed_may_be_half_filled():
    idle = {("parent_population.male", 40): nan, "end_year": 1985}
    assert all("tables" in result(case, idle) for case in (K, D))


ONE_AREA = {"censuses.": {k: v[:34] for k, v in changed(K)["tables"]["censuses"].items()}}
OF_CENSUSES = [
    (ONE_AREA, "too-few-areas", "al menos 2"),
    ({("female", 50): 0}, "zero-cell", "Mujeres, Costa, censo 1, 80 y más: No hay nadie"),
    ({("census", 0): 3}, "unknown-census", "Capital, censo 3, 0-4"),
    ({("area", 0): "Capitol"}, "missing-row", "falta la fila Capitol, censo 1, 5-9"),
    ({"census_dates": [1980.3, 1970.3]}, "out-of-range", "de menor a mayor"),
    ({"census_dates": [70, 80]}, "out-of-range", "cuatro cifras"),
]
OF_YEARS = [
    ({"end_year": 1e14}, "out-of-range", "Año final"),
    ({"end_year": 1988}, "not-whole-periods", "Año final"),
    ({"end_year": 1975}, "not-whole-periods", "año base"),
    ({"base_year": None}, "missing-option", "Año base"),
    ({("parent_population.male", 20): nan}, "empty-cell", "Hombres, 1985, 15-19"),
]


@pytest.mark.parametrize(
    ("case", "changes", "code", "said"),
    [
        *((K, *row) for row in OF_CENSUSES + OF_YEARS),
        *((D, *row) for row in OF_CENSUSES[:2] + OF_YEARS),
        (K, {"census_dates": [1890, 1980]}, "long-interval", "80 años"),
        (K, {"end_year": 2000}, "missing-row", "parent_population"),
        (K, {("parent_periods.year", 1): 1995}, "missing-row", "1985-1990"),
        (K, {("parent_population.male", 16): 0}, "zero-parent-cell", "1980, 80 y más"),
        (K, {("parent_periods.total_fertility", 0): 3515}, "fertility-too-high", "no por mil"),
        (K, {("parent_periods.total_fertility", 0): 0}, "not-positive", "1980-1985"),
        (K, {("parent_periods.survival_male", 1): 0}, "not-positive", "hombres, 1985"),
        (K, {("parent_periods.survival_male", 1): 1.01}, "above-one", "hombres, 1985"),
        (K, {("parent_periods.births", 1): 0}, "not-positive", "Nacimientos"),
        (K, {"fertility_pattern.share": [0] * 7}, "no-fertility", "suma cero"),
        (WITH_BASE, {("base.male", 21): 31892}, "base-does-not-add-up", "137158 y el área mayor"),
        (WITH_BASE, {("base.male", 21): nan}, "empty-cell", "Costa, 20-24"),
        (WITH_BASE, {("factors.area", 2): "Selva"}, "unknown-area", "Selva"),
        (WITH_BASE, {("factors.male", 2): 0}, "factor-not-positive", "Sierra, 0-4"),
        (D, {"end_year": 2000}, "outside-parent", "Año final: Queda fuera"),
        (D, {"base_year": 1975}, "outside-parent", "Año base: Queda fuera"),
        (D, {"dates": [1980.4]}, "outside-parent", "mediados de 1980"),
        (D, {"dates": [1986, 1985]}, "out-of-range", "de menor a mayor"),
        (D, {"dates": []}, "out-of-range", "Fechas de la proyección"),
        (D, {("parent_population.year", 0): 80}, "not-a-year", "cuatro cifras"),
        (WITH_LIMITS, {("limits.year", 1): 1979}, "limit-too-early", "Sierra"),
        (WITH_LIMITS, {("limits.year", 1): 20000}, "out-of-range", "Sierra"),
        (WITH_LIMITS, {("limits.year", 1): nan}, "empty-cell", "Año límite, Sierra"),
        (WITH_LIMITS, {("limits.area", 1): "Selva"}, "unknown-area", "Selva"),
        (WITH_LIMITS, {("limits.differential", 0): 2}, "differential-too-large", "0.02"),
        (D, {("male", 0): 1e14, ("male", 34): 1e-9, ("male", 68): 1e-9}, "no-result", "revise"),
    ],
)
def test_refusals(case, changes, code, said):
    error = result(case, changes)["error"]
    assert error["code"] == code and said in error["message"]


def test_a_base_may_be_off_by_a_person_for_each_area():
    persons = cube(result(WITH_BASE, {("base.male", 21): 31891})["tables"]["population"], 3, 3)
    assert persons[:, 0, 0, 4].sum() == pytest.approx(137154, rel=1e-12)


@pytest.mark.parametrize(
    ("case", "changes", "code", "said"),
    [
        *(
            (case, *row)
            for case in (K, D)
            for row in [
                ({"census_dates": [1976.4, 1980.3]}, "unusual-interval", "3.90 años"),
                ({"census_dates": [1965.2, 1980.3]}, "unusual-interval", "15.10 años"),
                (scaled(K, slice(34, 68), 0.01), "small-area", "la menor es Costa, con 3862"),
                (scaled(K, slice(None), 0.7), "far-from-parent", "en 1980"),
                (scaled(K, slice(34, 51), 0.5), "fast-change", "el de Costa"),
            ]
        ),
        (K, {"base_year": 1990, "end_year": 1995}, "far-from-census", "10.2 años"),
        (WITH_BASE, {("factors.male", 0): 105}, "extreme-factor", "Capital tiene uno de 105.00"),
        (K, scaled(K, 51, 0.2), "extreme-fertility", "el de Costa"),
        (K, {("parent_periods.births", 0): 72257}, "births-disagree", "0.20 veces"),
        (D, scaled(D, 50, 0.2), "extreme-differential", "en Costa"),
        (WITH_LIMITS, {("limits.differential", 1): -0.5}, "extreme-differential", "en Sierra"),
    ],
)
def test_warnings(case, changes, code, said):
    found = {w["code"]: w["message"] for w in result(case, changes)["warnings"]}
    assert said in found[code]


@pytest.mark.parametrize("case", [K, D, WITH_BASE, WITH_LIMITS, COHORTS, DIFFERENTIAL])
def test_clean_data_have_no_warning(case):
    assert codes(case) == []


@pytest.mark.parametrize(
    ("case", "changes", "code", "said"),
    [
        (
            COHORTS,
            {},
            "gains-share",
            "Capital es el área que más peso gana: pasa del 35.4% al 51.7%",
        ),
        (COHORTS, {}, "young-migrants", "en Sierra a 1.16 en Capital"),
        (COHORTS, {}, "large-adjustment", "se corrigió en un 5."),
        (DIFFERENTIAL, {"limits.": None}, "large-adjustment", "se corrigió"),
        (DIFFERENTIAL, {"limits.": None}, "no-limit", "por 30 años el diferencial de Sierra"),
        (D, scaled(D, slice(68, 85), 1.4), "areas-shrink", "crece: 1. La que más pierde es Sierra"),
    ],
)
def test_the_diagnosis(case, changes, code, said):
    assert said in {d["code"]: d["message"] for d in result(case, changes)["diagnosis"]}[code]


def test_the_diagnosis_is_quiet_when_there_is_nothing_to_tell():
    for routine in COHORTS, DIFFERENTIAL:
        assert codes(f"{routine}/constant-shares", kind="diagnosis") == []
    assert codes(DIFFERENTIAL, kind="diagnosis") == ["gains-share"]


@both_methods
def test_many_areas_get_their_totals_and_a_telling_few_are_drawn(case):
    huge = scaled(case, slice(None), 300, "parent_population")
    name = "Municipio de Nuestra Señora de los Remedios del Río, {}"
    outcome = outcome_of(with_censuses(case, drawn(6, 61), huge, name))
    text = listing_text(outcome)
    assert "solo trae sus totales" in words(text) and "80 y más" not in text
    assert max(map(len, text.splitlines())) <= 77 and "del Río, 60 " in text
    assert [len(plot.points) for plot in plots_of(outcome)[:3]] == [3] * 3


def test_the_printed_areas_add_up():
    table = listing(DIFFERENTIAL).partition("Población total de cada área\n\n")[2].splitlines()
    *areas, total = ([int(cell) for cell in table[row].split()[1:]] for row in (2, 3, 4, 6))
    assert np.sum(areas, axis=0).tolist() == total and total[0] == 2260750


def offers_of(name):
    blocks = outcome_of(changed(name)).items
    return [offer for block in blocks if isinstance(block, Offers) for offer in block.offers()]


def fed(name, offer):
    routine = BY_ID[name.partition("/")[0]].load()
    data = from_document(changed(name), routine.form)
    feeds = [feed for feed in routine.form.feeds if isinstance(offer, feed.kind)]
    (taken,) = filter(None, (feed.take(data, offer) for feed in feeds))
    copy_in(data, taken, "")
    return record("", routine.run(data))


def test_an_area_can_be_the_parent_of_smaller_ones():
    _censuses, totals, _capital, coast, _mountains = offers_of(K)
    assert totals.areas[1] == coast.name == "Costa"
    for case in K, D:
        both = np.reshape(fed(case, coast)["tables"]["summary"]["both"], (3, 3)).sum(0)
        assert both == pytest.approx(totals.persons[1])


def test_censuses_and_a_pattern_of_fertility_are_taken_from_other_results():
    assert fed(K, offers_of(WITH_BASE)[0])["options"]["census_dates"] == [1973.37, 1984.44]
    rates = 0.7 * np.array(changed(K)["tables"]["fertility_pattern"]["share"])
    births = fed(K, FertilityRates("", rates))["tables"]["indicators"]["births"]
    assert births == pytest.approx(result(K)["tables"]["indicators"]["births"], rel=1e-5)


def test_special_dates_are_compared_as_they_stand():
    blocks = outcome_of(changed(D, {"dates": [1983, 1985.5]})).items
    ((dated,),) = (block.estimates() for block in blocks if isinstance(block, Dated))
    assert list(dated.dates) == [1983, 1985.5]
    assert dated.measures["population"][1] == pytest.approx(2533651)
