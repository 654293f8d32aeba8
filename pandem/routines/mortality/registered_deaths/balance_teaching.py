"""The growth balance's steps, chart and diagnosis."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Array, Mask, following, previous
from pandem.methods.growth_balance import GrowthBalance
from pandem.report import Chart, Step, Term, Toggle, Trace, Value
from pandem.routines.checks import points_scattered
from pandem.routines.equations import GROUP_MEANS_SLOPE, LEAST_SQUARES_SLOPE
from pandem.routines.mortality.registered_deaths.balance import Fit
from pandem.routines.mortality.registered_deaths.completeness import (
    SOURCE,
    census_less_complete,
    is_odd_growth,
)
from pandem.routines.options import FIT_AGES

_WIDE_RANGE = 0.1
# The points' mean distance from the line, as a share of their mean height.
_SCATTERED = 0.05


def steps(fit: Fit, result: GrowthBalance) -> Iterator[Step]:
    has_point = fit.ages > 0
    people, over, deaths = (
        Term(x, 0) for x in (result.population, result.population_over, result.deaths_over)
    )
    terms = {"N(x,5)": people, "N(x+5+)": Term(following(result.population_over, 0), 0)}
    text = _("Población de x años y más: la del grupo y la de todos los siguientes.")
    yield Step("population_over", text, "N(x+)", "{N(x,5)} + {N(x+5+)}", terms, over)
    terms = {"D(x,5)": Term(result.deaths, 0), "D(x+5+)": Term(following(result.deaths_over, 0), 0)}
    yield Step(
        "deaths_over",
        _("Lo mismo, con las defunciones de un año."),
        "D(x+)",
        "{D(x,5)} + {D(x+5+)}",
        terms,
        deaths,
    )
    at, b, d = Term(result.population_at, 1), Term(result.birth_rate, 5), Term(result.death_rate, 5)
    text = _("Quienes cumplen x años en un año: un décimo de los dos grupos vecinos.")
    terms = {"N(x-5,5)": Term(previous(result.population), 0), "N(x,5)": people}
    yield Step("population_at", text, "N(x)", "({N(x-5,5)} + {N(x,5)}) / 10", terms, at, has_point)
    text = _("Tasa de entrada a la población de x años y más: la altura del punto.")
    yield Step(
        "partial_birth_rate",
        text,
        "b(x+)",
        "{N(x)} / {N(x+)}",
        {"N(x)": at, "N(x+)": over},
        b,
        has_point,
    )
    text = _("Tasa de mortalidad registrada de esa población: la abscisa del punto.")
    yield Step(
        "partial_death_rate",
        text,
        "d(x+)",
        "{D(x+)} / {N(x+)}",
        {"D(x+)": deaths, "N(x+)": over},
        d,
        has_point,
    )
    text = _("Su crecimiento aparente. Con un registro completo sería el mismo a toda edad.")
    growth = Term(result.partial_growth_rate, 5)
    yield Step(
        "partial_growth_rate",
        text,
        "r(x+)",
        "{b(x+)} - {d(x+)}",
        {"b(x+)": b, "d(x+)": d},
        growth,
        has_point,
    )
    yield from _line(fit, result)


def _line(fit: Fit, result: GrowthBalance) -> Iterator[Step]:
    line, slope = result.line, Term(result.factor)
    if fit.method == "least-squares":
        text = LEAST_SQUARES_SLOPE
        formula, terms = "{Sbd} / {Sdd}", {"Sbd": Term(line.rise, 8), "Sdd": Term(line.run, 8)}
    else:
        text = GROUP_MEANS_SLOPE
        ends = {"b2": line.y + line.rise, "b1": line.y, "d2": line.x + line.run, "d1": line.x}
        formula, terms = "({b2} - {b1}) / ({d2} - {d1})", {k: Term(v, 5) for k, v in ends.items()}
    yield Step("factor", text, "K", formula, terms, slope, once=True)
    text = _("Cobertura: la parte de las defunciones que se registra.")
    yield Step(
        "completeness", text, "C", "1 / {K}", {"K": slope}, Term(result.completeness), once=True
    )
    text = _(
        "Tasa de crecimiento: donde corta el eje la recta, que pasa por el punto medio (d1, b1)."
    )
    terms = {"b1": Term(line.y, 5), "K": slope, "d1": Term(line.x, 5)}
    yield Step(
        "growth_rate", text, "r", "{b1} - {K} * {d1}", terms, Term(result.growth_rate), once=True
    )


def chart(fit: Fit, result: GrowthBalance) -> Chart:
    """Without the first group, which has no point, and the open group, whose point is false."""
    d, b = result.death_rate[..., 1:-1], result.birth_rate[..., 1:-1]
    ends = np.stack([np.zeros(d.shape[:-1]), d.max(axis=-1)], axis=-1)
    traces = [
        Trace(_("edades"), d, b, "points", doubtful=~fit.fitted[1:-1]),
        Trace(
            _("recta"),
            ends,
            result.line.at(ends),
            "line",
        ),
    ]
    return Chart(
        _("Balance de crecimiento"),
        "d(x+)",
        "b(x+)",
        traces,
        caption=_("En una población estable forman una recta. Los huecos no entran en el ajuste."),
        toggle=Toggle(FIT_AGES, fit.ages[1:-1].tolist()),
        values=[
            Value(None, _("Cobertura:"), result.completeness),
            Value(None, _("Crecimiento:"), result.growth_rate),
        ],
        same_range=True,
    )


def diagnosis(fit: Fit, result: GrowthBalance, low: Array, high: Array) -> Iterator[Finding]:
    message = _(
        "La cobertura cambia en {points:.0f} puntos según el ajuste y las edades: informe el "
        "rango, no una cifra. Así pasa cuando la fecundidad ha bajado o hay migración."
    )
    wide = high - low > _WIDE_RANGE
    yield diagnose(wide, "range-wide", message, SOURCE, points=100 * (high - low))
    message = _(
        "La cobertura apenas depende del ajuste y de las edades, como en una población estable."
    )
    yield diagnose(high - low <= _WIDE_RANGE, "range-narrow", message, SOURCE)
    d, b = (rates[..., fit.fitted] for rates in (result.death_rate, result.birth_rate))
    apart = np.abs(b - result.line.at(d))
    yield points_scattered(apart, _SCATTERED * b.mean(-1), fit.ages[fit.fitted], SOURCE)
    odd = is_odd_growth(result.growth_rate)
    message = _("Un crecimiento del {percent:.1f}% anual es poco creíble, y pone en duda la recta.")
    yield diagnose(odd, "growth-odd", message, SOURCE, percent=100 * result.growth_rate)
    yield census_less_complete(result.completeness)


def looks_unstable(result: GrowthBalance, low: Array, high: Array) -> Mask:
    return np.asarray(~(high - low <= _WIDE_RANGE) | is_odd_growth(result.growth_rate))
