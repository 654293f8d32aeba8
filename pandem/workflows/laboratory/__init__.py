"""From the laboratory's settings to every routine's data, and to each estimate beside the truth."""

from collections.abc import Collection, Mapping
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from pandem.forms import Data, Notice, notices
from pandem.forms.tabulations import Tabulations
from pandem.laboratory import counting, settings
from pandem.laboratory.drawing import Chance
from pandem.laboratory.history import History, live
from pandem.laboratory.settings import COUNTRIES, ERRORS, FORM, POPULATION, settings_of
from pandem.laboratory.truth import Truth
from pandem.language import Label, Problem, _
from pandem.report import Outcome
from pandem.workflows.laboratory import ages, deaths, fertility, relatives
from pandem.workflows.laboratory.estimates import Estimate, Reading
from pandem.workflows.laboratory.facts import true_facts
from pandem.workflows.laboratory.measures import MEASURES, Measure, World
from pandem.workflows.recipes import Prepared, prepare

__all__ = [
    "COUNTRIES",
    "ERRORS",
    "FORM",
    "MEASURES",
    "POPULATION",
    "Estimate",
    "Experiment",
    "Measure",
    "Trial",
    "refusals",
    "settings_of",
]

READERS = ages.READERS | fertility.READERS | relatives.READERS | deaths.READERS


def refusals(chosen: Data) -> list[Notice]:
    return list(notices(settings.check(chosen), chosen))


class Trial:
    """One recipe's data, and what its routine makes of them when asked."""

    def __init__(self, prepared: Prepared, world: World, tabulations: Tabulations) -> None:
        self.prepared = prepared
        self._world = world
        self._dates = [census.date for census in tabulations.censuses]

    @cached_property
    def outcome(self) -> Outcome:
        return self.prepared.entry.load().run(self.prepared.data)

    @cached_property
    def estimates(self) -> Mapping[str, Estimate]:
        """By their keys, the main one first. There are none if every draw was refused."""
        if self.outcome.refused().all():
            return {}
        reading = Reading(self.prepared, self.outcome, self._world, self._dates)
        with np.errstate(all="ignore"):
            return {own.key: own for own in READERS[self.prepared.entry.id](reading)}

    @property
    def warned(self) -> NDArray[np.bool_]:
        """In which draws the routine gave a warning."""
        warned = np.zeros(self.prepared.data.areas, dtype=bool)
        for finding in self.outcome.findings:
            if finding.kind == "warning":
                warned |= finding.by_area(warned.shape)
        return warned


class Experiment:
    """A population and its count, from what `settings_of` gives. Impossible ones are a `Problem`.

    With a `size` the counts are drawn at random, `draws` times over if that is given; without
    one, they are those expected of ten million people.
    """

    def __init__(self, chosen: Data, seed: int | None = None, draws: int | None = None) -> None:
        for refusal in refusals(chosen):
            message = _("{place}: {cause}", place=refusal.column, cause=refusal.cause)
            raise Problem(refusal.code, message, refusal.table, refusal.column)
        history, truth = _population(
            tuple((own.key, chosen.options.get(own.key)) for own in POPULATION)
        )
        self.settings = chosen
        self.world = World(truth, chosen)
        self.truth = truth
        expected = counting.expected(history, chosen)
        random = np.random.default_rng(seed) if chosen.has(settings.SIZE) else None
        self.tabulations = Chance(random, (draws,) if draws else ()).tabulations(expected)
        self.known = true_facts(self.world, expected)

    def trials(
        self,
        only: Collection[str] | None = None,
        *,
        prefix: str = "LAB",
        place: Label | None = None,
    ) -> list[Trial]:
        """One for each recipe that these tables allow. The arguments are those of `prepare`."""
        place = place or _("Laboratorio, {year:g}", year=self.settings[settings.YEAR])
        prepared = prepare(self.tabulations, self.known, prefix=prefix, place=place, only=only)
        return [Trial(own, self.world, self.tabulations) for own in prepared]


@lru_cache(2)
def _population(chosen: tuple[tuple[str, object], ...]) -> tuple[History, Truth]:
    """Changing an error leaves the population as it was."""
    history = live(settings_of(dict(chosen)))
    return history, Truth(history)
