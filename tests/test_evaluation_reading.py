"""How a folder is understood: nothing is guessed without a word."""

import shutil

import numpy as np
import pytest
import xlsxwriter
from census_folders import (
    BY,
    COURSE_FOLDER,
    columns,
    deaths,
    headed,
    inputs_for,
    read,
    said,
    table,
    topics,
)
from driving import TESTS

from pandem.drive.location import copy_examples
from pandem.workflows.evaluation.lack import Lack

EXAMPLES = TESTS.parent / "data" / "examples"
PEOPLE, LATER, CHILDREN = (table(name, "Costa") for name in ("POB2010", "POB2020", "HIJOS"))
TWO_CENSUSES = {"pob2010.csv": PEOPLE, "pob2020.csv": LATER}
BY_SEX = {("persons", "female", 0), ("persons", "male", 0)}


def women(folder, of_areas=False):
    inputs, found = inputs_for(folder, lambda own: own.persons(0, "female"), of_areas)
    return inputs, found.censuses[0].by_age["persons", "female"].counts


def test_a_year_alone_is_its_middle_with_a_warning(tmp_path):
    folder = read(tmp_path, TWO_CENSUSES)
    assert folder.dates == [2010.5, 2020.5] and len(said(folder, "date-assumed")) == 2
    folder = read(tmp_path, census_dates=(2010.8, 2020.2))
    assert folder.dates == [2010.8, 2020.2] and not folder.said


@pytest.mark.parametrize("names", [["pob.csv"], ["a1990.csv", "b2000.csv", "c2010.csv"]])
def test_no_year_or_too_many_ask_for_the_dates(tmp_path, names):
    folder = read(tmp_path, dict.fromkeys(names, PEOPLE))
    assert folder.obstacle.code == "no-census-date" and "census_dates" in str(folder.obstacle)
    folder = read(tmp_path, census_dates=(2010.3,))
    assert topics(folder) == BY_SEX and len(said(folder, "other-year")) == len(names) - 1


def test_a_table_without_a_year_is_of_neither_census_until_the_user_says(tmp_path):
    folder = read(tmp_path, {**TWO_CENSUSES, "hijos.csv": CHILDREN})
    assert said(folder, "no-date")[0].startswith("hijos.csv")
    assert {column.topic for column in folder.columns} == {"persons"}
    assert ("births", "female", 0) in topics(read(tmp_path, undated="first"))


def test_the_day_of_a_download_is_not_the_census(tmp_path):
    folder = read(tmp_path, {"pob.csv": [["Generado el 12/03/2023"], *PEOPLE]})
    assert folder.obstacle.code == "no-census-date"


def test_a_name_and_a_title_that_differ_date_nothing(tmp_path):
    folder = read(tmp_path, {"pob2010.csv": PEOPLE, "h2010.csv": [["Censo 2001"], *CHILDREN]})
    assert "2001, 2010" in said(folder, "no-date")[0] and topics(folder) == BY_SEX


@pytest.mark.parametrize("layout", ["heads", "column", "numbered"])
def test_two_censuses_in_one_table(tmp_path, layout):
    both = [[age, men, women, 2 * men, 2 * women] for age, men, women in PEOPLE[1:]]
    long = [[y, *row[:1], *row[n : n + 2]] for y, n in ((2010, 1), (2020, 3)) for row in both]
    by_sex = [
        [s, row[0], row[n], row[n + 2]] for s, n in (("male", 1), ("female", 2)) for row in both
    ]
    rows = {
        "heads": [["Edad", *(f"{s} {y}" for y in (2010, 2020) for s in PEOPLE[0][1:])], *both],
        "column": [["Año", *PEOPLE[0]], *long],
        "numbered": [["sex", "age", "population_1", "population_2"], *by_sex],
    }
    folder = read(tmp_path, {"censos.csv": rows[layout]}, census_dates=(2010.5, 2020.5))
    totals = {(c.sex, c.census): c.rows.counts.sum() for c in folder.columns}
    assert len(totals) == 4
    assert totals["female", 1] == 2 * totals["female", 0] == 2 * sum(row[2] for row in PEOPLE[1:])


def test_two_files_of_the_same_thing(tmp_path):
    grouped = [*PEOPLE[:-2], ["80 y más", *np.add(PEOPLE[-2][1:], PEOPLE[-1][1:])]]
    folder = read(tmp_path, {"a2010.csv": grouped, "b2010.csv": PEOPLE})
    assert {column.table for column in folder.columns} == {"b2010.csv"}
    folder = read(tmp_path, {"a2010.csv": table("POB2010", "Sierra")})
    assert not folder.columns and said(folder, "two-sources")[0].startswith("a2010.csv, b2010.csv")


@pytest.mark.parametrize(
    ("name", "title", "topic"),
    [("def2010.csv", "", "deaths"), ("c2010.csv", "Defunciones", "deaths"), ("c2010.csv", "", "")],
)
def test_deaths_under_bare_sexes_are_never_a_population(tmp_path, name, title, topic):
    rows = [
        [*men, women[1]]
        for men, women in zip(deaths("Hombres", 2010), deaths("Mujeres", 2010), strict=True)
    ]
    folder = read(tmp_path, {name: [[title], PEOPLE[0], *rows]}, census_dates=(2010.5,))
    assert {column.topic for column in folder.columns} == {topic} - {""}
    assert bool(said(folder, "not-a-count")) == (not topic)


def test_heads_that_only_look_like_something(tmp_path):
    shares = [[age, men / 5003, women / 5003] for age, men, women in PEOPLE[1:]]
    files = {
        "a2010.csv": [[*PEOPLE[0], "Nacidos en el país"], *([*row, 9] for row in PEOPLE[1:])],
        "b2010.csv": [["Distribución porcentual"], PEOPLE[0], *shares],
        "c2010.csv": headed(columns(CHILDREN, 0, 1, 2), "Edad", "Mujeres", "Hijas nacidas vivas"),
    }
    folder = read(tmp_path, files)
    assert topics(folder) == BY_SEX and "Nacidos en el país" in said(folder, "columns-unread")[0]
    assert said(folder, "not-a-count") and said(folder, "children-of-one-sex")
    folder = read(tmp_path, {"a2010.csv": headed(columns(PEOPLE, 0, 1), "Edad", "Migrantes")})
    assert "Migrantes" in said(folder, "column-assumed")[0]


def test_an_area_called_as_a_figure_is_an_area(tmp_path):
    rows = [[row[0].replace("Costa", "Nacimiento"), *row[1:]] for row in table("POB2010")]
    folder = read(tmp_path, {"pob2010.csv": rows}, BY)
    assert topics(folder) == BY_SEX and ("Nacimiento",) in folder.areas


def test_registered_births_keep_their_rates_among_a_samples_women(tmp_path):
    sample = [CHILDREN[0][:3], *([age, w / 4, born / 4] for age, w, born, *_rest in CHILDREN[1:])]
    births = headed(columns(CHILDREN, 0, 4), "Edad de la madre", "Nacidos vivos")
    files = {"pob2020.csv": LATER, "muestra2020.csv": sample, "registro2020.csv": births}
    folder = read(tmp_path, files)
    assert said(folder, "births-by-shape") and said(folder, "populations-differ")
    inputs, found = inputs_for(folder, lambda own: own.of_women(0, "children_ever_born", "births"))
    counts = {topic: own.counts for (topic, _sex), own in found.censuses[0].by_age.items()}
    expected = [row[4] / row[1] for row in CHILDREN[1:]]
    assert counts["births"] / counts["persons"] == pytest.approx(expected, rel=1e-3)
    assert inputs.options == {"births_source": "registers"}


def test_births_alone_warn_of_their_source(tmp_path):
    files = {
        "pob2020.csv": LATER,
        "n2020.csv": headed(columns(CHILDREN, 0, 4), "Edad", "Nacimientos"),
    }
    assert said(read(tmp_path, files), "births-assumed")
    assert not said(read(tmp_path, births_source="census"), "births-assumed")


def yearly_deaths(folder):
    inputs, found = inputs_for(folder, lambda own: own.deaths_between("female"))
    return inputs, found.registers.deaths["female"].counts.sum(-1)


def test_deaths_of_a_period_need_its_dates_and_whether_they_are_a_total(tmp_path):
    rows = [["Defunciones de mujeres, 2010-2020"], ["Edad", "Total"], *deaths("Mujeres", 2015)]
    total, period = sum(row[1] for row in rows[2:]), (2010.5, 2020.5)
    assert "deaths_dates" in said(read(tmp_path, {**TWO_CENSUSES, "d.csv": rows}), "no-period")[0]
    assert "deaths_are" in said(read(tmp_path, deaths_dates=period), "no-period")[0]
    for kind, years in ("total", 10), ("yearly", 1):
        folder = read(tmp_path, deaths_dates=period, deaths_are=kind)
        assert yearly_deaths(folder)[1] == pytest.approx([total / years] * 11)
    with pytest.raises(Lack):
        inputs_for(folder, lambda own: own.deaths_at(1, "female"))


def test_years_without_deaths_are_interpolated_with_a_warning(tmp_path):
    rows = [["Edad", 2010, 2020], *deaths("Mujeres", 2010, 2020)]
    inputs, totals = yearly_deaths(read(tmp_path, {**TWO_CENSUSES, "muertes mujeres.csv": rows}))
    assert totals[5] == pytest.approx((totals[0] + totals[-1]) / 2) and totals[0] != totals[-1]
    assert [finding.code for finding in inputs.findings] == ["deaths-interpolated"]
    with pytest.raises(Lack):
        yearly_deaths(read(tmp_path, {"muertes mujeres.csv": columns(rows, 0, 2)}))


def test_sons_and_daughters_are_added(tmp_path):
    heads, *rows = table("PADRES", "Costa")
    by_sex = [["Sexo", *heads], *([sex, *row] for sex in ("Hombres", "Mujeres") for row in rows)]
    folder = read(tmp_path, {"padres2020.csv": by_sex})
    (alive,) = (column for column in folder.columns if column.topic == "mother_alive")
    assert np.nansum(alive.rows.counts) == 2 * sum(row[1] for row in rows)


@pytest.mark.parametrize("name", ["Total", "Serranía"])
def test_the_countrys_row_is_not_an_area(tmp_path, name):
    rows = table("POB2010")
    sums = np.array(columns(rows[1:], 2, 3)).reshape(3, -1, 2).sum(0)
    whole = [[name, row[0], *own] for row, own in zip(PEOPLE[1:], sums, strict=True)]
    folder = read(tmp_path, {"pob2010.csv": [*rows, *whole]}, BY)
    assert len(folder.areas) == 3 and women(folder)[1].sum() == sums[:, 1].sum()


def test_a_national_table_beside_the_areas_is_the_countrys(tmp_path):
    folder = read(tmp_path, {"areas2010.csv": table("POB2010"), "pais2010.csv": PEOPLE}, BY)
    assert women(folder)[1].sum() == sum(row[2] for row in PEOPLE[1:])
    assert said(folder, "areas-do-not-add-up") and women(folder, True)[1].shape[0] == 3


def test_areas_are_matched_whatever_their_case_and_order(tmp_path):
    heads, *rows = table("POB2010")
    other = [
        heads,
        *([row[0].upper(), *row[1:]] for row in sorted(rows, key=lambda r: r[0] != "Sierra")),
    ]
    other[5][0] = other[5][0].lower()
    folder = read(tmp_path, {"a2010.csv": [heads, *rows], "b2020.csv": other}, BY)
    one, same = (column.rows.counts for column in folder.columns if column.sex == "male")
    assert len(folder.areas) == 3 and np.array_equal(one, same)


def both_censuses(inputs):
    for census in 0, 1:
        inputs.persons(census, "female")


def test_tables_with_different_areas_make_no_country(tmp_path):
    fewer = [row for row in table("POB2010") if row[0] != "Sierra"]
    folder = read(tmp_path, {"a2010.csv": fewer, "b2020.csv": table("POB2010")}, BY)
    assert "Sierra" in said(folder, "areas-differ")[0]
    with pytest.raises(Lack) as lack:
        inputs_for(folder, both_censuses)
    assert "Sierra" in str(lack.value.message)
    assert list(inputs_for(folder, both_censuses, True)[0].problems) == [2]


def test_a_bad_area_leaves_every_table_of_the_countrys_sum(tmp_path):
    bad = table("POB2010")
    bad[-3][3] = "muchas"
    folder = read(tmp_path, {"a2010.csv": bad, "b2020.csv": table("POB2010")}, BY)
    inputs, found = inputs_for(folder, both_censuses)
    first, second = (census.by_age["persons", "female"].counts for census in found.censuses)
    assert np.array_equal(first, second) and said(folder, "area-unread")
    assert [finding.code for finding in inputs.findings] == ["country-incomplete"]


def test_areas_without_their_column_are_refused_by_its_name(tmp_path):
    folder = read(tmp_path, {"pob2010.csv": table("POB2010")})
    assert folder.obstacle and "Provincia" in said(folder, "repeated-age")[0]


def test_data_files_go_by_their_keys(tmp_path):
    for name in "PF.FAD", "MUERTES.BRD", "PANAMA.LGD":
        shutil.copy(EXAMPLES / name, tmp_path)
    (tmp_path / "ROTO.FAD").write_text("[[")
    (tmp_path / "notas.pdf").write_text("")
    folder = read(tmp_path, census_dates=(1986.5,))
    by_topic = {column.topic: column for column in folder.columns}
    assert by_topic["births"].rows.counts.tolist() == [359, 787, 580, 365, 265, 105, 10]
    assert by_topic["deaths"].period.middle == 1986.5 and said(folder, "sex-assumed")
    unread = {each.table for each in folder.said if each.kind == "unread"}
    assert unread == {"PANAMA.LGD", "ROTO.FAD"} and "notas.pdf" in said(folder, "other-files")[0]


def test_each_sheet_of_a_workbook_is_a_table(tmp_path):
    sheets = {"Índice": [["Cuadros del censo"]], "Censo 2010": PEOPLE, "Hijos 2020": CHILDREN}
    with xlsxwriter.Workbook(tmp_path / "cuadros 2021.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for n, row in enumerate(rows):
                sheet.write_row(n, 0, row)
    folder = read(tmp_path, census_dates=(2010.5, 2020.5))
    assert topics(folder) >= {*BY_SEX, ("births", "female", 1)}
    assert [(each.kind, each.table) for each in folder.said] == [
        ("note", "cuadros 2021.xlsx [Índice]")
    ]


def test_the_courses_folder_is_copied_to_the_drive_once(tmp_path):
    assert copy_examples(tmp_path, COURSE_FOLDER.parent) > 5
    assert read(tmp_path / "CENSO", by=BY).dates == [2010.5, 2020.5]
    assert copy_examples(tmp_path, COURSE_FOLDER.parent) == 0
