"""The urban and rural split, the projection of mortality, and Sprague's single ages."""

import numpy as np
import pytest
from driving import changed, listing, nan, result, words
from taking import codes, example, taken

from pandem.catalog import BY_ID
from pandem.methods import table_interpolation, urban_rural
from pandem.methods.sprague import split
from pandem.report.record import record
from pandem.routines.projections.components import fields as national
from pandem.routines.projections.life_table_interpolation import fields as mortality
from pandem.routines.projections.projection_urban_rural import fields as urban
from pandem.routines.projections.sprague import calculation as sprague

GIVEN, TOTALS, TARGET = (
    f"projection-urban-rural/{name}" for name in ("given", "totals-by-sex", "interpolated")
)
TYPED, WEST = (
    f"life-table-interpolation/{name}" for name in ("typed-limit", "west-limit-infant-mortality")
)
SEXES, CUBIC = "sprague/both-sexes", "sprague/cubic"
BOTH_SEXES = {"totals.male": None, "totals.female": None, "totals.both": [0.5, 0.52, 0.55]}
MALE_E0, FEMALE_E0 = "periods.life_expectancy_male", "periods.life_expectancy_female"
INFANTS = "periods.infant_mortality_male"


def run(routine, data):
    return record(routine, BY_ID[routine].load().run(data))


@pytest.mark.parametrize(
    ("case", "changes", "expected"),
    [
        (TOTALS, {"end_year": 1993}, ("not-whole-periods", "end_year", None)),
        (TOTALS, {"end_year": 3005}, ("out-of-range", "end_year", None)),
        (TOTALS, {"end_year": 2020}, ("missing-row", None, None)),
        (TOTALS, {"procedure": "given"}, ("missing-row", None, None)),
        (TOTALS, {"totals.": None}, ("missing-table", None, None)),
        (TOTALS, {("proportions.male", 3): 45}, ("above-one", "male", 3)),
        (TOTALS, {("totals.female", 1): 53.8}, ("above-one", "female", 1)),
        (TOTALS, {("totals.female", 1): 1}, ("total-at-the-edge", "female", 1)),
        (TOTALS, {("totals.female", 1): nan}, ("empty-cell", "female", 1)),
        (TOTALS, {("male", row): 0 for row in range(17, 34)}, ("empty-sex", "male", 17)),
        (TOTALS, {"proportions.male": [0] * 5 + [0.5] * 12}, ("out-of-reach", None, None)),
        (TOTALS, {"procedure": "interpolated"}, ("not-one-target", None, None)),
        (TARGET, {"totals.year": [1982]}, ("line-leaves-range", None, None)),
        (TYPED, {("qx_male", 0): 86}, ("not-a-probability", "qx_male", 0)),
        (TYPED, {("limit.qx_female", 16): 1}, ("not-a-probability", "qx_female", 16)),
        (TYPED, {("ax_male", 1): nan}, ("empty-cell", "ax_male", 1)),
        (TYPED, {("ax_male", 0): 1.2}, ("outside-the-group", "ax_male", 0)),
        (TYPED, {("ax_male", 17): 0}, ("outside-the-group", "ax_male", 17)),
        (TYPED, {"limit.": None}, ("missing-table", None, None)),
        (TYPED, {("periods.year", 2): 1995}, ("not-whole-periods", "year", 2)),
        (TYPED, {(MALE_E0, 0): 60.17}, ("beyond-the-tables", "life_expectancy_male", 0)),
        (WEST, {(INFANTS, 1): 55}, ("not-a-probability", "infant_mortality_male", 1)),
        (WEST, {(INFANTS, 1): 0.2}, ("beyond-the-tables", "life_expectancy_male", 1)),
        (SEXES, {("female", 3): nan}, ("empty-cell", "female", 3)),
        (SEXES, {("female", 3): -1}, ("negative", "female", 3)),
        (CUBIC, {"both": None}, ("no-population", None, None)),
        (CUBIC, {"both": [0] * 7}, ("no-population", "both", None)),
        ("sprague/too-few-groups", {}, ("too-few-groups", None, None)),
    ],
)
def test_refusals_name_their_cell(case, changes, expected):
    error = result(case, changes)["error"]
    assert (error["code"], error["column"], error["row"]) == expected


@pytest.mark.parametrize(
    ("case", "changes", "code"),
    [
        (TARGET, {"totals.year": [1990]}, "past-the-target"),
        (TOTALS, {("totals.male", 2): 0.7}, "sudden-change"),
        (GIVEN, {"totals.year": [1985], "totals.both": [0.5]}, "unused-year"),
        (
            GIVEN,
            {"procedure": "totals", "totals.year": [1985], "totals.both": [0.5]},
            "unused-year",
        ),
        (TYPED, {"limit": "west"}, "unused-table"),
        (TYPED, {"limit_level": 20}, "unused-option"),
        (WEST, {"limit_level": 24.5}, "extended-level"),
        (TYPED, {("ax_male", 17): 0.5}, "implausible-open-group"),
        (TYPED, {(MALE_E0, 2): 71}, "sudden-change"),
        (TYPED, {(MALE_E0, 0): 68}, "men-outlive-women"),
        (TYPED, {("limit.ax_female", 17): 40, (FEMALE_E0, 2): 95}, "implausible-life-expectancy"),
        (WEST, {(INFANTS, 1): 0.02}, "infant-mortality-apart"),
        (SEXES, {("male", 8): 100}, "negative-age"),
        (SEXES, {"both": [1e5] * 17}, "sexes-do-not-add-up"),
        (CUBIC, {("both", 6): 90000}, "last-group-looks-open"),
        (CUBIC, {"both": [50] * 7}, "small-area"),
    ],
)
def test_warnings(case, changes, code):
    assert code in codes(result(case, changes), "warnings")


@pytest.mark.parametrize("case", [GIVEN, TOTALS, TARGET, TYPED, WEST, SEXES, CUBIC])
def test_sound_data_bring_no_warning(case):
    assert result(case)["warnings"] == []


@pytest.mark.parametrize(
    ("code", "case", "fires", "quiet"),
    [
        ("urbanises", TARGET, {}, {"totals.male": [0.445], "totals.female": [0.477]}),
        ("ruralises", TARGET, {"totals.male": [0.3], "totals.female": [0.3]}, {}),
        ("rural-decline", TARGET, {"totals.male": [0.75], "totals.female": [0.78]}, {}),
        ("women-in-towns", TARGET, {}, {"totals.male": [0.6]}),
        ("gains", TYPED, {}, {(MALE_E0, 2): 62}),
        ("near-the-limit", TYPED, {(FEMALE_E0, 2): 79.5}, {}),
        ("tables-cross-male", TYPED, {("limit.qx_male", 5): 0.02}, {}),
        ("infant-mortality-rebounds", WEST, {(INFANTS, 1): 0.04}, {}),
        ("uneven-groups", CUBIC, {("both", 3): 42000}, {}),
        ("first-ages", CUBIC, {}, {"age": list(range(10, 45, 5))}),
    ],
)
def test_diagnosis(code, case, fires, quiet):
    assert code in codes(result(case, fires), "diagnosis")
    assert code not in codes(result(case, quiet), "diagnosis")


def test_urban_proportions_meet_their_totals_and_keep_their_order():
    random = np.random.default_rng(1989)
    persons, given = random.uniform(1, 99, (4, 2, 17)), random.uniform(0, 1, (1, 2, 17))
    given[0, 0, :2], wanted = (0, 1), random.uniform(0.2, 0.8, (4, 2))
    wanted[2] = 0.6
    own = urban_rural.split(persons, given, wanted, np.arange(4) != 2)
    assert own.proportion_by_sex[[1, 3]] == pytest.approx(wanted[[1, 3]])
    assert own.proportion[2] == pytest.approx(0.6) and own.factor[2, 0] == own.factor[2, 1]
    assert (own.proportions.argsort() == given.argsort()).all()
    assert (own.proportions[:, 0, :2] == (0, 1)).all()
    assert own.urban + own.rural == pytest.approx(persons)


def test_totals_of_both_sexes_come_back():
    assert result(TOTALS, BOTH_SEXES)["tables"]["summary"]["proportion"][1:] == pytest.approx(
        BOTH_SEXES["totals.both"]
    )
    changes = {**BOTH_SEXES, "totals.both": [0.6]}
    first, *later = result(TARGET, changes)["tables"]["summary"]["proportion"]
    assert later == pytest.approx(first + (0.6 - first) * np.array([0.25, 0.5, 0.75]))


def test_mixed_goes_on_from_the_last_year_given_and_allows_no_gap():
    given = changed(GIVEN)["tables"]["proportions"]
    changes = {"procedure": "mixed", **{f"proportions.{key}": given[key] for key in given}}
    tables = result(TOTALS, changes)["tables"]
    assert tables["proportions"]["male"][:34] == given["male"]
    assert tables["summary"]["proportion_male"][2:] == pytest.approx([0.505, 0.533])
    changes["proportions.year"] = [1980] * 17 + [1990] * 17
    assert result(TOTALS, changes)["error"]["code"] == "missing-row"


def test_the_urban_split_takes_a_projection_and_its_zones_are_parents():
    field = urban.PERSONS[0]
    assert (
        taken(TOTALS, field, "MEDIA.PND")[field].tolist() == example("URBANA.PUD")[field].tolist()
    )
    assert taken(TOTALS, field, "URBANA.PUD", "rural")[field][0] == pytest.approx(163420 * 0.6)


@pytest.mark.parametrize("family", ["west", "north", "east", "south"])
def test_life_expectancy_and_infant_mortality_come_back(family):
    initial, limit = (table_interpolation.model(family, level) for level in (12.3, 24.6))
    e0 = np.random.default_rng(1989).uniform(55, 65, (4, 2))
    infants = np.where(e0 < 60, 0.09, nan)
    own = table_interpolation.interpolate(initial, limit, e0, infants).mortality
    assert own.life_expectancy == pytest.approx(e0)
    assert (own.qx[..., 0][e0 < 60] == 0.09).all()


def test_just_beyond_either_table_gives_that_table():
    computed = result(TYPED, {(MALE_E0, 0): 60.183, (MALE_E0, 2): 77.363})["tables"]
    assert computed["periods"]["weight_male"][::2] == [0, 1]
    assert computed["life_tables"]["Lx_male"][:18] == pytest.approx(computed["initial"]["Lx_male"])
    assert computed["life_tables"]["Lx_male"][36:] == pytest.approx(computed["limit"]["Lx_male"])


def test_the_open_groups_probability_is_not_read():
    assert result(TYPED, {("qx_male", 17): 1000})["tables"] == result(TYPED)["tables"]


def test_the_national_projection_finds_the_same_life_expectancies():
    data = taken("projection-national", national.LIFE_EXPECTANCY[0], "MORTAL.TID", "Superv")
    indicators = run("projection-national", data)["tables"]["indicators"]
    typed = example("MORTAL.TID")[mortality.LIFE_EXPECTANCY[1]]
    assert indicators["life_expectancy_female"] == pytest.approx(typed, abs=0.001)


def test_a_stored_life_table_is_one_sexs_initial_table_and_the_other_stays():
    qx = mortality.INITIAL.qx[1]
    changes = {FEMALE_E0: [74, 75, 76]}
    data = taken(TYPED, qx, "MORTAL.TID", "2020-2025", changes)
    values = run("life-table-interpolation", data)["values"]
    assert values["initial_life_expectancy_female"] == pytest.approx(73.5, abs=0.001)
    assert values["initial_life_expectancy_male"] == pytest.approx(60.186, abs=0.001)


def test_single_ages_add_up_to_their_group():
    groups = np.random.default_rng(1989).uniform(0, 999, (20, 7))
    assert split(groups).reshape(20, 7, 5).sum(-1) == pytest.approx(groups)


def test_printed_single_ages_add_up_down_and_across():
    rows = [line.split() for line in listing(SEXES).splitlines()]
    ages = np.array([row for row in rows if len(row) == 4 and "".join(row).isdigit()], dtype=int)
    assert (ages[:, 1] + ages[:, 2] == ages[:, 3]).all()
    groups = changed(SEXES)["tables"]["population"]["male"]
    assert ages[:, 1].reshape(16, 5).sum(-1).tolist() == groups[:16]
    assert "80 y más 4710 6450 11160" in words(listing(SEXES))


def test_sprague_takes_a_population_in_its_groups_or_any_year_of_a_projection():
    data = taken(SEXES, sprague.MALE, "SIMPLES.SGD", changes={"male": [1] * 17})
    assert data[sprague.MALE].tolist() == changed(SEXES)["tables"]["population"]["male"]
    first, last = (taken(CUBIC, sprague.BOTH, "MEDIA.PND", year) for year in ("2020:", "2050:"))
    assert first[sprague.MALE][:2].tolist() == [163420, 147310]
    assert round(last[sprague.BOTH].sum()) == 3732700
