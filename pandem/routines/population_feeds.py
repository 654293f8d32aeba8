"""An offered `Population` as a column of a routine's table, in that table's own rows."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from pandem.forms import Ages, Choice, Data, Feed, Figure, OpenAges, Option, Taken
from pandem.forms.feeds import Field
from pandem.language import Label, _
from pandem.methods.age_structure import has_bounds
from pandem.methods.arrays import Array, sum_from
from pandem.routines.offers import Population

_WHOSE = {"female": _("Mujeres"), "male": _("Hombres"), "both": _("Ambos sexos")}


def population_offer(
    ages: Array, persons: Array, sex: str | None, deaths: Array | None = None
) -> Population:
    label = _("{who}: {total:.0f} personas, hasta {age:g} y más")
    if deaths is not None:
        label = _("{who}: {total:.0f} personas, con sus defunciones")
    who: Label = _("Población") if sex is None else _WHOSE[sex]
    named = label.fill(who=who, total=float(persons.sum()), age=float(ages[-1]))
    return Population(named, ages, persons, sex, deaths)


def population_feeds(
    key: Ages,
    *columns: Figure,
    deaths: Figure | None = None,
    sex: Choice[str] | str | None = None,
    resets: Mapping[Figure, Sequence[Option]] | None = None,
) -> list[Feed[Population]]:
    """For each of `columns`, such as either census of two; with `deaths`, if the offer has them.

    Where another column is filled, the rows stay as they are, and so does the answer to `sex`.
    Otherwise that option follows the offer; a fixed `sex` is the only one taken. `resets` are the
    options that described the figures which a column had, such as the years that deaths cover.
    """

    def feed(persons: Figure, at: Figure) -> Feed[Population]:
        def take(data: Data, offer: Population) -> Taken | None:
            figures = {persons: offer.persons}
            if deaths and offer.deaths is not None:
                figures[deaths] = offer.deaths
            others = (c for c in data.form.table_of(persons).every_figure if c not in figures)
            is_bound = any(map(data.filled, others))
            rows = _rows(data, key, offer.ages, is_bound)
            if rows is None or at not in figures or not _suits(data, sex, offer.sex, is_bound):
                return None
            taken: dict[Field, object] = {key: rows}
            for column, counts in figures.items():
                taken[column] = _regrouped(counts, offer.ages, key.spans(rows))
                taken |= dict.fromkeys((resets or {}).get(column, ()))
            if isinstance(sex, Choice) and offer.sex:
                taken[sex] = offer.sex
            return taken

        return Feed(Population, [at], take)

    with_deaths = [feed(columns[0], deaths)] if deaths else []
    return [*(feed(column, column) for column in columns), *with_deaths]


def _suits(data: Data, sex: Choice[str] | str | None, offered: str | None, is_bound: bool) -> bool:
    if sex is None or offered is None:
        return True
    if isinstance(sex, str):
        return offered == sex
    return offered == data[sex] if is_bound and data.has(sex) else offered in sex.values


def _rows(data: Data, key: Ages, offered: Array, is_bound: bool) -> Array | None:
    """Those that the table has, if the offer can fill them; or else the finest that it admits."""
    layouts = [data[key]] if data.has(key) else []
    if isinstance(key, OpenAges) and not is_bound:
        layouts += _open_layouts(offered)
    for rows in layouts:
        bounds = [age for span in key.spans(rows) for age in span if math.isfinite(age)]
        if len(rows) > 1 and has_bounds(offered, *bounds) and not key.fault(rows):
            return rows
    return None


def _open_layouts(offered: Array) -> Iterator[Array]:
    fives = offered % 5 == 0
    for kept in offered >= 0, fives | (offered == 1), fives, fives & (offered >= 5):
        rows = offered[kept]
        yield from (rows[:end] for end in range(len(rows), 1, -1))


def _regrouped(counts: Array, ages: Array, spans: Sequence[tuple[float, float]]) -> Array:
    start, end = np.append(sum_from(counts), 0)[np.searchsorted(ages, spans)].T
    return np.asarray(start - end)
