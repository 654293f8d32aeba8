"""Replaced files, failing drives, interrupted sittings, and two copies at once."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from driving import case_file, document, play, same, script, until, words
from real_terminal import RealTerminal, needs_pty

from pandem.drive import drafts
from pandem.drive.storing import store
from pandem.language import Problem
from pandem.workflows.files import open_data_file

TYPED = until("pf-ratio", "# two title")
HALF = until("pf-ratio", "1766")
REST = script("pf-ratio").partition(HALF)[2]


def kept(drive):
    return sorted((drive / "anteriores").glob("*/*"))


def is_the_manuals(path):
    return same(document(path), document(case_file("pf-ratio")))


@pytest.fixture
def failing(monkeypatch):
    """Makes every write under some folders fail, as root's own would not."""
    errors = {}
    real_open = Path.open

    def open_or_fail(path, mode="r", *arguments, **more):
        if "r" not in mode:
            for folder, number in errors.items():
                if folder in path.parents:
                    raise OSError(number, os.strerror(number))
        return real_open(path, mode, *arguments, **more)

    monkeypatch.setattr(Path, "open", open_or_fail)
    return errors


def test_new_data_over_a_file_warns_asks_nothing_and_keeps_the_file(drive):
    (drive / "PF.FAD").write_bytes(b"\xfe 1986")
    (drive / "PF.FAL").write_bytes(b"old listing")
    assert "PF.FAD ya existe" in play(drive, "211pf")
    assert "PF.FAD ya existe" in play(drive, "211pf<Enter>")
    assert "nombre de archivo" in play(drive, "211pf<Enter><Esc>")
    assert "el anterior quedó en anteriores" in words(play(drive, until("pf-ratio", "# leave the")))
    assert is_the_manuals(drive / "PF.FAD")
    assert [(path.name, path.read_bytes()) for path in kept(drive)] == [
        ("PF.FAD", b"\xfe 1986"),
        ("PF.FAL", b"old listing"),
    ]


def test_going_back_for_another_name_keeps_what_was_typed(drive):
    play(drive, TYPED, "<Esc>" * 4, "OTRO<Enter><Enter><Enter><Enter>2<Enter><Enter>")
    assert [path.name for path in drive.iterdir()] == ["OTRO.FAD"]


def test_saving_the_same_again_keeps_no_copy(drive):
    play(drive, script("pf-ratio"))
    play(drive, script("pf-ratio"))
    assert kept(drive) == []


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_write_that_fails_half_way_leaves_the_old_file(drive, monkeypatch, step):
    def fail(*arguments):
        raise OSError(errno.ENOSPC, "full")

    store(drive, "A", ["FAD"], "old")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(Problem, match="lleno"):
        store(drive, "A", ["FAD"], "new")
    assert [path.read_text() for path in drive.iterdir() if path.is_file()] == ["old"]


def test_a_drive_without_hard_links(drive, monkeypatch):
    def refuse(*arguments):
        raise OSError(errno.EPERM, "FAT")

    monkeypatch.setattr(os, "link", refuse)
    assert store(drive, "A", ["FAD"], "old").kept is None
    assert store(drive, "A", ["FAD"], "new").kept.read_text() == "old"


@pytest.mark.parametrize(
    ("number", "said"), [(errno.ENOSPC, "lleno"), (errno.EROFS, "solo lectura")]
)
def test_a_failing_drive_offers_another_folder(drive, tmp_path, failing, number, said):
    failing[drive] = number
    titled = until("pf-ratio", "# to disk")
    assert said in play(drive, titled)
    assert "ruta completa" in play(drive, titled, "2PF<Enter>")
    play(drive, titled, f"2{tmp_path / 'usb'}<Enter>", "2<Enter>", "2<Enter>")
    assert is_the_manuals(tmp_path / "usb" / "PF.FAD")
    assert "6.0268" in (tmp_path / "usb" / "PF.FAL").read_text("utf-8")


def test_trying_again_once_there_is_room(drive, failing):
    play(
        drive,
        HALF,
        lambda: failing.update({drive: errno.ENOSPC}),
        REST.partition("# to disk")[0],
        failing.clear,
        "1",
    )
    assert is_the_manuals(drive / "PF.FAD")
    assert "recuperar" not in play(drive, "21")


def test_going_on_without_saving_leaves_a_draft_off_the_drive(drive, failing):
    failing[drive] = errno.EROFS
    assert "6.0268" in play(drive, until("pf-ratio", "# to disk"), "99")
    failing.clear()
    play(drive, "214<Enter>2<Enter><Enter>")
    assert is_the_manuals(drive / "PF.FAD")


def test_with_nowhere_for_a_draft_the_user_is_told(drive, home, failing):
    failing.update({drive: errno.ENOSPC, home: errno.ENOSPC})
    assert "No se puede guardar un borrador" in play(drive, "211A<Enter>135<Down>")


def test_recovering_lands_in_the_grid_and_finishes_the_file(drive):
    play(drive, HALF, "17<Ctrl-C>")
    assert "recuperar" not in play(drive, "22")
    assert "4 recuperar PF" in play(drive, "21", classic=True)
    assert "2253 6556 580 30-34 · · ·" in words(play(drive, "214"))
    play(drive, "214<Down><Down><Down>", REST)
    assert is_the_manuals(drive / "PF.FAD")
    assert sorted(path.name for path in drive.iterdir()) == ["PF.FAD", "PF.FAL"]


@pytest.mark.parametrize(
    ("name", "stop", "keys", "shown"),
    [
        ("age-sex", "13060", "11", ["Mujeres, 75-79:", "227030"]),
        ("life-table", "0.00661", "12", ["q(x,n), 5-9:", "0.00012", "0.004"]),
        ("child-mortality", "# title", "23", ["Mujeres, 15-19:", "4121"]),
    ],
)
def test_recovery_reaches_the_part_that_was_being_typed(drive, name, stop, keys, shown):
    play(drive, until(name, stop))
    screen = play(drive, keys + "4")
    assert all(text in screen for text in shown)


def test_an_interrupted_modification_leaves_the_file_as_it_was(examples):
    before = (examples / "PF.FAD").read_bytes()
    play(examples, "212PF<Enter><Enter><Enter>4000<Down>")
    assert (examples / "PF.FAD").read_bytes() == before
    assert "15-19 4000 811 359" in words(play(examples, "214"))


def test_a_torn_or_damaged_draft(drive):
    play(drive, HALF)
    (journal,) = drive.glob(".*.borrador")
    journal.write_bytes(journal.read_bytes()[:-4])
    assert "2253 6556 · 30-34" in words(play(drive, "214"))
    journal.write_bytes(b'\0\0\n{"cell": 3}')
    assert "recuperar" not in play(drive, "21")


@pytest.mark.parametrize("keys", ["21<Delete>", script("pf-ratio")], ids=["dropped", "retyped"])
def test_a_draft_that_leaves_the_menu_is_still_kept(drive, keys):
    play(drive, HALF)
    play(drive, keys)
    assert "recuperar" not in play(drive, "21")
    assert document(kept(drive)[0])["tables"]["fertility"]["women"][:3] == [3487, 2960, 2253]


@needs_pty
@pytest.mark.parametrize("ending", ["ctrl-c", "SIGTERM", "SIGHUP", "SIGINT", "SIGKILL", "closed"])
def test_however_the_process_ends_the_cells_are_recovered(drive, ending):
    import termios

    with RealTerminal(drive) as terminal:
        terminal.type(HALF)
        terminal.wait_for("Mujeres, 30-34:")
        assert "recuperar" not in play(drive, "21")  # it is still being typed
        if ending == "closed":
            terminal.process.close()
        else:
            if ending == "ctrl-c":
                terminal.type("\x03")
            else:
                terminal.process.kill(getattr(signal, ending))
            terminal.wait_for_exit()
        if ending not in ("SIGKILL", "closed"):
            assert b"\x1b[?1049l" in terminal.output
            assert termios.tcgetattr(terminal.process.child_fd)[3] & termios.ICANON
        assert b"Traceback" not in terminal.output
    assert "2253 6556 580" in words(play(drive, "214"))


def test_copies_that_write_one_name_at_once_lose_no_version(drive):
    code = (
        "import sys, pathlib; from pandem.drive.storing import store\n"
        "for n in range(15): store(pathlib.Path(sys.argv[1]), 'A', ['FAD'], f'{sys.argv[2]}{n}')"
    )
    writers = [subprocess.Popen([sys.executable, "-c", code, drive, who]) for who in "xyz"]
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    versions = sorted(path.read_text() for path in [drive / "A.FAD", *kept(drive)])
    assert versions == sorted(f"{who}{n}" for who in "xyz" for n in range(15))


def test_a_long_journal_gives_way_to_a_new_one(drive, monkeypatch):
    monkeypatch.setattr(drafts, "_LONGEST_JOURNAL", 1000)
    entry, data = open_data_file(case_file("pf-ratio"))
    draft = drafts.Draft(drive, entry.id, drafts.Progress("A", data))
    for number in range(20):
        data.title = str(number), ""
        assert draft.save()
    draft.release()
    (journal,) = drive.glob("*.borrador")
    assert journal.stat().st_size < 2000
    (recovered,) = drafts.abandoned(drive, entry.id, data.form)
    assert recovered.progress.data.title == ("19", "")
    recovered.release()
