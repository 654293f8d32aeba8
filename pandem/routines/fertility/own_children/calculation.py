"""The checks of the own-children method, and its computation."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, few_cases, in_rows, note, refuse, require, unused, warn
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.interpolation import interpolate_known
from pandem.methods.own_children import (
    MOST_YEARS,
    MOTHERS_AGES,
    Logit,
    Mortality,
    OwnChildren,
    life_tables,
    model_logit,
    own_children,
)
from pandem.routines.fertility.own_children.fields import (
    ADULT,
    AGE,
    CHILD,
    CHILDREN,
    DATE,
    LEVELS,
    MORTALITY,
    MOTHERS,
    SEX_RATIO,
    STAGES,
    SURVEY_DATE,
    UNMATCHED,
    WITHOUT_MOTHER,
    WOMEN,
    YEARS,
    Stage,
    child_columns,
)
from pandem.routines.mortality.dated_estimates import NO_YEAR, is_no_year

# A little beyond those of cuadros 159 and 160.
PLAUSIBLE_ALPHA, PLAUSIBLE_BETA = (-2, 2), (0.25, 2.2)


class Reconstruction(NamedTuple):
    """`levels` are in the order of STAGES, and `logits` in that of their parameters."""

    years_before: Array
    levels: list[Array]
    logits: list[Logit]
    mortality: Mortality
    fertility: OwnChildren


def years_of(data: Data) -> int:
    """Held within its range, which the field refuses to leave."""
    return int(min(max(data[YEARS], 1), MOST_YEARS))


def check(data: Data) -> Iterator[Finding]:
    yield from _check_mothers(data)
    yield from _check_unmatched(data)
    for stage in STAGES:
        yield from _check_stage(data, stage)
    if data.has(MORTALITY):
        yield require(data, SURVEY_DATE)
        message = _("La tabla no tiene ninguna columna de niveles.")
        empty = not any(data.has(stage.by_date) for stage in STAGES)
        yield refuse(empty, "missing-column", message, at=MORTALITY)
        yield refuse(in_rows(data, is_no_year(data[DATE])), "implausible-date", NO_YEAR, at=DATE)


def _check_mothers(data: Data) -> Iterator[Finding]:
    years, columns, women = years_of(data), child_columns(data), data[WOMEN]
    message = _("Solo hay hijos de {n} edades distintas.", n=len(columns))
    yield refuse(years > len(columns), "too-many-years", message, at=YEARS)
    oldest = int(MOTHERS_AGES[-1]) + years
    message = _(
        "Para estimar {years} años, las mujeres deben llegar hasta los {age}. Añada filas, o "
        "estime menos años.",
        years=years,
        age=oldest,
    )
    yield refuse(oldest not in data[AGE], "too-few-ages", message, at=AGE)
    for column in columns[:years]:
        children = data[column]
        message = _("No hay ningún niño de esta edad.")
        yield refuse(children.sum(-1) == 0, "no-children", message, at=column)
        message = _("Hay más hijos de una sola edad que mujeres.")
        yield warn((children > women) & (women > 0), "children-exceed-women", message, at=column)
    matched = data[CHILDREN][..., :years, :]
    message = _("No hay mujeres de esta edad, pero sí hijos suyos.")
    yield refuse((women == 0) & (matched.sum(-2) > 0), "no-women", message, at=WOMEN)
    yield few_cases(matched.sum(-1).min(-1), _("niños de una de las edades"))
    older = _("Los hijos de {age} años o más no se usan.", age=years)
    yield note(len(columns) > years and data.has(MOTHERS), "unused-children", older)


def _check_unmatched(data: Data) -> Iterator[Finding]:
    message = _(
        "No se dieron los niños sin madre identificada: si los hay, la fecundidad queda baja."
    )
    yield note(not data.has(UNMATCHED), "no-unmatched", message)
    if data.has(UNMATCHED):
        years = years_of(data)
        message = _("Las filas deben llegar al menos hasta {row}.", row=years - 1)
        yield refuse(data.length(UNMATCHED) < years, "too-few-ages", message, at=UNMATCHED)


def _check_stage(data: Data, stage: Stage) -> Iterator[Finding]:
    options = [stage.level, *stage.parameters]
    yield from unused(data, *(option for option in options if not option.applies(data)))
    if stage.level.applies(data):
        yield require(data, stage.level)
    if data.has(stage.by_date):
        levels, (least, most) = data[stage.by_date], LEVELS
        message = _("Debe estar entre {least} y {most}.", least=least, most=most)
        yield refuse((levels < least) | (levels > most), "off-scale", message, at=stage.by_date)
        message = _("Hace falta el nivel de una fecha al menos.")
        yield refuse(np.isnan(levels).all(-1), "empty-cell", message, at=stage.by_date)
        return
    message = _("Queda fuera de lo que dan las tablas modelo ({least} a {most}).")
    for _sex, alpha, beta in stage.logits:
        for option, (low, high) in (alpha, PLAUSIBLE_ALPHA), (beta, PLAUSIBLE_BETA):
            odd = data[option] < low or data[option] > high
            yield warn(odd, "implausible-mortality", message.fill(least=low, most=high), at=option)


def _levels(data: Data, stage: Stage, years_before: Array) -> Array:
    if data.has(stage.by_date):
        return interpolate_known(data[SURVEY_DATE] - years_before, data[DATE], data[stage.by_date])
    return np.full_like(years_before, data[stage.level])


def _logits(data: Data, stage: Stage, levels: Array) -> Iterator[Logit]:
    for sex, *options in stage.logits:
        model = model_logit(stage.ages, data[stage.family], sex, levels)
        yield Logit(
            *(
                np.full_like(own, data[option])
                if data.has(option) and option.applies(data)
                else own
                for option, own in zip(options, model, strict=True)
            )
        )


def compute(data: Data) -> Reconstruction:
    years = years_of(data)
    years_before = np.arange(0.5, years, dtype=float)
    of_children, of_women = levels = [_levels(data, stage, years_before) for stage in STAGES]
    girls, boys, women = logits = [
        *_logits(data, CHILD, of_children),
        *_logits(data, ADULT, of_women),
    ]
    mortality = life_tables(
        girls, boys, women, data[CHILD.family], data[ADULT.family], data[SEX_RATIO]
    )
    unmatched = data[WITHOUT_MOTHER][..., :years] if data.has(UNMATCHED) else 0
    fertility = own_children(data[WOMEN], data[CHILDREN][..., :years, :], unmatched, mortality)
    return Reconstruction(years_before, levels, logits, mortality, fertility)
