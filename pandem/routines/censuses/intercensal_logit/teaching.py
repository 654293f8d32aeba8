"""The logits against their line, and how a teacher reads the fit."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import ratio
from pandem.methods.logits import logit
from pandem.report import Chart, Trace
from pandem.routines.censuses.intercensal_logit.calculation import Fit
from pandem.routines.models.abridged_table import survivors_chart

SOURCE = _("Barroso, 1973, cap. I; Manual X, cap. IX.B.3; umbral propio")
LIKE_STANDARD = 0.1
LEAST_CORRELATION = 0.97
CHILD_DIFFERENCE = 0.1


def charts(fit: Fit) -> Iterator[Chart]:
    logits, points = fit.logits, fit.points
    traces = [
        Trace(_("observado"), logits.standard, logits.logit, "points", ~logits.used),
        Trace(_("recta"), logits.standard, logit(fit.fitted), "line"),
    ]
    caption = _(
        "La edad crece hacia la derecha. Si el estándar sirve, los puntos siguen la recta; los "
        "huecos no cuentan para ella."
    )
    title = _("Logitos observados y del estándar")
    yield Chart(title, _("Logito del estándar"), _("Logito"), traces, caption=caption)
    others = [
        Trace(_("observado"), points.ages, points.surviving, "points", ~logits.used),
        Trace(_("estándar"), fit.standard.ages, fit.standard.lx, "line"),
    ]
    yield survivors_chart(fit.table, others)


def read(fit: Fit) -> Iterator[Finding]:
    sentence = _("Con una beta de {beta:.2f}, la mortalidad crece con la edad {how} el estándar.")
    for mask, code, how in (
        (fit.beta > 1 + LIKE_STANDARD, "steeper-than-standard", _("más deprisa que en")),
        (np.abs(fit.beta - 1) <= LIKE_STANDARD, "like-standard", _("casi como en")),
        (fit.beta < 1 - LIKE_STANDARD, "flatter-than-standard", _("más despacio que en")),
    ):
        yield diagnose(mask, code, sentence.fill(how=how), SOURCE, beta=fit.beta)

    sentence = _(
        "Los puntos se apartan de una recta, con una correlación de {r:.3f}: las edades están "
        "mal declaradas, los censos no son comparables o el estándar no sirve. Confíe poco en "
        "la tabla."
    )
    scattered = fit.correlation < LEAST_CORRELATION
    yield diagnose(scattered, "points-scattered", sentence, SOURCE, r=fit.correlation)

    own, given = 1 - fit.table.survivors(5), 1 - fit.child.survivors(5)
    sentence = _(
        "La tabla da una q(5) de {own:.1f} por mil, y el nivel de la niñez, de {given:.1f}: la "
        "recta no respeta la estimación de la que partió. Pruebe otro estándar, o tome de esa "
        "estimación la mortalidad en la niñez."
    )
    departs = np.abs(ratio(own, given) - 1) > CHILD_DIFFERENCE
    figures = {"own": 1000 * own, "given": 1000 * given}
    yield diagnose(departs, "line-leaves-childhood", sentence, SOURCE, **figures)
