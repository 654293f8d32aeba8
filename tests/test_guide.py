"""The guide's pages are also the help screens, so their form and their keys are fixed."""

import re
from functools import cache

import pytest
from driving import COMPUTABLE, TESTS, changed, result
from typist import Typist

from pandem import help
from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.language import use_language

GUIDE = TESTS.parent / "docs" / "guide"
SECTIONS = {
    "es": [
        "Qué estima",
        "Qué datos necesita",
        "Supuestos",
        "Cómo leer el listado",
        "Trampas habituales",
        "Referencia",
        "Glosario",
    ],
    "en": [
        "What it estimates",
        "The data it needs",
        "Assumptions",
        "Reading the listing",
        "Usual traps",
        "Reference",
        "Glossary",
    ],
}
PAGES = [*BY_ID, "program", "laboratory"]
SCREENS = {
    *("main-menu", "data-menu", "file-name", "title", "destination", "grid", "listing"),
    *("steps", "chart", "another-way", "file-picker", "table-review", "many-areas"),
    *("drive", "old-figures", "export", "settings", "learn"),
    *("first-row", "last-row", "take", "search", "finder", "compare", "area-list", "grid-index"),
}
ENTRY = re.compile(r"- \*\*[^*]+\*\* \((`[\w-]+`(?:, `[\w-]+`)*)\): \S.*\.")

each_language = pytest.mark.parametrize("language", SECTIONS)


def lines(language, page):
    return (GUIDE / language / f"{page}.md").read_text("utf-8").splitlines()


def sections(language, page):
    return [line[3:] for line in lines(language, page) if line.startswith("## ")]


def glossary_keys(language, page):
    text = lines(language, page)
    keys = []
    for line in filter(None, text[text.index(f"## {SECTIONS[language][-1]}") + 1 :]):
        entry = ENTRY.fullmatch(line)
        assert entry, line
        keys += re.findall(r"`(.+?)`", entry[1])
    return keys


@cache
def keys_in_use(routine_id):
    routine = BY_ID[routine_id].load()
    keys = {option.key for option in routine.form.options}
    for table in routine.form.tables:
        keys |= {
            column.key for column in [*table.keys, *filter(None, [table.or_by]), *table.figures()]
        }
    for name in [routine_id, *(name for name in COMPUTABLE if name.startswith(f"{routine_id}/"))]:
        asked = Typist(routine, from_document(changed(name), routine.form)).asked
        computed = result(name)
        keys = keys.union(asked, computed["values"], *computed["tables"].values())
    # The program's page explains the questions about rows.
    return {key for key in keys if "." not in key}


@each_language
def test_there_is_a_page_for_each_routine_and_the_index_links_it(language):
    assert {path.stem for path in (GUIDE / language).glob("*.md")} == set(PAGES)
    index = (GUIDE / "README.md").read_text("utf-8")
    assert [page for page in PAGES if f"({language}/{page}.md)" not in index] == []


@pytest.mark.parametrize("page", PAGES)
def test_both_languages_have_the_same_sections_and_keys(page):
    assert len(sections("es", page)) == len(sections("en", page))
    keys = glossary_keys("es", page)
    assert keys == glossary_keys("en", page)
    assert len(keys) == len(set(keys))


@each_language
@pytest.mark.parametrize("page", PAGES)
def test_a_page_uses_only_what_the_help_screen_can_show(language, page):
    title, *rest = lines(language, page)
    assert title.startswith("# ")
    for before, line in zip([title, *rest], rest, strict=False):
        assert not re.match(r"# |###|[\s|>+]|\d+\. ", line), line
        plain = re.sub(r"\*\*[^*]+\*\*|`[^`]+`", "", line)
        assert not re.search(r"[*`]|\]\(", plain), line
        both_bullets = before.startswith("- ") and line.startswith("- ")
        assert not before or not line or both_bullets, line


@each_language
@pytest.mark.parametrize("routine", BY_ID)
def test_a_routine_has_its_sections_and_every_key_explained(language, routine):
    assert sections(language, routine) == SECTIONS[language]
    use_language(language)
    page = help.page(routine)
    assert [key for key in keys_in_use(routine) if not page.entry(key)] == []


@each_language
def test_every_screen_is_explained(language):
    assert SCREENS - set(glossary_keys(language, "program")) == set()
