"""What a table leaves in doubt is settled by the table, or told; it is never guessed silently."""

import zipfile

import pytest
import xlsxwriter
from driving import pandem
from hypothesis import given
from hypothesis import strategies as st
from tables import (
    AGES,
    BOYS,
    FERTILITY,
    GROUPS,
    MEN,
    POPULATION,
    SINGLE_YEARS,
    WOMEN,
    codes,
    figures,
    grouped,
    rows_of,
    run_table,
    save,
)

from pandem.importer import sources

TOTAL = ["Total", sum(MEN), sum(WOMEN)]


def without(rows, label):
    return [row for row in rows if row[0] != label]


def replaced(rows, row, column, cell):
    rows = [list(each) for each in rows]
    rows[row][column] = cell
    return rows


def test_a_wrong_total_is_a_warning_and_never_an_age(tmp_path):
    record = run_table(save(tmp_path, [*grouped(), ["Total", sum(MEN) + 40, sum(WOMEN)]])).json
    assert record["values"]["total_male"] == sum(MEN)
    assert f"Hombres dice {sum(MEN) + 40} y suma {sum(MEN)}" in record["warnings"][0]["message"]
    rounded = run_table(save(tmp_path, [*grouped(), ["Total", sum(MEN) + 1, sum(WOMEN)]])).json
    assert (codes(rounded), "total-rounded" in codes(rounded, "notes")) == (set(), True)


def test_a_group_that_is_not_the_sum_of_its_years(tmp_path):
    rows = [*rows_of(SINGLE_YEARS), ["5-9", 1, 1], ["10-14", 2, 2]]
    (warning,) = run_table(save(tmp_path, rows)).json["warnings"]
    assert warning["code"] == "total-mismatch"
    assert "«5-9»" in warning["message"] and "«10-14»" in warning["message"]


@pytest.mark.parametrize(
    "label", ["Ignorado", "No especificado", "Idade ignorada", "Not stated", 999]
)
def test_unknown_age(tmp_path, label):
    path = save(tmp_path, [*grouped(), [label, 900, "-"], ["Total", sum(MEN) + 900, sum(WOMEN)]])
    left_out, prorated = run_table(path), run_table(path, "--prorate").json
    assert (left_out.json["values"]["total_male"], codes(left_out.json)) == (
        sum(MEN),
        {"unknown-age"},
    )
    assert "Hombres 900" in left_out.err and "--prorate" in left_out.err
    assert prorated["tables"]["groups"]["male"][0] == pytest.approx(MEN[0] * (1 + 900 / sum(MEN)))
    assert (prorated["values"]["total_female"], codes(prorated)) == (sum(WOMEN), set())


def test_a_missing_age_that_the_total_shows_to_be_of_nobody(tmp_path):
    men = [0 if age == 87 else count for age, count in enumerate(BOYS)]
    rows = [["Edad", "Hombres"], *enumerate(men), ["Total", sum(men)]]
    whole, holed = (run_table(save(tmp_path, each)).json for each in (rows, without(rows, 87)))
    assert figures(holed) == figures(whole)
    assert "ages-of-nobody" in codes(holed, "notes")


def test_a_missing_age_past_100_needs_no_total_but_is_warned_of(tmp_path):
    rows = [["Edad", "Hombres"], *([age, 900] for age in range(106) if age != 103)]
    record = run_table(save(tmp_path, rows)).json
    assert (record["values"]["total_male"], codes(record)) == (105 * 900, {"old-age-missing"})


def test_a_last_group_that_is_closed(tmp_path):
    rows = grouped([*GROUPS[:-1], "85-89"])
    assert codes(run_table(save(tmp_path, rows)).json) == {"no-open-group"}
    assert codes(run_table(save(tmp_path, [*rows, TOTAL])).json) == set()


def test_sexes_in_codes_and_unknown_sex(tmp_path):
    rows = [["sexo", "edad", "n"], *([sex, age, 900 + sex] for sex in (1, 2, 9) for age in AGES)]
    record = run_table(save(tmp_path, rows)).json
    assert (record["values"]["total_male"], record["values"]["total_both"]) == (901 * 18, 1803 * 18)
    assert codes(record) == {"sex-codes", "unknown-sex"}


ALL_DOUBTFUL = [["Edad", "Hombres"], *([label, f"{n + 1}.234"] for n, label in enumerate(GROUPS))]
THOUSANDS = sum(range(1, 19)) * 1000 + 18 * 234


def test_a_thousand_or_one(tmp_path):
    path = save(tmp_path, ALL_DOUBTFUL, delimiter=";")
    ran = run_table(path)
    assert (ran.status, ran.out) == (1, "")
    assert "fila 2, columna B, «1.234»" in ran.err and "--decimal" in ran.err
    assert run_table(path, "--decimal", "coma").json["values"]["total_male"] == THOUSANDS
    assert run_table(path, "--decimal", ".").json["values"]["total_male"] == pytest.approx(
        THOUSANDS / 1000
    )


@pytest.mark.parametrize(
    ("extra", "total"),
    [
        (["Total", THOUSANDS], THOUSANDS),
        (["Ignorado", "0.125"], THOUSANDS / 1000),
        (["Total", f"{THOUSANDS // 1000}.{THOUSANDS % 1000},0"], THOUSANDS),
    ],
)
def test_the_rest_of_the_table_settles_the_decimal_mark(tmp_path, extra, total):
    record = run_table(save(tmp_path, [*ALL_DOUBTFUL, extra], delimiter=";")).json
    assert record["values"]["total_male"] == pytest.approx(total)
    assert "decimal-mark" in codes(record, "notes")


BARE = rows_of(POPULATION)
REFUSED = [
    ([*grouped(), grouped()[4]], "«15-19» está repetida: en la fila 5, columna B y en la fila 20"),
    ([*grouped(), ["De 15 a 19 años", 1, 1]], "está repetida"),
    ([*rows_of(SINGLE_YEARS), ["Menor de 1 año", 1, 1]], "«0» está repetida"),
    (without(grouped(), "15-19"), "Falta la edad 15-19, junto a la fila 5"),
    ([*without(grouped(), "15-19"), TOTAL], "Falta la edad 15-19"),
    (without(BARE, 15), "Falta la edad 15-19"),
    (without(rows_of(SINGLE_YEARS), 37), "Falta la edad 37"),
    (
        [BARE[0], *([age, 10, 10] for age in range(0, 90, 10)), ["Total", 90, 90]],
        "Falta la edad 5-9",
    ),
    ([["Edad", "Total"], ["0-14", 5], ["15-64", 5], ["65+", 5]], "0-14 no se puede repartir"),
    (replaced(grouped(), 5, 0, "veinte"), "fila 6, columna A, «veinte» no es una edad"),
    (replaced(BARE, 1, 0, ""), "fila 2, columna C tiene cifras sin una edad"),
    (replaced(BARE, 1, 0, "cero"), "fila 2, columna C tiene cifras sin una edad"),
    (
        [["Edad", "Total"], ["0", "#DIV/0!"], *([age, 5] for age in AGES[1:])],
        "«#DIV/0!» no es un número",
    ),
    (replaced(grouped(), 18, 0, "Ancianos"), "«Ancianos» no es una edad"),
    (replaced(grouped(), 3, 1, "12O4"), "fila 4, columna B, «12O4» no es un número"),
    (replaced(grouped(), 3, 1, "3.487"), "--decimal"),
    (replaced(grouped(), 3, 1, "..."), "Hombres, 10-14: Falta la cifra"),
    (replaced(grouped(), 3, 1, "-5"), "no puede ser negativa"),
    (replaced(grouped(), 3, 1, "1e400"), "no es un número"),
    ("Edad,Hombres,Mujeres\n0,1,234,900\n5,800,900\n10,700,900\n", "Fila 2: tiene más celdas"),
    ('Edad,Hombres\n0,5\n5,5\n10,5\n"15,5\n20,5\n25,5\n', "Fila 5: hay unas comillas"),
    (
        [["Edad", "Hombres", "Edad", "Mujeres"], *zip(AGES, MEN, AGES[::-1], WOMEN, strict=True)],
        "edades distintas en una misma fila",
    ),
    ([["Hombres", "Mujeres"], *grouped()[1:]], "encabezados están corridos"),
    ([*grouped(), ["Edad", "Mujeres", "Hombres"], *grouped()[1:]], "Fila 20: empieza otra tabla"),
    ([["Edad", "Urbana", "Rural"], *grouped()[1:]], "--column both=COLUMNA"),
    ([["Sexo", "Edad", "N"], *(["X", age, 5] for age in AGES)], "«X» no es un sexo"),
    ([["Edad", "Hombres"], ["3 meses", 1], *([age, 5] for age in range(1, 9))], "en meses o días"),
    ([["Nombre", "Precio"], ["pan", 300], ["sal", 200]], "No se encontraron edades"),
    ([["Edad", "Hombres"]], "No se encontraron edades"),
    ("", "está vacío"),
    ("<html><table><tr><td>0</td></tr></table>", "página web"),
    ("%PDF-1.4", "No es una tabla"),
    ("PK\x03\x04 roto", "El libro está dañado"),
]


@pytest.mark.parametrize(("rows", "said"), REFUSED, ids=[said for _rows, said in REFUSED])
def test_refused_with_the_place_and_the_cause(tmp_path, rows, said):
    ran = run_table(save(tmp_path, rows))
    assert (ran.status, ran.out) == (1, "")
    assert said in ran.err


def test_columns_and_sheets_by_choice(tmp_path):
    odd = [["Tramo", "A1", "B2", "C3"], *rows_of(FERTILITY)[1:]]
    path = save(
        tmp_path, {"Uno": rows_of(FERTILITY), "Dos": rows_of(FERTILITY), "Otra": odd}, "t.xlsx"
    )
    assert "«Uno», «Dos». Elija una con --sheet" in run_table(path, routine="pf-ratio").err
    plain = run_table(path, "--sheet", "2", routine="pf-ratio").json
    assert "«Mujeres» (women)" in run_table(path, "--sheet", "otra", routine="pf-ratio").err
    chosen = [
        x
        for pair in ("age=A", "women=A1", "children_ever_born=c", "births=D")
        for x in ("--column", pair)
    ]
    assert figures(run_table(path, "--sheet", "otra", *chosen, routine="pf-ratio").json) == figures(
        plain
    )


@pytest.mark.parametrize(
    ("flags", "status", "said"),
    [
        (["--by", "comuna"], 1, "no tiene la columna «comuna»"),
        (["--where", "Zona=Sur"], 1, "Ninguna fila tiene «Sur» en «Zona»; hay «Norte»"),
        (["--where", "Zona"], 2, "CLAVE=VALOR"),
        (["--sheet", "x"], 1, "No hay una hoja"),
        (["--column", "mal=B"], 2, "¿será «male»?"),
        (["--column", "male=Z"], 1, "No hay cifras en una columna «Z»"),
        (["--open-age", "82"], 1, "Ningún grupo empieza a los 82"),
        (["--decimal", "x"], 2, "«punto» o «coma»"),
        (["--total"], 2, "falta --by"),
        (["--table", "poblacion=x"], 2, "¿será «population»?"),
        (["--routine", "edad"], 2, "no tiene la rutina"),
    ],
)
def test_wrong_flags(tmp_path, flags, status, said):
    path = save(tmp_path, [["Zona", *grouped()[0]], *(["Norte", *row] for row in grouped()[1:])])
    ran = run_table(path, *flags)
    assert (ran.status, ran.out) == (status, "")
    assert said in ran.err


def test_a_year_is_not_completed_with_a_column_of_another(tmp_path):
    rows = [
        ["Edad", "Población 2000", "Población 2010", "Defunciones 2000"],
        *([a, m, f, 70] for a, m, f in grouped()[1:]),
    ]
    path = save(tmp_path, rows)
    assert run_table(path, "--where", "año=2000", routine="death-distribution").status == 0
    assert (
        "«Defunciones» (deaths)"
        in run_table(path, "--where", "año=2010", routine="death-distribution").err
    )


def test_a_table_without_its_routine(tmp_path):
    path = save(tmp_path, grouped())
    assert "--routine" in pandem("run", path).err
    assert pandem("run", path, "--by", "x").status == 2


def test_rates_are_never_added(tmp_path):
    ran = run_table(
        save(tmp_path, [["age", "mx"], *([age, 0.01] for age in range(40))]), routine="life-table"
    )
    assert (ran.status, "m(x,n) no se puede sumar" in ran.err) == (1, True)


def test_a_text_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(sources.LARGEST_MB * 10**6 + 1)
    assert "Pesa más de 500 MB" in run_table(tmp_path / "t.csv").err


def test_a_workbook_that_unpacks_beyond_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("pandem.importer.workbook_scan.LARGEST_UNPACKED_MB", 1)
    path = save(tmp_path, grouped(), "t.xlsx")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/more.xml", b" " * 2_000_000)
    assert "Descomprimido pesa más de 1 MB" in run_table(path).err


def test_far_apart_cells_are_refused_before_they_take_gigabytes(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Edad")
        sheet.write("XFD1048576", 1)
    assert "fila 1048576 y la columna XFD" in run_table(tmp_path / "t.xlsx").err
    cell = '<table:table-cell office:value-type="float" table:number-columns-repeated="16000"/>'
    with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
        row = f'<table:table-row table:number-rows-repeated="900000">{cell}</table:table-row>'
        archive.writestr("content.xml", f"<table:table>{row}</table:table>")
    assert "millones de celdas" in run_table(tmp_path / "t.ods").err


CELLS = st.sampled_from(
    [
        "",
        "",
        "-",
        "...",
        "Total",
        "Edad",
        "Hombres",
        "Mujeres",
        "Sexo",
        "Ignorado",
        "0-4",
        "5-9",
        "15-19",
        "20-24",
        "10+",
        "Norte",
        "1.234",
        "1,5",
        "Defunciones",
        "Población",
        "area",
        0,
        1,
        5,
        10,
        15,
        2010,
    ]
)


@given(
    base=st.sampled_from(
        [grouped(), rows_of(FERTILITY), [list(x) for x in zip(*grouped(), strict=True)]]
    ),
    edits=st.lists(
        st.tuples(st.integers(0, 20), st.integers(0, 20), st.lists(CELLS, max_size=5)), max_size=4
    ),
    routine=st.sampled_from(["age-sex", "pf-ratio", "life-table", "child-mortality"]),
    flags=st.sampled_from(
        [[], ["--by", "A"], ["--by", "sexo", "--total"], ["--prorate", "--open-age", "10"]]
    ),
)
def test_any_spoilt_table_gives_a_result_or_a_message(tmp_path, base, edits, routine, flags):
    rows = [list(row) for row in base]
    for row, column, cells in edits:
        if column % 3:
            rows[row % len(rows)][column // 3 : column // 3 + len(cells)] = cells
        else:
            rows.insert(row, cells)
    ran = run_table(save(tmp_path, rows), *flags, routine=routine)
    assert ran.out if ran.status in (0, 3) else ran.err
