"""The prompt_toolkit application: keys into a queue, and a drawing onto the screen."""

import asyncio
import signal
from collections.abc import Callable, Coroutine, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from prompt_toolkit import Application
from prompt_toolkit.input import Input
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import Layout
from prompt_toolkit.output import Output
from prompt_toolkit.styles import Style

from pandem.tui.canvas import Canvas
from pandem.tui.frame import Draw
from pandem.tui.keys import INTERRUPT, Key, key_of
from pandem.tui.lines import STYLES, Line, Panel

_ENDING_SIGNALS = ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")


class Interrupted(Exception):
    """Ctrl-C, a signal, or the end of a script."""


class Witness:
    """Hears of a sitting as it goes, to record it or to follow a script. This one does nothing."""

    def waiting(self, place: str, refused: bool) -> None:
        """Before each key: where the user is, and whether the last key was refused."""

    def pressed(self, key: Key) -> None: ...

    def ignored(self) -> None:
        """The last key was none of those that the menu offers."""

    def answered(self, answer: object) -> None:
        """What the keys since the last answer meant."""


def as_text(lines: Sequence[Line]) -> str:
    return "\n".join("".join(text for _style, text in line).rstrip() for line in lines)


class Terminal:
    def __init__(self, keyboard: Input, display: Output) -> None:
        self.witness = Witness()
        self._queue: asyncio.Queue[Key] = asyncio.Queue()
        self._draw: Draw = lambda columns, rows: Panel([])
        self._scene: object = None
        bindings = KeyBindings()
        bindings.add(Keys.Any, eager=True)(self._receive)
        self.application: Application[None] = Application(
            Layout(Canvas(lambda columns, rows: self._draw(columns, rows))),
            style=Style.from_dict(STYLES),
            include_default_pygments_style=False,
            key_bindings=bindings,
            full_screen=True,
            input=keyboard,
            output=display,
        )
        self.application.ttimeoutlen = 0.05  # or Esc would wait half a second for more

    def show(self, draw: Draw, scene: object) -> None:
        """Keys typed ahead skip repainting within a scene, but every scene gets seen."""
        self._draw = draw
        if scene != self._scene or self._queue.empty():
            self.paint()
        self._scene = scene

    def paint(self) -> None:
        self.application.renderer.render(self.application, self.application.layout)

    def screen(self) -> str:
        """As text."""
        return as_text(self._drawn())

    def _drawn(self) -> Sequence[Line]:
        rows, columns = self.application.output.get_size()
        return self._draw(columns, rows).lines[:rows]

    async def next_key(self) -> Key:
        key = await self._queue.get()
        if key == INTERRUPT:
            raise Interrupted
        return key

    def run(self, conversation: Callable[[], Coroutine[Any, Any, None]]) -> bool:
        """False if the conversation was cut short. The terminal is restored, even on an error."""
        try:
            asyncio.run(self._run(conversation))
        except (Interrupted, EOFError):
            return False
        return True

    async def _run(self, conversation: Callable[[], Coroutine[Any, Any, None]]) -> None:
        tasks: list[asyncio.Task[None]] = []

        def start() -> None:
            tasks.append(asyncio.create_task(conversation()))
            tasks[0].add_done_callback(finish)

        def finish(task: asyncio.Task[None]) -> None:
            # There is one more painting, and the last screen's data may be gone.
            self._draw = lambda columns, rows: Panel([])
            error = None if task.cancelled() else task.exception()
            if self.application.is_running and not self.application.is_done:
                self.application.exit(exception=error) if error else self.application.exit()

        with self._signals_interrupt():
            await self.application.run_async(pre_run=start, set_exception_handler=False)

    def _receive(self, event: KeyPressEvent) -> object:
        self._queue.put_nowait(key_of(event.key_sequence[0]))
        return NotImplemented  # tells prompt_toolkit not to repaint: `show` will

    @contextmanager
    def _signals_interrupt(self) -> Iterator[None]:
        """Left alone, these would end the process with the terminal still raw."""
        loop = asyncio.get_running_loop()

        def interrupt(number: int, frame: object) -> None:
            loop.call_soon_threadsafe(self._queue.put_nowait, INTERRUPT)

        numbers = [getattr(signal, name) for name in _ENDING_SIGNALS if hasattr(signal, name)]
        before = {number: signal.signal(number, interrupt) for number in numbers}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)
