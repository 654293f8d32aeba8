"""What every screen shares: where the user is, the message of the moment, and the next key."""

from collections.abc import Awaitable, Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from pandem.language import Label, _
from pandem.language.credit import CREDIT
from pandem.tui.frame import Draw, Frame, Hint, Message
from pandem.tui.keys import Key
from pandem.tui.lines import BLANK, Panel, centred
from pandem.tui.terminal import Terminal

if TYPE_CHECKING:
    from pandem.catalog import Entry
    from pandem.forms import Data
    from pandem.forms.feeds import Field
    from pandem.tui.first_lesson import Coach

BACK: Hint = (_("Esc"), _("volver"))
HELP, TAKE, SEARCH, COPY_SCREEN = "f1", "f7", "f8", "f9"
_HELP_HINT = _("F1 ayuda")
_BAR_WIDTH = 50


class Back(Exception):
    """Esc: the user wants the step before."""


class GoTo(Exception):
    """Out of every menu, and into that routine; with `data`, to make a new file of them."""

    def __init__(self, entry: "Entry", data: "Data | None" = None) -> None:
        self.entry = entry
        self.data = data


class Took(Exception):
    """The data have changed under a question or a grid: these fields came from another file."""

    def __init__(self, fields: Collection["Field"]) -> None:
        self.fields = fields


class Screens:
    """`anywhere` has what some keys do on any screen. Help is on the `topics` of the `routine`.

    `take` offers other files' results for a field, and raises Took if one is taken. `search`
    looks for a routine, and raises GoTo; it works only where leaving loses nothing.
    """

    def __init__(self, terminal: Terminal, classic: bool) -> None:
        self.classic = classic
        self.file = ""
        self.witness = terminal.witness
        self.anywhere: dict[str, Callable[[], Awaitable[None]]] = {}
        self.coach: Coach | None = None
        self.routine: str | None = None
        self.topics: list[str] = []
        self.take: Callable[[Data, Field], Awaitable[None]] | None = None
        self.search: Callable[[], Awaitable[None]] | None = None
        self._is_in_a_menu = False
        self._open_to: tuple[Data, Field] | None = None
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

    @contextmanager
    def about(self, *topics: str, routine: str | None = None) -> Iterator[None]:
        before = self.routine, self.topics
        self.routine, self.topics = routine or self.routine, list(topics)
        try:
            yield
        finally:
            self.routine, self.topics = before

    @contextmanager
    def open_to_offers(self, data: "Data", field: "Field | None") -> Iterator[None]:
        before, self._open_to = self._open_to, None
        if self.take and field and any(field in feed.at for feed in data.form.feeds):
            self._open_to = data, field
        try:
            yield
        finally:
            self._open_to = before

    @contextmanager
    def in_a_menu(self) -> Iterator[None]:
        self._is_in_a_menu = self.coach is None
        try:
            yield
        finally:
            self._is_in_a_menu = False

    def as_text(self) -> str:
        return self._terminal.screen()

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
        message = Message(self.coach.advice(), "advice") if self.coach else self._message
        foot = CREDIT if self.classic else _HELP_HINT if HELP in self.anywhere else ""
        if self._open_to:
            foot = _("F7 o Ctrl-R trae el dato de otro archivo · {help}", help=foot)
        elif self._is_in_a_menu and self.search:
            foot = _("F8 o Ctrl-B busca una rutina · {help}", help=foot)
        frame = Frame(
            tuple(self._place),
            self.file,
            body,
            message,
            hints if callable(hints) else lambda: hints,
            foot,
        )
        self._terminal.show(frame.draw, (scene, message and str(message.text)))

    async def key(
        self,
        body: Draw,
        hints: Sequence[Hint] | Callable[[], Sequence[Hint]],
        scene: object,
        keeping: Collection[str] = (),
    ) -> Key:
        """`keeping` are keys that this screen takes itself, though they work anywhere."""
        while True:
            self.show(body, hints, scene)
            place = " ".join(filter(None, [" > ".join(map(str, self._place)), self.file]))
            self.witness.waiting(
                place, self._message is not None and self._message.style == "error"
            )
            key = await self._terminal.next_key()
            self.witness.pressed(key)
            self._message = None
            if self.coach and not self.coach.allows(key):
                continue
            if key.name == TAKE and self.take and (wanted := self._open_to):
                with self.aside():
                    await self.take(*wanted)
            elif key.name == SEARCH and self.search and self._is_in_a_menu:
                with self.aside():
                    await self.search()
            elif key.name not in self.anywhere or key.name in keeping:
                return key
            else:
                action = self.anywhere.pop(key.name)
                try:
                    with self.aside():
                        await action()
                finally:
                    self.anywhere[key.name] = action

    @contextmanager
    def aside(self) -> Iterator[None]:
        """For a screen that opens over another."""
        before = self.coach, self._open_to, self._is_in_a_menu
        self.coach, self._open_to, self._is_in_a_menu = None, None, False
        try:
            yield
        finally:
            self.coach, self._open_to, self._is_in_a_menu = before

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
