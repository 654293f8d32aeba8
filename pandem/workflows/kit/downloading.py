"""Wheels for another Python, through pip."""

import os
import re
import subprocess
import sys
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from pandem.language import Problem, _, plain, quoted
from pandem.workflows.kit.windows_python import WindowsPython


def download(
    requirements: Iterable[str], python: WindowsPython, wheels: Path | None, folder: Path
) -> list[Path]:
    """A wheel for each library, and none for what it needs in turn. `wheels` stands for the net."""
    if find_spec("pip") is None:
        message = _(
            "Para armar el kit hace falta pip. Se instala con: {python} -m ensurepip",
            python=sys.executable,
        )
        raise Problem("no-pip", message)
    source = ["--retries", "2"]
    if wheels is not None:
        source = ["--isolated", "--no-index", "--find-links", str(wheels.absolute())]
    command = [
        *(sys.executable, "-P", "-m", "pip", "download", "--quiet", "--no-input"),
        *("--disable-pip-version-check", "--no-deps", "--only-binary=:all:"),
        *("--platform", python.platform, "--python-version", python.release),
        *("--implementation", "cp", "--abi", "cp{}{}".format(*python.version)),
        *("--dest", str(folder), *source, *requirements),
    ]
    ran = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "PYTHONIOENCODING": "utf-8"},
    )
    if ran.returncode:
        raise _failure(ran.stderr, python, wheels)
    return sorted(folder.glob("*.whl"))


def _failure(said: str, python: WindowsPython, wheels: Path | None) -> Problem:
    missing = re.search(r"No matching distribution found for (\S+)", said)
    if missing is None:
        lines = said.strip().splitlines() or [""]
        why = next((line for line in lines if line.startswith("ERROR")), lines[-1])
        message = _("No se pudieron reunir las bibliotecas. Según pip: {why}", why=plain(why))
        return Problem("pip-failed", message)
    if wheels is None:
        message = _(
            "No se pudo descargar {library} para Python {release} ({platform}). Revise la conexión "
            "a Internet, pruebe con otra versión de Python, o use --wheels."
        )
    else:
        message = _(
            "En {folder} falta {library} para Python {release} ({platform}).",
            folder=quoted(wheels, 200),
        )
    message = message.fill(library=missing[1], release=python.release, platform=python.platform)
    return Problem("missing-wheel", message)
