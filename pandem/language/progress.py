"""How long work tells what it is doing."""

from collections.abc import Callable

from pandem.language.text import Label

# Takes the name of a stage, and the share of it that is done.
Progress = Callable[[Label, float], None]


def no_progress(stage: Label, done: float) -> None:
    """For callers that show none."""
