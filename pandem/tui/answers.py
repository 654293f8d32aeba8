"""What the user has answered in a conversation, and so what each question offers."""

from collections.abc import Sequence
from typing import Any

from pandem.drive.drafts import Progress
from pandem.forms import Key, Option


class Answers:
    def __init__(self, progress: Progress, *, offers_defaults: bool) -> None:
        self._progress = progress
        self._data = progress.data
        self._offers_defaults = offers_defaults

    def record(self, field: Option, value: object) -> None:
        self._progress.answers[field.key] = value
        if field in self._data.form.options:
            self._data.set(field, value)

    def forget(self, options: Sequence[Option]) -> None:
        for option in filter(self._data.has, options):
            self._progress.answers[option.key] = self._data.options.pop(option.key)

    def earlier(self, field: Option, stored: object) -> Any:
        """The answer given in this sitting or, when modifying, the one in force."""
        is_option = field in self._data.form.options
        if is_option and self._data.has(field):
            return self._data[field]
        if field.key in self._progress.answers:
            return self._progress.answers[field.key]
        if not (self._progress.modifying or self._offers_defaults):
            return None
        if not is_option:
            return stored
        return self._data[field] if field.optional else None

    def forget_rows_of(self, keys: Sequence[Key]) -> None:
        """So that the questions about a table's rows take their answers from those it has now."""
        starts = tuple(f"{self._data.form.table_of(key).key}." for key in keys)
        answers = self._progress.answers
        self._progress.answers = {k: answers[k] for k in answers if not k.startswith(starts)}
