"""Small made-up tables, and ways to save and read them."""

import csv
import io
import json
import math
from numbers import Real

import xlsxwriter
from driving import pandem

from pandem.importer.choices import Choices
from pandem.importer.sheet import SheetBuilder
from pandem.report import Outcome
from pandem.workflows.tables import Source, import_tables

AGES = list(range(0, 90, 5))
MEN = [int(41_000 * math.exp(-((age / 45) ** 2))) + 700 - 7 * age for age in AGES]
WOMEN = [int(40_000 * math.exp(-((age / 47) ** 2))) + 311 - 3 * age for age in AGES]
MEN[-1], WOMEN[-1] = 612, 987
GROUPS = [f"{age}-{age + 4}" for age in AGES[:-1]] + ["85+"]
POPULATION = {"age": AGES, "male": MEN, "female": WOMEN}

YEARS = list(range(91))
BOYS = [3000 - 30 * age + 150 * (age % 5 == 0) for age in YEARS]
GIRLS = [2950 - 28 * age + 190 * (age % 10 == 0) for age in YEARS]
SINGLE_YEARS = {"age": YEARS, "male": BOYS, "female": GIRLS}

FERTILITY = {
    "age": [15, 20, 25, 30, 35, 40, 45],
    "women": [3487, 2960, 2253, 1766, 1515, 1198, 1035],
    "children_ever_born": [811, 4121, 6556, 7475, 8636, 7771, 7338],
    "births": [359, 787, 580, 365, 265, 105, 10],
}
REGISTER = {
    "age": [0, 1, *range(5, 90, 5)],
    "population": [8000, 33_000, *MEN[1:]],
    "deaths": [120, 25, 11, 14, 41, 52, 55, 57, 61, 70, 82, 95, 110, 120, 122, 121, 115, 110, 105],
}


def rows_of(columns):
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def cells_of(columns):
    return [["" if cell != cell else cell for cell in row] for row in rows_of(columns)]


def as_files(folder, tables):
    """Rows by table, as the arguments that give them to `pandem run`."""
    first, *others = tables
    named = (f"--table={key}={save(folder, tables[key], f'{key}.csv')}" for key in others)
    if len(tables) == 1:
        return [save(folder, tables[first])]
    return [f"--table={first}={save(folder, tables[first], f'{first}.csv')}", *named]


def grouped(labels=GROUPS, heads=("Edad", "Hombres", "Mujeres"), written=lambda figure: figure):
    body = zip(labels, map(written, MEN), map(written, WOMEN), strict=True)
    return [list(heads), *map(list, body)]


def save(folder, rows, name="tabla.csv", delimiter=",", encoding="utf-8"):
    """Rows, or a text as it stands. A workbook takes rows, or rows by sheet."""
    path = folder / name
    if name.endswith(".xlsx"):
        with xlsxwriter.Workbook(
            path, {"strings_to_formulas": False, "default_date_format": "d-mmm"}
        ) as book:
            for title, own in (rows if isinstance(rows, dict) else {"Hoja1": rows}).items():
                sheet = book.add_worksheet(title)
                for number, row in enumerate(own):
                    sheet.write_row(number, 0, row)
        return path
    if not isinstance(rows, str):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter).writerows(rows)
        rows = text.getvalue()
    path.write_bytes(rows.encode(encoding))
    return path


def run_table(path, *flags, routine="age-sex"):
    return pandem("run", path, "--routine", routine, "--format", "json", *flags)


def records(ran):
    return {record["area"]: record for record in map(json.loads, ran.out.splitlines())}


def figures(record):
    return record["values"], record["tables"]


def codes(record, kind="warnings"):
    return {notice["code"] for notice in record[kind]}


def sheet(rows, name=""):
    builder = SheetBuilder()
    builder.add_rows([[float(c) if isinstance(c, Real) else c for c in row] for row in rows])
    return builder.sheet(name)


def batch_of(form, book, options=None, **choices):
    batch = import_tables(form, Source("libro", book), Choices(**choices), options or {}).batch
    if batch.problems and not batch.by:
        raise batch.problems[0]
    return batch


class Read:
    """One population as it was imported."""

    def __init__(self, batch):
        (group,) = batch.groups
        outcome = Outcome(group.data, list(group.findings))
        self.options = group.data.options
        self.tables = {
            name: {key: values.tolist() for key, values in columns.items()}
            for name, columns in group.data.tables.items()
        }
        self.columns = next(iter(self.tables.values()), None)
        self.warnings = {notice.code: str(notice) for notice in outcome.warnings()}
        self.notes = {notice.code: str(notice) for notice in outcome.notes()}
