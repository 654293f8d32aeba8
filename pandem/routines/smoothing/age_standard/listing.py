"""The listing of the smoothing against a standard, with its steps, charts and diagnosis."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose, refuse, warn
from pandem.language import _
from pandem.methods.age_structure import between
from pandem.methods.arrays import per_row, previous
from pandem.methods.smoothing import percent_moved
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Heading,
    Headline,
    Offers,
    Remark,
    Results,
    Section,
    Step,
    Steps,
    Term,
    Trace,
    Value,
    ages_column,
)
from pandem.routines.smoothing import corrections
from pandem.routines.smoothing.age_standard.calculation import AGES, MODEL, PERSONS, Fit

MOST_MOVED = 10
_CLOSE = 2
_FEW_CHILDREN = 0.9
_YOUNGER_OR_OLDER = 0.1


def report(data: Data, fit: Fit) -> Iterator[Block | Finding]:
    result, groups = fit.result, AGES.labels(fit.ages)
    moved = percent_moved(fit.reported, result.smoothed)
    message = _("El grupo suavizado no sale positivo: el estándar no sirve para esta población.")
    yield refuse(~(result.smoothed > 0), "group-not-positive", message, at=PERSONS, ages=fit.ages)
    message = _(
        "El {percent:.0f}% de la población cambia de grupo. Salvo que las edades estén muy mal "
        "declaradas, el resultado es la forma del estándar, y no la de esta población."
    )
    yield warn(moved > MOST_MOVED, "far-from-standard", message, percent=moved)
    message = _("El ajuste duplica este grupo o lo deja en menos de la mitad: no se fíe de él.")
    remade = (2 * result.smoothed < fit.reported) | (result.smoothed > 2 * fit.reported)
    yield warn(remade, "group-remade", message, at=PERSONS, ages=fit.ages)

    yield Heading(_("CORRECCIÓN CON UNA DISTRIBUCIÓN ESTÁNDAR"))
    over = _("PORCENTAJES")
    columns = [
        *corrections.person_columns(fit.reported, result.smoothed),
        Column("reported_percent", _("DECL."), corrections.percent(fit.reported), 2, over=over),
        Column("smoothed_percent", _("SUAV."), corrections.percent(result.smoothed), 2, over=over),
        Column("standard_percent", _("ESTÁNDAR"), corrections.percent(fit.standard), 2, over=over),
    ]
    total = corrections.totals(columns)
    yield Results("estimates", _("EDAD"), groups, [ages_column(fit.ages), *columns], below=[total])
    yield from corrections.moved_blocks("moved", corrections.MOVED, moved)
    yield corrections.TOTAL_KEPT
    if len(fit.ages) < data.length(data.form.table_of(PERSONS)):
        yield Remark(_("Los últimos grupos se juntaron en {group}.", group=groups[-1]))
    yield from _points(fit)
    name = _("Suavizada con un estándar")
    yield Offers(
        lambda: corrections.offered(name, fit.ages, result.smoothed, MODEL.known_sex(data))
    )
    yield Steps(groups[:-1], lambda: _steps(fit), min(3, len(groups) - 2))
    yield Charts(lambda: _charts(fit))
    yield from _diagnosis(fit)


def _points(fit: Fit) -> Iterator[Block]:
    result, ages = fit.result, fit.ages[1:]
    under, y = _("PROPORCIÓN BAJO LA EDAD"), _("TRANSFORMACIÓN Y")
    columns = [
        ages_column(ages),
        Column("proportion_under", _("DECL."), result.reported.under, over=under),
        Column("standard_under", _("ESTÁNDAR"), result.standard.under, over=under),
        Column("fitted_under", _("AJUSTADA"), result.fitted_under, over=under),
        Column("y", _("DECL."), result.reported.y, over=y),
        Column("standard_y", _("ESTÁNDAR"), result.standard.y, over=y),
        Column("fitted_y", _("AJUSTADA"), result.fitted_y, over=y),
    ]
    first, last = ages[fit.fitted][[0, -1]].tolist()
    text = _("Ajuste Y = alfa YS² + beta YS, con las edades {first:g} a {last:g}")
    yield Section(text.fill(first=first, last=last))
    yield Results("points", _("EDAD"), [f"{age:g}" for age in ages.tolist()], columns)
    for key, label, value, decimals in [
        ("alpha", _("Curvatura (alfa)"), result.alpha, 7),
        ("beta", _("Pendiente (beta)"), result.beta, 4),
    ]:
        yield Value(key, label, value, decimals, place="edge")
        yield Headline(key, label, value, decimals)


def _steps(fit: Fit) -> Iterator[Step]:
    result, total = fit.result, Term(per_row(fit.reported.sum(-1)), 1)
    for persons, own, keys, suffix, text in [
        (
            fit.reported,
            result.reported,
            ("proportion_under", "y"),
            "",
            _("Proporción por debajo de x, la edad en que termina el grupo; T es el total."),
        ),
        (
            fit.standard,
            result.standard,
            ("standard_under", "standard_y"),
            "S",
            _("Lo mismo en el estándar."),
        ),
    ]:
        share, under = f"C{suffix}(x)", Term(own.under)
        terms = {"N(x)": Term(persons.cumsum(-1)[..., :-1]), "T": Term(per_row(persons.sum(-1)))}
        yield Step(keys[0], text, share, "{N(x)} / {T}", terms, under)
        formula = f"ln((1 + {{{share}}}) / (1 - {{{share}}}))"
        text = _("Su transformación, que crece casi en línea recta con la edad.")
        yield Step(keys[1], text, f"Y{suffix}(x)", formula, {share: under}, Term(own.y))

    halves = (*result.reported.halves, *result.standard.halves)
    terms = dict(zip(("Y1", "Y2", "YS1", "YS2"), map(Term, halves), strict=True))
    text = _("Curvatura, con las medias de la mitad joven (1) y de la mayor (2) de los puntos.")
    formula, alpha = "({Y1} / {YS1} - {Y2} / {YS2}) / ({YS1} - {YS2})", Term(result.alpha, 7)
    yield Step("alpha", text, "a", formula, terms, alpha, once=True)
    terms = {"Y2": terms["Y2"], "YS2": terms["YS2"], "a": alpha}
    text, formula = _("Pendiente en el origen."), "{Y2} / {YS2} - {a} * {YS2}"
    yield Step("beta", text, "b", formula, terms, Term(result.beta), once=True)

    y, under = Term(result.fitted_y), Term(result.fitted_under)
    terms = {"a": Term(per_row(result.alpha), 7), "b": Term(per_row(result.beta))}
    terms["YS(x)"] = Term(result.standard.y)
    formula = "{a} * {YS(x)}^2 + {b} * {YS(x)}"
    yield Step("fitted_y", _("Valor de la parábola."), "YF(x)", formula, terms, y)
    text = _("Proporción ajustada: se deshace la transformación.")
    formula = "(exp({YF(x)}) - 1) / (exp({YF(x)}) + 1)"
    yield Step("fitted_under", text, "CF(x)", formula, {"YF(x)": y}, under)
    text = _("Personas del grupo, de n años de ancho. El grupo abierto recibe el resto.")
    terms = {"T": total, "CF(x)": under, "CF(x-n)": Term(previous(result.fitted_under, 0))}
    smoothed = Term(result.smoothed[..., :-1], 1)
    yield Step("smoothed", text, "S", "{T} * ({CF(x)} - {CF(x-n)})", terms, smoothed)


def _charts(fit: Fit) -> Iterator[Chart]:
    result = fit.result
    traces = [
        Trace(_("declarada"), result.standard.y, result.reported.y, "points", ~fit.fitted),
        Trace(_("parábola"), result.standard.y, result.fitted_y, "line"),
    ]
    caption = _("Si los puntos de un extremo se apartan de la curva, quítelos del ajuste con F4.")
    title = _("Transformación Y de la población y del estándar")
    yield Chart(title, _("Y del estándar"), _("Y declarada"), traces, caption=caption)
    series = {
        _("suavizada"): result.smoothed,
        _("declarada"): fit.reported,
        _("estándar"): corrections.percent(fit.standard) * per_row(fit.reported.sum(-1)) / 100,
    }
    caption = _("Se borra toda irregularidad que el estándar no tenga, sea error o sea real.")
    yield corrections.profile(_("Población por edad"), fit.ages, series, caption)


def _diagnosis(fit: Fit) -> Iterator[Finding]:
    result = fit.result
    message = _("La población ya tenía casi la forma ajustada: la corrección es leve.")
    close = percent_moved(fit.reported, result.smoothed) < _CLOSE
    yield diagnose(close, "close-to-standard", message, corrections.SOURCE)
    children = between(fit.reported, fit.ages, 0, 5) / between(result.smoothed, fit.ages, 0, 5)
    message = _(
        "Los niños de 0-4 declarados son el {percent:.0f}% de los ajustados. Si es porque bajó la "
        "fecundidad, y no por omisión, el resultado no sirve en las edades jóvenes."
    )
    few = children < _FEW_CHILDREN
    yield diagnose(few, "few-young-children", message, corrections.SOURCE, percent=100 * children)
    tilt = np.divide(result.reported.halves[0], result.standard.halves[0]) - 1
    message = _("La población es bastante más joven que el estándar: pruebe uno que crezca más.")
    yield diagnose(tilt > _YOUNGER_OR_OLDER, "younger-than-standard", message, corrections.SOURCE)
    message = _("La población es bastante más vieja que el estándar: pruebe uno que crezca menos.")
    yield diagnose(tilt < -_YOUNGER_OR_OLDER, "older-than-standard", message, corrections.SOURCE)
