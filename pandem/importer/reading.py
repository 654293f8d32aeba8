"""One of a routine's tables, for every area, from the sheets of a file."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Ages, Choice, Count, Figure, Form, Key, Option, Points, Table
from pandem.importer.areas import find_areas, options_by_area
from pandem.importer.blocks import Block, Blocks
from pandem.importer.choices import Choices
from pandem.importer.column_names import DIFFERENCES, parts_lacking
from pandem.importer.crosstab import Crosstab, Series
from pandem.importer.cube import Filling
from pandem.importer.grand_total import grand_total
from pandem.importer.keys import laid_out
from pandem.importer.listed import ListedBlocks, with_repeats_apart
from pandem.importer.matching import Matching
from pandem.importer.numbers import COMMA, POINT, mark_of_counts, marks_shown_by
from pandem.importer.remarks import Remarks, some_of
from pandem.importer.sheet import Sheet
from pandem.importer.words import BOTH, fold
from pandem.language import Problem, _, quoted

SEX_OPTION = "sex"
_MARKS = {
    POINT: _("Las cifras se leyeron con punto decimal; la coma separa los miles."),
    COMMA: _("Las cifras se leyeron con coma decimal; el punto separa los miles."),
}


class Reading(NamedTuple):
    """`options` has a value, or None, for each area of `names`."""

    crosstab: Crosstab
    key: Key | None
    picks: Mapping[str, Series]
    by: list[str]
    names: list[tuple[str, ...]]
    blocks: list[Block]
    options: dict[Option, list[Any]]
    remarks: Remarks


def read_table(
    sheets: Sequence[Sheet], form: Form, table: Table, choices: Choices, given: Mapping[str, Any]
) -> Reading:
    """`given` are the options that the user has set."""
    readers, problems = [], []
    for sheet in _sheets_to_try(sheets, table, choices):
        try:
            readers.append(_Reader(*laid_out(sheet, table, choices), form, table, choices, given))
        except Problem as found:
            problems.append((sheet, found))
    if len(readers) == 1 and all(is_no_table(problem) for _sheet, problem in problems):
        reading = readers[0].read()
        if problems:
            name = quoted(reading.crosstab.sheet.name)
            reading.remarks.note("sheet-read", _("Se leyó la hoja {name}.", name=name))
        return reading
    likely = [pair for pair in problems if not is_no_table(pair[1])]
    if len(readers) + len(likely) > 1:
        names = [r.crosstab.sheet.name for r in readers] + [sheet.name for sheet, _p in likely]
        message = _("Varias hojas tienen datos por edad: {names}. Elija una con {how}.")
        message = message.fill(names=some_of(list(map(quoted, names))), how=choices.how("sheet"))
        raise Problem("several-sheets", message)
    sheet, problem = (likely or sorted(problems, key=lambda pair: pair[1].code == "no-ages"))[0]
    if len(sheets) == 1:
        raise problem
    message = _("Hoja {name}: {cause}", name=quoted(sheet.name), cause=problem.message)
    raise Problem(problem.code, message, problem.table, problem.column)


def is_no_table(problem: Problem) -> bool:
    """As an index, a sheet of notes or a table of something else would be refused."""
    return problem.code in ("no-ages", "no-figures", "missing-column", "unknown-column")


def _sheets_to_try(sheets: Sequence[Sheet], table: Table, choices: Choices) -> Sequence[Sheet]:
    if not sheets:
        raise Problem("empty-file", _("El libro no tiene hojas."))
    name = choices.sheet or table.key
    named = [sheet for sheet in sheets if sheet.name == name]
    named = named or [sheet for sheet in sheets if fold(sheet.name) == fold(name)]
    if named or not choices.sheet:
        return named[:1] or sheets
    if name.isdecimal() and 1 <= int(name) <= len(sheets):
        return [sheets[int(name) - 1]]
    message = _("No hay una hoja {name}; hay {names}.", name=quoted(name))
    raise Problem("unknown-sheet", message.fill(names=some_of([quoted(s.name) for s in sheets])))


class _Reader:
    def __init__(
        self,
        crosstab: Crosstab,
        key: Key,
        form: Form,
        table: Table,
        choices: Choices,
        given: Mapping[str, Any],
    ) -> None:
        self._key = key
        self._table = table
        self._choices = choices
        self._remarks = Remarks()
        self._sex_option = next((o for o in form.options if o.key == SEX_OPTION), None)
        matching = Matching(crosstab, table, choices, self._remarks)
        self._facets = {
            name: facet
            for name in [*choices.by, *choices.where]
            if not matching.by_sex.is_named(name) and (facet := crosstab.facet(name))
        }
        self._by = [name for name in choices.by if name in self._facets]
        where = {
            self._facets[n]: values for n, values in choices.where.items() if n in self._facets
        }
        self._areas = find_areas(crosstab, [self._facets[name] for name in self._by], where)
        if isinstance(key, Points) and key.repeats and crosstab.series:
            crosstab = with_repeats_apart(crosstab, self._areas.of_row)
        self.crosstab = crosstab
        columns = {figure.key for figure in table.every_figure}
        self._option_facets = {
            option: facet
            for option in form.options
            for facet in crosstab.facets
            if facet.head == option.key != SEX_OPTION and option.key not in {*given, *columns}
        }
        labelling = [*self._facets.values(), *self._option_facets.values()]
        kept = self._areas.kept
        series = [
            one if kept.all() else one._replace(rows=one.rows[kept])
            for one in crosstab.series
            if one.columns[0] not in {facet.column for facet in labelling}
        ]
        self._parts = matching.parts(series, given.get(SEX_OPTION))
        picked = {int(one.columns[0]) for part in self._parts for one in part.picks.values()}
        taken = [*labelling, *matching.pivoted]
        self._free = [f for f in crosstab.facets if f not in taken and f.column not in picked]
        self._places = np.arange(len(self._areas.names) * len(self._parts)).reshape(
            -1, len(self._parts)
        )
        if (sex := given.get(SEX_OPTION)) and {part.sex for part in self._parts} - {sex, None}:
            message = _(
                "La opción sex es {sex}, y la tabla tiene datos de otro sexo.", sex=quoted(sex)
            )
            self._remarks.warn("sex-differs", message)

    def read(self) -> Reading:
        options = options_by_area(self._option_facets, self._areas, self._places, self._remarks)
        options = {
            option: [v for v in values for _part in self._parts]
            for option, values in options.items()
        }
        if isinstance(self._sex_option, Choice):
            sexes = [p.sex if p.sex in self._sex_option.values else None for p in self._parts]
            options[self._sex_option] = sexes * len(self._areas.names)
        blocks, remarks, _agreeing = self._blocks(self._choices.decimal or self._decimal_mark())
        names = [
            tuple(
                {**dict(zip(self._by, name, strict=True)), **part.labels}[n]
                for n in self._choices.by
            )
            for name in self._areas.names
            for part in self._parts
        ]
        if self._choices.total:
            blocks += filter(None, [grand_total(self._table, self._key, blocks, names, remarks)])
            names.append((str(_("Total de las áreas")), *[""] * (len(self._choices.by) - 1)))
            for option, values in options.items():
                common = values[0] if len(set(values)) == 1 else None
                values.append(
                    common or (BOTH if option is self._sex_option and any(values) else None)
                )
        by = [
            self._facets[name].name if name in self._facets else name for name in self._choices.by
        ]
        picks = self._parts[0].picks
        return Reading(self.crosstab, self._key, picks, by, names, blocks, options, remarks)

    def _decimal_mark(self) -> str | None:
        """From the figures, their totals, their look as counts, or the table's other figures."""
        crosstab, readings = self.crosstab, self.crosstab.readings
        if not readings.ambiguous.any():
            return None
        # Of every row, so that one area reads the same alone as among the others.
        every_row = np.arange(len(crosstab.rows))
        picks = [pick for part in self._parts for pick in part.picks.items()]
        columns = [crosstab.codes_of(series._replace(rows=every_row)) for _key, series in picks]
        if not any(readings.ambiguous[codes].any() for codes in columns):
            return None
        shown = marks_shown_by(readings, columns)
        mark = shown.pop() if len(shown) == 1 else self._mark_by_totals()
        if mark is None and not shown:
            if all(isinstance(self._figure(key), Count) for key, _series in picks):
                mark = mark_of_counts(readings, columns)
            others = marks_shown_by(readings, list(map(crosstab.codes_of, crosstab.series)))
            mark = mark or (others.pop() if len(others) == 1 else None)
        if mark:
            self._remarks.note("decimal-mark", _MARKS[mark])
        return mark

    def _mark_by_totals(self) -> str | None:
        point, comma = (self._blocks(mark)[2] for mark in (POINT, COMMA))
        return None if point == comma else POINT if point > comma else COMMA

    def _figure(self, key: str) -> Figure:
        return next((f for f in self._table.every_figure if f.key == key), Count(key, key))

    def _blocks(self, mark: str | None) -> tuple[list[Block], Remarks, int]:
        """With what there is to say of them, and how many of their totals are right."""
        remarks, numbers = self._remarks.copy(), self.crosstab.readings.under(mark)
        maker = (
            Blocks(self.crosstab, self._key, self._choices, remarks)
            if isinstance(self._key, Ages)
            else ListedBlocks(self.crosstab, self._key, remarks)
        )
        blocks: list[Block] = []
        for places, part in zip(self._places.T, self._parts, strict=True):
            filling = Filling(
                self.crosstab, self._areas, places, self._free, self._choices, remarks
            )
            cube = filling.cube(part.picks, numbers)
            figures = [self._figure(key) for key in part.picks]
            blocks += [_completed(block, self._table) for block in maker.of(cube, figures, places)]
        return blocks, remarks, maker.agreeing


def _completed(block: Block, table: Table) -> Block:
    columns = dict(block.columns)
    for key, (whole, part) in DIFFERENCES.items():
        lost = columns.pop(part, None) if part in parts_lacking(table) else None
        if lost is not None and whole in columns:
            columns.setdefault(key, columns[whole] - lost)
    return block._replace(columns=columns)
