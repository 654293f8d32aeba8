"""A script's keys one by one, stopping where the screens are not those that it was written for."""

from collections import deque
from collections.abc import Callable, Iterable

from prompt_toolkit.key_binding import KeyPress

from pandem.language import Text, _, plain, quoted, say_the_same
from pandem.tui.keys import Key, key_of
from pandem.tui.script import Step, written
from pandem.tui.terminal import Witness

_LEAVING = ("0", " ", "escape", "enter", "interrupt")
_ACCEPTING = ("enter", "escape", "up", "down", "left", "right", "home", "end")


class Astray(Exception):
    def __init__(self, line: int, cause: Text, screen: str) -> None:
        self.message = _("Línea {line}: el guion se desvió: {cause}", line=line, cause=cause)
        self.screen = screen


def _is_same_place(one: str, other: str) -> bool:
    """In whatever languages. A place is titles between `>`, and perhaps a file's name after."""
    if one == other:
        return True
    words, others = one.split(" "), other.split(" ")
    while words and others:
        titles, other_titles = " ".join(words).split(" > "), " ".join(others).split(" > ")
        if len(titles) == len(other_titles) and all(map(say_the_same, titles, other_titles)):
            return True
        if words.pop() != others.pop():  # a file's name may have spaces
            break
    return False


class Player(Witness):
    """A script may show a refusal and then mend it. It is astray if it types on and never does."""

    def __init__(self, steps: Iterable[Step]) -> None:
        self.screen: Callable[[], str] = str
        self.line = 0
        self.finished = False
        self._steps = deque(steps)
        self._key = Key("")
        self._unmended: Astray | None = None
        self._typed_on = False

    def __iter__(self) -> "Player":
        return self

    def __next__(self) -> KeyPress:
        if not self._steps:
            self.finished = True
            if self._unmended and self._typed_on:
                raise self._unmended
            raise StopIteration
        self.line, press, _place = self._steps.popleft()
        assert press is not None
        return press

    def waiting(self, place: str, refused: bool) -> None:
        if refused and not self._unmended:
            cause = _("el programa rechazó lo escrito, y el guion siguió sin corregirlo.")
            self._unmended, self._typed_on = Astray(self.line, cause, self.screen()), False
        elif not refused and self._key.name in _ACCEPTING:
            self._unmended = None
        while self._steps and self._steps[0].press is None:
            line, _press, expected = self._steps.popleft()
            if not _is_same_place(expected, plain(place).strip()):
                cause = _("esperaba estar en {place}.", place=quoted(expected, 100))
                raise self._unmended or Astray(line, cause, self.screen())

    def pressed(self, key: Key) -> None:
        self._key = key
        self._typed_on |= bool(key.text)

    def ignored(self) -> None:
        cause = _("esta pantalla no tiene la tecla {key}.", key=quoted(written(self._key)))
        raise self._unmended or Astray(self.line, cause, self.screen())

    def answered(self, answer: object) -> None:
        self._unmended = None

    def check_nothing_is_left(self) -> None:
        """For when the program has ended. Spare keys that would only have left it do no harm."""
        for line, press, _place in self._steps:
            if press is None or key_of(press).name not in _LEAVING:
                cause = _("el programa terminó en la línea {n}, y el guion sigue.", n=self.line)
                raise Astray(line, cause, self.screen())
