"""The workbook that the program writes to be filled in, and its way back."""

import re
import zipfile

import pytest
from driving import assert_close, case_file, changed, outcome_of, pandem, play, words
from tables import Read, batch_of, figures, save, sheet

import pandem as api
from pandem.catalog import BY_ID
from pandem.forms import Data
from pandem.importer.sources import read_file
from pandem.language import LANGUAGES, Problem, use_language
from pandem.report.record import record
from pandem.workflows.files import open_data_file
from pandem.workflows.template import template

MINOR_AREAS, COHORTS = "projection-minor-areas", "projection-cohort-ratios"


def written(folder, routine, data=None):
    path = folder / "libro.xlsx"
    path.write_bytes(template(BY_ID[routine], data or Data(BY_ID[routine].load().form)))
    return path


def rows_by_sheet(path):
    return {
        own.name: [[own.cells[code] for code in row] for row in own.codes.tolist()]
        for own in read_file(path)
    }


def imported(routine, sheets, options=None):
    book = [sheet(rows, name) for name, rows in sheets.items()]
    return batch_of(BY_ID[routine].load().form, book, options)


def set_option(sheets, key, value):
    next(row for row in sheets["options"] if row[0] == key)[2] = value


@pytest.mark.parametrize("routine", BY_ID)
def test_an_example_comes_back_from_its_template_and_a_blank_one_holds_nothing(tmp_path, routine):
    use_language(LANGUAGES[len(routine) % 2])
    entry, data = open_data_file(case_file(routine))
    sheets = read_file(written(tmp_path, routine, data))
    assert [own.name for own in sheets] == ["options", *(table.key for table in data.form.tables)]
    batch = batch_of(data.form, sheets)
    assert not Read(batch).warnings
    one, other = (record(routine, entry.load().run(own)) for own in (batch.groups[0].data, data))
    assert_close(figures(one), figures(other))

    sheets = read_file(written(tmp_path, routine))
    blank = Read(batch_of(data.form, sheets))
    assert not blank.tables and not blank.options
    assert max(len(own.codes) for own in sheets) < 400


def test_a_blank_template_is_filled_in_as_a_user_would(tmp_path):
    sheets = rows_by_sheet(written(tmp_path, MINOR_AREAS))
    set_option(sheets, "title_1", "Dos comunas")
    set_option(sheets, "method", "Exponencial o geométrico")
    set_option(sheets, "adjust", "no")
    set_option(sheets, "census_dates", "02/07/2010 2020,5")
    sheets["areas"][4][:3], sheets["areas"][5][:3] = ["Alto", 100, 200], ["Bajo", 50, 50]
    sheets["parent"][5][:2] = [2030, 450]
    batch = imported(MINOR_AREAS, sheets)
    found = Read(batch)
    assert batch.groups[0].data.title[0] == "Dos comunas"
    assert found.options == {
        "method": "exponential",
        "adjust": False,
        "census_dates": (2010.499, 2020.5),
    }
    assert found.tables == {
        "areas": {"area": ["Alto", "Bajo"], "census_1": [100, 50], "census_2": [200, 50]},
        "parent": {"year": [2030], "both": [450]},
    }
    given = Read(imported(MINOR_AREAS, sheets, {"method": "linear", "adjust": None})).options
    assert given["method"] == "linear" and "adjust" not in given


@pytest.mark.parametrize(
    ("row", "words_"),
    [
        (["metod", "", "linear"], "¿será «method»?"),
        (["values", "", "relativos"], "«relativos» no es uno de sus valores"),
        (["", "Método", "linear"], "«method» está dos veces"),
    ],
)
def test_a_wrong_option_is_refused_by_its_cell(row, words_):
    options = [["Clave", "Dato", "Valor"], ["method", "", "murphy"], row]
    with pytest.raises(Problem) as raised:
        imported(MINOR_AREAS, {"Opciones": options})
    assert "fila 3, columna C" in str(raised.value) and words_ in str(raised.value)


def test_the_options_that_are_set_lay_out_the_rows(tmp_path):
    path = tmp_path / "a.xlsx"
    flags = ["--out", path, "--set=base_year=1990", "--set=end_year=2000"]
    assert pandem("template", COHORTS, *flags).status == 0
    sheets = rows_by_sheet(path)
    assert [row[0] for row in sheets["parent_periods"][3:]] == ["Año", 1990, 1995]
    assert sheets["censuses"][-1][:3] == ["Área de muestra 3", 2, "80 y más"]
    assert Read(imported(COHORTS, sheets)).options == {"base_year": 1990, "end_year": 2000}


def test_choices_are_a_drop_down_list_and_text_stays_text(tmp_path):
    names = ["=1+1", "007", "<r>x</r>"]
    case = changed(f"{MINOR_AREAS}/linear", {"area": names}) | {"title": ["@SUM(A1)", "=A1"]}
    path = written(tmp_path, MINOR_AREAS, outcome_of(case).data)
    with zipfile.ZipFile(path) as book:
        xml = [book.read(f"xl/worksheets/sheet{n}.xml").decode() for n in (1, 2)]
    assert not any("<f>" in own for own in xml)
    assert len(re.findall('<dataValidation type="list"', xml[0])) == 3
    dataset = api.read(MINOR_AREAS, path)
    assert (dataset.tables["areas"]["area"], dataset.title) == (names, ("@SUM(A1)", "=A1"))


def test_the_command_fills_it_from_a_file_and_keeps_the_one_that_it_replaces(tmp_path):
    path, source = tmp_path / "a.xlsx", case_file(f"{MINOR_AREAS}/exponential-unadjusted")
    pandem("template", MINOR_AREAS, "--out", path)
    assert "anteriores" in pandem("template", MINOR_AREAS, "--out", path, "--from", source).out
    ran = pandem("run", path, "--routine", MINOR_AREAS, "--format", "json")
    assert figures(ran.json) == figures(pandem("run", source, "--format", "json").json)
    assert api.run(MINOR_AREAS, path).tables["population"]["area"][0] == "SUBAREA 1"
    for flags in ["--from", source], ["--out", tmp_path / "a.csv"], ["--set", "base_year=7"]:
        assert pandem("template", COHORTS, "--out", path, *flags).status == 2


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
def test_a_result_of_ours_is_the_parent_of_another_routine(tmp_path, extension):
    result = tmp_path / f"media.{extension}"
    pandem("run", case_file("projection-national/typed-components"), "--out", result)
    data = open_data_file(case_file(f"{COHORTS}/three-regions")).data
    flags = ["--routine", COHORTS, "--table", f"parent_population={result}", "--format", "json"]
    found = pandem("run", written(tmp_path, COHORTS, data), *flags).json["tables"]["summary"]
    parent = api.load(case_file("projection-national/typed-components")).run().tables["summary"]
    in_1985 = [n for year, n in zip(found["year"], found["both"], strict=True) if year == 1985]
    assert sum(in_1985) == pytest.approx(parent["both"][list(parent["year"]).index(1985)])


def test_the_menu_saves_one_and_importing_it_leads_to_the_index(drive, monkeypatch):
    monkeypatch.chdir(drive)
    keys = BY_ID[COHORTS].keys
    (drive / "A.PCD").write_bytes(case_file(f"{COHORTS}/three-regions").read_bytes())
    assert "B:LIBRO.XLSX" in play(drive, keys, "62A<Enter><Enter>")
    review = words(play(drive, keys, "5LIBRO.XLSX<Enter>"))
    assert "Censo 1, 2; Edad 0-4... 80 y más (17)" in review and "«factors»" in review
    index = play(drive, keys, "5LIBRO.XLSX<Enter>1B<Enter>")
    assert "Índice de los cuadros" in index and "completo" in index
    assert "plantilla" not in play(drive, BY_ID["pf-ratio"].keys, classic=True)


def test_the_screen_gives_a_sheet_to_a_table_and_corrects_its_columns(drive, monkeypatch):
    monkeypatch.chdir(drive)
    areas = [["Comuna", 1970, 1980], ["Alto", 5, 7], ["Bajo", 4, 3]]
    save(
        drive,
        {
            "Censos": areas,
            "Baja": [["Año", "a", "b"], [1985, 11, 12]],
            "Alta": [["Año", "a", "b"], [1985, 13, 14]],
        },
        "a.xlsx",
    )
    start = BY_ID[MINOR_AREAS].keys, "5a.xlsx<Enter>"
    assert "la tecla 2" in words(play(drive, *start))
    sheet_, column = "2parent<Enter>Alta<Enter>", "3<Down><Enter>«b»<Enter>"
    screen = words(play(drive, *start, sheet_, column, "<End>"))
    assert "1985 14" in screen
