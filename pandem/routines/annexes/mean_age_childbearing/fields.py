"""The columns that each of the three estimates can come from, and the questions."""

from collections.abc import Mapping
from copy import copy
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    ANY_BIRTHS,
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Groups,
    Origin,
    Proportion,
    Table,
)
from pandem.language import Label, _
from pandem.methods.fertility import FERTILE_AGES
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.fertility import current_fertility
from pandem.routines.offers import FertilityRates

AGE = Groups(np.arange(10.0, 50.0, 5.0), start_by=15, reach=45)
WOMEN = Count("women", _("Mujeres"), optional=True)
BIRTHS = Count("births", _("Nacimientos del año"), optional=True, origin=ANY_BIRTHS)
RATE = Figure(
    "fertility_rate",
    _("Tasa de fecundidad"),
    optional=True,
    origin=ANY_BIRTHS,
    heads=r"(tasa|taxa)s? (especificas? )?de fecundidad|fertility rate|^(asfr|rates?|tasas?)$",
)
CHILDREN = Count(
    "children_ever_born", _("Hijos tenidos"), optional=True, origin=Origin.CHILDREN_BORN
)
PARITY = Figure(
    "parity",
    _("Paridez"),
    optional=True,
    origin=Origin.CHILDREN_BORN,
    heads=r"^paridez|^(mean|average) parity",
)


def _status(key: str, label: Label, heads: str) -> Proportion:
    heads = rf"^propor\w* (de )?({heads})"
    return Proportion(key, label, optional=True, origin=Origin.MARITAL_STATUS, heads=heads)


MARRIED = _status("proportion_married", _("Proporción de casadas"), "casad|unid|married")
SINGLE = _status("proportion_single", _("Proporción de solteras"), "soltei?r|single|never")
FORMERLY_MARRIED = _status(
    "proportion_widowed_divorced", _("Proporción de viudas y divorciadas"), "viu[dv]|widow"
)
FERTILITY = Table(
    "fertility", [AGE], [WOMEN, BIRTHS, RATE, CHILDREN, PARITY, MARRIED, SINGLE, FORMERLY_MARRIED]
)

Columns = tuple[Figure, ...]


class Basis(NamedTuple):
    """What an estimate is made from. Of its `shapes`, the first that the data have is used."""

    key: str
    prompt: Label
    shapes: Mapping[Columns, Label]

    def columns(self, data: Data) -> Columns:
        return next((shape for shape in self.shapes if all(map(data.has, shape))), ())


RATES = Basis(
    "rates_from",
    _("Fecundidad por edad"),
    {(RATE,): _("las tasas"), (BIRTHS, WOMEN): _("nacimientos de un año y mujeres")},
)
PARITIES = Basis(
    "parities_from",
    _("Paridez de 20-24 y de 25-29"),
    {(PARITY,): _("las parideces"), (CHILDREN, WOMEN): _("hijos tenidos y mujeres")},
)
MARRIAGE = Basis(
    "marriage_from",
    _("Estado civil"),
    {
        (MARRIED,): _("proporciones de casadas"),
        (SINGLE, FORMERLY_MARRIED): _("proporciones de solteras, y de viudas y divorciadas"),
    },
)
BASES = RATES, PARITIES, MARRIAGE

SOURCE = copy(current_fertility.SOURCE)
SOURCE.applies = lambda data: bool(RATES.columns(data))

FEEDS = [
    Feed(
        FertilityRates,
        [RATE],
        lambda data, offer: {AGE: FERTILE_AGES, RATE: offer.rates, SOURCE: "registers"},
    )
]


def columns_in_use(data: Data) -> list[Figure]:
    used = {column for basis in BASES for column in basis.columns(data)}
    return [column for column in FERTILITY.every_figure if column in used]


async def converse(ask: Ask) -> None:
    chosen: set[Figure] = set()
    for basis in BASES:
        shapes = {shape[0].key: shape for shape in basis.shapes}
        labels = {key: basis.shapes[shape] for key, shape in shapes.items()}
        which = Choice(basis.key, basis.prompt, {**labels, "none": _("no hay datos")})
        had = basis.columns(ask.data)
        stored = had[0].key if had else "none" if ask.data.has(FERTILITY) else None
        chosen.update(shapes.get(await ask.choose(which, basis.prompt, stored=stored), ()))
    if not chosen:
        ask.start_over(_("Hacen falta tasas, nacimientos, parideces o el estado civil."))
    columns = [each for each in FERTILITY.every_figure if each in chosen]
    heading = (
        _("Para la paridez bastan los grupos 20-24 y 25-29") if chosen & {PARITY, CHILDREN} else ""
    )
    await ask_table(ask, FERTILITY, columns, heading=heading)
    await ask_options(ask, SOURCE)
