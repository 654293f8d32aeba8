"""`--record`, `replay --watch`, and scripts that go astray."""

import pytest
from driving import SCRIPTS, keys, pandem, script, words
from hypothesis import given
from hypothesis import strategies as st
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys
from real_terminal import RealTerminal, needs_pty
from tables import grouped, save

from pandem.tui.program import run_program
from pandem.tui.recorder import recording
from pandem.tui.replay import ScriptedTerminal


def record(path, drive, presses, classic=False):
    shown = []
    terminal = ScriptedTerminal(presses, shown.append)
    with recording(path, classic) as terminal.witness:
        run_program(terminal, str(drive), classic=classic)
    return shown


def contents(drive):
    return {
        path.name: path.read_bytes() for path in drive.iterdir() if not path.name.startswith(".")
    }


def replays_to_the_same_files(path, drive, tmp_path):
    ran = pandem("replay", path, "--drive", tmp_path / "again")
    assert (ran.status, ran.err) == (0, "")
    assert contents(tmp_path / "again") == contents(drive) != {}


@pytest.mark.parametrize("classic", [False, True])
@pytest.mark.parametrize(
    "name", ["pf-ratio", "life-table", "age-sex-single-years", "male-widowhood"]
)
def test_a_recording_plays_back_to_the_same_files(drive, tmp_path, name, classic):
    record(tmp_path / "s.keys", drive, keys(script(name)), classic)
    replays_to_the_same_files(tmp_path / "s.keys", drive, tmp_path)
    text = (tmp_path / "s.keys").read_text("utf-8")
    assert "# ingresar datos nuevos\n1\n" in text and max(map(len, text.splitlines())) < 120


def test_slips_pastes_odd_text_and_an_interruption_are_recorded(drive, tmp_path):
    block = KeyPress(Keys.BracketedPaste, "Mujeres #1\t<b>\tc\r" + "900\t800\t70\r" * 7)
    presses = [*keys("x29<Esc>211no vale<Enter>a<Enter>913x<Down>5<Up>"), block]
    presses += keys("<Enter>x2<Hash>1 <lt>ñ> <Enter><Space>b<Left><Delete><Ctrl-H>c<Enter>2<Enter>")
    record(tmp_path / "s.keys", drive, presses)
    replays_to_the_same_files(tmp_path / "s.keys", drive, tmp_path)
    assert "#1 <ñ> " in (drive / "A.FAD").read_text("utf-8")


@given(
    pressed=st.lists(
        st.sampled_from([*"01212139aA #.", "<Enter>", "<Enter>", "<Down>", "<Esc>", "<lt>"]),
        max_size=40,
    )
)
def test_whatever_is_recorded_does_not_go_astray(tmp_path_factory, pressed):
    folder = tmp_path_factory.mktemp("sitting")
    presses = [press for key in ["21", *pressed] for press in keys(key.replace("#", "<Hash>"))]
    record(folder / "s.keys", folder / "b", presses)
    assert pandem("replay", folder / "s.keys", "--drive", folder / "c").status == 0


@pytest.mark.parametrize(
    ("text", "line", "cause", "screen"),
    [
        ("# menú\n21\n7\n1A<Enter>", 3, "no tiene la tecla «7»", "ingresar datos nuevos"),
        ("21\n3NADA<Enter>\n9<Space>00", 2, "rechazó lo escrito", "NADA no existe"),
        (
            "211A<Enter>13\n5<Enter>2\ntítulo<Enter>\n2A<Enter>",
            2,
            "rechazó lo escrito",
            "Falta la cifra",
        ),
        ("22\n#@ Estimaciones indirectas > P/F\n1", 2, "esperaba estar en", "P(1+)/F(1)"),
        ("0\n\n211A<Enter>", 3, "el programa terminó en la línea 1", "MENÚ PRINCIPAL"),
    ],
)
def test_a_script_that_goes_astray(drive, tmp_path, text, line, cause, screen):
    (tmp_path / "s.keys").write_text(text, "utf-8")
    ran = pandem("replay", tmp_path / "s.keys", "--drive", drive)
    assert ran.status == 1
    assert f"Línea {line}: " in ran.err and cause in ran.err and screen in words(ran.err)
    assert contents(drive) == {}


@pytest.mark.parametrize(
    "text", ["213NADA<Enter>", "211A<Enter>13x<Down>5<Down>6", "2<Enter>1 <Up>", "0 00<Esc>"]
)
def test_a_script_may_stop_short_mend_a_slip_or_have_spare_keys(drive, tmp_path, text):
    (tmp_path / "s.keys").write_text(text)
    assert pandem("replay", tmp_path / "s.keys", "--drive", drive).status == 0


@needs_pty
def test_recording_on_a_terminal(drive, tmp_path):
    with RealTerminal(drive, "--record", tmp_path / "s.keys") as terminal:
        terminal.type(script("pf-ratio"))
        assert terminal.wait_for_exit() == 0
    replays_to_the_same_files(tmp_path / "s.keys", drive, tmp_path)
    with RealTerminal(drive, "--record", drive / "PF.FAD") as terminal:
        assert terminal.wait_for_exit() == 2
    assert pandem("run", drive / "PF.FAD").status == 0


@needs_pty
def test_watching(drive):
    with RealTerminal(
        drive, "replay", SCRIPTS / "pf-ratio.keys", "--watch", "--pace", "0.001"
    ) as terminal:
        assert terminal.wait_for_exit() == 0
    assert (drive / "PF.FAL").exists() and "Espacio pausa" in terminal.output.decode()


@needs_pty
def test_watching_pauses_steps_and_stops(drive):
    with RealTerminal(
        drive, "replay", SCRIPTS / "pf-ratio.keys", "--watch", "--pace", "60"
    ) as terminal:
        terminal.wait_for("Línea 3: 2")
        terminal.type("<Space><Right>")
        terminal.wait_for("Programas para estimaciones")
        terminal.wait_for("Espacio sigue")
        terminal.process.send(b"\x03")
        assert terminal.wait_for_exit() == 130


@needs_pty
def test_long_work_shows_a_bar_on_a_terminal(drive, tmp_path):
    path = save(
        tmp_path,
        [["area", *grouped()[0]], *([n, *row] for n in range(600) for row in grouped()[1:])],
    )
    flags = "--routine", "age-sex", "--by", "area", "--out", tmp_path / "r.html"
    with RealTerminal(drive, "run", path, *flags) as terminal:
        assert terminal.wait_for_exit() == 0
    assert (
        "Escribiendo las áreas" in terminal.output.decode() and "Escribiendo" not in terminal.text
    )
