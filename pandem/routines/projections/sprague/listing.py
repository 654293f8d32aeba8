"""The report of Sprague's split."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Count, Data, Finding, diagnose, warn
from pandem.language import _, as_typed
from pandem.methods.arrays import Array, ratio
from pandem.methods.rounding import nested_remainders
from pandem.methods.sprague import multipliers, neighbours
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Heading,
    Headline,
    Line,
    Offers,
    Pages,
    Results,
    Section,
    Step,
    Steps,
    Term,
    Trace,
    Value,
)
from pandem.routines.equations import step
from pandem.routines.population_feeds import population_offer
from pandem.routines.projections import populations
from pandem.routines.projections.populations import ROUNDED, TOTAL, Figures, long_results
from pandem.routines.projections.sprague.calculation import (
    AGE,
    BOTH,
    FEMALE,
    MALE,
    OPEN_GROUP,
    Split,
    given,
    group_labels,
)

WIDEST_OPEN_GROUP = 1.5
UNEVEN_GROUP = 0.1
OLDEST_COMPARED = 65
USUAL_ROW = 12
ROUNDING_NOISE = 1e-3
_SOURCE = _("PRODEM, cap. IV; umbral propio")


def _ages(data: Data, own: Split) -> Array:
    return np.asarray(data[AGE][0] + np.arange(5 * own.closed + data[OPEN_GROUP]))


def _labels(data: Data, own: Split) -> list[str]:
    labels = list(map(as_typed, _ages(data, own).tolist()))
    return [*labels[:-1], str(_("{age} y más", age=labels[-1]))] if data[OPEN_GROUP] else labels


def _rows(own: Split, column: Count) -> Array:
    return np.concatenate([own.single[column], own.groups[column][..., own.closed :]], axis=-1)


def report(data: Data, own: Split) -> Iterator[Block | Finding]:
    yield from _doubts(data, own)
    yield Heading(_("EDADES SIMPLES POR LOS MULTIPLICADORES DE SPRAGUE"))
    ages, main = _ages(data, own), list(own.groups)[-1]
    columns = {c.key: Figures(c.label, _rows(own, c), 0) for c in own.groups}
    yield long_results("population", {"age": ages}, columns)
    yield Pages(lambda: _pages(data, own))
    yield Headline("total", TOTAL, own.groups[main].sum(-1), 0)
    yield Headline("youngest", _("De edad {age:g}", age=ages[0]), own.single[main][..., 0], 0)
    yield Steps(_labels(data, own), lambda: _steps(data, own), USUAL_ROW)
    yield Charts(lambda: _charts(data, own))
    yield from _diagnosis(data, own, main)
    if data[OPEN_GROUP] and ages[0] == 0:
        yield Offers(
            lambda: [
                population_offer(ages, _rows(own, column), column.key)
                for column in own.groups
                if (own.single[column] >= 0).all()
            ]
        )


def _doubts(data: Data, own: Split) -> Iterator[Finding]:
    for column in given(data):
        groups, single = own.groups[column], own.single[column]
        negative = np.zeros(groups.shape, dtype=bool)
        negative[..., : own.closed] = (single.reshape(*data.areas, -1, 5) < -1e-9).any(-1)
        message = _(
            "Alguna edad simple sale negativa, porque los grupos vecinos son muy distintos. Se "
            "deja así para que el grupo sume; no la publique."
        )
        yield warn(negative, "negative-age", message, at=column)
        if not data[OPEN_GROUP]:
            message = _(
                "El último grupo es mucho mayor que el anterior. Si es abierto, dígalo: aquí se "
                "repartió en cinco edades."
            )
            is_wide = groups[..., -1] > WIDEST_OPEN_GROUP * groups[..., -2]
            yield warn(is_wide, "last-group-looks-open", message, at=column)


def _pages(data: Data, own: Split) -> Iterator[Block]:
    def table(labels: list[str], values: dict[Count, Array]) -> Results:
        columns = [Column(c.key, c.label, cells, 0) for c, cells in values.items()]
        sums = {c.key: Value(None, TOTAL, cells.sum(-1), 0) for c, cells in values.items()}
        return Results(None, populations.AGE, labels, columns, below=[Line(TOTAL, sums)])

    single, groups = {}, {}
    for column in given(data):
        rows = _rows(own, column)
        padded = np.concatenate([rows, np.zeros((*data.areas, 4 * data[OPEN_GROUP]))], axis=-1)
        whole = nested_remainders(padded.reshape(*data.areas, -1, 5), 2)
        single[column] = whole.reshape(*data.areas, -1)[..., : rows.shape[-1]]
        groups[column] = whole.sum(-1)
    for values in (single, groups) if MALE in single and FEMALE in single else ():
        apart = (
            np.abs(data[MALE] + data[FEMALE] - data[BOTH]).max(-1, keepdims=True) > ROUNDING_NOISE
        )
        values[BOTH] = np.where(apart, values.get(BOTH, 0), values[MALE] + values[FEMALE])
    yield ROUNDED
    yield table(_labels(data, own), single)
    yield Section(_("Grupos de partida"))
    yield table(group_labels(data), groups)


def _steps(data: Data, own: Split) -> Iterator[Step]:
    def by_row(by_single_age: Array) -> Array:
        blank = np.full((*by_single_age.shape[:-1], int(data[OPEN_GROUP])), np.nan)
        return np.concatenate([by_single_age, blank], axis=-1)

    weights, around = multipliers(own.closed).reshape(-1, 5), neighbours(own.closed).repeat(5, 0)
    is_closed = np.arange(len(_ages(data, own))) < 5 * own.closed
    formula = " + ".join(f"{{m{n}}} * {{G{n}}}" for n in range(1, 6))
    for column, groups in own.groups.items():
        terms = {"P": Term(_rows(own, column), 1), "G": Term(groups[..., -1:], 0)}
        for n in range(5):
            terms[f"m{n + 1}"] = Term(by_row(weights[:, n]))
            terms[f"G{n + 1}"] = Term(by_row(groups[..., around[:, n]]), 0)
        text = _(
            "{who}. Cinco grupos seguidos, G1 a G5, por los multiplicadores de esta edad. El "
            "suyo es el del medio, salvo en los dos primeros y los dos últimos.",
            who=column.label,
        )
        yield step(column.key, text, f"P = {formula}", terms, is_closed)
        text = _("{who}. El grupo abierto no se reparte.", who=column.label)
        yield step(column.key, text, "P = {G}", terms, ~is_closed)


def _charts(data: Data, own: Split) -> Iterator[Chart]:
    ages = _ages(data, own)[: 5 * own.closed]
    for column in reversed(own.groups):
        fifths = own.groups[column][..., : own.closed] / 5
        traces = [
            Trace(_("un quinto de cada grupo"), ages[2::5], fifths, "points"),
            Trace(_("edades simples"), ages, own.single[column], "line"),
        ]
        caption = _("La curva sigue a los grupos con sus altibajos: los reparte, no los suaviza.")
        yield Chart(column.label, populations.AGE, _("Personas"), traces, caption=caption)


def _diagnosis(data: Data, own: Split, main: Count) -> Iterator[Finding]:
    groups, ages = own.groups[main][..., : own.closed], data[AGE][1 : own.closed - 1]
    uneven = np.abs(ratio(2 * groups[..., 1:-1], groups[..., :-2] + groups[..., 2:]) - 1)
    uneven = np.nan_to_num(uneven) * (ages <= OLDEST_COMPARED)
    message = _(
        "El grupo que empieza a los {age:g} años se aparta un {percent:.0f}% del promedio de sus "
        "vecinos, y las edades simples copian esa onda. Si es un error de declaración, suavice "
        "antes los grupos."
    )
    age, worst = ages[uneven.argmax(-1)], uneven.max(-1)
    yield diagnose(
        worst > UNEVEN_GROUP, "uneven-groups", message, _SOURCE, age=age, percent=100 * worst
    )
    message = _(
        "Las edades 0 a 4 son las menos seguras: solo tienen vecinos por un lado, y la curva no "
        "recoge las muertes del primer año. Si hay nacimientos registrados, prefiéralos."
    )
    yield diagnose(data[AGE][0] == 0, "first-ages", message, _SOURCE)
