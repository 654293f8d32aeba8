"""A script played on the real terminal, at a pace that a class can follow."""

import asyncio

from prompt_toolkit.input import Input
from prompt_toolkit.output import Output

from pandem.language import _, plain
from pandem.tui.frame import Draw
from pandem.tui.keys import Key, key_of
from pandem.tui.lines import Panel, fit, line
from pandem.tui.player import Player
from pandem.tui.script import written
from pandem.tui.terminal import Interrupted, Terminal

# In paces: a new screen must be read, and the digits of a number need not be.
_NEW_SCREEN, _TYPING = 4, 0.25
_FASTER = {"+": 1 / 1.5, "-": 1.5}


class WatchedTerminal(Terminal):
    def __init__(self, keyboard: Input, display: Output, player: Player, pace: float) -> None:
        super().__init__(keyboard, display)
        self._player = player
        self._pace = pace
        self._paused = False
        self._is_new_screen = True
        self._coming = ""

    def show(self, draw: Draw, scene: object) -> None:
        def with_caption(columns: int, rows: int) -> Panel:
            panel = draw(columns, rows)
            pause = _("Espacio sigue, → un paso") if self._paused else _("Espacio pausa, + - ritmo")
            caption = line(f" {self._coming:28}", "offered") + line(
                f" {pause}, {_('Esc termina')}", "bar"
            )
            return panel._replace(lines=[*panel.lines[:-1], fit(caption, columns, "bar")])

        self._is_new_screen |= scene != self._scene
        super().show(with_caption, scene)

    async def next_key(self) -> Key:
        press = next(self._player, None)
        if press is None:
            self._coming = str(_("Fin del guion"))
            await self._wait(_NEW_SCREEN * 2)
            raise Interrupted
        key = key_of(press)
        name = "<Space>" if key.name == " " else plain(written(key))[:14]
        self._coming = str(_("Línea {n}: {key}", n=self._player.line, key=name))
        await self._wait(_NEW_SCREEN if self._is_new_screen else _TYPING if key.text else 1)
        self._is_new_screen = False
        if key.name == "interrupt":
            self._player.finished = True
            raise Interrupted
        return key

    async def _wait(self, paces: float) -> None:
        while True:
            self.paint()
            try:
                async with asyncio.timeout(None if self._paused else paces * self._pace):
                    name = (await super().next_key()).name
            except TimeoutError:
                return
            if name == "escape":
                raise Interrupted
            if name == "right":
                return
            self._paused ^= name == " "
            self._pace *= _FASTER.get(name, 1)
