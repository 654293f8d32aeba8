"""What must hold for every routine, whatever its figures: alone, or as one area among many."""

import json
import math

import numpy as np
import pytest
from driving import CASE_NAMES, assert_close, changed, outcome_of, words
from hypothesis import given
from hypothesis import strategies as st

from pandem.catalog import BY_ID
from pandem.forms import Choice, Data
from pandem.forms.document import from_document
from pandem.report.listing import listing_text
from pandem.report.record import record

ROUTINES = sorted({name.split("/")[0] for name in CASE_NAMES})
ODD_FIGURES = st.sampled_from([0, math.nan, -1, 0.5, 1, 1e-300, 3, 1e14])


@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_batch_equals_its_areas_one_by_one(name):
    case = changed(name)
    routine = BY_ID[case["routine"]].load()
    (table,) = case["tables"]
    random = np.random.default_rng(1986)
    areas = [from_document(case, routine.form) for _ in range(6)]
    columns = [key for key in case["tables"][table] if key != "age"]
    for data in areas[1:]:
        for key in columns:
            data.tables[table][key] *= random.uniform(0.93, 1, len(data.tables[table][key]))
    for key in columns:
        areas[2].tables[table][key][:] = 0
        areas[4].tables[table][key][2:4] = -1

    batch = Data(routine.form, areas=(2, 3))
    batch.title, batch.options = areas[0].title, areas[0].options
    batch.tables[table] = {"age": areas[0].tables[table]["age"]} | {
        key: np.reshape([data.tables[table][key] for data in areas], (2, 3, -1)) for key in columns
    }
    together = routine.run(batch)
    for area, data in zip(np.ndindex(2, 3), areas, strict=True):
        alone = routine.run(data)
        assert_close(record("", together, area), record("", alone))
        if not alone.refused():
            assert listing_text(together, area) == listing_text(alone)
    assert together.refused()[1, 1]


@st.composite
def odd_cases(draw, routine):
    case = changed(draw(st.sampled_from([name for name in CASE_NAMES if name.startswith(routine)])))
    (table,) = case["tables"].values()
    columns = [key for key in table if key != "age"]
    for _ in range(draw(st.integers(0, 3))):
        figure = draw(ODD_FIGURES)
        start = draw(st.integers(0, len(table["age"]) - 1))
        rows = range(start, len(table["age"]))[: draw(st.sampled_from([1, 2, 100]))]
        for key in draw(st.sets(st.sampled_from(columns), min_size=1)):
            for row in rows:
                table[key][row] = figure
    if options := BY_ID[routine].load().form.options:
        for option in draw(st.lists(st.sampled_from(options), max_size=2)):
            values = st.sampled_from(list(option.values)) if isinstance(option, Choice) else None
            value = draw(values if values is not None else ODD_FIGURES | st.integers(10, 55))
            case.setdefault("options", {})[option.key] = (
                [value, 10] if option.key == "fit_ages" else value
            )
    return case


@pytest.mark.parametrize("routine", ROUTINES)
@given(data=st.data())
def test_odd_data_give_a_refusal_or_a_listing_with_a_note_for_each_dash(routine, data):
    outcome = outcome_of(data.draw(odd_cases(routine)))
    printed = json.loads(json.dumps(record(routine, outcome), allow_nan=False))
    if "error" in printed:
        assert printed["error"]["message"]
        return
    text = listing_text(outcome)
    assert not {"nan", "inf", "-inf"} & set(text.split())
    figures = [line for line in text.splitlines() if not line.startswith("Factor de")]
    if any("-" in line.split() for line in figures):
        assert "Nota: sin cifra" in words(text)
