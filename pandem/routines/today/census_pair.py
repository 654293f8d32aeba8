"""Two censuses of one sex, in groups or single years, and the interval or the dates of them."""

import math
from collections.abc import Iterator

from pandem.forms import Ask, Choice, Data, Finding, Number, Numbers, Option, refuse
from pandem.forms.ages import FROM_0, SINGLE_YEARS, WITH_INFANTS
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.growth import growth_rate
from pandem.report.blocks import Offer
from pandem.routines.asking import ask_number, ask_options
from pandem.routines.censuses.intercensal_growth import counted_offers, growth_offer
from pandem.routines.censuses.two_populations import (
    FIRST,
    LONGEST_INTERVAL,
    SECOND,
    implausible_growth,
    long_interval,
)
from pandem.routines.options import EARLIEST_YEAR, LATEST_YEAR, SEX

BEGINNINGS = [FROM_0, WITH_INFANTS, SINGLE_YEARS]
_SAME_INTERVAL = 0.01

INTERVAL = Number(
    "interval", _("Años entre los censos"), least=1, most=LONGEST_INTERVAL, optional=True
)
CENSUS_DATES = Numbers("census_dates", _("Fechas de los dos censos"), length=2, optional=True)
OPTIONS: list[Option] = [SEX, CENSUS_DATES, INTERVAL]
_TIMING = Choice(
    "timing",
    _("De los censos se conoce"),
    {"dates": _("la fecha de cada uno"), "interval": _("solo los años que los separan")},
)


def interval(data: Data) -> float:
    """NaN until it is known. Two decimal dates are a whole interval apart only after rounding."""
    dates = data[CENSUS_DATES]
    return round(dates[1] - dates[0], 9) if len(dates) == 2 else data[INTERVAL]


def has_dates(data: Data) -> bool:
    """Whether they are given, and can be true."""
    dates = data[CENSUS_DATES]
    are_years = len(dates) == 2 and all(EARLIEST_YEAR <= date <= LATEST_YEAR for date in dates)
    return are_years and 1 <= interval(data) <= LONGEST_INTERVAL


async def ask_timing(ask: Ask) -> None:
    await ask_options(ask, SEX)
    stored = "interval" if ask.data.has(INTERVAL) and not ask.data.has(CENSUS_DATES) else "dates"
    if await ask.choose(_TIMING, _TIMING.label, stored=stored) == "dates":
        ask.forget(INTERVAL)
        await ask.numbers(CENSUS_DATES, _("Las dos fechas, separadas por un espacio:"))
    else:
        ask.forget(CENSUS_DATES)
        await ask_number(ask, INTERVAL)


def check_timing(data: Data) -> Iterator[Finding]:
    years, given = interval(data), CENSUS_DATES if data.has(CENSUS_DATES) else INTERVAL
    message = _("Falta este dato, o las fechas de los dos censos.")
    yield refuse(not data.has(given), "missing-option", message, at=INTERVAL)
    message = _("Deben ser dos años, el segundo de 1 a {most} después.", most=LONGEST_INTERVAL)
    wrong = not math.isnan(years) and given is CENSUS_DATES and not has_dates(data)
    yield refuse(wrong, "out-of-range", message, at=CENSUS_DATES)
    message = _("No es lo que va de una fecha a la otra; basta con uno de los dos datos.")
    differ = abs(data[INTERVAL] - years) > _SAME_INTERVAL
    yield refuse(differ, "interval-differs", message, at=INTERVAL)
    yield long_interval(years, given)
    yield implausible_growth(total_growth(data))


def total_growth(data: Data) -> Array:
    return growth_rate(data[FIRST].sum(-1), data[SECOND].sum(-1), interval(data))


def census_offers(data: Data, ages: Array) -> Iterator[Offer]:
    yield from counted_offers(data, ages, data[SEX])
    yield growth_offer(_("total"), float(total_growth(data)), data[SEX])
