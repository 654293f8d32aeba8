"""A bar on standard error, for work that turns out to be long."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from pandem.language import Label, Progress, no_progress, plain

PATIENCE_SECONDS = 0.2


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Only on a terminal, and gone when the work is done."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield no_progress
        return
    began = time.monotonic()
    bars: list[Any] = []

    def show(stage: Label, done: float) -> None:
        if time.monotonic() - began >= PATIENCE_SECONDS:
            if not bars:
                bars.append(stack.enter_context(_bar()))
                bars[0].add_task("", total=1)
            bars[0].update(bars[0].task_ids[0], description=plain(stage), completed=done)

    with ExitStack() as stack:
        yield show


def _bar() -> Any:
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
