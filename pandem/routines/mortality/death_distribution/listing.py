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
from pandem.routines.mortality.death_distribution import teaching
from pandem.routines.mortality.death_distribution.calculation import (
    AGE,
    DEATHS,
    DEATHS_UNKNOWN,
    FIT,
    POPULATION,
    POPULATION_UNKNOWN,
    YEARS,
    Fit,
    fit_of,
    group_labels,
    yearly_counts,
)
from pandem.routines.mortality.registered_deaths.referral import to_two_censuses
from pandem.routines.offers import GrowthRate
from pandem.routines.population_feeds import population_offer

PLAUSIBLE_COMPLETENESS = (0.6, 1.2)
NO_LINE = _("Los puntos no siguen una recta creciente: estos datos no se prestan al método.")
_FLAT = _("la recta no tiene pendiente positiva.")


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
        yield Value(key, _("{label} =", label=label), value, if_missing=_FLAT, added=True)
        yield Headline(key, label, value)
    low, high = completeness_range(result, fit.ages)
    yield from range_values(low, high)
    yield Steps(group_labels(fit.ages), lambda: teaching.steps(fit, result), 4)
    yield Charts(lambda: [teaching.chart(fit, result)])
    yield from teaching.diagnosis(fit, result, low, high)
    unstable = teaching.looks_unstable(result, low, high)
    yield from to_two_censuses(unstable, data[AGE], data[POPULATION])
    yield Offers(lambda: _offers(data, result))


def implausible_completeness(completeness: Array) -> Finding:
    least, most = PLAUSIBLE_COMPLETENESS
    message = _(
        "La cobertura que da la recta, {completeness:.2f}, no está entre {least} y {most}: "
        "estos datos apenas se prestan al método.",
        least=least,
        most=most,
    )
    odd = (completeness < least) | (completeness > most)
    return warn(odd, "implausible-completeness", message, completeness=completeness)


def fit_remark(fit: Fit) -> Remark:
    ages = ", ".join(map(as_typed, fit.ages[fit.fitted]))
    text = _("Recta por {fit}, con las edades {ages}:", fit=FIT.values[fit.method], ages=ages)
    return Remark(text, added=True)


def range_values(low: Array, high: Array) -> Iterator[Block]:
    label = _("Cobertura con otros ajustes y edades: mínima =")
    yield Value("completeness_low", label, low, 2, if_missing=_FLAT, added=True)
    label = _("máxima =")
    yield Value("completeness_high", label, high, 2, "beside", if_missing=_FLAT, added=True)
    yield Headline("completeness_low", _("Cobertura mínima"), low, 2)
    yield Headline("completeness_high", _("Cobertura máxima"), high, 2)
    yield Remark(_("La recta supone una población estable y sin migración."), added=True)


def growth_offer(result: GrowthBalance) -> GrowthRate:
    rate = float(result.growth_rate)
    return GrowthRate(_("Crecimiento de {rate:.4f}, por la recta de Brass", rate=rate), rate)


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
