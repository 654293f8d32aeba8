"""The steps, charts and diagnosis that the two routines share."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, Numbers, diagnose
from pandem.language import Text, _
from pandem.methods.arrays import Array, per_row
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.lines import least_squares
from pandem.methods.registered_births import older
from pandem.report import Chart, Step, Term, Trace, Value
from pandem.report.blocks import Toggle
from pandem.routines.fertility.registers.calculation import Register
from pandem.routines.fertility.registers.listing import Adjusted, span_label
from pandem.routines.fertility.teaching import MANUAL_X, NEAR_ONE, total_step

NOTABLE_TREND = 0.05
_LOW_FOR_THE_YOUNG = 0.8


def yearly_steps(data: Data, result: Adjusted) -> Iterator[Step]:
    """How the last year's rate was found, in the group of the cohort's age."""
    register, cohorts = result.register, len(result.averaged)
    if not (mid_year := register.mid_year):
        return
    year = f"{register.years[-1]:.0f}"
    women = Term(mid_year.women[..., -1, :cohorts], 0)
    text = _(
        "Mujeres del grupo a mitad de {year}: las de un censo (N), con su ajuste, crecen durante "
        "t años a la tasa r que hay entre ese censo y el siguiente. Igual para cada año.",
        year=year,
    )
    terms = {
        "N": Term(mid_year.counted[..., -1, :cohorts], 0),
        "r": Term(mid_year.growth_rate[..., -1, :cohorts], 6),
        "t": Term(mid_year.elapsed[-1], 3),
    }
    yield Step(None, text, "W", "{N} * exp({r} * {t})", terms, women)
    births = [data.at(column, register.years[-1:]) for column in register.columns[:cohorts]]
    terms = {"B": Term(np.concatenate(births, axis=-1), 0), "W": women}
    text = _("Tasa del grupo en {year}: nacimientos registrados (B) por mujer.", year=year)
    yield Step(None, text, "f", "{B} / {W}", terms, Term(register.rates[..., -1, :cohorts]))


def cumulation_steps(result: Adjusted, key: str, symbol: str) -> Iterator[Step]:
    register, cohorts = result.register, len(result.averaged)
    parts, sums = register.split, {}
    for period in range(len(register.years) // 5):
        yield from _period_steps(register, period, cohorts)
        sums[f"A{period + 1}"] = Term(parts.own[..., period, :])
        sums[f"C{period + 1}"] = Term(parts.from_below[..., period, :])
    text = _("Hijos registrados por mujer de la cohorte: la suma de sus partes.")
    formula = " + ".join(f"{{{name}}}" for name in sums)
    yield Step(key, text, symbol, formula, sums, Term(parts.cumulated))


def _period_steps(register: Register, period: int, cohorts: int) -> Iterator[Step]:
    end = len(register.years) - 5 * period
    rows, parts = range(end - 5, end), register.split
    own = _(
        "Hijos de la cohorte en {years}, en el grupo en que terminó ese quinquenio: de la tasa f "
        "de cada año le toca la parte s, el factor de separación de Hill según f1/f2."
    )
    below = _("Los que tuvo en {years} en el grupo anterior: el resto de cada tasa de ese grupo.")
    for steps, letter, text, product, sums in [
        (period, "A", own, "{s#} * {f#}", parts.own),
        (period + 1, "C", below, "(1 - {s#}) * {f#}", parts.from_below),
    ]:
        terms, products = {}, []
        for row in rows:
            year = f"({register.years[row]:.0f})"
            terms[f"s{year}"] = Term(older(parts.share[..., row, :], steps, cohorts), 3)
            terms[f"f{year}"] = Term(older(register.rates[..., row, :], steps, cohorts))
            products.append(product.replace("#", year))
        yield Step(
            None,
            text.fill(years=span_label(register.years[end - 5 : end])),
            f"{letter}{period + 1}",
            " + ".join(products),
            terms,
            Term(sums[..., period, :]),
            only=np.arange(cohorts) >= steps,
        )


def adjustment_steps(result: Adjusted, rate: Text) -> Iterator[Step]:
    """`rate` says which registered rate is adjusted."""
    found, cohorts = result.completeness, len(result.averaged)
    used = np.flatnonzero(result.averaged).tolist()
    terms = {f"c({n + 1})": Term(found.by_cohort[..., n]) for n in used}
    formula = f"({' + '.join(f'{{{name}}}' for name in terms)}) / {len(used)}"
    text = _("Cobertura del registro: el promedio de las cohortes elegidas.")
    yield Step("completeness", text, "c", formula, terms, Term(found.mean), once=True)
    terms, text = {"c": Term(found.mean)}, _("El factor de corrección es su inverso.")
    yield Step("factor", text, "K", "1 / {c}", terms, Term(found.factor), once=True)
    terms = {"K": Term(per_row(found.factor)), "f(i)": Term(result.rate[..., :cohorts])}
    adjusted = Term(result.adjusted[..., :cohorts])
    yield Step("adjusted_rate", rate, "f*(i)", "{K} * {f(i)}", terms, adjusted)
    if result.has_all_ages:
        text = _("Fecundidad total corregida: los hijos que tendría una mujer con las siete tasas.")
        yield total_step("total_fertility", text, "FT", result.adjusted)


def charts(result: Adjusted, chosen_by: Numbers) -> Iterator[Chart]:
    found, register = result.completeness, result.register
    ages = FERTILE_AGES[: len(result.averaged)]
    traces = [
        Trace(_("cohortes"), ages + 2.5, found.by_cohort, doubtful=~result.averaged),
        Trace(_("promedio"), ages + 2.5, per_row(found.mean) + 0 * ages, "line"),
    ]
    yield Chart(
        _("Cobertura del registro por cohorte"),
        _("Edad"),
        _("Cobertura"),
        traces,
        level=1,
        caption=_("Los puntos deberían quedar a una misma altura. Los huecos no se promedian."),
        toggle=Toggle(chosen_by, ages.tolist()),
        values=[Value(None, "c =", found.mean), Value(None, "K =", found.factor)],
    )
    last = 10 + 5 * len(register.columns) + 4
    title = _("Fecundidad registrada cada año, de los 15 a los {last} años", last=last)
    trace = Trace(_("registrada"), register.years, 5 * register.rates.sum(-1))
    caption = _("Un salto brusco suele ser un cambio del registro, y no de la fecundidad.")
    yield Chart(title, _("Año"), _("Hijos por mujer"), [trace], caption=caption)
    middles = FERTILE_AGES[: len(register.columns)] + 2.5
    traces = [
        Trace(_("corregida"), middles, result.adjusted),
        Trace(_("registrada"), middles, result.rate),
    ]
    caption = _("El método cambia el nivel de la curva, y conserva su forma.")
    yield Chart(
        _("Tasas de fecundidad por edad"), _("Edad"), _("Tasa"), traces, level=0, caption=caption
    )


def trend(by_cohort: Array, first: int, last: int) -> Array:
    """The relative rise of a line through the cohorts of those ages; NaN with under two."""
    ages = FERTILE_AGES[: by_cohort.shape[-1]]
    used = (ages >= first) & (ages <= last)
    if used.sum() < 2:
        return by_cohort[..., 0] * np.nan
    line = least_squares(ages[used], by_cohort[..., used])
    return np.asarray(line.slope * np.ptp(ages[used]) / line.y)


def diagnosis(
    result: Adjusted, rise: Array, if_rising: Text, if_falling: Text
) -> Iterator[Finding]:
    mean, by_cohort = result.completeness.mean, result.completeness.by_cohort
    message = _("El registro concuerda con los hijos declarados: está prácticamente completo.")
    yield diagnose(abs(mean - 1) <= NEAR_ONE, "register-complete", message, MANUAL_X)
    message = _("Al registro le falta el {percent:.0f}% de los hijos que declaran las mujeres.")
    missing = 100 * (1 - mean)
    yield diagnose(mean < 1 - NEAR_ONE, "register-incomplete", message, MANUAL_X, percent=missing)
    message = _("La cobertura no sube ni baja con la edad, lo que respalda un solo factor.")
    yield diagnose(abs(rise) <= NOTABLE_TREND, "completeness-level", message, MANUAL_X)
    yield diagnose(rise > NOTABLE_TREND, "completeness-rises", if_rising, MANUAL_X)
    yield diagnose(rise < -NOTABLE_TREND, "completeness-falls", if_falling, MANUAL_X)
    message = _(
        "La cobertura de 15-19 es mucho menor que el promedio. Si las madres muy jóvenes inscriben "
        "menos a sus hijos, la tasa corregida de esa edad sigue siendo baja."
    )
    low = by_cohort[..., 0] < _LOW_FOR_THE_YOUNG * mean
    yield diagnose(low, "young-mothers-low", message, MANUAL_X)
