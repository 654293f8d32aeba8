"""Which folder is drive B, and the examples that a new default one starts with."""

import os
from contextlib import suppress
from pathlib import Path

from pandem.language import Problem, _, quoted
from pandem.shipped import EXAMPLES
from pandem.system.folders import default_drive


def as_folder(text: str) -> Path:
    try:
        os.fsencode(text)
    except UnicodeError:
        message = _("Este sistema no admite las letras de {folder} en el nombre de una carpeta.")
        raise Problem("bad-folder", message.fill(folder=quoted(text, 200))) from None
    # Windows wraps a copied path in quotes.
    return Path(os.path.expanduser(text.strip().strip('"')))  # noqa: PTH111 - never raises


def imposed_drive(flag: str | None) -> str:
    """The folder that the command line or the environment puts before the settings, if any."""
    return flag or os.environ.get("PANDEM_DRIVE", "")


def open_drive(name: str) -> Path:
    """That folder, or the default one, made if need be. If it cannot be, a write will say why."""
    folder = as_folder(name).absolute() if name else default_drive()
    with suppress(OSError):
        folder.mkdir(parents=True)
        if not name:
            copy_examples(folder)
    return folder


def copy_examples(folder: Path, source: Path = EXAMPLES) -> int:
    """Copies those whose names are free, and says how many they were."""
    taken = {path.name.upper() for path in folder.iterdir()}
    missing = [example for example in sorted(source.iterdir()) if example.name not in taken]
    # Not synced one by one, as the user's own files are: that would delay the first screen.
    within = 0
    for example in [own for own in missing if own.is_dir()]:
        missing.remove(example)
        (folder / example.name).mkdir()
        within += copy_examples(folder / example.name, example)
    for example in missing:
        with suppress(FileExistsError), (folder / example.name).open("xb") as copy:
            copy.write(example.read_bytes())
    return len(missing) + within
