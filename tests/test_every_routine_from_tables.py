"""Every routine reads its data from tables: one population or many, by keys or by labels."""

import csv
import io

import numpy as np
import pytest
from driving import COMPUTABLE, KEYS, assert_close, changed, pandem, play, result, settings_of
from tables import as_files, cells_of, figures, records, save

from pandem.catalog import BY_ID
from pandem.forms import Count
from pandem.language import LANGUAGES, use_language
from pandem.shipped import EXAMPLES

WITH_TABLES = [
    routine
    for routine in BY_ID
    if list(EXAMPLES.glob("*." + BY_ID[routine].data_extensions[0])) and changed(routine)["tables"]
]  # TEMPORARY


def run(folder, case, tables, *flags):
    files = as_files(folder, tables)
    return pandem("run", *files, "--routine", case["routine"], *settings_of(case), *flags)


def scaled(case, factor):
    """Its tables, with each column of figures times what `factor` gives for it."""
    return {
        name: cells_of(
            {
                k: v if k in KEYS else np.multiply(v, factor(name, k)).tolist()
                for k, v in table.items()
            }
        )
        for name, table in case["tables"].items()
    }


def of_its_own(record):
    """Less what is told of a whole file: its decimal mark, and a count that its areas share."""
    notes = [one for one in record["notes"] if one["code"] != "decimal-mark"]
    warnings = [one for one in record["warnings"] if one["code"] != "shared-count"]
    return {**record, "notes": notes, "warnings": warnings}


def stacked(areas):
    first = next(iter(areas.values()))
    return {
        table: [
            ["batch", *rows[0]],
            *([a, *row] for a, own in areas.items() for row in own[table][1:]),
        ]
        for table, rows in first.items()
    }


@pytest.mark.parametrize("name", [name for name in COMPUTABLE if changed(name)["tables"]])
def test_a_worked_case_as_tables(tmp_path, name):
    case = changed(name)
    ran = run(tmp_path, case, scaled(case, lambda table, key: 1), "--format", "json")
    assert ran.status == 0, ran.err
    assert figures(ran.json) == figures(result(name))


@pytest.mark.parametrize("routine", WITH_TABLES)
def test_many_areas_equal_each_one_alone(tmp_path, routine):
    case, random = changed(routine), np.random.default_rng(1986)
    areas = {
        "A": scaled(case, lambda table, key: 1),
        "B": scaled(case, lambda table, key: -1),
        "C": scaled(case, lambda table, key: 1 if key == "group" else random.uniform(0.99, 1)),
    }
    ran = run(tmp_path, case, stacked(areas), "--format", "json", "--by", "batch")
    together = records(ran)
    assert (ran.status, list(together)) == (3, list("ABC"))
    assert "error" in together["B"] and ": B: " in ran.err
    for area in "AC":
        alone = run(tmp_path, case, areas[area], "--format", "json")
        assert_close(of_its_own(together[area]), of_its_own({**alone.json, "area": area}))


@pytest.mark.parametrize("routine", WITH_TABLES)
def test_a_summary_has_headlines_and_flags_a_small_area(tmp_path, routine):
    case = changed("life-table/counts-corrected" if routine == "life-table" else routine)
    counts = {
        (table.key, figure.key)
        for table in BY_ID[routine].load().form.tables
        for figure in table.every_figure
        if isinstance(figure, Count) and figure.key in case["tables"].get(table.key, ())
    }
    largest = max((np.nanmax(case["tables"][table][key]) for table, key in counts), default=1)
    areas = {
        name: scaled(case, lambda *column, size=size: size / largest if column in counts else 1)
        for name, size in [("Ciudad", 2_000_000), ("Aldea", 8)]
    }
    options = case.get("options", {})
    case["options"] = {k: 1e9 if k.startswith("population") else v for k, v in options.items()}
    ran = run(tmp_path, case, stacked(areas), "--format", "csv", "--by", "batch")
    city, village = csv.DictReader(io.StringIO(ran.out))
    assert ["small-area" in row["warnings"] for row in (city, village)] == [False, bool(counts)]
    headlines = list(city.values())[1:-5]
    assert len(headlines) >= 2 and all(np.isfinite(float(figure)) for figure in headlines)


@pytest.mark.parametrize("routine", WITH_TABLES)
def test_tables_with_the_programs_labels_read_in_any_language(routine, tmp_path):
    case, form = changed(routine), BY_ID[routine].load().form
    for labelled_in, read_in in LANGUAGES, LANGUAGES[::-1]:
        use_language(labelled_in)
        tables = scaled(case, lambda table, key: 1)
        for table in form.tables:
            fields = [*table.keys, *filter(None, [table.or_by]), *table.every_figure]
            labels = {field.key: str(field.label) for field in fields}
            for heads in tables.get(table.key, [])[:1]:
                heads[:] = map(labels.get, heads)
        ran = run(tmp_path, case, tables, "--format", "json", "--lang", read_in)
        assert ran.status == 0, ran.err
        assert figures(ran.json) == figures(result(routine))


@pytest.mark.parametrize("routine", WITH_TABLES)
def test_a_workbook_is_imported_from_the_routines_own_menu(drive, tmp_path, monkeypatch, routine):
    monkeypatch.chdir(tmp_path)
    save(tmp_path, scaled(changed(routine), lambda table, key: 1), "libro.xlsx")
    screen = play(drive, BY_ID[routine].keys, "5libro.xlsx<Enter>1A<Enter>")
    assert f"B:A.{BY_ID[routine].data_extensions[0]}" in screen
