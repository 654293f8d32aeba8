"""Typing into one part of a grid, as chapter II of the manual describes it."""

import math
import re
from collections.abc import Callable, Mapping

from pandem.forms import Count, Notice
from pandem.forms.options import typed_number
from pandem.language import Problem, _, quoted
from pandem.tui.cells import Position
from pandem.tui.frame import Hint
from pandem.tui.grid import Grid
from pandem.tui.keys import Key
from pandem.tui.lines import BLANK, Panel, line, stack
from pandem.tui.questions import ENTER, Menu
from pandem.tui.screens import BACK, Back
from pandem.tui.sitting import Sitting
from pandem.tui.text_field import TextField

_FAR = 10**6
_MOVES = {
    "up": (0, -1),
    "down": (0, 1),
    "left": (-1, 0),
    "right": (1, 0),
    "tab": (1, 0),  # or a row pasted as plain keys would run together into one number
    "home": (0, -_FAR),
    "end": (0, _FAR),
}
_THREE_DECIMALS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_HINTS: list[Hint] = [
    ("←↑↓→", _("guardar y mover")),
    (ENTER, _("terminar")),
    (_("Supr"), _("vaciar")),
    BACK,
]
_FROM_A_FILE: Hint = ("F6", _("archivo"))
_CONFIRM = Menu(_("Ingrese Para"), {"1": _("corregir"), "2": _("continuar")})


class Turn(Exception):
    """Out of this grid, by one of the keys that lead to others."""

    def __init__(self, key: str) -> None:
        self.key = key


class GridEntry:
    """`on_store` hears of each cell stored, and `refusals` checks the data as they stand."""

    def __init__(
        self,
        sitting: Sitting,
        grid: Grid,
        part: list[int],
        on_store: Callable[[Position], None],
        refusals: Callable[[], list[Notice]],
        turns: Mapping[str, Hint | None] | None = None,
    ) -> None:
        self._turns = turns or {}
        self._sitting = sitting
        self._screens = sitting.screens
        self._grid = grid
        self._cells = grid.cells
        self._part = part
        self._on_store = on_store
        self._refusals = refusals
        self._field = TextField()
        self._at = part[0], grid.cells.rows(part[0])[0]

    async def run(self, start: Position | None = None) -> bool:
        """False if the user asks for the options that 1986 did not have."""
        self._at = start or self._at
        self._grid.part = self._part
        try:
            while True:
                if not await self._type():
                    return False
                found = (self._cells.find(notice, self._part) for notice in self._refusals())
                fault = next(filter(None, found), None)
                if fault:
                    self._screens.tell(fault[1], "warning")
                if await self.continues():
                    if not fault:
                        return True
                    self._at = fault[0]
                    self._screens.refuse(fault[1])
        finally:
            self._grid.part, self._grid.cursor = (), None

    async def _type(self) -> bool:
        while True:
            self._grid.cursor = self._at
            hints = _HINTS if self._screens.classic else [*_HINTS, _FROM_A_FILE]
            if self._has_extras():
                hints = [(_HINTS[0][0], _("mover")), *hints[1:], ("F4", _("más"))]
            if self._turns:
                hints = [_HINTS[1], *filter(None, self._turns.values()), *hints[2:]]
            field = self._cells.strip(self._at[0]).field
            with (
                self._screens.about("grid", field.key),
                self._screens.open_to_offers(self._cells.data, field),
            ):
                key = await self._screens.key(self._draw_typing, hints, self)
            if key.name in _MOVES:
                if self._store():
                    self._move(*_MOVES[key.name])
            elif key.name == "enter":
                if self._store():
                    self._screens.witness.answered(_("las cifras"))
                    return True
            elif key.name in self._turns:
                if self._store():
                    raise Turn(key.name)
            elif key.name == "f4" and self._has_extras():
                if self._store():
                    return False
            elif self._is_for_many_cells(key):
                await self._fill(key.pasted)
            else:
                self._edit(key)

    def _has_extras(self) -> bool:
        return not self._screens.classic and any(o.extra for o in self._cells.data.form.options)

    def _is_for_many_cells(self, key: Key) -> bool:
        """A paste of one plain number is as if typed."""
        if key.name == "f6":
            return not self._screens.classic
        return bool(
            re.search(r"[^-+.,0-9]|[.,].*[.,]", key.pasted.strip(" \n"))
        ) or key.pasted.startswith("\n")

    async def _fill(self, pasted: str) -> None:
        from pandem.tui.filling import paste, pour_from_a_file

        if not self._store():
            return
        try:
            filling = (
                paste(self._screens, self._cells, self._at, pasted)
                if pasted
                else pour_from_a_file(self._sitting, self._cells, self._at)
            )
            values = await filling
        except Problem as problem:
            self._screens.refuse(problem)
        except Back:
            return
        else:
            for position, value in values.items():
                self._cells.put(position, value)
                self._on_store(position)

    def _edit(self, key: Key) -> None:
        if key.name not in ("escape", "delete"):
            self._field.edit(key)
        elif self._field.text:
            self._field.offer("")
        elif key.name == "escape":
            raise Back
        else:
            self._put(math.nan)

    def _store(self) -> bool:
        """False if what was typed is no number, and so the cursor must stay."""
        typed = self._field.text.strip()
        if typed:
            try:
                value = typed_number(typed)
            except Problem as problem:
                self._screens.refuse(f"{self._cells.name(self._at)}: {problem}")
                self._field.offer(typed)
                return False
            self._put(value)
            is_count = isinstance(self._cells.strip(self._at[0]).field, Count)
            if is_count and _THREE_DECIMALS.fullmatch(typed):
                message = _("{text} se leyó con decimales; los miles se escriben sin separador.")
                self._screens.tell(message.fill(text=quoted(typed)), "warning")
        self._field.offer("")
        return True

    def _put(self, value: float) -> None:
        self._cells.put(self._at, value)
        self._on_store(self._at)

    def _move(self, across: int, down: int) -> None:
        index = self._part.index(self._at[0]) + across
        column = self._part[min(max(index, 0), len(self._part) - 1)]
        rows = self._cells.rows(column)
        self._at = column, min(max(self._at[1] + down, rows[0]), rows[-1])

    async def continues(self) -> bool:
        """Asks `1 corregir` or `2 continuar`."""
        hints: list[Hint] = list(_CONFIRM.entries.items())
        while True:
            key = await self._screens.key(self._draw_confirming, hints, (self, _CONFIRM))
            if key.name in ("1", "2", "escape"):
                self._screens.witness.answered(_CONFIRM.entries.get(key.name, BACK[1]))
                return key.name == "2"
            self._screens.ignore(key)

    def _draw_typing(self, width: int, height: int) -> Panel:
        entry = self._field.draw(line(f"{self._cells.name(self._at)}: ".rjust(26), "label"), 18)
        if total := self._cells.grand_total(self._at[0]):
            text = _("   Total: {total}", total=total)
            entry = entry._replace(lines=[entry.lines[0] + line(text, "label")])
        return self._under_grid(entry, width, height)

    def _draw_confirming(self, width: int, height: int) -> Panel:
        question = _CONFIRM.panel()
        if self._grid.full_height() + 1 + len(question.lines) > height:
            question = Panel([sum(question.lines, BLANK)])
        return self._under_grid(question, width, height)

    def _under_grid(self, panel: Panel, width: int, height: int) -> Panel:
        grid = self._grid.draw(width, height - len(panel.lines))
        space = [Panel([BLANK])] if len(grid.lines) + len(panel.lines) < height else []
        return stack([grid, *space, panel])
