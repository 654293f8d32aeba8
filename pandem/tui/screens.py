"""What every screen shares: where the user is, the message of the moment, and the next key."""

from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager

from pandem.language import Label, _
from pandem.language.credit import CREDIT
from pandem.tui.frame import Draw, Frame, Hint, Message
from pandem.tui.keys import Key
from pandem.tui.lines import BLANK, Panel, centred
from pandem.tui.terminal import Terminal

BACK: Hint = (_("Esc"), _("volver"))
COPY_SCREEN = "f9"
_BAR_WIDTH = 50


class Back(Exception):
    """Esc: the user wants the step before."""


class Screens:
    def __init__(self, terminal: Terminal, classic: bool) -> None:
        self.classic = classic
        self.file = ""
        self.witness = terminal.witness
        self.copy_screen: Callable[[str], Awaitable[None]] | None = None
        self._terminal = terminal
        self._last_step: object = None
        self._place: list[Label] = []
        self._message: Message | None = None

    @contextmanager
    def inside(self, place: Label) -> Iterator[None]:
        self._place.append(place)
        try:
            yield
        finally:
            self._place.pop()
            self.file = ""

    def tell(self, text: object, style: str = "note") -> None:
        """Shows until the next key, after any message that has not been seen yet."""
        if self._message is not None:
            text = f"{self._message.text} {text}"
            style = style if self._message.style == "note" else self._message.style
        self._message = Message(text, style)

    def refuse(self, text: object) -> None:
        self.tell(text, "error")

    def show(
        self, body: Draw, hints: Sequence[Hint] | Callable[[], Sequence[Hint]], scene: object
    ) -> None:
        """`scene` stays the same while the user only types or moves within one screen."""
        frame = Frame(
            tuple(self._place),
            self.file,
            body,
            self._message,
            hints if callable(hints) else lambda: hints,
            CREDIT if self.classic else "",
        )
        self._terminal.show(frame.draw, (scene, self._message))

    async def key(
        self, body: Draw, hints: Sequence[Hint] | Callable[[], Sequence[Hint]], scene: object
    ) -> Key:
        while True:
            self.show(body, hints, scene)
            place = " ".join(filter(None, [" > ".join(map(str, self._place)), self.file]))
            self.witness.waiting(
                place, self._message is not None and self._message.style == "error"
            )
            key = await self._terminal.next_key()
            self.witness.pressed(key)
            self._message = None
            if key.name != COPY_SCREEN or not (copy := self.copy_screen):
                return key
            self.copy_screen = None
            try:
                await copy(self._terminal.screen())
            finally:
                self.copy_screen = copy

    def ignore(self, key: Key) -> None:
        """For a key that a menu does not offer. A stray Enter, space or arrow means nothing."""
        if key.text.strip():
            self.witness.ignored()

    def progress(self, stage: Label, done: float) -> None:
        """A `Progress` that draws a bar. A stage that is all `done` shows only its name."""

        def draw(width: int, height: int) -> Panel:
            full = round(done * _BAR_WIDTH)
            bar = centred("█" * full + "░" * (_BAR_WIDTH - full), width, "key")
            middle = [centred(stage, width, "heading"), *([BLANK, bar] if done < 1 else [])]
            return Panel([*[BLANK] * (height // 2), *middle])

        if (step := (str(stage), int(done * _BAR_WIDTH))) != self._last_step or done == 1:
            self._last_step = step
            self.show(draw, [], str(stage))
