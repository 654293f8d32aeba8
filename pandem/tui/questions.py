"""The two kinds of question: a choice by one key, and a free answer ended by Enter."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from pandem.language import Label, Problem, Text, _, plain
from pandem.tui.frame import Hint
from pandem.tui.lines import Line, Panel, line, line_width, text_lines
from pandem.tui.page import Page
from pandem.tui.screens import BACK, Back, Screens
from pandem.tui.text_field import TextField

T = TypeVar("T")
ENTER = _("Enter")


def entry_line(key: str, label: Label, marked: bool = False) -> Line:
    """The key stands under the end of `Ingrese`, and the label under `Para`."""
    mark = line("    ► " if marked else "      ", "key")
    return mark + line(key, "key") + line(f" {label}", "heading" if marked else "text")


def key_range(keys: Sequence[str]) -> str:
    """`1-3`, or `1 2 9`."""
    digits = "".join(keys)
    return (
        f"{digits[0]}-{digits[-1]}"
        if len(digits) > 2 and digits in "0123456789"
        else " ".join(keys)
    )


class Menu(NamedTuple):
    """Entries by their key. With a `legend`, the answer shows after the prompt instead."""

    prompt: Label
    entries: Mapping[str, Label]
    headings: Mapping[str, Label] | None = None
    legend: Sequence[Label] | None = None

    def panel(self, marked: str | None = None, *, answered: bool = False) -> Panel:
        lines = text_lines(self.prompt, "label")
        if self.legend is None:
            for key, label in self.entries.items():
                if self.headings and key in self.headings:
                    lines += text_lines(self.headings[key], "label")
                lines.append(entry_line(key, label, key == marked))
            return Panel(lines)
        cursor = len(lines) - 1, line_width(lines[-1]) + 1
        lines[-1] += line(" ") + line(marked or " ", "heading" if answered else "offered")
        return Panel(lines) if answered else Panel([*lines, *map(line, self.legend)], cursor)


async def choose(
    screens: Screens,
    page: Page,
    menu: Menu,
    *,
    offered: str | None = None,
    enter: bool = False,
    objection: Callable[[str], Text | None] = lambda key: None,
    also: Mapping[str, Hint | None] | None = None,
) -> str:
    """The key of an entry, or one of those `also` taken. Enter takes the entry `offered`."""
    marked, others, scene = offered, also or {}, object()
    while True:
        hints: list[Hint] = [(key_range(list(menu.entries)), _("elegir"))]
        if marked or enter:
            hints.append((ENTER, _("aceptar") if enter else _("dejar como está")))
        hints += [*filter(None, others.values()), BACK]
        key = await screens.key(page.ending_in(menu.panel(marked)), hints, scene)
        name = key.name
        if name == "escape":
            raise Back
        if name in others:
            return name
        picked = marked if name == "enter" else name
        if picked is None or picked not in menu.entries:
            screens.ignore(key)
            continue
        if reason := objection(picked):
            screens.refuse(reason)
        elif enter and name != "enter":
            marked = picked
        else:
            page.add(menu.panel(picked, answered=True).lines)
            screens.witness.answered(menu.entries[picked])
            return picked


async def choose_or_search(
    screens: Screens, page: Page, menu: Menu, also: Mapping[str, Hint | None] | None = None
) -> str:
    """In a menu from which the user may go to any routine."""
    with screens.in_a_menu():
        return await choose(screens, page, menu, also=also)


def answered_line(prompt: Label, text: str) -> Line:
    return line(f"{prompt} ", "label") + line(plain(text), "heading")


async def ask_text(
    screens: Screens,
    page: Page,
    prompt: Label,
    parse: Callable[[str], T],
    *,
    offered: str = "",
    width: int = 12,
    legend: Sequence[Label] = (),
) -> T:
    """Asks until `parse` takes the text without raising a Problem."""
    field = TextField(offered)
    while True:
        hints: list[Hint] = [(ENTER, _("dejar como está") if field.offered else _("aceptar"))]
        if field.offered:
            hints.append((_("Supr"), _("borrar")))
        typing = field.draw(line(f"{prompt} ", "label"), width)
        panel = Panel([*typing.lines, *map(line, legend)], typing.cursor)
        key = await screens.key(page.ending_in(panel), [*hints, BACK], field)
        if key.name == "escape":
            raise Back
        if key.name != "enter":
            field.edit(key)
            continue
        try:
            value = parse(field.text)
        except Problem as problem:
            screens.refuse(problem)
            field.offer(field.text)
        else:
            page.add([answered_line(prompt, field.text)])
            screens.witness.answered(prompt)
            return value
