"""`pandem lab` and the laboratory's screens. test_accuracy.py judges the methods themselves."""

import shlex

import numpy as np
import pytest
from driving import document, pandem, screens, words

from pandem import help
from pandem.language import LANGUAGES, current_language, use_language
from pandem.report.plot import plots_of
from pandem.workflows import experiments
from pandem.workflows.experiments import ROUTINES, Setup, chance
from pandem.workflows.experiments.classmates import classmate
from pandem.workflows.experiments.methods import NAME_WIDTH, short_name
from pandem.workflows.experiments.setup import SETTINGS
from pandem.workflows.laboratory import FORM, refusals, settings_of
from pandem.workflows.recipes import Prepared

TWO = "--routine pf-ratio --routine child-mortality"
SMALL = "--set size=5000"


@pytest.fixture
def lab(tmp_path):
    return lambda line: pandem("lab", "--drive", tmp_path, *shlex.split(line))


def rows(result, table="estimates"):
    columns = result["tables"][table]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def main_rows(result, table="estimates"):
    own = (row for row in rows(result, table) if row["main"] and "/" not in row["estimate"])
    return {row["routine"]: row for row in own}


def command_of(result):
    (message,) = (note["message"] for note in result["notes"] if note["code"] == "command")
    return message.partition("pandem lab ")[2]


def test_a_stable_population_gives_a_file_and_a_row_for_each_routine(lab, tmp_path):
    ran = lab("--set total_fertility=6 --set level=13 --set family=west --name pais --format json")
    main = main_rows(ran.json)
    assert ran.status == 0 and "seed" not in ran.json["options"]
    assert set(main) == {entry.id for entry in ROUTINES} - {"el-badry"}
    assert {row["file"] for row in rows(ran.json)} == {path.name for path in tmp_path.iterdir()}
    row = main["pf-ratio"]
    stored = pandem("run", tmp_path / row["file"], "--format", "json").json
    assert row["file"] == "PAIS.FAD" and row["truth"] == pytest.approx(6)
    assert row["error"] == pytest.approx(100 * (row["value"] / 6 - 1))
    assert 5 * sum(stored["tables"]["estimates"]["adjusted_rate"]) == pytest.approx(row["value"])
    points = [p for p in rows(ran.json, "points") if p["method"] == "child-mortality"]
    usual = [p["value"] for p in points if p["usual"] and p["estimate"] == "q5"]
    assert len(usual) == 3 and main["child-mortality"]["value"] == pytest.approx(np.mean(usual))


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_name_fits_its_column_and_every_setting_is_explained(language):
    before = current_language()
    use_language(language)
    try:
        names = [short_name(Prepared("", "both", e, "", "", None, ())) for e in ROUTINES]
        page = help.page(help.LABORATORY)
    finally:
        use_language(before)
    assert len(set(names)) == len(names) and max(map(len, names)) < NAME_WIDTH
    options = [*FORM.options, experiments.SEED, experiments.DRAWS, experiments.STUDENTS]
    assert [own.key for own in options if not page.entry(own.key)] == []


def test_the_listing_marks_warnings_and_fits_the_screen(lab):
    out = lab(f"{TWO} --set fertility_decline=1 --detail").out
    by_keys = {line[:2]: line for line in out.splitlines()}
    assert by_keys["21"].endswith("sí") and not by_keys["23"].endswith("sí")
    assert "Aviso: " in out and "  + 25-29" in out and "· verdad" in out
    assert max(map(len, out.splitlines())) <= 77


def test_the_line_of_a_chart_is_the_truth():
    setup = Setup(settings_of({"fertility_decline": 1}), 0, ["pf-ratio"])
    experiment = setup.experiment()
    run = experiments.one_country(setup, experiment, experiment.trials(setup.only))
    ((truth, estimates),) = (plot.points for plot in plots_of(run.outcomes[0]))
    assert [point.y for point in truth[:-1]] == pytest.approx(np.arange(7, 6.05, -0.1))
    assert [point.x for point in estimates] == [1980]


@pytest.mark.parametrize("extension", ["html", "csv", "xlsx"])
def test_the_other_formats(lab, tmp_path, extension):
    out = tmp_path / f"out.{extension}"
    assert lab(f"{TWO} --no-files --out {out.as_posix()}").status == 0
    mark = {"html": b"<svg", "csv": b"table,points", "xlsx": b"xl/charts/chart2.xml"}[extension]
    assert list(tmp_path.iterdir()) == [out] and mark in out.read_bytes()


def test_replaced_files_share_one_folder_and_those_left_over_are_named(lab, tmp_path):
    lab(f"{TWO} --routine first-births")
    first = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    ran = lab(f"{TWO} --set reference_period=9 --set dead_children_omitted=5")
    (shelf,) = (path for path in (tmp_path / "anteriores").iterdir() if path.is_dir())
    assert first.pop("LAB.FBD") and "LAB.FBD" in ran.err and shelf.name in ran.err
    assert {path.name: path.read_bytes() for path in shelf.iterdir()} == first


@pytest.mark.parametrize(
    ("line", "status", "named"),
    [
        ("--set level=30", 1, "--set level: Debe estar entre 1 y 24"),
        ("--set level=5 --set level_gain=4", 1, "--set level_gain: Hace 30 años"),
        ("--vary adoption=101", 1, "--vary adoption"),
        ("--vary levl=3", 2, "--vary levl"),
        ("--vary level=13", 2, "no cambia nada"),
        ("--set country=peru", 2, "latin-america-1970"),
        ("--name DEMASIA", 2, "hasta 6"),
        ("--name nu", 2, "NUL"),
        ("--seed -1", 2, "--seed"),
        ("--draws 10", 2, "size"),
        (f"{SMALL} --draws 20001", 2, "--draws"),
        ("--students 0", 2, "--students"),
        ("--students 2 --vary level=3", 2, "no van juntos"),
        ("--routine sprague", 2, "pf-ratio"),
    ],
)
def test_what_is_impossible_is_refused_by_name_and_writes_nothing(
    lab, tmp_path, line, status, named
):
    ran = lab(line)
    assert (ran.status, ran.out, list(tmp_path.iterdir())) == (status, "", [])
    assert named in ran.err


def test_a_seed_is_picked_and_said_and_the_output_has_the_command_that_repeats_it(lab):
    rest = f"{TWO} --no-files --format json"
    first = lab(f"{SMALL} --set adoption=12,5 {rest}")
    seed = first.json["options"]["seed"]
    assert f"--seed {seed}" in first.err
    assert lab(f"{command_of(first.json)} {rest}").json == first.json
    assert lab(f"{SMALL} --seed {seed + 1} {rest}").json["tables"] != first.json["tables"]


def test_only_the_methods_that_use_what_changed_move(lab, tmp_path):
    result = lab(f"{TWO} --vary dead_children_omitted=20 --format json").json
    children = main_rows(result)["child-mortality"]
    assert children["moves"] and -20 < children["change"] < -10
    assert children["change"] == pytest.approx(children["error_after"] - children["error_before"])
    assert rows(result, "changes") == [
        {"key": "dead_children_omitted", "before": "0", "after": "20"}
    ]
    # Chance changes with the counts, and is not taken for the method's answer to the change.
    drawn = lab(f"{TWO} {SMALL} --seed 1 --vary age_overstatement=50 --format json").json
    assert [own["code"] for own in drawn["warnings"]] == ["chance-in-change"]
    assert not any(row["moves"] for row in main_rows(drawn).values())
    assert list(tmp_path.iterdir()) == []


def test_a_change_of_date_or_of_censuses_is_drawn_and_told(lab):
    ran = lab("--routine pf-ratio --routine pf-intersurvey --vary year=2000 --vary censuses=1")
    (lost,) = (line.split() for line in ran.out.splitlines() if line.startswith("321"))
    assert lost[-3:] == ["-", "-", "sí"] and "verdad después" in ran.out


def test_draws_in_batches_measure_the_chance_of_a_count(lab, monkeypatch):
    monkeypatch.setattr(chance, "AT_A_TIME", 80)
    result = lab(f"{TWO} {SMALL} --seed 1 --draws 200 --format json").json
    (births,) = (r for r in rows(result, "draws") if r["estimate"] == "total_fertility/reported")
    # About 210 births a year, each a matter of chance.
    assert births["sd"] == pytest.approx(6 / np.sqrt(210), rel=0.25)
    assert births["mean"] == pytest.approx(births["no_chance"], abs=0.1)
    assert births["low"] < births["truth"] < births["high"] and births["missing"] == 0
    assert result["warnings"] == []


def test_draws_without_a_figure_are_counted_and_warned_of(lab):
    result = lab("--routine life-table --set size=500 --seed 1 --draws 40 --format json").json
    row = main_rows(result, "draws")["life-table"]
    assert 10 < row["refused"] <= row["missing"]
    assert [own["code"] for own in result["warnings"]] == ["few-draws", "many-missing"]


@pytest.mark.parametrize(
    "chosen",
    [{"country": "latin-america-today"}, {"level": 24, "level_gain": 4, "trend_years": 57}],
)
def test_classmates_differ_and_are_possible(chosen):
    setup = Setup(settings_of(chosen), 7)
    countries = [classmate(setup, n).settings for n in range(1, 31)]
    assert len({tuple(own[option] for option in SETTINGS) for own in countries}) == 30
    assert not any(map(refusals, countries))
    assert {own.options["dead_children_omitted"] for own in countries} == {0}


def test_a_class_has_folders_without_the_truth_and_a_key(lab, tmp_path):
    only = "--routine child-mortality --routine reverse-survival"
    result = lab(f"--students 2 --seed 5 --set dead_children_omitted=20 {only} --format json").json
    assert sorted(path.name for path in tmp_path.iterdir()) == ["LAB.TXT", "LAB01", "LAB02"]
    first, second = rows(result, "students")
    assert first["true_q5"] != second["true_q5"]
    key = (tmp_path / "LAB.TXT").read_text("utf-8")
    assert f"{second['true_q5']:.4f}" in key and "ESTUDIANTE 2" in key
    given = document(tmp_path / "LAB02" / "LAB.RVD")
    # The level is what the student's own faulty data say, not the true one.
    assert given["options"]["level"] > second["level"] + 0.3
    assert "verdader" not in str(given["title"])
    again = lab(f"{second['command'].partition('lab ')[2]} {only} --no-files --format json").json
    (in_key,) = (r for r in rows(result) if (r["student"], r["estimate"]) == (2, "q5"))
    assert main_rows(again)["child-mortality"]["value"] == in_key["value"]


def test_on_screen_a_setting_is_explained_refused_and_changed(tmp_path):
    shown = screens(
        tmp_path,
        "7614baja<F1><Space><Enter>2<Enter>",  # 12 children per woman, thirty years ago
        "<Home>meses<Enter>9<Enter><Esc>",
        "3P/F<Enter><F3><Space><F5>2<Enter>",
    )
    said = words(" ".join(shown))
    assert "Baja de la fecundidad Cuántos hijos por mujer" in said and "No se cambió" in said
    assert "Cambios. Meses que cubre el «último año»: 9." in said
    assert "sin corregir 1980.0 4.50 6.00 -25.0" in said and "· verdad" in said
    assert "reference_period=9" in (tmp_path / "LABORAT.HTML").read_text("utf-8")


def test_on_screen_draws_and_files(tmp_path):
    only_1986, draws = "7614methods<Enter>2<Esc>", "6<Enter>0<Enter>20<Enter>3<Enter><Space>"
    shown = screens(tmp_path, only_1986, draws, "7pais<Enter>")
    said = words(" ".join(shown))
    assert "Debe estar entre 1 y 20000" in said and "Sorteos: 20, de 20000 habitantes" in said
    assert f"grabados en la unidad B: {len(list(tmp_path.glob('PAIS*')))}." in said
    assert (tmp_path / "PAIS.FAD").exists() and not (tmp_path / "PAIS.HPD").exists()
