"""The bright field in which an answer is typed."""

from pandem.language import plain
from pandem.tui.keys import Key
from pandem.tui.lines import Line, Panel, fit, line, line_width, text_width

LONGEST = 1000


class TextField:
    """Text that is `offered` gives way to whatever is typed, and can also be edited."""

    def __init__(self, text: str = "") -> None:
        self.offer(text)

    def offer(self, text: str) -> None:
        self.text = text
        self.offered = bool(text)
        self._cursor = len(text)

    def edit(self, key: Key) -> bool:
        """False for a key that means nothing here."""
        before, after = self.text[: self._cursor], self.text[self._cursor :]
        if self.offered and (key.text or key.name == "delete"):
            before = after = ""
        if key.text:
            before += key.text[: max(0, LONGEST - len(before + after))]
        elif key.name == "backspace":
            before = before[:-1]
        elif key.name == "delete":
            after = after[1:]
        elif key.name == "left":
            before, after = before[:-1], before[-1:] + after
        elif key.name == "right":
            before, after = before + after[:1], after[1:]
        elif key.name == "home":
            before, after = "", self.text
        elif key.name == "end":
            before, after = self.text, ""
        else:
            return False
        self.text, self._cursor, self.offered = before + after, len(before), False
        return True

    def draw(self, prompt: Line, width: int) -> Panel:
        text = plain(self.text)
        start = max(0, self._cursor - width + 1)
        while text_width(text[start : self._cursor]) >= width:
            start += 1
        shown = fit(line(text[start:], "offered" if self.offered else "field"), width, "field")
        return Panel(
            [prompt + shown], (0, line_width(prompt) + text_width(text[start : self._cursor]))
        )
