"""The rows and columns of the routines of Manual X, and the questions that fill them."""

from typing import NamedTuple

import numpy as np

from pandem.forms import Ask, Choice, Count, Data, Figure, Groups, Origin, Table, twice
from pandem.language import Label, _
from pandem.methods.arrays import Array, ratio
from pandem.methods.child_mortality import ChildMortality, Grouping, successive_ratios, trussell
from pandem.methods.fertility import FERTILE_AGES
from pandem.routines.asking import ask_table, head_of
from pandem.routines.fertility import two_censuses
from pandem.routines.mortality.child_estimates.options import SEX, SEX_RATIO

DEAD = Count(
    "children_dead", _("Hijos fallecidos"), optional=True, origin=Origin.CHILDREN_SURVIVING
)
SURVIVING = Count(
    "children_surviving", _("Hijos sobrevivientes"), optional=True, origin=Origin.CHILDREN_SURVIVING
)
AGE = Groups(FERTILE_AGES, fewest=3)
DURATION = Groups(np.arange(0.0, 35, 5), fewest=3, usual=20, duration=True)


class Census(NamedTuple):
    """One census's columns. The children who died are counted by one of the last two, if at all."""

    women: Count
    born: Count
    dead: Count | None = None
    surviving: Count | None = None

    @property
    def columns(self) -> list[Count]:
        return [column for column in self if column is not None]

    def given(self, data: Data) -> list[Count]:
        """Those of `dead` and `surviving` that the data have."""
        return [column for column in self.columns[2:] if data.has(column)]

    def deaths(self, data: Data) -> Array:
        assert self.dead and self.surviving
        return data[self.dead] if data.has(self.dead) else data[self.born] - data[self.surviving]

    def parity(self, data: Data) -> Array:
        return ratio(data[self.born], data[self.women])

    def proportion_dead(self, data: Data) -> Array:
        return ratio(self.deaths(data), data[self.born])

    def alone(self, data: Data, family: str) -> ChildMortality:
        return estimate(data, self.proportion_dead(data), self.parity(data), family)


FIRST, SECOND = map(
    Census, two_censuses.WOMEN, two_censuses.CHILDREN, twice(DEAD), twice(SURVIVING)
)


def grouping(data: Data) -> Grouping:
    return "duration" if row_key(data) is DURATION else "age"


def row_key(data: Data) -> Groups:
    (key,) = data.keys(data.form.tables[0])
    return DURATION if key is DURATION else AGE


def groups(data: Data) -> Array:
    return data[row_key(data)]


def estimate(data: Data, proportion_dead: Array, parity: Array, family: str) -> ChildMortality:
    return trussell(
        groups(data),
        proportion_dead,
        *successive_ratios(parity),
        family,
        data[SEX],
        grouping=grouping(data),
        sex_ratio=data[SEX_RATIO],
    )


async def ask_grouping(ask: Ask) -> Groups:
    values = {"age": _("por su edad"), "duration": _("por los años desde su primera unión")}
    which = Choice("children.grouping", _("Las mujeres están agrupadas"), values)
    chosen = await ask.choose(which, which.label, stored=grouping(ask.data))
    return DURATION if chosen == "duration" else AGE


async def ask_children(ask: Ask, table: Table, key: Groups, *censuses: Census) -> None:
    """Whether each census counts the dead or the living, and then the rows and the grid."""
    heads: dict[Figure, Label] = {}
    for census in censuses:
        columns = [census.women, census.born]
        if census.dead and census.surviving:
            columns.append(await _ask_dead_or_surviving(ask, census.dead, census.surviving))
        heads |= {column: short_head(column) for column in columns}
    heading: Label = ""
    if key is DURATION:
        heading = _("Mujeres alguna vez unidas. Deje fuera un grupo abierto, como «20 y más».")
    await ask_table(ask, table, heads, heading=heading, by=key)


def short_head(column: Count) -> str:
    """Six of them must fit side by side."""
    figure, census = column.inquiry or (column, 0)
    if census and figure.key == SURVIVING.key:
        return str(_("Hijos\nsobrev.\ncenso {n}", n=census))
    return head_of(column)


async def _ask_dead_or_surviving(ask: Ask, dead: Count, surviving: Count) -> Count:
    prompt = _("Además de los hijos nacidos vivos, escribirá")
    number = dead.key.removeprefix(DEAD.key)
    if dead.inquiry:
        prompt = _("Del censo {n}, además de los hijos nacidos vivos, escribirá", n=dead.inquiry[1])
    values = {"dead": _("los fallecidos"), "surviving": _("los sobrevivientes")}
    which = Choice(f"children.counted{number}", prompt, values)
    stored = "surviving" if ask.data.has(surviving) and not ask.data.has(dead) else "dead"
    return dead if await ask.choose(which, prompt, stored=stored) == "dead" else surviving
