"""The commands. Each imports what it needs when it runs, since start-up time is part of it."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from pandem.cli.arguments import language_asked_for, parse_arguments
from pandem.cli.status import INTERRUPTED, UNUSABLE, WRONG_USAGE, complain
from pandem.language import Problem, _, current_language, plain, use_language


def start() -> int:
    """`main`, in a process of its own that is set up to begin and end quickly."""
    # No method multiplies large matrices, and starting OpenBLAS's threads slows numpy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage; collecting among them, then and on leaving,
    # takes longer than any routine.
    gc.set_threshold(100_000)
    _make_streams_safe()
    try:
        return main()
    finally:
        gc.freeze()


def main(argv: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    callers_language = current_language()
    try:
        # Before parsing, since the help and the usage errors are in that language too.
        use_language(language_asked_for(words) or _language_of_the_settings())
        arguments = parse_arguments(words)
        status: int = import_module(f"pandem.cli.{arguments.module}").execute(arguments)
        sys.stdout.flush()
    except Problem as problem:
        complain(problem)
        return WRONG_USAGE if problem.code == "usage" else UNUSABLE
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _silence_output()
        return UNUSABLE
    except Exception as error:
        _report_failure(error)
        return UNUSABLE
    finally:
        use_language(callers_language)
    return status


def _language_of_the_settings() -> str:
    from pandem.system.settings import Settings

    return Settings().language


def _make_streams_safe() -> None:
    """Files and pipes get UTF-8 on every system; a terminal keeps its own encoding."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def _silence_output() -> None:
    """Or Python would fail again, aloud, when it flushes the output on leaving."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _report_failure(error: Exception) -> None:
    import traceback

    from pandem.system.folders import state_folder
    from pandem.system.os_errors import cause

    if isinstance(error, OSError):
        _silence_output()
        complain(_("No se pudo terminar: {cause}.", cause=cause(error)))
        return
    complain(_("PANDEM falló por un error propio: {error}", error=plain(repr(error))))
    with suppress(OSError):
        log = state_folder() / "error.log"
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text("".join(traceback.format_exception(error)), "utf-8", "replace")
        complain(_("Los detalles, para informar del error, están en {log}", log=log))
