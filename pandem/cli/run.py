"""`pandem run`: data files or tables in, results out."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from pandem.cli.complaints import complain_of
from pandem.cli.output import Output
from pandem.cli.settings import pairs, parse_settings
from pandem.cli.status import DONE, PARTLY_DONE, UNUSABLE
from pandem.forms.batch import Batch
from pandem.importer import TABLE_EXTENSIONS
from pandem.language import Problem, Progress, _, plain
from pandem.report.progress_bar import progress_bar
from pandem.report.run import Run
from pandem.workflows.computing import compute
from pandem.workflows.files import DataFile, data_files_in, open_data_file

_FOR_TABLES = "table", "by", "where", "sheet", "column", "decimal", "prorate", "open_age", "total"


def execute(arguments: Namespace) -> int:
    is_table = arguments.routine is not None
    _check_usage(arguments, is_table)
    paths = [path for name in arguments.files for path in expand(name, is_table)]
    named_tables = [Path(file) for _key, file in pairs("--table", arguments.table)]
    output = Output(arguments, [*paths, *named_tables])
    with progress_bar() as progress:
        runs = (_run_tables if is_table else _run_files)(paths, arguments, progress)
        any_done = any(run.done for run in runs)
        contents = output.render(runs, progress) if any_done else {}
    for path, run in zip(paths or named_tables, runs, strict=False):
        complain_of(run, path, is_table=is_table)
    output.write(contents)
    if not any_done:
        return UNUSABLE
    return PARTLY_DONE if any(run.refused.any() for run in runs) else DONE


def _check_usage(arguments: Namespace, is_table: bool) -> None:
    if not arguments.files and not arguments.table:
        raise Problem("usage", _("pandem run: falta: ARCHIVO"))
    for name in () if is_table else _FOR_TABLES:
        if getattr(arguments, name):
            message = _("--{flag} es para una tabla, y necesita --routine RUTINA.")
            raise Problem("usage", message.fill(flag=name.replace("_", "-")))


def expand(name: str, is_table: bool) -> list[Path]:
    path = Path(name)
    if not is_table and path.is_dir():
        if found := data_files_in(path):
            return found
        raise Problem("no-file", _("{folder}: La carpeta no tiene archivos de datos.", folder=path))
    # The shells of Windows leave `*.FAD` to the program.
    if sys.platform == "win32" and set(path.name) & set("*?"):
        return sorted(path.parent.glob(path.name)) or [path]
    return [path]


def _run_tables(paths: Sequence[Path], arguments: Namespace, progress: Progress) -> list[Run]:
    from pandem.cli.table_input import run_table

    return [run_table(path, arguments, progress) for path in paths] or [
        run_table(None, arguments, progress)
    ]


def _run_files(paths: Sequence[Path], arguments: Namespace, progress: Progress) -> list[Run]:
    settings = pairs("--set", arguments.set)
    files = [_open(path) for path in paths]
    opened = [file.data for file in files if isinstance(file, DataFile)]
    forms = [data.form for data in opened]
    for data, values in zip(opened, parse_settings(settings, forms), strict=True):
        for option in data.form.options:
            data.set(option, values.get(option.key, data.options.get(option.key)))
    runs: list[Run] = []
    for path, file in zip(paths, files, strict=True):
        progress(_("Calculando"), len(runs) / len(paths))
        if isinstance(file, Problem):
            runs.append(Run.unread(plain(path.name), file))
        else:
            runs.append(compute(file.entry, plain(path.name), Batch.of_one(file.data)))
    return runs


def _open(path: Path) -> DataFile | Problem:
    try:
        return open_data_file(path)
    except Problem as problem:
        if problem.code != "not-ours" or path.suffix.lower() not in TABLE_EXTENSIONS:
            return problem
        message = _(
            "Parece una tabla: indique con --routine qué calcular; «pandem list» da las rutinas."
        )
        return Problem(problem.code, message)
