"""Long files are read and written by quicker ways, which must change nothing."""

import json
import tomllib

import pytest
from driving import example_of, pandem, result, same

from pandem.drive import data_files
from pandem.language import Problem
from pandem.report import as_csv, as_json, outcome
from pandem.system import writing

ROUTINE = "projection-cohort-ratios"
NUMBERS, NAMES = ", ".join(["1", "-2.5", "nan", "1e-3"] * 400), ", ".join(['"Río, ]"'] * 600)


@pytest.fixture
def in_small_pieces(monkeypatch):
    def begin():
        for module in as_csv, as_json, outcome:
            monkeypatch.setattr(module, "ROWS_AT_A_TIME", 50)
        monkeypatch.setattr(writing, "_MOST_HELD", 1000)

    return begin


@pytest.mark.parametrize(
    "flags", [["--format", "json", "--explain"], ["--format", "csv"], ["--csv", "es"]]
)
def test_pieces_give_the_same_bytes(tmp_path, in_small_pieces, flags):
    def written():
        pandem("run", example_of(ROUTINE), *flags, "--out", tmp_path / "out")
        return (tmp_path / "out").read_bytes(), pandem("run", example_of(ROUTINE), *flags).out

    whole = written()
    in_small_pieces()
    assert written() == whole


def test_whole_numbers_in_a_long_column_are_written_as_such():
    population = result(ROUTINE)["tables"]["population"]
    assert (
        json.dumps([population[key][0] for key in ("area", "year", "age")])
        == '["Capital", 2020, 0]'
    )


def test_a_write_that_fails_half_way_leaves_the_old_file(tmp_path):
    def pieces():
        yield "new"
        raise OSError

    (path := tmp_path / "out").write_text("old")
    with pytest.raises(OSError):
        writing.write_atomically(path, pieces())
    assert [(own.name, own.read_text()) for own in tmp_path.iterdir()] == [("out", "old")]


@pytest.mark.parametrize(
    "body",
    [
        f"[tables.t]\na = [{NUMBERS}]\nb = [{NAMES}]\nc = 'x'",
        f'[tables.t]\na = [{NUMBERS}, +1, ]\nb = [{NAMES}, 3, "x"]',
        f"[options]\na = [{NUMBERS}]",
        f'title = """\na = [{NUMBERS}]\n"""',
        f"tables = 3\na = [{NUMBERS}]",
        f"[tables.t]\na = [{NUMBERS}]\na = [{NUMBERS}]",
        f"[tables.t]\na = [{NUMBERS}, 01]",
        f'[tables.t]\nb = [{NAMES}, null, "x"]',
    ],
    ids=range(8),
)
def test_long_columns_are_read_as_toml_reads_them(tmp_path, body):
    text = f'format = 1\nroutine = "x"\n{body}\n'
    (path := tmp_path / "long").write_text(text, "utf-8")
    try:
        expected = tomllib.loads(text)
    except ValueError:
        with pytest.raises(Problem, match="línea"):
            data_files.read_document(path)
    else:
        assert same(data_files.read_document(path), expected)
