"""Rates and counts below five, the closure by the open group's rate, and awkward inputs."""

import itertools
import math

import numpy as np
import pytest
from driving import document, listing, play, words
from hypothesis import given
from hypothesis import strategies as st
from tables import BOYS, REGISTER, codes, rows_of, run_table, save

import pandem

AGES = REGISTER["age"]
RATES = [d / n for d, n in zip(REGISTER["deaths"], REGISTER["population"], strict=True)]


def life_table(columns, **options):
    return pandem.Dataset("life-table", {"mortality": columns}, options).run()


def assert_is_a_life_table(table):
    assert all(0 <= q <= 1 for q in table["qx"])
    assert all(x >= 0 for key in ("lx", "dx", "Lx", "Tx", "ex", "mx") for x in table[key])
    assert math.fsum(table["dx"]) == pytest.approx(100_000)


def test_a_register_needs_no_options(tmp_path):
    record = run_table(save(tmp_path, rows_of(REGISTER)), routine="life-table").json
    table = record["tables"]["life_table"]
    assert (record["options"]["input"], record["options"]["open_group"]) == ("counts", "rate")
    assert table["ex"][-1] == pytest.approx(612 / 105)
    assert table["mx"][:2] == pytest.approx(RATES[:2], rel=1e-12)
    f0 = record["values"]["infant_separation"]
    assert f0 == pytest.approx(0.04625 + 2.9375 * table["qx"][0])
    assert table["qx"][0] == pytest.approx(0.015 / (1 + (1 - f0) * 0.015))


def test_single_years_take_glovers_factors_and_a_given_q_comes_first():
    columns = {
        "age": [0, 1, 2, 3, 4, 5, 10],
        "mx": [0.9, 0.02, 0.01, 0, 0, 0, 0.1],
        "qx": [0.1, *[None] * 6],
    }
    qx = life_table(columns, input="rates", open_group="rate", factor=2).tables["life_table"]["qx"]
    assert qx[:3] == pytest.approx([0.1, 0.02 / (1 + 0.59 * 0.02), 0.01 / (1 + 0.53 * 0.01)])


def test_the_factor_reaches_the_open_group():
    result = life_table(REGISTER, input="counts", open_group="rate", factor=1.25)
    assert result.tables["life_table"]["ex"][-1] == pytest.approx(612 / 105 / 1.25)


def test_a_closure_that_disagrees_with_the_open_groups_rate():
    by_rate = life_table(REGISTER, input="counts", open_group="rate")
    short = life_table(REGISTER, input="counts", open_group="limit-age", limit_age=92)
    near = life_table(REGISTER, input="counts", open_group="limit-age", limit_age=96.5)
    lost = by_rate.values["life_expectancy"] - short.values["life_expectancy"]
    (warning,) = short.warnings
    assert (warning.code, f"{lost:+.2f} años" in warning.message) == ("open-rate-disagrees", True)
    assert by_rate.warnings == near.warnings == []


@pytest.mark.parametrize("person_years", ["trapezoid", "rates"])
def test_very_high_rates_at_old_ages(person_years):
    columns = {"age": [*AGES, 90], "mx": [*RATES[:15], 0.254, 0.350, 0.605, 0.705, 0.828]}
    result = life_table(columns, input="rates", open_group="rate", person_years=person_years)
    assert_is_a_life_table(result.tables["life_table"])
    assert result.tables["life_table"]["ex"][-1] == pytest.approx(1 / 0.828)


@pytest.mark.parametrize(
    "ages", [[20, 25, 30, 35, 40], [0, 2, 5, 10, 15, 20], [0, 5, 10, 15, 20]], ids=str
)
def test_ages_that_make_no_life_table(tmp_path, ages):
    columns = {"age": ages, "mx": [0.01] * len(ages)}
    ran = run_table(save(tmp_path, rows_of(columns)), routine="life-table")
    assert (ran.status, ran.out) == (1, "")
    assert "deben ser 0, 1, 5, 10" in ran.err or "Falta la edad 1" in ran.err
    with pytest.raises(pandem.DataError, match="deben ser 0, 1, 5, 10"):
        life_table(columns, input="rates")


VILLAGE = {
    "age": AGES,
    "population": [9, 31, *[40] * 12, 22, 15, 9, 6, 4],
    "deaths": [0.333, 0, 0, 0, 0.333, 0, 0, 0.667, 0, 0, 0.333, 0, 1, 0, 0.667, 1.333, 0, 1, 0.667],
}


@pytest.mark.parametrize("person_years", ["trapezoid", "rates"])
def test_a_village_with_fractional_deaths_and_groups_without_any(tmp_path, person_years):
    ran = run_table(
        save(tmp_path, rows_of(VILLAGE)),
        "--set",
        f"person_years={person_years}",
        routine="life-table",
    )
    table = ran.json["tables"]["life_table"]
    assert_is_a_life_table(table)
    assert (table["qx"][1:4], table["ex"][-1]) == ([0, 0, 0], pytest.approx(4 / 0.667))
    assert "small-area" in codes(ran.json)


def test_a_village_with_no_deaths_in_the_open_group(tmp_path):
    path = save(tmp_path, rows_of({**VILLAGE, "deaths": [*VILLAGE["deaths"][:-1], 0]}))
    ran = run_table(path, routine="life-table")
    assert (ran.status, "85 y más: Con cero en el grupo abierto" in ran.err) == (1, True)
    earlier = run_table(path, "--open-age", "80", routine="life-table").json
    assert earlier["tables"]["life_table"]["ex"][-1] == pytest.approx(10)


OPTIONS = {
    "input": ["probabilities", "rates", "counts", "two-probabilities"],
    "factor": [1, 1.3],
    "sex": ["both", "male", "female"],
    "family": ["west", "north", "east", "south"],
    "infant_separation": [None, 0, 1],
    "child_separation": [None, 0, 4],
    "person_years": ["trapezoid", "rates"],
    "open_group": ["ortega", "coale-demeny", "given", "limit-age", "rate"],
    "constants": ["corrected", "manual"],
}


@pytest.mark.parametrize(("one", "other"), list(itertools.combinations(OPTIONS, 2)))
def test_every_pairing_of_options(one, other):
    qx = [1 - math.exp(-5 * m) for m in RATES[:-1]]
    columns = {k: v[:-1] for k, v in REGISTER.items()} | {
        "mx": RATES[:-1],
        "qx": qx,
        "qx_1": qx,
        "qx_2": qx,
    }
    fixed = {"input": "counts", "weight": 0.5, "open_person_years": 200_000}
    for pair in itertools.product(OPTIONS[one], OPTIONS[other]):
        options = fixed | dict(zip((one, other), pair, strict=True))
        if options.get("person_years") == "rates" and "prob" in options["input"]:
            with pytest.raises(pandem.DataError, match="necesita tasas"):
                life_table(columns, **options)
        else:
            assert_is_a_life_table(life_table(columns, **options).tables["life_table"])


@given(
    rates=st.lists(st.floats(0, 0.5), min_size=18, max_size=18),
    open_group=st.sampled_from(["ortega", "limit-age", "rate"]),
    sex=st.sampled_from(OPTIONS["sex"]),
)
def test_rates_turned_into_q_and_fed_back_give_the_same_table(rates, open_group, sex):
    columns, options = {"age": AGES, "mx": [*rates, 0.3]}, {"open_group": open_group, "sex": sex}
    first = life_table(columns, input="rates", **options).tables["life_table"]
    again = life_table({**columns, "qx": first["qx"]}, **options).tables["life_table"]
    for key in "lx", "Lx", "ex":
        np.testing.assert_allclose(again[key], first[key], rtol=1e-12)


def typed(column):
    return "<Down>".join(map(str, column)) + "<Enter>2"


def test_a_register_typed_with_the_eighth_closure(drive):
    answers = "121A<Enter>" + "62" + "2" + "85<Enter>" + "1221" + "1"
    assert "8 L(x+) = l(x)/m(x+)" in play(drive, answers)
    play(
        drive,
        answers,
        "8",
        typed(REGISTER["population"]),
        typed(REGISTER["deaths"]),
        "<Enter><Enter>",
    )
    stored = document(drive / "A.TMD")
    assert (stored["tables"]["mortality"], stored["options"]["open_group"]) == (REGISTER, "rate")
    assert "► 6 entra N(x,n) y D(x,n) para toda la tabla" in play(drive, "122A<Enter>")


def test_probabilities_with_the_eighth_closure_ask_for_the_open_rate(drive):
    keys = (
        "121A<Enter>"
        + "32"
        + "10<Enter>"
        + "1221"
        + "8"
        + typed([0.1, 0.05])
        + typed([0.02])
        + typed([0.025])
    )
    play(drive, keys, "<Enter><Enter>")
    assert pandem.load(drive / "A.TMD").run().tables["life_table"]["ex"][-1] == pytest.approx(40)


def test_classic_has_neither_addition(drive):
    assert "para toda la tabla" in play(drive, "121A<Enter>", classic=True)
    assert " 5 entra" not in play(drive, "121A<Enter>", classic=True)
    assert "m(x+)" not in play(drive, "121A<Enter>32" + "85<Enter>1221", classic=True)


@pytest.mark.parametrize("last", [70, 79])
def test_single_years_that_end_too_soon_for_myers(last):
    result = pandem.run("age-sex", {"age": range(last + 1), "male": BOYS[: last + 1]})
    assert result.values["whipple_male"] > 100 and "myers_male" not in result.values
    assert (
        f"Myers: necesita las edades simples de 10 a 79, y estas van de 0 a {last} y más"
        in words(str(result))
    )


def test_the_listing_states_the_ages_and_scale_of_myers_but_not_in_classic():
    said = "Myers: edades 10 a 79; suma de los desvíos, de 0 a 180"
    assert said in listing("age-sex/manual-single-years")
    assert said not in listing("age-sex/manual-single-years", classic=True)
