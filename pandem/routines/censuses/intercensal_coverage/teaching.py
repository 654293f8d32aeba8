"""The steps, chart and diagnosis of the coverage of two censuses."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Mask, per_row, ratio
from pandem.methods.census_coverage import Stretch
from pandem.report import Chart, Step, Term, Toggle, Trace, Value
from pandem.routines.censuses.intercensal_coverage.calculation import (
    Coverage,
    fitted,
    has_point,
    in_span,
)
from pandem.routines.censuses.intercensal_coverage.fields import COHORTS, FIT
from pandem.routines.censuses.intercensal_growth import growth_steps
from pandem.routines.checks import points_scattered
from pandem.routines.equations import GROUP_MEANS_SLOPE, LEAST_SQUARES_SLOPE, step
from pandem.routines.options import FIT_AGES

KIND_NAMES = {
    "five-year": _("Quinquenales"),
    "open": _("De x y más"),
    "truncated": _("Truncadas"),
}
EQUAL_COVERAGE = 0.01
WIDE_INTERCEPTS, WIDE_COMPLETENESS = 0.05, 0.1
# The points' mean distance from the line, in units of N1/N2.
SCATTERED = 0.02
_MANUAL_X = _("Manual X, cap. IX.C; umbral propio")


def steps(data: Data, result: Coverage) -> Iterator[Step]:
    followed, points = result.followed, result.points
    yield from growth_steps(data, followed)
    terms = {
        "k": Term(per_row(followed.adjustment), 5),
        "P1(x)": Term(followed.counted[..., 1:], 0),
        "n1(x)": Term(result.single.first, 0),
        "d(x)": Term(result.single.deaths, 1),
        "N1": Term(points.first, 0),
        "N2": Term(points.second, 0),
        "D": Term(points.deaths, 1),
        "N1/N2": Term(points.population_ratio),
        "D/N2": Term(points.death_ratio, 5),
    }
    yield step(
        None, _("La cohorte en el primer censo, ya ajustado."), "n1(x) = {k} * {P1(x)}", terms
    )
    if result.model is None:
        yield from _registered_deaths(result)
    else:
        text = _("Defunciones de la cohorte, si sobreviviera la proporción S(x) del modelo.")
        terms["S(x)"] = Term(result.model, 5)
        yield step("deaths", text, "d(x) = {n1(x)} * (1 - {S(x)})", terms)
    text = _("Altura del punto: la cohorte en el censo 1 y en el 2, junto con las mayores.")
    if data[COHORTS] == "five-year":
        text = _("Altura del punto: la cohorte en el censo 1 y en el 2.")
    yield step("population_ratio", text, "N1/N2 = {N1} / {N2}", terms, has_point(data))
    text = _("Abscisa del punto: las defunciones de esas personas, por cada sobreviviente.")
    yield step("death_ratio", text, "D/N2 = {D} / {N2}", terms, has_point(data))
    yield from _line(data, result)


def _registered_deaths(result: Coverage) -> Iterator[Step]:
    ages = result.followed.ages[1:]
    for n, stretch in enumerate(result.stretches, 1):
        yield from _stretch(n, stretch, ages == ages[-1])
    terms = {f"d{n}": Term(own.deaths, 1) for n, own in enumerate(result.stretches, 1)}
    equation = "d(x) = " + " + ".join(f"{{{name}}}" for name in terms)
    terms["d(x)"] = Term(result.single.deaths, 1)
    yield step("deaths", _("Defunciones de la cohorte en todo el intervalo."), equation, terms)


def _stretch(n: int, stretch: Stretch, is_open: Mask) -> Iterator[Step]:
    start, years, weight = 5 * (n - 1), stretch.years, stretch.weight
    when = _("Del año {start} al {end}", start=start, end=start + years)
    terms = {
        f"d{n}": Term(stretch.deaths, 1),
        "Da": Term(stretch.in_group, 1),
        "Db": Term(stretch.in_next, 1),
        "Db+": Term(stretch.above, 1),
    }
    text = _(
        "{when}: las defunciones anuales del grupo de edad que ocupa la cohorte al empezar (Da), y "
        "las del que ocupa al terminar (Db)."
    )
    if years < 5:
        text = _(
            "{when}: las defunciones anuales medias del grupo de edad en que empieza la cohorte "
            "(Da) y del siguiente (Db), por los años que pasa en cada uno."
        )
    equation = f"d{n} = {weight:g} * {{Da}} + {years - weight:g} * {{Db}}"
    yield step(None, text.fill(when=when), equation, terms, ~is_open)
    text = _(
        "{when}: parte de las defunciones anuales medias del grupo en que empieza la cohorte "
        "abierta (Da), y todas las de más edad (Db+).",
        when=when,
    )
    yield step(None, text, f"d{n} = {weight:g} * {{Da}} + {years} * {{Db+}}", terms, is_open)


def _line(data: Data, result: Coverage) -> Iterator[Step]:
    line = result.line
    terms = {
        "b": Term(line.slope),
        "a": Term(line.intercept),
        "C1": Term(result.completeness_1),
        "C2": Term(result.completeness_2),
        "Sxy": Term(line.rise, 6),
        "Sxx": Term(line.run, 6),
        "x1": Term(line.x, 5),
        "y1": Term(line.y, 5),
        "x2": Term(line.x + line.run, 5),
        "y2": Term(line.y + line.rise, 5),
    }
    text = GROUP_MEANS_SLOPE
    equation = "b = ({y2} - {y1}) / ({x2} - {x1})"
    if data[FIT] == "least-squares":
        text = LEAST_SQUARES_SLOPE
        equation = "b = {Sxy} / {Sxx}"
    yield step("slope", text, equation, terms, once=True)
    text = _("Cobertura del censo 1 frente al 2: el N1/N2 de una cohorte en la que nadie muriera.")
    yield step("intercept", text, "a = {y1} - {b} * {x1}", terms, once=True)
    for n, equation in enumerate(["C1 = 1 / {b}", "C2 = {a} / {b}"], 1):
        text = _("Parte de las defunciones que se registra, si el censo {n} fuera completo.", n=n)
        yield step(f"completeness_{n}", text, equation, terms, once=True)


def chart(data: Data, result: Coverage) -> Chart:
    span, line = in_span(data), result.line
    x, y = result.points.death_ratio[..., span], result.points.population_ratio[..., span]
    ends = np.stack([np.zeros(x.shape[:-1]), x.max(axis=-1)], axis=-1)
    return Chart(
        _("Cobertura relativa de dos censos"),
        "D/N2",
        "N1/N2",
        [
            Trace(_("cohortes"), x, y, "points", doubtful=~fitted(data)[span]),
            Trace(_("recta"), ends, line.at(ends), "line"),
        ],
        caption=_("Sin omisión, cortaría el eje en 1. Los huecos no entran en el ajuste."),
        toggle=Toggle(FIT_AGES, result.followed.ages[1:][span].tolist()),
        values=[
            Value(None, _("Censo 1 frente al 2:"), line.intercept),
            Value(None, _("Pendiente:"), line.slope),
        ],
    )


def diagnosis(data: Data, result: Coverage) -> Iterator[Finding]:
    line = result.line
    message = _(
        "El primer censo parece un {percent:.1f}% más completo que el segundo, salvo que haya "
        "emigración. Sin corregirlo, la supervivencia entre los censos exagera la mortalidad."
    )
    more = line.intercept - 1
    yield diagnose(
        more > EQUAL_COVERAGE, "first-more-complete", message, _MANUAL_X, percent=100 * more
    )
    message = _(
        "El primer censo parece un {percent:.1f}% menos completo que el segundo, salvo que haya "
        "inmigración. Sin corregirlo, la supervivencia entre los censos oculta mortalidad."
    )
    less = more < -EQUAL_COVERAGE
    yield diagnose(less, "second-more-complete", message, _MANUAL_X, percent=-100 * more)
    message = _("Los dos censos tienen casi la misma cobertura; eso no dice que sean completos.")
    yield diagnose(np.abs(more) <= EQUAL_COVERAGE, "equal-coverage", message, _MANUAL_X)

    spread = np.ptp(result.intercepts, axis=0)
    message = _(
        "La cobertura de un censo frente al otro cambia en {points:.0f} puntos según las cohortes "
        "y el ajuste: no corrija un censo con ella sin otras pruebas."
    )
    wide = spread > WIDE_INTERCEPTS
    yield diagnose(wide, "intercept-unsteady", message, _MANUAL_X, points=100 * spread)
    spread = np.ptp(ratio(1, result.slopes), axis=0)
    message = _(
        "La pendiente depende mucho de las cohortes y del ajuste, como cuando se exagera la edad "
        "o hay migración: no corrija las defunciones solo con ella."
    )
    yield diagnose(~(spread <= WIDE_COMPLETENESS), "slope-unsteady", message, _MANUAL_X)

    rows = fitted(data)
    x, y = result.points.death_ratio[..., rows], result.points.population_ratio[..., rows]
    apart = np.abs(y - line.at(x))
    yield points_scattered(apart, SCATTERED, result.followed.ages[1:][rows], _MANUAL_X)
