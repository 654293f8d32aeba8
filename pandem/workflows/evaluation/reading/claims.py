"""Columns that count the same thing, and columns that should agree."""

from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms.tables import Array
from pandem.language import _
from pandem.workflows.evaluation.reading.counted import (
    BORN,
    OF_PARENTS,
    PERSONS,
    WOMEN,
    Counted,
    Said,
    in_common_rows,
)

# A national table may have people of no area, and a question has those who did not answer it.
_AREAS_APART, _TABLES_APART = 0.005, 0.1


def are_equal(one: Counted, other: Counted) -> bool:
    if not (pair := in_common_rows(one.rows, other.rows)) or one.period != other.period:
        return False
    return bool(np.allclose(pair[0].counts, pair[1].counts, rtol=1e-6, equal_nan=True))


def only_one(rivals: Sequence[Counted]) -> Counted | None:
    """The finest, if they all have the same figures."""
    if not rivals or not all(are_equal(rivals[0], other) for other in rivals[1:]):
        return None
    return max(rivals, key=lambda column: len(column.rows.ages))


def settled(columns: Sequence[Counted]) -> tuple[list[Counted], list[Said]]:
    """Each table keeps its own denominators, which differ with the women who answered."""
    claims: dict[object, list[Counted]] = {}
    for n, column in enumerate(columns):
        is_own = column.topic in (WOMEN, BORN) or (column.beside and column.topic != "deaths")
        middle = column.period and round(column.period.middle, 1)
        claim = column.topic, column.sex, column.census, middle, bool(column.names)
        claims.setdefault(n if is_own else claim, []).append(column)
    kept, said = [], {}
    for rivals in claims.values():
        chosen = only_one(rivals)
        kept += [chosen] if chosen else []
        if len(rivals) > 1:
            tables = ", ".join(dict.fromkeys(column.table for column in rivals))
            message = _(
                "Dan cifras distintas de lo mismo ({what}), y no se usa ninguna. Deje solo un "
                "archivo.",
                what=rivals[0].what,
            )
            if chosen:
                message = _("Dan las mismas cifras ({what}); se usan las de {table}.")
                message = message.fill(what=chosen.what, table=chosen.table)
            own = Said("note" if chosen else "unread", "two-sources", tables, message)
            said[str(own)] = own
    return kept, list(said.values())


def doubts(columns: Sequence[Counted]) -> Iterator[Said]:
    seen: set[tuple[str, str]] = set()
    for said in *_national_beside_areas(columns), *_denominators(columns):
        if (said.table, said.code) not in seen:
            seen.add((said.table, said.code))
            yield said


def _totals(one: Counted, other: Counted) -> tuple[float, float]:
    """At the ages that both have, and in the areas that both have if both go by area."""
    if not (pair := in_common_rows(one.rows, other.rows)):
        return np.nan, np.nan
    counts: list[Array] = [rows.counts for rows in pair]
    if not (one.names and other.names):
        counts = [
            np.where(np.isnan(own).all(0), np.nan, np.nansum(own, 0)) if own.ndim > 1 else own
            for own in counts
        ]
    known = ~np.isnan(counts[0] + counts[1])
    return float(counts[0][known].sum()), float(counts[1][known].sum())


def _national_beside_areas(columns: Sequence[Counted]) -> Iterator[Said]:
    def claim(column: Counted) -> object:
        return column.topic, column.sex, column.census, column.period, column.beside

    national = {claim(column): column for column in columns if not column.names}
    for column in columns:
        if column.names and column.topic != WOMEN and (whole := national.get(claim(column))):
            parts, total = _totals(column, whole)
            if abs(parts - total) > _AREAS_APART * total and not column.faults:
                message = _(
                    "Sus áreas suman {parts:.0f} ({what}), y el país tiene {total:.0f} en {table}. "
                    "Para el país se usa esta última cifra.",
                    parts=parts,
                    what=column.what,
                    total=total,
                    table=whole.table,
                )
                yield Said("warning", "areas-do-not-add-up", column.table, message)


def _denominators(columns: Sequence[Counted]) -> Iterator[Said]:
    """Files of different populations may lie in one folder, and claim nothing twice."""
    population = [c for c in columns if c.topic == PERSONS and not c.beside]
    for column in columns:
        if not (
            column.topic in (WOMEN, *OF_PARENTS) or (column.topic == PERSONS and column.beside)
        ):
            continue
        own = [column]
        if column.topic in OF_PARENTS:
            parent = column.topic.partition("_")[0]
            own = [c for c in columns if c.topic.startswith(f"{parent}_") and _together(c, column)]
        same = [c for c in population if c.census == column.census]
        same = [c for c in same if bool(c.names) == bool(column.names)] or same
        sexes = [c for c in same if c.sex == column.sex]
        sexes = sexes or ([c for c in same if c.sex != "both"] if column.sex == "both" else [])
        if not sexes or (column.sex == "both" and sexes[0].sex != "both" and len(sexes) < 2):
            continue
        counted = sum(_totals(part, sexes[0])[0] for part in own)
        total = sum(_totals(column, sex)[1] for sex in sexes)
        if abs(counted - total) > _TABLES_APART * total:
            message = _(
                "Cuenta {counted:.0f} personas donde {table} tiene {total:.0f}. Si no es una "
                "muestra, puede ser de otra población.",
                counted=counted,
                table=sexes[0].table,
                total=total,
            )
            yield Said("warning", "populations-differ", column.table, message)


def _together(one: Counted, other: Counted) -> bool:
    return (one.census, bool(one.names)) == (other.census, bool(other.names))
