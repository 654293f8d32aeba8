"""Tables by area, census and year, as people have them."""

import time

import numpy as np
import pytest
from tables import Read, batch_of, save, sheet

from pandem.forms import Ages, Balance, Count, Figure, Form, LongTable, Number, Proportion
from pandem.importer.sources import read_file
from pandem.language import Problem, _
from pandem.report import Outcome
from pandem.routines.projections.fields import (
    age_key,
    area_key,
    by_sex,
    census_key,
    mothers_age_key,
    year_key,
)

nan = np.nan
AGES = list(range(0, 85, 5))
GROUPS = [f"{age}-{age + 4}" for age in AGES[:-1]] + ["80 y más"]
AREAS, YEARS = ["Norte", "Costa Azul", "Sur"], [1970, 1980]
ANY_AGE = Ages()
ANY_AGE.optional = True


def of_each_sex(kind, key="", label="{sex}"):
    return [
        kind(key + sex, _(label, sex=name), optional=True)
        for sex, name in [("male", "hombres"), ("female", "mujeres")]
    ]


CENSUSES = LongTable("censuses", [area_key(), census_key(), age_key()], by_sex())
PARENT = LongTable("parent_population", [year_key(), age_key()], by_sex())
BASE = LongTable("base", [age_key()], by_sex())
FERTILITY = LongTable("fertility", [year_key(), mothers_age_key()], [Figure("rate", "Tasa")])
SURVIVAL = LongTable("survival", [year_key(), age_key()], of_each_sex(Proportion))
MIGRATION = LongTable("migration", [year_key(), age_key()], of_each_sex(Balance))
FACTORS = LongTable("factors", [area_key(), age_key()], of_each_sex(Figure), optional=True)
PERIODS = LongTable(
    "periods",
    [year_key()],
    [
        Figure("total_fertility", "TGF", optional=True),
        *of_each_sex(Figure, "life_expectancy_", "e0, {sex}"),
    ],
)
TOTALS = LongTable("totals", [area_key(), year_key()], [Count("both", "Personas")])
SIZES = LongTable(
    "areas", [area_key()], [Count(f"census_{n}", f"Censo {n}", optional=n > 2) for n in (1, 2, 3)]
)
BY_ANY_AGE = LongTable("base", [area_key(), ANY_AGE], by_sex())


def people(area, census, age, sex):
    return 5 * (9000 + 1700 * area * area + 811 * census - 97 * age + 53 * sex + area * age)


CELLS = [(a, c, age) for a in range(3) for c in range(2) for age in AGES]
EXPECTED = {
    "area": [AREAS[a] for a, _c, _age in CELLS],
    "census": [c + 1 for _a, c, _age in CELLS],
    "age": [age for _a, _c, age in CELLS],
    "male": [people(*cell, 0) for cell in CELLS],
    "female": [people(*cell, 1) for cell in CELLS],
}


def sexes(area, census, age):
    return [people(area, census, age, sex) for sex in range(2)]


def census_rows(heads=("Provincia", "Censo", "Edad", "Hombres", "Mujeres"), censuses=(1, 2)):
    body = ([AREAS[a], censuses[c], GROUPS[age // 5], *sexes(a, c, age)] for a, c, age in CELLS)
    return [list(heads), *body]


def grid(area, census):
    return [[group, *sexes(area, census, age)] for age, group in zip(AGES, GROUPS, strict=True)]


def read(table, rows, **choices):
    return Read(batch_of(Form([], [table]), [sheet(rows)], **choices))


def refusal(table, rows, **choices):
    with pytest.raises(Problem) as raised:
        read(table, rows, **choices)
    return raised.value.code, str(raised.value.message)


def with_titles_and_totals():
    rows = [["Cuadro 3. Población por sexo y edad, según provincia, 1970 y 1980"], []]
    rows.append(["Provincia", "Año", "Grupo de edad", "Total", "Varones", "Mujeres"])
    for a, c in np.ndindex(3, 2):
        own = [[label, men + women, men, women] for label, men, women in grid(a, c)]
        rows.append([AREAS[a] * (not c), YEARS[c], "Total", *np.sum([r[1:] for r in own], 0)])
        rows += [["", "", *row] for row in own]
    return [*rows, [], ["Fuente: censos nacionales de 1970 y 1980."]]


def in_single_years():
    rows = [["area", "census", "age", "male", "female"]]
    for a, c, age in CELLS:
        rows += [[AREAS[a], c + 1, age + n, *np.divide(sexes(a, c, age), 5)] for n in range(5)]
    return rows


def with_sex_in_a_column():
    body = (
        [YEARS[c], AREAS[a], "HM"[sex], age, people(a, c, age, sex)]
        for a, c, age in CELLS
        for sex in range(2)
    )
    return [["AÑO", "NOM_MUN", "SEXO", "EDAD", "POBLACION"], *body]


def with_ages_across():
    body = (
        [AREAS[a], f"Censo {YEARS[c]}", name, *(people(a, c, age, sex) for age in AGES)]
        for a, c in np.ndindex(3, 2)
        for sex, name in enumerate(["Homens", "Mulheres"])
    )
    return [["Município", "Censo", "Sexo", *GROUPS], *body]


def with_censuses_as_heads(first="Censo de 1970", second="Censo de 1980"):
    body = (
        [AREAS[a], GROUPS[age // 5], *sexes(a, 1, age), *sexes(a, 0, age)]
        for a in range(3)
        for age in AGES
    )
    return [["Cantón", "Edad", second, "", first, ""], ["", "", *["Hombres", "Mujeres"] * 2], *body]


def with_flat_heads():
    _top, _below, *body = with_censuses_as_heads()
    return [["dpto", "edad", "hombres_1980", "mujeres_1980", "hombres_1970", "mujeres_1970"], *body]


def with_areas_as_heads():
    body = (
        [YEARS[c], GROUPS[age // 5], *(n for a in range(3) for n in sexes(a, c, age))]
        for c in range(2)
        for age in AGES
    )
    heads = [f"{area} {sex}" for area in AREAS for sex in ("hombres", "mujeres")]
    return [["Año", "Edad", *heads], *body]


def with_everything_in_the_heads():
    pairs = list(np.ndindex(3, 2))
    return [
        ["Edad", *(text for a, c in pairs for text in (AREAS[a] * (not c), ""))],
        ["", *(text for _a, c in pairs for text in (YEARS[c], ""))],
        ["", *["Hombres", "Mujeres"] * 6],
        *([age, *(n for a, c in pairs for n in sexes(a, c, age))] for age in AGES),
    ]


def in_blocks_with_headings():
    rows = [["Edad", "Hombres", "Mujeres"]]
    for a, c in np.ndindex(3, 2):
        rows += [[f"{AREAS[a]}, censo de {YEARS[c]}"], *grid(a, c), []]
    return rows


def with_codes_beside_names():
    heads, *body = census_rows()
    return [["Código", *heads], *([100 + AREAS.index(row[0]), *row] for row in body)]


def with_urban_and_rural():
    heads, *body = census_rows()
    parts = [("Total", 1), ("Urbana", 0.6), ("Rural", 0.4)]
    rows = ([zone, *r[:3], r[3] * share, r[4] * share] for r in body for zone, share in parts)
    return [["Área", *heads], *rows]


def in_any_order():
    heads, *body = census_rows(censuses=("30/06/1970", "12/10/1980"))
    return [heads, *sorted(body, key=lambda row: (row[2], row[1]), reverse=True)]


def as_a_result_of_ours():
    heads, *body = census_rows(["area", "census", "age", "male", "female"])
    more = ["both", "percent_male", "share_female", "sex_ratio"]
    return [[*heads, *more], *([*row, row[3] + row[4], 7.5, 31.2, 98.4] for row in body)]


@pytest.mark.parametrize(
    "layout",
    [
        census_rows,
        with_titles_and_totals,
        in_single_years,
        with_sex_in_a_column,
        with_ages_across,
        with_censuses_as_heads,
        lambda: with_censuses_as_heads("Primer censo", "Segundo censo"),
        lambda: with_censuses_as_heads(1970, 1980),
        with_flat_heads,
        with_areas_as_heads,
        with_everything_in_the_heads,
        in_blocks_with_headings,
        with_codes_beside_names,
        with_urban_and_rural,
        in_any_order,
        as_a_result_of_ours,
    ],
)
def test_two_censuses_by_area(layout):
    found = read(CENSUSES, layout())
    assert found.columns == EXPECTED
    assert not found.warnings


@pytest.mark.parametrize(("delimiter", "mark"), [(";", "."), ("\t", ","), (",", " ")])
def test_a_text_with_thousands(tmp_path, delimiter, mark):
    heads, *body = census_rows()
    body = [[*row[:3], *(f"{n:,}".replace(",", mark) for n in row[3:])] for row in body]
    body[0][3] = mark.join(["1", "045", "000"])
    path = save(tmp_path, [heads, *body], delimiter=delimiter, encoding="cp1252")
    found = Read(batch_of(Form([], [CENSUSES]), read_file(path)))
    assert found.columns["female"] == EXPECTED["female"]


def test_the_reading_says_which_year_is_which_census_and_where_each_key_is():
    notes = read(CENSUSES, with_flat_heads()).notes
    assert "El censo 1 es el de 1970, y el 2 el de 1980" in notes["censuses-read"]
    assert "Área = A «dpto»; Censo = los encabezados" in notes["columns-read"]


def test_of_three_censuses_two_must_be_chosen():
    rows = census_rows(censuses=YEARS)
    rows += [[row[0], 1960, row[2], 1, 1] for row in rows[1:] if row[1] == 1970]
    code, message = refusal(CENSUSES, rows)
    assert code == "wrong-rows" and "1960, 1970, 1980" in message and "census=" in message
    assert read(CENSUSES, rows, where={"census": ["1970", "1980"]}).columns == EXPECTED


def with_their_sum(name, off=0):
    sums = np.sum([[grid(a, c)[n][1:] for c, n in np.ndindex(2, 17)] for a in range(3)], axis=0)
    heads, *body = census_rows()
    return [
        heads,
        *([name, *r[1:3], *own + off] for r, own in zip(body, sums, strict=False)),
        *body,
    ]


def test_a_total_area_is_left_out_and_checked():
    found = read(CENSUSES, with_their_sum("TOTAL PAÍS"))
    assert found.columns == EXPECTED and not found.warnings
    assert "«TOTAL PAÍS»" in found.notes["total-left-out"]
    assert list(read(CENSUSES, with_their_sum("Total", off=40)).warnings) == ["total-mismatch"]


def test_a_country_among_its_areas_is_warned_of():
    assert "«Serranía»" in read(CENSUSES, with_their_sum("Serranía")).warnings["total-counts-twice"]


def test_regions_among_their_towns_are_warned_of():
    rows = [["A", 130, 175], ["a", 100, 110], ["b", 30, 65], ["c", 7, 9], ["d", 21, 44]]
    found = read(SIZES, [["Lugar", 1970, 1980], *rows, ["B", 28, 53]])
    assert "«A», «B»" in found.warnings["total-counts-twice"]


def test_namesakes_are_told_apart_by_their_state():
    rows = [["PB", "Bonito", 10, 12], ["PE", "Bonito", 25, 21], ["PE", "Recife", 90, 99]]
    found = read(SIZES, [["UF", "Município", "1991", "2000"], *rows])
    assert found.columns["area"] == ["PB / Bonito", "PE / Bonito", "PE / Recife"]


def test_areas_numbered_as_ages_are_under_a_title_that_speaks_of_ages():
    body = ([a, c + 1, age, 50 + a, 60 + age] for a in range(1, 30) for c in (0, 1) for age in AGES)
    rows = [["Población por edad"], ["Comuna", "Censo", "Edad", "Hombres", "Mujeres"], *body]
    found = read(CENSUSES, rows).columns
    assert (found["area"][-1], found["male"][-1], found["female"][-1]) == ("29", 79, 140)


@pytest.mark.parametrize(
    ("row", "column", "cell", "code", "words"),
    [
        (60, 3, "12o5", "not-a-number", "Costa Azul, censo 2: En la fila 61, columna D"),
        (60, 2, "35-39", "repeated-age", "Costa Azul, censo 2: La edad «35-39»"),
        (60, 2, "40-49", "wrong-rows", "Costa Azul, censo 2: El grupo 40-49"),
        (60, 2, "adultos", "not-an-age", "Costa Azul, censo 2"),
        (17, 2, "80 y tantos", "not-an-age", "Norte, censo 1"),
        (60, 1, "viejo", "not-a-year", "fila 61, columna B: «viejo»"),
        (60, 1, "", "not-a-year", "fila 61, columna B"),
        (60, 0, "", "no-area", "sin el nombre"),
    ],
)
def test_a_bad_area_refuses_the_whole_by_name(row, column, cell, code, words):
    rows = census_rows()
    rows[row][column] = cell
    found, message = refusal(CENSUSES, rows)
    assert found == code and words in message


def test_a_wrong_total_and_unknown_ages_are_told_by_area_and_census():
    rows = with_titles_and_totals()
    rows[3 + 18 * 3][4] += 500
    rows.insert(5, ["", "", "Ignorada", 30, 10, 20])
    warnings = read(CENSUSES, rows).warnings
    assert warnings["total-mismatch"].startswith("Costa Azul, censo 2: El total no es")
    assert warnings["unknown-age"].startswith("Norte, censo 1: Quedan fuera")


def test_a_missing_group_is_of_nobody_only_if_the_total_says_so():
    rows = [["Edad", "Hombres", "Mujeres"], *grid(0, 0)[:15], *grid(0, 0)[16:]]
    assert 75 not in read(BASE, rows).columns["age"]
    total = np.sum([row[1:] for row in rows[1:]], axis=0)
    assert read(BASE, [*rows, ["Total", *total]]).columns["male"][15] == 0
    assert refusal(BASE, [*rows, ["Total", *total + 99]])[0] == "missing-age"


def test_the_open_group_takes_the_later_ones_and_cannot_begin_earlier():
    rows = [["Edad", "Hombres", "Mujeres"], *grid(0, 0)[:-1]]
    found = read(BASE, [*rows, ["80-84", 40, 50], ["85+", 2, 3]])
    assert (found.columns["age"], found.columns["female"][-1]) == (AGES, 53)
    assert list(read(BASE, [*rows, ["80-84", 40, 50]]).warnings) == ["no-open-group"]
    assert refusal(BASE, [*rows[:-1], ["75 y más", 40, 50]])[0] == "wrong-rows"


def test_a_missing_single_year_is_refused():
    rows = in_single_years()
    del rows[8]
    assert refusal(CENSUSES, rows)[0] == "missing-age"


def test_by_takes_another_column():
    heads, *body = census_rows()
    rows = [["País", *heads], *([land, *row] for land in "XYZ" for row in body)]
    rows[110][4] = "?"
    batch = batch_of(Form([], [CENSUSES]), [sheet(rows)], by=["País"])
    (group,) = batch.groups
    assert batch.names == [("X",), ("Y",), ("Z",)] and group.areas.tolist() == [0, 2]
    assert group.data.tables["censuses"]["male"].tolist() == [EXPECTED["male"]] * 2
    assert "Norte, censo 1" in str(batch.problems[1].message)
    assert "calcula juntas" in refusal(CENSUSES, census_rows(), by=["Provincia"])[1]


def test_a_table_by_age_alone_takes_its_areas_and_years_from_anywhere():
    rows = with_areas_as_heads()
    batch = batch_of(
        Form([], [BASE]), [sheet(rows)], by=["area"], where={"Año": ["1980"]}, total=True
    )
    men = batch.groups[0].data.tables["base"]["male"]
    assert batch.names[:3] == [(area,) for area in AREAS]
    assert men[:, 0].tolist() == [*(own := [people(a, 1, 0, 0) for a in range(3)]), sum(own)]
    found = read(BASE, with_flat_heads(), where={"dpto": ["Sur"], "año": ["1970"]})
    assert found.columns["male"] == [people(2, 0, age, 0) for age in AGES]


RATES = [0.05, 0.2, 0.21, 0.15, 0.1, 0.04, 0.01]


@pytest.mark.parametrize(
    "periods",
    [("1980-1985", "1985-1990"), ("1980-85", "1985/90"), ("1980 a 1984", "Período 1985-1989")],
)
def test_periods_are_named_by_their_first_year(periods):
    ages = [f"{age}-{age + 4}" for age in range(10, 55, 5)]
    rates = [0.001, *RATES, 0.002]
    across = [["Edad", *periods], *([age, r, r / 2] for age, r in zip(ages, rates, strict=True))]
    down = [["Quinquenio", *ages], [periods[0], *rates], [periods[1], *np.divide(rates, 2)]]
    for rows in across, down:
        found = read(FERTILITY, rows)
        assert found.columns["year"] == [1980] * 7 + [1985] * 7
        assert found.columns["rate"] == [*RATES, *np.divide(RATES, 2)]
        assert "10-14, 50-54" in found.notes["ages-left-out"]


def test_a_period_of_ten_years_and_a_year_given_twice_are_refused():
    rows = [["Período", "TGF"], ["1980-1985", 5], ["1985-1995", 4]]
    assert refusal(PERIODS, rows)[0] == "not-a-year"
    assert refusal(PERIODS, [*rows[:2], [1980, 4]])[0] == "repeated-row"


def test_counts_are_not_taken_for_rates_and_ratios_are_not_added():
    rows = [["Año", "Edad", "Nacimientos"], *([1980, age, 500] for age in range(15, 50, 5))]
    assert refusal(FERTILITY, rows)[0] == "missing-column"
    heads = [
        "Año",
        "Edad",
        "Relación de sobrevivencia, hombres",
        "Relación de sobrevivencia, mujeres",
    ]
    rows = [heads, *([1980, age, 0.9, 0.95] for age in AGES)]
    assert read(SURVIVAL, rows).columns["female"] == [0.95] * 17
    assert refusal(SURVIVAL, [*rows, [1980, 85, 0.3, 0.4]])[0] == "wrong-rows"


def test_balances_keep_their_signs():
    cells = ["-1.250", "\u2212980", "- 410", "\u2013220", "+75", "-"]
    rows = [["Año", "Edad", "Hombres"], *([1980, 5 * n, cell] for n, cell in enumerate(cells))]
    assert read(MIGRATION, rows, decimal=",").columns["male"] == [-1250, -980, -410, -220, 75, 0]
    rows = [rows[0], *([1980, 5 * n, x] for n, x in enumerate(["-1.250", "-980", "-410", "75"]))]
    assert read(MIGRATION, rows).columns["male"] == [-1250, -980, -410, 75]


def test_a_sparse_table_has_any_rows_and_blank_cells():
    rows = [["Sur", "80+", "", 0.9], ["Sur", "20-24", 1.1, ""], ["Norte", "5-9", "", ""]]
    found = read(FACTORS, [["Región", "Edad", "Hombres", "Mujeres"], *rows, ["Sur", "0-4", "", ""]])
    np.testing.assert_equal(
        found.columns,
        {"area": ["Sur", "Sur"], "age": [20, 80], "male": [1.1, nan], "female": [nan, 0.9]},
    )
    assert read(FACTORS, [["area", "age", "male"], ["Sur", 25, 1.2]]).columns["age"] == [25]


def test_blank_grids_are_left_out_but_a_blank_area_stays_to_be_refused():
    rows = [["Año", "Edad", "Hombres", "Mujeres"], *([1980, *row] for row in grid(0, 0))]
    found = read(PARENT, [*rows, *([1985, group] for group in GROUPS)])
    assert set(found.columns["year"]) == {1980} and "«1985»" in found.notes["blank-rows"]
    blank = [[name, 1, group] for name in ("Isla", "Área de muestra 3") for group in GROUPS]
    found = read(CENSUSES, [*census_rows(), *blank]).columns
    assert set(found["area"]) == {*AREAS, "Isla"} and np.isnan(found["male"][-17:]).all()


INDICATORS = {
    "year": [1980, 1985],
    "total_fertility": [5.2, 4.6],
    "life_expectancy_male": [60.1, 62],
    "life_expectancy_female": [64, 66.3],
}


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Supuestos de la proyección, 1980-1990"],
            ["Quinquenio", "Tasa global de fecundidad", "Esperanza de vida al nacer", "", ""],
            ["", "", "Ambos sexos", "Hombres", "Mujeres"],
            ["1985-1990", 4.6, 64.1, 62, 66.3],
            ["1980-1985", 5.2, 62, 60.1, 64],
            ["Fuente: elaboración propia", 1989],
        ],
        [
            ["Indicador", "1980-1985", "1985-1990"],
            ["FECUNDIDAD"],
            ["Tasa global de fecundidad", 5.2, 4.6],
            ["Tasa bruta de natalidad", 38, 35],
            ["Esperanza de vida, hombres", 60.1, 62],
            ["Esperanza de vida, mujeres", 64, 66.3],
        ],
        [["", "TFR", "e0 males", "e0 females"], [1980, 5.2, 60.1, 64], [1985, 4.6, 62, 66.3]],
        [
            ["year", "life_expectancy", *list(INDICATORS)[1:]],
            [1975],
            [1980, 62, 5.2, 60.1, 64],
            [1985, 64, 4.6, 62, 66.3],
        ],
    ],
)
def test_a_table_by_year_alone(rows):
    assert read(PERIODS, rows).columns == INDICATORS


def test_a_measure_with_its_sex_in_a_column():
    rows = [[1980, "Hombres", 60.1], [1980, "Mujeres", 64], [1980, "Ambos sexos", 62]]
    found = read(PERIODS, [["Año", "Sexo", "Esperanza de vida"], *rows]).columns
    assert found == {"year": [1980], "life_expectancy_male": [60.1], "life_expectancy_female": [64]}


def test_years_alone_are_a_table_whose_columns_are_all_optional():
    assert read(PERIODS, [["Año"], [1985], [1990]]).columns == {"year": [1985, 1990]}


@pytest.mark.parametrize(
    "rows",
    [
        [["Distrito", 1985, 1990], ["Alto", 1950, 2010], ["Bajo", 500, 480], ["Total", 2450, 2490]],
        [
            ["Proyección por distritos"],
            ["Código", "Nombre", "Población", ""],
            ["", "", 1985, 1990],
            [11, "Alto", 1950, 2010],
            [12, "Bajo", 500, 480],
        ],
        [
            ["Lugar", 1985, 1990, "Variación 1985-1990"],
            ["Alto", 1950, 2010, 60],
            ["Bajo", 500, 480, -20],
        ],
        [["Año", "Alto", "Bajo"], [1985, 1950, 500], [1990, 2010, 480]],
        [
            ["Municipio", "Año", "Hombres", "Mujeres", "Total"],
            ["Alto", 1985, 950, 1000, 1950],
            ["", 1990, 1000, 1010, 2010],
            ["Bajo", 1985, 250, 250, 500],
            ["", 1990, 240, 240, 480],
        ],
    ],
)
def test_totals_by_area_and_year(rows):
    found = read(TOTALS, rows)
    assert not found.warnings
    assert found.columns == {
        "area": ["Alto", "Alto", "Bajo", "Bajo"],
        "year": [1985, 1990] * 2,
        "both": [1950, 2010, 500, 480],
    }


@pytest.mark.parametrize(
    "rows",
    [
        [["Comuna", "Censo 1980", "Censo 1970"], ["Área 1", 70, 50], ["Área 2", 20, 30]],
        [["", 1970, 1980], ["Área 1", 50, 70], ["Área 2", 30, 20]],
        [
            ["Localidad", "Superficie", "Población 1970", "Población 1980", "Tasa 1970-1980"],
            ["Área 1", 12.5, 50, 70, 3.4],
            ["Área 2", 8.1, 30, 20, -4],
        ],
        [
            ["Cantón", "Año", "Habitantes"],
            *(["Área 1", *pair] for pair in [(1970, 50), (1980, 70)]),
            *(["Área 2", *pair] for pair in [(1970, 30), (1980, 20)]),
        ],
    ],
)
def test_a_table_by_area_alone(rows):
    expected = {"area": ["Área 1", "Área 2"], "census_1": [50, 30], "census_2": [70, 20]}
    assert read(SIZES, rows).columns == expected


def test_an_area_without_figures_is_not_dropped():
    rows = [["Comuna", 1960, 1970, 1980], ["Alto", 5, 6, 7], ["Medio"], ["Bajo", 3, 2, 1], ["Isla"]]
    found = read(SIZES, [*rows, [], ["Cifras provisionales"]]).columns
    np.testing.assert_equal(found["census_3"], [7, nan, 1, nan])


def test_an_optional_key_may_be_absent():
    found = read(BY_ANY_AGE, [["Zona", "Hombres", "Mujeres"], ["Alto", 5, 10], ["Bajo", 15, 20]])
    assert found.columns == {"area": ["Alto", "Bajo"], "male": [5, 15], "female": [10, 20]}
    rows = [["Zona", "Edad", "Hombres", "Mujeres"], *(["Alto", *row] for row in grid(0, 0))]
    assert read(BY_ANY_AGE, rows).columns["age"] == AGES


WORKBOOK = Form([Number("base_year", "Año base")], [CENSUSES, PARENT, FACTORS])
PARENT_ROWS = [["Año", "Edad", "Hombres", "Mujeres"], *([1985, *row] for row in grid(2, 1))]
FACTOR_ROWS = [["Área", "Edad", "Hombres"], ["Sur", "20-24", 1.1]]


def read_book(sheets, options=None, **choices):
    sheets = [sheet(rows, name) for name, rows in sheets.items()]
    return Read(batch_of(WORKBOOK, sheets, options, **choices))


def test_a_sheet_serves_one_table_and_one_that_is_not_read_is_warned_of():
    sheets = {"Censos": census_rows(censuses=YEARS), "País": PARENT_ROWS, "K": FACTOR_ROWS}
    found = read_book(sheets)
    assert list(found.tables) == ["censuses", "parent_population"]
    assert found.tables["parent_population"]["year"] == [1985] * 17
    assert "«K»" in found.warnings["sheets-unread"]
    assert list(read_book({"censuses": sheets["Censos"], "Notas": [["Nada"]]}).tables) == [
        "censuses"
    ]


def test_choices_can_be_of_one_table():
    parent = [["Año", "Edad", "x", "y"], *PARENT_ROWS[1:]]
    sheets = [sheet(census_rows(), "A"), sheet(parent, "B"), sheet(FACTOR_ROWS, "C")]
    batch = batch_of(
        WORKBOOK,
        sheets,
        sheets={"parent_population": "B", "factors": "3"},
        columns={"parent_population.male": "y", "parent_population.female": "x"},
        where={"Provincia": ["Sur", "Norte"]},
    )
    tables = Read(batch).tables
    assert set(tables["censuses"]["area"]) == {"Sur", "Norte"}
    assert tables["parent_population"]["male"][0] == people(2, 1, 0, 1)
    assert tables["factors"]["male"] == [1.1]


def test_a_fault_in_a_workbook_names_its_table():
    with pytest.raises(Problem) as raised:
        read_book({"censuses": census_rows(), "factors": [*FACTOR_ROWS, ["Sur", "25-29", "uno"]]})
    assert str(raised.value.message).startswith("Tabla «factors»: Sur: En la fila 3, columna C")


def test_all_of_brazil_is_read_in_about_a_second(tmp_path):
    men = np.random.default_rng(1).integers(1, 9000, (5570, 2, 17))
    lines = (
        f"Município {a},{YEARS[c]},{GROUPS[g]},{n},{n + 7}\n"
        for (a, c, g), n in zip(np.ndindex(men.shape), men.ravel().tolist(), strict=True)
    )
    path = save(tmp_path, "Município,Ano,Idade,Homens,Mulheres\n" + "".join(lines))
    started = time.process_time()
    (group,) = batch_of(Form([], [CENSUSES]), read_file(path)).groups
    assert time.process_time() - started < 3
    assert np.array_equal(group.data.tables["censuses"]["male"], men.ravel())
    assert not Outcome(group.data, list(group.findings)).warnings()
