"""How much of an estimate is chance: many draws of one country, each method in one call."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from pandem.forms import Finding, warn
from pandem.forms.tables import Array
from pandem.laboratory.settings import SIZE
from pandem.language import Problem, Progress, _, no_progress
from pandem.report import Block, Chart, Charts, Column, Remark, Section, Trace, Value
from pandem.report.run import Run
from pandem.workflows.experiments.methods import Row, rows_of
from pandem.workflows.experiments.setup import DRAWS, SEED, Setup
from pandem.workflows.experiments.tables import (
    READING,
    Record,
    by_subject,
    by_trial,
    figures,
    for_programs,
    identity,
    left_out,
    measure_of,
    one,
)
from pandem.workflows.laboratory import Experiment, Measure

# The tables of so many draws are in memory at once; of the rest, one figure for each estimate.
AT_A_TIME = 1000
_INTERVAL = 2.5, 97.5
_ENOUGH_DRAWS, _MOST_MISSING = 200, 10
_BARS, _MOST_CHARTS = 21, 6
_CHARTED = "total_fertility", "q5", "e25", "death_completeness"
_HOW_TO_READ = _(
    "SIN AZAR es lo que el método da con los recuentos esperados: lo que dista de la verdad es "
    "error del método o de los datos, y no mengua con más gente. El DESVÍO estándar y el "
    "intervalo, donde caen 95 de cada 100 sorteos, son el azar. FALTA % son los sorteos "
    "rechazados o sin cifra, que no entran en lo demás."
)
_HOW_IT_IS_DRAWN = _(
    "Los métodos con * reciben un nivel, una edad media u otro valor verdadero, sin azar: con "
    "datos reales variarían más. Cada censo se sortea por separado, como una muestra: los "
    "métodos de dos censos varían más que si se contara dos veces a la misma gente."
)

Key = tuple[str, str, str]


class _Draws(NamedTuple):
    """Of one estimate, by draw. `values` are NaN where there is none."""

    values: Array
    refused: np.ndarray
    warned: np.ndarray

    @property
    def found(self) -> Array:
        return np.asarray(self.values[np.isfinite(self.values)])

    def spread(self) -> dict[str, float]:
        found = self.found
        low, high = np.percentile(found, _INTERVAL) if found.size else (math.nan, math.nan)
        return {
            "mean": float(found.mean()) if found.size else math.nan,
            "sd": float(found.std(ddof=1)) if found.size > 1 else math.nan,
            "low": float(low),
            "high": float(high),
            "missing": 100 * (1 - found.size / self.values.size),
            "refused": 100 * float(self.refused.mean()),
            "warned": 100 * float((self.warned & ~self.refused).mean()),
        }


def many_draws(setup: Setup, draws: int, progress: Progress = no_progress) -> Run:
    if not setup.has_chance:
        message = _("Para sortear hace falta el número de habitantes: --set size=20000.")
        raise Problem("usage", message)
    return setup.run(_report(setup, draws, progress), counts={DRAWS: draws})


def _report(setup: Setup, draws: int, progress: Progress) -> Iterator[Block | Finding]:
    trials = setup.without_chance().tried().trials
    rows = list(rows_of(trials))
    drawn = _draw(setup, rows, draws, progress)
    spreads = {key: own.spread() for key, own in drawn.items()}

    yield from setup.opening(_("LABORATORIO: CUÁNTO ES AZAR"))
    yield Remark(_("Sorteos: {n}, de {size:.0f} habitantes.", n=draws, size=setup.settings[SIZE]))
    yield from by_subject(rows, partial(_columns, spreads), narrow=True)
    if setup.detail:
        yield from by_trial(rows, partial(_columns, spreads))
    yield from (Section(READING), Remark(_HOW_TO_READ), Remark(_HOW_IT_IS_DRAWN))
    yield from setup.closing()
    yield for_programs("draws", [_record(row, spreads[row.key]) for row in rows])
    yield from left_out(setup, trials)
    message = _("Con menos de {n} sorteos, el desvío y el intervalo son poco firmes.")
    yield warn(draws < _ENOUGH_DRAWS, "few-draws", message.fill(n=_ENOUGH_DRAWS))
    thin = [row.name for row in rows if row.main and spreads[row.key]["missing"] > _MOST_MISSING]
    message = _(
        "Más del {share} % de los sorteos no da cifra en: {methods}. Los que quedan no son una "
        "muestra fiel: su media puede estar sesgada, y su intervalo, ser demasiado estrecho.",
        share=_MOST_MISSING,
        methods="; ".join(thin),
    )
    yield warn(bool(thin), "many-missing", message)
    yield Charts(lambda: _charts(rows, drawn))


def _draw(setup: Setup, rows: Sequence[Row], draws: int, progress: Progress) -> dict[Key, _Draws]:
    drawn = {
        row.key: _Draws(np.full(draws, np.nan), np.ones(draws, bool), np.zeros(draws, bool))
        for row in rows
    }
    for batch, first in enumerate(range(0, draws, AT_A_TIME)):
        part = slice(first, min(first + AT_A_TIME, draws))
        # No other seed that a user can give has any of these batches.
        seed = setup.seed + batch * (int(SEED.most) + 1)
        for done in _fill(drawn, part, setup._replace(seed=seed)):
            progress(_("Sorteando"), (first + done * (part.stop - first)) / draws)
    return drawn


def _fill(drawn: Mapping[Key, _Draws], part: slice, setup: Setup) -> Iterator[float]:
    """Tells the share that is done. Each trial's workings are let go before the next begins."""
    yield 0
    experiment = Experiment(setup.settings, setup.seed, part.stop - part.start)
    methods = list(dict.fromkeys(method for method, _sex, _estimate in drawn))
    for number, method in enumerate(methods):
        yield number / len(methods)
        for trial in experiment.trials([method]):
            place = trial.prepared.method, trial.prepared.sex
            for key, own in drawn.items() if place[0] == method else ():
                if key[:2] == place:
                    own.refused[part], own.warned[part] = trial.outcome.refused(), trial.warned
                    if estimate := trial.estimates.get(key[2]):
                        own.values[part] = estimate.summary().values[..., 0]


def _columns(
    spreads: Mapping[Key, Mapping[str, float]], rows: Sequence[Row], measure: Measure
) -> list[Column]:
    means, decimals = [row.estimate.summary() for row in rows], measure.decimals
    heads = {"mean": _("MEDIA"), "sd": _("DESVÍO"), "low": _("DESDE"), "high": _("HASTA")}
    return [
        figures(_("VERDAD"), (one(own.truth) for own in means), decimals),
        figures(_("SIN\nAZAR"), (one(own.values) for own in means), decimals),
        *(figures(head, (spreads[r.key][k] for r in rows), decimals) for k, head in heads.items()),
        figures(_("FALTA\n%"), (spreads[row.key]["missing"] for row in rows), 1, 5),
    ]


def _record(row: Row, spread: Mapping[str, float]) -> Record:
    mean = row.estimate.summary()
    return {**identity(row), "truth": one(mean.truth), "no_chance": one(mean.values), **spread}


def _charts(rows: Sequence[Row], drawn: Mapping[Key, _Draws]) -> Iterator[Chart]:
    """Of each method if they are few, and otherwise of the first of each main measure."""
    main = sorted((r for r in rows if r.main and not r.is_uncorrected), key=lambda r: r.place)
    if len(main) > _MOST_CHARTS:
        first = {row.estimate.measure.key: row for row in reversed(main)}
        main = [first[key] for key in _CHARTED if key in first]
    for row in main:
        if (found := drawn[row.key].found).size > 1:
            yield _histogram(row, found)


def _histogram(row: Row, found: Array) -> Chart:
    """One wild draw would squeeze all the others into a bar."""
    low, high = np.percentile(found, [0.5, 99.5])
    counts, edges = np.histogram(found.clip(low, high), _BARS)
    mean, measure = row.estimate.summary(), row.estimate.measure
    middles, shares = (edges[1:] + edges[:-1]) / 2, 100 * counts / found.size
    return Chart(
        f"{row.name}: {measure_of(measure, mean.sex)}",
        measure.label,
        _("% de los sorteos"),
        [Trace(row.name, middles, shares, "bars")],
        caption=_("Las barras de los extremos incluyen los sorteos que caen más allá."),
        values=[
            Value(None, _("verdad ="), one(mean.truth), measure.decimals),
            Value(None, _("sin azar ="), one(mean.values), measure.decimals),
            Value(None, _("media ="), found.mean(), measure.decimals),
        ],
    )
