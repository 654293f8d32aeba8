import doctest
import json
import pickle
from importlib.resources import files

import numpy as np
import pytest
from driving import COMPUTABLE, TESTS, case_file, result, same
from tables import FERTILITY, GROUPS, MEN, grouped, save

import pandem


def test_the_examples_in_the_docs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = TESTS.parent / "docs" / "python.md"
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 15) == (0, True)
    assert {path.name for path in tmp_path.iterdir()} == {
        "CENSO.FAD",
        "fecundidad.xlsx",
        "resumen.csv",
    }


@pytest.mark.parametrize("name", COMPUTABLE)
def test_load_run_and_save(tmp_path, name):
    data, expected = pandem.load(case_file(name)), result(name)
    ours = data.run()
    assert (ours.values, ours.tables) == (expected["values"], expected["tables"])
    assert [vars(warning) for warning in ours.warnings] == expected["warnings"]
    data.save(tmp_path / "copy.toml")
    assert same(vars(pandem.load(tmp_path / "copy.toml")), vars(data))


def test_a_dataframe_in_and_out():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(FERTILITY).astype({"births": "Int64", "women": "float32"})
    expected = pandem.run("pf-ratio", FERTILITY)
    assert pandem.run("pf-ratio", frame.iloc[::-1]).values == expected.values
    assert pandem.Dataset("pf-ratio", {"fertility": frame}).run().values == expected.values
    assert pandas.DataFrame(expected.tables["estimates"]).shape == (7, 8)
    frame.loc[2, "births"] = pandas.NA
    with pytest.raises(pandem.DataError, match="25-29: Falta la cifra"):
        pandem.run("pf-ratio", frame)


def test_arrays_and_numpys_own_numbers():
    arrays = {key: np.array(column, np.int32) for key, column in FERTILITY.items()}
    ours = pandem.run("pf-ratio", arrays, {"population": np.int64(80_000), "factor": np.str_("p2")})
    assert ours.options == {"births_source": "census", "factor": "p2", "population": 80_000}
    assert (
        pandem.Dataset("pf-ratio", {"fertility": arrays}).run(population=80_000, factor="p2").values
        == ours.values
    )


def test_results_show_as_tables_and_names_stay_text(tmp_path):
    table = {"area": ["<i>"] * 18 + ["B"] * 18, "edad": GROUPS * 2, "hombres": MEN * 2}
    areas = pandem.run_areas("age-sex", table, by="area")
    for shown in areas._repr_html_(), areas["<i>"]._repr_html_():
        assert "<table>" in shown and "&lt;i&gt;" in shown and "<i>" not in shown
    assert "Área: B" in repr(areas["B"]) and "Área: <i>" not in repr(areas["B"])
    for extension in "json", "xlsx", "csv":
        areas["B"].save(tmp_path / f"b.{extension}")
    assert json.loads((tmp_path / "b.json").read_text())["area"] == "B"
    assert "<i>" not in (tmp_path / "b.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda: pandem.run("pf", FERTILITY), "unknown-routine"),
        (lambda: pandem.run("pf-ratio", FERTILITY, {"factr": "p2"}), "unknown-key"),
        (lambda: pandem.run("pf-ratio", FERTILITY, {"factor": 7}), "unknown-value"),
        (lambda: pandem.run("pf-ratio", {**FERTILITY, "women": [1]}), "column-length"),
        (lambda: pandem.run("pf-ratio", {}), "no-ages"),
        (lambda: pandem.run("pf-ratio", "no-such.csv"), "file-error"),
        (lambda: pandem.load("no-such.FAD"), "file-error"),
        (lambda: pandem.Dataset("pf-ratio", {}).run(), "missing-table"),
    ],
)
def test_errors(call, code):
    with pytest.raises(pandem.DataError) as raised:
        call()
    assert pickle.loads(pickle.dumps(raised.value)).reason.code == code


def test_a_misspelt_argument():
    with pytest.raises(TypeError, match="factor"):
        pandem.run("pf-ratio", FERTILITY, factor="p2")


def test_read_warns_and_a_result_never_replaces_data(tmp_path):
    with pytest.warns(UserWarning, match="prorate=True"):
        data = pandem.read("age-sex", save(tmp_path, [*grouped(), ["Ignorado", 5, 5]]))
    data.save(tmp_path / "A.AND")
    with pytest.raises(pandem.DataError, match="no se reemplaza"):
        data.run().save(tmp_path / "A.AND")


def test_it_is_marked_as_typed():
    assert (files("pandem") / "py.typed").is_file()
