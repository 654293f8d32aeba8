"""Every method in turn, for the country in one call and for its areas in as few as can be."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from pandem.catalog import BY_ID
from pandem.forms import Data, Finding, Table, note, warn
from pandem.forms.batch import Batch, Group
from pandem.forms.tabulations import ByAge, Sex, Tabulations
from pandem.language import Problem, Progress, _
from pandem.report.run import Run
from pandem.workflows.computing import compute
from pandem.workflows.evaluation import settings
from pandem.workflows.evaluation.facts import Fact, Facts
from pandem.workflows.evaluation.inputs import Inputs
from pandem.workflows.evaluation.lack import Lack
from pandem.workflows.evaluation.life_tables import life_table
from pandem.workflows.evaluation.methods import METHODS, MODEL_TABLE, Method
from pandem.workflows.evaluation.reading import Folder
from pandem.workflows.evaluation.reading.areas import listing
from pandem.workflows.evaluation.trial import COUNTRY, Trial
from pandem.workflows.recipes import Known, prepare_one

# A method whose areas share no options takes a call for each, and is not run beyond so many.
MOST_CALLS = 120


def run_all(folder: Folder, progress: Progress) -> list[Trial]:
    trials: list[Trial] = []
    facts = Facts(folder, trials)
    for done, method in enumerate(METHODS):
        progress(_("Calculando"), done / len(METHODS))
        last = len(folder.dates) - 1
        for census in range(last + 1) if method.censuses == "each" else [last]:
            own: list[Trial] = []
            for sex in method.sexes:
                if method is MODEL_TABLE:
                    own.append(life_table(folder, trials, sex))
                elif not (sex == "both" and own and all(trial.ran for trial in own)):
                    own.append(_Trying(folder, facts, method, sex, census).trial())
            if own[-1].sex == "both" and len(own) > 1:
                own = [trial for trial in own if trial.ran] or own[-1:]
            trials += own
    return trials


class _Trying:
    def __init__(self, folder: Folder, facts: Facts, method: Method, sex: Sex, census: int) -> None:
        self._folder, self._facts, self._method = folder, facts, method
        self._sex, self._census = sex, census
        self._entry = BY_ID[method.key.partition("/")[0]]
        is_pair = method.censuses == "pair"
        dates = tuple(folder.dates) if is_pair else (folder.dates[census],)
        self._trial = Trial(method, sex, dates, 1 + len(folder.areas))

    def trial(self) -> Trial:
        trial = self._trial
        if self._method.censuses == "pair" and len(self._folder.dates) < 2:
            trial.dates, trial.lack = (), Lack(_("un segundo censo"))
            return trial
        try:
            trial.country = self._run(of_areas=False)
        except Problem as problem:
            trial.lack = problem
        try:
            trial.areas = self._run(of_areas=True) if self._folder.areas else None
        except Problem as problem:
            trial.areas_lack = problem
        if trial.country and trial.areas and trial.country.source == trial.areas.source:
            _warn_of_impossible_areas(trial.country, trial.areas)
        return trial

    def _taken(self) -> dict[str, Fact]:
        taken = {}
        for name in dict.fromkeys([*self._method.facts, *self._method.may]):
            try:
                taken[name] = self._facts.get(name, self._sex, self._census)
            except Lack:
                if name in self._method.facts:
                    raise
        return taken

    def _run(self, *, of_areas: bool) -> Run:
        inputs = Inputs(self._folder, of_areas)
        self._method.needs(inputs, self._census, self._sex)
        tabulations, facts = inputs.tabulations(), self._taken()
        problems, alike = dict(inputs.problems), dict[object, list[int]]()
        for area in range(len(self._folder.areas) if of_areas else 1):
            own = {name: fact.figures[area + of_areas] for name, fact in facts.items()}
            known = {
                name: tuple(row.tolist()) for name, row in own.items() if np.isfinite(row).all()
            }
            if lacking := [facts[name] for name in self._method.facts if name not in known]:
                what = _("{label}, que no da «{origin}»", label=lacking[0].label)
                problems.setdefault(area, Lack(what.fill(origin=lacking[0].origin)))
            if area not in problems:
                alike.setdefault((*known.items(), area * self._method.apart), []).append(area)
        if not alike:
            raise next(iter(problems.values()))
        if len(alike) > MOST_CALLS:
            message = _("Hay que calcularlo área por área, y son más de {most}.", most=MOST_CALLS)
            raise Problem("too-many-areas", message)
        groups = [
            self._group(inputs, tabulations, facts, np.array(areas)) for areas in alike.values()
        ]
        batch = self._folder.batch(groups, problems) if of_areas else Batch((), [()], groups, {})
        tables = ", ".join(dict.fromkeys(column.table for column in inputs.used))
        return compute(self._entry, tables, batch)

    def _group(
        self, inputs: Inputs, tabulations: Tabulations, facts: dict[str, Fact], areas: np.ndarray
    ) -> Group:
        places = areas + 1 if tabulations.areas else areas
        rows = {name: fact.figures[places[0]].tolist() for name, fact in facts.items()}
        rows = {name: row for name, row in rows.items() if np.isfinite(row).all()}
        fields: dict[str, Any] = {name: facts[name].known(row) for name, row in rows.items()}
        known = Known(family=self._folder.settings[settings.FAMILY], **fields)
        own = _only(tabulations, areas) if tabulations.areas else tabulations
        data = prepare_one(self._method.key, self._sex, own, known).data
        place = "" if own.areas else _("{title}, {detail}", title=COUNTRY, detail=self._trial.years)
        data.title = str(place), ""
        self._complete(data, inputs)
        if uses_country := data.options.get("survival") == "census":
            rows = {}
        tables = ", ".join(dict.fromkeys(column.table for column in inputs.used))
        findings = [note(True, "data-from", _("Datos de {tables}.", tables=tables))]
        findings += [*inputs.findings, *_chained(facts, rows, places, data.areas)]
        if uses_country:
            message = _("La supervivencia de cada cohorte es la del país entre los dos censos.")
            findings.append(note(True, "taken-from", message))
        if self._method.key == "life-table":
            message = _("Las defunciones van sin corregir: si faltan, la mortalidad sale baja.")
            findings.append(note(True, "uncorrected", message))
        return Group(data, areas, findings)

    def _complete(self, data: Data, inputs: Inputs) -> None:
        """With what the recipe cannot know."""
        options = dict(inputs.options)
        if self._method.key == "child-mortality-un":
            options["family"] = self._folder.settings[settings.UN_FAMILY]
        if self._method.key == "residual-migration" and data.areas and self._trial.country:
            own = data.tables["population"]
            country = self._trial.country.outcomes[0].data.tables["population"]
            if np.array_equal(own["age"], country["age"]):
                for n in 1, 2:
                    whole = country[f"population_{n}"]
                    own[f"national_{n}"] = np.broadcast_to(whole, own["population_1"].shape)
                options["survival"] = "census"
                del data.tables["life_table"]
        for table in data.form.tables:
            if table.key in ("orphanhood", "respondents") and data.has(table):
                _drop_unasked(data, table)
        for option in data.form.options:
            if option.key in options:
                data.set(option, options[option.key])


def _warn_of_impossible_areas(country: Run, areas: Run) -> None:
    """A part that exceeds its whole is an error, which the sum of the areas may hide."""
    impossible = np.zeros(len(areas), dtype=bool)
    for group, outcome in zip(areas.batch.groups, areas.outcomes, strict=True):
        for finding in outcome.findings:
            if finding.refuses and "exceed" in finding.code:
                impossible[group.areas] |= finding.by_area(outcome.data.areas)
    if names := [areas.batch.names[area] for area in np.flatnonzero(impossible).tolist()]:
        message = _("Incluye las cifras imposibles de {areas}.", areas=listing(names))
        country.outcomes[0].items.insert(0, warn(True, "impossible-areas", message))


def _drop_unasked(data: Data, table: Table) -> None:
    """The ages that have no figure in any area, if the routine can do without their rows."""
    columns, key = data.tables[table.key], data.keys(table)[0]
    figures = np.array([own for name, own in columns.items() if name != key.key])
    asked = ~np.isnan(figures).reshape(-1, data.length(table)).all(0)
    if asked.any() and not key.fault(columns[key.key][asked]):
        data.tables[table.key] = {name: own[..., asked] for name, own in columns.items()}


def _chained(
    facts: dict[str, Fact],
    rows: dict[str, Sequence[float]],
    places: np.ndarray,
    shape: tuple[int, ...],
) -> Iterator[Finding]:
    for name, row in rows.items():
        fact = facts[name]
        message = _("{labels}: se tomó de {origin}.", labels=fact.shown(row), origin=fact.origin)
        yield note(True, "taken-from", message)
        if fact.doubtful is not None:
            message = _("Usa un resultado de «{origin}», que tiene avisos.", origin=fact.origin)
            yield warn(fact.doubtful[places].reshape(shape), "doubtful-input", message)


def _only(tabulations: Tabulations, areas: np.ndarray) -> Tabulations:
    def own(rows: ByAge) -> ByAge:
        return rows._replace(counts=rows.counts[areas])

    censuses = [
        census._replace(by_age={key: own(rows) for key, rows in census.by_age.items()})
        for census in tabulations.censuses
    ]
    if registers := tabulations.registers:
        deaths = {sex: own(rows) for sex, rows in registers.deaths.items()}
        births = own(registers.births) if registers.births else None
        registers = registers._replace(deaths=deaths, births=births)
    return Tabulations(censuses, registers, (len(areas),))
