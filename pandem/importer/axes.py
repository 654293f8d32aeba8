"""Where a sheet has each key of a long table, and so which grid each of its cells is in."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Key, Table
from pandem.importer.areas import find_areas
from pandem.importer.choices import Choices
from pandem.importer.column_names import keys_named_by
from pandem.importer.crosstab import Crosstab, Facet, Series, no_such_value
from pandem.importer.inquiries import not_two_censuses
from pandem.importer.key_columns import area_columns, date_column, joined, relabelled
from pandem.importer.key_heads import under_each_head
from pandem.importer.long_keys import AREA, CENSUS, YEAR, is_usual_head, read_census, read_year
from pandem.importer.remarks import Remarks, some_of
from pandem.importer.sexes import sex_facet
from pandem.importer.sheet import Mask, letters
from pandem.importer.words import SEX_HEADS, fold, is_label, is_total
from pandem.language import Label, Problem, _, as_typed, quoted

Name = str | Key


class Cut(NamedTuple):
    """The series under the same heads, which are by each key or `by` that is in the heads."""

    labels: Mapping[Name, str]
    series: list[Series]


class Axes:
    """`keys` are those besides the age. Each, and each of `by`, is in `facets` or in the `cuts`.

    `taken` are the crosstab's facets that are spoken for, and `places` say where each key is.
    """

    def __init__(
        self,
        crosstab: Crosstab,
        table: Table,
        keys: Sequence[Key],
        choices: Choices,
        remarks: Remarks,
    ) -> None:
        self._crosstab = crosstab
        self._table = table
        self._choices = choices
        self._remarks = remarks
        self._sex = sex_facet(crosstab)
        self.facets: dict[Name, Facet] = {n: f for n in choices.by if (f := crosstab.facet(n))}
        self.taken = list(self.facets.values())
        self.places: dict[str, Label] = {}
        self.of_sex: dict[str, Sequence[str]] = {}
        self._cuts = [Cut({}, crosstab.series)]

        # Dates first, so that what is left of a head or among the columns can be the area.
        found = [key for key in sorted(keys, key=lambda key: key.text) if self._find(key)]
        self.keys = [key for key in keys if key in found]
        self.taken += [f for n in choices.where if (f := crosstab.facet(n)) and f is not self._sex]
        for name in choices.by:
            if name not in self.facets and not self._cut_by(name, _kind_of(name)):
                raise crosstab.no_such_column(name)
        where = self._where()
        self.cuts = [cut._replace(series=self._unspoken(cut.series)) for cut in self._cuts]
        self.areas = find_areas(crosstab, [], where)
        self._values: dict[Name, dict[str, Any]] = {}
        for key in self.keys:
            self._read_values(key, self.areas.kept)
        self.areas = find_areas(crosstab, list(self.facets.values()), {}, self.areas.kept)

    def values(self, name: Name) -> list[Any]:
        """In each grid, an area of `areas` under a cut. None for a year that is a total."""
        if name in self.facets:
            at = list(self.facets).index(name)
            labels = [own[at] for own in self.areas.names for _cut in self.cuts]
        else:
            labels = [cut.labels[name] for cut in self.cuts] * len(self.areas.names)
        return list(map(self._values[name].get, labels)) if name in self._values else labels

    def _unspoken(self, series: Sequence[Series]) -> list[Series]:
        columns = {facet.column for facet in self.taken}
        return [one for one in series if one.columns[0] not in columns]

    def _find(self, key: Key) -> bool:
        crosstab, chosen = self._crosstab, self._choices.columns.get(key.key)
        free = [f for f in crosstab.facets if f not in self.taken and f is not self._sex]
        if chosen and not crosstab.facet(chosen):
            raise crosstab.no_such_column(chosen)
        own: Sequence[Facet | None]
        if chosen is not None:
            own = [crosstab.facet(chosen) if chosen else None]
        elif key.text:
            own = area_columns(crosstab, key, free)
        else:
            own = [date_column(key, free, headed=True)]
        if not any(own) and chosen is None:
            if self._cut_by(key, AREA if key.text else key.key):
                self.places[key.key] = _("los encabezados")
                return True
            own = [] if key.text else [date_column(key, free, headed=False)]
        if facets := list(filter(None, own)):
            self.taken += facets
            self.facets[key] = joined(facets)
            self.places[key.key] = ", ".join(map(_place_of, facets))
        elif not key.optional:
            raise self._lacking(key)
        return bool(facets)

    def _lacking(self, key: Key) -> Problem:
        message = _("No se encontró la columna {label}. Si está, indíquela con {how}.")
        if any(_kind_of(name) == (AREA if key.text else YEAR) for name in self._choices.by):
            message = _(
                "Falta la columna {label}: esta rutina calcula juntas todas sus filas, y la que "
                "separa unos cálculos de otros debe ser otra."
            )
        message = message.fill(label=quoted(key.label), how=self._choices.how("column", key.key))
        return Problem("missing-column", message, self._table.key, key.key)

    def _cut_by(self, name: Name, kind: str | None) -> bool:
        """Columns that are under no such head are left out."""
        if kind is None:
            return False
        series = [(cut, one) for cut in self._cuts for one in self._unspoken(cut.series)]
        marked = under_each_head(kind, [one for _cut, one in series], self._names_a_figure)
        if len({label for label, _one in marked} - {""}) < (2 if kind == AREA else 1):
            return False
        cuts: dict[tuple[str, ...], Cut] = {}
        for (cut, _whole), (label, one) in zip(series, marked, strict=True):
            if label:
                labels = {**cut.labels, name: label}
                cuts.setdefault(tuple(labels.values()), Cut(labels, [])).series.append(one)
        pairs = zip(series, marked, strict=True)
        if unread := [str(whole) for (_cut, whole), (label, _one) in pairs if not label]:
            message = _("Columnas sin usar: {columns}.", columns=some_of(unread))
            self._remarks.note("columns-unread", message)
        self._cuts = list(cuts.values())
        return True

    def _names_a_figure(self, head: str) -> bool:
        figures = self._table.every_figure
        own = any(fold(head) == fold(f.key) or is_label(head, f.label) for f in figures)
        return own or len(head) == 1 or bool(_kind_of(head)) or keys_named_by(head) is not None

    def _where(self) -> dict[Facet, Sequence[str]]:
        """The conditions on rows. Those on heads are applied here, and those `of_sex` set apart."""
        where = {}
        for name, values in self._choices.where.items():
            own = self._named(name)
            facet = self.facets.get(own) or self._crosstab.facet(name)
            if facet and (facet is not self._sex):
                where[facet] = values
            elif own in self._cuts[0].labels or self._cut_by(own, _kind_of(name)):
                self._keep_cuts(own, name, values)
            elif facet or fold(name) in SEX_HEADS:
                self.of_sex[name] = values
            else:
                raise self._crosstab.no_such_column(name)
        return where

    def _named(self, name: str) -> Name:
        """The key that a condition names, by that key or by its kind if it is in the heads."""
        in_heads = [key for key in self.keys if key not in self.facets]
        alike = (key for key in in_heads if _kind_of(name) == (AREA if key.text else YEAR))
        return next((key for key in self.keys if key.key == name), next(alike, name))

    def _keep_cuts(self, own: Name, name: str, values: Sequence[str]) -> None:
        labels = list(dict.fromkeys(cut.labels[own] for cut in self._cuts))
        for value in values:
            if fold(value) not in map(fold, labels):
                raise no_such_value(name, value, labels)
        wanted = set(map(fold, values))
        self._cuts = [cut for cut in self._cuts if fold(cut.labels[own]) in wanted]

    def _read_values(self, key: Key, kept: Mask) -> None:
        """Labels that stand for one value become one label, so that their rows show as repeated."""
        if key.text:
            return
        facet = self.facets.get(key)
        labels = [cut.labels.get(key, "") for cut in self.cuts]
        if facet:
            labels = [facet.labels[code] for code in np.unique(facet.codes[kept]).tolist()]
        read = read_census if key.key == CENSUS else read_year
        values = {label: read(label) for label in labels if not is_total(label)}
        for label in (label for label, value in values.items() if value is None):
            raise self._unreadable(key, label, kept)
        if key.key == CENSUS:
            values = dict(self._numbered(key, {x: value or 0 for x, value in values.items()}))
        if fault := key.fault(np.array(sorted(filter(None, set(values.values()))), dtype=float)):
            raise Problem("wrong-rows", fault, self._table.key, key.key)
        if facet:
            texts = [as_typed(values.get(label) or np.nan) for label in facet.labels]
            self.facets[key] = relabelled(facet, texts)
            values = {text: float(text) for text in texts if text}
        elif len(set(values.values())) < len(values):
            message = _("Dos encabezados nombran un mismo valor de {label}: {heads}.")
            raise Problem(
                "repeated-row", message.fill(label=quoted(key.label), heads=some_of([*values]))
            )
        self._values[key] = values

    def _unreadable(self, key: Key, label: str, kept: Mask) -> Problem:
        message = _("{text} no es un año ni un período de cinco años.")
        if key.key == CENSUS:
            message = _("{text} no es el número de un censo, ni su año.")
        message = message.fill(text=quoted(label))
        if not label:
            message = _("Falta {label}.", label=quoted(key.label))
        facet = self.facets.get(key)
        if facet and facet.column is not None:
            row = self._crosstab.rows[(kept & (facet.codes == facet.labels.index(label))).argmax()]
            cell = self._crosstab.sheet.cell_name(int(row), facet.column)
            message = _("{place}: {cause}", place=cell, cause=message)
        return Problem("not-a-year", message, self._table.key, key.key)

    def _numbered(self, key: Key, marks: Mapping[str, float]) -> Mapping[str, float]:
        years = sorted(set(marks.values()))
        if max(years, default=0) < 10:
            return marks
        if len(years) != 2 or years[0] < 10:
            raise not_two_censuses(list(map(as_typed, years)), self._choices.how("where", key.key))
        message = _("El censo 1 es el de {first}, y el 2 el de {second}.")
        self._remarks.note("censuses-read", message.fill(first=years[0], second=years[1]))
        return {label: 1 + years.index(mark) for label, mark in marks.items()}


def _kind_of(name: str) -> str | None:
    return next((kind for kind in (AREA, YEAR) if is_usual_head(kind, name)), None)


def _place_of(facet: Facet) -> str:
    if facet.column is None:
        return str(_("los renglones entre los bloques"))
    return f"{letters(facet.column)} {quoted(facet.head)}" if facet.head else letters(facet.column)
