"""The output formats. Each is a module with `write`, imported only when it is used.

One that can be written a part at a time has `pieces` too.
"""

from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from pandem.language import Progress, _, no_progress

if TYPE_CHECKING:
    from pandem.report.run import Run
    from pandem.report.steps import Explain

BY_EXTENSION = {".csv": "csv", ".xlsx": "xlsx", ".html": "html", ".htm": "html", ".json": "json"}


class Style(NamedTuple):
    """Whether to give the summary, each area's own result, or both; and for whom a CSV is.

    A page always has its charts; a text or a workbook, only with `charts`.
    """

    summary: bool = False
    detail: bool = True
    classic: bool = False
    spanish_csv: bool = False
    progress: Progress = no_progress
    explain: "Explain | None" = None
    charts: bool = False

    def areas(self, run: "Run", areas: Sequence[int]) -> Iterator[int]:
        for done, area in enumerate(areas):
            if run.batch.by:
                self.progress(_("Escribiendo las áreas"), done / len(areas))
            yield area


def write(format: str, runs: "Sequence[Run]", style: Style) -> str | bytes:
    content: str | bytes = import_module(f"pandem.report.as_{format}").write(runs, style)
    return content


def pieces(format: str, runs: "Sequence[Run]", style: Style) -> Iterable[str | bytes]:
    """The same, for whoever need not hold it all at once."""
    module = import_module(f"pandem.report.as_{format}")
    return module.pieces(runs, style) if hasattr(module, "pieces") else [module.write(runs, style)]
