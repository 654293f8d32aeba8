"""Times the projection of a country's areas beside its baseline, in one run. POSIX only.

python scripts/benchmark_projection.py [--rounds N] [--keep FILE]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from pandem.catalog import BY_ID
from pandem.drive.data_files import data_text
from pandem.forms import Data
from pandem.forms.long import long_columns

ROUTINE = "projection-cohort-ratios"
AREAS = 5570
AGES, YEARS = np.arange(0.0, 81, 5), np.arange(2020.0, 2071, 5)
# Started afresh, since a child's peak memory would count that of the process it forked from.
MEASURED = """
import os, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_pid, status, usage = os.wait4(child.pid, 0)
assert status == 0
megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
print(usage.ru_utime + usage.ru_stime, megabytes)
"""


def long_table(levels, persons):
    keys = dict(zip(levels, long_columns(list(levels.values())), strict=True))
    return {**keys, "male": persons[..., 0, :].ravel(), "female": persons[..., 1, :].ravel()}


def country(areas):
    """Towns whose sizes spread as Brazil's do, and a parent that grows as it ages."""
    random = np.random.default_rng(1986)
    size = np.maximum(random.lognormal(np.log(11_000), 1.2, (areas, 1, 1, 1)), 800)
    growth = np.exp(random.normal(0.08, 0.1, size.shape) * np.array([-1, 0])[:, None, None])
    structure = np.exp(-((AGES / 70) ** 4) - AGES / 150) * np.ones((2, 1))
    counted = random.poisson(size * growth * structure / structure.sum()) + 1.0
    change = np.exp((YEARS - YEARS[0])[:, None, None] * (AGES - 15) / 3000)
    names = np.array([f"Município {area}" for area in range(areas)], dtype=object)
    periods = np.ones(len(YEARS) - 1)

    data = Data(BY_ID[ROUTINE].load().form)
    data.options = {"census_dates": (2010.6, 2020.6), "base_year": YEARS[0], "end_year": YEARS[-1]}
    data.tables = {
        "censuses": long_table({"area": names, "census": [1.0, 2.0], "age": AGES}, counted),
        "parent_population": long_table(
            {"year": YEARS, "age": AGES}, np.round(counted[:, 1].sum(0) * change)
        ),
        "parent_periods": {
            "year": YEARS[:-1],
            "total_fertility": 2.1 * periods,
            "survival_male": 0.98 * periods,
            "survival_female": 0.985 * periods,
        },
        "fertility_pattern": {"age": AGES[3:10], "share": np.array([14.0, 27, 25, 18, 11, 4, 1])},
    }
    return data


def cpu_seconds(work):
    began = time.process_time()
    work()
    return time.process_time() - began


def computation(rounds):
    """The checks, the method and the report; the data are built beforehand."""
    routine, data = BY_ID[ROUTINE].load(), country(AREAS)
    a, b = np.random.default_rng(1986).random((2, len(YEARS), AREAS, 2, len(AGES)))
    assert not routine.run(data).refused()
    works = [lambda: routine.run(data), lambda: [(a * b).sum(axis=1) for _ in range(10)]]
    return np.median([list(map(cpu_seconds, works)) for _ in range(rounds)], axis=0)


def whole_command(path):
    """Seconds of CPU, and peak megabytes."""
    run = [sys.executable, "-m", "pandem", "run", str(path), "--format", "json"]
    printed = subprocess.check_output([sys.executable, "-c", MEASURED, *run])
    return [float(figure) for figure in printed.split()]


def show(name, ours, theirs, unit, limit):
    print(f"{name:42}{ours:9.1f} {unit}{theirs:9.1f} {unit}{ours / theirs:8.2f}{limit:7}")
    return ours / theirs <= limit


def measure(folder, rounds):
    print(f"{f'{AREAS} areas':42}{'PANDEM':>12}{'baseline':>12}{'ratio':>8}{'limit':>7}")
    ours, theirs = computation(5 * rounds)
    yield show("computation, to ten passes of numpy", 1000 * ours, 1000 * theirs, "ms", 4)

    paths = {areas: folder / f"{areas}.PCD" for areas in (2, AREAS // 10, AREAS)}
    for areas, path in paths.items():
        path.write_text(data_text(ROUTINE, country(areas)), "utf-8")
    whole_command(paths[2])  # so that nobody pays for compiling
    turns = [list(map(whole_command, paths.values())) for _ in range(rounds)]
    start, tenth, whole = np.median(turns, axis=0)
    yield show("peak memory as JSON, to its limit", whole[1], 300, "MB", 1)
    # Less the start, which would hide a cost that grows faster than the areas.
    (seconds, memory), (tenth_seconds, tenth_memory) = whole - start, tenth - start
    yield show("time, to a tenth of the areas", seconds, tenth_seconds, "s ", 12)
    yield show("memory, to a tenth of the areas", memory, tenth_memory, "MB", 12)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--keep", type=Path, help="only write the data file there")
    arguments = parser.parse_args()
    if arguments.keep:
        arguments.keep.write_text(data_text(ROUTINE, country(AREAS)), "utf-8")
        return 0
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder:
        within_limits = list(measure(Path(folder), arguments.rounds))
    return 0 if all(within_limits) else 1


if __name__ == "__main__":
    sys.exit(main())
