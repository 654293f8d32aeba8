"""What some dated estimates say of the course of mortality. One sentence holds in each area."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pandem.forms import Finding, diagnose, five_year_labels
from pandem.language import Label, Text, _
from pandem.methods.arrays import Array, Rows, at_row, row_of_largest
from pandem.methods.dated_series import FEWEST_POINTS, Trend

_FALLING_UNDATED = _(
    "Según los grupos de {youngest} a {oldest} y el modelo {family}, la mortalidad bajó: {name} "
    "pasa de {first:.1f} {unit}, {since:.1f} años antes del estudio, a {last:.1f}, {until:.1f} "
    "años antes."
)
_RISING_UNDATED = _(
    "Según los grupos de {youngest} a {oldest} y el modelo {family}, la mortalidad subió: {name} "
    "pasa de {first:.1f} {unit}, {since:.1f} años antes del estudio, a {last:.1f}, {until:.1f} "
    "años antes. El alza puede ser real, o deberse a que los informantes de más edad omitan "
    "muertes."
)
_UNCLEAR_UNDATED = _(
    "En el modelo {family}, los grupos de {youngest} a {oldest} no muestran una tendencia clara: "
    "entre {since:.1f} y {until:.1f} años antes del estudio, {name} se mueve entre {least:.1f} y "
    "{most:.1f} {unit}."
)


class Indicator(NamedTuple):
    """The listing's measure of mortality, by group, and the words that go with it."""

    name: Label
    unit: Text
    values: Array


def group_in(ages: Array, row: Rows) -> NDArray[np.str_]:
    return np.asarray(np.array(five_year_labels(ages))[row])


def read(
    trend: Trend,
    ages: Array,
    dates: Array,
    indicator: Indicator,
    source: Text,
    *,
    dated: bool = True,
) -> Iterator[Finding]:
    """If the survey is not `dated`, the `dates` count from it as year 0."""
    dates = dates if dated else np.abs(dates)
    values, used = indicator.values, trend.used
    row = np.broadcast_to(np.arange(len(ages), dtype=float), used.shape)
    figures = {
        "youngest": group_in(ages, row_of_largest(-row, used)),
        "oldest": group_in(ages, row_of_largest(row, used)),
        "since": at_row(dates, trend.earliest),
        "until": at_row(dates, trend.latest),
        "first": at_row(values, trend.earliest),
        "last": at_row(values, trend.latest),
        "least": at_row(values, row_of_largest(-values, used)),
        "most": at_row(values, row_of_largest(values, used)),
    }
    falling = _(
        "Según los grupos de {youngest} a {oldest} y el modelo {family}, la mortalidad bajó: "
        "{name} pasa de {first:.1f} {unit} en {since:.1f} a {last:.1f} en {until:.1f}."
    )
    rising = _(
        "Según los grupos de {youngest} a {oldest} y el modelo {family}, la mortalidad subió: "
        "{name} pasa de {first:.1f} {unit} en {since:.1f} a {last:.1f} en {until:.1f}. El alza "
        "puede ser real, o deberse a que los informantes de más edad omitan muertes."
    )
    unclear = _(
        "En el modelo {family}, los grupos de {youngest} a {oldest} no muestran una tendencia "
        "clara: de {since:.1f} a {until:.1f}, {name} se mueve entre {least:.1f} y {most:.1f} "
        "{unit}."
    )
    if not dated:
        falling, rising, unclear = _FALLING_UNDATED, _RISING_UNDATED, _UNCLEAR_UNDATED
    enough = trend.points >= FEWEST_POINTS
    for mask, code, sentence in (
        (trend.improving, "mortality-falling", falling),
        (trend.worsening, "mortality-rising", rising),
        (enough & ~trend.improving & ~trend.worsening, "no-clear-trend", unclear),
    ):
        named = sentence.fill(name=indicator.name, unit=indicator.unit)
        yield diagnose(mask, code, named, source, **figures)

    too_few = _(
        "Para leer una tendencia hacen falta {fewest} grupos con nivel y fecha, sin contar a los "
        "más jóvenes, y aquí hay {points}. Cada estimación vale solo para el año de su fila.",
        fewest=FEWEST_POINTS,
    )
    yield diagnose(~enough, "too-few-for-trend", too_few, source, points=trend.points)
