"""What reading a table has to say, of all its areas or of some."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from pandem.forms import Finding, note, warn
from pandem.importer.sheet import Indices
from pandem.language import Label, Problem, Text, _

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

    def gathered(self, owners: Indices, name: Callable[[int], str]) -> "Remarks":
        """These are of parts of areas, and those of the areas that own them, naming the parts."""
        whole = Remarks()
        whole.common = list(self.common)
        for part, problem in sorted(self.problems.items()):
            if (owner := int(owners[part])) not in whole.problems:
                whole.problems[owner] = _placed_problem(name(part), problem)
        for kind, by_part in self._own.items():
            said: dict[int, list[tuple[int, Text]]] = {}
            for part, texts in sorted(by_part.items()):
                said.setdefault(int(owners[part]), []).extend((part, text) for text in texts)
            for owner, pairs in said.items():
                (one, first), (other, last) = pairs[0], pairs[-1]
                is_common = kind[1] and len(pairs) > 1 and all(t is first for _p, t in pairs)
                texts = (
                    _placed(name(one), first),
                    *[_placed(name(other), last)] * (len(pairs) - 1),
                )
                whole._own[kind][owner] = (first,) if is_common else texts
        return whole

    def placed(self, place: Label) -> "Remarks":
        """The same, each beginning with that place."""
        other = Remarks()
        other.common = [f._replace(message=_placed(place, f.message)) for f in self.common]
        other.problems = {n: _placed_problem(place, own) for n, own in self.problems.items()}
        for kind, by_area in self._own.items():
            other._own[kind] = {n: (_placed(place, own[0]), *own[1:]) for n, own in by_area.items()}
        return other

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


def _placed(place: Label, message: Text) -> Text:
    return _("{place}: {cause}", place=place, cause=message) if place else message


def _placed_problem(place: Label, problem: Problem) -> Problem:
    return Problem(problem.code, _placed(place, problem.message), problem.table, problem.column)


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
