"""The options, the user's own standard, and the conversation."""

from typing import Any

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Feed,
    Figure,
    Number,
    OpenGroups,
    Option,
    Origin,
    Table,
    Taken,
)
from pandem.forms.ages import WITH_INFANTS
from pandem.language import _
from pandem.methods.chained_tables import CORONA_AGE
from pandem.methods.model_tables import LAST_LEVEL
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.chained_table import CHILD_LEVEL, POPULATION, level_feeds
from pandem.routines.fertility.two_censuses import SECOND_DATE
from pandem.routines.offers import WholeLifeTable
from pandem.routines.options import FAMILY

STANDARD_AGE = OpenGroups([WITH_INFANTS], youngest_open=20, usual=CORONA_AGE)
STANDARD_LX = Figure("lx", "l(x)", origin=Origin.ESTIMATES)
STANDARD = Table("standard", [STANDARD_AGE], [STANDARD_LX], optional=True)

STANDARD_LEVEL = Number(
    "standard_level",
    _("Nivel del estándar"),
    default=lambda data: data[CHILD_LEVEL],
    least=1,
    most=LAST_LEVEL,
    applies=lambda data: not data.has(STANDARD),
)
VARIANT = Choice("variant", _("Variante"), {"barroso": "Barroso", "manual-x": "Manual X"})
FIRST_AGE = Number("first_age", _("Primera edad del ajuste"), least=0, optional=True, extra=True)
LAST_AGE = Number("last_age", _("Última edad del ajuste"), least=0, optional=True, extra=True)
ALPHA = Number("alpha", _("Alfa"), least=-3, most=3, optional=True, extra=True)
BETA = Number("beta", _("Beta"), above=0, most=5, optional=True, extra=True)
SEPARATION_0 = Number(
    "separation_0", _("Factor de separación f0"), default=0.35, least=0, most=1, extra=True
)
SEPARATION_1 = Number(
    "separation_1", _("Factor de separación f1"), default=1.3611, least=0, most=4, extra=True
)
LAST_EXPECTANCY = Number(
    "last_expectancy", _("Esperanza de vida a la última edad"), above=0, optional=True, extra=True
)
OPTIONS: list[Option] = [
    *censuses.OPTIONS,
    *(CHILD_LEVEL, STANDARD_LEVEL, VARIANT, FIRST_AGE, LAST_AGE, ALPHA, BETA),
    *(SEPARATION_0, SEPARATION_1, LAST_EXPECTANCY, SECOND_DATE),
]
TABLES = [POPULATION, STANDARD]


def needs_last_expectancy(data: Data) -> bool:
    return data.has(STANDARD) and CORONA_AGE not in data[STANDARD_AGE][-1:]


async def converse(ask: Ask) -> None:
    await censuses.ask_censuses(ask)
    await ask_options(ask, FAMILY, CHILD_LEVEL, VARIANT)
    kinds = {"model": _("una tabla de Coale y Demeny"), "own": _("una tabla propia")}
    kind = Choice("standard.source", _("El estándar es"), kinds)
    stored = "own" if ask.data.has(STANDARD) else "model"
    if await ask.choose(kind, kind.label, stored=stored) == "own":
        heading = _("Sobrevivientes del estándar al inicio de cada grupo, con cualquier raíz.")
        await ask_table(ask, STANDARD, [STANDARD_LX], heading=heading)
    elif stored == "own":
        ask.data.put_aside(STANDARD)
        ask.forget(LAST_EXPECTANCY)
    await ask_options(ask, STANDARD_LEVEL)
    if needs_last_expectancy(ask.data):
        await ask_number(ask, LAST_EXPECTANCY)


def _take_standard(data: Data, offer: WholeLifeTable) -> Taken | None:
    if STANDARD_AGE.fault(offer.ages):
        return None
    last = offer.Lx[-1] / offer.lx[-1]
    return {STANDARD_AGE: offer.ages, STANDARD_LX: offer.lx, LAST_EXPECTANCY: last}


FEEDS: list[Feed[Any]] = [
    *censuses.FEEDS,
    *level_feeds(STANDARD_LEVEL),
    Feed(WholeLifeTable, [STANDARD_LX], _take_standard),
]
