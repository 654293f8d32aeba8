"""Many results as one page: chapters behind a table of contents, with the detail folded away."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pandem.language import Label, _
from pandem.report import as_html
from pandem.report.as_html import escape, paragraph
from pandem.report.contents import Printed
from pandem.report.flat import MADE_BY, Flat
from pandem.report.formats import Style
from pandem.report.plot import Plot
from pandem.report.run import Run

_STYLE = """
.pandem h1 { font-size: 1.6em; margin: 1em 0 .2em; }
.pandem > section > h2 { font-size: 1.35em; margin-top: 2em; }
.pandem nav ol { columns: 2 18em; margin: 1em 0; }
.pandem a { color: #24508f; }
.pandem .wide { overflow-x: auto; }
.pandem .wide thead th { font-size: .9em; }
.pandem .wide td.text { overflow-wrap: anywhere; min-width: 6em; }
.pandem .long { max-height: 80vh; overflow-y: auto; width: fit-content; max-width: 100%; }
.pandem .long { margin: .7em 0 1.5em; border-bottom: 1px solid #888; }
.pandem .long table { margin: 0; }
.pandem .long thead { position: sticky; top: 0; background: #fff; }
.pandem details { border-top: 1px solid #8884; padding: .25em 0; }
.pandem details[open] { padding: .25em 0 1em; }
.pandem details > div { margin-left: 1.1em; overflow-x: auto; }
.pandem summary { cursor: pointer; overflow-wrap: anywhere; }
.pandem details[open] > summary { font-weight: bold; }
.pandem summary small { color: #8a5a00; font-weight: normal; margin-left: .6em; }
.pandem details h2 { font-size: 1em; margin-top: .6em; border-width: 1px; }
.pandem details > div { scroll-margin-top: 2.5em; }
.pandem .top { float: right; font-size: .6em; font-weight: normal; }
@media print {
  .pandem section ~ section { break-before: auto; }
  .pandem details:not([open]), .pandem details > div { scroll-margin-top: 2.5em; }
.pandem .top { display: none; }
  .pandem .wide, .pandem .long { overflow: visible; max-height: none; }
}
"""
_LONGEST_UNSCROLLED = 40


class Linked(NamedTuple):
    """Each row's first cell leads to its anchor, if it has one."""

    table: Flat
    anchors: Sequence[str] = ()


class Listing(NamedTuple):
    run: Run
    area: int
    anchor: str


class Fold(NamedTuple):
    """Shown, and printed, only once it is opened or linked to. Its `flag` is always in view."""

    title: Label
    parts: "Iterable[Part]"
    anchor: str = ""
    flag: Label = ""
    is_open: bool = False


Part = Printed | Linked | Plot | Listing | Fold


class Chapter(NamedTuple):
    anchor: str
    title: Label
    parts: Iterable[Part]


def page(title: Label, lead: Iterable[Printed], chapters: Sequence[Chapter]) -> str:
    lines = [f'<div class="pandem" id="top">\n<style>{as_html.STYLE}{_STYLE}</style>']
    lines += [f"<h1>{escape(title)}</h1>", *map(paragraph, lead), "<nav><ol>"]
    lines += [f'<li><a href="#{each.anchor}">{escape(each.title)}</a></li>' for each in chapters]
    lines.append("</ol></nav>")
    top = f'<a class="top" href="#top">{escape(_("índice"))}</a>'
    for number, chapter in enumerate(chapters, 1):
        lines.append(
            f'<section id="{chapter.anchor}"><h2>{number}. {escape(chapter.title)}{top}</h2>'
        )
        lines += [*_drawn(chapter.parts), "</section>"]
    lines += [paragraph(Printed(MADE_BY, "note")), "</div>"]
    return as_html.PAGE.format(language=_("es"), title=escape(title), body="\n".join(lines))


def _drawn(parts: Iterable[Part]) -> Iterator[str]:
    for part in parts:
        if isinstance(part, Printed):
            yield paragraph(part)
        elif isinstance(part, Plot):
            yield from as_html.figure(part)
        elif isinstance(part, Listing):
            # An area's charts would make the page too heavy.
            charts = not part.run.batch.by
            yield from as_html.listing(part.run, part.area, part.anchor, Style(), charts)
        elif isinstance(part, Linked):
            rows = list(part.table.rows)
            links = [anchor and f"#{anchor}" for anchor in part.anchors] or [""] * len(rows)
            yield f'<div class="wide{" long" * (len(rows) > _LONGEST_UNSCROLLED)}">'
            yield from as_html.flat_table(part.table._replace(rows=rows), links)
            yield "</div>"
        else:
            flag = f"<small>{escape(part.flag)}</small>" if part.flag else ""
            # A link opens the fold only if it leads to something inside it.
            anchor = f' id="{part.anchor}"' if part.anchor else ""
            yield "<details open>" if part.is_open else "<details>"
            yield f"<summary>{escape(part.title)}{flag}</summary><div{anchor}>"
            yield from _drawn(part.parts)
            yield "</div></details>"
