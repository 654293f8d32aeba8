"""The manual's examples as keystrokes, against golden screens and listings."""

import re

import pytest
from driving import SCRIPTS, TESTS, case_file, document, pandem, same, script
from real_terminal import RealTerminal, needs_pty

from pandem.catalog import BY_ID
from pandem.version import VERSION

NAMES = sorted(path.stem for path in SCRIPTS.glob("*.keys"))


@pytest.fixture
def golden(request):
    def compare(name, text):
        path = TESTS / "golden" / name
        text = text.replace(VERSION, "X.Y.Z")
        if request.config.getoption("--update-golden"):
            path.write_text(text, "utf-8", newline="\n")
        assert text == path.read_text("utf-8")

    return compare


def assert_files_left(name, drive, golden):
    file, case = re.match(r"# leaves (\S+), the same data as cases/(\S+)", script(name)).groups()
    data = drive / file
    listing = data.with_suffix("." + BY_ID[case.split("/")[0]].listing_extension)
    assert sorted(drive.iterdir()) == [data, listing]
    assert same(document(data), document(case_file(case)))
    golden(f"{name}.listing.txt", listing.read_text("utf-8"))
    assert pandem("run", data).out == listing.read_text("utf-8")


def without_padding(screens):
    screens = re.sub(r"Unidad B: .*║", "Unidad B: ...", screens)
    return re.sub(r"(\n║)+\n", "\n║\n", re.sub(r" *║\n", "\n", screens))


@pytest.mark.parametrize("name", NAMES)
def test_through_replay(name, drive, golden):
    ran = pandem("replay", SCRIPTS / f"{name}.keys", "--drive", drive)
    assert (ran.status, ran.err) == (0, "")
    golden(f"{name}.screens.txt", without_padding(ran.out))
    assert_files_left(name, drive, golden)


@pytest.mark.parametrize("name", NAMES)
def test_classic(name, drive, golden):
    ran = pandem("replay", SCRIPTS / f"{name}.keys", "--drive", drive, "--classic")
    assert "(PANDEM V01.00, MARZO 1985)" in ran.out
    for added in "Ajustes", "F4", "ponderadas", "Unidad B":
        assert added not in ran.out
    (listing,) = drive.glob("*L")
    golden(f"{name}.classic.txt", listing.read_text("utf-8"))


@needs_pty
@pytest.mark.parametrize("name", NAMES)
def test_through_a_terminal_with_all_keys_sent_at_once(name, drive, golden):
    with RealTerminal(drive) as terminal:
        terminal.type(script(name))
        assert terminal.wait_for_exit() == 0
    assert b"cualquier tecla para continuar" in terminal.output
    assert_files_left(name, drive, golden)
