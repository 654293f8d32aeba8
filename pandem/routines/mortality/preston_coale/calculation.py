"""The options of Preston and Coale's method, and the growth rate that it is run with."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Ask, Choice, Data, Feed, Finding, Number, Numbers, Option, refuse, unused
from pandem.language import _
from pandem.methods import preston_coale as method
from pandem.methods.arrays import Array, Mask, ratio
from pandem.methods.corrected_rates import CorrectedTable, at_deaths_date, corrected_table
from pandem.methods.preston_coale import GROWTH_RANGE, OLDEST_OPEN_AGE, Reconstruction, Revision
from pandem.routines.asking import ask_options
from pandem.routines.mortality.registered_deaths import fields
from pandem.routines.offers import growth_feed
from pandem.routines.options import FAMILY, SEX

FEWEST_RATIOS = 3
# About what two censuses leave in doubt, if their coverage differs by 2% in ten years.
GROWTH_DOUBT = 0.002


def _closed_groups(data: Data, first: int, last: int) -> tuple[float, ...]:
    return tuple(age for age in fields.ages_used(data)[:-1].tolist() if first <= age <= last)


def is_fitted(data: Data) -> bool:
    return not data.has(GROWTH_RATE)


GROWTH_RATE: Number = Number(
    "growth_rate",
    _("Tasa de crecimiento"),
    least=GROWTH_RANGE[0],
    most=GROWTH_RANGE[1],
    optional=True,
)
GROWTH_FIT = Choice(
    "growth_fit",
    _("Ajuste de la tasa de crecimiento"),
    {"halves": _("igualar las dos mitades"), "deviations": _("mínimos desvíos absolutos")},
    applies=is_fitted,
)
GROWTH_AGES = Numbers(
    "growth_ages",
    _("Edades de cocientes parejos"),
    default=lambda data: _closed_groups(data, 10, 65),
    extra=True,
)
AVERAGE = Choice("average", _("Promedio"), {"median": _("mediana"), "mean": _("media")}, extra=True)
AVERAGE_AGES = Numbers(
    "average_ages",
    _("Edades del promedio"),
    default=lambda data: _closed_groups(data, 10, 45),
    extra=True,
)
OPTIONS: list[Option] = [
    SEX,
    fields.PERIOD,
    fields.CENSUS_DATE,
    fields.DEATHS_DATE,
    FAMILY,
    GROWTH_RATE,
    GROWTH_FIT,
    GROWTH_AGES,
    AVERAGE,
    AVERAGE_AGES,
    fields.OPEN_AGE,
]
FEEDS: list[Feed[Any]] = [*fields.FEEDS, growth_feed(GROWTH_RATE)]


class PrestonCoale(NamedTuple):
    """`bounds` are the completeness with a rate that is GROWTH_DOUBT lower, and higher.

    `rate_by_halves` is there to check a rate found by the least deviations, and is otherwise NaN.
    """

    given: fields.Counts
    found: Reconstruction
    relative_completeness: Array
    completeness: Array
    bounds: tuple[Array, Array]
    table: CorrectedTable
    revision: Revision | None
    rate_by_halves: Array


async def converse(ask: Ask) -> None:
    await fields.ask_counts(ask)
    await ask_options(ask, FAMILY)
    legend = [_("Por año, como 0.025. Si la deja en blanco, se busca la que mejor se ajusta.")]
    prompt = _("{label} (opcional):", label=GROWTH_RATE.label)
    await ask.number(GROWTH_RATE, prompt, legend=legend, optional=True)
    await ask_options(ask, GROWTH_FIT)


def chosen(data: Data, option: Numbers) -> Mask:
    return np.isin(fields.ages_used(data), data[option])


def check(data: Data) -> Iterator[Finding]:
    yield from fields.check_counts(data)
    ages = fields.ages_used(data)
    message = _(
        "El método no admite un grupo abierto que empiece después de los {most} años. Indique "
        "aquí una edad menor, como 75, y se sumarán los últimos grupos.",
        most=OLDEST_OPEN_AGE,
    )
    yield refuse(ages[-1] > OLDEST_OPEN_AGE, "out-of-range", message, at=fields.OPEN_AGE)
    for option, fewest in (AVERAGE_AGES, 1), (GROWTH_AGES, FEWEST_RATIOS):
        yield fields.check_ages(data, option, ages[:-1])
        message = _("Indique {fewest} o más edades.", fewest=fewest)
        yield refuse(chosen(data, option).sum() < fewest, "too-few-points", message, at=option)
    if not is_fitted(data):
        yield from unused(data, GROWTH_FIT)


def compute(data: Data) -> PrestonCoale:
    given = fields.counts(data)
    levelled, averaged = chosen(data, GROWTH_AGES), chosen(data, AVERAGE_AGES)

    def reconstructed(rate: Array) -> Reconstruction:
        return method.reconstruct(*given, data[FAMILY], rate)

    def completeness(found: Reconstruction) -> Array:
        relative = method.completeness(found, averaged, data[AVERAGE])
        return at_deaths_date(relative, found.growth_rate, fields.years_after_census(data))

    def fitted_rate(criterion: str) -> Array:
        return method.level_growth_rate(lambda r: reconstructed(r).ratio[..., levelled], criterion)

    rate = fitted_rate(data[GROWTH_FIT]) if is_fitted(data) else np.asarray(data[GROWTH_RATE])
    is_checked = is_fitted(data) and data[GROWTH_FIT] != "halves"
    by_halves = fitted_rate("halves") if is_checked else rate * np.nan
    found = reconstructed(rate)
    relative = method.completeness(found, averaged, data[AVERAGE])
    low, high = (completeness(reconstructed(rate + sign * GROWTH_DOUBT)) for sign in (-1, 1))
    table = corrected_table(*given, ratio(1, relative))
    revision = None
    if not is_fitted(data) and given.ages[-1] >= 60:
        revision = method.revise_growth_rate(given.ages, found, table.ex[..., 0])
    return PrestonCoale(
        given, found, relative, completeness(found), (low, high), table, revision, by_halves
    )
