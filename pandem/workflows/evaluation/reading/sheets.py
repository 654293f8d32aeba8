"""The counts of an office's table, found by asking the importer for each kind in turn."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pandem.forms import Count, Data, Form, OpenGroups, SomeAges, Table
from pandem.forms.ages import FROM_0, SINGLE_YEARS, WITH_INFANTS
from pandem.forms.tabulations import Sex
from pandem.importer.choices import Choices, Setting
from pandem.importer.column_names import keys_named_by
from pandem.importer.crosstab import Crosstab, Facet, Series
from pandem.importer.keys import laid_out
from pandem.importer.numbers import COMMA, POINT
from pandem.importer.reading import Reader, Reading
from pandem.importer.remarks import some_of
from pandem.importer.sexes import sex_facet
from pandem.importer.sheet import Sheet
from pandem.importer.words import fold, is_total, sex_in, without_sex
from pandem.language import Label, Problem, Text, _, plain, quoted
from pandem.language.dates import parse_date
from pandem.workflows.evaluation import settings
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
    Kind,
    Said,
    When,
    added,
    unread,
    year_told_by,
    years_in,
)
from pandem.workflows.evaluation.reading.stacking import remarks_of, stacked

_EVERY_AGE = OpenGroups([SINGLE_YEARS, WITH_INFANTS, FROM_0], youngest_open=40, oldest_open=100)


def _table(key: SomeAges | OpenGroups, labels: Mapping[str, Label]) -> Table:
    return Table("counts", [key], [Count(k, label, optional=True) for k, label in labels.items()])


_SEX_COLUMNS = {"both": _("Ambos sexos"), "male": _("Hombres"), "female": _("Mujeres")}
_WOMEN = _table(SomeAges(FERTILE_AGES), OF_WOMEN)
_PARENTS = _table(SomeAges(ORPHANS_AGES), OF_PARENTS)
_DEATHS = _table(_EVERY_AGE, {DEATHS: _("Defunciones")})
_BY_SEX = _table(_EVERY_AGE, _SEX_COLUMNS)
_BIRTHS_BY_SEX = _table(SomeAges(FERTILE_AGES), _SEX_COLUMNS)

_WORDING: Mapping[Setting, Label] = {
    "sheet": _("un libro de una sola hoja"),
    "table_sheet": _("un libro de una sola hoja"),
    "column": _("el encabezado «{key}»"),
    "where": _("una tabla que tenga solo esas filas"),
    "by": _("«{key}» como columna de las áreas (--by)"),
    "decimal": settings.named(settings.DECIMAL),
    "prorate": settings.named(settings.PRORATE),
    "open_age": _("una tabla que tenga otro grupo abierto"),
}
_MARKS = {"point": POINT, "comma": COMMA}
_ASKED_BY = {"ambiguous-number": settings.DECIMAL}
_WHEN_HEAD = re.compile(r"^(ano|anio|year|censo|census|fecha|date|survey date|census date)\b(?!s)")
_OF_A_REGISTER = re.compile(r"regist|inscri|vital")
_LAST_YEAR = re.compile(r"ultim|\b(last|past|previous|12|doce|twelve)\b|anterior|ua\b")
_DEATH_WORD = re.compile(r"defunc|obito|deaths?(?![a-z])|muertes|mortes|decesos|fallecid")
_BIRTH_WORD = re.compile(r"nacimientos|nascimentos|nas?cidos vivos|births")
_OF_CHILDREN = re.compile(r"hij[oa]s|filh[oa]s|children")
_OF_ONE_SEX = re.compile(r"\b(hijas|filhas|daughters|sons)\b")
_EITHER_SEX = re.compile(r"\b(hijos|filhos)\b|\bsons\b.*\bdaughters\b")
# No population has had so many old people, and hardly any table of deaths so few.
_OLD_AGE, _MOST_OLD = 65, 0.38
# Births at the last fertile ages are a few hundredths of those at the peak.
_FEWEST_EVER_BORN = 0.2
_MOST_TITLE_LINES, _MOST_KINDS_OF_FIGURE = 12, 40


def read_sheet(sheet: Sheet, file: str, name: str, by: Sequence[str], given: Data) -> Contents:
    """`name` is that of the file or, if it has several sheets, of this one."""
    choices = Choices(
        decimal=_MARKS.get(given[settings.DECIMAL]),
        prorate=given[settings.PRORATE],
        wording=_WORDING,
    )
    try:
        crosstab, _key = laid_out(sheet, _BY_SEX, choices)
    except Problem as problem:
        return unread(name, problem.code, problem.message)
    by = [column for column in by if crosstab.facet(column)]
    return _Sheet(crosstab, file, name, choices._replace(by=by)).contents()


def area_columns(sheet: Sheet) -> list[str]:
    """The heads of the columns that may name areas."""
    try:
        crosstab, _key = laid_out(sheet, _BY_SEX, Choices())
    except Problem:
        return []
    return [
        facet.name
        for facet in crosstab.facets
        if crosstab.has_labels(facet)
        and len(facet.labels) > 1
        and not _WHEN_HEAD.search(fold(facet.head))
        and keys_named_by(facet.head) is None
        and facet is not sex_facet(crosstab)
        and not (sex_in(facet.head) or is_total(facet.head) or years_in(facet.head))
        and not _names_figures(crosstab, facet)
    ]


class _Read(NamedTuple):
    """`year` is that of the heads that were kept, if they have several."""

    reading: Reading
    year: int | None

    @property
    def picks(self) -> dict[str, Series]:
        return {key: one for key, one in self.reading.picks.items() if isinstance(one, Series)}


class _Sheet:
    def __init__(self, crosstab: Crosstab, file: str, name: str, choices: Choices) -> None:
        self._crosstab, self._name, self._choices = crosstab, name, choices
        sheet = crosstab.sheet.name if name != file else ""
        self._title = _title(crosstab)
        self._about = [sheet, self._title, file.rpartition(".")[0] or file]
        places = {_("el nombre del archivo"): file, _("el título"): self._title}
        self._places = {_("el nombre de la hoja"): sheet} if years_in(sheet) else places
        self._dates = next((f for f in crosstab.facets if _WHEN_HEAD.search(fold(f.head))), None)
        self._said: list[Said] = []
        self._has: dict[Table, bool] = {}
        self._used = {f.column for f in [self._dates, *map(crosstab.facet, choices.by)] if f}

    def contents(self) -> Contents:
        columns = [*self._of_women(), *self._of_parents()]
        columns += self._deaths() if not any(c.topic == SURVIVING for c in columns) else []
        if columns or self._said:
            columns += self._population_beside(columns)
        else:
            columns = self._nameless()
        if not columns and not self._said:
            message = _(
                "No se reconoce qué cuentan sus columnas: {columns}.",
                columns=some_of(list(map(str, self._crosstab.series))),
            )
            self._say("unread", "missing-column", message)
        left = [one for one in self._crosstab.series if int(one.columns[0]) not in self._used]
        if columns and left:
            message = _("Columnas sin usar: {columns}.", columns=some_of(list(map(str, left))))
            self._say("note", "columns-unread", message)
        said = list({(str(each), *each.by_area): each for each in self._said}.values())
        return Contents(columns, said, {self._name: self._title})

    def _say(self, kind: Kind, code: str, message: Label) -> None:
        self._said.append(Said(kind, code, self._name, message, _ASKED_BY.get(code)))

    def _may_have(self, table: Table) -> bool:
        """A column may name kinds of figure; but not one of areas, even if one is «Nacimiento»."""
        sexes = sex_facet(self._crosstab)
        facets = [
            f for f in self._crosstab.facets if f is sexes or _names_figures(self._crosstab, f)
        ]
        bare, choices = self._crosstab._replace(facets=facets), Choices()
        try:
            Reader(bare, table.keys[0], Form([], [table]), table, choices, {})
        except Problem as problem:
            return problem.code != "missing-column"
        return True

    def _readings(self, table: Table, sex: Sex | None = None) -> Iterator[_Read]:
        """Nothing, if the sheet has no such columns."""
        if table not in self._has:
            self._has[table] = self._may_have(table)
        if not self._has[table]:
            return
        heads = [years_in(one.head) for one in self._crosstab.series]
        years = sorted({own[0] for own in heads if len(own) == 1})
        by = [*self._choices.by, *([self._dates.name] if self._dates else [])]
        where = {"sexo": [sex.replace("both", "both sexes")]} if sex else {}
        for year in years if len(years) > 1 and not self._dates else [None]:
            own = {**where, **({"año": [str(year)]} if year else {})}
            choices = self._choices._replace(by=by, where=own)
            try:
                reader = Reader(
                    self._crosstab, table.keys[0], Form([], [table]), table, choices, {}
                )
                yield _Read(reader.read(), year)
            except Problem as problem:
                if problem.code not in ("missing-column", "unknown-column", "no-rows"):
                    self._say("unread", problem.code, problem.message)

    def _columns(self, read: _Read, topic: str = "", sex: Sex = "both") -> Iterator[Counted]:
        """Each key is a topic or, if one is given, a sex."""
        reading = read.reading
        width = len(self._choices.by)
        labels = dict.fromkeys(name[width:] for name in reading.names)
        taken = False
        for label in labels:
            if label and is_total(label[0]):
                continue
            places = [n for n, name in enumerate(reading.names) if name[width:] == label]
            names = [reading.names[n][:width] for n in places]
            by_key, faults = stacked(reading, places)
            if len(faults) == len(places):
                problem = faults[0]
                self._say("unread", problem.code, problem.message)
                continue
            taken = True
            for key, rows in by_key.items():
                series = read.picks.get(key) or read.picks["children_dead"]
                yield Counted(
                    self._name,
                    str(series)
                    if key in read.picks
                    else _("{born} menos {dead}", born=read.picks[BORN], dead=series),
                    topic or key,
                    next((own for own in SEXES if own == key), sex),
                    rows if width else rows._replace(counts=rows.counts[0]),
                    self._when(read, label, topic or key),
                    names if width else (),
                    {names[n]: problem.message for n, problem in faults.items()},
                )
        if taken:
            self._used |= {int(one.columns[0]) for one in read.picks.values()}
            self._said += remarks_of(reading, self._name, width)

    def _when(self, read: _Read, label: Sequence[str], topic: str) -> When:
        if self._dates:
            return _date_in(label[0], _("la columna {head}", head=quoted(self._dates.name)))
        # Deaths whose title has two years may be those of a whole period.
        told = year_told_by(self._places, alone=topic == DEATHS)
        heads = [years_in(one.head) for one in read.picks.values()]
        years = {year for own in heads for year in own}
        if any(len(own) > 1 for own in heads):
            return When(told_by=", ".join(map(str, sorted(years))))
        if years and (read.year or all(heads) or not told.year):
            return When(read.year or years.pop(), told_by=_("el encabezado"))
        return told

    def _of_women(self) -> Iterator[Counted]:
        for read in self._readings(_WOMEN):
            picks = read.picks
            if set(picks) == {WOMEN}:
                continue
            children = [one for key, one in picks.items() if key != WOMEN]
            if own := next((one for one in children if _is_of_one_sex(one.levels[-1])), None):
                message = _("{column} cuenta hijos de un solo sexo, y hacen falta todos.")
                self._say("unread", "children-of-one-sex", message.fill(column=str(own)))
                continue
            for column in self._columns(read, sex="female"):
                if column.topic == BORN and BIRTHS not in picks and SURVIVING not in picks:
                    column = self._born_or_births(column, picks[BORN].head)
                words = fold(f"{picks[BIRTHS].head if BIRTHS in picks else ''}")
                yield column._replace(births_source=self._births_source(words))

    def _born_or_births(self, column: Counted, head: str) -> Counted:
        """«Nacidos vivos» are a woman's children in a census, and a year's in a register."""
        by_age = np.nansum(np.atleast_2d(column.rows.counts), axis=0)
        if len(keys_named_by(head) or ()) < 2 or by_age[-1] >= _FEWEST_EVER_BORN * by_age.max():
            return column
        message = _(
            "{column} se tomó por los nacimientos de un año, porque casi no hay a los 45-49."
        )
        self._say("note", "births-by-shape", message.fill(column=column.column))
        return column._replace(topic=BIRTHS)

    def _births_source(self, head: str) -> str:
        for words in head, *map(fold, self._about):
            if _OF_A_REGISTER.search(words) or _LAST_YEAR.search(words):
                return "registers" if _OF_A_REGISTER.search(words) else "census"
        return ""

    def _by_sex(self, table: Table) -> Iterator[Counted]:
        found = [
            c
            for sex in SEXES
            for read in self._readings(table, sex)
            for c in self._columns(read, sex=sex)
        ]
        if found or self._said_unread():
            return iter(found)
        sex = self._sex_of_the_sheet()
        return (c for read in self._readings(table) for c in self._columns(read, sex=sex))

    def _said_unread(self) -> bool:
        return any(each.kind == "unread" for each in self._said)

    def _sex_of_the_sheet(self) -> Sex:
        named = next(filter(None, map(sex_in, self._about)), None)
        return next((sex for sex in SEXES if sex == named), "both")

    def _of_parents(self) -> Iterator[Counted]:
        """Sons and daughters are added, since they tell of the same parents."""
        for own in _alike(list(self._by_sex(_PARENTS))):
            yield _of_both_sexes({column.sex: column for column in own})

    def _deaths(self) -> list[Counted]:
        return list(self._by_sex(_DEATHS))

    def _population_beside(self, others: list[Counted]) -> list[Counted]:
        """Nothing is said if there is none."""
        said, used = list(self._said), set(self._used)
        found = [c for read in self._readings(_BY_SEX) for c in self._persons(read, PERSONS)]
        places = {str(column.column) for column in others if column.topic != WOMEN}
        found = [c for c in found if str(c.column) not in places and _is_whole(c)]
        if not found:
            self._said, self._used = said, used
        return [column._replace(beside=True) for column in found]

    def _persons(self, read: _Read, topic: str) -> list[Counted]:
        columns = list(self._columns(read, topic))
        picks = read.picks
        if set(picks) == {"both"} and not (picks["both"].sex or sex_in(picks["both"].head)):
            return [column._replace(sex=self._sex_of_the_sheet()) for column in columns]
        return columns

    def _nameless(self) -> list[Counted]:
        """Heads that say only a sex, a year or `Total` count what the title or the name says."""
        heads = (without_sex(one.head) for one in self._crosstab.series)
        says_population = any(keys_named_by(head) == ("population",) for head in heads)
        topic = PERSONS if says_population else self._topic_of_the_sheet()
        if topic is None:
            return []
        if topic == BIRTHS:
            return [
                _of_both_sexes({c.sex: c for c in own})._replace(
                    sex="female", births_source=self._births_source("")
                )
                for read in self._readings(_BIRTHS_BY_SEX)
                for own in _alike(list(self._columns(read, BIRTHS)))
                if len(own) > 1 or own[0].sex == "both"
            ]
        columns = [c for read in self._readings(_BY_SEX) for c in self._persons(read, topic)]
        if (
            topic == PERSONS
            and (old := max(map(_share_of_the_old, columns), default=0)) > _MOST_OLD
        ):
            message = _(
                "El {percent:.0f}% tiene 65 años o más, y no parece una población. Si son "
                "defunciones, dígalo en su título o en el nombre del archivo."
            )
            self._said = []
            self._say("unread", "not-a-population", message.fill(percent=100 * old))
            return []
        return columns

    def _topic_of_the_sheet(self) -> str | None:
        for words in map(fold, self._about):
            if _OF_CHILDREN.search(words):
                return None
            if _DEATH_WORD.search(words) or re.match(r"def(?![a-z])", words):
                return DEATHS
            if _BIRTH_WORD.search(words):
                return BIRTHS
            if keys_named_by(words) == ("population",):
                break
        return PERSONS


def _names_figures(crosstab: Crosstab, facet: Facet) -> bool:
    if not crosstab.has_labels(facet) or len(facet.labels) > _MOST_KINDS_OF_FIGURE:
        return False
    return 2 * sum(bool(keys_named_by(label)) for label in facet.labels) >= len(facet.labels)


def _title(crosstab: Crosstab) -> str:
    """Every line above the table, since any of them may say what it counts or its year."""
    top = range(min(int(crosstab.rows[0]), _MOST_TITLE_LINES))
    heads = {level for one in crosstab.series for level in one.levels}
    cells = (list(filter(None, crosstab.sheet.texts(row))) for row in top)
    lines = [own[0] for own in cells if len(own) == 1 and own[0] not in heads]
    body = {label for facet in crosstab.facets if facet.column is None for label in facet.labels}
    return plain(" / ".join(line for line in lines if line not in body))


def _date_in(label: str, told_by: Text) -> When:
    try:
        date = parse_date(label)
    except Problem:
        date = math.nan
    if date % 1 > 0 and years_in(f"{date:.0f}"):
        return When.on(date, told_by)
    return year_told_by({told_by: label})


def _is_of_one_sex(head: str) -> bool:
    words = fold(head)
    by_word = _OF_ONE_SEX.search(words) and not _EITHER_SEX.search(words)
    return bool(by_word) or bool(re.search(r"\b(hijos|filhos).* (hombres|varones|homens)$", words))


def _alike(columns: list[Counted]) -> list[list[Counted]]:
    alike: dict[str, list[Counted]] = {}
    for column in columns:
        alike.setdefault(f"{column.topic} {column.when[:2]}", []).append(column)
    return list(alike.values())


def _of_both_sexes(own: Mapping[Sex, Counted]) -> Counted:
    if "both" in own or len(own) == 1:
        return (own.get("both") or next(iter(own.values())))._replace(sex="both")
    one, other = own.values()
    # Both come from one reading of one table, or from two that differ only in the sex.
    at = {name: n for n, name in enumerate(other.names)}
    counts = other.rows.counts
    if one.names:
        padded = np.vstack([counts, np.full(counts.shape[-1], np.nan)])
        counts = padded[[at.get(name, -1) for name in one.names]]
    rows = added(one.rows, other.rows._replace(counts=counts)) or one.rows
    column = _("{one} más {other}", one=one.column, other=other.column)
    return one._replace(sex="both", rows=rows, column=column, faults={**other.faults, **one.faults})


def _is_whole(column: Counted) -> bool:
    return not np.isnan(column.rows.counts).any(axis=-1).all()


def _share_of_the_old(column: Counted) -> float:
    by_age = np.nansum(np.atleast_2d(column.rows.counts), axis=0)
    return float(by_age[column.rows.ages >= _OLD_AGE].sum() / max(by_age.sum(), 1))
