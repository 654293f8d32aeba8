"""The steps, charts and diagnosis of the P/P* method."""

from collections.abc import Iterator

from pandem.forms import Data, Finding, five_year_labels
from pandem.language import _
from pandem.methods.arrays import Array, per_row
from pandem.methods.fertility import relative_rise
from pandem.methods.marital_fertility import NATURAL_DURATIONS
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.annexes import hajnal
from pandem.routines.fertility import factor, teaching
from pandem.routines.fertility.durations import AXIS, POPULATION
from pandem.routines.fertility.natural_fertility_duration.calculation import (
    ALL_WOMEN,
    CHILDREN,
    MARRIED,
    SINGLE_AT_50,
    WOMEN,
    Natural,
    fertile_ages,
    married_column,
    single_ages,
)

LEVEL = _(
    "Las tres razones son parejas, como pide la fecundidad natural. Eso no descarta un control "
    "de la natalidad en uniones más largas, que haría demasiado altas las tasas."
)
IF_RISING = _(
    "Las razones suben un {percent:.0f}% con la duración, como cuando la convivencia empieza "
    "tiempo después de la boda: la primera queda baja."
)
IF_FALLING = _(
    "Las razones bajan un {percent:.0f}% con la duración: puede haber control de la natalidad, "
    "tiempo entre una unión y otra, o hijos anteriores a la unión declarada."
)


def steps(data: Data, result: Natural) -> Iterator[Step]:
    if result.marriage is not None:
        yield from hajnal.steps(result.marriage, single_ages(data), data[SINGLE_AT_50])
    for row in range(len(NATURAL_DURATIONS)):
        yield from _ratio_steps(data, result, row)
    yield factor.step(result.factor)
    yield from _rate_steps(data, result)


def _ratio_steps(data: Data, result: Natural, row: int) -> Iterator[Step]:
    parities, n, group = result.parities, row + 1, five_year_labels(NATURAL_DURATIONS)[row]
    expected = Term(parities.expected[..., row])
    text = _(
        "Paridez esperada a los {group} años de unión: entre Pa y Pb, las del cuadro 37 para las "
        "edades medias A y A + 1.",
        group=group,
    )
    terms = {
        "Pa": Term(parities.below[..., row], 3),
        "Pb": Term(parities.above[..., row], 3),
        "SMAM": Term(result.mean_age, 3),
        "A": Term(parities.whole_age, 0),
    }
    formula = "{Pa} + ({SMAM} - {A}) * ({Pb} - {Pa})"
    yield Step("expected_parity", text, f"Pe({n})", formula, terms, expected, once=True)
    text = _("Su razón: los hijos tenidos (H) por mujer (M), frente a la paridez esperada.")
    terms = {
        "H": Term(data.at(CHILDREN, NATURAL_DURATIONS)[..., row], 0),
        "M": Term(data.at(WOMEN, NATURAL_DURATIONS)[..., row], 0),
        f"Pe({n})": expected,
    }
    formula, ratio = f"({{H}} / {{M}}) / {{Pe({n})}}", Term(parities.ratio[..., row])
    yield Step("ratio", text, f"R({n})", formula, terms, ratio, once=True)


def _rate_steps(data: Data, result: Natural) -> Iterator[Step]:
    rates, ages = result.rates, fertile_ages(data)
    marital, married, rate = Term(rates.marital), Term(result.married), Term(rates.rate)
    women = Term(data.at(ALL_WOMEN, ages), 0)
    text = _("Tasa marital: la de la norma de fecundidad natural (n, cuadro 38), por el factor.")
    terms = {"K": Term(per_row(result.factor.value)), "n(i)": Term(rates.standard)}
    yield Step("marital_rate", text, "g(i)", "{K} * {n(i)}", terms, marital)
    if married_column(data) is MARRIED:
        text = _("Proporción de mujeres actualmente unidas (U) entre todas (M).")
        terms = {"U(i)": Term(data.at(MARRIED, ages), 0), "M(i)": women}
        yield Step("proportion_married", text, "u(i)", "{U(i)} / {M(i)}", terms, married)
    text = _("Tasa de todas las mujeres: solo tiene hijos la proporción unida, u.")
    terms = {"g(i)": marital, "u(i)": married}
    yield Step("fertility_rate", text, "f(i)", "{g(i)} * {u(i)}", terms, rate)
    text, terms = _("Nacimientos de un año en el grupo."), {"f(i)": rate, "M(i)": women}
    yield Step("births", text, "B(i)", "{f(i)} * {M(i)}", terms, Term(rates.births, 0))
    text = _("Fecundidad total: los hijos que tendría una mujer con estas tasas.")
    yield teaching.total_step("total_fertility", text, "FT", rates.rate)
    if data.has(POPULATION):
        yield teaching.birth_rate_step(teaching.BIRTH_RATE, rates.births.sum(-1), data[POPULATION])


def charts(result: Natural, ages: Array) -> Iterator[Chart]:
    title = _("Razón {ratio} por duración de la unión", ratio="P/P*")
    yield factor.chart(result.factor, title, AXIS, "P/P*")
    middles, rates = ages + 2.5, result.rates
    traces = [
        Trace(_("todas las mujeres"), middles, rates.rate),
        Trace(_("mujeres unidas"), middles, rates.marital),
        Trace(_("norma"), middles, rates.standard),
    ]
    caption = _(
        "El factor lleva de la norma a las unidas, y la proporción unida, de estas a todas."
    )
    title = _("Tasas de fecundidad por edad")
    yield Chart(title, _("Edad"), _("Tasa"), traces, level=0, caption=caption)


def diagnosis(result: Natural) -> Iterator[Finding]:
    rise = relative_rise(result.parities.ratio)
    yield from factor.trend_diagnosis(rise, LEVEL, IF_RISING, IF_FALLING)
