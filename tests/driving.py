"""The ways in which the tests use the program."""

import io
import json
import math
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import pytest

from pandem.catalog import BY_ID
from pandem.cli import main
from pandem.forms.document import from_document
from pandem.forms.options import as_stored
from pandem.report.listing import listing_text
from pandem.report.record import record
from pandem.shipped import EXAMPLES
from pandem.tui.program import run_program
from pandem.tui.replay import ScriptedTerminal
from pandem.tui.script import read_script

TESTS = Path(__file__).parent
CASES = TESTS / "cases"
CASE_NAMES = sorted(f"{path.parent.name}/{path.stem}" for path in CASES.glob("*/*.expect"))
SCRIPTS = TESTS / "scripts"
OF_1986 = [entry.id for entry in BY_ID.values() if not entry.added]
ADDED = [entry.id for entry in BY_ID.values() if entry.added]
KEYS = {"age", "duration", "year", "date", "area", "census"}
nan = math.nan


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def pandem(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
    assert "error propio" not in err.getvalue()
    return Ran(status, out.getvalue(), err.getvalue())


def keys(text):
    return [step.press for step in read_script(text) if step.press]


def screens(drive, *steps, classic=False, size=(80, 24)):
    """Every screen of a sitting. A step is some keys, or a function to call at that moment."""

    def presses():
        for step in steps:
            if callable(step):
                step()
            else:
                yield from keys(step) if isinstance(step, str) else [step]

    shown = []
    terminal = ScriptedTerminal(presses(), shown.append, size)
    run_program(terminal, drive and str(drive), classic=classic)
    return shown


def play(drive, *steps, **how):
    """The last screen."""
    return screens(drive, *steps, **how)[-1]


def words(text):
    """Without frames and line breaks, to look for a sentence in."""
    return " ".join(text.replace("║", " ").split())


def script(name):
    return (SCRIPTS / f"{name}.keys").read_text("utf-8")


def until(name, text):
    """A script, up to its first line with that text."""
    return script(name).partition(text)[0]


def case_file(name):
    """`pf-ratio/manual`, or just `pf-ratio` for that one; for a later routine, its example."""
    routine, _, stem = name.partition("/")
    if not stem and BY_ID[routine].added:
        return example_of(routine)
    stem = stem or ("manual-five-year" if routine == "age-sex" else "manual")
    return next(path for path in (CASES / routine).glob(f"{stem}.*") if path.suffix != ".expect")


def example_of(routine):
    return min(EXAMPLES.glob(f"*.{BY_ID[routine].data_extensions[0]}"))


def document(path):
    return tomllib.loads(path.read_text("utf-8"))


COMPUTABLE = [name for name in CASE_NAMES if not document(CASES / f"{name}.expect").get("refused")]


def settings_of(case):
    options = case.get("options", {}).items()
    return [
        f"--set={key}={as_stored(tuple(v) if isinstance(v, list) else v)}" for key, v in options
    ]


def changed(name, changes=None):
    """A case with some changes, each of an option, a column, or a cell by (column, row).

    A column is of the first table, or is `table.column`; `table.` is the whole. None takes it out.
    """
    case = document(case_file(name))
    tables = case.setdefault("tables", {})
    form = BY_ID[case["routine"]].load().form
    for place, value in (changes or {}).items():
        key, row = place if isinstance(place, tuple) else (place, None)
        table, dot, column = key.rpartition(".")
        if dot:
            section, key = (tables.setdefault(table, {}), column) if column else (tables, table)
        elif row is None and any(option.key == key for option in form.options):
            section = case.setdefault("options", {})
        else:
            section = next(iter(tables.values()))
        if row is not None:
            section[key][row] = value
        elif value is None:
            del section[key]
        else:
            section[key] = value
    return case


def outcome_of(case):
    routine = BY_ID[case["routine"]].load()
    return routine.run(from_document(case, routine.form))


def result(name, changes=None):
    case = changed(name, changes)
    return record(case["routine"], outcome_of(case))


def listing(name, changes=None, classic=False):
    return listing_text(outcome_of(changed(name, changes)), classic=classic)


def same(one, other):
    """Equal, counting NaN as equal to itself."""
    first, second = (json.loads(json.dumps(each), parse_constant=str) for each in (one, other))
    return first == second


def assert_close(one, other):
    if isinstance(one, dict):
        assert one.keys() == other.keys()
        for key in one:
            assert_close(one[key], other[key])
    elif isinstance(one, list | tuple):
        for pair in zip(one, other, strict=True):
            assert_close(*pair)
    else:
        assert one == (
            pytest.approx(other, rel=1e-9, abs=1e-12) if isinstance(other, float) else other
        )
