"""One list of areas for all the tables, and the country's rows set apart from theirs."""

from collections.abc import Iterator, Sequence

import numpy as np

from pandem.importer.remarks import some_of
from pandem.importer.words import is_total
from pandem.language import Label, _, quoted
from pandem.workflows.evaluation.reading.counted import (
    Counted,
    Name,
    Said,
    area_key,
    area_text,
)

_COUNTRY = {"pais", "country", "nacional", "national", "republica", "todo el pais"}
_SAME_SUM = 1e-4
_NAMED_ONE_BY_ONE = 5


class Areas:
    """Each of `columns` is the country's, or has a row for every one of `names`.

    Its own `names` are then the ones that its table lists.
    """

    def __init__(self, columns: Sequence[Counted]) -> None:
        self.said: list[Said] = []
        self._faults: dict[str, dict[Name, Label]] = {}
        self._wholes = {key for column in columns for key in _whole_among(column)}
        parts = [part for column in columns for part in self._parted(column)]
        first: dict[Name, Name] = {}
        for name in (name for part in parts for name in part.names):
            first.setdefault(area_key(name), name)
        self.names = list(first.values())
        self.places = {key: place for place, key in enumerate(first)}
        self.columns = [self._aligned(part) if part.names else part for part in parts]
        for table, faults in self._faults.items():
            few = len(faults) <= _NAMED_ONE_BY_ONE
            for some in [dict([pair]) for pair in faults.items()] if few else [faults]:
                fault = next(iter(some.values()))
                self.said.append(Said("warning", "area-unread", table, fault, None, some))
        listed: dict[str, set[Name]] = {}
        for column in self.columns:
            listed.setdefault(column.table, set()).update(column.names)
        for table, own in listed.items():
            if own and (absent := [name for name in self.names if name not in own]):
                message = _("No tiene {n} de las áreas de otros archivos: {areas}.", n=len(absent))
                self._say("areas-differ", table, message.fill(areas=listing(absent)))

    def _say(self, code: str, table: str, message: object, is_note: bool = False) -> None:
        said = Said("note" if is_note else "warning", code, table, _("{text}", text=message))
        if all(str(said) != str(other) for other in self.said):
            self.said.append(said)

    def _parted(self, column: Counted) -> Iterator[Counted]:
        if not column.names:
            yield column
            return
        keys = list(map(area_key, column.names))
        wholes = [n for n, key in enumerate(keys) if _is_country(key) or key in self._wholes]
        subtotals = [n for n, key in enumerate(keys) if n not in wholes and any(map(is_total, key))]
        if subtotals:
            message = _("No se usan los subtotales {areas}.")
            names = listing([column.names[n] for n in subtotals])
            self._say("subtotals-left-out", column.table, message.fill(areas=names), True)
        for n in wholes:
            name = column.names[n]
            message = _("{area} es el país, y no un área más.", area=quoted(area_text(name)))
            if name in column.faults:
                message = _("{area}: {text}", area=area_text(name), text=column.faults[name])
            self._say("country-row", column.table, message, name not in column.faults)
            if name not in column.faults:
                rows = column.rows._replace(counts=column.rows.counts[n])
                yield column._replace(rows=rows, names=(), faults={})
        if kept := [n for n in range(len(keys)) if n not in {*wholes, *subtotals}]:
            rows = column.rows._replace(counts=column.rows.counts[kept])
            yield column._replace(rows=rows, names=[column.names[n] for n in kept])

    def _aligned(self, column: Counted) -> Counted:
        places = np.array([self.places[area_key(name)] for name in column.names])
        counts = np.full((len(self.names), len(column.rows.ages)), np.nan)
        counts[places] = column.rows.counts
        faults = {
            self.names[place]: column.faults[name]
            for name, place in zip(column.names, places.tolist(), strict=True)
            if name in column.faults
        }
        for name, fault in faults.items():
            self._faults.setdefault(column.table, {}).setdefault(name, fault)
        names = [self.names[place] for place in np.unique(places).tolist()]
        return column._replace(rows=column.rows._replace(counts=counts), names=names, faults=faults)


def listing(names: Sequence[Name]) -> object:
    return some_of([quoted(area_text(name)) for name in names])


def _is_country(key: Name) -> bool:
    labels = list(filter(None, key))
    return bool(labels) and all(is_total(label) or label in _COUNTRY for label in labels)


def _whole_among(column: Counted) -> list[Name]:
    """The area that has, at every age, as many as all the others: the country, by its own name."""
    if len(column.names) < 3 or any(_is_country(area_key(name)) for name in column.names):
        return []
    counts = np.nan_to_num(column.rows.counts)
    largest = int(counts.sum(-1).argmax())
    rest = counts.sum(0) - counts[largest]
    is_whole = rest.sum() > 100 and np.allclose(
        rest, counts[largest], _SAME_SUM, len(counts) ** 0.5
    )
    return [area_key(column.names[largest])] if is_whole else []
