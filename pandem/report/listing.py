"""A result as the manual's listing: the same text for the screen, the disk and the printer."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from rich.cells import cell_len

from pandem.forms.findings import Area
from pandem.language import _, plain
from pandem.language.credit import CREDIT
from pandem.report.blocks import Block, Heading, NewSheet, Remark, Results, Section, Value
from pandem.report.contents import Printed, asked_steps, diagnosis, foot, options_line, printed_runs
from pandem.report.figures import Figures
from pandem.report.outcome import Outcome
from pandem.report.steps import Explain
from pandem.report.text_table import draw_table
from pandem.version import EDITION, EDITION_1985

# The frame of an 80-column screen holds one more, which the longest 1986 heading needs.
WIDTH = 76
FORM_FEED = "\f"


def listing_text(
    outcome: Outcome,
    area: Area = (),
    *,
    classic: bool = False,
    name: str | None = None,
    explain: Explain | None = None,
) -> str:
    """For paper, the disk and standard output. `name` is that of the area."""
    listings = draw_listings(outcome, area, classic=classic, on_screen=False, name=name)
    for lines, listing in zip(listings, outcome.listings(), strict=True):
        if steps := asked_steps(listing, area, explain):
            lines += [Printed(""), *draw_steps(steps)]
    return "\n\n".join("".join(f"{line.text}\n" for line in lines) for lines in listings)


def draw_listings(
    outcome: Outcome, area: Area = (), *, classic: bool, on_screen: bool, name: str | None = None
) -> list[list[Printed]]:
    title = [*outcome.data.title, "" if name is None else str(_("Área: {name}", name=name))]
    return [list(_draw(one, area, title, classic, on_screen)) for one in outcome.listings()]


def draw_steps(steps: Iterable[Printed]) -> Iterator[Printed]:
    for step in steps:
        if step.role == "text":
            yield Printed("")
        first, rest = ("    ", " " * 8) if step.role == "formula" else ("", "   ")
        lines = textwrap.wrap(
            step.text, WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
        )
        yield from (step._replace(text=line) for line in lines)


def _draw(
    outcome: Outcome, area: Area, title: list[str], classic: bool, on_screen: bool
) -> Iterator[Printed]:
    figures = Figures(outcome, area, classic)
    edge = WIDTH
    before: Block | None = None
    for block, *joined in printed_runs(outcome, classic, on_screen):
        if before is not None and _needs_space(before, block):
            yield Printed("")
        before = block
        if isinstance(block, Heading):
            yield from _heading(block, title, classic, on_screen)
        elif isinstance(block, Section):
            yield Printed(str(block.text), "heading")
        elif isinstance(block, NewSheet):
            yield Printed(FORM_FEED)
        elif isinstance(block, Remark):
            yield from map(Printed, textwrap.wrap(str(block.text), WIDTH))
        elif isinstance(block, Results):
            tables = [table for table in (block, *joined) if isinstance(table, Results)]
            lines = draw_table(tables, figures, WIDTH)
            edge = max(map(cell_len, lines))
            yield from map(Printed, lines)
        else:
            values = [value for value in (block, *joined) if isinstance(value, Value)]
            yield Printed(_values(values, figures, edge))
    yield from paragraphs(foot(outcome, area, figures))
    if classic:
        yield from paragraphs([Printed(str(CREDIT), "note")])
        return
    yield from paragraphs(diagnosis(outcome, area))
    if not on_screen:
        yield from paragraphs(options_line(outcome.data))


def _needs_space(before: Block, block: Block) -> bool:
    if isinstance(block, NewSheet) or isinstance(before, NewSheet):
        return False
    if isinstance(block, Value):
        return not (block.place == "edge" or isinstance(before, Value | Remark))
    return not (isinstance(block, Results | Remark) and isinstance(before, Remark))


def _heading(
    heading: Heading, title: list[str], classic: bool, on_screen: bool
) -> Iterator[Printed]:
    text, edition = str(heading.text), EDITION_1985 if classic else EDITION
    fits = len(text + edition) <= WIDTH
    for line in [_apart(text, edition, WIDTH)] if fits else [text, edition.rjust(WIDTH)]:
        yield Printed(line, "heading")
    if heading.subtitle is not None:
        yield Printed(str(heading.subtitle))
    if heading.ruled:
        yield Printed("=" * WIDTH)
    if any(title) and not on_screen:
        yield Printed("")
    yield from (Printed(plain(line).rstrip()) for line in title if line)


def _values(values: Sequence[Value], figures: Figures, edge: int) -> str:
    if values[0].place == "edge":
        return _apart(str(values[0].label), figures.value(values[0]), edge)
    return "   ".join(f"{value.label} {figures.value(value)}" for value in values)


def _apart(left: str, right: str, width: int) -> str:
    return left + " " * max(1, width - cell_len(left) - cell_len(right)) + right


def paragraphs(notes: Sequence[Printed]) -> Iterator[Printed]:
    """After a blank line, if there are any."""
    if notes:
        yield Printed("")
    for note in notes:
        lines = textwrap.wrap(note.text, WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        yield from (note._replace(text=line) for line in lines)
