"""What a projection by components takes from other files, and what it gives them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data, Feed, Figure, LongTable, Taken
from pandem.forms.feeds import Field
from pandem.forms.long import add_rows
from pandem.language import Label, plain
from pandem.methods.age_structure import has_bounds, regroup
from pandem.methods.arrays import Array
from pandem.methods.assumptions import survival_ratios
from pandem.methods.components import PERIOD, Course
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.model_tables import Model
from pandem.methods.projected import AGES
from pandem.report import Estimates
from pandem.routines import timeline
from pandem.routines.offers import FertilityRates, ModelLevel, Population, WholeLifeTable
from pandem.routines.projections.components import fields as f
from pandem.routines.projections.components.tables import SEX_RATIO
from pandem.routines.projections.offers import (
    Components,
    Projection,
    SurvivalRatios,
    by_year_and_age,
    projection_offer,
)


def name_of(data: Data, otherwise: Label) -> str:
    return " ".join(plain(data.title[0] or otherwise).split())


def offer_of(name: Label, course: Course) -> Projection:
    components = Components(
        course.fertility,
        course.births,
        course.survival,
        course.migrants,
        course.infant_mortality,
        course.sex_ratio,
    )
    return projection_offer(name, course.years, course.persons, components)


def dated(course: Course) -> Iterator[Estimates]:
    yield timeline.projection(
        course.years,
        course.totals,
        {
            "total_fertility": course.total_fertility,
            "e0": course.both_sexes(course.life_expectancy),
            "growth_rate": course.growth_rate,
            "birth_rate": course.crude_rate(course.births),
        },
    )


def merged(
    data: Data, table: LongTable, levels: list[Any], columns: Mapping[Figure, ArrayLike]
) -> dict[Field, Any]:
    """The whole table, with those figures in those rows. Without any figure, nothing."""
    other = data.copy()
    rows = add_rows(other, table, table.keys, [np.asarray(own) for own in levels])
    for column, values in columns.items():
        other.bring_column_back(column)
        other[column][rows] = np.ravel(values)
    figures = [column for column in table.every_figure if other.filled(column)]
    if not figures:
        return {}
    kept = ~np.isnan([other[column] for column in figures]).all(0)
    return {
        **{key: other[key][kept] for key in table.keys},
        **{column: other[column][kept] for column in figures},
    }


def by_sex(columns: Sequence[Figure], values: Array, axis: int) -> dict[Figure, ArrayLike]:
    return dict(zip(columns, np.moveaxis(values, axis, 0), strict=True))


def sex_ratio_of(data: Data, components: Components) -> Taken:
    """That of the projection which is taken, since one serves the whole and its parts."""
    theirs = components.sex_ratio_at_birth
    return {} if data[SEX_RATIO] == theirs else {SEX_RATIO: theirs}


def _base_feed(sex: str, column: Figure) -> Feed[Population]:
    def take(data: Data, offer: Population) -> Taken | None:
        if offer.sex not in (sex, None) or not has_bounds(offer.ages, *AGES):
            return None
        persons = regroup(offer.persons, offer.ages, AGES)
        return merged(data, f.BASE.table, [AGES], {column: persons})

    return Feed(Population, [column], take, adds=True)


def _projected_base(data: Data, offer: Projection) -> Taken | None:
    if data[f.BASE_YEAR] not in offer.years:
        return None
    (persons,) = offer.persons[offer.years == data[f.BASE_YEAR]]
    return merged(data, f.BASE.table, [AGES], by_sex(f.BASE.columns, persons, 0))


def _rates(data: Data, offer: FertilityRates) -> Taken | None:
    if not data.has(f.BASE_YEAR):
        return None
    levels = [[data[f.BASE_YEAR]], FERTILE_AGES]
    return merged(data, f.FERTILITY.table, levels, {f.RATE: offer.rates})


def _fertility_level(data: Data, offer: FertilityRates) -> Taken | None:
    """Its rates come with it, unless some are there already."""
    if not (rates := _rates(data, offer)):
        return None
    level = {f.TOTAL_FERTILITY: PERIOD * offer.rates.sum()}
    taken = merged(data, f.PERIODS, [[data[f.BASE_YEAR]]], dict(level.items()))
    return taken if data.filled(f.RATE) else {**taken, **rates}


def _projected_rates(data: Data, offer: Projection) -> Taken | None:
    if not offer.components:
        return None
    levels = [offer.years[:-1], FERTILE_AGES]
    return merged(data, f.FERTILITY.table, levels, {f.RATE: offer.components.fertility})


def _life_table_feed(n: int) -> Feed[WholeLifeTable]:
    def take(data: Data, offer: WholeLifeTable) -> Taken | None:
        if offer.sex not in (f.SEXES[n], None) or not data.has(f.BASE_YEAR):
            return None
        year = [data[f.BASE_YEAR]]
        levels: dict[Figure, ArrayLike] = {f.LIFE_EXPECTANCY[n]: offer.Lx.sum()}
        if data[f.MORTALITY] != "given":
            return merged(data, f.PERIODS, [year], levels)
        if not has_bounds(offer.ages, *AGES):
            return None
        levels[f.INFANT_MORTALITY[n]] = 1 - offer.lx[1]
        ratios = {f.SURVIVAL.columns[n]: survival_ratios(offer.ages, offer.Lx)}
        return {
            **merged(data, f.SURVIVAL.table, [year, AGES], ratios),
            **merged(data, f.PERIODS, [year], levels),
        }

    return Feed(WholeLifeTable, [f.SURVIVAL.columns[n], f.LIFE_EXPECTANCY[n]], take, adds=True)


def _model_level(data: Data, offer: ModelLevel) -> Taken | None:
    """The life expectancy at that level of its sex, or of each if it is of both."""
    if data[f.MORTALITY] == "given" or not data.has(f.BASE_YEAR):
        return None
    levels: dict[Figure, ArrayLike] = {
        column: Model(offer.family, sex).table(np.array(offer.level)).Lx.sum()
        for sex, column in zip(f.SEXES, f.LIFE_EXPECTANCY, strict=True)
        if offer.sex in (sex, "both")
    }
    return merged(data, f.PERIODS, [[data[f.BASE_YEAR]]], levels)


def _survival(data: Data, offer: SurvivalRatios) -> Taken:
    """It takes the place of all the mortality that was typed."""
    other = data.copy()
    columns = [*f.LIFE_EXPECTANCY, *f.INFANT_MORTALITY]
    for column in filter(other.has, columns):
        other[column][:] = np.nan
    levels = by_sex(columns, np.hstack([offer.life_expectancy, offer.infant_mortality]), -1)
    return {
        f.MORTALITY: "given",
        **by_year_and_age(f.SURVIVAL.table, offer.periods, offer.ratios),
        **merged(other, f.PERIODS, [offer.periods], levels),
    }


FEEDS: list[Feed[Any]] = [
    *map(_base_feed, f.SEXES, f.BASE.columns),
    Feed(Projection, f.BASE.columns, _projected_base),
    Feed(FertilityRates, [f.RATE], _rates),
    Feed(FertilityRates, [f.TOTAL_FERTILITY], _fertility_level),
    Feed(Projection, [f.RATE], _projected_rates),
    *map(_life_table_feed, range(len(f.SEXES))),
    Feed(ModelLevel, f.LIFE_EXPECTANCY, _model_level, adds=True),
    Feed(SurvivalRatios, [*f.SURVIVAL.columns, *f.LIFE_EXPECTANCY], _survival),
]
