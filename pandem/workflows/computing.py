"""A routine over every area of a batch."""

import numpy as np

from pandem.catalog import Entry
from pandem.forms import warn
from pandem.forms.batch import Batch
from pandem.language import _
from pandem.report import Outcome
from pandem.report.run import Run


def compute(entry: Entry, source: str, batch: Batch) -> Run:
    """One call for each group of areas, which is one in all when they share ages and options."""
    routine = entry.load()
    outcomes = [
        Outcome(group.data, [*group.findings, *routine.run(group.data).items])
        for group in batch.groups
    ]
    run = Run(entry.id, entry.title, source, batch, outcomes)
    if batch.has_total and not run.refused[-1]:
        _warn_of_refused_areas_in_total(run)
    return run


def _warn_of_refused_areas_in_total(run: Run) -> None:
    """Most are only too small for the method, and belong in the total; but some may be wrong."""
    if refused := int(run.refused.sum()) - len(run.batch.problems):
        message = _("Áreas sin resultado propio cuyas cifras pueden estar en el total: {n}.")
        outcome, index = run.place(len(run) - 1)
        is_total = np.arange(outcome.data.areas[0]) == index[0]
        outcome.items.insert(0, warn(is_total, "total-of-refused", message.fill(n=refused)))
