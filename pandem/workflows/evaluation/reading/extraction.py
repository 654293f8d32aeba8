"""Asking the importer for one kind of table in a sheet, by each year and sex that it has."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pandem.forms import Form, Table
from pandem.forms.tabulations import Sex
from pandem.importer.choices import Choices
from pandem.importer.crosstab import Crosstab, Series
from pandem.importer.reading import Reader, Reading
from pandem.importer.sexes import sex_facet
from pandem.importer.words import is_total
from pandem.language import Label, Problem, _
from pandem.workflows.evaluation import settings
from pandem.workflows.evaluation.reading.clues import Clues, names_figures
from pandem.workflows.evaluation.reading.counted import BORN, SEXES, Counted, Said, years_in
from pandem.workflows.evaluation.reading.stacking import remarks_of, stacked

_NOT_THERE = "missing-column", "unknown-column", "no-rows"
_ASKED_BY = {"ambiguous-number": settings.DECIMAL}


class Found(NamedTuple):
    """A column, with the series that it came from. Its topic is still the importer's key."""

    column: Counted
    series: Sequence[Series]


class Extraction:
    """`said` has what the importer remarked, or why a table that is there was not read."""

    def __init__(
        self, crosstab: Crosstab, table: Table, choices: Choices, clues: Clues, name: str
    ) -> None:
        self._crosstab, self._table, self._choices = crosstab, table, choices
        self._clues, self._name = clues, name
        self.said: list[Said] = []
        self.is_there = bool(crosstab.series) and self._may_be_there()

    def refuse(self, code: str, message: Label) -> None:
        self.said.append(Said("unread", code, self._name, message, _ASKED_BY.get(code)))

    def _reader(self, crosstab: Crosstab, choices: Choices) -> Reader:
        table = self._table
        return Reader(crosstab, table.keys[0], Form([], [table]), table, choices, {})

    def _may_be_there(self) -> bool:
        crosstab = self._crosstab
        sexes = sex_facet(crosstab)
        facets = [own for own in crosstab.facets if own is sexes or names_figures(crosstab, own)]
        try:
            self._reader(crosstab._replace(facets=facets), Choices())
        except Problem as problem:
            return problem.code != "missing-column"
        return True

    def by_sex(self, topic: str = "") -> list[Found]:
        """A sheet that tells no sexes apart is of the one that it names, or of both."""
        found = [each for sex in SEXES for each in self.columns(topic, sex)]
        if found or self.said:
            return found
        sex = self._clues.sex
        return [each._replace(column=each.column._replace(sex=sex)) for each in self.columns(topic)]

    def columns(self, topic: str = "", sex: Sex | None = None) -> list[Found]:
        """`topic` is what they will be taken for, if their keys do not say."""
        found = (
            each for own in self._readings(sex) for each in self._of(own, topic, sex or "both")
        )
        # A column with no year in its head comes again with those of each year.
        return list(
            {(c.topic, str(c.column), repr(c.when[:3])): Found(c, s) for c, s in found}.values()
        )

    def _readings(self, sex: Sex | None) -> Iterator[Reading]:
        dates = self._clues.dates
        heads = [years_in(one.head) for one in self._crosstab.series]
        years = sorted({own[0] for own in heads if len(own) == 1})
        by = [*self._choices.by, *([dates.name] if dates else [])]
        of_sex = {"sexo": [sex.replace("both", "both sexes")]} if sex else {}
        wheres = [{"año": [str(year)]} for year in years] if len(years) > 1 and not dates else [{}]
        for where in wheres if self.is_there else ():
            try:
                choices = self._choices._replace(by=by, where=of_sex | where)
                yield self._reader(self._crosstab, choices).read()
            except Problem as problem:
                if problem.code not in _NOT_THERE:
                    self.refuse(problem.code, problem.message)

    def _of(self, reading: Reading, topic: str, sex: Sex) -> Iterator[Found]:
        width = len(self._choices.by)
        picks = {key: one for key, one in reading.picks.items() if isinstance(one, Series)}
        dated: dict[str | None, list[int]] = {}
        for place, name in enumerate(reading.names):
            dated.setdefault(name[width] if name[width:] else None, []).append(place)
        is_read = False
        for label, places in dated.items():
            if label and is_total(label):
                continue
            names = [reading.names[place][:width] for place in places]
            by_key, faults = stacked(reading, places)
            if len(faults) == len(places):
                self.refuse(faults[0].code, faults[0].message)
                continue
            is_read = True
            for key, rows in by_key.items():
                own = [picks[key]] if key in picks else [picks[BORN], picks["children_dead"]]
                less = _("{born} menos {dead}", born=own[0], dead=own[-1])
                column = Counted(
                    self._name,
                    str(own[0]) if key in picks else less,
                    key,
                    sex,
                    rows if width else rows._replace(counts=rows.counts[0]),
                    self._clues.when(topic or key, own[-1], self._crosstab.series, label),
                    names if width else (),
                    {names[n]: problem.message for n, problem in faults.items()},
                )
                yield Found(column, own)
        self.said += remarks_of(reading, self._name, width) if is_read else ()
