"""`pandem import`: a table stored as a data file on drive B."""

from argparse import Namespace
from pathlib import Path

from pandem.catalog import BY_ID
from pandem.cli.complaints import complain_of
from pandem.cli.status import DONE, UNUSABLE, complain
from pandem.cli.table_input import run_table
from pandem.drive.data_files import data_text
from pandem.drive.location import imposed_drive, open_drive
from pandem.drive.names import parse_name
from pandem.drive.storing import store
from pandem.language import Problem, _, plain
from pandem.report.progress_bar import progress_bar
from pandem.system.settings import Settings


def execute(arguments: Namespace) -> int:
    try:
        name = parse_name(arguments.name)
    except Problem as problem:
        raise Problem(
            "usage", _("{place}: {cause}", place="--name", cause=problem.message)
        ) from None
    with progress_bar() as progress:
        run = run_table(Path(arguments.file), arguments, progress)
    complain_of(run, arguments.file, is_table=True)
    refusals = run.refusals(0)
    # A table seldom has the survey's date; the screens ask for it when the file is opened.
    if any(refusal.code not in ("missing-option", "missing-table") for refusal in refusals):
        return UNUSABLE

    settings, entry = Settings(), BY_ID[arguments.routine]
    if settings.problem:
        complain(settings.problem)
    drive = open_drive(imposed_drive(arguments.drive) or settings.get("drive"))
    stored = store(drive, name, entry.data_extensions, data_text(entry.id, run.outcomes[0].data))
    print(plain(_("Se grabó {file}.", file=stored.path)))
    if stored.kept:
        print(plain(_("El anterior quedó en {kept}.", kept=stored.kept)))
    if refusals:
        complain(_("El programa pedirá lo que falta al procesar el archivo."))
    return DONE
