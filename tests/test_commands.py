import json
import os
import subprocess
import sys

import pytest
from driving import SCRIPTS, case_file, pandem, result

import pandem as package
from pandem.catalog import ENTRIES

PF, BAD = case_file("pf-ratio"), case_file("pf-ratio/no-women")


def process(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    env = {**os.environ, **environment}
    return subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, env=env)


def test_json_has_the_promised_shape():
    ran = pandem("run", PF, "--format", "json")
    assert (
        " ".join(ran.json) == "routine area values tables warnings notes diagnosis options version"
    )
    assert ran.json["options"] == {"births_source": "census", "factor": "p2-p3"}
    assert (ran.json["routine"], ran.json["area"]) == ("pf-ratio", None)
    assert list(ran.json["warnings"][0]) == ["code", "message", "table", "column", "row"]
    assert ran.json["values"]["birth_rate"] is None
    assert "Las razones P/F suben" in ran.err


def test_some_files_refused_and_the_rest_done(tmp_path):
    ran = pandem("run", BAD, PF, tmp_path / "none", "--format", "json")
    refused, done, unread = map(json.loads, ran.out.splitlines())
    assert ran.status == 3
    assert (refused["error"]["table"], unread["error"]["code"]) == ("fertility", "file-error")
    assert done == result("pf-ratio")
    assert "tables.fertility.women: Mujeres, 30-34" in ran.err
    assert pandem("run", BAD, PF).out == pandem("run", PF).out


@pytest.mark.parametrize(
    ("case", "setting", "changes"),
    [
        ("pf-ratio", "factor=p3", {"factor": "p3"}),
        ("first-births", "last_group=4", {"last_group": 4}),
        ("maternal-orphanhood", "mean_age=27,5", {"mean_age": 27.5}),
        ("maternal-orphanhood", "family=", {"family": None}),
        ("death-distribution", "fit_ages=10,15,20", {"fit_ages": [10, 15, 20]}),
        ("death-distribution", "fit_ages=[10, 15, 20]", {"fit_ages": [10, 15, 20]}),
    ],
)
def test_set_overrides_an_option(case, setting, changes):
    ran = pandem("run", case_file(case), "--set", setting, "--format", "json")
    assert ran.json == result(case, changes) != result(case)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["run"], "falta: ARCHIVO"),
        (["correr"], "no vale"),
        (["run", PF, "--format", "pdf"], "no vale"),
        (["run", PF, "--set", "factor"], "CLAVE=VALOR"),
        (["run", PF, "--set", "factr=p2"], "¿será «factor»?"),
        (["run", PF, "--set", "factor=p7"], "no es uno de sus valores"),
        (["run", PF, "--set", "population=mucha"], "no es un número"),
    ],
)
def test_wrong_usage(arguments, said):
    ran = pandem(*arguments)
    assert (ran.status, ran.out) == (2, "")
    assert said in ran.err


def test_help_is_in_spanish():
    text = pandem("--help").out
    assert text.startswith("uso: pandem")
    assert not {"None", "options:", "show"} & set(text.split())


def test_flags_hold_before_the_command_too():
    assert pandem("--classic", "run", PF) == pandem("run", PF, "--classic") != pandem("run", PF)


def test_out_writes_the_listing_and_never_over_data(examples):
    assert pandem("run", PF, "--out", examples / "x.txt").out == ""
    assert (examples / "x.txt").read_text("utf-8") == pandem("run", PF).out
    before = (examples / "LIMITE.TMD").read_bytes()
    assert pandem("run", PF, "--out", examples / "LIMITE.TMD").status == 2
    assert (examples / "LIMITE.TMD").read_bytes() == before
    ran = pandem("run", PF, "--out", examples / "no" / "x.txt")
    assert ran.status == 1
    assert "No se pudo grabar" in ran.err


def test_list():
    routines = pandem("list", "--format", "json").json
    assert [routine["id"] for routine in routines] == [entry.id for entry in ENTRIES]
    pf = routines[2]
    assert (pf["menu"], pf["extensions"]) == (["2", "1"], {"data": "FAD", "listing": "FAL"})
    assert pf["options"][1]["default"] == "p2-p3"
    assert pf["tables"][0]["columns"] == ["women", "children_ever_born", "births"]
    assert "datos .FAD; listado .FAL" in pandem("list").out
    one = pandem("list", "pf-ratio").out
    assert "datos .FAD; listado .FAL" in one and "age-sex" not in one
    assert pandem("list", "pf").status != 0


def test_a_script_with_an_unknown_key_plays_nothing(drive, tmp_path):
    (tmp_path / "s.keys").write_text("21\n1A<Intro>")
    ran = pandem("replay", tmp_path / "s.keys", "--drive", drive)
    assert (ran.status, ran.out) == (1, "")
    assert "s.keys: Línea 2: «<Intro>» no es una tecla" in ran.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_script_saved_on_windows(drive, tmp_path, encoding):
    text = (SCRIPTS / "pf-ratio.keys").read_text("utf-8").replace("primera", "año <lt>1>")
    (tmp_path / "s.keys").write_text(text, encoding, newline="\r\n")
    assert pandem("replay", tmp_path / "s.keys", "--drive", drive).status == 0
    assert "año <1> linea" in (drive / "PF.FAL").read_text("utf-8")


def test_without_a_terminal_it_says_to_use_run():
    ran = process("-m", "pandem")
    assert ran.returncode == 2
    assert b"pandem run" in ran.stderr


def test_piped_output_is_utf_8_whatever_the_system(drive):
    script = SCRIPTS / "pf-ratio.keys"
    ran = process("-m", "pandem", "replay", script, "--drive", drive, PYTHONIOENCODING="cp1252")
    assert "╔═ PANDEM" in ran.stdout.decode("utf-8")


@pytest.mark.parametrize(
    ("arguments", "spared"),
    [(["run", PF], ["prompt_toolkit"]), (["replay", os.devnull], ["numpy", "rich"])],
)
def test_each_command_imports_only_what_it_needs(arguments, spared):
    ran = process("-X", "importtime", "-m", "pandem", *arguments)
    assert ran.returncode == 0
    imported = {line.split()[-1] for line in ran.stderr.decode().splitlines()}
    assert "argparse" in imported
    assert not imported & set(spared)


def test_a_fault_of_our_own_is_a_message_and_a_log(monkeypatch, home, capsys):
    monkeypatch.setattr("pandem.cli.run.execute", lambda arguments: 1 / 0)
    assert package.cli.main(["run", "x"]) == 1
    assert "Traceback" not in capsys.readouterr().err
    assert "ZeroDivisionError" in next(home.rglob("error.log")).read_text()


def test_the_public_python_names():
    names = "DataError Dataset Message Result Results __version__ load read run run_areas"
    assert package.__all__ == names.split()
    assert all(getattr(package, name) for name in package.__all__)
