"""A recipe, and the data that it makes."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.catalog import BY_ID, Entry
from pandem.forms import Data, Form
from pandem.forms.tabulations import Sex, Tabulations
from pandem.language import Label, _
from pandem.workflows.recipes.known import FACT_NAMES, Known
from pandem.workflows.recipes.lacking import (
    OTHER_AGES,
    WHOSE,
    Lacking,
    with_detail,
)
from pandem.workflows.recipes.sources import Sources

LONGEST_PREFIX = 6
_LETTERS = {"female": "F", "male": "M", "both": ""}

Columns = Mapping[str, ArrayLike | None]


class Contents:
    """Options, and each table's columns, by their keys. Whatever is None is left out."""

    def __init__(self, options: Mapping[str, object], **tables: Columns | None) -> None:
        self.options = options
        self.tables = tables


class Variant(NamedTuple):
    """One of several uses of a routine. `letter` goes in the file's name, and is not F or M."""

    key: str
    letter: str
    label: Label


class Recipe(NamedTuple):
    """`sexes` are those that it estimates for, one at a time."""

    routine: str
    fill: Callable[[Sources], Contents]
    sexes: Sequence[Sex] = ("both",)
    variant: Variant | None = None

    @property
    def method(self) -> str:
        return f"{self.routine}/{self.variant.key}" if self.variant else self.routine


class Prepared(NamedTuple):
    """A routine's data, ready to run or to store as `name` with the entry's extension.

    `method` is the routine's id, and after a slash the variant's key if it has several. With
    `sex` it tells one from all the others. `facts` are the fields of `Known` that it used.
    """

    method: str
    sex: Sex
    entry: Entry
    name: str
    title: Label
    data: Data
    facts: tuple[str, ...]

    @property
    def file_name(self) -> str:
        return f"{self.name}.{self.entry.data_extensions[0]}"


def follow(
    recipe: Recipe, sex: Sex, tabulations: Tabulations, known: Known, prefix: str, place: Label
) -> Prepared:
    entry, sources = BY_ID[recipe.routine], Sources(tabulations, known, sex)
    contents = recipe.fill(sources)
    data = _data(contents, entry.load().form, tabulations.areas)
    name, details = prefix, []
    if recipe.variant:
        name += recipe.variant.letter
        details.append(recipe.variant.label)
    if len(recipe.sexes) > 1:
        name += _LETTERS[sex]
        details.append(WHOSE[sex])
    facts = tuple(dict.fromkeys(sources.used))
    used = ", ".join(dict.fromkeys(str(FACT_NAMES[fact]) for fact in facts))
    outside = _("Con {source}: {facts}", source=known.source, facts=used) if facts else ""
    data.title = ", ".join(map(str, filter(None, [place, *details]))), str(outside)
    title = entry.title
    for detail in details:
        title = with_detail(title, detail)
    return Prepared(recipe.method, sex, entry, name, title, data, facts)


def _data(contents: Contents, form: Form, areas: tuple[int, ...]) -> Data:
    data = Data(form, areas)
    options = {option.key: option for option in form.options}
    for key, value in contents.options.items():
        if value is not None:
            data.set(options[key], options[key].stored(value))
    tables = {table.key: table for table in form.tables}
    for name, columns in contents.tables.items():
        if columns is None:
            continue
        keys = {key.key: key for key in tables[name].keys_among(columns)}
        given = {k: np.asarray(own, dtype=float) for k, own in columns.items() if own is not None}
        if any(key.fault(np.unique(given[k])) for k, key in keys.items()):
            raise Lacking(OTHER_AGES)
        data.tables[name] = {
            k: own if k in keys else np.broadcast_to(own, (*areas, own.shape[-1]))
            for k, own in given.items()
        }
    return data
