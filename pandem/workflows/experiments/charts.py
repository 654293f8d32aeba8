"""The charts of a comparison, with the truth as a line."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from math import ceil
from string import ascii_uppercase

import numpy as np

from pandem.language import Label, _
from pandem.report import Chart, Trace
from pandem.report.blocks import Measure
from pandem.workflows.comparison.listing import MEASURES as SHOWN
from pandem.workflows.comparison.series import Series, series_of
from pandem.workflows.experiments.methods import main_trials, short_name
from pandem.workflows.laboratory import MEASURES, Trial
from pandem.workflows.laboratory.measures import World
from pandem.workflows.recipes.lacking import WHOSE

_CHARTED: list[Measure] = ["total_fertility", "birth_rate", "q5", "e25"]
_MOST_IN_A_CHART, _FEWEST_YEARS = 6, 10
_LEAST_SPAN = 0.1  # of the truth
_CAPTION = _("La línea es la verdad. Los puntos huecos, o en minúscula, tienen un sesgo conocido.")

Named = tuple[Label, Series]


def against_the_truth(world: World, trials: Sequence[Trial], *, every: bool) -> Iterator[Chart]:
    """The main trial of each routine, or `every` one."""
    named = [
        (_name(trial, trials) if every else short_name(trial.prepared), series)
        for trial in (trials if every else main_trials(trials))
        for series in _series(trial)
    ]
    for (key, sex), own in _by_chart(named).items():
        parts = ceil(len(own) / _MOST_IN_A_CHART)
        size = ceil(len(own) / parts)
        for part in range(parts):
            some = own[part * size : (part + 1) * size]
            traces = [_truth(_("verdad"), world, key, sex, some), *_points(key, some)]
            yield _chart(key, sex, traces, f" ({part + 1}/{parts})" * (parts > 1))


def both_times(worlds: Sequence[World], trials: Sequence[Sequence[Trial]]) -> Iterator[Chart]:
    """The first method of each measure, before a change and after it."""
    before, after = (
        _by_chart([(short_name(t.prepared), s) for t in main_trials(own) for s in _series(t)])
        for own in trials
    )
    for (key, sex), [(name, old), *_others] in before.items():
        new = [series for other, series in after.get((key, sex), ()) if other == name]
        some: list[Named] = [(_("antes"), old), *((_("después"), own) for own in new[:1])]
        truths = _truths(worlds, key, sex, some)
        chart = _chart(key, sex, [*truths, *_points(key, some)], f": {name}")
        yield chart._replace(caption=_("{more} Donde coinciden, A tapa a B.", more=chart.caption))


def _truths(worlds: Sequence[World], key: Measure, sex: str, some: Sequence[Named]) -> list[Trace]:
    """One line, unless the change was of the population."""
    is_one_time = len({world.truth.census_date for world in worlds}) == 1
    before = _truth(_("verdad antes"), worlds[0], key, sex, some if is_one_time else some[:1])
    if not is_one_time and len(some) == 1:
        return [before]
    after = _truth(_("verdad después"), worlds[1], key, sex, some if is_one_time else some[1:])
    is_the_same = is_one_time and np.allclose(before.y, after.y)
    return [before._replace(label=_("verdad"))] if is_the_same else [before, after]


def _truth(label: Label, world: World, key: Measure, sex: str, some: Sequence[Named]) -> Trace:
    """Up to the last census, from a little before the earliest point."""
    dates = np.concatenate([series.dates for _name, series in some])
    last = max(world.truth.census_date, np.nanmax(dates))
    years = max(_FEWEST_YEARS, ceil(last - np.nanmin(dates)))
    dates = last - np.arange(years, -1, -1.0)
    return Trace(label, dates, MEASURES[key].true(world, dates, sex), "line")


def _series(trial: Trial) -> list[Series]:
    return series_of(trial.outcome, repeat("")) if trial.estimates else []


def _name(trial: Trial, trials: Sequence[Trial]) -> str:
    """The file tells a routine's variants apart."""
    own = trial.prepared
    methods = {t.prepared.method for t in trials if t.prepared.entry == own.entry}
    return short_name(own) + f" ({own.name})" * (len(methods) > 1)


def _by_chart(named: Sequence[Named]) -> dict[tuple[Measure, str], list[Named]]:
    charts: dict[tuple[Measure, str], list[Named]] = {}
    for key in _CHARTED:
        for name, series in sorted(named, key=lambda own: own[1].sex):
            if np.isfinite(series.dates + series.measures.get(key, np.nan)).any():
                charts.setdefault((key, series.sex), []).append((name, series))
    return charts


def _points(key: Measure, some: Sequence[Named]) -> Iterator[Trace]:
    """Not linked, since a terminal would draw the links as it draws the truth."""
    for letter, (name, series) in zip(ascii_uppercase, some, strict=False):
        yield Trace(name, series.dates, series.measures[key], "points", series.is_biased, letter)


def _chart(key: Measure, sex: str, traces: Sequence[Trace], ending: str) -> Chart:
    whose = {str(own): f", {label}" for own, label in WHOSE.items()}[sex]
    is_by_sex = key == "e25" or (key != "total_fertility" and sex != "both")
    title = f"{SHOWN[key].title}{whose * is_by_sex}{ending}"
    span = _LEAST_SPAN * float(np.nanmean(np.asarray(traces[0].y, dtype=float)))
    is_doubtful = any(np.any(trace.doubtful) for trace in traces)
    caption = _CAPTION if is_doubtful else _("La línea es la verdad.")
    return Chart(title, _("año"), SHOWN[key].head, traces, caption=caption, least_span=span)
