"""What a computation gives back."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from pandem.drive.data_files import title_of
from pandem.forms import Notice
from pandem.language import Problem, _, quoted
from pandem.report import formats
from pandem.report.record import area_record, notice_records
from pandem.report.run import Run
from pandem.report.summary import summaries
from pandem.system.os_errors import explained
from pandem.system.writing import write_atomically

File = str | PathLike[str]


@dataclass(frozen=True)
class Message:
    """A warning, note or refusal. `code` is stable and `message` is not; `row` counts from 0."""

    code: str
    message: str
    table: str | None = None
    column: str | None = None
    row: int | None = None


class DataError(ValueError):
    """The data, an option or a file cannot be used. `reason` says where and why."""

    def __init__(self, reason: Message) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return self.reason.message


@contextmanager
def problems_as_errors() -> Iterator[None]:
    try:
        yield
    except Problem as problem:
        raise DataError(
            Message(problem.code, str(problem), problem.table, problem.column)
        ) from None


def messages(notices: list[Notice]) -> list[Message]:
    return [Message(**record) for record in notice_records(notices)]


class Result:
    """One population's result. It prints as its listing, and shows as tables in a notebook."""

    def __init__(self, run: Run, area: int = 0) -> None:
        if run.refused[area]:
            raise DataError(messages(run.refusals(area))[0])
        self._run = run
        self._area = area

    @cached_property
    def _record(self) -> dict[str, Any]:
        return area_record(self._run, self._area)

    @property
    def values(self) -> dict[str, Any]:
        """The single figures by key; None where one cannot be computed."""
        return dict(self._record["values"])

    @property
    def tables(self) -> dict[str, dict[str, list[Any]]]:
        """Each table's columns by key, ready for `pandas.DataFrame`."""
        return dict(self._record["tables"])

    @property
    def options(self) -> dict[str, Any]:
        """Those in force, defaults included."""
        return dict(self._record["options"])

    @property
    def warnings(self) -> list[Message]:
        return messages(self._run.warnings(self._area))

    @property
    def notes(self) -> list[Message]:
        return messages(self._run.notes(self._area))

    @property
    def diagnosis(self) -> list[Message]:
        outcome, index = self._run.place(self._area)
        return messages(outcome.diagnosis(index))

    def save(self, path: File, *, spanish_csv: bool = False) -> None:
        """As .xlsx, .html, .csv or .json by the extension, and as the listing with any other."""
        _save(self._run.only(self._area), path, formats.Style(spanish_csv=spanish_csv))

    def __repr__(self) -> str:
        return str(formats.write("text", [self._run.only(self._area)], formats.Style()))

    def _repr_html_(self) -> str:
        from pandem.report.as_html import fragment

        return fragment([self._run.only(self._area)], formats.Style())


class Results(Mapping[str, Result]):
    """The areas that have a result, by name. It prints, and shows in a notebook, as the summary."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._areas = {run.name(area) or "": area for area in range(len(run))}

    @property
    def errors(self) -> dict[str, Message]:
        """Why each of the other areas has none."""
        refused = {name: area for name, area in self._areas.items() if self._run.refused[area]}
        return {name: messages(self._run.refusals(area))[0] for name, area in refused.items()}

    @property
    def summary(self) -> dict[str, list[Any]]:
        """The columns of the summary CSV, with a row for every area."""
        table = summaries([self._run])[0].for_programs()
        return {
            head.key: [
                None if isinstance(cell, float) and math.isnan(cell) else cell for cell in cells
            ]
            for head, cells in zip(table.heads, zip(*table.rows, strict=True), strict=True)
        }

    def save(self, path: File, *, detail: bool = False, spanish_csv: bool = False) -> None:
        """The summary and, with `detail`, each area; in a format as for `Result.save`."""
        _save(self._run, path, formats.Style(True, detail, spanish_csv=spanish_csv))

    def __getitem__(self, name: str) -> Result:
        if self._run.refused[self._areas[name]]:
            raise KeyError(f"{name}: {self._run.refusals(self._areas[name])[0]}")
        return Result(self._run, self._areas[name])

    def __iter__(self) -> Iterator[str]:
        return (name for name, area in self._areas.items() if not self._run.refused[area])

    def __len__(self) -> int:
        return len(self._run.done)

    def __repr__(self) -> str:
        return str(formats.write("text", [self._run], formats.Style(summary=True, detail=False)))

    def _repr_html_(self) -> str:
        from pandem.report.as_html import fragment

        return fragment([self._run], formats.Style(summary=True, detail=False))


def _save(run: Run, file: File, style: formats.Style) -> None:
    path = Path(file)
    with problems_as_errors(), explained(_("No se pudo grabar {file}", file=path)):
        if title_of(path) is not None:
            message = _("{file} es un archivo de datos, y no se reemplaza.", file=quoted(path, 200))
            raise Problem("usage", message)
        format = formats.BY_EXTENSION.get(path.suffix.lower(), "text")
        write_atomically(path, formats.pieces(format, [run], style))
