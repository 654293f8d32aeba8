"""What must hold for every routine, whatever its figures: alone, or as one area among many."""

import json
import math
import re

import numpy as np
import pytest
from driving import CASE_NAMES, COMPUTABLE, assert_close, changed, outcome_of, words
from hypothesis import given, settings
from hypothesis import strategies as st

from pandem.catalog import BY_ID
from pandem.forms import Choice, Data, Numbers
from pandem.forms.document import from_document
from pandem.report.comparison import compared
from pandem.report.listing import listing_text
from pandem.report.plot import plots_of
from pandem.report.record import record
from pandem.report.steps import Explain

ODD_FIGURES = st.sampled_from([0, math.nan, -1, 0.5, 1, 1e-300, 3, 1e14])


def columns_of(case):
    tables = case["tables"].items()
    form = BY_ID[case["routine"]].load().form
    figures = {(table.key, figure.key) for table in form.tables for figure in table.every_figure}
    return [(name, key) for name, table in tables for key in table if (name, key) in figures]


@pytest.mark.parametrize("name", [name for name in COMPUTABLE if changed(name)["tables"]])
def test_a_batch_equals_its_areas_one_by_one(name):
    case = changed(name)
    routine = BY_ID[case["routine"]].load()
    random = np.random.default_rng(1986)
    areas = [from_document(case, routine.form) for _ in range(4)]
    batch = from_document(case, routine.form)
    batch.areas = (2, 2)
    for table, key in columns_of(case):
        _same, shaken, zeros, negative = cells = [data.tables[table][key] for data in areas]
        shaken *= random.uniform(0.97, 1, len(shaken)) if key != "group" else 1
        zeros[:], negative[1:4] = 0, -1
        batch.tables[table][key] = np.reshape(cells, (2, 2, -1))

    together = routine.run(batch)
    for area, data in zip(np.ndindex(2, 2), areas, strict=True):
        alone = routine.run(data)
        assert_close(record("", together, area), record("", alone))
        if not alone.refused():
            explain = Explain() if area == (0, 1) else None
            assert listing_text(together, area, explain=explain) == listing_text(
                alone, explain=explain
            )
            assert len(plots_of(together, area)) == len(plots_of(alone))
    assert together.refused()[1, 1] and not together.refused()[0, 0]


@st.composite
def odd_cases(draw, routine):
    own = [name for name in CASE_NAMES if name.startswith(f"{routine}/")]
    case = changed(draw(st.sampled_from([name for name in own if name in COMPUTABLE])))
    for _ in range(draw(st.integers(0, 3)) if case["tables"] else 0):
        figure = draw(ODD_FIGURES)
        start, length = draw(st.integers(0, 24)), draw(st.sampled_from([1, 2, 100]))
        for table, key in draw(st.sets(st.sampled_from(columns_of(case)), min_size=1, max_size=3)):
            cells = case["tables"][table][key]
            for row in range(start % len(cells), len(cells))[:length]:
                cells[row] = figure
    if options := BY_ID[routine].load().form.options:
        for option in draw(st.lists(st.sampled_from(options), max_size=2)):
            values = st.sampled_from(list(option.values)) if isinstance(option, Choice) else None
            value = draw(values if values is not None else ODD_FIGURES | st.integers(10, 55))
            listed = isinstance(option, Numbers)
            case.setdefault("options", {})[option.key] = [value, 10] if listed else value
    return case


@pytest.mark.parametrize("routine", BY_ID)
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_odd_data_give_a_refusal_or_a_listing_with_a_note_for_each_dash(routine, data):
    outcome = outcome_of(data.draw(odd_cases(routine)))
    printed = json.loads(json.dumps(record(routine, outcome), allow_nan=False))
    if "error" in printed:
        assert printed["error"]["message"]
        return
    text = listing_text(outcome)
    assert not re.search(r"\b(nan|inf)\b", text)
    if re.search(r"(?m) -(  |$)", text):
        assert "Nota: sin cifra" in words(text)
    assert not re.search(r"\b(nan|inf)\b", listing_text(outcome, explain=Explain()))
    plots_of(outcome)


@pytest.mark.parametrize("routine", BY_ID)
def test_half_typed_data_can_be_checked(routine):
    """A grid checks them before the later questions and grids have been answered."""
    loaded, case = BY_ID[routine].load(), changed(routine)
    assert loaded.check(Data(loaded.form)).data
    for table, key in columns_of(case):
        data = from_document({**case, "options": {}}, loaded.form)
        del data.tables[table][key]
        assert all(str(refusal) for refusal in loaded.run(data).refusals())
    for table in case["tables"]:
        data = from_document(case, loaded.form)
        del data.tables[table]
        assert all(str(refusal) for refusal in loaded.run(data).refusals())


@pytest.mark.parametrize("routine", BY_ID)
def test_any_other_choice_can_be_set_beside_the_example(routine):
    loaded, first = BY_ID[routine].load(), outcome_of(changed(routine))
    choices = [option for option in loaded.form.options if isinstance(option, Choice)]
    for option in choices:
        value = next(value for value in reversed(option.values) if value != first.data[option])
        other = loaded.run(first.data.with_option(option, value))
        if not other.refused():
            assert "B:" in "\n".join(line.text for line in compared(first, other))
