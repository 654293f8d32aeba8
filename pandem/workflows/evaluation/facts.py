"""What one method estimates and the next one takes.

A routine's options are common to the areas of one call. So each fact is rounded, and the areas
that then share it are computed together.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from pandem.forms.tables import Array
from pandem.forms.tabulations import Sex
from pandem.language import Label, _, as_typed
from pandem.workflows.evaluation import methods, settings
from pandem.workflows.evaluation.inputs import Inputs
from pandem.workflows.evaluation.lack import Lack
from pandem.workflows.evaluation.reading import Folder
from pandem.workflows.evaluation.trial import Trial, columns_of
from pandem.workflows.recipes import Known, LifeTable, Trend, prepare_one

_RELIABLE_MOTHERS, _TREND_MOTHERS = (20, 25, 30), (35, 20)


class Fact(NamedTuple):
    """`figures` has a row for each place, and `known` makes a row the field of `Known`."""

    label: Label
    origin: Label
    figures: Array
    known: Callable[[list[float]], Any]
    doubtful: np.ndarray | None = None

    def shown(self, figures: Sequence[float]) -> Label:
        listed = " ".join(map(as_typed, figures))
        return _("{label} ({figures})", label=self.label, figures=listed) if listed else self.label


def done(trials: Sequence[Trial], key: str, sex: Sex | None = None) -> list[Trial]:
    """Those of a method that ran, the latest first."""
    own = (t for t in trials if t.method.key == key and t.ran and sex in (None, t.sex))
    return sorted(own, key=lambda trial: -trial.dates[-1])


class Facts:
    """`trials` grows as the methods run. Asking for a fact that nothing gives raises Lack."""

    def __init__(self, folder: Folder, trials: Sequence[Trial]) -> None:
        self._folder, self._trials = folder, trials
        self._places = 1 + len(folder.areas)

    def get(self, name: str, sex: Sex, census: int) -> Fact:
        if name == methods.AGE:
            return self._parents_age("male" if sex == "male" else "female", census)
        finders = {
            methods.CHILD_LEVEL: self._child_level,
            methods.TREND: self._child_trend,
            methods.SURVIVAL: self._child_survival,
            methods.ADULT_LEVEL: self._adult_level,
            methods.GROWTH: self._growth_rate,
            methods.LIFE_TABLE: self._life_table,
        }
        return finders[name](sex)

    def _from(self, key: str, sex: Sex | None, what: Label) -> Trial:
        last = self._folder.dates[-1]
        for trial in done(self._trials, key, sex):
            if trial.dates[-1] == last:
                return trial
        raise Lack(what)

    def _parents_age(self, sex: Sex, census: int) -> Fact:
        option = settings.MOTHERS_AGE if sex == "female" else settings.FATHERS_AGE
        topic = "mother_alive" if sex == "female" else "father_alive"
        stored = [c for c in self._folder.columns if c.topic == topic and c.mean_age > 0]
        stored.sort(key=lambda column: column.census != census)
        origin: Label
        if self._folder.settings.has(option):
            ages, origin = np.array(self._folder.settings[option]), _("lo que usted indicó")
        elif stored:
            ages, origin = np.array(stored[0].mean_age), stored[0].table
        elif sex == "female" and (found := self._mothers_age(census)):
            ages, origin = found
        else:
            raise Lack(settings.named(option))
        figures = np.broadcast_to(ages, self._places)[:, None]
        return Fact(option.label, origin, figures, lambda own: {sex: own[0]})

    def _mothers_age(self, census: int) -> tuple[Array, Label] | None:
        """From that census's births, or else the other's. An area without any has the country's."""
        for own in sorted(range(len(self._folder.dates)), key=lambda n: n != census):
            ages, tables = np.full(self._places, np.nan), []
            for places, of_areas in (slice(1), False), (slice(1, None), True):
                inputs = Inputs(self._folder, of_areas)
                try:
                    births = inputs.births_for_mean_age(own)
                    ages[places] = mean_age_of(inputs, births.births_source)
                except Lack:
                    continue
                tables.append(births.table)
            if tables and np.isfinite(ages).any():
                ages = np.where(np.isfinite(ages), ages, ages[0]).round(1)
                return ages, _("los nacimientos de {table}", table=tables[0])
        return None

    def _of(self, trial: Trial, label: Label, figures: Sequence[Array], known: Any) -> Fact:
        return Fact(label, trial.title, np.stack(figures, axis=-1), known, trial.warned)

    def _children(self) -> Trial:
        return self._from("child-mortality", None, _("el nivel de la mortalidad en la niñez"))

    def _child_level(self, sex: Sex) -> Fact:
        """If one of the three is off the scale, the mean of the others would be biased."""
        trial = self._children()
        levels = np.mean([trial.cell("estimates", "level", age) for age in _RELIABLE_MOTHERS], 0)
        label = _("Nivel de la niñez, media de q(2), q(3) y q(5)")
        return self._of(trial, label, [levels.round(1)], lambda own: {"both": own[0]})

    def _child_trend(self, sex: Sex) -> Fact:
        trial = self._children()
        figures = [
            trial.cell("estimates", key, age).round(1)
            for key in ("reference_date", "level")
            for age in _TREND_MOTHERS
        ]
        label = _("Fechas y niveles de q(10) y q(2)")
        return self._of(
            trial, label, figures, lambda own: Trend((own[0], own[1]), (own[2], own[3]))
        )

    def _child_survival(self, sex: Sex) -> Fact:
        trial = self._children()
        figures = [(1 - trial.figure("q5")).round(3)]
        return self._of(trial, "l(5)", figures, lambda own: {("both", 5): own[0]})

    def _life_table(self, sex: Sex) -> Fact:
        """The country's, for its areas too."""
        trial = self._from(methods.MODEL_TABLE.key, sex, _("la tabla de mortalidad"))
        if not trial.country or trial.country.refused[0]:
            raise Lack(_("la tabla de mortalidad"))
        columns = columns_of(trial.country.outcomes[0], "life_table")
        table = LifeTable(columns["age"], columns["lx"], columns["Lx"])
        label = _("Tabla de mortalidad del país")
        return Fact(label, trial.title, np.zeros((self._places, 0)), lambda own: {sex: table})

    def _adult_level(self, sex: Sex) -> Fact:
        trial = self._from("intercensal-survival", sex, _("el nivel de la mortalidad adulta"))
        figures = [trial.figure("mean_level").round(1)]
        return self._of(trial, _("Nivel de los adultos"), figures, lambda own: {sex: own[0]})

    def _growth_rate(self, sex: Sex) -> Fact:
        """Between the censuses or, with only one, that which balances its deaths."""
        label, totals = _("Tasa de crecimiento"), done(self._trials, "age-sex")
        if len(totals) == 2:
            (last, first), dates = (t.figure("total_both") for t in totals), self._folder.dates
            with np.errstate(all="ignore"):
                rates = (np.log(last / first) / (dates[1] - dates[0])).round(4)
            origin = _("la población total de los dos censos")
            return Fact(label, origin, rates[:, None], lambda own: own[0])
        trial = self._from("growth-balance", None, _("la tasa de crecimiento"))
        return self._of(trial, label, [trial.figure("growth_rate").round(4)], lambda own: own[0])


def mean_age_of(inputs: Inputs, source: str) -> Array:
    """The mothers' is that of the rates, if every group is given the same number of women."""
    tabulations = inputs.tabulations()
    (census,) = tabulations.censuses
    births = census.by_age["births", "female"]
    women = births._replace(counts=np.full_like(births.counts, 1e12))
    alike = census._replace(by_age={**census.by_age, ("persons", "female"): women})
    prepared = prepare_one(
        "mean-age-childbearing", None, tabulations._replace(censuses=[alike]), Known()
    )
    prepared.data.options["births_source"] = source or "census"
    outcome = prepared.entry.load().run(prepared.data)
    ages = next((value.value for value in outcome.values() if value.key == "mean_age"), np.nan)
    return np.where(outcome.refused(), np.nan, ages)
