"""The folder's columns that one method needs, as the `Tabulations` of the country or its areas."""

import math
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import Any

import numpy as np

from pandem.forms import Finding, note, warn
from pandem.forms.tables import Array
from pandem.forms.tabulations import ByAge, Census, Registers, Sex, Tabulations
from pandem.language import Label, Problem, _, as_typed
from pandem.workflows.evaluation.lack import Lack
from pandem.workflows.evaluation.reading import Folder
from pandem.workflows.evaluation.reading.claims import only_one
from pandem.workflows.evaluation.reading.counted import (
    BIRTHS,
    BORN,
    DEATHS,
    FERTILE_AGES,
    PERSONS,
    SEXES,
    TOPICS,
    WOMEN,
    Counted,
    Period,
)
from pandem.workflows.evaluation.summing import Rows, areas_lacking, of_the_country

# Years between a census and the middle of the events that are set against it.
NEAR = 1.5


class Inputs:
    """Methods name what they need, and then `tabulations` lays it out.

    A column comes from the table of the one that it goes with, if that table has it.
    """

    def __init__(self, folder: Folder, of_areas: bool) -> None:
        self._folder, self._of_areas = folder, of_areas
        self._columns = [c for c in folder.columns if c.names or not of_areas]
        self._by_age: dict[int, dict[tuple[Any, Sex], Callable[[Rows], ByAge]]] = {}
        self._deaths: dict[Sex, Callable[[Rows], ByAge]] = {}
        self._births: Callable[[Rows], ByAge] | None = None
        self._years = np.array([])
        self.used: list[Counted] = []
        self.findings: list[Finding] = []
        self.problems: dict[int, Problem] = {}
        self.options: dict[str, object] = {}

    def _of(self, topic: str, sex: Sex | None = None, census: int | None = None) -> list[Counted]:
        """The country's own come before its areas'."""
        own = [c for c in self._columns if c.topic == topic and c.census == census]
        own = [c for c in own if sex in (None, c.sex)]
        national = {(c.sex, c.period, c.beside) for c in own if not c.names}
        return [c for c in own if not c.names or (c.sex, c.period, c.beside) not in national]

    def _beside(self, leader: Counted, topic: str, census: int) -> list[Counted]:
        own = (c for c in self._columns if c.topic == topic and c.census == census)
        return [c for c in own if c.table == leader.table and bool(c.names) == bool(leader.names)]

    def _lack(self, what: Label, census: int) -> Lack:
        year = math.floor(self._folder.dates[census])
        return Lack(_("{what} del censo de {year}", what=what, year=year))

    def _put(self, census: int, topic: str, column: Counted) -> None:
        self.used.append(column)
        self._by_age.setdefault(census, {})[topic, column.sex] = lambda rows: rows(column)

    def _population(self, census: int) -> dict[Sex, Counted]:
        every = self._of(PERSONS, None, census)
        every = [column for column in every if not column.beside] or every
        return {sex: one for sex in SEXES if (one := only_one([c for c in every if c.sex == sex]))}

    def persons(
        self, census: int, sex: Sex | None, found: dict[Sex, Counted] | None = None
    ) -> None:
        """Without a `sex`, whichever there are."""
        found = found or self._population(census)
        for column in _for_sex(found, sex) or _lacking(self._lack(_named(PERSONS, sex), census)):
            self._put(census, PERSONS, column)

    def _question(self, census: int, topic: str, leader: Counted | None = None) -> Counted:
        rivals = (leader and self._beside(leader, topic, census)) or self._of(topic, None, census)
        rivals = [column for column in rivals if not column.beside]
        if len(rivals) > 1 and not only_one(rivals):
            tables = ", ".join(column.table for column in rivals)
            what = _("{what} (distintos en {tables})", what=TOPICS[topic], tables=tables)
            raise self._lack(what, census)
        return only_one(rivals) or _lacking(self._lack(TOPICS[topic], census))[0]

    def _women(self, census: int, leader: Counted) -> Counted | None:
        own = self._beside(leader, WOMEN, census)
        return own[0] if own else self._population(census).get("female")

    def of_women(self, census: int, *topics: str, whole: bool = False) -> None:
        """The first topic leads. With `whole`, the counts are raised to the census's women."""
        births = self._births_of(census) if BIRTHS in topics else None
        asked = [topic for topic in topics if topic != BIRTHS]
        near = births or next(iter(self._of(BIRTHS, None, census)), None)
        leader = self._question(census, asked[0], near if asked[0] == BORN else None)
        columns = [leader, *(self._question(census, topic, leader) for topic in asked[1:])]
        if len({column.table for column in columns}) > 1:
            message = _(
                "Vienen de tablas distintas, que deben ser de las mismas mujeres: {tables}."
            )
            tables = ", ".join(column.table for column in columns)
            self.findings.append(warn(True, "different-tables", message.fill(tables=tables)))
        women = self._women(census, columns[-1]) or only_one(self._of(WOMEN, None, census))
        base = self._population(census).get("female") if whole else women
        if not (women and base):
            raise self._lack(_named(PERSONS, "female"), census)
        self._put(census, PERSONS, base)
        for column in columns:
            self._put_rates(census, column, women, base)
        if births:
            self._put_rates(census, births, self._women(census, births) or women, base)
            if (
                self.options.setdefault("births_source", births.births_source)
                != births.births_source
            ):
                raise Lack(_("nacimientos de una misma fuente en los dos censos"))

    def _put_rates(self, census: int, column: Counted, women: Counted, base: Counted) -> None:
        """Counts among some women, as they would be among the `base`."""
        self._put(census, column.topic, column)
        if women is base or only_one([women, base]):
            return
        self.used.append(women)
        message = _("{what}: se llevaron de las mujeres de {own} a las de {base}, con igual tasa.")
        message = message.fill(what=column.what, own=women.table, base=base.table)
        self.findings.append(note(True, "rescaled", message))

        def rescaled(rows: Rows) -> ByAge:
            counts, own, wanted = (_fertile(rows(each)) for each in (column, women, base))
            return ByAge(FERTILE_AGES, counts * wanted / own, FERTILE_AGES[-1] + 5)

        self._by_age[census][column.topic, "female"] = rescaled

    def _births_of(self, census: int, for_mean_age: bool = False) -> Counted:
        """The census's own, or else those of the nearest registered year."""
        own = [c for c in self._of(BIRTHS, None, census) if for_mean_age or not c.beside]
        own.sort(key=lambda column: column.beside)
        nearest = _nearest(self._of(BIRTHS), self._folder.dates[census])
        return (own or nearest or _lacking(self._lack(TOPICS[BIRTHS], census)))[0]

    def births_for_mean_age(self, census: int) -> Counted:
        self._put(census, BIRTHS, births := self._births_of(census, for_mean_age=True))
        return births

    def orphans(self, census: int, sex: Sex) -> None:
        parent = "mother" if sex == "female" else "father"
        alive = self._question(census, f"{parent}_alive")
        for column in alive, self._question(census, f"{parent}_dead", alive):
            self._put(census, column.topic, column)

    def _deaths_by_period(self, sex: Sex) -> dict[Period, list[Counted]]:
        found: dict[Period, dict[Sex, Counted]] = {}
        for column in self._of(DEATHS):
            assert column.period
            found.setdefault(column.period, {})[column.sex] = column
        periods = sorted(found, key=lambda period: period.middle)
        return {period: own for period in periods if (own := _for_sex(found[period], sex))}

    def deaths_at(self, census: int, sex: Sex) -> None:
        """With the population that their own table has, if it has one."""
        by_period, date = self._deaths_by_period(sex), self._folder.dates[census]
        nearest = _nearest([own[0] for own in by_period.values()], date)
        if not nearest or not (period := nearest[0].period):
            what = _("{what}, de un año próximo a {year}", year=math.floor(date))
            raise Lack(what.fill(what=_named(DEATHS, sex)))
        self._register(sex, by_period, [period], np.array([period.middle - 0.5]))
        beside = {c.sex: c for c in self._beside(nearest[0], PERSONS, census)}
        self.persons(census, sex, beside if _for_sex(beside, sex) else None)

    def deaths_between(self, sex: Sex, *, yearly: bool = False) -> None:
        """For each calendar year. Unless they must be `yearly`, an average serves."""
        by_period, (start, end) = self._deaths_by_period(sex), self._folder.dates
        years = np.arange(math.floor(start), math.floor(end) + 1.0)
        inside = [p for p in by_period if start - NEAR <= p.middle <= end + NEAR]
        periods = [p for p in inside if p.end - p.start < (end - start) / 2]
        if not periods or periods[0].middle > start + NEAR or periods[-1].middle < end - NEAR:
            central = [p for p in inside if abs(p.middle - (start + end) / 2) <= 1]
            if yearly or not central:
                what = _("{what}, de los años entre los dos censos", what=_named(DEATHS, sex))
                raise Lack(what)
            periods = [max(central, key=lambda period: period.end - period.start)]
        needed = years[(years + 1 > start + 0.05) & (years < end - 0.05)]
        absent = [y for y in needed if not any(p.start < y + 1 and y < p.end for p in periods)]
        if absent:
            message = _(
                "Faltan las defunciones de {years}, y se dedujeron de los años vecinos. Si en "
                "ellos hubo una epidemia o cambió el registro, el resultado falla.",
                years=", ".join(map(as_typed, absent)),
            )
            self.findings.append(warn(True, "deaths-interpolated", message))
        self._register(sex, by_period, periods, years)

    def _register(
        self, sex: Sex, by_period: dict[Period, list[Counted]], periods: list[Period], years: Array
    ) -> None:
        self.used += [column for period in periods for column in by_period[period]]
        middles = [period.middle for period in periods]
        weights = np.array([np.interp(years + 0.5, middles, one) for one in np.eye(len(periods))])

        def deaths(rows: Rows) -> ByAge:
            own = [[rows(column) for column in by_period[period]] for period in periods]
            ages = _common_ages(part for parts in own for part in parts)
            yearly = [
                sum(np.asarray(part.grouped(ages)) for part in parts) / period.years
                for parts, period in zip(own, periods, strict=True)
            ]
            return ByAge(ages, np.einsum("py,p...a->...ya", weights, np.array(yearly)))

        self._years, self._deaths[sex] = years, deaths

    def registered_births(self) -> None:
        """The years that come without a break up to the last."""
        by_year = {c.period.start: c for c in self._of(BIRTHS) if c.period}
        years = [year for year in sorted(by_year) if year <= self._folder.dates[-1]]
        years = [year for n, year in enumerate(years) if years[-1] - year == len(years) - 1 - n]
        if not years:
            raise Lack(_("nacimientos registrados, año por año"))
        self.used += [by_year[year] for year in years]
        self._years = np.array(years, dtype=float)
        self._births = lambda rows: ByAge(
            FERTILE_AGES,
            np.stack([_fertile(rows(by_year[year])) for year in years], axis=-2),
            FERTILE_AGES[-1] + 5,
        )

    def tabulations(self) -> Tabulations:
        rows: Rows = attrgetter("rows")
        if self._of_areas:
            self.problems = areas_lacking(self.used, self._folder.areas)
        else:
            rows, findings = of_the_country(self.used, self._folder.areas)
            self.findings += findings
        with np.errstate(all="ignore"):
            censuses = [
                Census(self._folder.dates[n], {key: get(rows) for key, get in own.items()})
                for n, own in sorted(self._by_age.items())
            ]
            deaths = {sex: get(rows) for sex, get in self._deaths.items()}
            births = self._births(rows) if self._births else None
        registers = Registers(self._years, deaths, births) if len(self._years) else None
        return Tabulations(censuses, registers, (len(self._folder.areas),) * self._of_areas)


def _lacking(lack: Lack) -> list[Counted]:
    raise lack


def _named(topic: str, sex: Sex | None) -> Label:
    if sex in (None, "both"):
        return TOPICS[topic]
    return _("{what} por sexo", what=TOPICS[topic])


def _for_sex(found: dict[Sex, Counted], sex: Sex | None) -> list[Counted]:
    if sex in ("both", None) and "female" in found and "male" in found:
        return [found["female"], found["male"]]
    return [column for own, column in found.items() if sex in (own, None)]


def _nearest(columns: Sequence[Counted], date: float) -> list[Counted]:
    gaps = [(abs(c.period.middle - date), n) for n, c in enumerate(columns) if c.period]
    return [columns[min(gaps)[1]]] if gaps and min(gaps)[0] <= NEAR else []


def _fertile(rows: ByAge) -> Array:
    counts = rows.grouped(FERTILE_AGES, FERTILE_AGES[-1] + 5)
    if counts is None:
        raise Lack(_("mujeres en grupos quinquenales de 15 a 49 años"))
    return counts


def _common_ages(parts: Iterable[ByAge]) -> Array:
    return np.array(sorted(set.intersection(*(set(part.ages.tolist()) for part in parts))))
