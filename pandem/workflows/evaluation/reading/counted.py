"""One column of a file, once it is known what it counts; and what there is to say of a file."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from pandem.forms import Option
from pandem.forms.tabulations import ByAge, Sex
from pandem.importer.words import fold
from pandem.language import Label, Text, _

Name = tuple[str, ...]
Kind = Literal["unread", "warning", "note"]

PERSONS, DEATHS, WOMEN, BIRTHS = "persons", "deaths", "women", "births"
BORN, SURVIVING = "children_ever_born", "children_surviving"
OF_WOMEN = {
    WOMEN: _("Mujeres"),
    BORN: _("Hijos nacidos vivos"),
    SURVIVING: _("Hijos sobrevivientes"),
    BIRTHS: _("Nacimientos"),
    "mothers": _("Madres"),
    "first_births": _("Primeros nacimientos"),
}
OF_PARENTS = {
    "mother_alive": _("Madre viva"),
    "mother_dead": _("Madre muerta"),
    "father_alive": _("Padre vivo"),
    "father_dead": _("Padre muerto"),
}
TOPICS = {PERSONS: _("Población"), **OF_WOMEN, **OF_PARENTS, DEATHS: _("Defunciones")}
SEXES: dict[Sex, Text] = {"female": _("mujeres"), "male": _("hombres"), "both": _("ambos sexos")}
FERTILE_AGES, ORPHANS_AGES = np.arange(15.0, 50, 5), np.arange(0.0, 50, 5)

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")


class When(NamedTuple):
    """A date, or only a year, or only that it is the first or the second of two censuses.

    `told_by` is where that was read.
    """

    year: int | None = None
    date: float = math.nan
    order: int | None = None
    told_by: Label = ""

    @classmethod
    def on(cls, date: float, told_by: Label) -> "When":
        return cls(math.floor(date), date, None, told_by) if math.isfinite(date) else cls()


class Period(NamedTuple):
    """That of some events, which are those of `years` years."""

    start: float
    end: float
    years: float = 1

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


class Counted(NamedTuple):
    """The country's counts or, if it has `names`, a row of them for each of those areas.

    `table` names its file and sheet. An area with a fault has no figures. A population that is
    `beside` other figures serves those, and is the census's only if no file has another.
    `births_source` is empty if nothing tells it, and `mean_age` is the parents' in a data file.
    Once dated, it has the number of its `census` or, if it is of a register, its `period`.
    """

    table: str
    column: Label
    topic: str
    sex: Sex
    rows: ByAge
    when: When
    names: Sequence[Name] = ()
    faults: Mapping[Name, Label] = {}
    beside: bool = False
    period: Period | None = None
    births_source: str = ""
    mean_age: float = math.nan
    census: int | None = None

    @property
    def what(self) -> Label:
        if self.topic in OF_WOMEN or self.topic in OF_PARENTS:
            return TOPICS[self.topic]
        return _("{label}, {sex}", label=TOPICS[self.topic], sex=SEXES[self.sex])


class Said(NamedTuple):
    """Something about a table, or about the folder. `asks` is the setting that would settle it.

    `by_area` has each area's own wording, if it is only of some.
    """

    kind: Kind
    code: str
    table: str
    message: Label
    asks: Option | None = None
    by_area: Mapping[Name, Label] = {}

    def __str__(self) -> str:
        return f"{self.table}: {self.message}" if self.table else str(self.message)


class Contents(NamedTuple):
    """`titles` are by table."""

    columns: list[Counted]
    said: list[Said]
    titles: dict[str, str]


def unread(table: str, code: str, message: Label) -> Contents:
    return Contents([], [Said("unread", code, table, message)], {})


def years_in(text: str) -> list[int]:
    return sorted({int(year) for year in _YEAR.findall(text)})


def year_told_by(places: Mapping[Text, str], *, alone: bool = False) -> When:
    """The year that one of those texts names and no other contradicts; or that they name `alone`.

    Failing that, `told_by` lists the years that they have.
    """
    found = {place: years_in(text) for place, text in places.items() if years_in(text)}
    single = {place: years[0] for place, years in found.items() if len(years) == 1}
    for place, year in single.items():
        if all(own == [year] or (year in own and not alone) for own in found.values()):
            return When(year, told_by=place)
    years = sorted({year for own in found.values() for year in own})
    return When(told_by=", ".join(map(str, years)))


def area_key(name: Name) -> Name:
    """Whatever its case, its accents, or the zeros before its code."""
    return tuple(re.sub(r"\b0+(?=\d)", "", fold(label)) or label for label in name)


def area_text(name: Name) -> str:
    return " / ".join(filter(None, name))


def added(one: ByAge, other: ByAge) -> ByAge | None:
    """In the rows that both have."""
    pair = in_common_rows(one, other)
    return pair and pair[0]._replace(counts=pair[0].counts + pair[1].counts)


def in_common_rows(one: ByAge, other: ByAge) -> tuple[ByAge, ByAge] | None:
    bounds = np.intersect1d(np.append(one.ages, one.end), np.append(other.ages, other.end))
    if len(bounds) < 2:
        return None
    ages, end = bounds[:-1], float(bounds[-1])
    first, second = (own.grouped(ages, end) for own in (one, other))
    assert first is not None and second is not None
    return ByAge(ages, first, end), ByAge(ages, second, end)
