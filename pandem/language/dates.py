"""Days as people write them, and as the decimal years that the methods take."""

import datetime
import re

from pandem.language.numbers import parse_number
from pandem.language.plain import quoted
from pandem.language.text import Problem, _

_DAY_FIRST = re.compile(r"(\d{1,2})[/-](\d{1,2})[/-](\d{4})")
_YEAR_FIRST = re.compile(r"(\d{4})-(\d\d)-(\d\d)([ tT]00:00(:00)?)?")


def day_of(text: str) -> datetime.date | None:
    day_first, year_first = _DAY_FIRST.fullmatch(text), _YEAR_FIRST.fullmatch(text)
    parts = day_first.groups()[::-1] if day_first else year_first.groups()[:3] if year_first else ()
    try:
        return datetime.date(*map(int, parts)) if parts else None
    except ValueError:
        return None


def decimal_year(day: datetime.date) -> float:
    """At the day's start. Three decimals tell one day from the next."""
    length = datetime.date(day.year, 12, 31).timetuple().tm_yday
    return round(day.year + (day.timetuple().tm_yday - 1) / length, 3)


def parse_date(text: str) -> float:
    if day := day_of(text.strip()):
        return decimal_year(day)
    if "/" in text:
        message = _("{text} no es una fecha: escriba dd/mm/aaaa, o el año con decimales.")
        raise Problem("not-a-number", message.fill(text=quoted(text)))
    return parse_number(text)
