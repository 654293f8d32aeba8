"""The national projection, the major area and the sum."""

import re

import numpy as np
import pytest
from driving import changed, document, listing, nan, outcome_of, pandem, result

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.methods import sprague
from pandem.methods.components import Assumptions, Migration, project
from pandem.methods.interpolation import interpolate_known
from pandem.methods.rounding import nested_remainders
from pandem.report.record import record
from pandem.routines.projections import projection_major_area, sum_of_projections
from pandem.routines.projections.components import fields
from pandem.routines.projections.offers import SurvivalRatios
from pandem.shipped import EXAMPLES
from pandem.workflows.stored_results import available, results_of

WEST, TYPED, RATES, BACK, STABLE = (
    f"projection-national/{name}"
    for name in ("west-model", "typed-components", "migration-rates", "backward", "stable")
)
AREA, SUM = "projection-major-area/capital", "sum-of-projections/capital-and-rest"
AGES = list(range(0, 85, 5))
PATTERN = changed(WEST)["tables"]["migration_pattern"]
HALVES = {"age": AGES, **{sex: [v / 2 for v in PATTERN[sex]] for sex in ("male", "female")}}
TOTALS = {"migration": "totals", "periods.migration_rate": None, "periods.migrants": [9e4, -5e4]}
WITH_PATTERN = {"migration": "rates-with-pattern", "migration_pattern.": HALVES}
LOG_QUADRATIC = {"mortality": "log-quadratic"}


def column(name, place):
    table, key = place.split(".")
    return np.array(changed(name)["tables"][table][key], dtype=float)


def times(name, factor, *places):
    return {place: (factor * column(name, place)).tolist() for place in places}


def single_ages(extra=0):
    fifths = {sex: np.repeat(column(WEST, f"base.{sex}")[1:5] / 5, 5) for sex in fields.SEXES}
    table = {"age": list(range(5, 25)), **{k: (v + extra).tolist() for k, v in fifths.items()}}
    return {"single_ages": "given", "single_ages.": table}


def without_rows(name, table, unwanted):
    columns = changed(name)["tables"][table]
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return {f"{table}.": {key: [r[key] for r in rows if not unwanted(r)] for key in columns}}


def codes(found, kind):
    return {notice["code"] for notice in found[kind]}


def persons(table):
    return np.array([table["male"], table["female"]])


@pytest.mark.parametrize(
    ("name", "changes", "code", "said"),
    [
        (WEST, {"end_year": 2001}, "wrong-span", "múltiplo de 5"),
        (WEST, {"end_year": 1980}, "wrong-span", "de 1 a 30"),
        (WEST, {"end_year": 2135}, "wrong-span", "de 1 a 30"),
        (WEST, {"end_year": 1e14}, "out-of-range", "Año final"),
        (WEST, {"start_year": 1985}, "wrong-span", "Año inicial"),
        (WEST, {("periods.year", 1): 1986}, "not-whole-periods", "1986"),
        (WEST, {("base.male", 3): nan}, "empty-cell", "Hombres, 15-19"),
        (WEST, times(WEST, 0, "base.male", "base.female"), "no-population", ""),
        (WEST, {"total_female": 1121001}, "wrong-total", "1121000.0"),
        (WEST, single_ages(1), "wrong-total", "edad simple, 5"),
        (WEST, {("fertility.rate", 2): nan}, "empty-cell", "1980-1985, 25-29"),
        (WEST, {"fertility.rate": [nan] * 7}, "no-fertility", ""),
        (WEST, {"fertility.rate": [0] * 7}, "no-pattern", ""),
        (WEST, {"periods.total_fertility": [nan, 3, nan, nan]}, "two-levels", ""),
        (RATES, {("periods.total_fertility", 0): 3500}, "level-too-high", "por mil"),
        (TYPED, {("fertility.rate", 1): 0.6}, "rate-too-high", "20-24"),
        (TYPED, without_rows(TYPED, "fertility", lambda r: r["age"] == 45), "missing-row", "45-49"),
        (TYPED, {"survival.": None}, "no-survival", ""),
        (TYPED, {("survival.male", 2): 0}, "impossible-survival", "10-14"),
        (TYPED, {("survival.male", 16): 1}, "impossible-survival", "80 y más"),
        (TYPED, {("survival.male", 2): 1.01}, "above-one", "10-14"),
        (WEST, {"periods.life_expectancy_male": None}, "no-life-expectancy", "hombres"),
        (WEST, {("periods.life_expectancy_female", 3): 80.01}, "off-scale", "log-quadratic"),
        (WEST, {("periods.life_expectancy_female", 0): 19}, "off-scale", "20.00 a 80.00"),
        (WEST, {**LOG_QUADRATIC, ("periods.life_expectancy_male", 3): 91}, "off-scale", "90.00"),
        (WEST, {("migration_pattern.male", 0): 0.07}, "wrong-pattern", "1.0100"),
        (RATES, {**WITH_PATTERN, "migration_pattern.": PATTERN}, "wrong-pattern", "juntas"),
        (WEST, {"migration_pattern.": None}, "missing-table", "migration_pattern"),
        (RATES, {"base_year": 1985, "start_year": 1980}, "backward-migration", "1980-1985"),
        (TYPED, {("migration.female", 21): -2e5}, "negative-population", "1990, mujeres, 20-24"),
        (BACK, {("migration.male", 0): 2e5}, "negative-births", "1980-1985, hombres"),
        (RATES, {("periods.migration_rate", 0): 400}, "no-result", ""),
        (AREA, {"end_year": 2000}, "missing-row", "2000"),
        (AREA, {("parent_fertility.rate", 0): nan}, "empty-cell", "área superior"),
        (AREA, {("parent_fertility.rate", 0): 98}, "rate-too-high", "área superior"),
        (
            AREA,
            {("parent_population.female", 19): 9},
            "negative-rest",
            "Mujeres del área superior, 1985, 10-14",
        ),
        (
            SUM,
            without_rows(SUM, "population", lambda r: r["area"] != "Capital"),
            "too-few-areas",
            "",
        ),
        (
            SUM,
            without_rows(SUM, "population", lambda r: r["year"] == 1985),
            "not-whole-periods",
            "",
        ),
        (SUM, without_rows(SUM, "fertility", lambda r: r["year"] == 1985), "missing-row", "1985"),
        (SUM, {"periods.": {"area": ["Otra"], "year": [1980]}}, "unknown-area", "Otra"),
    ],
)
def test_refusals(name, changes, code, said):
    error = result(name, changes)["error"]
    assert error["code"] == code and said in error["message"]


@pytest.mark.parametrize(
    ("name", "changes", "kind", "code"),
    [
        (WEST, times(WEST, 1e-4, "base.female"), "warnings", "small-area"),
        (WEST, {"periods.gross_reproduction_rate": None}, "warnings", "pattern-without-level"),
        (WEST, {("periods.life_expectancy_female", 3): 80}, "warnings", "prolonged-model"),
        (WEST, {"migration": "none"}, "warnings", "unused-column"),
        (WEST, {"open_group_split": "stationary"}, "warnings", "unused-option"),
        (TYPED, {"migration.": None}, "warnings", "no-migrants"),
        (
            TYPED,
            {"periods.life_expectancy_male": [67, nan, nan]},
            "warnings",
            "life-expectancy-differs",
        ),
        (WEST, {("base.male", 3): 100}, "warnings", "negative-single-age"),
        (RATES, {("periods.total_fertility", 0): 11}, "warnings", "implausible-fertility"),
        (RATES, {("survival.male", 16): 0.99}, "warnings", "implausible-mortality"),
        (RATES, {("periods.migration_rate", 0): 60}, "warnings", "implausible-migration"),
        (
            AREA,
            {("survival.male", 3): 0.95},
            "warnings",
            "impossible-survival",
        ),
        (AREA, {("fertility.rate", 6): 0.05}, "warnings", "negative-births"),
        (SUM, {("migration.male", 4): -9000}, "warnings", "impossible-survival"),
        (BACK, {"periods.": {"year": [1980], "total_fertility": [3]}}, "notes", "level-not-used"),
        (RATES, {("periods.total_fertility", 1): 1.8}, "diagnosis", "momentum"),
        (RATES, {("periods.migration_rate", 1): -40}, "diagnosis", "decline"),
        (RATES, {("periods.total_fertility", 1): 1.2, "end_year": 2030}, "diagnosis", "ageing"),
        (RATES, {"periods.migration_rate": [30, 30]}, "diagnosis", "migration-led"),
        (WEST, {("periods.life_expectancy_male", 0): 60}, "diagnosis", "fast-gain"),
        (BACK, {("base.female", 0): 150000}, "diagnosis", "births-by-sex"),
        (AREA, times(AREA, 0.97, "survival.male"), "diagnosis", "mortality-gap"),
    ],
)
def test_what_is_said_of_odd_data(name, changes, kind, code):
    assert code in codes(result(name, changes), kind)


@pytest.mark.parametrize("name", [WEST, TYPED, RATES, BACK, STABLE, AREA])
def test_nothing_is_said_of_clean_data(name):
    found = result(name)
    assert found["warnings"] + found["diagnosis"] == []
    assert codes(found, "notes") == ({"oldest-ages"} if name in (BACK, STABLE) else set())


def test_the_sum_tells_of_migration_that_cancels():
    assert codes(result(SUM), "diagnosis") == {"migration-cancels"}
    assert "migration-cancels" not in codes(result(SUM, {"migration.": None}), "diagnosis")


@pytest.mark.parametrize(("share", "code"), [(0.95, "small-rest"), (1, "no-rest")])
def test_an_area_that_is_nearly_all_its_parent(share, code):
    case, parent = changed(TYPED), result(TYPED)["tables"]
    for table in "base", "migration":
        for sex in fields.SEXES:
            case["tables"][table][sex] = [share * n for n in case["tables"][table][sex]]
    for table, keys in {"population": "male female", "fertility": "rate"}.items():
        own = {key: parent[table][key] for key in ["year", "age", *keys.split()]}
        case["tables"][f"parent_{table}"] = own
    case["tables"]["parent_migration"] = parent["migration"]
    del case["options"]["total_male"], case["options"]["total_female"]
    outcome = outcome_of({**case, "routine": "projection-major-area"})
    assert code in {notice.code for notice in outcome.refusals() or outcome.diagnosis()}


def test_blanks_are_interpolated_and_held_constant_beyond():
    typed = np.array([[nan, 2, nan, 8], [nan] * 4])
    found = interpolate_known(np.array([0.0, 5, 10, 15, 25]), np.array([0.0, 5, 10, 20]), typed)
    assert found[0] == pytest.approx([2, 2, 4, 6, 8]) and np.isnan(found[1]).all()


@pytest.mark.parametrize("model", ["north", "east", "south", "log-quadratic"])
def test_life_expectancies_come_back(model):
    last = 90 if model == "log-quadratic" else 74
    changes = {"mortality": model, "periods.life_expectancy_male": [35, nan, nan, last]}
    found = result(WEST, changes)["tables"]["indicators"]
    assert found["life_expectancy_male"] == pytest.approx(np.linspace(35, last, 4))
    assert (np.diff(found["infant_mortality_male"]) < 0).all()


def test_a_target_beyond_the_model_does_no_harm_until_it_is_reached():
    changes = {("periods.year", 3): 2100, ("periods.life_expectancy_female", 3): 85}
    assert result(WEST, changes)["warnings"] == []


@pytest.mark.parametrize("changes", [{}, WITH_PATTERN, TOTALS])
def test_migration_comes_back_and_is_spread_as_asked(changes):
    tables = result(RATES, changes)["tables"]
    key, typed = (
        ("net_migrants", [9e4, -5e4]) if changes is TOTALS else ("migration_rate", [4.5, -2.25])
    )
    assert tables["indicators"][key] == pytest.approx(typed, rel=1e-10)
    migrants, population = persons(tables["migration"])[:, :17], persons(tables["population"])
    shape = (
        persons(HALVES) if changes is WITH_PATTERN else population[:, :17] + population[:, 17:34]
    )
    assert migrants / migrants.sum() == pytest.approx(shape / shape.sum(), rel=1e-9)


def test_typed_single_ages_stand_in_the_base_year_and_all_add_up_to_their_groups():
    tables = result(WEST, single_ages())["tables"]
    single = persons(tables["single_ages"]).reshape(2, 5, 4, 5)
    assert single[0, 0, 0] == pytest.approx([147310 / 5] * 5)
    assert single.sum(-1) == pytest.approx(
        persons(tables["population"]).reshape(2, 5, 17)[..., 1:5]
    )


def test_sprague_recovers_a_cubic():
    ages = np.arange(40.0)
    single = 9000 - 70 * ages + 3 * ages**2 - 0.05 * ages**3
    assert sprague.split(single.reshape(-1, 5).sum(-1)) == pytest.approx(single)


def test_whole_numbers_add_up_at_every_level():
    values = np.random.default_rng(1).uniform(-50, 900, (20, 4, 2, 17))
    whole = nested_remainders(values, 3)
    for axes in (), (-1,), (-2, -1), (-3, -2, -1):
        assert abs(whole.sum(axes) - values.sum(axes)).max() < 1
    assert (whole % 1 == 0).all() and (whole.sum((1, 2, 3)) == values.sum((1, 2, 3)).round()).all()


def test_the_printed_balance_adds_up_and_hundreds_of_millions_fit():
    text = listing(RATES, times(RATES, 300.123, "base.male", "base.female"))
    assert max(map(len, text.splitlines())) <= 77
    rows = re.findall(r"(?m)^\d{4}-\d{4}((?: +-?\d+){5})$", text)
    assert len(rows) == 2
    for start, births, deaths, migrants, end in (map(int, row.split()) for row in rows):
        assert start + births - deaths + migrants == end


def random_assumptions(random, periods, migrants=200):
    shape = (30, periods)
    fixed = random.uniform(-migrants, migrants, (*shape, 2, 17))
    survival = random.uniform(0.9, 1, (*shape, 2, 17))
    survival[..., -1] /= 2
    migration = Migration(fixed, np.zeros(shape), np.zeros(shape))
    fertility = random.uniform(0.01, 0.25, (*shape, 7))
    return Assumptions(fertility, survival, np.full((*shape, 2), nan), migration, 1.04)


def test_the_deaths_that_balance_are_those_who_did_not_survive():
    random = np.random.default_rng(2)
    given = random_assumptions(random, 4)
    rate, net = random.uniform(-9, 9, (30, 4)), random.uniform(-999, 999, (30, 4))
    given = given._replace(migration=given.migration._replace(rate=rate, persons=net))
    course = project(random.uniform(4e3, 9e3, (30, 2, 17)), 5 * np.arange(5.0), 0, given)
    assert course.deaths == pytest.approx((course.cohorts * (1 - given.survival)).sum((-2, -1)))


def test_going_back_undoes_going_forward_for_the_cohorts_under_80():
    random, years = np.random.default_rng(3), 5 * np.arange(4.0)
    given = random_assumptions(random, 3)
    forward = project(random.uniform(4e3, 9e3, (30, 2, 17)), years, 0, given)
    back = project(forward.persons[:, -1], years, 15, given)
    for year in range(3):
        young = np.s_[:, year, :, : 13 + year]
        assert back.persons[young] == pytest.approx(forward.persons[young])
    assert back.fertility == pytest.approx(given.fertility)


def test_a_stable_population_stays_stable_both_ways():
    one = random_assumptions(np.random.default_rng(4), 1, migrants=0)

    def constant(periods):
        def same(values):
            return np.repeat(values, periods, axis=1)

        migration = Migration(*map(same, one.migration[:3]))
        return Assumptions(*map(same, one[:3]), migration, one.sex_ratio)

    stable = project(np.ones((30, 2, 17)), 5 * np.arange(201.0), 0, constant(200)).persons[:, -1]
    course = project(stable, 5 * np.arange(5.0), 10, constant(4))
    growth = course.persons[:, 1:] / course.persons[:, :-1]
    assert growth / growth[:, :1, :1, :1] == pytest.approx(1, rel=1e-6)


@pytest.fixture(scope="module")
def stored():
    names = "MEDIA.PND CAPITAL.PAD QUINQ.AND PF.FAD LIMITE.TMD"
    return {one.path.name: one for one in results_of([EXAMPLES / name for name in names.split()])}


def data_of(case):
    return from_document(case, BY_ID[case["routine"]].load().form)


def take(data, source, field, which=0):
    copy_in(data, list(available(iter([source]), data, field))[which].taken, source.path.name)


def tables_of(routine, data):
    return record(routine, BY_ID[routine].load().run(data))["tables"]


def test_area_and_rest_make_the_parent_in_every_cell(stored):
    parent, split = (record("", stored[n].outcome)["tables"] for n in ("MEDIA.PND", "CAPITAL.PAD"))
    keys = {"population": "male female", "migration": "male female", "fertility": "births"}
    for table, columns in {**keys, "indicators": "births deaths net_migrants"}.items():
        for key in columns.split():
            added = np.add(split[table][key], split[f"rest_{table}"][key])
            assert added == pytest.approx(parent[table][key][: len(added)], rel=2e-4, abs=1e-4)


def test_the_sum_of_both_gives_the_parent_back_and_takes_neither_twice(stored):
    data = data_of({"routine": "sum-of-projections"})
    for _area_then_rest in range(2):
        take(data, stored["CAPITAL.PAD"], sum_of_projections.NAME)
    assert not list(available(iter([stored["CAPITAL.PAD"]]), data, sum_of_projections.NAME))
    parent = record("", stored["MEDIA.PND"].outcome)["tables"]
    for table, columns in tables_of("sum-of-projections", data).items():
        for key in (key for key in columns if not key.startswith("infant")):
            expected = parent[table][key][: len(columns[key])]
            assert columns[key] == pytest.approx(expected, rel=5e-4, abs=1e-4), (table, key)


def test_the_sums_infant_mortality_is_weighted_by_births():
    names = list(dict.fromkeys(changed(SUM)["tables"]["population"]["area"]))
    periods = {"area": names, "year": [1980] * 2, "infant_mortality_male": [0.02, 0.08]}
    found = result(SUM, {"periods.": periods})["tables"]["indicators"]["infant_mortality_male"]
    assert found == [pytest.approx((0.02 * 115889 + 0.08 * 245394) / 361283, rel=1e-4), None]


def test_a_rest_is_the_parent_of_the_next_area(stored):
    data = data_of(document(EXAMPLES / "CAPITAL.PAD"))
    take(data, stored["CAPITAL.PAD"], projection_major_area.POPULATION.columns[0], which=1)
    rest = record("", stored["CAPITAL.PAD"].outcome)["tables"]["rest_summary"]["both"]
    tables = tables_of("projection-major-area", data)
    assert np.add(tables["summary"]["both"], tables["rest_summary"]["both"]) == pytest.approx(rest)


def test_estimates_fill_the_base_year_and_leave_the_rest(stored):
    data = data_of(changed(TYPED, {"total_male": None}))
    take(data, stored["QUINQ.AND"], fields.BASE.columns[0])
    take(data, stored["PF.FAD"], fields.RATE)
    take(data, stored["LIMITE.TMD"], fields.SURVIVAL.columns[0])
    tables = tables_of("projection-national", data)
    assert (tables["summary"]["male"][0], tables["summary"]["female"][0]) == (1519720, 1121000)
    assert tables["indicators"]["total_fertility"][::2] == pytest.approx([6.03, 2.865], abs=0.005)
    assert tables["indicators"]["life_expectancy_male"][:2] == pytest.approx([76, 68], abs=0.005)
    assert tables["indicators"]["life_expectancy_female"][0] == pytest.approx(70.5, abs=0.005)

    data = data_of(changed(WEST))
    take(data, stored["LIMITE.TMD"], fields.LIFE_EXPECTANCY[0])
    assert data[fields.LIFE_EXPECTANCY[0]][:2] == pytest.approx([76, 68], abs=0.005)
    assert [source.fields for source in data.sources] == [("periods.life_expectancy_male",)]


def test_projected_survival_takes_the_place_of_a_model():
    data = data_of(changed(WEST))
    ratios = persons(changed(RATES)["tables"]["survival"])[None]
    offer = SurvivalRatios(
        "", np.array([1980.0]), ratios, np.array([[66, 70.5]]), np.full((1, 2), 0.07)
    )
    (feed,) = (feed for feed in data.form.feeds if feed.kind is SurvivalRatios)
    copy_in(data, feed.take(data, offer), "A.TID")
    found = record("", BY_ID["projection-national"].load().run(data))
    assert found["tables"]["indicators"]["life_expectancy_male"] == pytest.approx(
        [66] * 4, abs=0.005
    )
    assert found["tables"]["indicators"]["infant_mortality"] == pytest.approx([0.07] * 4)
    assert found["warnings"] == []


def test_the_three_variants_are_compared_side_by_side():
    files = [EXAMPLES / f"{name}.PND" for name in ("ALTA", "MEDIA", "BAJA")]
    text = pandem("compare", *files).out
    assert re.search(r"2050\.5 +4041952 +3732700 +3455971", text)
    assert re.search(r"2048\.0 +2\.60 +2\.00 +1\.50", text)
    assert "A ALTA.PND  B MEDIA.PND  C BAJA.PND" in text
