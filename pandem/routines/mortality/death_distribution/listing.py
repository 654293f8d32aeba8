"""The growth balance's report."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, warn
from pandem.language import _, as_typed
from pandem.methods.arrays import Array
from pandem.methods.growth_balance import GrowthBalance, completeness_range
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Line,
    Offers,
    Remark,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.report.blocks import Offer
from pandem.routines.mortality.death_distribution.calculation import (
    AGE,
    DEATHS,
    DEATHS_UNKNOWN,
    POPULATION,
    POPULATION_UNKNOWN,
    YEARS,
    fit_of,
    group_labels,
    yearly_counts,
)
from pandem.routines.mortality.registered_deaths import balance_teaching
from pandem.routines.mortality.registered_deaths.balance import (
    FLAT,
    fit_remark,
    growth_offer,
    range_values,
)
from pandem.routines.mortality.registered_deaths.completeness import (
    NO_LINE,
    implausible_completeness,
)
from pandem.routines.mortality.registered_deaths.referral import to_two_censuses
from pandem.routines.population_feeds import population_offer


def report(data: Data, result: GrowthBalance) -> Iterator[Block | Finding]:
    fit = fit_of(data)
    yield implausible_completeness(result.completeness)
    yield warn(np.isnan(result.completeness), "no-line", NO_LINE)

    yield Heading(_("Distribución de muertes por edad"), ruled=True)
    yield _points(fit.ages, result)
    yield from _adjustments(data)
    yield fit_remark(fit)
    for key, label, value in [
        ("factor", _("Factor de corrección"), result.factor),
        ("completeness", _("Cobertura de las defunciones"), result.completeness),
        ("growth_rate", _("Tasa de crecimiento"), result.growth_rate),
    ]:
        yield Value(key, _("{label} =", label=label), value, if_missing=FLAT, added=True)
        yield Headline(key, label, value)
    low, high = completeness_range(result, fit.ages)
    yield from range_values(low, high)
    yield Steps(group_labels(fit.ages), lambda: balance_teaching.steps(fit, result), 4)
    yield Charts(lambda: [balance_teaching.chart(fit, result)])
    yield from balance_teaching.diagnosis(fit, result, low, high)
    unstable = balance_teaching.looks_unstable(result, low, high)
    yield from to_two_censuses(unstable, data[AGE], data[POPULATION])
    yield Offers(lambda: _offers(data, result))


def _offers(data: Data, result: GrowthBalance) -> Iterator[Offer]:
    population, deaths = yearly_counts(data)
    yield population_offer(data[AGE], population, None, deaths)
    if np.isfinite(result.growth_rate):
        yield growth_offer(result)


def _points(ages: Array, result: GrowthBalance) -> Results:
    at_birth = [Gap(ages == 0)]
    columns = [
        ages_column(ages),
        Column("population", POPULATION.label, result.population, 0),
        Column("deaths", DEATHS.label, result.deaths, 0),
        Column("population_over", "N(x+)", result.population_over, 0),
        Column("deaths_over", "D(x+)", result.deaths_over, 0),
        Column("population_at", "N(x)", result.population_at, 0, at_birth),
        Column("partial_birth_rate", "b(x+)", result.birth_rate, 4, at_birth),
        Column("partial_death_rate", "d(x+)", result.death_rate, 4, at_birth),
        Column("partial_growth_rate", "r(x+)", result.partial_growth_rate, 4, at_birth),
    ]
    totals = {
        "population": Value(
            "total_population", POPULATION.label, result.population_over[..., 0], 0
        ),
        "deaths": Value("total_deaths", DEATHS.label, result.deaths_over[..., 0], 0),
    }
    head = _("Grupos\nde edad")
    return Results("estimates", head, group_labels(ages), columns, above=[Line(_("Total"), totals)])


def _adjustments(data: Data) -> Iterator[Block]:
    """Why the first columns are not the figures that were typed."""
    if data[YEARS] != 1:
        years = as_typed(data[YEARS])
        yield Remark(_("Las defunciones son el promedio anual de {years} años.", years=years))
    if data[POPULATION_UNKNOWN] or data[DEATHS_UNKNOWN]:
        persons, deaths = as_typed(data[POPULATION_UNKNOWN]), as_typed(data[DEATHS_UNKNOWN])
        message = _("Se prorratearon {persons} personas y {deaths} defunciones de edad ignorada.")
        yield Remark(message.fill(persons=persons, deaths=deaths))
