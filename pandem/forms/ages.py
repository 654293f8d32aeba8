"""The `age` column: which ages a table may have, and what each row is called."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from pandem.forms.tables import Array, Key
from pandem.language import Text, _, as_typed, quoted

OLDEST = 150


def five_year_labels(ages: Iterable[float]) -> list[str]:
    return [f"{age:g}-{age + 4:g}" for age in ages]


class Ages(Key):
    """The lower bounds of five-year groups, unless a subclass says otherwise."""

    def __init__(self) -> None:
        super().__init__("age", _("Edad"))

    def fault(self, values: Array) -> Text | None:
        for age in values.tolist():
            if not 0 <= age <= OLDEST or age % 1:
                message = _("{age} no es una edad en años cumplidos, de 0 a {oldest}.")
                return message.fill(age=quoted(as_typed(age)), oldest=OLDEST)
        return self.pattern_fault(values)

    def pattern_fault(self, ages: Array) -> Text | None:
        return None

    def spans(self, ages: Array) -> list[tuple[float, float]]:
        """The exact ages at which each row begins and ends."""
        return [(age, age + 5) for age in ages.tolist()]

    def labels(self, values: Array, between: str = "-") -> list[str]:
        return [_label(start, end, between) for start, end in self.spans(values)]


def _label(start: float, end: float, between: str) -> str:
    if math.isinf(end):
        return str(_("{age} y más", age=as_typed(start)))
    return f"{start:g}" if end - start == 1 else f"{start:g}{between}{end - 1:g}"


class FixedAges(Ages):
    """Exactly these five-year groups."""

    def __init__(self, ages: Array) -> None:
        super().__init__()
        self.ages = ages

    def pattern_fault(self, ages: Array) -> Text | None:
        if np.array_equal(ages, self.ages):
            return None
        return _("Las edades deben ser {ages}.", ages=", ".join(map(as_typed, self.ages)))


class SomeAges(Ages):
    """Any of these five-year groups. Rows before or after them are kept, and not read."""

    def __init__(self, ages: Array) -> None:
        super().__init__()
        self.ages = ages

    def pattern_fault(self, ages: Array) -> Text | None:
        inside = ages[(ages > self.ages[0]) & (ages < self.ages[-1] + 5) & (ages % 5 != 0)]
        if not inside.size:
            return None
        return _("La edad {age} no es el inicio de un grupo quinquenal.", age=as_typed(inside[0]))


class OpenAges(Ages):
    """Rows that follow one another up to an open one, in a pattern that `allows` accepts."""

    def __init__(self, allows: Callable[[Array], bool], otherwise: Text) -> None:
        super().__init__()
        self.allows = allows
        self.otherwise = otherwise

    def pattern_fault(self, ages: Array) -> Text | None:
        return None if self.allows(ages) else self.otherwise

    def spans(self, ages: Array) -> list[tuple[float, float]]:
        starts = ages.tolist()
        return list(zip(starts, [*starts[1:], math.inf], strict=False))
