"""Each data file in cases/ against the .expect file beside it.

A figure holds to one unit of its last digit, unless the case gives a tolerance and its reason.
"""

import re
from decimal import Decimal

import pytest
from driving import CASE_NAMES, CASES, case_file, document, pandem

from pandem.catalog import ENTRIES


def assert_agrees(printed, actual, tolerance, where):
    if printed == "null":
        assert actual is None, where
    elif re.fullmatch(r"-?[\d.]+", printed):
        unit = tolerance or 10.0 ** Decimal(printed).as_tuple().exponent
        assert actual == pytest.approx(float(printed), abs=unit * (1 + 1e-9)), where
    elif printed:
        assert actual == printed, where


@pytest.mark.parametrize("name", CASE_NAMES)
def test_case(name):
    expected = document(CASES / f"{name}.expect")
    ran = pandem("run", case_file(name), "--format", "json")
    if expected.get("refused"):
        assert (ran.status, ran.out) == (1, "")
        assert case_file(name).name in ran.err
        return
    assert ran.status == 0
    tolerance = expected.get("tolerance", {})
    for key, printed in expected.get("values", {}).items():
        assert_agrees(printed, ran.json["values"].get(key), tolerance.get(key), key)
    for table, columns in expected.get("tables", {}).items():
        for column, cells in columns.items():
            key = f"{table}.{column}"
            for printed, actual in zip(cells, ran.json["tables"][table][column], strict=True):
                assert_agrees(printed, actual, tolerance.get(key), key)
    if expected.get("warns"):
        assert ran.json["warnings"]
        assert "Aviso" in ran.err


def test_every_routine_has_cases():
    assert {name.split("/")[0] for name in CASE_NAMES} == {entry.id for entry in ENTRIES}
