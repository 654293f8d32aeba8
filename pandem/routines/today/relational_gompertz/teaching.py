"""The steps, charts and diagnosis of the relational Gompertz model."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Mask, following, per_row
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import Chart, Step, Term, Trace, Value
from pandem.routines.equations import LEAST_SQUARES_SLOPE, step
from pandem.routines.fertility.current_fertility import BIRTHS, SOURCE, WOMEN
from pandem.routines.fertility.teaching import NOTABLE_TILT, total_step
from pandem.routines.today.relational_gompertz.calculation import CHILDREN, Result, uses_parities

SCATTERED, NOTABLE_ALPHA, NOTABLE_BETA = 0.1, 0.1, 0.1
_SOURCE = _("método de Moultrie y otros, 2013; umbral propio")


def steps(data: Data, result: Result) -> Iterator[Step]:
    fit, with_p = result.fit, uses_parities(data)
    counts = {"B": Term(data[BIRTHS], 0), "H": Term(data[CHILDREN], 0), "M": Term(data[WOMEN], 0)}
    counts |= {"f(i)": Term(result.rates), "P(i)": Term(result.parities.observed)}
    text = _("Tasa de fecundidad: nacimientos (B) por mujer (M). Cinco veces su suma es F(i).")
    yield step("fertility_rate", text, "f(i) = {B} / {M}", counts)
    if with_p:
        text = _("Paridez: hijos tenidos (H) por mujer (M) en el grupo de edad i.")
        yield step("parity", text, "P(i) = {H} / {M}", counts)
    series = [
        ("F", result.births, "births_level", fit.births_level),
        ("P", result.parities, "parity_level", fit.parity_level),
    ][: 1 + with_p]
    has_point = FERTILE_AGES[-1] > FERTILE_AGES
    for name, own, _key, _level in series:
        terms = {"S": Term(own.standard), "d": Term(own.step), "x": Term(own.x), "y": Term(own.y)}
        terms |= {"O(i)": Term(own.observed), "O(i+1)": Term(following(own.observed))}
        terms["e"] = Term(own.offset)
        text = _("Punto {name}: S es el gompit del estándar, y d lo que sube hasta el otro grupo.")
        equation = "x = {S} - {d} / (exp({d}) - 1)"
        yield step(None, text.fill(name=name), equation, terms, has_point)
        text = _("Su altura: O es {name}, y e es un término que solo depende del estándar.")
        equation = "y = -ln(-ln({O(i)} / {O(i+1)})) + {e}"
        yield step(None, text.fill(name=name), equation, terms, has_point)
    yield from _line(result)
    model = {"alpha": Term(per_row(fit.alpha)), "beta": Term(per_row(fit.beta))}
    for name, own, key, level in series:
        terms = {**model, "S": Term(own.standard), "O(i)": Term(own.observed), "T(i)": Term(level)}
        text = _("Nivel que implica {name}: lo acumulado, entre la parte que le da la curva.")
        equation = "T(i) = {O(i)} / exp(-exp(-({alpha} + {beta} * {S})))"
        yield step(key, text.fill(name=name), equation, terms)
    name, own, _key, level = series[-1]
    terms = {"ST": Term(np.where(own.used, level, 0).sum(-1)), "k": Term(own.used.sum(-1), 0)}
    text = _("Nivel adoptado: la media de los niveles en los k puntos {name} usados.", name=name)
    yield step(
        "fertility_level", text, "T = {ST} / {k}", {**terms, "T": Term(fit.level)}, once=True
    )
    terms = {"T": Term(per_row(fit.level)), "f*(i)": Term(fit.rates)}
    terms |= {"G(x)": Term(fit.share[..., :-1]), "G(x+5)": Term(fit.share[..., 1:])}
    text = _("Tasa ajustada: G es la parte de la fecundidad que la curva acumula hasta cada edad.")
    yield step("adjusted_rate", text, "f*(i) = {T} * ({G(x+5)} - {G(x)}) / 5", terms)
    text = _("Fecundidad total ajustada, sin los nacimientos de antes de los 15 años.")
    yield total_step("total_fertility", text, "FT", fit.rates)


def _line(result: Result) -> Iterator[Step]:
    fit, line = result.fit, result.fit.line
    terms = {"Sxy": Term(line.rise), "Sxx": Term(line.run), "beta": Term(fit.beta)}
    terms |= {"a": Term(line.intercept), "c": Term(fit.curvature), "alpha": Term(fit.alpha)}
    text = LEAST_SQUARES_SLOPE
    yield step("beta", text, "beta = {Sxy} / {Sxx}", terms, once=True)
    text = _("Alfa: la ordenada de la recta, a, corregida con una constante del estándar, c.")
    yield step("alpha", text, "alpha = {a} - {c} * ({beta} - 1)^2 / 2", terms, once=True)


def charts(data: Data, result: Result) -> Iterator[Chart]:
    fit = result.fit
    series = [("F", result.births), ("P", result.parities)][: 1 + uses_parities(data)]
    traces = [
        Trace(name, own.x[:-1], own.y[..., :-1], "points", ~own.used[..., :-1])
        for name, own in series
    ]
    ends = np.array([series[-1][1].x[0], result.births.x[-2]])
    on_line = per_row(fit.line.intercept) + per_row(fit.beta) * ends
    yield Chart(
        _("Los puntos y su recta"),
        "x",
        "y",
        [*traces, Trace(_("recta"), ends, on_line, "line")],
        caption=_("Con los supuestos, forman una recta. Los huecos no entran en el ajuste."),
        values=[Value(None, _("Fecundidad total:"), fit.total, 2)],
    )
    middles = FERTILE_AGES + 2.5
    at_birth = middles - (0.5 if data[SOURCE] == "census" else 0)
    rates = [
        Trace(_("ajustada"), middles, fit.rates),
        Trace(_("declarada"), at_birth, result.rates),
    ]
    caption = _("La curva ajustada es lisa; vea si borra algún rasgo que sea real.")
    title = _("Tasas de fecundidad por edad")
    yield Chart(title, _("Edad"), _("Tasa"), rates, level=0, caption=caption)


def parities_rise(result: Result) -> Mask:
    return np.asarray(result.tilt > NOTABLE_TILT)


def diagnosis(result: Result) -> Iterator[Finding]:
    fit, tilt = result.fit, result.tilt
    message = _(
        "Los hijos tenidos se alejan de los nacimientos con la edad, un {percent:.0f}% de 20-24 a "
        "40-44, como cuando la fecundidad baja. Tome el resultado como un límite superior."
    )
    yield diagnose(parities_rise(result), "levels-part", message, _SOURCE, percent=100 * tilt)
    message = _("Los hijos tenidos y los nacimientos guardan la misma proporción a toda edad.")
    yield diagnose(abs(tilt) <= NOTABLE_TILT, "levels-parallel", message, _SOURCE)
    message = _(
        "Los hijos tenidos se quedan atrás con la edad: las mujeres mayores omiten hijos, o la "
        "fecundidad ha subido. No use los puntos P de esas edades."
    )
    yield diagnose(tilt < -NOTABLE_TILT, "parities-lag", message, _SOURCE)
    message = _("Los puntos usados se apartan de la recta: vea en el gráfico cuáles son.")
    yield diagnose(fit.rmse > SCATTERED, "points-scattered", message, _SOURCE)
    message = _("Alfa es positivo: los hijos se tienen antes que en el estándar.")
    yield diagnose(fit.alpha > NOTABLE_ALPHA, "early-pattern", message, _SOURCE)
    message = _("Alfa es negativo: los hijos se tienen más tarde que en el estándar.")
    yield diagnose(fit.alpha < -NOTABLE_ALPHA, "late-pattern", message, _SOURCE)
    message = _("Beta pasa de 1: la fecundidad se concentra en menos edades que en el estándar.")
    yield diagnose(fit.beta > 1 + NOTABLE_BETA, "narrow-pattern", message, _SOURCE)
    message = _("Beta no llega a 1: la fecundidad se reparte entre más edades que en el estándar.")
    yield diagnose(fit.beta < 1 - NOTABLE_BETA, "wide-pattern", message, _SOURCE)
