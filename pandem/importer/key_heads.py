"""Years, censuses or areas that are heads over a long table's columns, and no column themselves."""

import re
from collections.abc import Callable, Sequence

from pandem.importer.crosstab import Series
from pandem.importer.headings import is_sex_heading
from pandem.importer.inquiries import without_inquiry
from pandem.importer.long_keys import AREA, CENSUS, read_census, split_year
from pandem.importer.words import fold, is_total, sex_in

_SPAN = re.compile(r"\d{4}[^\d.,]")

Marked = list[tuple[str, Series]]


def under_each_head(
    kind: str, series: Sequence[Series], names_a_figure: Callable[[str], bool]
) -> Marked:
    """Each series with its label of that kind, or with none, and with the rest of its head."""
    if kind == AREA:
        return _by_area(series, names_a_figure)
    marked = [_dated(one, kind == CENSUS) for one in series]
    if any(label.isdecimal() for label, _one in marked):
        # Beside years, a column for a span of them is of the growth between two.
        pairs = zip(marked, series, strict=True)
        return [("", whole) if _SPAN.match(own[0]) else own for own, whole in pairs]
    return marked


def _dated(series: Series, is_census: bool) -> tuple[str, Series]:
    """By its lowest head that has a date, since a higher one may be the whole table's span."""
    for at in reversed(range(len(series.levels))):
        level = series.levels[at]
        label, rest = split_year(level)
        if is_census and (number := read_census(level)):
            label, rest = str(number), without_inquiry(rest)
        if label:
            return label, _with_level(series, at, rest)
    return "", series


def _with_level(series: Series, at: int, text: str) -> Series:
    levels = (*series.levels[:at], text, *series.levels[at + 1 :])
    return series._replace(levels=tuple(filter(None, levels)))


def _by_area(series: Sequence[Series], names_a_figure: Callable[[str], bool]) -> Marked:
    common = set.intersection(*(set(one.levels) for one in series)) if series else set()

    def split(one: Series) -> tuple[str, Series]:
        own = [
            (at, level)
            for at, level in enumerate(one.levels)
            if level not in common and not is_sex_heading(level) and not names_a_figure(level)
        ]
        if not own:
            return "", one
        at, level = next((pair for pair in own[::-1] if not is_total(pair[1])), own[0])
        words = level.replace("_", " ").split()
        sexes = [w for w in words if sex_in(w) or fold(w) in ("sexos", "sexes", "both")]
        name = " ".join(word for word in words if word not in sexes).strip(" ,:;-")
        return name, _with_level(one, at, " ".join(sexes))

    return list(map(split, series))
