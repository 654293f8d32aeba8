"""`pandem evaluate`: every method that a folder's data allow, as a page and a workbook."""

import os
from argparse import Namespace
from pathlib import Path

from pandem.cli.settings import pairs, parse_settings
from pandem.cli.status import DONE, PARTLY_DONE, UNUSABLE, complain
from pandem.drive.data_files import title_of
from pandem.language import Problem, _, plain, quoted
from pandem.report.progress_bar import progress_bar
from pandem.system.os_errors import explained
from pandem.system.writing import write_atomically
from pandem.workflows.evaluation import FORM, Files, evaluate, settings_of
from pandem.workflows.evaluation.writing import doubts, lines, page, workbook

_EXTENSIONS = ".html", ".xlsx"


def execute(arguments: Namespace) -> int:
    (given,) = parse_settings(pairs("--set", arguments.set), [FORM])
    settings, targets = settings_of(given), _targets(arguments.out)
    with progress_bar() as progress:
        files = Files(Path(arguments.folder), progress)
        _protect(targets, files)
        without = [_named(files, name) for name in arguments.without]
        folder = files.read(list(dict.fromkeys(arguments.by)), settings, without)
        evaluation = None if folder.obstacle else evaluate(folder, progress)
        contents: list[str | bytes] = []
        if evaluation and evaluation.has_results:
            contents = [page.write(evaluation, progress), workbook.write(evaluation, progress)]
    for doubt in doubts.of_the_files(folder):
        complain(_("Aviso: {warning}", warning=doubt))
    if not evaluation or not contents:
        for doubt in doubts.refusals(evaluation, 0) if evaluation else ():
            complain(doubt)
        complain(folder.obstacle or _("Los datos de la carpeta no permiten ningún método."))
        return UNUSABLE
    for path, content in zip(targets, contents, strict=True):
        with explained(_("No se pudo grabar {file}", file=path)):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, content)
    print(*(line.text for line in lines.in_brief(evaluation, files=False)), "", sep="\n")
    print(*(plain(_("Se grabó {file}.", file=path)) for path in targets), sep="\n")
    return PARTLY_DONE if evaluation.is_partial else DONE


def _targets(out: str) -> list[Path]:
    """Both files have one name, whichever's extension was given."""
    path = Path(out)
    if out.endswith(("/", os.sep)) or path.is_dir():
        path /= str(_("evaluacion"))
    stem = path.stem if path.suffix.lower() in (*_EXTENSIONS, ".htm") else path.name
    return [path.with_name(stem + extension) for extension in _EXTENSIONS]


def _protect(targets: list[Path], files: Files) -> None:
    for path in targets:
        if title_of(path) is not None or files.is_an_input(path):
            message = _("--out: {file} es un archivo de datos, y no se reemplaza.", file=path)
            raise Problem("usage", message)


def _named(files: Files, name: str) -> Path:
    for path in files.paths:
        if Path(name).name.casefold() == path.name.casefold():
            return path
    raise Problem("usage", _("--without: la carpeta no tiene la tabla {file}.", file=quoted(name)))
