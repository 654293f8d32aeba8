import sys

import pytest
from driving import pandem, play, words
from real_terminal import needs_pty as needs_posix

from pandem.system import printer
from pandem.system.folders import default_drive, settings_file


def python(code):
    return f'"{sys.executable}" -c "{code}"'


@pytest.fixture
def to_paper(tmp_path, monkeypatch):
    """A printer command, which prints to the file `paper` in the working folder."""
    monkeypatch.chdir(tmp_path)
    return python("import sys; open('paper', 'wb').write(sys.stdin.buffer.read())")


def test_the_printer_gets_the_whole_listing(examples, tmp_path, monkeypatch, to_paper):
    monkeypatch.setenv("PANDEM_PRINTER", to_paper)
    screen = play(examples, "113SIMPLES<Enter>1")
    assert "se envió a la impresora" in screen
    assert "151972" in screen
    paper = (tmp_path / "paper").read_text("utf-8")
    assert paper == pandem("run", examples / "SIMPLES.AND").out
    assert paper.count("\f") == 1


@pytest.mark.parametrize(
    ("command", "said"),
    [
        (python("import sys; sys.exit('sin papel')"), "falló: sin papel"),
        ("exit 3", "estado 3"),
        ("no-such-program", "No hay impresora, o falló"),
    ],
    ids=["complains", "silent", "absent"],
)
def test_a_failing_printer_says_so_and_offers_the_disk(examples, monkeypatch, command, said):
    monkeypatch.setenv("PANDEM_PRINTER", command)
    screen = words(play(examples, "213PF<Enter>1"))
    assert said in screen
    assert "Con 2 puede grabar el listado en disco" in screen
    play(examples, "213PF<Enter>12<Enter>")
    assert (examples / "PF.FAL").exists()


def test_a_printer_that_hangs_is_given_up(examples, monkeypatch):
    monkeypatch.setattr(printer, "PATIENCE_SECONDS", 0.2)
    monkeypatch.setenv("PANDEM_PRINTER", python("import time; time.sleep(5)"))
    assert "no respondió" in play(examples, "213PF<Enter>1")


@needs_posix
def test_the_systems_printer_is_lp(examples, tmp_path, monkeypatch):
    monkeypatch.delenv("PANDEM_PRINTER")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "no tiene la orden lp" in words(play(examples, "213PF<Enter>1"))
    (tmp_path / "lp").write_text(f'#!/bin/sh\n(echo "$2"; /bin/cat) > "{tmp_path}/job"\n')
    (tmp_path / "lp").chmod(0o755)
    play(examples, "213PF<Enter>1")
    assert (tmp_path / "job").read_text("utf-8").startswith("PANDEM PF.FAL\nESTIMACIÓN")


def test_the_printer_setting_is_remembered(examples, tmp_path, monkeypatch, to_paper):
    assert "PANDEM_PRINTER vale más" in play(examples, "92", to_paper, "<Enter>")
    play(examples, "213PF<Enter>1")
    assert not (tmp_path / "paper").exists()
    monkeypatch.delenv("PANDEM_PRINTER")
    play(examples, "213PF<Enter>1")
    assert "6.0268" in (tmp_path / "paper").read_text("utf-8")


def test_drive_b_is_the_flag_then_the_environment_then_the_setting(tmp_path, monkeypatch):
    assert "unidad-b" in play(None)
    assert "ajuste" in play(None, f'91"{tmp_path / "ajuste"}"<Enter>0')
    assert "ajuste" in play(None)
    monkeypatch.setenv("PANDEM_DRIVE", str(tmp_path / "entorno"))
    assert "entorno" in play(None)
    assert "bandera" in play(tmp_path / "bandera")
    assert list((tmp_path / "bandera").iterdir()) == []
    monkeypatch.delenv("PANDEM_DRIVE")
    play(None, "91<Delete><Enter>")
    assert "unidad-b" in play(None)


def test_examples_come_once_and_on_request_and_replace_nothing():
    play(None)
    (default_drive() / "PF.FAD").unlink()
    (default_drive() / "LIMITE.TMD").write_text("mine")
    play(None)
    assert not (default_drive() / "PF.FAD").exists()
    assert "Ejemplos copiados: 1." in play(None, "93")
    assert (default_drive() / "LIMITE.TMD").read_text() == "mine"


def test_a_folder_that_cannot_be_used_is_refused(examples):
    assert "No se puede usar" in play(examples, f"91{examples / 'PF.FAD'}<Enter>")
    assert not settings_file().exists()


@needs_posix
def test_a_folder_that_the_system_cannot_spell():
    ran = pandem("replay", "/dev/null", "--drive", "/\ud800")
    assert ran.status == 1
    assert "no admite las letras" in ran.err


def test_unreadable_settings_are_reported_and_not_destroyed():
    settings_file().parent.mkdir(parents=True)
    settings_file().write_text("drive = [")
    assert "No se entienden los ajustes" in words(play(None))
    play(None, "92lp<Enter>")
    assert settings_file().with_suffix(".ilegible").read_text() == "drive = ["
    assert "No se entienden" not in play(None)
