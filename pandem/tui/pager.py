"""A listing or a text file on the screen, scrolling both ways."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import nullcontext

from pandem.language import Label, _
from pandem.tui.frame import Hint
from pandem.tui.lines import BLANK, Panel, line, text_width
from pandem.tui.screens import HELP, Back, Screens

_SIDEWAYS = 8
ANY_KEY = _("Pulse cualquier tecla para continuar")

Action = tuple[Hint | None, Callable[[], Awaitable[None]]]


class Leave(Exception):
    """From an action, after which the lines no longer stand."""


class Pager:
    """`lines` are each a text and its style. `actions` are by their key, and lead back here."""

    def __init__(
        self,
        lines: Sequence[tuple[str, str]],
        prompt: Label = ANY_KEY,
        actions: Mapping[str, Action] | None = None,
    ) -> None:
        self._actions = actions or {}
        self.replace(lines)
        self._prompt = prompt
        self._top = self._left = 0
        self._width = self._height = 1

    def replace(self, lines: Sequence[tuple[str, str]]) -> None:
        self._lines = lines
        self._widest = max((text_width(text) for text, _style in lines), default=0)

    async def read(self, screens: Screens) -> bool:
        """Waits for any key but those that scroll. False if it was Esc."""
        while True:
            scene = self, self._top, self._left, self._lines[:1]
            key = await screens.key(self._draw, self._hints, scene, keeping=self._actions)
            if key.name in self._actions:
                try:
                    with screens.aside() if key.name == HELP else nullcontext():
                        await self._actions[key.name][1]()
                except Back:
                    continue
                except Leave:
                    return False
            elif key.text or key.name in ("enter", "escape", "tab", "backspace"):
                screens.witness.answered(_("continuar"))
                return key.name != "escape"
            page = max(1, self._height - 1)
            down = {"up": -1, "down": 1, "pageup": -page, "pagedown": page}
            down |= {"home": -len(self._lines), "end": len(self._lines)}
            self._top += down.get(key.name, 0)
            self._left += {"left": -_SIDEWAYS, "right": _SIDEWAYS}.get(key.name, 0)
            self._keep_in_bounds()

    def _keep_in_bounds(self) -> None:
        self._top = max(0, min(self._top, len(self._lines) - self._height))
        self._left = max(0, min(self._left, self._widest - self._width))

    def _draw(self, width: int, height: int) -> Panel:
        self._width, self._height = width, height - 1
        self._keep_in_bounds()
        bottom = self._top + self._height
        shown = [
            line(self._in_view(text), style) for text, style in self._lines[self._top : bottom]
        ]
        status = ""
        if any(style == "warning" for _text, style in self._lines[bottom:]):
            status = str(_("▼ hay avisos al pie"))
        elif len(self._lines) > self._height:
            last = min(bottom, len(self._lines))
            status = str(
                _(
                    "líneas {first}-{last} de {n}",
                    first=self._top + 1,
                    last=last,
                    n=len(self._lines),
                )
            )
        prompt = line(self._prompt, "key") + line(
            status.rjust(width - len(str(self._prompt)) - 1), "key"
        )
        return Panel([*shown, *[BLANK] * (self._height - len(shown)), prompt])

    def _in_view(self, text: str) -> str:
        """A cut end is marked, so that half a number is not taken for a whole one."""
        shown = text[self._left : self._left + self._width]
        if self._left and text[: self._left].strip():
            shown = "◄" + shown[1:]
        return shown[:-1] + "►" if len(text) > self._left + self._width else shown

    def _hints(self) -> list[Hint]:
        hints: list[Hint] = []
        own = [hint for hint, _action in self._actions.values() if hint]
        if len(self._lines) > self._height:
            is_crowded = len(own) > 4
            hints.append(("↑↓", _("ver")) if is_crowded else (_("↑↓ RePág AvPág"), _("desplazar")))
        if self._widest > self._width:
            hints.append(("←→", _("a los lados")))
        return [*hints, *own, (_("Espacio"), _("continuar")), (_("Esc"), _("salir"))]
