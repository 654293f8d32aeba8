"""The stable population's report."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, note, refuse, warn
from pandem.language import _
from pandem.methods.stable import GROWTH_RATES
from pandem.report import Block, Charts, Column, Heading, Offers, Results, Steps, Value, ages_column
from pandem.report.blocks import Offer
from pandem.routines.models import abridged_table
from pandem.routines.models.abridged_table import figure
from pandem.routines.models.model_choice import model_name
from pandem.routines.models.stable_population import teaching
from pandem.routines.models.stable_population.calculation import Stable
from pandem.routines.models.stable_population.fields import (
    AGE,
    BIRTHS,
    FERTILITY,
    GROWTH,
    MODEL,
    RATE_BY_AGE,
    REPRODUCTION,
    SEX,
    is_female,
    rates_given,
)
from pandem.routines.offers import FertilityRates, GrowthRate, Population
from pandem.routines.options import SEX_NAMES

# What ten children a woman would give.
HIGHEST_BIRTH_RATE = 0.065
OFFERED_PERSONS = 1_000_000


def report(data: Data, stable: Stable) -> Iterator[Block | Finding]:
    yield from _doubts(data, stable)
    chosen, table, population = stable.chosen, stable.table, stable.population
    own = _("Tabla de mortalidad propia, {whose}", whose=SEX_NAMES[data[SEX]])
    yield Heading(_("POBLACIÓN ESTABLE"), model_name(chosen.model) if chosen else own)
    level = _("{label}:", label=MODEL.level.label)
    yield Value("level", level, chosen.level if chosen else np.nan, 2, shown=bool(chosen))
    yield from figure("e0", abridged_table.LIFE_EXPECTANCY, table.expectancy(0), 2)
    yield from figure("growth_rate", GROWTH.label, population.growth_rate, 5)
    yield from figure("birth_rate", BIRTHS.label, population.birth_rate, 5)
    yield from figure("death_rate", _("Tasa de mortalidad"), population.death_rate, 5)
    label = _("Tasa de mortalidad de 5 años y más:")
    yield Value("death_rate_over_5", label, population.death_rate_from(5), 5)
    label = _("Proporción de menores de 15 años")
    yield from figure("proportion_under_15", label, population.under(15), 4)
    yield Value("mean_age", _("Edad media de la población:"), population.mean_age, 2)
    if is_female(data):
        yield from _reproduction(data, stable)
    columns = [
        ages_column(table.ages),
        Column(None, "L(x,n)", table.Lx, 5),
        Column(None, _("EDAD\nMEDIA a"), population.middles, 2),
        Column(None, "L exp(-r a)", population.weights, 5),
        Column("proportion", _("PROPORCIÓN\nc(x)"), population.proportion, 5),
        Column("proportion_under", _("MENORES DE x\nC(x)"), population.proportion_under, 5),
    ]
    groups = AGE.labels(table.ages)
    yield Results("population", AGE.label, groups, columns)
    yield Steps(groups, lambda: teaching.steps(data, stable), groups.index("25-29"))
    yield Charts(lambda: teaching.charts(data, stable))
    yield Offers(lambda: list(_offers(data, stable)))
    yield from teaching.diagnosis(data, stable)


def _reproduction(data: Data, stable: Stable) -> Iterator[Block | Finding]:
    gross = stable.population.gross_reproduction(stable.shares)
    net = stable.population.net_reproduction(stable.shares)
    yield from figure("gross_reproduction_rate", REPRODUCTION.label, gross, 3)
    yield Value("net_reproduction_rate", _("Tasa neta de reproducción:"), net, 3)
    total = gross * (1 + data[MODEL.sex_ratio])
    yield from figure("total_fertility", _("Fecundidad total"), total, 2)
    message = _("De las tasas de fecundidad solo se usa el reparto por edad, y no su nivel.")
    yield note(data.has(FERTILITY) and bool(rates_given(data)), "pattern-only", message)


def _doubts(data: Data, stable: Stable) -> Iterator[Finding]:
    if stable.chosen:
        yield from MODEL.doubts(data, stable.chosen)
    else:
        yield from abridged_table.doubts(stable.table)
    at = next(iter(rates_given(data)), RATE_BY_AGE)
    message = _(
        "Con esta mortalidad, {what} debe estar entre {least:.4g} y {most:.4g}, y es "
        "{wanted:.4g}: el crecimiento quedaría fuera de {slowest} a {fastest}.",
        what=_("la natalidad por persona") if at is BIRTHS else _("la reproducción bruta"),
        slowest=GROWTH_RATES[0],
        fastest=GROWTH_RATES[1],
    )
    yield refuse(
        np.isnan(stable.population.growth_rate) & ~np.isnan(stable.table.expectancy(0)),
        "growth-out-of-range",
        message,
        at=at,
        least=stable.least,
        most=stable.most,
        wanted=stable.wanted,
    )
    births = stable.population.birth_rate
    message = _("Resulta una natalidad de {rate:.0f} por mil, que no es verosímil.")
    yield warn(births > HIGHEST_BIRTH_RATE, "implausible-birth-rate", message, rate=1000 * births)


def _offers(data: Data, stable: Stable) -> Iterator[Offer]:
    population, sex = stable.population, data[SEX]
    rate, persons = float(population.growth_rate), OFFERED_PERSONS * population.proportion
    yield GrowthRate(_("Crecimiento de la población estable: {rate:.5f}", rate=rate), rate)
    label = _("Población estable de un millón, {whose}", whose=SEX_NAMES[sex])
    yield Population(label, population.ages, persons, sex, persons * population.mx)
    if stable.chosen:
        yield abridged_table.offer(stable.table, sex)
    if is_female(data):
        total = float(population.gross_reproduction(stable.shares)) * (1 + data[MODEL.sex_ratio])
        label = _("Tasas de la población estable: {total:.2f} hijos por mujer", total=total)
        yield FertilityRates(label, total * stable.shares / 5)
