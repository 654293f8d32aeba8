"""CSV, XLSX and HTML; `pandem import`; and folders in and out."""

import csv
import io
import re
import zipfile
from html.parser import HTMLParser

import pytest
from driving import case_file, document, pandem, result
from python_calamine import CalamineWorkbook
from tables import FERTILITY, MEN, POPULATION, grouped, records, rows_of, run_table, save

from pandem.catalog import BY_ID
from pandem.version import VERSION

HOSTILE = [
    "=1+1",
    "+1",
    "-2",
    "@SUM(A1)",
    "a;=2+2",
    '<script>alert("x")</script>',
    "<r><t>x</t></r>",
    "../../fuera",
    "\x1b[31mrojo",
    "00101",
    "{=1}",
    "http://ejemplo.invalid",
]


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def numbers_in(rows):
    return {round(cell, 9) for row in rows for cell in row if isinstance(cell, float)}


def as_number(text):
    try:
        return float(text)
    except ValueError:
        return text


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.texts.append(data)


@pytest.fixture
def hostile(tmp_path):
    rows = [["=área", *grouped()[0]], *([name, *row] for name in HOSTILE for row in grouped()[1:])]
    path = save(tmp_path, [['=HYPERLINK("x") <b>título</b>'], *rows])
    return "run", path, "--routine", "age-sex", "--by", "=área"


@pytest.mark.parametrize("routine", BY_ID)
def test_every_format_has_the_figures_and_says_what_made_them(tmp_path, routine):
    path, record = case_file(routine), result(routine)
    tables = record["tables"].values()
    every = numbers_in([record["values"].values(), *(c for t in tables for c in t.values())])
    rows = [
        list(map(as_number, row))
        for row in csv.reader(io.StringIO(pandem("run", path, "--format", "csv").out))
    ]
    assert every <= numbers_in(rows)

    assert pandem("run", path, "--out", tmp_path / "r.xlsx").status == 0
    book = sheets(tmp_path / "r.xlsx")
    inputs = [c for table in document(path).get("tables", {}).values() for c in table.values()]
    *results, given = book
    assert (results[0], given) == ("Resultados", "Datos y opciones")
    assert set(results[1:]) <= set(record["tables"])
    assert len(every & numbers_in([row for name in results for row in book[name]])) > len(every) / 2
    figures = {float(x) for column in inputs for x in column if x == x and not isinstance(x, str)}
    assert figures <= numbers_in(book[given])

    page = Page(pandem("run", path, "--format", "html").out)
    printed = re.findall(r"(?m)(?<= )\d+(?:\.\d+)?$", pandem("run", path).out)
    assert printed and all(figure in " ".join(page.texts) for figure in printed)
    for text in str(rows), str(book), str(page.texts):
        assert all(word in text for word in [VERSION, routine, *record["options"]])
        assert all(
            warning["message"].partition(": ")[2][:20] in text for warning in record["warnings"]
        )


def test_xlsx_numbers_have_the_listings_decimals(tmp_path):
    pandem("run", case_file("life-table"), "--format", "xlsx", "--out", tmp_path / "r")
    styles = zipfile.ZipFile(tmp_path / "r").read("xl/styles.xml").decode()
    assert {"0.00000", "0.0000"} <= set(re.findall(r'formatCode="(.*?)"', styles))
    assert pandem("run", case_file("life-table"), "--format", "xlsx").status == 2


def test_a_table_longer_than_a_sheet_goes_on_in_another(tmp_path, hostile, monkeypatch):
    monkeypatch.setattr("pandem.report.as_xlsx.MOST_ROWS", 100)
    pandem(*hostile, "--out", tmp_path / "r.xlsx")
    parts = [
        rows for name, rows in sheets(tmp_path / "r.xlsx").items() if name.startswith("groups")
    ]
    assert [len(rows) - 1 for rows in parts] == [99, 99, 12 * 18 - 198]


def test_csv_for_a_spanish_spreadsheet(tmp_path):
    pandem("run", case_file("pf-ratio"), "--csv", "es", "--out", tmp_path / "r.csv")
    content = (tmp_path / "r.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf") and b"\r\r" not in content
    factor = str(result("pf-ratio")["values"]["factor"]).replace(".", ",")
    assert f";{factor};" in content.decode()


@pytest.mark.parametrize("flags", [[], ["--detail"], ["--csv", "es"]])
def test_no_formula_in_csv(hostile, flags):
    text = pandem(*hostile, "--format", "csv", *flags).out
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
        assert not [c for c in cells if re.match(r"\s*[=+@]|-\D|-2$", c)]
    assert "\n00101" in text and "\x1b" not in text


def test_no_formula_or_link_in_xlsx(tmp_path, hostile):
    pandem(*hostile, "--out", tmp_path / "r.xlsx")
    with zipfile.ZipFile(tmp_path / "r.xlsx") as archive:
        assert not [
            name
            for name in archive.namelist()
            if re.search(rb"<f[ >]|<hyperlink", archive.read(name))
        ]
    names = [row[0].strip() for row in sheets(tmp_path / "r.xlsx")["Resumen"][1:]]
    assert names == [name.replace("\x1b", "?") for name in HOSTILE]


def test_no_markup_in_html_and_nothing_from_elsewhere(hostile):
    page = Page(pandem(*hostile, "--format", "html").out)
    assert not page.tags & {"script", "b", "r", "link", "img"}
    assert all(value.startswith("#") for name, value in page.attributes if name in ("href", "src"))
    assert '<script>alert("x")</script>' in page.texts


def test_a_folder_gets_files_named_after_the_inputs_alone(tmp_path, hostile):
    assert pandem(*hostile, "--format", "html", "--out", f"{tmp_path}/a/b/").status == 0
    assert sorted(p.name for p in tmp_path.rglob("*") if p.is_file()) == [
        "tabla.csv",
        "tabla.csv.html",
    ]
    assert pandem(*hostile, "--out", hostile[1]).status == 2


def test_run_on_a_folder(examples, tmp_path):
    count = len(list(examples.iterdir()))
    (examples / "PF.FAL").write_text("un listado")
    (examples / "PF.FAD").rename(examples / "pf.toml")
    assert len(pandem("run", examples, "--format", "json").out.splitlines()) == count
    assert pandem("run", examples, "--out", f"{tmp_path}/listados/").status == 0
    assert (tmp_path / "listados" / "pf.FAL").read_text("utf-8") == pandem(
        "run", examples / "pf.toml"
    ).out
    assert len(list((tmp_path / "listados").iterdir())) == count
    (examples / "VIEJO.FAD").write_text("1 2 3")
    ran = pandem("run", examples, "--summary")
    assert (ran.status, "VIEJO.FAD: No es un archivo" in ran.err) == (3, True)
    for format in "xlsx", "html", "csv":
        assert pandem("run", examples, "--out", tmp_path / f"todo.{format}").status == 3
        assert (tmp_path / f"todo.{format}").read_bytes() != b""
    assert "no tiene archivos de datos" in pandem("run", tmp_path / "listados").err


def importing(path, drive, *flags, routine="age-sex"):
    return pandem("import", path, "--routine", routine, "--name", "censo", "--drive", drive, *flags)


def test_import_stores_what_run_computes(tmp_path, drive):
    path = save(tmp_path, [["Censo de 2010"], *grouped()], "t.xlsx")
    assert importing(path, drive).status == 0
    stored = document(drive / "CENSO.AND")
    assert (stored["tables"]["population"], stored["title"]) == (
        POPULATION,
        ["Censo de 2010", "t.xlsx"],
    )
    assert (
        pandem("run", drive / "CENSO.AND", "--format", "json").json["values"]
        == run_table(path).json["values"]
    )
    assert "anteriores" in importing(path, drive, "--open-age", "80").out
    assert document(drive / "CENSO.AND")["tables"]["population"]["male"][-1] == sum(MEN[-2:])


def test_import_stores_nothing_impossible(tmp_path, drive):
    path = save(tmp_path, rows_of({**FERTILITY, "women": [1] * 7}))
    assert importing(path, drive, routine="pf-ratio").status == 1
    assert importing(path, drive, "--name", "../x", routine="pf-ratio").status == 2
    assert not list(drive.iterdir())


def test_import_leaves_a_missing_option_to_be_asked(tmp_path, drive):
    (table,) = document(case_file("paternal-orphanhood"))["tables"].values()
    ran = importing(
        save(tmp_path, rows_of(table)), drive, "--set", "mean_age=33", routine="paternal-orphanhood"
    )
    assert (ran.status, "--set survey_date=" in ran.err) == (0, True)
    assert document(drive / "CENSO.OPD")["options"] == {"mean_age": 33}


def test_a_table_named_by_its_key(tmp_path):
    path = save(tmp_path, rows_of(FERTILITY))
    named = pandem(
        "run", "--routine", "pf-ratio", "--table", f"fertility={path}", "--format", "json"
    )
    assert records(named) == records(run_table(path, routine="pf-ratio"))
