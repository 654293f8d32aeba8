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
from pandem.report.listing import listing_text
from pandem.report.record import record
from pandem.tui.program import run_program
from pandem.tui.replay import ScriptedTerminal
from pandem.tui.script import read_script

TESTS = Path(__file__).parent
CASES = TESTS / "cases"
CASE_NAMES = sorted(f"{path.parent.name}/{path.stem}" for path in CASES.glob("*/*.expect"))
SCRIPTS = TESTS / "scripts"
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
    """`pf-ratio/manual`, or just `pf-ratio` for that one."""
    routine, _, stem = name.partition("/")
    stem = stem or ("manual-five-year" if routine == "age-sex" else "manual")
    return next(path for path in (CASES / routine).glob(f"{stem}.*") if path.suffix != ".expect")


def document(path):
    return tomllib.loads(path.read_text("utf-8"))


def changed(name, changes=None):
    """A case with some changes, each of an option, a column, or a cell by (column, row)."""
    case = document(case_file(name))
    (table,) = case["tables"].values()
    form = BY_ID[case["routine"]].load().form
    for key, value in (changes or {}).items():
        is_option = any(option.key == key for option in form.options)
        section = case.setdefault("options", {}) if is_option else table
        if isinstance(key, tuple):
            table[key[0]][key[1]] = value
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
        assert one == (pytest.approx(other, rel=1e-9) if isinstance(other, float) else other)
