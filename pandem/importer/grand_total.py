"""All the areas of a table added into one."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from pandem.forms import Count, Key, OpenAges, Table
from pandem.forms.tables import Array
from pandem.importer.blocks import Block
from pandem.importer.remarks import Remarks, some_of
from pandem.importer.words import BOTH, is_total, sex_in
from pandem.language import Problem, _, quoted


def grand_total(
    table: Table,
    key: Key,
    blocks: Sequence[Block],
    names: Sequence[tuple[str, ...]],
    remarks: Remarks,
) -> Block | None:
    """It is the area after those that have `names`."""
    place = len(names)
    totals, unread = _left_out(blocks, names, remarks)
    left_out = list(totals | unread)
    parts = [_only(block, ~np.isin(block.areas, left_out)) for block in blocks]
    parts = [part for part in parts if len(part.areas)]
    counts = [column.key for column in table.every_figure if isinstance(column, Count)]
    keys = [name for name in counts if any(name in part.columns for part in parts)]
    if not keys:
        message = _(
            "No hay total: solo se pueden sumar personas o hechos, no tasas ni proporciones."
        )
        remarks.refuse(
            [place], Problem("no-total", message if parts else _("No hay áreas que sumar."))
        )
        return None

    def listed(areas: set[int]) -> object:
        return some_of([quoted(" / ".join(names[area])) for area in sorted(areas)])

    if totals:
        message = _("No se suma {areas}, que ya es un total.", areas=listed(totals))
        remarks.note("total-not-added", message, [place])
    if unread - totals:
        message = _("El total no incluye {areas}, por sus datos.", areas=listed(unread - totals))
        remarks.warn("total-incomplete", message, [place])
    ages = _common_ages(parts, isinstance(key, OpenAges))
    if not len(ages) or key.fault(ages):
        message = _("No hay total: las áreas no tienen grupos de edad en común.")
        remarks.refuse([place], Problem("no-total", message))
        return None
    columns = {
        name: np.sum(
            [[_at(ages, part, name, key)] for part in parts if name in part.columns], axis=0
        )
        for name in keys
    }
    had = {name for part in parts for name in part.columns} - set(keys)
    if lost := [quoted(column.label) for column in table.every_figure if column.key in had]:
        message = _("El total se calcula sin {columns}, que no se puede sumar.")
        remarks.warn("total-without-column", message.fill(columns=some_of(lost)), [place])
    if whole := _whole_among(parts, keys[0]):
        message = _("{areas} suma tanto como las demás juntas; si es su total, se cuenta de más.")
        remarks.warn("total-counts-twice", message.fill(areas=listed(whole)), [place])
    return Block(np.array([place]), ages, columns)


def added_areas(
    blocks: Sequence[Block], names: Sequence[tuple[str, ...]], remarks: Remarks
) -> list[int]:
    return sorted(set(range(len(names))).difference(*_left_out(blocks, names, remarks)))


def _left_out(
    blocks: Sequence[Block], names: Sequence[tuple[str, ...]], remarks: Remarks
) -> tuple[set[int], set[int]]:
    """The areas that are totals already, and those that could not be read."""
    totals = {area for area, name in enumerate(names) if any(map(_is_a_total, name))}
    return totals, set(remarks.problems) | {area for block in blocks for area in _spoilt(block)}


def _is_a_total(label: str) -> bool:
    return is_total(label) or sex_in(label) == BOTH


def _only(block: Block, kept: np.ndarray) -> Block:
    columns = {key: values[kept] for key, values in block.columns.items()}
    return block._replace(areas=block.areas[kept], columns=columns)


def _spoilt(block: Block) -> list[int]:
    """Those with a negative cell, or an empty one that most areas have filled."""
    bad = np.zeros(len(block.areas), dtype=bool)
    for values in block.columns.values():
        empty = np.isnan(values)
        bad |= ((values < 0) | (empty & (empty.mean(axis=0) <= 0.5))).any(axis=-1)
    return list(block.areas[bad].tolist())


def _common_ages(parts: Sequence[Block], is_open: bool) -> Array:
    if is_open and all(part.oldest for part in parts):
        return reduce(np.union1d, (part.ages for part in parts))
    return reduce(np.intersect1d, (part.ages for part in parts))


def _at(ages: Array, part: Block, name: str, key: Key) -> Array:
    sums = part.columns[name].sum(axis=0)
    used = np.isin(part.ages, ages) | isinstance(key, OpenAges)
    used &= part.ages >= ages[0]
    rows = np.searchsorted(ages, part.ages[used], side="right") - 1
    return np.bincount(rows, sums[used], len(ages)).astype(float)


def _whole_among(parts: Sequence[Block], key: str) -> set[int]:
    """The largest area, if the rest add up to it, once or, as states and their towns do, twice."""
    having = [part for part in parts if key in part.columns]
    sizes = np.concatenate([np.nansum(part.columns[key], axis=-1) for part in having])
    areas = np.concatenate([part.areas for part in having])
    times = [n for n in (2, 3) if len(sizes) > n and np.isclose(sizes.sum(), n * sizes.max(), 1e-4)]
    return {int(areas[sizes.argmax()])} if times else set()
