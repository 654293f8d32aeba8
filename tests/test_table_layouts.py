"""A table as people really have it gives the data of a clean one."""

import datetime
import random
from itertools import pairwise

import pytest
from driving import TESTS, pandem
from hypothesis import given
from hypothesis import strategies as st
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
    grouped,
    rows_of,
    run_table,
    save,
)

import pandem as package

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
TOTAL = ["Total", sum(MEN), sum(WOMEN)]
BODY = grouped()[1:]


def read(path, routine="age-sex", **how):
    (table,) = package.read(routine, path, **how).tables.values()
    table.pop("both", None)
    return table


def worded(closed, open_group, first=None):
    labels = [closed.format(age, age + 4, age + 5) for age in AGES[:-1]] + [open_group]
    return grouped([first or labels[0], *labels[1:]])


def with_dates(five, ten):
    return grouped([GROUPS[0], five, ten, *GROUPS[3:]])


def by_sex(head, men, women):
    return [
        [head, "Edad", "Personas"],
        *([men, *pair] for pair in zip(GROUPS, MEN, strict=True)),
        *([women, *pair] for pair in zip(GROUPS, WOMEN, strict=True)),
    ]


LAYOUTS = {
    "clean": rows_of(POPULATION),
    "titles and notes": [
        ["Cuadro 3. Población, por sexo, 2010"],
        ["(personas)"],
        [],
        *grouped(),
        [],
        ["Fuente: censo de 2010"],
        ["1/ Incluye 15 a 19 años"],
    ],
    "a title split by commas": [["Cuadro 3. Población", "por sexo y edad", "2010"], *grouped()],
    "a note split by commas": [*grouped(), ["Fuente: INE", " 2010"], ["(1) Censo", 2010]],
    "a note split by commas, across": [
        ["", *GROUPS],
        ["H", *MEN],
        ["M", *WOMEN],
        ["Fuente: INE", 2010],
    ],
    "other cuts of the same ages": [
        *grouped(),
        *([ages, 1, 1] for ages in ("0-2", "3-5", "6-11", "12-14")),
    ],
    "a head that names women over the ages": grouped(
        heads=["Hombres y mujeres de", "Hombres", "Mujeres"]
    ),
    "numbered notes": [*grouped(), ["1", "Cifras provisorias"], ["2", "Sin ajustar"]],
    "empty rows and columns": [x for age, m, f in grouped() for x in (["", age, "", m, f, ""], [])],
    "two rows of heads": [["Edad", "Sexo", ""], ["", "Hombres", "Mujeres"], *BODY],
    "the age's head below": [["", "Población", ""], *grouped()],
    "no head over the ages": grouped(heads=["", "Hombres", "Mujeres"]),
    "no head over bare ages": grouped(AGES, ["", "Hombres", "Mujeres"]),
    "women first": [[age, f, m] for age, m, f in grouped()],
    "ages last": [[m, f, age] for age, m, f in grouped()],
    "an index column": [[n or "", *row] for n, row in enumerate(rows_of(POPULATION))],
    "any order": [grouped()[0], *random.Random(1).sample(BODY, len(BODY))],
    "bare ages in any order": [rows_of(POPULATION)[0], *rows_of(POPULATION)[:0:-1]],
    "total first": [grouped()[0], TOTAL, *BODY],
    "total at both ends": [grouped()[0], TOTAL, *BODY, TOTAL],
    "a total without a label": [*grouped(), ["", *TOTAL[1:]]],
    "the country's name on the total": [grouped()[0], ["Costa Rica", *TOTAL[1:]], *BODY],
    "statistics below": [*grouped(), TOTAL, ["Edad mediana", 24.5, 25.1]],
    "broad groups too": [
        *grouped(),
        ["0-14", sum(MEN[:3]), sum(WOMEN[:3])],
        ["18 y más", 9, 9],
        ["65+", sum(MEN[13:]), sum(WOMEN[13:])],
    ],
    "heads repeated on each page": [
        *grouped()[:9],
        [],
        ["(continuación)"],
        grouped()[0],
        *BODY[8:],
    ],
    "side by side": [
        [*a, "", *b] for a, b in zip(grouped()[:10], [grouped()[0], *BODY[9:]], strict=True)
    ],
    "percentages beside": [
        ["Edad", "Hombres", "% hombres", "Mujeres", "Índice de masculinidad"],
        *([a, m, 1.5, f, 99.1] for a, m, f in BODY),
    ],
    "percentages under each sex": [
        ["Edad", "Hombres", "", "Mujeres", ""],
        ["", "Número", "%", "Número", "%"],
        *([a, m, 1.5, f, 2.5] for a, m, f in BODY),
    ],
    "urban and rural too": [
        ["Edad", "Urbana", "", "Total", ""],
        ["", "Hombres", "Mujeres", "Hombres", "Mujeres"],
        *([a, 5, 6, m, f] for a, m, f in BODY),
    ],
    "rows for each zone": [
        ["Zona", *grouped()[0]],
        *(["Urbana", a, 5, 6] for a in GROUPS),
        *(["Total", *row] for row in BODY),
    ],
    "sex as a column": by_sex("Sexo", "Hombre", "Mujer"),
    "each sex with its own ages": [
        ["Hombres", "", "Mujeres"],
        ["Edad", "Población"] * 2,
        *([a, m, a, f] for a, m, f in BODY),
    ],
    "a total of both sexes alone": [
        *by_sex("Sexo", "Hombre", "Mujer"),
        ["Total", "Total", sum(MEN + WOMEN)],
    ],
    "sex as initials": by_sex("SEXO", "H", "M"),
    "sex as English initials": by_sex("sex", "M", "F"),
    "sex under no head": by_sex("", "Masculino", "Feminino"),
    "sex in merged cells": [
        [row[0] * (row[1] in ("Edad", "0-4")), *row[1:]]
        for row in by_sex("Sexo", "Hombre", "Mujer")
    ],
    "sex as headings": [
        ["Edad", "Población"],
        ["Hombres", sum(MEN)],
        *zip(GROUPS, MEN, strict=True),
        ["Mujeres", sum(WOMEN)],
        *zip(GROUPS, WOMEN, strict=True),
    ],
    "sex as bare headings": [
        ["Edad", "Casos"],
        ["HOMBRES"],
        *zip(GROUPS, MEN, strict=True),
        ["MUJERES"],
        *zip(GROUPS, WOMEN, strict=True),
    ],
    "across": [
        ["Sexo", *GROUPS, "Total"],
        ["Hombres", *MEN, sum(MEN)],
        ["Mujeres", *WOMEN, sum(WOMEN)],
    ],
    "across, bare": [["", *AGES], ["male", *MEN], ["female", *WOMEN]],
    "across, under each sex": [
        ["Área", "Hombres", *[""] * 18, "Mujeres"],
        ["", "Total", *GROUPS, "Total", *GROUPS],
        ["Norte", sum(MEN), *MEN, sum(WOMEN), *WOMEN],
    ],
    "across, over each sex": [
        ["Área", *(x for age in GROUPS for x in (age, ""))],
        ["", *["H", "M"] * 18],
        ["Norte", *(x for pair in zip(MEN, WOMEN, strict=True) for x in pair)],
    ],
    "across, in one head": [
        ["Área", *(f"{sex} {age}" for sex in ("Hombres", "Mujeres") for age in GROUPS)],
        ["Norte", *MEN, *WOMEN],
    ],
    "across, as variable names": [
        [
            "CVE",
            *(
                f"P_{age.replace('-', 'A').replace('+', 'YMAS')}_{sex}"
                for sex in "MF"
                for age in GROUPS
            ),
        ],
        ["001", *MEN, *WOMEN],
    ],
    **{
        f"heads {heads[1]}": grouped(heads=heads)
        for heads in [
            ("EDAD", "VARONES", "MUJERES"),
            ("Grupo de idade", "Homens", "Mulheres"),
            (" Age group ", " Male ", " Female "),
            ("grupo_edad", "pob_hombres", "pob_mujeres"),
            ("Faixa etária", "Masculino", "Feminino"),
            ("Edad", "Hombres 1/", "Mujeres*"),
            ("Edad", "H", "M"),
        ]
    },
    **{
        f"ages {closed} {last}": worded(closed, last, first)
        for closed, last, first in [
            ("{} a {} años", "85 y más", None),
            ("De {} a {}", "De 85 y más años", "Menores de 5 años"),
            ("{} - {}", "85 +", "< 5"),
            ("{}\u2013{}", "\u226585", None),
            ("{:02}-{:02}", "85 o más", None),
            ("{} a {} anos", "85 anos ou mais", None),
            ("{} to {} years", "85 years and over", "Under 5"),
            ("Edad {} a {}", "Más de 84", None),
            ("{0} a menos de {2}", "Mayores de 85", None),
            ("[{0},{2})", ">=85", None),
            ("{0}-{2}", "85 y +", None),
            ("'{}-{}", "85 y mas", None),
            ("{}_{}", "85_mas", None),
            ("{} a {} aÃ±os", "85 y mÃ¡s", None),
        ]
    },
    **{
        f"dates {five} {ten}": with_dates(five, ten)
        for five, ten in [
            ("05-sep", "oct-14"),
            ("9-May", "14-Oct"),
            ("05/09/2024", "01/10/2014"),
            ("5/9/2024", "10/14/2024"),
            ("2024-09-05 00:00:00", "2014-10-01 00:00:00"),
            ("05/set", "out/14"),
            (45540, 41913),
        ]
    },
    **{
        f"thousands {mark!r}": grouped(written=lambda n, mark=mark: f"{n:,}".replace(",", mark))
        for mark in ".,' \u00a0\u202f"
    },
    "decimal commas": grouped(written=lambda n: f"{n},00"),
    "both separators": grouped(written=lambda n: f"{n:,.1f}".translate({44: ".", 46: ","})),
    "exponents": [
        grouped()[0],
        *([f"{a:.1E}", f"{m:.6E}", f"{f:.6E}"] for a, m, f in rows_of(POPULATION)[1:]),
    ],
    "rules and units": [
        grouped()[0],
        ["(años)", "(personas)", "(personas)"],
        ["---"] * 3,
        *BODY,
        ["====="] * 3,
    ],
    "padded figures": grouped(written=lambda n: f"  {n} "),
}


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_population(tmp_path, layout, name):
    assert read(save(tmp_path, LAYOUTS[layout], name)) == POPULATION


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16", "utf-16-le", "mac-roman"])
def test_any_delimiter_and_encoding(tmp_path, delimiter, encoding):
    rows = [["Población, 2010; por edad"], *worded("{} a {} años", "85 y más"), TOTAL]
    assert read(save(tmp_path, rows, "t.txt", delimiter, encoding)) == POPULATION


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + "\n".join(";".join(map(str, row)) for row in grouped()),
        "\r".join(",".join(map(str, row)) for row in grouped()) + "\x1a",
        "\n".join(", ".join(f'"{cell}"' for cell in row) for row in grouped()),
        "\n".join(f"{a:>10}{m:>12}{f:>12}" for a, m, f in worded("{} a {}", "85 y más")),
        "\n".join(" ".join(map(str, row)) for row in grouped()),
        "\n".join(";".join(map(str, row)) for row in LAYOUTS["both separators"]),
    ],
)
def test_text_as_other_programs_write_it(tmp_path, text):
    assert read(save(tmp_path, text)) == POPULATION


@pytest.mark.parametrize("name", ["poblacion.xls", "poblacion.ods"])
def test_workbooks_saved_by_libreoffice(name):
    assert read(TESTS / "workbooks" / name) == POPULATION


def test_a_workbook_with_dates_an_index_and_the_wrong_extension(tmp_path):
    sheets = {
        "Índice": [
            ["Cuadro", "Título"],
            *([n, f"Población de {n} a 49 años"] for n in range(1, 9)),
        ],
        "Cuadro 1": with_dates(datetime.date(2024, 9, 5), datetime.date(2014, 10, 1)),
        "Notas": [["-", "Cero"]],
        "Vacía": [],
    }
    assert read(save(tmp_path, sheets, "t.xlsx").rename(tmp_path / "t.xls")) == POPULATION


def nested():
    rows = [["Edad", "Hombres", "Mujeres"]]
    for age in YEARS:
        if age % 5 == 0 and age < 90:
            rows.append(
                [f"De {age} a {age + 4} años", sum(BOYS[age : age + 5]), sum(GIRLS[age : age + 5])]
            )
        rows.append(
            [{0: "Menor de 1", 90: "90 y más"}.get(age, f"Edad {age} años"), BOYS[age], GIRLS[age]]
        )
        rows += [[f"{month} meses", 250, 245] for month in range(12) if age == 0]
    return rows


def test_groups_with_their_single_years_beneath(tmp_path):
    assert read(save(tmp_path, nested())) == SINGLE_YEARS


def test_single_years_across_as_redatam_lists_areas(tmp_path):
    rows = [
        ["Código", "Nombre", *(f"Edad {age} años" for age in YEARS), "Total"],
        ["01", "Norte", *BOYS, sum(BOYS)],
    ]
    assert package.read("age-sex", save(tmp_path, rows)).tables["population"] == {
        "age": YEARS,
        "both": BOYS,
    }


@pytest.mark.parametrize("head", ["Población", "Casos", "Total", "2010", "Costa Rica"])
def test_without_sex_the_one_column_is_both(tmp_path, head):
    table = package.read(
        "age-sex", save(tmp_path, [["Edad", head], *zip(GROUPS, MEN, strict=True)])
    )
    assert table.tables["population"] == {"age": AGES, "both": MEN}


@given(cuts=st.sets(st.integers(1, 89)), seed=st.integers(0, 9))
def test_any_mix_of_widths_in_any_order_keeps_every_groups_sum(tmp_path, cuts, seed):
    edges = sorted(cuts | set(range(0, 91, 5)))
    body = [[f"{a}-{b - 1}" if b > a + 1 else a, sum(BOYS[a:b])] for a, b in pairwise(edges)]
    body.append(["90+", BOYS[90]])
    random.Random(seed).shuffle(body)
    groups = package.run("age-sex", save(tmp_path, [["Edad", "Hombres"], *body])).tables["groups"]
    assert groups["male"] == [sum(BOYS[age : age + 5]) for age in range(0, 91, 5)]


def test_wide_groups_at_old_ages_join_the_open_one(tmp_path):
    rows = [*grouped()[:15], ["70-79", 50, 60], ["80 y más", 7, 8]]
    assert read(save(tmp_path, rows))["male"] == [*MEN[:14], 57]


def test_open_age_on_request(tmp_path):
    assert read(save(tmp_path, grouped()), open_age=80)["male"] == [*MEN[:16], sum(MEN[16:])]


OFFICES_NAMES = [
    ("pf-ratio", "Mujeres|Hijos nacidos vivos|Nacimientos último año"),
    (
        "pf-ratio",
        "Total de mujeres|Total de hijos nacidos vivos|Hijos nacidos vivos en el último año",
    ),
    ("pf-ratio", "Mulheres|Filhos tidos nascidos vivos|Filhos tidos no último ano"),
    ("pf-ratio", "Mulheres de 10 anos ou mais|Filhos tidos pelas mulheres|Nascimentos"),
    ("pf-ratio", "WOMEN|Children ever born|Births in the last 12 months"),
    ("pf-ratio", "Población femenina|Hijos tenidos|Nacidos vivos"),
    ("pf-ratio", "Mujeres|Hijos tenidos|Hijos nacidos"),
    ("first-births", "Mujeres|Madres|Nacimientos|Primeros nacimientos"),
    ("first-births", "Mujeres|Mujeres con hijos|Hijos nacidos el último año|Primeros hijos"),
    ("first-births", "Women|Mothers|Births|First births"),
    ("child-mortality", "Hijos nacidos vivos|Hijos sobrevivientes|Mujeres"),
    ("child-mortality", "Nacidos vivos|Hijos actualmente vivos|Mujeres"),
    ("child-mortality", "Filhos nascidos vivos|Filhos vivos|Mulheres"),
    ("child-mortality", "Children ever born|Children surviving|Number of women"),
    ("maternal-orphanhood", "Madre viva|Madre muerta"),
    ("maternal-orphanhood", "Hijos no huérfanos|Hijos huérfanos"),
    ("maternal-orphanhood", "Mãe viva|Mãe falecida"),
    ("paternal-orphanhood", "Con padre vivo|Huérfanos de padre"),
    ("paternal-orphanhood", "Father alive|Father dead"),
    ("female-widowhood", "No viudas|Viudas"),
    ("male-widowhood", "Não viúvos|Viúvos"),
    ("death-distribution", "Población|Defunciones"),
    ("death-distribution", "Población media|Promedio anual de defunciones"),
    ("death-distribution", "População|Óbitos"),
    ("death-distribution", "Mid-year population|Registered deaths"),
    ("death-distribution", "Habitantes|Muertes en los últimos 12 meses"),
]


@pytest.mark.parametrize(("routine", "heads"), OFFICES_NAMES)
def test_the_offices_names_for_columns(tmp_path, routine, heads):
    heads = heads.split("|")
    keys = pandem("list", "--format", "json").json
    keys = next(each for each in keys if each["id"] == routine)["tables"][0]["columns"]
    keys = [key for key in keys if key != "proportion_dead"][: len(heads)]
    ages = AGES if routine == "death-distribution" else FERTILITY["age"]
    columns = {key: [900 - 100 * n - age for age in ages] for n, key in enumerate(keys)}
    for order in 1, -1:
        named = dict(list(zip(heads, columns.values(), strict=True))[::order])
        assert read(save(tmp_path, rows_of({"Edad": ages, **named})), routine) == {
            "age": ages,
            **columns,
        }


def test_figures_named_by_their_rows(tmp_path):
    names = ["Mujeres", "Hijos nacidos vivos", "Nacimientos"]
    named = list(zip(names, list(FERTILITY.values())[1:], strict=True))
    across = [["", *GROUPS[3:10]], *([name, *column] for name, column in named)]
    long = [
        ["Variable", "Edad", "Valor"],
        *([n, a, v] for n, column in named for a, v in zip(GROUPS[3:10], column, strict=True)),
    ]
    for rows in across, long:
        assert read(save(tmp_path, rows), "pf-ratio") == FERTILITY


def test_survivors_from_the_children_who_died(tmp_path):
    rows = [["Edad", "Mujeres", "Hijos nacidos vivos", "Hijos fallecidos"], *rows_of(FERTILITY)[1:]]
    table = read(save(tmp_path, rows), "child-mortality")
    assert table["children_surviving"][:2] == [811 - 359, 4121 - 787]


def test_single_years_and_ages_outside_the_routines_range(tmp_path):
    rows = [
        ["Edad", "Mujeres", "Hijos tenidos", "Nacimientos"],
        *([age, 100, age, 2] for age in range(12, 60)),
    ]
    ran = run_table(save(tmp_path, [*rows, ["60 y más", 900, 4000, "-"]]), routine="pf-ratio")
    assert ran.json["tables"]["estimates"]["parity"][:2] == [85 / 500, 110 / 500]
    assert {"ages-left-out", "regrouped"} <= codes(ran.json, "notes")
    assert "Quedan fuera las edades 12-14, 50+" in ran.err


def test_a_life_table_from_single_years_has_0_and_1_to_4(tmp_path):
    rows = [["Edad", "Población", "Defunciones"], *([age, 1000, 3] for age in range(93))]
    table = read(save(tmp_path, rows), "life-table")
    assert table["age"] == [0, 1, *range(5, 91, 5)]
    assert table["deaths"] == [3, 12, *[15] * 17, 9]


def test_sexes_under_each_head_of_a_register(tmp_path):
    rows = [
        ["Edad", "Población", "", "", "Defunciones"],
        ["", *["Total", "Hombres", "Mujeres"] * 2],
    ]
    rows += [[age, 3 * n, n, 2 * n, 2 * d, d, d] for age, n, d in rows_of(REGISTER)[1:]]
    path = save(tmp_path, rows)
    assert read(path, "life-table")["deaths"][0] == 240
    for how in {"where": {"sexo": "hombres"}}, {"options": {"sex": "male"}}:
        men = package.read("life-table", path, **how)
        assert (men.tables["mortality"], men.options["sex"]) == (REGISTER, "male")


def test_an_exponent_is_no_separator_of_thousands(tmp_path):
    rows = [
        [f"{cell:.3E}" if n else cell for cell in row] for n, row in enumerate(rows_of(FERTILITY))
    ]
    assert read(save(tmp_path, rows), "pf-ratio") == FERTILITY


def test_several_years(tmp_path):
    down = [
        ["Año", *grouped()[0]],
        *([2000, a, 5, 6] for a in GROUPS),
        *([2010, *row] for row in BODY),
    ]
    in_heads = [
        ["Edad", 2000, "", 2010, ""],
        ["", *["Hombres", "Mujeres"] * 2],
        *([a, 5, 6, m, f] for a, m, f in BODY),
    ]
    for rows in down, in_heads:
        path = save(tmp_path, rows, "t.xlsx")
        assert read(path, where={"año": 2010}) == read(path, where={"Year": "2010"}) == POPULATION
        assert list(package.run_areas("age-sex", path, by="año")) == ["2000", "2010"]
        refused = run_table(path)
        assert (refused.status, "--where" in refused.err) == (1, True)


def test_a_long_table_reads_the_same_by_either_route(tmp_path):
    """Regular pieces go through numpy; the title, and the dash in the last row, do not."""
    rows = [["UF", "Código", "Nome", "Idade", "Homens"]]
    rows += [
        ["PB", f"{n:04}" if n > 150 else str(n), f'Vila "{n}", Sul', age, n + age]
        for n in range(1, 300)
        for age in YEARS
    ]
    rows[-1][-1] = "-"
    areas = package.run_areas(
        "age-sex", save(tmp_path, [["Tabela 1"], *rows]), by=["Código", "Nome"]
    )
    assert list(areas)[::149] == [
        '1 / Vila "1", Sul',
        '150 / Vila "150", Sul',
        '0299 / Vila "299", Sul',
    ]
    assert areas.summary["total_male"][-2:] == [298 * 91 + 4095, 299 * 90 + 4005]
