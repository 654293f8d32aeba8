"""The options and tables of Timæus's regression, the questions for them, and their feeds."""

from typing import Any

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Number,
    Option,
    Origin,
    SomeAges,
    Table,
    Taken,
    plain_sheet,
)
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, _
from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import LEVELS
from pandem.methods.timaeus import ESTIMATED_AGES, RESPONDENT_AGES, SEXES, STANDARD_AGES
from pandem.routines.asking import ask_number, ask_options, ask_table, head_of
from pandem.routines.models.logit_standard import OWN_STANDARD, STANDARD_AGE, STANDARD_LX
from pandem.routines.mortality.dated_estimates import SURVEY_DATE
from pandem.routines.mortality.parents_age import BIRTHS, MeanAge, source_option
from pandem.routines.offers import MeanAgeAtChildbearing, ModelLevel, WholeLifeTable


def _pair(parent: str, alive: Label, dead: Label, origin: Origin) -> tuple[Count, Count]:
    return (
        Count(f"{parent}_alive", alive, optional=True, origin=origin),
        Count(f"{parent}_dead", dead, optional=True, origin=origin),
    )


def _only_fathers(data: Data) -> str | None:
    return "father" if data.has(COUNTS["father"][0]) and not data.has(COUNTS["mother"][0]) else None


def _by_model(data: Data) -> bool:
    return not data.has(OWN_STANDARD)


COUNTS = {
    "mother": _pair("mother", _("Madre viva"), _("Madre fallecida"), Origin.MOTHER_ALIVE),
    "father": _pair("father", _("Padre vivo"), _("Padre fallecido"), Origin.FATHER_ALIVE),
}
AGE = SomeAges(RESPONDENT_AGES)
ORPHANHOOD = Table("orphanhood", [AGE], [*COUNTS["mother"], *COUNTS["father"], BIRTHS])
TABLES = [ORPHANHOOD, OWN_STANDARD]

PARENT = Choice(
    "parent",
    _("Se pregunta por"),
    {"mother": _("la madre"), "father": _("el padre")},
    imported=_only_fathers,
)
MEAN_AGE = Number("mean_age", _("Edad media al nacer los hijos"), optional=True)
PARENTS_AGE = MeanAge(source_option(MEAN_AGE), MEAN_AGE)
FAMILY = Choice("family", _("Modelo del estándar"), FAMILY_NAMES, default="west", applies=_by_model)
LEVEL = Number(
    "level",
    _("Nivel del estándar"),
    default=17,
    least=1,
    most=len(LEVELS),
    whole=True,
    applies=_by_model,
)
OPTIONS: list[Option] = [PARENT, PARENTS_AGE.source, MEAN_AGE, SURVEY_DATE, FAMILY, LEVEL]

KIND_OF_STANDARD = Choice(
    "standard",
    _("Estándar"),
    {"model": _("una tabla de Coale y Demeny"), "own": _("una tabla propia, mejor si es reciente")},
)


def groups(data: Data) -> Array:
    """Those of the table that can give an estimate."""
    return np.intersect1d(data[AGE], ESTIMATED_AGES[data[PARENT]])


async def converse(ask: Ask) -> None:
    data = ask.data
    await ask_options(ask, PARENT)
    if data[PARENT] == "mother":
        await ask_options(ask, PARENTS_AGE.source)
    else:
        data.set(PARENTS_AGE.source, "given")
    columns: list[Figure] = [*COUNTS[data[PARENT]]]
    if PARENTS_AGE.is_given(data):
        await ask_number(ask, MEAN_AGE)
    else:
        ask.forget(MEAN_AGE)
        columns.append(BIRTHS)
    await ask_number(ask, SURVEY_DATE)
    stored = "model" if _by_model(data) else "own"
    is_own = await ask.choose(KIND_OF_STANDARD, KIND_OF_STANDARD.label, stored=stored) == "own"
    if is_own:
        ask.forget(FAMILY, LEVEL)
    else:
        data.put_aside(OWN_STANDARD)
        await ask_options(ask, FAMILY, LEVEL)
    await _ask_counts(ask, columns)
    if is_own:
        await _ask_standard(ask)


async def _ask_counts(ask: Ask, columns: list[Figure]) -> None:
    """The grid has every group; those that stay blank at either end were never given."""
    data, heading = ask.data, _("Por edad de quien responde. Deje en blanco los grupos que falten.")
    data.lay_out(ORPHANHOOD, RESPONDENT_AGES, columns)
    heads = {column: head_of(column) for column in columns}
    await ask.grid(plain_sheet(data, ORPHANHOOD, heads, RESPONDENT_AGES, heading))
    table = data.tables[ORPHANHOOD.key]
    figures = [values for key, values in table.items() if key != AGE.key]
    if (filled := np.flatnonzero(~np.isnan(figures).all(0))).size:
        rows = slice(filled[0], filled[-1] + 1)
        data.tables[ORPHANHOOD.key] = {key: values[rows] for key, values in table.items()}


async def _ask_standard(ask: Ask) -> None:
    ask.data.bring_back(OWN_STANDARD)
    blank = {STANDARD_AGE.key: STANDARD_AGES.copy(), STANDARD_LX.key: STANDARD_AGES * np.nan}
    ask.data.tables.setdefault(OWN_STANDARD.key, blank)
    heading = _("Tabla que sirve de estándar, con l(0) = 1")
    await ask_table(ask, OWN_STANDARD, [STANDARD_LX], heading=heading)


def _mean_age(data: Data, offer: MeanAgeAtChildbearing) -> Taken | None:
    """That of a year's births, which says nothing of the fathers."""
    return {MEAN_AGE: offer.years} if offer.of_births and data[PARENT] == "mother" else None


def _level(data: Data, offer: ModelLevel) -> Taken | None:
    if offer.sex not in (SEXES[data[PARENT]], "both"):
        return None
    return {LEVEL: np.minimum(np.round(offer.level), LEVEL.most), FAMILY: offer.family}


def _standard(data: Data, offer: WholeLifeTable) -> Taken | None:
    rows = np.isin(offer.ages, STANDARD_AGES)
    if offer.sex not in (SEXES[data[PARENT]], None) or rows.sum() < len(STANDARD_AGES):
        return None
    return {STANDARD_AGE: STANDARD_AGES, STANDARD_LX: offer.lx[rows]}


FEEDS: list[Feed[Any]] = [
    Feed(MeanAgeAtChildbearing, [MEAN_AGE], _mean_age),
    Feed(ModelLevel, [LEVEL], _level),
    Feed(WholeLifeTable, [STANDARD_AGE, STANDARD_LX], _standard),
]
