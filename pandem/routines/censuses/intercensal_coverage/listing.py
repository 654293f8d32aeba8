"""The report on the coverage of two censuses."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, refuse, warn
from pandem.language import Label, _, as_typed
from pandem.methods.arrays import Array, ratio
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Offers,
    Remark,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.report.blocks import Offer
from pandem.routines.asking import head_of
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.intercensal_coverage import teaching
from pandem.routines.censuses.intercensal_coverage.calculation import Coverage, fitted, has_point
from pandem.routines.censuses.intercensal_coverage.fields import (
    COHORTS,
    DEATHS_AGE,
    DEATHS_APART,
    FIT,
    LEVEL,
    death_heads,
    registered,
)
from pandem.routines.censuses.intercensal_growth import census_offers, growth_values
from pandem.routines.censuses.two_populations import AGE, FIRST, SECOND, SEX
from pandem.routines.mortality.registered_deaths.completeness import (
    NO_LINE,
    implausible_completeness,
)
from pandem.routines.offers import Population
from pandem.routines.options import FAMILY

PLAUSIBLE_INTERCEPT = (0.85, 1.15)


def report(data: Data, result: Coverage) -> Iterator[Block | Finding]:
    line, ages = result.line, result.followed.ages[1:]
    yield from _doubts(result)
    yield Heading(_("COBERTURA RELATIVA DE DOS CENSOS"), _("Manual X, capítulo IX, sección C"))
    yield from _basic_data(data)
    yield from growth_values(data, result.followed)
    yield _cohorts(data, result)
    text = _("Recta por {fit}, con las edades {ages}:", fit=FIT.values[data[FIT]])
    yield Remark(text.fill(ages=", ".join(map(as_typed, ages[fitted(data)]))))
    low, high = np.fmin.reduce(result.intercepts), np.fmax.reduce(result.intercepts)
    yield from _figure("intercept", _("Cobertura del censo 1 frente al 2"), line.intercept)
    yield from _range("intercept", low, high)
    yield from _figure("slope", _("Factor de corrección de las defunciones"), line.slope)
    for n, completeness in enumerate((result.completeness_1, result.completeness_2), 1):
        label = _("Cobertura de las defunciones frente al censo {n}", n=n)
        yield from _figure(f"completeness_{n}", label, completeness)
        if n == 1:
            every = ratio(1, result.slopes)
            yield from _range("completeness_1", np.fmin.reduce(every), np.fmax.reduce(every))
    if result.model is not None:
        text = _(
            "Las defunciones son las del nivel {level} del modelo {family}: su factor y su "
            "cobertura comparan con ese modelo, y no dicen nada de un registro. Pruebe otros "
            "niveles: también mueven la cobertura de los censos."
        )
        yield Remark(text.fill(level=as_typed(data[LEVEL]), family=FAMILY.values[data[FAMILY]]))
    yield Remark(_("La recta supone que no hay migración, y la misma omisión a toda edad."))
    yield Steps(AGE.labels(ages), lambda: teaching.steps(data, result))
    yield Charts(lambda: [teaching.chart(data, result)])
    yield from teaching.diagnosis(data, result)
    yield Offers(lambda: _offers(data, result))


def _doubts(result: Coverage) -> Iterator[Finding]:
    line = result.line
    yield refuse(~(line.slope > 0), "no-line", NO_LINE, at=FIRST)
    message = _("La recta da una cobertura negativa: estos datos no se prestan al método.")
    yield refuse(line.intercept <= 0, "negative-coverage", message, at=FIRST)
    least, most = PLAUSIBLE_INTERCEPT
    message = _(
        "La cobertura del censo 1 frente al 2, {intercept:.2f}, no está entre {least} y {most}: "
        "es más probable que haya migración, o que el territorio no sea el mismo.",
        least=least,
        most=most,
    )
    odd = (line.intercept < least) | (line.intercept > most)
    yield warn(odd, "implausible-coverage", message, intercept=line.intercept)
    yield implausible_completeness(result.completeness_1)


def _figure(key: str, label: Label, value: Array) -> Iterator[Block]:
    yield Value(key, _("{label} =", label=label), value)
    yield Headline(key, label, value)


def _range(key: str, low: Array, high: Array) -> Iterator[Value]:
    yield Value(f"{key}_low", _("  con otras cohortes y ajustes: mínima ="), low, 2)
    yield Value(f"{key}_high", _("máxima ="), high, 2, "beside")


def _basic_data(data: Data) -> Iterator[Results]:
    counts = [Column(None, head_of(c), data[c], 0) for c in (FIRST, censuses.second_column(data))]
    series = registered(data)
    deaths = [
        Column(None, head, data[column], 0, [Gap(np.isnan(data[column]))])
        for column, head in (death_heads(data, series) if series else {}).items()
    ]
    tables = [(AGE, counts), (DEATHS_AGE, deaths)]
    for key, columns in tables if series is DEATHS_APART else [(AGE, counts + deaths)]:
        yield Results(None, key.label, key.labels(data[key]), columns, on_screen=False)


def _cohorts(data: Data, result: Coverage) -> Results:
    single, points, ages = result.single, result.points, result.followed.ages[1:]
    cut = [Gap(~has_point(data))]
    alone, kind = _("Cada cohorte"), teaching.KIND_NAMES[data[COHORTS]]
    columns = [
        ages_column(ages),
        Column(None, _("Censo 1\najustado"), single.first, 0, over=alone),
        Column(None, _("Censo 2"), single.second, 0, over=alone),
        Column("deaths", _("Defunciones"), single.deaths, 1, over=alone),
        Column("population_ratio", "N1/N2", points.population_ratio, 4, cut, kind),
        Column("death_ratio", "D/N2", points.death_ratio, 5, cut, kind),
    ]
    return Results("cohorts", _("Edad en el\ncenso 1"), AGE.labels(ages), columns)


def _offers(data: Data, result: Coverage) -> Iterator[Offer]:
    yield from census_offers(data)
    if data.has(SECOND):
        label = _("Censo 2 con la cobertura del 1, {whose}", whose=SEX.values[data[SEX]])
        yield Population(label, data[AGE], data[SECOND] * result.line.intercept, data[SEX])
