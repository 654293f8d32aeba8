"""The steps, charts and diagnosis of the mean age of the fertility schedule."""

from collections.abc import Iterator

from pandem.forms import Data, Finding, diagnose
from pandem.language import Label, _
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.childbearing import PARITY_INTERCEPT, PARITY_SLOPE, TEENAGE_FALL, TEENAGE_RATE
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.annexes.mean_age_childbearing.calculation import PARITY_AGES, MeanAges
from pandem.routines.annexes.mean_age_childbearing.fields import (
    AGE,
    BIRTHS,
    FORMERLY_MARRIED,
    MARRIAGE,
    PARITIES,
    RATES,
    SINGLE,
    SOURCE,
    WOMEN,
)

_NOTABLE_YEARS = 1
_SOURCE = _("Manual X, anexo III; umbral propio")


def steps(data: Data, ages: MeanAges) -> Iterator[Step]:
    if RATES.columns(data):
        yield from _rate_steps(data, ages)
    if PARITIES.columns(data):
        text = _("Regresión sobre las parideces de 25-29 y de 20-24 años.")
        terms = {"P(3)": Term(ages.parities[..., 1], 3), "P(2)": Term(ages.parities[..., 0], 3)}
        formula = f"{PARITY_SLOPE} * {{P(3)}} / {{P(2)}} + {PARITY_INTERCEPT}"
        result = Term(ages.from_parities, 2)
        yield Step("mean_age_from_parities", text, "M", formula, terms, result, once=True)
    if MARRIAGE.columns(data):
        yield from _marriage_steps(data, ages)


def _rate_steps(data: Data, ages: MeanAges) -> Iterator[Step]:
    direct = ages.direct
    if BIRTHS in RATES.columns(data):
        text = _("Tasa de fecundidad: nacimientos del año (B) por mujer (N).")
        terms = {"B(i)": Term(data[BIRTHS], 0), "N(i)": Term(data[WOMEN], 0)}
        yield Step("fertility_rate", text, "f(i)", "{B(i)} / {N(i)}", terms, Term(direct.rates))
    text, formula = _("Edad central del grupo que empieza en x."), "{x} + 2.5"
    if data[SOURCE] == "census":
        text = _("Edad central al parto: las madres tenían medio año menos que en el censo.")
        formula += " - 0.5"
    central = Term(direct.central_ages, 1)
    yield Step("central_age", text, "a(i)", formula, {"x": Term(data[AGE], 0)}, central)
    text = _("Media de las edades centrales, ponderadas por las tasas.")
    yield _mean("mean_age", text, "f", direct.rates, direct.central_ages, direct.mean_age)


def _marriage_steps(data: Data, ages: MeanAges) -> Iterator[Step]:
    marriage, fertile = ages.marriage, data[AGE] >= 15
    married, natural = Term(marriage.married, 3), Term(marriage.natural, 3)
    if SINGLE in MARRIAGE.columns(data):
        text = _("Casadas: las que no son solteras (s), ni viudas o divorciadas (v).")
        terms = {"s(i)": Term(data[SINGLE], 3), "v(i)": Term(data[FORMERLY_MARRIED], 3)}
        formula = "1 - {s(i)} - {v(i)}"
        yield Step("proportion_married", text, "m(i)", formula, terms, married, fertile)
    text = _("Fecundidad natural a los 15-19; en los demás grupos es la del cuadro 199.")
    formula = f"{TEENAGE_RATE} - {TEENAGE_FALL} * {{m(i)}}"
    yield Step("natural_rate", text, "n(i)", formula, {"m(i)": married}, natural, data[AGE] == 15)
    text = _("Tasa modelo: las casadas, con la fecundidad natural (n) relativa a la de 20-24.")
    terms, rates = {"m(i)": married, "n(i)": natural}, Term(marriage.rates, 3)
    yield Step("model_rate", text, "g(i)", "{m(i)} * {n(i)}", terms, rates, fertile)
    text = _("Media de las edades centrales, ponderadas por las tasas modelo.")
    weights = marriage.rates[..., fertile]
    yield _mean("mean_age_from_marriage", text, "g", weights, FERTILE_AGES + 2.5, marriage.mean_age)


def _mean(key: str, text: Label, symbol: str, rates: Array, middles: Array, mean: Array) -> Step:
    first = 1 + len(FERTILE_AGES) - len(middles)
    terms = {f"{symbol}({first + n})": Term(rates[..., n]) for n in range(len(middles))}
    products = " + ".join(f"{age:g} * {{{name}}}" for age, name in zip(middles, terms, strict=True))
    formula = f"({products}) / ({' + '.join(f'{{{name}}}' for name in terms)})"
    return Step(key, text, "M", formula, terms, Term(mean, 2), once=True)


def charts(data: Data, ages: MeanAges) -> Iterator[Chart]:
    traces = []
    if RATES.columns(data):
        traces.append(_shares(_("observada"), ages.direct.central_ages, ages.direct.rates))
    if MARRIAGE.columns(data):
        rates = ages.marriage.rates[..., data[AGE] >= 15]
        traces.append(_shares(_("natural"), FERTILE_AGES + 2.5, rates))
    if traces:
        title, caption = _("Fecundidad por edad"), _("La edad media equilibra la curva.")
        yield Chart(title, _("Edad"), _("% del total"), traces, level=0, caption=caption)
    if PARITIES.columns(data):
        trace = Trace(_("Paridez"), PARITY_AGES + 2.5, ages.parities)
        caption = _(
            "Cuanto más se multiplica la paridez entre los dos grupos, más tardía es la fecundidad."
        )
        title = _("Paridez de 20-24 y de 25-29")
        yield Chart(title, _("Edad"), _("Paridez"), [trace], level=0, caption=caption)


def _shares(label: Label, middles: Array, rates: Array) -> Trace:
    return Trace(label, middles, 100 * ratio(rates, per_row(rates.sum(-1))))


def diagnosis(data: Data, ages: MeanAges) -> Iterator[Finding]:
    gap = ages.from_parities - ages.direct.mean_age
    message = _("Las tasas y las parideces dan casi la misma edad. Prefiera la de las tasas.")
    yield diagnose(abs(gap) <= _NOTABLE_YEARS, "estimates-agree", message, _SOURCE)
    message = _(
        "Las parideces dan {years:.1f} años más que las tasas, como cuando las parejas limitan "
        "los nacimientos o la fecundidad ha cambiado. Prefiera la edad de las tasas."
    )
    yield diagnose(gap > _NOTABLE_YEARS, "parities-older", message, _SOURCE, years=gap)
    message = _(
        "Las parideces dan {years:.1f} años menos que las tasas. Reflejan a las mujeres jóvenes, "
        "cuya fecundidad puede ser distinta; revise también las edades de las madres."
    )
    yield diagnose(gap < -_NOTABLE_YEARS, "parities-younger", message, _SOURCE, years=-gap)
    excess = ages.marriage.mean_age - ages.direct.mean_age
    message = _(
        "El estado civil da {years:.1f} años más que las tasas: las casadas dejan de tener hijos "
        "antes que con fecundidad natural, o hay muchos nacimientos fuera del matrimonio."
    )
    yield diagnose(excess > _NOTABLE_YEARS, "not-natural", message, _SOURCE, years=excess)
    message = _(
        "Sin tasas solo hay aproximaciones, que suponen poco control de la natalidad y tienden a "
        "ser altas. La del estado civil es la menos fiable."
    )
    yield diagnose(not RATES.columns(data), "approximate", message, _("Manual X, anexo III"))
