"""The table of population and deaths, its dates, and the data that neither method can take."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Count,
    Data,
    Finding,
    Number,
    Numbers,
    OpenGroups,
    Origin,
    Table,
    refuse,
    warn,
)
from pandem.forms.ages import FROM_0, FROM_5, OLDEST
from pandem.language import _, as_typed
from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.checks import (
    deaths_exceed_population,
    empty_groups,
    few_deaths,
    no_deaths_in_open_group,
)
from pandem.routines.options import SEX, date_option
from pandem.routines.population_feeds import population_feeds

YOUNGEST_OPEN_AGE = 45
DISTANT_DATES = 5

PERIOD = Number("period", _("Años que abarcan las defunciones"), default=1, above=0)
OPEN_AGE = Number(
    "open_age",
    _("Edad del grupo abierto"),
    least=YOUNGEST_OPEN_AGE,
    most=OLDEST,
    whole=True,
    optional=True,
    extra=True,
)
CENSUS_DATE = date_option("census_date", _("Fecha del censo"))
DEATHS_DATE = date_option("deaths_date", _("Fecha central de las defunciones"))

AGE = OpenGroups([FROM_0, FROM_5], youngest_open=YOUNGEST_OPEN_AGE, usual=75)
POPULATION = Count("population", _("Población"))
DEATHS = Count("deaths", _("Defunciones"), origin=Origin.DEATHS)
TABLE = Table("population", [AGE], [POPULATION, DEATHS])
FEEDS = population_feeds(AGE, POPULATION, deaths=DEATHS, sex=SEX, resets={DEATHS: [PERIOD]})


class Counts(NamedTuple):
    """Up to the chosen open age, with the `deaths` of one year."""

    ages: Array
    population: Array
    deaths: Array


async def ask_counts(ask: Ask) -> None:
    await ask_options(ask, SEX)
    await ask_table(ask, TABLE, [POPULATION, DEATHS])
    await ask_options(ask, PERIOD, CENSUS_DATE)
    if ask.data.has(CENSUS_DATE):
        await ask_number(ask, DEATHS_DATE)
    else:
        ask.forget(DEATHS_DATE)


def ages_used(data: Data) -> Array:
    return np.compress(~(data[AGE] > max(data[OPEN_AGE], YOUNGEST_OPEN_AGE)), data[AGE])


def counts(data: Data) -> Counts:
    ages = ages_used(data)
    population, deaths = (regroup(data[column], data[AGE], ages) for column in (POPULATION, DEATHS))
    return Counts(ages, population, deaths / data[PERIOD])


def years_after_census(data: Data) -> float:
    return data[DEATHS_DATE] - data[CENSUS_DATE] if data.has(CENSUS_DATE) else 0


def check_counts(data: Data) -> Iterator[Finding]:
    message = _("Debe ser la edad en que empieza un grupo de la tabla.")
    foreign = data.has(OPEN_AGE) and data[OPEN_AGE] not in data[AGE]
    yield refuse(foreign, "out-of-range", message, at=OPEN_AGE)
    ages, population, deaths = counts(data)
    yield empty_groups(population, POPULATION, ages)
    yield no_deaths_in_open_group(deaths, DEATHS, ages)
    yield deaths_exceed_population(deaths, population, DEATHS, ages)
    yield few_deaths(data[DEATHS])

    message = _("Falta este dato: las dos fechas van juntas, o no va ninguna.")
    for date, other in (CENSUS_DATE, DEATHS_DATE), (DEATHS_DATE, CENSUS_DATE):
        yield refuse(data.has(other) and not data.has(date), "missing-option", message, at=date)
    message = _(
        "Queda a más de {most} años del censo: la población ya no es la de estas defunciones.",
        most=DISTANT_DATES,
    )
    apart = abs(years_after_census(data)) > DISTANT_DATES
    yield warn(apart, "distant-dates", message, at=DEATHS_DATE)


def check_ages(data: Data, option: Numbers, allowed: Array) -> Finding:
    first, last = as_typed(allowed[0]), as_typed(allowed[-1])
    message = _("Cada edad debe ser el inicio de un grupo, de {first} a {last}.")
    foreign = not set(data[option]) <= set(allowed.tolist())
    return refuse(foreign, "out-of-range", message.fill(first=first, last=last), at=option)
