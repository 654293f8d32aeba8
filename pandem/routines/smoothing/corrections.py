"""What the routines that correct a population by age have in common."""

from collections.abc import Callable, Iterator

import numpy as np

from pandem.forms import Choice, Data, Feed, Figure, Finding, Number, Option, Taken, require, unused
from pandem.language import Label, Text, _
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.model_tables import Model
from pandem.report import Block, Chart, Column, Headline, Line, Remark, Trace, Value
from pandem.routines.models.model_choice import extended_level
from pandem.routines.offers import ModelLevel, Population
from pandem.routines.options import SEX_NAMES, family_option, level_option
from pandem.routines.stable.age_distribution import check_persons

SOURCE = _("Manual X, anexo V; umbral propio")
FEWEST_PERSONS = 1000
TOTAL_KEPT = Remark(
    _("Se conserva el total de la población: las personas solo pasan de unas edades a otras.")
)


class ModelTable:
    """The Coale-Demeny table that stands in for a `column` of the user's own."""

    def __init__(self, column: Figure) -> None:
        self.applies: Callable[[Data], bool] = lambda data: not data.has(column)
        # The sex also names the population that is offered, so one that came with it stays.
        self.sex: Choice[str] = Choice(
            "sex",
            _("Sexo"),
            SEX_NAMES,
            applies=lambda data: self.applies(data) or data.has(self.sex),
        )
        self.family = family_option(self.applies)
        self.level = level_option("level", _("Nivel de mortalidad"), self.applies)
        self.options: list[Option] = [self.sex, self.family, self.level]
        self.feed = Feed(ModelLevel, [self.level], self._take_level)

    def _take_level(self, data: Data, offer: ModelLevel) -> Taken | None:
        suits = offer.sex in (data[self.sex], "both")
        return {self.level: offer.level, self.family: offer.family} if suits else None

    def check(self, data: Data, *others: Number) -> Iterator[Finding]:
        """`others` are needed along with the level."""
        if not self.applies(data):
            yield from unused(data, self.family, self.level, *others)
            return
        yield from (require(data, option) for option in (self.level, *others))
        yield extended_level(data[self.level], self.level)

    def table(self, data: Data) -> tuple[Array, Array]:
        """l(x) and L(x)."""
        table = Model(data[self.family], data[self.sex]).table_without_childhood(data[self.level])
        return table.lx, table.Lx

    def known_sex(self, data: Data) -> str | None:
        return data[self.sex] if self.sex.applies(data) else None


def check_total(data: Data, column: Figure) -> Iterator[Finding]:
    return check_persons(data[column], column, FEWEST_PERSONS)


def percent(groups: Array) -> Array:
    return 100 * ratio(groups, per_row(groups.sum(-1)))


def moved_blocks(key: str, label: Label, share: Array) -> Iterator[Block]:
    yield Value(key, label, share, 2, place="edge")
    yield Headline(key, label, share, 2)


MOVED = _("Población que cambia de grupo (%)")


def person_columns(reported: Array, smoothed: Array) -> list[Column]:
    over = _("PERSONAS")
    return [
        Column("reported", _("DECLARADAS"), reported, 1, over=over),
        Column("smoothed", _("SUAVIZADAS"), smoothed, 1, over=over),
    ]


def totals(columns: list[Column]) -> Line:
    sums = {
        str(column.key): Value(None, _("TOTAL"), np.sum(column.values, axis=-1), column.decimals)
        for column in columns
    }
    return Line(_("TOTAL"), sums)


def profile(title: Label, ages: Array, series: dict[Text, Array], caption: Label) -> Chart:
    """The closed groups, by year of age so that groups of any width can be compared."""
    widths = np.diff(ages)
    traces = [
        Trace(label, ages[:-1] + widths / 2, groups[..., :-1] / widths)
        for label, groups in series.items()
    ]
    return Chart(title, _("Edad"), _("Personas por año de edad"), traces, level=0, caption=caption)


def offered(what: Text, ages: Array, persons: Array, sex: str | None) -> Iterator[Population]:
    """Nothing, if some count is negative."""
    if (persons >= 0).all():
        whose = "" if sex is None else f", {SEX_NAMES[sex]}"
        label = _("{what}{whose}; total {total:.0f}", what=what, whose=whose)
        yield Population(label.fill(total=float(persons.sum())), ages, persons, sex)
