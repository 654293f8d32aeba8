"""Tables of two censuses, of durations, of years or dates, and of options, as people have them."""

import datetime

import numpy as np
import pytest
from tables import Read, batch_of, sheet

from pandem.catalog import BY_ID
from pandem.forms import Form
from pandem.language import Problem

nan = np.nan
FERTILE = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
AGES = [*(f"{age}-{age + 4}" for age in range(0, 80, 5)), "80+"]
EARLIER = [9000 - 500 * n for n in range(17)]
LATER = [12_000 - 650 * n for n in range(17)]


def form_of(routine, key=None):
    form = BY_ID[routine].load().form
    return Form(form.options, [table for table in form.tables if key in (table.key, None)])


def read(routine, rows, key=None, options=None, **choices):
    return Read(batch_of(form_of(routine, key), [sheet(rows)], options, **choices))


def refusal(*arguments, **choices):
    with pytest.raises(Problem) as raised:
        read(*arguments, **choices)
    return raised.value.code, str(raised.value.message)


def beside(*columns):
    return list(map(list, zip(*columns, strict=True)))


@pytest.mark.parametrize(
    "heads",
    [
        [["Edad", 1980, 1970]],
        [["Edad", "Población 1980", "Población 1970"]],
        [["Edad", "Censo de 1980", "Censo de 1970"]],
        [["Edad", "Segundo censo", "Primer censo"]],
        [["Edad", "pob1980", "pob1970"]],
        [["Edad", "11/05/1980", "10/05/1970"]],
        [["Edad", datetime.date(1980, 5, 11), datetime.date(1970, 5, 10)]],
        [["Edad", "Población", ""], ["", 1980, 1970]],
        [["Edad", "Población, 1970-1980", ""], ["", 1980, 1970]],
    ],
)
def test_two_censuses_in_the_heads(heads):
    found = read("intercensal-life-table", [*heads, *beside(AGES, LATER, EARLIER)]).columns
    assert (found["population_1"], found["population_2"]) == (EARLIER, LATER)


@pytest.mark.parametrize(
    ("head", "first", "second"),
    [
        ("Año", 1970, 1980),
        ("Censo", 1, 2),
        ("Censo", "Censo 1970", "Censo 1980"),
        ("Año censal", 1970, 1980),
        ("Fecha", "10/05/1970", "11/05/1980"),
        ("Fecha", 1970.35, 1980.36),
    ],
)
def test_two_censuses_in_a_column(head, first, second):
    rows = [*beside([second] * 17, AGES, LATER), *beside([first] * 17, AGES, EARLIER)]
    found = read("intercensal-life-table", [[head, "Edad", "Población"], *rows]).columns
    assert (found["population_1"], found["population_2"]) == (EARLIER, LATER)


def test_two_censuses_of_each_sex():
    heads = [["Edad", 1970, "", 1980, ""], ["", *["Hombres", "Mujeres"] * 2]]
    rows = [*heads, *beside(AGES, [1] * 17, EARLIER, [2] * 17, LATER)]
    found = read("intercensal-life-table", rows, options={"sex": "female"}).columns
    assert (found["population_1"], found["population_2"]) == (EARLIER, LATER)


@pytest.mark.parametrize("in_heads", [True, False])
def test_of_three_censuses_two_must_be_chosen(in_heads):
    censuses = {1960: [5] * 17, 1970: EARLIER, 1980: LATER}
    rows = [["Edad", *censuses], *beside(AGES, *censuses.values())]
    if not in_heads:
        body = (row for year, own in censuses.items() for row in beside([year] * 17, AGES, own))
        rows = [["Año", "Edad", "Población"], *body]
    assert "--where" in refusal("intercensal-life-table", rows)[1]
    found = read("intercensal-life-table", rows, where={"año": ["1970", "1980"]}).columns
    assert (found["population_1"], found["population_2"]) == (EARLIER, LATER)


def test_the_parities_of_two_surveys():
    heads = [
        ["Edad", "Encuesta de 1976", "", "Censo de 1970", ""],
        ["", *["Mujeres", "Hijos nacidos vivos"] * 2],
    ]
    found = read("parity-increments", [*heads, *([age, 1, 2, 3, 4] for age in FERTILE)]).columns
    keys = ["women_2", "children_ever_born_2", "women_1", "children_ever_born_1"]
    assert [found[key][0] for key in keys] == [1, 2, 3, 4]


DURATIONS = ["Menos de 5", "5 a 9", "10 a 14", "15 a 19", "20 a 24", "25 a 29", "30 a 34"]


@pytest.mark.parametrize(
    "head", ["Duración de la unión", "Años desde la primera unión", "Years since first marriage"]
)
def test_durations(head):
    rows = [[head, "Mujeres", "Hijos nacidos vivos", "Hijos fallecidos"]]
    rows += [[duration, 100, 300, 30] for duration in [*DURATIONS, "35 y más"]]
    assert read("child-mortality-duration", rows).columns["duration"] == list(range(0, 35, 5))


def test_ages_are_not_taken_for_durations():
    rows = [["Edad", "Mujeres", "Hijos nacidos vivos", "Hijos fallecidos"]]
    rows += [[duration, 100, 300, 30] for duration in DURATIONS]
    assert refusal("child-mortality-duration", rows)[0] == "no-ages"
    assert read("child-mortality-duration", rows, columns={"duration": "A"}).columns["women"]


def test_a_head_says_whether_rows_are_ages_or_durations():
    def rows(head):
        body = ([group, 90, 10] for group in FERTILE)
        return [[head, "Pariente vivo", "Pariente fallecido"], *body]

    assert "age" in read("survivorship-from-birth", rows("Edad")).columns
    assert refusal("survivorship-from-birth", rows("Grupo"))[0] == "ambiguous-column"


BIRTHS = {1971: list(range(10, 17)), 1970: list(range(20, 27)), 1972: list(range(30, 37))}


@pytest.mark.parametrize(
    "rows",
    [
        [["Año", *FERTILE], *([year, *own] for year, own in BIRTHS.items())],
        [
            ["Nacimientos registrados por edad de la madre"],
            ["Año de ocurrencia", "Total", "Menos de 15", *FERTILE, "50 y más"],
            *([year, sum(own) + 3, 1, *own, 2] for year, own in BIRTHS.items()),
            ["Fuente: Registro Civil", 1975],
        ],
        [["", *FERTILE], *([year, *own] for year, own in BIRTHS.items())],
        [["Año", *FERTILE], *([f"{year} (p)", *own] for year, own in BIRTHS.items())],
        [["Edad de la madre", *BIRTHS], *beside(FERTILE, *BIRTHS.values())],
        [["Edad", *BIRTHS], ["Total", 91, 161, 231], *beside(FERTILE, *BIRTHS.values())],
        [["Año", "Edad", "Nacimientos"]]
        + [row for year, own in BIRTHS.items() for row in beside([year] * 7, FERTILE, own)],
    ],
)
def test_years_down_or_across(rows):
    found = read("registered-births-cohort", rows, "births").columns
    assert found["year"] == [1970, 1971, 1972]
    assert (found["age_15"], found["age_45"]) == ([20, 10, 30], [26, 16, 36])


def test_a_wrong_year_is_refused():
    def rows(year):
        return [["Año", *FERTILE], [1970, *BIRTHS[1970]], [year, *BIRTHS[1971]]]

    codes = [refusal("registered-births-cohort", rows(y), "births") for y in (1970, 1970.5, "197l")]
    assert [code for code, _message in codes] == ["repeated-row", "wrong-rows", "not-an-age"]
    assert all("edad" not in message for _code, message in codes)


@pytest.mark.parametrize(
    "dates",
    [
        ("02/07/1970", "1/1/1960"),
        ("1970-07-02", "1960-01-01"),
        (datetime.date(1970, 7, 2), datetime.datetime(1960, 1, 1)),
        ("1970,499", "1960"),
        ("02.07.1970", "1960/01/01"),
    ],
)
def test_dates(dates):
    rows = [["Fecha del censo", "Población"], *beside(dates, [900, 700])]
    found = read("reverse-survival", rows, "censuses").columns
    assert found == {"date": [1960, 1970.499], "population": [700, 900]}


@pytest.mark.parametrize("date", ["", "5/14/1965", "mayo de 1965"])
@pytest.mark.parametrize("at", [1, 2, 3])
def test_figures_without_a_date_are_not_dropped(date, at):
    rows = [["Fecha", "Población"], [1960, 700], [1970, 900]]
    rows.insert(at, [date, 800])
    assert f"fila {at + 1}" in refusal("reverse-survival", rows, "censuses")[1]


def test_a_date_without_figures_is_warned_of_and_an_unreadable_one_is_named():
    rows = [["Fecha", "Población"], [1960, 700], [1965, "n/a"], [1970, 900]]
    assert "1965" in read("reverse-survival", rows, "censuses").warnings["blank-rows"]
    assert "«mayo»" in refusal("reverse-survival", [rows[0], ["mayo", 700]], "censuses")[1]


def test_exact_ages_may_repeat_where_the_routine_says_so():
    rows = [["x", "l(x)"], ["l(2)", 0.9], [5, 0.88], [2, 0.91]]
    found = read("logit-life-table", rows, "survivors").columns
    assert found == {"age": [2, 5, 2], "lx": [0.9, 0.88, 0.91]}


@pytest.mark.parametrize(
    "heads", [("Lx", "lx"), ("L(x)", "l(x)"), ("L(x,n)", "l(x)"), ("nLx", "lx"), ("5Lx", "l_x")]
)
def test_survivors_and_years_lived_go_by_the_case_of_the_l(heads):
    rows = [["x", *heads], *([age, 4, 1] for age in [0, 1, *range(5, 85, 5)])]
    found = read("stable-population", rows, "life_table").columns
    assert (found["lx"][0], found["Lx"][0]) == (1, 4)


def test_years_lived_are_not_taken_for_survivors():
    rows = [["x", "Lx"], [2, 0.9], [5, 4.4]]
    with pytest.raises(Problem):
        read("linked-life-table", rows, "children")


def test_sexes_in_a_column_fill_males_and_females():
    body = [*beside(AGES, ["Hombres"] * 17, EARLIER), *beside(AGES, ["Mujeres"] * 17, LATER)]
    found = read("stable-fit", [["Edad", "Sexo", "Población"], *body], "population").columns
    assert (found["males"], found["females"]) == (EARLIER, LATER)


OPTIONS = [
    ["Niveles estimados"],
    ["Provincia", "family", "Sexo", "e0", "level", "Observaciones"],
    ["Norte", "west", "female", "61,5", "", "revisar"],
    ["Sur", "South", "Hombres", "", 14],
    ["Isla", "oriente", "male", 50],
]


def test_options_by_row():
    batch = batch_of(form_of("model-life-table"), [sheet(OPTIONS)], by=["Provincia"])
    assert [group.data.options for group in batch.groups] == [
        {"family": "west", "sex": "female", "e0": 61.5},
        {"family": "south", "sex": "male", "level": 14},
    ]
    assert "«oriente»" in str(batch.problems[2].message)


def test_one_row_of_options_is_chosen_and_set_comes_first():
    found = read(
        "model-life-table", OPTIONS, None, {"family": "east"}, where={"Provincia": ["sur"]}
    )
    assert found.options == {"family": "east", "sex": "male", "level": 14}
    assert "«Observaciones»" in found.notes["columns-unread"]
    assert refusal("model-life-table", OPTIONS)[0] == "repeated-row"


def test_the_first_of_many_years_of_deaths_are_not_taken_for_those_of_the_interval():
    years = [[f"Defunciones {year}", *[50] * 17] for year in range(2000, 2011)]
    rows = beside(["Edad", *AGES], ["Censo 2000", *EARLIER], ["Censo 2010", *LATER], *years)
    (group,) = batch_of(form_of("intercensal-coverage", "population"), [sheet(rows)], None).groups
    assert group.data.tables["population"].keys() == {"age", "population_1", "population_2"}


def test_one_sex_of_a_table_can_be_named_as_the_whole_population():
    sexes = ["Sexo", *["Hombres"] * 17, *["Mujeres"] * 17]
    rows = beside(sexes, ["Edad", *AGES, *AGES], ["Personas", *EARLIER, *LATER])
    choices = {"where": {"Sexo": ["Mujeres"]}, "columns": {"population": "Personas"}}
    (group,) = batch_of(form_of("stable-fit"), [sheet(rows)], None, **choices).groups
    table = group.data.tables["population"]
    assert table.keys() == {"age", "population"} and table["population"].tolist() == LATER
