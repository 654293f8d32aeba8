"""The report of the two-way table."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pandem.forms import Data, Finding
from pandem.language import Label, _, plain
from pandem.methods.arrays import Array
from pandem.methods.projected import AGES, FEMALE, MALE, total
from pandem.methods.rounding import nested_remainders
from pandem.report import Block, Charts, Heading, Offers, Pages, Remark, Section
from pandem.routines.projections import populations
from pandem.routines.projections.offers import area_offers
from pandem.routines.projections.populations import (
    BOTH,
    MEN,
    MOST_DETAILED,
    ONLY_TOTALS,
    ROUNDED,
    TOTAL,
    WOMEN,
    Figures,
    abreast,
    by_areas,
    by_rows,
    by_sex_and_age,
    long_results,
    population_headlines,
    sexes,
    year_labels,
)
from pandem.routines.projections.two_way_table import teaching
from pandem.routines.projections.two_way_table.calculation import Fitted, doubts
from pandem.routines.projections.two_way_table.fields import (
    AGE,
    BREAKDOWN,
    goes_by_age,
    goes_by_sex,
)


def report(data: Data, fitted: Fitted) -> Iterator[Block | Finding]:
    yield from doubts(data, fitted)
    given, persons = fitted.given, fitted.persons
    subtitle = _("Descomposición {how}", how=BREAKDOWN.values[data[BREAKDOWN]])
    yield Heading(_("TABLA CUADRADA"), subtitle)

    levels: dict[str, Any] = {"area": given.names, "year": given.years}
    summary = _columns(data, persons.sum(-1, keepdims=True), by_age=False)
    if goes_by_age(data):
        by_age = _columns(data, persons, by_age=True)
        yield long_results("population", {**levels, "age": given.ages}, by_age)
    else:
        yield long_results("population", levels, summary)
    yield long_results("summary", levels, summary)
    yield Pages(lambda: _pages(data, fitted))

    yield from population_headlines(given.years, total(given.parent))
    yield teaching.steps(data, fitted)
    yield Charts(lambda: teaching.charts(data, fitted))
    yield from teaching.diagnosis(data, fitted)
    if goes_by_sex(data) and np.array_equal(given.ages, AGES):
        yield Offers(lambda: area_offers(given.names.tolist(), given.years, persons))


def _columns(data: Data, persons: Array, *, by_age: bool) -> dict[str, Figures]:
    columns = sexes(persons) if goes_by_sex(data) else {}
    columns["both"] = Figures(BOTH, persons.sum(-2), 0)
    if by_age:
        return columns
    return {key: own._replace(values=np.squeeze(own.values, -1)) for key, own in columns.items()}


def _pages(data: Data, fitted: Fitted) -> Iterator[Block]:
    given, table = fitted
    names, years = given.names.tolist(), year_labels(given.years)
    whole = nested_remainders(table.persons, 3)
    yield ROUNDED
    yield Remark(
        _("Por eso, al sumar las áreas en un sexo o una edad pueden sobrar o faltar unidades.")
    )
    by_sex = whole.sum(-1)
    totals = {_("Población total de cada área"): by_sex.sum(-1)}
    if goes_by_sex(data):
        totals |= {MEN: by_sex[..., MALE], WOMEN: by_sex[..., FEMALE]}
    for title, values in totals.items():
        yield Section(title)
        yield from by_areas(names, years, values, below={TOTAL: values.sum(-1)})

    yield Section(_("Ajuste al área mayor"))
    typed = given.totals.sum((-2, -1))
    columns = {
        "typed": Figures(_("Suma de los\ntotales dados"), typed, 0),
        "parent": Figures(_("Área mayor"), total(given.parent), 0),
        "rounds": Figures(_("Rondas de\nprorrateo"), table.rounds, 0),
    }
    yield by_rows(populations.YEAR, years, columns)
    if goes_by_age(data) and len(names) > MOST_DETAILED:
        yield ONLY_TOTALS
    elif goes_by_age(data):
        ages = AGE.labels(given.ages)
        for n, name in enumerate(names):
            own = whole[..., n, :, :]
            yield Section(_("Área: {name}", name=plain(name)))
            if goes_by_sex(data):
                yield from by_sex_and_age(years, own, ages=ages)
            else:
                below: dict[Label, Array] = {TOTAL: total(own)}
                yield from abreast(populations.AGE, ages, years, own[..., 0, :], below=below)
