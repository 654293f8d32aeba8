"""The country as the sum of its areas, and the areas that some columns lack."""

from collections.abc import Callable, Sequence

import numpy as np

from pandem.forms import Finding, warn
from pandem.forms.tabulations import ByAge
from pandem.language import Problem, _
from pandem.workflows.evaluation.lack import Lack
from pandem.workflows.evaluation.reading.areas import listing
from pandem.workflows.evaluation.reading.counted import Counted, Name

# The share of a table that may lie in areas which another lacks, and the rest be the country.
MOST_UNMATCHED = 0.01

Rows = Callable[[Counted], ByAge]


def areas_lacking(used: Sequence[Counted], names: Sequence[Name]) -> dict[int, Problem]:
    places, problems = {name: place for place, name in enumerate(names)}, dict[int, Problem]()
    for column in used:
        absent = dict.fromkeys(places.keys() - set(column.names), _("No tiene esta área."))
        for name, cause in {**absent, **column.faults}.items():
            message = _("{place}: {cause}", place=column.table, cause=cause)
            problems.setdefault(places[name], Problem("area-lacking", message))
    return problems


def of_the_country(used: Sequence[Counted], names: Sequence[Name]) -> tuple[Rows, list[Finding]]:
    """Columns by area are added over the same areas, or their ratios would be false."""
    summed, findings = [column for column in used if column.names], []
    if not summed:
        return (lambda column: column.rows), []
    listed = np.array([np.isin(np.arange(len(names)), _places(c, names)) for c in summed])
    kept = listed.all(0) & ~np.any([_is_spoilt(column) for column in summed], axis=0)
    is_mixed = len(summed) < len(used)
    for column, own in zip(summed, listed, strict=True):
        sizes = np.nansum(column.rows.counts, axis=-1)
        unmatched = own & ~listed.all(0)
        lost = sizes[unmatched].sum() > MOST_UNMATCHED * sizes.sum()
        if lost or not kept.any() or (is_mixed and not kept.all()):
            odd = [names[n] for n in np.flatnonzero(unmatched if lost else ~kept).tolist()]
            what = _("tablas del país entero, porque no en todas se puede sumar {areas}")
            raise Lack(what.fill(areas=listing(odd)))
    if not kept.all():
        message = _(
            "Es la suma de las áreas sin {areas}, cuyos datos faltan o no sirven: no es el "
            "país entero.",
            areas=listing([names[n] for n in np.flatnonzero(~kept).tolist()]),
        )
        findings.append(warn(True, "country-incomplete", message))

    def rows(column: Counted) -> ByAge:
        own = column.rows
        return own._replace(counts=own.counts[kept].sum(0)) if column.names else own

    return rows, findings


def _places(column: Counted, names: Sequence[Name]) -> list[int]:
    own = set(column.names)
    return [place for place, name in enumerate(names) if name in own]


def _is_spoilt(column: Counted) -> np.ndarray:
    """With a negative cell, or an empty one at an age that was asked of other areas."""
    empty = np.isnan(column.rows.counts)
    return np.asarray(((column.rows.counts < 0) | (empty & ~empty.all(0))).any(-1))
