"""All that came of a folder, and its figures in brief."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Form, Notice
from pandem.forms.tables import Array
from pandem.language import Label, Progress, no_progress
from pandem.report import Outcome
from pandem.workflows.comparison.agreement import agreement
from pandem.workflows.comparison.series import Series, series_of
from pandem.workflows.evaluation.contrast import contrasts
from pandem.workflows.evaluation.estimates import MEASURES, Chosen, estimates_of, preferred
from pandem.workflows.evaluation.life_tables import OF_ADULTS, OF_CHILDREN, is_usable
from pandem.workflows.evaluation.methods import MODEL_TABLE, Part
from pandem.workflows.evaluation.reading import Folder
from pandem.workflows.evaluation.reading.counted import SEXES, area_text
from pandem.workflows.evaluation.running import run_all
from pandem.workflows.evaluation.trial import COUNTRY, Trial

# Each column of the summary has the first of these methods that gives a figure.
_IN_BRIEF = {
    "total": ["age-sex"],
    "whipple": ["age-sex"],
    "accuracy": ["age-quality"],
    "reported_fertility": ["pf-ratio"],
    "total_fertility": ["pf-ratio", "relational-gompertz", "first-births", "parity-increments"],
    "q5": OF_CHILDREN,
    "q15_60": OF_ADULTS,
    "completeness": ["two-census-coverage", "growth-balance", "preston-coale"],
    "e0": [MODEL_TABLE.key],
}


class Brief(NamedTuple):
    """A column of the summary. `doubtful` is where its method warns or another contradicts it."""

    key: str
    label: Label
    decimals: int
    part: Part
    chosen: Chosen
    doubtful: np.ndarray

    @property
    def values(self) -> Array:
        return self.chosen.field("values")


class Evaluation:
    """Its figures are by place: the country is place 0, and its areas follow."""

    def __init__(self, folder: Folder, trials: Sequence[Trial]) -> None:
        self.folder, self.trials = folder, trials
        self.places = 1 + len(folder.areas)
        self.estimates = estimates_of(trials)
        self._contrasts = list(contrasts(self.estimates))
        self._outcome = Outcome(
            Data(Form([], []), (self.places,)), [c.finding for c in self._contrasts]
        )

    def name(self, place: int) -> str:
        return area_text(self.folder.areas[place - 1]) if place else str(COUNTRY)

    @property
    def done(self) -> list[Trial]:
        return [trial for trial in self.trials if trial.ran]

    @property
    def has_results(self) -> bool:
        return any(run.done for t in self.trials for run in (t.country, t.areas) if run)

    @property
    def is_partial(self) -> bool:
        """Some file, or some area of one, could not be used."""
        said = self.folder.said
        return any(
            s.code == "area-unread" or (s.kind == "unread" and s.code != "left-out") for s in said
        )

    def disagreements(self, place: int) -> list[Notice]:
        own = self._outcome.warnings((place,))
        return own if place else [*own, *(n for n in self._in_time if n.code.endswith("differs"))]

    def agreements(self, place: int) -> list[Notice]:
        own = self._outcome.notes((place,))
        return own if place else [*own, *(n for n in self._in_time if n.code.endswith("agrees"))]

    def disagreeing(self) -> Iterator[tuple[Label, np.ndarray]]:
        """What the methods disagree on, and in which areas, numbered as places."""
        for label, finding, *_rest in self._contrasts:
            if finding.kind == "warning" and (places := np.flatnonzero(finding.mask[1:]) + 1).size:
                yield label, places

    @cached_property
    def series(self) -> list[tuple[Trial, Series]]:
        """The country's estimates in time."""
        return [
            (trial, series)
            for trial in self.trials
            if trial.method.compared and trial.country and not trial.country.refused[0]
            for series in series_of(trial.country.outcomes[0], map(str, count()))
        ]

    @cached_property
    def _in_time(self) -> list[Notice]:
        """The level is the one measure in which children and adults can be set side by side."""
        named = [
            series._replace(letter=f"«{trial.title}»")
            for trial, series in self.series
            if series.subject in ("children", "adults")
        ]
        return Outcome(Data(Form([], [])), [*agreement(named)]).diagnosis()

    @cached_property
    def briefs(self) -> list[Brief]:
        briefs = []
        for key, methods in _IN_BRIEF.items():
            measure = MEASURES[key]
            for sex in SEXES:
                among = preferred(self.estimates, key, sex, methods, self.folder.dates[-1])
                if not among:
                    continue
                usable = [is_usable(e) if key == "q15_60" else np.isfinite(e.values) for e in among]
                chosen, label = Chosen.first(among, usable, self.places), among[0].label
                masks = [c.finding.mask for c in self._contrasts if c.doubts(key, sex)]
                doubtful = np.any([chosen.warned, *masks], axis=0)
                name = f"{key}_{sex}" if measure.by_sex else key
                briefs.append(Brief(name, label, measure.decimals, measure.part, chosen, doubtful))
        return briefs


def evaluate(folder: Folder, progress: Progress = no_progress) -> Evaluation:
    if folder.obstacle:
        raise folder.obstacle
    return Evaluation(folder, run_all(folder, progress))
