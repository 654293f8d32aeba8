"""The names of a projection's areas: added, renamed and taken out."""

from collections.abc import Callable

from pandem.forms import Data
from pandem.forms.long import drop_areas, rename_area
from pandem.language import Label, _, plain, quoted
from pandem.tui.frame import Hint
from pandem.tui.lines import BLANK, Panel, line, stack
from pandem.tui.page import Page
from pandem.tui.picker import Picker
from pandem.tui.questions import ENTER, Menu, ask_text, choose
from pandem.tui.screens import BACK, Back, Screens
from pandem.tui.text_field import TextField

_WIDTH, _MOST_NAMED = 40, 3
_HINTS: list[Hint] = [
    (ENTER, _("agregar; vacío, seguir")),
    ("F2", _("renombrar")),
    (_("Supr"), _("quitar")),
    BACK,
]


class AreaList:
    """`names` is changed in place, and `changed` hears of it."""

    def __init__(
        self, screens: Screens, data: Data, names: list[str], changed: Callable[[], None]
    ) -> None:
        self._screens = screens
        self._data = data
        self._names = names
        self._changed = changed
        self._field = TextField()
        self._picker = Picker(len(names), names.__getitem__)

    async def edit(self, prompt: Label, fewest: int) -> None:
        screens, field = self._screens, self._field
        while True:
            key = await screens.key(lambda *size: self._draw(prompt, *size), _HINTS, self)
            if key.name == "escape":
                raise Back
            if key.name == "enter" and not field.text.strip():
                if len(self._names) >= fewest:
                    screens.witness.answered(prompt)
                    return
                screens.refuse(_("Hacen falta al menos {n} áreas.", n=fewest))
            elif key.name == "enter" or "\n" in key.pasted.strip():
                self._add((key.pasted or field.text).splitlines())
            elif key.name in ("f2", "delete") and self._names and not field.text:
                await self._change(key.name == "f2")
            elif key.name in ("home", "end") or not self._picker.move(key):
                field.edit(key)

    def _add(self, lines: list[str]) -> None:
        known, repeated = set(self._names), list[str]()
        for name in filter(None, (_tidy(text.partition("\t")[0]) for text in lines)):
            (repeated if name in known else self._names).append(name)
            known.add(name)
        if repeated:
            names = ", ".join(map(quoted, repeated[:_MOST_NAMED])) + "..." * bool(
                repeated[_MOST_NAMED:]
            )
            self._screens.tell(_("{name} ya está en la lista.", name=names), "warning")
        self._field.offer("")
        self._renew(len(self._names))

    async def _change(self, renames: bool) -> None:
        at = self._picker.at
        try:
            with self._screens.aside():
                await (self._rename if renames else self._remove)(at, self._names[at])
        except Back:
            return
        self._renew(at)

    async def _rename(self, at: int, name: str) -> None:
        new = await ask_text(self._screens, Page(), _("Nombre:"), _tidy, offered=name, width=_WIDTH)
        if new in self._names and new != name:
            self._screens.refuse(_("{name} ya está en la lista.", name=quoted(new)))
        elif new:
            self._names[at] = new
            rename_area(self._data, name, new)

    async def _remove(self, at: int, name: str) -> None:
        entries = {"0": _("dejarla"), "1": _("quitar {name} con sus cifras", name=quoted(name))}
        if await choose(self._screens, Page(), Menu(_("Ingrese Para"), entries)) == "1":
            drop_areas(self._data, [self._names.pop(at)])

    def _renew(self, at: int) -> None:
        self._picker = Picker(len(self._names), self._names.__getitem__, at)
        self._changed()

    def _draw(self, prompt: Label, width: int, height: int) -> Panel:
        entry = self._field.draw(line(_("Otra área: "), "label"), _WIDTH)
        advice = _("Escriba cada nombre, o pegue una columna de nombres.")
        top = [line(prompt, "heading"), line(advice, "note")]
        return stack([Panel([*top, *self._picker.lines(width, height - 4), BLANK]), entry])


def _tidy(name: str) -> str:
    return " ".join(plain(name).split())
