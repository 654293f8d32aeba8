"""Times a thousand draws of the laboratory beside one, in turns and in one run. POSIX only.

python scripts/benchmark_lab.py [--rounds N]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

# The ten 1986 routines, each in all its variants and for every sex.
COMMAND = "lab --classic --detail --set country=latin-america-1970 --set size=20000 --seed 1"
# Started afresh, since a child's peak memory would count that of the process it forked from.
MEASURED = """
import os, subprocess, sys, time
began = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stderr=subprocess.DEVNULL)
_pid, status, usage = os.wait4(child.pid, 0)
assert status == 0
megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
print(1000 * (time.perf_counter() - began), 1000 * (usage.ru_utime + usage.ru_stime), megabytes)
"""


def whole_command(draws, out):
    """Milliseconds by the clock and of the processor, and peak megabytes."""
    arguments = ["-m", "pandem", *COMMAND.split(), "--draws", str(draws), "--out", str(out)]
    measured = subprocess.check_output([sys.executable, "-c", MEASURED, sys.executable, *arguments])
    result = json.loads(out.read_text("utf-8"))
    assert result["options"]["draws"] == draws
    assert len(set(result["tables"]["draws"]["routine"])) == 10
    return [float(figure) for figure in measured.split()]


def within(name, ours, theirs, unit, limit):
    print(f"{name:42}{ours:9.0f} {unit}{theirs:9.0f} {unit}{ours / theirs:8.2f}{limit:>7}")
    return ours / theirs <= limit


def measure(out, rounds):
    whole_command(1, out)  # so that nobody pays for compiling
    turns = [[whole_command(draws, out) for draws in (1, 1000)] for _ in range(rounds)]
    (clock, processor, _), (many_clock, many_processor, memory) = np.median(turns, axis=0)
    most_memory = whole_command(20_000, out)[2]
    print(f"{'the ten 1986 routines':42}{'PANDEM':>12}{'baseline':>12}{'ratio':>8}{'limit':>7}")
    yield within("1,000 draws against one, by the clock", many_clock, clock, "ms", 5)
    yield within("the same, in processor time", many_processor, processor, "ms", 5)
    yield within("memory at 20,000 draws, against 1,000", most_memory, memory, "MB", 1.5)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    rounds = parser.parse_args().rounds
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder:
        within_limits = list(measure(Path(folder) / "draws.json", rounds))
    return 0 if all(within_limits) else 1


if __name__ == "__main__":
    sys.exit(main())
