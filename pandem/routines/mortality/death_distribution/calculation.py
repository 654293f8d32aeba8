"""The growth balance's fields, its grid, and the data that it cannot take."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import (
    Ask,
    Count,
    Data,
    Finding,
    Margin,
    Number,
    OpenAges,
    Option,
    Origin,
    Sheet,
    Strip,
    Table,
    refuse,
)
from pandem.forms.ages import OLDEST
from pandem.language import _, as_typed
from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array, Mask
from pandem.methods.growth_balance import GrowthBalance, growth_balance, prorate
from pandem.routines.checks import deaths_exceed_population, few_deaths
from pandem.routines.mortality.registered_deaths.balance import FIT, Fit
from pandem.routines.options import FIT_AGES
from pandem.routines.population_feeds import population_feeds

AGES_1986 = np.arange(0.0, 85.0, 5.0)

YEARS = Number("years", _("Años que abarcan las defunciones"), default=1, above=0, extra=True)
POPULATION_UNKNOWN = Number(
    "population_unknown",
    _("Población de edad ignorada"),
    default=0,
    least=0,
    is_count=True,
    extra=True,
)
DEATHS_UNKNOWN = Number(
    "deaths_unknown",
    _("Defunciones de edad ignorada"),
    default=0,
    least=0,
    is_count=True,
    extra=True,
)
OPEN_AGE = Number(
    "open_age",
    _("Edad del grupo abierto"),
    least=25,
    most=OLDEST,
    whole=True,
    optional=True,
    extra=True,
)
OPTIONS: list[Option] = [YEARS, POPULATION_UNKNOWN, DEATHS_UNKNOWN, FIT, FIT_AGES, OPEN_AGE]

AGE = OpenAges(
    lambda ages: len(ages) >= 6 and np.array_equal(ages, 5 * np.arange(len(ages))),
    _("Las edades deben ser 0, 5, 10... hasta un grupo abierto de 25 o más."),
)
POPULATION = Count("population", _("Población"))
DEATHS = Count("deaths", _("Defunciones"), origin=Origin.DEATHS)
TABLE = Table("population", [AGE], [POPULATION, DEATHS])
FEEDS = population_feeds(
    AGE,
    POPULATION,
    deaths=DEATHS,
    resets={POPULATION: [POPULATION_UNKNOWN], DEATHS: [DEATHS_UNKNOWN, YEARS]},
)


async def converse(ask: Ask) -> None:
    ages = ask.data[AGE] if ask.data.has(AGE) else AGES_1986
    is_new = np.isnan(ask.data[POPULATION]).all()
    if (wanted := ask.data[OPEN_AGE]) % 5 == 0 and (is_new or wanted > ages[-1]):
        ages = np.arange(0, wanted + 1, 5)
    ask.data.lay_out(TABLE, ages, [POPULATION, DEATHS])
    strips = [Strip(column.label, column, range(len(ages))) for column in (POPULATION, DEATHS)]
    await ask.grid(Sheet([Margin(AGE.label, group_labels(ages)), *strips], [strips], totals=True))


def group_labels(ages: Array) -> list[str]:
    return [f"{age:2g}-{age + 4:2g}" for age in ages[:-1]] + AGE.labels(ages)[-1:]


def ages_used(data: Data) -> Array:
    """An earlier open age adds the last groups together, and leaves the data as they are."""
    return np.compress(~(data[AGE] > max(data[OPEN_AGE], OPEN_AGE.least)), data[AGE])


def fitted(data: Data) -> Mask:
    ages = ages_used(data)
    return np.isin(ages, data[FIT_AGES] if data.has(FIT_AGES) else ages[1:-1])


def fit_of(data: Data) -> Fit:
    return Fit(ages_used(data), fitted(data), data[FIT])


def check(data: Data) -> Iterator[Finding]:
    ages = ages_used(data)
    yield refuse(
        data[OPEN_AGE] % 5 > 0, "out-of-range", _("Debe ser un múltiplo de 5."), at=OPEN_AGE
    )
    message = _(
        "Los datos terminan en {age} y más; para alargarlos, use F4 en su cuadro.",
        age=as_typed(ages[-1]),
    )
    yield refuse(data[OPEN_AGE] > ages[-1], "out-of-range", message, at=OPEN_AGE)
    nobody = data[POPULATION][..., len(ages) - 1 :].sum(-1, keepdims=True) == 0
    empty = nobody & (data[AGE] == ages[-1])
    yield refuse(
        empty, "empty-open-group", _("El grupo abierto no tiene población."), at=POPULATION
    )
    yield refuse(data[DEATHS].sum(-1) == 0, "no-deaths", _("No hay ninguna defunción."), at=DEATHS)
    message = _("Cada edad debe ser el inicio de un grupo, de 5 a {last}.", last=as_typed(ages[-2]))
    yield refuse(not set(data[FIT_AGES]) <= set(ages[1:-1]), "out-of-range", message, at=FIT_AGES)
    message = _("Una recta necesita al menos dos edades.")
    yield refuse(fitted(data).sum() < 2, "too-few-points", message, at=FIT_AGES)
    yield deaths_exceed_population(data[DEATHS] / data[YEARS], data[POPULATION], DEATHS)
    yield few_deaths(data[DEATHS])


def yearly_counts(data: Data) -> tuple[Array, Array]:
    """The population and a year's deaths in the table's rows, with those of unknown age."""
    population = prorate(data[POPULATION], data[POPULATION_UNKNOWN])
    return population, prorate(data[DEATHS], data[DEATHS_UNKNOWN]) / data[YEARS]


def compute(data: Data) -> GrowthBalance:
    population, deaths = (regroup(each, data[AGE], ages_used(data)) for each in yearly_counts(data))
    return growth_balance(population, deaths, fitted(data), data[FIT])
