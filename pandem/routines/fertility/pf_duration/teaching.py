"""The steps, charts and diagnosis of the P/G method."""

from collections.abc import Iterator

from pandem.forms import Count, Data, Finding
from pandem.language import _
from pandem.methods.arrays import Array, per_row, previous
from pandem.methods.fertility import relative_rise
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.fertility import factor, teaching
from pandem.routines.fertility.durations import AXIS, POPULATION
from pandem.routines.fertility.pf_duration.calculation import (
    ALL_BIRTHS,
    ALL_WOMEN,
    BIRTHS,
    CHILDREN,
    PG,
    WOMEN,
    ByAge,
)

LEVEL = _("Las razones son parejas en todas las duraciones, lo que respalda un solo factor.")
IF_RISING = _(
    "Las razones suben un {percent:.0f}% de la primera duración a la última: la fecundidad "
    "marital puede estar bajando, y entonces el factor corrige de más. Prefiera las duraciones "
    "cortas."
)
IF_FALLING = _(
    "Las razones bajan un {percent:.0f}% de la primera duración a la última: o hay hijos "
    "anteriores a la unión, que abultan las primeras, o las mujeres mayores omiten hijos."
)


def steps(data: Data, result: PG) -> Iterator[Step]:
    comparison = result.comparison
    parity, rate, equivalent = map(
        Term, (comparison.parity, comparison.rate, comparison.equivalent)
    )
    text = _("Paridez: hijos tenidos (H) por mujer (M) en el grupo de duración i.")
    terms = {"H(i)": Term(data[CHILDREN], 0), "M(i)": Term(data[WOMEN], 0)}
    yield Step("parity", text, "P(i)", "{H(i)} / {M(i)}", terms, parity)
    yield _rate_step(data, BIRTHS, WOMEN, "g(i)", comparison.rate)
    text = _("Tasas acumuladas hasta el final del grupo, que abarca cinco años.")
    terms = {"C(i-1)": Term(previous(comparison.cumulated, 0)), "g(i)": rate}
    cumulated = Term(comparison.cumulated)
    yield Step("cumulated_fertility", text, "C(i)", "{C(i-1)} + 5 * {g(i)}", terms, cumulated)
    text = _(
        "Lo que habrían acumulado las mujeres del grupo con esas tasas. a y b salen de una "
        "parábola, y j es el grupo siguiente (para el último, el anterior)."
    )
    a, b = comparison.coefficients[:2]
    terms = {**terms, "a": Term(a, 3), "b": Term(b, 3), "g(j)": Term(comparison.neighbour)}
    formula = "{C(i-1)} + {a} * {g(i)} + {b} * {g(j)}"
    yield Step("equivalent_parity", text, "G(i)", formula, terms, equivalent)
    text = _("Razón {ratio}: lo declarado frente a lo que dan las tasas.", ratio="P/G")
    terms = {"P(i)": parity, "G(i)": equivalent}
    yield Step("ratio", text, "R(i)", "{P(i)} / {G(i)}", terms, Term(comparison.ratio))
    yield factor.step(result.factor)
    yield from _adjusted_steps(data, result)


def _rate_step(data: Data, births: Count, women: Count, symbol: str, rate: Array) -> Step:
    text = _("Tasa de un año: nacimientos (B) por mujer (M).")
    terms = {"B(i)": Term(data[births], 0), "M(i)": Term(data[women], 0)}
    return Step("fertility_rate", text, symbol, "{B(i)} / {M(i)}", terms, Term(rate))


def _adjusted_steps(data: Data, result: PG) -> Iterator[Step]:
    k, adjusted = result.factor.value, Term(result.adjusted)
    terms = {"K": Term(per_row(k)), "g(i)": Term(result.comparison.rate)}
    yield Step("adjusted_rate", _("Tasa corregida."), "g*(i)", "{K} * {g(i)}", terms, adjusted)
    text = _(
        "Fecundidad marital total: los hijos de una mujer que pasara por todas esas duraciones."
    )
    yield teaching.total_step("total_marital_fertility", text, "FMT", result.adjusted, "g")
    text = _("Nacimientos corregidos: los declarados (D), por el factor.")
    terms = {"K": Term(k), "D": Term(data[BIRTHS].sum(-1), 0)}
    yield Step("births", text, "B", "{K} * {D}", terms, Term(result.births, 0), once=True)
    if data.has(POPULATION):
        yield teaching.birth_rate_step(teaching.BIRTH_RATE, result.births, data[POPULATION])


def steps_by_age(data: Data, by_age: ByAge) -> Iterator[Step]:
    yield _rate_step(data, ALL_BIRTHS, ALL_WOMEN, "f(i)", by_age.rate)
    yield from teaching.adjusted_steps(data, by_age.adjustment, by_age.rate)


def charts(result: PG) -> Iterator[Chart]:
    title = _("Razón {ratio} por duración de la unión", ratio="P/G")
    yield factor.chart(result.factor, title, AXIS, "P/G")
    middles = result.factor.groups + 2.5
    rates = [
        Trace(_("corregida"), middles, result.adjusted),
        Trace(_("declarada"), middles, result.comparison.rate),
    ]
    caption = _("El método cambia el nivel de la curva, y conserva su forma.")
    title = _("Tasas de fecundidad por duración de la unión")
    yield Chart(title, AXIS, _("Tasa"), rates, level=0, caption=caption)


def diagnosis(result: PG) -> Iterator[Finding]:
    levels = teaching.CONSISTENT, teaching.TOO_FEW, teaching.TOO_MANY
    yield from factor.level_diagnosis(result.factor, *levels)
    rise = relative_rise(result.comparison.ratio)
    yield from factor.trend_diagnosis(rise, LEVEL, IF_RISING, IF_FALLING)
