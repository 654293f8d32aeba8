"""Brass's growth balance as Manual X gives it, with the life table of the corrected rates."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Ask, Choice, Data, Finding, Option, refuse
from pandem.language import _
from pandem.methods.arrays import Array, per_row
from pandem.methods.corrected_rates import CorrectedTable, at_deaths_date, corrected_table
from pandem.methods.growth_balance import GrowthBalance, completeness_range, growth_balance
from pandem.report import (
    Block,
    Charts,
    Column,
    Heading,
    Offers,
    Results,
    Step,
    Steps,
    Term,
    ages_column,
)
from pandem.routines import Routine
from pandem.routines.asking import ask_options
from pandem.routines.equations import step
from pandem.routines.mortality.registered_deaths import balance as brass_line
from pandem.routines.mortality.registered_deaths import balance_teaching, fields, listing
from pandem.routines.mortality.registered_deaths.balance import Fit
from pandem.routines.mortality.registered_deaths.completeness import (
    NO_LINE,
    implausible_completeness,
)
from pandem.routines.mortality.registered_deaths.referral import to_two_censuses, too_few_children
from pandem.routines.options import FAMILY_TO_COMPARE, FIT_AGES, SEX

FEWEST_POINTS = {"group-means": 3, "robust": 6, "least-squares": 3}
FIT = Choice(
    "fit", brass_line.FIT.label, {key: brass_line.FIT.values[key] for key in FEWEST_POINTS}
)
OPTIONS: list[Option] = [
    SEX,
    fields.PERIOD,
    fields.CENSUS_DATE,
    fields.DEATHS_DATE,
    FIT,
    FIT_AGES,
    fields.OPEN_AGE,
    FAMILY_TO_COMPARE,
]
# The first group has no point, and the open one's is false.
_POINTS = slice(1, -1)
_KEYS_OF_1986 = {"population_at": "population_at_age", "completeness": "relative_completeness"}


class Balance(NamedTuple):
    given: fields.Counts
    balance: GrowthBalance
    fitted_birth_rate: Array
    completeness: Array
    table: CorrectedTable


async def converse(ask: Ask) -> None:
    await fields.ask_counts(ask)
    await ask_options(ask, FIT)


def fit_of(data: Data) -> Fit:
    ages = fields.ages_used(data)
    chosen = data[FIT_AGES] if data.has(FIT_AGES) else ages[_POINTS]
    return Fit(ages, np.isin(ages, chosen), data[FIT])


def check(data: Data) -> Iterator[Finding]:
    yield from fields.check_counts(data)
    fit, fewest = fit_of(data), FEWEST_POINTS[data[FIT]]
    yield fields.check_ages(data, FIT_AGES, fit.ages[_POINTS])
    message = _("Este ajuste necesita al menos {fewest} edades.", fewest=fewest)
    yield refuse(fit.fitted.sum() < fewest, "too-few-points", message, at=FIT_AGES)


def compute(data: Data) -> Balance:
    given = fields.counts(data)
    balance = growth_balance(given.population, given.deaths, fit_of(data).fitted, data[FIT])
    rate, factor = balance.growth_rate, balance.factor
    return Balance(
        given,
        balance,
        per_row(rate) + per_row(factor) * balance.death_rate,
        at_deaths_date(balance.completeness, rate, fields.years_after_census(data)),
        corrected_table(*given, factor),
    )


def report(data: Data, result: Balance) -> Iterator[Block | Finding]:
    fit, balance = fit_of(data), result.balance
    yield refuse(np.isnan(balance.factor), "no-line", NO_LINE, at=fields.DEATHS)
    yield implausible_completeness(result.completeness)
    few_children = too_few_children(result.given.population, balance.growth_rate)
    yield few_children

    yield Heading(_("ECUACIÓN DE EQUILIBRIO DE BRASS"), _("Manual X, capítulo V, sección C"))
    yield from listing.basic_data(data, result.given)
    points = _points(fit.ages, result)
    yield points
    yield brass_line.fit_remark(fit)
    yield from listing.completeness_values(
        data, balance.growth_rate, balance.factor, balance.completeness, result.completeness
    )
    low, high = completeness_range(balance, fit.ages)
    to_date = result.completeness / balance.completeness
    yield from brass_line.range_values(low * to_date, high * to_date)
    yield from listing.life_table(result.table)
    yield Steps(points.labels, lambda: _steps(data, fit, result), 4)
    yield Charts(lambda: [balance_teaching.chart(fit, balance), listing.rates_chart(result.table)])
    yield from balance_teaching.diagnosis(fit, balance, low, high)
    unstable = balance_teaching.looks_unstable(balance, low, high) | few_children.mask
    yield from to_two_censuses(unstable, data[fields.AGE], data[fields.POPULATION])
    yield Offers(lambda: [brass_line.growth_offer(balance)])
    yield from listing.for_others(data, result.table, data[FAMILY_TO_COMPARE], few_children.mask)


def _points(ages: Array, result: Balance) -> Results:
    balance = result.balance
    columns = [
        Column(key, head, values[..., _POINTS], decimals)
        for key, head, values, decimals in [
            ("population_at_age", "N(x)", balance.population_at, 1),
            ("population_over", "N(x+)", balance.population_over, 0),
            ("deaths_over", "D(x+)", balance.deaths_over, 0),
            ("partial_death_rate", "d(x+)", balance.death_rate, 4),
            ("partial_birth_rate", "b(x+)", balance.birth_rate, 4),
        ]
    ]
    on_line = result.fitted_birth_rate[..., _POINTS]
    columns.append(Column("fitted_birth_rate", _("b(x+) en\nla recta"), on_line))
    labels = [f"{age:g}" for age in ages[_POINTS]]
    return Results("estimates", _("Edad x"), labels, [ages_column(ages[_POINTS]), *columns])


def _steps(data: Data, fit: Fit, result: Balance) -> Iterator[Step]:
    balance = result.balance
    for own in balance_teaching.steps(fit, balance):
        if own.key != "partial_growth_rate":
            yield _in_points(own)._replace(key=_KEYS_OF_1986.get(own.key or "", own.key))
    rate = balance.growth_rate
    yield from listing.date_steps(data, rate, balance.completeness, result.completeness)
    terms = {
        "bf(x+)": Term(result.fitted_birth_rate[..., _POINTS], 5),
        "r": Term(per_row(rate), 5),
        "K": Term(per_row(balance.factor)),
        "d(x+)": Term(balance.death_rate[..., _POINTS], 5),
    }
    text = _("La altura de la recta en este punto, para compararla con b(x+).")
    yield step("fitted_birth_rate", text, "bf(x+) = {r} + {K} * {d(x+)}", terms)
    yield from listing.life_table_steps(result.table, fit.ages[_POINTS])


def _in_points(by_group: Step) -> Step:
    def cut(term: Term) -> Term:
        return term._replace(values=np.asarray(term.values)[..., _POINTS])

    if by_group.once:
        return by_group
    terms = {name: cut(term) for name, term in by_group.terms.items()}
    return by_group._replace(terms=terms, result=cut(by_group.result), only=True)


ROUTINE = Routine(OPTIONS, [fields.TABLE], converse, check, compute, report, feeds=fields.FEEDS)
