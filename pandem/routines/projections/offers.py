"""The kinds of result that pass between projections.

An axis of sex has men first. Ages are `fields.AGES`, at the end of the period for survival ratios
and migrants. A period is named by its first year.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Feed, Figure, Key, LongTable
from pandem.forms.feeds import Field
from pandem.forms.long import long_columns
from pandem.language import Label, _, plain
from pandem.methods.arrays import Array
from pandem.methods.projected import AGES, total

_LONGEST_NAME = 24


class Components(NamedTuple):
    """By period. `fertility` goes by mother's age, `survival` and `migrants` by sex and age, and
    `infant_mortality` by sex, with NaN if it is not known. `births` are those of five years."""

    fertility: Array
    births: Array
    survival: Array
    migrants: Array
    infant_mortality: Array
    sex_ratio_at_birth: float


class Projection(NamedTuple):
    """`persons` by year, sex and age. Only one made by components has those, five years apart."""

    label: Label
    name: str
    years: Array
    persons: Array
    components: Components | None = None


class SurvivalRatios(NamedTuple):
    """`ratios` by period, sex and age; the other two by period and sex."""

    label: Label
    periods: Array
    ratios: Array
    life_expectancy: Array
    infant_mortality: Array


class AreaTotals(NamedTuple):
    """`persons` by area and year."""

    label: Label
    areas: Sequence[str]
    years: Array
    persons: Array


class AreaCensuses(NamedTuple):
    """`persons` by area, census, sex and age."""

    label: Label
    areas: Sequence[str]
    dates: Sequence[float]
    persons: Array


def projection_offer(
    name: Label, years: Array, persons: Array, components: Components | None = None
) -> Projection:
    label = _(
        "{name}, {first:g}-{last:g}: {total:.0f} al final",
        name=plain(name)[:_LONGEST_NAME],
        first=years[0],
        last=years[-1],
        total=float(total(persons[-1])),
    )
    return Projection(label, str(name), years, persons, components)


def year_by_year(offer: Projection) -> Iterator[Projection]:
    """Each of its years, as a projection of that year alone."""
    label = _("{name}, {year:g}: {total:.0f} personas", name=plain(offer.name)[:_LONGEST_NAME])
    for year, persons in zip(offer.years, offer.persons, strict=True):
        own = label.fill(year=year, total=float(total(persons)))
        yield Projection(own, offer.name, np.array([year]), persons[None])


def area_offers(names: Sequence[str], years: Array, persons: Array) -> Iterator[Projection]:
    """`persons` by area, year, sex and age: each area can be the parent of smaller ones."""
    return (projection_offer(name, years, own) for name, own in zip(names, persons, strict=True))


def totals_offer(names: Sequence[str], years: Array, persons: Array) -> AreaTotals:
    label = _("Totales de {n} áreas, {first:g}-{last:g}", n=len(names))
    return AreaTotals(label.fill(first=years[0], last=years[-1]), names, years, persons)


def long_table(
    levels: Mapping[Key, ArrayLike], columns: Mapping[Figure, ArrayLike]
) -> dict[Field, Any]:
    """What a feed takes, from arrays with an axis for each key."""
    keys = zip(levels, long_columns(list(levels.values())), strict=True)
    return {**dict(keys), **{column: np.ravel(values) for column, values in columns.items()}}


def by_year_and_age(table: LongTable, years: Array, values: Array) -> dict[Field, Any]:
    """For a table with the keys `year` and `age`, from values by year, sex and age.

    It gets those of `male`, `female` and `both` that it has.
    """
    keys = {key.key: key for key in table.keys}
    figures = {"male": values[:, 0], "female": values[:, 1], "both": values.sum(1)}
    columns = {own: figures[own.key] for own in table.every_figure if own.key in figures}
    return long_table({keys["year"]: years, keys["age"]: AGES}, columns)


def parent_population_feed(table: LongTable, *also_at: Field) -> Feed[Projection]:
    return Feed(
        Projection,
        [*table.every_figure, *also_at],
        lambda data, offer: by_year_and_age(table, offer.years, offer.persons),
    )
