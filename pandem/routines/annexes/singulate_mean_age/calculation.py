"""The mean age at marriage's fields, its questions, and the data that it cannot take."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Figure,
    Finding,
    Flag,
    Groups,
    Option,
    Table,
    refuse,
    twice,
    unused,
)
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.cohorts import Chain
from pandem.methods.nuptiality import (
    FirstMarriage,
    hajnal,
    single_in_hypothetical_cohort,
    smoothed_at_45,
)
from pandem.routines.annexes.hajnal import SINGLE_AT_50
from pandem.routines.annexes.marital_status import (
    INPUTS,
    POPULATION,
    PROPORTION,
    SINGLE,
    UNKNOWN,
    Status,
)
from pandem.routines.asking import ask_options, ask_table

_COLUMNS = [PROPORTION, POPULATION, SINGLE, UNKNOWN]
ONLY = Status(*_COLUMNS)
FIRST, SECOND = (Status(*own) for own in zip(*map(twice, _COLUMNS), strict=True))
AGE = Groups(np.arange(10.0, 55.0, 5.0), start_by=15, reach=45)
TABLE = Table("marital_status", [AGE], [c for own in (ONLY, FIRST, SECOND) for c in own if c])

INTERVAL = Choice(
    "interval",
    _("Censos"),
    {0: _("uno solo"), 5: _("dos, a 5 años uno del otro"), 10: _("dos, a 10 años uno del otro")},
)
UNKNOWN_STATUS = Choice(
    "unknown_status",
    _("Personas de estado civil ignorado"),
    {"exclude": _("se excluyen"), "married": _("cuentan como alguna vez casadas")},
    applies=lambda data: any(census.is_counted(data) for census in censuses(data)),
)
SMOOTH_45 = Flag("smooth_45", _("Suavizar la proporción de 45-49"), extra=True)
SEX = Choice(
    "sex",
    _("Sexo"),
    {"both": _("ambos, o sin indicar"), "female": _("mujeres"), "male": _("hombres")},
    extra=True,
)
OPTIONS: list[Option] = [INTERVAL, UNKNOWN_STATUS, SMOOTH_45, SINGLE_AT_50, SEX]


class Marriages(NamedTuple):
    """`reported` proportions are not smoothed. `result` is the cohort's, if there is one."""

    reported: list[Array]
    by_census: list[FirstMarriage]
    chain: Chain | None
    result: FirstMarriage


def censuses(data: Data) -> list[Status]:
    return [FIRST, SECOND] if data[INTERVAL] else [ONLY]


def groups_moved(data: Data) -> int:
    return data[INTERVAL] // 5


async def converse(ask: Ask) -> None:
    await ask_options(ask, INTERVAL)
    columns: list[Figure] = []
    kinds = []
    for n, census in enumerate(censuses(ask.data), 1):
        which = Choice("status_input", _("Datos del estado civil"), INPUTS)
        if census is not ONLY:
            which = Choice(f"status_input_{n}", _("Datos del censo {n}", n=n), INPUTS)
        kinds.append(await ask.choose(which, which.label, stored=census.input(ask.data)))
        columns += census.columns(kinds[-1])
    if "counts" in kinds:
        await ask.choose(UNKNOWN_STATUS, UNKNOWN_STATUS.label)
    else:
        ask.forget(UNKNOWN_STATUS)
    await ask_table(ask, TABLE, columns)


def check(data: Data) -> Iterator[Finding]:
    ages, used = data[AGE], censuses(data)
    others = [ONLY] if data[INTERVAL] else [FIRST, SECOND]
    if _has_any(data, others) and not _has_any(data, used):
        message = _("La tabla tiene las columnas de dos censos: indique los años entre ellos.")
        if data[INTERVAL]:
            message = _("La tabla tiene las columnas de un solo censo.")
        yield refuse(True, "wrong-censuses", message, at=INTERVAL)
        return
    if 50 not in ages:
        message = _("Hace falta el grupo 50-54, y la tabla termina antes.")
        yield refuse(data[SMOOTH_45], "missing-group", message, at=SMOOTH_45)
        message = _("Falta el grupo 50-54: añádalo, o tome la proporción del grupo 45-49.")
        yield refuse(data[SINGLE_AT_50] == "average", "missing-group", message, at=SINGLE_AT_50)
    for census in used:
        yield from census.check(data, ages, exclude_unknown=data[UNKNOWN_STATUS] == "exclude")
    if not UNKNOWN_STATUS.applies(data):
        yield from unused(data, UNKNOWN_STATUS)


def _has_any(data: Data, among: list[Status]) -> bool:
    return any(data.has(column) for census in among for column in census if column)


def compute(data: Data) -> Marriages:
    def mean_age(proportion: Array) -> FirstMarriage:
        return hajnal(proportion, data[AGE][0], data[SINGLE_AT_50])

    exclude = data[UNKNOWN_STATUS] == "exclude"
    reported = [census.proportions(data, exclude_unknown=exclude) for census in censuses(data)]
    used = [smoothed_at_45(own) if data[SMOOTH_45] else own for own in reported]
    by_census = [mean_age(own) for own in used]
    if not data[INTERVAL]:
        return Marriages(reported, by_census, None, by_census[0])
    chain = single_in_hypothetical_cohort(used[0], used[1], groups_moved(data))
    return Marriages(reported, by_census, chain, mean_age(chain.cohort))
