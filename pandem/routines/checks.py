"""The checks of a population and its deaths that routines of several subjects share."""

from pandem.forms import Figure, Finding, diagnose, few_cases, refuse, warn
from pandem.language import Label, _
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


def points_scattered(apart: Array, limit: Array | float, ages: Array, source: Label) -> Finding:
    """`apart` is how far the point of each of those ages is from the fitted line."""
    message = _(
        "Los puntos se apartan de la recta, sobre todo el de {age:.0f} años: puede haber edades "
        "mal declaradas. Pruebe a sacarlo en el gráfico."
    )
    farthest = ages[apart.argmax(axis=-1)]
    return diagnose(apart.mean(-1) > limit, "points-scattered", message, source, age=farthest)
