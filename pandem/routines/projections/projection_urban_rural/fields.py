"""The fields of the urban and rural split, and the questions that fill them."""

import math

import numpy as np

from pandem.forms import Ask, Choice, Data, Figure, Grids, Key, LongTable, Origin
from pandem.forms.long import cubes, levels_of
from pandem.language import Label, Text, _, as_typed
from pandem.methods.arrays import Array, Mask
from pandem.routines.asking import ask_number, ask_options
from pandem.routines.options import EARLIEST_YEAR, LATEST_YEAR
from pandem.routines.projections.chosen_years import keep_years
from pandem.routines.projections.fields import AGES, age_key, by_sex, year_key, year_option
from pandem.routines.projections.offers import parent_population_feed


def _urban(key: str, label: Label) -> Figure:
    """Not a Proportion, so that the routine's own refusal can speak of percentages."""
    return Figure(key, label, optional=True)


PARENT_YEAR, PARENT_AGE, PERSONS = year_key(), age_key(), by_sex(Origin.PROJECTION, optional=True)
YEAR, AGE, TOTAL_YEAR = year_key(), age_key(), year_key()
URBAN = _urban("male", _("Hombres")), _urban("female", _("Mujeres"))
TOTAL = _urban("male", _("Hombres")), _urban("female", _("Mujeres"))
TOTAL_BOTH = _urban("both", _("Ambos sexos"))
PARENT = LongTable(
    "parent_population", [PARENT_YEAR, PARENT_AGE], PERSONS, label=_("Población total")
)
PROPORTIONS = LongTable(
    "proportions", [YEAR, AGE], URBAN, label=_("Proporción urbana por sexo y edad")
)
TOTALS = LongTable(
    "totals", [TOTAL_YEAR], [*TOTAL, TOTAL_BOTH], optional=True, label=_("Proporción urbana")
)
TABLES = [PARENT, PROPORTIONS, TOTALS]
FEEDS = [parent_population_feed(PARENT)]
WAYS = [[Origin.AGES, Origin.PROJECTION]]

BASE_YEAR, END_YEAR = (
    year_option("base_year", _("Año base")),
    year_option("end_year", _("Año final")),
)
PROCEDURE: Choice[str] = Choice(
    "procedure",
    _("Proporciones urbanas"),
    {
        "given": _("por edad, en todos los años"),
        "totals": _("por edad en el año base, y el total de cada año"),
        "interpolated": _("por edad en el año base, y el total de un año meta"),
        "mixed": _("por edad en los primeros años, y después el total"),
    },
    default="totals",
    imported=lambda data: "given" if data.has(PROPORTIONS) and not data.has(TOTALS) else None,
)
OPTIONS = (BASE_YEAR, END_YEAR, PROCEDURE)

_LAST_GIVEN = year_option("proportions.last-given", _("Último año con proporciones por edad:"))
_TARGET = year_option("totals.target-year", _("Año de la meta:"))
_TOTALS_BY = Choice(
    "totals.sexes",
    _("La proporción urbana total es"),
    {"each": _("de cada sexo"), "both": _("de ambos sexos")},
)


def span_fault(base: float, year: float, last: float = LATEST_YEAR) -> Text | None:
    if EARLIEST_YEAR <= base <= year <= last and (year - base) % 5 == 0:
        return None
    message = _("Debe ser el año base más un múltiplo de 5, hasta {last}.")
    return message.fill(last=as_typed(last))


def years_of(data: Data) -> Array:
    """None at all, unless the two options are sound."""
    base, end = data[BASE_YEAR], data[END_YEAR]
    if math.isnan(base + end) or span_fault(base, end):
        return np.zeros(0)
    return np.arange(base, end + 1, 5)


def _has_figures(data: Data, cells: list[Array]) -> Mask:
    """By year, which is their first key, in any area."""
    by_year = np.moveaxis(np.array(cells), 1 + len(data.areas), 0)
    return np.asarray(~np.isnan(by_year).all(tuple(range(1, by_year.ndim))))


def given_years(data: Data) -> Array:
    """Those whose proportions by age are typed: under `mixed`, up to the last that has any."""
    years = years_of(data)
    if data[PROCEDURE] == "mixed":
        filled = np.flatnonzero(_has_figures(data, cubes(data, URBAN, years, AGES)))
        return years[: 1 + filled.max(initial=0)]
    return years if data[PROCEDURE] == "given" else years[:1]


def total_years(data: Data) -> Array:
    """Those whose totals are read."""
    if data[PROCEDURE] != "interpolated":
        return years_of(data)[len(given_years(data)) :]
    years = levels_of(data, TOTAL_YEAR)
    filled = _has_figures(data, cubes(data, TOTALS.every_figure, years))
    return np.asarray(years[filled & (years > data[BASE_YEAR])])


async def converse(ask: Ask) -> None:
    data = ask.data
    base = await ask_number(ask, BASE_YEAR)
    prompt = _("{label}:", label=END_YEAR.label)
    end = await ask.number(END_YEAR, prompt, objection=lambda year: span_fault(base, year))
    await ask_options(ask, PROCEDURE)
    data.bring_back(TOTALS)
    years, given = years_of(data), given_years(data)
    if data[PROCEDURE] == "mixed":
        last = await ask.number(
            _LAST_GIVEN,
            _LAST_GIVEN.label,
            stored=given[-1],
            objection=lambda year: span_fault(base, year, end),
        )
        given = years[years <= last]
        keep_years(data, YEAR, given)
    later = await _ask_target(ask) if data[PROCEDURE] == "interpolated" else years[len(given) :]
    grids = [
        _grids(_("Población total"), {PARENT_YEAR: years, PARENT_AGE: AGES}, *PERSONS),
        _grids(_("Proporción urbana, de 0 a 1"), {YEAR: given, AGE: AGES}, *URBAN),
    ]
    if len(later):
        heading = _("Proporción urbana de todas las edades, de 0 a 1")
        grids.append(_grids(heading, {TOTAL_YEAR: later}, *await _ask_columns(ask)))
    else:
        data.put_aside(TOTALS)
    await ask.book(grids)


def _grids(heading: Label, levels: dict[Key, Array], *columns: Figure) -> Grids:
    return Grids(heading, levels, {column: column.label for column in columns})


async def _ask_target(ask: Ask) -> Array:
    data, had = ask.data, total_years(ask.data)
    late = _("Debe ser posterior al año base.")
    target = await ask.number(
        _TARGET,
        _TARGET.label,
        stored=had[-1] if len(had) else data[END_YEAR],
        objection=lambda year: None if year > data[BASE_YEAR] else late,
    )
    keep_years(data, TOTAL_YEAR, np.array([target]))
    return np.array([target])


async def _ask_columns(ask: Ask) -> list[Figure]:
    has_sexes, has_both = ask.data.filled(TOTAL[0]), ask.data.filled(TOTAL_BOTH)
    stored = "both" if has_both and not has_sexes else "each"
    if await ask.choose(_TOTALS_BY, _TOTALS_BY.label, stored=stored) == "both":
        return [TOTAL_BOTH]
    return [*TOTAL, TOTAL_BOTH] if has_sexes and has_both else [*TOTAL]
