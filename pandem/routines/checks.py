"""The checks of a population and its deaths that routines of several subjects share."""

from pandem.forms import Figure, Finding, few_cases, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Array

# The line's slope comes from the oldest groups, which have a small share of the deaths each.
FEWEST_DEATHS = 500


def empty_groups(persons: Array, at: Figure, ages: Array | None = None) -> Finding:
    message = _("No hay nadie en este grupo; cierre la tabla a una edad menor.")
    return refuse(persons == 0, "no-people", message, at=at, ages=ages)


def no_deaths_in_open_group(deaths: Array, at: Figure, ages: Array) -> Finding:
    message = _("El grupo abierto no tiene defunciones; hágalo empezar a una edad menor.")
    return refuse((deaths == 0) & (ages == ages[-1]), "no-deaths", message, at=at, ages=ages)


def deaths_exceed_population(
    yearly: Array, population: Array, at: Figure, ages: Array | None = None
) -> Finding:
    message = _("Hay más defunciones en un año que población.")
    return warn(yearly > population, "deaths-exceed-population", message, at=at, ages=ages)


def few_deaths(deaths: Array) -> Finding:
    return few_cases(deaths.sum(-1), _("defunciones"), FEWEST_DEATHS)
