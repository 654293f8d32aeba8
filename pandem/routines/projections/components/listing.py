"""A projection's indicators and components, in JSON and in the listing."""

from collections.abc import Iterator

import numpy as np

from pandem.language import _
from pandem.methods.components import Course
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.projected import AGES, FEMALE, MALE, total
from pandem.methods.rounding import largest_remainders, nested_remainders
from pandem.report import Block, Gap, Headline, Pages, Remark, Results, Section
from pandem.routines.projections.fields import mothers_age_key
from pandem.routines.projections.populations import (
    AGE,
    TOTAL,
    Figures,
    abreast,
    by_rows,
    by_sex_and_age,
    long_results,
    period_labels,
    population_headlines,
    population_pages,
    population_tables,
    sexes,
)

PERIOD = _("Período")
BIRTHS, DEATHS, NET = _("Nacimientos"), _("Defunciones"), _("Saldo\nmigratorio")
_NOT_GIVEN = Gap(True, _("no se dio, y no se deduce de los grupos quinquenales."))
_NO_TABLE = Gap(True, _("las relaciones de supervivencia no forman una tabla de mortalidad."))


def _events(course: Course) -> dict[str, Figures]:
    return {
        "births": Figures(BIRTHS, course.births, 0),
        "deaths": Figures(DEATHS, course.deaths, 0),
        "net_migrants": Figures(NET, course.net_migrants, 0),
    }


def _rates(course: Course) -> dict[str, Figures]:
    births, deaths = course.crude_rate(course.births), course.crude_rate(course.deaths)
    return {
        "growth_rate": Figures(_("Crecimiento\ntotal"), course.growth_rate, 2),
        "birth_rate": Figures(_("Natalidad"), births, 2),
        "death_rate": Figures(_("Mortalidad"), deaths, 2),
        "natural_growth_rate": Figures(_("Crecimiento\nnatural"), births - deaths, 2),
        "migration_rate": Figures(_("Migración"), course.crude_rate(course.net_migrants), 2),
    }


def _fertility(course: Course) -> dict[str, Figures]:
    general = course.general_fertility_rate
    return {
        "total_fertility": Figures(_("Tasa global\nde fecundidad"), course.total_fertility),
        "gross_reproduction_rate": Figures(_("Reproducción\nbruta"), course.gross_reproduction),
        "net_reproduction_rate": Figures(_("Reproducción\nneta"), course.net_reproduction),
        "general_fertility_rate": Figures(_("Fecundidad\ngeneral por mil"), general, 2),
    }


def _mortality(course: Course) -> dict[str, Figures]:
    life, infants = course.life_expectancy, course.infant_mortality
    return {
        "life_expectancy": Figures(_("e(0)\nambos"), course.both_sexes(life), 2),
        "life_expectancy_male": Figures(_("e(0)\nhombres"), life[..., MALE], 2),
        "life_expectancy_female": Figures(_("e(0)\nmujeres"), life[..., FEMALE], 2),
        "infant_mortality": Figures(_("q(1)\nambos"), course.both_sexes(infants), 5),
        "infant_mortality_male": Figures(_("q(1)\nhombres"), infants[..., MALE], 5),
        "infant_mortality_female": Figures(_("q(1)\nmujeres"), infants[..., FEMALE], 5),
    }


def indicators(course: Course) -> dict[str, Figures]:
    return _events(course) | _rates(course) | _fertility(course) | _mortality(course)


def course_blocks(course: Course, prefix: str = "") -> Iterator[Block]:
    """`prefix` begins the keys of its tables."""
    by_age = {"year": course.periods, "age": AGES}
    fertility = {
        "rate": Figures(_("Tasa de fecundidad"), course.fertility),
        "births": Figures(BIRTHS, course.births_by_age, 0),
    }
    yield from population_tables(course.years, course.persons, prefix=prefix)
    yield long_results(f"{prefix}indicators", {"year": course.periods}, indicators(course))
    yield long_results(f"{prefix}fertility", by_age | {"age": FERTILE_AGES}, fertility)
    yield long_results(f"{prefix}survival", by_age, sexes(course.survival, 5))
    yield long_results(f"{prefix}migration", by_age, sexes(course.migrants))
    yield Pages(lambda: _indicator_pages(course))
    yield Section(_("Resumen de la población"))
    yield population_pages(course.years, course.persons)


def _indicator_pages(course: Course) -> Iterator[Block]:
    labels = period_labels(course.periods)
    yield Section(_("Balance de cada quinquenio"))
    yield _balance(course, labels)
    yield Section(_("Tasas anuales por mil"))
    yield by_rows(PERIOD, labels, _rates(course))
    yield Section(_("Fecundidad"))
    yield by_rows(PERIOD, labels, _fertility(course))
    yield Section(_("Esperanza de vida al nacer y mortalidad infantil"))
    table = by_rows(PERIOD, labels, _mortality(course))
    gaps = [_NO_TABLE] * 3 + [_NOT_GIVEN] * 3
    columns = zip(table.columns, gaps, strict=True)
    yield table._replace(columns=[column._replace(gaps=[gap]) for column, gap in columns])


def _balance(course: Course, labels: list[str]) -> Results:
    """The deaths close the account of the whole numbers that the other tables print."""
    persons = total(nested_remainders(course.persons, 2))
    births = largest_remainders(course.births_by_age).sum(-1)
    migrants = total(nested_remainders(course.migrants, 2))
    columns = {
        "start": Figures(_("Población\ninicial"), persons[..., :-1], 0),
        "births": Figures(BIRTHS, births, 0),
        "deaths": Figures(DEATHS, births + migrants - np.diff(persons), 0),
        "net_migrants": Figures(NET, migrants, 0),
        "end": Figures(_("Población\nfinal"), persons[..., 1:], 0),
    }
    return by_rows(PERIOD, labels, columns)


def component_pages(course: Course, *, with_migrants: bool = True) -> Pages:
    def blocks() -> Iterator[Block]:
        labels, mothers = period_labels(course.periods), mothers_age_key().labels(FERTILE_AGES)
        yield Section(_("Tasas de fecundidad por edad"))
        yield from abreast(AGE, mothers, labels, course.fertility, 4)
        yield Section(_("Nacimientos del quinquenio, por edad de la madre"))
        births = largest_remainders(course.births_by_age)
        yield from abreast(AGE, mothers, labels, births, below={TOTAL: births.sum(-1)})
        yield Section(_("Relaciones de supervivencia, por edad al final del quinquenio"))
        yield Remark(_("A 0-4 llegan los nacidos en el quinquenio; a 80 y más, los de 75 y más."))
        yield from by_sex_and_age(labels, course.survival, 5)
        if with_migrants:
            yield Section(_("Saldo migratorio, por edad al final del quinquenio"))
            yield from by_sex_and_age(labels, nested_remainders(course.migrants, 2))

    return Pages(blocks)


def headlines(course: Course) -> Iterator[Headline]:
    yield from population_headlines(course.years, course.totals)
    life = course.both_sexes(course.life_expectancy)[..., -1]
    yield Headline("total_fertility", _("TGF final"), course.total_fertility[..., -1], 2)
    yield Headline("life_expectancy", _("e(0) final"), life, 2)
