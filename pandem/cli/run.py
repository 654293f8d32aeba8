"""`pandem run`: data files in, listings or JSON out."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from pandem.cli.status import DONE, PARTLY_DONE, UNUSABLE, complain
from pandem.forms import Data, Notice
from pandem.forms.document import unknown_key
from pandem.forms.findings import OPTIONS
from pandem.language import Problem, _, quoted
from pandem.report import Outcome
from pandem.system.os_errors import explained
from pandem.system.writing import write_atomically
from pandem.workflows.files import DataFile, open_data_file

Result = tuple[str, Outcome] | Problem


def execute(arguments: Namespace) -> int:
    settings = [_split(setting) for setting in arguments.set]
    paths = [path for name in arguments.files for path in _expand(name)]
    if arguments.out:
        _protect_data(Path(arguments.out), paths)
    files = [_open(path) for path in paths]
    _override([file.data for file in files if isinstance(file, DataFile)], settings)

    results = [_compute(path, file) for path, file in zip(paths, files, strict=True)]
    done = [r[1] for r in results if not isinstance(r, Problem) and not r[1].refused()]
    if not done:
        return UNUSABLE
    text = _as_json(results) if arguments.format == "json" else _as_text(done, arguments.classic)
    if arguments.out:
        with explained(_("No se pudo grabar {file}", file=arguments.out)):
            write_atomically(Path(arguments.out), text)
    else:
        sys.stdout.write(text)
    return DONE if len(done) == len(results) else PARTLY_DONE


def _expand(name: str) -> list[Path]:
    """The shells of Windows leave `*.FAD` to the program."""
    path = Path(name)
    if sys.platform == "win32" and set(path.name) & set("*?"):
        return sorted(path.parent.glob(path.name)) or [path]
    return [path]


def _protect_data(out: Path, inputs: Sequence[Path]) -> None:
    from pandem.drive.data_files import title_of

    if title_of(out) is not None or any(out.resolve() == path.resolve() for path in inputs):
        raise Problem(
            "usage", _("--out: {file} es un archivo de datos, y no se reemplaza.", file=out)
        )


def _open(path: Path) -> DataFile | Problem:
    try:
        return open_data_file(path)
    except Problem as problem:
        return problem


def _split(setting: str) -> tuple[str, str]:
    key, equals, value = setting.partition("=")
    if not equals:
        raise Problem("usage", _("--set: {text} debe ser CLAVE=VALOR.", text=quoted(setting)))
    return key.strip(), value.strip()


def _override(all_data: Sequence[Data], settings: Sequence[tuple[str, str]]) -> None:
    """Each setting goes to the files whose routine has that option."""
    options = [(data, option) for data in all_data for option in data.form.options]
    for key, text in settings if all_data else ():
        targets = [(data, option) for data, option in options if option.key == key]
        try:
            if not targets:
                raise unknown_key(key, dict.fromkeys(option.key for _data, option in options))
            for data, option in targets:
                data.set(option, option.parse(text) if text else None)
        except Problem as problem:
            message = _("--set {key}: {cause}", key=key, cause=problem.message)
            raise Problem("usage", message) from None


def _compute(path: Path, file: DataFile | Problem) -> Result:
    if isinstance(file, Problem):
        complain(f"{path}: {file}")
        return file
    outcome = file.entry.load().run(file.data)
    for refusal in outcome.refusals():
        complain(f"{path}: {_key(refusal)}{refusal}")
    for warning in () if outcome.refused() else outcome.warnings():
        complain(_("{file}: Aviso: {warning}", file=path, warning=warning))
    return file.entry.id, outcome


def _key(notice: Notice) -> str:
    """Where to look in the file."""
    if notice.table is None:
        return ""
    section = OPTIONS if notice.table == OPTIONS else f"tables.{notice.table}"
    return f"{section}.{notice.column}: " if notice.column else f"{section}: "


def _as_text(outcomes: Sequence[Outcome], classic: bool) -> str:
    from pandem.report.listing import listing_text

    return "\n\n".join(listing_text(outcome, classic=classic) for outcome in outcomes)


def _as_json(results: Sequence[Result]) -> str:
    import json

    from pandem.report.record import record, unread_record

    records = (unread_record(r) if isinstance(r, Problem) else record(*r) for r in results)
    return "".join(json.dumps(one, allow_nan=False) + "\n" for one in records)
