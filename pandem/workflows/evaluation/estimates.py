"""The main figures of every method, in the measures that several of them give."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pandem.forms.tables import Array
from pandem.forms.tabulations import Sex
from pandem.language import Label, _
from pandem.workflows.evaluation.methods import Part
from pandem.workflows.evaluation.reading.counted import SEXES
from pandem.workflows.evaluation.trial import Trial


class Measure(NamedTuple):
    label: Label
    decimals: int
    part: Part
    by_sex: bool = False

    def of(self, sex: Sex) -> Label:
        return _("{label}, {sex}", label=self.label, sex=SEXES[sex]) if self.by_sex else self.label


MEASURES = {
    "total": Measure(_("Población total"), 0, "ages"),
    "whipple": Measure(_("Índice de Whipple"), 0, "ages"),
    "myers": Measure(_("Myers (0-180)"), 1, "ages"),
    "accuracy": Measure(_("Índice de las Naciones Unidas, sin el azar"), 1, "ages"),
    "migration": Measure(_("Migración neta anual, por mil"), 1, "ages", True),
    "reported_fertility": Measure(_("Fecundidad total declarada"), 2, "fertility"),
    "total_fertility": Measure(_("Fecundidad total"), 2, "fertility"),
    "birth_rate": Measure(_("Tasa bruta de natalidad"), 4, "fertility"),
    "births_completeness": Measure(_("Cobertura de los nacimientos"), 2, "fertility"),
    "q5": Measure("q(5)", 4, "children"),
    "registered_q5": Measure(_("q(5) registrada, sin corregir"), 4, "children"),
    "q15_60": Measure("45q15", 3, "adults", True),
    "e25": Measure("e(25)", 1, "adults", True),
    "completeness": Measure(_("Cobertura de las defunciones"), 2, "deaths", True),
    "e0": Measure("e(0)", 1, "life-table", True),
    "registered_e0": Measure(_("e(0) registrada, sin corregir"), 1, "life-table"),
}


class Estimate(NamedTuple):
    """By place. `low` and `high` are the method's own range, and NaN if it has none."""

    measure: str
    trial: Trial
    values: Array
    dates: Array
    low: Array
    high: Array

    @property
    def label(self) -> Label:
        return MEASURES[self.measure].of(self.trial.sex)


def estimates_of(trials: Sequence[Trial]) -> list[Estimate]:
    """By measure, then by sex, and the latest census first."""
    found = []
    for trial in trials:
        gives = trial.method.gives
        for key in gives.keys() & MEASURES.keys() if trial.ran else ():
            values = trial.figure(gives[key].key)
            low, high = (
                trial.figure(end) if end in gives else np.full(trial.places, np.nan)
                for end in (f"{key}_low", f"{key}_high")
            )
            if np.isfinite(values).any():
                found.append(Estimate(key, trial, values, trial.date_of(gives[key]), low, high))
    measures, sexes = list(MEASURES), list(SEXES)
    return sorted(
        found,
        key=lambda own: (
            measures.index(own.measure),
            sexes.index(own.trial.sex),
            -float(np.mean(own.trial.dates)),
        ),
    )


class Chosen(NamedTuple):
    """In each place, the number of the first of `among` that has a figure, or -1."""

    among: Sequence[Estimate]
    which: np.ndarray

    @classmethod
    def first(
        cls, among: Sequence[Estimate], usable: Sequence[np.ndarray], places: int
    ) -> "Chosen":
        which = np.full(places, -1)
        for number, mask in reversed(list(enumerate(usable))):
            which[mask] = number
        return cls(among, which)

    def _each(self, options: Sequence[np.ndarray], otherwise: object) -> np.ndarray:
        stacked = np.array([*options, np.full(len(self.which), otherwise)])
        return np.asarray(stacked[self.which, np.arange(len(self.which))])

    def field(self, name: str) -> Array:
        return self._each([getattr(own, name) for own in self.among], np.nan)

    @property
    def warned(self) -> np.ndarray:
        return self._each([own.trial.warned for own in self.among], False)

    @property
    def origins(self) -> np.ndarray:
        titles = np.array([*(own.trial.title for own in self.among), ""], dtype=object)
        return np.asarray(titles[self.which])


def preferred(
    estimates: Sequence[Estimate], measure: str, sex: Sex, keys: Sequence[str], last: float
) -> list[Estimate]:
    """Those that use the last census, in the order of their methods' `keys`."""
    own = [e for e in estimates if (e.measure, e.trial.sex) == (measure, sex)]
    return [
        e for key in keys for e in own if (e.trial.method.key, e.trial.dates[-1]) == (key, last)
    ]
