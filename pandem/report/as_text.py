"""The summary and the listings, as text."""

import textwrap
from collections.abc import Iterator, Sequence

from pandem.language import _, plain
from pandem.report.contents import LaidOut, Printed, options_line
from pandem.report.flat import Flat, printed
from pandem.report.formats import Style
from pandem.report.listing import WIDTH, listing_text, paragraphs
from pandem.report.run import Run
from pandem.report.summary import Summary, summaries
from pandem.report.text_table import draw_laid_out
from pandem.version import EDITION

_HEAD_WIDTH, _SHORTEST_NAME, _CHART_HEIGHT = 7, 16, 26


def write(runs: Sequence[Run], style: Style) -> str:
    texts = [
        "".join(f"{line.text}\n" for line in summary_lines(summary))
        for summary in (summaries(runs) if style.summary else ())
    ]
    for run in runs if style.detail else ():
        texts += [
            listing_text(
                *run.place(area), classic=style.classic, name=run.name(area), explain=style.explain
            )
            for area in style.areas(run, run.done)
        ]
        texts += _charts(run) if style.charts else []
    return "\n\n".join(texts)


def _charts(run: Run) -> list[str]:
    from pandem.report.chart_text import text_of
    from pandem.report.plot import plots_of

    drawn = (text_of(plot, WIDTH, _CHART_HEIGHT) for plot in plots_of(*run.place(run.done[0])))
    texts = ([plain("".join(text for _style, text in line)) for line in lines] for lines in drawn)
    return ["".join(f"{line.rstrip()}\n" for line in lines if line.strip()) for lines in texts]


def summary_lines(summary: Summary) -> Iterator[Printed]:
    first = summary.runs[0]
    yield Printed(str(_("RESUMEN. {method}", method=first.method)), "heading")
    yield Printed(EDITION)
    if len(summary.runs) == 1 and first.outcomes:
        yield from (Printed(plain(line)) for line in first.outcomes[0].data.title if line)
    yield Printed("")

    table, legend = summary.marked()
    yield from map(Printed, _drawn(table, len(summary.name_heads)))
    yield from paragraphs([Printed(plain(text), "warning") for text in legend])
    notes = [Printed(plain(note), "note") for note in summary.notes()]
    outcomes = [outcome for run in summary.runs for outcome in run.outcomes]
    options = [line for outcome in outcomes for line in options_line(outcome.data.without_counts())]
    yield from paragraphs([*dict.fromkeys([*notes, *options])])


def _drawn(table: Flat, naming: int) -> list[str]:
    """The first `naming` columns are one, whose long names take more than one line."""
    heads = [
        textwrap.fill(str(head.label), _HEAD_WIDTH, break_long_words=False, break_on_hyphens=False)
        for head in table.heads[naming:]
    ]
    rows = [
        [printed(cell, head.decimals) for cell, head in zip(row, table.heads, strict=True)]
        for row in table.rows
    ]
    columns = zip(heads, *(row[naming:] for row in rows), strict=True)
    taken = sum(1 + max(map(len, [*head.split("\n"), *cells])) for head, *cells in columns)
    room = max(_SHORTEST_NAME, WIDTH - taken)
    body = []
    for row in rows:
        name = " / ".join(filter(None, row[:naming]))
        first, *rest = (
            [name] if len(name) <= room else textwrap.wrap(name, room, subsequent_indent=" ")
        )
        body += [[first, *row[naming:]], *([more, *[""] * len(heads)] for more in rest)]
    stub = textwrap.fill(plain(" / ".join(str(head.label) for head in table.heads[:naming])), room)
    return draw_laid_out(LaidOut([""] * (len(heads) + 1), [stub, *heads], [body]), WIDTH)
