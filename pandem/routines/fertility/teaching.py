"""The steps, chart and diagnosis of the routines that compare lifetime with current fertility."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Count, Data, Finding, diagnose
from pandem.language import Label, Text, _
from pandem.methods.arrays import Array, following, per_row, previous
from pandem.methods.fertility import FERTILE_AGES, Adjustment, Comparison, ratio_rise
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.fertility.current_fertility import BIRTHS, SOURCE, WOMEN

# Under constant fertility the interpolation alone tilts the ratios by less than this.
NOTABLE_TILT = 0.05
NEAR_ONE = 0.05
ODD_FIRST_RATIO = 0.25
MANUAL_X = _("Manual X, cap. II; umbral propio")

CONSISTENT = _(
    "El factor es cercano a 1: los nacimientos del último año concuerdan con lo acumulado."
)
TOO_FEW = _(
    "Los nacimientos del último año son el {percent:.0f}% de los que pide lo acumulado: o se "
    "omitieron, o se declararon los de un período más corto, o la fecundidad bajó."
)
TOO_MANY = _(
    "Los nacimientos del último año superan en un {percent:.0f}% a los que pide lo acumulado: "
    "o abarcan más de un año, o las mujeres jóvenes omiten hijos."
)
BIRTH_RATE = _("Natalidad: los nacimientos de un año (B) por habitante (N).")
LEVEL = _("Las razones son parejas de 20 a 44 años, lo que respalda un solo factor.")
OLDER_OMIT = _(
    "Las razones bajan un {percent:.0f}% de 20-24 a 40-44, como cuando las mujeres mayores "
    "omiten hijos: confíe en los grupos jóvenes."
)


class Names(NamedTuple):
    """A routine's columns, and the JSON keys of its P, f, cumulated f and F."""

    lifetime: Count
    last_year: Count
    parity: Text
    ratio: Label
    keys: tuple[str, str, str, str]


def steps(data: Data, names: Names, comparison: Comparison, result: Adjustment) -> Iterator[Step]:
    yield from _ratios(data, names, comparison)
    yield factor_step(comparison.ratio, result.weights, result.factor)
    yield _conventional_from_counts(data, result)
    yield from _adjusted(result)


def factor_step(ratios: Array, weights: Array, factor: Array) -> Step:
    weights = np.broadcast_to(weights, ratios.shape)
    used = np.flatnonzero(weights.reshape(-1, ratios.shape[-1]).any(axis=0)).tolist()
    terms = {f"R({n + 1})": Term(ratios[..., n]) for n in used}
    formula = " + ".join(f"{{{name}}}" for name in terms)
    formula = f"({formula}) / {len(used)}" if len(used) > 1 else formula
    if (weights > 1).any():
        terms |= {f"M({n + 1})": Term(weights[..., n], 0) for n in used}
        products = " + ".join(f"{{M({n + 1})}} * {{R({n + 1})}}" for n in used)
        formula = f"({products}) / ({' + '.join(f'{{M({n + 1})}}' for n in used)})"
    text = _("Factor de corrección: el promedio de las razones de los grupos elegidos.")
    return Step("factor", text, "K", formula, terms, Term(factor), once=True)


def total_step(key: str, text: Text, symbol: str, rates: Array, letter: str = "f") -> Step:
    """Five times the sum of the rates."""
    terms = {f"{letter}{n + 1}": Term(rates[..., n]) for n in range(rates.shape[-1])}
    formula = f"5 * ({' + '.join(f'{{{name}}}' for name in terms)})"
    return Step(key, text, symbol, formula, terms, Term(5 * rates.sum(-1)), once=True)


def birth_rate_step(text: Text, births: Array, population: float) -> Step:
    terms = {"B": Term(births, 0), "N": Term(population, 0)}
    return Step("birth_rate", text, "b", "{B} / {N}", terms, Term(births / population), once=True)


def _ratios(data: Data, names: Names, comparison: Comparison) -> Iterator[Step]:
    women, keys = Term(data[WOMEN], 0), names.keys
    parity, rate = Term(comparison.parity), Term(comparison.rate)
    terms = {"H(i)": Term(data[names.lifetime], 0), "M(i)": women}
    yield Step(keys[0], names.parity, "P(i)", "{H(i)} / {M(i)}", terms, parity)
    text = _("Tasa del último año: {what} (B) por mujer.", what=str(names.last_year.label).lower())
    terms = {"B(i)": Term(data[names.last_year], 0), "M(i)": women}
    yield Step(keys[1], text, "f(i)", "{B(i)} / {M(i)}", terms, rate)
    yield from comparison_steps(comparison, names.ratio, *keys[2:])


def comparison_steps(
    comparison: Comparison,
    ratio: Label = "P/F",
    cumulated_key: str = "cumulated_fertility",
    equivalent_key: str = "equivalent_parity",
) -> Iterator[Step]:
    """From P(i) and f(i) to their ratio."""
    parity, rate, cumulated, equivalent = map(
        Term, (comparison.parity, comparison.rate, comparison.cumulated, comparison.equivalent)
    )
    before = Term(previous(comparison.cumulated, 0))
    text = _("Tasas acumuladas hasta el final del grupo, que abarca cinco años.")
    terms = {"FA(i-1)": before, "f(i)": rate}
    yield Step(cumulated_key, text, "FA(i)", "{FA(i-1)} + 5 * {f(i)}", terms, cumulated)
    text = _(
        "Lo que habrían acumulado las mujeres del grupo con esas tasas. a, b y c son los "
        "coeficientes de Coale y Trussell, y j el grupo siguiente (para el último, el anterior)."
    )
    a, b, c = comparison.coefficients
    terms = {
        **terms,
        "a": Term(a, 3),
        "b": Term(b, 3),
        "c": Term(c, 5),
        "f(j)": Term(comparison.neighbour),
    }
    terms["FA(7)"] = Term(comparison.cumulated[..., -1:])
    formula = "{FA(i-1)} + {a} * {f(i)} + {b} * {f(j)} + {c} * {FA(7)}"
    yield Step(equivalent_key, text, "F(i)", formula, terms, equivalent)
    text = _("Razón {ratio}: lo declarado frente a lo que dan las tasas.", ratio=ratio)
    terms = {"P(i)": parity, "F(i)": equivalent}
    yield Step("ratio", text, "R(i)", "{P(i)} / {F(i)}", terms, Term(comparison.ratio))


def adjusted_steps(data: Data, result: Adjustment, rate: Array) -> Iterator[Step]:
    """From the reported rate, f(i), to the adjusted total."""
    text = _("Las tasas ya son por edad de la madre al parto: no se desplazan.")
    if data[SOURCE] == "census":
        text = _(
            "Tasa por edad al parto. Las madres tenían medio año menos que en el censo: una "
            "parte, t, de cada tasa pasa al grupo anterior."
        )
    yield _conventional(data, result, text, "{f(i)}", {"f(i)": Term(rate)})
    yield from _adjusted(result)


def _conventional_from_counts(data: Data, result: Adjustment) -> Step:
    text = _("Tasa de fecundidad, con todos los nacimientos (B), por edad de la madre al parto.")
    if data[SOURCE] == "census":
        text = _(
            "Tasa por edad al parto, con todos los nacimientos (B). Las madres tenían medio año "
            "menos que en el censo: una parte, t, de cada tasa pasa al grupo anterior."
        )
    terms = {"B(i)": Term(data[BIRTHS], 0), "M(i)": Term(data[WOMEN], 0)}
    return _conventional(data, result, text, "{B(i)} / {M(i)}", terms)


def _conventional(
    data: Data, result: Adjustment, text: Text, formula: str, terms: dict[str, Term]
) -> Step:
    if data[SOURCE] == "census":
        moved = result.moved_down
        terms = {**terms, "t(i)": Term(moved), "t(i+1)": Term(following(moved, 0))}
        formula += " - {t(i)} + {t(i+1)}"
    return Step("conventional_rate", text, "5fx", formula, terms, Term(result.conventional))


def _adjusted(result: Adjustment) -> Iterator[Step]:
    conventional = Term(result.conventional)
    terms = {"K": Term(per_row(result.factor)), "5fx": conventional}
    yield Step(
        "adjusted_rate", _("Tasa corregida."), "f*(i)", "{K} * {5fx}", terms, Term(result.adjusted)
    )
    text = _("Fecundidad total corregida: los hijos que tendría una mujer con las siete tasas.")
    yield total_step("total_fertility", text, "FT", result.adjusted)


def charts(names: Names, comparison: Comparison, result: Adjustment) -> Iterator[Chart]:
    middles, age = FERTILE_AGES + 2.5, _("Edad")
    ratios = Trace(names.ratio, middles, comparison.ratio, doubtful=FERTILE_AGES == 15)
    factor = Trace(_("factor"), middles, per_row(result.factor) + 0 * middles, "line")
    caption = _(
        "Con fecundidad constante y buenos datos, los puntos quedan a una misma altura. El de "
        "15-19, hueco, es poco fiable."
    )
    title = _("Razón {ratio} por edad", ratio=names.ratio)
    yield Chart(title, age, names.ratio, [ratios, factor], level=1, caption=caption)
    yield rates_chart(result)


def rates_chart(result: Adjustment) -> Chart:
    middles = FERTILE_AGES + 2.5
    rates = [
        Trace(_("corregida"), middles, result.adjusted),
        Trace(_("declarada"), middles, result.conventional),
    ]
    caption = _("El método cambia el nivel de la curva, y conserva su forma.")
    title = _("Tasas de fecundidad por edad")
    return Chart(title, _("Edad"), _("Tasa"), rates, level=0, caption=caption)


def diagnosis(comparison: Comparison, result: Adjustment, if_rising: Text) -> Iterator[Finding]:
    factor, rise = result.factor, ratio_rise(comparison.ratio)
    yield diagnose(abs(factor - 1) <= NEAR_ONE, "births-consistent", CONSISTENT, MANUAL_X)
    yield diagnose(factor > 1 + NEAR_ONE, "births-low", TOO_FEW, MANUAL_X, percent=100 / factor)
    yield diagnose(
        factor < 1 - NEAR_ONE, "births-high", TOO_MANY, MANUAL_X, percent=100 / factor - 100
    )
    yield diagnose(abs(rise) <= NOTABLE_TILT, "ratios-level", LEVEL, MANUAL_X)
    yield diagnose(rise > NOTABLE_TILT, "ratios-trend-up", if_rising, MANUAL_X)
    yield diagnose(
        rise < -NOTABLE_TILT, "ratios-trend-down", OLDER_OMIT, MANUAL_X, percent=-100 * rise
    )
    falls = (np.diff(comparison.parity) < 0).any(axis=-1)
    age = FERTILE_AGES[1:][(np.diff(comparison.parity) < 0).argmax(axis=-1)]
    message = _(
        "Lo acumulado por mujer baja al llegar a los {age:.0f} años. Como no puede disminuir con "
        "la "
        "edad, lo más probable es que desde esa edad se omitan hijos."
    )
    yield diagnose(falls, "parity-declines", message, MANUAL_X, age=age)
    yield odd_first_ratio(comparison.ratio)


def odd_first_ratio(ratios: Array) -> Finding:
    odd = abs(ratios[..., 0] / ratios[..., 1] - 1) > ODD_FIRST_RATIO
    message = _(
        "La razón de 15-19 se aparta de la siguiente: tiene pocos nacimientos, y no cuenta."
    )
    return diagnose(odd, "first-ratio-odd", message, MANUAL_X)
