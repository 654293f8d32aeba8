"""Lines within a table that name the rows after them: an area, as REDATAM has it, or a sex."""

import re
from collections.abc import Sequence

import numpy as np

from pandem.importer.crosstab import Facet, labelled
from pandem.importer.sheet import Indices
from pandem.importer.words import fold, sex_in, without_sex

_PAGE_BREAK = re.compile(r"^(continu|conclus|(fuente|fonte|source|notas?|notes?|procesado)\b)")
_FOOTNOTE = re.compile(
    r"(?i)\W*(fuente|fonte|source|not[ae]|procesad|elabora|fecha|date)|.*:|\W*\w(\)|/(?!\d))"
)


def is_footnote(cells: Sequence[str]) -> bool:
    """Commas may have split it, and left a year among the figures."""
    return bool(_FOOTNOTE.match(next(filter(None, cells), "")))


def is_sex_heading(text: str) -> bool:
    return sex_in(text) is not None and without_sex(text) in ("", "total", "poblacion", "sexo")


class Headings:
    def __init__(self) -> None:
        self._areas: dict[int, str] = {-1: ""}
        self._sexes: dict[int, str] = {-1: "Total"}

    def add(self, row: int, text: str) -> None:
        if is_sex_heading(text):
            self._sexes[row] = text
        elif not _PAGE_BREAK.search(fold(text)):
            self._areas[row] = re.sub(r"(?i)^[aá]rea *# *", "", text)

    def facets(self, rows: Indices) -> list[Facet]:
        facets = []
        if len(self._areas) > 1:
            facets.append(_facet("area", self._areas, rows))
        if len(self._sexes) > 1:
            # Where sexes divide each area, the rows between the area and its first sex are of both.
            within_areas = len(set(self._sexes.values())) < len(self._sexes) - 1
            fresh = dict.fromkeys(self._areas, "Total") if within_areas else {}
            facets.append(_facet("sexo", fresh | self._sexes, rows))
        return facets


def _facet(head: str, texts: dict[int, str], rows: Indices) -> Facet:
    starts = sorted(texts)
    latest = np.searchsorted(starts, rows, side="right") - 1
    return Facet([head], None, lambda: labelled([texts[start] for start in starts], latest))
