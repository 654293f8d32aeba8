"""The steps, for the first area's women at the last date; the charts; and the diagnosis."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.language import _, as_typed, plain
from pandem.methods.arrays import Array, ratio
from pandem.methods.growth_differential import rest_of
from pandem.methods.projected import FEMALE
from pandem.report import Chart, Step, Term
from pandem.routines.projections import area_results as shared
from pandem.routines.projections.area_censuses import name_at
from pandem.routines.projections.area_results import first_area_women
from pandem.routines.projections.populations import AGE
from pandem.routines.projections.projection_growth_differential.calculation import Workings

LONG_REACH, NOTABLE_DIFFERENTIAL = 20, 0.01


def steps(workings: Workings, rates: Array) -> Iterator[Step]:
    areas, projection = workings.areas, workings.projection
    counted = areas.counted
    counts = {"A1": counted.first, "A2": counted.second}
    counts |= {"C1": rest_of(counted.first), "C2": rest_of(counted.second)}
    terms = {name: Term(first_area_women(persons), 0) for name, persons in counts.items()}
    text = _(
        "Mujeres de {name}. Diferencial: lo que creció por año el área (A) menos lo que creció el "
        "resto (C), entre los censos 1 y 2, que distan T años.",
        name=plain(areas.names[0]),
    )
    formula = "(ln({A2} / {A1}) - ln({C2} / {C1})) / {T}"
    observed, typed = (
        Term(first_area_women(workings.observed), 5),
        Term(first_area_women(workings.typed), 5),
    )
    yield Step(None, text, "D", formula, {**terms, "T": Term(counted.interval, 3)}, observed)
    text = _("Ese diferencial se reemplaza por el que usted escribió (E).")
    yield Step(
        "differentials.female", text, "D", "{E}", {"E": typed}, typed, ~np.isnan(typed.values)
    )

    cumulated = Term(first_area_women(projection.cumulated[..., -1, :, :, :]), 5)
    yield from _cumulating_steps(workings, cumulated)
    text = _("Peso del área en el grupo, sobre la logística que pasa por el segundo censo.")
    share = Term(first_area_women(projection.share[..., -1, :, :, :]), 5)
    terms = {"C2": terms["C2"], "A2": terms["A2"], "Z": cumulated}
    yield Step(None, text, "p", "1 / (1 + {C2} / {A2} * exp(-{Z}))", terms, share)
    text = _(
        "Mujeres del área: su peso, entre la suma de los de todas las áreas (S), por las mujeres "
        "del área mayor en esa fecha (P)."
    )
    terms = {"p": share, "S": Term(projection.sum_of_shares[..., -1, FEMALE, :], 5)}
    terms["P"] = Term(workings.parent[..., -1, FEMALE, :], 1)
    persons = Term(areas.persons[..., 0, -1, FEMALE, :], 1)
    yield Step("population.female", text, "N", "{p} / {S} * {P}", terms, persons)
    if len(areas.years) > 1:
        text = _("Crecimiento anual por mil desde la fecha anterior, t años antes, en que eran N0.")
        terms = {"N": persons, "N0": Term(areas.persons[..., 0, -2, FEMALE, :], 1)}
        terms["t"] = Term(areas.dates[-1] - areas.dates[-2], 3)
        rate = Term(rates[..., 0, -1, FEMALE, :], 2)
        yield Step("growth_rates.female", text, "r", "1000 * ln({N} / {N0}) / {t}", terms, rate)


def _cumulating_steps(workings: Workings, cumulated: Term) -> Iterator[Step]:
    elapsed, span = workings.elapsed[-1], workings.span[..., :1]
    is_limited = ~np.isnan(span) & (elapsed > 0)
    year = as_typed(workings.areas.years[-1])
    terms = {"D": Term(first_area_women(workings.differential), 5), "n": Term(elapsed, 3)}
    text = _("Diferencial acumulado en los n años que van del segundo censo a {year}.", year=year)
    yield Step(None, text, "Z", "{D} * {n}", terms, cumulated, ~is_limited)
    text = _(
        "Diferencial acumulado en los n años que van del segundo censo a {year}: D va en línea "
        "recta hasta su límite (DL), al que llega en L años, y ahí se queda.",
        year=year,
    )
    terms = {**terms, "DL": Term(workings.limit[..., :1], 5), "L": Term(span, 3)}
    rising = "{D} * {n} + ({DL} - {D}) * {n}^2 / (2 * {L})"
    yield Step(None, text, "Z", rising, terms, cumulated, is_limited & (elapsed <= span))
    reached = "{D} * {n} + ({DL} - {D}) * ({n} - {L} / 2)"
    yield Step(None, text, "Z", reached, terms, cumulated, is_limited & (elapsed > span))


def charts(workings: Workings) -> Iterator[Chart]:
    caption = _("Media de los dos sexos. Sobre 0, el área crece más que el resto.")
    title = _("Diferenciales de crecimiento")
    chart = Chart(title, AGE, _("% por año"), [], level=0, caption=caption)
    return shared.charts(workings.areas, 100 * workings.differential.mean(-2), chart)


def diagnosis(workings: Workings) -> Iterator[Finding]:
    yield from shared.diagnosis(workings.areas, ratio(1, workings.projection.sum_of_shares))
    unlimited = np.where(np.isnan(workings.limit), np.abs(workings.differential.mean((-2, -1))), 0)
    message = _(
        "Se mantiene por {years:.0f} años el diferencial de {name}, de {percent:.1f}% anual en "
        "promedio. A ese plazo conviene probar también con un límite, como 0, y comparar.",
        years=workings.elapsed[-1],
    )
    largest, name = unlimited.max(-1), name_at(workings.areas.names, unlimited.argmax(-1))
    is_bold = (largest > NOTABLE_DIFFERENTIAL) & (workings.elapsed[-1] > LONG_REACH)
    yield diagnose(is_bold, "no-limit", message, shared.SOURCE, name=name, percent=100 * largest)
