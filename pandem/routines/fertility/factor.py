"""A factor that is the mean of the ratios of some groups, unless the user gives it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, Number, Numbers, diagnose, refuse, unused, warn
from pandem.language import Label, Text, _, as_typed
from pandem.methods.arrays import Array, per_row
from pandem.methods.fertility import mean_ratio
from pandem.report import Chart, Step, Term, Toggle, Trace, Value
from pandem.routines.fertility import teaching
from pandem.routines.fertility.teaching import MANUAL_X, NEAR_ONE, NOTABLE_TILT

FACTOR = Number("factor", _("Factor, en vez del promedio"), above=0, optional=True, extra=True)
WIDEST_SPREAD = 0.15


class Factor(NamedTuple):
    """`groups` are the lower bounds of the rows of `ratios`. A given factor has no `weights`."""

    option: Numbers
    groups: Array
    ratios: Array
    weights: Array
    value: Array

    @property
    def is_given(self) -> bool:
        return not self.weights.any()


def groups_option(key: str, label: Label, default: tuple[float, ...]) -> Numbers:
    return Numbers(key, label, default=default, applies=lambda data: not data.has(FACTOR))


def check_groups(data: Data, option: Numbers, groups: Array) -> Iterator[Finding]:
    chosen = data[option]
    if data.has(FACTOR):
        yield from unused(data, option)
    if groups.size and (data.has(option) or not data.has(FACTOR)):
        message = _(
            "Indique cada grupo por su inicio, y elija entre estos: {groups}.",
            groups=", ".join(map(as_typed, groups)),
        )
        yield refuse(
            not chosen or not np.isin(chosen, groups).all(), "no-such-group", message, at=option
        )
    message = _("Hay un grupo repetido.")
    yield refuse(len(set(chosen)) < len(chosen), "repeated-group", message, at=option)


def choose(data: Data, option: Numbers, groups: Array, ratios: Array) -> Factor:
    if data.has(FACTOR):
        value = np.full(data.areas, data[FACTOR], dtype=float)
        return Factor(option, groups, ratios, np.zeros_like(groups), value)
    weights = np.isin(groups, data[option]).astype(float)
    return Factor(option, groups, ratios, weights, mean_ratio(ratios, weights))


def spread(ratios: Array) -> Array:
    """By how much the highest exceeds the lowest, as a share of it."""
    return np.asarray(ratios.max(-1) / np.maximum(ratios.min(-1), 0) - 1)


def uneven_ratios(factor: Factor) -> Iterator[Finding]:
    if factor.is_given:
        return
    averaged = factor.ratios[..., factor.weights > 0]
    message = _(
        "Las razones promediadas van de {low:.2f} a {high:.2f}: el resultado depende mucho de los "
        "grupos elegidos."
    )
    uneven = spread(averaged) > WIDEST_SPREAD
    yield warn(uneven, "uneven-ratios", message, low=averaged.min(-1), high=averaged.max(-1))


def how(factor: Factor) -> Text:
    if factor.is_given:
        return _("valor dado")
    used = factor.groups[factor.weights > 0]
    if len(used) == 1:
        return _("razón de {first:g}-{last:g}", first=used[0], last=used[0] + 4)
    if (np.diff(used) == 5).all():
        return _("promedio de {first:g} a {last:g}", first=used[0], last=used[-1] + 4)
    return _("promedio de {n} grupos", n=len(used))


def value(factor: Factor) -> Value:
    label = _("Factor de corrección - {how}", how=how(factor))
    return Value("factor", label, factor.value, place="edge")


def step(factor: Factor) -> Step:
    if not factor.is_given:
        return teaching.factor_step(factor.ratios, factor.weights, factor.value)
    given = Term(factor.value)
    text = _("Factor de corrección: el que se dio en las opciones.")
    return Step("factor", text, "K", "{K}", {"K": given}, given, once=True)


def chart(factor: Factor, title: Label, x_label: Label, ratio: Label) -> Chart:
    middles = factor.groups + 2.5
    traces = [
        Trace(ratio, middles, factor.ratios, doubtful=factor.weights == 0),
        Trace(_("factor"), middles, per_row(factor.value) + 0 * middles, "line"),
    ]
    caption = _(
        "Si se cumplen los supuestos, los puntos quedan a una misma altura. Los huecos no entran "
        "en el factor."
    )
    toggle = None if factor.is_given else Toggle(factor.option, factor.groups.tolist())
    return Chart(title, x_label, ratio, traces, level=1, caption=caption, toggle=toggle)


def level_diagnosis(factor: Factor, near: Text, low: Text, high: Text) -> Iterator[Finding]:
    """`low` and `high` take the births' `percent`. A given factor says nothing of the data."""
    if factor.is_given:
        return
    k = factor.value
    yield diagnose(abs(k - 1) <= NEAR_ONE, "births-consistent", near, MANUAL_X)
    yield diagnose(k > 1 + NEAR_ONE, "births-low", low, MANUAL_X, percent=100 / k)
    yield diagnose(k < 1 - NEAR_ONE, "births-high", high, MANUAL_X, percent=100 / k - 100)


def trend_diagnosis(rise: Array, level: Text, up: Text, down: Text) -> Iterator[Finding]:
    """`up` and `down` take the change as `percent`."""
    yield diagnose(abs(rise) <= NOTABLE_TILT, "ratios-level", level, MANUAL_X)
    yield diagnose(rise > NOTABLE_TILT, "ratios-trend-up", up, MANUAL_X, percent=100 * rise)
    yield diagnose(rise < -NOTABLE_TILT, "ratios-trend-down", down, MANUAL_X, percent=-100 * rise)
