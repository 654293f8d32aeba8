"""Every routine's steps add up and give the listing's figures, and its charts can be drawn."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest
from driving import COMPUTABLE, changed, outcome_of

from pandem.report import Results
from pandem.report.chart_svg import svg_of
from pandem.report.chart_text import text_of
from pandem.report.plot import plots_of
from pandem.report.record import record
from pandem.report.steps import TERM, Explanation

FUNCTIONS = {"exp": math.exp, "ln": math.log, "abs": abs, "sqrt": math.sqrt, "max": max, "min": min}
FUNCTIONS["tanh"] = math.tanh
NOT_COMPUTED = {"age", "n", "x", "digit", "family", "off_scale", "duration", "year", "to_age"}
NOT_COMPUTED.add("parent")


def explained_table(listing, explanation):
    """The first that has the rows of the steps. There is none if they are part of a long one."""
    tables = [item for item in listing.items if isinstance(item, Results) and item.key]
    if any("." in (step.key or "") for step in explanation.steps):
        return None
    return next(table for table in tables if len(table.labels) == len(explanation.rows))


def assert_in_long_tables(listing, explanation):
    """Such a step's key is `table.column`, and its figures are among that column's."""
    tables = record("", listing)["tables"]
    for row in range(len(explanation.rows)):
        for step in explanation.steps_in(row):
            if step.key and math.isfinite(figure := explanation.figure(step, step.result, row)):
                table, column = step.key.split(".")
                assert np.isclose(np.array(tables[table][column], float), figure, 1e-9, 0).any()


def evaluated(explanation, step, row):
    terms = {name: explanation.figure(step, term, row) for name, term in step.terms.items()}
    if not all(map(math.isfinite, terms.values())):
        return math.nan
    return eval(
        TERM.sub(lambda name: f"({terms[name[1]]!r})", step.formula).replace("^", "**"), FUNCTIONS
    )


@pytest.mark.parametrize("name", COMPUTABLE)
def test_each_formula_with_its_figures_gives_its_result(name):
    for listing in outcome_of(changed(name)).listings():
        explanation = Explanation.of(listing)
        for row in range(len(explanation.rows)):
            assert list(explanation.worked(row))
            for step in explanation.steps_in(row):
                assert set(TERM.findall(step.formula)) == set(step.terms), step.symbol
                if math.isfinite(result := explanation.figure(step, step.result, row)):
                    assert evaluated(explanation, step, row) == pytest.approx(result, rel=1e-7), (
                        step.symbol,
                        row,
                    )


@pytest.mark.parametrize("name", COMPUTABLE)
def test_the_steps_results_are_the_listings(name):
    for listing in outcome_of(changed(name)).listings():
        explanation = Explanation.of(listing)
        values = {value.key: value.value for value in listing.values() if value.key}
        if (table := explained_table(listing, explanation)) is None:
            assert_in_long_tables(listing, explanation)
            continue
        columns = {column.key: column.values for column in table.columns if column.key}
        for row in range(len(explanation.rows)):
            for step in explanation.steps_in(row):
                if step.key in (values if step.once else columns):
                    listed = (
                        values[step.key]
                        if step.once
                        else listing.cells(columns[step.key], len(table.labels), ())[row]
                    )
                    assert explanation.figure(step, step.result, row) == pytest.approx(
                        float(listed), nan_ok=True
                    )


@pytest.mark.parametrize("routine", sorted({name.split("/")[0] for name in COMPUTABLE}))
def test_every_computed_column_has_a_step(routine):
    listing = outcome_of(changed(routine)).listings()[0]
    if (table := explained_table(listing, Explanation.of(listing))) is None:
        assert any(
            str(step.key).startswith("population.") for step in Explanation.of(listing).steps
        )
        return
    inputs = {key for columns in listing.data.tables.values() for key in columns}
    computed = {column.key for column in table.columns if column.key} - NOT_COMPUTED - inputs
    assert computed - {"both"} <= {step.key for step in Explanation.of(listing).steps}


@pytest.mark.parametrize("name", COMPUTABLE)
def test_each_chart_fits_a_screen_and_is_a_well_formed_picture(name):
    plots = plots_of(outcome_of(changed(name)))
    assert plots
    for plot in plots:
        lines = text_of(plot, 77, 20)
        assert (
            len(lines) <= 20 and max(sum(len(text) for _role, text in line) for line in lines) <= 77
        )
        assert ElementTree.fromstring(svg_of(plot)).tag.endswith("svg")
        assert "nan" not in svg_of(plot).replace("dominant", "")
