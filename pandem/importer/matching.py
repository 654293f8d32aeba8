"""One series for each of a routine's columns; or one for each sex or head that is an area."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from pandem.forms import Count, Figure, LongTable, Table
from pandem.importer import candidates as match
from pandem.importer.by_heads import YEAR, by_heads, under_heads
from pandem.importer.by_sex import BySex
from pandem.importer.candidates import BY_KEY, Candidate
from pandem.importer.choices import Choices
from pandem.importer.column_names import parts_lacking
from pandem.importer.crosstab import Crosstab, Facet, Series
from pandem.importer.inquiries import INQUIRY_HEAD, by_inquiry, marks_of, not_two_censuses
from pandem.importer.remarks import Remarks, some_of
from pandem.importer.sexes import NAMES
from pandem.importer.words import (
    BOTH,
    FEMALE,
    MALE,
    fold,
    is_label,
)
from pandem.language import Label, Problem, _, quoted

_MOST_KINDS_OF_FIGURE = 40


class Part(NamedTuple):
    """`labels` name it under each of the `by` that are no column of areas."""

    labels: Mapping[str, str]
    sex: str | None
    picks: Mapping[str, Series]


class Matching:
    def __init__(
        self, crosstab: Crosstab, table: Table, choices: Choices, remarks: Remarks
    ) -> None:
        self._crosstab = crosstab
        self._choices = choices
        self._remarks = remarks
        self._table = table
        self._figures = [*table.every_figure, *(Count(key, key) for key in parts_lacking(table))]
        self._labels: dict[str, Label] = {figure.key: figure.label for figure in self._figures}
        self._is_long = isinstance(table, LongTable)
        self._of_sex = match.sex_columns(self._labels)
        self._sexes_are_columns = bool(self._of_sex) or (
            self._is_long and any(map(match.is_of_one_sex, self._labels))
        )
        self.by_sex = BySex(crosstab, choices, remarks, self._sexes_are_columns)
        self._sexes = self.by_sex.sexes
        self.pivoted: list[Facet] = list(filter(None, [self.by_sex.facet]))

    def parts(self, series: Sequence[Series], sex_option: str | None) -> list[Part]:
        """`series` are the crosstab's, less the rows and columns that are not to be read."""
        if facet := self.by_sex.facet:
            others = [one for one in series if one.columns[0] != facet.column]
            series = [
                one._replace(sex=label)
                for label, one in _pivot(others, facet)
                if label in self._sexes
            ]
        self._series = self._with_censuses_apart(series)
        found = self._forced(self._candidates())
        for name, values in self._choices.where.items():
            if self._is_in_heads(name):
                found = under_heads(self._crosstab, found, name, values)
        in_heads = list(filter(self._is_in_heads, self._choices.by))
        parts = [
            self._part(named | labels, sex, chosen)
            for named, under_head in by_heads(self._crosstab, found, in_heads)
            for labels, sex, chosen in self.by_sex.split(under_head, sex_option)
        ]
        self._tell_of(parts[0], found)
        return parts

    def _is_in_heads(self, name: str) -> bool:
        return not self.by_sex.is_named(name) and not self._crosstab.facet(name)

    def _with_censuses_apart(self, series: Sequence[Series]) -> Sequence[Series]:
        """Two censuses may lie one below the other, with a column for their year."""
        named = {self._crosstab.facet(name) for name in self._choices.by}
        marks = {mark for own in map(marks_of, series) if len(own) == 1 for mark in own}
        self._censuses = "año", sorted(map(str, marks))
        most = max((f.inquiry[1] for f in self._figures if f.inquiry), default=0)
        for facet in self._crosstab.facets if most else ():
            if INQUIRY_HEAD.fullmatch(fold(facet.head)) and facet not in named:
                cut = _pivot([one for one in series if one.columns[0] != facet.column], facet)
                self._censuses = facet.name, sorted({label for label, _one in cut})
                if 2 <= len(self._censuses[1]) <= (most if self._is_long else 2):
                    self.pivoted.append(facet)
                    return [
                        one._replace(levels=(f"censo {label}", *one.levels)) for label, one in cut
                    ]
        return series

    def _by_name(self, series: Sequence[Series], figures: Sequence[Figure]) -> list[Candidate]:
        return match.by_name(series, self._sexes, figures)

    def _of_several_censuses(self) -> list[Candidate]:
        in_heads = [*filter(self._is_in_heads, self._choices.where)]
        if any(map(self._is_in_heads, self._choices.by)):
            return []
        years = [fold(value) for name in in_heads for value in self._choices.where[name]]
        kept = [s for s in self._series if not years or any(y in fold(s.head) for y in years)]
        return by_inquiry(kept, self._figures, self._by_name)

    def _candidates(self) -> list[Candidate]:
        found = self._of_several_censuses()
        found += self._by_any_name(_not_among(self._series, found))
        if self._of_sex:
            counts = all(isinstance(f, Count) for f in self._figures if f.key in NAMES)
            rest = _not_among(self._series, found)
            return [*found, *match.by_sex(rest, self._sexes, self._of_sex, counts=counts)]
        if found:
            return found
        # A table may name its figures in a column, with a row for each.
        for facet in self._crosstab.facets:
            if facet not in self.pivoted and len(facet.labels) <= _MOST_KINDS_OF_FIGURE:
                values = [one for one in self._series if one.columns[0] != facet.column]
                series = [
                    one._replace(levels=(*one.levels, label))
                    for label, one in _pivot(values, facet)
                ]
                if found := self._by_any_name(series):
                    self.pivoted.append(facet)
                    self._series = series
                    return found
        return match.by_default(self._series, self._figures) if self._is_long else []

    def _by_any_name(self, series: Sequence[Series]) -> list[Candidate]:
        """Of the columns that are not just a sex."""
        figures = [f for f in self._figures if f.key not in self._of_sex.values()]
        found = self._by_name(series, figures)
        if self._is_long:
            by_key = [c for c in found if c.rank == BY_KEY and not c.series.sex]
            sure = [*by_key, *match.by_measure(_not_among(series, by_key), self._sexes, figures)]
            found = [*sure, *(c for c in found if _not_among([c.series], sure))]
        return [c._replace(sex=None) for c in found] if self._sexes_are_columns else found

    def _forced(self, found: list[Candidate]) -> list[Candidate]:
        for key, name in self._choices.columns.items():
            if key not in self._labels:
                continue
            chosen = self._named(name) if name else []
            by_rows = key in self._of_sex.values() and any(one.sex for one in chosen)
            rest = [c for c in found if c.key != key and all(c.series is not one for one in chosen)]
            sexes = [self._sexes.get(one.sex or "") for one in chosen]
            asked = [*self._choices.by, *self._choices.where]
            if key == match.POPULATION and by_rows and any(map(self.by_sex.is_named, asked)):
                by_rows = False  # each sex is to be a population by itself
            forced = [
                Candidate(one, self._of_sex.get(sex or "", key) if by_rows else key, BY_KEY, sex)
                for one, sex in zip(chosen, sexes, strict=True)
            ]
            found = forced if by_rows else [*rest, *forced]
        return found

    def _named(self, name: str) -> list[Series]:
        tests: list[Callable[[Series], bool]] = [
            lambda one: one.head == name.strip(),
            lambda one: fold(one.head) == fold(name),
            lambda one: fold("".join(one.levels[-1:])) == fold(name),
            lambda one: name.strip().upper() in (one.place, one.place.partition("-")[0]),
        ]
        for test in tests:
            if named := list(filter(test, self._series)):
                return named
        message = _("No hay cifras en una columna {name}; las hay en {columns}.", name=quoted(name))
        raise Problem("unknown-column", message.fill(columns=_listed(self._series)))

    def _part(self, labels: dict[str, str], sex: str | None, found: list[Candidate]) -> Part:
        picks: dict[str, Candidate] = {}
        male, female, both = (self._of_sex.get(sex, sex) for sex in (MALE, FEMALE, BOTH))
        for key in self._labels:
            taken = [pick.series for pick in picks.values()]
            rivals = [c for c in found if c.key == key and all(c.series is not s for s in taken)]
            if key == both and (men := _best([c for c in found if c.key == male])):
                # A total beside the sexes may be of something else, such as dwellings.
                rivals = [
                    c for c in rivals if c.qualifiers <= men[0].qualifiers or c.rank == BY_KEY
                ]
            if rivals:
                picks[key] = self._only_one(key, _best(rivals))
        if self._choices.prorate and {male, female} <= set(picks):
            picks.pop(both, None)  # prorated on its own, it would no longer be their sum
        required = [figure.key for figure in self._table.figures() if not figure.optional]
        if missing := [key for key in required if key not in picks]:
            raise self._lacking(missing)
        if not picks:
            raise self._lacking(list(self._labels)[:1])
        return Part(labels, sex, {key: pick.series for key, pick in picks.items()})

    def _only_one(self, key: str, rivals: list[Candidate]) -> Candidate:
        by_label = [c for c in rivals if is_label(c.series.head, self._labels[key])]
        if len(rivals) == 1 or len(by_label) == 1:
            return (by_label or rivals)[0]
        message = _("Varias columnas pueden ser {label}: {columns}. Elija una con {how}.")
        how = self._choices.how("column", key)
        if all(YEAR.search(fold(c.series.head)) for c in rivals):
            how = _("{one} o {other}", one=self._choices.how("where", "año"), other=how)
        columns = _listed([c.series for c in rivals])
        message = message.fill(label=quoted(self._labels[key]), columns=columns, how=how)
        raise Problem("ambiguous-column", message, self._table.key, key)

    def _lacking(self, keys: list[str]) -> Problem:
        name, censuses = self._censuses
        if len(censuses) > 2 and any(f.inquiry for f in self._figures if f.key in keys):
            return not_two_censuses(censuses, self._choices.how("where", name))
        message = _(
            "No se reconoce la columna de {labels}. Hay cifras en {columns}; indique cuál es "
            "con {how}.",
            labels=", ".join(f"{quoted(self._labels[key])} ({key})" for key in keys),
            columns=_listed(self._series),
            how=self._choices.how("column", keys[0]),
        )
        return Problem("missing-column", message, self._table.key, keys[0])

    def _tell_of(self, part: Part, found: list[Candidate]) -> None:
        """Whatever was matched by anything but its key is shown, so that it can be checked."""
        by_key = [c.series for c in found if c.rank == BY_KEY]
        picks = part.picks.items()
        if self._is_long:  # a workbook has many, and their own labels tell nothing new
            by_key += [one for key, one in picks if is_label(one.head, self._labels[key])]
        if not all(any(series is one for one in by_key) for _key, series in picks):
            pairs = "; ".join(f"{self._labels[key]} = {series}" for key, series in picks)
            self._remarks.note("columns-read", _("Columnas leídas: {pairs}.", pairs=pairs))
        matched = {c.series.place for c in found}
        if unread := [one for one in self._series if one.place not in matched]:
            message = _("Columnas sin usar: {columns}.", columns=_listed(unread))
            self._remarks.note("columns-unread", message)


def _best(rivals: list[Candidate]) -> list[Candidate]:
    """The surest, and of those the one whose head the others only narrow down, if there is one."""
    surest = [c for c in rivals if c.rank == min(rival.rank for rival in rivals)]
    fewest = min(surest, key=lambda c: len(c.qualifiers), default=None)
    if fewest and all(c is fewest or fewest.qualifiers < c.qualifiers for c in surest):
        return [fewest]
    return surest


def _not_among(series: Sequence[Series], found: Sequence[Candidate]) -> list[Series]:
    return [one for one in series if all(candidate.series is not one for candidate in found)]


def _pivot(series: Sequence[Series], facet: Facet) -> list[tuple[str, Series]]:
    """Each series cut into one for each of the facet's labels."""
    cut = [
        (label, one._replace(rows=one.rows[facet.codes[one.rows] == code]))
        for code, label in enumerate(facet.labels)
        for one in series
    ]
    return [(label, one) for label, one in cut if len(one.rows)]


def _listed(series: Sequence[Series]) -> Label:
    return some_of(list(dict.fromkeys(map(str, series)))) if series else _("ninguna")
