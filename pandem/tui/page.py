"""Where questions go: one below the last, or beside the grid that came before them."""

from collections.abc import Sequence

from pandem.tui.frame import Draw
from pandem.tui.grid import Grid
from pandem.tui.lines import BLANK, Line, Panel, side_by_side, stack

INDENT = 3


class Page:
    def __init__(self, grid: Grid | None = None) -> None:
        self._grid = grid
        self._answered: list[Panel] = []

    def add(self, lines: Sequence[Line]) -> None:
        self._answered.append(Panel(lines))

    def copy(self) -> "Page":
        page = Page(self._grid)
        page._answered = list(self._answered)
        return page

    def ending_in(self, panel: Panel) -> Draw:
        return lambda width, height: self._draw([*self._answered, panel], width, height)

    def _draw(self, panels: list[Panel], width: int, height: int) -> Panel:
        if self._grid is None:
            return _latest(panels, height, width)
        room = width - self._grid.least_width() - 1
        beside = _latest([panel for panel in panels if panel.width <= room], height)
        below = [panel for panel in panels if panel.width > room]
        grid_height = height - (len(below[-1].lines) if below else 0)
        grid = self._grid.draw(width - beside.width - 1, grid_height)
        top = side_by_side(grid, beside, min(grid.width + 4, width - beside.width))
        return stack([top, _latest(below, height - len(top.lines))])


def _latest(panels: list[Panel], height: int, width: int = 0) -> Panel:
    """As many of the last as fit, with blank lines between them, and an indent if there is room."""
    shown: list[Panel] = []
    for panel in reversed(panels):
        follows_a_line = bool(shown) and len(panel.lines) == 1 and _is_one_prompt(shown[0])
        added = [panel] if follows_a_line or not shown else [panel, Panel([BLANK])]
        if shown and sum(len(each.lines) for each in added + shown) > height:
            break
        shown = added + shown
    whole = stack(shown)
    top = [Panel([BLANK])] if len(whole.lines) < height else []
    return stack([*top, whole], indent=max(0, min(INDENT, width - whole.width)))


def _is_one_prompt(panel: Panel) -> bool:
    return len(panel.lines) == 1 or panel.cursor is not None
