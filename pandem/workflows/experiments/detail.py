"""Every estimate of a method, point by point, and what its routine said."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from pandem.forms import Notice
from pandem.language import _
from pandem.report import Block, Column, Gap, Remark, Results, Section
from pandem.report.figures import DASH
from pandem.workflows.experiments.methods import Row
from pandem.workflows.experiments.tables import DETAIL, Record, identity, padded
from pandem.workflows.laboratory import Estimate, Trial

_LABEL_WIDTH, _QUOTED = 38, "+"


def in_detail(trials: Sequence[Trial]) -> Iterator[Block]:
    yield Section(DETAIL)
    yield Remark(_("Los puntos con + son los que suelen citarse, y dan el promedio."))
    for trial in trials:
        yield Section(trial.prepared.file_name)
        yield Remark(
            ". ".join(filter(None, [str(trial.prepared.title), trial.prepared.data.title[1]]))
        )
        # Those of one point and the same decimals share a section of the table.
        sections = groupby(
            trial.estimates.values(),
            lambda own: own.measure.decimals if len(own.labels) == 1 else own.key,
        )
        for number, (_kind, estimates) in enumerate(sections):
            yield _section(list(estimates))._replace(continues=number > 0)
        for notice in _notices(trial):
            said = _("Sin resultado. {cause}", cause=notice)
            yield Remark(said if notice.refuses else _("Aviso: {warning}", warning=notice))


def _section(estimates: Sequence[Estimate]) -> Results:
    labels: list[str] = []
    units: list[str] = []
    cells: list[Sequence[float]] = []
    blank: list[bool] = []

    def add(label: str, own: Estimate, point: int) -> None:
        *firsts, last = textwrap.wrap(label, _LABEL_WIDTH)
        labels.extend([*firsts, last])
        blank.extend([*[True] * len(firsts), False])
        units.extend([*[""] * len(firsts), "%" * own.measure.is_relative])
        cells.extend([[np.nan] * 4] * len(firsts))
        cells.append([each[point] for each in (own.dates, own.values, own.truth, own.errors)])

    for own in estimates:
        add(str(own.label), own.summary(), 0)
        for point, label in enumerate(own.labels if len(own.labels) > 1 else ()):
            add(f"  {_QUOTED if own.usual[point] else ' '} {str(label).strip()}", own, point)
    dates, values, truth, errors = np.transpose(cells)
    gaps, decimals = [Gap(blank), Gap(True, mark=DASH)], estimates[0].measure.decimals
    columns = [
        Column(None, _("FECHA"), dates, 1, gaps),
        Column(None, padded(_("ESTIMADO"), 8), values, decimals, gaps),
        Column(None, padded(_("VERDAD"), 6), truth, decimals, gaps),
        Column(None, padded(_("ERROR"), 7), errors, 2, gaps),
        Column(None, " ", units),
    ]
    return Results(None, " " * _LABEL_WIDTH, labels, columns)


def _notices(trial: Trial) -> list[Notice]:
    return trial.outcome.refusals() or trial.outcome.warnings()


def point_records(row: Row) -> Iterator[Record]:
    own, which = row.estimate, identity(row)
    for point, (label, error) in enumerate(zip(own.labels, own.errors.tolist(), strict=True)):
        yield {
            **{key: which[key] for key in ("method", "sex", "estimate", "error_unit")},
            "group": str(label).strip(),
            "usual": float(own.usual[point]),
            "date": float(own.dates[point]),
            "value": float(own.values[point]),
            "truth": float(own.truth[point]),
            "error": error,
        }


def notice_records(trials: Sequence[Trial]) -> Iterator[Record]:
    for trial in trials:
        for notice in _notices(trial):
            yield {
                "method": trial.prepared.method,
                "sex": trial.prepared.sex,
                "kind": "error" if notice.refuses else "warning",
                "code": notice.code,
                "message": str(notice),
            }
