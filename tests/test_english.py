"""The catalogue, the choice of language, and what an English reader sees."""

import importlib.util
import json
import re
import shutil
import subprocess
import sys

import pytest
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from driving import (
    CASE_NAMES,
    SCRIPTS,
    TESTS,
    case_file,
    document,
    keys,
    pandem,
    play,
    screens,
    words,
)
from tables import grouped, rows_of, save

from pandem.catalog import BY_ID
from pandem.language import LANGUAGES, _, current_language, use_language
from pandem.language.catalogue import load_catalogue, read_compiled, read_source, source_file
from pandem.system.folders import settings_file
from pandem.system.settings import Settings
from pandem.tui.program import run_program
from pandem.tui.recorder import recording
from pandem.tui.replay import ScriptedTerminal

_spec = importlib.util.spec_from_file_location("tool", TESTS.parent / "scripts/translations.py")
tool = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(tool)

NAMES = sorted(path.stem for path in SCRIPTS.glob("*.keys"))
ENGLISH = load_catalogue("en")
# Spanish on purpose: the way back to that language, an author, and names on the disk.
MEANT = (
    r"cambiar el idioma|/ Idioma|en español|Español|Macció|anteriores|unidad-b|pandem-demografia"
    r"|(?i:el-badry)"
)
ALWAYS_SPANISH = {"con", "de", "el", "hay", "la", "las", "los", "para", "por", "que", "se", "una"}
IN_BOTH = {"del", "en", "es", "english", "lang"}  # a key, and how a language is asked for
UNCHANGED = {
    "argument",
    "beta",
    "bocaz",
    "enter",
    "error",
    "esc",
    "ext",
    "factor",
    "general",
    "marital",
    "message",
    "myers",
    "name",
    "natural",
    "no",
    "set",
    "total",
}


def vocabulary(text):
    return set(re.findall(r"[^\W\d_]{2,}", re.sub(MEANT + r"|\{.*?\}", "", text).lower()))


SPANISH = vocabulary(" ".join(ENGLISH)) - vocabulary(" ".join(ENGLISH.values())) - IN_BOTH


def spanish_in(text):
    """Words that only the Spanish texts have, or that English could not spell."""
    found = vocabulary(text) | set(text) & set("¿¡«»")
    return {w for w in found if w in SPANISH | ALWAYS_SPANISH or re.search("[áéíóúñ¿¡«»]", w)}


def without_own_words(text, *files):
    """A data file's name, title, areas and sources are the user's."""
    for file in files:
        own = document(file)
        text = text.replace(str(file.parent), "")
        names = {name for table in own.get("tables", {}).values() for name in table.get("area", [])}
        for source in own.get("sources", []):
            text = re.sub(r"\s+".join(map(re.escape, source["from"].split())), "", text)
        for title in filter(None, own.get("title", [])):
            text = re.sub(re.escape(title[:20]) + ".*", "", text)
        for name in sorted([*names, file.stem], key=len, reverse=True):
            text = re.sub(rf"\b{re.escape(name)}\b", "", text)
    return text


@pytest.fixture(scope="module")
def marked():
    return list(tool.marked_texts())


@pytest.fixture
def english():
    use_language("en")


def test_every_marked_text_is_a_literal(marked):
    assert [place for place, text in marked if text is None] == []


def test_every_text_is_translated(marked):
    """scripts/translations.py lists these, and merges their translations."""
    assert [(place, text) for place, text in marked if text and text not in ENGLISH] == []


def test_the_catalogue_is_as_the_script_leaves_it(tmp_path):
    copy = tmp_path / "pandem.po"
    shutil.copy(source_file("en"), copy)
    tool.main([], path=copy)
    assert copy.read_text("utf-8") == source_file("en").read_text("utf-8")


def test_translations_keep_their_placeholders():
    assert [text for source, text in ENGLISH.items() if not tool.fits(source, text)] == []


def test_translations_are_in_english():
    assert [text for text in ENGLISH.values() if spanish_in(text)] == []
    copied = (source for source, text in ENGLISH.items() if source == text)
    assert [text for text in copied if vocabulary(text) - UNCHANGED] == []
    assert spanish_in("Age group, Edad") == {"edad"} and spanish_in("Marañón")


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_checkout_reads_what_a_wheel_has_compiled(tmp_path, newline):
    source = tmp_path / "pandem.po"
    odd = (
        '\n#, fuzzy\n#| msgid "v"\nmsgid "¿x?"\nmsgstr "x"\n\nmsgid "¡x!"\nmsgstr ""\n'
        '\n#~ msgid "viejo"\n#~ msgstr "x"\n\n# why\nmsgid ""\n"a\\\\n"\n"\\"\\t"\nmsgstr "b\\n"'
    )
    text = source_file("en").read_text("utf-8") + odd
    source.write_text(text, "utf-8", newline=newline)
    with source.open("rb") as file, (tmp_path / "pandem.mo").open("wb") as compiled:
        write_mo(compiled, read_po(file))
    expected = {**ENGLISH, 'a\\n"\t': "b\n"}
    assert read_source(source) == read_compiled(tmp_path / "pandem.mo") == expected


def test_the_script_adds_drops_lists_and_merges(tmp_path, capsys):
    (tmp_path / "code.py").write_text('_("Uno {n}")\n_("Dos")\n_("Tres")\n')
    catalogue, given = tmp_path / "pandem.po", tmp_path / "new.json"
    catalogue.write_text('msgid "Ido"\nmsgstr "Gone"\n\n#, fuzzy\nmsgid "Dos"\nmsgstr "Too"\n')

    def left_after(translations):
        given.write_text(json.dumps(translations))
        status = tool.main(["--merge", str(given)], tmp_path, catalogue)
        return status, list(json.loads(capsys.readouterr().out))

    assert left_after({"Uno {n}": "One {m}", "Tres": "Three"}) == (1, ["Uno {n}", "Dos"])
    assert left_after({"Uno {n}": "One {n}", "Dos": "Two"}) == (0, [])
    assert read_source(catalogue) == {"Uno {n}": "One {n}", "Dos": "Two", "Tres": "Three"}
    (tmp_path / "more.py").write_text("_(name)\n")
    assert left_after({}) == (1, [])


@pytest.mark.parametrize("classic", [[], ["--classic"]])
@pytest.mark.parametrize("name", NAMES)
def test_the_manuals_scripts(name, classic, tmp_path):
    ran, data = {}, {}
    for code in LANGUAGES:
        drive = tmp_path / code
        ran[code] = pandem(
            "replay", SCRIPTS / f"{name}.keys", "--drive", drive, "--lang", code, *classic
        )
        assert (ran[code].status, ran[code].err) == (0, "")
        (data[code],) = drive.glob("*D")
    assert data["en"].read_bytes() == data["es"].read_bytes()
    (listing,) = (path.read_text("utf-8") for path in (tmp_path / "en").glob("*L"))
    assert max(map(len, listing.splitlines())) <= 77
    assert spanish_in(without_own_words(ran["en"].out + listing, data["en"])) == set()


@pytest.mark.parametrize("name", CASE_NAMES)
def test_every_cases_listing(name):
    file = case_file(name)
    spanish, english = (pandem("run", file, "--lang", code) for code in LANGUAGES)
    assert english.status == spanish.status
    assert max(map(len, english.out.splitlines()), default=0) <= 77
    assert spanish_in(without_own_words(english.out + english.err, file)) == set()


@pytest.mark.parametrize("routine", BY_ID)
@pytest.mark.parametrize("flags", [["--explain"], ["--format", "html"], ["--format", "csv"]])
def test_explanations_and_other_formats(routine, flags):
    file = case_file(routine)
    ran = pandem("run", file, *flags, "--lang", "en")
    assert ran.status == 0
    assert ('<html lang="en">' in ran.out) == ("html" in flags)
    text = re.sub(r"(?s)<style>.*?</style>|</?[a-z][^>]*>", " ", ran.out)
    assert spanish_in(without_own_words(text, file)) == set()


REVIEW = "62census.csv<Enter><Enter>"
AREAS = "63areas.csv<Enter>23<Enter><Enter>8<Enter>211983.5<Enter>"


@pytest.mark.parametrize(
    ("steps", "reached"),
    [
        ("612<Esc>4<Esc>5<Esc>3", "There is no printer"),
        ("61678", "Recovered"),
        ("62none.csv<Enter>", "does not exist"),
        (REVIEW + "3<Enter><Esc><Esc>679<Esc>1A<Enter>", "Prorate them with key 7"),
        (AREAS + "<Space>2<Enter><Space>341<Enter>", "No result. Age 35-44 is missing"),
        ("9<F9><Esc>1<Esc>2<Esc>4<Esc>3", "Examples copied"),
    ],
)
def test_the_data_and_settings_screens(english, drive, tmp_path, monkeypatch, steps, reached):
    monkeypatch.chdir(tmp_path)
    shutil.copy(case_file("pf-ratio"), drive / "A.FAD")
    save(tmp_path, [["Age", "Male", "Female"], *grouped()[1:], ["Unknown", 70, 0]], "census.csv")
    (table,) = document(case_file("child-mortality/all-families"))["tables"].values()
    head, *rows = rows_of(table)
    body = [[name, *row] for name in ("Hills", "Coast", "Bad") for row in rows]
    save(tmp_path, [["Zone", *head], *body[:-3], body[-1]], "areas.csv")
    shown = "\n".join(screens(drive, steps))
    assert reached in words(shown)
    shown = re.sub(r"(Drive B|Folder)\b.*/.*", "", shown)
    assert spanish_in(without_own_words(shown, case_file("pf-ratio"))) == set()


def test_every_commands_help_and_the_list_of_routines():
    overview = pandem("--help", "--lang", "en").out
    commands = re.findall(r"(?m)^    ([a-z]+)  ", overview)
    assert {"run", "import", "replay", "list"} <= set(commands)
    pages = [pandem(command, "--lang", "en", "--help").out for command in commands]
    assert all(page.startswith("usage: ") and "--lang" in page for page in pages)
    assert spanish_in("".join([overview, *pages, pandem("list", "--lang", "en").out])) == set()


@pytest.mark.parametrize(
    "line", ["--lang en import", "import --lang=en", "--lang es import --lang en"]
)
def test_usage_errors(line):
    ran = pandem(*line.split())
    assert ran.status == 2 and "missing: TABLE" in ran.err


def test_the_flag_then_the_setting_then_spanish():
    assert pandem("--help").out.startswith("uso:")
    assert "elija entre" in pandem("--lang", "fr").err
    Settings().remember("language", "en")
    assert pandem("--help").out.startswith("usage:")
    assert "choose from" in pandem("--lang", "fr").err
    assert "Life table" in pandem("list").out
    assert "tablas de mortalidad" in pandem("list", "--lang", "es").out
    assert current_language() == "es"


@pytest.mark.parametrize("text", ['language = "fr"', "language = 3", "language = ["])
def test_a_setting_that_names_no_language_leaves_spanish(text):
    settings_file().parent.mkdir(parents=True)
    settings_file().write_text(text)
    assert pandem("--help").out.startswith("uso:")


def test_the_settings_screen_changes_the_language_at_once(drive):
    assert "change the language" in play(drive, "9")
    changed = play(drive, "942")
    assert "PANDEM > Settings" in changed and "Language English" in words(changed)
    assert Settings().language == "en"
    assert "MENÚ PRINCIPAL" in play(drive, "9410")
    assert Settings().language == "es"


def test_no_screen_keeps_the_language_it_was_first_shown_in(examples):
    tour = "213PF<Enter>9<Esc>0" + "61<Esc>0"
    use_language("en")
    fresh = screens(examples, tour)
    use_language("es")
    assert screens(examples, tour, "9420", tour)[-len(fresh) :] == fresh


def test_python_stays_in_spanish_and_spanish_reads_no_catalogue():
    Settings().remember("language", "en")
    code = (
        "import pandem.api, pandem.tui.program, pandem.language as language;"
        "print(language._('Edad'), language.catalogue.load_catalogue.cache_info().misses)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "Edad 0\n"


def test_a_text_in_a_given_language_takes_its_fields_along():
    text = _("Nota: {note}", note=_("Falta la cifra."))
    assert text.in_language("en") == "Note: The figure is missing."
    assert str(text) == "Nota: Falta la cifra."


@pytest.mark.parametrize(("recorded", "replayed"), [("es", "en"), ("en", "es")])
def test_a_recording_holds_in_the_other_language(tmp_path, monkeypatch, recorded, replayed):
    monkeypatch.chdir(tmp_path)
    save(tmp_path, grouped(), "a b.csv")
    path = tmp_path / "s.keys"
    use_language(recorded)
    terminal = ScriptedTerminal(keys("115a b.csv<Enter>1A<Enter><Enter>"), len)
    with recording(path, False) as terminal.witness:
        run_program(terminal, str(tmp_path / "first"), classic=False)
    text = path.read_text("utf-8")
    assert " a b.csv\n" in text and " B:A.AND\n" in text

    def replay(drive):
        return pandem("replay", path, "--lang", replayed, "--drive", tmp_path / drive)

    assert replay("second").status == 0
    title, other = (str(BY_ID[routine].title) for routine in ("age-sex", "life-table"))
    for number, wrong in enumerate([(title, other), ("B:A.AND", "B:OTHER.AND")]):
        path.write_text(text.replace(*wrong), "utf-8")
        assert replay(f"wrong{number}").status == 1
