"""`pandem template`: a workbook to fill in with a routine's options and tables."""

from argparse import Namespace
from pathlib import Path

from pandem.catalog import Entry
from pandem.cli.settings import pairs, parse_settings
from pandem.cli.status import DONE
from pandem.drive.storing import store_as
from pandem.forms import Data
from pandem.language import Problem, _, plain
from pandem.workflows.files import entry_of, open_data_file
from pandem.workflows.template import template


def execute(arguments: Namespace) -> int:
    try:
        entry = entry_of(arguments.routine)
    except Problem as problem:
        raise Problem("usage", problem.message) from None
    path, form = Path(arguments.out), entry.load().form
    if path.suffix.lower() != ".xlsx":
        raise Problem("usage", _("--out: el nombre de la plantilla debe terminar en .xlsx."))
    (settings,) = parse_settings(pairs("--set", arguments.set), [form])
    data = _stored(entry, Path(arguments.source)) if arguments.source else Data(form)
    for option in (option for option in form.options if option.key in settings):
        value = settings[option.key]
        if value is not None and (fault := option.fault(value)):
            raise Problem("usage", _("--set {key}: {cause}", key=option.key, cause=fault))
        data.set(option, value)
    stored = store_as(path, template(entry, data))
    print(plain(_("Se grabó {file}.", file=stored.path)))
    if stored.kept:
        print(plain(_("El anterior quedó en {kept}.", kept=stored.kept)))
    return DONE


def _stored(entry: Entry, path: Path) -> Data:
    try:
        own, data = open_data_file(path)
    except Problem as problem:
        message = _("{place}: {cause}", place=plain(path), cause=problem.message)
        raise Problem(problem.code, message) from None
    if own.id != entry.id:
        message = _("--from: {file} es de la rutina {own}, y no de {id}.", file=plain(path))
        raise Problem("usage", message.fill(own=own.id, id=entry.id))
    return data
