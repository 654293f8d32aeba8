"""The steps, charts and diagnosis of the smoothing of single years."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.age_structure import between, whipple, whipple_error
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.smoothing import FIRST_NODES, Smoothed, childhood_weights, cubic_at, highest_age
from pandem.report import Chart, Step, Term
from pandem.routines.smoothing import corrections
from pandem.routines.smoothing.age_smoothing.calculation import (
    AGES,
    LAST_AGE,
    PERSONS,
    reported_in,
    single_ages,
)

_NO_HEAPING = 105
_FEW_CHILDREN = 0.98


def steps(data: Data, result: Smoothed) -> Iterator[Step]:
    ages = single_ages(result)[::5]
    under = result.under[..., ::5]
    ends = [highest_age(first, int(data[LAST_AGE])) for first in FIRST_NODES]
    reached = (ages >= 10) & (ages <= per_row(ends))
    series = {
        f"N{n}(x)": Term(own[..., ::5], 1)
        for n, own in zip(FIRST_NODES, np.moveaxis(result.by_series, -2, 0), strict=True)
    }
    for first, (symbol, term), rows in zip(FIRST_NODES, series.items(), reached, strict=True):
        for age in ages[rows].tolist():
            nodes, weights = cubic_at(int(age), first, int(data[LAST_AGE]))
            terms = {f"D({node})": Term(result.counted[..., node, None], 1) for node in nodes}
            text = _(
                "Menores de {age:g} años según una cúbica que pasa por los declarados (D) por "
                "debajo de cuatro edades terminadas en {digit}.",
                age=age,
                digit=first,
            )
            formula = _weighted(weights, terms)
            yield Step(f"under_from_{first}", text, symbol, formula, terms, term, only=ages == age)
    mean, both = Term(under, 1), reached.all(0)
    text = _("La media de las dos series, que el redondeo desvía en sentidos opuestos.")
    yield Step("under", text, "N(x)", "({N3(x)} + {N8(x)}) / 2", series, mean, only=both)
    for (symbol, term), rows in zip(series.items(), reached, strict=True):
        text = _("A esta edad solo llega una serie.")
        yield Step("under", text, "N(x)", f"{{{symbol}}}", {symbol: term}, mean, only=rows & ~both)
    terms = {f"N({age})": Term(result.under[..., age, None], 1) for age in (10, 20, 30)}
    text = _("Menores de 5 años, según una cúbica que parte de cero y pasa por tres medias.")
    formula = _weighted(childhood_weights(5), terms)
    yield Step("under", text, "N(x)", formula, terms, mean, only=ages == 5)

    text = _(
        "Personas del grupo: las menores de su final menos las menores de su inicio. El último "
        "grupo termina en el total."
    )
    terms = {"N(x+5)": Term(under + result.groups, 1), "N(x)": mean}
    yield Step("smoothed", text, "S(x)", "{N(x+5)} - {N(x)}", terms, Term(result.groups, 1))
    counted, reported = result.counted[..., : result.under.shape[-1] : 5], reported_in(data, ages)
    terms = {"D(x+5)": Term(counted + reported, 1), "D(x)": Term(counted, 1)}
    text = _("Lo mismo con las cifras declaradas, para comparar.")
    yield Step("reported", text, "P(x)", "{D(x+5)} - {D(x)}", terms, Term(reported, 1))


def _weighted(weights: Array, terms: dict[str, Term]) -> str:
    products = (f"{w:.4f} * {{{name}}}" for w, name in zip(weights, terms, strict=True))
    return " + ".join(products).replace("+ -", "- ")


def charts(data: Data, result: Smoothed) -> Iterator[Chart]:
    years, smoothed, declared = single_ages(result), _("suavizada"), _("declarada")
    series = {smoothed: result.single_years, declared: reported_in(data, years)}
    caption = _("Los picos en las edades terminadas en 0 y 5 se reparten entre sus vecinas.")
    yield corrections.profile(_("Población por edades simples"), years, series, caption)
    series = {smoothed: result.groups, declared: reported_in(data, years[::5])}
    caption = _("Las ondas anchas, reales o no, se conservan.")
    yield corrections.profile(_("Población por grupos quinquenales"), years[::5], series, caption)


def diagnosis(data: Data) -> Iterator[Finding]:
    persons, ages = data[PERSONS], data[AGES]
    adults = between(persons, ages, 23, 63)
    index = np.where(np.isnan(adults), np.nan, whipple(persons, ages))
    heaped = (index >= _NO_HEAPING) & (index > 100 + 3 * whipple_error(adults))
    message = _(
        "El índice de Whipple es {index:.0f}: hay atracción por las edades terminadas en 0 y 5, "
        "que es lo que este método corrige."
    )
    yield diagnose(heaped, "heaping", message, corrections.SOURCE, index=index)
    message = _(
        "El índice de Whipple es {index:.0f}: apenas hay atracción por el 0 y el 5, y suavizar "
        "puede borrar diferencias reales entre cohortes."
    )
    yield diagnose(index < _NO_HEAPING, "little-heaping", message, corrections.SOURCE, index=index)
    few = ratio(between(persons, ages, 0, 5), between(persons, ages, 5, 10)) < _FEW_CHILDREN
    message = _(
        "Se declararon menos niños de 0-4 que de 5-9: o bajó la fecundidad, o se omitieron. "
        "Suavizar no repone a los omitidos."
    )
    yield diagnose(few, "few-young-children", message, corrections.SOURCE)
