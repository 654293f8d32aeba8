"""Listings on paper, through a configured command or the system's printer."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence

from pandem.language import Problem, _, plain
from pandem.system.os_errors import explained
from pandem.system.reading import decode
from pandem.system.writing import encode

PATIENCE_SECONDS = 30
# At 12 characters an inch, this many fit between the margins on both A4 and Letter.
_COLUMNS_AT_12_CPI = 84


def print_text(text: str, job_name: str, command: str = "") -> None:
    """`command` is a shell command line of the user's, which gets the text on its input."""
    if command:
        _feed(command, text)
    elif sys.platform == "win32":
        from pandem.system.windows_printer import print_on_default_printer

        print_on_default_printer(text, job_name)
    elif lp := shutil.which("lp"):
        widest = max(map(len, text.splitlines()))
        pitch = max(12, -(-12 * widest // _COLUMNS_AT_12_CPI))
        layout = f"cpi={pitch} lpi=7 page-left=36 page-top=36 page-bottom=36"
        _feed([lp, "-t", job_name, "-o", layout], text)
    else:
        raise Problem("no-printer", _("No hay impresora: este equipo no tiene la orden lp."))


def _feed(command: str | Sequence[str], text: str) -> None:
    # Files, not pipes: a spooler that outlives the command would hold a pipe open for ever.
    with (
        explained(_("No se pudo imprimir")),
        tempfile.TemporaryFile() as listing,
        tempfile.TemporaryFile() as said,
    ):
        listing.write(encode(text))
        listing.seek(0)
        process = subprocess.Popen(
            command,
            shell=isinstance(command, str),
            stdin=listing,
            stdout=said,
            stderr=said,
            start_new_session=True,
        )
        try:
            status = process.wait(PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            _stop(process)
            message = _("La impresora no respondió en {n} segundos.", n=PATIENCE_SECONDS)
            raise Problem("printer-failed", message) from None
        said.seek(0)
        words = plain(decode(said.read(200), "cp850")).strip()
    if status:
        why = words or _("la orden terminó con el estado {status}.", status=status)
        raise Problem("printer-failed", _("No hay impresora, o falló: {why}", why=why))


def _stop(process: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32":
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
