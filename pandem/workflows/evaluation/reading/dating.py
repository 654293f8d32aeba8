"""The censuses' dates, and the census or the period that each column is of."""

import math
from collections.abc import Iterator, Sequence

from pandem.forms import Data, Option
from pandem.language import Problem, Text, _, as_typed
from pandem.workflows.evaluation import settings
from pandem.workflows.evaluation.reading.counted import (
    BIRTHS,
    BORN,
    DEATHS,
    PERSONS,
    WOMEN,
    Counted,
    Kind,
    Period,
    Said,
)
from pandem.workflows.evaluation.settings import CENSUS_DATES, DEATHS_ARE, DEATHS_DATES, UNDATED

# Two files may round one census's date differently by this much of a year.
_SAME_DATE = 0.1
_FEWEST_YEARS_OF_A_REGISTER = 3


class Dating:
    """Raises a Problem if the censuses cannot be dated."""

    def __init__(self, columns: Sequence[Counted], given: Data) -> None:
        self._columns, self._given = columns, given
        self.said: list[Said] = []
        self.dates = list(given[CENSUS_DATES] or self._dates_in_the_files())

    def _say(self, kind: Kind, code: str, table: str, text: Text, asks: Option | None) -> None:
        said = Said(kind, code, table, text, asks)
        if all(str(said) != str(other) for other in self.said):
            self.said.append(said)

    def _dates_in_the_files(self) -> Iterator[float]:
        own = [c for c in self._columns if c.topic not in (DEATHS, BIRTHS, WOMEN) and c.when.year]
        own = [c for c in own if not c.beside] or own
        years = sorted({c.when.year for c in own if c.when.year})
        if not years:
            raise _undatable(_("Ningún archivo dice de qué año es el censo."))
        if len(years) > 2:
            tables = {c.when.year: c.table for c in own}
            listed = ", ".join(f"{year} ({tables[year]})" for year in years[:6])
            message = _(
                "Hay datos de {n} años, como {years}, y se evalúan uno o dos censos. Si son de "
                "países distintos, deje solo los archivos de uno."
            )
            raise _undatable(message.fill(n=len(years), years=listed))
        for year in years:
            dated = (c for c in self._columns if c.when.year == year and c.topic != DEATHS)
            dates = {c.when.date: c.table for c in dated if math.isfinite(c.when.date)}
            if not dates:
                message = _(
                    "Del censo de {year} solo consta el año, y se tomó su mitad. Un error de meses "
                    "altera los métodos de dos censos; dé la fecha en {setting}.",
                    year=year,
                    setting=settings.named(CENSUS_DATES),
                )
                self._say("warning", "date-assumed", "", message, CENSUS_DATES)
            elif max(dates) - min(dates) > _SAME_DATE:
                ends = (f"{as_typed(date)} ({dates[date]})" for date in (min(dates), max(dates)))
                message = _("El censo de {year} tiene dos fechas: {dates}.", year=year)
                raise _undatable(message.fill(dates=", ".join(ends)))
            yield next(iter(dates), year + 0.5)

    def dated(self) -> list[Counted]:
        found = (
            self._deaths(c)
            if c.topic == DEATHS
            else self._births(c)
            if c.topic == BIRTHS
            else self._of_a_census(c)
            for c in self._columns
        )
        return [column for column in found if column]

    def _of_a_census(self, column: Counted) -> Counted | None:
        when, years = column.when, [math.floor(date) for date in self.dates]
        if when.year in years:
            census = years.index(when.year)
            if abs(when.date - self.dates[census]) > _SAME_DATE:
                message = _("Trae la fecha {own}, y se usó la indicada, {date}.")
                message = message.fill(own=as_typed(when.date), date=as_typed(self.dates[census]))
                self._say("warning", "date-overridden", column.table, message, None)
            return column._replace(census=census)
        if when.year:
            message = _("Sus datos de {year} no son de ninguno de los censos evaluados.")
            self._say("unread", "other-year", column.table, message.fill(year=when.year), None)
            return None
        if when.order and len(years) == 2:
            return column._replace(census=when.order - 1)
        if when.order:
            message = _("Es de dos censos, y falta alguna de sus fechas en {setting}.")
            message = message.fill(setting=settings.named(CENSUS_DATES))
            self._say("unread", "no-date", column.table, message, CENSUS_DATES)
            return None
        return self._undated(column)

    def _undated(self, column: Counted) -> Counted | None:
        chosen = self._given[UNDATED]
        if chosen != "unknown" or (len(self.dates) == 1 and not column.when.told_by):
            census = 0 if chosen == "first" else len(self.dates) - 1
            message = _("No dice su año, y se tomó como del censo de {year}.")
            message = message.fill(year=math.floor(self.dates[census]))
            self._say("note", "census-assumed", column.table, message, None)
            return column._replace(census=census)
        cause = _("No dice de cuál de los dos censos es.")
        if column.when.told_by:
            cause = _("Nombra varios años: {years}.", years=column.when.told_by)
        message = _(
            "{cause} Ponga el año en su nombre, o indíquelo en {setting}.",
            cause=cause,
            setting=settings.named(UNDATED),
        )
        self._say("unread", "no-date", column.table, message, UNDATED)
        return None

    def _births(self, column: Counted) -> Counted | None:
        """Those beside the children ever born go with that census, wherever they were counted."""
        table = [c for c in self._columns if c.table == column.table]
        asked = [c for c in table if c.topic not in (BIRTHS, WOMEN, PERSONS, DEATHS)]
        years = {c.when.year for c in table if c.topic == BIRTHS}
        source = self._given[settings.BIRTHS_SOURCE].replace("table", column.births_source)
        if not source and any(c.when.year == column.when.year for c in asked):
            source = "census"
        elif not source and len(years) >= _FEWEST_YEARS_OF_A_REGISTER:
            source = "registers"
        year, censuses = column.when.year, [math.floor(date) for date in self.dates]
        if not source:
            source = "census" if asked or not year or year in censuses else "registers"
            message = _(
                "No dice si los nacimientos son del censo o del registro, y se tomó {source}; "
                "indíquelo en {setting}.",
                source=settings.BIRTHS_SOURCE.values[source],
                setting=settings.named(settings.BIRTHS_SOURCE),
            )
            self._say("warning", "births-assumed", column.table, message, settings.BIRTHS_SOURCE)
        column = column._replace(births_source=source)
        is_beside = any(c.topic in (BORN, "mothers") and c.when[:1] == (year,) for c in asked)
        if year and source == "registers" and not is_beside:
            return column._replace(period=Period(year, year + 1))
        if year and year not in censuses and year + 1 in censuses and not is_beside:
            return column._replace(census=censuses.index(year + 1))
        return self._of_a_census(column)

    def _deaths(self, column: Counted) -> Counted | None:
        when, period = column.when, column.period or Period(math.nan, math.nan)
        if math.isfinite(period.middle):
            return column
        if when.year:
            middle = when.date if math.isfinite(when.date) and column.beside else when.year + 0.5
            return _around(column, middle, period.years)
        own = [c for c in self._columns if c.table == column.table and c.topic == PERSONS]
        if column.period and any(c.when.order for c in own) and len(self.dates) == 2:
            return column._replace(period=Period(self.dates[0], self.dates[1], period.years))
        if self._given.has(DEATHS_DATES):
            return self._in_the_given_period(column)
        if (
            len({c.when[:3:2] for c in own}) == 1
            and not when.told_by
            and (persons := self._of_a_census(own[0]))
        ):
            message = _(
                "No dice de cuándo son las defunciones; se tomaron como de {years:g} año(s) en "
                "torno al censo. Si no es así, indíquelo en {setting}.",
                years=period.years,
                setting=settings.named(DEATHS_DATES),
            )
            self._say("warning", "deaths-assumed", column.table, message, DEATHS_DATES)
            return _around(column, self.dates[persons.census or 0], period.years)
        message = _(
            "No consta qué período cubren las defunciones. Si son de un solo año, póngalo en el "
            "nombre del archivo; si no, indíquelo en {setting}.",
            setting=settings.named(DEATHS_DATES),
        )
        self._say("unread", "no-period", column.table, message, DEATHS_DATES)
        return None

    def _in_the_given_period(self, column: Counted) -> Counted | None:
        (start, end), kind = self._given[DEATHS_DATES], self._given[DEATHS_ARE]
        if column.period:
            return column._replace(period=Period(start, end, column.period.years))
        if kind == "unknown" and abs(end - start - 1) > 0.01:
            message = _(
                "No consta si son el total del período o su promedio anual; indíquelo en "
                "{setting}.",
                setting=settings.named(DEATHS_ARE),
            )
            self._say("unread", "no-period", column.table, message, DEATHS_ARE)
            return None
        return column._replace(period=Period(start, end, end - start if kind == "total" else 1))


def _around(column: Counted, middle: float, years: float) -> Counted:
    return column._replace(period=Period(middle - years / 2, middle + years / 2, years))


def _undatable(cause: Text) -> Problem:
    message = _("{cause} Indique {setting}.", cause=cause, setting=settings.named(CENSUS_DATES))
    return Problem("no-census-date", message, "options", CENSUS_DATES.key)
