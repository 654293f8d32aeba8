"""Times a country's worth of areas beside its baselines, in turns and in one run. POSIX only.

python scripts/benchmark_areas.py [--rounds N]
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from pandem.catalog import BY_ID
from pandem.forms import Data

AREAS = 5570
BARE_SCRIPT = """
import csv, sys
import numpy as np

names, figures = [], []
with open(sys.argv[1], encoding="utf-8", newline="") as file:
    rows = csv.reader(file)
    next(rows)
    for area, age, male, female in rows:
        if age == "0":
            names.append(area)
        figures.append(float(male))
        figures.append(float(female))
totals = np.array(figures).reshape(len(names), -1, 2).sum(axis=1)
with open(sys.argv[2], "w", encoding="utf-8", newline="") as file:
    csv.writer(file).writerows([name, *row] for name, row in zip(names, totals.tolist()))
"""
# Started afresh, since a child's peak memory would count that of the process it forked from.
MEASURED = """
import os, subprocess, sys, time
began = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stderr=subprocess.DEVNULL)
_pid, status, usage = os.wait4(child.pid, 0)
assert status == 0
print(time.perf_counter() - began, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
"""


def country(routine, areas):
    """Options, table and columns of towns whose sizes spread as Brazil's do."""
    random = np.random.default_rng(1986)
    size = np.maximum(random.lognormal(np.log(11_000), 1.2, (areas, 1)), 800)

    def drawn(expected):
        return random.poisson(expected).astype(float)

    if routine == "age-sex":
        ages = np.arange(101.0)
        share = np.exp(-((ages / 70) ** 4) - ages / 150)
        sexes = {sex: drawn(size * share / share.sum() / 2) for sex in ("male", "female")}
        return {}, "population", {"age": ages, **sexes}
    if routine == "life-table":
        ages = np.array([0.0, 1, *range(5, 81, 5)])
        people = drawn(size * np.where(ages == 0, 0.015, 0.07) * np.exp(-((ages / 75) ** 4))) + 1
        deaths = drawn(people * (0.0004 * np.exp(ages / 15) + 0.015 * (ages == 0))) + (ages == 80)
        options = {"input": "counts", "open_group": "rate"}
        return options, "mortality", {"age": ages, "population": people, "deaths": deaths}
    ages = np.arange(15.0, 50, 5)
    women = drawn(size * np.full(7, 0.04)) + 1
    born = drawn(women * [0.15, 0.7, 1.3, 1.9, 2.3, 2.6, 2.8])
    columns = {"age": ages, "women": women, "children_ever_born": born}
    if routine == "pf-ratio":
        births = drawn(women * [0.06, 0.11, 0.1, 0.07, 0.04, 0.012, 0.002])
        return {}, "fertility", {**columns, "births": births}
    surviving = random.binomial(born.astype(int), 0.95).astype(float)
    return {"survey_date": 2010.6}, "children", {**columns, "children_surviving": surviving}


def data_of(routine, options, table, columns, area=None):
    whole = area is None
    data = Data(routine.form, (AREAS,) if whole else ())
    data.options = options
    data.tables[table] = {k: v if whole or k == "age" else v[area] for k, v in columns.items()}
    return data


def seconds(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def computation(name):
    """The checks, the method and the report's figures; the data are built beforehand."""
    routine, tables = BY_ID[name].load(), country(name, AREAS)
    batch = data_of(routine, *tables)
    alone = [data_of(routine, *tables, area) for area in range(AREAS)]
    routine.run(batch)
    together = statistics.median(seconds(lambda: routine.run(batch)) for _ in range(5))
    one_by_one = seconds(lambda: [routine.run(data).refused() for data in alone])
    return together, one_by_one


def write_table(path, areas):
    columns = country("age-sex", areas)[2]
    with path.open("w", encoding="utf-8") as file:
        file.write("area,age,male,female\n")
        men, women = (columns[sex].astype(int).tolist() for sex in ("male", "female"))
        for area, sexes in enumerate(zip(men, women, strict=True)):
            rows = enumerate(zip(*sexes, strict=True))
            file.writelines(f"Município {area},{age},{m},{f}\n" for age, (m, f) in rows)


def whole_command(*arguments):
    """Seconds and peak megabytes."""
    command = [sys.executable, "-c", MEASURED, sys.executable, *map(str, arguments)]
    return [float(figure) for figure in subprocess.check_output(command).split()]


def show(name, ours, theirs, unit, ratio, limit):
    print(f"{name:42}{ours:9.1f} {unit}{theirs:9.1f} {unit}{ratio:8.2f}{limit:>7}")


def measure(folder, rounds):
    print(f"{f'{AREAS} areas':42}{'PANDEM':>12}{'baseline':>12}{'ratio':>8}{'limit':>7}")
    for name in "age-sex", "life-table", "pf-ratio", "child-mortality":
        ours, theirs = computation(name)
        show(
            f"{name}, times faster than by area",
            1000 * ours,
            1000 * theirs,
            "ms",
            theirs / ours,
            "25",
        )
        yield theirs / ours >= 25

    table, large, out = (folder / name for name in ("country.csv", "large.csv", "out.csv"))
    write_table(table, AREAS)
    write_table(large, 10 * AREAS)
    flags = ["--routine", "age-sex", "--by", "area", "--format", "csv", "--out", out]
    commands = [
        ["-m", "pandem", "run", table, *flags],
        ["-c", BARE_SCRIPT, table, out],
        ["-m", "pandem", "run", large, *flags],
    ]
    whole_command(*commands[0])  # so that nobody pays for compiling
    turns = [[whole_command(*command) for command in commands] for _ in range(rounds)]
    (ours, memory), (bare, _), (tenfold, more_memory) = np.median(turns, axis=0)
    show("CSV to summary CSV, to a bare script", 1000 * ours, 1000 * bare, "ms", ours / bare, "1.2")
    show("time at ten times the areas", 1000 * tenfold, 1000 * ours, "ms", tenfold / ours, "10")
    show("memory at ten times the areas", more_memory, memory, "MB", more_memory / memory, "10")
    yield from (ours / bare <= 1.2, tenfold / ours <= 10, more_memory / memory <= 10)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    rounds = parser.parse_args().rounds
    # One OpenBLAS thread is what PANDEM asks for; the baseline gets the same.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder:
        within_limits = list(measure(Path(folder), rounds))
    return 0 if all(within_limits) else 1


if __name__ == "__main__":
    sys.exit(main())
