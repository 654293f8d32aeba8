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
    Remark,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.mortality.death_distribution import teaching
from pandem.routines.mortality.death_distribution.calculation import (
    DEATHS,
    DEATHS_UNKNOWN,
    FIT,
    POPULATION,
    POPULATION_UNKNOWN,
    YEARS,
    ages_used,
    fitted,
    group_labels,
)

PLAUSIBLE_COMPLETENESS = (0.6, 1.2)


def report(data: Data, result: GrowthBalance) -> Iterator[Block | Finding]:
    least, most = PLAUSIBLE_COMPLETENESS
    message = _(
        "La cobertura que da la recta, {completeness:.2f}, no está entre {least} y {most}: "
        "estos datos apenas se prestan al método.",
        least=least,
        most=most,
    )
    odd = (result.completeness < least) | (result.completeness > most)
    yield warn(odd, "implausible-completeness", message, completeness=result.completeness)
    message = _("Los puntos no siguen una recta creciente: estos datos no se prestan al método.")
    yield warn(np.isnan(result.completeness), "no-line", message)

    yield Heading(_("Distribución de muertes por edad"), ruled=True)
    yield _points(ages_used(data), result)
    yield from _adjustments(data)
    ages = ", ".join(map(as_typed, ages_used(data)[fitted(data)]))
    fit = _("Recta por {fit}, con las edades {ages}:", fit=FIT.values[data[FIT]], ages=ages)
    yield Remark(fit, added=True)
    flat = _("la recta no tiene pendiente positiva.")
    for key, label, value in [
        ("factor", _("Factor de corrección"), result.factor),
        ("completeness", _("Cobertura de las defunciones"), result.completeness),
        ("growth_rate", _("Tasa de crecimiento"), result.growth_rate),
    ]:
        yield Value(key, _("{label} =", label=label), value, if_missing=flat, added=True)
        yield Headline(key, label, value)
    low, high = completeness_range(result, ages_used(data))
    label = _("Cobertura con otros ajustes y edades: mínima =")
    yield Value("completeness_low", label, low, 2, if_missing=flat, added=True)
    yield Value("completeness_high", _("máxima ="), high, 2, "beside", if_missing=flat, added=True)
    yield Headline("completeness_low", _("Cobertura mínima"), low, 2)
    yield Headline("completeness_high", _("Cobertura máxima"), high, 2)
    yield Remark(_("La recta supone una población estable y sin migración."), added=True)
    yield Steps(group_labels(ages_used(data)), lambda: teaching.steps(data, result), 4)
    yield Charts(lambda: [teaching.chart(data, result)])
    yield from teaching.diagnosis(data, result, low, high)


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
