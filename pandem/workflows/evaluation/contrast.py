"""Where two methods that measure the same thing at about the same date disagree."""

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Finding, note, warn
from pandem.forms.tables import Array
from pandem.language import Label, Text, _
from pandem.workflows.evaluation.estimates import MEASURES, Estimate
from pandem.workflows.evaluation.reading.counted import SEXES


class Rule(NamedTuple):
    """Estimates within `years` may differ by `limit`, or by that share of the lower."""

    limit: float
    is_share: bool
    years: float
    why: Text


RULES = {
    "total_fertility": Rule(
        0.1,
        True,
        2.5,
        _("La fecundidad puede estar cambiando, o hay hijos o nacimientos omitidos."),
    ),
    "births_completeness": Rule(
        0.1, False, 5, _("La cobertura del registro puede haber cambiado, o hay hijos omitidos.")
    ),
    "q5": Rule(
        0.15, True, 2.5, _("El modelo puede no ser el adecuado, o hay hijos muertos omitidos.")
    ),
    "q15_60": Rule(
        0.2, True, 5.5, _("La orfandad, el registro y los censos no cuentan la misma mortalidad.")
    ),
    "e25": Rule(
        2, False, 5, _("El modelo o la edad media de los padres pueden no ser los adecuados.")
    ),
    "completeness": Rule(
        0.1,
        False,
        7.5,
        _("Los métodos de un censo suponen una población estable; todos, que no hay migración."),
    ),
    "e0": Rule(
        3, False, 5, _("La migración, o censos de distinta cobertura, pasan por mortalidad.")
    ),
}
MOST_ADJUSTMENT = 0.1
MOST_MIGRATION = 5  # a year, per thousand


class Contrast(NamedTuple):
    """Where its `finding` warns, it casts doubt on the `measures` of that `sex`, or of any."""

    label: Label
    finding: Finding
    measures: Sequence[str] = ()
    sex: str | None = None

    def doubts(self, measure: str, sex: str) -> bool:
        is_about = measure in self.measures and self.sex in (sex, None)
        return is_about and self.finding.kind == "warning"


def contrasts(estimates: Sequence[Estimate]) -> Iterator[Contrast]:
    """By place: a warning where they disagree, and a note where they do not or one stands alone."""
    for (measure, sex), own in groupby(estimates, lambda e: (e.measure, e.trial.sex)):
        alike = list(own)
        for finding in _contrast(alike, RULES[measure]) if measure in RULES else ():
            measures = [measure, *["e0"] * (measure in ("q5", "q15_60"))]
            yield Contrast(alike[0].label, finding, measures, None if sex == "both" else sex)
        if measure == "reported_fertility":
            yield from map(_adjustment, alike)
        if measure == "migration":
            yield _migration(alike[0])


def _adjustment(reported: Estimate) -> Contrast:
    adjusted, year = reported.trial.figure("total_fertility"), reported.trial.years
    message = _(
        "En {year}, los nacimientos dan {reported:.2f} hijos por mujer, y P/F los corrige a "
        "{adjusted:.2f}. Vale la segunda cifra si faltan nacimientos, y la primera si la "
        "fecundidad bajó.",
        year=year,
    )
    with np.errstate(all="ignore"):
        apart = abs(adjusted / reported.values - 1) > MOST_ADJUSTMENT
    finding = warn(apart, "adjustment-large", message, reported=reported.values, adjusted=adjusted)
    label = _("Fecundidad declarada y corregida, {year}", year=year)
    return Contrast(label, finding, ["reported_fertility", "total_fertility"])


def _migration(rate: Estimate) -> Contrast:
    message = _(
        "{label}: {rate:.1f}. Sea migración o un cambio en la cobertura de los censos, falsea la "
        "mortalidad adulta y la cobertura de las defunciones.",
        label=rate.label,
    )
    finding = warn(abs(rate.values) > MOST_MIGRATION, "migration-large", message, rate=rate.values)
    label = _("Los dos censos y una población cerrada, {sex}", sex=SEXES[rate.trial.sex])
    return Contrast(label, finding, ["q15_60", "completeness", "e0"], rate.trial.sex)


def _gap(one: Estimate, other: Estimate, rule: Rule) -> Array:
    with np.errstate(all="ignore"):
        gap = abs(one.values - other.values)
        gap = gap / abs(np.minimum(one.values, other.values)) if rule.is_share else gap
    return np.where(abs(one.dates - other.dates) <= rule.years, gap, np.nan)


def _contrast(alike: Sequence[Estimate], rule: Rule) -> Iterator[Finding]:
    first, places = alike[0], np.arange(len(alike[0].values))
    code, decimals = first.measure.replace("_", "-"), MEASURES[first.measure].decimals
    pairs = np.array([(0, 0), *combinations(range(len(alike)), 2)])
    gaps = np.array([_gap(alike[one], alike[other], rule) for one, other in pairs])
    gaps = np.where(np.isnan(gaps) | (pairs[:, :1] == pairs[:, 1:]), -1, gaps)
    widest, ends = gaps.max(0), pairs[gaps.argmax(0)].T
    values, dates = (np.array([getattr(e, name) for e in alike]) for name in ("values", "dates"))
    ends = np.where(values[ends[0], places] >= values[ends[1], places], ends, ends[::-1])
    titles = np.array([own.trial.title for own in alike], dtype=object)
    figures: dict[str, Any] = {}
    for name, end in zip(("high", "low"), ends, strict=True):
        figures[name] = np.char.mod(f"%.{decimals}f", values[end, places])
        figures[f"{name}_by"], figures[f"{name}_date"] = titles[end], dates[end, places]
    message = _(
        "{label}: {high} según «{high_by}» (hacia {high_date:.1f}), y {low} según «{low_by}» "
        "(hacia {low_date:.1f}). {why}",
        label=first.label,
        why=rule.why,
    )
    yield warn(widest > rule.limit, f"{code}-differs", message, **figures)
    message = _(
        "{label}: los métodos de fechas próximas distan menos de {limit}; los que más, {low} y "
        "{high}.",
        label=first.label,
        limit=f"{rule.limit:.0%}" if rule.is_share else f"{rule.limit:g}",
    )
    agree = note((widest >= 0) & (widest <= rule.limit), f"{code}-agrees", message)
    yield agree._replace(figures=figures)
    message = _("{label}: no hay dos métodos de fechas próximas que contrastar.", label=first.label)
    yield note((widest < 0) & np.isfinite(values).any(0), f"{code}-unchecked", message)
