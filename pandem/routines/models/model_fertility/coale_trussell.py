"""Coale and Trussell's model: marital fertility and, with nuptiality, that of all women."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, diagnose, warn
from pandem.language import _
from pandem.methods.arrays import Array, per_row
from pandem.methods.fertility_models import (
    MODEL_AGES,
    MaritalFit,
    Schedule,
    departure,
    fit_marital,
    fit_marital_simply,
    marital_rates,
    natural_pattern,
    schedule,
)
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Heading,
    Remark,
    Results,
    Step,
    Steps,
    Term,
    Trace,
    ages_column,
)
from pandem.routines.models import first_marriages
from pandem.routines.models.model_fertility import schedules
from pandem.routines.models.model_fertility.fields import (
    CONTROL,
    LEVEL,
    TABLE,
    fitted,
    has_line,
    observed_rates,
)
from pandem.routines.models.model_fertility.schedules import GROUPS, MANUAL_X, MIDDLES

_PLAUSIBLE_LEVELS = (0.2, 1.5)
_SOME_CONTROL, _STRONG_CONTROL = 0.2, 1
_ROUNDING = 1e-9


class AllWomen(NamedTuple):
    nuptiality: first_marriages.Fitted
    ever_married: Array
    schedule: Schedule


class Marital(NamedTuple):
    fit: MaritalFit | None
    level: Array
    control: Array
    marital: Schedule
    all_women: AllWomen | None


def compute(data: Data) -> Marital:
    fit, level, control = None, np.asarray(data[LEVEL]), np.asarray(data[CONTROL])
    if data.has(TABLE):
        rates = observed_rates(data)
        fit = fit_marital(rates, fitted(data)) if has_line(data) else fit_marital_simply(rates)
        level, control = fit.level, fit.control
    marital, all_women = schedule(marital_rates(level, control)), None
    if first_marriages.is_given(data):
        nuptiality = first_marriages.compute(data)
        ever_married = nuptiality.model.by_group[..., : len(MODEL_AGES)]
        all_women = AllWomen(nuptiality, ever_married, schedule(marital.rates * ever_married))
    return Marital(fit, level, control, marital, all_women)


def report(data: Data, model: Marital) -> Iterator[Block | Finding]:
    everyone = model.all_women
    if everyone:
        yield from first_marriages.doubts(data, everyone.nuptiality)
    yield from _doubts(model)
    yield Heading(_("MODELO DE FECUNDIDAD DE COALE Y TRUSSELL"))
    yield from schedules.counts(data)
    over = _("MUJERES EN UNIÓN")
    columns = [
        ages_column(MODEL_AGES),
        *(column._replace(over=over) for column in schedules.observed_columns(data)),
        Column("marital_rate", _("TASA DEL\nMODELO"), model.marital.rates, over=over),
    ]
    if everyone:
        married = Column("proportion_ever_married", _("ALGUNA VEZ\nCASADAS"), everyone.ever_married)
        of_all = [married, *schedules.columns(everyone.schedule)]
        columns += [column._replace(over=_("TODAS LAS MUJERES")) for column in of_all]
    yield Results("estimates", _("EDAD"), GROUPS, columns)
    yield from schedules.parameter(LEVEL, model.level)
    yield from schedules.parameter(CONTROL, model.control)
    label = _("Fecundidad marital total")
    yield from schedules.figure("total_marital_fertility", label, model.marital.total)
    if everyone:
        yield from first_marriages.values(everyone.nuptiality.model)
        yield from schedules.summary(everyone.schedule)
        yield Remark(
            _("El modelo supone que solo hay hijos dentro de una unión, y que ninguna se rompe.")
        )
        yield schedules.offers(everyone.schedule)
    yield Steps(GROUPS, lambda: _steps(data, model), 3)
    yield Charts(lambda: _charts(data, model))
    yield from _diagnosis(model)
    if model.fit:
        # Without 15-19, where births conceived before the union swell the marital rate.
        yield from schedules.goodness(
            departure(model.marital.rates[..., 2:], observed_rates(data)[..., 1:])
        )


def _doubts(model: Marital) -> Iterator[Finding]:
    yield schedules.no_schedule(model.marital.total)
    message = _(
        "El grado de control es negativo, {control:.2f}: la fecundidad marital baja con la edad "
        "menos que la natural. Revise las edades y las tasas de las mujeres mayores."
    )
    yield warn(model.control < -_ROUNDING, "negative-control", message, control=model.control)
    least, most = _PLAUSIBLE_LEVELS
    message = _(
        "Un nivel M de {level:.2f} queda fuera de lo habitual ({least} a {most}).",
        least=least,
        most=most,
    )
    odd = (model.level < least) | (model.level > most)
    yield warn(odd, "implausible-level", message, level=model.level)


def _steps(data: Data, model: Marital) -> Iterator[Step]:
    yield from schedules.observed_steps(data)
    natural, deviation = (Term(own, 3) for own in natural_pattern())
    if model.fit:
        text = _("Lo que la tasa se aparta de la fecundidad natural, h.")
        terms = {"o(i)": Term(schedules.from_ten(observed_rates(data))), "h(i)": natural}
        log_ratio = Term(schedules.from_ten(model.fit.log_ratio))
        yield Step(None, text, "y(i)", "ln({o(i)} / {h(i)})", terms, log_ratio, MODEL_AGES >= 15)
        yield from _fit_steps(model.fit)
    text = _("Tasa marital: la natural (h), rebajada por el control según el patrón v.")
    rates = Term(model.marital.rates)
    terms = {
        "M": Term(per_row(model.level)),
        "h(i)": natural,
        "m": Term(per_row(model.control)),
        "v(i)": deviation,
    }
    yield Step("marital_rate", text, "fm(i)", "{M} * {h(i)} * exp({m} * {v(i)})", terms, rates)
    text = _("Fecundidad marital total: los hijos de una mujer en unión de los 15 a los 50 años.")
    yield schedules.sum_step(
        "total_marital_fertility", text, "FMT", model.marital.rates, model.marital.total
    )
    if everyone := model.all_women:
        yield from first_marriages.steps(data, everyone.nuptiality, len(MODEL_AGES))
        text = _("Tasa de todas las mujeres.")
        terms = {"fm(i)": rates, "G(i)": Term(everyone.ever_married)}
        yield Step(
            "fertility_rate", text, "f(i)", "{fm(i)} * {G(i)}", terms, Term(everyone.schedule.rates)
        )
        yield schedules.cumulation_step(everyone.schedule)
        yield from schedules.summary_steps(everyone.schedule)


def _fit_steps(fit: MaritalFit) -> Iterator[Step]:
    level, control = Term(fit.level), Term(fit.control)
    if fit.line:
        text = _("Grado de control: la pendiente de y sobre x = v(i).")
        yield schedules.slope_step(CONTROL.key, "m", text, fit.line)
        text = _("Nivel: sale de donde corta el eje la recta, que pasa por el punto medio (x, y).")
        terms = {"y": Term(fit.line.y), "m": control, "x": Term(fit.line.x)}
        yield Step(LEVEL.key, text, "M", "exp({y} - {m} * {x})", terms, level, once=True)
        return
    text = _("Nivel: el del grupo 20-24, en el que se supone que no hay control.")
    terms = {"y(20)": Term(fit.log_ratio[..., 1])}
    yield Step(LEVEL.key, text, "M", "exp({y(20)})", terms, level, once=True)
    parts = []
    for row, (age, deviation) in enumerate(
        zip(MODEL_AGES[3:], natural_pattern()[1][3:], strict=True), 2
    ):
        terms = terms | {f"y({age:g})": Term(fit.log_ratio[..., row])}
        parts.append(f"({{y(20)}} - {{y({age:g})}}) / {-deviation:g}")
    text = _(
        "Grado de control: el promedio de los que dan los grupos de 25 a 49, cada uno con su v."
    )
    yield Step(CONTROL.key, text, "m", f"({' + '.join(parts)}) / 5", terms, control, once=True)


def _charts(data: Data, model: Marital) -> Iterator[Chart]:
    natural, deviation = (own[1:] for own in natural_pattern())
    traces = [
        Trace(_("marital"), MIDDLES[1:], model.marital.rates[..., 1:]),
        Trace(_("sin control"), MIDDLES[1:], per_row(model.level) * natural, "line"),
    ]
    if model.fit:
        traces.insert(0, Trace(_("datos"), MIDDLES[1:], observed_rates(data), "points"))
    if model.all_women:
        traces.append(Trace(_("todas"), MIDDLES, model.all_women.schedule.rates))
    caption = _("El control separa la curva marital de la natural, y más cuanto mayor es la edad.")
    yield Chart(
        _("Tasas de fecundidad por edad"), _("Edad"), _("Tasa"), traces, level=0, caption=caption
    )
    if model.fit:
        points = Trace("ln(f/h)", deviation, model.fit.log_ratio)
        yield schedules.line_chart(data, points, np.log(model.level), model.control, "v(i)")


def _diagnosis(model: Marital) -> Iterator[Finding]:
    control = model.control
    message = _(
        "Con m cercano a 0, el patrón es el de la fecundidad natural: no hay señal de control."
    )
    yield diagnose(abs(control) < _SOME_CONTROL, "natural-fertility", message, MANUAL_X)
    percent = 100 * (1 - model.marital.total / schedule(marital_rates(model.level, 0)).total)
    message = _(
        "Hay un control moderado: en el modelo, evita el {percent:.0f}% de la fecundidad marital."
    )
    moderate = (control >= _SOME_CONTROL) & (control < _STRONG_CONTROL)
    yield diagnose(moderate, "moderate-control", message, MANUAL_X, percent=percent)
    message = _(
        "El control es fuerte: en el modelo, evita el {percent:.0f}% de la fecundidad marital."
    )
    yield diagnose(control >= _STRONG_CONTROL, "strong-control", message, MANUAL_X, percent=percent)
