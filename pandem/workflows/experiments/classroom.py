"""A folder of data for each student, and the teacher's key."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pandem.drive.storing import Stored, store
from pandem.forms import Finding, note
from pandem.language import Label, Progress, Text, _, no_progress, plain
from pandem.report import Block, Column, Heading, Remark, Results, Section, formats
from pandem.report.run import Run
from pandem.workflows.experiments.classmates import classmate
from pandem.workflows.experiments.estimated_facts import without_the_truth
from pandem.workflows.experiments.files import Written, store_files
from pandem.workflows.experiments.methods import main_trials, rows_of
from pandem.workflows.experiments.one_country import HOW_TO_READ, estimate_columns, estimate_record
from pandem.workflows.experiments.setup import SETTINGS, STUDENTS, Setup, described, value_of
from pandem.workflows.experiments.tables import (
    READING,
    Record,
    by_subject,
    for_programs,
    left_out,
    legend,
)
from pandem.workflows.laboratory import MEASURES

# By their keys in JSON: the measure, the sex, and the head.
_TRUTHS: dict[str, tuple[str, str, Label]] = {
    "true_total_fertility": ("total_fertility", "female", _("FEC.\nTOTAL")),
    "true_birth_rate": ("birth_rate", "both", _("NATA-\nLIDAD")),
    "true_q5": ("q5", "both", "q(5)"),
    "true_e0": ("e0", "both", "e(0)"),
    "true_e25_female": ("e25", "female", _("e(25)\nMUJERES")),
    "true_e25_male": ("e25", "male", _("e(25)\nHOMBRES")),
    "true_death_completeness": ("death_completeness", "both", _("COBERTURA\nDEFUNC.")),
}
_NO_TRUTH = _(
    "Las carpetas no traen la verdad, salvo el modelo de Coale y Demeny y la edad a la que "
    "empiezan las uniones. Los niveles y las edades medias que piden algunos métodos se "
    "estimaron con los datos de cada estudiante, y esta clave sale de esos mismos archivos."
)


class _Student(NamedTuple):
    record: Record
    sheet: Sequence[Block]
    estimates: Sequence[Record]
    written: Written


class Class(NamedTuple):
    """`key` is the stored listing, which has every student's estimates whatever `run` has."""

    run: Run
    key: Stored
    folders: Sequence[Written]

    def said(self, place: object = None) -> list[Text]:
        first, last = (own.folder.name for own in (self.folders[0], self.folders[-1]))
        message = _(
            "Las carpetas {first} a {last} están en {place}. La clave está en {key}: no la reparta."
        )
        place = place or plain(self.key.path.parent)
        if first == last:
            message = _(
                "La carpeta {first} está en {place}. La clave está en {key}: no la reparta."
            )
        said = [message.fill(first=first, last=last, place=place, key=self.key.path.name)]
        if self.key.kept or any(own.shelf for own in self.folders):
            said.append(_("Lo que había quedó en las carpetas «anteriores»."))
        if any(own.stale for own in self.folders):
            said.append(_("Las carpetas tienen además archivos de una clase anterior."))
        return said


def whole_class(
    setup: Setup, size: int, drive: Path, name: str, progress: Progress = no_progress
) -> Class:
    setup.experiment()  # refuses impossible settings before anything is written
    students = []
    for number in range(1, size + 1):
        progress(_("Preparando los países"), (number - 1) / size)
        students.append(_student(classmate(setup, number), number, drive, name))
    run, whole = (
        setup.run(_key(setup, students, sheets), counts={STUDENTS: size}, seeded=True)
        for sheets in (setup.detail, True)
    )
    key = store(drive, name, ["TXT"], formats.write("text", [whole], formats.Style()))
    return Class(run, key, [student.written for student in students])


def _student(setup: Setup, number: int, drive: Path, name: str) -> _Student:
    """Keeps figures only, since a population's history is large."""
    experiment, folder = without_the_truth(setup.experiment()), f"{name}{number:02}"
    place = _("Laboratorio, país {n}", n=number)
    trials = experiment.trials(setup.only, prefix=name, place=place)
    written = store_files(drive / folder, name, trials)
    trials = trials if setup.detail else main_trials(trials)
    rows, date = list(rows_of(trials)), experiment.truth.census_date
    truths = {
        key: float(np.asarray(MEASURES[measure].true(experiment.world, date, sex)))
        for key, (measure, sex, _head) in _TRUTHS.items()
    }
    values = {own.key: value_of(setup.settings, own) for own in SETTINGS}
    record = {"student": number, "folder": folder, "seed": setup.seed, **truths}
    record |= {key: math.nan if value is None else value for key, value in values.items()}
    sheet = [
        Section(_("ESTUDIANTE {n}, CARPETA {folder}", n=number, folder=folder)),
        *described(setup.settings),
        *(Remark(own.message) for own in left_out(setup, trials) if own.code == "method-refused"),
        *by_subject(rows, estimate_columns),
    ]
    estimates = [{"student": number, **estimate_record(row)} for row in rows]
    return _Student(record | {"command": setup.command()}, sheet, estimates, written)


def _key(setup: Setup, students: Sequence[_Student], sheets: bool) -> Iterator[Block | Finding]:
    subtitle = _("País de partida: {country}", country=setup.country)
    yield Heading(_("LABORATORIO: CLAVE DE LA CLASE"), subtitle)
    yield from [Remark(setup.changes_in_words())] * bool(setup.changes)
    yield Remark(_("Cada país varía en torno a ese, con la semilla {seed}.", seed=setup.seed))
    yield Section(_("LA VERDAD DE CADA PAÍS, EN SU ÚLTIMO CENSO"))
    records = [student.record for student in students]
    columns = [
        Column(None, head, np.array([own[key] for own in records]), MEASURES[measure].decimals)
        for key, (measure, _sex, head) in _TRUTHS.items()
    ]
    yield Results(None, _("CARPETA"), [str(own["folder"]) for own in records], columns)
    if sheets:
        yield from (Section(READING), Remark(HOW_TO_READ), legend(_("valores estimados")))
        yield from (block for student in students for block in student.sheet)
    yield for_programs("students", records)
    yield for_programs("estimates", [own for student in students for own in student.estimates])
    yield note(True, "estimated-facts", _NO_TRUTH)
