"""A result as the manual's listing: the same text for the screen, the disk and the printer."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from rich.cells import cell_len

from pandem.forms.findings import Area
from pandem.language import _, plain
from pandem.language.credit import CREDIT
from pandem.report.blocks import Block, Heading, NewSheet, Remark, Results, Section, Value
from pandem.report.figures import Figures
from pandem.report.outcome import Outcome
from pandem.report.text_table import draw_table
from pandem.version import EDITION, EDITION_1985

# The frame of an 80-column screen holds one more, which the longest 1986 heading needs.
WIDTH = 76
FORM_FEED = "\f"


class Printed(NamedTuple):
    text: str
    role: Literal["heading", "text", "note", "warning"] = "text"


def listing_text(outcome: Outcome, area: Area = (), *, classic: bool = False) -> str:
    """For paper, the disk and standard output."""
    listings = draw_listings(outcome, area, classic=classic, on_screen=False)
    return "\n\n".join("".join(f"{line.text}\n" for line in lines) for lines in listings)


def draw_listings(
    outcome: Outcome, area: Area = (), *, classic: bool, on_screen: bool
) -> list[list[Printed]]:
    return [list(_draw(one, area, classic, on_screen)) for one in outcome.listings()]


def _draw(outcome: Outcome, area: Area, classic: bool, on_screen: bool) -> Iterator[Printed]:
    figures = Figures(outcome, area, classic)
    blocks = [
        item
        for item in outcome.items
        if isinstance(item, Block) and _is_printed(item, classic, on_screen)
    ]
    edge = WIDTH
    before: Block | None = None
    for block, *joined in _runs(blocks):
        if before is not None and _needs_space(before, block):
            yield Printed("")
        before = block
        if isinstance(block, Heading):
            yield from _heading(block, outcome.data.title, classic, on_screen)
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
    yield from _foot(outcome, area, figures, classic)


def _is_printed(block: Block, classic: bool, on_screen: bool) -> bool:
    if isinstance(block, Value):
        return block.shown and not (classic and block.added)
    if isinstance(block, Remark):
        return not (classic and block.added)
    if isinstance(block, Results | Section):
        return block.on_screen or not on_screen
    return isinstance(block, Heading) or not on_screen


def _runs(blocks: Sequence[Block]) -> list[list[Block]]:
    """Each block with those that are printed as part of it."""
    runs: list[list[Block]] = []
    for block in blocks:
        continues = isinstance(block, Results) and block.continues
        if continues or (isinstance(block, Value) and block.place == "beside"):
            runs[-1].append(block)
        else:
            runs.append([block])
    return runs


def _needs_space(before: Block, block: Block) -> bool:
    if isinstance(block, NewSheet) or isinstance(before, NewSheet):
        return False
    if isinstance(block, Value):
        return not (block.place == "edge" or isinstance(before, Value | Remark))
    return not (isinstance(block, Results) and isinstance(before, Remark))


def _heading(
    heading: Heading, title: tuple[str, str], classic: bool, on_screen: bool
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


def _foot(outcome: Outcome, area: Area, figures: Figures, classic: bool) -> Iterator[Printed]:
    notes = [Printed(str(note), "note") for note in figures.notes()]
    notes += [
        Printed(str(_("Aviso: {warning}", warning=warning)), "warning")
        for warning in outcome.warnings(area)
    ]
    if notes:
        yield Printed("")
    for note in notes:
        lines = textwrap.wrap(note.text, WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        yield from (note._replace(text=line) for line in lines)
    if classic:
        yield Printed("")
        yield Printed(str(CREDIT), "note")
