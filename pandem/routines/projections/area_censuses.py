"""Two censuses of all the areas of a parent, and the parent's projection: fields and checks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Feed,
    Figure,
    Finding,
    Grids,
    LongTable,
    Numbers,
    Origin,
    Taken,
    in_rows,
    refuse,
    warn,
)
from pandem.forms.long import Levels, cubes, levels_of, require_cells
from pandem.language import Label, Text, _
from pandem.methods.arrays import Array
from pandem.methods.projected import AGES, total
from pandem.routines.options import EARLIEST_YEAR, LATEST_YEAR
from pandem.routines.projections import fields
from pandem.routines.projections.offers import AreaCensuses, long_table

FEWEST_AREAS = 2
# Below this, the usual sex and age group has about a hundred persons, and the oldest a handful.
FEWEST_PERSONS = 5000
USUAL_INTERVAL = 4, 15


class Dates(Numbers):
    """Decimal years, each later than the one before."""

    def fault(self, value: tuple[float, ...]) -> Text | None:
        if fault := super().fault(value):
            return fault
        if not value or not all(EARLIEST_YEAR <= date <= LATEST_YEAR for date in value):
            return _("Los años van con sus cuatro cifras, de 1000 a 3000.")
        if (np.diff(value) <= 0).any():
            return _("Deben ir de menor a mayor, sin repetirse.")
        return None


CENSUS_DATES = Dates("census_dates", _("Fechas de los dos censos"), length=2)

AREA, CENSUS, AGE = fields.area_key(), fields.census_key(), fields.age_key()
COUNTED = fields.by_sex(Origin.SECOND_CENSUS)
CENSUSES = LongTable("censuses", [AREA, CENSUS, AGE], COUNTED, label=_("Censos"))

PARENT_YEAR, PARENT_AGE = fields.year_key(), fields.age_key()
IN_PARENT = fields.by_sex(Origin.PROJECTION, optional=True)
PARENT = LongTable(
    "parent_population", [PARENT_YEAR, PARENT_AGE], IN_PARENT, label=_("Población del área mayor")
)

WAYS = [[Origin.SECOND_CENSUS, Origin.PROJECTION]]


class Censuses(NamedTuple):
    """Each by area, sex and age."""

    names: list[str]
    first: Array
    second: Array
    interval: float


def area_table(key: str, columns: Sequence[Figure], label: Label) -> LongTable:
    """An optional table by area and age."""
    keys = [fields.area_key(), fields.age_key()]
    return LongTable(key, keys, columns, optional=True, label=label)


def by_sex_and_age(data: Data, sexes: Sequence[Figure], *levels: Levels | Sequence[str]) -> Array:
    """Of shape (*areas, *levels, sex, age)."""
    return np.stack(cubes(data, sexes, *levels, AGES), axis=-2)


def census_dates(data: Data) -> tuple[float, ...]:
    dates = data[CENSUS_DATES]
    return (np.nan, np.nan) if CENSUS_DATES.fault(dates) else dates


def interval(data: Data) -> float:
    first, second = census_dates(data)
    return round(second - first, 9)


def censuses(data: Data) -> Censuses:
    names = levels_of(data, AREA)
    both = by_sex_and_age(data, COUNTED, names, fields.CENSUSES)
    return Censuses(names.tolist(), both[..., 0, :, :], both[..., 1, :, :], interval(data))


def replaced(computed: Array, typed: Array) -> Array:
    return np.where(np.isnan(typed), computed, typed)


async def ask_areas(ask: Ask) -> list[str]:
    return await ask.areas(AREA, _("Áreas: entre todas deben formar el área mayor"), FEWEST_AREAS)


async def ask_for_table(ask: Ask, table: LongTable, question: Choice[bool]) -> bool:
    """Whether an optional table is to be typed. If not, it is put aside."""
    wanted = await ask.choose(question, question.label, stored=ask.data.has(table))
    if wanted:
        ask.data.bring_back(table)
    else:
        ask.data.put_aside(table)
    return wanted


def grids(
    heading: Label, table: LongTable, *levels: Levels | Sequence[str], may_be_blank: bool = False
) -> Grids:
    """Of all the table's columns, each under its label."""
    heads = {column: column.label for column in table.every_figure}
    return Grids(heading, dict(zip(table.keys, levels, strict=True)), heads, may_be_blank)


def census_grids(names: Sequence[str]) -> Grids:
    return grids(_("Censos"), CENSUSES, names, fields.CENSUSES, AGES)


def parent_grids(years: Array) -> Grids:
    return grids(_("Población del área mayor"), PARENT, years, AGES)


def check_censuses(data: Data, *optional_tables: LongTable) -> Iterator[Finding]:
    names = levels_of(data, AREA)
    message = _("Hacen falta al menos {n} áreas.", n=FEWEST_AREAS)
    yield refuse(len(names) < FEWEST_AREAS, "too-few-areas", message, at=AREA)
    other = in_rows(data, ~np.isin(data[CENSUS], fields.CENSUSES))
    yield refuse(other, "unknown-census", _("Los censos se numeran 1 y 2."), at=CENSUS)
    yield from require_cells(data, COUNTED, names, fields.CENSUSES, AGES)
    message = _(
        "No hay nadie en este grupo, y el método necesita personas en todos. Junte esta área con "
        "otra."
    )
    yield from (refuse(data[sex] == 0, "zero-cell", message, at=sex) for sex in COUNTED)

    known = set(names.tolist())
    for key in (table.keys[0] for table in optional_tables if data.has(table)):
        unknown = in_rows(data, [name not in known for name in data[key].tolist()])
        yield refuse(unknown, "unknown-area", _("Esta área no figura en los censos."), at=key)

    least, most = USUAL_INTERVAL
    message = _(
        "Los censos distan {years:.2f} años. Con menos de {least}, pesan mucho los errores de "
        "los censos; con más de {most}, la tendencia que miden puede haber cambiado.",
        years=interval(data),
        least=least,
        most=most,
    )
    is_unusual = interval(data) < least or interval(data) > most
    yield warn(is_unusual, "unusual-interval", message, at=CENSUS_DATES)


def name_at(names: Sequence[str], places: np.ndarray) -> np.ndarray:
    """For a finding's figures: the area that an `argmin` or an `argmax` found."""
    return np.asarray(np.array(names, dtype=object)[places], dtype=object)


def small_areas(counted: Censuses) -> Finding:
    size = np.minimum(total(counted.first), total(counted.second))
    message = _(
        "Áreas con menos de {fewest} personas en algún censo: {n}; la menor es {name}, con "
        "{least:.0f}. En ellas el azar pesa mucho en cada grupo de edad, y la proyección lo "
        "multiplica. Conviene juntarlas con otras.",
        fewest=FEWEST_PERSONS,
    )
    n, name = (size < FEWEST_PERSONS).sum(-1), name_at(counted.names, size.argmin(-1))
    return warn(n > 0, "small-area", message, n=n, name=name, least=size.min(-1))


def _take_censuses(data: Data, offer: AreaCensuses) -> Taken:
    levels = {AREA: np.array(offer.areas, dtype=object), CENSUS: fields.CENSUSES, AGE: AGES}
    columns = {sex: offer.persons[..., n, :] for n, sex in enumerate(COUNTED)}
    return {CENSUS_DATES: tuple(offer.dates), **long_table(levels, dict(columns.items()))}


CENSUS_FEED = Feed(AreaCensuses, [CENSUS_DATES, AREA, *COUNTED], _take_censuses)
