"""The steps, chart and diagnosis of Bocaz's method."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import Label, _
from pandem.methods.arrays import Mask, per_row, ratio
from pandem.methods.bocaz import (
    CUMULATED,
    FEWEST_POINTS,
    OF_SHARES,
    PER_DEATH,
    Compatibility,
    Ordinate,
    explained_share,
)
from pandem.report import Chart, Step, Term, Toggle, Trace, Value
from pandem.routines.censuses.bocaz.calculation import (
    APPROXIMATION,
    FIT,
    FIT_AGES,
    FORM,
    PROPORTIONS,
    is_within_reach,
    point_ages,
)
from pandem.routines.equations import LEAST_SQUARES_SLOPE

COMPATIBLE_FACTORS = (0.95, 1.05)

_GROWTH_APART, _DEATH_RATES_APART = 0.003, 0.1
_ALIGNED = 0.9
_BOCAZ, _BOCAZ_AND_OURS = _("Bocaz, 1979"), _("Bocaz, 1979; umbral propio")


def symbols(form: int) -> tuple[str, str, str]:
    """Those of the persons, the deaths, and the third ordinate."""
    persons, deaths = "cd" if form in OF_SHARES else "ND"
    if form in CUMULATED:
        return f"{persons}(a)", f"{deaths}(a+)", f"{persons}(a+)"
    return f"{persons}(a)", f"{deaths}(a)", f"-{persons}'(a)"


def _roles(form: int) -> tuple[int, int, int]:
    """Which ordinates are the numerators of x and of y, and which divides them."""
    return (1, 0, 2) if form in CUMULATED else (0, 2, 1) if form in PER_DEATH else (1, 2, 0)


def _axes(form: int) -> tuple[str, str]:
    across, up, base = (symbols(form)[role] for role in _roles(form))
    return f"{across}/{base}", f"{up}/{base}"


def equation(form: int) -> str:
    (x, y), mortality = _axes(form), "m" if form in OF_SHARES else "K"
    return f"{y} = {mortality} + r {x}" if form in PER_DEATH else f"{y} = r + {mortality} {x}"


def has_result(result: Compatibility) -> Mask:
    return np.asarray((result.used.sum(-1) >= FEWEST_POINTS) & (result.death_rate > 0))


def steps(data: Data, result: Compatibility) -> Iterator[Step]:
    yield from _ordinates(data, result)
    form = data[FORM]
    values = result.persons.value, result.deaths.value, result.third.value
    across, up, base = ((symbols(form)[n], Term(values[n], _decimals(form))) for n in _roles(form))
    for key, text, above, value in [
        ("x", _("La abscisa del punto."), across, result.x),
        ("y", _("La altura del punto."), up, result.y),
    ]:
        formula = f"{{{above[0]}}} / {{{base[0]}}}"
        yield Step(key, text, key, formula, dict([above, base]), Term(value, 6))
    yield from _line(data, result)
    yield from _rates(data, result)


def _decimals(form: int) -> int:
    return 6 if form in OF_SHARES else 2


def _weighted(symbol: str, what: Label, ordinate: Ordinate, decimals: int) -> Step:
    terms = {}
    for n in range(ordinate.weights.shape[-1]):
        terms[f"p{n + 1}"] = Term(ordinate.weights[:, n])
        terms[f"G{n + 1}"] = Term(ordinate.groups[..., n], decimals)
    formula = " + ".join(f"{{p{n}}} * {{G{n}}}" for n in range(1, len(terms) // 2 + 1))
    return Step(None, what, symbol, formula, terms, Term(ordinate.value, decimals))


def _ordinates(data: Data, result: Compatibility) -> Iterator[Step]:
    form, decimals = data[FORM], _decimals(data[FORM])
    persons, deaths, third = symbols(form)
    text = _(
        "Población de la edad a del punto. Las G son su grupo o varios seguidos en torno a él, y "
        "las p, los pesos de la aproximación."
    )
    if form in OF_SHARES:
        text = _("{text} Cada columna se dividió antes por su total.", text=text)
    yield _weighted(persons, text, result.persons, decimals)
    if form in CUMULATED:
        text = _("Defunciones anuales de esa edad y más; aquí las G son sumas de grupos.")
        yield _weighted(deaths, text, result.deaths, decimals)
        yield _weighted(third, _("Población de esa edad y más."), result.third, decimals)
        return
    yield _weighted(deaths, _("Defunciones anuales de esa edad."), result.deaths, decimals)
    text = _("Lo que baja la población de una edad a la siguiente.")
    if data[APPROXIMATION] != "logarithmic":
        yield _weighted(third, text, result.third, decimals)
        return
    terms = {
        persons: Term(result.persons.value, decimals),
        "G(i-1)": Term(result.third.groups[..., 0], decimals),
        "G(i+1)": Term(result.third.groups[..., 2], decimals),
    }
    formula = f"{{{persons}}} * ln({{G(i-1)}} / {{G(i+1)}}) / 10"
    yield Step(None, text, third, formula, terms, Term(result.third.value, decimals))


def _line(data: Data, result: Compatibility) -> Iterator[Step]:
    line, slope = result.line, Term(result.line.slope, 5)
    if data[FIT] == "wald":
        text = _("Pendiente: une los puntos medios de la mitad con menor x (1) y de la otra (2).")
        ends = {"y2": line.y + line.rise, "y1": line.y, "x2": line.x + line.run, "x1": line.x}
        formula, terms = "({y2} - {y1}) / ({x2} - {x1})", {k: Term(v, 6) for k, v in ends.items()}
    else:
        text = LEAST_SQUARES_SLOPE
        formula, terms = "{Sxy} / {Sxx}", {"Sxy": Term(line.rise, 8), "Sxx": Term(line.run, 8)}
    yield Step("slope", text, "B", formula, terms, slope, once=True)
    text = _("Donde corta el eje la recta, que pasa por el punto medio (x1, y1).")
    terms = {"y1": Term(line.y, 6), "B": slope, "x1": Term(line.x, 6)}
    yield Step(
        "intercept", text, "A", "{y1} - {B} * {x1}", terms, Term(line.intercept, 5), once=True
    )
    terms = {
        "A": Term(per_row(line.intercept), 5),
        "B": Term(per_row(line.slope), 5),
        "x": Term(result.x, 6),
    }
    text = _("La altura de la recta en este punto.")
    yield Step("fitted", text, "y*", "{A} + {B} * {x}", terms, Term(result.on_line, 6))


def _rates(data: Data, result: Compatibility) -> Iterator[Step]:
    growth, death, factor = (
        Term(result.growth_rate, 5),
        Term(result.death_rate, 5),
        Term(result.factor),
    )
    of_growth, of_deaths = "BA" if data[FORM] in PER_DEATH else "AB"
    text = _("Tasa de crecimiento.")
    yield Step("growth_rate", text, "r", f"{{{of_growth}}}", {of_growth: growth}, growth, once=True)
    registered, text = Term(result.registered_rate, 5), _("Tasa bruta de mortalidad.")
    if not data[PROPORTIONS]:
        terms = {"D": Term(result.total_deaths, 1), "N": Term(result.total_persons, 0)}
        what = _("Tasa registrada: las defunciones de un año entre la población.")
        yield Step("registered_death_rate", what, "m0", "{D} / {N}", terms, registered, once=True)
    if data[FORM] in OF_SHARES:
        yield Step(
            "death_rate", text, "m", f"{{{of_deaths}}}", {of_deaths: death}, death, once=True
        )
    else:
        formula, terms = f"{{{of_deaths}}} * {{m0}}", {of_deaths: factor, "m0": registered}
        yield Step("death_rate", text, "m", formula, terms, death, once=True)
    terms, births = {"r": growth, "m": death}, Term(result.birth_rate, 5)
    yield Step(
        "birth_rate", _("Tasa bruta de natalidad."), "b", "{r} + {m}", terms, births, once=True
    )
    if not data[PROPORTIONS]:
        text = _("Factor por el que habría que multiplicar las defunciones.")
        yield Step(
            "factor", text, "K", "{m} / {m0}", {"m": death, "m0": registered}, factor, once=True
        )
        text = _("Cobertura: la parte de las defunciones que se registra.")
        completeness = Term(ratio(1, result.factor))
        yield Step("completeness", text, "C", "1 / {K}", {"K": factor}, completeness, once=True)


def chart(data: Data, result: Compatibility) -> Chart:
    shown = is_within_reach(data)
    x, y = result.x[..., shown], result.y[..., shown]
    ends = np.stack([np.zeros(x.shape[:-1]), np.fmax.reduce(x, axis=-1)], axis=-1)
    line = result.line.at(ends)
    values = [
        Value(None, _("Crecimiento:"), result.growth_rate),
        Value(None, _("Mortalidad:"), result.death_rate),
    ]
    if not data[PROPORTIONS]:
        values.append(Value(None, _("Factor:"), result.factor))
    return Chart(
        _("Forma {form} de Bocaz", form=data[FORM]),
        *_axes(data[FORM]),
        [
            Trace(_("edades"), x, y, "points", ~result.used[..., shown]),
            Trace(_("recta"), ends, line, "line"),
        ],
        caption=_("En una población estable forman una recta. Los huecos no entran en el ajuste."),
        toggle=Toggle(FIT_AGES, point_ages(data)[shown].tolist()),
        values=values,
    )


def diagnosis(data: Data, forms: dict[int, Compatibility]) -> Iterator[Finding]:
    result = forms[data[FORM]]
    if not data[PROPORTIONS]:
        yield from _coverage(result)
    message = _(
        "Los puntos se apartan de la recta, sobre todo el del grupo que empieza a los {age:.0f} "
        "años: las edades son irregulares o hay migración, y el resultado es frágil."
    )
    age = point_ages(data)[np.where(result.used, abs(result.y - result.on_line), 0).argmax(-1)]
    scattered = explained_share(result) < _ALIGNED
    yield diagnose(scattered, "points-scattered", message, _BOCAZ_AND_OURS, age=age)
    form = 2 if data[FORM] in CUMULATED else 6 if data[PROPORTIONS] else 5
    other = forms[form]
    alike = (abs(other.growth_rate - result.growth_rate) <= _GROWTH_APART) & (
        abs(other.death_rate / result.death_rate - 1) <= _DEATH_RATES_APART
    )
    message = _("La forma {form}, que es de otro tipo, da casi las mismas tasas: eso las respalda.")
    yield diagnose(
        has_result(other) & alike, "forms-agree", message.fill(form=form), _BOCAZ_AND_OURS
    )
    message = _(
        "La forma {form}, que es de otro tipo, da tasas distintas: no publique una sin la otra. "
        "Las edades irregulares dañan más a las formas 1 a 4, y un registro desigual por edades, a "
        "la 5 y la 6.",
        form=form,
    )
    yield diagnose(has_result(other) & ~alike, "forms-differ", message, _BOCAZ_AND_OURS)


def _coverage(result: Compatibility) -> Iterator[Finding]:
    (least, most), factor = COMPATIBLE_FACTORS, result.factor
    message = _("Según esta forma, el censo y el registro tienen una cobertura parecida.")
    yield diagnose((factor >= least) & (factor <= most), "compatible", message, _BOCAZ)
    message = _(
        "Según esta forma, y frente al censo, al registro le falta el {percent:.0f}% de las "
        "defunciones."
    )
    yield diagnose(factor > most, "deaths-missing", message, _BOCAZ, percent=100 - 100 / factor)
    message = _(
        "Sobran defunciones para esta población: o el censo omite más que el registro, o se "
        "registran muertes de quienes vivían en otro lugar."
    )
    yield diagnose(factor < least, "deaths-in-excess", message, _BOCAZ)
