"""The counts of an office's table: each kind is looked for in turn, in the columns still free."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from pandem.forms import Count, Data, OpenGroups, SomeAges, Table
from pandem.forms.ages import FROM_0, SINGLE_YEARS, WITH_INFANTS
from pandem.forms.tables import Array
from pandem.forms.tabulations import Sex
from pandem.importer.choices import Choices, Setting
from pandem.importer.column_names import keys_named_by
from pandem.importer.crosstab import Crosstab, Facet, Series, labelled
from pandem.importer.keys import laid_out
from pandem.importer.numbers import COMMA, POINT
from pandem.importer.remarks import some_of
from pandem.importer.sheet import Sheet
from pandem.importer.words import sex_in
from pandem.language import Label, Problem, _
from pandem.workflows.evaluation import settings
from pandem.workflows.evaluation.reading import clues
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
    Said,
    added,
    area_key,
    unread,
)
from pandem.workflows.evaluation.reading.extraction import Extraction, Found


def _table(key: SomeAges | OpenGroups, labels: Mapping[str, Label]) -> Table:
    return Table("counts", [key], [Count(k, label, optional=True) for k, label in labels.items()])


_EVERY_AGE = OpenGroups([SINGLE_YEARS, WITH_INFANTS, FROM_0], youngest_open=40, oldest_open=100)
_SEX_COLUMNS = {"both": _("Ambos sexos"), "male": _("Hombres"), "female": _("Mujeres")}
_WOMEN = _table(SomeAges(FERTILE_AGES), OF_WOMEN)
_CHILDREN = _table(SomeAges(FERTILE_AGES), {k: v for k, v in OF_WOMEN.items() if k != WOMEN})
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
# No country has had so many old people, and hardly any table of deaths has so few.
_OLD_AGE, _MOST_OLD = 65, 0.38
# Births at the last fertile ages are a few hundredths of those at the peak.
_FEWEST_EVER_BORN = 0.2


def read_sheet(sheet: Sheet, file: str, name: str, by: Sequence[str], given: Data) -> Contents:
    """`name` is that of the file or, if it has several sheets, of this one."""
    decimal, prorate = _MARKS.get(given[settings.DECIMAL]), given[settings.PRORATE]
    choices = Choices(decimal=decimal, prorate=prorate, wording=_WORDING)
    try:
        crosstab, _key = laid_out(sheet, _BY_SEX, choices)
    except Problem as problem:
        if name != file and problem.code in ("no-ages", "no-figures"):
            message = _("No es una tabla por edad, y no se lee.")
            return Contents([], [Said("note", problem.code, name, message)], {})
        return unread(name, problem.code, problem.message)
    facets = {id(facet): column for column in reversed(by) if (facet := crosstab.facet(column))}
    choices = choices._replace(by=[column for column in by if column in facets.values()])
    merged = [_spelt_alike(f) if id(f) in facets else f for f in crosstab.facets]
    crosstab = crosstab._replace(facets=merged)
    own = clues.Clues(crosstab, file, sheet.name * (name != file))
    return _Sheet(crosstab, name, choices, own).contents()


def _spelt_alike(areas: Facet) -> Facet:
    """«San José» and «SAN JOSE» are one area, under its first spelling."""
    first: dict[object, str] = {}
    labels = [first.setdefault(area_key((label,)), label) for label in areas.labels]
    return Facet(areas.levels, areas.column, lambda: labelled(labels, areas.codes))


def area_columns(sheet: Sheet) -> list[str]:
    """The heads of the columns that may name areas."""
    try:
        crosstab, _key = laid_out(sheet, _BY_SEX, Choices())
    except Problem:
        return []
    return [facet.name for facet in crosstab.facets if clues.may_name_areas(crosstab, facet)]


class _Sheet:
    def __init__(self, crosstab: Crosstab, name: str, choices: Choices, own: clues.Clues) -> None:
        self._crosstab, self._name, self._choices, self._clues = crosstab, name, choices, own
        self._said: list[Said] = []
        self._labelling = {f.column for f in [own.dates, *map(crosstab.facet, choices.by)] if f}
        self._used: set[int] = set()

    def contents(self) -> Contents:
        columns = [*self._of_women(), *self._of_parents(), *self._deaths()]
        columns += self._population_beside() if columns or self._said else self._nameless()
        left = some_of(
            unused := [str(one) for one in self._free() if _at(one) not in self._labelling]
        )
        if not columns and not self._said:
            message = _("No se reconoce qué cuentan sus columnas: {columns}.", columns=left)
            self._said.append(Said("unread", "missing-column", self._name, message))
        elif columns and unused:
            message = _("Columnas sin usar: {columns}.", columns=left)
            self._said.append(Said("note", "columns-unread", self._name, message))
        said = list({(str(each), *each.by_area): each for each in self._said}.values())
        return Contents(columns, said, {self._name: self._clues.title})

    def _free(self) -> list[Series]:
        return [one for one in self._crosstab.series if _at(one) not in self._used]

    def _extraction(self, table: Table, series: Iterable[Series] | None = None) -> Extraction:
        own = self._crosstab._replace(
            series=list(self._crosstab.series if series is None else series)
        )
        return Extraction(own, table, self._choices, self._clues, self._name)

    def _take(self, extraction: Extraction, found: Sequence[Found]) -> list[Counted]:
        self._said += extraction.said
        self._used |= {_at(one) for each in found for one in each.series}
        return [each.column for each in found]

    def _of_women(self) -> Iterator[Counted]:
        series = [s for s in self._crosstab.series if not clues.is_of_no_mother(self._crosstab, s)]
        extraction = self._extraction(_WOMEN, series)
        if not self._extraction(_CHILDREN, series).is_there:
            return
        found = extraction.columns()
        children = [each for each in found if each.column.topic != WOMEN]
        if own := next(
            (s for each in children for s in each.series if clues.is_of_one_sex(s)), None
        ):
            message = _("{column} cuenta hijos de un solo sexo, y hacen falta todos.", column=own)
            extraction.refuse("children-of-one-sex", message)
            found = []
        self._take(extraction, found)
        topics = {each.column.topic for each in found}
        for column, (*_others, one) in found:
            column = column._replace(
                sex="female", births_source=self._clues.births_source(one.head)
            )
            is_alone = column.topic == BORN and not topics & {BIRTHS, SURVIVING}
            yield self._born_or_births(column, one.head) if is_alone else column

    def _born_or_births(self, column: Counted, head: str) -> Counted:
        """«Nacidos vivos» are a woman's children in a census, and a year's in a register."""
        by_age = _of_all_areas(column)
        if len(keys_named_by(head) or ()) < 2 or by_age[-1] >= _FEWEST_EVER_BORN * by_age.max():
            return column
        message = _(
            "{column} se tomó por los nacimientos de un año, porque casi no hay a los 45-49."
        )
        self._said.append(
            Said("note", "births-by-shape", self._name, message.fill(column=column.column))
        )
        return column._replace(topic=BIRTHS)

    def _of_parents(self) -> list[Counted]:
        """Sons and daughters are added, since they tell of the same parents."""
        extraction = self._extraction(_PARENTS)
        return list(_sexes_added(self._take(extraction, extraction.by_sex())))

    def _deaths(self) -> list[Counted]:
        """A table that names its figures in a column has one series for them all."""
        extraction = self._extraction(_DEATHS, self._free() or None)
        found = extraction.by_sex()
        return self._take(extraction, found) if found or self._free() else []

    def _by_sex(self, table: Table, topic: str) -> tuple[list[Found], list[Said]]:
        """Heads such as `population_1` and `population_2` are read one at a time."""
        series = [
            one for one in self._crosstab.series if _at(one) not in self._used or sex_in(one.head)
        ]
        found, said = [], []
        for order in dict.fromkeys(map(clues.order_in, series)):
            own = [one for one in series if clues.order_in(one) == order]
            extraction = self._extraction(table, own)
            each = extraction.columns(topic)
            only_both = {f.column.topic for f in each} == {"both"}
            for column, picked in each:
                sex: Sex = next(sex for sex in SEXES if sex == column.topic)
                if only_both and not (picked[0].sex or sex_in(picked[0].head)):
                    sex = self._clues.sex
                found.append(Found(column._replace(topic=topic, sex=sex), picked))
            said += extraction.said
        return found, said

    def _population_beside(self) -> list[Counted]:
        """Nothing is said if there is none."""
        found, said = self._by_sex(_BY_SEX, PERSONS)
        whole = [f for f in found if not np.isnan(f.column.rows.counts).any(axis=-1).all()]
        whole = [each for each in whole if not clues.says_more(each.series[0])]
        self._said += said if whole else []
        self._used |= {_at(one) for each in whole for one in each.series}
        return [each.column._replace(beside=True) for each in whole]

    def _nameless(self) -> list[Counted]:
        if (topic := self._clues.topic) is None:
            return []
        found, said = self._by_sex(_BIRTHS_BY_SEX if topic == BIRTHS else _BY_SEX, topic)
        columns = [each.column for each in found]
        if doubt := self._doubt(columns):
            self._said.append(Said("unread", "not-a-count", self._name, doubt))
            return []
        self._said += said
        if odd := next((each for each in found if clues.says_more(each.series[0])), None):
            message = _("{column} se tomó por «{what}», sin que su encabezado lo diga.")
            message = message.fill(column=odd.column.column, what=odd.column.what)
            self._said.append(Said("warning", "column-assumed", self._name, message))
        self._used |= {_at(one) for each in found for one in each.series}
        if topic != BIRTHS:
            return columns
        source = self._clues.births_source()
        return [own._replace(sex="female", births_source=source) for own in _sexes_added(columns)]

    def _doubt(self, columns: Sequence[Counted]) -> Label | None:
        for column in columns:
            by_age = _of_all_areas(column)
            if self._clues.tell_of_rates and (by_age % 1).any():
                return _("Su título habla de tasas o porcentajes, y hacen falta números absolutos.")
            old = by_age[column.rows.ages >= _OLD_AGE].sum() / max(by_age.sum(), 1)
            if column.topic == PERSONS and old > _MOST_OLD:
                message = _(
                    "El {percent:.0f}% tiene 65 años o más, y no parece una población. Si son "
                    "defunciones, dígalo en su título o en el nombre del archivo."
                )
                return message.fill(percent=100 * old)
        return None


def _at(series: Series) -> int:
    return int(series.columns[0])


def _of_all_areas(column: Counted) -> Array:
    return np.asarray(np.nansum(np.atleast_2d(column.rows.counts), axis=0))


def _sexes_added(columns: Sequence[Counted]) -> Iterator[Counted]:
    alike: dict[str, dict[Sex, Counted]] = {}
    for column in columns:
        alike.setdefault(f"{column.topic} {column.when[:3]}", {})[column.sex] = column
    for own in alike.values():
        one, *others = [own["both"]] if "both" in own else own.values()
        yield (_sum(one, others[0]) if others else one)._replace(sex="both")


def _sum(one: Counted, other: Counted) -> Counted:
    """Both are of one table, so they have its areas in the same order."""
    rows = added(one.rows, other.rows)
    assert rows is not None
    column = _("{one} más {other}", one=one.column, other=other.column)
    return one._replace(rows=rows, column=column, faults={**other.faults, **one.faults})
