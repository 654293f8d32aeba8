"""The `age` or `duration` column: which rows a table may have, and what each is called."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from pandem.forms.origins import Origin
from pandem.forms.tables import Array, Key
from pandem.language import Text, _, as_typed, quoted

OLDEST = 150


def five_year_labels(ages: Iterable[float]) -> list[str]:
    return [f"{age:g}-{age + 4:g}" for age in ages]


class Ages(Key):
    """The lower bounds of five-year groups, unless a subclass says otherwise.

    With `duration` they are years since the first union, and not since birth.
    """

    width = 5

    def __init__(self, *, duration: bool = False) -> None:
        if duration:
            super().__init__("duration", _("Duración"))
            self.origin = Origin.DURATION
        else:
            super().__init__("age", _("Edad"))

    def fault(self, values: Array) -> Text | None:
        for age in values.tolist():
            if not 0 <= age <= OLDEST or age % 1:
                message = _("{age} no es una edad en años cumplidos, de 0 a {oldest}.")
                return message.fill(age=quoted(as_typed(age)), oldest=OLDEST)
        return self.pattern_fault(values)

    def pattern_fault(self, ages: Array) -> Text | None:
        return None

    def spans(self, values: Array) -> list[tuple[float, float]]:
        return [(age, age + self.width) for age in values.tolist()]

    def labels(self, values: Array, between: str = "-") -> list[str]:
        return [_label(start, end, between) for start, end in self.spans(values)]


def _label(start: float, end: float, between: str) -> str:
    if math.isinf(end):
        return str(_("{age} y más", age=as_typed(start)))
    return f"{start:g}" if end - start == 1 else f"{start:g}{between}{end - 1:g}"


class FixedAges(Ages):
    """Exactly these five-year groups."""

    def __init__(self, ages: Array, *, duration: bool = False) -> None:
        super().__init__(duration=duration)
        self.ages = ages

    def pattern_fault(self, ages: Array) -> Text | None:
        if np.array_equal(ages, self.ages):
            return None
        return _("Las edades deben ser {ages}.", ages=", ".join(map(as_typed, self.ages)))


class SomeAges(Ages):
    """Any of these five-year groups. Rows before or after them are kept, and not read."""

    def __init__(self, ages: Array, *, duration: bool = False) -> None:
        super().__init__(duration=duration)
        self.ages = ages

    def pattern_fault(self, ages: Array) -> Text | None:
        inside = ages[(ages > self.ages[0]) & (ages < self.ages[-1] + 5) & (ages % 5 != 0)]
        if not inside.size:
            return None
        return _("La edad {age} no es el inicio de un grupo quinquenal.", age=as_typed(inside[0]))


class Groups(Ages):
    """A run of these closed rows, five-year groups or single years, with no gap in it.

    It begins by `start_by`, or at the first; and it has `fewest` rows, and goes up to `reach`.
    With `more`, it may go on past the last. A new grid ends at `usual`, or at the last.
    """

    def __init__(
        self,
        ages: Array,
        *,
        start_by: float | None = None,
        reach: float = 0,
        fewest: int = 1,
        usual: float | None = None,
        more: bool = False,
        duration: bool = False,
    ) -> None:
        super().__init__(duration=duration)
        self.ages = ages
        self.width = int(ages[1] - ages[0])
        self.start_by = float(ages[0] if start_by is None else start_by)
        self.usual = float(ages[-1] if usual is None else usual)
        self.more = more
        self._reach = reach
        self._fewest = fewest

    def earliest_end(self, first: float) -> float:
        return max(self._reach, first + self.width * (self._fewest - 1))

    def pattern_fault(self, ages: Array) -> Text | None:
        starts = self.ages[self.ages <= self.start_by]
        if ages[0] not in starts:
            names = ", ".join(self.labels(starts))
            return _("La primera fila debe ser una de estas: {rows}.", rows=names)
        if (gaps := np.flatnonzero(np.diff(ages) != self.width)).size:
            row, following = self.labels(ages[gaps[0]] + np.array([0, self.width]))
            return _("Después de la fila {row} debe venir {next}.", row=row, next=following)
        if ages[-1] < (end := self.earliest_end(ages[0])):
            (row,) = self.labels(np.array([end]))
            return _("Las filas deben llegar al menos hasta {row}.", row=row)
        if ages[-1] > self.ages[-1] and not self.more:
            return _("Las filas no pueden pasar de {row}.", row=self.labels(self.ages)[-1])
        return None


class OpenAges(Ages):
    """Rows that follow one another up to an open one, in a pattern that `allows` accepts."""

    oldest_open: float = OLDEST

    def __init__(self, allows: Callable[[Array], bool], otherwise: Text) -> None:
        super().__init__()
        self.allows = allows
        self.otherwise = otherwise

    def pattern_fault(self, ages: Array) -> Text | None:
        return None if self.allows(ages) else self.otherwise

    def spans(self, values: Array) -> list[tuple[float, float]]:
        starts = values.tolist()
        return list(zip(starts, [*starts[1:], math.inf], strict=False))


FROM_0, WITH_INFANTS, FROM_5, SINGLE_YEARS = (0, 5, 10), (0, 1, 5), (5, 10, 15), (0, 1, 2)


class OpenGroups(OpenAges):
    """Rows that begin in one of those ways, and open between two ages; at `usual` in a new grid."""

    def __init__(
        self,
        beginnings: Sequence[tuple[int, ...]] = (FROM_0,),
        *,
        youngest_open: float = 15,
        oldest_open: float = OLDEST,
        usual: float = 80,
    ) -> None:
        self.beginnings = beginnings
        self.youngest_open = youngest_open
        self.oldest_open = oldest_open
        self.usual = usual
        message = _(
            "Las edades deben ser {patterns}, y la última, abierta, de {youngest} a {oldest}.",
            patterns=" / ".join(f"{', '.join(map(str, own))}..." for own in beginnings),
            youngest=as_typed(youngest_open),
            oldest=as_typed(oldest_open),
        )
        super().__init__(self._follows_a_pattern, message)

    def rows(self, beginning: tuple[int, ...], open_age: float) -> Array:
        step = 1 if beginning == SINGLE_YEARS else 5
        return np.append(beginning[:-1], np.arange(beginning[-1], open_age + 1, step, dtype=float))

    def _follows_a_pattern(self, ages: Array) -> bool:
        return bool(self.youngest_open <= ages[-1] <= self.oldest_open) and any(
            np.array_equal(ages, self.rows(beginning, ages[-1])) for beginning in self.beginnings
        )
