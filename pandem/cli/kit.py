"""`pandem kit`: a folder that runs the program from a USB stick on Windows."""

from argparse import Namespace

from pandem.cli.status import DONE, complain
from pandem.drive.location import as_folder
from pandem.language import _, plain
from pandem.report.progress_bar import progress_bar
from pandem.workflows.kit import build_kit


def execute(arguments: Namespace) -> int:
    folder, python = as_folder(arguments.folder), as_folder(arguments.python)
    wheels = None if arguments.wheels is None else as_folder(arguments.wheels)
    with progress_bar() as progress:
        kit = build_kit(folder, python, wheels, arguments.lang, progress)
    ready = _(
        "El kit está listo: {size} MB, con Python {release} ({platform}).",
        size=kit.megabytes,
        release=kit.python_release,
        platform=kit.platform,
    )
    print(plain(ready))
    if kit.kept_drive:
        print(plain(_("Su unidad B quedó como estaba.")))
    print(plain(_("En Windows se abre con un doble clic en {file}", file=kit.launcher)))
    if kit.platform == "win_arm64":
        complain(_("Aviso: ese Python es para procesadores ARM, y no corre en un PC común."))
    return DONE
