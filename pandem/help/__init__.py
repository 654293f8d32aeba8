"""The help pages and the lessons. Their one source is docs/, which ships with the program."""

import re
from pathlib import Path
from typing import NamedTuple

from pandem.language import current_language
from pandem.shipped import COURSE, GUIDE

PROGRAM, LABORATORY = "program", "laboratory"
_ENTRY = re.compile(r"(?m)^- \*\*(.+?)\*\* \((`.+?`)\): (.+)$")


class Entry(NamedTuple):
    """What a page's glossary says of a field, a column, a result or a screen."""

    label: str
    keys: tuple[str, ...]
    text: str


class Page(NamedTuple):
    markdown: str

    @property
    def title(self) -> str:
        return self.markdown.partition("\n")[0].lstrip("# ")

    @property
    def lead(self) -> str:
        """The first paragraph of a routine's page, which says what it estimates."""
        return self.markdown.split("\n## ")[1].split("\n\n")[1].strip()

    @property
    def reference(self) -> str:
        return self.markdown.split("\n## ")[-2].partition("\n")[2]

    @property
    def glossary(self) -> list[Entry]:
        found = _ENTRY.findall(self.markdown)
        return [
            Entry(label, tuple(re.findall("`(.+?)`", keys)), text) for label, keys, text in found
        ]

    def entry(self, key: str) -> Entry | None:
        """That of `women` serves for `women_2`, and that of `last-row` for `mothers.last-row`."""
        glossary, names = self.glossary, [key, re.sub(r"^.*\.|_\d+$", "", key)]
        return next((entry for name in names for entry in glossary if name in entry.keys), None)


def page(name: str) -> Page:
    """`name` is a routine's id, PROGRAM or LABORATORY."""
    return _read(GUIDE / current_language() / f"{name}.md")


def lessons() -> list[Page]:
    return [_read(path) for path in sorted((COURSE / current_language()).glob("*.md"))]


def _read(path: Path) -> Page:
    return Page(path.read_text("utf-8"))
