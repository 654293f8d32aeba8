"""Renews the tables of docs/accuracy.md: each method's error in the laboratory."""

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from pandem.workflows.laboratory import Experiment, Trial, settings_of

PAGE = Path(__file__).parent.parent / "docs" / "accuracy.md"
BASE = {"family": "west", "level": 17, "total_fertility": 4.5, "birth_control": 0.4}


class Scenario(NamedTuple):
    head: str
    meaning: str
    settings: Mapping[str, float]


CONSTANT = Scenario("none", "Rates are constant, and everything is counted", {})
SCENARIOS = [
    CONSTANT,
    Scenario(
        "fert. falls",
        "Total fertility has fallen from 6.6 in 30 years, alike at all ages",
        {"fertility_decline": 0.7},
    ),
    Scenario("mort. falls", "Mortality has fallen from level 11 in 30 years", {"level_gain": 2}),
    Scenario(
        "emigr.",
        "Five per thousand have left each year for 30 years, mostly young adults",
        {"migration": -5},
    ),
    Scenario(
        "children omitted",
        "Women omit children, from none at age 25 to 15% at 50",
        {"children_omitted": 15},
    ),
    Scenario("dead omitted", "They omit 15% of their dead children", {"dead_children_omitted": 15}),
    Scenario(
        "not stated",
        "5% do not state their children, and are taken as childless",
        {"parity_not_stated": 5, "childless_not_stated": 30},
    ),
    Scenario("10 months", "Last year's births are those of ten months", {"reference_period": 10}),
    Scenario(
        "heaping",
        "30% of those over 7, alive or dead, round their age to 0 or 5",
        {"age_heaping": 30},
    ),
    Scenario(
        "ages raised",
        "20% of those over 50, alive or dead, add five years",
        {"age_overstatement": 20},
    ),
    Scenario("2nd census", "The second census misses 3%, and the first nobody", {"undercount": 3}),
    Scenario(
        "0-4 missed", "Both censuses miss 10% of the children under 5", {"child_undercount": 10}
    ),
    Scenario(
        "registers",
        "25% of the deaths and 15% of the births are not registered",
        {"deaths_unregistered": 25, "births_unregistered": 15},
    ),
    Scenario(
        "adoption",
        "Half of the orphans under 10, and fewer up to 30, pass for not being so",
        {"adoption": 50},
    ),
]


class Subject(NamedTuple):
    """It has a row for each estimate of its `measures`. Those of the first do not name it."""

    title: str
    unit: str
    measures: tuple[str, ...]
    decimals: int
    of_relatives: bool | None = None


SUBJECTS = [
    Subject("Total fertility", "Per cent.", ("total_fertility",), 0),
    Subject(
        "Crude birth and death rates",
        "Per cent of the birth rate, unless the row says death rate.",
        ("birth_rate", "death_rate"),
        0,
    ),
    Subject("Child mortality: q(5)", "Per cent.", ("q5",), 0),
    Subject("Adult mortality from relatives: e(25)", "Years.", ("e25",), 1, True),
    Subject(
        "Life expectancy from deaths and censuses",
        "Years of e(25), unless the row says e0.",
        ("e25", "e0"),
        1,
        False,
    ),
    Subject("Adult mortality: 45q15", "Per cent.", ("q15_60",), 0),
    Subject(
        "Completeness of registers and censuses",
        "Per cent of the truth: the completeness of deaths, relative to the census's, unless the "
        "row says births or the first census's coverage over the second's.",
        ("death_completeness", "birth_completeness", "coverage_ratio"),
        0,
    ),
    Subject(
        "Growth and net migration",
        "Points per thousand a year in the growth rate, unless the row says migration.",
        ("growth_rate", "migration_rate"),
        1,
    ),
    Subject(
        "Mean ages",
        "Years, in the mean age of the fertility rates unless the row names another.",
        ("fertility_age", "mothers_age", "marriage_age"),
        1,
    ),
    Subject(
        "People in the wrong five-year group",
        "Per cent of the population, after each correction.",
        ("misplaced",),
        1,
    ),
    Subject(
        "Indices of age reporting",
        "Points of Myers's index, unless the row names another; Whipple's is less 100.",
        ("myers", "whipple", "bachi", "accuracy_index"),
        0,
    ),
]
# Rows that would say again what another says.
REPEATED = {
    *(
        (method, "total_fertility/reported")
        for method in (
            "first-births",
            "pf-duration",
            "relational-gompertz",
            "relational-gompertz/births",
        )
    ),
    *(
        (method, "birth_rate")
        for method in (
            "first-births",
            "pf-duration",
            "pf-intersurvey",
            "parity-increments",
            "natural-fertility-duration",
        )
    ),
    *(
        (method, "e0")
        for method in (
            "intercensal-survival",
            "intercensal-projection",
            "intercensal-life-table",
            "intercensal-logit",
            "mortara",
        )
    ),
    ("maternal-orphanhood/weights", "mothers_age"),
}


def run(scenario: Scenario) -> dict[str, Trial]:
    """Each method's trial: of both sexes, or of women; and of men too for their relatives."""
    trials = Experiment(settings_of({**BASE, **scenario.settings})).trials()
    by_sex = {(own.prepared.method, own.prepared.sex): own for own in trials}
    chosen = {}
    for method, sex in by_sex:
        if sex == "both" or (sex == "female" and (method, "both") not in by_sex):
            chosen[f"`{method}`"] = by_sex[method, sex]
        elif sex == "male" and is_of_relatives(method):
            chosen[f"`{method}`, men"] = by_sex[method, sex]
    return chosen


def is_of_relatives(method: str) -> bool:
    return any(word in method for word in ("orphanhood", "widowhood", "adult-mortality"))


def codes(trial: Trial, kind: str) -> set[str]:
    return {own.code for own in trial.outcome.findings if own.kind == kind and own.holds_in(())}


def error_of(trial: Trial, key: str) -> float:
    return float(trial.estimates[key].summary().errors[0]) if key in trial.estimates else math.nan


def cell(trial: Trial, constant: Trial, key: str, decimals: int) -> str:
    error, is_constant = error_of(trial, key), trial is constant
    if not is_constant and abs(error - error_of(constant, key)) < 1 / 10**decimals:
        return ""
    if math.isnan(error):
        return "-"
    figure = f"{error:+.{decimals}f}" if round(error, decimals) else "0"
    if codes(trial, "warning") - (set() if is_constant else codes(constant, "warning")):
        return figure + "\\*"
    return figure + "†" * bool(codes(trial, "diagnosis") - codes(constant, "diagnosis"))


def rows_of(subject: Subject, constant: Mapping[str, Trial]) -> Iterator[tuple[str, str, str]]:
    """Each row's label, trial and estimate."""
    for measure in subject.measures:
        for name, trial in constant.items():
            method = trial.prepared.method
            if subject.of_relatives not in (None, is_of_relatives(method)):
                continue
            for key, estimate in trial.estimates.items():
                if estimate.measure.key == measure and (method, key) not in REPEATED:
                    details = [measure] * (measure != subject.measures[0]) + key.split("/")[1:]
                    yield ", ".join([name, *details]).replace("_", " "), name, key


def table(subject: Subject, runs: Mapping[str, Mapping[str, Trial]]) -> str:
    constant = runs[CONSTANT.head]
    rows = list(rows_of(subject, constant))
    columns = {"method": [label for label, _name, _key in rows]}
    for head, trials in runs.items():
        cells = [cell(trials[name], constant[name], key, subject.decimals) for _, name, key in rows]
        if any(cells):
            columns[head] = cells
    rule = ["---", *["--:"] * (len(columns) - 1)]
    lines = [list(columns), rule, *zip(*columns.values(), strict=True)]
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return f"## {subject.title}\n\n{subject.unit}\n\n{body}\n"


def renewed(page: str) -> str:
    """Each part goes between its comment and the next `end`."""
    runs = {scenario.head: run(scenario) for scenario in SCENARIOS}
    rows = [("column", "what happens"), ("---", "---"), *(own[:2] for own in SCENARIOS)]
    parts = {
        "scenarios": "".join(f"| {head} | {meaning} |\n" for head, meaning in rows),
        "errors": "\n".join(table(subject, runs) for subject in SUBJECTS),
    }
    pattern = rf"<!-- ({'|'.join(parts)}) -->.*?<!-- end -->"
    return re.sub(
        pattern, lambda m: f"<!-- {m[1]} -->\n\n{parts[m[1]]}\n<!-- end -->", page, flags=re.S
    )


if __name__ == "__main__":
    PAGE.write_text(renewed(PAGE.read_text("utf-8")), "utf-8")
