"""What came of one file: the result or the refusal of each of its areas."""

from collections.abc import Sequence
from copy import copy

import numpy as np

from pandem.forms import Notice
from pandem.forms.batch import Batch
from pandem.forms.findings import Area
from pandem.language import Label, Problem
from pandem.report.outcome import Outcome


class Run:
    """`outcomes` are those of the batch's groups. A file of one population is one nameless area."""

    def __init__(
        self,
        routine: str | None,
        method: Label,
        source: str,
        batch: Batch,
        outcomes: Sequence[Outcome],
    ) -> None:
        self.routine = routine
        self.method = method
        self.source = source
        self.batch = batch
        self.outcomes = outcomes
        self.areas: Sequence[int] = range(len(batch.names))
        self.refused = np.ones(len(batch.names), dtype=bool)
        self._group = np.zeros(len(batch.names), dtype=np.intp)
        self._index = self._group.copy()
        for number, (group, outcome) in enumerate(zip(batch.groups, outcomes, strict=True)):
            self.refused[group.areas] = outcome.refused()
            self._group[group.areas], self._index[group.areas] = number, np.arange(len(group.areas))

    @classmethod
    def unread(cls, source: str, problem: Problem, routine: str | None = None) -> "Run":
        return cls(routine, "", source, Batch((), [()], [], {0: problem}), [])

    def only(self, area: int) -> "Run":
        """The same, with that area alone to be written."""
        alone = copy(self)
        alone.areas = [area]
        return alone

    def __len__(self) -> int:
        return len(self.batch.names)

    @property
    def done(self) -> list[int]:
        refused = self.refused.tolist()
        return [area for area in self.areas if not refused[area]]

    def name(self, area: int) -> str | None:
        labels = self.batch.names[area]
        return " / ".join(filter(None, labels)) if labels else None

    def place(self, area: int) -> tuple[Outcome, Area]:
        outcome = self.outcomes[self._group[area]]
        return outcome, (int(self._index[area]),) if outcome.data.areas else ()

    def refusals(self, area: int) -> list[Notice]:
        if problem := self.batch.problems.get(area):
            place = problem.table, problem.column
            return [Notice(True, problem.code, problem.message, *place, None, ())]
        outcome, index = self.place(area)
        return outcome.refusals(index)

    def warnings(self, area: int) -> list[Notice]:
        if self.refused[area]:
            return []
        outcome, index = self.place(area)
        return outcome.warnings(index)

    def notes(self, area: int) -> list[Notice]:
        if area in self.batch.problems:
            return []
        outcome, index = self.place(area)
        return outcome.notes(index)

    def areas_by_code(self, *, notes: bool = False) -> dict[str, np.ndarray]:
        """The areas with a result that have each warning, or each note."""
        masks: dict[str, np.ndarray] = {}
        for group, outcome in zip(self.batch.groups, self.outcomes, strict=True):
            for finding in outcome.findings:
                if finding.kind == ("note" if notes else "warning") and finding.mask.any():
                    mask = masks.setdefault(finding.code, np.zeros(len(self), dtype=bool))
                    mask[group.areas] |= finding.by_area(outcome.data.areas)
        found = {code: np.flatnonzero(mask & ~self.refused) for code, mask in masks.items()}
        return {code: areas for code, areas in found.items() if areas.size}
