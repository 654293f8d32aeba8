"""What the routines that give dated estimates and their model levels have in common."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Figure,
    Finding,
    Number,
    Table,
    check_cells,
    refuse,
    warn,
)
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, _
from pandem.methods.arrays import Array, Mask
from pandem.methods.coale_demeny import FAMILIES, Level
from pandem.report import Column, Gap, Headline

FAMILY = Choice("family", _("Modelo"), {**FAMILY_NAMES, "all": _("Todos")}, default="west")
SURVEY_DATE = Number("survey_date", _("Año de estudio"))

NO_YEAR = _("No parece un año; se escribe con cuatro cifras y sus decimales, como 1983.75.")
PLAUSIBLE_DATES = (1700, 2200)
NO_DATA = _("el grupo no tiene datos.")


async def ask_family(ask: Ask, *, enter: bool) -> None:
    await ask.choose(FAMILY, _("¿Qué modelo de Coale\nDemeny utiliza?"), enter=enter)


def families(data: Data) -> tuple[str, ...]:
    return FAMILIES if data[FAMILY] == "all" else (data[FAMILY],)


def is_no_year(dates: ArrayLike) -> Mask:
    earliest, latest = PLAUSIBLE_DATES
    return np.asarray(np.less(dates, earliest) | np.greater(dates, latest))


def check_date(data: Data, option: Number = SURVEY_DATE) -> Finding:
    return warn(is_no_year(data[option]), "implausible-date", NO_YEAR, at=option)


def check_pair(data: Data, one: Count, other: Count, ages: Array) -> Iterator[Finding]:
    """Two counts that a group has both of, or neither."""
    message = _("Falta la cifra; un grupo lleva sus dos cifras, o ninguna.")
    for column, partner in (one, other), (other, one):
        yield from check_cells(data, column, ages, may_be_empty=True)
        alone = np.isnan(data.at(column, ages)) & ~np.isnan(data.at(partner, ages))
        yield refuse(alone, "empty-cell", message, at=column, ages=ages)


def check_groups(table: Table, first: Figure, has_data: Mask, ages: Array) -> Iterator[Finding]:
    yield refuse(~has_data.any(-1), "no-data", _("Ningún grupo tiene datos."), at=first)
    message = _("El grupo no tiene datos, y queda sin estimación.")
    yield warn(~has_data, "empty-group", message, at=table, ages=ages)


def check_level(table: Table, level: Level, family: str, ages: Array) -> Iterator[Finding]:
    heavier = _("La mortalidad estimada es mayor que la del nivel 1 del modelo {family}.")
    lighter = _("La mortalidad estimada es menor que la del nivel 24 del modelo {family}.")
    for mask, message in (level.below, heavier), (level.above, lighter):
        named = message.fill(family=FAMILY_NAMES[family])
        yield warn(mask, "off-scale", named, at=table, ages=ages)


def in_family(family: str, findings: Iterable[Finding]) -> Iterator[Finding]:
    """With `{family}` filled in, since JSON has the findings of all the families together."""
    for finding in findings:
        yield finding._replace(message=finding.message.fill(family=FAMILY_NAMES[family]))


def headlines(
    data: Data, family: str, key: str, label: Label, estimate: Array, date: Array, decimals: int
) -> Iterator[Headline]:
    """An estimate and its date, named for their family if there are several."""
    if data[FAMILY] == "all":
        key = f"{key}_{family}"
        label = _("{label}, {family}", label=label, family=FAMILY_NAMES[family])
    yield Headline(key, label, estimate, decimals)
    yield Headline(f"date_{key}", _("Año de {label}", label=label), date, 1)


def zero(decimals: int) -> str:
    """What the 1986 program printed for a figure that it lacked."""
    return f"{0:.{decimals}f}"


def estimate_column(key: str, head: Label, values: Array, decimals: int, gaps: list[Gap]) -> Column:
    coded = [gap._replace(code=gap.code or zero(decimals)) for gap in gaps]
    return Column(key, head, values, decimals, coded)


def off_scale_gaps(level: Level, below: str | None = None, above: str | None = None) -> list[Gap]:
    reason = _("la estimación queda fuera de los niveles 1 a 24 de las tablas modelo.")
    return [Gap(level.below, reason, below), Gap(level.above, reason, above)]


def not_a_probability() -> Gap:
    return Gap(True, _("la ecuación da una probabilidad menor que 0 o mayor que 1."))


def off_scale_column(level: Level) -> Column:
    side = np.where(level.below, "below", np.where(level.above, "above", ""))
    return Column("off_scale", "", side, shown=False)


def family_column(family: str) -> Column:
    return Column("family", "", family, shown=False)
