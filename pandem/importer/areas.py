"""Which rows are kept, and to which area each belongs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Option
from pandem.importer.crosstab import Crosstab, Facet, no_such_value
from pandem.importer.option_sheet import parse_cell
from pandem.importer.remarks import Remarks
from pandem.importer.sheet import Indices, Mask, in_order_of_appearance
from pandem.importer.words import fold
from pandem.language import Problem, _, quoted

MOST_AREAS = 200_000


class Areas(NamedTuple):
    """`of_row` has each row of the body's place in `names`, if the row is `kept`."""

    names: list[tuple[str, ...]]
    of_row: Indices
    kept: Mask


def find_areas(
    crosstab: Crosstab,
    by: Sequence[Facet],
    where: Mapping[Facet, Sequence[str]],
    among: Mask | bool = True,
) -> Areas:
    kept = np.ones(len(crosstab.rows), dtype=bool) & among
    for facet, values in where.items():
        codes = [code for value in values for code in _codes_of(facet, value)]
        kept &= np.isin(facet.codes, codes)
    if not kept.any():
        raise Problem("no-rows", _("Ninguna fila cumple todas las condiciones a la vez."))

    names: list[tuple[str, ...]] = [()]
    of_row = np.zeros(len(kept), dtype=np.int32)
    for facet in by:
        size = len(facet.labels)
        pairs, dense = np.arange(size), facet.codes
        if len(names) > 1:
            pairs, dense = np.unique(
                of_row.astype(np.int64) * size + facet.codes, return_inverse=True
            )
        used = in_order_of_appearance(dense[kept], len(pairs))
        if len(used) > MOST_AREAS:
            message = _("Hay más de {most} áreas, y no se calculan.", most=MOST_AREAS)
            raise Problem("too-large", message)
        names = [(*names[pair // size], facet.labels[pair % size]) for pair in pairs[used].tolist()]
        places = np.zeros(len(pairs), dtype=np.int32)
        places[used] = np.arange(len(used))
        of_row = places[dense]
    return Areas(names, of_row, kept)


def _codes_of(facet: Facet, value: str) -> list[int]:
    """As it is written or, failing that, whatever its case and accents."""
    if value in facet.labels:
        return [facet.labels.index(value)]
    if codes := [code for code, label in enumerate(facet.labels) if fold(label) == fold(value)]:
        return codes
    raise no_such_value(facet.name, value, facet.labels)


def options_by_area(
    facets: Mapping[Option, Facet], areas: Areas, places: Indices, remarks: Remarks
) -> dict[Option, list[Any]]:
    """From the columns that bear an option's key and have one value in each area."""
    options = {}
    of_row = areas.of_row[areas.kept]
    for option, facet in facets.items():
        codes = facet.codes[areas.kept]
        own = np.zeros(len(areas.names), dtype=np.intp)
        own[of_row] = codes
        varies = np.unique(of_row[own[of_row] != codes])
        if 2 * len(varies) > len(own):
            continue
        message = _(
            "La columna {head} debe tener un solo valor en cada área.", head=quoted(facet.head)
        )
        remarks.refuse(places[varies].ravel().tolist(), Problem("bad-option", message))
        parsed = [
            _parse(option, label, places[own == code].ravel().tolist(), remarks)
            if code in own
            else None
            for code, label in enumerate(facet.labels)
        ]
        options[option] = [parsed[code] for code in own.tolist()]
        message = _("{label} se tomó de la columna {head}.", head=quoted(facet.head))
        remarks.note("option-read", message.fill(label=option.label))
    return options


def _parse(option: Option, text: str, areas: Iterable[int], remarks: Remarks) -> Any:
    try:
        return parse_cell(option, text) if text else None
    except Problem as problem:
        message = _("{place}: {cause}", place=option.key, cause=problem.message)
        remarks.refuse(areas, Problem(problem.code, message, "options", option.key))
        return None
