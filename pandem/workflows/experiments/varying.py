"""Each method's error before a change of settings and after it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from pandem.forms import Data, Finding, warn
from pandem.language import _
from pandem.report import Block, Charts, Column, Remark, Section
from pandem.report.run import Run
from pandem.workflows.experiments.charts import both_times
from pandem.workflows.experiments.methods import Row, rows_of
from pandem.workflows.experiments.setup import Setup, differences, shown, typed
from pandem.workflows.experiments.tables import (
    READING,
    YES,
    Record,
    by_subject,
    by_trial,
    error_decimals,
    error_head,
    figures,
    for_programs,
    identity,
    left_out,
    legend,
    one,
    padded,
)
from pandem.workflows.laboratory import Measure

# The least change of an error that counts: in points per cent, and in a measure's own units.
_LEAST_RELATIVE, _LEAST_ABSOLUTE = 1, 0.2
_HOW_TO_READ = _(
    "El error es lo estimado menos la verdad de cada país: en por ciento o, sin %, en las "
    "unidades de la medida. Un método se mueve si su error cambia en {relative} punto o, sin %, "
    "en {absolute}; o si solo da cifra una de las dos veces.",
    relative=_LEAST_RELATIVE,
    absolute=_LEAST_ABSOLUTE,
)
_CHANCE = _(
    "Los dos países se sortean con la misma semilla, pero al cambiar los recuentos cambia "
    "también su azar, que está en la columna CAMBIO. SE MUEVE se decide sin azar."
)
_WARNED = {(True, True): _("ambos"), (True, False): _("antes"), (False, True): _("después")}

Key = tuple[str, str, str]


class _Pair(NamedTuple):
    """A row is None where its routine gave no result."""

    before: Row | None
    after: Row | None

    @property
    def row(self) -> Row:
        row = self.before or self.after
        assert row
        return row

    @property
    def errors(self) -> list[float]:
        return [one(row.estimate.summary().errors) if row else math.nan for row in self]

    @property
    def change(self) -> float:
        before, after = self.errors
        return after - before

    @property
    def moves(self) -> bool:
        least = _LEAST_RELATIVE if self.row.estimate.measure.is_relative else _LEAST_ABSOLUTE
        return abs(self.change) >= least or sum(map(math.isnan, self.errors)) == 1


def before_and_after(setup: Setup, changed: Data) -> Run:
    other = setup._replace(settings=changed)
    options = differences(setup.settings, changed)
    flags = [f"--vary {own.key}={typed(changed, own)}" for own in options]
    return setup.run(_report(setup, other), flags, seeded=other.has_chance)


def _report(setup: Setup, other: Setup) -> Iterator[Block | Finding]:
    tried = setup.tried(), other.tried()
    experiments, trials = [own.experiment for own in tried], [own.trials for own in tried]
    pairs = steady = _pairs(*(list(rows_of(own)) for own in trials))
    if has_chance := setup.has_chance or other.has_chance:
        expected = (own.without_chance().tried().trials for own in (setup, other))
        steady = _pairs(*(list(rows_of(own)) for own in expected))
    moves = {key: key in steady and steady[key].moves for key in pairs}
    main = [pair.row for pair in pairs.values() if pair.row.main]

    yield from setup.opening(_("LABORATORIO: QUÉ MÉTODOS SE MUEVEN"))
    yield from _changes(setup.settings, other.settings)
    methods = [row for row in main if not row.is_uncorrected]
    moved = sum(moves[row.key] for row in methods)
    yield Remark(_("Métodos que se mueven: {moved} de {n}.", moved=moved, n=len(methods)))
    columns = partial(_columns, pairs, moves)
    yield from by_subject(main, columns)
    if setup.detail:
        yield from by_trial((pair.row for pair in pairs.values()), columns)
    yield from (Section(READING), Remark(_HOW_TO_READ), legend(experiments[0].known.source))
    yield from setup.closing()
    yield for_programs("estimates", [_record(pair, moves[key]) for key, pair in pairs.items()])
    yield from left_out(other, trials[1])
    yield warn(has_chance, "chance-in-change", _CHANCE)
    yield Charts(lambda: both_times([own.world for own in experiments], trials))


def _pairs(before: Sequence[Row], after: Sequence[Row]) -> dict[Key, _Pair]:
    old, new = ({row.key: row for row in rows} for rows in (before, after))
    return {key: _Pair(old.get(key), new.get(key)) for key in old | new}


def _changes(before: Data, after: Data) -> Iterator[Block]:
    options = differences(before, after)
    yield Section(_("LO QUE CAMBIA"))
    for own in options:
        message = _("{setting}: antes, {before}; después, {after}.", setting=own.label)
        yield Remark(message.fill(before=shown(before, own), after=shown(after, own)))
    records = [
        {"key": o.key, "before": typed(before, o), "after": typed(after, o)} for o in options
    ]
    yield for_programs("changes", records)


def _columns(
    pairs: Mapping[Key, _Pair], moves: Mapping[Key, bool], rows: Sequence[Row], measure: Measure
) -> list[Column]:
    own, decimals = [pairs[row.key] for row in rows], error_decimals(measure)
    errors = [
        figures(f"{error_head(measure)}\n{when}", (pair.errors[n] for pair in own), decimals, 7)
        for n, when in enumerate([_("ANTES"), _("DESPUÉS")])
    ]
    warned = ([bool(row and row.warnings) for row in pair] for pair in own)
    return [
        *errors,
        figures(_("CAMBIO"), (pair.change for pair in own), decimals),
        Column(None, _("SE\nMUEVE"), [str(YES if moves[row.key] else _("no")) for row in rows]),
        Column(None, padded(_("AVISO"), 7), [str(_WARNED.get((a, b), "")) for a, b in warned]),
    ]


def _record(pair: _Pair, moves: bool) -> Record:
    record = dict(identity(pair.row))
    for when, row in zip(pair._fields, pair, strict=True):
        mean = row.estimate.summary() if row else None
        record[f"value_{when}"] = one(mean.values) if mean else math.nan
        record[f"truth_{when}"] = one(mean.truth) if mean else math.nan
        record[f"error_{when}"] = one(mean.errors) if mean else math.nan
        record[f"warnings_{when}"] = " ".join(row.warnings) if row else ""
    return record | {"change": pair.change, "moves": float(moves)}
