"""A terminal whose keys come from a script, and whose screens are handed over as text."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext

from prompt_toolkit.data_structures import Size
from prompt_toolkit.input import DummyInput
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.output import DummyOutput

from pandem.tui.frame import FULL_SIZE, Draw
from pandem.tui.keys import Key, key_of
from pandem.tui.lines import Line
from pandem.tui.terminal import Interrupted, Terminal, as_text


class _SilentKeyboard(DummyInput):
    def attach(self, input_ready_callback: Callable[[], None]) -> nullcontext[None]:
        return nullcontext()  # a DummyInput would report the end of input at once


class _Display(DummyOutput):
    def __init__(self, columns: int, rows: int) -> None:
        self._size = Size(rows, columns)

    def get_size(self) -> Size:
        return self._size


class ScriptedTerminal(Terminal):
    """`show` gets each scene as it appears, and again as it is left if typing has changed it."""

    def __init__(
        self,
        presses: Iterable[KeyPress],
        show: Callable[[str], None],
        size: tuple[int, int] = FULL_SIZE,
    ) -> None:
        super().__init__(_SilentKeyboard(), _Display(*size))
        self._presses = iter(presses)
        self._show = show
        self._shown = ""
        self._painted: Sequence[Line] = []

    def show(self, draw: Draw, scene: object) -> None:
        new_scene = scene != self._scene
        if new_scene:
            self._hand_over()
        super().show(draw, scene)
        if new_scene:
            self._hand_over()

    async def next_key(self) -> Key:
        press = next(self._presses, None)
        if press is None:
            self._hand_over()
            raise Interrupted
        self._queue.put_nowait(key_of(press))
        return await super().next_key()

    def paint(self) -> None:
        """Nobody sees its display, and rendering to it would take most of a script's time."""
        self._painted = self._drawn()

    def screen(self) -> str:
        return as_text(self._painted)

    def _hand_over(self) -> None:
        screen = self.screen()
        if screen.strip() and screen != self._shown:
            self._shown = screen
            self._show(screen)
