"""The figures that the manual prints, digit for digit, and the few that we do not match."""

import pytest
from driving import CASES, document, listing, result

from pandem.language import rounded

# By column, the rows whose last digit differs. docs/differences.md gives the reasons.
LAST_DIGIT_DIFFERS = {
    "age-sex/manual-five-year": {},
    "age-sex/manual-single-years": {},
    "age-sex/manual-single-years-men": {},
    "life-table/manual": {"Tx": [3, 8, 15]},
    "pf-ratio/manual": {},
    "first-births/manual": {},
    "child-mortality/manual": {"q1": [2, 3, 4, 5, 6], "q2": [0, 2, 3, 4, 6]},
    "maternal-orphanhood/manual": {"e25": [0]},
    "paternal-orphanhood/manual": {},
    "female-widowhood/manual": {"level": [1, 2, 5], "e25": [6, 7]},
    "male-widowhood/manual": {"level": [5], "e25": [1, 2, 4]},
    "death-distribution/manual": {},
}


def as_printed(number, like):
    return rounded(number, len(like.partition(".")[2]))


@pytest.mark.parametrize("name", LAST_DIGIT_DIFFERS)
def test_printed_digits(name):
    printed, ours = document(CASES / f"{name}.expect"), result(name)
    for key, figure in printed["values"].items():
        if figure != "null":
            assert as_printed(ours["values"][key], figure) == figure

    differing = {}
    in_listing = listing(name, classic=True).split()
    for table, columns in printed["tables"].items():
        for column, figures in columns.items():
            for row, figure in enumerate(figures):
                number = ours["tables"][table][column][row]
                if not figure[-1:].isdigit() or column == "age":
                    continue
                if as_printed(number, figure) != figure:
                    differing.setdefault(column, []).append(row)
                else:
                    assert figure in in_listing
    assert differing == LAST_DIGIT_DIFFERS[name]
