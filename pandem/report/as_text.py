"""The summary and the listings, as text."""

import math
import textwrap
from collections.abc import Iterator, Sequence

from pandem.language import _, plain, rounded
from pandem.report.contents import LaidOut, Printed, options_line
from pandem.report.figures import DASH
from pandem.report.formats import Style
from pandem.report.listing import listing_text, paragraphs
from pandem.report.run import Run
from pandem.report.summary import Summary, summaries
from pandem.report.text_table import draw_laid_out
from pandem.version import EDITION

_WIDTH = 76
_HEAD_WIDTH = 8


def write(runs: Sequence[Run], style: Style) -> str:
    texts = [
        "".join(f"{line.text}\n" for line in summary_lines(summary))
        for summary in (summaries(runs) if style.summary else ())
    ]
    for run in runs if style.detail else ():
        texts += [
            listing_text(*run.place(area), classic=style.classic, name=run.name(area))
            for area in style.areas(run, run.done)
        ]
    return "\n\n".join(texts)


def summary_lines(summary: Summary) -> Iterator[Printed]:
    first = summary.runs[0]
    yield Printed(str(_("RESUMEN. {method}", method=first.method)), "heading")
    yield Printed(EDITION)
    if len(summary.runs) == 1 and first.outcomes:
        yield from (Printed(plain(line)) for line in first.outcomes[0].data.title if line)
    yield Printed("")

    names = [plain(" / ".join(filter(None, name))) for name in summary.names]
    rows, remarks = [], []
    for name, (run, area), figures in zip(
        names, summary.areas, summary.figures.tolist(), strict=True
    ):
        if run.refused[area]:
            found = [_("{area}: Sin resultado. {cause}", area=name, cause=run.refusals(area)[0])]
        else:
            found = [_("{area}: {cause}", area=name, cause=one) for one in run.warnings(area)]
        remarks += [Printed(plain(text), "warning") for text in found]
        cells = [
            rounded(figure, head.decimals or 0) if math.isfinite(figure) else DASH
            for figure, head in zip(figures, summary.heads, strict=True)
        ]
        rows.append([name, *cells, str(_("error")) if run.refused[area] else str(len(found) or "")])
    labels = [*(head.label for head in summary.heads), _("Avisos")]
    heads = [textwrap.fill(str(label), _HEAD_WIDTH, break_long_words=False) for label in labels]
    stub = plain(" / ".join(str(head.label) for head in summary.name_heads))
    table = LaidOut([""] * (len(heads) + 1), [stub, *heads], [rows])
    yield from map(Printed, draw_laid_out(table, _WIDTH))

    notes = [Printed(str(note), "note") for note in summary.notes()]
    options = [line for run in summary.runs for o in run.outcomes for line in options_line(o.data)]
    yield from paragraphs([*notes, *dict.fromkeys(options)])
    yield from paragraphs(remarks)
