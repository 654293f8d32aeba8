"""The models that give the share of all births before each age: Gompertz's and the polynomial."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, Number, diagnose, note, refuse, warn
from pandem.language import _, as_typed
from pandem.methods import fertility_models as models
from pandem.methods.arrays import Array, per_row, previous
from pandem.methods.fertility import FERTILE_AGES, central_ages
from pandem.methods.fertility_models import EXACT_AGES, MODEL_AGES, GompertzFit, Schedule, Shares
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Heading,
    Remark,
    Results,
    Section,
    Step,
    Steps,
    Term,
    Trace,
    ages_column,
)
from pandem.routines.models.model_fertility import schedules
from pandem.routines.models.model_fertility.fields import (
    ALPHA,
    BETA,
    MODEL,
    SOURCE,
    START,
    TABLE,
    TOTAL,
    fitted,
    main_column,
    observed_rates,
)
from pandem.routines.models.model_fertility.schedules import GROUPS, MANUAL_X

_NOTABLE = 0.1
_PLAUSIBLE_BETAS = (0.6, 2)
_ROUNDING = 1e-9
_GROUP_ENDS = MODEL_AGES + 5


class Curve(NamedTuple):
    """`level` is the total fertility asked for, and `cumulated` is at `EXACT_AGES`."""

    parameters: dict[Number, Array]
    fit: GompertzFit | None
    shares: Shares
    level: Array
    cumulated: Array
    schedule: Schedule


def _is_gompertz(data: Data) -> bool:
    return data[MODEL] == "gompertz"


def compute(data: Data) -> Curve:
    options = [ALPHA, BETA] if _is_gompertz(data) else [START]
    values, fit, level = [np.asarray(data[option]) for option in options], None, np.asarray(1.0)
    if data.has(TABLE):
        rates = observed_rates(data)
        level = 5 * rates.sum(-1)
        if _is_gompertz(data):
            fit = models.fit_gompertz(rates, fitted(data), data[SOURCE])
            values = [fit.line.intercept, fit.line.slope]
        else:
            values = [models.fit_polynomial(rates, data[SOURCE])]
    if data.has(TOTAL):
        level = np.asarray(data[TOTAL])
    shares = models.gompertz(*values) if _is_gompertz(data) else models.polynomial(*values)
    cumulated = per_row(level) * shares(EXACT_AGES)
    schedule = models.schedule(np.diff(cumulated[..., ::5]) / 5)
    return Curve(dict(zip(options, values, strict=True)), fit, shares, level, cumulated, schedule)


def report(data: Data, curve: Curve) -> Iterator[Block | Finding]:
    yield from _doubts(data, curve)
    if _is_gompertz(data):
        yield Heading(_("MODELO RELACIONAL DE GOMPERTZ"))
    else:
        yield Heading(_("POLINOMIO DE FECUNDIDAD DE BRASS"))
    yield from schedules.counts(data)
    columns = [*schedules.observed_columns(data), *schedules.columns(curve.schedule)]
    yield Results("estimates", _("EDAD"), GROUPS, [ages_column(MODEL_AGES), *columns])
    for option, value in curve.parameters.items():
        yield from schedules.parameter(option, value, 2 if option is START else 4)
    yield from schedules.summary(curve.schedule)
    yield from _remarks(data)
    ages = EXACT_AGES[:-1]
    rates = Column("fertility_rate", _("TASA DEL\nMODELO"), np.diff(curve.cumulated))
    labels = [as_typed(age) for age in ages.tolist()]
    yield Section(_("Por edades simples"))
    yield Results("single_years", _("EDAD"), labels, [ages_column(ages), rates])
    yield Steps(GROUPS, lambda: _steps(data, curve), 3)
    yield Charts(lambda: _charts(data, curve))
    yield from _diagnosis(data, curve)
    yield schedules.offers(curve.schedule)


def _doubts(data: Data, curve: Curve) -> Iterator[Finding]:
    if _is_gompertz(data):
        beta, (least, most) = curve.parameters[BETA], _PLAUSIBLE_BETAS
        if curve.fit:
            message = _("Entre las edades del ajuste no hay nacimientos, y así no hay recta.")
            yield refuse(beta < _ROUNDING, "no-line", message, at=main_column(data))
        message = _(
            "Un beta de {beta:.2f} queda fuera de lo habitual ({least} a {most}).",
            least=least,
            most=most,
        )
        yield warn((beta < least) | (beta > most), "implausible-beta", message, beta=beta)
        return
    start = curve.parameters[START]
    message = _(
        "Con estas tasas la fecundidad empezaría a los {age:.1f} años, y no entre los 10 y los 20: "
        "el polinomio no les sirve."
    )
    outside = (start < START.least - _ROUNDING) | (start > START.most + _ROUNDING)
    yield refuse(outside, "impossible-start", message, at=main_column(data), age=start)
    message = _(
        "El polinomio sigue después de los 50 años: esos pocos nacimientos no están en las tablas "
        "ni en la fecundidad total."
    )
    yield note(start + models.POLYNOMIAL_SPAN > 50, "births-past-50", message)


def _remarks(data: Data) -> Iterator[Block]:
    if _is_gompertz(data):
        yield Remark(
            _("Alfa lleva el signo del Manual X: si es positivo, la fecundidad es más tardía.")
        )
    if not data.has(TABLE) and not data.has(TOTAL):
        yield Remark(
            _("No se dio la fecundidad total: las tasas son las que suman un hijo por mujer.")
        )
    if data.has(TABLE) and data[SOURCE] == "census":
        yield Remark(_("Las tasas observadas van por edad en el censo; las del modelo, al parto."))


def _steps(data: Data, curve: Curve) -> Iterator[Step]:
    yield from schedules.observed_steps(data)
    yield from _gompertz_steps(curve) if _is_gompertz(data) else _polynomial_steps(data, curve)
    cumulated = curve.schedule.cumulated
    text = _("Fecundidad acumulada al final del grupo; T es la de toda la vida.")
    terms = {"T": Term(per_row(curve.level)), "P(x)": Term(curve.shares(_GROUP_ENDS), 5)}
    yield Step("cumulated_fertility", text, "F(x)", "{T} * {P(x)}", terms, Term(cumulated))
    text = _(
        "Tasa del grupo: lo que sube la acumulada, por año. Las de edades simples salen igual."
    )
    terms = {"F(x)": Term(cumulated), "F(x-5)": Term(previous(cumulated, 0))}
    yield Step(
        "fertility_rate", text, "f(i)", "({F(x)} - {F(x-5)}) / 5", terms, Term(curve.schedule.rates)
    )
    yield from schedules.summary_steps(curve.schedule)


def _gompertz_steps(curve: Curve) -> Iterator[Step]:
    alpha, beta, inner = curve.parameters[ALPHA], curve.parameters[BETA], _GROUP_ENDS < 50
    if fit := curve.fit:
        share, eta = (
            Term(np.insert(own, [0, own.shape[-1]], np.nan, axis=-1))
            for own in (fit.share, fit.eta)
        )
        text = _(
            "Altura del punto; Q es la parte de las tasas dadas que hay hasta el final del grupo."
        )
        yield Step(
            None, text, "y(i)", "ln(-ln({Q(i)}))", {"Q(i)": share}, eta, inner & (MODEL_AGES >= 15)
        )
        text = _("Beta: la pendiente de y sobre x, que es lo mismo en el estándar.")
        yield schedules.slope_step(BETA.key, "beta", text, fit.line)
        text = _("Alfa: donde corta el eje la recta, que pasa por el punto medio (x, y).")
        terms = {"y": Term(fit.line.y), "beta": Term(beta), "x": Term(fit.line.x)}
        yield Step(ALPHA.key, text, "a", "{y} - {beta} * {x}", terms, Term(alpha), once=True)
    shares = Term(curve.shares(_GROUP_ENDS), 5)
    text = _("Parte de los nacimientos anterior a x, el final del grupo; s(x) es el estándar.")
    terms = {
        "a": Term(per_row(alpha)),
        "beta": Term(per_row(beta)),
        "s(x)": Term(models.standard_eta(_GROUP_ENDS), 5),
    }
    yield Step(None, text, "P(x)", "exp(-exp({a} + {beta} * {s(x)}))", terms, shares, inner)


def _polynomial_steps(data: Data, curve: Curve) -> Iterator[Step]:
    start, mean, span = curve.parameters[START], models.POLYNOMIAL_MEAN, models.POLYNOMIAL_SPAN
    if data.has(TABLE):
        text = _(
            "Edad inicial: {mean} años antes de la edad media de las tasas dadas, E.", mean=mean
        )
        terms = {"E": Term(start + mean, 3)}
        yield Step(START.key, text, "s", f"{{E}} - {mean}", terms, Term(start, 3), once=True)
    text = _(
        "Parte de los {span} años fértiles que ha pasado a la edad x, en que termina el grupo.",
        span=span,
    )
    elapsed = Term(models.span_elapsed(_GROUP_ENDS, start))
    terms = {"x": Term(_GROUP_ENDS, 0), "s": Term(per_row(start), 3)}
    yield Step(None, text, "u", f"min(1, max(0, ({{x}} - {{s}}) / {span}))", terms, elapsed)
    text = _("Parte de los nacimientos anterior a esa edad.")
    formula, shares = "6 * {u}^2 - 8 * {u}^3 + 3 * {u}^4", Term(curve.shares(_GROUP_ENDS), 5)
    yield Step(None, text, "P(x)", formula, {"u": elapsed}, shares)


def _charts(data: Data, curve: Curve) -> Iterator[Chart]:
    traces = [Trace(_("modelo"), EXACT_AGES[:-1] + 0.5, np.diff(curve.cumulated), "line")]
    if data.has(TABLE):
        middles = central_ages(FERTILE_AGES, data[SOURCE])
        traces.insert(0, Trace(_("datos"), middles, observed_rates(data), "points"))
    yield Chart(_("Tasas de fecundidad por edad"), _("Edad"), _("Tasa"), traces, level=0)
    if fit := curve.fit:
        points = Trace("ln(-ln(F/FT))", fit.standard, fit.eta)
        yield schedules.line_chart(data, points, fit.line.intercept, fit.line.slope, _("Estándar"))


def _diagnosis(data: Data, curve: Curve) -> Iterator[Finding]:
    if _is_gompertz(data):
        alpha, beta = curve.parameters[ALPHA], curve.parameters[BETA]
        alike = (abs(alpha) <= _NOTABLE) & (abs(beta - 1) <= _NOTABLE)
        for mask, code, message in [
            (alike, "like-standard", _("La curva se parece a la del estándar.")),
            (
                alpha > _NOTABLE,
                "later-than-standard",
                _("Los hijos llegan más tarde que en el estándar."),
            ),
            (
                alpha < -_NOTABLE,
                "earlier-than-standard",
                _("Los hijos llegan antes que en el estándar."),
            ),
            (
                beta > 1 + _NOTABLE,
                "narrower-than-standard",
                _("Los nacimientos se concentran en menos edades que en el estándar."),
            ),
            (
                beta < 1 - _NOTABLE,
                "wider-than-standard",
                _("Los nacimientos se reparten en más edades que en el estándar."),
            ),
        ]:
            yield diagnose(mask, code, message, MANUAL_X)
    else:
        message = _(
            "La cima está a los {age:.1f} años. El polinomio solo se desplaza: su ancho es fijo."
        )
        peak = curve.parameters[START] + models.POLYNOMIAL_PEAK
        yield diagnose(True, "polynomial-peak", message, _("fórmula del polinomio"), age=peak)
    if data.has(TABLE):
        rates = observed_rates(data)
        yield from schedules.goodness(
            models.departure(models.as_observed(curve.shares, rates, data[SOURCE]), rates)
        )
