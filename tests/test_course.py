"""The course: its scripts play to the end, and show every figure that its lessons quote."""

import re
import shutil

import pytest
from driving import TESTS, pandem

from pandem.language import LANGUAGES, current_language, use_language

COURSE = TESTS.parent / "docs" / "course"
WRITTEN_IN = "es", "en"
LESSONS = sorted(int(path.stem) for path in (COURSE / "es").glob("*.md"))
FIGURE = r"\d+(?:\.\d+)?"


def lesson(language, number):
    return (COURSE / language / f"{number:02}.md").read_text("utf-8")


def quoted(language, number):
    return re.findall(r"\*\*(.+?)\*\*", lesson(language, number))


@pytest.fixture
def course(examples):
    """A drive B with the manual's examples and the course's files."""
    shutil.copytree(COURSE / "files", examples, dirs_exist_ok=True)
    language = current_language()
    yield examples
    use_language(language)


def replay(drive, number, language):
    script = drive / f"LECCION{number}.TEC"
    played = pandem("replay", script, "--drive", drive, "--lang", language)
    assert played.status == 0, played.err
    return played.out


@pytest.mark.parametrize("number", LESSONS)
def test_the_script_shows_what_the_lesson_quotes(course, number):
    """All on one drive, so that a script also meets what it left there before."""
    given = {path: path.read_bytes() for path in course.iterdir() if path.is_file()}
    for language in LANGUAGES:
        screens = replay(course, number, language)
        shown = set(re.findall(FIGURE, screens))
        assert [figure for figure in quoted(language, number) if figure not in shown] == []
    assert [path.name for path, content in given.items() if path.read_bytes() != content] == []


@pytest.mark.parametrize("number", LESSONS)
def test_both_languages_quote_the_same_figures(number):
    spanish, english = (quoted(language, number) for language in WRITTEN_IN)
    assert spanish and spanish == english


@pytest.mark.parametrize("language", WRITTEN_IN)
@pytest.mark.parametrize("number", LESSONS)
def test_a_lesson_names_its_script_and_answers_every_question(language, number):
    *_, steps, questions, answers = lesson(language, number).split("\n## ")
    asked, answered = (re.findall(r"^\d+\. ", part, re.MULTILINE) for part in (questions, answers))
    assert len(asked) >= 4 and asked == answered
    assert f"B:LECCION{number}.TEC" in steps
