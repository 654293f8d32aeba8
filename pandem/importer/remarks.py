"""What reading a table has to say, of all its areas or of some."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from pandem.forms import Finding, note, warn
from pandem.importer.sheet import Indices
from pandem.language import Problem, Text, _

_LISTED = 6


class Remarks:
    def __init__(self) -> None:
        self.problems: dict[int, Problem] = {}
        self.common: list[Finding] = []
        self._own: defaultdict[tuple[str, bool], dict[int, tuple[Text, ...]]] = defaultdict(dict)

    def copy(self) -> "Remarks":
        other = Remarks()
        other.problems, other.common = dict(self.problems), list(self.common)
        other._own.update({kind: dict(texts) for kind, texts in self._own.items()})
        return other

    def refuse(self, areas: Iterable[int], problem: Problem) -> None:
        for area in areas:
            self.problems.setdefault(area, problem)

    def warn(self, code: str, message: Text, areas: Iterable[int] | None = None) -> None:
        self._add(warn(True, code, message), areas)

    def note(self, code: str, message: Text, areas: Iterable[int] | None = None) -> None:
        self._add(note(True, code, message), areas)

    def _add(self, finding: Finding, areas: Iterable[int] | None) -> None:
        if areas is not None:
            own = self._own[finding.code, finding.is_note]
            own.update({area: (*own.get(area, ()), finding.message) for area in areas})
        elif all(str(finding.message) != str(other.message) for other in self.common):
            self.common.append(finding)

    def findings(self, areas: Indices, shape: tuple[int, ...]) -> Iterator[Finding]:
        """For data that have those areas in that shape."""
        yield from self.common
        for (code, is_note), by_area in self._own.items():
            texts = np.array(
                [_joined(by_area.get(area, ())) for area in areas.tolist()], dtype=object
            )
            if (holds := texts.astype(bool)).any():
                finding = warn(holds.reshape(shape), code, _("{text}"), text=texts.reshape(shape))
                yield finding._replace(is_note=is_note)


def _joined(texts: Sequence[Text]) -> Text | None:
    if len(texts) <= 1:
        return next(iter(texts), None)
    message = (
        _("{first} {last}") if len(texts) == 2 else _("{first} Hay {n} casos más, como: {last}")
    )
    return message.fill(first=texts[0], last=texts[-1], n=len(texts) - 1)


def some_of(items: Sequence[object]) -> Text:
    """A list short enough for a message."""
    if len(items) <= _LISTED + 1:
        return _("{items}", items=", ".join(map(str, items)))
    return _(
        "{items} y {n} más", items=", ".join(map(str, items[:_LISTED])), n=len(items) - _LISTED
    )
