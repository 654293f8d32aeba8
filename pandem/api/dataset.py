"""A data file's content."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from pandem.api.results import File, Result, problems_as_errors
from pandem.drive.data_files import data_text
from pandem.drive.storing import store_as
from pandem.forms import Data
from pandem.forms.batch import Batch
from pandem.forms.document import from_document, to_document
from pandem.system.writing import encode
from pandem.workflows.computing import compute
from pandem.workflows.files import entry_of, open_data_file


@dataclass
class Dataset:
    """What a data file holds, by the same keys. An empty cell is NaN or None."""

    routine: str
    tables: dict[str, Any]
    options: dict[str, Any] = field(default_factory=dict)
    title: Sequence[str] = ()
    sources: list[dict[str, Any]] = field(default_factory=list)

    def run(self, **options: Any) -> Result:
        """`options` override its own for this computation; None takes one out."""
        with problems_as_errors():
            data = self._data(options)
        return Result(compute(entry_of(self.routine), "", Batch.of_one(data)))

    def save(self, path: File) -> None:
        """A file that it replaces goes to the folder `anteriores` beside it."""
        with problems_as_errors():
            store_as(Path(path), encode(data_text(self.routine, self._data({}))))

    def _data(self, overrides: Mapping[str, Any]) -> Data:
        options = {**self.options, **overrides}
        document = {
            "title": self.title if isinstance(self.title, str) else list(self.title),
            "options": {key: value for key, value in options.items() if value is not None},
            "tables": self.tables,
            "sources": self.sources,
        }
        return from_document(builtin(document), entry_of(self.routine).load().form)


def load(path: File) -> Dataset:
    """Reads a data file, whatever its extension."""
    with problems_as_errors():
        entry, data = open_data_file(Path(path))
    return dataset_of(entry.id, data)


def dataset_of(routine: str, data: Data) -> Dataset:
    document = to_document(data)
    return Dataset(
        routine, document["tables"], document["options"], data.title, document["sources"]
    )


def builtin(value: Any) -> Any:
    """Arrays, DataFrames and their numbers as the dicts, lists and numbers of a TOML file."""
    if value is None:
        return float("nan")
    if isinstance(value, str | bool):
        return value
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if hasattr(value, "tolist"):
        return builtin(value.tolist())
    if hasattr(value, "items"):
        return {key: builtin(item) for key, item in value.items()}
    return [builtin(item) for item in value] if isinstance(value, list | tuple | range) else value
