"""The evaluation of the course's invented country, whose truth is known."""

import io
import re
import shutil
import zipfile

import numpy as np
import pytest
from census_folders import BY, COURSE_FOLDER, columns, deaths, put, read, table
from driving import pandem, play, words

from pandem.laboratory import counting, history, settings
from pandem.language import use_language
from pandem.workflows.evaluation import evaluate
from pandem.workflows.evaluation.methods import METHODS
from pandem.workflows.evaluation.writing import doubts, page, workbook

CAPITAL, COSTA, SIERRA = 1, 2, 3
CHILDREN = table("HIJOS", "Costa")


@pytest.fixture(scope="module")
def country():
    use_language("es")
    return evaluate(read(COURSE_FOLDER, by=BY, undated="last", fathers_mean_age=32.0))


def brief(evaluation, key):
    return next(own for own in evaluation.briefs if own.key == key)


def trial(evaluation, key):
    return [own for own in evaluation.trials if own.method.key == key][-1]


@pytest.mark.parametrize(
    ("key", "truth", "share"),
    [
        ("total_fertility", [2.625, 3.325, 4.425], 0.06),
        ("q5", [0.0493, 0.0727, 0.1069], 0.11),
        ("q15_60_male", [0.2114, 0.2519, 0.3063], 0.05),
        ("completeness_female", np.divide([0.95, 0.82, 0.60], 0.97), 0.03),
        ("e0_female", [69.34, 65.63, 60.65], 0.01),
    ],
)
def test_each_area_is_near_its_truth(country, key, truth, share):
    assert brief(country, key).values[1:] == pytest.approx(truth, rel=share)


def test_an_area_among_others_is_as_it_is_alone(country, tmp_path):
    files = {f"{path.stem}.csv": table(path.stem, "Sierra") for path in COURSE_FOLDER.iterdir()}
    alone = evaluate(read(tmp_path, files, undated="last", fathers_mean_age=32.0))
    among = {(e.measure, str(e.trial.title)): e.values[SIERRA] for e in country.estimates}
    own = {(e.measure, str(e.trial.title)): e.values[0] for e in alone.estimates}
    # An area's migration is measured against its country.
    own = {key: value for key, value in own.items() if key[0] != "migration"}
    assert len(own) > 45 and own == pytest.approx({key: among[key] for key in own})


def test_a_chained_figure_says_where_it_came_from(country):
    notes = words(" ".join(map(str, trial(country, "mortara").country.notes(0))))
    assert "se tomó de Mortalidad infantil y juvenil, 2020" in notes and "POB2010.CSV" in notes
    run = trial(country, "modern-life-table").country
    assert "Cobertura de las defunciones entre dos censos" in str(run.notes(0)[1])
    assert run.outcomes[0].data.options["q5"] == round(brief(country, "q5").values[0], 5)


def test_disagreements_are_told_and_marked_where_they_are(country):
    codes = [{notice.code for notice in country.disagreements(n)} for n in (COSTA, SIERRA)]
    assert codes == [set(), {"adjustment-large"}]
    assert "completeness-differs" in {notice.code for notice in country.disagreements(CAPITAL)}
    assert brief(country, "completeness_male").doubtful[1:].tolist() == [True, False, False]


def test_a_method_that_cannot_run_says_what_it_lacks(country):
    lacks = {str(title): str(own.message) for own in doubts.not_run(country) for title in own.about}
    assert lacks["P/F, 2010"] == "Falta: Nacimientos del censo de 2010."
    assert {own.method.key for own in country.trials} == {method.key for method in METHODS}


def test_with_every_table_every_method_runs(tmp_path):
    chosen = settings.settings_of({"country": "latin-america-1970"})
    counted = counting.expected(history.live(chosen), chosen)
    ages, files = np.array([0.0, 1, *range(5, 86, 5)]), {}

    def rows(by_head, ages=ages):
        return [
            ["age", *by_head],
            *zip(ages, *(own.grouped(ages) for own in by_head.values()), strict=True),
        ]

    for census in counted.censuses:
        year, own = int(census.date), census.by_age
        files[f"p{year}.csv"] = rows(
            {s: own["persons", s] for s in ("male", "female")}, np.arange(91.0)
        )
        asked = "children_ever_born children_surviving births mothers first_births mother_alive"
        asked += " mother_dead father_alive father_dead"
        files[f"h{year}.csv"] = rows({topic: own[topic, "female"] for topic in asked.split()})
    registers = counted.registers
    for name, own in {**registers.deaths, "births": registers.births}.items():
        years = {int(y): own._replace(counts=own.counts[n]) for n, y in enumerate(registers.years)}
        files["registered births.csv" if name == "births" else f"deaths {name}.csv"] = rows(years)
    evaluation = evaluate(read(tmp_path, files, fathers_mean_age=33.0))
    assert list(map(str, doubts.not_run(evaluation))) == []
    # It registers 85% of the births, against censuses that count 94% and 95% of the women.
    completeness = trial(evaluation, "registered-births-cohort").figure("completeness")
    assert completeness == pytest.approx([0.85 / 0.945], abs=0.01)


def test_a_bad_area_spoils_no_other_and_is_told_of_the_country(country, tmp_path):
    rows = table("HIJOS")
    rows[3][4] = rows[3][3] + 1
    evaluation = evaluate(read(tmp_path, {"hijos2020.csv": rows}, BY))
    q5 = brief(evaluation, "q5")
    assert np.isnan(q5.values[CAPITAL]) and q5.doubtful[0]
    assert "impossible-areas" in {own.code for own in doubts.of_the_methods(evaluation, 0)}
    assert q5.values[COSTA:].tolist() == brief(country, "q5").values[COSTA:].tolist()
    assert "surviving-exceed-born" in {own.code for own in doubts.refusals(evaluation, CAPITAL)}


def life_table_warnings(folder, files):
    evaluation = evaluate(read(folder, files))
    return {notice.code for notice in trial(evaluation, "modern-life-table").warnings(0)}


def test_a_life_table_warns_of_what_it_lacks(tmp_path):
    assert life_table_warnings(tmp_path, {"h2020.csv": CHILDREN}) == {"no-adult-mortality"}
    (tmp_path / "h2020.csv").unlink()
    rows = [[sex, *row] for sex in ("Hombres", "Mujeres") for row in deaths(sex, 2020)]
    files = {
        "p2020.csv": table("POB2020", "Costa"),
        "d2020.csv": [["Sexo", "Edad", "Muertes"], *rows],
    }
    assert "uncorrected-children" in life_table_warnings(tmp_path, files)


def test_the_page_begins_with_the_doubts_and_its_links_lead_somewhere(country):
    html = page.write(country)
    chapters = re.findall(r'<section id="([^"]+)"><h2>', html)
    assert chapters[:3] == ["warnings", "summary", "ages"] and chapters[-1] == "sources"
    anchors = re.findall(r' id="([^"]+)"', html)
    assert len(anchors) == len(set(anchors)) and set(re.findall('href="#(.+?)"', html)) <= set(
        anchors
    )
    assert "C «Madre viva»" in html and html.count("<details") == html.count("</details>")


def test_users_text_stays_text(tmp_path):
    hostile = {"Capital": "<script>{x}</script>", "Costa": "=1+1"}
    rows = [[hostile.get(row[0], row[0]), *row[1:]] for row in columns(table("HIJOS"), *range(5))]
    evaluation = evaluate(read(tmp_path, {"{h}&2020.csv": [["<b>{t}"], *rows]}, ["area", *BY]))
    html = page.write(evaluation)
    assert "&lt;script&gt;{x}" in html and "<script" not in html and "<b>" not in html
    with zipfile.ZipFile(io.BytesIO(workbook.write(evaluation))) as book:
        sheets = b"".join(book.read(name) for name in book.namelist() if "worksheets/s" in name)
    assert b"=1+1" in sheets and b"<f>" not in sheets


def test_the_command_writes_both_files_and_does_not_read_them_back(tmp_path):
    put(tmp_path, {"h2020.csv": CHILDREN, "otro.csv": [["a", "b"], [1, 2]]})
    ran = pandem("evaluate", tmp_path, "--out", tmp_path / "informe.html")
    assert ran.status == 3 and "otro.csv: No se usó" in ran.err and "0.0779" in ran.out
    assert (tmp_path / "informe.html").exists()
    ran = pandem("evaluate", tmp_path, "--out", tmp_path / "informe", "--without", "otro.csv")
    assert ran.status == 0 and "informe" not in ran.err


@pytest.mark.parametrize(
    ("flags", "status", "told"),
    [
        ([], 1, "census_dates"),
        (["--set", "census_dates=2020.5,2010.5"], 2, "anterior"),
        (["--set", "fecha=2020"], 2, "fecha"),
        (["--set", "census_dates=2020.5", "--by", "Comuna"], 1, "Comuna"),
        (["--without", "nada.csv"], 2, "nada.csv"),
    ],
)
def test_the_command_refuses(tmp_path, flags, status, told):
    ran = pandem("evaluate", put(tmp_path, {"h.csv": CHILDREN}), "--out", tmp_path / "x", *flags)
    assert (ran.status, told in ran.err) == (status, True) and not (tmp_path / "x.html").exists()


def test_the_workbook_never_replaces_an_input(tmp_path):
    shutil.copy(COURSE_FOLDER / "HIJOS.CSV", tmp_path / "hijos.xlsx")
    assert pandem("evaluate", tmp_path, "--out", tmp_path / "hijos.html").status == 2


def test_the_screens_ask_for_the_date_and_save_on_the_drive(drive):
    put(drive, {"h.csv": CHILDREN})
    shown = words(play(drive, "58<Enter><Space>1", "30/06/2020<Enter>", "<Enter>"))
    assert "q(5) 0.0779" in shown
    assert {"EVALUA.HTML", "EVALUA.XLSX"} <= {path.name for path in drive.iterdir()}
