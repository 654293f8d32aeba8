"""The steps, charts and diagnosis of El-Badry's correction."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import per_row
from pandem.methods.el_badry import Correction
from pandem.report import Chart, Step, Term, Trace, Value
from pandem.report.blocks import Toggle
from pandem.routines.annexes.el_badry.calculation import (
    AGES,
    CHILDLESS,
    FIT,
    FIT_AGES,
    NOT_STATED,
    SAME,
    WOMEN,
    asked,
    fitted,
)

ALIGNED = 0.9
_NEGLIGIBLE = 0.02
_MANY_CHILDLESS = 0.10
_SOURCE = _("Manual X, anexo II; umbral propio")


def steps(data: Data, result: Correction) -> Iterator[Step]:
    women, questioned = Term(data[WOMEN], 1), Term(asked(data), 1)
    declared, unknown = Term(result.proportion_childless), Term(result.proportion_not_stated)
    text = _("Proporción declarada sin hijos (S), entre las mujeres a las que se preguntó (Q).")
    terms = {"S(i)": Term(data[CHILDLESS], 1), "Q(i)": questioned}
    yield Step("proportion_childless", text, "Z(i)", "{S(i)} / {Q(i)}", terms, declared)
    text = _("Proporción con paridez no declarada (D).")
    terms = {"D(i)": Term(data[NOT_STATED], 1), "Q(i)": questioned}
    yield Step("proportion_not_stated", text, "NS(i)", "{D(i)} / {Q(i)}", terms, unknown)
    yield from _line_steps(data, result)

    beta, true = Term(per_row(result.non_response)), Term(result.true_proportion)
    text = _("Proporción real sin hijos: se le suma la falta de declaración que excede de beta.")
    terms = {"Z(i)": declared, "NS(i)": unknown, "beta": beta}
    yield Step("true_proportion_childless", text, "Zr(i)", "{Z(i)} + {NS(i)} - {beta}", terms, true)
    among_asked, childless = Term(result.childless_asked, 1), Term(result.childless, 1)
    terms = {"Zr(i)": true, "Q(i)": questioned}
    text = _("Mujeres sin hijos entre aquellas a las que se preguntó.")
    yield Step("childless_asked", text, "SQ(i)", "{Zr(i)} * {Q(i)}", terms, among_asked)
    text = _("Sin hijos entre todas las mujeres (M): se suman aquellas a las que no se preguntó.")
    terms = {"SQ(i)": among_asked, "M(i)": women, "Q(i)": questioned}
    yield Step("childless", text, "ST(i)", "{SQ(i)} + {M(i)} - {Q(i)}", terms, childless)
    terms = {"M(i)": women, "ST(i)": childless}
    text = _("Las demás se cuentan como madres.")
    yield Step("mothers", text, "F(i)", "{M(i)} - {ST(i)}", terms, Term(result.mothers, 1))
    text = _("Mujeres con paridez conocida: el denominador de la paridez media.")
    terms = {"M(i)": women, "beta": beta, "Q(i)": questioned}
    known = Term(result.known_parity, 1)
    yield Step("women_known_parity", text, "C(i)", "{M(i)} - {beta} * {Q(i)}", terms, known)


def _line_steps(data: Data, result: Correction) -> Iterator[Step]:
    line = result.line
    slope, intercept = Term(line.slope), Term(line.intercept)
    text = _(
        "Pendiente: U suma los productos de los desvíos de Z y de NS respecto de sus medias, Zm "
        "y NSm; V, los cuadrados de los de Z."
    )
    if data[FIT] == "group-means":
        text = _(
            "Pendiente: de la mitad de los puntos con menor Z, cuyas medias son Zm y NSm, a la "
            "otra mitad, la media de NS sube U y la de Z sube V."
        )
    terms = {"U": Term(line.rise, 6), "V": Term(line.run, 6)}
    yield Step("slope", text, "a", "{U} / {V}", terms, slope, once=True)
    terms = {"NSm": Term(line.y), "a": slope, "Zm": Term(line.x)}
    text = _("La recta pasa por esas medias.")
    yield Step("intercept", text, "b", "{NSm} - {a} * {Zm}", terms, intercept, once=True)
    text = _("Falta de respuesta real: la que quedaría si todas tuvieran hijos.")
    beta = Term(result.non_response)
    yield Step("non_response", text, "beta", "max({b}, 0)", {"b": intercept}, beta, once=True)
    text = _("Parte de las mujeres sin hijos que se anotó como de paridez no declarada.")
    share = Term(result.misclassified)
    yield Step("misclassified", text, "e", "{a} / (1 + {a})", {"a": slope}, share, once=True)


def charts(data: Data, result: Correction) -> Iterator[Chart]:
    declared, line = result.proportion_childless, result.line
    ends = per_row(declared[..., fitted(data)].max(-1)) * np.array([0, 1])
    traces = [
        Trace(_("grupos de edad"), declared, result.proportion_not_stated, "points", ~fitted(data)),
        Trace(_("recta"), ends, line.at(ends), "line"),
    ]
    yield Chart(
        _("Paridez no declarada frente a mujeres sin hijos"),
        _("Proporción sin hijos, Z"),
        _("Proporción no declarada, NS"),
        traces,
        level=0,
        caption=_("La recta corta el eje en beta. Los puntos huecos no entran en el ajuste."),
        toggle=Toggle(FIT_AGES, data[AGES].tolist()),
        values=[Value(None, "a =", line.slope), Value(None, "beta =", result.non_response)],
    )
    middles = data[AGES] + 2.5
    traces = [
        Trace(_("corregida"), middles, result.true_proportion),
        Trace(_("declarada"), middles, declared),
    ]
    caption = _("Pasados los 40 años, la proporción corregida debería ser pequeña y estable.")
    title = _("Proporción sin hijos por edad")
    yield Chart(title, _("Edad"), _("Proporción"), traces, level=0, caption=caption)


def diagnosis(data: Data, result: Correction) -> Iterator[Finding]:
    line, used = result.line, fitted(data)
    holds = (line.slope > SAME) & (line.intercept >= -SAME) & (result.determination >= ALIGNED)
    holds &= used.sum() > 2
    message = _(
        "Los puntos siguen una recta: el {wrong:.0f}% de las mujeres sin hijos quedó anotado como "
        "de paridez no declarada, y la falta de respuesta real es del {beta:.1f}%."
    )
    figures = {"wrong": 100 * result.misclassified, "beta": 100 * result.non_response}
    yield diagnose(holds, "childless-misrecorded", message, _SOURCE, **figures)
    message = _(
        "En ningún grupo llega al 2% la paridez no declarada: corregirla o no cambia poco la "
        "paridez media."
    )
    negligible = result.proportion_not_stated.max(-1) < _NEGLIGIBLE
    yield diagnose(negligible, "little-not-stated", message, _SOURCE)
    older = (data[AGES] >= 40) & (data[AGES] < 50)
    share = result.childless[..., older].sum(-1) / data[WOMEN][..., older].sum(-1)
    message = _(
        "Queda sin hijos el {percent:.0f}% de las mujeres de 40 años o más. Donde casi todas se "
        "unen, eso es mucho, y la corrección puede ser excesiva: compare con las solteras."
    )
    yield diagnose(share > _MANY_CHILDLESS, "many-childless", message, _SOURCE, percent=100 * share)
