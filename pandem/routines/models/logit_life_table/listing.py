"""The logit life table's report, with its steps, charts and diagnosis."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose, warn
from pandem.language import _, as_typed
from pandem.methods.arrays import Array, per_row
from pandem.methods.averages import mean_among
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Heading,
    Offers,
    Results,
    Section,
    Step,
    Term,
    Trace,
    Value,
    ages_column,
)
from pandem.routines.equations import step
from pandem.routines.models import abridged_table, logit_standard
from pandem.routines.models.dated_table import dated
from pandem.routines.models.logit_life_table.calculation import Fitted
from pandem.routines.models.logit_life_table.fields import (
    AGE,
    ALPHA,
    FIT,
    LX,
    STANDARD,
    SURVIVORS,
    sex_of,
)
from pandem.routines.models.logit_standard import MANUAL_X
from pandem.routines.options import SEX_NAMES

# A logit that is off by this is a probability of dying off by about a tenth.
NOTABLE_RESIDUAL = 0.05
NOTABLE_UNSEEN_DEATHS = 0.5
# Over a shorter stretch of the standard's logit, a notable residual moves beta by a third.
SHORTEST_STRETCH = 0.15


def report(data: Data, fitted: Fitted) -> Iterator[Block | Finding]:
    table, sex = fitted.table, sex_of(data)
    yield from logit_standard.check_beta(fitted.beta, table, LX)
    yield from abridged_table.doubts(table)
    if FIT.applies(data):
        yield _short_stretch(fitted)
    subtitle = logit_standard.standard_name(data, STANDARD)
    if sex:
        subtitle = _("{label}, {whose}", label=subtitle, whose=SEX_NAMES[sex])
    yield Heading(_("TABLA DE MORTALIDAD POR EL SISTEMA LOGITO"), subtitle)
    yield from logit_standard.parameters(fitted.alpha, fitted.beta)
    yield from abridged_table.summary(table)
    yield from abridged_table.results(table)
    if data.has(SURVIVORS):
        yield Section(_("Los datos y su ajuste"))
        yield _points(data, fitted)
    yield abridged_table.steps(table, lambda: _steps(data, fitted))
    yield Charts(lambda: _charts(data, fitted))
    yield Offers(lambda: [abridged_table.offer(table, sex)])
    yield dated(data, table, logit_standard.nearest_family(data, STANDARD), sex)
    yield from abridged_table.mortality_level(table.expectancy(0), table.qx[..., 0])
    if FIT.applies(data):
        yield from logit_standard.beta_diagnosis(fitted.beta)
    if not data.has(ALPHA):
        yield from _diagnosis(data, fitted)


def _largest_used(fitted: Fitted, values: Array) -> Array:
    return np.asarray(np.where(fitted.points.used, values, -np.inf).max(-1))


def _short_stretch(fitted: Fitted) -> Finding:
    standard = fitted.points.standard
    stretch = _largest_used(fitted, standard) + _largest_used(fitted, -standard)
    message = _(
        "Las edades están tan juntas que un error pequeño cambia mucho beta, y con ella toda la "
        "tabla. Añada otras, o dé el valor de beta."
    )
    return warn(stretch < SHORTEST_STRETCH, "ages-too-close", message, at=AGE)


def _points(data: Data, fitted: Fitted) -> Results:
    points = fitted.points
    if FIT.applies(data) and data[FIT] == "group-means":
        names = np.array([str(_("fuera")), "1", "2", str(_("1 y 2"))])
        part = names[points.younger + 2 * points.older]
    else:
        part = np.where(points.used, "", str(_("fuera")))
    columns = [
        ages_column(data[AGE]),
        Column("lx", "l(x)", data[LX], 5),
        Column("logit", _("LOGITO\nY(x)"), points.logit),
        Column("standard_logit", _("ESTÁNDAR\nYs(x)"), points.standard),
        Column("fitted_lx", _("l(x)\nAJUSTADA"), fitted.fitted_lx, 5),
        Column(None, _("GRUPO"), part, shown=not data.has(ALPHA)),
    ]
    return Results("points", AGE.label, [as_typed(age) for age in data[AGE].tolist()], columns)


def _steps(data: Data, fitted: Fitted) -> Iterator[Step]:
    if not data.has(ALPHA):
        yield from _fit_steps(data, fitted)
    yield from logit_standard.table_steps(fitted.alpha, fitted.beta, fitted.logits, fitted.table)


def _fit_steps(data: Data, fitted: Fitted) -> Iterator[Step]:
    points = fitted.points
    by_groups = FIT.applies(data) and data[FIT] == "group-means"
    first = points.younger if by_groups else points.used
    terms = {
        "l": Term(data[LX][..., 0], 5),
        "Y": Term(points.logit[..., 0]),
        "a": Term(fitted.alpha),
        "b": Term(fitted.beta),
        "Y1": Term(mean_among(points.logit, first)),
        "Ys1": Term(mean_among(points.standard, first)),
        "Y2": Term(mean_among(points.logit, points.older)),
        "Ys2": Term(mean_among(points.standard, points.older)),
    }
    text = _("Logito de cada dato; por ejemplo, el primero, de edad {age:g}.", age=data[AGE][0])
    yield step("logit", text, "Y = ln((1 - {l}) / {l}) / 2", terms, once=True)
    if by_groups:
        text = _(
            "Beta: la pendiente entre las medias de los grupos 1 y 2, de los logitos de los datos "
            "(Y) y de los del estándar (Ys)."
        )
        yield step("beta", text, "b = ({Y2} - {Y1}) / ({Ys2} - {Ys1})", terms, once=True)
    elif FIT.applies(data):
        line = points.line(data[FIT])
        terms |= {"Sxy": Term(line.rise, 5), "Sxx": Term(line.run, 5)}
        text = _(
            "Beta, por mínimos cuadrados. Sxy suma los productos de los desvíos de Y y del "
            "estándar Ys, y Sxx, los cuadrados de los de Ys."
        )
        yield step("beta", text, "b = {Sxy} / {Sxx}", terms, once=True)
    text = _("Alfa: la recta pasa por las medias de los logitos usados, Y1, y del estándar, Ys1.")
    if by_groups:
        text = _("Alfa: la recta pasa por las medias del grupo 1.")
    yield step("alpha", text, "a = {Y1} - {b} * {Ys1}", terms, once=True)


def _charts(data: Data, fitted: Fitted) -> Iterator[Chart]:
    points, observed = fitted.points, []
    if data.has(SURVIVORS):
        order = np.argsort(data[AGE])
        standard = points.standard[..., order]
        line = per_row(fitted.alpha) + per_row(fitted.beta) * standard
        yield Chart(
            _("Logitos de los datos frente a los del estándar"),
            "Ys(x)",
            "Y(x)",
            [
                Trace(_("datos"), points.standard, points.logit, "points", ~points.used),
                Trace(_("recta"), standard, line, "line"),
            ],
            caption=_("Los huecos no entran en el ajuste. Una curva pide otro estándar."),
            values=[Value(None, _("Alfa"), fitted.alpha), Value(None, _("Beta"), fitted.beta)],
        )
        observed = [Trace(_("datos"), data[AGE], data[LX], "points", ~points.used)]
    yield abridged_table.survivors_chart(fitted.table, observed)
    yield abridged_table.rates_chart(fitted.table)


def _diagnosis(data: Data, fitted: Fitted) -> Iterator[Finding]:
    points = fitted.points
    residuals = abs(points.logit - per_row(fitted.alpha) - per_row(fitted.beta) * points.standard)
    largest = _largest_used(fitted, residuals)
    message = _("Los puntos usados quedan cerca de la recta: el estándar les conviene.")
    has_slack = points.used.sum(-1) > 2
    yield diagnose(has_slack & (largest <= NOTABLE_RESIDUAL), "points-on-line", message, MANUAL_X)
    message = _(
        "El punto de edad {age:g} se aparta {gap:.2f} de la recta. Si es solo él, piense en "
        "dejarlo fuera; si los puntos forman una curva, pruebe otro estándar."
    )
    age = data[AGE][np.where(points.used, residuals, -1).argmax(-1)]
    off = largest > NOTABLE_RESIDUAL
    yield diagnose(off, "point-off-line", message, MANUAL_X, age=age, gap=largest)
    unseen = -_largest_used(fitted, -fitted.fitted_lx)
    message = _(
        "Los datos llegan a los {age:g} años, y el {percent:.0f}% de las muertes de la tabla "
        "ocurre después: esa parte se debe al estándar."
    )
    yield diagnose(
        unseen > NOTABLE_UNSEEN_DEATHS,
        "old-ages-extrapolated",
        message,
        MANUAL_X,
        age=_largest_used(fitted, data[AGE]),
        percent=100 * unseen,
    )
