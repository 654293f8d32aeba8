"""One country's estimates beside its truth."""

from collections.abc import Iterator, Sequence

from pandem.forms import Finding
from pandem.language import _
from pandem.report import Block, Charts, Column, Remark, Section
from pandem.report.run import Run
from pandem.workflows.experiments.charts import against_the_truth
from pandem.workflows.experiments.detail import in_detail, notice_records, point_records
from pandem.workflows.experiments.methods import Row, rows_of
from pandem.workflows.experiments.setup import Setup
from pandem.workflows.experiments.tables import (
    READING,
    YES,
    Record,
    by_subject,
    error_decimals,
    error_head,
    figures,
    for_programs,
    identity,
    left_out,
    legend,
    one,
)
from pandem.workflows.laboratory import Experiment, Measure, Trial

HOW_TO_READ = _(
    "El error es lo estimado menos la verdad en la fecha de la estimación: en por ciento o, sin "
    "%, en las unidades de la medida. De una serie se da el promedio de los puntos que suelen "
    "citarse. AVISO dice si el listado del método trae alguno."
)


def one_country(setup: Setup, experiment: Experiment, trials: Sequence[Trial]) -> Run:
    return setup.run(_report(setup, experiment, trials))


def _report(
    setup: Setup, experiment: Experiment, trials: Sequence[Trial]
) -> Iterator[Block | Finding]:
    rows = list(rows_of(trials))
    yield from setup.opening(_("LABORATORIO: CADA ESTIMACIÓN JUNTO A LA VERDAD"))
    yield from by_subject(rows, estimate_columns)
    if setup.detail:
        yield from in_detail(trials)
    yield from (Section(READING), Remark(HOW_TO_READ), legend(experiment.known.source))
    yield from setup.closing()
    yield for_programs("estimates", [estimate_record(row) for row in rows])
    yield for_programs("points", [record for row in rows for record in point_records(row)])
    yield for_programs("method_notices", list(notice_records(trials)))
    yield from left_out(setup, trials)
    yield Charts(lambda: against_the_truth(experiment.world, trials, every=setup.detail))


def estimate_columns(rows: Sequence[Row], measure: Measure) -> list[Column]:
    means = [row.estimate.summary() for row in rows]
    return [
        figures(_("FECHA"), (one(own.dates) for own in means), 1),
        figures(_("ESTIMADO"), (one(own.values) for own in means), measure.decimals, 8),
        figures(_("VERDAD"), (one(own.truth) for own in means), measure.decimals),
        figures(
            error_head(measure), (one(own.errors) for own in means), error_decimals(measure), 7
        ),
        Column(None, _("AVISO"), [str(YES) if row.warnings else "" for row in rows]),
    ]


def estimate_record(row: Row) -> Record:
    mean = row.estimate.summary()
    return {
        **identity(row),
        "date": one(mean.dates),
        "value": one(mean.values),
        "truth": one(mean.truth),
        "error": one(mean.errors),
        "warnings": " ".join(row.warnings),
        "facts": " ".join(row.prepared.facts),
        "file": row.prepared.file_name,
    }
