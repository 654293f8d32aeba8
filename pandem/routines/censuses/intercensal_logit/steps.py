"""The computation by the life table's rows. Each has the point that its age leads to."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data
from pandem.language import _
from pandem.methods import chained_tables as method
from pandem.methods.arrays import per_row
from pandem.methods.averages import mean_among
from pandem.methods.cohorts import younger
from pandem.methods.logits import logit
from pandem.report import Step, Term
from pandem.routines.censuses import chained_table as shared
from pandem.routines.censuses.chained_table import known, on_rows
from pandem.routines.censuses.intercensal_logit.calculation import Fit, is_barroso, separations
from pandem.routines.censuses.intercensal_logit.fields import ALPHA
from pandem.routines.censuses.two_populations import whole_years
from pandem.routines.equations import step
from pandem.routines.models.abridged_table import terms_of


def steps(data: Data, fit: Fit) -> Iterator[Step]:
    yield from shared.cohort_steps(data, fit.cohorts, fit.table)
    yield from _chain(data, fit)
    yield from _point(data, fit)
    yield from _line(data, fit)
    yield from _table(data, fit)


def _chain(data: Data, fit: Fit) -> Iterator[Step]:
    table, stationary, years = fit.table, fit.stationary, whole_years(data)
    jump, child = years // 5, method.closed_groups(fit.child.Lx)
    before = np.concatenate([np.full_like(stationary.Lx[..., :jump], np.nan), stationary.moved], -1)
    earlier = younger(before, 1, np.nan)
    earlier[..., jump] = child[jump]
    first, second = f"M(x-{5 * jump})", f"M(x-{5 * jump + 5})"
    terms = {
        "E(x)": on_rows(stationary.Lx, table),
        "Ln(x)": on_rows(child, table),
        "S(x)": on_rows(fit.cohorts.survival, table),
        "M(x)": on_rows(stationary.moved, table),
        first: on_rows(before, table),
        second: on_rows(earlier, table),
        "w": Term(years % 5 / 5, 1),
    }
    given = table.ages < 5 * stationary.given
    text = _("Población estacionaria del grupo quinquenal: la del modelo de la niñez, Ln.")
    yield step(None, text, "E(x) = {Ln(x)}", terms, given & known(terms["E(x)"]))
    text = _("Población estacionaria del grupo: la cohorte más joven, M, que llega a él.")
    equation = f"E(x) = {{{first}}}"
    if years % 5:
        text = _(
            "Población estacionaria del grupo: se reparte entre las dos cohortes, M, que llegan "
            "a él. Si falta la más joven, la suple el modelo de la niñez."
        )
        equation = f"E(x) = (1 - {{w}}) * {{{first}}} + {{w}} * {{{second}}}"
    yield step(None, text, equation, terms, ~given & known(terms["E(x)"]))
    text = _("Lo que queda de ese grupo {t} años después.", t=years)
    yield step(None, text, "M(x) = {E(x)} * {S(x)}", terms, known(terms["M(x)"]))


def _point(data: Data, fit: Fit) -> Iterator[Step]:
    table = fit.table
    terms = {
        "E(x)": on_rows(fit.stationary.Lx, table),
        "M(x)": on_rows(fit.stationary.moved, table),
        "p": on_rows(fit.points.surviving, table),
        "ps": on_rows(fit.points.standard, table),
        "Y": on_rows(fit.logits.logit, table, 4),
        "Ys": on_rows(fit.logits.standard, table, 4),
    }
    text, equation = _("Proporción que llega a la mitad del grupo."), "p = {E(x)} / 5"
    if not is_barroso(data):
        text = _("Proporción que llega a la edad media de la cohorte en el censo 2.")
        equation = "p = {M(x)} / 5"
    has_point = known(terms["p"])
    yield step("surviving", text, equation, terms, has_point)
    yield step("logit", _("Su logito."), "Y = ln((1 - {p}) / {p}) / 2", terms, known(terms["Y"]))
    text = _("El logito de la misma proporción en el estándar, ps.")
    yield step("standard_logit", text, "Ys = ln((1 - {ps}) / {ps}) / 2", terms, has_point)


def _line(data: Data, fit: Fit) -> Iterator[Step]:
    logits = fit.logits
    terms = {"a": Term(fit.line.intercept), "b": Term(fit.line.slope)}
    for n, half in enumerate((logits.younger, logits.older), 1):
        terms[f"Y{n}"] = Term(mean_among(logits.logit, half))
        terms[f"Ys{n}"] = Term(mean_among(logits.standard, half))
    if not data.has(ALPHA):
        text = _(
            "Beta, la pendiente de la recta que une los promedios de los logitos en la mitad "
            "joven de los puntos, 1, y en la mayor, 2."
        )
        yield step("beta", text, "b = ({Y2} - {Y1}) / ({Ys2} - {Ys1})", terms, once=True)
        text = _("Alfa, la ordenada en el origen de esa recta.")
        yield step("alpha", text, "a = {Y1} - {b} * {Ys1}", terms, once=True)
    terms = {
        **_parameters(fit),
        "pr": on_rows(fit.fitted, fit.table),
        "Ys": on_rows(logits.standard, fit.table, 4),
    }
    text = _("Proporción que da en lugar de p la recta de alfa, a, y beta, b.")
    equation = "pr = 1 / (1 + exp(2 * ({a} + {b} * {Ys})))"
    yield step("fitted", text, equation, terms, known(terms["pr"]))


def _parameters(fit: Fit) -> dict[str, Term]:
    return {"a": Term(per_row(fit.alpha)), "b": Term(per_row(fit.beta))}


def _table(data: Data, fit: Fit) -> Iterator[Step]:
    ages, (f0, f1) = fit.table.ages, separations(data)
    terms = terms_of(fit.table) | _parameters(fit)
    terms |= {"Ys(x)": Term(logit(fit.standard.lx)), "f0": Term(f0), "f1": Term(f1)}
    terms |= {"l1": Term(fit.child.lx[1], 5), "e": Term(fit.last_expectancy or np.nan, 3)}
    from_model = (ages == 1) & is_barroso(data)
    yield step("lx", _("La tabla sigue a un solo nacido."), "l(x) = 1", terms, ages == 0)
    text = _("Sobrevivientes a 1 año: los del modelo de la niñez.")
    yield step("lx", text, "l(x) = {l1}", terms, from_model)
    text = _("Sobrevivientes a la edad exacta x, por la recta y el logito del estándar a esa edad.")
    equation = "l(x) = 1 / (1 + exp(2 * ({a} + {b} * {Ys(x)})))"
    yield step("lx", text, equation, terms, (ages > 0) & ~from_model)

    text = _("Años vividos en el grupo; los que mueren en él viven en promedio f0 o f1 años.")
    yield step("Lx", text, "L(x,n) = {f0} + (1 - {f0}) * {l(x+n)}", terms, ages == 0)
    yield step("Lx", text, "L(x,n) = {f1} * {l(x)} + (4 - {f1}) * {l(x+n)}", terms, ages == 1)
    is_open = ages == ages[-1]
    text = _("Años vividos en el grupo, si las muertes se reparten por igual en él.")
    yield step("Lx", text, "L(x,n) = 2.5 * ({l(x)} + {l(x+n)})", terms, (ages > 1) & ~is_open)
    text = _("Años vividos en el grupo abierto; e es la esperanza de vida dada, o la del estándar.")
    equation = "L(x,n) = {l(x)} * {e}"
    if fit.last_expectancy is None:
        text = _("Años vividos desde los 85, por la fórmula de Corona, con un mínimo.")
        corona = f"{method.CORONA_SLOPE} * {{l(x)}} - {-method.CORONA_INTERCEPT}"
        equation = f"L(x,n) = max({corona}, {method.LEAST_EXPECTANCY} * {{l(x)}})"
    yield step("Lx", text, equation, terms, is_open)
