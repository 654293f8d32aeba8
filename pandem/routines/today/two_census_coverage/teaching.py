"""The line, the ratios and the range as pictures, and what a teacher would read in them."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.two_census_coverage import METHODS, Coverage
from pandem.report import Chart, Toggle, Trace, Value
from pandem.routines.mortality.registered_deaths.completeness import census_less_complete
from pandem.routines.mortality.registered_deaths.listing import rates_chart
from pandem.routines.options import FIT_AGES
from pandem.routines.today.two_census_coverage.calculation import Result, chosen_method
from pandem.routines.today.two_census_coverage.fields import AGE, METHOD

WIDE_RANGE = 0.1
ALIKE_CENSUSES = 0.02
YOUNG_AGES_WEIGH = 0.05
OLD_AGE_JUMP = 0.1
_POINTS = slice(1, -1)
_HYBRID = METHODS.index("ggb-seg")
_BALANCE = _("método de Hill, 1987; umbral propio")
_ALL = _("método de Hill, You y Choi, 2009; umbral propio")


def charts(data: Data, result: Result) -> Iterator[Chart]:
    found = result.found
    ages, left_out = found.balance.ages[_POINTS], ~found.fitted[..., _POINTS]
    toggle = Toggle(FIT_AGES, ages.tolist())
    values = [
        Value(None, _("Cobertura:"), result.completeness, 3),
        Value(None, _("mínima:"), found.low, 3),
        Value(None, _("máxima:"), found.high, 3),
    ]
    x, y = found.balance.death_rate[..., _POINTS], found.balance.residual_rate[..., _POINTS]
    ends = np.stack([np.zeros(x.shape[:-1]), x.max(axis=-1)], axis=-1)
    on_line = found.line.at(ends)
    yield Chart(
        _("Equilibrio generalizado"),
        "d(x+)",
        _("Residuo"),
        [Trace(_("edades"), x, y, "points", left_out), Trace(_("recta"), ends, on_line, "line")],
        caption=_("Con los supuestos, forman una recta. Los huecos no entran en el ajuste."),
        toggle=toggle,
        values=values,
    )
    shown = chosen_method(data) or _HYBRID
    other = METHODS.index("seg") if shown == _HYBRID else _HYBRID
    names, ratios = list(METHOD.values.values()), found.generations.ratio[..., _POINTS]
    traces = [
        Trace(names[shown], ages, ratios[..., shown, :], "points", left_out),
        Trace(names[other], ages, ratios[..., other, :], "line"),
    ]
    yield Chart(
        _("Cocientes de las generaciones extintas"),
        AGE.label,
        _("Estimada / declarada"),
        traces,
        level=1,
        caption=_("Con los supuestos, quedan a una misma altura, que es la cobertura."),
        toggle=toggle,
        values=values,
    )
    yield rates_chart(result.table)


def diagnosis(data: Data, result: Result) -> Iterator[Finding]:
    found = result.found
    message = _(
        "Los métodos concuerdan: por cada 100 muertes de adultos que implican los censos se "
        "registran de {low:.0f} a {high:.0f}."
    )
    agree = found.high - found.low <= WIDE_RANGE
    low, high = 100 * found.low, 100 * found.high
    yield diagnose(agree, "estimates-agree", message, _ALL, low=low, high=high)
    yield from _censuses(found)

    to_65 = found.ranges[:, 1] == found.ranges[found.ranges[:, 1] <= 65, 1].max()
    by_first_age = found.sensitivity[..., to_65, 0]
    young, old = by_first_age[..., 0], by_first_age[..., -1]
    message = _(
        "La recta da {young:.2f} desde los 5 años y {old:.2f} desde los 35: los jóvenes migran, o "
        "los censos no los cubren igual."
    )
    weigh = abs(young - old) > YOUNG_AGES_WEIGH
    yield diagnose(weigh, "young-ages-weigh", message, _ALL, young=young, old=old)
    jump = found.generations.ratio[..., _HYBRID, -2] / found.completeness[..., _HYBRID] - 1
    message = _(
        "El cociente del último grupo cerrado se aparta un {percent:.0f}% de la cobertura: puede "
        "haber edades exageradas. Pruebe un grupo abierto más joven."
    )
    yield diagnose(abs(jump) > OLD_AGE_JUMP, "old-age-jump", message, _ALL, percent=100 * abs(jump))
    yield census_less_complete(result.completeness)


def _censuses(found: Coverage) -> Iterator[Finding]:
    excess = found.coverage_ratio[..., 0] - 1
    message = _("La recta pasa cerca del origen: los dos censos parecen igual de completos.")
    yield diagnose(abs(excess) <= ALIKE_CENSUSES, "censuses-alike", message, _BALANCE)
    message = _(
        "El primer censo parece un {percent:.1f}% más completo que el segundo; la emigración sin "
        "anotar daría lo mismo."
    )
    yield diagnose(excess > ALIKE_CENSUSES, "first-fuller", message, _BALANCE, percent=100 * excess)
    message = _(
        "El primer censo parece un {percent:.1f}% menos completo que el segundo; la inmigración "
        "sin anotar daría lo mismo."
    )
    less = excess < -ALIKE_CENSUSES
    yield diagnose(less, "second-fuller", message, _BALANCE, percent=-100 * excess)
