"""Where `pandem run` writes, and in which format."""

import os
import sys
from argparse import Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path

from pandem.catalog import BY_ID
from pandem.drive.data_files import title_of
from pandem.language import Problem, Progress, _
from pandem.report import formats
from pandem.report.run import Run
from pandem.report.steps import Explain
from pandem.system.os_errors import explained
from pandem.system.writing import Pieces, set_aside, write_atomically

Contents = Mapping[Path | None, Pieces]


class Output:
    """Standard output, one file, or a folder that gets a file for each input."""

    def __init__(self, arguments: Namespace, inputs: Sequence[Path], charts: bool = False) -> None:
        self._charts = charts
        self._arguments = arguments
        self._inputs = {path.resolve() for path in inputs}
        self._path = Path(arguments.out) if arguments.out else None
        self._is_folder = bool(self._path) and (
            arguments.out.endswith(("/", os.sep)) or Path(arguments.out).is_dir()
        )
        extension = self._path.suffix.lower() if self._path and not self._is_folder else ""
        implied = formats.BY_EXTENSION.get(extension, "csv" if arguments.csv else "text")
        self._format: str = arguments.format or implied
        if self._format == "xlsx" and not self._path:
            raise Problem("usage", _("--format xlsx necesita --out ARCHIVO."))
        if arguments.explain and (
            self._format == "csv" or (self._format == "xlsx" and arguments.by)
        ):
            raise Problem("usage", _("--explain no cabe en ese formato; use text, html o json."))
        if self._path:
            self._protect(self._path)

    def render(self, runs: Sequence[Run], progress: Progress) -> Contents:
        arguments = self._arguments
        short = arguments.summary or (arguments.by and self._format == "csv")
        style = formats.Style(
            summary=bool(arguments.summary or arguments.by),
            detail=arguments.detail or not short,
            classic=arguments.classic,
            spanish_csv=arguments.csv == "es",
            progress=progress,
            explain=Explain(arguments.row) if arguments.explain or arguments.row else None,
            charts=self._charts,
        )
        if not (self._path and self._is_folder):
            return {self._path: set_aside(formats.pieces(self._format, runs, style))}
        contents: dict[Path | None, Pieces] = {}
        taken: set[str] = set()
        for run in runs:
            if run.done:
                path = self._path / self._file_name(run, taken)
                self._protect(path)
                contents[path] = set_aside(formats.pieces(self._format, [run], style))
        return contents

    def write(self, contents: Contents) -> None:
        for path, content in contents.items():
            if path is None:
                for piece in content:
                    _print(piece)
                continue
            with explained(_("No se pudo grabar {file}", file=path)):
                if self._is_folder:
                    path.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(path, content)

    def _file_name(self, run: Run, taken: set[str]) -> str:
        """From the input's own name, never from a title or an area's."""
        stem, extension = run.source, self._format
        if run.routine not in BY_ID:
            stem, extension = str(run.routine), extension.replace("text", "txt")
        elif self._format == "text":
            stem, extension = Path(stem).stem, BY_ID[run.routine or ""].listing_extension
        names = (f"{stem}{f'-{n}' * (n > 1)}.{extension}" for n in range(1, len(taken) + 2))
        name = next(name for name in names if name.lower() not in taken)
        taken.add(name.lower())
        return name

    def _protect(self, path: Path) -> None:
        if title_of(path) is not None or path.resolve() in self._inputs:
            message = _("--out: {file} es un archivo de datos, y no se reemplaza.", file=path)
            raise Problem("usage", message)


def _print(content: str | bytes) -> None:
    if isinstance(content, str):
        sys.stdout.write(content)
    elif sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        sys.stdout.write(content.decode("utf-8-sig").replace("\r\n", "\n"))
    else:
        sys.stdout.buffer.write(content)
