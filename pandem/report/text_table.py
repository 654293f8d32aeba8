"""A table of results as lines of text."""

from collections.abc import Sequence
from itertools import groupby

from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from pandem.report.blocks import Results
from pandem.report.contents import Cells, LaidOut, lay_out
from pandem.report.figures import Figures


def draw_table(tables: Sequence[Results], figures: Figures, width: int) -> list[str]:
    """The tables under the heads of the first, within `width` unless a figure would be cut."""
    return draw_laid_out(lay_out(tables, figures), width)


def draw_laid_out(table: LaidOut, width: int) -> list[str]:
    overs, titles, body = table
    heads = _head_rows(titles)
    sections, columns = [heads, *body], titles[1:]

    rows = [row for section in sections for row in section]
    widths = [max(map(cell_len, cells)) for cells in zip(*rows, strict=True)]
    _widen_for_shared_heads(widths, overs)
    gap = max(1, min(3, (width - sum(widths)) // len(columns)))
    if gap == 1:
        _part_closest_figures(widths, rows[len(heads) :], width - sum(widths) - len(columns))
    full_width = sum(widths) + gap * len(columns)

    drawn = iter(_draw_rows(rows, widths, gap, full_width))
    lines = [_shared_heads(overs, widths, gap)] if any(overs) else []
    for section in sections:
        lines += [next(drawn) for _row in section]
        lines.append("-" * full_width)
    return lines[:-1]


def _head_rows(heads: list[str]) -> list[Cells]:
    split = [head.split("\n") for head in heads]
    height = max(map(len, split))
    padded = [[""] * (height - len(lines)) + lines for lines in split]
    return [list(row) for row in zip(*padded, strict=True)]


def _spans(overs: list[str]) -> list[tuple[str, list[int]]]:
    return [(over, list(span)) for over, span in groupby(range(len(overs)), overs.__getitem__)]


def _widen_for_shared_heads(widths: list[int], overs: list[str]) -> None:
    for over, span in _spans(overs):
        room = sum(widths[index] + 1 for index in span) - 1
        widths[span[0]] += max(0, cell_len(over) - room)


def _part_closest_figures(widths: list[int], body: list[Cells], spare: int) -> None:
    """Gives what room is left to the columns that their figures fill the most."""

    def slack(index: int) -> int:
        return widths[index] - max(cell_len(row[index]) for row in body)

    for index in sorted(range(1, len(widths)), key=slack)[: max(spare, 0)]:
        widths[index] += 1


def _shared_heads(overs: list[str], widths: list[int], gap: int) -> str:
    centred = [
        over.center(sum(widths[index] + gap for index in span) - gap)
        for over, span in _spans(overs)
    ]
    return (" " * gap).join(centred).rstrip()


def _draw_rows(rows: list[Cells], widths: list[int], gap: int, full_width: int) -> list[str]:
    # One tall cell a column: rich takes several times as long over a cell for each figure.
    grid = Table.grid()
    for index, width in enumerate(widths):
        grid.add_column(
            width=width + gap * bool(index), justify="right" if index else "left", no_wrap=True
        )
    grid.add_row(*(Text("\n".join(cells)) for cells in zip(*rows, strict=True)))
    console = Console(width=full_width, height=len(rows), color_system=None, legacy_windows=False)
    lines = console.render_lines(grid, pad=False)
    return ["".join(segment.text for segment in line).rstrip() for line in lines]
