"""What every screen shares: where the user is, the message of the moment, and the next key."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from pandem.language import Label, _
from pandem.language.credit import CREDIT
from pandem.tui.frame import Draw, Frame, Hint, Message
from pandem.tui.keys import Key
from pandem.tui.terminal import Terminal

BACK: Hint = (_("Esc"), _("volver"))


class Back(Exception):
    """Esc: the user wants the step before."""


class Screens:
    def __init__(self, terminal: Terminal, classic: bool) -> None:
        self.classic = classic
        self.file = ""
        self._terminal = terminal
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
        self.show(body, hints, scene)
        key = await self._terminal.next_key()
        self._message = None
        return key
