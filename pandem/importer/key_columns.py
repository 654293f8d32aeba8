"""The column that has a long table's areas, years or censuses, if any has."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from pandem.forms import Key
from pandem.importer.crosstab import Crosstab, Facet, labelled
from pandem.importer.inquiries import without_inquiry
from pandem.importer.long_keys import (
    CENSUS,
    is_head_of,
    is_own_head,
    is_residence,
    read_census,
    read_year,
    split_year,
)
from pandem.importer.sheet import Indices
from pandem.importer.words import is_total, is_unknown


def with_headings_split(crosstab: Crosstab) -> Crosstab:
    """A line such as «Costa, censo 1970» names both the area and the year of the rows after it."""
    facets = []
    for facet in crosstab.facets:
        lines = facet.labels if facet.column is None else []
        years = [split_year(line)[0] or str(read_census(line) or "") for line in lines]
        if not any(years) or any(
            line and not year for line, year in zip(lines, years, strict=True)
        ):
            facets.append(facet)
            continue
        facets.append(relabelled(facet, years, ["año"]))
        if any(names := [without_inquiry(split_year(line)[1]) for line in lines]):
            facets.append(relabelled(facet, names))
    return crosstab._replace(facets=facets)


def relabelled(facet: Facet, labels: Sequence[str], levels: Sequence[str] = ()) -> Facet:
    return Facet(levels or facet.levels, facet.column, lambda: labelled(labels, facet.codes))


def date_column(key: Key, free: Sequence[Facet], *, headed: bool) -> Facet | None:
    """One that is `headed` as such and mostly reads so; or any at the left that wholly does."""
    read: Callable[[str], object] = read_census if key.key == CENSUS else read_year
    if headed:
        named = [facet for facet in free if is_head_of(key, facet.head)]
        named.sort(key=lambda facet: not is_own_head(key, facet.head))
        return next((f for f in named if any(read(x) or split_year(x)[0] for x in f.labels)), None)
    leftmost = (facet for facet in free if not facet.column)
    return next((f for f in leftmost if all(map(read_year, filter(None, f.labels)))), None)


def area_columns(crosstab: Crosstab, key: Key, free: Sequence[Facet]) -> list[Facet]:
    """The finest column of names, and any other that it takes to tell namesakes apart."""
    numeric = {int(series.columns[0]) for series in crosstab.series}
    named = [facet for facet in free if is_head_of(key, facet.head) and any(facet.labels)]
    named = named or [f for f in free if f.column not in numeric and len(f.labels) > 1][:1]
    places = [facet for facet in named if not is_residence(facet.labels)]
    if len(places) <= 1:
        return places or named[:1]
    places.sort(key=lambda facet: (facet.column in numeric, -len(facet.labels)))
    chosen = places[:1]
    own = np.array([bool(x) and not is_total(x) and not is_unknown(x) for x in chosen[0].labels])
    rows = own[chosen[0].codes]
    for facet in places[1:]:
        is_a_stray_line = facet.column is None and "" in facet.labels
        if not is_a_stray_line and _distinct([*chosen, facet], rows) > _distinct(chosen, rows):
            chosen.append(facet)
    return sorted(chosen, key=lambda facet: facet.column or 0)


def _combined(facets: Sequence[Facet]) -> Indices:
    start = np.zeros(len(facets[0].codes), dtype=np.int64)
    return reduce(lambda codes, facet: codes * len(facet.labels) + facet.codes, facets, start)


def _distinct(facets: Sequence[Facet], rows: np.ndarray) -> int:
    return len(np.unique(_combined(facets)[rows]))


def joined(facets: Sequence[Facet]) -> Facet:
    """As `PB / Bonito`. A row that is a total in any of them is called by that alone."""
    if len(facets) == 1:
        return facets[0]
    _values, firsts, codes = np.unique(_combined(facets), return_index=True, return_inverse=True)
    parts = zip(
        *([f.labels[code] for code in f.codes[firsts].tolist()] for f in facets), strict=True
    )
    names = [next(filter(is_total, own), " / ".join(filter(None, own))) for own in parts]
    head = " / ".join(facet.name for facet in facets)
    return Facet([head], facets[-1].column, lambda: labelled(names, codes))
