"""The cohorts, the points and their line, and the life table."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from pandem.forms import Data, Finding
from pandem.language import _, as_typed
from pandem.report import Block, Charts, Column, Gap, Remark, Results, Section, Value
from pandem.routines.censuses import chained_table as shared
from pandem.routines.censuses.intercensal_logit import teaching
from pandem.routines.censuses.intercensal_logit.calculation import Fit, check_fit
from pandem.routines.censuses.intercensal_logit.fields import (
    ALPHA,
    BETA,
    STANDARD,
    STANDARD_AGE,
    STANDARD_LEVEL,
    STANDARD_LX,
)
from pandem.routines.censuses.intercensal_logit.steps import steps
from pandem.routines.models import abridged_table


def report(data: Data, fit: Fit) -> Iterator[Block | Finding]:
    yield from check_fit(data, fit)
    yield shared.heading(data, _("TABLA DE DOS CENSOS POR EL SISTEMA LOGITO"))
    yield from shared.cohort_table(data, fit.cohorts)
    yield from _points(data, fit)
    yield from shared.life_table(data, fit.table, _("sistema logito"))
    yield abridged_table.steps(fit.table, partial(steps, data, fit))
    yield Charts(partial(teaching.charts, fit))
    yield from teaching.read(fit)


def _points(data: Data, fit: Fit) -> Iterator[Block]:
    points, logits = fit.points, fit.logits
    text = _(
        "Puntos de la recta, con el nivel {level:.2f} como estándar", level=data[STANDARD_LEVEL]
    )
    if data.has(STANDARD):
        text = _("Puntos de la recta, con el estándar propio")
        labels = [as_typed(age) for age in data[STANDARD_AGE]]
        own = Column(None, STANDARD_LX.label, fit.standard.lx, 5)
        yield Section(_("Estándar propio"), on_screen=False)
        yield Results(None, abridged_table.AGE, labels, [own], on_screen=False)
    halves = np.select(
        [logits.younger & logits.older, logits.younger, logits.older], ["1, 2", "1", "2"], ""
    )
    no_logit = Gap(points.surviving >= 1, _("una proporción de 1 o más no tiene logito."))
    columns = [
        Column("age", "", points.ages, 1, shown=False),
        Column("surviving", _("Proporción\nque llega"), points.surviving, 5),
        Column("logit", _("Logito"), logits.logit, gaps=[no_logit]),
        Column("standard_logit", _("Logito del\nestándar"), logits.standard),
        Column("fitted", _("Proporción\nen la recta"), fit.fitted, 5),
        Column(None, _("Mitad"), halves),
    ]
    yield Section(text)
    yield Results("points", abridged_table.AGE, [f"{age:g}" for age in points.ages], columns)
    yield from abridged_table.figure("alpha", ALPHA.label, fit.alpha, 4)
    yield from abridged_table.figure("beta", BETA.label, fit.beta, 4)
    yield Value("correlation", _("Correlación de los puntos usados:"), fit.correlation, 5)
    if data.has(ALPHA):
        yield Remark(_("La recta fue dada. La que ajustaría a los puntos tiene:"))
        yield Value("fitted_alpha", _("{label}:", label=ALPHA.label), fit.line.intercept)
        yield Value("fitted_beta", _("{label}:", label=BETA.label), fit.line.slope, place="beside")
