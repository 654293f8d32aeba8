"""The fields and the questions of reverse survival."""

from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Figure,
    Groups,
    Number,
    Option,
    Origin,
    Points,
    Series,
    Table,
)
from pandem.language import Label, _
from pandem.routines.asking import ask_number, ask_one_of, ask_options, ask_table
from pandem.routines.options import date_option, family_option, level_option

MOST_OTHER_CENSUSES = 5
_GROUPS = np.arange(0.0, 80.0, 5.0)
_DATE_HEADS = "^(fecha|date|data|ano|anio|year)"


class Sex(NamedTuple):
    key: str
    name: Label
    children: Count
    Lx: Figure
    total: Number


def _sex(key: str, name: Label, years_lived: Label, total: Label) -> Sex:
    Lx = Figure(f"Lx_{key}", years_lived, optional=True, origin=Origin.ESTIMATES)
    everyone = Number(f"population_{key}", total, above=0, is_count=True)
    return Sex(key, name, Count(key, name), Lx, everyone)


MALE = _sex("male", _("Hombres"), _("5Lx masculino"), _("Total de hombres"))
FEMALE = _sex("female", _("Mujeres"), _("5Lx femenino"), _("Total de mujeres"))
SEXES = MALE, FEMALE
AGE = Groups(_GROUPS, usual=5)
CHILDREN = Table("children", [AGE], [MALE.children, FEMALE.children, MALE.Lx, FEMALE.Lx])

DATE = Points("date", _("Fecha"), heads=_DATE_HEADS, room=4)
POPULATION = Count("population", _("Población total"), origin=Origin.SECOND_CENSUS)
CENSUSES = Table("censuses", [DATE], [POPULATION], optional=True)

OTHER_DATE = Points("date", _("Fecha"), heads=_DATE_HEADS, room=MOST_OTHER_CENSUSES)
OTHER_TOTAL = Count("population", _("Población total"), origin=Origin.SECOND_CENSUS)
OTHER_LEVEL = Figure("level", _("Nivel de mortalidad"), optional=True, origin=Origin.ESTIMATES)
OTHER_CENSUSES = Table("other_censuses", [OTHER_DATE], [OTHER_TOTAL, OTHER_LEVEL], optional=True)
OTHER_AGE = Groups(_GROUPS, usual=25)
PERSONS = Series(
    "persons_",
    _("Personas del censo {n}"),
    first=1,
    last=MOST_OTHER_CENSUSES,
    optional=True,
    origin=Origin.SECOND_CENSUS,
)
OTHER_AGES = Table("other_ages", [OTHER_AGE], [PERSONS], optional=True)
TABLES = [CHILDREN, CENSUSES, OTHER_CENSUSES, OTHER_AGES]


def needs_model(data: Data) -> bool:
    return not all(data.has(sex.Lx) for sex in SEXES)


def overlaps(data: Data) -> bool:
    return data.has(OTHER_CENSUSES) or data.has(OTHER_AGES)


GROWTH = Number("growth_rate", _("Tasa de crecimiento"), least=-0.2, most=0.2, optional=True)
FAMILY = family_option(lambda data: needs_model(data) or overlaps(data))
LEVEL = level_option("level", _("Nivel de mortalidad"), needs_model)
L2: Number = Number(
    "l2",
    _("l(2) de ambos sexos"),
    above=0,
    most=1,
    optional=True,
    applies=lambda data: needs_model(data) and not data.has(LEVEL),
)
SURVEY_DATE = date_option("survey_date", _("Fecha del censo"))
OPTIONS: list[Option] = [MALE.total, FEMALE.total, GROWTH, FAMILY, LEVEL, L2, SURVEY_DATE]

_OWN_TABLES = {"model": (), "own": SEXES, "male": (MALE,), "female": (FEMALE,)}
_MORTALITY = Choice(
    "mortality_from",
    _("Mortalidad"),
    {
        "model": _("una tabla modelo de Coale y Demeny"),
        "own": _("mis valores de 5Lx, de los dos sexos"),
        "male": _("mis 5Lx de hombres, y el modelo para mujeres"),
        "female": _("mis 5Lx de mujeres, y el modelo para hombres"),
    },
)
_GROWTH = Choice(
    "growth_from",
    _("Crecimiento de la población"),
    {"rate": _("tengo la tasa"), "censuses": _("calcularla con dos censos")},
)
_OVERLAP = Choice("overlap", _("¿Combinar con otros censos?"), {False: _("no"), True: _("sí")})


async def converse(ask: Ask) -> None:
    data = ask.data
    had = tuple(sex for sex in SEXES if data.has(sex.Lx))
    stored = next(key for key, sexes in _OWN_TABLES.items() if sexes == had)
    own = _OWN_TABLES[await ask.choose(_MORTALITY, _MORTALITY.label, stored=stored)]
    columns = [MALE.children, FEMALE.children, *(sex.Lx for sex in own)]
    heading = _("Niños censados, y años vividos con l(0) = 1") if own else _("Niños censados")
    await ask_table(ask, CHILDREN, columns, heading=heading)
    for sex in SEXES:
        await ask.number(sex.total, _("{label}, de todas las edades:", label=sex.total.label))
    if needs_model(data):
        await ask_options(ask, FAMILY)
        await ask_one_of(ask, "level_from", _("¿Cómo da la mortalidad?"), [LEVEL, L2])
    else:
        ask.forget(LEVEL, L2)
    await _ask_growth(ask)
    if await ask.choose(_OVERLAP, _OVERLAP.label, stored=overlaps(data)):
        await _ask_other_censuses(ask)
    else:
        data.put_aside(OTHER_CENSUSES, OTHER_AGES)
        if not needs_model(data):
            ask.forget(FAMILY)
        await ask_options(ask, SURVEY_DATE)


async def _ask_growth(ask: Ask) -> None:
    stored = "censuses" if ask.data.has(CENSUSES) and not ask.data.has(GROWTH) else "rate"
    if await ask.choose(_GROWTH, _GROWTH.label, stored=stored) == "rate":
        ask.data.put_aside(CENSUSES)
        await ask.number(GROWTH, _("Tasa anual de crecimiento, como 0.025:"))
    else:
        ask.forget(GROWTH)
        heading = _("Dos censos, uno por fila; la fecha, como 1970.25")
        await ask_table(ask, CENSUSES, [POPULATION], heading=heading)


async def _ask_other_censuses(ask: Ask) -> None:
    await ask_number(ask, SURVEY_DATE)
    heading = _("Los otros censos. Sin nivel, vale el de este.")
    await ask_table(ask, OTHER_CENSUSES, [OTHER_TOTAL, OTHER_LEVEL], heading=heading)
    if not needs_model(ask.data):
        await ask_options(ask, FAMILY)
    dates = OTHER_DATE.labels(ask.data[OTHER_DATE])
    heads: dict[Figure, Label] = dict(zip(PERSONS.members, dates, strict=False))
    heading = _("Personas de ambos sexos en los otros censos")
    ask.say(heading)
    await ask_table(ask, OTHER_AGES, heads, heading=heading)
