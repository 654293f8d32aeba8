"""Two results of the same data, side by side."""

import math
import textwrap
from collections.abc import Iterator, Sequence

from pandem.forms import Data
from pandem.language import _, plain, rounded
from pandem.report.blocks import Column, Headline, Results
from pandem.report.contents import LaidOut, Printed
from pandem.report.figures import DASH
from pandem.report.listing import WIDTH, paragraphs
from pandem.report.outcome import Outcome
from pandem.report.text_table import draw_laid_out

_COLUMNS_AT_A_TIME = 3


def compared(first: Outcome, second: Outcome) -> Iterator[Printed]:
    """The options that differ, the headline figures, and each column that changes."""
    yield Printed(str(_("LOS DOS RESULTADOS")), "heading")
    for letter, outcome, other in ("A", first, second), ("B", second, first):
        text = f"{letter}: {_differing_options(outcome.data, other.data)}"
        yield from (Printed(line) for line in textwrap.wrap(text, WIDTH, subsequent_indent="   "))
    pairs = [(first.listings()[0], listing) for listing in second.listings()]
    if len(first.listings()) > 1:
        seconds = second.listings() * len(first.listings())
        pairs = list(zip(first.listings(), seconds, strict=False))
    for one, other in pairs:
        for table in _headlines(one, other), *_columns(one, other):
            yield Printed("")
            yield from map(Printed, draw_laid_out(table, WIDTH))
    for letter, outcome in ("A", first), ("B", second):
        warnings = [
            _("Aviso en {letter}: {warning}", letter=letter, warning=w) for w in outcome.warnings()
        ]
        yield from paragraphs([Printed(plain(warning), "warning") for warning in warnings])


def _differing_options(data: Data, other: Data) -> str:
    own, others = data.options_in_force(), other.options_in_force()
    differing = [o for o in data.form.options if own.get(o) != others.get(o)]
    return "; ".join(
        f"{o.label}: {o.show(own[o]) if o in own else _('sin indicar')}" for o in differing
    )


def _text(figure: float | str, decimals: int) -> str:
    if isinstance(figure, str):
        return plain(figure)
    return rounded(figure, decimals) if math.isfinite(figure) else DASH


def _headlines(one: Outcome, other: Outcome) -> LaidOut:
    """Those of one family are matched in their order with those of another."""
    firsts, seconds = ([x for x in each.items if isinstance(x, Headline)] for each in (one, other))
    rows = []
    for first in firsts:
        for second in seconds:
            if first.key.startswith(second.key) or second.key.startswith(first.key):
                if first.key != second.key and first.key in {each.key for each in seconds}:
                    continue
                a, b = one.figure(first.value, ()), other.figure(second.value, ())
                label = max(str(first.label), str(second.label), key=len)
                rows.append([label, *(_text(figure, first.decimals) for figure in (a, b, b - a))])
    return LaidOut([""] * 4, ["", "A", "B", "B - A"], [rows] if rows else [])


def _columns(one: Outcome, other: Outcome) -> Iterator[LaidOut]:
    tables = {item.key: item for item in other.items if isinstance(item, Results) and item.key}
    for table in one.items:
        if isinstance(table, Results) and table.shown and (twin := tables.get(table.key or "")):
            labels = list(dict.fromkeys(map(str, [*table.labels, *twin.labels])))
            twins = {column.key: column for column in twin.columns if column.key and column.shown}
            changed = []
            for column in table.columns:
                if column.shown and column.key in twins:
                    a, b = (
                        _cells(one, table, column, labels),
                        _cells(other, twin, twins[column.key], labels),
                    )
                    changed += [(" ".join(f"{column.over} {column.head}".split()), a, b)] * (a != b)
            for start in range(0, len(changed), _COLUMNS_AT_A_TIME):
                some = changed[start : start + _COLUMNS_AT_A_TIME]
                overs = ["", *(head for head, _a, _b in some for _side in "AB")]
                rows = zip(labels, *(cells for _head, *pair in some for cells in pair), strict=True)
                yield LaidOut(overs, [str(table.head), *"AB" * len(some)], [list(map(list, rows))])


def _cells(outcome: Outcome, table: Results, column: Column, labels: Sequence[str]) -> list[str]:
    figures = outcome.cells(column.values, len(table.labels), ())
    by_label = dict(zip(map(str, table.labels), figures, strict=True))
    return [
        _text(by_label[label], column.decimals) if label in by_label else "" for label in labels
    ]
