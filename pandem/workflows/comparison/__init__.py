"""The dated estimates of many files, on one time axis."""

from collections.abc import Sequence

from pandem.forms import Data, Form
from pandem.forms.batch import Batch
from pandem.language import _
from pandem.report import Outcome
from pandem.report.run import Run
from pandem.workflows.comparison.listing import report
from pandem.workflows.comparison.series import FAMILY, Compared, gather

FORM = Form([FAMILY], [])
NAME = "compare"

__all__ = ["FAMILY", "FORM", "NAME", "Compared", "compare", "gather"]


def compare(files: Sequence[Compared], family: str) -> Run:
    """`files` are as `gather` gives them for that family."""
    data = Data(FORM)
    data.set(FAMILY, family)
    outcome = Outcome(data, list(report(files)))
    source = ", ".join(file.name for file in files if file.series)
    return Run(NAME, _("Comparación de estimaciones"), source, Batch.of_one(data), [outcome])
