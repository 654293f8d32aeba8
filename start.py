"""Sets PANDEM up in its own environment, .venv, and starts it. Needs only Python.

python start.py [ARGUMENTS]        the program, as `pandem [ARGUMENTS]`
python start.py test [ARGUMENTS]   the tests, as `pytest [ARGUMENTS]`

Its own messages come before the catalogue and the settings can be read, so they are in both
languages.
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
OLDEST_PYTHON = (3, 11)


def succeeds(*arguments: object, quiet: bool = False) -> bool:
    # Standard output is left to the program, whose results may be going to a file.
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        command = [str(PYTHON), *map(str, arguments)]
        return subprocess.call(command, stdout=output, stderr=output) == 0
    except OSError:
        return False


def set_up(extra: str) -> None:
    """Installs again only if the dependencies have changed, or the folder has moved."""
    project = (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT) + sys.version.encode()
    wanted = hashlib.sha256(project).hexdigest()
    stamp = ENVIRONMENT / f"installed{extra}.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Preparando PANDEM; solo la primera vez tarda un poco...", file=sys.stderr)
    print("Setting PANDEM up; only the first time takes a while...", file=sys.stderr)
    if not succeeds("-m", "pip", "--version", quiet=True):
        try:
            venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=sys.platform != "win32")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(
                f"No se pudo crear {ENVIRONMENT}: {error}\n"
                "La carpeta debe admitir escritura. En Debian o Ubuntu, instale python3-venv.\n"
                f"Could not create {ENVIRONMENT}.\n"
                "The folder must be writable. On Debian or Ubuntu, install python3-venv."
            )
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable"]
    if not succeeds(*install, f"{ROOT}{extra}"):
        sys.exit(
            "No se pudieron instalar las bibliotecas. La primera vez hace falta Internet.\n"
            "Could not install the libraries. The first time needs the Internet."
        )
    succeeds("-m", "compileall", "-q", ROOT / "pandem")
    stamp.write_text(wanted)


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        oldest = "{}.{}".format(*OLDEST_PYTHON)
        sys.exit(
            f"PANDEM necesita Python {oldest} o posterior.\nIt needs Python {oldest} or later."
        )
    arguments = sys.argv[1:]
    testing = arguments[:1] == ["test"]
    try:
        set_up("[test]" if testing else "")
    except KeyboardInterrupt:
        return 130
    if testing:
        command = ["-m", "pytest", "--numprocesses", "auto", *arguments[1:]]
        return subprocess.call([str(PYTHON), *command], cwd=ROOT)
    command = [str(PYTHON), "-m", "pandem", *arguments]
    if sys.platform != "win32":
        os.execv(PYTHON, command)  # so that signals reach the program itself
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main())
