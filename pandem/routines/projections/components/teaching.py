"""The charts of a projection by components, and how a teacher would read it."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import at_row, ratio
from pandem.methods.components import PERIOD, Course
from pandem.methods.projected import FEMALE, MALE, WORKING
from pandem.report import Chart, Trace
from pandem.routines.projections.populations import MEN, WOMEN, YEAR

OWN_RULE = _("criterio propio")
FAST_GAIN = 3
ODD_SEX_RATIO = 0.05


def component_charts(course: Course) -> Iterator[Chart]:
    middle = course.periods + PERIOD / 2
    events = {
        _("natalidad"): course.births,
        _("mortalidad"): course.deaths,
        _("migración"): course.net_migrants,
    }
    yield Chart(
        _("Componentes del crecimiento"),
        YEAR,
        _("por mil"),
        [Trace(label, middle, course.crude_rate(own)) for label, own in events.items()],
        level=0,
        caption=_("La distancia entre la natalidad y la mortalidad es el crecimiento natural."),
    )
    yield Chart(
        _("Fecundidad y reemplazo"),
        YEAR,
        _("Hijos por mujer"),
        [
            Trace(_("tasa global"), middle, course.total_fertility),
            Trace(_("reemplazo"), middle, ratio(course.total_fertility, course.net_reproduction)),
        ],
        caption=_("Con la de reemplazo, cada generación de mujeres iguala a la de sus madres."),
    )
    life = course.life_expectancy
    traces = [Trace(MEN, middle, life[..., MALE]), Trace(WOMEN, middle, life[..., FEMALE])]
    yield Chart(_("Esperanza de vida al nacer"), YEAR, _("Años"), traces)


def diagnosis(course: Course) -> Iterator[Finding]:
    natural = course.births - course.deaths
    coasting = (course.net_reproduction < 1) & (natural > 0)
    message = _(
        "En el quinquenio que empieza en {year:g} la fecundidad no alcanza el reemplazo, pero "
        "nacen más de los que mueren: es la inercia de una población joven."
    )
    year = course.periods[coasting.argmax(-1)]
    yield diagnose(coasting.any(-1), "momentum", message, OWN_RULE, year=year)

    peak = course.totals.argmax(-1)
    message = _("La población es máxima en {year:g}, y al final es un {percent:.1f}% menor.")
    percent = 100 * (1 - ratio(course.totals[..., -1], at_row(course.totals, peak)))
    year = course.years[peak]
    yield diagnose(percent >= 0.05, "decline", message, OWN_RULE, year=year, percent=percent)

    by_age = course.persons.sum(-2)
    aged = by_age[..., WORKING.stop :].sum(-1) > by_age[..., : WORKING.start].sum(-1)
    message = _("En {year:g} ya hay más personas de 65 y más que menores de 15.")
    year = course.years[aged.argmax(-1)]
    yield diagnose(aged.any(-1) & ~aged[..., 0], "ageing", message, OWN_RULE, year=year)

    message = _(
        "La migración pesa más que el crecimiento natural, y es el supuesto más incierto: "
        "conviene proyectar otra variante."
    )
    led = abs(course.net_migrants).sum(-1) > abs(natural).sum(-1)
    yield diagnose(led, "migration-led", message, OWN_RULE)

    gain = np.diff(course.life_expectancy, axis=-2).max((-2, -1), initial=0)
    message = _(
        "La esperanza de vida gana {gain:.1f} años de un quinquenio al siguiente: es un avance "
        "muy rápido, salvo al salir de una crisis."
    )
    yield diagnose(gain > FAST_GAIN, "fast-gain", message, OWN_RULE, gain=gain)


def backward_diagnosis(course: Course) -> Finding:
    found = ratio(course.newborn[..., MALE], course.newborn[..., FEMALE])
    gap = np.nan_to_num(abs(found - course.sex_ratio))
    message = _(
        "Al retroceder salen {found:.2f} niños por cada niña al nacer en el quinquenio que "
        "empieza en {year:g}: en la población base un sexo está peor contado, o falta su migración."
    )
    worst = gap.argmax(-1)
    figures = {"found": at_row(found, worst), "year": course.periods[worst]}
    return diagnose(gap.max(-1) > ODD_SEX_RATIO, "births-by-sex", message, OWN_RULE, **figures)
