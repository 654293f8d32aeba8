"""The questions that most routines after those of 1986 put in the same way."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Figure,
    FixedAges,
    Groups,
    Key,
    Number,
    Numbers,
    OpenGroups,
    Option,
    Points,
    SomeAges,
    Table,
    plain_sheet,
)
from pandem.forms.ages import OLDEST, SINGLE_YEARS
from pandem.language import Label, Text, _, as_typed
from pandem.methods.arrays import Array

_HEAD_WIDTH = 11


async def ask_options(ask: Ask, *options: Option) -> None:
    """Each by its label. One that the answers so far leave without use is taken out instead."""
    for option in options:
        if not option.applies(ask.data):
            ask.forget(option)
        elif isinstance(option, Choice):
            await ask.choose(option, option.label)
        elif isinstance(option, Numbers):
            await ask.numbers(option, _("{label}:", label=option.label))
        elif option.optional and option.default is None:
            await ask.number(option, _("{label} (opcional):", label=option.label), optional=True)
        else:
            await ask_number(ask, option)


async def ask_number(ask: Ask, option: Number) -> float:
    """It must be answered, though other data might do without it."""
    return await ask.number(option, _("{label}:", label=option.label))


async def ask_one_of(ask: Ask, key: str, prompt: Label, options: Sequence[Number]) -> Number:
    """Which of those options is to be given, and then its value. `key` is the question's own."""
    by_key = {option.key: option for option in options}
    which = Choice(key, prompt, {option.key: option.label for option in options})
    given = next(filter(ask.data.has, options), options[0])
    chosen = by_key[await ask.choose(which, prompt, stored=given.key)]
    ask.forget(*(option for option in options if option is not chosen))
    await ask_number(ask, chosen)
    return chosen


async def ask_table(
    ask: Ask,
    table: Table,
    columns: Sequence[Figure] | Mapping[Figure, Label],
    *,
    heading: Label = "",
    by: Key | None = None,
    rows: Array | None = None,
    reach: float = 0,
    of: Label = "",
) -> None:
    """The rows, if the key leaves them open and they are not given, and then the grid.

    The table is left with those columns alone. `by` is its key, if it can have either of two.
    `reach` is a group that the other answers call for, beyond those that the key always needs.
    `of` names a second table in the question about its ages.
    """
    key, data = by or table.keys[0], ask.data
    heads = dict(columns) if isinstance(columns, Mapping) else {c: head_of(c) for c in columns}
    data.bring_back(table)
    if isinstance(key, Points):
        await ask.points(table, heads, heading)
        return
    rows = await _ask_rows(ask, table, key, reach, of) if rows is None else rows
    data.lay_out(table, rows, list(heads), only=True, by=key)
    await ask.grid(plain_sheet(data, table, heads, rows, heading))


def head_of(column: Figure) -> str:
    figure, census = column.inquiry or (column, 0)
    lines = textwrap.wrap(str(figure.label), _HEAD_WIDTH, break_long_words=False)
    return "\n".join([*lines, str(_("censo {n}", n=census))] if census else lines)


async def _ask_rows(ask: Ask, table: Table, key: Key, reach: float, of: Label) -> Array:
    if isinstance(key, FixedAges | SomeAges):
        return key.ages
    if isinstance(key, OpenGroups):
        return await _ask_open_groups(ask, table, key, of)
    assert isinstance(key, Groups)
    had = ask.data[key] if ask.data.has(key) else None
    first = float(key.ages[0])
    if key.start_by > first:
        starts = key.ages[key.ages <= key.start_by]
        labels = dict(zip(starts.tolist(), key.labels(starts), strict=True))
        usual = key.start_by if len(starts) == 2 else first
        which = Choice(_steering(table, "first-row"), _("Primer grupo"), labels)
        first = await ask.choose(which, which.label, stored=usual if had is None else float(had[0]))
    least, last = max(key.earliest_end(first), reach), float(key.ages[-1])
    if had is not None and key.more:
        last = max(last, float(had[-1]))
    if least < last:
        prompt = _("El último grupo empieza en ({least} a {most}):")
        if key.width == 1:
            prompt = _("Última edad ({least} a {most}):")
        usual = max(least, key.usual if had is None else float(had[-1]))
        last = await _ask_last(ask, table, prompt, least, last, key.width, usual)
    return np.arange(first, last + 1, key.width)


async def _ask_open_groups(ask: Ask, table: Table, key: OpenGroups, of: Label) -> Array:
    had = ask.data[key] if ask.data.has(key) else None
    patterns = {"{}, {}, {}...".format(*beginning): beginning for beginning in key.beginnings}
    pattern = next(iter(patterns))
    if len(patterns) > 1:
        which = Choice(_steering(table, "first-row"), _("Edades"), {own: own for own in patterns})
        stored = pattern if had is None else "{:g}, {:g}, {:g}...".format(*had)
        prompt = _("Los grupos empiezan a las edades")
        if of:
            prompt = _("En {table}, los grupos empiezan a las edades", table=of)
        pattern = await ask.choose(which, prompt, stored=stored)
    beginning = patterns[pattern]
    prompt = _("Edad del grupo abierto ({least} a {most}):")
    step, usual = 1 if beginning == SINGLE_YEARS else 5, key.usual if had is None else had[-1]
    most = min(key.oldest_open, OLDEST)
    last = await _ask_last(ask, table, prompt, key.youngest_open, most, step, float(usual))
    return key.rows(beginning, last)


async def _ask_last(
    ask: Ask, table: Table, prompt: Text, least: float, most: float, step: int, usual: float
) -> float:
    field = Number(_steering(table, "last-row"), prompt, least=least, most=most, whole=True)
    return await ask.number(
        field,
        prompt.fill(least=as_typed(least), most=as_typed(most)),
        stored=usual,
        objection=lambda age: _("Debe ser múltiplo de 5.") if age % step else None,
    )


def _steering(table: Table, question: str) -> str:
    """Taking the table from another file makes the screens forget the answers with such keys."""
    return f"{table.key}.{question}"
