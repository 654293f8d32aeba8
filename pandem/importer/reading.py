"""A table with one key, for every area."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Ages, Choice, Count, Figure, Form, Key, Number, Option, Points, Table
from pandem.importer.areas import find_areas, options_by_area
from pandem.importer.blocks import Block, Blocks
from pandem.importer.choices import Choices
from pandem.importer.column_names import DIFFERENCES, parts_lacking
from pandem.importer.crosstab import Crosstab
from pandem.importer.cube import Filling
from pandem.importer.decimal_mark import decimal_mark
from pandem.importer.grand_total import added_areas, grand_total
from pandem.importer.listed import ListedBlocks, with_repeats_apart
from pandem.importer.matching import Matching
from pandem.importer.remarks import Remarks
from pandem.importer.words import BOTH
from pandem.language import _, quoted

SEX_OPTION = "sex"


class Reading(NamedTuple):
    """`picks` say where each key and column is. `options` has a value, or None, for each name."""

    crosstab: Crosstab
    key: Key | None
    picks: Mapping[str, object]
    by: list[str]
    names: list[tuple[str, ...]]
    blocks: list[Block]
    options: dict[Option, list[Any]]
    remarks: Remarks


class Reader:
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
            added = added_areas(blocks, names, remarks)
            blocks += filter(None, [grand_total(self._table, self._key, blocks, names, remarks)])
            names.append((str(_("Total de las áreas")), *[""] * (len(self._choices.by) - 1)))
            for option, values in options.items():
                values.append(self._option_of_total(option, values, added))
        by = [
            self._facets[name].name if name in self._facets else name for name in self._choices.by
        ]
        picks = {self._key.key: self.crosstab.ages_at, **self._parts[0].picks}
        return Reading(self.crosstab, self._key, picks, by, names, blocks, options, remarks)

    def _option_of_total(self, option: Option, values: list[Any], added: list[int]) -> Any:
        if isinstance(option, Number) and option.is_count:
            counts = [option.default if values[area] is None else values[area] for area in added]
            return None if None in counts else sum(counts)
        common = values[0] if len(set(values)) == 1 else None
        return common or (BOTH if option is self._sex_option and any(values) else None)

    def _decimal_mark(self) -> str | None:
        picks = [(self._figure(k), one) for part in self._parts for k, one in part.picks.items()]
        return decimal_mark(self.crosstab, picks, lambda mark: self._blocks(mark)[2], self._remarks)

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
