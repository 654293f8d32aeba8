"""F1: what is under the cursor, and then the page of the routine or of the program."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from pandem import help
from pandem.language import _
from pandem.tui.frame import Hint
from pandem.tui.lines import Panel, line
from pandem.tui.pager import Pager
from pandem.tui.picker import Picker
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, Screens

_WIDTH = 76
_EXPLANATION_LINES = 6


def page_lines(markdown: str, width: int = _WIDTH) -> Iterator[tuple[str, str]]:
    """Pages have only headings, paragraphs and lists, each on one line."""
    for source in markdown.rstrip().split("\n"):
        text = re.sub(r"\*\*|`|^#+ ", "", re.sub(r"\*\* \(`.+?`\):", ":", source))
        bullet = re.match(r"- |\d+\. |", text)
        indent = " " * (bullet.end() if bullet else 0)
        wrapped = textwrap.wrap(text, width, subsequent_indent=indent, break_on_hyphens=False)
        style = "key" if source.startswith("#") else "text"
        yield from ((each, style) for each in wrapped or [""])


async def show_page(screens: Screens, page: help.Page) -> None:
    await Pager(list(page_lines(page.markdown))).read(screens)


async def show_help(screens: Screens, routine: str | None, topics: Sequence[str]) -> None:
    """`topics` go from the screen to the very thing under the cursor."""
    pages = [help.page(name) for name in (routine, help.PROGRAM) if name]
    found = (page.entry(topic) for topic in reversed(topics) for page in pages)
    lines: list[tuple[str, str]] = []
    for entry in list(dict.fromkeys(filter(None, found)))[:2]:
        lines += [(entry.label, "heading"), *page_lines(entry.text), ("", "text")]
    rule = [("─" * _WIDTH, "frame")] if lines else []
    await Pager([*lines, *rule, *page_lines(pages[0].markdown)]).read(screens)


async def explain_results(screens: Screens, routine: str, keys: Sequence[str]) -> None:
    """A listing has no cursor, so its columns and results are offered in their order."""
    page = help.page(routine)
    entries = list(dict.fromkeys(filter(None, map(page.entry, keys))))
    picker = Picker(len(entries), lambda n: entries[n].label)
    hints: list[Hint] = [("↑↓", _("elegir")), (ENTER, _("la página de la rutina")), BACK]

    def draw(width: int, height: int) -> Panel:
        heading = line(_("Qué es cada cifra del listado"), "label")
        said = [line(text, "heading") for text, _style in page_lines(entries[picker.at].text)]
        return Panel([heading, *picker.above(_EXPLANATION_LINES, width, height), *said])

    while entries:
        key = await screens.key(draw, hints, (picker, picker.at), keeping=["f1"])
        if key.name in ("escape", " "):
            return
        if key.name in ("enter", "f1"):
            break
        picker.move(key)
    await show_page(screens, page)
