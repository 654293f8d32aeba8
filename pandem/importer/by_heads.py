"""A year or an area may be a head over some columns, and no column itself."""

import re
from collections.abc import Sequence

from pandem.importer.candidates import BY_KEY, Candidate
from pandem.importer.crosstab import Crosstab
from pandem.importer.words import AREA_HEADS, YEAR_HEADS, fold, without_sex

YEAR = re.compile(r"\b\d{4}\b")


def under_heads(
    crosstab: Crosstab, found: list[Candidate], name: str, values: Sequence[str]
) -> list[Candidate]:
    wanted = [f" {fold(value)} " for value in values]
    under = [c for c in found if any(value in f" {fold(c.series.head)} " for value in wanted)]
    if not under:
        raise crosstab.no_such_column(name)
    return _completed(under, found, values[0])


def by_heads(
    crosstab: Crosstab, found: list[Candidate], names: Sequence[str]
) -> list[tuple[dict[str, str], list[Candidate]]]:
    """Each part's label under that name, and its candidates."""
    if not names:
        return [({}, found)]
    shared: dict[str, set[str]] = {}
    for c in found:
        shared[c.key] = shared.get(c.key, set(c.series.levels)) & set(c.series.levels)
    by_label: dict[str, list[Candidate]] = {}
    for c in found:
        own = " ".join(x for x in c.series.levels if x not in shared[c.key] and without_sex(x))
        year = YEAR.search(fold(own)) if fold(names[0]) in YEAR_HEADS else None
        by_label.setdefault(year[0] if year else own, []).append(c)
    common = by_label.pop("", [])
    if len(names) > 1 or not by_label or fold(names[0]) not in YEAR_HEADS | AREA_HEADS:
        raise crosstab.no_such_column(names[-1])
    return [({names[0]: label}, _completed(own, common, label)) for label, own in by_label.items()]


def _completed(own: list[Candidate], others: list[Candidate], label: str) -> list[Candidate]:
    """With the columns that are under no such head, unless they are of another year."""
    keys = {c.key for c in own}

    def is_of_another_year(c: Candidate) -> bool:
        years = YEAR.findall(fold(c.series.head))
        return bool(YEAR.fullmatch(label) and years) and label not in years and c.rank != BY_KEY

    return own + [c for c in others if c.key not in keys and not is_of_another_year(c)]
