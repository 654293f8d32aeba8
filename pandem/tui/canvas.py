"""The application's one window."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache

from prompt_toolkit.data_structures import Point
from prompt_toolkit.layout import Window
from prompt_toolkit.layout.mouse_handlers import MouseHandlers
from prompt_toolkit.layout.screen import Char, Screen, WritePosition

from pandem.tui.lines import Line, Panel

_NOTHING = Char(" ")


class Canvas(Window):
    """Puts whole lines on the screen.

    A plain Window lays out every character anew for each key; here an unchanged line is reused.
    """

    def __init__(self, draw: Callable[[int, int], Panel]) -> None:
        super().__init__()
        self._draw = draw

    def write_to_screen(
        self,
        screen: Screen,
        mouse_handlers: MouseHandlers,
        write_position: WritePosition,
        parent_style: str,
        erase_bg: bool,
        z_index: int | None,
    ) -> None:
        width, height = write_position.width, write_position.height
        panel = self._draw(width, height)
        for row, line in enumerate(panel.lines[:height]):
            screen.data_buffer[row] = _cells(line)
        screen.height = height
        screen.show_cursor = panel.cursor is not None
        row, column = panel.cursor or (0, 0)
        screen.set_cursor_position(self, Point(min(column, width - 1), min(row, height - 1)))


@lru_cache(maxsize=256)
def _cells(line: Line) -> defaultdict[int, Char]:
    cells = defaultdict[int, Char](lambda: _NOTHING)
    column = last = 0
    for style, text in line:
        for character in text:
            cell = _cell(character, style)
            if cell.width == 0:  # an accent typed apart from its letter
                cells[last] = _cell(cells[last].char + character, style)
                continue
            cells[column], last = cell, column
            for covered in range(1, cell.width):
                cells[column + covered] = _cell("", style)
            column += cell.width
    return cells


@lru_cache(maxsize=4096)
def _cell(text: str, style: str) -> Char:
    return Char(text, f"class:{style}")
