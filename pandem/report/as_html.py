"""One page that needs nothing else, for the screen and for paper."""

import html
from collections.abc import Iterator, Sequence
from itertools import groupby

from pandem.forms import Data
from pandem.language import _, plain
from pandem.report import flat
from pandem.report.chart_svg import svg_of
from pandem.report.contents import Cells, LaidOut, Pair, Printed, elements, options_line
from pandem.report.flat import Flat, printed
from pandem.report.formats import Style
from pandem.report.plot import Plot, plots_of
from pandem.report.run import Run
from pandem.report.summary import Summary, summaries

STYLE = """
.pandem { font: 15px/1.45 system-ui, "Segoe UI", sans-serif; }
.pandem h2 { font-size: 1.2em; margin: 1.6em 0 .3em; border-bottom: 2px solid #24508f; }
.pandem h3 { font-size: 1em; margin: 1.3em 0 .3em; }
.pandem p { margin: .25em 0; overflow-wrap: anywhere; }
.pandem table { border-collapse: collapse; margin: .7em 0; font-variant-numeric: tabular-nums; }
.pandem th, .pandem td { padding: .12em .6em; text-align: right; vertical-align: top; }
.pandem td { white-space: nowrap; }
.pandem thead th { vertical-align: bottom; }
.pandem thead th[colspan] { text-align: center; }
.pandem thead, .pandem tbody { border-bottom: 1px solid #888; }
.pandem .summary th:not(.text) { width: 6em; }
.pandem tbody th { font-weight: normal; }
.pandem tbody tr:nth-child(even) { background: #8881; }
.pandem .text { text-align: left; white-space: normal; }
.pandem .note { font-size: .85em; }
.pandem .warning { border-left: 4px solid #d98a00; background: #d98a0020; padding: .2em .6em; }
.pandem .formula { font-family: Consolas, monospace; margin-left: 2em; }
.pandem figure { margin: 0 0 1em; max-width: 46em; break-inside: avoid; }
@media print {
  .pandem { font-size: 9pt; }
  .pandem section ~ section { break-before: page; }
  .pandem tr, .pandem p, .pandem .listing table { break-inside: avoid; }
  .pandem h2, .pandem h3, .pandem p.text { break-after: avoid; }
  .pandem a { color: inherit; text-decoration: none; }
}
"""
PAGE = """<!DOCTYPE html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>@page {{ margin: 15mm; }} body {{ max-width: 68em; margin: 0 auto; padding: 0 1em; }}</style>
</head>
<body>
{body}
</body>
</html>
"""
MOST_AREAS_WITH_CHARTS = 300  # beyond this the page is too heavy for a browser
_TAGS = {"title": "h2", "heading": "h3"}


def write(runs: Sequence[Run], style: Style) -> str:
    title = escape(f"PANDEM: {runs[0].method}" if len(runs) == 1 else "PANDEM")
    return PAGE.format(language=_("es"), title=title, body=fragment(runs, style))


def fragment(runs: Sequence[Run], style: Style) -> str:
    """For within another page, such as a notebook."""
    parts = [f'<div class="pandem">\n<style>{STYLE}</style>']
    for summary in summaries(runs) if style.summary else ():
        parts += _summary(summary, runs, style.detail)
    for number, run in enumerate(runs):
        charts = not style.classic and len(run.areas) <= MOST_AREAS_WITH_CHARTS
        for area in style.areas(run, run.areas) if style.detail else ():
            if not run.refused[area]:
                parts += listing(run, area, f"a{number}-{area}", style, charts)
            elif not style.summary:
                message = _("{area}: Sin resultado. {cause}", cause=run.refusals(area)[0])
                text = message.fill(area=run.name(area) or run.source)
                parts.append(paragraph(Printed(str(text), "warning")))
    return "\n".join([*parts, "</div>"])


def escape(text: object) -> str:
    return html.escape(plain(text).strip())


def paragraph(line: Printed) -> str:
    tag = _TAGS.get(line.role, "p")
    return f'<{tag} class="{line.role}">{escape(line.text)}</{tag}>'


def _summary(summary: Summary, runs: Sequence[Run], linked: bool) -> Iterator[str]:
    yield '<section class="summary">'
    first = summary.runs[0]
    yield paragraph(Printed(str(_("Resumen. {method}", method=first.method)), "title"))
    if len(summary.runs) == 1 and first.outcomes:
        yield from (paragraph(Printed(line)) for line in first.outcomes[0].data.title if line)
    links = [
        f"#a{runs.index(run)}-{area}" if linked and not run.refused[area] else ""
        for run, area in summary.areas
    ]
    table, legend = summary.marked()
    yield from flat_table(table, links)
    yield from (paragraph(Printed(str(text), "warning")) for text in legend)
    yield from (paragraph(Printed(str(note), "note")) for note in summary.notes())
    shared = [o.data.without_counts() for run in summary.runs for o in run.outcomes]
    yield from map(paragraph, _made_by(first, shared))
    yield "</section>"


def flat_table(table: Flat, links: Sequence[str]) -> Iterator[str]:
    kinds = ["text" * head.is_text for head in table.heads]
    heads = zip(table.heads, kinds, strict=True)
    yield "<table><thead><tr>"
    yield "".join(f'<th class="{kind}">{escape(head.label)}</th>' for head, kind in heads)
    yield "</tr></thead><tbody>"
    for number, row in enumerate(table.rows):
        texts = [
            html.escape(printed(cell, head.decimals))
            for cell, head in zip(row, table.heads, strict=True)
        ]
        if links[number]:
            texts[0] = f'<a href="{links[number]}">{texts[0]}</a>'
        tags = (f'<td class="{kind}">' if kind else "<td>" for kind in kinds)
        cells = "".join(f"{tag}{text}</td>" for tag, text in zip(tags, texts, strict=True))
        yield f"<tr>{cells}</tr>"
    yield "</tbody></table>"


def listing(run: Run, area: int, anchor: str, style: Style, charts: bool) -> Iterator[str]:
    yield f'<section class="listing" id="{anchor}">'
    outcome, index = run.place(area)
    for kind, group in groupby(
        elements(outcome, index, run.name(area), style.classic, style.explain), type
    ):
        items = list(group)
        if kind is Pair:
            yield f"<table>{_body([list(map(str, pair)) for pair in items])}</table>"
        for item in items:
            if isinstance(item, Printed):
                yield paragraph(item)
            elif isinstance(item, LaidOut):
                yield f"<table>{_heads(item)}{''.join(map(_body, item.sections))}</table>"
    for plot in plots_of(outcome, index) if charts else ():
        yield from figure(plot)
    yield from map(paragraph, _made_by(run, [outcome.data]))
    yield "</section>"


def figure(plot: Plot) -> Iterator[str]:
    caption = escape(f"{plot.chart.caption} {plot.readout}")
    yield f"<figure><h3>{escape(plot.chart.title)}</h3>{svg_of(plot)}"
    yield f'<figcaption class="note">{caption}</figcaption></figure>'


def _made_by(run: Run, used: Sequence[Data]) -> list[Printed]:
    """On every printed sheet: the options in words, and by their keys to compute it again."""
    options = dict.fromkeys(line for data in used for line in options_line(data))
    keys = dict.fromkeys(map(flat.options_text, used))
    made_by = "; ".join(filter(None, [flat.MADE_BY, run.routine, *keys]))
    return [*options, Printed(made_by, "note")]


def _heads(table: LaidOut) -> str:
    spans = ((over, len(list(same))) for over, same in groupby(table.overs))
    overs = "".join(f'<th colspan="{width}">{escape(over)}</th>' for over, width in spans)
    first, *rest = ("<br>".join(map(escape, head.split("\n"))) for head in table.heads)
    heads = f'<th class="text">{first}</th>' + "".join(f"<th>{head}</th>" for head in rest)
    return f"<thead>{f'<tr>{overs}</tr>' * any(table.overs)}<tr>{heads}</tr></thead>"


def _body(rows: Sequence[Cells]) -> str:
    lines = (
        f'<tr><th class="text">{escape(label)}</th>'
        + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for label, *cells in rows
    )
    return f"<tbody>{''.join(lines)}</tbody>"
