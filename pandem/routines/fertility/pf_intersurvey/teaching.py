"""The steps, charts and diagnosis of the P/F method between two censuses."""

from collections.abc import Iterator

from pandem.forms import Data, Finding
from pandem.language import _
from pandem.methods.fertility import ratio_rise
from pandem.report import Chart, Step, Term
from pandem.routines.fertility import factor, teaching, two_censuses
from pandem.routines.fertility.pf_intersurvey.calculation import (
    BIRTHS,
    RATE,
    Intersurvey,
    has_births,
)
from pandem.routines.fertility.two_censuses import WOMEN

CONSISTENT = _(
    "El factor es cercano a 1: los nacimientos concuerdan con los incrementos de la paridez."
)
TOO_MANY = _(
    "Los nacimientos superan en un {percent:.0f}% a los que piden los incrementos de la paridez: "
    "o abarcan más de un año, o el segundo censo omite hijos."
)
TOO_FEW = _(
    "Los nacimientos son el {percent:.0f}% de los que piden los incrementos del mismo período: "
    "faltan nacimientos, o el primer censo omitió más hijos que el segundo."
)
IF_RISING = _(
    "Las razones suben un {percent:.0f}% de 20-24 a 40-44: el segundo censo pudo captar mejor "
    "los hijos tenidos, o faltan más nacimientos de las madres mayores."
)
IF_FALLING = _(
    "Las razones bajan un {percent:.0f}% de 20-24 a 40-44: las mujeres omiten más hijos al "
    "envejecer, o faltan más nacimientos de las madres jóvenes."
)


def steps(data: Data, result: Intersurvey) -> Iterator[Step]:
    adjustment = result.adjustment
    yield from two_censuses.increment_steps(data, result.chain)
    yield two_censuses.cohort_step(data, result.chain)
    yield from _rate_steps(data, result)
    yield from teaching.comparison_steps(result.comparison)
    yield factor.step(result.factor)
    yield from teaching.adjusted_steps(data, adjustment, result.comparison.rate)
    text = _("Cobertura: la parte de los nacimientos que se declaró o se registró.")
    terms = {"K": Term(adjustment.factor)}
    yield Step("completeness", text, "C", "1 / {K}", terms, Term(1 / adjustment.factor), once=True)
    if two_censuses.has_populations(data):
        women, population = two_censuses.mid_period(data)
        text = _(
            "Natalidad: los nacimientos (B) que dan las tasas con el promedio de las mujeres de "
            "los dos censos, por habitante (N) a mitad del período."
        )
        births = (adjustment.adjusted * women).sum(-1)
        yield teaching.birth_rate_step(text, births, population)


def _rate_steps(data: Data, result: Intersurvey) -> Iterator[Step]:
    rate = Term(result.comparison.rate)
    ends = {f"f{n}(i)": Term(own) for n, own in enumerate(result.end_rates, 1)}
    if has_births(data):
        for n, (births, women, symbol) in enumerate(zip(BIRTHS, WOMEN, ends, strict=True), 1):
            text = _("Tasa en el censo {n}: nacimientos de un año (B) por mujer.", n=n)
            terms = {f"B{n}(i)": Term(data[births], 0), f"M{n}(i)": Term(data[women], 0)}
            formula = f"{{B{n}(i)}} / {{M{n}(i)}}"
            yield Step(f"fertility_rate_{n}", text, symbol, formula, terms, ends[symbol])
    if not data.has(RATE):
        text = _("Tasa del período: el promedio de las de sus extremos.")
        yield Step("fertility_rate", text, "f(i)", "({f1(i)} + {f2(i)}) / 2", ends, rate)


def charts(data: Data, result: Intersurvey) -> Iterator[Chart]:
    yield factor.chart(result.factor, _("Razón {ratio} por edad", ratio="P/F"), _("Edad"), "P/F")
    yield two_censuses.parity_chart(data, result.chain)
    yield teaching.rates_chart(result.adjustment)


def diagnosis(data: Data, result: Intersurvey) -> Iterator[Finding]:
    ratios = result.comparison.ratio
    yield from factor.level_diagnosis(result.factor, CONSISTENT, TOO_FEW, TOO_MANY)
    yield from factor.trend_diagnosis(ratio_rise(ratios), teaching.LEVEL, IF_RISING, IF_FALLING)
    if not result.factor.weights[0]:
        yield teaching.odd_first_ratio(ratios)
    yield from two_censuses.cohort_diagnosis(data, result.chain)
