"""The report of Bocaz's method."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, five_year_labels, refuse, warn
from pandem.language import Label, _
from pandem.methods.arrays import Array, ratio
from pandem.methods.bocaz import CUMULATED, FEWEST_POINTS, OF_SHARES, PER_DEATH, Compatibility
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Offers,
    Remark,
    Results,
    Section,
    Steps,
    Value,
)
from pandem.routines.censuses.bocaz import teaching
from pandem.routines.censuses.bocaz.calculation import (
    APPROXIMATION,
    DEATHS,
    FIRST_AGE,
    FIT_AGES,
    FORM,
    POPULATION,
    PROPORTIONS,
    TABLE,
    death_rate_from_ten,
    is_within_reach,
    point_ages,
)
from pandem.routines.offers import GrowthRate

_PLAUSIBLE_GROWTH = (-0.01, 0.045)
_PLAUSIBLE_DEATH_RATES = (0.002, 0.05)
_PLAUSIBLE_BIRTH_RATES = (0.005, 0.065)
_FIRST_POINT_WEIGHT = 0.02
_GROWTH = _("Tasa de crecimiento")
_DEATH_RATE = _("Tasa bruta de mortalidad")
_BIRTH_RATE = _("Tasa bruta de natalidad")


def report(data: Data, forms: dict[int, Compatibility]) -> Iterator[Block | Finding]:
    form, result = data[FORM], forms[data[FORM]]
    yield from _doubts(data, result)
    subtitle = _("Forma {form}: {equation}", form=form, equation=teaching.equation(form))
    yield Heading(_("COMPATIBILIDAD ENTRE POBLACIÓN Y MORTALIDAD (BOCAZ)"), subtitle)
    yield _given(data)
    groups = five_year_labels(point_ages(data))
    yield Results("points", _("EDAD"), groups, _points(data, result))
    yield Value("intercept", _("Ordenada en el origen ="), result.line.intercept, 5)
    yield Value("slope", _("Pendiente ="), result.line.slope, 5, "beside")
    yield from _rates(data, result)
    yield Remark(_("Las tasas son por persona. La recta supone una población estable y cerrada."))
    yield Section(_("Comparación de las formas"))
    yield _comparison(data, forms)
    yield Steps(groups, lambda: teaching.steps(data, result), min(4, len(groups) - 1))
    yield Charts(lambda: [teaching.chart(data, result)])
    yield from teaching.diagnosis(data, forms)
    yield Offers(lambda: [_growth(result)])


def _doubts(data: Data, result: Compatibility) -> Iterator[Finding]:
    points = result.used.sum(-1)
    message = _("La recta necesita {least} puntos, y tiene {points}.", least=FEWEST_POINTS)
    chooser = FIT_AGES if data.has(FIT_AGES) else FIRST_AGE
    yield refuse(points < FEWEST_POINTS, "too-few-points", message, at=chooser, points=points)
    message = _("La recta no da una mortalidad positiva: pruebe otra forma u otras edades.")
    yield refuse(~(result.death_rate > 0), "no-death-rate", message, at=FORM)
    message = _(
        "La interpolación da una cifra negativa en este grupo, y su punto es falso: sáquelo del "
        "ajuste, o use la aproximación lineal."
    )
    for column, ordinate in (POPULATION, result.persons), (DEATHS, result.deaths):
        negative = (ordinate.value < 0) & result.used
        yield warn(negative, "negative-ordinate", message, at=column, ages=point_ages(data))
    message = _("{label}: {rate:.4f} queda fuera de lo habitual ({least} a {most}).")
    for code, label, rate, (least, most) in [
        ("implausible-growth", _GROWTH, result.growth_rate, _PLAUSIBLE_GROWTH),
        ("implausible-death-rate", _DEATH_RATE, result.death_rate, _PLAUSIBLE_DEATH_RATES),
        ("implausible-birth-rate", _BIRTH_RATE, result.birth_rate, _PLAUSIBLE_BIRTH_RATES),
    ]:
        odd = (rate < least) | (rate > most)
        yield warn(odd, code, message.fill(label=label, least=least, most=most), rate=rate)
    if data[FORM] not in CUMULATED:
        message = _(
            "El punto de 5-9 usa el grupo 0-4, y sesga la recta aun con datos perfectos. Sin él, "
            "la mortalidad es {rate:.4f}: empiece el ajuste en 10."
        )
        rate = death_rate_from_ten(data)
        weighs = abs(rate / result.death_rate - 1) > _FIRST_POINT_WEIGHT
        yield warn(weighs, "first-point-biased", message, rate=rate)
    if not data[PROPORTIONS]:
        least, most = teaching.COMPATIBLE_FACTORS
        message = _(
            "El factor, {factor:.3f}, no está entre {least} y {most}: el censo y las defunciones "
            "no son compatibles, o la población no es estable.",
            least=least,
            most=most,
        )
        apart = (result.factor < least) | (result.factor > most)
        yield warn(apart, "incompatible", message, factor=result.factor)


def _given(data: Data) -> Results:
    """Distributions come in any unit, and are shown as shares of 1."""
    columns = [
        Column(None, own.label, ratio(data[own], data[own].sum(-1, keepdims=True)), 6)
        if data[PROPORTIONS]
        else Column(None, own.label, data[own], 0)
        for own in (POPULATION, DEATHS)
    ]
    return Results(None, _("EDAD"), data.row_labels(TABLE), columns, on_screen=False)


def _points(data: Data, result: Compatibility) -> list[Column]:
    form, ages = data[FORM], point_ages(data)
    at_bound = form in CUMULATED and data[APPROXIMATION] != "mid-group"
    gaps = [
        Gap(~is_within_reach(data), _("su fórmula llega hasta el grupo abierto.")),
        Gap(True, _("habría que dividir por cero.")),
    ]
    ordinates = result.persons, result.deaths, result.third
    decimals, x_decimals = (6 if form in OF_SHARES else 1), (4 if form in PER_DEATH else 6)
    return [
        Column("age", "", ages + (0 if at_bound else 2.5), 1, shown=False),
        *(
            Column(None, symbol, own.value, decimals, gaps)
            for symbol, own in zip(teaching.symbols(form), ordinates, strict=True)
        ),
        Column("x", "x", result.x, x_decimals, gaps),
        Column("y", "y", result.y, 6, gaps),
        Column("fitted", _("y DE LA\nRECTA"), result.on_line, 6, gaps),
        Column(None, _("SE\nUSA"), np.where(result.used, "*", "")),
    ]


def _rates(data: Data, result: Compatibility) -> Iterator[Block]:
    figures = [
        ("growth_rate", _GROWTH, result.growth_rate, 5),
        ("death_rate", _DEATH_RATE, result.death_rate, 5),
        ("birth_rate", _BIRTH_RATE, result.birth_rate, 5),
    ]
    if not data[PROPORTIONS]:
        figures += [
            (
                "registered_death_rate",
                _("Tasa de mortalidad registrada"),
                result.registered_rate,
                5,
            ),
            ("factor", _("Factor de corrección"), result.factor, 4),
            ("completeness", _("Cobertura de las defunciones"), ratio(1, result.factor), 4),
        ]
    for key, label, value, decimals in figures:
        yield Value(key, _("{label} =", label=label), value, decimals)
        yield Headline(key, label, value, decimals)


def _comparison(data: Data, forms: dict[int, Compatibility]) -> Results:
    stands = np.stack([teaching.has_result(own) for own in forms.values()], axis=-1)
    gaps = [Gap(True, _("esa forma tiene pocos puntos, o no da una mortalidad positiva."))]

    def column(key: str, head: Label, values: list[Array], decimals: int) -> Column:
        return Column(key, head, np.where(stands, np.stack(values, -1), np.nan), decimals, gaps)

    columns = [
        Column("form", "", list(forms), 0, shown=False),
        column("growth_rate", _("CRECIMIENTO"), [own.growth_rate for own in forms.values()], 5),
        column("death_rate", _("MORTALIDAD"), [own.death_rate for own in forms.values()], 5),
    ]
    if not data[PROPORTIONS]:
        columns.append(column("factor", _("FACTOR"), [own.factor for own in forms.values()], 4))
    labels = [f"{form}, {FORM.values[form]}" for form in forms]
    return Results("forms", _("FORMA"), labels, columns)


def _growth(result: Compatibility) -> GrowthRate:
    rate = float(result.growth_rate)
    return GrowthRate(_("{label} = {rate:.4f}", label=_GROWTH, rate=rate), rate)
