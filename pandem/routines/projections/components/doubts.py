"""What is wrong or doubtful in a projection once it is computed."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, note, refuse, warn
from pandem.forms.findings import Place
from pandem.forms.long import by_row
from pandem.language import Label, _
from pandem.methods.arrays import Array, Mask
from pandem.methods.components import Course
from pandem.methods.fertility import FERTILE_AGES
from pandem.routines.projections.components import fields as f
from pandem.routines.projections.components.calculation import (
    by_period,
    single_ages,
    total_fertility,
)
from pandem.routines.projections.fields import age_labels, mothers_age_key
from pandem.routines.projections.populations import period_labels, year_labels

LIFE_EXPECTANCY_MARGIN = 0.5
PLAUSIBLE_FERTILITY, PLAUSIBLE_LIFE = (0.5, 10), (19, 95)
FASTEST_MIGRATION = 50
# Beyond what figures that were rounded to six decimals can explain.
_NOISE = 1e-5


def first_cell(mask: Mask, years: list[str], ages: list[str]) -> tuple[Mask, np.ndarray]:
    """Whether a mask by year, sex and age holds anywhere, and the name of the first such cell."""
    sexes = [str(_("hombres")), str(_("mujeres"))] if mask.shape[-2] == 2 else [""]
    names = [", ".join(filter(None, (y, s, a))) for y in years for s in sexes for a in ages]
    flat = mask.reshape(*mask.shape[:-3], -1)
    return np.asarray(flat.any(-1)), np.array(names, dtype=object)[flat.argmax(-1)]


def of_the_projection(data: Data, course: Course) -> Iterator[Finding]:
    yield from _impossible(data, course)
    yield from implausible(course, _("la población"))
    typed = by_period(data, f.LIFE_EXPECTANCY, course.periods)
    message = _(
        "Difiere en más de medio año de la que dan las relaciones de supervivencia, que mandan."
    )
    for n, column in enumerate(f.LIFE_EXPECTANCY if data[f.MORTALITY] == "given" else ()):
        off = abs(typed - course.life_expectancy)[..., n] > LIFE_EXPECTANCY_MARGIN
        mask = by_row(data, f.PERIODS, off, course.periods)
        yield warn(mask, "life-expectancy-differs", message, at=column)
    if data[f.SINGLE] != "none":
        ages = year_labels(f.SINGLE_AGES)
        found, cell = first_cell(single_ages(data, course) < 0, year_labels(course.years), ages)
        message = _("Sprague da una edad simple negativa ({cell}): los grupos son muy desparejos.")
        yield warn(found, "negative-single-age", message, cell=cell)
    earlier = course.periods[course.periods < data[f.BASE_YEAR]]
    message = _("Antes del año base, la fecundidad sale de los niños: el nivel dado no se usa.")
    yield note((total_fertility(data, earlier) >= 0).any(-1), "level-not-used", message)
    message = _(
        "Antes del año base, las edades más altas salen de repartir el grupo abierto y son solo "
        "aproximadas: en {year:g}, desde los {age} años.",
        year=course.years[0],
        age=max(0, 80 - 5 * len(earlier)),
    )
    yield note(len(earlier) > 0, "oldest-ages", message)


def _impossible(data: Data, course: Course) -> Iterator[Finding]:
    at: Place = f.MIGRANTS.table if data[f.MIGRATION] == "by-age" else f.BASE.table
    at = next(iter(f.migration_columns(data)), at)
    nearest = np.argsort(abs(course.years - data[f.BASE_YEAR]), kind="stable")
    persons, years = course.persons[..., nearest, :, :], year_labels(course.years[nearest])
    found, cell = first_cell(persons < 0, years, age_labels())
    message = _("La población resulta negativa ({cell}): revise la migración y la población base.")
    yield refuse(found, "negative-population", message, at=at, cell=cell)
    found, cell = first_cell(course.newborn[..., None] < 0, period_labels(course.periods), [""])
    message = _(
        "Los nacimientos resultan negativos ({cell}): hay más inmigrantes que niños de 0-4."
    )
    yield refuse(found, "negative-births", message, at=at, cell=cell)
    message = _("Estos supuestos no dan una población: revise la migración y la supervivencia.")
    yield refuse(~np.isfinite(course.totals).all(-1), "no-result", message, at=at)


def implausible(course: Course, who: Label) -> Iterator[Finding]:
    periods = period_labels(course.periods)

    def outside(values: Array, low: float, high: float, code: str, what: Label) -> Finding:
        found, cell = first_cell(((values < low) | (values > high))[..., None], periods, [""])
        message = _(
            "En {who}, {what} queda fuera de {low:g} a {high:g} ({cell}): revise los datos."
        )
        return warn(found, code, message.fill(who=who, what=what, low=low, high=high), cell=cell)

    fertility, migration = course.total_fertility, course.crude_rate(course.net_migrants)
    what = _("la tasa global de fecundidad")
    yield outside(fertility[..., None], *PLAUSIBLE_FERTILITY, "implausible-fertility", what)
    what = _("la esperanza de vida")
    yield outside(course.life_expectancy, *PLAUSIBLE_LIFE, "implausible-mortality", what)
    what, most = _("la tasa anual de migración por mil"), FASTEST_MIGRATION
    yield outside(migration[..., None], -most, most, "implausible-migration", what)


def of_implied_components(course: Course, who: Label, cause: Label) -> Iterator[Finding]:
    """For a sum or a difference, whose rates nobody chose."""
    periods, ratios = period_labels(course.periods), course.survival
    is_odd = (ratios <= 0) | (ratios > 1 + _NOISE) | (np.isnan(ratios) & (_arrived(course) != 0))
    is_odd[..., -1] |= ratios[..., -1] >= 1
    found, cell = first_cell(is_odd, periods, age_labels())
    message = _(
        "En {who} hay relaciones de supervivencia imposibles ({n}; la primera: {cell}). {cause}"
    )
    message = message.fill(who=who, cause=cause)
    yield warn(found, "impossible-survival", message, cell=cell, n=is_odd.sum((-3, -2, -1)))
    mothers = mothers_age_key().labels(FERTILE_AGES)
    found, cell = first_cell(course.fertility[..., None, :] < -_NOISE, periods, mothers)
    message = _("En {who} los nacimientos resultan negativos ({cell}). {cause}")
    yield warn(found, "negative-births", message.fill(who=who, cause=cause), cell=cell)
    yield from implausible(course, who)


def _arrived(course: Course) -> Array:
    return course.persons[..., 1:, :, :] - course.migrants
