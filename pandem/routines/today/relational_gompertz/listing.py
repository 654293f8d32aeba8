"""The levels that each group implies, the fitted rates, and the points with their line."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Figure, Finding, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Mask
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Line,
    Remark,
    Results,
    Section,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility.current_fertility import BIRTHS, GROUPS, SOURCE, WOMEN
from pandem.routines.fertility.offers import dated_total, rate_offers
from pandem.routines.fertility.referrals import to_two_censuses
from pandem.routines.timeline import DATE_TO_COMPARE, Biased
from pandem.routines.today.relational_gompertz import teaching
from pandem.routines.today.relational_gompertz.calculation import (
    CHILDREN,
    F_AGES,
    P_AGES,
    Result,
    chosen,
    uses_parities,
)

LARGEST_ALPHA, PLAUSIBLE_BETA, PLAUSIBLE_FACTOR = 0.3, (0.8, 1.25), (0.9, 1.1)
_NO_POINT = Gap(True, _("lo acumulado es nulo, o no crece hasta el grupo siguiente."))
_NO_LEVEL = Gap(True, _("la curva ajustada no acumula nada hasta esa edad."))


def report(data: Data, result: Result) -> Iterator[Block | Finding]:
    fit = result.fit
    yield from _check_points(data, result)
    yield from _doubts(data, result)

    yield Heading(_("FECUNDIDAD POR EL MODELO DE GOMPERTZ"), _("Con el estándar de Booth y Zaba"))
    given = [WOMEN, CHILDREN, BIRTHS] if uses_parities(data) else [WOMEN, BIRTHS]
    yield current.basic_data(data, {column: column.label for column in given})
    yield from _estimates(data, result)
    yield from _points(data, result)
    label = _("Fecundidad total declarada")
    yield Headline("reported_total_fertility", label, result.reported_total)
    yield Headline("total_fertility", _("Fecundidad total ajustada"), fit.total)
    yield Headline("factor", _("Factor de corrección"), result.factor)
    yield Steps(GROUPS, lambda: teaching.steps(data, result), 1)
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(result)
    if uses_parities(data):
        yield from to_two_censuses(data, teaching.parities_rise(result))
    yield rate_offers(fit.rates, data[WOMEN])
    # A census asks for the twelve months before it.
    date = data[DATE_TO_COMPARE] - (0.5 if data[SOURCE] == "census" else 0)
    biased: Biased = [
        (teaching.parities_rise(result), _("si la fecundidad baja, el factor corrige de más")),
        (not uses_parities(data), _("no se corrigió la omisión de nacimientos")),
    ]
    yield dated_total(_("último año"), date, fit.total, biased)


def _check_points(data: Data, result: Result) -> Iterator[Finding]:
    series = [(result.births, F_AGES, BIRTHS), (result.parities, P_AGES, CHILDREN)]
    enough = np.array(True)
    for points, ends, column in series[: 1 + uses_parities(data)]:
        too_few = points.used.sum(-1) < 2
        enough = enough & ~too_few
        message = _("Con estas edades no quedan dos puntos: lo acumulado es nulo, o no crece.")
        yield refuse(too_few, "too-few-points", message, at=ends[1])
        yield _point_lost(chosen(data, ends) & ~points.used, column)
    message = _("Los puntos no siguen una recta creciente: estos datos no se prestan al método.")
    has_curve = (result.fit.beta > 0) & (result.fit.total > 0) & np.isfinite(result.factor)
    yield refuse(enough & ~has_curve, "no-line", message)


def _point_lost(lost: Mask, column: Figure) -> Finding:
    message = _("Este grupo no da un punto, y queda fuera del ajuste.")
    return warn(lost, "point-lost", message, at=column)


def _doubts(data: Data, result: Result) -> Iterator[Finding]:
    alpha, beta, factor = result.fit.alpha, result.fit.beta, result.factor
    message = _(
        "Con alfa = {alpha:.2f} y beta = {beta:.2f}, esta fecundidad se aleja mucho del estándar, "
        "y la curva puede deformarla. Se espera un alfa de -0.3 a 0.3 y un beta de 0.8 a 1.25."
    )
    unsuited = (
        (abs(alpha) > LARGEST_ALPHA) | (beta < PLAUSIBLE_BETA[0]) | (beta > PLAUSIBLE_BETA[1])
    )
    yield warn(unsuited, "standard-unsuited", message, alpha=alpha, beta=beta)
    message = _(
        "La fecundidad ajustada es {factor:.2f} veces la declarada: o los nacimientos están mal "
        "declarados, o la fecundidad ha cambiado, y un solo censo no permite saber cuál."
    )
    if not uses_parities(data):
        message = _("La fecundidad ajustada es {factor:.2f} veces la declarada: la curva se aleja.")
    odd = (factor < PLAUSIBLE_FACTOR[0]) | (factor > PLAUSIBLE_FACTOR[1])
    yield warn(odd, "large-correction", message, factor=factor)
    yield current.implausible_total(result.fit.total)
    yield current.falling_parity(result.parities.observed, CHILDREN)
    yield current.implausible_parity(result.parities.observed, CHILDREN)


def _estimates(data: Data, result: Result) -> Iterator[Block]:
    fit, with_p, over = result.fit, uses_parities(data), _("Nivel según")
    columns = [
        ages_column(FERTILE_AGES),
        Column("parity", _("PARIDEZ\nP(i)"), result.parities.observed, shown=with_p),
        Column("fertility_rate", _("TASA FEC.\nf(i)"), result.rates),
        Column("parity_level", _("paridez"), fit.parity_level, 3, [_NO_LEVEL], over, with_p),
        Column("births_level", _("nacimientos"), fit.births_level, 3, [_NO_LEVEL], over),
        Column("adjusted_rate", _("TASA FEC.\nAJUSTADA"), fit.rates),
    ]
    label = _("FEC. TOTAL")
    totals = {
        "fertility_rate": Value("reported_total_fertility", label, result.reported_total),
        "adjusted_rate": Value("total_fertility", label, fit.total),
    }
    yield Results("estimates", _("EDAD"), GROUPS, columns, below=[Line(label, totals)])
    yield Value("fertility_level", _("Nivel adoptado ="), fit.level)
    yield Value("factor", _("Ajustada entre declarada ="), result.factor, place="beside")
    text = _(
        "El modelo suaviza las tasas; no remedia la baja de la fecundidad. Si viene bajando, los "
        "hijos tenidos son los de un pasado más fecundo y el nivel sale alto, igual que con P/F."
    )
    only_births = _("Las tasas solo se suavizaron: si faltan nacimientos, siguen faltando.")
    yield Remark(text if with_p else only_births)


def _points(data: Data, result: Result) -> Iterator[Block]:
    columns = [ages_column(FERTILE_AGES[:-1])]
    for name, own, over, shown in [
        ("f", result.births, _("F: nacimientos"), True),
        ("p", result.parities, _("P: hijos tenidos"), uses_parities(data)),
    ]:
        columns += [
            Column(f"{name}_x", "x", own.x[:-1], over=over, shown=shown),
            Column(f"{name}_y", "y", own.y[..., :-1], 4, [_NO_POINT], over, shown),
            Column(f"{name}_used", _("usado"), 1.0 * own.used[..., :-1], 0, (), over, shown),
        ]
    yield Section(_("Los puntos y su recta"))
    yield Results("points", _("EDAD"), GROUPS[:-1], columns)
    yield Value("alpha", _("Alfa ="), result.fit.alpha)
    yield Value("beta", "Beta =", result.fit.beta, place="beside")
    yield Value("rmse", _("Distancia típica a la recta ="), result.fit.rmse, place="beside")
