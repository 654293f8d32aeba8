"""The outside facts that some methods need, as a student would estimate them from the tables.

Their true values would give the answers away. Only the family of model life tables is told.
"""

from copy import copy

import numpy as np

from pandem.forms.tabulations import Sex
from pandem.laboratory.truth import Mortality
from pandem.language import _
from pandem.workflows.laboratory import Experiment
from pandem.workflows.recipes import Known, LifeTable
from pandem.workflows.recipes.sources import SEXES, SEXES_AND_BOTH

_LEVELS = np.arange(1.0, 25)
_TABLE_AGES = np.array([0.0, 1.0, *range(5, 101, 5)])
_ADULTS = 25


def without_the_truth(experiment: Experiment) -> Experiment:
    """The same country. A fact that its tables cannot give is left out, with what needs it."""
    true, blind = experiment.known, copy(experiment)
    assert true.family
    persons = [
        {sex: float(census.by_age["persons", sex].counts.sum()) for sex in SEXES}
        for census in experiment.tabulations.censuses
    ]
    blind.known = Known(
        source=_("valores supuestos o estimados"),
        family=true.family,
        earliest_marriage_age=true.earliest_marriage_age,
        population={**persons[-1], "both": sum(persons[-1].values())},
    )
    if len(persons) > 1:
        first, last = experiment.tabulations.censuses
        growth = np.log(sum(persons[1].values()) / sum(persons[0].values()))
        blind.known = blind.known._replace(growth_rate=round(growth / (last.date - first.date), 5))
    blind.known = _with_mean_ages(blind)
    blind.known = _with_mortality(blind, true.family)
    return blind


def _found(experiment: Experiment, method: str, key: str) -> dict[Sex, float]:
    """By the sex of each trial that gives it."""
    trials = (own for own in experiment.trials([method]) if own.prepared.method == method)
    values = {
        trial.prepared.sex: float(trial.estimates[key].summary().values.item())
        for trial in trials
        if key in trial.estimates
    }
    return {sex: value for sex, value in values.items() if np.isfinite(value)}


def _rounded(by_sex: dict[Sex, float]) -> dict[Sex, float]:
    return {sex: round(float(value), 2) for sex, value in by_sex.items()}


def _with_mean_ages(experiment: Experiment) -> Known:
    """Fathers are as much older than mothers as grooms are than brides."""
    marriage = _found(experiment, "singulate-mean-age", "marriage_age")
    parents = _found(experiment, "maternal-orphanhood", "mothers_age")
    if parents and all(sex in marriage for sex in SEXES):
        parents["male"] = parents["female"] + marriage["male"] - marriage["female"]
    fertility = _rounded(_found(experiment, "mean-age-childbearing", "fertility_age"))
    return experiment.known._replace(
        marriage_age=_rounded(marriage),
        parents_age=_rounded(parents),
        fertility_age=fertility.get("female"),
    )


def _with_mortality(experiment: Experiment, family: str) -> Known:
    """Children's by their mothers' reports, adults' by orphanhood, and a model table between."""
    models = Mortality(family, _LEVELS)
    children = _found(experiment, "child-mortality", "q5")
    if not children:
        return experiment.known
    child = round(float(np.interp(1 - children["both"], models.survivors("both", 5), _LEVELS)), 2)
    adults: dict[Sex, float] = {}
    for method in "maternal-orphanhood", "paternal-orphanhood":
        for sex, e25 in _found(experiment, method, "e25").items():
            by_level = models.years_lived(sex, _ADULTS) / models.survivors(sex, _ADULTS)
            adults[sex] = float(np.interp(e25, by_level, _LEVELS))
    adults["both"] = float(np.mean([*adults.values()] or [child]))
    of_children = Mortality(family, np.array([child]))
    between = Mortality(family, np.array([(child + adults["both"]) / 2]))
    return experiment.known._replace(
        child_level=dict.fromkeys(SEXES_AND_BOTH, child),
        adult_level=_rounded(adults),
        child_survival={
            (sex, x): round(of_children.survivors(sex, x).item(), 5)
            for sex in SEXES_AND_BOTH
            for x in (2, 5)
        },
        life_table={sex: _life_table(between, sex) for sex in SEXES_AND_BOTH},
    )


def _life_table(model: Mortality, sex: Sex) -> LifeTable:
    lx = np.concatenate([model.survivors(sex, age) for age in _TABLE_AGES])
    Tx = np.concatenate([model.years_lived(sex, age) for age in _TABLE_AGES])
    return LifeTable(_TABLE_AGES, lx.round(7), -np.diff(Tx, append=0).round(7))
