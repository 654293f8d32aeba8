"""A table of results as lines of text."""

from collections.abc import Sequence
from itertools import groupby

from rich.cells import cell_len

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

    lines = [_shared_heads(overs, widths, gap)] if any(overs) else []
    for section in sections:
        lines += [_draw_row(row, widths, gap) for row in section]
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


def _draw_row(cells: Cells, widths: list[int], gap: int) -> str:
    # A rich Table would make a country's listings take five times as long.
    spaces = [" " * (width - cell_len(cell)) for cell, width in zip(cells, widths, strict=True)]
    figures = (" " * gap + space + cell for space, cell in zip(spaces[1:], cells[1:], strict=True))
    return (cells[0] + spaces[0] + "".join(figures)).rstrip()
