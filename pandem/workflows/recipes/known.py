"""The facts that some methods need and that no table holds."""

from collections.abc import Mapping
from typing import NamedTuple

from pandem.forms.tables import Array
from pandem.forms.tabulations import Sex
from pandem.language import Label, _


class LifeTable(NamedTuple):
    """Of radix 1, by ages 0, 1, 5, 10... with the last row open."""

    ages: Array
    lx: Array
    Lx: Array


class Trend(NamedTuple):
    """The level of child mortality at two dates, the earlier first."""

    dates: tuple[float, float]
    levels: tuple[float, float]


class Known(NamedTuple):
    """Each is optional, is one figure for all areas, and is of the decade before the last census.

    `source` says where they come from, in the title of the data that use any. Levels are those of
    `family`; without one, each routine has its default. `child_survival` is l(x), by sex and x.
    `parents_age` is the mean at the children's births, and `fertility_age` that of the rates.
    `population` is the last census's total, for routines that take one figure for all the areas.
    """

    source: Label = _("datos externos")
    family: str | None = None
    child_level: Mapping[Sex, float] = {}
    adult_level: Mapping[Sex, float] = {}
    child_trend: Trend | None = None
    child_survival: Mapping[tuple[Sex, int], float] = {}
    growth_rate: float | None = None
    parents_age: Mapping[Sex, float] = {}
    fertility_age: float | None = None
    marriage_age: Mapping[Sex, float] = {}
    earliest_marriage_age: int | None = None
    life_table: Mapping[Sex, LifeTable] = {}
    population: Mapping[Sex, float] = {}


FACT_NAMES: dict[str, Label] = {
    "family": _("modelo"),
    "child_level": _("nivel"),
    "adult_level": _("nivel"),
    "child_trend": _("nivel"),
    "child_survival": "l(x)",
    "growth_rate": _("crecimiento"),
    "parents_age": _("edad media"),
    "fertility_age": _("edad media"),
    "marriage_age": _("edad al unirse"),
    "earliest_marriage_age": _("edad al unirse"),
    "life_table": _("tabla de mortalidad"),
    "population": _("población"),
}
