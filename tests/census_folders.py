"""Folders of an office's tables, cut from those of the course's invented country."""

import csv

from driving import TESTS

from pandem.workflows.evaluation import Files, settings_of
from pandem.workflows.evaluation.inputs import Inputs

COURSE_FOLDER = TESTS.parent / "docs" / "course" / "files" / "CENSO"
BY = ["Provincia"]


def table(name, area=None):
    """Its heads and rows; for one `area`, without the column of areas."""
    lines = (COURSE_FOLDER / f"{name}.CSV").read_text("utf-8-sig").splitlines()[3:]
    heads, *rows = csv.reader(lines, delimiter=";")
    rows = [[int(cell) if cell.isdigit() else cell for cell in row] for row in rows]
    return [heads[1:], *(row[1:] for row in rows if row[0] == area)] if area else [heads, *rows]


def columns(rows, *kept):
    return [[row[n] for n in kept] for row in rows]


def headed(rows, *heads):
    return [list(heads), *rows[1:]]


def deaths(sex, *years, area="Costa"):
    heads, *rows = table("MUERTES", area)
    return [[row[1], *(row[heads.index(str(y))] for y in years)] for row in rows if row[0] == sex]


def put(folder, files):
    for name, rows in files.items():
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    return folder


def read(folder, files=None, by=(), **settings):
    return Files(put(folder, files or {})).read(by, settings_of(settings))


def said(folder, code):
    return [str(each) for each in folder.said if each.code == code]


def topics(folder):
    return {(column.topic, column.sex, column.census) for column in folder.columns}


def inputs_for(folder, needs, of_areas=False):
    inputs = Inputs(folder, of_areas)
    needs(inputs)
    return inputs, inputs.tabulations()
