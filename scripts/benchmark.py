"""Times PANDEM beside its baselines, in turns and in one run. Needs a POSIX pseudo-terminal.

python scripts/benchmark.py [--rounds N]
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pexpect

ROOT = Path(__file__).resolve().parent.parent
PANDEM = [sys.executable, "-m", "pandem"]
TALL = [sys.executable, str(ROOT / "tests" / "tall_routine.py")]
BARE_IMPORTS = [sys.executable, "-c", "import numpy, rich.table"]
EMPTY_APPLICATION = [
    sys.executable,
    "-c",
    "from prompt_toolkit import Application\n"
    "from prompt_toolkit.layout import Layout\n"
    "from prompt_toolkit.widgets import TextArea\n"
    "Application(Layout(TextArea('ready')), full_screen=True).run()",
]
DOWN, RIGHT, UP = "\x1b[B", "\x1b[C", "\x1b[A"


def start(command, first_screen):
    began = time.perf_counter()
    child = pexpect.spawn(command[0], command[1:], dimensions=(24, 80), encoding="utf-8")
    child.delaybeforesend = child.delayafterread = None
    child.expect_exact(first_screen)
    return child, time.perf_counter() - began


def first_screen(command, text):
    child, seconds = start(command, text)
    child.close(force=True)
    return seconds


def press(child, key):
    """Seconds until the last of the repainting has arrived."""
    began = time.perf_counter()
    child.send(key)
    child.read_nonblocking(1 << 16, timeout=5)
    while True:
        ended = time.perf_counter()
        try:
            child.read_nonblocking(1 << 16, timeout=0.02)
        except pexpect.TIMEOUT:
            return ended - began


def keys(command, to_the_grid, moves):
    """Each arrow stores a figure, writes the draft and repaints; the baseline types a digit."""
    baseline, _ = start(EMPTY_APPLICATION, "ready")
    program, _ = start(command, "PRINCIPAL")
    program.send(to_the_grid)
    program.expect_exact("terminar")
    time.sleep(0.5)
    ours, theirs = [], []
    for number, move in enumerate(moves):
        press(program, str(10007 + 3739 * number))
        ours.append(press(program, move))
        theirs.append(press(baseline, str(number % 10)))
    for child in program, baseline:
        child.close(force=True)
    return ours, theirs


def whole_command(command):
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began


def in_turns(ours, theirs, rounds):
    ours(), theirs()  # so that neither pays for compiling or for a cold disk
    pairs = [(ours(), theirs()) for _ in range(rounds)]
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


def peak_megabytes():
    """Of one sitting that lists every routine's example."""
    from pandem.catalog import ENTRIES

    examples = {path.suffix[1:]: path.stem for path in (ROOT / "data" / "examples").iterdir()}
    child, _ = start(PANDEM, "PRINCIPAL")
    for entry in ENTRIES:
        review = "2" if entry.load().manner.reviews_old_data else ""
        child.send(f"{entry.keys}3{examples[entry.data_extensions[0]]}\r{review}9")
        child.expect_exact("cualquier tecla")
        child.send("\x1b0")  # Esc leaves all its listings
    # The kernel's own peak would count the memory of this process, from which the child forked.
    status = Path(f"/proc/{child.pid}/status")
    if status.exists():
        kilobytes = status.read_text().partition("VmHWM:")[2].split()[0]
    else:
        kilobytes = subprocess.check_output(["ps", "-o", "rss=", "-p", str(child.pid)])
    child.close(force=True)
    return int(kilobytes) * 1024 / 1e6


def compare(name, times, limit):
    ours, theirs = (1000 * statistics.median(each) for each in times)
    print(f"{name:44}{ours:8.1f} ms{theirs:8.1f} ms{ours / theirs:7.2f}{limit:7.1f}")
    return ours / theirs <= limit


def measure(rounds):
    print(f"{'median of':44}{'PANDEM':>11}{'baseline':>11}{'ratio':>7}{'limit':>7}")
    times = in_turns(
        lambda: first_screen(PANDEM, "salir"),
        lambda: first_screen(EMPTY_APPLICATION, "ready"),
        rounds,
    )
    yield compare("first screen", times, 1.4)
    snake = [move for way in [DOWN, UP] * 3 for move in [way] * 14 + [RIGHT]]
    yield compare("key, 100 ages in columns", keys(PANDEM, "111A\r21210\r99\r", snake), 2.5)
    yield compare("key, 100 rows that scroll", keys(TALL, "131A\r", [DOWN] * 99), 2.5)
    for name in "PF.FAD", "SIMPLES.AND", "HONDURAS.OMD":
        command = [*PANDEM, "run", str(ROOT / "data" / "examples" / name)]
        times = in_turns(
            lambda command=command: whole_command(command),
            lambda: whole_command(BARE_IMPORTS),
            rounds,
        )
        yield compare(f"pandem run {name}", times, 1.5)
    megabytes = peak_megabytes()
    print(f"{'peak memory, every routine':44}{megabytes:8.1f} MB{'':18}{100:7}")
    yield megabytes < 100


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=21)
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as home:
        # One OpenBLAS thread is what PANDEM asks for; the baseline gets the same.
        os.environ.update(HOME=home, TERM="xterm-256color", OPENBLAS_NUM_THREADS="1")
        for name in list(os.environ):
            if name.startswith(("XDG_", "PANDEM_")) or name == "PYTHONDONTWRITEBYTECODE":
                del os.environ[name]
        within_limits = list(measure(rounds))
    return 0 if all(within_limits) else 1


if __name__ == "__main__":
    sys.exit(main())
