"""The yearly rates, or the births and censuses that give them, and the questions for them."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Figure,
    Key,
    Number,
    Numbers,
    Origin,
    Points,
    Table,
)
from pandem.language import Label, Text, _, as_typed, quoted
from pandem.methods.arrays import Array, Mask
from pandem.methods.fertility import FERTILE_AGES
from pandem.routines.asking import ask_table
from pandem.routines.fertility.current_fertility import GROUPS
from pandem.routines.mortality.dated_estimates import PLAUSIBLE_DATES

AnyFigure = TypeVar("AnyFigure", bound=Figure)
EARLIEST, LATEST = PLAUSIBLE_DATES


class Years(Key):
    def fault(self, values: Array) -> Text | None:
        odd = [year for year in values.tolist() if year % 1 or not 0 < year <= LATEST]
        message = _("{year} no es un año de calendario.")
        return message.fill(year=quoted(as_typed(odd[0]))) if odd else None


def _by_age(kind: type[AnyFigure], label: Text, origin: Origin) -> list[AnyFigure]:
    return [
        kind(
            f"age_{age:g}", label.fill(ages=own), optional=True, origin=origin, ages=(age, age + 5)
        )
        for age, own in zip(FERTILE_AGES.tolist(), GROUPS, strict=True)
    ]


RATE_COLUMNS = _by_age(Figure, _("Tasa de {ages}"), Origin.REGISTERED_BIRTHS)
BIRTH_COLUMNS = _by_age(Count, _("Nacimientos de {ages}"), Origin.REGISTERED_BIRTHS)
CENSUS_COLUMNS = _by_age(Count, _("Mujeres de {ages}"), Origin.SECOND_CENSUS)
DATE = Points("date", _("Fecha"), room=5)
ADJUSTMENT = Figure("adjustment", _("Ajuste"), optional=True)

RATES = Table("rates", [Years("year", _("Año"))], RATE_COLUMNS, optional=True)
BIRTHS = Table("births", [Years("year", _("Año"))], BIRTH_COLUMNS, optional=True)
CENSUSES = Table("censuses", [DATE], [*CENSUS_COLUMNS, ADJUSTMENT], optional=True)
TABLES = [RATES, BIRTHS, CENSUSES]

GIVEN_AS = Choice(
    "registered_as",
    _("Datos del registro"),
    {
        "births": _("nacimientos de cada año, y mujeres de dos o más censos"),
        "rates": _("tasas de fecundidad de cada año"),
    },
)


def date_option(label: Text) -> Number:
    return Number("survey_date", label, least=EARLIEST, most=LATEST)


def averaged(data: Data, option: Numbers, ages: Array) -> Mask:
    return np.isin(ages, data[option])


def has_counts(data: Data) -> bool:
    return not data.has(RATES)


def yearly_table(data: Data) -> Table:
    return BIRTHS if has_counts(data) else RATES


def yearly_columns(data: Data, fewest: int) -> list[Figure]:
    """Up to the last one that is there, so that a gap shows as missing."""
    columns = yearly_table(data).every_figure
    present = [number for number, column in enumerate(columns, 1) if data.has(column)]
    return columns[: max(fewest, 2, *present)]


def stacked(data: Data, columns: Sequence[Figure]) -> Array:
    return np.stack([data[column] for column in columns], axis=-1)


async def ask_register(ask: Ask, years: Array, fewest: int) -> None:
    """The figures of those `years`, for at least so many age groups."""
    data = ask.data
    stored = "births" if has_counts(data) else "rates"
    counts = await ask.choose(GIVEN_AS, GIVEN_AS.label, stored=stored) == "births"
    table = BIRTHS if counts else RATES
    data.put_aside(*([RATES] if counts else [BIRTHS, CENSUSES]))
    data.bring_back(table)
    groups = await _ask_groups(ask, table, max(fewest, 2))
    if data.has(table):  # an earlier year may serve to fill in a gap
        has_figures = ~np.isnan(stacked(data, table.every_figure)).all(-1)
        years = np.union1d(years, data[table.keys[0]][has_figures])
    heading = _("Tasas por mujer, según su edad; deje en blanco los años que falten")
    if counts:
        heading = _("Nacimientos según la edad de la madre; deje en blanco los años que falten")
    heads = dict(zip(table.every_figure[:groups], GROUPS, strict=False))
    await ask_table(ask, table, heads, heading=heading, rows=years)
    if counts:
        heading = _("Mujeres en cada censo; la fecha, como 1970.25; el ajuste es opcional")
        women: dict[Figure, Label] = dict(zip(CENSUS_COLUMNS[:groups], GROUPS, strict=False))
        await ask_table(ask, CENSUSES, {**women, ADJUSTMENT: ADJUSTMENT.label}, heading=heading)


async def _ask_groups(ask: Ask, table: Table, fewest: int) -> int:
    most = len(GROUPS)
    if fewest == most:
        return most
    had = sum(map(ask.data.has, table.every_figure)) or most
    labels = {number: GROUPS[number - 1] for number in range(fewest, most + 1)}
    last = Choice("last_group", _("Último grupo de edad del registro"), labels)
    prompt = _("Último grupo de edad del registro (con 45-49 se obtiene la fecundidad total)")
    return await ask.choose(last, prompt, stored=max(had, fewest))
