"""`--by`: each area as if it were alone, their total, and the summary."""

import csv
import io

import numpy as np
import pytest
from driving import TESTS, assert_close, case_file, document, pandem
from tables import (
    AGES,
    BOYS,
    FERTILITY,
    GIRLS,
    GROUPS,
    MEN,
    POPULATION,
    REGISTER,
    SINGLE_YEARS,
    WOMEN,
    YEARS,
    codes,
    figures,
    grouped,
    records,
    rows_of,
    run_table,
    save,
)

from pandem.catalog import BY_ID
from pandem.forms import Count, FixedAges, Form, Table
from pandem.importer.choices import Choices
from pandem.importer.sources import from_columns
from pandem.workflows.tables import Source, import_tables


def stacked(areas, head="area"):
    first = next(iter(areas.values()))
    return [[head, *first[0]], *([name, *row] for name, rows in areas.items() for row in rows[1:])]


def times(factor, columns):
    return rows_of({k: v if k == "age" else [factor * x for x in v] for k, v in columns.items()})


def summary(ran, delimiter=","):
    return {row["area"]: row for row in csv.DictReader(io.StringIO(ran.out), delimiter=delimiter)}


def test_areas_that_share_their_ages_are_one_call(tmp_path, monkeypatch):
    routine, shapes = BY_ID["age-sex"].load(), []
    compute = routine._compute
    monkeypatch.setattr(
        routine, "_compute", lambda data: shapes.append(data.areas) or compute(data)
    )
    areas = {f"N{n}": times(n + 1, POPULATION) for n in range(40)} | {
        "simple": rows_of(SINGLE_YEARS)
    }
    by_area = records(run_table(save(tmp_path, stacked(areas)), "--by", "area"))
    assert shapes == [(40,), (1,)]
    assert by_area["simple"]["values"]["whipple_male"] > 100
    assert by_area["N9"]["values"]["total_male"] == 10 * sum(MEN)


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda rows: rows.pop(4), "missing-age"),
        (lambda rows: rows.pop(1), "missing-age"),
        (lambda rows: rows.pop(), "missing-age"),
        (lambda rows: rows.append(rows[4]), "repeated-age"),
        (lambda rows: rows[4].__setitem__(1, "doce"), "not-a-number"),
        (lambda rows: rows[4].__setitem__(1, "1.234"), "ambiguous-number"),
        (lambda rows: rows[4].__setitem__(0, "quince"), "not-an-age"),
        (lambda rows: rows[4].__setitem__(2, ""), "empty-cell"),
        (lambda rows: rows[4].append(7), "too-many-cells"),
        (
            lambda rows: [row.__setitem__(slice(1, 3), ["...", "..."]) for row in rows[1:]],
            "no-figures",
        ),
    ],
)
def test_a_bad_area_is_named_and_spoils_no_other(tmp_path, spoil, code):
    areas = {name: grouped() for name in ("Norte", "Mala", "Sur")}
    spoil(areas["Mala"])
    ran = run_table(save(tmp_path, stacked(areas)), "--by", "area", "--total")
    by_area = records(ran)
    assert (ran.status, by_area["Mala"]["error"]["code"]) == (3, code)
    assert "values" not in by_area["Mala"] and ": Mala: " in ran.err
    assert by_area["Sur"]["values"]["total_male"] == sum(MEN)
    assert by_area["Total de las áreas"]["values"]["total_male"] == 2 * sum(MEN)
    assert "total-incomplete" in codes(by_area["Total de las áreas"])


def test_a_stray_age_in_one_area_is_not_missing_from_the_others(tmp_path):
    adults = [grouped()[0], *grouped()[4:]]
    areas = {"A": adults, "B": grouped(), "C": adults}
    assert run_table(save(tmp_path, stacked(areas)), "--by", "area").status == 0


def test_an_area_that_lost_its_last_bare_age_is_warned_of(tmp_path):
    areas = {"A": rows_of(POPULATION), "B": rows_of(POPULATION)[:-1], "C": rows_of(POPULATION)}
    by_area = records(run_table(save(tmp_path, stacked(areas)), "--by", "area"))
    assert [codes(record) for record in by_area.values()] == [set(), {"ends-earlier"}, set()]


def test_redatam_blocks_without_the_ages_that_nobody_has(tmp_path):
    village = [count * (age % 7 != 0 and age < 80) // 100 for age, count in enumerate(BOYS)]
    rows = [["CEPAL/CELADE Redatam+SP"], []]
    for heading, men in (["AREA # 0101", "Aldea"], village), (["AREA # 0102", "Ciudad"], BOYS):
        rows += [["", *heading], [], ["", "Edad", "Sexo"], ["", "", "Hombre", "Total"]]
        rows += [["", age if age < 90 else "90 y más", n, n] for age, n in enumerate(men) if n]
        rows += [["", "Total", sum(men), sum(men)], [], ["", "NSA :", 12], []]
    by_area = records(run_table(save(tmp_path, rows, delimiter="\t"), "--by", "area"))
    alone = run_table(save(tmp_path, rows_of({"age": YEARS, "male": village, "both": village})))
    assert list(by_area) == ["0101 Aldea", "0102 Ciudad"]
    assert "no-people" not in alone.err and figures(by_area["0101 Aldea"]) == figures(alone.json)


def test_areas_as_rows_of_totals_with_sexes_beneath(tmp_path):
    rows = [["Provincia, sexo y edad", "Población"]]
    for name, factor in ("Norte", 1), ("Sur", 2):
        rows += [[name, factor * sum(MEN + WOMEN)]]
        rows += [[age, factor * (m + f)] for age, m, f in grouped()[1:]]
        for sex, counts in ("Hombres", MEN), ("Mujeres", WOMEN):
            rows += [
                [sex, factor * sum(counts)],
                *([a, factor * n] for a, n in zip(GROUPS, counts, strict=True)),
            ]
    by_area = records(run_table(save(tmp_path, rows), "--by", "area"))
    assert [(r["values"]["total_female"], codes(r)) for r in by_area.values()] == [
        (sum(WOMEN), set()),
        (2 * sum(WOMEN), set()),
    ]


def test_a_row_for_each_area_and_sex_with_merged_names(tmp_path):
    rows = [["Código", "Municipio", "Sexo", *(f"Edad {age} años" for age in YEARS)]]
    for code, name in ("00101", "Norte"), ("00102", "Sur"):
        rows += [[code, name, "Hombre", *BOYS], ["", "", "Mujer", *GIRLS]]
    path = save(tmp_path, [*rows, ["Fuente: censo"]], "t.xlsx")
    by_area = records(run_table(path, "--by", "codigo", "--by", "Municipio"))
    assert list(by_area) == ["00101 / Norte", "00102 / Sur"]
    assert figures(by_area["00102 / Sur"]) == figures(
        run_table(save(tmp_path, rows_of(SINGLE_YEARS))).json
    )


@pytest.mark.parametrize("age", ["", "Total", 1530])
@pytest.mark.parametrize("names", ["A", "AB"])
def test_a_last_row_with_the_total_of_all_is_no_area(tmp_path, names, age):
    rows = [
        *stacked(dict.fromkeys(names, rows_of(POPULATION))),
        ["Total", age, len(names) * sum(MEN), len(names) * sum(WOMEN)],
    ]
    by_area = records(run_table(save(tmp_path, rows), "--by", "area"))
    assert {name: codes(record) for name, record in by_area.items()} == {
        name: set() for name in names
    }


def test_areas_as_heads(tmp_path):
    path = save(tmp_path, rows_of({"Edad": AGES, "Norte": MEN, "Sur": WOMEN}))
    by_area = records(run_table(path, "--by", "área"))
    assert {name: r["values"]["total_both"] for name, r in by_area.items()} == {
        "Norte": sum(MEN),
        "Sur": sum(WOMEN),
    }


@pytest.mark.parametrize("extension", ["xlsx", "ods", "xls"])
def test_a_code_that_only_its_format_pads_with_zeros(extension):
    ran = run_table(TESTS / "workbooks" / f"poblacion.{extension}", "--by", "Código")
    assert ran.json["area"] == ("101" if extension == "xls" else "00101")


def test_namesakes_are_told_apart_by_a_second_column(tmp_path):
    states = {
        "PB": stacked({"Bonito": grouped(), "Sousa": grouped()}),
        "PE": stacked({"Bonito": grouped()}),
    }
    path = save(tmp_path, stacked(states, "UF"))
    ran = run_table(path, "--by", "area")
    assert (ran.status, '--by "UF"' in ran.err) == (3, True)
    assert list(records(run_table(path, "--by", "UF", "--by", "area"))) == [
        "PB / Bonito",
        "PB / Sousa",
        "PE / Bonito",
    ]
    assert list(records(run_table(path, "--by", "area", "--where", "uf=pb"))) == ["Bonito", "Sousa"]


def test_by_sex_sets_the_routines_sex(tmp_path):
    path = save(
        tmp_path, stacked({"Hombres": rows_of(REGISTER), "Mujeres": rows_of(REGISTER)}, "sexo")
    )
    assert '--by "sexo"' in run_table(path, routine="life-table").err
    by_sex = records(run_table(path, "--by", "sexo", "--total", routine="life-table"))
    assert [record["options"]["sex"] for record in by_sex.values()] == ["male", "female", "both"]
    women = run_table(
        save(tmp_path, rows_of(REGISTER)), "--set", "sex=female", routine="life-table"
    )
    assert_close(figures(by_sex["Mujeres"]), figures(women.json))


def test_an_option_for_each_area_in_a_column(tmp_path):
    (table,) = document(case_file("paternal-orphanhood"))["tables"].values()
    areas = {
        name: rows_of({**table, "mean_age": [age] * 7})
        for name, age in (("A", 31), ("B", 38.5), ("C", "x"))
    }
    flags = "--by", "area", "--set", "survey_date=1974"
    by_area = records(
        run_table(save(tmp_path, stacked(areas)), *flags, routine="paternal-orphanhood")
    )
    assert [by_area[name]["values"]["mean_age"] for name in "AB"] == [31, 38.5]
    assert by_area["C"]["error"]["column"] == "mean_age"


def test_the_total_is_computed_from_the_summed_counts(tmp_path):
    other = {**FERTILITY, "births": FERTILITY["births"][::-1]}
    areas = {"Todos Santos": rows_of(FERTILITY), "B": times(3, other), "Total": times(9, FERTILITY)}
    by_area = records(
        run_table(save(tmp_path, stacked(areas)), "--by", "area", "--total", routine="pf-ratio")
    )
    summed = {
        k: v if k == "age" else [a + 3 * b for a, b in zip(v, other[k], strict=True)]
        for k, v in FERTILITY.items()
    }
    alone = run_table(save(tmp_path, rows_of(summed)), routine="pf-ratio").json
    assert_close(figures(by_area["Total de las áreas"]), figures(alone))


def test_the_total_of_unlike_ages_and_of_an_area_that_is_itself_a_total(tmp_path):
    areas = {"A": rows_of(POPULATION), "B": rows_of(SINGLE_YEARS)}
    total = records(run_table(save(tmp_path, stacked(areas)), "--by", "area", "--total"))[
        "Total de las áreas"
    ]
    assert total["tables"]["groups"]["male"][-2:] == [
        MEN[-2] + sum(BOYS[80:85]),
        MEN[-1] + sum(BOYS[85:]),
    ]
    areas = {"País": times(5, POPULATION), "A": times(2, POPULATION), "B": times(3, POPULATION)}
    total = records(run_table(save(tmp_path, stacked(areas)), "--by", "area", "--total"))[
        "Total de las áreas"
    ]
    assert codes(total) == {"total-counts-twice"}


def test_rates_have_no_total(tmp_path):
    rates = rows_of({"age": REGISTER["age"], "mx": [0.02] * 18 + [0.2]})
    ran = run_table(
        save(tmp_path, stacked({"A": rates, "B": rates})),
        "--by",
        "area",
        "--total",
        routine="life-table",
    )
    assert (ran.status, records(ran)["Total de las áreas"]["error"]["code"]) == (3, "no-total")


def test_the_myers_index_of_chance_is_that_of_random_towns():
    from pandem.methods.age_structure import myers, myers_by_chance

    ages = np.arange(91.0)
    towns = np.random.default_rng(1).poisson(30 - ages / 4, (4000, 91)).astype(float)
    assert myers(towns, ages).index.mean() == pytest.approx(
        myers_by_chance(towns, ages).mean(), rel=0.06
    )


def test_the_summary_as_text_comes_before_the_listings(tmp_path):
    areas = {"Norte": grouped(), "Mala": grouped()[:-1], "Sur": grouped()}
    flags = "run", save(tmp_path, stacked(areas)), "--routine", "age-sex", "--by", "area"
    whole, short = pandem(*flags).out, pandem(*flags, "--summary").out
    assert whole.startswith(short) and "Área: Sur" in whole and "Área: Sur" not in short
    row = next(line.split() for line in short.splitlines() if line.startswith("Norte"))
    assert row[:3] == ["Norte", str(sum(MEN + WOMEN)), f"{100 * sum(MEN) / sum(WOMEN):.2f}"]
    assert "Mala: Sin resultado. Falta la edad 85+" in short


def test_two_tables_are_joined_by_the_areas_names():
    ages = np.array([15.0, 20, 25])
    tables = [Table(key, [FixedAges(ages)], [Count(key, key)]) for key in ("women", "births")]

    def source(key, names):
        columns = {
            "area": np.repeat(list(names), 3),
            "age": [*ages] * len(names),
            key: np.repeat([ord(n) for n in names], 3),
        }
        return Source(key, [from_columns(columns.items())])

    sources = dict(zip(tables, [source("women", "ABC"), source("births", "CA")], strict=True))
    batch = import_tables(Form([], tables), None, Choices(by=["area"]), {}, sources).batch
    assert batch.groups[0].data.tables["births"]["births"][:, 0].tolist() == [ord("A"), ord("C")]
    assert [(area, problem.table) for area, problem in batch.problems.items()] == [(1, "births")]
