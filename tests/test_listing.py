import pytest
from driving import changed, listing, outcome_of, words
from hypothesis import given
from hypothesis import strategies as st

from pandem.catalog import BY_ID
from pandem.language import Problem, as_typed, parse_number, rounded
from pandem.report.listing import listing_text
from pandem.version import VERSION


def row(text, start):
    return next(line for line in text.splitlines() if line.startswith(start)).split()


def test_a_level_off_the_scale_is_a_dash_with_a_note():
    text = listing("child-mortality/off-scale")
    assert row(text, "2  ") == ["2", "0.00250", "2", "0.00253", "-", "2008.28", "-", "-"]
    assert "sin cifra en N.CD, Q1eq, Q2eq (2, 4): la estimación queda fuera" in words(text)
    assert "(1): el grupo no tiene datos" in words(text)


def test_classic_prints_the_1986_codes_and_keeps_the_note():
    text = listing("child-mortality/off-scale", classic=True)
    assert (row(text, "2  ")[4], row(text, "4  ")[4]) == ("99.99", "00.00")
    assert "fuera de los niveles 1 a 24" in words(text)
    assert "son códigos de 1986" in text
    text = listing("male-widowhood/off-scale", classic=True)
    assert (row(text, "25-29")[6:8], row(text, "40-44")[6]) == (["99.00", "0.00"], "0.00")


def test_classic_has_the_1985_heading_and_one_line_with_our_version():
    lines = listing("death-distribution", classic=True).splitlines()
    assert lines[0].endswith("PANDEM V01.00, Marzo 1985")
    assert [line for line in lines if VERSION in line] == lines[-1:]
    assert lines[-3].startswith("80 y más")


def test_an_estimate_past_the_model_tables_says_so():
    text = listing("paternal-orphanhood/older-fathers-all-families")
    assert "l(40+N)/l(37.5)" in text
    assert words(text).count("(45-49): las tablas modelo terminan a los 80 años") == 4


def test_registered_births_have_no_shifted_column():
    text = listing("pf-ratio/registers-p3")
    assert "sin desplazamiento" in text
    assert "5fx" not in text


def test_what_the_ages_do_not_allow_is_left_out():
    text = listing("age-sex/women-from-12-open-67")
    assert row(text, "WHIPPLE") == ["WHIPPLE:", "113.93"]
    for absent in "MYERS", "Masc.", "OTROS INDICADORES", "0 a 14":
        assert absent not in text


def test_a_median_in_the_open_group_is_a_dash():
    text = listing("age-sex", {"age": [0, 5, 10], "male": [9, 8, 50], "female": None})
    assert row(text, "Edad Mediana") == ["Edad", "Mediana:", "-"]
    assert "cae en el grupo abierto" in words(text)


@pytest.mark.parametrize("classic", [False, True])
@pytest.mark.parametrize("routine", BY_ID)
def test_the_manuals_listings_fit_an_80_column_screen(routine, classic):
    assert max(map(len, listing(routine, classic=classic).splitlines())) <= 77


def test_long_figures_are_never_cut():
    assert "987654321098765" in listing("age-sex", {("male", 0): 987654321098765})


def test_the_manuals_constants_are_declared():
    assert "como las imprime el manual" in listing("life-table", {"constants": "manual"}, True)


def test_titles_stay_text():
    case = changed("pf-ratio") | {
        "title": ["[bold red]a[/] :smile: {x}", "b\x1b[2J\x9b1m\f\u202ec\nd"]
    }
    lines = listing_text(outcome_of(case)).split("\n")
    assert lines[3:5] == ["[bold red]a[/] :smile: {x}", "b?[2J?1m??c d"]


@pytest.mark.parametrize(
    ("number", "decimals", "text"),
    [
        (15126.5, 0, "15127"),
        (0.125, 2, "0.13"),
        (1.005, 2, "1.01"),
        (-0.004, 2, "0.00"),
        (-1.795, 2, "-1.80"),
    ],
)
def test_halves_round_up(number, decimals, text):
    assert rounded(number, decimals) == text


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_reads_back_as_typed_with_a_point_or_a_comma(number):
    assert parse_number(as_typed(number)) == number
    assert parse_number(as_typed(number).replace(".", ",")) == number


@pytest.mark.parametrize(
    "text", ["", "x", "1 2", "1.234.567", "1,234.5", "nan", "inf", "1e999", "1_0", "-", "²"]
)
def test_what_is_not_a_number(text):
    with pytest.raises(Problem, match="no es un número"):
        parse_number(text)


def test_data_given_per_woman_are_echoed_with_their_decimals():
    case = changed("pf-ratio")["tables"]["fertility"]
    each = {k: [v / n for v, n in zip(case[k], case["women"], strict=True)] for k in list(case)[1:]}
    assert "0.2326 0.1030" in " ".join(listing("pf-ratio", each).split())
