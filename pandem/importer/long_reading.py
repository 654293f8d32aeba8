"""A long table. Each of its grids, such as one area in one census, is read as a table by age."""

import re
from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

import numpy as np

from pandem.forms import Count, Figure, Form, Key, Option, Table
from pandem.forms.tables import Array
from pandem.importer.areas import Areas, options_by_area
from pandem.importer.axes import Axes
from pandem.importer.blocks import Block, Blocks
from pandem.importer.candidates import POPULATION
from pandem.importer.choices import Choices
from pandem.importer.crosstab import Series
from pandem.importer.cube import FILLED, Cube, Filling
from pandem.importer.decimal_mark import decimal_mark
from pandem.importer.grand_total import grand_total
from pandem.importer.keys import laid_out_long
from pandem.importer.long_keys import is_own_head, is_sample
from pandem.importer.long_plan import LongPlanner
from pandem.importer.long_rows import Coded, LongRows
from pandem.importer.matching import Matching
from pandem.importer.reading import Reading
from pandem.importer.remarks import Remarks, some_of
from pandem.importer.sheet import Indices, Mask, Sheet
from pandem.importer.words import is_total
from pandem.language import Problem, _, quoted


class LongReader:
    def __init__(
        self, sheet: Sheet, form: Form, table: Table, choices: Choices, given: Mapping[str, Any]
    ) -> None:
        self._table = table
        self._choices = choices
        self._is_one_of_several = len(form.tables) > 1
        self._remarks = Remarks()
        self.crosstab, self._age = crosstab, _age = laid_out_long(sheet, table, choices)
        outer = [key for key in table.keys if key.key != "age"]
        self._axes = axes = Axes(crosstab, table, outer, choices, self._remarks)
        self._keys = {key: Coded.of(axes.values(key), text=key.text) for key in axes.keys}
        self._grids = np.arange(len(axes.areas.names) * len(axes.cuts)).reshape(-1, len(axes.cuts))
        by = (
            zip(*map(axes.values, choices.by), strict=True)
            if choices.by
            else [()] * self._grids.size
        )
        self._owners = Coded.of(list(by), text=True)
        self._option_facets = {
            option: facet
            for option in form.options
            for facet in crosstab.facets
            if facet.head == option.key and option.key not in given and facet not in axes.taken
            if all(figure.key != option.key for figure in table.every_figure)
        }
        self._taken = [*axes.taken, *self._option_facets.values()]
        self._picks = [self._match(cut.series, first=not n) for n, cut in enumerate(axes.cuts)]
        self._tell_of_keys()

    def _match(self, series: Sequence[Series], *, first: bool) -> Mapping[str, Series]:
        """What there is to say of the columns is said of the first cut alone."""
        crosstab, kept = self.crosstab, self._axes.areas.kept
        columns = {facet.column for facet in self._taken}
        series = [
            one._replace(rows=one.rows[kept]) for one in series if one.columns[0] not in columns
        ]
        has_only_keys = not self._age and {*crosstab.facets} <= {*self._taken}
        if has_only_keys and all(figure.optional for figure in self._table.every_figure):
            return {}
        unspoken = crosstab._replace(
            facets=[f for f in crosstab.facets if f not in self._axes.taken]
        )
        remarks = self._remarks if first else Remarks()
        choices = self._choices._replace(by=(), where=self._axes.of_sex)
        matching = Matching(unspoken, _with_censuses(self._table), choices, remarks)
        (part,) = matching.parts(series, None)
        self._pivoted = matching.pivoted
        return part.picks

    def _tell_of_keys(self) -> None:
        axes = self._axes
        told = [
            f"{key.label} = {axes.places[key.key]}"
            for key in axes.keys
            if key not in axes.facets or not is_own_head(key, axes.facets[key].head)
        ]
        if told:
            self._remarks.note(
                "columns-read", _("Columnas leídas: {pairs}.", pairs="; ".join(told))
            )

    def read(self) -> Reading:
        choices, axes = self._choices, self._axes
        figures = {figure.key: figure for figure in self._table.every_figure}
        picks = [(figures[k], one) for own in self._picks for k, one in own.items() if k in figures]
        mark = choices.decimal or decimal_mark(
            self.crosstab, picks, lambda mark: self._read_grids(mark)[2], self._remarks
        )
        grids, of_grids, _agreeing = self._read_grids(mark)
        remarks = of_grids.gathered(self._owners.codes, self._name_of)
        names: list[tuple[str, ...]] = self._owners.levels.tolist()
        blocks: list[Block] = []
        if grids:
            rows = LongRows(self._table, grids, self._keys, self._age, self._owners.codes)
            blocks += rows.blocks(remarks)
        if not self._table.optional:
            blank = set(range(len(names))) - {int(block.areas[0]) for block in blocks}
            remarks.refuse(blank, Problem("no-figures", _("No hay ninguna cifra.")))
        options = self._options(names, remarks)
        key = self._age or axes.keys[-1]
        if choices.total:
            blocks += self._total(key, blocks, names, remarks)
            names.append((str(_("Total de las áreas")), *[""] * (len(choices.by) - 1)))
            for values in options.values():
                values.append(values[0] if len(set(values)) == 1 else None)
        if self._is_one_of_several:
            remarks = remarks.placed(_("Tabla «{key}»", key=self._table.name))
        by = [axes.facets[name].name if name in axes.facets else name for name in choices.by]
        places = {**axes.places, **({key.key: self.crosstab.ages_at} if self._age else {})}
        return Reading(
            self.crosstab, key, {**places, **self._picks[0]}, by, names, blocks, options, remarks
        )

    def _options(self, names: list[tuple[str, ...]], remarks: Remarks) -> dict[Option, list[Any]]:
        if not self._option_facets or not self._axes.facets.keys() >= set(self._choices.by):
            return {}
        of_row = self._owners.codes[self._grids[self._axes.areas.of_row, 0]]
        areas = Areas(names, of_row, self._axes.areas.kept)
        return options_by_area(self._option_facets, areas, np.arange(len(names)), remarks)

    def _total(
        self, key: Key, blocks: list[Block], names: list[tuple[str, ...]], remarks: Remarks
    ) -> list[Block]:
        if self._keys:
            message = _("No hay total: solo se suman las tablas que van por edad y nada más.")
            remarks.refuse([len(names)], Problem("no-total", message))
            return []
        read = [block for block in blocks if block.areas[0] not in remarks.problems]
        return list(filter(None, [grand_total(self._table, key, read, names, remarks)]))

    def _name_of(self, grid: int) -> str:
        pairs = self._keys.items()
        return ", ".join(key.labels(own.levels[own.codes[[grid]]])[0] for key, own in pairs)

    def _read_grids(self, mark: str | None) -> tuple[list[Block], Remarks, int]:
        """With what there is to say of each, and how many of their totals are right."""
        crosstab, remarks = self.crosstab, self._remarks.copy()
        numbers, figures = crosstab.readings.under(mark), self._table.every_figure
        cubes = []
        for grids, picks in zip(self._grids.T, self._picks, strict=True):
            if not picks:
                return [Block(grids, np.zeros(1), {})], remarks, 0
            picked = {int(one.columns[0]) for one in picks.values()}
            taken = [*self._taken, *self._pivoted]
            free = [f for f in crosstab.facets if f not in taken and f.column not in picked]
            filling = Filling(crosstab, self._axes.areas, grids, free, self._choices, remarks)
            own = [figure for figure in figures if figure.key in picks]
            cubes.append((filling.cube({f.key: picks[f.key] for f in own}, numbers), own, grids))
        is_age = [age.is_age for age in crosstab.ages]
        states = np.stack(
            [cube.states[:, is_age].max(axis=1) for cube, *_own in cubes], axis=1
        ).ravel()
        wanted = self._wanted(states == FILLED, states > 0, remarks)

        blocks, agreeing = list[Block](), 0
        for cube, own, grids in cubes:
            read = wanted[grids] & (states[grids] == FILLED)
            if self._age:
                maker = self._by_age(own, remarks)
                some = Cube(cube.values[:, read], cube.states[read], cube.cells[read])
                blocks += maker.of(some, own, grids[read]) if read.any() else ()
                agreeing += maker.agreeing
            elif read.any():
                blocks.append(_block(grids[read], np.zeros(1), own, cube.values[:, read]))
        if (blank := np.flatnonzero(wanted & (states != FILLED))).size and blocks:
            ages = max(blocks, key=lambda block: len(block.areas)).ages
            blocks.append(Block(blank, ages, {}))
        self._forgive_totals(remarks)
        return blocks, remarks, agreeing

    def _by_age(self, figures: Sequence[Figure], remarks: Remarks) -> Blocks:
        assert self._age
        key, choices = self._age, self._choices
        has_totals = any(age.kind == "total" and age.worded for age in self.crosstab.ages[1:])
        has_totals &= all(isinstance(figure, Count) for figure in figures)
        return Blocks(
            self.crosstab,
            key,
            choices,
            remarks,
            lambda known: LongPlanner(key, known, choices, has_totals=has_totals),
        )

    def _wanted(self, filled: Mask, present: Mask, remarks: Remarks) -> Mask:
        """The grids with figures; and, so that it is refused by name, an area that has none."""
        wanted, told = filled.copy(), present & ~filled
        for key, (levels, codes) in self._keys.items():
            if not key.text:
                wanted &= ~np.isnan(levels)[codes]
                continue
            problem = Problem("no-area", _("Hay cifras sin el nombre de su área."))
            remarks.refuse(np.flatnonzero(filled & (levels == "")[codes]).tolist(), problem)
            blank = np.unique(codes[told]).tolist()
            unreal = [
                n for n in blank if is_sample(levels[n]) or is_total(levels[n]) or not levels[n]
            ]
            told &= ~np.isin(codes, unreal)
            own = self._owners.codes * len(levels) + codes
            wanted |= told & ~np.isin(own, own[filled]) & (not self._table.optional)
        told &= ~wanted
        for owner in np.unique(self._owners.codes[told]).tolist() if self._keys else ():
            grids = np.flatnonzero(told & (self._owners.codes == owner)).tolist()
            names = some_of([quoted(self._name_of(grid)) for grid in grids[:8]] + grids[8:])
            remarks.note("blank-rows", _("Sin cifras, quedan fuera: {names}.", names=names), grids)
        return wanted

    def _forgive_totals(self, remarks: Remarks) -> None:
        """The faults of rows that are left out anyway refuse nothing."""
        for grid in list(remarks.problems):
            for key, (levels, codes) in self._keys.items():
                value = levels[codes[grid]]
                if is_total(value) and len(levels) > 1 if key.text else np.isnan(value):
                    remarks.problems.pop(grid, None)


def _block(grids: Indices, ages: Array, figures: Sequence[Figure], values: Array) -> Block:
    return Block(grids, ages, dict(zip((figure.key for figure in figures), values, strict=True)))


def _with_censuses(table: Table) -> Table:
    """Columns `census_1`, `census_2`... are one population in each, and are known by its years."""
    whole, figures = Count(POPULATION, _("Población")), list(map(copy, table.every_figure))
    for figure in figures:
        if number := re.fullmatch(r"census_(\d)", figure.key):
            figure.inquiry = whole, int(number[1])
    return type(table)(table.key, table.keys, figures)
