"""The counts of a data file, known by their keys."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from pandem.forms import Ages, Data, OpenAges, Table
from pandem.forms.tables import Array
from pandem.forms.tabulations import ByAge, Sex
from pandem.language import _, plain
from pandem.workflows.evaluation.reading.counted import (
    BIRTHS,
    BORN,
    DEATHS,
    FERTILE_AGES,
    OF_PARENTS,
    OF_WOMEN,
    ORPHANS_AGES,
    PERSONS,
    SEXES,
    SURVIVING,
    WOMEN,
    Contents,
    Counted,
    Period,
    Said,
    When,
    unread,
    year_told_by,
)
from pandem.workflows.files import open_data_file

# Elsewhere these keys are of a model, a projection, or only part of a population.
_SUBJECTS = {"population", "fertility", "mortality", "censuses", "stable", "smoothing", "today"}
_OF_EVERYONE = {"population", "mortality"}
_OF_ANSWERS = {"fertility", "parities", "children", "orphanhood"}
_SEXES: dict[str, Sex] = {
    **{"both": "both", "male": "male", "female": "female"},
    **{"males": "male", "females": "female"},
}
_DEAD = "children_dead"
_WEIGHTY = {"parity_children", "net_migrants"}
_OPTION = _("las opciones del archivo")


def read_stored(path: Path) -> Contents:
    name = plain(path.name)
    entry, data = open_data_file(path)
    title = plain(" / ".join(filter(None, data.title)))
    file = _File(name, title, data)
    tables = [table for table in data.form.tables if data.has(table)]
    columns = [c for table in tables if entry.subject in _SUBJECTS for c in file.columns(table)]
    if all(column.topic == WOMEN for column in columns):
        message = _(
            "Sus datos, de «{routine}», no son recuentos por edad de los que usa la evaluación.",
            routine=entry.title,
        )
        return unread(name, "nothing-to-evaluate", message)
    said = []
    keys = [f"{table.key}.{key}" for table in tables for key in list(data.tables[table.key])]
    if left := [key for key in keys if key not in file.taken and not key.endswith(".age")]:
        message = _("Columnas sin usar: {columns}.", columns=", ".join(left))
        said.append(Said("note", "columns-unread", name, message))
    if weighty := [key for key in left if key.partition(".")[2] in _WEIGHTY]:
        message = _("No se usa {columns}, así que el resultado no será el del archivo.")
        said.append(
            Said("warning", "column-ignored", name, message.fill(columns=", ".join(weighty)))
        )
    if file.assumed_sex:
        message = _("No dice de qué sexo es, y se tomó: {sex}.", sex=SEXES[file.assumed_sex])
        said.append(Said("warning", "sex-assumed", name, message))
    if unknown := [key for key in data.options if key.endswith("_unknown") and data.options[key]]:
        message = _("No se cuentan los de edad ignorada ({keys}).", keys=", ".join(unknown))
        said.append(Said("warning", "unknown-age", name, message))
    return Contents(columns, said, {name: title})


class _File:
    def __init__(self, name: str, title: str, data: Data) -> None:
        self._name, self._data = name, data
        self._options: dict[str, Any] = {o.key: v for o, v in data.options_in_force().items()}
        self._year = year_told_by({_("el nombre del archivo"): name, _("el título"): title})
        self.taken: set[str] = set()
        self.assumed_sex: Sex | None = None

    def columns(self, table: Table) -> Iterator[Counted]:
        key = self._data.keys(table)[0]
        if not isinstance(key, Ages) or key.key != "age":
            return
        stored = self._data.tables[table.key]
        own = {k: v for k, v in stored.items() if k != key.key and not np.isnan(v).all()}
        ages = self._data[key]
        if table.key in _OF_EVERYONE and isinstance(key, OpenAges):
            if ages[0] == 0:
                yield from self._of_everyone(table, ages, own)
        elif table.key in _OF_ANSWERS and key.width == 5:
            yield from self._answers(table, ages, own)

    def _of_everyone(self, table: Table, ages: Array, own: dict[str, Array]) -> Iterator[Counted]:
        has_deaths = DEATHS in own and "population" in own
        for key, counts in own.items():
            year = re.fullmatch(r"deaths_(\d{4})", key)
            if key in _SEXES:
                column = self._column(table, key, PERSONS, _SEXES[key], ByAge(ages, counts))
            elif re.fullmatch(r"population(_[12])?", key):
                column = self._column(table, key, PERSONS, self._sex(), ByAge(ages, counts))
                column = column._replace(beside=has_deaths)
            elif year or key == DEATHS:
                column = self._column(table, key, DEATHS, self._sex(), ByAge(ages, counts))
                column = self._dated_deaths(column, int(year[1]) if year else None, own)
            else:
                continue
            yield column

    def _dated_deaths(self, column: Counted, year: int | None, own: dict[str, Array]) -> Counted:
        if year:
            return column._replace(when=When(year, told_by=column.column))
        years = self._options.get("period", self._options.get("years", 1))
        if "population_2" in own:
            start, end = self._when(1).date, self._when(2).date
            return column._replace(when=When(), period=Period(start, end, years))
        middle = self._options.get("deaths_date", math.nan)
        period = Period(middle - years / 2, middle + years / 2, years)
        return column._replace(period=period, beside=True)

    def _answers(self, table: Table, ages: Array, own: dict[str, Array]) -> Iterator[Counted]:
        if self._options.get("sex", "both") != "both":
            return
        for key, counts in own.items():
            topic, suffix = re.sub(r"_[12]$", "", key), key[-2:] * bool(re.search(r"_[12]$", key))
            if topic == _DEAD and BORN + suffix in own and SURVIVING + suffix not in own:
                topic, counts = SURVIVING, own[BORN + suffix] - counts
            if topic in OF_WOMEN or topic in OF_PARENTS:
                every = FERTILE_AGES if topic in OF_WOMEN else ORPHANS_AGES
                by_age = dict(zip(ages.tolist(), counts.tolist(), strict=True))
                laid = np.array([by_age.get(age, np.nan) for age in every.tolist()])
                sex: Sex = "female" if topic in OF_WOMEN else "both"
                column = self._column(table, key, topic, sex, ByAge(every, laid, every[-1] + 5))
                yield column._replace(
                    births_source=self._options.get("births_source", "census"),
                    mean_age=self._options.get("mean_age", math.nan),
                    # An orphanhood file has births only for the mothers' mean age.
                    beside=topic == BIRTHS and BORN + suffix not in own and "mothers" not in own,
                )

    def _column(self, table: Table, key: str, topic: str, sex: Sex, rows: ByAge) -> Counted:
        self.taken.add(place := f"{table.key}.{key}")
        order = int(key[-1]) if re.search(r"_[12]$", key) else None
        return Counted(self._name, place, topic, sex, rows, self._when(order))

    def _sex(self) -> Sex:
        sex = _SEXES.get(self._options.get("sex", ""), "both")
        if self._data.options.get("sex") != sex:
            self.assumed_sex = sex
        return sex

    def _when(self, order: int | None) -> When:
        """With two censuses, `survey_date` is that of the second."""
        options = self._options
        if order and (dates := options.get("census_dates")):
            return When.on(dates[order - 1], _OPTION)
        date = options.get("survey_date", options.get("census_date", math.nan))
        if order is None:
            return When.on(date, _OPTION) if math.isfinite(date) else self._year
        if not math.isfinite(
            date := date - options.get("interval", math.nan) if order == 1 else date
        ):
            return When(order=order)
        # Five or ten years between two surveys is a round figure, which dates neither.
        is_exact = order == 2 or "population" in self._data.tables
        return When.on(date, _OPTION) if is_exact else When(order=order)
